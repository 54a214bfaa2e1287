"""Counting in plain Python, for work that ends sooner than the kernels could begin it.

It serves `auto` only. It gives way by a count of steps, and hands over the finished lengths.

    purse      the steps that it may take
    reducing   links in series and side by side
    subsets    totals, on bit masks
    routes     the routes themselves, for the other tallies and for chordless cycles
    timed      the cycles in time order
    lists      routes as rows, in the order of the kernels
"""

from collections.abc import Iterable
from contextlib import suppress
from itertools import repeat
from typing import NamedTuple

from ...kernels.search import BACK_TO_ROOT
from ...kernels.tally import BY_END, TOTAL
from ...problems.pieces import Piece
from ..protocol import Sums
from .purse import GaveWay, Purse
from .routes import routes_by_length, tallied
from .subsets import STEPS_PER_EDGE, cycles_by_length
from .timed import timed_cycles

PLAIN = "python"


class Handover(NamedTuple):
    finished: int
    sums: list[Sums]  # For each weighting.


def count_plainly(piece: Piece, shortest: int, longest: int, purse: Purse) -> Handover:
    count = _totals if piece.tally == TOTAL else _tallies
    with suppress(GaveWay):
        return count(piece, shortest, longest, purse)
    return Handover(0, [])


def count_chordless(piece: Piece, shortest: int, longest: int, purse: Purse) -> Handover:
    found = routes_by_length(piece, longest, purse, chordless=True)
    return _as_far_as_paid(((length, len(cycles)) for length, cycles in found), shortest, longest)


def count_in_time_order(piece: Piece, shortest: int, longest: int, purse: Purse) -> Handover:
    found = timed_cycles(piece, longest, purse)
    totals = ((length, sum(ways for _, ways in cycles)) for length, cycles in found)
    return _as_far_as_paid(totals, shortest, longest)


def _as_far_as_paid(totals: Iterable[tuple[int, int]], shortest: int, longest: int) -> Handover:
    finished = 0
    sums: Sums = {}
    with suppress(GaveWay):
        for finished, total in totals:
            if finished >= shortest and total:
                sums[finished, None] = total
        finished = longest
    return Handover(finished, [sums])


def _totals(piece: Piece, shortest: int, longest: int, purse: Purse) -> Handover:
    piece = piece if piece.target == BACK_TO_ROOT else piece.closed
    purse.pay(STEPS_PER_EDGE * len(piece.tails) * len(piece.weightings))
    size, extra, every = longest + piece.extra_vertices, piece.extra_vertices, []
    for place, weights in enumerate(piece.weightings):
        links = (
            repeat(1) if weights is None else (1 if w == 1 else {1: w} for w in weights.tolist())
        )
        edges = zip(piece.tails.tolist(), piece.heads.tolist(), links, strict=False)
        share = purse.share(len(piece.weightings) - place)
        cycles, size = cycles_by_length(
            piece.n_vertices, edges, piece.symmetric, size, share, piece.n_roots == 1
        )
        purse.spent += share.spent
        every.append(cycles)
    wanted = range(shortest + extra, size + 1)
    sums: list[Sums] = [{(n - extra, None): own[n] for n in own if n in wanted} for own in every]
    return Handover(size - extra, sums)


def _tallies(piece: Piece, shortest: int, longest: int, purse: Purse) -> Handover:
    if piece.tally == BY_END:
        purse.pay(piece.n_roots * piece.n_vertices // 10)
    finished, sums = 0, list[Sums]({} for _ in piece.weightings)
    with suppress(GaveWay):
        for length, routes in routes_by_length(piece, longest, purse):
            if length >= shortest and routes:
                for own, more in zip(sums, tallied(piece, length, routes, purse), strict=True):
                    own.update(more)
            finished = length
        finished = longest
    return Handover(finished, sums)
