"""Where a graph's cycles lie: a minimum basis of them, the girth, and the tangles."""

import threading
import time
from collections.abc import Callable, Hashable
from contextlib import suppress
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from ..basics.arrays import Array, distinct, object_array
from ..checks import checks_keywords
from ..errors import CyclescopeError
from ..graphs.attributes import fault_of_record, record_numbers
from ..graphs.graph import Graph
from ..kernels.blocks import find_blocks
from ..preparing.conversion import as_graph
from ..problems.basis import Weighed, Weights, minimum_basis
from ..problems.girth import falling_lengths, strong_components
from ..problems.rings import MOST_INDEPENDENT, check_room
from ..running.controls import Controls, Progress
from ..running.deadline import Cancelled
from .docstrings import documented

_REPORT_SECONDS = 0.1


@checks_keywords()
@documented
def cycle_basis(
    graph: object,
    weight: str | None = None,
    *,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
    time_limit: float | None = None,
) -> list[list[Hashable]]:
    """Find a minimum cycle basis: the lightest independent cycles whose sums give all the others.

    In a sum, an edge that comes twice drops out. The graph must be undirected. A loop is a cycle of
    one vertex, and parallel records are one edge, so there are `n_edges - n_vertices` cycles and
    one more for each component. Where several bases are least, this is one of them.

    Parameters
    ----------
    $graph
    weight : str, optional
        An edge attribute of numbers above 0. A cycle weighs the sum of its edges, and an edge what
        its lightest record does. By default each edge weighs 1.
    threads : int, optional
        The search takes one, however many are allowed.
    progress : callable, optional
        It is given a `Progress` as the work goes on, whose `result` is None until the end.
    cancel, time_limit : optional
        As in `count_cycles`, but a part of a basis is no answer, so they raise an error.

    Returns
    -------
    list of lists
        The names of the vertices in order round each cycle, the lightest cycle first.

    Raises
    ------
    CyclescopeError
        If it is stopped, or if one block has more than 100,000 independent cycles to search for.
        Without weights, most triangles, and the squares of a grid, need no search.

    Examples
    --------
    >>> roads = [("a", "b", 1), ("b", "c", 1), ("c", "d", 1), ("d", "a", 2), ("a", "c", 9)]
    >>> sorted(sorted(cycle) for cycle in cycle_basis(roads))
    [['a', 'b', 'c'], ['a', 'c', 'd']]
    >>> [sorted(cycle) for cycle in cycle_basis(roads, "weight")]
    [['a', 'b', 'c', 'd'], ['a', 'b', 'c']]
    """
    controls = Controls(threads=threads, progress=progress, cancel=cancel, time_limit=time_limit)
    own, watch = as_graph(graph), _Watch(controls, "basis")
    if own.directed:
        raise CyclescopeError(
            "A cycle basis is for an undirected graph. To ignore the directions, give "
            "`as_graph(graph, directed=False)`."
        )
    if weight is not None and own.n_edges - own.n_vertices >= MOST_INDEPENDENT:
        # The search would refuse it too, but only after seconds of plain Python.
        blocks = tangles(own)
        n_independent = int((blocks["edges"] - blocks["vertices"]).max()) + 1
        check_room(n_independent, n_independent)
    weights = None if weight is None else _whole_weights(own, weight)
    size = _size_of_basis(own) if progress else own.n_edges
    found: list[Weighed] = []
    try:
        watch.check()
        for cycle in minimum_basis(own, weights, watch.check):
            found.append(cycle)
            watch.length, watch.share = len(cycle[1]), len(found) / size
    except Cancelled:
        raise CyclescopeError(
            f"The search was stopped with {len(found):,} of the basis's "
            f"{_size_of_basis(own):,} cycles found. Allow it more time."
        ) from None
    found.sort(key=lambda cycle: cycle[0])
    names = own.names.tolist()
    basis = [[names[vertex] for vertex in cycle] for _, cycle in found]
    watch.finish(basis)
    return basis


@checks_keywords()
@documented
def girth(
    graph: object,
    *,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
    time_limit: float | None = None,
) -> int | None:
    """Find the length of a shortest cycle: the least at which `count_cycles` finds any.

    A loop has length 1, and two opposite arcs have length 2. Parallel records are one edge.

    Parameters
    ----------
    $graph
    threads : int, optional
        The search takes one, however many are allowed.
    progress : callable, optional
        It is given a `Progress` as the work goes on, whose `result` is None until the end.
    cancel, time_limit : optional
        As in `count_cycles`, but they raise an error, which gives the least length so far.

    Returns
    -------
    int or None
        The length in edges, or None if there is no cycle.

    Raises
    ------
    CyclescopeError
        If it is stopped.

    Examples
    --------
    >>> girth([("a", "b"), ("b", "c"), ("c", "a")])
    3
    >>> girth([("a", "b"), ("b", "a")]) is None
    True
    """
    controls = Controls(threads=threads, progress=progress, cancel=cancel, time_limit=time_limit)
    own, watch, least = as_graph(graph), _Watch(controls, "girth"), None
    try:
        watch.check()
        for least, share in falling_lengths(own, watch.check):
            watch.length, watch.share = least or 0, share
    except Cancelled:
        known = f" It is at most {least:,}." if least else ""
        raise CyclescopeError(
            f"The search was stopped before the girth was known.{known} Allow it more time."
        ) from None
    watch.finish(least)
    return least


