"""The gap between unloaded flanks, from their exact profiles. Lengths are in modules.

The pinion's axis is at the origin and the wheel's on +y. Tooth pair k joins the pinion's tooth k and
the wheel's tooth -k. A patch of contact belongs to one pair in one slice of the face, and places in
it are arc lengths along the pinion's flank.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gearfem.common.arrays import Flags, Floats, Indices, Points
from gearfem.geometry.curve import Curve
from gearfem.geometry.flank import Flank

APART = 1e3
_SURVEY = np.linspace(0, 1, 12)
_STENCIL = np.array([-1.0, 0.0, 1.0])
# Flanks of pairs far from the mesh can seem to overlap. Touching ones face each other closely.
_FACING = 0.5
_DEEPEST = -0.05
_FLATTEST = 1e-5
_STEEPEST = 0.7
# In modules, about the width of a patch: the way over which one corner passes another.
_CORNER_PASSAGE = 0.08

# Indices into a survey's arrays. `pick` takes rising positions, alone or as a column with each one's patches.
Selection = tuple[Indices, ...]


class FlankRow:
    """One gear's flanks, a pair each, in one table so that any mix of them is evaluated at once."""

    def __init__(self, flanks: Sequence[Flank]) -> None:
        curves = [flank.curve for flank in flanks]
        points = np.concatenate([curve.points for curve in curves])
        self._curve = Curve(points, np.concatenate([curve.tangents for curve in curves]))
        counts = np.array([len(curve.points) for curve in curves])
        last = np.cumsum(counts) - 1
        first = last - counts + 1
        arcs = self._curve.arcs
        self._starts = arcs[first]
        self._forms = arcs[first + [flank.form for flank in flanks]] - self._starts
        self.lengths: Floats = arcs[last] - self._starts
        self.ends: Points = np.stack([points[last], points[first]], axis=-1)
        self.rounded: Floats = np.array([flank.rounded for flank in flanks])
        self.bends: Floats = 1 / np.array([flank.rounding for flank in flanks])
        self._tilts = np.concatenate([flank.tilts for flank in flanks])
        self._levers = points * self._curve.tangents.conj()
        # Distance along each flank's chord, plus its place in the row, rises through the whole table.
        self._feet, self._per_chord = points[first], 1 / (points[last] - points[first])
        owner = np.repeat(np.arange(len(curves)), counts)
        self._levels = 2 * owner + ((points - self._feet[owner]) * self._per_chord[owner]).real

    def at(self, pair: Indices, arcs: Floats) -> tuple[Points, Points]:
        return self._curve.at(self._starts[pair] + np.maximum(arcs, 1e-13))

    def arms(self, pair: Indices, arcs: Floats, skews: Floats) -> Floats:
        """Lever about the gear's axis of a force that is turned by `skews` from the flank's normal."""
        levers = np.interp(self._starts[pair] + arcs, self._curve.arcs, self._levers)
        return np.asarray((levers * np.exp(-1j * skews)).real)

    def tilts(self, pair: Indices, arcs: Floats, skews: Floats) -> Floats:
        """The angle of that force from the normal of the meshed flank, which has no relief."""
        return np.asarray(np.interp(self._starts[pair] + arcs, self._curve.arcs, self._tilts) + skews)

    def on_rounding(self, pair: Indices, arcs: Floats) -> Floats:
        """How far places lie past the start of the tip rounding; negative before it."""
        return np.asarray(arcs - (self.lengths - self.rounded)[pair])

    def drop(self, pair: Indices, arcs: Floats) -> Floats:
        """How far the tip rounding lies below the flank's curve."""
        along, bend = np.maximum(self.on_rounding(pair, arcs), 0.0), self.bends[pair]
        return np.asarray(bend * along**2 / (1 + np.sqrt(np.maximum(1 - (bend * along) ** 2, 0.0))))

    def heights(self, pair: Indices, arcs: Floats) -> Floats:
        """Arc lengths as shares of the involute: 0 at the form circle and 1 at the tip."""
        return np.asarray((arcs - self._forms[pair]) / (self.lengths - self._forms)[pair])

    def project(self, pair: Indices, points: Points) -> tuple[Floats, Floats, Points]:
        """Arc length of the nearest flank point, distance outside the flank, and the tangent there."""
        level = ((points - self._feet[pair]) * self._per_chord[pair]).real
        level = np.minimum(np.maximum(level, 0.0), 1.0) + 2 * pair
        arcs = np.interp(level, self._levels, self._curve.arcs) - self._starts[pair]
        near, tangents = self.at(pair, arcs)
        offset = (points - near) * tangents.conj()
        return arcs + offset.real, -offset.imag, tangents


