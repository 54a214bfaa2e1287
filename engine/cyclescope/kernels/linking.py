"""Numba's compiler, made to optimise a kernel and emit its machine code only once.

By itself it does both for every part, and again for each caller of that part, up to the kernel.
"""

from typing import Any

from numba.core import codegen, compiler, typed_passes, untyped_passes

from .lowering import KernelLowering

_Library: Any = codegen.JITCodeLibrary
_Compiler: Any = compiler.Compiler
# They serve closures and array expressions, which allocate, so no kernel has any.
_IDLE_PASSES = (untyped_passes.InlineClosureLikes, typed_passes.NopythonRewrites)


class _OnceOptimised(_Library):  # type: ignore[misc]
    def _optimize_functions(self, module: Any) -> None:
        """The round for the whole kernel does all that one for each function would."""
        module.data_layout = self._codegen._data_layout


class _PartLibrary(_OnceOptimised):
    """It stays LLVM's intermediate code, for kernels to link."""

    def finalize(self) -> None:
        self._finalized = True


class _KernelLibrary(_OnceOptimised):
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

    def _finalize_final_module(self) -> None:
        for link in self._reload_init:  # The addresses of the parts that `sharing` keeps apart.
            link()
        super()._finalize_final_module()


class KernelCompiler(_Compiler):  # type: ignore[misc]
    _library: Any = _KernelLibrary

    def define_pipelines(self) -> list[Any]:
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [
            (KernelLowering if step is typed_passes.NativeLowering else step, purpose)
            for step, purpose in pipeline.passes
            if step not in _IDLE_PASSES
        ]
        pipeline.finalize()
        return [pipeline]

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
