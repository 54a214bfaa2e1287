"""Whether a table's cells are numbers, as its header, its footer and a matrix need to know."""

from ...graphs.amounts import BLANKS, DASHES, is_number
from .table import Cells

__all__ = ["NO", "YES", "entry_of", "is_entry", "is_missing", "is_number", "is_numeric"]

YES = ("true", "t", "yes", "y", "ja", "oui", "si", "sí", "sim", "wahr", "vrai", "verdadero")
NO = ("false", "f", "no", "n", "nein", "nee", "non", "não", "falsch", "faux", "falso")
# In a matrix of distances, an infinite one is no edge.
_NO_EDGE = ("false", "no", "n", "inf", "+inf", "-inf", "infinity", "\N{INFINITY}")
_EDGE = ("true", "yes", "y", "x", "\N{CHECK MARK}", "\N{HEAVY CHECK MARK}")
_ENTRIES = dict.fromkeys(_NO_EDGE, "0") | dict.fromkeys(_EDGE, "1")
_SAMPLED = 2000


def is_missing(text: str) -> bool:
    return text in BLANKS


def is_entry(text: str) -> bool:
    """Whether it could be a cell of a matrix."""
    return is_number(entry_of(text))


def entry_of(text: str) -> str:
    return "0" if text in BLANKS or text in DASHES else _ENTRIES.get(text.casefold(), text)


def is_numeric(cells: Cells) -> bool:
    """Whether a column looks like numbers, blanks aside."""
    sample = [value for value in cells.values[:_SAMPLED] if value not in BLANKS]
    return bool(sample) and all(map(is_number, sample))
