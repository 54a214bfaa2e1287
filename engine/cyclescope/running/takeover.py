"""When a method that sweeps to the end should take over from those that go length by length.

It pays for its planning out of a small share of the time that they would need. They go on until
they have had a small share of its time, so that the short lengths come early.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from ..methods.bounds import AtLeast
from ..methods.protocol import Method
from ..problems.pieces import Piece
from .piece_kernels import PieceKernels

LONG_FROM = 15  # From this bound up it is asked at once, and not only when the others prove slow.
_SLOW_SECONDS, _QUICK_SECONDS = 0.3, 0.03
_SHARE_OF_THEIR_TIME, _SHARE_FOR_SHORT_LENGTHS = 0.03, 0.04
_LEAST_PATIENCE, _MOST_PATIENCE = 0.004, 0.15
_MOST_FORESEEN_GROWTH = 10  # In the others' time, when deciding whether to compile.
_LEEWAY, _MOST_LEEWAY = 3, 20


class Rivals(NamedTuple):
    """The seconds of the other methods: so far, with their next stage; and from now to the end."""

    soon: float
    to_the_end: float


class Offer(NamedTuple):
    longest: int
    seconds: float
    most_seconds: float = math.inf


class Takeover:
    def __init__(
        self,
        method: Method,
        others: list[Method],
        piece: Piece,
        longest: int,
        kernels: PieceKernels,
    ) -> None:
        self._kernels = kernels
        self.method, self.seconds = method, math.inf
        self._others, self._piece, self._longest = others, piece, longest
        self._at_least = 0.0
        self._probed: float | None = None

    def against(
        self, rivals: Rivals, next_seconds: float, check: Callable[[], None]
    ) -> Offer | None:
        if self._longest < LONG_FROM and rivals.to_the_end < _SLOW_SECONDS:
            return None
        patience = min(_SHARE_OF_THEIR_TIME * rivals.to_the_end, max(rivals.soon, _LEAST_PATIENCE))
        if not self.method.is_contender(self._piece, self._longest, patience):
            return None
        at_stake = min(rivals.to_the_end, _MOST_FORESEEN_GROWTH * rivals.soon)
        if not self._kernels.are_worth(self.method, at_stake):
            return None
        seconds = self.seconds = self._expected(self._longest, patience / 2, check)
        to_the_end = rivals.to_the_end
        if seconds > _QUICK_SECONDS:
            if rivals.soon < _SHARE_FOR_SHORT_LENGTHS * seconds or seconds > to_the_end:
                return None
            if to_the_end > next_seconds:
                to_the_end = max(self._probed_to_the_end(seconds), next_seconds)
        if seconds > to_the_end:
            return None
        most = min(max(_LEEWAY * seconds, to_the_end / 2), _MOST_LEEWAY * seconds)
        return Offer(self._longest, seconds, max(most, _SLOW_SECONDS))

    def alone(self, length: int, spent: float, check: Callable[[], None]) -> Offer:
        """With no other method, it sweeps the short lengths first by itself."""
        whole = Offer(self._longest, self._expected(self._longest, _QUICK_SECONDS, check))
        self.seconds, rung = whole.seconds, length + 2 + length // 3
        if whole.seconds > _SLOW_SECONDS and rung < self._longest:
            patience = _SHARE_OF_THEIR_TIME * _SHARE_FOR_SHORT_LENGTHS * whole.seconds
            short = Offer(rung, self._expected(rung, max(patience, _LEAST_PATIENCE), check))
            if spent + short.seconds <= 2 * _SHARE_FOR_SHORT_LENGTHS * whole.seconds:
                return short
        return whole

    def note_failure(self, seconds: float) -> None:
        """It is tried again once the others have had as long."""
        self._at_least = max(seconds / _SHARE_FOR_SHORT_LENGTHS, 4 * self._at_least)

    def _expected(self, length: int, patience: float, check: Callable[[], None]) -> float:
        self._kernels.load(self.method)
        check()
        seconds = self.method.seconds(self._piece, length, min(patience, _MOST_PATIENCE))
        return max(seconds, self._at_least)

    def _probed_to_the_end(self, to_beat: float) -> float:
        if self._probed is None:
            self._probed = math.inf
            for other in self._others:
                is_contender = other.is_contender(self._piece, self._longest, to_beat)
                if not (is_contender and self._kernels.are_compiled(other)):
                    continue
                self._kernels.load(other)
                seconds = other.seconds(self._piece, self._longest, 0.0)
                if not isinstance(seconds, AtLeast):
                    self._probed = min(self._probed, 1.3 * seconds)
        return self._probed
