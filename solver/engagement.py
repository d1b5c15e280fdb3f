"""Following one tooth pair through its engagement, on a sector that grows until it holds every contact."""

from dataclasses import dataclass, replace

import numpy as np

from gearfem.common.arrays import Floats
from gearfem.common.errors import InputError
from gearfem.geometry.pair import ROLES
from gearfem.solver.contact.periodic import SAME_POSITION
from gearfem.solver.pair_model import PairModel, farthest_reach, pair_gap
from gearfem.solver.peaks import Sought
from gearfem.solver.sweep import Progress, Sweep, extended, search_peaks, stress_goals

# In base pitches outside the path: where a proud pair or a tip rounding is looked for.
_OUTSIDE = np.array([0.01, 0.02, 0.035, 0.055, 0.08, 0.12, 0.17, 0.24, 0.33, 0.45, 0.6, 0.8, 1.0])
# In a ring of few more teeth than its pinion, teeth touch much further out.
_FAR_OUTSIDE = np.linspace(1.15, 3.1, 14)
# In base pitches: the step to the other side of a jump.
_JUMP = 1e-6
# A solid's root stress is searched again where it has been seen to reach this share of its peak.
_NEAR_PEAK = 0.8
# The load heaps up at about this share of an end relief's length, from its start.
_HUMP = 0.07


@dataclass(frozen=True, eq=False)
class Engagement:
    """The `model` that was large enough, and its sweeps with every peak found.

    `followed` has the pitch error, and `exact` does not; without one they are the same. `touch` holds the
    first and the last roll length that are listed.
    """

    model: PairModel
    followed: Sweep
    exact: Sweep
    on_path: Sweep
    touch: tuple[float, float]


def solve_engagement(model: PairModel, progress: Progress | None = None) -> Engagement:
    while True:
        exact = _first_sweep(model.exact, progress)
        followed = exact
        if model.pair.pitch_error:
            followed = _first_sweep(model, progress)
        if not (crowded(exact) or crowded(followed)):
            break
        if model.reach == farthest_reach(model.design):
            _check_next_pairs(model, followed)
            break
        model = model.with_reach(model.reach + 1)
    exact = search_peaks(model.exact.contact, exact, lambda sweep: _goals(model, sweep), progress)
    if exact.patches.rotation.min() <= 0:
        raise InputError(
            "a tip interferes with its mate's fillet by more than the teeth deflect at this load, and "
            "lifts the flanks apart; shorten it as `gearfem rate` advises."
        )
    touch = model.pair.engagement
    if model.pair.pitch_error:
        followed = search_peaks(model.contact, followed, lambda sweep: _goals(model, sweep), progress)
        followed, touch = _touch(model, followed, progress)
    else:
        followed = exact
    return Engagement(model, followed, exact, _on_path(model, exact, progress), touch)


def rated_peaks(
    model: PairModel, like: Sweep, known: Sweep | None = None, progress: Progress | None = None
) -> Sweep:
    """Only the peaks of the root stresses and the rated pressure, of a pair that is `like` a solved one.

    `known` holds positions that need no second solve.
    """
    pair, (start, end) = model.pair, model.pair.engagement
    handovers = _handovers(model)
    if model.solid:
        high = like.positions[(like.root_stress > _NEAR_PEAK * like.root_stress.max(axis=0)).any(axis=1)]
        pressure = np.where(model.rated(like), np.nan_to_num(like.pressure), 0).max(axis=1)
        best = like.positions[[*like.root_stress.argmax(axis=0), pressure.argmax()]]
        even = np.linspace(high.min(), high.max(), 7)
        if model.contact.period:
            even = best[0] + pair.base_pitch * np.arange(-2, 3) / 5
        rolls = np.concatenate([np.clip(even, start, end), best, _borders(model)])
    else:
        sides = [-_JUMP, 0, _JUMP] if model.contact.allowed else [0.0]
        rolls = np.concatenate(
            [
                np.linspace(start, end, 9),
                pair.sized_stretch,
                np.add.outer(handovers, pair.base_pitch * np.array(sides)).ravel(),
            ]
        )
    solved = extended(model.contact, known, _distinct(model, rolls), progress)
    if pair.pitch_error:
        solved = _with_tips(model, solved, progress)
    tolerance = 8e-3 if model.solid else 1e-3 if model.contact.allowed else 3e-3
    return search_peaks(model.contact, solved, lambda sweep: _rated_goals(model, sweep, tolerance), progress)


