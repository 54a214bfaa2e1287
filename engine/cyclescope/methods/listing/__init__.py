"""The cycles or paths of a piece themselves: all in order of length, or some at random.

A batch has a row for each, which holds the graph's numbers for its vertices. Paths are searched as
the cycles of `Piece.closed`.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ...basics.arrays import Array
from ...kernels.search import BACK_TO_ROOT, Search, new_meter
from ...problems.pieces import Piece
from .backtracking import LAST, new_stack, search_on
from .batches import NO_SUMS, Check, fillings, new_rows, shorter_first

_STEPS_PER_DRAW = 200_000


class Lister:
    """`one_way` keeps one of each route and its reverse."""

    def __init__(self, piece: Piece, one_way: bool, chordless: bool = False) -> None:
        self._piece = piece if piece.target == BACK_TO_ROOT else piece.closed
        self._extra = self._piece.extra_vertices
        self._one_way, self._chordless = one_way, chordless

    def batches(
        self, shortest: int, longest: int, check: Check, turn: float = 0
    ) -> Iterator[Array]:
        """Every route, once. Each length starts `turn` of the way through the roots."""
        piece, extra = self._piece, self._extra
        first, last = piece.next_length(shortest), min(longest, piece.longest)
        find = partial(self._find, int(turn * piece.n_roots), check)
        return shorter_first(find, range(first + extra, last + extra + 1, piece.period))

    def draws(self, length: int, chance: np.random.Generator) -> Iterator[list[int] | None]:
        """Without end, the first route of a random search from a random root, or None."""
        piece, size = self._piece, length + self._extra
        network = piece.network()._replace(ranked=False)
        seed = int(chance.integers(2**62))
        stack = new_stack(network, one_way=False, looks_far=False, seed=seed)
        rows, stop = np.zeros((1, size), np.uint32), np.zeros(1, np.int64)
        while True:
            root = int(chance.integers(piece.n_roots))
            search = Search(root, root + 1, 0, 1, size, size, 0)
            meter = new_meter(stop, 1, _STEPS_PER_DRAW + 30 * piece.n_arcs)
            is_found = search_on(network, stack, search, rows, NO_SUMS, meter)
            stack.blocked[stack.path[: stack.state[LAST] + 1]] = 0
            stack.state[LAST] = -1
            yield self._routes(rows)[0].tolist() if is_found else None

    def _find(self, first_root: int, check: Check, shortest: int, longest: int) -> Iterator[Array]:
        piece, rows = self._piece, new_rows(shortest, longest)
        stack = new_stack(
            piece.network(),
            one_way=self._one_way,
            looks_far=piece.n_roots == 1,
            chordless=self._chordless,
        )
        for roots in ((first_root, piece.n_roots), (0, first_root)):
            search = Search(*roots, 0, 1, shortest, longest, 0)
            fill = partial(search_on, piece.network(), stack, search, rows, NO_SUMS)
            for n_rows in fillings(fill, search, check):
                yield self._routes(rows[:n_rows])

    def _routes(self, rows: Array) -> Array:
        if self._one_way:  # The search sets out towards the later vertex, which reads backwards.
            rows = np.roll(rows[:, ::-1], 1, axis=1)
        return np.asarray(self._piece.vertices.take(rows[:, 1:] if self._extra else rows))
