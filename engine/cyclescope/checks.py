"""Checks on the arguments that many functions share."""

from numbers import Integral, Real

from .errors import CyclescopeError, quoted

LONGEST_LENGTH = 10_000_000


def whole_number(value: object, what: str, least: int = 1, most: int | None = None) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise CyclescopeError(
            f"{what} must be a whole number, {least} or more, not {quoted(value)}."
        )
    if most is not None and int(value) > most:
        raise CyclescopeError(f"{what} must be at most {most:,}, not {quoted(value)}.")
    return int(value)


def valid_length(value: object) -> int:
    return whole_number(value, "The length", most=LONGEST_LENGTH)


def positive_number(value: object, what: str) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not float(value) > 0:
        raise CyclescopeError(f"{what} must be a number above 0, not {quoted(value)}.")
    return float(value)
