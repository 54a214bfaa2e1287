"""Exact counts by length."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Unpack

from ..graphs.libraries import is_networkx
from ..methods.plain import PLAIN
from ..preparing.conversion import as_graph
from ..running.controls import Controls, Options, takes_options
from ..running.runner import Subtotals, solve
from .docstrings import documented
from .posing import pose
from .presenting import as_counts, negative_edge_share, signs_apart, totals_of
from .query import Query
from .results import Counts, SignedCounts
from .small import count_if_small
from .where import Where, joined


@takes_options
@documented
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
    where: Where | None = None,
    **options: Unpack[Options],
) -> Counts:
    """Count the simple cycles of each length.

    A cycle repeats no vertex, and its rotations are one cycle. A loop has length 1. Parallel
    records are one edge.

    Parameters
    ----------
    $graph
    $max_length
    $weight
    $where
    $shorthand
    $oriented
    $options

    Returns
    -------
    Counts
        A mapping from each length to its count, or its sum of weights.

    Examples
    --------
    >>> count_cycles([("a", "b"), ("b", "c"), ("c", "a")])
    Counts({1: 0, 2: 0, 3: 1})
    >>> count_cycles([("a", "b"), ("b", "c"), ("c", "a")], oriented=True)
    Counts({1: 0, 2: 3, 3: 2})
    """
    controls = Controls(**options)
    where = joined(where, through, chordless=chordless, time=time, window=window)
    return count(graph, Query(max_length, where, oriented=oriented, weight=weight), controls)


@takes_options
@documented
def count_paths(
    graph: object,
    max_length: int | None,
    source: object = None,
    target: object = None,
    weight: str | None = None,
    *,
    oriented: bool = False,
    where: Where | None = None,
    **options: Unpack[Options],
) -> Counts:
    """Count the simple paths of each length: between two vertices, from one, to one, or all.

    With neither end given, an undirected path counts once, or twice if `oriented`.

    Parameters
    ----------
    $graph
    $max_length
    $ends
    $weight
    $where
    $oriented
    $options

    Returns
    -------
    Counts
        A mapping from each length to its count, or its sum of weights.

    Examples
    --------
    >>> count_paths([("a", "b"), ("b", "c"), ("c", "a")], 2, source="a", target="c")
    Counts({1: 1, 2: 1})
    """
    controls = Controls(**options)
    query = Query(max_length, joined(where), 1, True, source, target, oriented, weight)
    return count(graph, query, controls)


@takes_options
@documented
def count_signed_cycles(
    graph: object,
    max_length: int | None,
    sign: str = "weight",
    *,
    skip_unsigned: bool = False,
    oriented: bool = False,
    where: Where | None = None,
    **options: Unpack[Options],
) -> SignedCounts:
    """Count the positive and the negative cycles of each length.

    Parameters
    ----------
    $graph
    $max_length
    $sign
    $where
    $oriented
    $options

    Returns
    -------
    SignedCounts
        `positive` and `negative` are `Counts`.

    Examples
    --------
    >>> count_signed_cycles([(1, 2, "+"), (2, 3, "+"), (3, 1, "-")], 3).negative
    Counts({1: 0, 2: 0, 3: 1})
    """
    controls = Controls(**options)
    query = Query(
        max_length, joined(where), oriented=oriented, sign=sign, skip_unsigned=skip_unsigned
    )
    return count_by_sign(graph, query, controls)


@takes_options
@documented
def count_signed_paths(
    graph: object,
    max_length: int | None,
    source: object = None,
    target: object = None,
    sign: str = "weight",
    *,
    skip_unsigned: bool = False,
    oriented: bool = False,
    where: Where | None = None,
    **options: Unpack[Options],
) -> SignedCounts:
    """Count the positive and the negative paths of each length.

    Parameters
    ----------
    $graph
    $max_length
    $ends
    $sign
    $where
    $oriented
    $options

    Returns
    -------
    SignedCounts
        `positive` and `negative` are `Counts`.

    Examples
    --------
    >>> count_signed_paths([(1, 2, "+"), (2, 3, "+"), (3, 1, "-")], 2, 1, 3).negative
    Counts({1: 1, 2: 0})
    """
    controls = Controls(**options)
    query = Query(
        max_length, joined(where), 1, True, source, target, oriented, None, sign, skip_unsigned
    )
    return count_by_sign(graph, query, controls)


def count_by_sign(graph: object, query: Query, controls: Controls) -> SignedCounts:
    posed = pose(as_graph(graph), query, controls.deadline)

    def present(subtotals: Subtotals) -> SignedCounts:
        both, balance = (totals_of(posed, subtotals, weighting) for weighting in range(2))
        pairs = {n: signs_apart(posed, both.get(n, 0), balance.get(n, 0)) for n in both}
        positive, negative = (
            as_counts(posed, subtotals, {n: pair[i] for n, pair in pairs.items()}) for i in range(2)
        )
        return SignedCounts(positive, negative, negative_edge_share(posed))

    return solve(posed.problem, controls, present)


def count(graph: object, query: Query, controls: Controls) -> Counts:
    """From length 1, whatever the query's least length."""
    graph = graph if is_networkx(graph) else as_graph(graph)
    early = count_if_small(graph, query, controls)
    if early is not None and early.complete:
        return early
    done = dict(early or {})
    posed = pose(as_graph(graph), replace(query, min_length=len(done) + 1), controls.deadline)

    def present(subtotals: Subtotals) -> Counts:
        subtotals.methods.update({length: {PLAIN: 0.0} for length in done if length > 2})
        return as_counts(posed, subtotals, totals_of(posed, subtotals) | done)

    return solve(posed.problem, controls, present)
