"""Tables that are matrices: adjacency matrices, and two-sided ones."""

import re
from collections import Counter
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse

from ...basics.arrays import Array, object_array
from ...doubts import Doubt
from ...errors import CyclescopeError, listed, quoted
from ...graphs.adjacency import from_two_sided
from ...graphs.amounts import NumberStyle, read_amounts
from ...graphs.graph import Graph
from ..assembly import assemble_matrix
from ..document import Document
from .ends import counts_rows
from .layouts import Layout, spelling
from .numbers import NO, YES, entry_of, is_entry, is_number
from .table import Cells, Table
from .weighing import Reading, weigh


def read_matrix(document: Document, table: Table, layout: Layout) -> Graph:
    rows, columns = layout.row_names, layout.column_names
    for names in (rows or [], columns or []):
        if len(set(names)) < len(names):
            twice = Counter(names).most_common(1)[0][0]
            raise CyclescopeError(f"The matrix has two rows or columns named {quoted(twice)}.")
    titles = table.titles or table.row(0)
    if layout.has_titles and table.width - len(layout.columns) > (rows is not None):
        if spare := set(filter(None, titles[1:])) - set(columns or ()):
            document.findings.leave_out(f"Skipped the columns of {listed(sorted(spare))}.")
    matrix, as_given = _entries(document, table, layout), partial(_as_given, table, layout)
    _doubt_stand_ins(document, matrix)
    if _is_two_sided(document, layout, matrix):
        directed = bool(document.options.directed)
        graph = from_two_sided(matrix, as_given(rows), as_given(columns), directed)
        document.findings.notes += graph.notes
        document.findings.settled["two_sided"] = True
        return graph
    document.note(f"An adjacency matrix, {'with' if rows or columns else 'without'} names.")
    is_one_kind = document.options.two_sided is False and matrix.shape[0] != matrix.shape[1]
    if rows and columns and (_n_shared(rows, columns) or (is_one_kind and {*rows} & {*columns})):
        matrix, names = _by_name(document, matrix, rows, columns)
        return assemble_matrix(document, matrix, as_given(names))
    if matrix.shape[0] != matrix.shape[1]:
        raise CyclescopeError(
            f"The matrix is not square: it has {matrix.shape[0]:,} rows and {matrix.shape[1]:,} "
            "columns. If they are two kinds of vertex, give the option `two_sided=True`."
        )
    has_plain_rows = not rows or (columns and _is_numbering(rows) and not _is_numbering(columns))
    return assemble_matrix(document, matrix, as_given(columns if has_plain_rows else rows))


def _as_given(table: Table, layout: Layout, names: list[str] | None) -> Any:
    """The caller's own objects for these names, if the table is a DataFrame."""
    if table.labels is None or names is None:
        return names
    objects = dict(zip(table.titles or (), table.labels, strict=True))
    if layout.row_names:
        cells = table.columns[layout.names_at]
        objects |= dict(zip(layout.row_names, cells.values[cells.codes].tolist(), strict=True))
    return [objects.get(name, name) for name in names]


def _entries(document: Document, table: Table, layout: Layout) -> Any:
    body = table.below_first_row() if layout.has_titles else table
    columns = [body.columns[place] for place in layout.columns]
    if all(column.values.dtype.kind in "biuf" for column in columns):
        numbers = np.concatenate([column.values for column in columns])
        numbers = np.where(np.isnan(numbers), 0, numbers)
    else:
        columns = list(map(Cells.as_text, columns))
        numbers = _spelled_entries(document, body, columns)
    if numbers.dtype.kind == "f" and np.isinf(numbers).any():
        document.note("An infinite entry is no edge.")
        numbers = np.where(np.isinf(numbers), 0, numbers)
    starts = np.cumsum([0, *(len(column.values) for column in columns)])
    entries = [numbers[start:][c.codes] for start, c in zip(starts, columns, strict=False)]
    filled = [np.flatnonzero(column) for column in entries]
    data = np.concatenate([column[rows] for column, rows in zip(entries, filled, strict=True)])
    pointers = np.cumsum([0, *map(len, filled)])
    return sparse.csc_array((data, np.concatenate(filled), pointers), (body.n_rows, len(columns)))


def _spelled_entries(document: Document, body: Table, columns: list[Cells]) -> Array:
    """The number for each column's each distinct text."""
    written = [value for column in columns for value in column.values]
    truths = dict.fromkeys(YES, "1") | dict.fromkeys(NO, "0")
    entry = {text: truths.get(text.casefold()) or entry_of(text) for text in dict.fromkeys(written)}
    if "+" in entry:  # A dash is then a sign, and no gap.
        entry |= {"+": "1", "-": "-1", "\N{MINUS SIGN}": "-1"}
    if filler := _filler_of_diagonal(columns):
        entry[filler] = "0"
    elif len(entry) == 2 and not any(map(is_entry, entry)) and (gap := _diagonal(columns)):
        entry[gap] = "0"  # Of two words, that on the diagonal says 'no edge'.
    if any(re.search(r"[1-9]", text) for text in entry):  # Among numbers, an 'x' is a slip.
        entry |= {text: text for text in entry if len(text) == 1 and text.isalpha()}
        entry |= {filler: "0"}
    elif "0" in entry.values() and (words := [t for t in entry if not is_entry(entry[t])]):
        entry |= dict.fromkeys(words, "1")
        document.findings.warn(f"The matrix's cells that say {listed(words)} were taken as edges.")
    style = NumberStyle(document.options.decimal, body.delimiter)
    amounts = read_amounts(object_array([entry[text] for text in written]), style)
    if amounts.is_stray.any():
        stray = written[amounts.is_stray.argmax()]
        row = np.any([column.equals(stray) for column in columns], axis=0).argmax()
        raise body.fault(int(row), f"{quoted(stray)} is not a number. Use 0 or a blank for no edge")
    if doubt := amounts.mark_doubt("the matrix"):
        document.findings.warn(doubt)
    return amounts.values


