"""Numba's compiler, made to optimise a kernel and emit its machine code only once.

By itself it does both for every part, and again for each caller of that part, up to the kernel.
"""
import os
from typing import Any

from llvmlite import binding
from numba.core import codegen, compiler

_Library: Any = codegen.JITCodeLibrary
_Compiler: Any = compiler.Compiler
MODE = os.environ.get("MODE", "")


class _PartLibrary(_Library):  # type: ignore[misc]
    """It stays LLVM's intermediate code, for kernels to link."""

    def finalize(self) -> None:
        if "p" in MODE:
            for library in dict.fromkeys(self._linking_libraries):
                self._final_module.link_in(library._get_module_for_linking(), preserve=True)
            self._linking_libraries = []
            passes, builder = self._codegen._module_pass_manager(opt=1, loop_vectorize=False)
            passes.run(self._final_module, builder)
        self._finalized = True


class _KernelLibrary(_Library):  # type: ignore[misc]
    def finalize(self) -> None:
        self._own = {function.name for function in self._final_module.functions if not function.is_declaration}
        for library in self._linking_libraries:  # The list grows.
            if isinstance(library, _PartLibrary):
                known = self._linking_libraries
                known += [own for own in library._linking_libraries if own not in known]
        self._linking_libraries.reverse() if "r" in MODE else None
        super().finalize()

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if not function.is_declaration and function.name not in self._own and "i" in MODE:
                function.linkage = binding.Linkage.internal
        if "c" in MODE:
            return super()._optimize_final_module()
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


class KernelCompiler(_Compiler):  # type: ignore[misc]
    _library: Any = _KernelLibrary

    def compile_extra(self, function: Any) -> Any:
        if "o" not in MODE:
            self.state.library = self._library(self.state.targetctx.codegen(), function.__qualname__)
            self.state.library.enable_object_caching()
        return super().compile_extra(function)


class PartCompiler(KernelCompiler):
    _library = _PartLibrary

    def compile_extra(self, function: Any) -> Any:
        if "o" not in MODE:
            self.state.targetctx = self.state.targetctx.subtarget(get_executable=_no_executable)
        return super().compile_extra(function)


def _no_executable(library: Any, *_: object) -> object:
    """Python never calls a part, but Numba knows it by the object that it would call."""
    library.finalize()
    return list[None]().copy  # Any built-in method that equals no other.
