"""How a command ends."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

DONE, FAILED, BAD_INPUT, FOUND, INTERRUPTED = 0, 1, 2, 3, 130


@contextmanager
def until_the_pipe_closes() -> Iterator[None]:
    """Left to Click, a reader that has had enough is a failure."""
    try:
        yield
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
