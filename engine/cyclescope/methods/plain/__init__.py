"""Counting in plain Python, for work that ends sooner than the kernels could begin it.

It serves `auto` only. It gives up by a count of steps, and hands over the finished lengths.

    reducing   links in series and side by side
    subsets    totals, on bit masks
    routes     the routes themselves, for the other tallies and for chordless cycles
    timed      the cycles in time order
    lists      routes as rows, in the order of the kernels
"""

from collections.abc import Callable, Iterable, Set
from contextlib import suppress
from functools import partial
from itertools import repeat
from typing import NamedTuple, TypeVar

from ...kernels.search import BACK_TO_ROOT
from ...kernels.tally import BY_END
from ...problems.pieces import Piece
from ...problems.problem import ROUTES, TALLIES, Need
from ..budget import BudgetExceeded, StepBudget
from ..protocol import Sums
from .routes import Route, routes_by_length, tallied
from .subsets import STEPS_PER_EDGE, cycles_by_length
from .timed import timed_cycles

PLAIN = "python"

Each = TypeVar("Each")


class PlainCount(NamedTuple):
    finished: int
    sums: list[Sums]  # For each weighting.


Counter = Callable[[Piece, int, int, StepBudget], PlainCount]


def plain_counter(needs: frozenset[str]) -> Counter | None:
    """What supports these needs, from the shortest length to the longest. It may raise."""
    return next((count for count, supports in _SUPPORTS.items() if needs <= supports), None)


def _chordless(piece: Piece, shortest: int, longest: int, budget: StepBudget) -> PlainCount:
    def total(length: int, cycles: list[Route]) -> list[Sums]:
        return [{(length, None): len(cycles)}]

    found = routes_by_length(piece, longest, budget, chordless=True)
    return _within_budget(piece, found, total, shortest, longest)


def _timed(piece: Piece, shortest: int, longest: int, budget: StepBudget) -> PlainCount:
    def total(length: int, cycles: list[tuple[Route, int]]) -> list[Sums]:
        return [{(length, None): sum(ways for _, ways in cycles)}]

    return _within_budget(piece, timed_cycles(piece, longest, budget), total, shortest, longest)


def _totals(piece: Piece, shortest: int, longest: int, budget: StepBudget) -> PlainCount:
    piece = piece if piece.target == BACK_TO_ROOT else piece.closed
    budget.spend(STEPS_PER_EDGE * len(piece.tails) * len(piece.weightings))
    size, extra, every = longest + piece.extra_vertices, piece.extra_vertices, []
    for place, weights in enumerate(piece.weightings):
        links = (
            repeat(1) if weights is None else (1 if w == 1 else {1: w} for w in weights.tolist())
        )
        edges = zip(piece.tails.tolist(), piece.heads.tolist(), links, strict=False)
        share = budget.share(len(piece.weightings) - place)
        cycles, size = cycles_by_length(
            piece.n_vertices, edges, piece.symmetric, size, share, piece.n_roots == 1
        )
        budget.spent += share.spent
        every.append(cycles)
    wanted = range(shortest + extra, size + 1)
    sums: list[Sums] = [{(n - extra, None): own[n] for n in own if n in wanted} for own in every]
    return PlainCount(size - extra, sums)


def _tallies(piece: Piece, shortest: int, longest: int, budget: StepBudget) -> PlainCount:
    if piece.tally == BY_END:
        budget.spend(piece.n_roots * piece.n_vertices // 10)
    found, tally = routes_by_length(piece, longest, budget), partial(tallied, piece, budget=budget)
    return _within_budget(piece, found, tally, shortest, longest)


def _within_budget(
    piece: Piece,
    found: Iterable[tuple[int, list[Each]]],
    tally: Callable[[int, list[Each]], list[Sums]],
    shortest: int,
    longest: int,
) -> PlainCount:
    finished, sums = 0, list[Sums]({} for _ in piece.weightings)
    with suppress(BudgetExceeded):
        for length, routes in found:
            if length >= shortest and routes:
                for own, more in zip(sums, tally(length, routes), strict=True):
                    own.update(more)
            finished = length
        finished = longest
    return PlainCount(finished, sums)


_SUPPORTS: dict[Counter, Set[str]] = {
    _totals: ROUTES,
    _tallies: ROUTES | TALLIES,
    _chordless: {Need.CHORDLESS, Need.THROUGH},
    _timed: {Need.TIME, Need.WINDOW, Need.THROUGH},
}
