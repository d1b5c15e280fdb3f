"""A first sharing of the load between point contacts, which tells where to put the cells."""

import numpy as np

from gearfem.common.arrays import Flags, Floats
from gearfem.solver.contact.cell_placement import LIGHT, Windows, loaded_stretch
from gearfem.solver.contact.coupling import Coupling
from gearfem.solver.contact.gap import Poses, Survey

# In modules: the step over which a flank's tilt under load is taken.
_STEP = 0.02
# A contact of length w sinks like a point load seen from w divided by this (6.6 for Hertz's).
_POINT_DISTANCE = 7.3
_ROUNDS = 3
# In squeezes of an even load: the widest gap that is tried at first.
_NEAR = 30


def first_guess(coupling: Coupling, poses: Poses, survey: Survey, torques: Floats) -> tuple[Windows, Flags]:
    """Windows for every patch, and which patches touch or come close enough to be solved."""
    gaps = survey.gaps[..., -1] - survey.gaps[..., -1].min(axis=1, keepdims=True)
    arms = coupling.rows[0].arms(poses.pair, survey.arcs[..., -1:], survey.skews[..., :1])[..., 0]
    # The squeeze of one pair that carries the load evenly. Its teeth yield 10 to 30 times as much.
    even = torques[:, None] / np.abs(arms).max(axis=1, keepdims=True) * coupling.whole_face
    if not poses.slice.any():
        return _shared(coupling, poses, survey, torques[:, None], arms, even)
    # Most of a solid's patches lie far apart. They are tried only if the load comes near them.
    idle = Windows.around(survey, *loaded_stretch(survey, 0.0, LIGHT * even / 4), np.zeros(gaps.shape, bool))
    wanted, limit = np.zeros(gaps.shape, bool), _NEAR * even
    while True:
        at = poses.covering(np.arange(len(gaps)), gaps < limit)
        windows, near = _shared(coupling, poses.pick(at), survey.pick(at), torques[:, None], arms[at], even)
        if not (near & (gaps[at] > 0.75 * limit)).any():
            break
        limit = 2 * limit
    idle.put(at, windows)
    wanted[at] = near
    return idle, wanted


def _shared(
    coupling: Coupling, poses: Poses, survey: Survey, torque: Floats, arms: Floats, even: Floats
) -> tuple[Windows, Flags]:
    narrowest, gaps, local = survey.arcs[..., -1:], survey.gaps[..., -1], coupling.local(poses)
    step = np.where(narrowest > survey.high[..., None] - _STEP, -_STEP, _STEP) * np.arange(2)
    modes = coupling.modes(poses, survey.skews, narrowest + step, survey.mate_arcs[..., -1:] - step)
    compliance = coupling.compliance(poses, modes, 0.0)[:, :, ::2]
    direct = compliance[:, ::2]
    tilting = (compliance[:, 1::2] - direct) / step[..., 1:]

    closed = gaps <= gaps.min(axis=1, keepdims=True) + 10 * even
    first, last = loaded_stretch(survey, 0.0, even / 2)
    unit, sides = np.eye(local.shape[1]), np.stack([arms, gaps], axis=-1)
    for _ in range(_ROUNDS):
        own = np.maximum(np.log(_POINT_DISTANCE * coupling.kernel_length / (last - first)), 0.5)
        matrix = direct + unit * (local * own)[:, None]
        system = np.where(closed[:, :, None] & closed[:, None, :], matrix, unit)
        parts = np.linalg.solve(system, sides * closed[..., None])
        moments = arms[:, None] @ parts
        rotation = (torque + moments[..., 1]) / moments[..., 0]
        forces = rotation * parts[..., 0] - parts[..., 1]
        remaining = gaps - rotation * arms + (matrix @ forces[..., None])[..., 0]
        closed = np.where(closed, forces > 0, remaining < 0)
        squeeze = np.maximum(forces * local, LIGHT * even / 4)
        first, last = loaded_stretch(survey, (tilting @ forces[..., None])[..., 0], squeeze)
    return Windows.around(survey, first, last, closed), closed | (remaining < even / 2)
