"""Two sums in one pass: a count with signs, and the same count without.

A dual is two 64-bit integers that `residues` adds and multiplies side by side, wrapping. An integer
stands for the dual that has it twice. A kernel whose bundles hold arrays of `DUAL` is compiled
afresh for them, from the same source.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import typeof, types
from numba.core.typeconv import Conversion
from numba.extending import intrinsic, lower_cast, models, register_model

from ..basics.arrays import Array

DUAL = np.dtype([("unsigned", np.int64), ("signed", np.int64)])  # p + n, and p - n.
_WORD = ir.IntType(64)
_WORDS = ir.LiteralStructType([_WORD, _WORD])


class _Dual(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(name="cyclescope.Dual")

    def can_convert_from(self, context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, types.Integer) else None


@register_model(_Dual)
class _DualModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _WORDS)


_DUAL, _INT = _Dual(), types.int64


def type_of_field(value: object) -> Any:
    if isinstance(value, np.ndarray) and value.dtype == DUAL:
        return types.Array(_DUAL, value.ndim, "C")
    return typeof(value)


def as_duals(unsigned: Array, signed: Array) -> Array:
    return np.stack([unsigned, signed], axis=1).view(DUAL).ravel()


def _joined(builder: Any, first: Any, second: Any) -> Any:
    return builder.insert_value(builder.insert_value(_WORDS(ir.Undefined), first, 0), second, 1)


def _words(builder: Any, dual: Any) -> list[Any]:
    return [builder.extract_value(dual, place) for place in range(2)]


@lower_cast(types.Integer, _Dual)  # type: ignore[untyped-decorator]
@lower_cast(types.IntegerLiteral, _Dual)  # type: ignore[untyped-decorator]
def _twice(context: Any, builder: Any, kind: Any, _: Any, value: Any) -> Any:
    word = context.cast(builder, value, kind, _INT)
    return _joined(builder, word, word)


def arithmetic(emit: Callable[..., Any], on_duals: Callable[..., Any] | None = None) -> Any:
    """An instruction on two integers or two duals, and perhaps a modulus, which duals ignore."""

    def on_words(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *values)

    def on_each(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(_words(builder, values[0]), _words(builder, values[1]), strict=True)
        return _joined(builder, *((on_duals or emit)(builder, a, b) for a, b in pairs))

    def typed(a: Any, b: Any, *more: Any) -> Any:
        kind, generate = (_DUAL, on_each) if _DUAL in (a, b) else (_INT, on_words)
        return kind(kind, kind, *more), generate

    if emit.__code__.co_argcount == 3:
        return intrinsic(lambda context, a, b: typed(a, b))
    return intrinsic(lambda context, a, b, modulus: typed(a, b, _INT))


def _part(of_dual: Callable[..., Any], of_integer: Callable[[Any], Any]) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        if signature.args[0] != _DUAL:
            return of_integer(values[0])
        return builder.lshr(of_dual(builder, *_words(builder, values[0])), _WORD(1))

    return intrinsic(lambda context, a: (_INT(_DUAL if a == _DUAL else _INT), generate))


# p and n. An integer is all p.
positive_part = _part(lambda builder, a, b: builder.add(a, b), lambda value: value)
negative_part = _part(lambda builder, a, b: builder.sub(a, b), lambda value: _WORD(0))


@intrinsic  # type: ignore[untyped-decorator]
def dual_of(context: Any, positive: Any, negative: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _joined(builder, builder.add(*values), builder.sub(*values))

    return _DUAL(_INT, _INT), generate
