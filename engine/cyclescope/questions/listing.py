"""The cycles and paths themselves, shorter ones first, in memory that does not grow."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from ..checks import checks_keywords
from ..doubts import Doubt, warn_of
from ..kernels.tally import BY_VERTEX, TOTAL
from ..methods import check_supported
from ..methods.budget import BudgetExceeded
from ..methods.general.layout import needs_a_judge
from ..methods.general.lister import Batch, Lister
from ..methods.general.method import General
from ..preparing.conversion import as_graph
from ..problems.pieces import Piece
from ..running.controls import Controls
from ..running.deadline import Cancelled
from ..running.loading import KernelSet, load
from ..running.plain_first import budget_for_a_list
from ..running.warmup import toy_piece
from .docstrings import documented
from .posing import Posed, pose
from .query import Query
from .where import Where, joined

_ROWS_PER_BATCH = 8192
_FEW_ROWS = 256  # So few lists at once do not wake the garbage collector.


@checks_keywords()
@documented
def list_cycles(
    graph: object,
    max_length: int | None = None,
    min_length: int = 1,
    through: Hashable | None = None,
    chordless: bool = False,
    time: str | None = None,
    window: object = None,
    *,
    where: Where | None = None,
    time_limit: float | None = None,
) -> Iterator[list[Hashable]]:
    """List the cycles that `count_cycles` counts, shorter ones first.

    An undirected cycle comes once, and the first vertex is not repeated at the end. A cycle starts
    at `through`, if that is given, and one in time order at its earliest edge. Where the conditions
    choose records, it comes once for each choice, unless they ask for `distinct`.

    Parameters
    ----------
    $graph
    $max_length
    $min_length
    $where
    $shorthand
    $time_limit

    Returns
    -------
    iterator of lists
        The names of the vertices of each, in order. The search goes only as far as it is read.

    Examples
    --------
    >>> list(list_cycles([("a", "b"), ("b", "c"), ("c", "a"), ("c", "c")]))
    [['c'], ['a', 'b', 'c']]
    """
    where = joined(where, through, chordless=chordless, time=time, window=window)
    return _named(graph, Query(max_length, where, min_length), time_limit)


@checks_keywords()
@documented
def list_paths(
    graph: object,
    max_length: int | None,
    source: object = None,
    target: object = None,
    min_length: int = 1,
    *,
    where: Where | None = None,
    time_limit: float | None = None,
) -> Iterator[list[Hashable]]:
    """List the paths that `count_paths` counts, shorter ones first.

    Parameters
    ----------
    $graph
    $max_length
    $ends
    $min_length
    $where
    $time_limit

    Returns
    -------
    iterator of lists
        The names of the vertices of each, in order. The search goes only as far as it is read.

    Examples
    --------
    >>> list(list_paths([("a", "b"), ("b", "c"), ("c", "a")], None, source="a", target="c"))
    [['a', 'c'], ['a', 'b', 'c']]
    """
    query = Query(max_length, joined(where), min_length, True, source, target)
    return _named(graph, query, time_limit)


def _named(graph: object, query: Query, time_limit: float | None) -> Iterator[list[Hashable]]:
    posed = pose(as_graph(graph), query, Controls(time_limit=time_limit).deadline, for_search=True)
    named = (posed.graph.names.take(own.vertices) for own in until_late(batches(posed)))
    few = (rows[i : i + _FEW_ROWS] for rows in named for i in range(0, len(rows), _FEW_ROWS))
    return chain.from_iterable(rows.tolist() for rows in few)


def until_late(items: Iterator[Any]) -> Iterator[Any]:
    """A list has no mark for being cut short, so a warning says it."""
    try:
        yield from items
    except Cancelled:
        warn_of([Doubt("The time limit ended the search, so there may be more than these.")])


def batches(posed: Posed) -> Iterator[Batch]:
    """Shorter ones first. A bad query raises at the call."""
    check_supported(posed.needs, [General.supports])
    return chain(short_batches(posed), _searched(posed, posed.problem.pieces))


def short_batches(posed: Posed, with_links: bool = False) -> Iterator[Batch]:
    """The cycles of length 1 or 2 that need no search. `with_links` gives even plain edges."""
    through = posed.where.all_of[0] if posed.where.all_of else -1
    for length, (tails, heads, _, edges, links) in posed.short_cycles().items():
        links = edges if with_links and links is None else links
        rows = np.column_stack([tails, heads])
        batch = Batch(np.where((heads == through)[:, None], rows[:, ::-1], rows)[:, :length], links)
        for first in range(
            0, len(rows) * (posed.query.min_length <= length <= posed.longest), _ROWS_PER_BATCH
        ):
            yield batch.part(first, first + _ROWS_PER_BATCH)


def _searched(posed: Posed, pieces: list[Piece]) -> Iterator[Batch]:
    """The kernels go on from the row at which plain Python stopped."""
    shortest, deadline, n_given = posed.problem.min_length, posed.deadline, 0
    if posed.problem.is_abandoned:
        raise Cancelled
    for piece in pieces:  # There is one at most.
        with (
            suppress(BudgetExceeded),
            budget_for_a_list(listing_kernels(piece), deadline) as budget,
        ):
            for batch in Lister(piece, deadline.check, budget).batches(shortest, posed.longest):
                length = batch.vertices.shape[1] - piece.extra_vertices
                shortest, n_given = length, n_given * (length == shortest) + len(batch.vertices)
                yield batch
            return
        load([listing_kernels(piece)], deadline)
        for batch in Lister(piece, deadline.check).batches(shortest, posed.longest):
            if len(batch.vertices) > n_given:
                yield batch.part(n_given, None)
            n_given = max(n_given - len(batch.vertices), 0)


def listing_kernels(piece: Piece) -> KernelSet:
    return JUDGED_LISTING if needs_a_judge(piece) else LISTING


def _list_a_toy(tally: int) -> None:
    lister = Lister(replace(toy_piece(directed=True), tally=tally), lambda: None)
    next(lister.batches(3, 3))
    if tally != TOTAL:
        lister.usable(np.arange(3))


LISTING = KernelSet("listing", partial(_list_a_toy, TOTAL))
JUDGED_LISTING = KernelSet("listing with conditions", partial(_list_a_toy, BY_VERTEX), 10.0)
