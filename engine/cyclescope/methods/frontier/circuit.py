"""Every question, as the cycles of one small graph of links.

Paths between two vertices are the cycles through an added link. Paths with a free end are the
cycles through an added vertex, the apex. Arcs both ways between two vertices share one link.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ...basics.arrays import Array
from ...kernels.blocks import find_blocks, group_by
from ...kernels.compiling import kernel
from ...kernels.search import ANYWHERE, BACK_TO_ROOT
from ...problems.pieces import Arcs, Piece

NO_WAY, ADDED = -2, -1
NO_VERTEX = -1
_FAR = 1 << 28


@dataclass(frozen=True, eq=False)
class Circuit:
    n_vertices: int
    ends: Array  # [link, side]
    edges: Array  # [link, side]: the piece's edge that leaves this side, NO_WAY or ADDED.
    forced: Array  # Whether each link is on every cycle that counts.
    directed: bool
    longest: int  # In links, the added ones too.
    n_added: int = 0
    anchor: int = NO_VERTEX  # A vertex on every cycle that counts.
    has_apex: bool = False  # Whether the anchor is an added one.
    n_directions: int = 1  # How many oriented cycles or paths each of its cycles stands for.
    is_bipartite: bool = False
    shortest: int = 3  # No cycle has fewer links.

    @property
    def n_links(self) -> int:
        return len(self.ends)

    @cached_property
    def is_limited(self) -> bool:
        """Whether the length is short enough to rule many states out."""
        return bool(self.longest < 0.8 * np.count_nonzero(np.diff(self.incidence[0])))

    @cached_property
    def n_fundamental_cycles(self) -> int:
        """The links beyond a spanning forest's."""
        n = self.n_vertices
        matrix = sparse.coo_array((np.ones(self.n_links), tuple(self.ends.T)), (n, n))
        return self.n_links - n + int(csgraph.connected_components(matrix, directed=False)[0])

    def by_side(self, weights: Array | None) -> Array:
        """A piece's weights, by link and side."""
        if weights is None:
            return np.ones(self.edges.shape, np.int64)
        return np.where(self.edges >= 0, weights[np.maximum(self.edges, 0)], 1)

    @cached_property
    def incidence(self) -> tuple[Array, Array]:
        """Where each vertex's list starts; and the lists, of 2·link + side."""
        start, halves = group_by(self.ends.ravel(), self.n_vertices)
        return start.astype(np.int64), halves.astype(np.int64)

    def only(self, kept: Array) -> "Circuit":
        return replace(self, ends=self.ends[kept], edges=self.edges[kept], forced=self.forced[kept])

    def split(self, link: int) -> tuple["Circuit", "Circuit"]:
        """The cycles that avoid a link, and those that use it."""
        is_it = np.arange(self.n_links) == link
        forcing = replace(self, forced=self.forced | is_it)
        return self.only(~is_it).tidied(), forcing.tidied()

    def tidied(self) -> "Circuit":
        """Without the blocks that hold no cycle that counts."""
        if not self.n_links:
            return self
        block = find_blocks(self.ends[:, 0], self.ends[:, 1], self.n_vertices)[0]
        is_kept = np.bincount(block) > 1
        if self.anchor != NO_VERTEX:
            at_anchor = block[(self.ends == self.anchor).any(axis=1)]
            is_kept &= np.bincount(at_anchor, minlength=len(is_kept)) > 0
        is_kept &= np.bincount(block[self.forced], minlength=len(is_kept)) == self.forced.sum()
        return self.only(is_kept[block])


