"""What `best` and `cut` share: a search that Ctrl-C ends with its answer so far."""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import cyclescope as cs
from cyclescope.for_apps import compile_apart

from ..answers.question import Question
from .terminal import progress_bar, say, say_compiling

_PATIENCE_SECONDS = 10.0


@contextmanager
def stoppable(
    question: Question, threads: int | None, status: Callable[[Any], str]
) -> Iterator[dict[str, Any]]:
    """The keywords that steer a search. `status` words its answer so far, for the progress bar."""
    cancel, tell_at = threading.Event(), time.perf_counter() + _PATIENCE_SECONDS

    def stop(*_: object) -> None:
        cancel.set()
        signal.signal(signal.SIGINT, usual)  # A second Ctrl-C does not wait.

    def show(progress: cs.Progress) -> None:
        nonlocal tell_at
        if time.perf_counter() > tell_at:
            tell_at = math.inf
            say("This may take long. Ctrl-C or --time-limit keeps the best so far.")
        text = progress.method if progress.result is None else status(progress.result)
        bar.update(task, completed=progress.share, description=text, visible=True)

    compile_apart(say_compiling)
    usual = signal.getsignal(signal.SIGINT)
    with progress_bar() as bar:
        task = bar.add_task("", total=1.0, visible=False)
        signal.signal(signal.SIGINT, stop)
        try:
            limits = {"threads": threads, "time_limit": question.time_limit}
            yield limits | {"progress": show, "cancel": cancel}
        finally:
            signal.signal(signal.SIGINT, usual)
