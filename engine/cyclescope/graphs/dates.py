"""Dates and durations as people write them."""

import datetime
import re
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd

from ..basics.arrays import Array, object_array
from ..doubts import Doubt
from ..errors import quoted

_DAY_AND_MONTH = re.compile(r"\s*(\d\d?)([./-]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?![\d.]),?(\s.*|)", re.S)
_HAS_A_DAY = re.compile(r"\d[./-] ?\d\d?[./-] ?\d|\d:\d\d|\d{4}-\d\d|\d{8}T|[A-Za-z]{3}.*\d\d")
_HAS_A_TIME = re.compile(r"\d:\d\d|\dT\d|\d\s*[ap]m", re.I)
_MONTH = re.compile(r"\d{4}-\d\d|[A-Za-z]+\.? \d{4}")
_LAST_SHORT_YEAR = 68  # As POSIX has it: 68 is 2068, and 69 is 1969.
_UNITS = {
    "ms|milliseconds?": Fraction(1, 1000),
    "s|secs?|seconds?": Fraction(1),
    "m|mins?|minutes?": Fraction(60),
    "h|hrs?|hours?": Fraction(3600),
    "d|days?": Fraction(86_400),
    "w|wks?|weeks?": Fraction(604_800),
}
_SECONDS_IN_NUMPY_UNITS = {
    **{
        unit: Fraction(size)
        for unit, size in (("W", 604_800), ("D", 86_400), ("h", 3600), ("m", 60))
    },
    **{unit: Fraction(1, 1000**i) for i, unit in enumerate(("s", "ms", "us", "ns", "ps"))},
}
_TERM = re.compile(r"\s*(\d+\.?\d*|\.\d+|an?\s|one\s)\s*([a-z]+)[\s,]*")


def as_dates(values: Array) -> Array:
    """Instants in UTC, with NaT for what is no date. One with no zone is taken to be in UTC."""
    if values.dtype.kind == "M":
        return values
    texts = pd.Series([_as_text(value) for value in in_iso_order(values, None)], dtype=object)
    dates = _parsed(texts, "ISO8601")
    others = np.isnat(dates) & texts.notna().to_numpy()
    if others.any():
        written = _parsed(texts[others], "mixed")
        in_nanoseconds = dates.astype(np.promote_types(dates.dtype, written.dtype))
        if np.array_equal(in_nanoseconds.astype(dates.dtype), dates, equal_nan=True):
            dates = in_nanoseconds
        dates[others] = written
    return dates


def date_span(value: object) -> tuple[Fraction, Fraction] | None:
    """The first and last instant of a date, in seconds since 1970. A day or a month is all of it.

    None for what is no date, and for one such as 3/4/2024, which could be two.
    """
    alone = object_array([value])
    if order_doubt("", alone):
        return None
    text = _as_text(in_iso_order(alone, None)[0]) or ""
    if np.isnat(date := as_dates(alone)[0]) and np.isnat(date := _distant_date(text)):
        return None
    start = end = date
    if not _HAS_A_TIME.search(text):
        unit = "M" if _MONTH.fullmatch(text) else "D"
        end = (date.astype(f"M8[{unit}]") + 1).astype(date.dtype)
    ticks = 10**9 if np.datetime_data(date.dtype)[0] == "ns" else 10**6
    first, last = (Fraction(int(instant.view(np.int64)), ticks) for instant in (start, end))
    return first, max(first, last - Fraction(1, 10**9))


def _distant_date(text: str) -> Any:
    """Pandas 2 reads only the years 1677 to 2262, and a range may well end in 9999."""
    try:
        date = datetime.datetime.fromisoformat(text + "-01" if _MONTH.fullmatch(text) else text)
    except ValueError:
        return np.datetime64("NaT", "us")
    offset = np.timedelta64(date.utcoffset() or datetime.timedelta(0), "us")
    return np.datetime64(date.replace(tzinfo=None), "us") - offset


