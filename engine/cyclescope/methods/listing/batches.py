"""Drives a resumable search through the sizes, shorter ones first, a batch of rows at a time."""

from collections.abc import Callable, Iterator

import numpy as np

from ...basics.arrays import Array
from ...kernels.search import ROOTS_BEGUN, STEP_LIMIT, STEPS, Meter, Search, new_meter

Check = Callable[[], None]
# The batches of the cycles with between so many vertices and so many.
Finder = Callable[[int, int], Iterator[Array]]

NO_SUMS = np.zeros((0, 1), np.int64)
_CELLS_PER_BATCH = 1 << 15
_STEPS_PER_CALL = 5_000_000  # Between two calls, Ctrl-C and `check` get their turn.


def new_rows(shortest: int, longest: int) -> Array:
    """A range of sizes is searched only to learn whether it holds anything, so one row will do."""
    n_rows = max(_CELLS_PER_BATCH // longest, 1) if shortest == longest else 1
    return np.zeros((n_rows, longest), np.uint32)


def fillings(fill: Callable[[Meter], int], search: Search, check: Check) -> Iterator[int]:
    """Call `fill` until the roots run out, and yield how many rows it filled, whenever it did."""
    n_roots = search.stop_root - search.first_root
    meter = new_meter(np.zeros(1, np.int64), n_roots)
    while meter.readings[ROOTS_BEGUN] <= n_roots:
        check()
        meter.readings[STEP_LIMIT] = meter.readings[STEPS] + _STEPS_PER_CALL
        if n_rows := fill(meter):
            yield n_rows


def shorter_first(find: Finder, sizes: range) -> Iterator[Array]:
    """Runs of sizes that hold nothing are crossed in growing strides."""
    place, stride = 0, 1
    while place < len(sizes):
        span = sizes[place : place + stride]
        is_empty = True
        for batch in find(span[0], span[-1]):
            is_empty = False
            if len(span) > 1:
                break
            yield batch
        if is_empty or len(span) == 1:
            place += len(span)
        stride = min(2 * stride, place // 4 + 1) if is_empty else max(len(span) // 2, 1)
