"""Cycles in time order: counted, or listed with a row for each choice of records."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from ...basics.arrays import Array
from ...kernels.search import Meter, Search
from ...kernels.tally import Tally
from ...problems.pieces import Piece
from ...problems.problem import Need
from ...problems.timelines import with_times
from ..listing.batches import Check, fillings, new_rows, shorter_first
from ..protocol import Sweep
from ..roots import RootSearch, Searcher
from .trail import SATURATING, new_trail, probe_trails, trail_on

_NO_ROWS = np.zeros((0, 1), np.uint32)
_BITS_OF_ALL_VISITS = 56  # Nobody will wait for more.


class Temporal(RootSearch):
    name = "temporal"
    supports = frozenset({Need.TIME, Need.WINDOW, Need.THROUGH})

    def adapt(self, piece: Piece) -> Piece:
        return with_times(piece)

    def bits(self, piece: Piece, weighting: int, length: int) -> float:
        timed = with_times(piece)
        by_vertex, by_edge = (float(np.log2(most[: length - 1]).sum()) for most in timed.crowds)
        return min(math.log2(2 * len(timed.times)) + by_vertex, _BITS_OF_ALL_VISITS + by_edge)

    def searcher(self, piece: Piece, sweep: Sweep) -> Searcher:
        timeline = with_times(piece).timeline
        trail = new_trail(timeline)

        def search_roots(search: Search, tally: Tally, meter: Meter) -> None:
            trail_on(timeline, trail, search, _NO_ROWS, tally.sums, meter)

        return search_roots

    def probe(self, piece: Piece, length: int, roots: Array, probes: int) -> Array:
        timeline, steps = with_times(piece).timeline, np.zeros(len(roots))
        probe_trails(timeline, new_trail(timeline), length, roots, probes, steps)
        return steps


def timed_batches(piece: Piece, shortest: int, longest: int, check: Check) -> Iterator[Array]:
    """Rows of the graph's numbers for the vertices, each from its earliest edge."""
    sizes = range(shortest, min(longest, piece.longest) + 1)
    return shorter_first(partial(_find, piece, check), sizes)


def _find(piece: Piece, check: Check, shortest: int, longest: int) -> Iterator[Array]:
    timeline, rows = with_times(piece).timeline, new_rows(shortest, longest)
    ways = np.zeros((len(rows), 1), np.int64)
    search = Search(0, piece.n_roots, 0, 1, shortest, longest, SATURATING)
    fill = partial(trail_on, timeline, new_trail(timeline), search, rows, ways)
    for n_rows in fillings(fill, search, check):
        left = ways[:n_rows, 0]
        while left.any():
            check()
            taken = np.diff(np.cumsum(left.clip(max=len(rows))).clip(max=len(rows)), prepend=0)
            left -= taken
            yield piece.vertices[np.repeat(rows[:n_rows], taken, axis=0)]
