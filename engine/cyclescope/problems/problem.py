"""A question, put in the terms that the methods share."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from .pieces import Piece


class Need(StrEnum):
    """By the names that messages use. A condition that is not reduced needs its own name."""

    PATHS, THROUGH, WEIGHT = "paths", "through", "weight"
    CHORDLESS, TIME, WINDOW = "chordless", "time", "window"
    GAP, TIES, ORDERED, STEP = "gap", "ties", "ordered", "step"
    SPREAD, TOTAL, PRODUCT, DISTINCT, SIGN = "spread", "total", "product", "distinct", "sign"
    ALL_OF, ANY_OF, EDGES, AVOID_EDGES = "all_of", "any_of", "edges", "avoid_edges"
    SEVERAL_ENDS = "several ends"
    BY_VERTEX, BY_EDGE, BY_ENDS, BY_LABEL = "by vertex", "by edge", "by ends", "label"


ROUTES = frozenset({Need.PATHS, Need.THROUGH, Need.WEIGHT})
TALLIES = frozenset({Need.BY_VERTEX, Need.BY_EDGE, Need.BY_ENDS, Need.BY_LABEL})


@dataclass(frozen=True, eq=False)
class Problem:
    """The oriented cycles of length 3 and more, or the paths, in some pieces of a graph."""

    pieces: list[Piece]
    max_length: int
    directed: bool
    needs: frozenset[str]
    """What is asked beyond the total of all cycles. A method must support all of it."""
    min_length: int = 3
    added_length: int = 0
    """By which the pieces' paths, and the lengths here, exceed those that are asked for."""
    is_abandoned: bool = False
    """Whether the run ended before the pieces were found."""

    @cached_property
    def longest(self) -> int:
        """The greatest length that needs counting."""
        return min(self.max_length, max((piece.longest for piece in self.pieces), default=0))
