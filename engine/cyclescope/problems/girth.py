"""The length of a shortest cycle, by breadth-first searches that stop at the best so far.

The *levels* of one search of the whole graph spare most of the others. They show a few roots that
touch every cycle, and a period that divides every cycle's length.
"""

from collections.abc import Iterator
from math import isqrt

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..basics.arrays import Array
from ..graphs.graph import Graph, edges_between
from .chains import Check


def falling_lengths(graph: Graph, check: Check) -> Iterator[tuple[int | None, float]]:
    """After each search, the least length so far and the share done. The last is the girth."""
    tails, heads, n = graph.tails, graph.heads, graph.n_vertices
    if not graph.n_edges:
        return
    if (tails == heads).any():
        yield 1, 1.0
        return
    if graph.directed and (edges_between(graph, heads, tails) >= 0).any():
        yield 2, 1.0
        return
    if not graph.directed:
        tails, heads = np.append(tails, heads), np.append(heads, tails)
    component = strong_components(tails, heads, n)
    within = component[tails] == component[heads]
    tails, heads = tails[within], heads[within]
    arcs = _matrix(tails, heads, n)
    firsts = np.unique(component, return_index=True)[1]
    levels = csgraph.dijkstra(arcs, indices=firsts, min_only=True).astype(np.int64)
    slack = levels[tails] + 1 - levels[heads]
    period = int(np.gcd.reduce(slack)) or 1
    least_possible = -(-3 // period) * period
    roots = _roots(tails, slack, n, graph.directed)
    if not roots:
        return
    search, best = _Search(arcs, graph.directed, check), n + 1
    for n_done, root in enumerate(roots, 1):
        best = search.shorter(root, best)
        yield best if best <= n else None, n_done / len(roots)
        if best == least_possible:
            return


def strong_components(tails: Array, heads: Array, n_vertices: int) -> Array:
    """A number for each vertex."""
    return csgraph.connected_components(_matrix(tails, heads, n_vertices), connection="strong")[1]


def _matrix(tails: Array, heads: Array, n: int) -> "sparse.csr_array[np.float64]":
    return sparse.csr_array((np.ones(len(tails)), (tails, heads)), shape=(n, n))


def _roots(tails: Array, slack: Array, n: int, directed: bool) -> list[int]:
    """A cycle's deepest vertex has an arc that leads no deeper, or two if undirected."""
    is_root = np.bincount(tails[slack > 0], minlength=n) >= (1 if directed else 2)
    degrees = np.bincount(tails, minlength=n)
    if is_root.any():  # A root is left out of later searches, so hubs go first.
        is_root |= degrees > isqrt(len(tails))
    roots = np.flatnonzero(is_root)
    return list(roots[np.argsort(-degrees[roots], kind="stable")].tolist())


class _Search:
    def __init__(self, arcs: "sparse.csr_array[np.float64]", directed: bool, check: Check) -> None:
        self._start, self._ends = arcs.indptr.tolist(), arcs.indices.tolist()
        self._directed, self._check = directed, check
        self._earlier: set[int] = set()

    def shorter(self, root: int, best: int) -> int:
        """No more than `best` or any cycle through the root, and no less than the girth."""
        start, ends, earlier, directed = self._start, self._ends, self._earlier, self._directed
        earlier.add(root)
        depths, queue = {root: 0}, [root]
        for vertex in queue:
            self._check()
            depth = depths[vertex]
            if (depth if directed else 2 * depth) + 1 >= best:
                break
            for other in ends[start[vertex] : start[vertex + 1]]:
                if other not in depths:
                    if other not in earlier:
                        depths[other] = depth + 1
                        queue.append(other)
                elif directed:
                    if other == root:
                        return depth + 1
                elif depths[other] >= depth:
                    best = min(best, depth + 1 + depths[other])
        return best
