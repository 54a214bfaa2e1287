"""Picks the workers for a caller's `executor`."""

from concurrent.futures import ThreadPoolExecutor

from ..errors import CyclescopeError
from .controls import Controls
from .workers import Threads, Workers


def workers_for(controls: Controls) -> Workers:
    executor = controls.executor
    if executor is None or isinstance(executor, ThreadPoolExecutor):
        return Threads(controls)
    raise CyclescopeError(
        f"`executor` must be a ThreadPoolExecutor, not a {type(executor).__name__}."
    )
