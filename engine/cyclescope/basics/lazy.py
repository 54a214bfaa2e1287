"""Names that are imported when they are first used."""

import ast
import sys
from importlib import import_module
from importlib.util import find_spec, resolve_name
from pathlib import Path
from typing import Any


class LazyNames:
    """What a module imports under `if TYPE_CHECKING:`, as one list for checkers and for runs."""

    def __init__(self, module_name: str) -> None:
        self._module = sys.modules[module_name]
        source = ast.parse(Path(str(self._module.__file__)).read_bytes())
        block = next(node for node in source.body if isinstance(node, ast.If))
        self._homes = {
            alias.name: resolve_name("." * line.level + str(line.module), self._module.__package__)
            for line in block.body
            if isinstance(line, ast.ImportFrom)
            for alias in line.names
        }

    def get(self, name: str) -> Any:
        """For the module's `__getattr__`. A package has its own modules as attributes too."""
        if name in self._homes:
            value = getattr(__import__(self._homes[name], fromlist=[name]), name)
            setattr(self._module, name, value)
            return value
        full_name = f"{self._module.__name__}.{name}"
        if "__path__" in vars(self._module) and name[:1].isalpha() and find_spec(full_name):
            return import_module(full_name)
        raise AttributeError(f"module {self._module.__name__!r} has no attribute {name!r}")

    def listed(self) -> list[str]:
        """For the module's `__dir__`."""
        return sorted({*vars(self._module), *self._homes})
