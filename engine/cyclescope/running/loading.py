"""Loads sets of kernels, or compiles them, without holding up a cancel."""

import os
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable
from concurrent.futures import Future, wait
from functools import partial
from typing import NamedTuple

from ..errors import CyclescopeError
from ..kernels.compiling import CAN_COMPILE
from ..kernels.stamps import can_cache, is_stamped, stamp
from .deadline import Deadline
from .helpers import Helpers
from .workers import POLL_SECONDS, in_background

COMPILING = "compiling"


class KernelSet(NamedTuple):
    name: str
    exercise: Callable[[], object]
    """Calls each of the kernels on a toy. It can be pickled."""
    seconds: float = 3.0
    """About what compiling them takes."""
    part_of: str | None = None
    """What users know it by, if not by its name."""


class _Process:
    """What this process has begun, and how."""

    lock = threading.Lock()
    begun: dict[str, Future[object]] = {}  # noqa: RUF012
    compiling: set[str] = set()  # noqa: RUF012
    seconds_without: dict[str, float] = defaultdict(float)  # noqa: RUF012
    helpers: Helpers | None = None
    announce: Callable[[list[str]], object] | None = None


def compile_apart(
    announce: Callable[[list[str]], object] | None = None,
    page_is_drawn: threading.Event | None = None,
) -> None:
    """From now on compile in other processes, and give `announce` what users know the sets by.

    It is for a program to choose: in a library's host, `sys.executable` may not be Python.
    """
    _Process.announce = announce
    if _Process.helpers is None and can_cache():
        _Process.helpers = Helpers(page_is_drawn)


def is_compiling() -> bool:
    return bool(_Process.compiling)


def is_loaded(sets: Iterable[KernelSet]) -> bool:
    futures = (_Process.begun.get(own.name) for own in sets)
    return all(future and future.done() and not future.exception() for future in futures)


def uncompiled(sets: Iterable[KernelSet]) -> list[KernelSet]:
    return [own for own in sets if not is_loaded([own]) and not is_stamped(own.name)]


def is_worth_loading(sets: Iterable[KernelSet], seconds: float) -> bool:
    """Whether to get kernels that might save these seconds.

    They are compiled once the process would have spent as long without them as compiling takes.
    """
    missing = uncompiled(sets)
    if not missing:
        return True
    dearest = max(missing, key=lambda own: own.seconds).name
    _Process.seconds_without[dearest] += seconds
    return _Process.seconds_without[dearest] > sum(own.seconds for own in missing)


def begin_loading(sets: Iterable[KernelSet]) -> list[Future[object]]:
    if not CAN_COMPILE:
        raise CyclescopeError(
            "This needs compiled code, which NUMBA_DISABLE_JIT forbids. Without it, only small "
            "counts and lists by the method 'auto' work."
        )
    futures, news = [], []
    with _Process.lock:
        for own in sets:
            future = _Process.begun.get(own.name)
            if future is None or (future.done() and future.exception()):
                compiled = None
                if not is_stamped(own.name):
                    news.append(own.part_of or own.name)
                    _Process.compiling.add(own.name)
                    if _Process.helpers:
                        compiled = _Process.helpers.submit(own.name, own.exercise)
                future = _Process.begun[own.name] = in_background(partial(_load, own, compiled))
            futures.append(future)
    if news and _Process.announce:
        _Process.announce(list(dict.fromkeys(news)))
    return futures


def load(
    sets: list[KernelSet], deadline: Deadline, on_wait: Callable[[], object] = lambda: None
) -> None:
    """Wait until they are loaded, or the run is cancelled."""
    if is_loaded(sets):
        return
    futures = begin_loading(sets)
    for own in reversed(sets) if _Process.helpers else ():
        _Process.helpers.hurry(own.name)  # type: ignore[union-attr]
    with deadline.paused():
        for future in futures:
            while not future.done():
                deadline.check()
                on_wait()
                wait([future], POLL_SECONDS)
            future.result()


def _load(own: KernelSet, compiled: threading.Event | None) -> None:
    try:
        if compiled is not None:
            compiled.wait()
        own.exercise()
        stamp(own.name)
    finally:
        _Process.compiling.discard(own.name)


def _finish_loading() -> None:
    """A child that was forked meanwhile would inherit the compiler's lock, and never get it."""
    wait(list(_Process.begun.values()))


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_finish_loading)
