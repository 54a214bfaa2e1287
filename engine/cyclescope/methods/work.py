"""The unit of work, which is the same on a thread and on a cluster."""

import sys
import time
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np

from ..kernels.search import NO_LIMIT
from ..problems.pieces import Piece

# A thread's own time leaves out its waits for the GIL, but on Windows it is too coarse.
busy_clock = time.perf_counter if sys.platform == "win32" else time.thread_time


class TaskContext:
    """Where one run's tasks work: their stop flag, and scratch space that they hand on."""

    def __init__(self) -> None:
        self.stop = np.zeros(1, np.int64)
        self.given_up: set[Hashable] = set()  # Sweeps whose other tasks need not begin.
        self._idle: list[tuple[Hashable, Any]] = []
        self._under_way: dict[int, float] = {}

    def borrow(self, purpose: Hashable) -> Any:
        """Scratch space left for this purpose, if there is some. Any other is let go."""
        try:
            left_for, scratch = self._idle.pop()
        except IndexError:
            return None
        return scratch if left_for == purpose else None

    def hand_back(self, purpose: Hashable, scratch: Any) -> None:
        self._idle.append((purpose, scratch))

    def report(self, task: "Task", share: float) -> None:
        """A long task tells how far it has got, and 0 when it ends."""
        self._under_way[id(task)] = share * task.seconds

    @property
    def seconds_under_way(self) -> float:
        return sum(self._under_way.copy().values())


class Work(Protocol):
    def perform(self, piece: Piece, context: TaskContext) -> Any:
        """The result, or None if the work was cut short."""


@dataclass(frozen=True)
class Outcome:
    sums: dict[Any, Any]
    steps: int
    visited: int
    seconds: float
    steps_by_root: Any = None
    gave_up: bool = False  # It found nothing, and another method must count these lengths.
    magnitude: float = 0.0  # A bound on its sums, from a search that works one out as it goes.


@dataclass(frozen=True, kw_only=True)
class Task:
    """A method's share of a stage. It can be pickled, and performed anywhere."""

    seconds: float = field(default=0.0, compare=False)  # Expected.
    step_limit: int = NO_LIMIT

    def perform(self, piece: Piece, context: TaskContext) -> Outcome | None:
        """None if it was stopped, or passed its limit."""
        raise NotImplementedError

    def emptied(self) -> "Task":
        """The same call with nothing to do, for timing the call itself."""
        return self
