"""Large parts that are compiled and cached by themselves, and that kernels call by address.

Many kernels then share one copy, and another core can compile it while its callers compile.
"""

import hashlib
from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple

from llvmlite import binding
from numba import typeof, types
from numba.core import cgutils
from numba.core.compiler_lock import global_compiler_lock
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

from .compiling import Function, cached

_RESULTS = {bool: types.boolean, None: types.none}


class _Link(NamedTuple):
    """One specialisation. Numba keeps it with a caller, and calls it before it loads that."""

    module: str
    name: str
    signature: Any

    @property
    def symbol(self) -> str:
        digest = hashlib.sha256(str(self.signature).encode()).hexdigest()[:16]
        return f"{self.module}.{self.name}.{digest}"

    @global_compiler_lock  # type: ignore[untyped-decorator]
    def __call__(self) -> None:
        dispatcher = getattr(import_module(self.module), self.name).dispatcher
        dispatcher.compile(self.signature)
        compiled = dispatcher.overloads[self.signature.args]
        address = compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name)
        binding.add_symbol(self.symbol, address)


def shared(function: Function) -> Function:
    """It returns a bool or nothing, since its callers are typed without it."""
    part: Any = function
    part.dispatcher = cached(function, no_cpython_wrapper=True)

    class Typing(AbstractTemplate):  # type: ignore[misc]
        key = function

        def generic(self, kinds: Any, keywords: Any) -> Any:
            return _link(function, kinds).signature

    infer_global(function, types.Function(Typing))

    @lower_builtin(function, types.VarArg(types.Any))  # type: ignore[untyped-decorator]
    def call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        link, convention = _link(function, signature.args), context.call_conv
        context.active_code_library._reload_init.add(link)
        kinds = signature.return_type, signature.args
        callee = cgutils.get_or_insert_function(
            builder.module, convention.get_function_type(*kinds), link.symbol
        )
        status, result = convention.call_function(builder, callee, *kinds, values)
        with cgutils.if_unlikely(builder, status.is_error):
            convention.return_status_propagate(builder, status)
        return result

    return function


def prepare(function: Callable[..., Any], *arguments: object) -> None:
    """Load or compile a shared part for arguments like these."""
    _link(function, map(typeof, arguments))()


def _link(function: Callable[..., Any], kinds: Any) -> _Link:
    plain = (types.int64 if isinstance(k, types.Integer) else types.unliteral(k) for k in kinds)
    result = _RESULTS[function.__annotations__["return"]]
    return _Link(function.__module__, function.__name__, result(*plain))
