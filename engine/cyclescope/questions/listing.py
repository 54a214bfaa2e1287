"""The cycles and paths themselves, shorter ones first, in memory that does not grow."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from ..basics.arrays import Array
from ..checks import checks_keywords
from ..doubts import Doubt, warn_of
from ..graphs.conversion import as_graph
from ..methods import check_supported
from ..methods.budget import BudgetExceeded
from ..methods.listing import Lister
from ..methods.plain.lists import plain_rows, plain_timed_rows
from ..methods.temporal import timed_batches
from ..problems.pieces import Piece
from ..problems.problem import ROUTES, Need
from ..running.controls import Controls
from ..running.deadline import Cancelled, Deadline
from ..running.loading import KernelSet, load
from ..running.plain_first import budget_for_a_list
from ..running.warmup import toy_piece
from .docstrings import documented
from .posing import Posed, pose
from .query import Query
from .where import Where, joined

# A list shows weights and signs beside its routes, so they change nothing in its search.
_SUPPORTS = (ROUTES | {Need.CHORDLESS}, frozenset({Need.TIME, Need.WINDOW, Need.THROUGH}))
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
    at `through`, if that is given. One in time order starts at its earliest edge instead, and comes
    once for each choice of records.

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
    source: Hashable | None = None,
    target: Hashable | None = None,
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
    deadline, posed = Controls(time_limit=time_limit).deadline, pose(as_graph(graph), query, True)
    named = (posed.graph.names.take(own) for own in until_late(batches(posed, deadline)))
    return chain.from_iterable(few.tolist() for rows in named for few in _sliced(rows, _FEW_ROWS))


def until_late(items: Iterator[Any]) -> Iterator[Any]:
    """A list has no mark for being cut short, so a warning says it."""
    try:
        yield from items
    except Cancelled:
        warn_of([Doubt("The time limit ended the search, so there may be more than these.")])


def batches(posed: Posed, deadline: Deadline) -> Iterator[Array]:
    """A row of vertex numbers for each route. A bad query raises at the call."""
    check_supported(posed.needs, _SUPPORTS)
    problem, step = posed.problem, -1 if posed.query.runs_backwards else 1
    short = range(posed.query.min_length, min(problem.max_length, 2) + 1)
    return chain(
        (rows for length in short for rows in _sliced(short_rows(posed, length))),
        (rows[:, ::step] for piece in problem.pieces for rows in _searched(posed, piece, deadline)),
    )


def _searched(posed: Posed, piece: Piece, deadline: Deadline) -> Iterator[Array]:
    """The kernels go on from the first length that plain Python has not finished."""
    shortest, longest = posed.problem.min_length, posed.problem.max_length
    one_way, chordless, is_timed = (
        posed.n_directions == 2,
        Need.CHORDLESS in posed.needs,
        Need.TIME in posed.needs,
    )
    kernels = TIMED_LISTING if is_timed else LISTING
    plainly = (
        partial(plain_timed_rows, piece)
        if is_timed
        else partial(plain_rows, piece, one_way, chordless)
    )
    with suppress(BudgetExceeded), budget_for_a_list(kernels, deadline) as budget:
        for length, rows in plainly(shortest, longest, budget):
            yield from _sliced(rows)
            shortest = length + 1
        return
    deadline.check()
    load([kernels], deadline)
    find = partial(timed_batches, piece) if is_timed else Lister(piece, one_way, chordless).batches
    yield from find(shortest, longest, deadline.check)


def short_rows(posed: Posed, length: int) -> Array:
    """The cycles of length 1 or 2."""
    tails, heads, _ = posed.short_cycles()[length]
    rows = np.column_stack([tails, heads])
    return np.where((heads == posed.through)[:, None], rows[:, ::-1], rows)[:, :length]


def _sliced(rows: Array, size: int = _ROWS_PER_BATCH) -> Iterator[Array]:
    return (rows[i : i + size] for i in range(0, len(rows), size))


def _list_a_toy() -> None:
    next(Lister(toy_piece(directed=True), one_way=False).batches(3, 3, lambda: None))


def _list_a_toy_in_time_order() -> None:
    list(timed_batches(toy_piece(directed=True), 3, 3, lambda: None))


LISTING = KernelSet("listing", _list_a_toy)
TIMED_LISTING = KernelSet("listing in time order", _list_a_toy_in_time_order)
