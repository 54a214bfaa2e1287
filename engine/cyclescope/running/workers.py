"""Who performs the tasks: this process's threads, or a cluster."""

import queue
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any, Self

from ..methods.protocol import Parallelism
from ..methods.work import TaskContext, Work
from ..problems.pieces import Piece
from .controls import Controls

POLL_SECONDS = 0.05


def in_background(call: Callable[[], Any]) -> Future[Any]:
    """Start a call that the caller can stop waiting for, and that cannot hold up an exit."""
    future: Future[Any] = Future()

    def settle() -> None:
        try:
            future.set_result(call())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=settle, daemon=True).start()
    return future


def awaited(call: Callable[[], Any], check: Callable[[], None]) -> Any:
    """The result of a call that cannot be stopped. `check` may raise, and so end the wait."""
    future = in_background(call)
    while not wait([future], POLL_SECONDS).done:
        check()
    return future.result()


class Workers(ABC):
    """Leaving the `with` block, for any reason, stops whatever is still running."""

    n_threads: int
    n_in_flight: int
    n_sharing_memory: int
    shortest_task_seconds = 0.004
    threads_per_task = n_machines = 1

    def __init__(self, controls: Controls) -> None:
        self._controls = controls

    @property
    def parallelism(self) -> Parallelism:
        return Parallelism(
            self.n_threads, self.shortest_task_seconds, self.threads_per_task, self.n_machines
        )

    @property
    def seconds_under_way(self) -> float:
        """The part of the running tasks' expected time that is known to be behind them."""
        return 0.0

    @abstractmethod
    def submit(self, piece: Piece, work: Work) -> Any:
        """A future."""

    @abstractmethod
    def close(self) -> None: ...

    def result(self, future: Any) -> Any:
        return future.result()

    def check(self) -> None:
        """Raise if the run should not go on."""
        self._controls.check()

    def perform(
        self,
        jobs: Sequence[tuple[Piece, Work]],
        on_tick: Callable[[], None],
        is_wanted: Callable[[int], bool] = lambda _: True,
    ) -> Iterator[tuple[int, Any]]:
        """Each job's place and result, once, as it finishes. One may be unwanted by its turn.

        Few are submitted ahead, so that runs that share an executor take turns.
        """
        finished: queue.SimpleQueue[int] = queue.SimpleQueue()
        running: dict[int, Any] = {}
        n_submitted = 0
        while running or n_submitted < len(jobs):
            self.check()
            while n_submitted < len(jobs) and len(running) < self.n_in_flight:
                if is_wanted(n_submitted):
                    future = running[n_submitted] = self.submit(*jobs[n_submitted])
                    future.add_done_callback(lambda _, place=n_submitted: finished.put(place))
                n_submitted += 1
            if not running:
                return
            try:
                place = finished.get(timeout=POLL_SECONDS)
            except queue.Empty:
                pass
            else:
                yield place, self.result(running.pop(place))
            on_tick()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class Threads(Workers):
    """A pool for this run alone, or the caller's, which is then shared."""

    def __init__(self, controls: Controls) -> None:
        super().__init__(controls)
        self.n_threads = self.n_sharing_memory = controls.n_threads
        self._is_own = controls.executor is None
        self.threads_per_task = self.n_threads if self._is_own else 1
        self.n_in_flight = self.n_threads * (2 if self._is_own else 1)
        self._pool = controls.executor or ThreadPoolExecutor(self.n_threads, "cyclescope")
        self._context = TaskContext()

    @property
    def seconds_under_way(self) -> float:
        return self._context.seconds_under_way

    def submit(self, piece: Piece, work: Work) -> Any:
        return self._pool.submit(work.perform, piece, self._context)

    def close(self) -> None:
        self._context.stop[0] = 1
        if self._is_own:
            self._pool.shutdown(cancel_futures=True)
