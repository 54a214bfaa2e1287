"""Rows at the end of a table that are no edges: totals, end marks and remarks."""

import re
from dataclasses import replace

import numpy as np

from ...doubts import Doubt
from ...errors import counted, listed
from ...graphs.amounts import NumberStyle, read_amounts
from ..document import Document
from .numbers import is_missing, is_number
from .table import Cells, Table
from .weighing import Reading, weigh

TOTAL = re.compile(
    r"(grand |sub-?)?totals?:?|sum:?|summe|gesamt|all|tota(al|le|ux)|итого|合[計计]", re.IGNORECASE
)
_END = re.compile(r"\W*(end|eof|end of .*|\d+ (rows?|records?)( .*)?)\W*|[-=*_]{3,}", re.IGNORECASE)
_MOST_ROWS = 10
_SURE, _LIKELY, _UNLIKELY = 5.0, 1.0, -5.0


def without_footer(document: Document, table: Table) -> Table:
    wanted = document.options.footer
    if wanted is False:
        return table
    if (declared := _declared_rows(document, table)) is not table:
        return declared
    for place in range(min(_MOST_ROWS, table.n_written_rows - 2 + bool(wanted))):
        cells = listed(cell for cell in table.row(-1) if cell)
        score = _SURE if wanted and not place else _evidence(table)
        readings = [
            Reading(True, score, "an end row", {"footer": True}),
            Reading(False, 0.0, "an edge", {"footer": False}),
        ]
        if not (score > 0 if wanted else weigh(document, f"The last row, {cells},", readings)):
            break
        document.findings.leave_out(f"Skipped the end row {cells}.")
        table = table.take(slice(-1)).without_blank_columns()
    return table


def _declared_rows(document: Document, table: Table) -> Table:
    """Exercises give the numbers of vertices and edges, the edges, and then shorter questions."""
    if table.titles is not None or table.n_rows < 5 or document.options.header is False:
        return table
    sizes = list(filter(None, table.row(0)))
    if len(sizes) not in (2, 3) or not all(size.isdecimal() and len(size) < 10 for size in sizes):
        return table
    n_vertices, stop = int(sizes[0]), int(sizes[1]) + 1
    if not 3 < stop < table.n_rows or sum(map(bool, table.row(stop))) >= sum(
        map(bool, table.row(1))
    ):
        return table
    edges = table.take(slice(1, stop))
    if (
        np.ptp(edges.n_filled())
        or len({*edges.columns[0].values, *edges.columns[1].values}) > n_vertices
    ):
        return table
    rows = counted(table.n_rows - stop, "row")
    cause = f"Skipped {rows} below the {stop - 1:,} edges that the first row announces."
    if table.n_rows - stop > 1 and document.options.footer is None:
        document.findings.warn(Doubt(cause, keep={"footer": True}))
        document.findings.left_out.append(cause)
    else:
        document.findings.leave_out(cause)
    document.options = replace(document.options, header=True)
    return table.take(slice(stop)).without_blank_columns()


def _evidence(table: Table) -> float:
    row = table.row(-1)
    cells = [cell for cell in row if cell]
    if not cells:
        return _UNLIKELY
    word = cells[0]
    has_one_word = all(
        is_number(cell) or is_missing(cell) or cell in (word, "-") for cell in cells[1:]
    )
    if has_one_word and (TOTAL.fullmatch(word) or _END.fullmatch(word[:200])):
        return _SURE if not _comes_above(table, word) or _adds_up(table) else _UNLIKELY
    if len(cells) > 1 and len(set(cells)) == 1 and word in ("-1", "0"):
        # A row of zeros also ends many a matrix, but there 0 has come before.
        if not _comes_above(table, word, 2) and table.width <= 4:
            return _SURE if word == "-1" else _LIKELY
    if len(cells) == 1 < table.width and row[0] and re.search(r"\w:? +\S+ +\S|: ", word[:200]):
        return _UNLIKELY if _comes_above(table, word) else _SURE
    is_apart = table.n_rows > 1 and table.lines[-1] > table.lines[-2] + 1
    if is_apart and len(cells) == 1 and not row[0] and not re.search(r"\w", word):
        return _SURE  # A stray mark below a sheet's table.
    if table.width > 2 and not any(row[:2]) and is_number(word) and _adds_up(table):
        return _SURE
    if table.delimiter.isspace() and len(cells) < table.width and _is_the_only_short_row(table):
        return -_LIKELY
    return _UNLIKELY


def _is_the_only_short_row(table: Table) -> bool:
    is_numbers = all(is_number(cell) for cell in table.row(-1) if cell)
    is_spaced = table.delimiter == " " or not table.row(0)[-1]
    is_even = table.n_rows > 4 and bool((table.n_filled()[1:-1] == table.width).all())
    return is_numbers and is_spaced and is_even


def _comes_above(table: Table, word: str, n_columns: int | None = None) -> bool:
    return any(column.equals(word)[:-1].any() for column in table.columns[:n_columns])


def _adds_up(table: Table) -> bool:
    """Whether the last row holds the sums of the columns, which have titles."""
    n_sums = 0
    for column in map(Cells.as_text, table.below_first_row().columns):
        if is_number(column.values[column.codes[-1]]):
            amounts = read_amounts(column.values, NumberStyle(None, table.delimiter))
            if amounts.is_stray.any():
                return False
            entries = np.nan_to_num(amounts.values.astype(float))[column.codes]
            if not np.isclose(entries[:-1].sum(), entries[-1]):
                return False
            n_sums += bool(entries[-1])
    return n_sums > 0
