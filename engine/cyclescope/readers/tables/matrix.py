"""Tables that are matrices: adjacency matrices, and two-sided ones."""

import re
from collections import Counter
from typing import Any

import numpy as np
from scipy import sparse

from ...doubts import Doubt
from ...errors import CyclescopeError, listed, quoted
from ...graphs.adjacency import from_two_sided
from ...graphs.ends import counts_rows
from ...graphs.graph import Graph
from ..assembly import assemble_matrix
from ..document import Document, damaged
from .layouts import Layout, spelling
from .numbers import as_numbers, entry_of, is_entry
from .table import Table
from .weighing import Reading, weigh


def read_matrix(document: Document, table: Table, layout: Layout) -> Graph:
    rows, columns = layout.row_names, layout.column_names
    for names in (rows or [], columns or []):
        if len(set(names)) < len(names):
            twice = Counter(names).most_common(1)[0][0]
            raise CyclescopeError(f"The matrix has two rows or columns named {quoted(twice)}.")
    if layout.has_titles and table.width - len(layout.columns) > (rows is not None):
        spare = set(filter(None, table.row(0)[1:])) - set(columns or ())
        document.note(f"Skipped the columns of {listed(sorted(spare))}.")
    matrix = _entries(document, table, layout)
    if _is_two_sided(document, layout, matrix):
        graph = from_two_sided(matrix, rows, columns, directed=bool(document.options.directed))
        document.findings.notes += graph.notes
        return graph
    document.note(f"An adjacency matrix, {'with' if rows or columns else 'without'} names.")
    if rows and columns and _n_shared(rows, columns):
        return assemble_matrix(document, *_by_name(document, matrix, rows, columns))
    if matrix.shape[0] != matrix.shape[1]:
        raise CyclescopeError(
            f"The matrix is not square: it has {matrix.shape[0]:,} rows and {matrix.shape[1]:,} "
            "columns. If they are two kinds of vertex, give the option `two_sided=True`."
        )
    has_plain_rows = not rows or (columns and _is_numbering(rows) and not _is_numbering(columns))
    return assemble_matrix(document, matrix, columns if has_plain_rows else rows)


def _entries(document: Document, table: Table, layout: Layout) -> Any:
    body = table.take(slice(1, None)) if layout.has_titles else table
    columns = [body.columns[place] for place in layout.columns]
    texts = np.array([entry_of(value) for column in columns for value in column.values], object)
    numbers = as_numbers(texts, document.options.decimal, table.delimiter)
    if numbers is None or not np.isfinite(numbers.astype(float)).all():
        for row in range(body.n_rows):
            for cell in (column.values[column.codes[row]] for column in columns):
                if not is_entry(cell) or (cell.count(".") > 1 and numbers is None):
                    cause = f"{quoted(cell)} is not a number. Use 0 or a blank for no edge"
                    raise damaged(int(body.lines[row]), cause)
        raise CyclescopeError(
            "The matrix mixes ways of writing numbers. Give the option `decimal`."
        )
    starts = np.cumsum([0, *(len(column.values) for column in columns)])
    entries = [numbers[start:][c.codes] for start, c in zip(starts, columns, strict=False)]
    filled = [np.flatnonzero(column) for column in entries]
    data = np.concatenate([column[rows] for column, rows in zip(entries, filled, strict=True)])
    pointers = np.cumsum([0, *map(len, filled)])
    return sparse.csc_array((data, np.concatenate(filled), pointers), (body.n_rows, len(columns)))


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
