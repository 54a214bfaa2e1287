"""What a counting method provides."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ..basics.arrays import Array
from ..kernels.search import Meter, Search
from ..kernels.tally import Tally
from ..problems.exact import count_bits, weight_bits
from ..problems.pieces import Piece
from ..problems.problem import Problem

DEFAULT_MEMORY = 2**30

Searcher = Callable[[Search, Tally, Meter], None]


@dataclass(frozen=True)
class Sweep:
    """One pass of a method over a piece, for a range of lengths."""

    method: str
    shortest: int
    longest: int
    weighting: int = 0
    modulus: int = 0
    seconds: float = 0.0  # Expected, on one thread. Scratch space is sized by it.
    memory: int = DEFAULT_MEMORY  # Bytes that each thread may use.


class Method(ABC):
    name: ClassVar[str]
    spans_lengths: ClassVar[bool] = True
    """Whether a sweep for one length finds the shorter ones at little extra cost."""
    splits_roots: ClassVar[bool] = True
    """Whether a root's search can be dealt out in parts."""
    keeps_work: ClassVar[bool] = False
    """Whether what it does for one length is not done again for the next."""

    def objection(self, problem: Problem, memory: int) -> str | None:
        """Why the method cannot answer, as the end of a sentence about it. None if it can."""
        return None

    def adapt(self, piece: Piece) -> Piece:
        """The form of the piece that the method searches. The calls below get this form."""
        return piece

    def bits(self, piece: Piece, weighting: int, length: int) -> float:
        """log2 of a bound on any sum that a sweep up to this length can give."""
        return count_bits(piece, length) + weight_bits(piece, weighting, length)

    def multiple(self, length: int) -> int:
        """How many times over the method's sums count each oriented cycle or path."""
        return 1

    def is_contender(self, piece: Piece, length: int, seconds_to_beat: float) -> bool:
        """False where the method plainly loses, which spares `auto` the probes."""
        return True

    def root_costs(self, piece: Piece, length: int) -> Array | None:
        """The relative cost of each root, where the method knows it beforehand."""
        return None

    @abstractmethod
    def searcher(self, piece: Piece, sweep: Sweep) -> Searcher:
        """A function with its own scratch space, which one thread calls for task after task."""

    @abstractmethod
    def probe(self, piece: Piece, length: int, roots: Array, probes: int) -> Array:
        """The expected steps from each of these roots, by so many random descents from each."""

    def probe_with_floors(
        self, piece: Piece, length: int, roots: Array, probes: int
    ) -> tuple[Array, Array]:
        """The same steps, and for each root whether they are only a lower bound."""
        return self.probe(piece, length, roots, probes), np.zeros(len(roots), np.bool_)


def power_of_two(wanted: float, least: int, most: int) -> int:
    """The least power of two that reaches `wanted`, kept within bounds."""
    ceiling = 1 << (max(most, least).bit_length() - 1)
    return min(1 << math.ceil(math.log2(max(min(wanted, ceiling), least))), ceiling)
