"""Exact answers."""

import html
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from types import MappingProxyType
from typing import Any, TypeVar

import pandas as pd

Number = int | float | Decimal
Value = TypeVar("Value")

DIRECT = "direct"


class ByLength(Mapping[int, Value]):
    """A read-only mapping from the lengths 1, 2, ... in order."""

    def __init__(self, values: Mapping[int, Value]) -> None:
        self._values = dict(values)

    def __getitem__(self, length: int) -> Value:
        return self._values[length]

    def __iter__(self) -> Iterator[int]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)


class Counts(ByLength[Any]):
    """The count, or weighted sum, at every length from 1 up.

    A value is an `int`, or a `float` where weights are fractional: a `Decimal` if it is too small
    or too large for a float. After a cancel, `complete` is False and only the finished lengths are
    here.
    """

    def __init__(
        self,
        values: Mapping[int, Number],
        *,
        complete: bool,
        method: Mapping[int, str],
        seconds: Mapping[int, float],
        work: Mapping[int, int],
    ) -> None:
        super().__init__(values)
        self._complete = complete
        self._method, self._seconds, self._work = dict(method), dict(seconds), dict(work)
        self._filled: dict[str, dict[int, Any]] = {}

    @property
    def complete(self) -> bool:
        return self._complete

    @property
    def method(self) -> Mapping[int, str]:
        """The method that did most of each length.

        It is "direct" where no search was needed, and "python" where no kernel was.
        """
        return self._at_every_length("method", self._method, DIRECT)

    @property
    def seconds(self) -> Mapping[int, float]:
        """The time spent searching. Lengths counted in one sweep put it on the longest."""
        return self._at_every_length("seconds", self._seconds, 0.0)

    @property
    def work(self) -> Mapping[int, int]:
        """What was visited: subgraphs (sieve), paths (johnson), halves, states or rows (ayz)."""
        return self._at_every_length("work", self._work, 0)

    def _at_every_length(self, name: str, given: dict[int, Any], usual: Any) -> Mapping[int, Any]:
        """Filled in when first asked for: thousands of lengths may cost more than their count."""
        if name not in self._filled:
            self._filled[name] = {length: given.get(length, usual) for length in self}
        return MappingProxyType(self._filled[name])

    def to_frame(self) -> pd.DataFrame:
        """Columns length, count, method, seconds and work."""
        return pd.DataFrame(
            {
                "length": list(self),
                "count": exact_column(list(self.values())),
                "method": list(self.method.values()),
                "seconds": list(self.seconds.values()),
                "work": list(self.work.values()),
            }
        )

    def __repr__(self) -> str:
        return f"Counts({self._values}{'' if self.complete else ', complete=False'})"

    def _repr_html_(self) -> str:
        return html_table(self.to_frame()[["length", "count", "method"]], self.complete)


@dataclass(frozen=True)
class SignedCounts:
    """Cycles with an even number of negative edges, and cycles with an odd number."""

    positive: Counts
    negative: Counts
    negative_edge_share: float

    @property
    def complete(self) -> bool:
        return self.positive.complete

    @property
    def negative_share(self) -> dict[int, float | None]:
        """n / (p + n) at each length, or None where there is no cycle."""
        pairs = ((length, self.negative[length], p) for length, p in self.positive.items())
        return {length: float(Fraction(n, p + n)) if p + n else None for length, n, p in pairs}

    @property
    def expected_share(self) -> dict[int, float]:
        """The negative share if every edge took its sign independently."""
        return {n: independent_share(self.negative_edge_share, n) for n in self.positive}

    def to_frame(self) -> pd.DataFrame:
        """Columns length, positive, negative, negative_share and expected_share."""
        return pd.DataFrame(
            {
                "length": list(self.positive),
                "positive": exact_column(list(self.positive.values())),
                "negative": exact_column(list(self.negative.values())),
                "negative_share": pd.Series(list(self.negative_share.values()), dtype=float),
                "expected_share": list(self.expected_share.values()),
            }
        )

    def _repr_html_(self) -> str:
        return html_table(self.to_frame(), self.complete)


def independent_share(negative_edge_share: float, length: int) -> float:
    return (1 - (1 - 2 * negative_edge_share) ** length) / 2


def exact_column(values: list[Any]) -> "pd.Series[Any]":
    """Numbers in a column that keeps every digit."""
    too_large = any(isinstance(value, int) and abs(value) >= 2**63 for value in values)
    return pd.Series(values, dtype=object if too_large or not values else None)


def html_table(frame: pd.DataFrame, complete: bool, caption: str = "") -> str:
    caption = caption if complete else f"{caption} Stopped early."
    return frame.to_html(index=False) + (f"<p>{html.escape(caption)}</p>" if caption else "")
