"""Arithmetic modulo a number just below 2^62, or modulo 2^64 where the modulus is given as 0.

The numbers may also be `duals`, which always wrap.
"""

from .compiling import inlined
from .duals import negative_part, positive_part
from .instructions import (
    folded_product,
    shift_right,
    unsigned_min,
    wrapping_add,
    wrapping_multiply,
    wrapping_subtract,
)

WRAPPING = 0


@inlined
def add(a: int, b: int, modulus: int) -> int:
    total = wrapping_add(a, b)
    reduced: int = unsigned_min(total, wrapping_subtract(total, modulus))
    return reduced


@inlined
def subtract(a: int, b: int, modulus: int) -> int:
    difference = wrapping_subtract(a, b)
    reduced: int = unsigned_min(difference, wrapping_add(difference, modulus))
    return reduced


@inlined
def multiply(a: int, b: int, modulus: int) -> int:
    if modulus == WRAPPING:
        product: int = wrapping_multiply(a, b)
        return product
    return add(folded_product(a, b, modulus), 0, modulus)


@inlined
def add_product(total: int, a: int, b: int, modulus: int) -> int:
    """total + a·b"""
    if modulus == WRAPPING:
        wrapped: int = wrapping_add(total, wrapping_multiply(a, b))
        return wrapped
    return add(total, multiply(a, b, modulus), modulus)


@inlined
def are_equal(a: int, b: int) -> bool:
    return bool(positive_part(a) == positive_part(b) and negative_part(a) == negative_part(b))


@inlined
def scramble(value: int) -> int:
    """Spread a number over all 64 bits, for hashing and for random draws (SplitMix64's mixer)."""
    value = wrapping_multiply(value ^ shift_right(value, 30), -0x40A7B892E31B1A47)
    value = wrapping_multiply(value ^ shift_right(value, 27), -0x6B2FB644ECCEEE15)
    return int(value ^ shift_right(value, 31))
