"""Columns of text read as numbers, with either decimal mark."""

import re

import numpy as np

from ...basics.arrays import Array, object_array
from ...errors import CyclescopeError, quoted
from .table import Cells

_NUMBER = re.compile(r"[-+\u2212]?(\d[\d.,]*|[.,]\d+)([eE][-+]?\d+)?")
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?"),
}
_SPACED = re.compile(r"(?<=\d)[ \u00a0\u202f'\u2019](?=\d{3}(\D|$))")
_MISSING = frozenset(("", "NA", "N/A", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None"))
_DASHES = ("-", "\N{EN DASH}", "\N{EM DASH}", ".")
_TRUTH = {"true": "1", "false": "0"}
_SAMPLED = 2000


class UnclearDecimalMark(CyclescopeError):
    def __init__(self, text: str) -> None:
        self.cause = f"The comma in {quoted(text)} may mark decimals or thousands."
        super().__init__(f"{self.cause} Give the option `decimal`, as ',' or '.'.")


def is_missing(text: str) -> bool:
    return text in _MISSING


def is_entry(text: str) -> bool:
    """Whether it could be a cell of a matrix."""
    return is_number(entry_of(text))


def entry_of(text: str) -> str:
    return "0" if text in _MISSING or text in _DASHES else _TRUTH.get(text.casefold(), text)


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(_SPACED.sub("", text)) is not None


def is_numeric(cells: Cells) -> bool:
    """Whether a column looks like numbers, blanks aside."""
    sample = [value for value in cells.values[:_SAMPLED] if value not in _MISSING]
    return bool(sample) and all(map(is_number, sample))


def as_numbers(texts: Array, decimal: str | None, delimiter: str) -> Array | None:
    """The numbers that the texts spell, with NaN for a blank or NA. None if any spells none."""
    filled = ~np.fromiter(map(_MISSING.__contains__, texts), bool, len(texts))
    if not filled.any() or not is_number(texts[filled.argmax()]):
        return None
    numbers = None if decimal == "," else _parsed(texts[filled])
    if numbers is None:
        plain = [_SPACED.sub("", text).replace("\N{MINUS SIGN}", "-") for text in texts[filled]]
        if not all(map(_NUMBER.fullmatch, plain)):
            return None
        mark = decimal or _decimal_mark(plain, delimiter)
        grouping = "," if mark == "." else "."
        plain = [t.replace(grouping, "") if _GROUPED[mark].fullmatch(t) else t for t in plain]
        numbers = _parsed(object_array([text.replace(mark, ".") for text in plain]))
    if numbers is None or filled.all():
        return numbers
    with_blanks = np.full(len(texts), np.nan, object if numbers.dtype == object else float)
    with_blanks[filled] = numbers
    return with_blanks


def _parsed(texts: Array) -> Array | None:
    if "_" in "".join(texts):  # Python would read 1_0 as 10.
        return None
    try:
        return texts.astype(np.int64)
    except OverflowError:
        if all(text.lstrip("+-").isdecimal() and len(text) < 4000 for text in texts):
            return object_array([int(text) for text in texts])
    except ValueError:
        pass
    try:
        return texts.astype(np.float64)
    except ValueError:
        return None


def _decimal_mark(texts: list[str], delimiter: str) -> str:
    with_comma = [text for text in texts if "," in text]
    if not with_comma:
        return "," if any(text.count(".") > 1 for text in texts) else "."
    if not all(_GROUPED["."].fullmatch(text) for text in with_comma):
        return ","
    if any(text.count(",") > 1 or "." in text for text in with_comma):
        return "."
    if delimiter == ";":  # Spreadsheets write semicolons because the comma is their decimal mark.
        return ","
    raise UnclearDecimalMark(with_comma[0])
