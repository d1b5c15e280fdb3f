"""A design as a contact problem, ready to be solved at any roll length."""

import cmath
import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from gearfem.common.arrays import Flags, Floats
from gearfem.common.cores import side_by_side
from gearfem.geometry.flank import Flank, working_flank
from gearfem.geometry.gear import Gear
from gearfem.geometry.modifications import Modifications
from gearfem.geometry.outline import tooth_outline
from gearfem.geometry.pair import Pair
from gearfem.geometry.unit_loads import unit_load
from gearfem.inputs.design import Design
from gearfem.meshing.segment import SegmentMesh
from gearfem.solver.contact.gap import Gap
from gearfem.solver.contact.periodic import SAME_POSITION
from gearfem.solver.contact.problem import Contact
from gearfem.solver.contact.slices import Slices, face_slices
from gearfem.solver.elasticity.cache import body_of, condensed, meshed
from gearfem.solver.elasticity.compliance import CondensedGear
from gearfem.solver.elasticity.resolution import PLANE, SOLID, Resolution
from gearfem.solver.sweep import Progress, Sweep, sweep

DEFAULT_REACH = 3
# A whole rack is a loop of so many teeth that no load is felt half way round.
_RACK_LOOP = 64
# Of a slice's width: a patch with less than this on the path is left out.
_SLIVER = 0.05
# In kernel lengths. Across a wider patch the solid's kernel bends too much for the usual few nodes, and
# the load at a face end runs away.
_WIDE_PATCH, _WIDE_PATCH_NODES = 0.4, 7

# The search for a relief asks for the same two teeth again.
_outline = lru_cache(maxsize=2)(tooth_outline)


@dataclass(frozen=True, eq=False)
class PairModel:
    """`contact` works in modules; its positions are roll lengths in mm at the middle of the face."""

    design: Design
    contact: Contact

    @property
    def pair(self) -> Pair:
        return self.design.pair

    @property
    def solid(self) -> bool:
        return self.design.kind == "solid"

    @property
    def reach(self) -> int:
        """How many pairs on each side of the followed one may touch."""
        return self.contact.gears[0].reach

    @property
    def solved_design(self) -> Design:
        """The design with the sector that `auto` came to."""
        case = self.design.case
        if case.model.sector_teeth != "auto":
            return self.design
        teeth = "all" if self.solid else _auto_teeth(self.reach)
        model = case.model.model_copy(update={"sector_teeth": teeth})
        return replace(self.design, case=case.model_copy(update={"model": model}))

    @property
    def hub_twist(self) -> float:
        """In µm: the part of the transmission error by which whole gears move all their teeth alike."""
        m, total = self.pair.pinion.normal_module, 0.0
        for gear, modulus in zip(self.contact.gears, self.contact.moduli, strict=True):
            body, mode = gear.sector.body, gear.splines.table.shape[1] // 2 * gear.sector.body.functions
            if gear.sector.whole:
                total += float(gear.remainder[0, mode, min(self.reach, 3), mode]) / (modulus * body.width)
        force = 1000 * self.design.torque / self.pair.pinion.base_radius
        return 1000 * total * force / (m if self.solid else self.pair.face_width)

    def solve(self, rolls: Floats, progress: Progress | None = None) -> Sweep:
        return sweep(self.contact, np.asarray(rolls, dtype=float), progress)

    def between(self, rolls: Floats, start: float, end: float) -> Flags:
        slack = 2 * SAME_POSITION * self.pair.base_pitch
        return (rolls >= start - slack) & (rolls <= end + slack)

    def rated(self, solved: Sweep) -> Flags:
        """Which slices of the followed pair lie in the stretch that the standards rate."""
        return self.within(solved, (self.pair.path_points["B"], self.pair.path_points["D"]))

    def within(self, solved: Sweep, stretch: tuple[float, float]) -> Flags:
        z = self.contact.slices.z * self.pair.pinion.normal_module
        return self.between(self.pair.roll_across(solved.positions[:, None], z), *stretch)

    def with_reach(self, reach: int) -> "PairModel":
        """The same meshes as sectors in which so many pairs may touch."""
        pinion, wheel = (gear.sector.mesh(0) for gear in self.contact.gears)
        return condense_pair(self.design, (pinion, wheel), self.contact.resolution, reach)

    def with_torque(self, torque: float) -> "PairModel":
        return replace(self, design=replace(self.design, torque=torque)).with_reach(self.reach)

    def with_pair(self, pair: Pair) -> "PairModel":
        """The same gears with other modifications."""
        design = replace(self.design, pair=pair)
        slices = _slices(design, self.contact.resolution, self.contact.gears)
        return PairModel(design, replace(self.contact, gap=pair_gap(pair, self.reach), slices=slices))

    @cached_property
    def exact(self) -> "PairModel":
        """Without the pitch error."""
        if not self.pair.pitch_error:
            return self
        design = replace(self.design, pair=replace(self.pair, pitch_error=0.0))
        return PairModel(
            design, replace(self.contact, proud=0.0, period=_period(design.pair, self.contact.gears))
        )

    @cached_property
    def on_path(self) -> "PairModel":
        """Exact teeth that touch only from A to E, as the standards assume."""
        return PairModel(self.exact.design, replace(self.exact.contact, allowed=self.within_path))

    def within_path(self, rolls: Floats) -> Floats:
        """The share of each patch's width, by position, pair and slice.

        At A and E themselves the followed pair counts, and no other.
        """
        pair, numbers = self.pair, np.arange(-self.reach, self.reach + 1)[:, None]
        m, slices = pair.pinion.normal_module, self.contact.slices
        across = pair.roll_across(rolls[:, None, None] + pair.base_pitch * numbers, m * slices.z)
        inside = np.minimum(across - pair.start_roll, pair.end_roll - across)
        inside = inside + np.where(numbers == 0, 2, -2) * SAME_POSITION * pair.base_pitch
        spans = np.abs(pair.roll_across(np.zeros(1), m * slices.widths))
        share = np.clip(0.5 + inside / np.maximum(spans, SAME_POSITION * pair.base_pitch), 0, 1)
        return np.where(share > _SLIVER, share, 0.0)


