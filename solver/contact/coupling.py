"""The smooth compliance of both gears, between any places on their flanks."""

import math

import numpy as np

from gearfem.common.arrays import Floats, Indices
from gearfem.solver.contact.gap import Gap, Poses, Selection, Survey
from gearfem.solver.contact.slices import Slices
from gearfem.solver.elasticity.compliance import CondensedGear, obliquity


class Coupling:
    """`shapes` are each gear's axial functions in the slices. `whole_face` is `local` at full width."""

    def __init__(
        self,
        gears: tuple[CondensedGear, CondensedGear],
        moduli: tuple[float, float],
        gap: Gap,
        slices: Slices,
    ) -> None:
        self._gears, self._moduli, self.rows, self._pairs = gears, moduli, gap.rows, gap.pairs
        bodies = [gear.sector.body for gear in gears]
        factors = [body.kernel_factor / modulus for body, modulus in zip(bodies, moduli, strict=True)]
        logs = [factor * math.log(body.kernel_length) for factor, body in zip(factors, bodies, strict=True)]
        self.kernel_length = math.exp(sum(logs) / sum(factors))
        self._local = sum(factors) * obliquity(gears[0].sector) / slices.widths
        self.whole_face = float(self._local[0] * slices.shares[0])
        self._shares = [factor / sum(factors) for factor in factors]
        self._flexing = slices.flexing
        self.shapes = [body.shapes(slices.z) for body in bodies]

    def local(self, poses: Poses) -> Floats:
        """By position and patch: the gap that a unit force opens per unit of ln(kernel_length / distance)."""
        return self._local[poses.slice] / poses.share

    def fading(self, distance: Floats) -> Floats | float:
        """Both solids' `fading`, in the units of that logarithm. A plane model has none."""
        if not self._gears[0].sector.body.solid:
            return 0.0
        first, second = (
            share * gear.sector.body.fading(distance)
            for share, gear in zip(self._shares, self._gears, strict=True)
        )
        return first + second

    def _splines(self, side: int, pair: Indices, skews: Floats, arcs: Floats) -> Floats:
        row = self.rows[side]
        return self._gears[side].modes(row.heights(pair, arcs), row.tilts(pair, arcs, skews))

    def _tooth(self, side: int, pair: Indices) -> Indices:
        """A pair's place among the gear's loadable teeth; the wheel's are numbered against the pairs."""
        return self._pairs - 1 - pair if side else pair

    def modes(self, poses: Poses, skews: Floats, arcs: Floats, mate_arcs: Floats) -> list[Floats]:
        """Each gear's flank modes at places of shape (positions, patches, points), along a new axis."""
        modes = []
        for side, at in enumerate((arcs, mate_arcs)):
            splines = self._splines(side, poses.pair, skews[..., side, None], at)
            along, kind = self.shapes[side][poses.slice, None, None], self._gears[side].remainder.dtype
            modes.append((splines.astype(kind)[..., None] * along.astype(kind)).reshape(*at.shape, -1))
        return modes

    def compliance(self, poses: Poses, modes: list[Floats], logs: Floats | float) -> Floats:
        """The matrix between all the points of `modes`. Each patch adds `local * logs` to its own block."""
        positions, count, points, _ = modes[0].shape
        matrix = np.zeros((positions, count * points, count * points))
        alike = (poses.pair == poses.pair[0]).all()
        for some in [slice(0, positions)] if alike else [slice(k, k + 1) for k in range(positions)]:
            self._fill(matrix[some], poses.pair[some.start].repeat(points), [each[some] for each in modes])
        if self._flexing is not None:
            at = np.repeat(poses.slice, points, axis=1)
            matrix += self._flexing[at[:, :, None], at[:, None]]
        own = np.einsum("pjajb->pjab", matrix.reshape(positions, count, points, count, points))
        own += self.local(poses)[..., None, None] * logs
        return matrix

    def _fill(self, matrix: Floats, pair: Indices, modes: list[Floats]) -> None:
        """The gears' part of `compliance`, for positions whose points all belong to the same `pair`s."""
        pairs, starts = np.unique(pair, return_index=True)
        groups = list(map(slice, starts.tolist(), [*starts[1:].tolist(), len(pair)]))
        for side, gear in enumerate(self._gears):
            values, size = modes[side].reshape(len(matrix), len(pair), -1), modes[side].shape[-1]
            loads, teeth = values / self._moduli[side], self._tooth(side, pairs).tolist()
            low, high = min(teeth), max(teeth) + 1
            remainder = gear.remainder[:, :, low:high].reshape(self._pairs, size, -1)
            moved = np.empty((*values.shape[:2], remainder.shape[-1]), values.dtype)
            for tooth, rows in zip(teeth, groups, strict=True):
                # By symmetry, each pair's points need only their effect on that pair and the later ones.
                own = slice((tooth - low) * size, (tooth - low + 1) * size)
                later = slice(own.stop) if side else slice(own.start, None)
                np.matmul(loads[:, rows], remainder[tooth, :, later], out=moved[:, rows, later])
                matrix[:, : rows.stop, rows] += moved[:, : rows.stop, own] @ values[:, rows].swapaxes(1, 2)
        for rows in groups[:-1]:
            matrix[:, rows.stop :, rows] = matrix[:, rows, rows.stop :].swapaxes(1, 2)

    def yielding(
        self,
        loaded: Poses,
        modes: list[Floats],
        forces: Floats,
        poses: Poses,
        survey: Survey,
        samples: Selection,
    ) -> Floats:
        """The smooth opening of the gap at some of the samples, under forces at the `modes`' points."""
        position, patch, _ = samples
        pair, slice_ = poses.pair[position, patch, 0], poses.slice[position, patch]
        total = np.zeros(len(patch))
        for side, (gear, arcs) in enumerate(zip(self._gears, (survey.arcs, survey.mate_arcs), strict=True)):
            owners = np.arange(self._pairs)[:, None] == self._tooth(side, loaded.pair.swapaxes(1, 2))
            kind, size = gear.remainder.dtype, gear.remainder.shape[1]
            by_patch = (forces[..., None, :].astype(kind) @ modes[side])[..., 0, :]
            modal = (owners.astype(kind) @ by_patch).swapaxes(0, 1) / self._moduli[side]
            teeth = np.flatnonzero(owners.any(axis=(0, 2)))
            some = slice(teeth[0], teeth[-1] + 1)
            moved = (modal[some] @ gear.remainder.reshape(self._pairs, size, -1)[some]).sum(axis=0)
            moved = moved.reshape(len(forces), self._pairs, -1, gear.sector.body.functions)
            by_spline = (moved @ self.shapes[side].T)[position, self._tooth(side, pair), :, slice_]
            splines = self._splines(side, pair, survey.skews[position, patch, side], arcs[samples])
            total += (splines * by_spline).sum(axis=-1)
        if self._flexing is not None:
            total += (forces.sum(axis=-1)[:, None] @ self._flexing[loaded.slice])[position, 0, slice_]
        return total