@checks_keywords()
@documented
def tangles(
    graph: object,
    *,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
    time_limit: float | None = None,
) -> pd.DataFrame:
    """Find the strong components or, if the graph is undirected, the blocks that hold a cycle.

    Each cycle lies in exactly one. Blocks may share a vertex, and an undirected loop is a block of
    its own. Parallel records are one edge.

    Parameters
    ----------
    $graph
    threads : int, optional
        The search takes one, however many are allowed.
    progress, cancel, time_limit : optional
        As in `count_cycles`. If it is stopped, the table is empty and not complete.

    Returns
    -------
    pandas.DataFrame
        A row for each: the numbers of its `vertices` and `edges`, and a list of the names of its
        `members`. Those with most vertices come first, and then those with most edges.
        `attrs["complete"]` says whether that is all.

    Examples
    --------
    >>> from cyclescope import as_graph
    >>> tangles(as_graph([("a", "b"), ("b", "a"), ("b", "c"), ("c", "c")], directed=True))
       vertices  edges members
    0         2      2  [a, b]
    1         1      1     [c]
    """
    controls = Controls(threads=threads, progress=progress, cancel=cancel, time_limit=time_limit)
    own = as_graph(graph)
    with suppress(Cancelled):
        controls.check()
        tangle = _tangle_of_edge(own)
        controls.check()
        table = _tangle_table(own, tangle, complete=True)
        _Watch(controls, "tangles").finish(table)
        return table
    return _tangle_table(own, np.full(own.n_edges, -1), complete=False)


class _Watch:
    """Reports on a search that has no result until its end, and stops it at the deadline."""

    def __init__(self, controls: Controls, method: str) -> None:
        self.length, self.share = 0, 0.0
        self._controls, self._method = controls, method
        self._next_report = 0.0
        is_watched = controls.progress or controls.deadline.can_pass
        self.check: Callable[[], object] = self._check if is_watched else bool  # The cheapest call.

    def _check(self) -> None:
        if self._controls.progress and (now := time.perf_counter()) >= self._next_report:
            self._next_report = now + _REPORT_SECONDS
            self._controls.progress(Progress(self.length, self.share, None, self._method, None))
        self._controls.check()

    def finish(self, result: Any) -> None:
        if self._controls.progress:
            self._controls.progress(Progress(self.length, 1.0, 0.0, self._method, result))


def _whole_weights(graph: Graph, attribute: str) -> Weights:
    """In proportion to the given ones, so that no sum is rounded and ties are exact."""
    numbers = record_numbers(graph, attribute)
    if len(bad := np.flatnonzero(numbers <= 0)):
        fault = fault_of_record(graph, attribute, int(bad[0]), "a number above 0")
        raise CyclescopeError(f"{fault} Mend it, or choose another attribute.")
    ratios = [number.as_integer_ratio() for number in numbers.tolist()]
    scale = max((below for _, below in ratios), default=1)  # They are all powers of 2.
    tails, heads = (ends[graph.edge_of_record].tolist() for ends in (graph.tails, graph.heads))
    weights: dict[tuple[int, int], int] = {}
    for tail, head, (above, below) in zip(tails, heads, ratios, strict=True):
        whole = above * (scale // below)
        weights[tail, head] = weights[head, tail] = min(whole, weights.get((tail, head), whole))
    return weights


def _size_of_basis(graph: Graph) -> int:
    tails, heads = np.append(graph.tails, graph.heads), np.append(graph.heads, graph.tails)
    n_components = len(np.unique(strong_components(tails, heads, graph.n_vertices)))
    return graph.n_edges - graph.n_vertices + n_components


def _tangle_of_edge(graph: Graph) -> Array:
    """A number for each edge's tangle, or -1 if it is on no cycle."""
    tails, heads, n = graph.tails, graph.heads, graph.n_vertices
    if graph.directed:
        component = strong_components(tails, heads, n)
        return np.where(component[tails] == component[heads], component[tails], -1)
    tangle = n + tails.astype(np.int64)  # For loops. Blocks are numbered below n.
    proper = tails != heads
    block = find_blocks(tails[proper], heads[proper], n)[0]
    tangle[proper] = np.where(np.bincount(block)[block] > 1, block, -1)
    return tangle


def _tangle_table(graph: Graph, tangle: Array, complete: bool) -> pd.DataFrame:
    edges, base = np.flatnonzero(tangle >= 0), max(graph.n_vertices, 1)
    _, row, n_edges = np.unique(tangle[edges], return_inverse=True, return_counts=True)
    keys = [row.astype(np.int64) * base + ends[edges] for ends in (graph.tails, graph.heads)]
    row_of_member, members = np.divmod(distinct(np.concatenate(keys))[0], base)
    sizes, names = np.bincount(row_of_member), graph.names[members].tolist()
    lists = [names[start:stop] for start, stop in pairwise([0, *np.cumsum(sizes).tolist()])]
    order = np.lexsort((-n_edges, -sizes))
    table = pd.DataFrame(
        {"vertices": sizes[order], "edges": n_edges[order], "members": object_array(lists)[order]}
    )
    table.attrs["complete"] = complete
    return table
