"""Which character separates the cells: the one that gives even rows, and ends that look so."""

import csv
import re
from collections import Counter
from statistics import fmean

from ...errors import quoted
from ...graphs.columns import titled_ends
from ..document import Document
from .ends import rank_ends
from .numbers import is_number
from .parsing import SPACES
from .table import MOST_TITLE_ROWS
from .weighing import Reading, weigh

_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", SPACES: "spaces"}
# These count only where every row has equally many. '::' is colons with blank columns between.
_RARE = ("#", "~", "^", "::", "\x01")
SPELLED = {"tab": "\t", "\\t": "\t", "space": SPACES, "comma": ",", "semicolon": ";"}
# The rarer a character is inside a name, the more its presence says.
_PRIORS = {"\t": 4.0, ";": 1.5, ",": 1.0, "|": 0.5, SPACES: 0.0}
_INSIDE_A_NAME = {"\t": 8.0, ";": 4.0, ",": 3.0, "|": 3.0}
_EVEN_ROWS, _SEVERAL_NUMBERS, _TITLED, _RARE_IN_NAMES = 8.0, 5.0, 8.0, 4.0
_WORD = re.compile(r'"(?:[^"]|"")*+"(?!\S)|\S+')
_ROWS_SCORED, _COLUMNS_SCORED, _ROWS_WITH_TITLES = 100, 8, 5


def split(line: str, delimiter: str) -> list[str]:
    if delimiter == SPACES:
        return _WORD.findall(line)
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return line.split(delimiter)


def name_of(delimiter: str) -> str:
    return _NAMES.get(delimiter, quoted(delimiter))


def option_for(delimiter: str) -> str:
    return {"\t": "tab", SPACES: "space"}.get(delimiter, delimiter)


def detect_delimiter(document: Document, lines: list[str]) -> str:
    lines = lines[:_ROWS_SCORED]
    cut = {delimiter: _rows(lines, delimiter) for delimiter in _NAMES}
    for mark in _RARE:
        if mark in lines[-1] and len(rows := _rows(lines, mark[0])) > 2 and _is_even(rows):
            cut[mark[0]] = [list(filter(None, row)) for row in rows] if mark[1:] else rows
    if _is_even(cut[SPACES]) and len(cut[SPACES]) >= len(cut["\t"]) and not _is_even(cut["\t"]):
        del cut["\t"]  # Tabs and spaces are mixed.
    readings: dict[object, Reading[str]] = {}
    for delimiter, rows in cut.items():
        if 2 * sum(len(row) > 1 for row in rows) > len(rows):
            score, ends = _score(rows, delimiter)
            phrase = f"cells between {name_of(delimiter)}"
            if ends not in readings or score > readings[ends].score:
                asked = {"delimiter": option_for(delimiter)}
                readings[ends] = Reading(delimiter, score, phrase, asked)
    return weigh(document, "Each row", readings.values()) if readings else SPACES


def _rows(lines: list[str], delimiter: str) -> list[list[str]]:
    """The rows below any titles."""
    rows = [[cell.strip() for cell in split(line.strip(" "), delimiter)] for line in lines]
    if delimiter.isspace():  # White space after a comma is padding.
        rows = [row[:1] if row[0].endswith((",", ";")) else row for row in rows if row]
    half = min(len(rows) // 2, MOST_TITLE_ROWS)
    if not rows:
        return rows
    usual = Counter(map(len, rows[half:])).most_common(1)[0][0]
    return rows[min([len(row) for row in rows].index(usual), half) :]


def _is_even(rows: list[list[str]]) -> bool:
    return len({len(row) for row in rows}) == 1


def _score(rows: list[list[str]], delimiter: str) -> tuple[float, object]:
    """The score, and the names that this delimiter gives for the ends."""
    usual, n_even = Counter(len(row) for row in rows if len(row) > 1).most_common(1)[0]
    even = [row[:_COLUMNS_SCORED] for row in rows if len(row) == usual]
    columns = [tuple(cell.strip('"') for cell in column) for column in zip(*even, strict=True)]
    ends = rank_ends(None, columns)[0]
    evenness = (n_even + sum(len(row) > 1 for row in rows)) / (2 * len(rows))
    last = max(ends.source, ends.target)
    marks = [mark for mark in _INSIDE_A_NAME if not _joins_names(mark, rows)]
    uncut = fmean(max(_uncut(cell, marks) for cell in row[: last + 1]) for row in even)
    names = columns[ends.source], columns[ends.target]
    is_titled = any(any(titled_ends(row).values()) for row in even[:_ROWS_WITH_TITLES])
    evidence = _EVEN_ROWS * evenness + max(ends.score, 0) / 2 + _TITLED * is_titled - uncut
    # A rare mark may be in every name, but hardly many times over.
    return _PRIORS.get(delimiter, min(usual, _COLUMNS_SCORED) - _RARE_IN_NAMES) + evidence, names


def _joins_names(mark: str, rows: list[list[str]]) -> bool:
    """A mark that the titles lack, and that the rows have in any number, makes lists in cells."""
    first, *below = (sum(cell.count(mark) for cell in row) for row in rows)
    return not first and len(set(below) - {0}) > 1


def _uncut(cell: str, marks: list[str]) -> float:
    """Evidence that a cell is several."""
    if " " in cell and all(map(is_number, cell.split(maxsplit=9)[:9])):
        return _SEVERAL_NUMBERS
    if is_number(cell) or (cell.startswith('"') and cell.count('"') == 2 and cell.endswith('"')):
        return 0.0
    return max((_INSIDE_A_NAME[mark] for mark in marks if mark in cell), default=0.0)
