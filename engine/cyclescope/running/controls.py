"""How a caller steers a run, and what it hears back."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import InitVar, dataclass
from typing import Any, TypedDict

from ..checks import checks_keywords, positive_number, whole_number
from ..errors import CyclescopeError
from ..kernels.machine import n_cores
from ..methods import AUTO, check_method_name
from ..methods.protocol import DEFAULT_MEMORY
from .deadline import Deadline
from .memory import default_memory

_REPORT_SECONDS = 0.1


@dataclass(frozen=True)
class Progress:
    """What a `progress` callback receives, several times a second and after every length."""

    length: int
    """The length being counted."""
    share: float
    """How much of the whole run is done, from 0 to 1. It never falls."""
    seconds_left: float | None
    """The expected time to the end of the run, once that is known."""
    method: str
    result: Any
    """What the call would return if it were cancelled now."""


class Options(TypedDict, total=False):
    """The keywords that every question takes."""

    method: str
    threads: int | None
    executor: Any
    progress: Callable[[Progress], object] | None
    cancel: threading.Event | None
    memory: int | None
    time_limit: float | None


@dataclass(frozen=True)
class Controls:
    method: str = AUTO
    threads: int | None = None
    executor: Any = None
    progress: Callable[[Progress], object] | None = None
    cancel: Any = None  # Once made, always a Deadline.
    memory: Any = None  # Once made, always bytes.
    stepwise: bool = False  # Never sweep several lengths at once, so that each has its own time.
    compiles: bool = False  # Load the kernels though this count is small: many more follow.
    time_limit: InitVar[float | None] = None

    def __post_init__(self, time_limit: float | None) -> None:
        check_method_name(self.method)
        if self.memory is None:
            is_local = self.executor is None or isinstance(self.executor, ThreadPoolExecutor)
            object.__setattr__(self, "memory", default_memory() if is_local else DEFAULT_MEMORY)
        whole_number(self.memory, "The memory budget, in bytes,")
        if self.threads is not None:
            whole_number(self.threads, "The number of threads", most=4096)
        if self.progress is not None and not callable(self.progress):
            raise CyclescopeError("`progress` must be a function that takes one argument.")
        if self.cancel is not None and not hasattr(self.cancel, "is_set"):
            raise CyclescopeError("`cancel` must be a threading.Event.")
        if time_limit is not None:
            time_limit = positive_number(time_limit, "The time limit")
        if time_limit or not isinstance(self.cancel, Deadline):
            object.__setattr__(self, "cancel", Deadline(time_limit, self.cancel))

    @property
    def deadline(self) -> Deadline:
        deadline: Deadline = self.cancel
        return deadline

    @property
    def n_threads(self) -> int:
        return int(self.threads or n_cores())

    def check(self) -> None:
        self.deadline.check()


class Reporter:
    """Its `check` also tells `progress` what there is so far, in a tenth of the time at most."""

    def __init__(self, controls: Controls, so_far: Callable[[], Progress]) -> None:
        self._controls, self._so_far, self._next_report = controls, so_far, 0.0

    def check(self) -> None:
        self._controls.check()
        listener, now = self._controls.progress, time.perf_counter()
        if listener is not None and now > self._next_report:
            progress = self._so_far()
            self._next_report = now + max(_REPORT_SECONDS, 10 * (time.perf_counter() - now))
            listener(progress)


takes_options = checks_keywords(*Options.__annotations__, "stepwise", "compiles")
