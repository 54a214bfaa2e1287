"""Exact sums of any size from 64-bit arithmetic.

A sum is right modulo 2^64 however large the terms that cancel in it. So the answer is bounded
first, counted modulo as many coprime numbers as that bound needs, and put together by the
Chinese remainder theorem. Fractional weights are scaled to integers, and rounded once, at the end.
"""

import math
from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from ..basics.arrays import Array, object_array
from ..basics.numerals import in_full, quotient, short_decimals
from ..graphs.attributes import record_numbers
from ..graphs.graph import Graph
from ..kernels.instructions import MODULUS_BITS
from ..kernels.residues import WRAPPING
from .pieces import Piece

_LONGEST_WALK_BOUND = 64
_NUMBERS_PER_MODULUS = 48
_COUNT_BITS: WeakKeyDictionary[Piece, dict[int, float]] = WeakKeyDictionary()


def integer_weights(graph: Graph, attribute: str) -> tuple[Array, int]:
    """Each record's weight times a scale that makes them all integers, and that scale."""
    return as_integers(record_numbers(graph, attribute))


def as_integers(numbers: Array) -> tuple[Array, int]:
    values, scale = _scaled(numbers)
    if len(values) and max(int(values.max()), -int(values.min())) * len(values) >= 2**63:
        values = values.astype(object)
    return values, scale


def _scaled(numbers: Array) -> tuple[Array, int]:
    if numbers.dtype.kind == "i":
        return numbers, 1
    # Floats count as the decimals that they print as, so that 0.1 + 0.2 - 0.3 is no edge.
    if numbers.dtype.kind == "f" and (short := short_decimals(numbers)):
        return short
    ratios = [_as_written(number).as_integer_ratio() for number in numbers.tolist()]
    scale = math.lcm(*{denominator for _, denominator in ratios})
    return object_array([top * (scale // bottom) for top, bottom in ratios]), scale


def _as_written(number: Any) -> Any:
    return Decimal(str(number)) if isinstance(number, float) else number


def unscaled(total: int, scale: int, length: int) -> int | float | Decimal:
    if scale == 1:
        return in_full(total)
    return quotient(total, scale**length) if total else 0.0


def count_bits(piece: Piece, length: int) -> float:
    """log2 of a bound on how many cycles or paths there are of any length up to this one."""
    known = _COUNT_BITS.setdefault(piece, {})
    if length not in known:
        known[length] = _count_bits(piece, length)
    return known[length]


def _count_bits(piece: Piece, length: int) -> float:
    size = min(length, piece.longest) + piece.extra_vertices
    choices = np.diff(piece.out.start).astype(np.float64) - piece.symmetric
    largest = np.sort(np.maximum(choices, 1))[::-1][: size - 1]
    block = piece.longest + piece.extra_vertices
    unvisited = np.arange(block - 1, block - size, -1)
    by_degree = min(np.log2(largest).sum(), np.log2(unvisited).sum())
    bits = float(by_degree) + math.log2(piece.n_roots) + 1
    if bits < MODULUS_BITS or size > _LONGEST_WALK_BOUND:
        return bits
    matrix, walks, most = piece.matrix(), np.ones(piece.n_vertices), 1.0
    for _ in range(size - 1):
        walks = np.asarray(matrix @ walks)
        most = max(most, float(walks[: piece.n_roots].sum()))
    return min(bits, math.log2(most))


def weight_bits(piece: Piece, weighting: int, length: int) -> float:
    """log2 of a bound on the product of `length` distinct edges' weights."""
    weights = piece.weightings[weighting]
    if weights is None:
        return 0.0
    magnitudes = np.abs(weights)
    magnitudes = magnitudes[magnitudes > 1]
    if len(magnitudes) > length:
        magnitudes = np.partition(magnitudes, -length)[-length:]
    return sum(math.log2(int(magnitude)) for magnitude in magnitudes)


def most_weight_bits(piece: Piece, length: int) -> float:
    return max(weight_bits(piece, w, length) for w in range(len(piece.weightings)))


def moduli_for(bits: float) -> tuple[int, ...]:
    """Moduli that tell apart all integers, of either sign, of this many bits."""
    return _moduli(max(0, math.ceil((bits + 1.01 - 64) / (MODULUS_BITS - 0.01))))


@cache
def _moduli(n_odd: int) -> tuple[int, ...]:
    """Numbers of one short range have no common factor if none has a factor below its length."""
    size, top = _NUMBERS_PER_MODULUS * (n_odd + 8), 2**MODULUS_BITS - 1
    is_prime, is_rough = np.ones((2, size), bool)
    for factor in range(2, math.isqrt(size) + 1):
        is_prime[factor * factor :: factor] = False
    for prime in np.flatnonzero(is_prime)[2:].tolist() if n_odd else ():
        is_rough[top % prime :: prime] = False
    found = [top - below for below in np.flatnonzero(is_rough)[:n_odd].tolist()]
    assert len(found) == n_odd
    return (WRAPPING, *found)


def from_residues(residues: Sequence[Any], moduli: Sequence[int]) -> Any:
    """The integer nearest 0 with these residues. Arrays of Python integers work as well."""
    value, product = 0, 1
    for residue, given in zip(residues, moduli, strict=True):
        modulus = given or 2**64
        value = value + product * ((residue - value) * pow(product, -1, modulus) % modulus)
        product *= modulus
    return (value + product // 2) % product - product // 2
