"""Empty files beside the cache, which tell without loading it that a set of kernels is there.

A stamp is only a hint. If it is wrong, the kernels are compiled or loaded all the same.
"""

import hashlib
import re
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding

from .chance import spin
from .compiling import CAN_COMPILE, digest_of_sources

_IMPORTS_A_DECORATOR = re.compile(rb"kernels\.(compiling|sharing) import")


def can_cache() -> bool:
    return _folder() is not None


def is_stamped(name: str) -> bool:
    folder = _folder()
    return folder is not None and (folder / f"{name}.{_edition()}").exists()


def stamp(name: str) -> None:
    if (folder := _folder()) and not is_stamped(name):
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            for outdated in folder.glob(f"{name}.*"):
                outdated.unlink()
            (folder / f"{name}.{_edition()}").touch()


def _folder() -> Path | None:
    any_kernel: Any = spin
    path = CAN_COMPILE and any_kernel.stats.cache_path
    return Path(path, "compiled") if path else None


@cache
def _edition() -> str:
    """It changes with whatever would make Numba compile again."""
    modules = sorted(Path(__file__).parents[1].glob("methods/**/*.py"))
    with_kernels = [path for path in modules if _IMPORTS_A_DECORATOR.search(path.read_bytes())]
    traits = [sys.version, numba.__version__, binding.get_host_cpu_name()]
    traits += [digest_of_sources(module) for module in with_kernels]
    return hashlib.sha256(repr(traits).encode()).hexdigest()[:12]
