"""Numbers as people write them: sums of decimals, and values too long or small for Python's own."""

import decimal
import math
import sys

import numpy as np

from .arrays import Array, sum_by

_MOST_DECIMALS = 9
_ROUNDING = 2 * sys.float_info.epsilon
_ANY_SIZE = decimal.Context(sys.float_info.dig, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)


class LongInteger(int):
    """An `int` that prints, though it has more digits than `sys.get_int_max_str_digits`."""

    def __repr__(self) -> str:
        return str(decimal.Decimal(self))

    def __format__(self, spec: str) -> str:
        if spec.endswith(("b", "o", "x", "X")):
            return super().__format__(spec)
        return format(decimal.Decimal(self), spec.removesuffix("d"))


def in_full(number: int) -> int:
    """The same integer, sure to print."""
    limit = sys.get_int_max_str_digits()
    return LongInteger(number) if 0 < limit < number.bit_length() * math.log10(2) else number


def quotient(top: int, bottom: int) -> float | decimal.Decimal:
    """A float, unless that would overflow or lose digits towards 0."""
    try:
        if abs(value := top / bottom) >= sys.float_info.min or not top:
            return value
    except OverflowError:
        pass
    return _ANY_SIZE.divide(top, bottom).normalize(_ANY_SIZE)


def short_decimals(numbers: Array) -> tuple[Array, int] | None:
    """The floats as integers over a power of ten, if all were written with few decimals."""
    if np.abs(numbers).max(initial=0) < 2**53 / 10**_MOST_DECIMALS:
        for scale in (10**decimals for decimals in range(_MOST_DECIMALS + 1)):
            whole = np.rint(numbers * scale)
            if np.array_equal(whole / scale, numbers):
                return whole.astype(np.int64), scale
    return None


def sums_as_written(groups: Array, values: Array, n_groups: int) -> Array:
    """The sum of each group, in which 0.7 + 0.1 is 0.8."""
    sums = sum_by(groups, values, n_groups)
    if values.dtype.kind != "f":
        return sums
    sizes = np.bincount(groups, minlength=n_groups)
    several = (sizes > 1) & np.isfinite(sums)
    groups, values = groups[several[groups]], values[several[groups]].astype(np.float64)
    if short := short_decimals(values):
        sums[several] = np.bincount(groups, short[0], n_groups)[several] / short[1]
    else:
        terms = np.split(values[np.argsort(groups)], np.cumsum(sizes[several])[:-1])
        sums[several] = [_nearby_decimal(math.fsum(own)) for own in terms]
    return sums


def _nearby_decimal(value: float) -> float:
    short = float(f"{value:.13g}")
    return short if math.isclose(short, value, rel_tol=_ROUNDING) else value
