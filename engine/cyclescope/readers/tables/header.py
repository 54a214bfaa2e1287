"""What a list's first row is: titles, the numbers of vertices and edges, or an edge."""

import re
from itertools import pairwise

import numpy as np

from ...errors import listed
from ...graphs.columns import edge_columns, is_attribute, is_noun, titled_ends
from ..document import Document
from .numbers import is_entry, is_missing, is_number, is_numeric
from .table import Table
from .weighing import Reading, leave_out, weigh

_SAMPLED = 200
_SURE = 10.0
_TEXT_ABOVE_NUMBERS, _NUMBER_ABOVE_NUMBERS = 6.0, -3.0
_PLAIN_TITLES, _VAGUE_TITLES, _TITLE_WORD = 9.0, 4.0, 2.5
_RECURS, _NUMBER_AS_END, _LIKE_CODES, _UNLIKE_NAMES, _NOT_A_CATEGORY = -5.0, -4.0, -2.0, 1.5, 3.0


def split_header(document: Document, table: Table) -> tuple[list[str] | None, Table]:
    """The column titles, if there are any, and the rows of edges."""
    options, first = document.options, table.row(0)
    if table.titles is not None:
        return table.titles, table
    if options.header is False:
        return None, table
    if options.header is None and (commented := _commented_titles(table)):
        return commented, table
    below = zip(first, table.row(min(1, table.n_rows - 1)), strict=True)
    is_wordy = any(is_number(b) and a.isalpha() and not is_missing(a) for a, b in below)
    may_repeat = edge_columns(first) or (is_wordy and table.width > 2)
    body = table.take(~_repeats_of_first_row(table) if may_repeat else slice(1, None))
    size, numbered = _size_evidence(first, body), _is_numbering(first)
    is_named = any(
        isinstance(c, str) and not c.isdecimal() and c in first
        for c in (options.source, options.target, options.weight)
    )
    if not (options.header or is_named):
        if size is not None:
            score, phrase = size, "the numbers of vertices and edges"
        else:
            score = (_numbering_evidence if numbered else _title_evidence)(first, body)
            phrase = "a header"
        readings = [
            Reading(False, 0.0, "an edge", {"header": False}),
            Reading(True, score, phrase, {"header": True}),
        ]
        has_header = weigh(document, f"The first row, {listed(filter(None, first))},", readings)
        document.findings.settled["header"] = has_header
        if not has_header:
            return None, table
    if size is not None or (numbered and first[0]):
        document.findings.leave_out(f"Skipped the first row, {listed(filter(None, first))}.")
        return None, body.without_blank_columns()
    return first, body


def without_units(document: Document, table: Table) -> Table:
    """A row of units, or a second one of titles, is all words, and none of them comes again."""
    if table.n_rows < 4:
        return table
    top = table.take(slice(_SAMPLED))
    below = top.take(slice(1, None))
    cells = [(cell, c.as_text()) for cell, c in zip(top.row(0), below.columns, strict=True) if cell]
    above_numbers = [cell for cell, column in cells if is_numeric(column) and not is_missing(cell)]
    is_titles = any(titled_ends(top.row(0)).values())
    if not (above_numbers or is_titles) or any(is_number(cell) for cell, _ in cells):
        return table
    words, rest = {cell for cell, _ in cells}, table.take(slice(1, None))
    if any(column.is_text and column.holding(words) for column in rest.columns):
        return table
    shown = listed(cell for cell, _ in cells)
    kind = "more titles" if is_titles else "units"
    leave_out(document, f"The row under the titles, {shown}, was taken for {kind} and left out.")
    return rest


def without_units_of_matrix(document: Document, table: Table) -> Table:
    """They would hide the matrix, so they go before it is looked for."""
    if table.width < 3 or table.n_rows < 4 or document.options.header is False:
        return table
    place = int(table.titles is None)
    units, entries = table.row(place)[1:], table.row(place + 1)[1:]
    if any(map(is_entry, units)) or not all(map(is_entry, entries)):
        return table
    body = table.below_first_row()
    is_kept = without_units(document, body) is body
    return table if is_kept else table.take(np.arange(table.n_rows) != place)


def _commented_titles(table: Table) -> list[str] | None:
    comment = table.comments[-1].lstrip("#%/ \t") if table.comments else ""
    titles = comment.split(None if table.delimiter.isspace() else table.delimiter or None)
    if len(titles) == table.width and edge_columns(titles) and not edge_columns(table.row(0)):
        return [title.strip() for title in titles]
    return None


def _repeats_of_first_row(table: Table) -> np.ndarray:
    """Files that were joined end to end keep their headers."""
    return np.asarray(np.all([c.codes == c.codes[0] for c in table.columns], axis=0))


