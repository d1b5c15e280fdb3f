"""A gear condensed onto its flanks: all that the contact solve needs, whatever the mate and the load.

A flank's compliance is the half-plane's logarithmic kernel, known exactly, plus a smooth remainder: the
finite-element answer to spline loads, less the half-plane's answer to the same loads.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gearfem.common.arrays import Floats
from gearfem.meshing.segment import SegmentMesh
from gearfem.solver.elasticity.chain import Chain
from gearfem.solver.elasticity.fillet import Fillet
from gearfem.solver.elasticity.flank_loads import flank_forces, nodal_forces, with_each_function
from gearfem.solver.elasticity.fronts import Within, add_work
from gearfem.solver.elasticity.sector import Sector
from gearfem.solver.elasticity.splines import Splines, flank_splines

# A force is only slightly tilted, so its part along the flank needs no more than one cubic.
_DRAG_SPLINES = 4


@dataclass(frozen=True, eq=False)
class CondensedGear:
    """For a unit Young's modulus, lengths in modules, and teeth -reach to reach able to carry load.

    A flank mode is a spline load, normal to the flank or along it, times an axial function.
    `remainder[i, :, j]` is the compliance between the modes of the i-th and j-th of those teeth, less
    the half-plane's where they are the same.

    `fillet_from_modes` and `fillet_from_nodes` give the displacements of the followed tooth's fillet
    nodes: from the modes of the other teeth, and from forces on its own flank's nodes. Splines would
    spread a load near the root onto the fillet itself; nodal forces stay where they act. The `chain` is kept
    only for a gear whose other fillets are wanted too.
    """

    sector: Sector
    reach: int
    splines: Splines
    fillet: Fillet
    remainder: Floats
    fillet_from_modes: Floats
    fillet_from_nodes: Floats
    chain: Chain | None

    def modes(self, heights: Floats, tilts: Floats) -> Floats:
        """Along a new axis: how unit forces, tilted from the flank's normal, load each spline."""
        return np.concatenate(
            [
                self.splines.at(heights) * np.cos(tilts)[..., None],
                flank_splines(_DRAG_SPLINES).at(heights) * np.sin(tilts)[..., None],
            ],
            axis=-1,
        )


def condense_gear(sector: Sector, reach: int, spline_count: int) -> CondensedGear:
    body, splines, chain = sector.body, flank_splines(spline_count), Chain(sector)
    teeth = [sector.wrapped(tooth) for tooth in range(-reach, reach + 1)]
    size, within, passed = (spline_count + _DRAG_SPLINES) * body.functions, {}, {}
    for mesh, tooth in {sector.mesh(tooth): tooth for tooth in teeth}.items():
        loads = []
        for family, dragging in ((splines, False), (flank_splines(_DRAG_SPLINES), True)):
            sizes = nodal_forces(mesh, np.broadcast_to(family.heights, family.duals.T.shape), family.duals.T)
            loads.append(flank_forces(mesh, body, with_each_function(sizes.T, body), dragging))
        inside, passed[mesh] = chain.segment(tooth).forward(mesh.flank, np.concatenate(loads, axis=-1))
        within[mesh] = np.zeros((size, size), passed[mesh].dtype)
        add_work(inside, inside, within[mesh])
        known = _half_plane(sector, mesh.tooth.flank.length, splines)
        within[mesh][: len(known), : len(known)] -= known

    remainder, of_followed = _between_teeth(chain, teeth, passed, within)

    # By reciprocity, a unit force on each fillet unknown measures that unknown's displacement.
    followed, segment = sector.mesh(0), chain.segment(0)
    unit = np.eye(len(followed.fillet) * segment.block, dtype=remainder.dtype)
    probed, probes = segment.forward(followed.fillet, unit.reshape(len(followed.fillet), segment.block, -1))
    from_modes = of_followed.T @ probes
    from_modes[np.repeat(np.equal(teeth, 0), size)] = 0
    from_nodes = _under_nodal_forces(chain, probed, chain.cuts({0: probes}, [0])[0])
    return CondensedGear(
        sector,
        reach,
        splines,
        Fillet(followed.nodes[followed.fillet], body),
        remainder,
        from_modes,
        from_nodes,
        chain if followed.both_fillets else None,
    )


def _between_teeth(
    chain: Chain, teeth: list[int], passed: dict[SegmentMesh, Floats], within: dict[SegmentMesh, Floats]
) -> tuple[Floats, Floats]:
    """The remainder, and the displacements of the followed tooth's cuts under all teeth's modes.

    Of each mesh's modes, `passed` holds the forces on its cuts, and `within` the remainder with those held.
    """
    sector, reach, own = chain.sector, len(teeth) // 2, passed[chain.sector.mesh(0)]
    size = own.shape[1]
    shape = len(teeth), size, len(teeth), size
    if sector.cyclic:  # round a whole gear, only the distance between two teeth matters
        moved = chain.cuts({0: own}, range(-reach, 2 * reach + 1))
        works = [own.T @ moved[k] for k in range(2 * reach + 1)]
        for work in works[:: sector.count]:  # pairs may reach over half way round
            work += within[sector.mesh(0)]
        # All rows are windows on one strip, which is small enough to stay in the processor's cache.
        strip = np.hstack([*works[::-1], *(work.T for work in works[1:])])
        rows = sliding_window_view(strip, len(teeth) * size, axis=1)[:, ::-size].swapaxes(0, 1)
        return rows.reshape(shape), np.hstack([moved[reach - j] for j in range(len(teeth))])
    unit = np.eye(len(teeth), dtype=own.dtype)
    forces = {tooth: np.kron(unit[j], passed[sector.mesh(tooth)]) for j, tooth in enumerate(teeth)}
    moved = chain.cuts(forces, teeth)
    remainder = np.reshape([passed[sector.mesh(tooth)].T @ moved[tooth] for tooth in teeth], shape)
    for i, j in np.argwhere(np.equal.outer(teeth, teeth)):
        remainder[i, :, j] += within[sector.mesh(teeth[i])]
    return remainder, moved[0]


def _under_nodal_forces(chain: Chain, within: Within, cuts: Floats) -> Floats:
    """The work of some loads on the followed tooth with unit forces across, then along, its flank."""
    mesh, body, works = chain.sector.mesh(0), chain.sector.body, []
    sizes = with_each_function(np.eye(len(mesh.flank), dtype=cuts.dtype), body)
    for dragging in (False, True):
        inside, passed = chain.segment(0).forward(mesh.flank, flank_forces(mesh, body, sizes, dragging))
        works.append(passed.T @ cuts)
        add_work(inside, within, works[-1])
    return np.concatenate(works)


def _half_plane(sector: Sector, length: float, splines: Splines) -> Floats:
    """The slices' own kernel between the pressing modes of a flank of this length."""
    body = sector.body
    kernel = splines.half_plane + math.log(body.kernel_length / length)
    if body.solid:
        apart = length * (splines.heights[:, None] - splines.heights)
        kernel += splines.duals.T @ body.fading(apart) @ splines.duals
    return np.asarray(np.kron(body.kernel_factor * obliquity(sector) * kernel, np.eye(body.functions)), float)


def obliquity(sector: Sector) -> float:
    """1 / cos(beta_b): the transverse closing of the gap per unit of normal displacement."""
    flank = sector.mesh(0).tooth.flank
    return math.hypot(1, sector.body.twist * (flank.points[0] * flank.tangents[0].conjugate()).real)
