"""Machine instructions that Numba has no words for, on 64-bit integers.

Numba tells LLVM that signed arithmetic never overflows, so sums that rely on wrapping use these.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from .duals import arithmetic

WORD = ir.IntType(64)
_DOUBLE_WORD = ir.IntType(128)
MODULUS_BITS = 62


def instruction(result: Any, *parameters: Any) -> Callable[[Callable[..., Any]], Any]:
    """Make `emit(builder, *values)` callable from kernels. An array arrives as its data pointer."""

    def define(emit: Callable[..., Any]) -> Any:
        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            unpacked = [
                context.make_array(kind)(context, builder, value).data
                if isinstance(kind, types.Array)
                else value
                for kind, value in zip(signature.args, values, strict=True)
            ]
            return emit(builder, *unpacked)

        typed = result(*parameters), generate
        by_arity: dict[int, Any] = {
            1: lambda context, a: typed,
            2: lambda context, a, b: typed,
            3: lambda context, a, b, c: typed,
            6: lambda context, a, b, c, d, e, f: typed,
        }
        return intrinsic(by_arity[len(parameters)])

    return define


_INT = types.int64
_unary = instruction(_INT, _INT)
_binary = instruction(_INT, _INT, _INT)

wrapping_add = arithmetic(lambda builder, a, b: builder.add(a, b))
wrapping_subtract = arithmetic(lambda builder, a, b: builder.sub(a, b))
wrapping_multiply = arithmetic(lambda builder, a, b: builder.mul(a, b))
shift_right = _binary(lambda builder, a, b: builder.lshr(a, b))
count_ones = _unary(lambda builder, a: builder.ctpop(a))
lowest_one = _unary(lambda builder, a: builder.cttz(a, ir.IntType(1)(0)))


def _unsigned_min(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.icmp_unsigned("<", a, b), a, b)


@instruction(_INT, _INT[::1])
def atomic_load(builder: Any, cell: Any) -> Any:
    """The first item, read afresh each time: another thread writes it."""
    return builder.load_atomic(cell, "monotonic", 8)


def _folded_product(builder: Any, a: Any, b: Any, modulus: Any) -> Any:
    """A number below twice the modulus that is congruent to a·b, for a modulus of 2^62 - c."""
    excess = builder.zext(builder.sub(WORD(1 << MODULUS_BITS), modulus), _DOUBLE_WORD)
    value = builder.mul(builder.zext(a, _DOUBLE_WORD), builder.zext(b, _DOUBLE_WORD))
    for _ in range(2):
        high = builder.lshr(value, _DOUBLE_WORD(MODULUS_BITS))
        low = builder.and_(value, _DOUBLE_WORD((1 << MODULUS_BITS) - 1))
        value = builder.add(builder.mul(high, excess), low)
    return builder.trunc(value, WORD)


# These two only reduce by a modulus, and duals have none.
unsigned_min = arithmetic(_unsigned_min, on_duals=lambda builder, a, b: a)
folded_product = arithmetic(_folded_product, on_duals=lambda builder, a, b: builder.mul(a, b))
