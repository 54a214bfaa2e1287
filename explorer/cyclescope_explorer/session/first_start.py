"""Gets the kernels ready behind the page.

Compiling holds the GIL, which would freeze the page. So other processes fill the cache on disk,
and this one only loads it.
"""

import threading

from cyclescope.for_apps import compile_apart, load_usual_kernels, needs_compiling

compiling, page_is_drawn = threading.Event(), threading.Event()
_begun = threading.Lock()


def begin() -> None:
    if _begun.acquire(blocking=False):
        compile_apart(page_is_drawn=page_is_drawn)
        if needs_compiling():
            compiling.set()
        threading.Thread(target=_prepare, name="cyclescope-first-start", daemon=True).start()


def _prepare() -> None:
    try:
        load_usual_kernels()
    finally:
        compiling.clear()
