"""The time that a thread has lost for want of kernels, which no time limit should count."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_of_thread = threading.local()


class WorkClock:
    """It stands still while its thread waits. Any thread may read it."""

    def __init__(self) -> None:
        self._state: tuple[float, float | None] = (0.0, None)  # Seconds lost, and a held reading.

    def now(self) -> float:
        lost, held = self._state
        return time.perf_counter() - lost if held is None else held

    @contextmanager
    def stopped(self) -> Iterator[None]:
        held = self.now()
        self._state = (0.0, held)
        try:
            yield
        finally:
            self._state = (time.perf_counter() - held, None)


def work_clock() -> WorkClock:
    clock: WorkClock = vars(_of_thread).setdefault("clock", WorkClock())
    return clock
