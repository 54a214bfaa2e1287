"""How a field's value is spelled in a link. A reader raises ValueError for what will not do."""

import csv
import json
import math
from collections.abc import Callable
from typing import Any

import cyclescope as cs

from .fields import EDGES, RANGE, RATIO, TICK, VERTICES, Field
from .filters import in_a_row, read_row
from .ranges import column_and_numbers


def one_of(*choices: str) -> Callable[[str], str]:
    return lambda text: choices[choices.index(text)]


def yes_or_no(text: str) -> bool:
    return one_of("0", "1")(text) == "1"


def within(least: int, most: int) -> Callable[[str], int]:
    return lambda text: least + range(least, most + 1).index(int(text))


def _finite(own: Any) -> Any:
    if any(isinstance(end, float) and math.isinf(end) for end in own):
        raise ValueError(own)
    return own


def _names(text: str) -> tuple[str, ...] | None:
    try:
        return read_row(text) or None
    except csv.Error:
        raise ValueError(text) from None


def _pairs(text: str) -> tuple[tuple[str, str], ...] | None:
    try:
        pairs = json.loads(text)
    except RecursionError:
        raise ValueError(text) from None
    if not isinstance(pairs, list) or not all(isinstance(pair, list) for pair in pairs):
        raise ValueError(text)
    return tuple((str(source), str(target)) for source, target in pairs) or None


_READERS: dict[str, Callable[[str], Any]] = {
    TICK: yes_or_no,
    VERTICES: _names,
    EDGES: _pairs,
    # A Where refuses a range that runs backwards, and a spread below 1.
    RANGE: lambda text: cs.Where(total=_finite(column_and_numbers(text, 2))).total,
    RATIO: lambda text: cs.Where(spread=_finite(column_and_numbers(text, 1))).spread,
}


def reader(field: Field) -> Callable[[str], Any]:
    if isinstance(field.allowed, range):
        return within(field.allowed[0], field.allowed[-1])
    if field.allowed:
        return lambda text: float(one_of(*map(str, field.allowed))(text))
    return _READERS.get(field.holds, str)


def written(value: Any) -> Any:
    if not isinstance(value, tuple):
        return int(value) if value is True else value
    if all(isinstance(part, str) for part in value):
        return in_a_row(value)
    if isinstance(value[0], tuple):
        return json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    return ":".join("" if part is None else str(part) for part in value)
