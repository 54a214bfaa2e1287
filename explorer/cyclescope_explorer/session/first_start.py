"""Gets the kernels ready in the background.

Compiling holds the GIL, which would freeze the page. So other processes fill the cache on disk,
and this one only loads it.
"""

import atexit
import subprocess
import sys
import threading
from collections.abc import Callable

from cyclescope.kernels.compiling import can_cache, uncached_kernels
from cyclescope.methods import METHODS
from cyclescope.questions.estimating import make_sampler_ready
from cyclescope.questions.examples import example_cycles
from cyclescope.running.warmup import make_ready

_SHARES = (("halves",), ("johnson", "sieve", "ayz", "others"))

compiling = threading.Event()
_ready = threading.Event()
_begun = threading.Lock()


def begin() -> None:
    if _begun.acquire(blocking=False):
        if uncached_kernels():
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
        _load([name for share in _SHARES for name in share])
    finally:
        _ready.set()
        compiling.clear()


def _load(names: list[str]) -> None:
    for name in names:
        if name in METHODS:
            make_ready(METHODS[name])
        else:
            make_sampler_ready()
            example_cycles([(0, 1), (1, 2), (2, 0)], 3)


if __name__ == "__main__":
    _load(sys.argv[1:] or [name for share in _SHARES for name in share])
