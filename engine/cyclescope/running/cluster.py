"""The same tasks, on a Dask cluster."""

import dataclasses
import pickle
import time
import uuid
from collections.abc import Callable
from concurrent.futures import CancelledError, wait
from contextlib import suppress
from typing import Any

import distributed

from ..errors import ClusterError, CyclescopeError, quoted
from ..methods.work import TaskContext, Work
from ..problems.pieces import Piece
from .controls import Controls
from .workers import POLL_SECONDS, Workers, in_background

_CONNECT_SECONDS, _ANSWER_SECONDS, _SECONDS_WITHOUT_WORKERS = 5, 120, 60
_ROLL_CALL_SECONDS, _PARTING_SECONDS = 5, 0.3


def new_client(address: str) -> Any:
    try:
        return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError):
        raise ClusterError(
            f"Cannot reach a Dask scheduler at {quoted(address)}. Check the address, and that "
            "it runs."
        ) from None


def shortest_task_seconds(n_threads: int) -> float:
    """The scheduler hands out one task at a time, so more threads need longer tasks to stay fed."""
    return min(max(0.03, 0.0004 * n_threads), 0.1)


class _PiecePlugin(distributed.WorkerPlugin):  # type: ignore[misc]
    """A piece that stays on every worker for one run.

    As a plugin it is sent to each worker once, also to one that joins later, and it outlives any
    of them. Removing it stops the tasks that use it.
    """

    def __init__(self, piece: Piece, prefix: str) -> None:
        self.name = f"{prefix}-{uuid.uuid4().hex}"
        self._pickled = pickle.dumps(dataclasses.replace(piece))  # Without its caches.

    def setup(self, worker: Any) -> None:
        self.piece, self.context = pickle.loads(self._pickled), TaskContext()
        self._pickled = b""

    def teardown(self, worker: Any) -> None:
        self.context.stop[0] = 1


class _CleanupPlugin(distributed.SchedulerPlugin):  # type: ignore[misc]
    """When a client leaves or dies, removes the worker plugins named after it, and then itself.

    The scheduler would otherwise keep them for good, and send them to every new worker.
    """

    idempotent = True

    def __init__(self, client_id: str) -> None:
        self.name, self._client_id = f"cyclescope-{client_id}", client_id

    def remove_client(self, scheduler: Any, client: str) -> None:
        async def unregister(name: str) -> None:
            with suppress(OSError, ValueError):
                await scheduler.unregister_worker_plugin(comm=None, name=name)

        if client == self._client_id:
            for name in scheduler.worker_plugins:
                if name.startswith(f"{self.name}-"):
                    scheduler.loop.add_callback(unregister, name)
            scheduler.remove_plugin(self.name)


def _perform(plugin_name: str, work: Work) -> Any:
    plugin = distributed.get_worker().plugins.get(plugin_name)
    return plugin and work.perform(plugin.piece, plugin.context)


class Cluster(Workers):
    def __init__(self, controls: Controls) -> None:
        super().__init__(controls)
        self._client = controls.executor
        self._plugins: dict[Piece, str] = {}
        self._futures: set[Any] = set()
        self._last_roll_call = self._last_staffed = time.perf_counter()
        threads = self._ask(self._client.nthreads, may_cancel=False).values()
        if not threads:
            raise ClusterError(
                "The Dask cluster has no workers. Start one with: dask worker ADDRESS"
            )
        self.n_threads, self.n_sharing_memory = sum(threads), max(threads)
        self.threads_per_task, self.n_machines = min(threads), len(threads)
        self.n_in_flight = 3 * self.n_threads
        self.shortest_task_seconds = shortest_task_seconds(self.n_threads)

    def submit(self, piece: Piece, work: Work) -> Any:
        if piece not in self._plugins:
            cleanup = _CleanupPlugin(self._client.id)
            if not self._plugins:
                self._ask(lambda: self._client.register_plugin(cleanup))
            plugin = _PiecePlugin(piece, cleanup.name)
            self._plugins[piece] = plugin.name
            self._ask(lambda: self._client.register_plugin(plugin))
        future = self._client.submit(_perform, self._plugins[piece], work, pure=False)
        self._futures.add(future)
        return future

    def result(self, future: Any) -> Any:
        """If a worker dies, Dask runs its tasks again elsewhere, and each still has one result."""
        self._futures.discard(future)
        result = self._ask(future.result)
        if result is None:
            raise ClusterError("A worker of the Dask cluster dropped its part of the count.")
        return result

    def check(self) -> None:
        super().check()
        self._check_scheduler()
        now = time.perf_counter()
        if now - self._last_roll_call > _ROLL_CALL_SECONDS:
            self._last_roll_call = now
            if self._ask(self._client.nthreads):
                self._last_staffed = now
            elif now - self._last_staffed > _SECONDS_WITHOUT_WORKERS:
                raise ClusterError("The Dask cluster has lost all its workers.")

    def close(self) -> None:
        def leave() -> None:
            for future in self._futures:
                future.release()
            for name in self._plugins.values():
                with suppress(OSError, ValueError):
                    self._client.unregister_worker_plugin(name)

        if self._client.status == "running":
            wait([in_background(leave)], _PARTING_SECONDS)

    def _check_scheduler(self) -> None:
        if self._client.status != "running":
            raise ClusterError("The connection to the Dask scheduler is lost.")

    def _ask(self, call: Callable[[], Any], may_cancel: bool = True) -> Any:
        """A call to the cluster, which would otherwise wait for ever on a lost scheduler."""
        self._check_scheduler()
        answer, start = in_background(call), time.perf_counter()
        while not wait([answer], POLL_SECONDS).done:
            if may_cancel:
                self._controls.check()
            self._check_scheduler()
            if time.perf_counter() - start > _ANSWER_SECONDS:
                raise ClusterError("The Dask scheduler does not answer.")
        try:
            return answer.result()
        except CyclescopeError:
            raise
        except (Exception, CancelledError) as error:
            self._check_scheduler()
            raise ClusterError(
                f"The Dask cluster failed, or its scheduler is lost ({type(error).__name__}: "
                f"{quoted(error)}). "
                "Every machine needs the same version of Cyclescope."
            ) from error
