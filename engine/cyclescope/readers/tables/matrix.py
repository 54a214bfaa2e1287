"""Tables that are adjacency matrices, and how they are told from edge lists."""

from collections.abc import Sequence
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
    has_titles: bool
    names: list[str] | None
    columns: Sequence[int]  # Those of the entries, in the order of the rows.


def find_matrix(document: Document, table: Table) -> Layout | None:
    """How the table is laid out as a matrix, or None if it is an edge list."""
    insisted = document.options.format == "matrix"
    first, n_rows, width = table.row(0), table.n_rows, table.width
    if not insisted and (states_direction(table) or width < 2):
        return None
    if named := _named_both_ways(document, table):
        return named
    titled = edge_columns(first) is not None
    has_titles = not all(map(_is_entry, first[1:]))
    body = table.take(slice(1, None)) if has_titles and n_rows > 1 else table
    if not insisted and (
        (titled and width <= _WIDEST_PLAIN_LIST) or not all(map(_holds_entries, body.columns[1:]))
    ):
        return None
    has_row_names = not _holds_entries(body.columns[0])
    if body.n_rows == width - has_row_names and not (has_titles and has_row_names):
        names = first if has_titles else None
        if has_row_names:
            names = body.columns[0].values[body.columns[0].codes].tolist()
        layout = Layout(has_titles, names, range(has_row_names, width))
        return layout if insisted or _is_surely_matrix(document, body, layout) else None
    if n_rows == width + 1 and len(set(first)) == width > _WIDEST_PLAIN_LIST and not has_row_names:
        return Layout(True, first, range(width))  # Its columns are numbered.
    is_wide = width > 2 * _WIDEST_PLAIN_LIST or (
        width > _WIDEST_PLAIN_LIST - 1 and _is_binary(body)
    )
    names_rows = has_titles and has_row_names and len({*first} & {*body.columns[0].values}) > 0
    if insisted or (not titled and (is_wide or names_rows)):
        strays = sorted({*first[1:]} ^ {*body.columns[0].values}) if names_rows else []
        raise CyclescopeError(
            "The table looks like a matrix, but "
            + (
                f"its rows and columns do not share these names: {listed(strays)}. "
                if strays
                else f"it has {body.n_rows:,} rows and {width - has_row_names:,} columns. "
            )
            + "If its rows are edges, give the option `format` as 'edgelist'."
        )
    return None


def _named_both_ways(document: Document, table: Table) -> Layout | None:
    """A matrix whose first row repeats the names in one column, in any order or case."""
    first, size = table.row(0), table.n_rows - 1
    if not 2 <= size < table.width:
        return None
    body = table.take(slice(1, None))
    for labels, cells in enumerate(body.columns):
        if len(cells.values) != size or (
            table.width <= _WIDEST_PLAIN_LIST and is_number(first[labels])
        ):
            continue
        names = cells.values[cells.codes].tolist()
        others = [i for i in range(table.width) if i != labels]
        is_cornerless = labels == 0 and not first[-1] and first[0] in names  # As R writes it.
        places = _matched(document, names, {i: first[i - is_cornerless] for i in others})
        if places is None:
            continue
        spare = sorted({*others} - {*places})
        if any(is_numeric(body.columns[i]) for i in spare):
            continue  # Their rows may have been cut off.
        if 2 * sum(_holds_entries(body.columns[i]) for i in places) > size:
            if spare:
                document.note(f"Skipped the columns {listed(first[i] for i in spare)}.")
            return Layout(True, names, places)
    return None


def _matched(document: Document, names: list[str], titles: dict[int, str]) -> list[int] | None:
    """The column of each name."""
    for spelling in (str, str.casefold):
        columns = {spelling(title): place for place, title in titles.items()}
        if len(columns) == len(titles) and {*map(spelling, names)} <= {*columns}:
            places = [columns[spelling(name)] for name in names]
            return places if len({*places}) == len(names) else None
    odd = [(n, t) for n, t in zip(names, titles.values(), strict=False) if n != t]
    if len(names) != len(titles) or len(odd) > len(names) // 5 or any(t in names for _, t in odd):
        return None
    document.findings.warn(
        f"Column {quoted(odd[0][1])} is taken for row {quoted(odd[0][0])}: "
        "the names differ, and the others are in the same order."
    )
    return list(titles)


def _is_entry(text: str) -> bool:
    return text in _NO_EDGE or text.casefold() in _TRUTH or is_number(text)


def _holds_entries(cells: Cells) -> bool:
    return is_numeric(cells) or all(map(_is_entry, cells.values))


def _is_binary(table: Table) -> bool:
    return all({*column.values} <= {"0", "1", "0.0", "1.0", ""} for column in table.columns[1:])


def _is_surely_matrix(document: Document, body: Table, layout: Layout) -> bool:
    size = body.n_rows
    if body.width > _WIDEST_PLAIN_LIST or (body.width > size > 2):
        return True
    rows = [body.row(row)[-size:] for row in range(size)]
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
    body = table.take(slice(1, None)) if layout.has_titles else table
    columns, names = [body.columns[place] for place in layout.columns], layout.names
    if names is not None and len(set(names)) < len(names):
        twice = next(name for name in names if names.count(name) > 1)
        raise CyclescopeError(f"The matrix has two rows or columns named {quoted(twice)}.")
    document.note(f"An adjacency matrix, {'without' if names is None else 'with'} names.")

    spelled = [v for column in columns for v in column.values]
    texts = np.array(
        ["0" if v in _NO_EDGE else _TRUTH.get(v.casefold(), v) for v in spelled], object
    )
    numbers = as_numbers(texts, document.options.decimal, table.delimiter)
    if numbers is None or not np.isfinite(numbers.astype(float)).all():
        for row in range(body.n_rows):
            for cell in (column.values[column.codes[row]] for column in columns):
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
