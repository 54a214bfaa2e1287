"""Counts the chordless cycles, by visiting each."""

import math

import numpy as np

from ...basics.arrays import Array
from ...kernels.search import Meter, Search
from ...kernels.tally import Tally
from ...problems.pieces import Piece
from ...problems.problem import Need
from ..protocol import Sweep
from ..roots import RootSearch, Searcher
from .backtracking import Stack, new_stack, probe_paths, search_on
from .masks import MOST_VERTICES, count_by_masks, new_masks

_NO_ROWS = np.zeros((0, 1), np.uint32)
_BITS_OF_ALL_VISITS = 60  # Nobody will wait for more.
_PATHS_TO_DEAL = 4000
_SPEEDUP_BY_MASKS = 3


class Chordless(RootSearch):
    name = "chordless"
    supports = frozenset({Need.CHORDLESS, Need.THROUGH})
    probes_see_far = True

    def bits(self, piece: Piece, weighting: int, length: int) -> float:
        return _BITS_OF_ALL_VISITS

    def searcher(self, piece: Piece, sweep: Sweep) -> Searcher:
        if piece.n_vertices <= MOST_VERTICES:
            masks = new_masks(piece.network(), _split_at(piece, sweep.longest))
            return lambda search, tally, meter: count_by_masks(masks, search, tally.sums, meter)
        network, stack = piece.network(), _new_stack(piece, sweep.longest)

        def search_roots(search: Search, tally: Tally, meter: Meter) -> None:
            search_on(network, stack, search, _NO_ROWS, tally.sums, meter)

        return search_roots

    def probe(self, piece: Piece, length: int, roots: Array, probes: int) -> Array:
        steps, search = np.zeros(len(roots)), Search(0, 0, 0, 1, 3, length, 0)
        probe_paths(piece.network(), _new_stack(piece, length), search, roots, probes, steps)
        return steps / (_SPEEDUP_BY_MASKS if piece.n_vertices <= MOST_VERTICES else 1)


def _split_at(piece: Piece, length: int) -> int:
    branching = max(piece.n_arcs / piece.n_vertices - 1, 1.5)
    depth = math.ceil(math.log(_PATHS_TO_DEAL) / math.log(branching))
    return max(1, min(depth, length // 2))


def _new_stack(piece: Piece, length: int) -> Stack:
    return new_stack(
        piece.network(),
        one_way=piece.symmetric,
        looks_far=piece.n_roots == 1,
        chordless=True,
        split_at=_split_at(piece, length),
    )