def _on_path(model: PairModel, exact: Sweep, progress: Progress | None) -> Sweep:
    same = np.asarray((exact.shares * (model.within_path(exact.positions) < 1)).sum(axis=(1, 2)) == 0)
    if same.all():
        return exact
    return rated_peaks(model.on_path, exact, exact.pick(same) if same.any() else None, progress)


def _with_tips(model: PairModel, solved: Sweep, progress: Progress | None) -> Sweep:
    """Go on past both ends of the path while the followed pair carries load, if peaks may lie there."""
    pair, (start, end) = model.pair, model.pair.engagement
    if not (pair.pitch_error or model.contact.gap.rounded):
        return solved
    for steps in (*np.array_split(_OUTSIDE, 3), *np.array_split(_FAR_OUTSIDE, 2)):
        ends = [start - pair.base_pitch * steps[::-1], end + pair.base_pitch * steps]
        touching = (solved.load_share[[0, -1]] > 0) | (solved.positions[[0, -1]] * [1, -1] > [start, -end])
        if not touching.any():
            return solved
        rolls = np.concatenate([each for each, wanted in zip(ends, touching, strict=True) if wanted])
        solved = extended(model.contact, solved, rolls, progress)
    if solved.load_share[[0, -1]].any():
        raise InputError(
            "the followed pair still touches three pitches outside the path; lower the load"
            + (f" or the pitch_error of {pair.pitch_error:g} µm." if pair.pitch_error else ".")
        )
    return solved


def _touch(model: PairModel, solved: Sweep, progress: Progress | None) -> tuple[Sweep, tuple[float, float]]:
    """Close in on where the followed pair first and last carries load."""

    def brackets() -> Floats:
        loaded = np.flatnonzero(solved.load_share > 0)
        around = np.array([[loaded[0] - 1, loaded[0]], [loaded[-1], loaded[-1] + 1]])
        return np.asarray(solved.positions.take(around, mode="clip"))

    for _ in range(2):
        first, last = brackets().T
        rolls = _distinct(model, np.linspace(first, last, 5 if model.solid else 9).ravel())
        solved = extended(model.contact, solved, rolls, progress)
    return solved, (float(brackets()[0, 0]), float(brackets()[1, 1]))


def crowded(solved: Sweep) -> bool:
    """Whether the outermost pairs that may touch carry load."""
    return bool(solved.shares[:, [0, -1]].any())


def _first_sweep(model: PairModel, progress: Progress | None) -> Sweep:
    return _with_tips(model, extended(model.contact, None, _first_positions(model), progress), progress)


def _first_positions(model: PairModel) -> Floats:
    """Where the search starts, whatever `model.positions` is.

    At a light load the stretch with the fewest pairs may be very short, so its ends are among them.
    """
    pair, (start, end) = model.pair, model.pair.engagement
    even = np.linspace(start, end, 19 * int(np.ceil((end - start) / pair.base_pitch / 3)) + 1)
    cycle = np.linspace(*pair.cycle, 13 if model.solid else 2)
    if model.contact.period:  # the copies of fewer positions cover the cycle, but for some gaps
        even, steps = (
            np.linspace(start, end, 20),
            (cycle[:, None] - np.linspace(start, end, 20)) / pair.base_pitch,
        )
        cycle = np.append(cycle[np.abs(steps - np.rint(steps)).min(axis=1) > 1 / 20], pair.cycle)
    rolls = [even, cycle, _handovers(model), np.array([(start + end) / 2, pair.pitch_roll])]
    if model.solid:
        # The pressure spikes just after the line has entered at one face, and before it leaves the other.
        inset = pair.base_pitch * np.array([0.015, 0.06])
        early, late = sorted(_lead(model, model.contact.slices.outermost))
        rolls += [pair.start_roll + early + inset, pair.end_roll + late - inset]
    return _distinct(model, np.concatenate([*rolls, _borders(model)]))


