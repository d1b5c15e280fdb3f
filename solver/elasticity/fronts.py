"""Solving with the factors that nested dissection leaves.

A load touches only the fronts on its way from its node to the last one, and a displacement needs only
those on the way back. Values are (nodes, unknowns of a node, cases).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gearfem.common.arrays import Floats, Indices
from gearfem.solver.elasticity.pivot import Pivot


@dataclass(frozen=True, eq=False)
class Front:
    """The `inner` nodes that one part of a mesh eliminates, which leaves it so many `outer` ones.

    Each of its `parts` comes with the places of its own outer nodes among these, the inner ones first.
    `reached` lists the wanted nodes that it or they eliminate. Parts without any are left out.
    """

    inner: Indices
    outer: int
    pivot: Pivot
    parts: tuple[tuple["Front", Indices], ...]
    reached: Indices


# The part of some loads that stays within the mesh: for each front, its cases and L^-1 times their loads.
Within = dict[Front, tuple[slice, Floats]]


def forward(front: Front, rows: Indices, loads: Floats, within: Within) -> tuple[slice, Floats] | None:
    """The cases and the forces that a front passes to its outer nodes. `rows` index `loads`, or are -1."""
    if (rows[front.reached] < 0).all():
        return None
    arriving = [(at, *passed) for part, at in front.parts if (passed := forward(part, rows, loads, within))]
    own = np.flatnonzero(rows[front.inner] >= 0)
    used = np.flatnonzero(loads[rows[front.inner[own]]].any(axis=(0, 1)))
    if len(used):
        cases = slice(used[0], used[-1] + 1)
        arriving.append((own, cases, loads[rows[front.inner[own]], :, cases]))
    if not arriving:
        return None
    first, last = min(cases.start for _, cases, _ in arriving), max(cases.stop for _, cases, _ in arriving)
    left = np.zeros((len(front.inner) + front.outer, loads.shape[1], last - first), front.pivot.factor.dtype)
    for at, cases, values in arriving:
        left[at, :, cases.start - first : cases.stop - first] += values
    inner, outer = left[: len(front.inner)], left[len(front.inner) :]
    solved = front.pivot.forward(inner.reshape(-1, last - first))
    within[front] = slice(first, last), solved
    outer -= (front.pivot.coupling.T @ solved).reshape(outer.shape)
    return slice(first, last), outer


def back(
    front: Front, outer: Floats, loads: Sequence[tuple[float, Within]], rows: Indices, found: Floats
) -> None:
    """Put the displacements of a front's nodes into their `rows` of `found`, under shares of some loads."""
    forwarded = np.zeros((len(front.pivot.factor), outer.shape[-1]), outer.dtype)
    for share, within in loads:
        if front in within:
            cases, solved = within[front]
            forwarded[:, cases] += share * solved
    inner = front.pivot.back(outer.reshape(-1, outer.shape[-1]), forwarded).reshape(-1, *outer.shape[1:])
    own = rows[front.inner]
    found[own[own >= 0]] = inner[own >= 0]
    values = np.concatenate([inner, outer])
    for part, places in front.parts:
        if (rows[part.reached] >= 0).any():
            back(part, values[places], loads, rows, found)


def add_work(first: Within, second: Within, work: Floats) -> None:
    """Add the work that two sets of loads do on each other while the kept nodes are held."""
    for front, (cases, solved) in first.items():
        if front in second:
            others, other = second[front]
            work[cases, others] += solved.T @ other