@dataclass(frozen=True, eq=False)
class Poses:
    """For each position and patch: x in the pinion's frame is `turn * x + shift` in the wheel's.

    Each position has its own patches, by rising `pair` (with a last axis of one) and `slice`. There `opening`
    widens the gap, and the patch may touch on a `share` of the slice's width.
    """

    pair: Indices
    slice: Indices
    opening: Floats
    turn: Points
    shift: Points
    share: Floats

    @property
    def places(self) -> Selection:
        """Of the patches in an array by position, pair and slice."""
        return np.arange(len(self.slice))[:, None], self.pair[..., 0], self.slice

    def pick(self, which: Selection) -> "Poses":
        return Poses(*(array[which] for array in vars(self).values()))

    def covering(self, positions: Indices, wanted: Flags) -> Selection:
        """Equally many patches for each of some positions, among them all that it has `wanted`.

        A plane model's few patches are the same at all positions, which lets Coupling take them at once.
        """
        if not self.slice.any():
            wanted = np.broadcast_to(wanted.any(axis=0), wanted.shape)
        first = np.argsort(~wanted, axis=1, kind="stable")[:, : wanted.sum(axis=1).max()]
        return positions[:, None], np.sort(first, axis=1)


@dataclass(frozen=True, eq=False)
class Survey:
    """The gap over the whole stretch, `low` to `high`, where two flanks face each other.

    Arrays are (positions, patches), with a last axis of samples in `arcs`, `mate_arcs` and `gaps`.
    The last sample is the narrowest place, where the gap has this `slope` and `curvature`.

    A corner presses along the normal of the flank that it meets, not along its own. `skews` holds the
    counter-clockwise angle between the two, for pinion and wheel along the last axis.

    A tip rounding is a corner too, whose drop is added to the gap: were the force to turn with its
    surface, the tooth's motion would have a kink that no spline follows. `joints` are where the wheel's
    rounding ends and the pinion's starts, or else `low` and `high`, and `bends` their curvatures, or 0.
    `slope` and `curvature` leave the drop out.
    """

    facing: Flags
    low: Floats
    high: Floats
    arcs: Floats
    mate_arcs: Floats
    gaps: Floats
    slope: Floats
    curvature: Floats
    skews: Floats
    joints: Floats
    bends: Floats

    def pick(self, which: Selection) -> "Survey":
        if which[0].size == len(self.low) and (len(which) == 1 or which[1].shape == self.low.shape):
            return self
        return Survey(*(array[which] for array in vars(self).values()))


def _narrowest(arcs: Floats, gaps: Floats, slopes: Floats) -> Floats:
    """Roughly, from samples along the last axis: the least of them, or a dip between two.

    A tip that just clears the mate's fillet may be nearer than any sample beside the true contact. So dips
    are told by the slopes.
    """
    falling, rising = slopes[..., :-1], slopes[..., 1:]
    dip = (falling < 0) & (rising > 0)
    further = np.diff(arcs) * np.divide(falling, falling - rising, out=np.zeros(dip.shape), where=dip)
    places = np.concatenate([arcs[..., :-1] + further, arcs[..., -1:]], axis=-1)
    depths = np.concatenate([gaps[..., :-1] + falling * further / 2, gaps[..., -1:]], axis=-1)
    return np.take_along_axis(places, depths.argmin(axis=-1)[..., None], -1)


