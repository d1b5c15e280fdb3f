"""How finely a pair is resolved at each mesh level."""

import math
from dataclasses import dataclass

from gearfem.geometry.gear import Gear
from gearfem.geometry.pair import Pair
from gearfem.meshing.segment import ElementSizes

# In modules. Nearer its own ends, a gear's functions are dense enough for where the load stops.
_OVERHANG = 0.2


@dataclass(frozen=True)
class Resolution:
    """`splines` carry each flank's smooth compliance, and `cells` each contact patch's pressure.

    `nodes` is the number of points at which that compliance is taken within a patch. `axial` scales
    the number of functions and slices along the face of a solid.
    """

    sizes: ElementSizes
    splines: int
    cells: int
    nodes: int
    axial: float = 0.0

    def axial_functions(self, pair: Pair, gear: Gear) -> int:
        """For the gear's face, the contact lines that cross it, or an end relief, whichever needs most.

        At a face end that is an edge the load rises steeply, and on a gear that overhangs there it stops
        abruptly. On relieved profiles each line's load is a narrow hump, and another stands where an end
        relief starts. Memory grows with the square of the result, hence the caps.
        """
        m = gear.normal_module
        width, overhangs = round(gear.face_width / m, 10), gear.face_width > pair.face_width + _OVERHANG * m
        for_face = (1.2 if overhangs else 1) * min(max(6 + 0.3 * width, 9), 18)
        for_edges = 13 if pair.face_edges != (None, None) else 0
        relieved = any(each.modifications.of_profile for each in pair.gears)
        for_lines = 2.3 + (5.6 if relieved else 5) * pair.overlap_ratio
        # The functions' detail near an end grows with the square of their number.
        for_ends = [5.2 * math.sqrt(gear.face_width / abs(end - start)) for start, end in pair.end_reliefs]
        return round(self.axial * min(max(for_face, for_edges, for_lines, *for_ends), 22))

    def slices(self, functions: int, overlap_ratio: float) -> int:
        wanted = self.axial * (30 + 8 * overlap_ratio)
        return math.ceil(max(wanted, 3.5 * functions))


PLANE = {
    "coarse": Resolution(ElementSizes(0.08, 0.16, 0.4, 1.9), splines=8, cells=16, nodes=4),
    "normal": Resolution(ElementSizes(0.04, 0.08, 0.25, 1.6), splines=14, cells=32, nodes=4),
    "fine": Resolution(ElementSizes(0.02, 0.04, 0.125, 1.3), splines=20, cells=64, nodes=5),
}
SOLID = {
    "coarse": Resolution(ElementSizes(0.105, 0.28, 0.8, 2.3), splines=6, cells=12, nodes=3, axial=0.75),
    "normal": Resolution(ElementSizes(0.07, 0.2, 0.65, 2.1), splines=8, cells=16, nodes=3, axial=1.0),
    "fine": Resolution(ElementSizes(0.048, 0.12, 0.35, 1.7), splines=11, cells=24, nodes=3, axial=1.35),
}
