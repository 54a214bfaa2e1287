"""Tasks, each for a band of rows."""

from abc import abstractmethod
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from ...basics.arrays import Array
from ...problems.pieces import Piece
from ..protocol import Sweep
from ..work import Outcome, Task, TaskContext, busy_clock
from .by_edge import paths_between_neighbours
from .powers import Powers, matrix_starts, one_blas_thread, powers_of
from .totals import POWER_NEEDED, sum_rows

_MULTIPLICATIONS_BETWEEN_LOOKS = 2e9


@dataclass(frozen=True)
class _Band(Task):
    """Some rows, taken a few at a time so that a stop is seen."""

    effort: ClassVar[int] = 1
    sweep: Sweep
    first: int
    stop: int

    def perform(self, piece: Piece, context: TaskContext) -> Outcome | None:
        starts, began = matrix_starts(piece), busy_clock()
        row, steps, found = self.first, 0, []
        with one_blas_thread():
            while row < self.stop:
                start, stop = starts[np.searchsorted(starts, row, "right") - 1 :][:2].tolist()
                last = min(stop, self.stop, row + _rows_at_once(stop - start, self.effort))
                per_row = (stop - start) ** 2 // 30 + stop - start
                steps += self.effort * ((last - row) * per_row + 30_000)
                if context.stop[0] or steps > self.step_limit:
                    return None
                rows = slice(row - start, last - start)
                powers = powers_of(piece, start, stop, self.sweep.weighting)
                found.append(self.count(powers, rows, context))
                row = last
        if any(part is None for part in found):
            return None
        sums = {(self.sweep.longest, None): self.joined(found)}
        return Outcome(sums, steps, self.stop - self.first, busy_clock() - began)

    def emptied(self) -> Task:
        return replace(self, stop=self.first)

    @abstractmethod
    def count(self, powers: Powers, rows: slice, context: TaskContext) -> Any:
        """None if it was stopped."""

    @abstractmethod
    def joined(self, found: list[Any]) -> Any: ...


@dataclass(frozen=True)
class RowTask(_Band):
    """A sum for each modulus, from the same products."""

    moduli: tuple[int, ...]

    def count(self, powers: Powers, rows: slice, context: TaskContext) -> Array:
        length, totals = self.sweep.longest, np.zeros((len(self.moduli), 1), np.int64)
        a1, a2, a3, a4 = powers.rows(rows, POWER_NEEDED[length])
        b2 = a2 if powers.unsigned is None else powers.unsigned.rows(rows, 2)[1]
        for modulus, total in zip(self.moduli, totals, strict=True):
            sum_rows(a1, a2, a3, a4, b2, powers.degrees, rows.start, length, modulus, total)
        return totals.ravel().astype(object)

    def joined(self, found: list[Array]) -> Array:
        return sum(found, np.zeros(len(self.moduli), object))


class EdgeTask(_Band):
    effort = 3

    def count(self, powers: Powers, rows: slice, context: TaskContext) -> Array | None:
        size = len(powers.degrees)
        if self.sweep.longest > 5 and powers.highest < 2:
            # Each task starts at its own rows, so that threads share the work.
            at_once = _rows_at_once(size, 1)
            for first in (*range(rows.start, size, at_once), *range(0, rows.start, at_once)):
                if context.stop[0]:
                    return None
                powers.rows(slice(first, first + at_once), 2)
        paths = paths_between_neighbours(powers, rows, self.sweep.longest - 1)
        # A vertex lists its neighbours from the last to the first.
        return np.asarray(paths[:, ::-1][powers.matrix[rows, ::-1] > 0], np.int64)

    def joined(self, found: list[Array]) -> Array:
        return np.concatenate([np.zeros(0, np.int64), *found])


def _rows_at_once(size: int, effort: int) -> int:
    return max(1, int(_MULTIPLICATIONS_BETWEEN_LOOKS / effort / size**2))
