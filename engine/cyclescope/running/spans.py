"""How many lengths one sweep should cover."""

import math
from collections.abc import Callable

from ..kernels.tally import BY_END
from ..methods.protocol import Method
from ..problems.pieces import Piece

SPAN_FROM = 11  # Shorter lengths are counted one at a time, unless the method levels off.
_SPAN_GROWTH = 8
_NEGLIGIBLE_SECONDS = 0.004
_LEAP_GROWTH, _LEAP_SECONDS, _OVERRUN = 50, 1.0, 4


def can_span(method: Method, piece: Piece, length: int) -> bool:
    is_long = length >= SPAN_FROM or method.levels_off
    return method.spans_lengths and piece.tally != BY_END and is_long


def furthest_span(seconds: Callable[[int], float], shortest: int, longest: int) -> int:
    """Where costs grow slowly, one sweep for many lengths beats a sweep for each."""
    affordable = max(_SPAN_GROWTH * seconds(shortest), _NEGLIGIBLE_SECONDS)
    low, high = shortest, longest + 1
    if longest > shortest and seconds(longest) <= affordable:
        return longest
    trial = shortest + 2
    while trial < high and high - low > max(1, (low - shortest) // 2):
        if seconds(trial) <= affordable:
            low = trial
        else:
            high = trial
        trial = min(shortest + 4 * (low - shortest), math.ceil((low + high) / 2))
        if trial <= low:
            break
    return low


def furthest_leap(seconds: Callable[[int], float], shortest: int, longest: int) -> int:
    """The span of a method that levels off. To stop short of the end is to search twice."""
    if seconds(longest) <= max(_LEAP_GROWTH * seconds(shortest), _LEAP_SECONDS):
        return longest
    return furthest_span(seconds, shortest, longest)


def most_leap_seconds(expected: float) -> float:
    """Probes can miss a burst of records, which must not keep the short lengths from a Stop."""
    return _OVERRUN * max(expected, _LEAP_SECONDS)
