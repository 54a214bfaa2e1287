"""When a run must end."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


class Cancelled(Exception):
    """Unwinds a run to the point that returns what is finished."""


class Deadline:
    """It passes when its seconds are used up, or when `cancel` is set.

    `cancel` is an event, or the deadline of a larger run that this one is part of. The time for
    which this run waits for kernels counts against neither.
    """

    def __init__(self, seconds: float | None = None, cancel: Any = None) -> None:
        self.seconds, self._cancel = math.inf if seconds is None else seconds, cancel
        self._start = time.perf_counter()
        self._paused_at: float | None = None

    @property
    def elapsed(self) -> float:
        return (time.perf_counter() if self._paused_at is None else self._paused_at) - self._start

    @property
    def can_pass(self) -> bool:
        return self.seconds < math.inf or getattr(self._cancel, "can_pass", bool(self._cancel))

    def is_set(self) -> bool:
        return self.elapsed > self.seconds or (self._cancel is not None and self._cancel.is_set())

    def check(self) -> None:
        if self.is_set():
            raise Cancelled

    @contextmanager
    def paused(self) -> Iterator[None]:
        paused_at = self._paused_at = time.perf_counter()
        try:
            if isinstance(self._cancel, Deadline):
                with self._cancel.paused():
                    yield
            else:
                yield
        finally:
            self._start, self._paused_at = self._start + time.perf_counter() - paused_at, None
