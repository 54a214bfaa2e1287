"""Cycles in time order, counted."""

import math

import numpy as np

from ...basics.arrays import Array
from ...kernels.search import Meter, Search
from ...kernels.tally import Tally
from ...problems.pieces import Piece
from ...problems.problem import Need
from ...problems.timelines import with_times
from ..protocol import Sweep
from ..roots import RootSearch, Searcher
from .trail import new_trail, probe_trails, trail_on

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
