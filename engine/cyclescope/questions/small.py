"""The plain count of a tiny or tree-like graph, which ends before a problem could be posed."""

import time
from typing import Any

from ..graphs.graph import Graph
from ..graphs.libraries import networkx_pairs
from ..methods import AUTO
from ..methods.budget import StepBudget
from ..methods.plain import PLAIN
from ..methods.plain.subsets import STEPS_PER_EDGE, cycles_by_length
from ..running.controls import Controls, Progress
from .query import Query
from .results import DIRECT, Counts

# What the kernels' way costs however small the graph, in steps of plain Python.
_FIXED_STEPS, _STEPS_PER_LENGTH = 4000, 8
_MOST_SPARE_EDGES = 30  # Beyond one for each vertex.
_SUPPORTS: frozenset[str] = frozenset()


def count_if_small(graph: Any, query: Query, controls: Controls) -> Counts | None:
    """The lengths that it finished, if it was worth a try. It takes a `Graph` or networkx's."""
    is_free = controls.method == AUTO and not (controls.executor or controls.stepwise)
    if not (query.needs <= _SUPPORTS and is_free) or controls.deadline.is_set():
        return None
    start = time.perf_counter()
    n = graph.n_vertices if isinstance(graph, Graph) else len(graph)
    max_length, oriented = query.longest(n), query.oriented
    longest = min(max_length, n)
    steps = _FIXED_STEPS + _STEPS_PER_LENGTH * longest
    given = _pairs(graph, min(steps // STEPS_PER_EDGE, n + _MOST_SPARE_EDGES))
    if given is None:
        return None
    pairs, directed = given
    edges, budget = [(tail, head, 1) for tail, head in pairs if tail != head], StepBudget(steps)
    budget.spend(STEPS_PER_EDGE * len(edges))
    cycles, finished = cycles_by_length(n, edges, not directed, longest, budget)
    finished = max_length if finished >= longest else finished

    values = dict.fromkeys(range(1, finished + 1), 0)
    merged = 1 if directed or oriented else 2
    values.update({length: cycles[length] // merged for length in cycles if length <= finished})
    values[1] = len(pairs) - len(edges)
    if oriented and not directed and finished > 1:
        values[2] = len(edges)
    last = max(min(finished, longest), 1)
    counts = Counts(
        values,
        complete=finished == max_length,
        method=dict.fromkeys(range(3, last + 1), PLAIN),
        seconds={last: time.perf_counter() - start},
        work={last: budget.spent},
    )
    if controls.progress and counts.complete:
        controls.progress(Progress(max_length, 1.0, 0.0, PLAIN if last > 2 else DIRECT, counts))
    return counts


def _pairs(graph: object, most: int) -> tuple[list[tuple[int, int]], bool] | None:
    if not isinstance(graph, Graph):
        return networkx_pairs(graph, most)
    if graph.n_edges > most:
        return None
    return list(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)), graph.directed
