"""How kernels are compiled and cached."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.types import unliteral

from .caching import cache_on_disk
from .linking import KernelCompiler, PartCompiler

CAN_COMPILE = not numba.config.DISABLE_JIT

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def digest_of_sources(module: Path) -> str:
    """A kernel may call what is in this folder, in its own file, and in its method's package."""
    shared = Path(__file__).parent
    own = [module] if module.parent.name == "methods" else module.parent.glob("*.py")
    sources = sorted({*shared.glob("*.py"), *own})
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()[:10]


# Python allocates every array, so compiled code can do without reference counts (_nrt), which
# would otherwise cost an atomic operation for each array passed to a helper.
_OPTIONS: dict[str, Any] = {"nogil": True, "_nrt": False, "error_model": "numpy"}
_ENTRY = {**_OPTIONS, "no_cfunc_wrapper": True, "pipeline_class": KernelCompiler}
_INTERNAL = {**_ENTRY, "no_cpython_wrapper": True, "pipeline_class": PartCompiler}


def kernel(function: Function) -> Function:
    """An entry point from Python: compiled on first use, cached on disk, free of the GIL."""
    return cast(Function, cached(function))


def cached(function: Callable[..., Any], **options: Any) -> Any:
    if not CAN_COMPILE:
        return function
    # Numba's cache misses edits to a callee in another file, but it does go by this name.
    function.__qualname__ += f"_{digest_of_sources(Path(function.__code__.co_filename))}"
    dispatcher: Any = numba.njit(**_ENTRY, **options)(function)
    cache_on_disk(dispatcher)
    return dispatcher


def _part(function: Function, **options: Any) -> Function:
    if not CAN_COMPILE:
        return function
    dispatcher: Any = numba.njit(**_INTERNAL, **options)(function)
    resolve = dispatcher.get_call_template
    # Numba would compile a copy of the function, and of all it calls, for each constant passed.
    dispatcher.get_call_template = lambda args, kws: resolve(tuple(map(unliteral, args)), kws)
    return cast(Function, dispatcher)


def inlined(function: Function) -> Function:
    """A small or hot part of a kernel."""
    return _part(function, forceinline=True)


def expanded(function: Function) -> Function:
    """A helper pasted in before typing. Without reference counts, no other can give a view."""
    return _part(function, inline="always")


def subroutine(function: Function) -> Function:
    """A part of a kernel that does enough work to be worth a call."""
    return _part(function)
