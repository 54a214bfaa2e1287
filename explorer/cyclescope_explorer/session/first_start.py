"""Gets the kernels ready in the background.

Compiling holds the GIL, which would freeze the page. So other processes fill the cache on disk,
and this one only loads it.
"""

import atexit
import subprocess
import sys
import threading
from collections.abc import Callable

from cyclescope.for_apps import KERNEL_SETS, can_cache, load_kernels, needs_compiling

# From opposite ends, each finding the other's work on disk: so neither is left with the most.
_SHARES = (KERNEL_SETS, KERNEL_SETS[::-1])

compiling = threading.Event()
_ready = threading.Event()
_begun = threading.Lock()


def begin() -> None:
    if _begun.acquire(blocking=False):
        if needs_compiling():
            compiling.set()
        threading.Thread(target=_prepare, name="cyclescope-first-start", daemon=True).start()


def wait(check: Callable[[], None]) -> None:
    begin()
    while not _ready.wait(0.05):
        check()


def _prepare() -> None:
    try:
        if compiling.is_set() and can_cache():
            # Without -P, modules in the user's working folder would be imported, and so run.
            commands = ([sys.executable, "-P", "-m", __name__, *share] for share in _SHARES)
            helpers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for command in commands]
            for helper in helpers:
                atexit.register(helper.kill)
            for helper in helpers:
                helper.wait()
        load_kernels()
    finally:
        _ready.set()
        compiling.clear()


if __name__ == "__main__":
    load_kernels(sys.argv[1:] or KERNEL_SETS)
