"""A column of the records as numbers, dates or categories, and a summary to choose from."""

import math
import sys
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from ..basics.arrays import Array, object_array
from ..doubts import Doubt
from .amounts import NumberStyle
from .attributes import amounts_of, distinct_values, is_missing, record_column, warn_on_use
from .column_types import column_type, marked_type, names_in, typed
from .graph import Graph
from .times import record_clock

Kind = Literal["number", "date", "category"]

_BINS = 24
_MOST_CATEGORIES = 100


class Scale(NamedTuple):
    """`values` and `is_faulty` have a cell for each of the `records` that hold something."""

    kind: Kind
    records: Array
    values: Array
    is_faulty: Array  # Where a column of numbers or dates holds something else.
    ticks: int = 1  # Dates are whole numbers, of which so many make a second.
    is_duration: bool = False  # If so, the numbers are seconds.
    has_lists: bool = False

    @property
    def cell(self) -> str:
        """What each record should hold."""
        return "a duration" if self.is_duration else f"a {self.kind}"


def scale_of(graph: Graph, column: str) -> Scale:
    """By the column's type."""
    cells = record_column(graph, column)
    if cells.dtype.kind in "iuf" and marked_type(cells) not in ("name", "category"):
        return _of_numbers(cells)
    own = column_type(column, cells)
    codes, levels = distinct_values(cells)
    if own in ("number", "money"):
        found = typed(column, codes, levels, own)
        warn_on_use(graph, [*found.doubts, Doubt(found.strays) if found.strays else None])
        return _of_numbers(found.values[codes])
    records = np.flatnonzero(np.array([not is_missing(level) for level in levels], bool)[codes])
    if own == "date" and (clock := record_clock(graph, column)):
        values, is_faulty = clock.values[records], ~clock.is_known[records]
        if clock.is_duration:
            return Scale("number", records, values / clock.ticks, is_faulty, is_duration=True)
        return Scale("date", records, values, is_faulty, clock.ticks)
    if own in ("date", "sign") and not (numbers := spelled_numbers(graph, column)).is_faulty.any():
        return numbers
    texts = object_array([_as_text(level) for level in levels])[codes[records]]
    return Scale("category", records, texts, np.zeros(len(records), bool), has_lists=own == "names")


def spelled_numbers(graph: Graph, column: str) -> Scale:
    """Whatever the column's type."""
    codes, levels = distinct_values(record_column(graph, column))
    amounts = amounts_of(object_array(list(levels)), NumberStyle())
    is_faulty = ~np.array([is_missing(level) for level in levels], bool) & pd.isna(amounts.values)
    records = np.flatnonzero((is_faulty | ~pd.isna(amounts.values))[codes])
    return Scale("number", records, amounts.values[codes[records]], is_faulty[codes[records]])


def _of_numbers(numbers: Array) -> Scale:
    records = np.flatnonzero(~pd.isna(numbers))
    return Scale("number", records, numbers[records], np.zeros(len(records), bool))


def _as_text(cell: object) -> str:
    return (
        "; ".join(names_in(cell))
        if isinstance(cell, list | tuple | set | np.ndarray)
        else str(cell)
    )


@dataclass(frozen=True)
class ColumnSummary:
    """Dates are `pd.Timestamp`s in UTC, with no zone."""

    kind: Kind
    counts: tuple[int, ...]
    """The records in each bin, or of each category."""
    n_missing: int
    least: Any = None
    most: Any = None
    bins: tuple[Any, ...] = ()
    """The bins' ends, which are evenly spaced."""
    categories: tuple[str, ...] = ()
    """The commonest, in that order."""
    n_categories: int = 0


def column_summary(graph: Graph, column: str) -> ColumnSummary:
    """A column on which a range would be refused is summed up as categories."""
    scale = scale_of(graph, column)
    n_missing = len(graph.edge_of_record) - len(scale.records)
    if scale.kind == "category" or scale.is_faulty.any() or not len(scale.records):
        tally = pd.Series(record_texts(graph, column, scale), dtype=object).value_counts()
        top = tally.head(_MOST_CATEGORIES)
        return ColumnSummary(
            "category",
            tuple(top.tolist()),
            n_missing,
            categories=tuple(top.index),
            n_categories=len(tally),
        )
    least, most = scale.values[[scale.values.argmin(), scale.values.argmax()]].tolist()
    counts, bins = _histogram(scale.values)
    if scale.kind == "date":
        unit: Literal["ns", "us"] = "ns" if scale.ticks == 10**9 else "us"
        ends = (least, *map(round, bins[1:-1]), most)
        dates = tuple(pd.Timestamp(np.datetime64(end, unit)) for end in ends)
        return ColumnSummary(scale.kind, tuple(counts), n_missing, dates[0], dates[-1], dates)
    return ColumnSummary(scale.kind, tuple(counts), n_missing, least, most, tuple(bins))


def record_texts(graph: Graph, column: str, scale: Scale) -> Array:
    if scale.kind == "category":
        return scale.values
    return object_array([str(cell) for cell in record_column(graph, column)[scale.records]])


def _histogram(values: Array) -> tuple[list[int], list[float]]:
    limit = sys.float_info.max / 4  # So that the range's width is a float too.
    points = np.clip(values if values.dtype == object else values.astype(float), -limit, limit)
    points = points.astype(float)
    low, high = points.min(), points.max()
    n_bins = min(_BINS, math.floor(high - low) + 1) if values.dtype.kind in "iu" else _BINS
    ends = np.linspace(low, high, (n_bins if high > low else 1) + 1)
    return np.histogram(points, ends)[0].tolist(), ends.tolist()
