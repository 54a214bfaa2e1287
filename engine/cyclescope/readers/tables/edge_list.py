"""Tables with a row for each edge: CSV, TSV, SNAP, KONECT and Gephi's."""

import re
from itertools import combinations

import numpy as np

from ...arrays import Array
from ...columns import edge_columns
from ...errors import CyclescopeError, listed, quoted
from ..assembly import Records, told_apart
from ..document import Column, Document, damaged
from .header import has_header, repeats_of_first_row
from .interning import interned
from .names import warn_of_doubtful_names
from .numbers import UnclearDecimalMark, as_numbers, is_numeric
from .table import Cells, Table

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
_SNAP = re.compile(r"#\s*(un)?directed\b", re.IGNORECASE)
_COUNTERS = ("", "#", "id", "index", "no", "no.", "nr", "row", "edge", "edge_id", "edgeid")
_KINDS_OF_EDGE = {"directed": True, "undirected": False, "mutual": False}
_VALUES_COMPARED = 20_000


def states_direction(table: Table) -> bool:
    return any(_KONECT.match(line) or _SNAP.match(line) for line in table.comments)


def edge_records(document: Document, table: Table) -> tuple[Records, bool | None, str]:
    """The records, the direction if the file states one, and how it does."""
    if table.width < 2:
        cause = f"{quoted(table.row(0)[0])} is one cell, and an edge needs a source and a target"
        raise damaged(
            int(table.lines[0]), cause + ". If it holds both, give the option `delimiter`"
        )
    document.findings.columns = [f"column {i + 1}" for i in range(table.width)]
    given, table = _titles(document, table)
    titles = document.findings.columns = told_apart(given) if given else document.findings.columns
    if not table.n_rows:
        raise CyclescopeError("The file holds no edges: it has a header and no rows.")
    source, target = _choose_ends(document, table, titles, given)
    origin = "" if given else " (there is no header)"
    document.note(
        f"An edge list: from {quoted(titles[source])} to {quoted(titles[target])}{origin}."
    )
    for end, role in ((source, "source"), (target, "target")):
        if titles[end].casefold() == "weight" and getattr(document.options, role) is None:
            document.findings.warn(
                f"Check the columns: {quoted(titles[end])} was taken as the {role}. "
                "If that is wrong, give the options `source` and `target`."
            )
        if (blank := table.columns[end].equals("")).any():
            row = int(blank.argmax())
            found = listed(cell for cell in table.row(row) if cell)
            raise damaged(int(table.lines[row]), f"the row {found} has no {role}")

    others = {titles[i]: c for i, c in enumerate(table.columns) if i not in (source, target)}
    attributes = {t: _attribute(document, table, t, cells) for t, cells in others.items()}
    if (chosen := document.options.weight) is not None:
        title = titles[_place(chosen, titles)]
        if title not in attributes:
            raise CyclescopeError(f"Column {quoted(title)} cannot be both an end and the weight.")
        attributes["weight"] = attributes[title]
        document.note(f"Weights are from {quoted(title)}.")
    elif not given and others and is_numeric(next(iter(others.values()))):
        title = next(iter(others))
        attributes["weight"] = attributes.pop(title)
        document.note(f"Weights are from {quoted(title)}.")

    konect = next(filter(None, map(_KONECT.match, table.comments)), None)
    names, tails, heads = _vertices(
        document, table.columns[source], table.columns[target], bool(konect and konect[1] == "bip")
    )
    stated, why, both_ways = _stated_direction(table, others)
    return Records(names, tails, heads, attributes, None, both_ways), stated, why


def _titles(document: Document, table: Table) -> tuple[list[str] | None, Table]:
    """The column titles, if there are any, and the rows of edges."""
    first = table.row(0)
    last_comment = table.comments[-1].lstrip("#%/ \t") if table.comments else ""
    commented = last_comment.split(None if table.delimiter.isspace() else table.delimiter or None)
    if len(commented) == table.width and edge_columns(commented) and not edge_columns(first):
        if document.options.header is None:
            return [title.strip() for title in commented], table
    if has_header(document, table):
        return first, table.take(~repeats_of_first_row(table))
    if document.options.header is None and _is_size_line(document, table):
        return None, table.take(slice(1, None))
    if table.delimiter == " " and document.options.format != "edgelist":
        _check_even_rows(table)
    return None, table


def _is_size_line(document: Document, table: Table) -> bool:
    """Some lists start with their numbers of vertices and edges."""
    first = [cell for cell in table.row(0) if cell]
    if first[-1] != str(table.n_rows - 1) or len(first) > 3 or len(set(first[:-1])) != 1:
        return False
    body = table.take(slice(1, None))
    names = {*body.columns[0].values, *body.columns[1].values}
    if first[0] != str(len(names)):
        return False
    is_sure = first[-1] not in names or len(first) != (body.n_filled()[0])
    document.findings.warn(
        f"The first row, {listed(first)}, matches the numbers of vertices and edges, and was "
        + (
            "skipped. If it is an edge, give the option `header=False`."
            if is_sure
            else "read as an edge. If it is none, give the option `header=True`."
        )
    )
    return bool(is_sure)


