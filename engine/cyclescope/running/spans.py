"""How many lengths one sweep should cover."""

import math
from collections.abc import Callable

from ..kernels.tally import BY_END
from ..methods.protocol import Method
from ..problems.pieces import Piece

SPAN_FROM = 11  # Shorter lengths are always counted one at a time.
_SPAN_GROWTH = 8
_NEGLIGIBLE_SECONDS = 0.004


def can_span(method: Method, piece: Piece, length: int) -> bool:
    return method.spans_lengths and piece.tally != BY_END and length >= SPAN_FROM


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
