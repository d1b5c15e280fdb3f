"""The condensed, chained sector against the same sector assembled and solved in one piece."""

import numpy as np
import pytest
import skfem
from pairs import design
from skfem.models.elasticity import lame_parameters, linear_elasticity

from gearfem.geometry.outline import tooth_outline
from gearfem.meshing.segment import mesh_segment
from gearfem.solver.elasticity.body import Body
from gearfem.solver.elasticity.chain import Chain
from gearfem.solver.elasticity.elements import element_stiffness, strain_operators
from gearfem.solver.elasticity.flank_loads import flank_forces
from gearfem.solver.elasticity.resolution import SOLID
from gearfem.solver.elasticity.sector import Sector


def segment(**keys):
    gear = design(normal_module=1, face_width=6, **keys).pair.pinion
    return gear, mesh_segment(tooth_outline(gear), gear.bore_radius, SOLID["coarse"].sizes)


@pytest.mark.slow
@pytest.mark.parametrize("count", [3, 6, 13])
def test_chained_segments_equal_one_sparse_solve(count):
    _, mesh = segment(pinion__teeth=13, pinion__profile_shift=0.3)
    body, node = Body("plane_strain", 0.3), len(mesh.flank) - 3
    sector = Sector((mesh,), body, count, whole=count == 13)
    force = flank_forces(mesh, body, np.eye(len(mesh.flank))[:, None, [node]])
    loads = {tooth: force * np.eye(3)[tooth + 1] for tooth in (-1, 0, 1)}
    each = Chain(sector).solve(loads, dict.fromkeys(loads, mesh.flank))
    ours = np.array([(force * moved).sum(axis=(0, 1)) for moved in each])

    nodes = np.concatenate([mesh.nodes * sector.turn(tooth) for tooth in sector.teeth])
    same = np.abs(nodes[:, None] - nodes) < 1e-9
    kept, index = np.unique(same.argmax(axis=1), return_inverse=True)
    triangles = index[np.concatenate([mesh.triangles + k * len(mesh.nodes) for k in range(count)])]
    joined = skfem.MeshTri2(np.array([nodes[kept].real, nodes[kept].imag]), np.ascontiguousarray(triangles.T))
    basis = skfem.Basis(joined, skfem.ElementVector(skfem.ElementTriP2()), intorder=4)
    places = basis.doflocs[0, ::2] + 1j * basis.doflocs[1, ::2]

    def unknowns(points):
        return 2 * np.abs(places - np.reshape(points, (-1, 1))).argmin(axis=1)[:, None] + np.arange(2)

    held = [mesh.nodes[mesh.bore] * sector.turn(tooth) for tooth in sector.teeth]
    if not sector.whole:
        held += [mesh.nodes[mesh.back_cut] * sector.turn(sector.teeth[0])]
        held += [mesh.nodes[mesh.front_cut] * sector.turn(sector.teeth[-1])]
    point, tangent = mesh.tooth.flank.at(mesh.flank_arcs[[node]])
    loads = np.zeros((3, basis.N))
    for load, tooth in zip(loads, (-1, 0, 1), strict=True):
        inward = 1j * tangent[0] * sector.turn(tooth)
        load[unknowns(point * sector.turn(tooth))[0]] = inward.real, inward.imag
    stiffness = linear_elasticity(*lame_parameters(1, 0.3)).assemble(basis)
    fixed = np.unique(unknowns(np.concatenate(held)))
    moved = np.array([skfem.solve(*skfem.condense(stiffness, load, D=fixed)) for load in loads])
    assert ours == pytest.approx(loads @ moved.T, rel=1e-7, abs=1e-9)
    assert sector.unknowns == basis.N - len(fixed)


@pytest.mark.parametrize("motion", range(6))
def test_a_rigid_motion_of_the_twisted_solid_gives_no_strain(motion):
    gear, mesh = segment(helix_angle=30)
    body = Body("solid", 0.3, gear.face_width, gear.twist, 10)
    z, weights = (3 * part for part in np.polynomial.legendre.leggauss(20))
    turn = np.exp(1j * body.twist * z)
    at = mesh.nodes[:, None] * turn
    shift, spin = np.eye(6)[motion].reshape(2, 3)
    moved = shift + np.cross(spin, np.stack([at.real, at.imag, z + 0 * at.real], axis=-1))
    polar = (moved[..., 0] + 1j * moved[..., 1]) * np.abs(at) / at
    field = np.stack([polar.real, polar.imag, moved[..., 2]], axis=1) @ (body.shapes(z) * weights[:, None])
    by_element = field[mesh.triangles].reshape(len(mesh.triangles), 1, 18, -1)
    plain, along, _ = strain_operators(mesh, body)
    assert np.abs(plain @ by_element + along @ by_element @ body.derivative.T).max() < 1e-9
    section, axial = element_stiffness(mesh, body)
    assert np.abs(np.einsum("teij,tab,ejb->eia", section, axial, by_element[:, 0])).max() < 1e-8
