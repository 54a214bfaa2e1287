"""Tells compiling from counting. Some kernels are compiled when a question first needs them."""

import time
from typing import Any

from numba.core import event

_SECONDS_BETWEEN_KERNELS = 1.0


class _Listener(event.Listener):
    """Numba compiles under one lock, so only one thread at a time writes here."""

    depth, changed, seconds = 0, -_SECONDS_BETWEEN_KERNELS, 0.0

    def on_start(self, _: Any) -> None:
        self._step(1)

    def on_end(self, _: Any) -> None:
        self._step(-1)

    def _step(self, by: int) -> None:
        now = time.perf_counter()
        self.seconds, self.changed, self.depth = self.seconds_at(now), now, self.depth + by

    def seconds_at(self, now: float) -> float:
        return self.seconds + (now - self.changed if self.depth else 0.0)


_listener = _Listener()
event.register("numba:compile", _listener)


def is_compiling() -> bool:
    since = time.perf_counter() - _listener.changed
    return _listener.depth > 0 or since < _SECONDS_BETWEEN_KERNELS


def working_time() -> float:
    """A clock that stands still while anything is compiled."""
    now = time.perf_counter()
    return now - _listener.seconds_at(now)
