"""A column of the records as numbers, dates or categories, and a summary to choose from."""

import math
import sys
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from ..basics.arrays import Array, object_array
from .attributes import as_number, is_missing, record_column
from .dates import as_dates, distinct_values
from .graph import Graph
from .times import as_ticks, is_numeric, warn_of_order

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


def scale_of(graph: Graph, column: str) -> Scale:
    cells = record_column(graph, column)
    if cells.dtype.kind in "iufmM":
        records = np.flatnonzero(~pd.isna(cells))
        values, sound = cells[records], np.zeros(len(records), bool)
        if cells.dtype.kind == "M":
            values, ticks = as_ticks(values)
            return Scale("date", records, values, sound, ticks)
        is_duration = cells.dtype.kind == "m"
        values = values / np.timedelta64(1, "s") if is_duration else values
        return Scale("number", records, values, sound)
    codes, levels = distinct_values(cells)
    is_there = np.array([not is_missing(level) for level in levels], bool)
    records = np.flatnonzero(is_there[codes])
    codes, levels = (np.cumsum(is_there) - 1)[codes[records]], levels[is_there]
    are_flags = all(isinstance(level, bool | np.bool_) for level in levels)
    if not are_flags and is_numeric(levels[codes[:101]]):
        numbers = [as_number(level) for level in levels]
        is_faulty = np.array([number is None for number in numbers], bool)
        return Scale("number", records, _exactly(numbers)[codes], is_faulty[codes])
    if 2 * np.isnat(as_dates(levels[:101])).sum() < len(levels[:101]):
        warn_of_order(graph, column, levels)
        dates = as_dates(levels)[codes]
        values, ticks = as_ticks(dates)
        return Scale("date", records, values, np.isnat(dates), ticks)
    texts = object_array([str(level) for level in levels])
    return Scale("category", records, texts[codes], np.zeros(len(records), bool))


def _exactly(numbers: list[int | float | None]) -> Array:
    filled = [number or 0 for number in numbers]
    return np.array(filled) if all(abs(n) < 2**53 for n in filled) else object_array(filled)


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