class Gap:
    """The flanks of both gears, listed by tooth pair."""

    def __init__(self, pinion: Sequence[Flank], wheel: Sequence[Flank], center_distance: float) -> None:
        self.rows = FlankRow(pinion), FlankRow(wheel)
        self.pairs, self.center_distance = len(pinion), center_distance
        self.rounded = any(row.rounded.any() for row in self.rows)

    def poses(self, rotations: tuple[Floats, Floats], opening: Floats) -> Poses:
        """Patches by pair, then slice. `rotations` turn each gear's frame: (positions, slices).

        `opening` is (pairs, slices).
        """
        shape = (len(rotations[0]), *opening.shape)
        rows, pair, slice_ = np.indices(shape).reshape(3, shape[0], -1)
        turn = np.exp(1j * (rotations[0] - rotations[1]))
        shift = -1j * self.center_distance * np.exp(-1j * rotations[1])
        placed = turn[rows, slice_, None], shift[rows, slice_, None]
        return Poses(pair[..., None], slice_, opening[pair, slice_], *placed, np.ones(pair.shape))

    def at(self, poses: Poses, arcs: Floats) -> tuple[Floats, Floats, Points]:
        """The gap at arcs of shape (positions, patches, points), the wheel's arcs opposite them, and
        the turn by which the flanks fail to be parallel, whose imaginary part is the gap's slope."""
        points, tangents = self.rows[0].at(poses.pair, arcs)
        mate_arcs, gaps, mate_tangents = self.rows[1].project(poses.pair, poses.turn * points + poses.shift)
        return (
            gaps + poses.opening[..., None],
            mate_arcs,
            -tangents * poses.turn * mate_tangents.conj(),
        )

    def drop(self, poses: Poses, arcs: Floats, mate_arcs: Floats) -> Floats:
        """What both tip roundings add to the gap of `at`."""
        return self.rows[0].drop(poses.pair, arcs) + self.rows[1].drop(poses.pair, mate_arcs)

    def survey(self, poses: Poses) -> tuple[Poses, Survey]:
        """The patches whose flanks may face each other, and their survey."""
        pinion, wheel = self.rows
        length = pinion.lengths[poses.pair]
        ends = pinion.project(poses.pair, (wheel.ends[poses.pair[..., 0]] - poses.shift) / poses.turn)[0]
        facing = np.minimum(ends[..., 1], length[..., 0]) - np.maximum(ends[..., 0], 0.0) > 1e-6
        live = poses.covering(np.arange(len(facing)), facing)
        poses, length, ends, facing = poses.pick(live), length[live], ends[live], facing[live]
        wheel_tip, wheel_foot = ends[..., :1], ends[..., 1:]
        ends = np.minimum(np.maximum(ends, 0.0), length)
        low = np.where(facing, ends[..., 0], 0.0)[..., None]
        high = np.where(facing[..., None], ends[..., 1:], length)
        arcs = low + (high - low) * _SURVEY
        gaps, mate_arcs, turns = self.at(poses, arcs)
        best = gaps.argmin(axis=-1)[..., None]
        facing &= np.take_along_axis(turns.real, best, -1)[..., 0] > _FACING
        facing &= gaps.min(axis=-1) - poses.opening > _DEEPEST

        # Close in on the narrowest place with parabolas through ever nearer triples.
        step, narrowest = (high - low) * _SURVEY[1], _narrowest(arcs, gaps, turns.imag)
        for shrink in (4.0, 8.0):
            step = step / shrink
            centre = np.minimum(np.maximum(narrowest, low + step), high - step)
            triple, mates, _ = self.at(poses, centre + step * _STENCIL)
            slope = (triple[..., 2:] - triple[..., :1]) / (2 * step)
            bend = (triple[..., 2:] + triple[..., :1] - 2 * triple[..., 1:2]) / step**2
            curvature = np.maximum(bend, _FLATTEST)
            move = np.minimum(np.maximum(-slope / curvature, -2 * step), 2 * step)
            narrowest = np.minimum(np.maximum(centre + move, low), high)
        move = narrowest - centre
        least = triple[..., 1:2] + move * (slope + bend * move / 2)
        mate = mates[..., 1:2] + move * (mates[..., 2:] - mates[..., :1]) / (2 * step)
        slope = slope + curvature * move
        joints = np.concatenate([low, high], axis=-1)
        bends = np.zeros_like(joints)
        # How far the corner that touches is the pinion's. As a tip slides off an undercut's corner, the
        # force turns from one flank's normal to the other's. If it turned at once, the load would jump.
        passed = np.where(narrowest - low < high - narrowest, -wheel_tip, wheel_foot - length)
        of_pinion = np.clip(0.5 + passed / _CORNER_PASSAGE, 0, 1) * ((narrowest <= low) | (narrowest >= high))
        if self.rounded:
            starts = np.broadcast_arrays(
                wheel_tip + wheel.rounded[poses.pair], length - pinion.rounded[poses.pair]
            )
            joints = np.minimum(np.maximum(np.concatenate(starts, axis=-1), low), high)
            inside = (joints - np.concatenate([low, high], axis=-1)) * [1, -1] > 0
            bends = np.concatenate([wheel.bends[poses.pair], pinion.bends[poses.pair]], axis=-1) * inside
            # Past a joint, the rounding's own curvature holds the narrowest place back.
            past = (narrowest - joints) * [-1, 1] > 0
            joint = np.where(past[..., :1], joints[..., :1], joints[..., 1:])
            at_joint = slope + curvature * (joint - narrowest)
            held = joint - at_joint / (curvature + np.where(past[..., :1], bends[..., :1], bends[..., 1:]))
            held = np.where(
                past.any(axis=-1, keepdims=True), np.minimum(np.maximum(held, low), high), narrowest
            )
            slope, narrowest = slope + curvature * (held - narrowest), held
            of_pinion = np.where(past[..., 1:] & ~past[..., :1], 1.0, of_pinion)
            least, mate, _ = self.at(poses, narrowest)
            least, gaps = least + self.drop(poses, narrowest, mate), gaps + self.drop(poses, arcs, mate_arcs)
        misfit = np.minimum(np.maximum(slope, -_STEEPEST), _STEEPEST)
        return poses, Survey(
            facing=facing,
            low=low[..., 0],
            high=high[..., 0],
            arcs=np.concatenate([arcs, narrowest], axis=-1),
            mate_arcs=np.concatenate([mate_arcs, mate], axis=-1),
            gaps=np.where(facing[..., None], np.concatenate([gaps, least], axis=-1), APART),
            slope=slope[..., 0],
            curvature=curvature[..., 0],
            skews=misfit * np.concatenate([-of_pinion, 1 - of_pinion], axis=-1),
            joints=joints,
            bends=bends,
        )