def _as_text(value: object) -> str | None:
    if isinstance(value, datetime.date | datetime.time | np.datetime64):
        value = str(value)
    return value.strip() if isinstance(value, str) and _HAS_A_DAY.search(value) else None


def _parsed(texts: "pd.Series[Any]", style: str) -> Array:
    dates = pd.to_datetime(texts, format=style, utc=True, errors="coerce")
    return np.array(dates.dt.tz_localize(None), "M8[ns]" if dates.dt.unit == "ns" else "M8[us]")


def in_iso_order(values: Array, day_first: bool | None) -> Array:
    """The values, with each date such as 3/4/2024 written year first, all in one order."""
    found = [_day_and_month(value) for value in values]
    if day_first is None:
        day_first = bool(_is_day_first([match for match in found if match]))

    def rewritten(match: re.Match[str]) -> str:
        day, month = (match[1], match[3]) if day_first else (match[3], match[1])
        year = int(match[4])
        if len(match[4]) == 2:
            year += 2000 if year <= _LAST_SHORT_YEAR else 1900
        return f"{year:04}-{month:0>2}-{day:0>2}{match[5]}"

    return object_array([rewritten(m) if m else v for m, v in zip(found, values, strict=True)])


def order_doubt(title: str, values: Array) -> Doubt | None:
    """If nothing in a column of dates shows whether the day or the month comes first."""
    found = [match for match in map(_day_and_month, values) if match]
    unclear = next((match for match in found if int(match[1]) != int(match[3])), None)
    if unclear is None or _is_day_first(found) is not None:
        return None
    cause = (
        f"The dates in {quoted(title)}, such as {quoted(unclear[0])}, were read with the month "
        "first, but the day could be first."
    )
    return Doubt(cause, "Read the day first", {"day_first": True}, {"day_first": False})


def distinct_values(column: Array) -> tuple[Array, Array]:
    """Each cell's place among the distinct ones, and those. A list or the like counts as empty."""
    cells = [v if isinstance(v, str) or pd.api.types.is_scalar(v) else None for v in column]
    return pd.factorize(object_array(cells), use_na_sentinel=False)


def has_day_and_month(column: Array) -> bool:
    """A glance at the top, which spares reading a long column of other text."""
    return column.dtype == object and any(map(_day_and_month, column[:100]))


def _day_and_month(value: object) -> re.Match[str] | None:
    return _DAY_AND_MONTH.fullmatch(value) if isinstance(value, str) else None


def _is_day_first(found: list[re.Match[str]]) -> bool | None:
    for match in found:
        if max(int(match[1]), int(match[3])) > 12:
            return int(match[1]) > 12
    return True if found and found[0][2] == "." else None


def as_seconds(duration: object) -> Fraction | None:
    """The length of a timedelta, or of text such as '2d', '1 week' or '1h 30min'."""
    if isinstance(duration, np.timedelta64):
        code, n_units = np.datetime_data(duration.dtype)
        if np.isnat(duration) or code not in _SECONDS_IN_NUMPY_UNITS:
            return None
        return int(duration.astype(np.int64)) * n_units * _SECONDS_IN_NUMPY_UNITS[code]
    if isinstance(duration, pd.Timedelta):
        return as_seconds(duration.to_timedelta64())
    if isinstance(duration, datetime.timedelta):
        return Fraction(duration // datetime.timedelta.resolution, 10**6)
    if not isinstance(duration, str) or len(duration) > 100 or re.search(r"\d\s*M\b", duration):
        return None  # To pandas, 1M is a month.
    text, seconds = duration.casefold(), Fraction(0)
    if not text or _TERM.sub("", text):
        return None
    for amount, word in _TERM.findall(text):
        unit = next((size for words, size in _UNITS.items() if re.fullmatch(words, word)), None)
        if unit is None:
            return None
        seconds += unit * (1 if amount[0].isalpha() else Fraction(amount))
    return seconds