def default_resolution(design: Design) -> Resolution:
    return (SOLID if design.kind == "solid" else PLANE)[design.case.model.mesh]


def farthest_reach(design: Design) -> int:
    """How many pairs on each side of the followed one the gears and the chosen sector can hold."""
    teeth = [_RACK_LOOP if gear.is_rack else abs(gear.teeth) for gear in design.pair.gears]
    # Round a whole gear the count may go on, until it comes to the followed tooth or to a pair again.
    limits = [
        (given - 1) // 2 if isinstance(given, int) and given < each else each - 1
        for given, each in zip(design.sector_teeth, teeth, strict=True)
    ]
    return min(*limits, (math.lcm(*teeth) - 1) // 2)


def mesh_pair(pair: Pair, resolution: Resolution) -> tuple[SegmentMesh, SegmentMesh]:
    return meshed(pair.pinion, resolution.sizes), meshed(pair.wheel, resolution.sizes)


def condense_pair(
    design: Design, meshes: tuple[SegmentMesh, SegmentMesh], resolution: Resolution, reach: int | None = None
) -> PairModel:
    """Condense both gears. By default the pairs that the contact ratio calls for may touch."""
    pair = design.pair
    if reach is None:
        total = pair.transverse_contact_ratio + pair.overlap_ratio
        reach = min(max(DEFAULT_REACH, math.floor(total + 0.1) + 1), farthest_reach(design))
    m, solid = pair.pinion.normal_module, design.kind == "solid"

    def condense(side: int) -> CondensedGear:
        gear, given = pair.gears[side], design.sector_teeth[side]
        count = _auto_teeth(reach) if given == "auto" else abs(gear.teeth) if given == "all" else given
        whole = count >= abs(gear.teeth)
        count = _RACK_LOOP if whole and gear.is_rack else min(count, abs(gear.teeth))
        body = body_of(pair, gear, design.kind, resolution)
        return condensed(gear, meshes[side], body, (count, whole), reach, resolution.splines)

    pinion, wheel = side_by_side(condense, (0, 1), worth_it=solid)
    if solid and _patch_width(design) > _WIDE_PATCH * pinion.sector.body.kernel_length:
        resolution = replace(resolution, nodes=max(resolution.nodes, _WIDE_PATCH_NODES))
    contact = Contact(
        gears=(pinion, wheel),
        moduli=(pair.pinion.material.youngs_modulus, pair.wheel.material.youngs_modulus),
        gap=pair_gap(pair, reach),
        rotations=lambda roll, z: pair.rotations(pair.roll_across(roll, m * z)),
        torque=1000 * design.torque / m**2 / (m if solid else pair.face_width),
        resolution=resolution,
        slices=_slices(design, resolution, (pinion, wheel)),
        proud=1e-3 * pair.pitch_error / m,
        period=_period(pair, (pinion, wheel)),
    )
    return PairModel(design, contact)


def _auto_teeth(reach: int) -> int:
    return 2 * max(reach, DEFAULT_REACH) + 1


def _period(pair: Pair, gears: tuple[CondensedGear, CondensedGear]) -> tuple[float, float, float] | None:
    alike = all(gear.sector.cyclic and gear.sector.body.solid for gear in gears) and not pair.pitch_error
    return (pair.base_pitch, *pair.engagement) if alike else None


def _patch_width(design: Design) -> float:
    """Roughly, in modules: by Hertz at the pitch point, if one pair carried the load evenly."""
    pair = design.pair
    radius = pair.pitch_roll * (1 - pair.pitch_roll / pair.line_length) / pair.pinion.normal_module
    softness = sum(1 / gear.material.youngs_modulus for gear in pair.gears)
    return 4 * math.sqrt(unit_load(pair, design.torque) * radius * softness / math.pi)


def pair_gap(pair: Pair, reach: int) -> Gap:
    distance = pair.center_distance / pair.pinion.normal_module
    return Gap(_flanks(pair.pinion, reach), _flanks(pair.wheel, reach)[::-1], distance)


def _flanks(gear: Gear, reach: int) -> list[Flank]:
    tooth = _outline(replace(gear, modifications=Modifications()))
    flank = working_flank(gear, tooth)
    pitch = 2 * math.pi / gear.teeth
    return [flank.placed(cmath.rect(1 / gear.normal_module, -k * pitch)) for k in range(-reach, reach + 1)]


def _slices(design: Design, resolution: Resolution, gears: tuple[CondensedGear, CondensedGear]) -> Slices:
    if design.kind != "solid":
        return Slices.plane()
    functions = max(gear.sector.body.functions for gear in gears)
    return face_slices(design.pair, design.torque, resolution.slices(functions, design.pair.overlap_ratio))
