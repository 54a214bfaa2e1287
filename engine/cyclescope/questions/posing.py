"""From a caller's question to a problem, and from a run's subtotals back to counts."""

from collections.abc import Hashable, Mapping

import numpy as np

from ..basics.arrays import Array
from ..checks import valid_length
from ..errors import CyclescopeError
from ..graphs.attributes import edge_signs
from ..graphs.graph import Graph
from ..problems.exact import integer_weights, unscaled
from ..problems.problem import Problem
from ..problems.splitting import UNWEIGHTED, Weightings, cycle_pieces, path_pieces, through_pieces
from ..running.runner import Subtotals
from .results import Counts


def weightings_of(graph: Graph, weight: str | None) -> tuple[Weightings, int]:
    """The weights as integers, and the scale that made them so."""
    if weight is None:
        return UNWEIGHTED, 1
    weights, scale = integer_weights(graph, weight)
    return (weights,), scale


def sign_weightings(graph: Graph, sign: str) -> tuple[Weightings, float]:
    """How many signs each edge has and what they add up to; and the share that are negative."""
    positive, negative = (has.astype(np.int64) for has in edge_signs(graph, sign))
    share = int(negative.sum()) / max(int(positive.sum() + negative.sum()), 1)
    return (positive + negative, positive - negative), share


def cycle_problem(
    graph: Graph,
    max_length: int | None,
    through: int | None = None,
    weightings: Weightings = UNWEIGHTED,
) -> Problem:
    max_length = max(graph.n_vertices, 1) if max_length is None else valid_length(max_length)
    if max_length < 3:
        pieces = []
    elif through is None:
        pieces = cycle_pieces(graph, weightings)
    else:
        pieces = through_pieces(graph, through, weightings)
    weighted = weightings[0] is not None
    return Problem(pieces, max_length, graph.directed, weighted, through=through is not None)


def path_problem(
    graph: Graph,
    max_length: int | None,
    source: Hashable | None,
    target: Hashable | None,
    weightings: Weightings = UNWEIGHTED,
) -> Problem:
    max_length = max(graph.n_vertices - 1, 1) if max_length is None else valid_length(max_length)
    first, last = (None if name is None else graph.index(name) for name in (source, target))
    if first is not None and first == last:
        raise CyclescopeError(
            "The source and the target are the same vertex, and a path repeats none. "
            "To count the cycles at it, use `through`."
        )
    pieces = path_pieces(graph, first, last, weightings)
    weighted = weightings[0] is not None
    return Problem(pieces, max_length, graph.directed, weighted, paths=True, min_length=1)


def short_cycles(
    graph: Graph, weights: Array | None, oriented: bool, through: int | None = None
) -> dict[int, tuple[Array, Array, Array]]:
    """The cycles of lengths 1 and 2, which need no search: their two ends and their weights."""
    tails, heads = graph.tails, graph.heads
    near = np.ones(len(tails), bool) if through is None else (tails == through) | (heads == through)
    loops = np.flatnonzero(near & (tails == heads))
    there = back = np.flatnonzero(near & (tails < heads) & (oriented or graph.directed))
    if graph.directed and len(there):
        keys = tails.astype(np.int64) * graph.n_vertices + heads
        wanted = heads[there].astype(np.int64) * graph.n_vertices + tails[there]
        back = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        there, back = there[keys[back] == wanted], back[keys[back] == wanted]
    if weights is None:
        once, twice = np.ones(len(loops), np.int64), np.ones(len(there), np.int64)
    else:
        small = weights.dtype != object and np.abs(weights).max(initial=0) < 2**15
        weights = weights if small else weights.astype(object)
        once, twice = weights[loops], weights[there] * weights[back]
    return {1: (tails[loops], heads[loops], once), 2: (tails[there], heads[there], twice)}


def short_totals(
    graph: Graph, weights: Array | None, oriented: bool, through: int | None = None
) -> dict[int, int]:
    cycles = short_cycles(graph, weights, oriented, through)
    return {length: int(products.sum()) for length, (_, _, products) in cycles.items()}


def finished_lengths(problem: Problem, subtotals: Subtotals) -> range:
    return range(1, min(subtotals.finished, problem.max_length) + 1)


def as_counts(
    problem: Problem, subtotals: Subtotals, totals: Mapping[int, int], scale: int = 1
) -> Counts:
    lengths = finished_lengths(problem, subtotals)
    method = {n: max(spent, key=spent.__getitem__) for n, spent in subtotals.methods.items()}
    return Counts(
        {length: unscaled(totals.get(length, 0), scale, length) for length in lengths},
        complete=len(lengths) == problem.max_length,
        method=method,
        seconds=subtotals.seconds,
        work=subtotals.work,
    )


def directions_merged(graph: Graph, oriented: bool) -> int:
    """How many of the kernels' oriented cycles are one cycle to the caller."""
    return 1 if oriented or graph.directed else 2