def _check_even_rows(table: Table) -> None:
    filled = table.n_filled()
    if filled.min() != filled.max() and (table.width > 3 or not is_numeric(table.columns[-1])):
        row = int((filled != filled[0]).argmax())
        raise damaged(
            int(table.lines[row]),
            f"it has {filled[row]} cells, and the first row has {filled[0]}. Put quotes round "
            "names with spaces, or give the option `format` as 'adjlist' or 'edgelist'",
        )


def _choose_ends(
    document: Document, table: Table, titles: list[str], given: list[str] | None
) -> tuple[int, int]:
    options, titled = document.options, edge_columns(given or [])
    if options.source is None and options.target is None:
        return titled or _ends_by_content(table, titles, given)
    source, target = (
        None if c is None else _place(c, titles) for c in (options.source, options.target)
    )
    spare = [i for i in (*(titled or ()), *range(table.width)) if i not in (source, target)]
    if source == target:
        raise CyclescopeError("The source and the target must be different columns.")
    return spare[0] if source is None else source, spare[0] if target is None else target


def _ends_by_content(table: Table, titles: list[str], given: list[str] | None) -> tuple[int, int]:
    """The first two columns, unless it is two others that share their names."""
    places = list(range(min(table.width, 12)))
    is_counter = len(table.columns[0].values) == table.n_rows
    if given and table.width > 2 and given[0].casefold() in _COUNTERS and is_counter:
        places.pop(0)
    values = {i: set(table.columns[i].values[:_VALUES_COMPARED]) - {""} for i in places}

    def overlap(pair: tuple[int, int]) -> float:
        return len(values[pair[0]] & values[pair[1]]) / max(
            len(values[pair[0]] | values[pair[1]]), 1
        )

    usual, best = (places[0], places[1]), max(combinations(places, 2), key=overlap)
    is_text = not any(is_numeric(table.columns[i]) for i in best)
    if overlap(best) > 0.1 and (
        (is_text and not overlap(usual)) or (given and overlap(best) > 3 * overlap(usual))
    ):
        if given and is_text:
            return best
        raise CyclescopeError(
            f"Which columns hold the ends? {listed(titles[i] for i in usual)} come first, but "
            f"{listed(titles[i] for i in best)} share their names. "
            "Give the options `source` and `target`."
        )
    return usual


def _place(column: Column, titles: list[str]) -> int:
    """A column by its title, in any case, or by its number from 1."""
    folded = [title.casefold() for title in titles]
    if isinstance(column, str) and column.strip().casefold() in folded:
        return titles.index(column) if column in titles else folded.index(column.strip().casefold())
    if str(column).isdecimal() and 1 <= int(column) <= len(titles):
        return int(column) - 1
    raise CyclescopeError(f"There is no column {quoted(column)}. There are: {listed(titles)}.")


def _attribute(document: Document, table: Table, title: str, cells: Cells) -> Array:
    try:
        numbers = as_numbers(cells.values, document.options.decimal, table.delimiter)
    except UnclearDecimalMark as doubt:
        document.findings.warn(f"Column {quoted(title)} was kept as text. {doubt}")
        numbers = None
    return np.asarray((cells.values if numbers is None else numbers)[cells.codes])


def _vertices(
    document: Document, tails: Cells, heads: Cells, bipartite: bool
) -> tuple[list[str], Array, Array]:
    if bipartite:
        document.note("The graph is bipartite, and its two sides are named L… and R….")
    left, right = (
        ("L" + tails.values, "R" + heads.values) if bipartite else (tails.values, heads.values)
    )
    codes, names = interned(np.concatenate([left, right]))
    warn_of_doubtful_names(document, names)
    return names.tolist(), codes[: len(left)][tails.codes], codes[len(left) :][heads.codes]


def _stated_direction(
    table: Table, others: dict[str, Cells]
) -> tuple[bool | None, str, Array | None]:
    for title, cells in others.items():
        if title.casefold() == "type" and len(cells.values) < 10:
            kinds = [_KINDS_OF_EDGE.get(value.casefold()) for value in cells.values]
            if None not in kinds:
                both_ways = ~np.array(kinds)[cells.codes]
                return any(kinds), f"the column {quoted(title)} says so", both_ways
    for line in table.comments:
        if konect := _KONECT.match(line):
            return konect[1] == "asym", f"the KONECT header says {quoted(konect[1])}", None
        if snap := _SNAP.match(line):
            return not snap[1], "the comment at the top says so", None
    return None, "", None
