"""A quicker start."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def importing() -> Iterator[None]:
    """Imports make much that lasts and no garbage, so collecting would only slow them."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
