"""Static condensation by nested dissection, on dense fronts.

In a solid each node carries dozens of unknowns, all coupled. Dense Cholesky on whole fronts runs at
the speed of BLAS there, and it leaves the Schur complement, which a sparse LU does not give.
"""

import numpy as np

from gearfem.common.arrays import Flags, Floats, Indices
from gearfem.common.cores import side_by_side
from gearfem.meshing.segment import SegmentMesh
from gearfem.solver.elasticity.fronts import Front
from gearfem.solver.elasticity.pivot import eliminate

# Dissection stops at about this many elements times unknowns a node: smaller fronts cost more in
# copying than they save in arithmetic.
_LEAF_SIZE = 160
# A part is divided in the best of these directions, and at the best of these shares of its elements.
_CUT_DIRECTIONS = np.exp(-1j * np.pi * np.arange(8) / 8)[:, None]
_SHARES = np.linspace(0.3, 0.7, 9)
# With fewer unknowns a node, Python's overhead counts for more than arithmetic.
_HEAVY_NODE = 8


def condense(
    mesh: SegmentMesh, section: Floats, axial: Floats, kept: Indices, held: Indices, wanted: Indices
) -> tuple[Floats, Front]:
    """The upper triangle of the stiffness at the `kept` nodes, in their order and `axial`'s precision.

    Unknowns run by node, component and axial function. With it come the factors that loads and
    displacements at the `wanted` nodes need.
    """
    size, components = len(mesh.nodes), section.shape[-1] // 6
    block = components * axial.shape[-1]
    heavy = block >= _HEAVY_NODE
    along = (mesh.nodes[mesh.triangles[:, :3]].mean(axis=1) * _CUT_DIRECTIONS).real
    free = np.ones(size, dtype=bool)
    free[held] = False
    is_wanted = np.isin(np.arange(size), wanted)

    def nodes_of(elements: Indices) -> Flags:
        return (np.bincount(mesh.triangles[elements].ravel(), minlength=size) > 0) & free

    def assemble(elements: Indices, place: Indices, count: int) -> Floats:
        width = (count + 1) * components  # the extra node takes the held ones
        unknowns = place[mesh.triangles[elements], None] * components + np.arange(components)
        unknowns = unknowns.reshape(len(elements), -1)
        entries = (unknowns[:, :, None] * width + unknowns[:, None, :]).ravel()
        terms = np.stack([np.bincount(entries, term[elements].ravel(), width**2) for term in section], -1)
        terms = terms.reshape(width, width, -1)[:-components, :-components].astype(axial.dtype)
        if axial.shape[-1] == 1:
            return np.asarray(terms @ axial[:, 0, 0])
        return np.asarray(terms[:, None] @ axial.swapaxes(0, 1)).reshape(count * block, -1)

    def reduce(elements: Indices, outer: Indices) -> tuple[Floats, Front]:
        """Each part takes its nodes in the order of the whole, so that triangle adds to triangle."""
        leaf = len(elements) * block <= _LEAF_SIZE or len(elements) < 4
        halves, across = ((elements,), 0) if leaf else _halves(mesh, along, elements, heavy)
        touched = [nodes_of(half) for half in halves]
        shared = touched[0] & touched[-1]
        shared[outer] = False
        inner = np.flatnonzero(shared)
        inner = inner[np.argsort((mesh.nodes[inner] * _CUT_DIRECTIONS[across]).imag, kind="stable")]
        order = np.concatenate([inner, outer])
        below: list[tuple[Front, Indices]] = []
        if leaf:
            place = np.full(size, len(order))
            place[order] = np.arange(len(order))
            matrix = assemble(elements, place, len(order))
        else:
            # The larger part is finished before this front takes any memory: fresh pages are dear.
            places = [np.flatnonzero(nodes[order]) for nodes in touched]
            turn = (0, 1) if len(places[0]) >= len(places[1]) else (1, 0)
            parts = side_by_side(lambda k: reduce(halves[k], order[places[k]]), turn, worth_it=heavy)
            for k in turn:
                part, front = next(parts)
                if k == turn[0]:
                    matrix = np.zeros((len(order) * block, len(order) * block), axial.dtype)
                _add(matrix, part, places[k], block, first=k == turn[0])
                del part
                if len(front.reached):
                    below.append((front, places[k]))
        pivot, rest = eliminate(matrix, len(inner) * block)
        reached = np.concatenate([inner[is_wanted[inner]], *(front.reached for front, _ in below)])
        return rest, Front(inner, len(outer), pivot, tuple(below), reached)

    return reduce(np.arange(len(mesh.triangles)), kept)


def _halves(
    mesh: SegmentMesh, along: Floats, elements: Indices, search: bool
) -> tuple[tuple[Indices, ...], int]:
    """Two parts that share few nodes, and the number of the direction that divides them."""
    count, directions = len(elements), np.arange(0, len(along), 1 if search else 2)
    orders = elements[np.argsort(along[directions[:, None], elements], axis=1, kind="stable")]
    touched = np.zeros((2, len(orders), len(mesh.nodes)), dtype=bool)
    nodes, rows = mesh.triangles[orders], np.arange(len(orders))[:, None, None]
    sizes, costs = np.unique(np.rint(count * (_SHARES if search else 0.5)).astype(int)), []
    for size in sizes:
        touched[:] = False
        touched[0, rows, nodes[:, :size]] = touched[1, rows, nodes[:, size:]] = True
        costs.append(touched.all(axis=0).sum(axis=1) / (size * (count - size)))
    size, best = divmod(int(np.argmin(costs)), len(orders))
    return (orders[best, : sizes[size]], orders[best, sizes[size] :]), int(directions[best])


def _add(front: Floats, part: Floats, places: Indices, block: int, first: bool) -> None:
    """Add the upper triangle of `part` into the rows and columns of the nodes at rising `places`."""
    if block < _HEAVY_NODE:  # many short runs: one scatter is quicker than a slice for each pair of them
        unknowns = (places[:, None] * block + np.arange(block)).ravel()
        front.ravel()[unknowns[:, None] * len(front) + unknowns] += part
        return
    breaks = (np.flatnonzero(np.diff(places) != 1) + 1).tolist()
    runs = [
        (slice(start * block, end * block), slice(places[start] * block, (places[end - 1] + 1) * block))
        for start, end in zip([0, *breaks], [*breaks, len(places)], strict=True)
    ]
    for index, (rows, to_rows) in enumerate(runs):
        source, target = part[rows], front[to_rows]
        for columns, to_columns in runs[index:]:
            if first:  # a copy is several times quicker than a sum
                target[:, to_columns] = source[:, columns]
            else:
                target[:, to_columns] += source[:, columns]
