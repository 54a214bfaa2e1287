"""The cycles and paths themselves, shorter ones first, in memory that does not grow."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain

import numpy as np

from ..basics.arrays import Array
from ..checks import LONGEST_LENGTH, checks_keywords, whole_number
from ..errors import CyclescopeError
from ..graphs.conversion import as_graph
from ..graphs.graph import Graph
from ..methods.budget import BudgetExceeded, StepBudget
from ..methods.listing import Lister
from ..methods.listing.batches import Check
from ..methods.plain.lists import Lengths, plain_rows, plain_timed_rows
from ..methods.temporal import timed_batches
from ..problems.pieces import Piece
from ..problems.splitting import cycle_pieces, through_pieces
from ..running.loading import KernelSet, load
from ..running.plain_first import budget_for_a_list
from ..running.warmup import LISTING, TIMED_LISTING
from .posing import path_problem, short_cycles
from .restricting import check_restrictions, greatest_length, timed_loops, timed_problem

_ROWS_PER_BATCH = 8192
_FEW_ROWS = 256  # So few lists at once do not wake the garbage collector.


@checks_keywords()
def list_cycles(
    graph: object,
    max_length: int | None = None,
    min_length: int = 1,
    through: Hashable | None = None,
    chordless: bool = False,
    time: str | None = None,
    window: object = None,
) -> Iterator[list[Hashable]]:
    """The cycles that `count_cycles` counts, one by one, as lists of names, shorter ones first.

    An undirected cycle comes once, and the first vertex is not repeated at the end. A cycle starts
    at `through`, if that is given. One in time order starts at its earliest edge instead, and comes
    once for each choice of records. The search goes only as far as the iterator is read.

    >>> list(list_cycles([("a", "b"), ("b", "c"), ("c", "a"), ("c", "c")]))
    [['c'], ['a', 'b', 'c']]
    """
    graph = as_graph(graph)
    batches = cycle_batches(graph, max_length, min_length, through, chordless, time, window)
    return _named(graph, batches)


@checks_keywords()
def list_paths(
    graph: object,
    max_length: int | None,
    source: Hashable | None = None,
    target: Hashable | None = None,
    min_length: int = 1,
) -> Iterator[list[Hashable]]:
    """The paths that `count_paths` counts, one by one, as lists of names, shorter ones first.

    >>> list(list_paths([("a", "b"), ("b", "c"), ("c", "a")], None, source="a", target="c"))
    [['a', 'c'], ['a', 'b', 'c']]
    """
    graph = as_graph(graph)
    return _named(graph, path_batches(graph, max_length, min_length, source, target))


def _named(graph: Graph, batches: Iterator[Array]) -> Iterator[list[Hashable]]:
    named = (graph.names.take(batch) for batch in batches)
    return chain.from_iterable(few.tolist() for rows in named for few in _sliced(rows, _FEW_ROWS))


def cycle_batches(
    graph: Graph,
    max_length: int | None,
    min_length: int = 1,
    through: Hashable | None = None,
    chordless: bool = False,
    time: str | None = None,
    window: object = None,
    check: Check = lambda: None,
) -> Iterator[Array]:
    """A row of vertex numbers for each cycle. `check` is called often, and may raise."""
    check_restrictions(chordless, time, window)
    longest, shortest = greatest_length(graph, max_length), _valid_least(min_length, max_length)
    vertex = None if through is None else graph.index(through)
    if time is None:
        return _untimed(graph, shortest, longest, vertex, bool(chordless), check)
    problem = timed_problem(graph, max_length, vertex, time, window)
    loops = _sliced(timed_loops(graph, vertex)[:, None]) if shortest == 1 else ()
    first = max(shortest, problem.min_length)
    return chain(loops, *(_timed(piece, first, longest, check) for piece in problem.pieces))


def _timed(piece: Piece, shortest: int, longest: int, check: Check) -> Iterator[Array]:
    plainly = partial(plain_timed_rows, piece, shortest, longest)
    by_kernels = partial(timed_batches, piece, longest=longest, check=check)
    return _plain_first(plainly, TIMED_LISTING, by_kernels, shortest, check)


def _routes(
    piece: Piece, one_way: bool, chordless: bool, shortest: int, longest: int, check: Check
) -> Iterator[Array]:
    def by_kernels(first: int) -> Iterator[Array]:
        return Lister(piece, one_way, chordless).batches(first, longest, check)

    plainly = partial(plain_rows, piece, one_way, chordless, shortest, longest)
    return _plain_first(plainly, LISTING, by_kernels, shortest, check)


def _plain_first(
    plainly: Callable[[StepBudget], Lengths],
    kernels: KernelSet,
    by_kernels: Callable[[int], Iterator[Array]],
    shortest: int,
    check: Check,
) -> Iterator[Array]:
    """The kernels go on from the first length that plain Python has not finished."""
    with suppress(BudgetExceeded), budget_for_a_list(kernels, check) as budget:
        for length, rows in plainly(budget):
            yield from _sliced(rows)
            shortest = length + 1
        return
    load([kernels], check)
    yield from by_kernels(shortest)


def _untimed(
    graph: Graph, shortest: int, longest: int, through: int | None, chordless: bool, check: Check
) -> Iterator[Array]:
    for length in range(shortest, min(longest, 2) + 1):
        yield from _sliced(short_rows(graph, length, through))
    if longest >= 3:
        pieces = (
            cycle_pieces(graph, as_one=True) if through is None else through_pieces(graph, through)
        )
        for piece in pieces:
            yield from _routes(piece, piece.symmetric, chordless, max(shortest, 3), longest, check)


def short_rows(graph: Graph, length: int, through: int | None, oriented: bool = False) -> Array:
    """The cycles of length 1 or 2."""
    tails, heads, _ = short_cycles(graph, None, oriented, through)[length]
    rows = np.column_stack([tails, heads])
    return np.where((heads == through)[:, None], rows[:, ::-1], rows)[:, :length]


def _sliced(rows: Array, size: int = _ROWS_PER_BATCH) -> Iterator[Array]:
    return (rows[i : i + size] for i in range(0, len(rows), size))


def path_batches(
    graph: Graph,
    max_length: int | None,
    min_length: int = 1,
    source: Hashable | None = None,
    target: Hashable | None = None,
    check: Check = lambda: None,
) -> Iterator[Array]:
    problem = path_problem(graph, max_length, source, target)
    shortest = _valid_least(min_length, max_length)
    one_way = source is None and target is None and not graph.directed
    step = -1 if source is None and target is not None else 1
    return (
        batch[:, ::step]
        for piece in problem.pieces
        for batch in _routes(piece, one_way, False, shortest, problem.max_length, check)
    )


def _valid_least(min_length: object, max_length: int | None) -> int:
    shortest = whole_number(min_length, "The least length", most=LONGEST_LENGTH)
    if max_length is not None and shortest > max_length:
        raise CyclescopeError(
            f"The least length, {shortest:,}, is above the greatest, {max_length:,}."
        )
    return shortest