def _size_evidence(first: list[str], body: Table) -> float | None:
    """None unless the row could be 'n', 'm', 'n m', 'n n m', or 'n m' and a parameter."""
    cells = [cell for cell in first if cell]
    is_whole = all(cell.isdecimal() and len(cell) < 10 for cell in first[: len(cells)])
    if not body.n_rows or len(cells) > 3 or not is_whole:
        return None
    if len(cells) > 1 and str(body.n_rows) not in cells[1 : 2 + (cells[0] == cells[1])]:
        return None
    names = {name for column in body.columns[:2] for name in column.values}
    highest = max((int(n) for n in names if n.isdecimal() and len(n) < 10), default=0)
    n_vertices = int(cells[0])
    if len(cells) == 1:
        return _SURE if n_vertices in (len(names), highest, highest + 1, body.n_rows) else None
    if n_vertices < max(len(names), highest):
        return None
    if len(cells) != body.n_filled()[0] or not names & set(cells):
        return _SURE if n_vertices == len(names) or body.n_rows > 3 else 1.0
    return 1.0 if n_vertices == len(names) else -1.0


def _is_numbering(first: list[str]) -> bool:
    """The titles that pandas gives by default, with or without its index."""
    titles = first[not first[0] :]
    return len(titles) > 1 and titles == [str(i) for i in range(len(titles))]


def _numbering_evidence(first: list[str], body: Table) -> float:
    """'0,1' is also the first edge of most lists, which then go on in order."""
    if not body.n_rows or (body.delimiter == " " and first[0]):
        return -_SURE
    if not first[0] or (not _recurring(body, first, (0, 1)) and not is_numeric(body.columns[0])):
        return _SURE
    columns = body.sample(_SAMPLED)
    if any(not any(cell.isdecimal() for cell in column) for column in columns[2:]):
        return _SURE
    if body.width > 2:
        return _SURE if body.width > 3 else -1.0
    if body.row(0) == first:
        return _SURE
    tails = [(len(cell), cell) for cell in columns[0]]
    goes_on = {*body.row(0)} & {"0", "1"} or all(a <= b for a, b in pairwise(tails))
    return -_SURE if goes_on else -1.0


def _title_evidence(first: list[str], body: Table) -> float:
    titled, words = titled_ends(first), [cell for cell in first if len(cell) > 2]
    if not body.n_rows:
        is_wordy = len(first) > 3 and not any(map(is_number, first))
        return _SURE if is_wordy or any(len(first[source]) > 2 for source, _ in titled) else -_SURE
    if not first[0] and body.width > 2 and len(body.columns[0].values) == body.n_rows:
        return _SURE  # Above an index.
    ends = edge_columns(first) or body.rank_ends(None)[0][:2]
    score = _RECURS * _recurring(body, first, ends)
    score += _NUMBER_AS_END * sum(is_number(first[end]) for end in ends)
    score += _TITLE_WORD * min(sum(is_noun(w) or is_attribute(w) for w in words), 2)
    if titled:
        score += _PLAIN_TITLES if any(titled.values()) else _VAGUE_TITLES

    cells = [(cell, column) for cell, column in zip(first, body.columns, strict=True)]
    above_numbers = [c for c, column in cells if not is_missing(c) and is_numeric(column)]
    score += _TEXT_ABOVE_NUMBERS * min(sum(not is_number(cell) for cell in above_numbers), 2)
    score += _NUMBER_ABOVE_NUMBERS * any(map(is_number, above_numbers))
    for place, (cell, column) in enumerate(cells):
        if place not in ends and cell and not is_number(cell) and not is_numeric(column):
            shapes = set(map(_shape, column.values[:_SAMPLED]))
            if cell.isalpha() and not any(map(str.isalnum, "".join(shapes))) and "" not in shapes:
                score += _TEXT_ABOVE_NUMBERS  # Or above arrows or signs.
            elif column.equals(cell).any() or (re.search(r"\d", cell) and _shape(cell) in shapes):
                score -= _NOT_A_CATEGORY
            elif 3 * len(column.values) < body.n_rows or _shape(cell) not in shapes:
                score += _NOT_A_CATEGORY if body.n_rows > 5 else 1.0

    names = [name for end in ends for name in body.columns[end].values[:_SAMPLED]]
    shapes = set(map(_shape, names))
    for end in ends:
        if _shape(first[end]) not in shapes:
            score += _UNLIKE_NAMES if 3 * len(shapes) <= len(names) else 0.5
        elif len(first[end]) == 1 or re.search(r"\d", first[end]):
            score += _LIKE_CODES
    # An edge that touches no other is rare where names come often, but proves nothing.
    return score + (1.0 if len(set(names)) < body.n_rows else -1.0)


def _recurring(body: Table, first: list[str], ends: tuple[int, int]) -> int:
    """How many of the first row's ends are named again."""
    return sum(any((body.columns[a].values == first[b]).any() for a in ends) for b in ends)


def _shape(name: str) -> str:
    """'x12' and 'y7' have one shape, and 'Source' has another."""
    letters = "".join("A" if c.isupper() else "a" if c.isalpha() else c for c in name[:40])
    return re.sub(r"\d+", "0", re.sub(r"([aA])\1+", r"\1", letters)) + "." * (len(name) == 1)
