"""Named tuples of arrays that compiled functions pass to each other by reference.

Numba would otherwise copy every field of every array at every call, hundreds of words in all,
which slows both the kernels and their compilation.
"""

from typing import Any, TypeVar

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

from .twins import type_of_field

Fields = TypeVar("Fields", bound=type)


def bundle(fields: Fields) -> Fields:
    """Mark a NamedTuple that Python creates, and whose fields kernels read by name."""

    def type_of(value: Any, _: object) -> _Bundle:
        return _Bundle(types.NamedTuple([type_of_field(field) for field in value], fields))

    typeof_impl.register(fields)(type_of)
    return fields


class _Bundle(types.Type):  # type: ignore[misc]
    def __init__(self, contents: Any) -> None:
        self.contents = contents
        super().__init__(name=f"&{contents}")

    @property
    def key(self) -> Any:
        return self.contents


@register_model(_Bundle)
class _BundleModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Bundle) -> None:
        super().__init__(manager, kind, manager[kind.contents].get_value_type().as_pointer())


@infer_getattr
class _BundleFields(AttributeTemplate):  # type: ignore[misc]
    key = _Bundle

    def generic_resolve(self, kind: _Bundle, name: str) -> Any:
        fields = kind.contents.fields
        return kind.contents[fields.index(name)] if name in fields else None


@unbox(_Bundle)  # type: ignore[untyped-decorator]
def _unbox(kind: _Bundle, value: Any, boxing: Any) -> Any:
    """The contents stay on the stack of the call from Python, which outlasts the kernel."""
    contents = boxing.unbox(kind.contents, value)
    address = cgutils.alloca_once_value(boxing.builder, contents.value)
    return NativeValue(address, is_error=contents.is_error, cleanup=contents.cleanup)


@lower_getattr_generic(_Bundle)  # type: ignore[untyped-decorator]
def _read_field(context: Any, builder: Any, kind: _Bundle, address: Any, name: str) -> Any:
    field = cgutils.gep_inbounds(builder, address, 0, kind.contents.fields.index(name))
    return _load_constant(builder, field)


def _load_constant(builder: Any, address: Any) -> Any:
    """Load word by word, promising LLVM that no store changes them, so it can hoist the loads."""
    kind = address.type.pointee
    if not isinstance(kind, ir.LiteralStructType | ir.ArrayType):
        word = builder.load(address)
        word.set_metadata("invariant.load", builder.module.add_metadata([]))
        return word
    value = kind(ir.Undefined)
    for i in range(len(kind.elements)):
        part = _load_constant(builder, cgutils.gep_inbounds(builder, address, 0, i))
        value = builder.insert_value(value, part, i)
    return value
