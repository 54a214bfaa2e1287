"""Background work. A thread writes to a plain job, and only `poll` touches the page."""

import logging
import os
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import cyclescope as cs
from cyclescope.for_apps import Cancelled, Controls, Deadline, limits

from ..answers.status import FINISHED, STOPPED, Phase, Status
from ..answers.wording import duration
from .shared_cache import SharedCache

_CLASS_MEMORY, _CLASS_UPLOAD_BYTES, _CLASS_SECONDS = 96 << 20, 10 << 20, 120.0
_CLASS_RUNS, _CLASS_CHORES = 40, 2
_CLASS_SHELF_BYTES, _CLASS_DOWNLOAD_BYTES = 32 << 20, 10 << 20


@dataclass(frozen=True)
class Resources:
    """What the sessions of one server may use."""

    executor: Any = None
    threads: int | None = None
    memory: int | None = None
    upload_bytes: int = limits.MOST_BYTES
    shelf_bytes: int = 512 << 20  # For the graphs that one visitor has open.
    download_bytes: int = 50 << 20  # For a list.
    seconds: float | None = None  # For one run.
    runs: AbstractContextManager[Any] = field(default_factory=nullcontext)
    chores: AbstractContextManager[Any] = field(default_factory=nullcontext)
    shared_cache: SharedCache = field(default_factory=SharedCache)

    @property
    def time_notice(self) -> str:
        return f"This server ends a run after {duration(self.seconds)}." if self.seconds else ""

    @classmethod
    def for_class(cls, executor: Any = None) -> "Resources":
        """Each run gets one thread of the pool, so that a long task holds up no other run."""
        return cls(
            executor or ThreadPoolExecutor(_CLASS_RUNS, "cyclescope-class", _give_way_to_pages),
            threads=1,
            memory=_CLASS_MEMORY,
            upload_bytes=_CLASS_UPLOAD_BYTES,
            shelf_bytes=_CLASS_SHELF_BYTES,
            download_bytes=_CLASS_DOWNLOAD_BYTES,
            seconds=_CLASS_SECONDS,
            runs=threading.Semaphore(_CLASS_RUNS),
            chores=threading.Semaphore(_CLASS_CHORES),
        )


def _give_way_to_pages() -> None:
    """Only on Linux is niceness a thread's own. Other systems favour a thread that often waits."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.nice(19)


class Job:
    def __init__(self, resources: Resources) -> None:
        self.cancel = threading.Event()
        self.deadline = Deadline(None, self.cancel)  # Its time leaves out waits for kernels.
        self.progress: cs.Progress | None = None
        self.stage, self.started = "", time.perf_counter()
        self.result: Any = None
        self.error: str | None = None
        self.done = threading.Event()
        self.shared_cache = resources.shared_cache
        self._resources, self._seconds = resources, resources.seconds

    def controls(self, seconds: float | None = None, reporting: bool = True) -> Controls:
        """With the shorter of this time limit and the server's."""
        resources = self._resources
        self._seconds = min(filter(None, (seconds, resources.seconds)), default=None)
        return Controls(
            threads=resources.threads,
            executor=resources.executor,
            progress=(lambda progress: setattr(self, "progress", progress)) if reporting else None,
            cancel=self.deadline,
            time_limit=self._seconds,
            memory=resources.memory,
        )

    def status(self, is_complete: bool) -> Status:
        """Of the result that it has ended with."""
        if self.error:
            return Status(Phase.FAILED, "It ended with an error.")
        if is_complete or self.cancel.is_set():
            return FINISHED if is_complete else STOPPED
        if self._seconds is None:
            return Status(Phase.LIMITED, "It reached its time limit.")
        if self._seconds == self._resources.seconds:
            return Status(Phase.LIMITED, self._resources.time_notice)
        return Status(Phase.LIMITED, f"It reached its time limit of {duration(self._seconds)}.")

    def check(self) -> None:
        self.deadline.check()


class _Entry(NamedTuple):
    job: Job
    on_done: Callable[[Job], None]
    on_replaced: Callable[[], None] | None


class Jobs:
    """One job for each slot: starting another cancels the one before, and drops its result."""

    def __init__(self, resources: Resources) -> None:
        self._resources = resources
        self._running: dict[str, _Entry] = {}

    def start(
        self,
        slot: str,
        work: Callable[[Job], Any],
        on_done: Callable[[Job], None],
        is_run: bool = False,
        on_replaced: Callable[[], None] | None = None,
    ) -> None:
        """`on_replaced` is called in place of `on_done` if another job takes the slot."""
        before = self._running.get(slot)
        self.drop(slot)
        if before and before.on_replaced:
            before.on_replaced()
        job = Job(self._resources)
        self._running[slot] = _Entry(job, on_done, on_replaced)
        gate = self._resources.runs if is_run else self._resources.chores
        name = f"cyclescope-job-{slot}"
        threading.Thread(target=_perform, args=(job, work, gate), name=name, daemon=True).start()

    def get(self, slot: str) -> Job | None:
        return self._running[slot].job if slot in self._running else None

    def drop(self, slot: str) -> None:
        if slot in self._running:
            self._running.pop(slot).job.cancel.set()

    def drop_all(self) -> None:
        for slot in list(self._running):
            self.drop(slot)

    def poll(self) -> None:
        for slot, (job, on_done, _) in list(self._running.items()):
            if job.done.is_set() and self.get(slot) is job:
                del self._running[slot]
                on_done(job)

    def __len__(self) -> int:
        return len(self._running)


def _perform(job: Job, work: Callable[[Job], Any], gate: AbstractContextManager[Any]) -> None:
    try:
        with gate:
            job.check()
            job.result = work(job)
    except Cancelled:
        pass
    except cs.CyclescopeError as error:
        job.error = str(error)
    except MemoryError:
        job.error = (
            "There is not enough memory for this. Thin the graph, or choose a shorter length."
        )
    except Exception as error:
        logging.getLogger(__name__).exception("A background job failed")
        job.error = f"Something went wrong in Cyclescope: {type(error).__name__}: {error}"
    finally:
        job.done.set()