def _diagonal(columns: list[Cells]) -> str:
    """The text that is all along the diagonal, if there is one."""
    cells = {text for i, column in enumerate(columns) for text in column.texts(slice(i, i + 1))}
    return cells.pop() if len(cells) == 1 else ""


def _doubt_stand_ins(document: Document, matrix: Any) -> None:
    """A matrix of distances with no gaps may have 9999 or -1 in their place."""
    n_rows, data = matrix.shape[0], matrix.data
    if len(data) != n_rows * (n_rows - 1) or n_rows < 4 or data.dtype.kind not in "if":
        return
    low, high = data.min(), data.max()
    mark = low if low == -1 else high
    others = data[data != mark]
    if not len(others) or others.min() < 0 or 10 * len(others) > 9 * len(data):
        return
    is_huge = re.fullmatch(r"9{3,}|10{3,}|2147483647", f"{mark:.0f}") and mark > 10 * others.max()
    if is_huge or (mark == -1 and high > 1):
        document.findings.warn(
            f"The matrix's entries of {mark:.0f} were taken as edges. If they mean that there is "
            "none, write 0 in their place."
        )


def _filler_of_diagonal(columns: list[Cells]) -> str:
    """A mark such as 'x' that is all along the diagonal, and nowhere else."""
    word = str(columns[0].values[columns[0].codes[0]])
    is_filler = not is_number(word) and all(
        np.flatnonzero(column.equals(word)).tolist() == [i] for i, column in enumerate(columns)
    )
    return word if is_filler else ""


def _is_two_sided(document: Document, layout: Layout, matrix: Any) -> bool:
    if document.options.two_sided is not None:
        return document.options.two_sided
    rows, columns = layout.row_names or [], layout.column_names or []
    (n_rows, n_columns), has_names = (
        matrix.shape,
        not (_is_numbering(rows) or _is_numbering(columns)),
    )
    if has_names and _n_shared(rows, columns):
        return False
    if n_rows != n_columns:
        if not has_names and (abs(n_rows - n_columns) == 1 or (matrix.data != 1).any()):
            cause = (
                f"The matrix has {n_rows:,} rows and {n_columns:,} columns, which were read as two "
                "kinds of vertex. If it should be square, it has lost or gained some."
            )
            document.findings.warn(Doubt(cause, keep={"two_sided": True}))
        return True
    if not has_names:
        return False
    # Columns may have short forms of the rows' names.
    one_kind = 3.0 * layout.is_mirrored * (1 + (n_rows > 4)) + 1.5 * (not matrix.diagonal().any())
    readings = [
        Reading(True, 3.0, "two-sided", {"two_sided": True}),
        Reading(False, one_kind, "one-sided", {"two_sided": False}),
    ]
    return weigh(document, "The matrix, whose rows and columns have different names,", readings)


def _is_numbering(names: list[str]) -> bool:
    """Whether they say nothing: there are none, or they are those that pandas and R make up."""
    return not names or counts_rows([re.sub(r"^[VX]|^\[,?|,?\]$", "", name) for name in names])


def _n_shared(rows: list[str], columns: list[str]) -> int:
    if _is_numbering(rows) and _is_numbering(columns):
        return 0
    return len(set(map(spelling, rows)) & set(map(spelling, columns)))


def _by_name(
    document: Document, matrix: Any, rows: list[str], columns: list[str]
) -> tuple[Any, list[str]]:
    """The matrix with each column at the place of the row of its name."""
    loose = {spelling(name): i for i, name in enumerate(rows)}
    exact = {name: i for i, name in enumerate(rows)}
    places = [exact.get(name, loose.get(spelling(name), -1)) for name in columns]
    strays, names = [i for i, place in enumerate(places) if place < 0], list(rows)
    is_in_order = len(rows) == len(columns) and all(p in (i, -1) for i, p in enumerate(places))
    if strays and is_in_order and len(strays) <= len(rows) // 5:
        document.findings.warn(
            f"In the matrix, column {quoted(columns[strays[0]])} is taken for row "
            f"{quoted(rows[strays[0]])}: the names differ, and the others are in the same order."
        )
        return matrix, names
    for stray in strays:
        places[stray] = len(names)
        names.append(columns[stray])
    if len(set(places)) < len(places):
        raise CyclescopeError("Two columns of the matrix have names that match the same row.")
    lone = [names[i] for i in sorted({*range(len(rows))} ^ {*places})]
    if lone and document.options.two_sided is None:
        cause = f"The matrix has a row or a column, but not both, for {listed(lone)}."
        document.findings.warn(
            Doubt(cause, "Read as two-sided", {"two_sided": True}, {"two_sided": False})
        )
    entries = matrix.tocoo()
    ends = entries.row, np.array(places)[entries.col]
    return sparse.csr_array((entries.data, ends), shape=(len(names), len(names))), names
