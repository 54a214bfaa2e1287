"""A stage under a budget, so that a wrong forecast cannot hold up a better method."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from ..kernels.machine import seconds_per_step
from ..methods.protocol import Stage
from ..methods.work import Outcome, Task, TaskContext, Work
from ..problems.pieces import Piece

_LEEWAY, _LEAST_SECONDS = 3, 0.03


@dataclass(frozen=True)
class _Limited:
    task: Task

    def perform(self, piece: Piece, context: TaskContext) -> Outcome | Literal[False] | None:
        outcome = self.task.perform(piece, context)
        return False if outcome is None and not context.stop[0] else outcome


class Attempt:
    """It is overspent once its tasks together, or one alone, have had a few times the forecast."""

    def __init__(self, stage: Stage, tasks: Sequence[Task], has_rivals: bool) -> None:
        self.stage, self.waiting = stage, dict(enumerate(tasks))
        self._allowed = (
            max(_LEEWAY * stage.sweep.seconds, _LEAST_SECONDS) if has_rivals else math.inf
        )
        self._before, self._share_done, self.was_cut = stage.busy_seconds, 0.0, False
        self._whole = sum(task.seconds for task in tasks) or 1.0

    @property
    def spent(self) -> float:
        finished = self.stage.busy_seconds - self._before
        return finished + self._allowed if self.was_cut else finished

    @property
    def is_overspent(self) -> bool:
        return self.spent >= self._allowed

    @property
    def seconds_left(self) -> float:
        """The corrected forecast, for the tasks that still wait."""
        if self.was_cut or not self._share_done:
            return 2 * self.spent
        return self.spent * max(1 / self._share_done - 1, 0.1)

    def work(self, place: int) -> Work:
        task = self.waiting[place]
        if math.isinf(self._allowed):
            return task
        return _Limited(
            replace(task, step_limit=int(min(self._allowed / seconds_per_step(), task.step_limit)))
        )

    def add(self, place: int, outcome: Outcome | Literal[False]) -> float:
        """Gives the expected seconds that this has put behind."""
        if outcome is False:
            self.was_cut = True
            return 0.0
        task = self.waiting.pop(place)
        self.stage.add(task, outcome)
        self._share_done += task.seconds / self._whole
        return self.stage.sweep.seconds * task.seconds / self._whole
