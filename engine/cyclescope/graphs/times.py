"""An attribute read as the time of each record, and a window on that clock."""

import math
from bisect import bisect_right
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd

from ..basics.arrays import Array, distinct
from ..basics.numerals import short_decimals
from ..doubts import Doubt, warn_of
from ..errors import CyclescopeError, quoted
from .attributes import as_number, fault_of_record, record_column, record_numbers
from .dates import as_dates, as_seconds, distinct_values, order_doubt
from .graph import Graph

_LONGEST_SPAN = 1e308
_UNIX_SECONDS = (10**8, 10**10)  # From 1973 to 2286.
_UNIX_TICKS = (1, 10**3, 10**6, 10**9)
_DURATIONS = "'2d', '12 hours' or '1 week'"


def ranked_times(graph: Graph, attribute: str, **spans: object) -> list[Array]:
    """Each record's place among the distinct times.

    Then, for each of the named spans of time, the last place that is within it of each place.
    """
    sizes = {name: _valid_span(name, span) for name, span in spans.items()}
    wants_dates = any(seconds is not None for _, seconds in sizes.values())
    times, ticks = _record_times(graph, attribute, wants_dates)
    levels, ranks = distinct(times)
    found = [ranks]
    for name, (number, seconds) in sizes.items():
        if number and ticks is not None:
            raise CyclescopeError(
                f"{quoted(attribute)} holds dates, so the {name} {quoted(spans[name])} needs a "
                f"unit, as in {_DURATIONS}."
            )
        if seconds is not None and len(levels):
            number = seconds * (ticks or _known_ticks(levels, attribute))
        is_open = number is None or not len(levels)
        found.append(
            np.full(len(levels), len(levels) - 1) if is_open else _deadlines(levels, number)
        )
    return found


def _valid_span(name: str, window: object) -> tuple[Fraction | None, Fraction | None]:
    """As a plain number, or else in seconds."""
    if window is None:
        return None, None
    seconds = as_seconds(window)
    is_other = seconds is not None or isinstance(window, bool | np.timedelta64)
    number = None if is_other else as_number(window)
    size = seconds if number is None else Fraction(str(number))
    if size is None or size < 0:
        raise CyclescopeError(
            f"The {name} must be a number, 0 or more, or a duration such as {_DURATIONS}, not "
            f"{quoted(window)}. Give months and years in days."
        )
    return (None, size) if number is None else (size, None)


def _record_times(graph: Graph, attribute: str, wants_dates: bool) -> tuple[Array, int | None]:
    """Numbers; and if they stand for dates, how many make a second."""
    column = record_column(graph, attribute)
    if column.dtype.kind == "i" and wants_dates and (days := packed_days(column)) is not None:
        column = days
    if column.dtype.kind in "biuf" or (column.dtype.kind in "OU" and is_numeric(column)):
        return record_numbers(graph, attribute), None
    if column.dtype.kind in "OU":
        codes, values = distinct_values(column)
        warn_of_order(graph, attribute, values)
        column = as_dates(values)[codes]
    is_faulty = np.isnat(column) if column.dtype.kind in "mM" else np.ones(len(column), bool)
    if is_faulty.any():
        fault = fault_of_record(graph, attribute, int(is_faulty.argmax()), "a date")
        raise CyclescopeError(f"{fault} Times are all dates, or all numbers.")
    return as_ticks(column)


def warn_of_order(graph: Graph, attribute: str, values: Array) -> None:
    if (doubt := order_doubt(attribute, values)) and doubt not in graph.doubts:
        warn_of([Doubt(f"{doubt.cause} To settle it, write them year first.")])


def as_ticks(times: Array) -> tuple[Array, int]:
    """Dates or durations as whole numbers, and how many make a second."""
    unit = "ns" if np.datetime_data(times.dtype)[0] == "ns" else "us"
    ticks = 10**9 if unit == "ns" else 10**6
    return times.astype(f"{times.dtype.kind}8[{unit}]").view(np.int64), ticks


def is_numeric(column: Array) -> bool:
    glance = column[:101].tolist()
    return 2 * sum(as_number(value) is not None for value in glance) > len(glance)


def packed_days(numbers: Array) -> Array | None:
    """Dates written as 20240131."""
    if not len(numbers) or numbers.min() < 1800_00_00 or numbers.max() > 2200_00_00:
        return None
    days = np.array(pd.to_datetime(numbers.astype(str), format="%Y%m%d", errors="coerce"))
    return None if np.isnat(days).any() else days


def unix_ticks(first: Any, last: Any) -> int | None:
    """How many make a second, if these could be Unix times."""
    low, high = _UNIX_SECONDS
    return next((t for t in _UNIX_TICKS if low * t <= first and last < high * t), None)


def _known_ticks(levels: Array, attribute: str) -> int:
    if ticks := unix_ticks(levels[0], levels[-1]):
        return ticks
    raise CyclescopeError(
        f"{quoted(attribute)} holds numbers that are neither dates nor Unix times, so their unit "
        "is unknown. Give the window as a plain number in that unit."
    )


def _deadlines(levels: Array, window: Any) -> Array:
    """Floats count as the decimals that they print as, so that 0.4 is within 0.3 of 0.1."""
    if levels.dtype.kind == "i" and (span := int(levels[-1]) - int(levels[0])) < 2**62:
        since = levels - levels[0]
        stops = np.searchsorted(since, since + min(math.floor(window), span), "right")
        return np.asarray(stops - 1)
    # Floats settle all but the times that lie within rounding of a window's end.
    rough, size = levels.astype(np.float64), float(min(window, _LONGEST_SPAN))
    margin = 4 * np.spacing(np.abs(rough) + size)
    stops, latest = (np.searchsorted(rough, rough + size + m, "right") for m in (-margin, margin))
    unsure = np.flatnonzero(stops < latest)
    if len(unsure) and levels.dtype.kind == "f" and (short := short_decimals(levels)):
        return _deadlines(short[0], window * short[1])
    for i in unsure.tolist():
        end = _as_written(levels[i]) + window
        stops[i] = bisect_right(levels, end, stops[i], latest[i], key=_as_written)
    return np.asarray(stops - 1)


def _as_written(time: Any) -> Fraction:
    return Fraction(str(time))
