"""Dates as people write them."""

import datetime
import re
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd

from ..basics.arrays import Array, object_array
from .date_order import MONTHS, in_iso_order
from .periods import period_of, with_month_as_number

_HAS_A_DAY = re.compile(
    rf"\d[./-] ?\d\d?[./-] ?\d|\d:\d\d|\d{{4}}-\d\d|\d{{8}}[T ]|({'|'.join(MONTHS)}).*\d\d", re.I
)
_HAS_A_TIME = re.compile(r"\d:\d\d|\dT\d|\d{8} \d|\d\s*[ap]m", re.I)
_MONTH = re.compile(r"\d{4}-\d\d|[A-Za-z]+\.? \d{4}")
_LETTERS = re.compile(r"[^\W\d_]{2}")
# Left to itself, pandas reads GMT+2 as two hours behind. A name may follow, as JavaScript has it.
_OFFSET = re.compile(r"\s*\(?(?:GMT|UTC?) ?([-+])(\d\d?):?(\d\d)?\)?(?!\d)", re.I)
_ZONE_AFTER_OFFSET = re.compile(r"(?<=[-+]\d\d:\d\d)\s*[(\[].*|(?<=[-+]\d{4}) \(?[A-Z]{3,4}\)?$")
_LOG_TIME = re.compile(r"(?<=/\d{4}):(?=\d\d:)")  # As in 25/Mar/2024:10:00:00.
# CST, IST and BST each name several zones, so they are no dates.
_HOURS_AHEAD = {
    "WET": 0,
    "WEST": 1,
    "CET": 1,
    "CEST": 2,
    "MEZ": 1,
    "MESZ": 2,
    "EET": 2,
    "EEST": 3,
    "EST": -5,
    "EDT": -4,
    "CDT": -5,
    "MST": -7,
    "MDT": -6,
    "PST": -8,
    "PDT": -7,
    "HST": -10,
    "HKT": 8,
    "SGT": 8,
    "JST": 9,
    "KST": 9,
    "AEST": 10,
    "AEDT": 11,
    "NZST": 12,
    "NZDT": 13,
}
_ZONE = re.compile(rf"\b({'|'.join(_HOURS_AHEAD)})\b")
_PACKED = {8: "%Y%m%d", 10: "%Y%m%d%H", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S", 17: "%Y%m%d%H%M%S%f"}
_UNIX_SECONDS = (10**8, 10**10)  # From 1973 to 2286.
_UNIX_TICKS = (1, 10**3, 10**6, 10**9)


def as_dates(values: Array) -> Array:
    """Instants in UTC, with NaT for what is no date. One with no zone is taken to be in UTC."""
    if values.dtype.kind == "M":
        return values
    texts = pd.Series([_as_text(value) for value in in_iso_order("", values)[0]], dtype=object)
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
    """The first and last instant of a date, in seconds since 1970. A day or a quarter is all of it.

    None for what is no date, and for one such as 3/4/2024, which could be two.
    """
    alone = object_array([value])
    ordered, doubt = in_iso_order("", alone)
    if doubt:
        return None
    text = _as_text(ordered[0]) or ""
    if np.isnat(date := as_dates(alone)[0]) and np.isnat(date := _distant_date(text)):
        return None
    start = end = date
    if not _HAS_A_TIME.search(text):
        unit = "M" if _MONTH.fullmatch(text) else "D"
        period = period_of(str(value))
        end = (period.stop if period else date.astype(f"M8[{unit}]") + 1).astype(date.dtype)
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
    elif isinstance(value, pd.Period):
        value = str(value.start_time)
    if not isinstance(value, str):
        return None
    if has_words := _LETTERS.search(value):
        value = with_month_as_number(value).removesuffix(" Uhr")
    if not _HAS_A_DAY.search(value):
        period = period_of(value)
        return str(period.start) if period else None
    if has_words:
        value = _OFFSET.sub(lambda m: f" {m[1]}{m[2]:0>2}:{m[3] or '00'}", value)
        value = _ZONE_AFTER_OFFSET.sub("", _LOG_TIME.sub(" ", value))
        value = _ZONE.sub(lambda m: f"{_HOURS_AHEAD[m[1]]:+03}:00", value)
    return str(value.strip())


def _parsed(texts: "pd.Series[Any]", style: str) -> Array:
    dates = pd.to_datetime(texts, format=style, utc=True, errors="coerce")
    return np.array(dates.dt.tz_localize(None), "M8[ns]" if dates.dt.unit == "ns" else "M8[us]")


def packed_dates(numbers: Array) -> Array | None:
    """The dates, if all the numbers are such as 20240131 or 202401311530."""
    if numbers.dtype.kind not in "iuf" or not len(numbers) or not 0 < numbers[0] < 10**17:
        return None
    n_digits = len(str(int(numbers[0])))
    # With ten digits, the years before 1900 would be the Unix times of today.
    first, last = (1800, 2200) if n_digits == 8 else (1900, 2100)
    year = 10 ** (n_digits - 4)
    if n_digits not in _PACKED or not first * year <= numbers.min() <= numbers.max() < last * year:
        return None
    if (numbers % 1).any():
        return None
    codes, levels = pd.factorize(numbers.astype(np.int64))
    dates = pd.to_datetime(levels.astype(str), format=_PACKED[n_digits], errors="coerce")
    return None if dates.hasnans else np.asarray(np.array(dates)[codes])


def unix_ticks(first: Any, last: Any) -> int | None:
    """How many make a second, if these could be Unix times."""
    low, high = _UNIX_SECONDS
    return next((t for t in _UNIX_TICKS if low * t <= first and last < high * t), None)
