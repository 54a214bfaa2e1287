"""Tells compiling from counting. Some kernels are compiled when a question first needs them."""

import time
from typing import Any

from numba.core import event

from cyclescope import for_apps
from cyclescope.for_apps import WORK_CLOCK

_SECONDS_BETWEEN_KERNELS = 1.0


class _Listener(event.Listener):
    """Numba compiles under one lock, so only one thread at a time writes here."""

    depth, changed = 0, -_SECONDS_BETWEEN_KERNELS

    def on_start(self, _: Any) -> None:
        WORK_CLOCK.stop()
        self.changed, self.depth = time.perf_counter(), self.depth + 1

    def on_end(self, _: Any) -> None:
        WORK_CLOCK.resume()
        self.changed, self.depth = time.perf_counter(), self.depth - 1


_listener = _Listener()
event.register("numba:compile", _listener)


def is_compiling() -> bool:
    """Here, or in a helper."""
    since = time.perf_counter() - _listener.changed
    return _listener.depth > 0 or since < _SECONDS_BETWEEN_KERNELS or for_apps.is_compiling()


def working_time() -> float:
    """A clock that stands still while any count waits for the compiler."""
    return WORK_CLOCK.now()
