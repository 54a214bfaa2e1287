"""A shorter translation of a kernel for LLVM, which then has less to parse and to prune.

Numba spends some thirty instructions on an item of an array, and most of a kernel is such items.
"""

from typing import Any

from numba import types
from numba.core import lowering, typed_passes
from numba.core.compiler_machinery import register_pass

_Lower: Any = lowering.Lower
_NativeLowering: Any = typed_passes.NativeLowering
N_ITEMS, DATA, SHAPE, STRIDES = 2, 4, 5, 6  # Places in Numba's record of an array.


class _KernelLower(_Lower):  # type: ignore[misc]
    def delvar(self, name: str) -> None:
        """Kernels count no references, so there is nothing to release."""

    def lower_getitem(self, kind: Any, expression: Any, array: Any, index: Any, call: Any) -> Any:
        if not self._is_item(array, index):
            return super().lower_getitem(kind, expression, array, index, call)
        of_array = self.typeof(array.name)
        item = self.context.unpack_value(self.builder, of_array.dtype, self._address(array, index))
        return self.context.cast(self.builder, item, of_array.dtype, kind)

    def lower_setitem(self, array: Any, index: Any, value: Any, call: Any) -> Any:
        if not self._is_item(array, index):
            return super().lower_setitem(array, index, value, call)
        dtype = self.typeof(array.name).dtype
        item = self._cast_var(value, dtype)
        return self.context.pack_value(self.builder, dtype, item, self._address(array, index))

    def _is_item(self, array: Any, index: Any) -> bool:
        """Whether the index has an integer for each axis of a contiguous array."""
        kind, places = self.typeof(array.name), _places(self.typeof(index.name))
        return (
            isinstance(kind, types.Array)
            and kind.layout == "C"
            and kind.aligned
            and not self.context.enable_boundscheck
            and len(places) == kind.ndim > 0
            and all(isinstance(place, types.Integer) for place in places)
        )

    def _address(self, array: Any, index: Any) -> Any:
        builder, kind = self.builder, self.typeof(index.name)
        record, given, offset = self.loadvar(array.name), self.loadvar(index.name), None
        for axis, own in enumerate(_places(kind)):
            place = given if own is kind else builder.extract_value(given, axis)
            place = self.context.cast(builder, place, own, types.intp)
            size = builder.extract_value(record, [SHAPE, axis])
            if own.signed:  # A negative index counts from the end.
                is_negative = builder.icmp_signed("<", place, place.type(0))
                place = builder.select(is_negative, builder.add(place, size), place)
            offset = place if offset is None else builder.add(builder.mul(offset, size), place)
        return builder.gep(builder.extract_value(record, DATA), [offset])


def _places(index: Any) -> list[Any]:
    return list(index) if isinstance(index, types.BaseTuple) else [index]


@register_pass(mutates_CFG=True, analysis_only=False)
class KernelLowering(_NativeLowering):  # type: ignore[misc]
    _name = "cyclescope_lowering"
    lowering_class = _KernelLower