def _handovers(model: PairModel) -> Floats:
    """Where another unloaded pair first or last touches."""
    start, end = model.pair.engagement
    steps = model.pair.base_pitch * np.arange(1, (end - start) / model.pair.base_pitch)
    return np.concatenate([start + steps, end - steps])


def _borders(model: PairModel) -> Floats:
    """Where a solid's most loaded slices cross the borders of the rated stretch."""
    pair, slices = model.pair, model.contact.slices
    borders = np.unique([pair.path_points["B"], pair.path_points["D"], *pair.sized_stretch])
    humps = np.abs(pair.in_end_reliefs(_HUMP)[:, None] / pair.pinion.normal_module - slices.z).argmin(axis=1)
    return np.ravel(borders[:, None] + _lead(model, [*slices.outermost, *humps]))


def _lead(model: PairModel, slices: list[int]) -> Floats:
    """How far the middle of the face is ahead of some slices."""
    z = model.pair.pinion.normal_module * model.contact.slices.z[slices]
    return -model.pair.roll_across(np.zeros(1), z)


def _distinct(model: PairModel, rolls: Floats) -> Floats:
    """Rising, and each once."""
    same = SAME_POSITION * model.pair.base_pitch
    apart = np.abs(rolls[:, None] - rolls) > same
    return np.sort(rolls[(apart | np.triu(np.ones_like(apart))).all(axis=1)])


def _goals(model: PairModel, solved: Sweep) -> list[Sought]:
    tolerance = 3e-3 if model.solid else 1e-3
    goals = stress_goals(solved, tolerance, model.contact.slices.outermost) + _rated_pressure(
        model, solved, tolerance
    )
    inside = model.between(solved.positions, *model.pair.cycle)
    rolls, turn = solved.positions[inside], solved.patches.rotation[inside]
    ripple = 10 * tolerance * np.ptp(turn) + tolerance / 5 * abs(turn.mean())
    return [*goals, Sought(rolls, turn, ripple, integrated=True), Sought(rolls, -turn, ripple)]


def _rated_goals(model: PairModel, solved: Sweep, tolerance: float) -> list[Sought]:
    roots = [Sought(solved.positions, curve, tolerance * curve.max()) for curve in solved.root_stress.T]
    return roots + _rated_pressure(model, solved, tolerance)


def _rated_pressure(model: PairModel, solved: Sweep, tolerance: float) -> list[Sought]:
    goals, points = [], model.pair.path_points
    for stretch in dict.fromkeys([(points["B"], points["D"]), model.pair.sized_stretch]):
        counted = model.within(solved, stretch)
        inside = counted.any(axis=1)
        curve = np.where(counted, np.nan_to_num(solved.pressure), 0).max(axis=1)[inside]
        goals += [Sought(solved.positions[inside], curve, tolerance * curve.max())] if curve.any() else []
    return goals


def smallest_sector(model: PairModel) -> tuple[str, int] | None:
    """The key and the count of the smallest sector that the case states, if any."""
    design = model.design
    stated = [
        (count, f"{role if getattr(design.case, role).sector_teeth else 'model'}.sector_teeth")
        for role, count, gear in zip(ROLES, design.sector_teeth, model.contact.gears, strict=True)
        if isinstance(count, int) and not gear.sector.whole
    ]
    return min(stated)[::-1] if stated else None


def _check_next_pairs(model: PairModel, solved: Sweep) -> None:
    """Refuse a sector that cannot grow, if the pairs beyond it would carry load too."""
    design, contact = model.design, model.contact
    pair, reach = design.pair, contact.gears[0].reach
    poses, survey = replace(contact, gap=pair_gap(pair, reach + 1)).survey(solved.positions)
    beyond = np.isin(poses.pair, [0, 2 * reach + 2])
    approach = solved.patches.rotation * pair.pinion.base_radius / pair.pinion.normal_module
    if (beyond & (survey.gaps < approach[:, None, None])).any():
        given = smallest_sector(model)
        if given is None:
            raise InputError(
                "more tooth pairs touch than the model can tell apart on these few teeth; use more teeth, or "
                "a lower overlap ratio or load."
            )
        raise InputError(
            f"{given[0]}: {given[1]} is too few, as teeth outside the sector would carry load; "
            "leave the key out, and the sector grows as needed."
        )
