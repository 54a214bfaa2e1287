"""Which of a date's numbers are its day, its month and its year, as a whole column shows."""

import datetime
import re

from ..basics.arrays import Array, object_array
from ..doubts import Doubt
from ..errors import quoted

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")

_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_THREE_NUMBERS = re.compile(
    r"\s*(?:(?P<weekday>[^\W\d_]{2,10})\.?,? +)?(?:(?P<clock>\d\d?:\d\d[\d:.]*(?: ?[ap]m)?),? +)?"
    r"(?P<a>\d\d?)(?P<mark>[./-]) ?(?P<b>\d\d?)(?P=mark) ?(?P<c>\d{4}|\d\d)(?![\d.]),?"
    r"(?P<rest>\s.*|T\d.*|)",
    re.S | re.I,
)
_NAMED_MONTH = rf"(?P<name>{'|'.join(MONTHS)})[a-z]{{0,6}}\.?"
_MONTH_AND_YEAR = re.compile(
    rf"\s*(?:{_NAMED_MONTH}(?:[-/]| ?')|(?P<month>0?[1-9]|1[012])/(?=\d{{4}}))"
    r"(?P<year>\d\d|(?:19|20)\d\d)\s*",
    re.I,
)
_NO_YEAR = re.compile(rf"\s*([a-z]{{3}},? )?{_NAMED_MONTH} +\d\d?( +\d\d?:\d\d[\d:.]*)?\s*", re.I)
_LAST_SHORT_YEAR = 68  # As POSIX has it: 68 is 2068, and 69 is 1969.
_PLACES = {"month": (2, 0, 1), "day": (2, 1, 0), "year": (0, 1, 2)}  # By what comes first.

Numbers = tuple[str, str, str]


def in_iso_order(
    title: str, values: Array, day_first: bool | None = None
) -> tuple[Array, Doubt | None]:
    """The values, with each such as 3/4/2024 or Nov-23 written year first, all in one order."""
    found = [_THREE_NUMBERS.fullmatch(v) if isinstance(v, str) else None for v in values]
    if not (matches := list(filter(None, found))):
        return _months_in_order(title, values)
    first, rival = _order(matches, day_first)
    days = {own: "{:04}-{:02}-{:02}".format(*_day(own, first)) for own in {*map(_numbers, matches)}}

    def rewritten(match: re.Match[str]) -> str:
        return (
            days[_numbers(match)] + (f" {match['clock']}" if match["clock"] else "") + match["rest"]
        )

    ordered = object_array([rewritten(m) if m else v for m, v in zip(found, values, strict=True)])
    if rival is None:
        return ordered, None
    example = next(m[0] for m in matches if _day(_numbers(m), first) != _day(_numbers(m), rival))
    cause = (
        f"The dates in {quoted(title)}, such as {quoted(example)}, were read with the {first} "
        f"first, but the {rival} could be first."
    )
    if "day" not in (first, rival):
        return ordered, Doubt(cause, keep={"day_first": False})
    other, keep = ({"day_first": own == "day"} for own in (rival, first))
    return ordered, Doubt(cause, f"Read the {rival} first", other, keep)


def needs_order(value: object) -> bool:
    patterns = (_THREE_NUMBERS, _MONTH_AND_YEAR, _NO_YEAR)
    return isinstance(value, str) and any(pattern.fullmatch(value) for pattern in patterns)


def _order(matches: list[re.Match[str]], day_first: bool | None) -> tuple[str, str | None]:
    """What comes first, and what else could."""
    if day_first:
        return "day", None
    written = {(_numbers(m), (m["weekday"] or "")[:3].casefold()) for m in matches}
    has_short_years = all(len(own[0]) == len(own[2]) == 2 for own, _ in written)
    orders = ["month"] + ["day"] * (day_first is None) + ["year"] * has_short_years
    dates = {first: [_date(*own, first) for own in written] for first in orders}
    faults = {first: own.count(None) for first, own in dates.items()}
    fitting = [first for first in orders if faults[first] == min(faults.values())]
    if len(fitting) == 1 or day_first is False or min(faults.values()) == len(written):
        return fitting[0], None
    mark = matches[0]["mark"]
    first = "day" if "day" in fitting and mark == "." else fitting[0]
    # Days read as years scatter the dates over decades.
    if "year" in fitting and _span(dates["year"]) < _span(dates[first]):
        if "month" not in fitting:
            return ("year", "day") if mark == "-" else ("day", "year")
        if mark == "-" or "day" not in fitting:
            return first, "year"
    is_open = first == "month" and "day" in fitting and dates["day"] != dates["month"]
    return first, "day" if is_open else None


def _numbers(match: re.Match[str]) -> Numbers:
    return match["a"], match["b"], match["c"]


def _day(numbers: Numbers, first: str) -> tuple[int, int, int]:
    year, month, day = (numbers[place] for place in _PLACES[first])
    return _year(year), int(month), int(day)


def _year(digits: str) -> int:
    century = 0 if len(digits) > 2 else 2000 if int(digits) <= _LAST_SHORT_YEAR else 1900
    return century + int(digits)


def _date(numbers: Numbers, weekday: str, first: str) -> datetime.date | None:
    """None if there is no such day, or it falls on another weekday."""
    try:
        date = datetime.date(*_day(numbers, first))
    except ValueError:
        return None
    return None if weekday in _WEEKDAYS and weekday != _WEEKDAYS[date.weekday()] else date


def _span(dates: list[datetime.date | None]) -> datetime.timedelta:
    return max(filter(None, dates)) - min(filter(None, dates))


def _months_in_order(title: str, values: Array) -> tuple[Array, Doubt | None]:
    def cause(example: object, fault: str) -> Doubt:
        return Doubt(f"The dates in {quoted(title)}, such as {quoted(example)}, {fault}.")

    found = [_MONTH_AND_YEAR.fullmatch(v) if isinstance(v, str) else None for v in values]
    if not (matches := list(filter(None, found))):
        bare = [v for v in values if isinstance(v, str) and _NO_YEAR.fullmatch(v)]
        if {"dec", "jan"} <= {month for month in MONTHS for v in bare if month in v.casefold()}:
            return values, cause(bare[0], "have no year, so January was put before December")
        return values, None

    def month(match: re.Match[str]) -> int:
        return int(match["month"] or MONTHS.index(match["name"].casefold()) + 1)

    pairs = zip(found, values, strict=True)
    ordered = object_array([f"{_year(m['year'])}-{month(m):02}" if m else v for m, v in pairs])
    years = {int(match["year"]) for match in matches}
    if max(years) <= 31 and len(years) > len({*map(month, matches)}):
        return ordered, cause(matches[0][0], "were read as a month and a year, but could be days")
    return ordered, None
