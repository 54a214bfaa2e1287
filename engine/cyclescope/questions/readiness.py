"""Compiling ahead of the first question, in parts that processes can share out."""

from collections.abc import Callable, Iterable
from functools import partial

from ..kernels.compiling import uncached_kernels
from ..methods import METHODS
from ..running.warmup import make_ready
from .estimating import make_sampler_ready
from .examples import example_cycles

_EXERCISES: dict[str, Callable[[], object]] = {
    **{name: partial(make_ready, method) for name, method in METHODS.items()},
    "sampling": make_sampler_ready,
    "examples": partial(example_cycles, [(0, 1), (1, 2), (2, 0)], 3),
}
KERNEL_SETS = tuple(_EXERCISES)
_COMPILED_WHEN_ASKED = {
    "credit_short",
    "find_opposites",
    "rewire",
    "fill_ball",
    "probe_walks",
    "trail_on",
    "probe_trails",
    "hand_down",
    "meet",
}


def needs_compiling() -> bool:
    return not _COMPILED_WHEN_ASKED.issuperset(uncached_kernels())


def load_kernels(sets: Iterable[str] = KERNEL_SETS) -> None:
    """Load each set from the cache on disk, or else compile it and put it there."""
    for name in sets:
        _EXERCISES[name]()
