"""Stress on the fillet, from the stretch of its own free surface."""

from functools import cached_property

import numpy as np

from gearfem.common.arrays import Floats, Points
from gearfem.solver.elasticity.body import Body

# A quadratic edge's strain is most accurate at its two Gauss points.
_GAUSS = (1 + np.array([-1, 1]) / np.sqrt(3)) / 2

# The irregular mesh scatters them by 0.3 %, so a parabola is fitted to the points within this many
# edges of each sample. The window shrinks with the elements, and so does its bias.
_FIT_EDGES = 2.8
_SAMPLES_AN_EDGE = 3
# A contact that ends beside the fillet makes the axial polynomials ring, most at the far faces. Bending
# owes under 15 % to the last two of them and ringing nearly all, so above this share they are left out.
_RINGING = 0.25


def local_parabolas(samples: Floats, known: Floats, weights: Floats | float = 1.0) -> Floats:
    """The matrix from values at `known` places along a fillet to fitted ones at `samples`, all in edges."""
    offsets = known - samples[:, None]
    powers = offsets[..., None] ** np.arange(min(3, len(known)))
    weighted = powers.swapaxes(1, 2) * (weights * np.maximum(1 - (offsets / _FIT_EDGES) ** 2, 0))[:, None]
    return np.asarray(np.linalg.solve(weighted @ powers, weighted)[:, 0])


class Fillet:
    """The sampling points of a fillet, whose `nodes` run from the middle of the gap up to the flank."""

    def __init__(self, nodes: Points, body: Body) -> None:
        self.body = body
        edges = len(nodes) // 2
        t = _GAUSS[:, None]
        values, slopes = np.zeros((2, edges, 2, len(nodes)))
        for edge in range(edges):
            own = slice(2 * edge, 2 * edge + 3)
            values[edge, :, own] = np.hstack([(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)])
            slopes[edge, :, own] = np.hstack([4 * t - 3, 4 - 8 * t, 4 * t - 1])
        self._nodes = nodes
        self._values, slopes = values.reshape(2 * edges, -1), slopes.reshape(2 * edges, -1)
        self._gauss_points = self._values @ self._nodes
        tangents = slopes @ self._nodes
        self._slopes = slopes / np.abs(tangents)[:, None]
        self._tangents = (tangents / np.abs(tangents))[:, None]
        samples = (np.arange(edges * _SAMPLES_AN_EDGE) + 0.5) / _SAMPLES_AN_EDGE
        self._smoothing = local_parabolas(samples, (np.arange(edges)[:, None] + _GAUSS).ravel())
        self.points = self._smoothing @ self._gauss_points
        self.arcs: Floats = np.cumsum(np.abs(np.diff(self.points, prepend=self._nodes[0])))
        self.to_flank: Floats = self.arcs[-1] + abs(self._nodes[-1] - self.points[-1]) - self.arcs

    @cached_property
    def heights(self) -> Floats:
        """The z at which the stress is sampled: both faces, and closer together near them."""
        if not self.body.solid:
            return np.zeros(1)
        return self.body.middle - self.body.width / 2 * np.cos(
            np.linspace(0, np.pi, 6 * self.body.functions + 1)
        )

    @cached_property
    def _shapes(self) -> Floats:
        """Single precision is ample for the last step, which has many points."""
        return self.body.shapes(self.heights).T.astype(np.float32)

    def stress(self, displacements: Floats, lost: Floats | None = None) -> Floats:
        """The largest principal stress as (cases, points, heights), for a unit Young's modulus.

        `displacements` has a row a case, by fillet node, component and axial function. On a loaded tooth,
        `lost` holds the `lost_terms` at the heights.
        """
        body, tangent = self.body, self._tangents.conj()
        nodal = displacements.reshape(len(displacements), len(self._nodes), body.components, -1)
        planar = (nodal[:, :, 0] + 1j * nodal[:, :, 1]) * (self._nodes / np.abs(self._nodes))[:, None]
        planar_s = self._slopes @ planar
        along = (planar_s * tangent).real
        if not body.solid:
            return np.asarray(np.maximum(body.plane_modulus * self._smoothing @ along, 0.0))

        # The surface's second direction is the helix (`helix`, 1), which is not square to the first.
        helix = 1j * body.twist * self._gauss_points[:, None]
        planar = self._values @ planar
        planar_z = planar @ body.derivative.T + 1j * body.twist * planar
        axial_s, axial_z = self._slopes @ nodal[:, :, 2], self._values @ nodal[:, :, 2] @ body.derivative.T
        on_helix = (planar_z * helix.conj()).real + axial_z
        mixed = ((planar_z * tangent).real + (planar_s * helix.conj()).real + axial_s) / 2
        skew = (helix * tangent).real
        square = 1 + np.abs(helix) ** 2 - skew**2
        across = (on_helix - 2 * skew * mixed + skew**2 * along) / square
        shear = (mixed - skew * along) / np.sqrt(square)
        parts = [self._smoothing @ part for part in ((along + across) / 2, (along - across) / 2, shear)]
        shapes = np.repeat(self._shapes[None], len(nodal), axis=0)
        if lost is not None:
            shapes[:, -2:] += lost
        stress, truncated = self._principal(parts, shapes), self._principal(parts, self._shapes[:-2])
        return np.where(stress - truncated > _RINGING * stress, truncated, stress).astype(float)

    def _principal(self, strains: list[Floats], shapes: Floats) -> Floats:
        """From as many coefficients of the mean, half the difference and the shear as there are `shapes`."""
        mean, half_difference, shear = (
            part[..., : shapes.shape[-2]].astype(shapes.dtype) @ shapes for part in strains
        )
        nu = self.body.poisson_ratio
        return np.asarray(
            np.maximum(mean / (1 - nu) + np.sqrt(half_difference**2 + shear**2) / (1 + nu), 0.0)
        )
