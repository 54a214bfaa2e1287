"""An attribute read as the time of each record, and a window on that clock."""

import math
from bisect import bisect_right
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..basics.arrays import Array, distinct, object_array
from ..basics.numerals import short_decimals
from ..errors import CyclescopeError, quoted
from .attributes import (
    as_number,
    distinct_values,
    fault_of_record,
    is_missing,
    record_column,
    record_numbers,
    warn_on_use,
)
from .column_types import column_type, marked_type
from .date_order import in_iso_order
from .dates import as_dates, packed_dates, unix_ticks
from .durations import as_seconds
from .graph import Graph

_LONGEST_SPAN = 1e308
_DURATIONS = "'2d', '12 hours' or '1 week'"


def ranked_times(graph: Graph, attribute: str, **spans: object) -> list[Array]:
    """Each record's place among the distinct times.

    Then, for each of the named spans of time, the last place that is within it of each place.
    """
    sizes = {name: _valid_span(name, span) for name, span in spans.items()}
    times, ticks = _record_times(graph, attribute)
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


class Clock(NamedTuple):
    """Dates or durations as whole numbers."""

    values: Array
    is_known: Array
    ticks: int  # So many make a second.
    is_duration: bool


def _record_times(graph: Graph, attribute: str) -> tuple[Array, int | None]:
    """Numbers; and if they stand for dates, how many make a second."""
    column = record_column(graph, attribute)
    clock = None if column.dtype.kind in "biuf" else record_clock(graph, attribute)
    if clock is None:
        numbers = record_numbers(graph, attribute, "a date or ")
        dates = None if marked_type(column) == "number" else packed_dates(numbers)
        return (numbers, None) if dates is None else as_ticks(dates)
    if not clock.is_known.all():
        wanted = "a duration" if clock.is_duration else "a date"
        fault = fault_of_record(graph, attribute, int(clock.is_known.argmin()), wanted)
        raise CyclescopeError(f"{fault} Times are all dates, all durations or all numbers.")
    return clock.values, clock.ticks


def record_clock(graph: Graph, attribute: str) -> Clock | None:
    """None if no record has a date or a duration there, or if the column is of numbers."""
    column = record_column(graph, attribute)
    if column.dtype.kind in "mM":
        values, ticks = as_ticks(column)
        return Clock(values, ~np.isnat(column), ticks, column.dtype.kind == "m")
    if column_type(attribute, column) in ("number", "money"):
        return None
    codes, levels = distinct_values(column)
    if as_seconds(next((level for level in levels if not is_missing(level)), None)) is not None:
        seconds = list(map(as_seconds, levels))
        is_known = np.array([own is not None for own in seconds])
        ticks = math.lcm(*{own.denominator for own in seconds if own})
        whole = _integers([int((own or 0) * ticks) for own in seconds])
        return Clock(whole[codes], is_known[codes], ticks, True)
    ordered, doubt = in_iso_order(attribute, levels)
    dates = as_dates(ordered)
    if np.isnat(dates).all():
        return None
    warn_on_use(graph, [doubt], "To settle it, write them year first, with four digits.")
    values, ticks = as_ticks(dates[codes])
    return Clock(values, ~np.isnat(dates)[codes], ticks, False)


def as_ticks(times: Array) -> tuple[Array, int]:
    """Dates or durations as whole numbers, and how many make a second."""
    own = np.datetime_data(times.dtype)[0]
    unit, ticks = ("ns", 10**9) if own == "ns" else ("us", 10**6)
    if times.dtype.kind == "m" and (tick := as_seconds(np.ones(1, times.dtype)[0])):
        counts, size = np.where(np.isnat(times), 0, times.view(np.int64)), tick.numerator
        fits = int(np.abs(counts).max(initial=0)) * size < 2**63
        return (counts if fits else counts.astype(object)) * size, tick.denominator
    return times.astype(f"{times.dtype.kind}8[{unit}]").view(np.int64), ticks


def _integers(numbers: list[int]) -> Array:
    return np.array(numbers) if max(map(abs, numbers)) < 2**63 else object_array(numbers)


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