def circuit_of(piece: Piece, length: int) -> Circuit:
    n, target = piece.n_vertices, piece.target
    tails, heads = piece.tails, piece.heads
    doubled = is_doubled(piece)
    directed, is_rooted = not (piece.symmetric or doubled), piece.n_roots == 1
    edges = np.arange(len(tails) // (1 + doubled))
    if is_rooted and (directed or length < piece.longest):
        is_near = within_reach(piece, length)
        edges = np.flatnonzero(is_near if directed else is_near.reshape(2, -1).any(axis=0))
    ends, by_side = _links(tails[edges], heads[edges], edges, n, directed)

    anchor, n_added = 0 if is_rooted and target == BACK_TO_ROOT else NO_VERTEX, 0
    forced = np.zeros(len(ends), np.bool_)
    if target != BACK_TO_ROOT:
        others = np.unique(ends) if target == ANYWHERE else np.zeros(0, np.int64)
        added = np.stack([others, np.full(len(others), n)], axis=1)
        if is_rooted:
            added = np.vstack([added[others != 0], [n if target == ANYWHERE else target, 0]])
        back = ADDED if directed and not is_rooted else NO_WAY
        ends = np.vstack([ends, added])
        by_side = np.vstack([by_side, np.full((len(added), 2), (ADDED, back))])
        forced = np.zeros(len(ends), np.bool_)
        forced[-1] = is_rooted
        anchor, n_added = (n, 2) if target == ANYWHERE else (NO_VERTEX, 1)
    circuit = Circuit(
        n + 1,
        ends,
        by_side,
        forced,
        directed,
        min(length, piece.longest) + n_added,
        n_added,
        anchor,
        has_apex=target == ANYWHERE,
        n_directions=1 if directed or (is_rooted and n_added) else 2,
        is_bipartite=piece.period % 2 == 0 and target != ANYWHERE,
        shortest=3 if target < 0 else int(_distances(piece.out, 0)[target]) + 1,
    )
    return circuit.tidied() if is_rooted else circuit


def is_doubled(piece: Piece) -> bool:
    """A piece of undirected paths is not symmetric: its second half is its first, turned round."""
    half = len(piece.tails) // 2
    pairs = [(piece.tails, piece.heads), (piece.heads, piece.tails)]
    pairs += [(weights, weights) for weights in piece.weightings if weights is not None]
    return piece.target != BACK_TO_ROOT and all(
        np.array_equal(a[:half], b[half:]) for a, b in pairs
    )


def _links(tails: Array, heads: Array, edges: Array, n: int, directed: bool) -> tuple[Array, Array]:
    if not directed:
        by_side = np.full((len(edges), 2), NO_WAY)
        by_side[:, 0] = edges
        return np.stack([tails, heads], axis=1).astype(np.int64), by_side
    keys = np.minimum(tails, heads).astype(np.int64) * n + np.maximum(tails, heads)
    pairs, link = np.unique(keys, return_inverse=True)
    by_side = np.full((len(pairs), 2), NO_WAY)
    by_side[link, (tails > heads).astype(np.int64)] = edges
    return np.stack(np.divmod(pairs, n), axis=1), by_side


def within_reach(piece: Piece, length: int) -> Array:
    """For each arc, whether a short enough walk from the root to its end can use it."""
    tails, heads, target = piece.tails, piece.heads, piece.target
    if piece.symmetric:
        tails, heads = np.append(tails, heads), np.append(heads, tails)
    total = _distances(piece.out, 0)[tails] + 1
    if target != ANYWHERE:
        total += _distances(piece.into, max(target, 0))[heads]
    is_near = total <= length
    return is_near if target == BACK_TO_ROOT else is_near & (heads != 0) & (tails != target)


def _distances(arcs: Arcs, source: int) -> Array:
    distance, queue = np.full((2, len(arcs.start) - 1), _FAR)
    search_breadth_first(arcs.start, arcs.ends, source, distance, queue)
    return np.asarray(distance)


@kernel
def search_breadth_first(
    start: Array, ends: Array, source: int, distance: Array, queue: Array
) -> None:
    distance[source], queue[0] = 0, source
    done, n_reached = 0, 1
    while done < n_reached:
        v = queue[done]
        done += 1
        for arc in range(start[v], start[v + 1]):
            if distance[ends[arc]] == _FAR:
                distance[ends[arc]], queue[n_reached] = distance[v] + 1, ends[arc]
                n_reached += 1
