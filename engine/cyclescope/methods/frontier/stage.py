"""The tasks of a sweep: one, whose joins threads share, or on a cluster one for each slice."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...basics.arrays import Array
from ...kernels.search import NO_LIMIT
from ...kernels.tally import BY_EDGE, TOTAL
from ...problems.pieces import Piece
from ..protocol import Parallelism, Stage, Sums, Sweep
from ..work import Outcome, Task, TaskContext, busy_clock
from .counter import Counter, Effort, OutOfMemory, Stopped
from .prospects import Prospect
from .summing import TooLarge
from .trials import step_seconds


@dataclass(frozen=True)
class FrontierTask(Task):
    sweep: Sweep
    prospect: Prospect = field(compare=False)
    n_threads: int = 1

    def perform(self, piece: Piece, context: TaskContext) -> Outcome | None:
        sweep, start = self.sweep, busy_clock()
        allowed = int(min(sweep.most_seconds / step_seconds(), NO_LIMIT))

        def report(counter: Counter) -> None:
            expected = counter.program.expected[:, 1]
            context.report(self, float(expected[: counter.step].sum() / expected.sum()))

        memory, step_limit = sweep.memory * self.n_threads, min(allowed, self.step_limit)
        effort = Effort(context.stop, memory, self.n_threads, step_limit, report)
        try:
            tables = self.prospect.sums(piece, effort)
        except (Stopped, OutOfMemory, TooLarge):
            if context.stop[0] or effort.steps > self.step_limit:
                return None
            return Outcome({}, effort.steps, 0, busy_clock() - start, gave_up=True)
        finally:
            context.report(self, 0.0)
        return Outcome(
            _tallied(piece, sweep, tables),
            effort.steps,
            effort.n_states,
            max(busy_clock() - start, effort.steps * step_seconds() * (self.n_threads > 1)),
        )


def _tallied(piece: Piece, sweep: Sweep, tables: Array) -> Sums:
    """By length and weighting."""
    sums: Sums = {}
    for weighting, length in np.argwhere(tables.any(axis=2)).tolist():
        if length < sweep.shortest:
            continue
        row = tables[weighting, length]
        if piece.tally in (TOTAL, BY_EDGE):
            sums[length, weighting] = row[0] if piece.tally == TOTAL else row
        else:
            twice = np.zeros(piece.n_vertices, row.dtype)
            for ends in (piece.tails, piece.heads):
                np.add.at(twice, ends, row)
            sums[length, weighting] = twice // 2
    return sums


class FrontierStage(Stage):
    def __init__(self, piece: Piece, sweep: Sweep, prospect: Prospect) -> None:
        super().__init__(piece, sweep)
        self._parts = [prospect]
        self._sums: Sums = {}

    def prepare(self, parallelism: Parallelism, check: Callable[[], None]) -> None:
        if parallelism.n_machines > 1:
            self._parts = self._parts[0].split(self.piece, parallelism.n_machines, check)

    def tasks(self, parallelism: Parallelism, previous: Stage | None) -> list[FrontierTask]:
        sweep, seconds = self.sweep, self.sweep.seconds / len(self._parts)
        return [
            FrontierTask(sweep, part, parallelism.threads_per_task, seconds=seconds)
            for part in self._parts
        ]

    def add(self, task: Any, outcome: Outcome) -> None:
        super().add(task, outcome)
        self.visited += outcome.visited
        for key, own in outcome.sums.items():
            self._sums[key] = self._sums[key] + own if key in self._sums else own

    def sums(self, weighting: int) -> Sums:
        return {(length, None): own for (length, w), own in self._sums.items() if w == weighting}
