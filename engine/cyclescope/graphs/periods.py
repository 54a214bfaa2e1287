"""Quarters, weeks, and the other spellings of a month or a day that pandas does not read."""

import datetime
import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np

_YEAR = r"(?P<year>(?:1[89]|2[01])\d\d)"
_QUARTER = r"Q(?P<quarter>[1-4])"
_FORMS = [
    re.compile(form)
    for form in (
        rf"{_YEAR}[-/ ]?{_QUARTER}",
        rf"{_QUARTER}[-/ ]{_YEAR}",
        rf"{_YEAR}-?W(?P<week>\d\d)(?:-?(?P<day>[1-7]))?",
        rf"{_YEAR}(?:-?M|/)(?P<month>0[1-9]|1[012])",
        rf"{_YEAR}[年년] ?(?P<month>\d\d?)[月월](?: ?(?P<day>\d\d?)[日일])?",
    )
]
_DAY_IN_WORDS = re.compile(r"(\d\d?)\.?(?: de)? ([^\W\d_]{3,10})\.?(?: de)? (\d{4})\b")
# How each month starts in German, Dutch, French, Spanish, Portuguese and Italian.
_MONTHS = (
    "jan|jän|ene|gen",
    "feb|f[eé]v",
    "mar|mär|mrz|maa|mrt",
    "apr|avr|abr",
    "ma[iy]|mei|mag",
    "jun|juin|giu",
    "jul|juil|lug",
    "aug|ao[uû]|ago",
    "se[pt]",
    "o[ck]t|out|ott",
    "nov",
    "d[eé][cz]|dic",
)


class Period(NamedTuple):
    start: np.datetime64
    stop: np.datetime64  # The first day after it.


def period_of(text: str) -> Period | None:
    """The days of '2023-Q4', '2024-W07' or '2023M10'."""
    match = next(filter(None, (form.fullmatch(text.strip()) for form in _FORMS)), None)
    if match is None:
        return None
    found = {name: int(digits) for name, digits in match.groupdict().items() if digits}
    year, day = found["year"], found.get("day")
    with suppress(ValueError):  # There is no such week or day.
        if "week" in found:
            start = np.datetime64(datetime.date.fromisocalendar(year, found["week"], day or 1))
            return Period(start, start + np.timedelta64(1 if day else 7, "D"))
        month = found["month"] if "month" in found else 3 * found["quarter"] - 2
        start = np.datetime64(datetime.date(year, month, 1 if day is None else day))
        if day:
            return Period(start, start + np.timedelta64(1, "D"))
        stop = start.astype("M8[M]") + np.timedelta64(1 if "month" in found else 3, "M")
        return Period(start, stop.astype("M8[D]"))
    return None


def with_month_as_number(text: str) -> str:
    """'3. Mai 2024, 10:00' becomes '2024-05-03, 10:00'."""
    if match := _DAY_IN_WORDS.match(text):
        for month, starts in enumerate(_MONTHS, 1):
            if re.match(starts, match[2], re.I):
                return f"{match[3]}-{month:02}-{match[1]:0>2}{text[match.end() :]}"
    return text
