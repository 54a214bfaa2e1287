"""Lengths of time, of any size, as Python holds them and as people write them."""

import datetime
import re
from fractions import Fraction

import numpy as np
import pandas as pd

_UNITS = {
    "ns|nanoseconds?": Fraction(1, 10**9),
    "us|microseconds?": Fraction(1, 10**6),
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
_CLOCK = re.compile(r"(?<=[a-z]),? \+?(\d\d?):(\d\d):(\d\d(?:\.\d+)?)$")  # As in '2 days 01:30:00'.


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
    text, seconds = _CLOCK.sub(r" \1h \2min \3s", duration.casefold()), Fraction(0)
    if not text or _TERM.sub("", text):
        return None
    for amount, word in _TERM.findall(text):
        unit = next((size for words, size in _UNITS.items() if re.fullmatch(words, word)), None)
        if unit is None:
            return None
        seconds += unit * (1 if amount[0].isalpha() else Fraction(amount))
    return seconds
