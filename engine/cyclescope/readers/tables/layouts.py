"""The ways in which a table could be a matrix, weighed against its being a list of edges."""

import re
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from ...errors import CyclescopeError
from ...graphs.columns import is_attribute, titled_ends
from ..document import Document
from .direction import states_direction
from .ends import counts_rows
from .footer import TOTAL
from .numbers import entry_of, is_entry, is_number, is_numeric
from .table import Cells, Table
from .weighing import Reading, weigh

_SAMPLED = 60
_WIDEST_PLAIN_LIST = 4
_NAMED_BOTH_WAYS, _SQUARE, _SYMMETRIC, _BINARY, _SPARSE, _LABELLED = 30.0, 3.5, 4.0, 8.0, 2.0, 4.0
_LIST, _PLAIN_TITLES = 3.0, 6.0


class Layout(NamedTuple):
    has_titles: bool
    columns: Sequence[int]  # Those of the entries.
    row_names: list[str] | None
    column_names: list[str] | None
    is_mirrored: bool = False  # Whether it is square, with a symmetric pattern and no diagonal.
    names_at: int = 0  # The column of the rows' names.


def find_matrix(document: Document, table: Table) -> Layout | None:
    """How the table is laid out as a matrix, or None if it is an edge list."""
    options = document.options
    insisted = options.format == "matrix"
    if not insisted and (states_direction(table) or table.width < 2):
        return None
    top = table.top(_SAMPLED + 1)
    header = options.header if table.titles is None else True
    scored = [
        (score, layout)
        for score, layout in (*_named_both_ways(table, top), *_blocks(table, top, insisted))
        if header in (None, layout.has_titles)
    ]
    if not scored:
        if insisted:
            raise CyclescopeError("The table is no matrix: its columns do not hold numbers.")
        return None
    score, layout = max(scored, key=lambda entry: entry[0])
    if insisted:
        return layout
    listing = _list_evidence(document, top)
    readings: list[Reading[Layout | None]] = [
        Reading(None, listing, "a list of edges", {"format": "edgelist"}),
        Reading(layout, score, "a matrix", {"format": "matrix"}),
    ]
    return weigh(document, f"The {table.n_written_rows:,} by {table.width:,} table", readings)


def spelling(name: str) -> str:
    """As R would respell a name for a column, and in any case."""
    return re.sub(r"^x(?=\d)", "", re.sub(r"\W", ".", name.casefold()))


def _list_evidence(document: Document, table: Table) -> float:
    first = table.row(0)[:100]
    titled, has_titles = titled_ends(first), not all(map(is_entry, first))
    body = table.take(slice(has_titles and table.n_rows > 1, _SAMPLED))
    return (
        _LIST
        + 0.4 * max(body.rank_ends(None)[0].score, -10)
        + (_PLAIN_TITLES if any(titled.values()) else _PLAIN_TITLES / 2 if titled else 0)
        + 2 * min(sum(map(is_attribute, first)), 3)
        + 3 * (document.suffix in ("edges", "edgelist"))
        - 0.8 * min(max(table.width - _WIDEST_PLAIN_LIST, 0), 12) * (not any(titled.values()))
    )


def _titles(table: Table) -> list[str]:
    """The first row, moved right where R has left out the corner."""
    first = table.row(0)
    is_short = all(first[:-1]) and not first[-1] and _holds_entries(table.columns[-1])
    return ["", *first[:-1]] if is_short else first


def _named_both_ways(table: Table, top: Table) -> Iterator[tuple[float, Layout]]:
    """Matrices whose first row repeats names in one column, wherever that column stands."""
    if not 3 <= table.n_written_rows <= 10 * table.width:
        return
    titles, body = _titles(top), table.below_first_row()
    spelled = [spelling(title) for title in titles]
    sample = top.below_first_row().columns
    holds_entries = list(map(_holds_entries, sample))
    holds_numbers = [is_numeric(cells) or not cells.values.any() for cells in sample]
    # Among columns of numbers, one of 'x' or 'yes' is a remark.
    is_like_the_rest = holds_numbers if 2 * sum(holds_numbers) > table.width else holds_entries
    for labels, column in enumerate(body.columns):
        is_narrow = table.width <= _WIDEST_PLAIN_LIST
        if (labels and holds_entries[labels]) or is_number(titles[labels]):
            continue  # The first row and column of any symmetric matrix are alike.
        cells = column.as_text()
        names = set(map(spelling, cells.values))
        places = [
            i
            for i, title in enumerate(titles)
            if i != labels
            and (spelled[i] in names or (is_like_the_rest[i] and not TOTAL.fullmatch(title)))
        ]
        if 2 * sum(not titles[i] for i in places) > len(places):
            continue  # Rows of many lengths leave blanks, which are no entries.
        n_shared = len(names & {spelled[i] for i in places})
        share = n_shared / max(body.n_rows, len(places))
        is_exact = share == 1 or not holds_entries[labels] or (share > 0.8 and not is_narrow)
        has_entries = 2 * sum(holds_entries[i] for i in places) > len(places)
        if n_shared > 1 and is_exact and (has_entries or (n_shared > 2 and share > 0.8)):
            if holds_entries[labels] and body.n_rows != len(places) and counts_rows(titles[1:]):
                continue  # Both ways are merely numbered.
            layout = Layout(
                True, places, cells.texts(), [titles[i] for i in places], names_at=labels
            )
            yield _NAMED_BOTH_WAYS * max(share, 0.5 * (not holds_entries[labels])), layout


