"""Sums of vectors of counts by length, four terms at a time, in floats or modulo a number."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types

from ...basics.arrays import Array
from ...kernels.compiling import inlined
from ...kernels.instructions import WORD, instruction
from ...kernels.residues import WRAPPING, add_product

FLOATING = -1  # In place of a modulus: the words hold floats.
BLOCK = 4  # A sum may rewrite, unchanged, up to this many words past its end.
FLOAT_ONE = 0x3FF0000000000000

_INT = types.int64
_WORDS, _FLOATS = ir.VectorType(WORD, BLOCK), ir.VectorType(ir.DoubleType(), BLOCK)


def _spread(builder: Any, word: Any) -> Any:
    first = builder.insert_element(_WORDS(ir.Undefined), word, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), BLOCK)([0] * BLOCK))


def _on_block(combine: Callable[..., Any]) -> Any:
    """Make `combine(builder, sums, terms, operand)` into an instruction on one block."""

    def emit(
        builder: Any, sums: Any, to: Any, terms: Any, start: Any, n_left: Any, operand: Any
    ) -> Any:
        blocks = [
            builder.bitcast(builder.gep(array, [at]), _WORDS.as_pointer())
            for array, at in ((sums, to), (terms, start))
        ]
        is_wanted = builder.icmp_signed("<", _WORDS(list(range(BLOCK))), _spread(builder, n_left))
        loaded = [builder.load(block, align=8) for block in blocks]
        # The words past the end may be of another kind, and slow to add as floats.
        wanted = [builder.select(is_wanted, words, _WORDS([0] * BLOCK)) for words in loaded]
        total = combine(builder, *wanted, _spread(builder, operand))
        builder.store(builder.select(is_wanted, total, loaded[0]), blocks[0], align=8)
        return n_left

    return instruction(_INT, _INT[::1], _INT, _INT[::1], _INT, _INT, _INT)(emit)


@_on_block
def _add_modulo(builder: Any, sums: Any, terms: Any, modulus: Any) -> Any:
    total = builder.add(sums, terms)
    less = builder.sub(total, modulus)
    return builder.select(builder.icmp_signed("<", less, _WORDS([0] * BLOCK)), total, less)


@_on_block
def _add_wrapping(builder: Any, sums: Any, terms: Any, factor: Any) -> Any:
    return builder.add(sums, builder.mul(terms, factor))


@_on_block
def _add_floats(builder: Any, *words: Any) -> Any:
    sums, terms, factor = (builder.bitcast(vector, _FLOATS) for vector in words)
    fused = ("contract",)
    product = builder.fmul(terms, factor, flags=fused)
    return builder.bitcast(builder.fadd(sums, product, flags=fused), _WORDS)


@instruction(types.float64, _INT)
def as_float(builder: Any, word: Any) -> Any:
    return builder.bitcast(word, ir.DoubleType())


@instruction(_INT, types.float64)
def as_word(builder: Any, number: Any) -> Any:
    return builder.bitcast(number, WORD)


@instruction(_INT, _INT[::1], _INT, _INT)
def atomic_add(builder: Any, cells: Any, place: Any, amount: Any) -> Any:
    """Gives what the cell held before."""
    return builder.atomic_rmw("add", builder.gep(cells, [place]), amount, "monotonic")


@inlined
def add_scaled(
    sums: Array, to: int, terms: Array, start: int, n: int, factor: int, modulus: int
) -> None:
    """sums[to : to + n] += factor · terms[start : start + n]"""
    if modulus == WRAPPING:
        for i in range(0, n, BLOCK):
            _add_wrapping(sums, to + i, terms, start + i, n - i, factor)
    elif modulus == FLOATING:
        for i in range(0, n, BLOCK):
            _add_floats(sums, to + i, terms, start + i, n - i, factor)
    elif factor == 1:
        for i in range(0, n, BLOCK):
            _add_modulo(sums, to + i, terms, start + i, n - i, modulus)
    else:
        for i in range(n):
            sums[to + i] = add_product(sums[to + i], factor, terms[start + i], modulus)
