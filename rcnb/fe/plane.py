"""A reinforced member in plane stress, on a grid of four-node rectangles. In N and mm."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import cho_solve_banded, cholesky_banded
from scipy.sparse.csgraph import reverse_cuthill_mckee
from skfem import Basis, ElementQuad1, MeshQuad

from rcnb.fe.materials import PAIRS

Box = tuple[float, float, float, float]  # left, bottom, right, top
NEAR = 1e-6  # mm


class Block(NamedTuple):
    """A rectangle of concrete. One that is `elastic` neither cracks nor crushes."""

    box: Box
    width: float
    elastic: bool = False


class Bar(NamedTuple):
    """Level or upright steel, perfectly bonded, from the lower left end of `box` to the other."""

    box: Box
    area: float
    f_y: float
    E: float


class Ties(NamedTuple):
    """Stirrups or hoops along `axis` (0 is x), smeared over a box, with `area` mm2 for each mm."""

    box: Box
    axis: int
    area: float
    f_y: float
    E: float


class Geometry(NamedTuple):
    """A member and its supports. Each support is a box of nodes and an axis."""

    blocks: Sequence[Block]
    bars: Sequence[Bar]
    ties: Sequence[Ties]
    xs: Any  # the lines of the grid
    ys: Any
    pushed: tuple[Box, int]
    held: Sequence[tuple[Box, int]] = ()
    linked: Sequence[tuple[Box, int]] = ()  # these nodes move as one, under no net force
    halved: bool = False  # the member is the same after half a turn about the origin, and the grid has x >= 0


Layout = Geometry  # as stored pickles name it


def lines(marks: Sequence[float], size: float, snap: float = 0.02) -> Any:
    """Grid lines through the marks, about `size` apart. Marks within `snap` sizes of another count as one."""
    ordered = np.unique(marks)
    kept = ordered[np.r_[True, np.diff(ordered) > snap * size]]
    parts = [np.linspace(low, high, max(1, round((high - low) / size)) + 1)[1:] for low, high in pairwise(kept)]
    return np.concatenate([kept[:1], *parts])


def inside(box: Box, points: Any) -> Any:
    x, y = points
    return (x > box[0] - NEAR) & (y > box[1] - NEAR) & (x < box[2] + NEAR) & (y < box[3] + NEAR)


class Plane:
    """Strains from displacements, forces from stresses, and a banded stiffness, all by fixed sparse matrices.

    Strains come as one vector: e_xx, e_yy and gamma_xy of every Gauss point, then the pieces of steel.
    """

    def __init__(self, layout: Geometry) -> None:
        self.layout = layout
        grid = MeshQuad.init_tensor(layout.xs, layout.ys)
        centres, owner = grid.p[:, grid.t].mean(axis=1), np.full(grid.nelements, -1)
        for index, block in enumerate(layout.blocks):
            owner[inside(block.box, centres)] = index
        mesh, owner = grid.restrict(np.flatnonzero(owner >= 0)), owner[owner >= 0]
        self.nodes, self._corners = mesh.p, mesh.p[:, mesh.t]
        self.low, self.high = self._corners.min(axis=1), self._corners.max(axis=1)
        self.elastic = np.array([block.elastic for block in layout.blocks])[owner]
        self.band = float(np.sqrt((self.high - self.low).prod(axis=0)[~self.elastic].mean()))

        basis = Basis(mesh, ElementQuad1(), intorder=2)
        d_x, d_y = np.array([shape[0].grad for shape in basis.basis]).transpose(1, 2, 3, 0)  # element, point, node
        # Shear is taken at the centre of each element, which then does not lock in bending.
        c_x, c_y = (np.broadcast_to(d.mean(axis=1, keepdims=True), d.shape) for d in (d_x, d_y))
        concrete = np.array([np.dstack(row) for row in ((d_x, 0 * d_x), (0 * d_y, d_y), (c_y, c_x))]).reshape(-1, 8)
        self.points = basis.dx.size
        volume = (basis.dx * np.array([block.width for block in layout.blocks])[owner, None]).ravel()
        hosts, rows, volumes, self.f_y, self.E_s, self.is_tie = self._steel()
        self._rows = np.vstack([concrete, rows])
        self._volume = np.r_[np.tile(volume, 3), volumes]
        elements = np.r_[np.tile(np.repeat(np.arange(mesh.nelements), 4), 3), hosts]
        self._dofs = np.vstack([mesh.t, mesh.t + mesh.nvertices]).T[elements]

        places = np.repeat(np.arange(len(self._rows)), 8), self._dofs.ravel()
        self.nodal = sparse.csr_array((self._rows.ravel(), places), shape=(len(self._rows), 2 * mesh.nvertices))
        self.unit_push = self._select(*layout.pushed).astype(float)
        self._number()
        self.B = (self.nodal @ self.spread).tocsr()
        self.B.eliminate_zeros()
        self._gather = (self.B.T @ sparse.diags_array(self._volume)).tocsr()
        self.push_strain = self.nodal @ self.unit_push
        self._prepare_band()

    def _select(self, box: Box, axis: int) -> Any:
        return np.outer(np.arange(2) == axis, inside(box, self.nodes)).ravel()

    def _pieces(self, box: Box, axis: int, across: Any) -> tuple[Any, Any]:
        """For steel along `axis` at `across` in each element: its row of B, and the length that lies in the box."""
        other, size = 1 - axis, self.high - self.low
        weight = 1 - abs(self._corners[other] - across) / size[other]
        side = np.sign(self._corners[axis] - (self.low + self.high)[axis] / 2)
        rows = np.zeros((size.shape[1], 2, 4))
        rows[:, axis] = (weight * side / size[axis]).T
        return rows.reshape(-1, 8), self._overlap(box, axis)

    def _overlap(self, box: Box, axis: int) -> Any:
        return np.maximum(np.minimum(self.high[axis], box[axis + 2]) - np.maximum(self.low[axis], box[axis]), 0)

    def _steel(self) -> list[Any]:
        """Element, row of B, volume, f_y, modulus and kind of every piece of steel."""
        found: list[tuple[Any, Any, Bar | Ties]] = []
        for bar in self.layout.bars:
            axis = int(bar.box[0] == bar.box[2])
            across, low, high = bar.box[1 - axis], self.low[1 - axis], self.high[1 - axis]
            rows, length = self._pieces(bar.box, axis, across)
            # A bar on a grid line is shared by the elements on both sides.
            share = sum((low < across + nudge) & (across + nudge < high) for nudge in (-NEAR, NEAR)) / 2
            found.append((rows, bar.area * length * share, bar))
        for ties in self.layout.ties:
            low, high = self.low[1 - ties.axis], self.high[1 - ties.axis]
            for gauss in (-(3**-0.5), 3**-0.5):
                rows, length = self._pieces(ties.box, ties.axis, (low + high + gauss * (high - low)) / 2)
                found.append((rows, ties.area * length * self._overlap(ties.box, 1 - ties.axis) / 2, ties))
        parts = [[np.zeros(0, int), np.zeros((0, 8)), *np.zeros((3, 0)), np.zeros(0, bool)]]
        for rows, volume, steel in found:
            hosts = np.flatnonzero(volume > NEAR)
            same = (np.full(hosts.size, value) for value in (steel.f_y, steel.E, isinstance(steel, Ties)))
            parts.append([hosts, rows[hosts], volume[hosts], *same])
        return [np.concatenate(column) for column in zip(*parts, strict=True)]

    def _number(self) -> None:
        """Give each nodal displacement an unknown and a sign, in an order that keeps the band narrow."""
        layout, count = self.layout, self.nodes.shape[1]
        unknown, sign = np.arange(2 * count), 1 - self.unit_push
        self.supported = self.unit_push > 0
        for support in layout.held:
            self.supported = self.supported | self._select(*support)
        sign[self.supported] = 0
        for support in layout.linked:
            chosen = self._select(*support)
            unknown[chosen], self.supported = unknown[chosen][0], self.supported | chosen
        if layout.halved:  # on the cut, u(0, -y) = -u(0, y)
            cut = np.flatnonzero(self.nodes[0] < NEAR)
            cut = cut[np.argsort(self.nodes[1, cut])]
            for nodes in (cut, cut + count):
                unknown[nodes] = np.maximum(nodes, nodes[::-1])
                sign[nodes] *= np.sign(nodes - nodes[::-1])
        free = np.flatnonzero(sign)
        _, column = np.unique(unknown[free], return_inverse=True)
        spread = sparse.csr_array((sign[free], (free, column)), shape=(2 * count, column.max(initial=-1) + 1))
        touched = sparse.csr_array((np.ones(self.nodal.nnz), self.nodal.indices, self.nodal.indptr)) @ abs(spread)
        pattern = (touched.T @ touched).tocoo()
        # Column by column suits a beam, and Cuthill and McKee's order a cross.
        along = np.zeros(spread.shape[1])
        along[column] = (np.tile(self.nodes[0], 2) * 1e6 + np.tile(self.nodes[1], 2))[free]
        orders = np.argsort(along, kind="stable"), reverse_cuthill_mckee(pattern.tocsr(), symmetric_mode=True)
        order = min(orders, key=lambda one: abs(np.argsort(one)[pattern.row] - np.argsort(one)[pattern.col]).max())
        self.spread = spread[:, order].tocsr()
        self._unknown, self._sign = np.zeros(2 * count, int), sign
        self._unknown[free] = np.argsort(order)[column]

    def _prepare_band(self) -> None:
        """The matrix that turns the materials' moduli into the lower band of the stiffness."""
        n, steel = self.points, np.arange(3 * self.points, len(self._rows))
        point = np.arange(n)
        terms = [(steel, steel, steel + 3 * n)]
        for index, (i, j) in enumerate(PAIRS):
            terms += [(a * n + point, b * n + point, index * n + point) for a, b in {(i, j), (j, i)}]
        rows, unknowns = self._rows * self._sign[self._dofs], self._unknown[self._dofs]
        parts = []
        for first, second, modulus in terms:
            values = rows[first, :, None] * rows[second, None, :] * self._volume[first, None, None]
            at, p, q = np.nonzero((values != 0) & (unknowns[first, :, None] >= unknowns[first, None, :]))
            row, column = unknowns[first[at], p], unknowns[first[at], q]
            parts.append((values[at, p, q], row - column, column, modulus[at]))
        values, below, column, modulus = map(np.concatenate, zip(*parts, strict=True))
        self._depth = int(below.max()) + 1
        shape = self._depth * self.B.shape[1], 3 * n + len(self._rows)
        self._to_band = sparse.csr_array((values, (column * self._depth + below, modulus)), shape=shape)

    def factorise(self, moduli: Any) -> Callable[[Any], Any]:
        """A solver for the stiffness that these moduli give: six rows of the concrete's, then the steel's."""
        band = (self._to_band @ moduli).reshape(-1, self._depth).T
        factor = cholesky_banded(band, overwrite_ab=True, lower=True, check_finite=False)
        return lambda force: cho_solve_banded((factor, True), force, check_finite=False)

    def unbalanced(self, stress: Any) -> Any:
        """The force on each unknown."""
        return self._gather @ stress

    def load(self, stress: Any) -> float:
        """The force that pushes."""
        return float(self.push_strain @ (self._volume * stress))

    def reactions(self, stress: Any) -> Any:
        """The rows x and y of the force from the supports on each node."""
        return (self.supported * (self.nodal.T @ (self._volume * stress))).reshape(2, -1)
