"""What this machine can do."""

import os
import timeit
from functools import cache

from .chance import spin

# The kernels count steps so that one takes about as long as this many rounds of `spin`.
_ROUNDS_PER_STEP = 0.5
_ROUNDS = 30_000


def n_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@cache
def seconds_per_step() -> float:
    times = timeit.repeat(lambda: spin(_ROUNDS), number=1, repeat=10)
    return min(times) / _ROUNDS * _ROUNDS_PER_STEP
