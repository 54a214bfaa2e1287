"""What only holds of an undirected network, where a cut must leave a forest."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ...basics.arrays import Array
from .network import FORCED, SPARED, Network
from .programmes import Rows, matrix_of

_MOST_EDGES_FOR_MORE_ROWS = 20_000  # They add a row and two columns for each edge.


def outside_a_forest(network: Network) -> Array:
    """The least cut of edges is all but the dearest spanning forest."""
    dearest_first = np.argsort(-network.costs, kind="stable")
    ranks = np.empty(len(dearest_first))
    ranks[dearest_first] = np.arange(1, len(ranks) + 1)
    kept = csgraph.minimum_spanning_tree(network.matrix(ranks)).data.astype(int)
    cut = np.ones(len(ranks), bool)
    cut[dearest_first[kept[kept > 0] - 1]] = False
    return cut


def without_low_degrees(network: Network, is_late: Callable[[], bool]) -> tuple[Network, Array]:
    """A smaller network whose least cut of vertices is as good, and the fates of this one's.

    A vertex with two neighbours gives way to an edge, if one of them is as cheap. Where that edge
    is there already, and the other neighbour has at most one more, the cheap one is cut.
    """
    costs, neighbours = network.costs.tolist(), _neighbours(network)
    fates, waiting = np.arange(network.n_vertices), list(range(network.n_vertices))

    def take_out(vertex: int, fate: int) -> None:
        fates[vertex] = fate
        waiting.extend(neighbours[vertex])
        while neighbours[vertex]:
            neighbours[neighbours[vertex].pop()].remove(vertex)

    while waiting and not is_late():
        if fates[vertex := waiting.pop()] < 0 or len(own := neighbours[vertex]) > 2:
            continue
        if len(own) < 2:
            take_out(vertex, SPARED)
            continue
        cheap, other = sorted(own, key=lambda v: (costs[v], -len(neighbours[v]), v))
        if costs[cheap] > costs[vertex]:
            continue
        if other not in neighbours[cheap]:
            take_out(vertex, SPARED)
            neighbours[cheap].add(other)
            neighbours[other].add(cheap)
        elif len(neighbours[other]) <= 3:
            take_out(cheap, FORCED)
    pairs = [(u, v) for u, own in enumerate(neighbours) for v in sorted(own) if u < v]
    tails, heads = np.array(pairs, np.int64).reshape(-1, 2).T
    return network._replace(tails=tails, heads=heads), fates


def rows_for_a_forest(network: Network, check: Callable[[], None]) -> Iterator[Rows]:
    """Rows that every cut of vertices meets, and that bound it far better than cycles do.

    A forest has fewer edges than vertices, and each vertex cut takes at most its degree. At most
    two vertices of a clique stay. Each edge that stays can point at an end of its own: those
    pointers are the further columns.
    """
    n, n_edges = network.n_vertices, len(network.tails)
    ends = np.append(network.tails, network.heads)
    yield sparse.csr_array(np.bincount(ends)[None] - 1.0), np.array([n_edges - n + 1.0])
    if n_edges > _MOST_EDGES_FOR_MORE_ROWS:
        return
    if cliques := _cliques(network, check):
        yield matrix_of(cliques, n), np.array([len(own) - 2.0 for own in cliques])
    end_of = matrix_of(list(ends[:, None]), n)
    both_ends = sparse.hstack([sparse.eye_array(n_edges)] * 2)
    blocks: list[list[Any]] = [[both_ends @ end_of, both_ends], [-sparse.eye_array(n), -end_of.T]]
    yield sparse.block_array(blocks, format="csr"), np.append(np.ones(n_edges), -np.ones(n))


def _cliques(network: Network, check: Callable[[], None]) -> list[Array]:
    """Some of four vertices or more, each grown from an edge that is in none before it."""
    neighbours, found = _neighbours(network), []
    covered: list[set[int]] = [set() for _ in neighbours]
    for u, v in zip(network.tails.tolist(), network.heads.tolist(), strict=True):
        if v in covered[u]:
            continue
        check()
        clique, common = [u, v], neighbours[u] & neighbours[v]
        while common:
            clique.append(max(common, key=lambda w: len(common & neighbours[w])))
            common &= neighbours[clique[-1]]
        if len(clique) > 3:
            found.append(np.array(clique))
            for vertex in clique:
                covered[vertex].update(clique)
    return found


def _neighbours(network: Network) -> list[set[int]]:
    neighbours: list[set[int]] = [set() for _ in range(network.n_vertices)]
    for u, v in zip(network.tails.tolist(), network.heads.tolist(), strict=True):
        neighbours[u].add(v)
        neighbours[v].add(u)
    return neighbours
