"""A question, put in the terms that the methods share."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ..basics.arrays import Array
from ..kernels.tally import TOTAL
from .pieces import Piece


@dataclass(frozen=True, eq=False)
class Problem:
    """The oriented cycles of length 3 and more, or the paths, in some pieces of a graph."""

    pieces: list[Piece]
    max_length: int
    directed: bool
    weighted: bool = False
    paths: bool = False
    through: bool = False
    tally: int = TOTAL
    min_length: int = 3
    methods: tuple[Any, ...] = ()  # Its own, where the usual methods would count something else.

    def tallied(self, tally: int, labels: Array | None = None) -> "Problem":
        """The same problem, with its sums split. `labels` go by the graph's vertices."""
        pieces = [
            replace(p, tally=tally, labels=p.labels if labels is None else labels[p.vertices])
            for p in self.pieces
        ]
        return replace(self, pieces=pieces, tally=tally)

    @cached_property
    def longest(self) -> int:
        """The greatest length that needs counting."""
        return min(self.max_length, max((piece.longest for piece in self.pieces), default=0))
