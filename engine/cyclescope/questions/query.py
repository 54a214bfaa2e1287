"""The one description of a question. Counts, forecasts, lists and examples all start from it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ..checks import LONGEST_LENGTH, valid_length, whole_number
from ..errors import CyclescopeError
from ..problems.problem import Need
from .where import ANY, Where, check_together, conditions


def are_several(ends: object) -> bool:
    """A tuple is one name."""
    return isinstance(ends, Iterable) and not isinstance(ends, str | bytes | tuple | frozenset)


@dataclass(frozen=True)
class Query:
    max_length: int | None = None
    where: Where = ANY
    min_length: int = 1
    paths: bool = False
    source: Any = None
    target: Any = None
    oriented: bool = False
    weight: str | None = None
    sign: str | None = None
    """The edge attribute by whose signs the count is split."""
    skip_unsigned: bool = False
    tally: str | None = None
    """One of the tallies in `problems.problem`, or None for totals."""
    label: str | None = None

    def __post_init__(self) -> None:
        longest = LONGEST_LENGTH if self.max_length is None else valid_length(self.max_length)
        if type(self.min_length) is not int or self.min_length != 1:
            shortest = whole_number(self.min_length, "The least length", most=LONGEST_LENGTH)
            if shortest > longest:
                raise CyclescopeError(
                    f"The least length, {shortest:,}, is above the greatest, {longest:,}."
                )
        if self.where is not ANY:
            check_together(self.where)
        for end in ("source", "target") if self.paths else ():
            if are_several(getattr(self, end)):  # An iterator could be read only once.
                object.__setattr__(self, end, list(getattr(self, end)))

    @property
    def needs(self) -> set[str]:
        """Before anything is reduced. Each condition is one, so that none can be overlooked."""
        needs = set(conditions(self.where))
        if self.paths:
            needs.add(Need.PATHS)
        if self.weight is not None or self.sign is not None:
            needs.add(Need.WEIGHT)
        if self.paths and (are_several(self.source) or are_several(self.target)):
            needs.add(Need.SEVERAL_ENDS)
        if self.tally is not None:
            needs.add(self.tally)
        return needs

    def longest(self, n_vertices: int) -> int:
        if self.max_length is None:
            return max(n_vertices - self.paths, 1)
        return int(self.max_length)
