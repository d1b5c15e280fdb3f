"""The stress on the followed tooth's fillet under a solved contact."""

import numpy as np

from gearfem.common.arrays import Flags, Floats
from gearfem.meshing.segment import SegmentMesh
from gearfem.solver.contact.patches import Patches
from gearfem.solver.contact.problem import Contact
from gearfem.solver.elasticity.flank_loads import nodal_forces
from gearfem.solver.elasticity.ringing import lost_terms

# Within this many flank elements of a contact the mesh cannot follow its local field.
_BLIND_ELEMENTS = 2.0
# In modules. Where a contact line ends, the surface round it is in tension, as round any indenter.
# That stress grows without bound towards the contact and is not the root's bending stress.
_LOCAL_FIELD = 0.7
# In a strip along each end of the face the polynomials overshoot that field, so it reaches further there.
_END_STRIP, _LOCAL_FIELD_AT_END = 0.2, 1.0
# In modules, in the section. Nearer than this, the polynomials spread that field over the whole face.
_WHOLE_FACE = 0.2


def fillet_stress(contact: Contact, patches: Patches, side: int) -> tuple[Floats, Flags]:
    """The largest principal stress in MPa on the pinion's (0) or the wheel's (1) loaded fillet.

    The shape is (positions, points, heights), at the samples of the gear's `fillet`. The flags mark those
    that are `hidden`.
    """
    gear, slices = contact.gears[side], contact.slices
    mesh, fillet = gear.sector.mesh(0), gear.fillet
    order = slice(None, None, -1 if side else 1)
    heights, loads = patches.heights[:, side, order], patches.line_loads[:, order]
    tilts = patches.tilts[:, side, order]
    weights = contact.coupling.shapes[side] * slices.widths[:, None]
    own, count = patches.followed, len(loads)

    far = patches.lumped if gear.sector.body.solid else patches
    others = far.line_loads[:, order].sum(axis=-1) > 0
    others[:, own] = False
    modes = gear.modes(far.heights[:, side, order][others], far.tilts[:, side, order][others])
    by_patch = (far.line_loads[:, order][others][:, None] @ modes)[:, 0]
    splines = np.zeros((*others.shape, by_patch.shape[-1]))
    splines[others] = by_patch
    modal = (splines.swapaxes(-1, -2) @ weights).reshape(count, -1)
    nodal = on_nodes(mesh, heights[:, own], loads[:, own], tilts[:, own], weights)
    kind = gear.remainder.dtype
    moved = modal.astype(kind) @ gear.fillet_from_modes + nodal.astype(kind) @ gear.fillet_from_nodes
    lost = lost_terms(fillet.body, slices.z, heights[:, own], loads[:, own], fillet.heights)
    return fillet.stress(moved, lost), hidden(contact, side, heights[:, own], loads[:, own])


def on_nodes(mesh: SegmentMesh, heights: Floats, loads: Floats, tilts: Floats, weights: Floats) -> Floats:
    """For each position, a tooth's forces across and along its flank, by node and axial function."""
    parts = [nodal_forces(mesh, heights, loads * part(tilts)) for part in (np.cos, np.sin)]
    return np.asarray(np.concatenate(parts, axis=-1).swapaxes(-1, -2) @ weights).reshape(len(loads), -1)


def hidden(contact: Contact, side: int, heights: Floats, pressed: Floats) -> Flags:
    """The samples of a tooth's loaded fillet that lie too near its cells, given by position and slice."""
    gear, slices = contact.gears[side], contact.slices
    length, body, fillet = gear.sector.mesh(0).tooth.flank.length, gear.sector.body, gear.fillet
    lowest = length * np.where(pressed > 0, heights, np.inf).min(axis=-1)
    apart = np.abs(fillet.heights[:, None] - slices.z)
    # How far down the fillet the contact hides the stress, at each position and height.
    depth = _BLIND_ELEMENTS * contact.resolution.sizes.flank - lowest
    depth = np.where(apart <= body.width / body.functions, depth[:, None], -np.inf)
    if body.solid:
        total = pressed.sum(axis=-1)
        centre = length * (pressed * heights).sum(axis=-1) / np.maximum(total, 1e-300)
        at_end = body.width / 2 - np.abs(fillet.heights - body.middle) < _END_STRIP
        radius = np.where(at_end, _LOCAL_FIELD_AT_END, _LOCAL_FIELD)[:, None]
        around = np.sqrt(np.maximum(radius**2 - apart**2, 0)) - np.where(total > 0, centre, np.inf)[:, None]
        depth = np.maximum(depth, np.where(apart < radius, around, -np.inf))
        depth = np.maximum(depth, _WHOLE_FACE - lowest[:, None])
    blind = fillet.to_flank[:, None] < depth.max(axis=-1)[:, None]
    blind[:, 0] = False  # so that a very short fillet keeps one value
    return np.asarray(blind)
