"""Tables with a row for each edge: CSV, TSV, SNAP, KONECT and Gephi's."""

import numpy as np

from ...errors import CyclescopeError, counted, listed, quoted
from ..assembly import Records, told_apart
from ..document import Document
from .choices import stacked_choices
from .direction import direction_of, states_direction
from .end_columns import choose_ends
from .header import split_header, without_units
from .name_lists import with_lists_split
from .names import blank_ends, number_vertices
from .table import Table
from .unexplained import check_even_rows, check_whole_names, doubt_the_unexplained
from .weighing import leave_out
from .weights import attributes_of, rows_of_edges


def edge_records(document: Document, table: Table) -> tuple[Records, bool | None, str]:
    """The records, the direction if the file states one, and how it does."""
    if table.width < 2:
        cause = f"{quoted(table.row(0)[0])} is one cell, and an edge needs a source and a target"
        raise table.fault(0, cause + ". If it holds both, give the option `delimiter`")
    document.findings.columns = [f"column {i + 1}" for i in range(table.width)]
    given, table = split_header(document, table)
    if not table.n_rows or table.width < 2:
        raise CyclescopeError(
            f"The file holds no edges: it has a header and no rows. If {listed((given or [])[:3])} "
            "are no titles, put each edge on a line of its own."
        )
    check_whole_names(document, table)
    if given:
        table = without_units(document, table)
    else:
        check_even_rows(document, table)
    all_lines = table.lines
    if given and (stacked := stacked_choices(document, table, told_apart(given))):
        document.findings.columns = told_apart(given)
        table, titles, source, target = stacked
        given = titles
    else:
        titles, source, target = choose_ends(document, table, given)
    ends = source, target
    between = f"from {quoted(titles[source])} to {quoted(titles[target])}"
    document.note(f"An edge list: {between}{'' if given else ' (there is no header)'}.")
    _settle(document, titles, given, ends)

    table = _without_blank_ends(document, table, titles, ends)
    table = with_lists_split(document, table, titles, ends)
    doubt_the_unexplained(document, table, titles, ends, given)
    attributes = attributes_of(document, table, titles, ends, bool(given))
    names, tails, heads = number_vertices(document, table, titles, ends)
    direction = direction_of(document, table, titles, ends, tails, heads)
    rows = rows_of_edges(document, attributes, bool(given), states_direction(table))
    is_whole = table.lines is all_lines
    numbers = np.arange(table.n_rows) if is_whole else np.searchsorted(all_lines, table.lines)
    records = Records(
        names,
        direction.tails[rows],
        direction.heads[rows],
        {title: column[rows] for title, column in attributes.items()},
        both_ways=None if direction.both_ways is None else direction.both_ways[rows],
        numbers=numbers[rows],
    )
    return records, direction.stated, direction.why


def _settle(
    document: Document, titles: list[str], given: list[str] | None, ends: tuple[int, int]
) -> None:
    settled = document.findings.settled
    for role, end in zip(("source", "target"), ends, strict=True):
        is_titled = given and titles[end] in given and not any(map(str.isdecimal, given))
        settled[role] = titles[end] if is_titled else end + 1


def _without_blank_ends(
    document: Document, table: Table, titles: list[str], ends: tuple[int, int]
) -> Table:
    no_source, no_target = blank_ends(document, table, titles, ends)
    is_blank = no_source | no_target
    if not is_blank.any():
        return table
    row = int(is_blank.argmax())
    lacking = quoted(titles[ends[0] if no_source[row] else ends[1]])
    if is_blank.all():
        raise CyclescopeError(
            f"No row has both ends: {table.where(row)} has nothing under {lacking}. "
            "Give the options `source` and `target`."
        )
    cells = listed(filter(None, table.row(row))) or "blank"
    is_grouped = 3 * no_source.sum() > table.n_rows and not (no_source[0] or no_target.any())
    advice = " If a blank repeats the name above, as in merged cells, fill it in." * bool(
        is_grouped
    )
    leave_out(
        document,
        f"Left out {counted(int(is_blank.sum()), 'row')} with a blank end. "
        f"{table.where(row).capitalize()} ({cells}) has no {lacking}.{advice}",
    )
    return table.take(~is_blank)
