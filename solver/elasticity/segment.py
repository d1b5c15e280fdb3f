"""One tooth's segment, condensed onto its two cuts."""

from collections.abc import Sequence

import numpy as np

from gearfem.common.arrays import Floats, Indices
from gearfem.meshing.segment import SegmentMesh
from gearfem.solver.elasticity.dissection import condense
from gearfem.solver.elasticity.fronts import Within, back, forward
from gearfem.solver.elasticity.sector import Sector

# Times Young's modulus: the spring that stands for a spline's hold on a node.
_HELD = 1e12


class Segment:
    """Values at nodes are (nodes, component and axial function, cases).

    Those of the cuts have a column a case, and rows as `stiffness` has, of which only the upper triangle
    is valid: the back cut, then the front one. Only the flank and the finely meshed fillets can be loaded
    or asked for, unless it is to `keep` the factors of all nodes.
    """

    def __init__(self, mesh: SegmentMesh, sector: Sector, keep: bool = False) -> None:
        from gearfem.solver.elasticity.elements import element_stiffness  # scikit-fem is slow to import

        self._size, self.block = len(mesh.nodes), sector.body.components * sector.body.functions
        free = slice(None if sector.splined else -1)
        self._cuts = np.concatenate([mesh.back_cut[free], mesh.front_cut[free]])
        surface = np.concatenate(
            [mesh.fillet, mesh.flank, mesh.coast_fillet[: None if mesh.both_fillets else 0]]
        )
        section, axial = element_stiffness(mesh, sector.body)
        if sector.splined:
            section, axial = _on_spline(mesh, section, axial)
        self.stiffness, self._front = condense(
            mesh,
            section,
            axial.astype(np.float32 if sector.single else float),
            kept=self._cuts,
            held=mesh.bore[:0] if sector.splined else mesh.bore,
            wanted=np.arange(self._size) if keep else surface,
        )

    def forward(self, nodes: Indices, loads: Floats) -> tuple[Within, Floats]:
        """Of loads on some nodes: their part that stays within, and the forces on the cuts."""
        rows, within = self._rows(nodes), Within()
        passed = np.zeros((len(self._cuts), *loads.shape[1:]), self.stiffness.dtype)
        on_cuts = rows[self._cuts]
        passed[on_cuts >= 0] = loads[on_cuts[on_cuts >= 0]]
        if from_inside := forward(self._front, rows, loads, within):
            cases, values = from_inside
            passed[..., cases] += values
        return within, passed.reshape(len(self.stiffness), -1)

    def displacements(self, nodes: Indices, cuts: Floats, loads: Sequence[tuple[float, Within]]) -> Floats:
        """Of some nodes, from those of the cuts and shares of the `forward` parts of the segment's loads."""
        rows, cuts = self._rows(nodes), cuts.reshape(len(self._cuts), self.block, -1)
        found = np.zeros((len(nodes), *cuts.shape[1:]), cuts.dtype)
        on_cuts = rows[self._cuts]
        found[on_cuts[on_cuts >= 0]] = cuts[on_cuts >= 0]
        back(self._front, cuts, loads, rows, found)
        return found

    def _rows(self, nodes: Indices) -> Indices:
        rows = np.full(self._size, -1)
        rows[nodes] = np.arange(len(nodes))
        return rows


def _on_spline(mesh: SegmentMesh, section: Floats, axial: Floats) -> tuple[Floats, Floats]:
    """Add springs that hold the bore tangentially and, in a solid, hold its middle axially."""
    components = section.shape[-1] // 6
    on_bore = _HELD * np.isin(mesh.triangles, mesh.bore)[..., None]
    springs = [(on_bore * np.eye(components)[way]).reshape(len(on_bore), -1) for way in range(1, components)]
    functions = np.eye(axial.shape[-1])
    return (
        np.concatenate([section, np.array(springs)[..., None] * np.eye(6 * components)]),
        np.concatenate([axial, [functions, functions[:1].T * functions[:1]][: len(springs)]]),
    )
