"""Frictionless contact between two condensed gears, for plane models and solids alike.

Lengths are in modules and stresses in MPa, so forces are in MPa times modules squared.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from gearfem.common.arrays import Flags, Floats, Indices
from gearfem.common.cores import side_by_side
from gearfem.common.errors import GearfemError
from gearfem.solver.contact.cell_placement import LIGHT
from gearfem.solver.contact.complementarity import patch_cells, solve_cells
from gearfem.solver.contact.coupling import Coupling
from gearfem.solver.contact.first_guess import first_guess
from gearfem.solver.contact.gap import APART, Gap, Poses, Survey
from gearfem.solver.contact.patches import Patches, concatenate
from gearfem.solver.contact.slices import Slices
from gearfem.solver.elasticity.compliance import CondensedGear
from gearfem.solver.elasticity.resolution import Resolution

# After this many rounds windows only grow, and ever faster, which must come to an end.
_SHRINKING_ROUNDS = 8
_MOST_ROUNDS = 40
# Penetration outside a window that is put down to interpolation, as a share of the approach.
_OVERLAP = 2e-4
# Patches of a plane model in one batch: enough to spread Python's overhead, few enough to stay in the cache.
_BATCH = 450
# The same for a solid, as positions times the square of the nodes across the face: some 30 MB. On single
# positions, threads spend their time waiting for Python's lock.
_SOLID_BATCH = 200_000

Rotations = Callable[[Floats, Floats], tuple[Floats, Floats]]


@dataclass(frozen=True, eq=False)
class Contact:
    """Two gears in mesh under a torque on the pinion; in a plane model, the torque per unit width.

    The torque may be a function of the positions. `gap` lists the pairs -reach to reach.
    `rotations(positions, z)` gives the counter-clockwise turn of each unloaded gear's section, for a
    column of positions and a row of heights. The followed pair stands `proud` of all others. If there is
    an `allowed(positions)`, it gives the share of each patch's width that may touch, by position, pair
    and slice. If all
    teeth of both gears are alike, `period` holds the base pitch and the two ends of the engagement.
    """

    gears: tuple[CondensedGear, CondensedGear]
    moduli: tuple[float, float]
    gap: Gap
    rotations: Rotations
    torque: float | Callable[[Floats], Floats]
    resolution: Resolution
    slices: Slices = field(default_factory=Slices.plane)
    proud: float = 0.0
    allowed: Callable[[Floats], Floats] | None = None
    period: tuple[float, float, float] | None = None

    @cached_property
    def coupling(self) -> Coupling:
        return Coupling(self.gears, self.moduli, self.gap, self.slices)

    def survey(self, positions: Floats) -> tuple[Poses, Survey]:
        """The unloaded gap of every patch whose flanks face each other."""
        turns = self.rotations(positions[:, None], self.slices.z)
        others = np.arange(self.gap.pairs)[:, None] != self.gap.pairs // 2
        poses, survey = self.gap.survey(self.gap.poses(turns, self.slices.opening + self.proud * others))
        if self.allowed is None:
            return poses, survey
        share = self.allowed(positions)[poses.places]
        poses, facing = replace(poses, share=np.where(share > 0, share, 1.0)), survey.facing & (share > 0)
        facing |= survey.facing & ~facing.any(axis=1, keepdims=True)  # between two slices, at a handover
        return poses, replace(survey, facing=facing, gaps=np.where(facing[..., None], survey.gaps, APART))

    def solve(self, positions: Floats, progress: Callable[[int], None] | None = None) -> Patches:
        """Solve each position on its own. `progress` is told how many more are done."""
        count = math.ceil(len(positions) / max(_BATCH // self.gap.pairs, 1))
        if self.slices.solid:  # an even number of batches, as machines have of cores
            load = len(positions) * (len(self.slices.z) * self.resolution.nodes) ** 2 / _SOLID_BATCH
            count = 2 * math.ceil(load / 2)
        batches, parts = [], np.array_split(positions, min(count, len(positions)))
        for batch in side_by_side(lambda part: _Batch(self, part).solve(), parts, worth_it=self.slices.solid):
            batches.append(batch)
            if progress:
                progress(len(batch.positions))
        return concatenate(batches)


class _Batch:
    """Positions solved side by side. Arrays run by position, then by surveyed patch."""

    def __init__(self, contact: Contact, positions: Floats) -> None:
        self.contact, self.positions = contact, positions
        self.cells = patch_cells(contact.resolution.cells, contact.resolution.nodes)
        self.poses, self.survey = contact.survey(positions)
        if not self.survey.facing.any(axis=1).all():
            raise GearfemError("no tooth pair of the sector is in mesh at one of the positions.")
        torque = contact.torque
        self.torques = torque(positions) if callable(torque) else np.full(len(positions), torque)
        self.windows, self.wanted = first_guess(contact.coupling, self.poses, self.survey, self.torques)
        self.forces, self.mate_arcs = np.zeros((2, *self.wanted.shape, len(self.cells.centres)))
        self.rotation, self.clearance = np.zeros((2, len(positions)))

    def solve(self) -> Patches:
        todo = np.arange(len(self.positions))
        for round_ in range(_MOST_ROUNDS):
            todo = todo[self._round(todo, late=max(round_ + 1 - _SHRINKING_ROUNDS, 0))]
            if not len(todo):
                return self._patches()
        raise GearfemError("the contact patches did not settle; try another model.mesh level.")

    def _round(self, todo: Indices, late: int) -> Flags:
        """Solve some positions on their present windows. Returns which need other windows.

        `late` counts the rounds since windows could last shrink.
        """
        gap, coupling, cells = self.contact.gap, self.contact.coupling, self.cells
        at, count = self.poses.covering(todo, self.wanted[todo]), len(cells.centres)
        poses, survey, windows = self.poses.pick(at), self.survey.pick(at), self.windows.pick(at)
        arcs = windows.places(np.append(cells.centres, cells.nodes))
        centres, nodes = arcs[..., :count], arcs[..., count:]
        gaps, mate_arcs, _ = gap.at(poses, arcs)
        gaps = gaps[..., :count]
        if gap.rounded:  # its mean over each cell, as the joint may lie anywhere in one
            off = windows.length[..., None] / (count * np.sqrt(12))
            gaps = (
                gaps
                + sum(gap.drop(poses, centres + by, mate_arcs[..., :count] - by) for by in (-off, off)) / 2
            )
        gaps = np.where(survey.facing[..., None], gaps, APART)
        modes = coupling.modes(poses, survey.skews, nodes, mate_arcs[..., count:])
        logs = np.log(coupling.kernel_length / windows.length)[..., None, None]
        smooth = coupling.compliance(
            poses, modes, logs + coupling.fading(nodes[..., None] - nodes[..., None, :])
        )
        local, arms = coupling.local(poses), gap.rows[0].arms(poses.pair, nodes, survey.skews[..., :1])
        closed = windows.expects_load(centres) & survey.facing[..., None]
        closed |= ~closed.any(axis=(1, 2), keepdims=True) & survey.facing[..., None]
        forces, rotation, left = solve_cells(cells, gaps, local, smooth, arms, self.torques[todo], closed)
        self.forces[at], self.mate_arcs[at], self.rotation[todo] = forces, mate_arcs[..., :count], rotation

        self.wanted[at] |= (forces > 0).any(axis=-1)
        missed = self._missed(todo, at[1], poses, modes, left)

        squeeze = forces.sum(axis=-1) * local
        heavy = (squeeze > LIGHT * squeeze.max(axis=1, keepdims=True)) & (late == 0)
        redrawn, moved = windows.redrawn(survey, forces > 0, squeeze, heavy, 1 + late)
        if late:  # or a window may swing for ever between two places that touch
            redrawn = redrawn.including(np.stack([windows.start, windows.end], axis=-1), np.array(True))
        self.windows.put(at, redrawn)
        if missed.any():
            self.windows.put((todo,), self.windows.pick((todo,)).including(self.survey.arcs[todo], missed))
            self.wanted[todo] |= missed.any(axis=-1)
        return np.asarray(moved.any(axis=1) | missed.any(axis=(1, 2)))

    def _missed(
        self, todo: Indices, solved: Indices, loaded: Poses, modes: list[Floats], left: Floats
    ) -> Flags:
        """No window is trusted to hold all the contact: which samples of the whole flanks penetrate?"""
        coupling, cells = self.contact.coupling, self.cells
        survey, windows, forces = self.survey.pick((todo,)), self.windows.pick((todo,)), self.forces[todo]
        poses, own = self.poses.pick((todo,)), (np.arange(len(todo))[:, None], solved)
        closing = coupling.rows[0].arms(poses.pair, survey.arcs, survey.skews[..., :1])
        closing *= self.rotation[todo, None, None]
        approach = np.abs(closing).max(axis=(1, 2))
        unseen = np.ones(survey.gaps.shape, dtype=bool)
        unseen[own] = ~windows.holds(survey.arcs)[own]
        # Elasticity opens a gap, or closes it by far less than half the approach.
        near = np.nonzero(unseen & (survey.gaps < closing + approach[:, None, None] / 2))
        distance = np.abs(survey.arcs[near][:, None] - windows.places(cells.centres)[near[:2]]) + 1e-30
        kernel = np.log(coupling.kernel_length / distance) + coupling.fading(distance)
        sinking = (kernel * forces[near[:2]]).sum(axis=-1)
        yielding = coupling.yielding(loaded, modes, forces[own] @ cells.spread, poses, survey, near)
        remaining = np.full(unseen.shape, APART)
        remaining[near] = (survey.gaps - closing)[near] + yielding + coupling.local(poses)[near[:2]] * sinking
        self.clearance[todo] = np.minimum(remaining.min(axis=(1, 2)), left.min(axis=(1, 2))) / approach
        return np.asarray(remaining < -_OVERLAP * approach[:, None, None])

    def _patches(self) -> Patches:
        gap, widths = self.contact.gap, self.contact.slices.widths
        poses, survey, windows = self.poses, self.survey, self.windows
        at_low = (self.forces[..., 0] > self.cells.smooth_end * self.forces[..., 1]) & (
            windows.start <= survey.low
        )
        at_high = (self.forces[..., -1] > self.cells.smooth_end * self.forces[..., -2]) & (
            windows.end >= survey.high
        )
        foot, tip = survey.low <= 0, survey.high >= gap.rows[0].lengths[poses.pair[..., 0]]
        corners = np.stack([at_high & tip, at_low & ~foot, at_low & foot, at_high & ~tip], axis=-1)

        def spread(values: Floats | Flags, idle: float = 0.0) -> Floats:
            shape = (len(values), gap.pairs, len(widths), *values.shape[2:])
            everywhere = np.full(shape, idle)
            everywhere[poses.places] = values
            return everywhere

        places = list(zip(gap.rows, (windows.places(self.cells.centres), self.mate_arcs), strict=True))
        heights = [spread(row.heights(poses.pair, arcs)) for row, arcs in places]
        rounded = [
            ((row.on_rounding(poses.pair, arcs) > 0) & (self.forces > 0)).any(axis=-1) & row.rounded.any()
            for row, arcs in places
        ]
        tilts = [
            spread(row.tilts(poses.pair, arcs, survey.skews[..., side, None]))
            for side, (row, arcs) in enumerate(places)
        ]
        line_loads = spread(self.forces) / widths[:, None]
        face_ends = self.contact.slices.on_edges(np.asarray(line_loads.any(axis=-1)))
        return Patches(
            positions=self.positions,
            rotation=self.rotation,
            clearance=self.clearance,
            heights=np.stack(heights, axis=1),
            tilts=np.stack(tilts, axis=1),
            cell_width=spread(windows.length / len(self.cells.centres), idle=1.0),
            line_loads=line_loads,
            corners=np.concatenate([spread(corners) > 0, face_ends], axis=-1),
            rounded=spread(np.stack(rounded, axis=-1)) > 0,
        )
