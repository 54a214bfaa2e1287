"""The time lost for want of kernels, which no time limit should count."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class WorkClock:
    """It stands still while any thread waits for kernels."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._n_waiting, self._lost, self._held = 0, 0.0, 0.0

    def now(self) -> float:
        with self._lock:
            return self._held if self._n_waiting else time.perf_counter() - self._lost

    def stop(self) -> None:
        with self._lock:
            if not self._n_waiting:
                self._held = time.perf_counter() - self._lost
            self._n_waiting += 1

    def resume(self) -> None:
        with self._lock:
            self._n_waiting -= 1
            self._lost = time.perf_counter() - self._held

    @contextmanager
    def stopped(self) -> Iterator[None]:
        self.stop()
        try:
            yield
        finally:
            self.resume()


WORK_CLOCK = WorkClock()
