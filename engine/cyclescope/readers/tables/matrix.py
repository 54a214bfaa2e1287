"""Tables that are adjacency matrices, and how they are told from edge lists."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...columns import edge_columns
from ...errors import CyclescopeError, listed, quoted
from ...graph import Graph
from ..assembly import assemble_matrix
from ..document import Document, damaged
from .edge_list import states_direction
from .numbers import as_numbers, is_number, is_numeric
from .table import Cells, Table

_NO_EDGE = ("", "-", "\N{EN DASH}", "\N{EM DASH}")
_TRUTH = {"true": "1", "false": "0"}
_WIDEST_PLAIN_LIST = 4


class Layout(NamedTuple):
    column_names: list[str] | None
    has_row_names: bool


def find_matrix(document: Document, table: Table) -> Layout | None:
    """How the table is laid out as a matrix, or None if it is an edge list."""
    insisted = document.options.format == "matrix"
    first, n_rows, width = table.row(0), table.n_rows, table.width
    if not insisted and (states_direction(table) or width < 2):
        return None
    if n_rows == width > 1:
        rows = table.columns[0].take(slice(1, None)).values.tolist()
        # R leaves out the corner cell.
        for names, corner in ((first[1:], first[0]), (first[:-1], first[-1])):
            is_plain = width <= _WIDEST_PLAIN_LIST and is_number(corner)
            if sorted(names) == sorted(rows) and len(rows) == n_rows - 1 and not is_plain:
                if (corner == first[0] and _is_named_apart(table, corner)) or not corner:
                    return Layout(names, True)
        differing = [pair for pair in zip(first[1:], rows, strict=False) if pair[0] != pair[1]]
        if (
            len(rows) == n_rows - 1
            and len(differing) <= len(rows) // 5
            and width > _WIDEST_PLAIN_LIST
        ):
            if differing and {*first[1:]}.isdisjoint(row for _, row in differing):
                document.findings.warn(
                    f"Column {quoted(differing[0][0])} is taken for row {quoted(differing[0][1])}: "
                    "the names differ, and the others are in the same order."
                )
                return Layout(rows, True)
    titled = edge_columns(first) is not None
    has_titles = not all(map(_is_entry, first[1:]))
    body = table.take(slice(1, None)) if has_titles and n_rows > 1 else table
    if not insisted and (
        (titled and width <= _WIDEST_PLAIN_LIST) or not all(map(_holds_entries, body.columns[1:]))
    ):
        return None
    has_row_names = not _holds_entries(body.columns[0])
    if body.n_rows == width - has_row_names and not (has_titles and has_row_names):
        layout = Layout(first if has_titles else None, has_row_names)
        return layout if insisted or _is_surely_matrix(document, body, layout) else None
    if n_rows == width + 1 and len(set(first)) == width > _WIDEST_PLAIN_LIST and not has_row_names:
        return Layout(first, False)  # Its columns are numbered.
    is_wide = width > 2 * _WIDEST_PLAIN_LIST or (
        width > _WIDEST_PLAIN_LIST - 1 and _is_binary(body)
    )
    names_rows = has_titles and has_row_names and len({*first} & {*body.columns[0].values}) > 0
    if insisted or (not titled and (is_wide or names_rows)):
        strays = sorted({*first[1:]} ^ {*body.columns[0].values}) if names_rows else []
        raise CyclescopeError(
            "The table looks like a matrix, but "
            + (
                f"{listed(strays)} name a row or a column and not both. "
                if strays
                else f"it has {body.n_rows:,} rows and {width - has_row_names:,} columns. "
            )
            + "If its rows are edges, give the option `format` as 'edgelist'."
        )
    return None


def _is_named_apart(table: Table, corner: str) -> bool:
    """Whether the cells inside the names are entries, and the corner is not just another one."""
    inside = table.take(slice(1, None)).columns[1:]
    return table.width > _WIDEST_PLAIN_LIST or all(map(_holds_entries, inside))


def _is_entry(text: str) -> bool:
    return text in _NO_EDGE or text.casefold() in _TRUTH or is_number(text)


def _holds_entries(cells: Cells) -> bool:
    return is_numeric(cells) or all(map(_is_entry, cells.values))


def _is_binary(table: Table) -> bool:
    return all({*column.values} <= {"0", "1", "0.0", "1.0", ""} for column in table.columns[1:])


def _is_surely_matrix(document: Document, body: Table, layout: Layout) -> bool:
    size = body.n_rows
    if body.width > _WIDEST_PLAIN_LIST or (layout.has_row_names and size > 2):
        return True
    rows = [body.row(row)[layout.has_row_names :] for row in range(size)]
    is_hollow = all(not rows[i][i].strip("0.,-eE+") for i in range(size))
    is_symmetric = rows == [list(column) for column in zip(*rows, strict=True)]
    is_binary = _is_binary(body) and {row[0] for row in rows} <= {"0", "1", "0.0", "1.0", ""}
    if size > 2 and (is_binary or (is_hollow and is_symmetric)):
        document.findings.warn(
            f"The {size} by {size} table was read as a matrix. "
            "If its rows are edges, give the option `format` as 'edgelist'."
        )
        return True
    if (size == 2 and not is_hollow) or document.suffix in ("edges", "edgelist"):
        return False
    raise CyclescopeError(
        f"Is this {size} by {size} table an adjacency matrix, or {size} edges? "
        "Give the option `format` as 'matrix' or 'edgelist'."
    )


def read_matrix(document: Document, table: Table, layout: Layout) -> Graph:
    body = table if layout.column_names is None else table.take(slice(1, None))
    columns, names = body.columns[layout.has_row_names :], layout.column_names
    if layout.has_row_names:
        names = body.columns[0].values[body.columns[0].codes].tolist()
    if names is not None and len(set(names)) < len(names):
        twice = next(name for name in names if names.count(name) > 1)
        raise CyclescopeError(f"The matrix has two rows or columns named {quoted(twice)}.")
    if names is not None and layout.column_names is not None:
        by_name = dict(zip(layout.column_names, columns, strict=True))
        columns = [by_name[name] for name in names]
    document.note(f"An adjacency matrix, {'without' if names is None else 'with'} names.")

    spelled = [v for column in columns for v in column.values]
    texts = np.array(
        ["0" if v in _NO_EDGE else _TRUTH.get(v.casefold(), v) for v in spelled], object
    )
    numbers = as_numbers(texts, document.options.decimal, table.delimiter)
    if numbers is None or not np.isfinite(numbers.astype(float)).all():
        for row in range(body.n_rows):
            for cell in body.row(row)[layout.has_row_names :]:
                if not _is_entry(cell) or (cell.count(".") > 1 and numbers is None):
                    cause = f"{quoted(cell)} is not a number. Use 0 or a blank for no edge"
                    raise damaged(int(body.lines[row]), cause)
        raise CyclescopeError(
            "The matrix mixes ways of writing numbers. Give the option `decimal`."
        )
    starts = np.cumsum([0, *(len(column.values) for column in columns)])
    entries = (
        numbers[start:][column.codes] for start, column in zip(starts, columns, strict=False)
    )
    matrix = sparse.vstack([sparse.csr_array(column[None, :]) for column in entries]).T
    return assemble_matrix(document, matrix, names)
