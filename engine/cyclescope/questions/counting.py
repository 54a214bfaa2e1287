"""Exact counts by length.

Every function takes whatever `as_graph` takes, and these keywords:

oriented
    On an undirected graph, count both directions of each cycle or path, and an edge walked there
    and back as a cycle of length 2. This is the paper's convention.
method
    "auto", "halves", "frontier", "sieve", "johnson" or "ayz".
threads, executor
    All cores by default. An executor is a `ThreadPoolExecutor` to share.
progress
    A function that is given a `Progress` as the count goes.
cancel
    A `threading.Event`. Once it is set, the finished lengths return with `complete=False`.
memory
    The bytes that a method may use, 1 GB by default. Less makes a count slower, never wrong.
"""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Unpack

from ..graphs.conversion import as_graph
from ..graphs.libraries import is_networkx
from ..methods.plain import PLAIN
from ..problems.signs import signed_part
from ..running.controls import Controls, Options, takes_options
from ..running.runner import Subtotals, solve
from .posing import (
    as_counts,
    cycle_problem,
    directions_merged,
    path_problem,
    short_totals,
    sign_weightings,
    weightings_of,
)
from .restricting import check_restrictions, restricted_problem, timed_loops
from .results import Counts, SignedCounts
from .small import count_if_small


@takes_options
def count_cycles(
    graph: object,
    max_length: int | None = None,
    through: Hashable | None = None,
    weight: str | None = None,
    *,
    oriented: bool = False,
    chordless: bool = False,
    time: str | None = None,
    window: object = None,
    **options: Unpack[Options],
) -> Counts:
    """Count the simple cycles of each length up to `max_length`, or of every length.

    A cycle repeats no vertex, and its rotations are one cycle. A loop has length 1. `through`
    keeps the cycles at one vertex. With `weight`, an edge attribute, each cycle adds the product
    of its edges' weights.

    `chordless` keeps the cycles in which no other edge, in either direction, joins two vertices.
    With `time`, an edge attribute of numbers or dates, what counts is each choice of one record
    for each edge whose times rise strictly round the cycle. `window`, a number or a duration such
    as "2d", is the most that may pass from the first to the last.

    >>> count_cycles([("a", "b"), ("b", "c"), ("c", "a")])
    Counts({1: 0, 2: 0, 3: 1})
    >>> count_cycles([("a", "b"), ("b", "c"), ("c", "a")], oriented=True)
    Counts({1: 0, 2: 3, 3: 2})
    """
    graph, controls = graph if is_networkx(graph) else as_graph(graph), Controls(**options)
    early = None
    if through is weight is time is window is None and chordless is False:
        early = count_if_small(graph, max_length, oriented, controls)
        if early is not None and early.complete:
            return early
    graph = as_graph(graph)
    vertex = None if through is None else graph.index(through)
    check_restrictions(chordless, time, window, weight, oriented and not graph.directed)
    weightings, scale = weightings_of(graph, weight)
    problem = restricted_problem(graph, max_length, vertex, weightings, chordless, time, window)
    if time is None:
        short = short_totals(graph, weightings[0], oriented, vertex)
    else:
        short = {1: len(timed_loops(graph, vertex))}
    merged = directions_merged(graph, oriented or time is not None)
    handed_over = range(3, len(early or ()) + 1)
    if early and handed_over:
        short, problem = dict(early), replace(problem, min_length=handed_over.stop)

    def present(subtotals: Subtotals) -> Counts:
        subtotals.methods.update({length: {PLAIN: 0.0} for length in handed_over})
        totals = {length: total // merged for length, total in subtotals.totals().items()}
        return as_counts(problem, subtotals, short | totals, scale)

    return solve(problem, controls, present)


@takes_options
def count_paths(
    graph: object,
    max_length: int | None,
    source: Hashable | None = None,
    target: Hashable | None = None,
    weight: str | None = None,
    *,
    oriented: bool = False,
    **options: Unpack[Options],
) -> Counts:
    """Count the simple paths of each length: between two vertices, from one, to one, or all.

    With neither end given, an undirected path counts once, or twice if `oriented`.

    >>> count_paths([("a", "b"), ("b", "c"), ("c", "a")], 2, source="a", target="c")
    Counts({1: 1, 2: 1})
    """
    graph, controls = as_graph(graph), Controls(**options)
    weightings, scale = weightings_of(graph, weight)
    problem = path_problem(graph, max_length, source, target, weightings)
    merged = directions_merged(graph, oriented or source is not None or target is not None)

    def present(subtotals: Subtotals) -> Counts:
        totals = {length: total // merged for length, total in subtotals.totals().items()}
        return as_counts(problem, subtotals, totals, scale)

    return solve(problem, controls, present)


@takes_options
def count_signed_cycles(
    graph: object,
    max_length: int | None,
    sign: str = "weight",
    *,
    skip_unsigned: bool = False,
    oriented: bool = False,
    **options: Unpack[Options],
) -> SignedCounts:
    """Count the positive cycles, which have an even number of negative edges, and the negative.

    `sign` is an edge attribute that holds numbers other than 0, + and -, or words such as
    "activates" and "inhibits". A pair that is joined by both a positive and a negative edge keeps
    both. An edge on a cycle whose sign is unknown is an error, unless `skip_unsigned` drops it.

    >>> count_signed_cycles([(1, 2, "+"), (2, 3, "+"), (3, 1, "-")], 3).negative
    Counts({1: 0, 2: 0, 3: 1})
    """
    controls = Controls(**options)
    graph = signed_part(as_graph(graph), sign, skip_unsigned, oriented)
    weightings, negative_edge_share = sign_weightings(graph, sign)
    problem = cycle_problem(graph, max_length, None, weightings)
    short = [short_totals(graph, weights, oriented) for weights in weightings]
    merged = directions_merged(graph, oriented)

    def present(subtotals: Subtotals) -> SignedCounts:
        # Counted without their signs the cycles give p + n, and with them p - n.
        both, balance = (
            short[i] | {length: total // merged for length, total in subtotals.totals(i).items()}
            for i in range(2)
        )
        positive = {length: (both[length] + balance.get(length, 0)) // 2 for length in both}
        negative = {length: both[length] - positive[length] for length in both}
        counted = partial(as_counts, problem, subtotals)
        return SignedCounts(counted(positive), counted(negative), negative_edge_share)

    return solve(problem, controls, present)
