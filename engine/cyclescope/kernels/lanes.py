"""Eight 64-bit words as one value, which LLVM maps to whatever vector registers there are."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import models, register_model

from .instructions import WORD, instruction

N_LANES = 8
_VECTOR = ir.VectorType(WORD, N_LANES)


class _Lanes(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(name="cyclescope.Lanes")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


def _call(builder: Any, name: str, result: Any, vector: Any) -> Any:
    module = builder.module
    signature = ir.FunctionType(result, [_VECTOR])
    return builder.call(module.globals.get(name) or ir.Function(module, signature, name), [vector])


_LANES = _Lanes()
_binary = instruction(_LANES, _LANES, _LANES)

lanes_or = _binary(lambda builder, a, b: builder.or_(a, b))
lanes_add = _binary(lambda builder, a, b: builder.add(a, b))
lanes_subtract = _binary(lambda builder, a, b: builder.sub(a, b))


@instruction(_LANES, types.int64[:, ::1], types.int64)
def lanes_load(builder: Any, table: Any, row: Any) -> Any:
    """A row of a table of eight columns."""
    first = builder.gep(table, [builder.mul(row, WORD(N_LANES))])
    return builder.load(builder.bitcast(first, _VECTOR.as_pointer()), align=8)


@_binary
def lanes_count_without(builder: Any, bits: Any, excluded: Any) -> Any:
    """In each lane, how many bits are set and not excluded."""
    kept = builder.xor(bits, builder.and_(bits, excluded))
    return _call(builder, "llvm.ctpop.v8i64", _VECTOR, kept)


@instruction(types.int64, _LANES)
def lanes_sum(builder: Any, lanes: Any) -> Any:
    return _call(builder, "llvm.vector.reduce.add.v8i64", WORD, lanes)
