"""The reliefs that remove edge contact, found by solving the relieved pair."""

import math
from dataclasses import replace

import numpy as np

from gearfem.common.arrays import Flags, Floats
from gearfem.geometry.gear import Gear
from gearfem.geometry.modifications import Relief
from gearfem.geometry.pair import Pair
from gearfem.postproc.results.fem import FemResult
from gearfem.solver.contact.patches import CORNERS, OF_FACE, OF_PROFILE
from gearfem.solver.pair_model import PairModel

# Multiples of the first estimate to try, and the margin put on the one that works, which covers
# the positions between those solved.
_TRIES = np.array([0.0, 1.0, 1.5, 2.2, 3.3, 5.0])
_MARGIN = 1.1
# In base pitches: a shorter relief bends the flank sharply, and raises the pressure.
_USUAL_LENGTH, _HELICAL_LENGTH = 0.4, 0.2
# An end relief's depth in deflections of the teeth, and its length as a share of the face. A shorter
# one heaps up the load where it starts, more sharply than the unrelieved gears' axial functions can follow.
_END_DEPTH, _END_LENGTH = 1.3, 0.1
# Even so, that hump comes out lower here than in a run of the relieved pair. So trials take this much load.
_HUMP = 1.05
_KINDS = (OF_PROFILE, OF_FACE)

Reliefs = tuple[Relief, Relief]


def without_edge_contact(model: PairModel, fem: FemResult, error: float) -> PairModel | None:
    """The pair with parabolic tip and end reliefs, as needed, in place of any that it has; or None.

    `error` is the pair's mean transmission error in µm.
    """
    pair = model.design.pair
    path, pitch, ratio = pair.end_roll - pair.start_roll, pair.base_pitch, pair.transverse_contact_ratio
    lengths = [min(max(ratio % 1, _USUAL_LENGTH) * pitch, 0.45 * path)]
    if pair.overlap_ratio >= 1:  # there a long relief only takes contact line away
        lengths.insert(0, _HELICAL_LENGTH * pitch)
    # With little to spare, the usual length also cuts back the pair that must take over.
    tight = ratio < 1 + _USUAL_LENGTH and pair.overlap_ratio < 1
    if tight and ratio > 1:
        lengths.append((ratio - 1) * pitch)
    # A corner stays clear if it is cut back by the deflection of the pairs that then carry its load too.
    tips, ends = ([e.load_share for e in fem.edge_contacts if e.corner in CORNERS[k]] for k in _KINDS)
    bent = error - model.hub_twist
    depths = np.array([bent / (1 - min(max(tips, default=0), 0.4)), _END_DEPTH * bent]) + pair.pitch_error

    for length in lengths:
        tries = np.array([bool(tips), bool(ends)], dtype=int)
        while tries.max() < len(_TRIES):
            tried, final = (_relieved(model, length, by * depths * _TRIES[tries]) for by in (1, _MARGIN))
            if any(_too_deep(gear) for gear in final.pair.gears):
                break
            rolls = np.append(_over_a_pitch(pair), _over_the_humps(tried.pair))
            touching = _touching(tried.exact, _in_cycle(pair, rolls), _HUMP if tries[1] else 1)
            if tight and not touching.any():
                touching = _touching(final.exact, _in_cycle(pair, _beyond_path(pair)))
            if pair.pitch_error and not touching.any():
                touching = _touching(tried, _round_the_ends(pair))
            if not touching.any():
                return final
            tries += touching
    return None


def _too_deep(gear: Gear) -> bool:
    relief = gear.modifications.tip_relief
    return relief is not None and 2e-3 * relief.amount >= gear.tip_thickness


def _reliefs(pair: Pair, length: float, depth: float) -> Reliefs:
    """So long and so deep at the ends of the path, which the mate's undercut may put below a tip."""

    def relief(gear: Gear, unused: float) -> Relief:
        total = min(_round_up(length + unused), math.floor(100 * (gear.tip_roll - gear.form_roll)) / 100)
        return Relief(_round_up(depth / max(1 - unused / total, 0.1) ** 2), total)

    return (
        relief(pair.pinion, pair.pinion.tip_roll - pair.end_roll),
        relief(pair.wheel, pair.start_roll - (pair.line_length - pair.wheel.tip_roll)),
    )


def _over_a_pitch(pair: Pair) -> Floats:
    """Over one base pitch every place on the path is passed by some pair; add the handovers."""
    if pair.overlap_ratio >= 1:  # some contact line crosses every corner at any position
        return sum(pair.engagement) / 2 + pair.base_pitch * np.arange(4) / 4
    return np.append(sum(pair.engagement) / 2 + pair.base_pitch * np.arange(6) / 6, pair.engagement)


def _over_the_humps(pair: Pair) -> Floats:
    """Where a contact line enters or leaves the path in the loaded part of an end relief."""
    z = np.append(pair.in_end_reliefs(0.05), pair.in_end_reliefs(0.4))
    return np.unique(np.subtract.outer([pair.start_roll, pair.end_roll], pair.roll_across(np.zeros(1), z)))


def _beyond_path(pair: Pair) -> Floats:
    """If the next pair is slow to take over, a corner may touch briefly just outside the path."""
    steps = pair.base_pitch * np.geomspace(0.003, 0.1, 14)
    return np.concatenate([pair.start_roll - steps, pair.end_roll + steps])


def _round_the_ends(pair: Pair) -> Floats:
    """Where the corners of a proud pair touch."""
    steps = pair.base_pitch * np.array([0, 0.03, 0.1, 0.25])
    lead = np.unique([0, pair.start_roll - pair.engagement[0]])[:, None]
    return np.unique([pair.start_roll - steps - lead, pair.end_roll + steps + lead])


def _relieved(model: PairModel, length: float, depths: Floats) -> PairModel:
    """`depths` are at the ends of the path and of the face. One of 0 leaves that relief as it is."""
    pair, given = model.pair, [gear.modifications for gear in model.pair.gears]
    if depths[0]:
        reliefs = _reliefs(pair, length, depths[0])
        given = [replace(own, tip_relief=relief) for own, relief in zip(given, reliefs, strict=True)]
    for side in {side for side in pair.face_edges if side is not None and depths[1]}:
        width = pair.face_width
        reach = min(max(_END_LENGTH * width, pair.pinion.normal_module), width / 4)
        given[side] = replace(given[side], end_relief=Relief(_round_up(depths[1]), _round_up(reach)))
    return model.with_pair(pair.modified(*given))


def _in_cycle(pair: Pair, rolls: Floats) -> Floats:
    """The same positions of exact teeth, moved to the middle of the sectors."""
    return np.asarray(pair.cycle[0] + (rolls - pair.cycle[0]) % pair.base_pitch)


def _touching(model: PairModel, rolls: Floats, load: float = 1) -> Flags:
    """Whether a corner of the profile touches, and whether a face end does, at so many times the load."""
    contact = model.contact
    assert not callable(contact.torque)
    corners = replace(contact, torque=load * contact.torque).solve(rolls).corners
    return np.array([corners[..., kind].any() for kind in _KINDS])


def _round_up(value: float) -> float:
    """To two significant figures."""
    digits = 1 - math.floor(math.log10(value))
    return round(math.ceil(value * 10.0**digits - 1e-6) / 10.0**digits, digits)
