"""The extremes of stress on every fillet of a gear whose rim flexes."""

import numpy as np

from gearfem.common.arrays import Flags, Floats
from gearfem.solver.contact.patches import Patches
from gearfem.solver.contact.problem import Contact
from gearfem.solver.elasticity.fillet import Fillet
from gearfem.solver.elasticity.flank_loads import flank_forces
from gearfem.solver.elasticity.ringing import lost_terms
from gearfem.solver.root_stress import hidden, on_nodes

# Of a rigidly held rim, only so many teeth beyond those that may touch are looked at.
_BEYOND = 2
# In teeth: round a larger ring on a spline, the stress far from the load changes slowly.
_MOST_TEETH = 60


def rim_extremes(contact: Contact, patches: Patches, side: int) -> tuple[float, float]:
    """The largest tension and compression in MPa on both fillets of all teeth but a sector's end ones."""
    gear = contact.gears[side]
    assert gear.chain
    sector, order = gear.sector, slice(None, None, -1 if side else 1)
    mesh, body, count = sector.mesh(0), sector.body, len(patches.positions)
    heights, tilts = patches.heights[:, side, order], patches.tilts[:, side, order]
    pressed, weights = (
        patches.line_loads[:, order],
        contact.coupling.shapes[side] * contact.slices.widths[:, None],
    )
    loads: dict[int, Floats] = {}
    blind: dict[int, Flags] = {}
    lost: dict[int, Floats | None] = {}
    for place in np.flatnonzero(pressed.any(axis=(0, 2, 3))).tolist():
        tooth = sector.wrapped(place - patches.followed)
        nodal = on_nodes(mesh, heights[:, place], pressed[:, place], tilts[:, place], weights)
        pressing, dragging = np.moveaxis(nodal.reshape(count, 2, len(mesh.flank), -1), 0, -1)
        forces = flank_forces(mesh, body, pressing) + flank_forces(mesh, body, dragging, dragging=True)
        loads[tooth] = loads.get(tooth, 0) + forces
        mask = hidden(contact, side, heights[:, place], pressed[:, place])
        terms = lost_terms(body, contact.slices.z, heights[:, place], pressed[:, place], gear.fillet.heights)
        for further, _ in sector.repeats:
            copy = sector.wrapped(tooth + further)
            blind[copy], lost[copy] = blind.get(copy, False) | mask, terms

    near, stride = gear.reach + _BEYOND, -(-sector.count // _MOST_TEETH)
    teeth = [
        tooth
        for tooth in (sector.teeth if sector.whole else sector.teeth[1:-1])
        if abs(tooth) <= near or (sector.splined and (abs(tooth) <= 3 * near or tooth % stride == 0))
    ]
    nodes = np.concatenate([mesh.fillet, mesh.coast_fillet])
    coast, peaks = Fillet(mesh.nodes[mesh.coast_fillet], body), []
    for tooth, moved in zip(teeth, gear.chain.solve(loads, dict.fromkeys(teeth, nodes)), strict=True):
        own, other = np.split(np.moveaxis(moved, -1, 0), [len(mesh.fillet)], axis=1)
        for sign in (1, -1):
            seen = np.where(blind.get(tooth, False), 0, gear.fillet.stress(sign * own, lost.get(tooth)))
            peaks.append(float(max(seen.max(), coast.stress(sign * other).max())))
    return max(peaks[::2]), -max(peaks[1::2])