def _blocks(table: Table, top: Table, insisted: bool) -> Iterator[tuple[float, Layout]]:
    """Blocks of numbers, with or without names above them and to their left."""
    below = top.below_first_row()
    if top.n_rows > 1 and not all(map(_holds_entries, below.columns[1:])):
        return
    first = top.row(0)
    for has_titles, has_labels in product((False, True), repeat=2):
        titles = (_titles(top) if has_labels else first)[has_labels:]
        places = range(has_labels, table.width - bool(has_titles and TOTAL.fullmatch(titles[-1])))
        n_rows, body = table.n_written_rows - has_titles, below if has_titles else top
        if min(n_rows, len(places)) < (1 if insisted else 2):
            continue
        if not (_are_names(titles) if has_titles else all(map(is_entry, first[has_labels:]))):
            continue
        if table.delimiter == " " and not insisted and {*np.diff(body.n_filled())} - {0} - {1}:
            continue  # Between spaces no cell is blank, so rows are even or form a triangle.
        labels = body.columns[0]
        if not (_are_names(labels.texts()) if has_labels else _holds_entries(labels)):
            continue
        columns = [[entry_of(c) for c in body.columns[i].texts()] for i in places[:_SAMPLED]]
        score, is_mirrored = _block_evidence(columns, n_rows, len(places))
        if has_titles and has_labels and not _holds_entries(labels):
            score += _LABELLED
        elif has_titles and counts_rows(titles) and len(places) > _WIDEST_PLAIN_LIST:
            score += _LABELLED / 2
        if score > -_LIST or insisted or len(places) > _WIDEST_PLAIN_LIST:
            rows = slice(has_titles and table.titles is None, None)
            row_names = table.columns[0].texts(rows) if has_labels else None
            column_names = titles[: len(places)] if has_titles else None
            yield score, Layout(has_titles, places, row_names, column_names, is_mirrored)


def _block_evidence(columns: list[list[str]], n_rows: int, width: int) -> tuple[float, bool]:
    is_zero = [[not cell.strip("0.,+-eE") for cell in column] for column in columns]
    values = {cell.replace(",", ".") for column in columns for cell in column}
    is_binary = all(re.fullmatch(r"[01](\.0*)?([eE]\+?0+)?", value) for value in values)
    sparsity = sum(map(sum, is_zero)) / sum(map(len, is_zero))
    filling = _BINARY * (is_binary and width > 2) + _SPARSE * (sparsity > 0.4 and width > 2)
    if n_rows != width:
        return filling - (1.0 if filling or width > 3 else _LIST), False
    size = len(columns)
    is_hollow = all(is_zero[i][i] for i in range(size))
    is_symmetric = all(columns[i][j] == columns[j][i] for i in range(size) for j in range(i))
    if size == 2:
        return _SQUARE if is_hollow else -_LIST, False
    shape = _SQUARE + min(size, 12) / 2 + is_hollow * 0.7 * min(size, 6) + _SYMMETRIC * is_symmetric
    return shape + filling, is_hollow and is_symmetric


def _are_names(cells: list[str]) -> bool:
    """Numbers are names only where they count."""
    is_distinct = len(set(cells)) == len(cells) and all(cells)
    return counts_rows(cells) or (is_distinct and not all(map(is_entry, cells)))


def _holds_entries(cells: Cells) -> bool:
    """Most do: a stray word is then reported with its line."""
    sample = cells.values[cells.codes[:_SAMPLED]]
    return 5 * sum(not is_entry(cell) for cell in sample) <= len(sample)
