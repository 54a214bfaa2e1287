"""Runs a kernel's own source as plain Python, for work that ends before it could be compiled."""

from collections.abc import Callable
from functools import cache
from operator import itemgetter
from types import FunctionType
from typing import Any

import numpy as np

STEPS_PER_KERNEL_STEP = 2  # Of a StepBudget.


def _reduced(number: int, modulus: int) -> int:
    return number % modulus if modulus else (number + 2**63) % 2**64 - 2**63


# These stand on machine instructions, which only compiled code has.
_INSTEAD: dict[str, Callable[..., Any]] = {
    "add": lambda a, b, modulus: _reduced(int(a) + int(b), modulus),
    "subtract": lambda a, b, modulus: _reduced(a - b, modulus),
    "multiply": lambda a, b, modulus: _reduced(a * b, modulus),
    "scramble": lambda value: hash((int(value), 0)),
    "atomic_load": itemgetter(0),
}


@cache
def interpreted(kernel: Any) -> Any:
    """The kernel's Python function, which calls those of its parts."""
    source = getattr(kernel, "py_func", kernel)
    scope = dict(source.__globals__)
    for name in scope.keys() & source.__code__.co_names:
        if name in _INSTEAD:
            scope[name] = _INSTEAD[name]
        elif isinstance(getattr(scope[name], "py_func", scope[name]), FunctionType):
            scope[name] = interpreted(scope[name])
    return FunctionType(source.__code__, scope)


def with_lists(bundle: Any) -> Any:
    """Python reads a list several times as fast as an array."""
    if isinstance(bundle, tuple):
        return type(bundle)(*map(with_lists, bundle))
    return bundle.tolist() if isinstance(bundle, np.ndarray) and bundle.ndim == 1 else bundle
