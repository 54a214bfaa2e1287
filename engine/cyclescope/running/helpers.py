"""Other processes that fill the cache on disk.

Numba compiles on one core, and holds the GIL. Helpers use the others, and leave a page responsive.
"""

import atexit
import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue

from ..kernels.machine import n_cores

_MOST_HELPERS, _CORES_FOR_A_PAGE = 4, 2
_MOST_SECONDS_FOR_A_PAGE = 10.0  # There may be no visitor yet.
_LINGER_SECONDS = 3.0  # A count that needed one set of kernels often needs another.


class Helpers:
    """Behind a page they run at the lowest priority, and leave it two cores until it is drawn.

    Priority alone is not enough: a core that shares its hardware with a busy one is slower.
    """

    def __init__(self, page_is_drawn: threading.Event | None) -> None:
        self._page_is_drawn, niceness = page_is_drawn, 19 if page_is_drawn else 0
        # Without -P, modules in the user's working folder would be imported, and so run.
        self._command = [sys.executable, "-P", "-m", __name__, str(niceness)]
        self._waiting: dict[str, tuple[bytes, threading.Event]] = {}
        self._n_working, self._n_idle, self._news = 0, 0, threading.Condition()

    def submit(self, name: str, exercise: Callable[[], object]) -> threading.Event:
        """The event is set even if the helper fails: the caller then meets the fault itself."""
        done = threading.Event()
        with self._news:
            self._waiting[name] = (pickle.dumps(exercise), done)
            self._news.notify()
            has_room = self._n_working < min(n_cores(), _MOST_HELPERS)
            if has_room and len(self._waiting) > self._n_idle:
                self._n_working += 1
                is_spare = self._n_working <= n_cores() - _CORES_FOR_A_PAGE
                threading.Thread(
                    target=self._work, args=[is_spare], name="cyclescope-helper", daemon=True
                ).start()
        return done

    def hurry(self, name: str) -> None:
        with self._news:
            if name in self._waiting:
                self._waiting = {name: self._waiting[name]} | self._waiting

    def _next(self) -> tuple[bytes, threading.Event] | None:
        with self._news:
            self._n_idle += 1
            self._news.wait_for(lambda: self._waiting, _LINGER_SECONDS)
            self._n_idle -= 1
            if self._waiting:
                return self._waiting.pop(next(iter(self._waiting)))
            self._n_working -= 1
            return None

    def _work(self, has_a_spare_core: bool) -> None:
        if self._page_is_drawn and not has_a_spare_core:
            self._page_is_drawn.wait(_MOST_SECONDS_FOR_A_PAGE)
            self._page_is_drawn.set()  # If none came, later helpers do not wait again.
        process = None
        while job := self._next():
            with suppress(OSError):
                if process is None or process.poll() is not None:
                    process = self._start()
                assert process.stdin and process.stdout
                process.stdin.write(job[0])
                process.stdin.flush()
                process.stdout.read(1)
            job[1].set()
        if process is not None:
            process.kill()
            process.communicate()

    def _start(self) -> "subprocess.Popen[bytes]":
        pipe, path = subprocess.PIPE, os.pathsep.join(filter(os.path.isabs, sys.path))
        process = subprocess.Popen(
            self._command,
            stdin=pipe,
            stdout=pipe,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": path},
        )
        atexit.register(process.kill)
        return process


def _serve(niceness: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(niceness)
    gc.set_threshold(200_000, 20, 20)  # The compiler makes millions of objects that last.
    exercises: SimpleQueue[Callable[[], object]] = SimpleQueue()
    threading.Thread(target=_listen, args=[exercises], daemon=True).start()
    while True:
        exercise = exercises.get()
        with suppress(Exception):
            exercise()
        sys.stdout.buffer.write(b".")
        sys.stdout.flush()


def _listen(exercises: "SimpleQueue[Callable[[], object]]") -> None:
    """The input ends when the parent does, however it died, and so does this process."""
    try:
        while True:
            exercises.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


if __name__ == "__main__":
    _serve(int(sys.argv[1]))
