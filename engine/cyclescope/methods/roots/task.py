"""One part of the searches from a range of roots."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...errors import CyclescopeError
from ...kernels.search import OVERFLOWED, STEPS, VISITED, Search, new_meter, was_cut_short
from ...kernels.tally import BY_END, BY_VERTEX, BY_WORD, LABEL_BITS, Tally
from ...problems.pieces import Piece
from ..protocol import Sums, Sweep
from ..work import Outcome, Task, TaskContext, busy_clock

MOST_WORDS = 1_000_000
_MOST_WORD_SLOTS = 1 << 23


@dataclass(frozen=True)
class RootTask(Task):
    sweep: Sweep
    first_root: int
    stop_root: int
    part: int = 0
    parts: int = 1

    def perform(self, piece: Piece, context: TaskContext) -> Outcome | None:
        sweep, extra = self.sweep, piece.extra_vertices
        purpose = (piece, sweep)
        method: Any = sweep.method
        searcher = context.borrow(purpose) or method.searcher(piece, sweep)
        sizes = (sweep.shortest + extra, sweep.longest + extra)
        search = Search(
            self.first_root, self.stop_root, self.part, self.parts, *sizes, sweep.modulus
        )
        n_words = power_of_two(self.seconds * 2e6, 1 << 14, _MOST_WORD_SLOTS)
        while True:
            tally = self.new_tally(piece, n_words)
            meter = new_meter(context.stop, self.stop_root - self.first_root, self.step_limit)
            start = busy_clock()
            magnitude = searcher(search, tally, meter) or 0.0
            seconds = busy_clock() - start
            if not meter.readings[OVERFLOWED]:
                break
            n_words = self._more_words(piece, n_words)
        if was_cut_short(meter):
            return None
        context.hand_back(purpose, searcher)
        steps, visited = int(meter.readings[STEPS]), int(meter.readings[VISITED])
        return Outcome(
            self.read(piece, tally),
            steps,
            visited,
            seconds,
            meter.steps_by_root,
            magnitude=magnitude,
        )

    def emptied(self) -> Task:
        return replace(self, stop_root=self.first_root)

    def _more_words(self, piece: Piece, n_words: int) -> int:
        """The room for another try, after the tally overflowed."""
        if piece.tally != BY_WORD:
            raise CyclescopeError(
                "The cycles have too many lengths for the memory budget. Choose a shorter length."
            )
        if n_words >= _MOST_WORD_SLOTS:
            raise too_many_words(self.sweep.longest)
        return min(8 * n_words, _MOST_WORD_SLOTS)

    def new_tally(self, piece: Piece, n_words: int) -> Tally:
        rows, columns = self.sweep.longest - self.sweep.shortest + 1, 1
        if piece.tally == BY_VERTEX:
            columns = piece.n_vertices
        elif piece.tally == BY_END:
            rows, columns = self.stop_root - self.first_root, piece.n_vertices
        elif piece.tally == BY_WORD:
            rows, columns = 1, n_words
        words = np.zeros(n_words if piece.tally == BY_WORD else 0, np.int64)
        return Tally(piece.tally, np.zeros((rows, columns), np.int64), piece.labels, words)

    def read(self, piece: Piece, tally: Tally) -> Sums:
        if piece.tally == BY_WORD:
            return {(len(word) - piece.extra_vertices, word): n for word, n in _words(tally)}
        rows = np.flatnonzero(tally.sums.any(axis=1)).tolist()
        if piece.tally == BY_END:
            length = self.sweep.longest
            return {(length, self.first_root + r): tally.sums[r].astype(object) for r in rows}
        if piece.tally == BY_VERTEX:
            return {(self.sweep.shortest + r, None): tally.sums[r].astype(object) for r in rows}
        return {(self.sweep.shortest + r, None): int(tally.sums[r, 0]) for r in rows}


def too_many_words(length: int) -> CyclescopeError:
    return CyclescopeError(
        f"There are too many label sequences to hold: more than {MOST_WORDS:,} by length "
        f"{length}. Choose a shorter length, or an attribute with fewer values."
    )


def _words(tally: Tally) -> list[tuple[tuple[int, ...], int]]:
    """Read the words with a sum back out of the trie, all at once, from their last labels."""
    slots = np.flatnonzero(tally.sums[0])
    sums, columns = tally.sums[0, slots].tolist(), []
    while slots.any():
        keys = tally.words[slots]
        columns.append((keys & ((1 << LABEL_BITS) - 1)) - 1)
        slots = keys >> LABEL_BITS
    padded = np.array(columns[::-1]).T.tolist()
    return [(tuple(row[row.count(-1) :]), n) for row, n in zip(padded, sums, strict=True)]


def power_of_two(wanted: float, least: int, most: int) -> int:
    """The least power of two that reaches `wanted`, kept within bounds."""
    ceiling = 1 << (max(most, least).bit_length() - 1)
    return min(1 << math.ceil(math.log2(max(min(wanted, ceiling), least))), ceiling)
