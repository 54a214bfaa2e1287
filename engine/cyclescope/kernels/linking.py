"""Numba's compiler, made to optimise a kernel and emit its machine code only once.

By itself it does both for every part, and again for each caller of that part, up to the kernel.
"""

from typing import Any

from numba.core import codegen, compiler

_Library: Any = codegen.JITCodeLibrary
_Compiler: Any = compiler.Compiler


class _PartLibrary(_Library):  # type: ignore[misc]
    """It stays LLVM's intermediate code, for kernels to link."""

    def finalize(self) -> None:
        self._finalized = True


class _KernelLibrary(_Library):  # type: ignore[misc]
    def finalize(self) -> None:
        linked = self._linking_libraries
        for library in linked:  # The list grows, to hold the parts of parts.
            if isinstance(library, _PartLibrary):
                linked += [own for own in library._linking_libraries if own not in linked]
        super().finalize()

    def _optimize_final_module(self) -> None:
        """Without Numba's first round, which is there to prune reference counts."""
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


class KernelCompiler(_Compiler):  # type: ignore[misc]
    _library: Any = _KernelLibrary

    def compile_extra(self, function: Any) -> Any:
        self.state.library = self._library(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class PartCompiler(KernelCompiler):
    _library = _PartLibrary

    def compile_extra(self, function: Any) -> Any:
        self.state.targetctx = self.state.targetctx.subtarget(get_executable=_no_executable)
        return super().compile_extra(function)


def _no_executable(library: Any, *_: object) -> object:
    """Python never calls a part, but Numba knows it by the object that it would call."""
    library.finalize()
    return list[None]().copy  # Any built-in method that equals no other.
