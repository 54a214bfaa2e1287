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

from .duals import type_of_field
from .lowering import DATA, N_ITEMS, SHAPE, STRIDES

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
    builder, python = boxing.builder, boxing.pyapi
    address = cgutils.alloca_once(builder, boxing.context.get_value_type(kind.contents))
    is_error = cgutils.false_bit
    for place, own in enumerate(kind.contents):
        item = python.tuple_getitem(value, place)
        field = cgutils.gep_inbounds(builder, address, 0, place)
        if isinstance(own, types.Array):
            # It was typed by this very value. Numba would check it again, in fifty instructions.
            python.numba_array_adaptor(item, builder.bitcast(field, python.voidptr))
        else:
            native = boxing.unbox(own, item)
            builder.store(native.value, field)
            is_error = builder.or_(is_error, native.is_error)
    return NativeValue(address, is_error=is_error)


@lower_getattr_generic(_Bundle)  # type: ignore[untyped-decorator]
def _read_field(context: Any, builder: Any, kind: _Bundle, address: Any, name: str) -> Any:
    place = kind.contents.fields.index(name)
    own = kind.contents[place]
    if isinstance(own, types.Array) and own.layout == "C":
        return _load_array(context, builder, own, address, place)
    return _load_constant(builder, cgutils.gep_inbounds(builder, address, 0, place))


def _load_array(context: Any, builder: Any, kind: Any, bundle: Any, place: int) -> Any:
    """The rest of a contiguous array's record follows from its data and its shape."""

    def word(*within: int) -> Any:
        return _load_constant(builder, cgutils.gep_inbounds(builder, bundle, 0, place, *within))

    item_bytes = context.get_abi_sizeof(context.get_data_type(kind.dtype))
    axes = [None] * kind.ndim
    start = [None, None, 0, item_bytes, None, axes, [item_bytes] * kind.ndim]
    record = builder.insert_value(context.get_value_type(kind)(start), word(DATA), DATA)
    n_items = None
    for axis in reversed(range(kind.ndim)):
        size = word(SHAPE, axis)
        record = builder.insert_value(record, size, [SHAPE, axis])
        if n_items is not None:
            stride = builder.mul(n_items, size.type(item_bytes))
            record = builder.insert_value(record, stride, [STRIDES, axis])
        n_items = size if n_items is None else builder.mul(n_items, size)
    return builder.insert_value(record, n_items, N_ITEMS)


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
