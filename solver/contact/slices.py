"""The common face, cut across. Lengths are in modules."""

from dataclasses import dataclass

import numpy as np

from gearfem.common.arrays import Flags, Floats
from gearfem.geometry.pair import Pair
from gearfem.solver.elasticity.beam import shaft_compliance

# This far from a face end that is an edge, the load has settled, whatever it does at the end itself.
# On a very narrow face the strip is this share of the width.
_STRIP, _MOST_STRIP = 0.5, 0.125


@dataclass(frozen=True, eq=False)
class Slices:
    """Each slice's z, its width, and what opens the gap there.

    `edges` is Pair.face_edges, and `strip` slices at such an end belong to its edge. With a shaft, `opening`
    holds its bending under an even load, and `flexing` is its compliance to what is uneven.
    """

    z: Floats
    widths: Floats
    opening: Floats
    edges: tuple[int | None, int | None] = (None, None)
    strip: int = 0
    flexing: Floats | None = None

    @classmethod
    def plane(cls) -> "Slices":
        return cls(np.zeros(1), np.ones(1), np.zeros(1))

    @property
    def solid(self) -> bool:
        return len(self.z) > 1

    @property
    def shares(self) -> Floats:
        return np.asarray(self.widths / self.widths.sum())

    @property
    def outermost(self) -> list[int]:
        """The first and the last slice that never belong to an edge."""
        low, high = (0 if edge is None else self.strip for edge in self.edges)
        return [low, len(self.z) - 1 - high]

    def on_edges(self, loaded: Flags) -> Flags:
        """Of `loaded` patches by position, pair and slice: those on the pinion's and the wheel's face end."""
        found = np.zeros((*loaded.shape, 2), dtype=bool)
        for gear, way in zip(self.edges, (1, -1), strict=True):
            if gear is not None:
                strip = loaded[..., ::way][..., : self.strip]
                found[..., ::way, gear][..., : self.strip] = strip & strip[..., :1].any(axis=1, keepdims=True)
        return found


def face_slices(pair: Pair, torque: float, count: int) -> Slices:
    """Gauss points: they crowd towards the faces, and integrate the axial functions exactly."""
    m, half = pair.pinion.normal_module, pair.face_width / 2
    points, weights = np.polynomial.legendre.leggauss(count)
    strip = 0
    if pair.face_edges != (None, None):
        # Stretch them smoothly until one lies on the border of the strip, the same on every mesh.
        border = min(_STRIP * m / half, 2 * _MOST_STRIP) - 1
        strip = max(int(np.abs(points - border).argmin()), 1)
        stretch = (border - points[strip]) / (points[strip] * (1 - points[strip] ** 2))
        points, weights = (
            points * (1 + stretch * (1 - points**2)),
            weights * (1 + stretch * (1 - 3 * points**2)),
        )
    z, flexing = half * points, None
    opening = pair.lead_gap(z)
    if pair.shaft:
        compliance, even = shaft_compliance(pair, pair.shaft, z), weights / 2
        # What is the same all along the face is left out: the transmission error stays the mesh's own.
        bent = opening + compliance @ even * 1000 * torque / pair.pinion.base_radius
        uneven = np.eye(count) - even
        opening, flexing = bent - bent.min() + opening.min(), m * uneven @ compliance @ uneven.T
    return Slices(z / m, half * weights / m, opening / m, pair.face_edges, strip, flexing)
