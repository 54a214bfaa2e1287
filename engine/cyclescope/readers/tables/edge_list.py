"""Tables with a row for each edge: CSV, TSV, SNAP, KONECT and Gephi's."""

import re

import numpy as np

from ...basics.arrays import Array
from ...doubts import Doubt, direction_doubt
from ...errors import CyclescopeError, listed, quoted
from ...graphs.columns import suggests_direction, suggests_two_kinds
from ..assembly import Records
from ..document import Document, damaged
from .end_columns import choose_ends
from .header import split_header
from .interning import interned
from .names import warn_of_doubtful_names
from .numbers import is_numeric
from .table import Cells, Table
from .weights import attributes_of, rows_of_edges

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
_SNAP = re.compile(r"#\s*(un)?directed\b", re.IGNORECASE)
_KINDS_OF_EDGE = {"directed": True, "undirected": False, "mutual": False}
_NAMES_COMPARED = 2000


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
    given, table = split_header(document, table)
    if not table.n_rows or table.width < 2:
        raise CyclescopeError("The file holds no edges: it has a header and no rows.")
    if not given and document.options.format != "edgelist":
        _check_even_rows(table)
    titles, source, target = choose_ends(document, table, given)
    ends = f"{quoted(titles[source])} to {quoted(titles[target])}"
    document.note(f"An edge list: from {ends}{'' if given else ' (there is no header)'}.")
    for end, role in ((source, "source"), (target, "target")):
        if (blank := table.columns[end].equals("")).any():
            row = int(blank.argmax())
            found = listed(cell for cell in table.row(row) if cell)
            raise damaged(int(table.lines[row]), f"the row {found} has no {role}")

    attributes = attributes_of(document, table, titles, (source, target), bool(given))
    is_two_sided = _is_two_sided(document, table, titles, source, target)
    names, tails, heads = _vertices(
        document, table.columns[source], table.columns[target], is_two_sided
    )
    stated, why, both_ways = _stated_direction(table, titles)
    is_open = stated is None and document.options.directed is None
    if is_open and suggests_direction(titles[source], titles[target]):
        cause = f"The list was read as undirected, but its rows run from {ends}."
        document.findings.warn(direction_doubt(cause))
    rows = rows_of_edges(document, attributes, bool(given), states_direction(table))
    attributes = {title: column[rows] for title, column in attributes.items()}
    both_ways = None if both_ways is None else both_ways[rows]
    numbers = np.arange(len(tails))[rows]
    return (
        Records(names, tails[rows], heads[rows], attributes, None, both_ways, numbers),
        stated,
        why,
    )


def _check_even_rows(table: Table) -> None:
    filled = table.n_filled()
    if filled.min() == filled.max() or table.width < 3:
        return
    if table.delimiter == " ":
        is_odd = table.width > 3 or not is_numeric(table.columns[-1])
    else:  # Cells may be blank, but a row of names is a vertex and its neighbours.
        tails, heads, *others = table.sample(_NAMES_COMPARED)
        names = {*tails, *heads} - {""}
        is_odd = len(others) > 1 and not names.isdisjoint(others[-1])
        is_odd = is_odd and not is_numeric(table.columns[-1])
    if is_odd:
        row = int((filled != filled[0]).argmax())
        raise damaged(
            int(table.lines[row]),
            f"it has {filled[row]} cells, and the first row has {filled[0]}. Put quotes round "
            "names with spaces, or give the option `format` as 'adjlist' or 'edgelist'",
        )


def _is_two_sided(
    document: Document, table: Table, titles: list[str], source: int, target: int
) -> bool:
    if document.options.two_sided is not None:
        return document.options.two_sided
    if konect := next(filter(None, map(_KONECT.match, table.comments)), None):
        return konect[1] == "bip"
    if suggests_two_kinds(titles[source], titles[target]):
        probes = set(table.columns[source].values[:_NAMES_COMPARED])
        if shared := probes.intersection(table.columns[target].values):
            cause = (
                f"{quoted(titles[source])} and {quoted(titles[target])} may be two kinds of "
                f"thing, but {quoted(min(shared))} under both was read as one vertex."
            )
            document.findings.warn(
                Doubt(cause, "Read as two-sided", {"two_sided": True}, {"two_sided": False})
            )
    return False


def _vertices(
    document: Document, tails: Cells, heads: Cells, is_two_sided: bool
) -> tuple[list[str], Array, Array]:
    left, right = tails.values, heads.values
    if is_two_sided:
        document.note("The graph is bipartite, and its two sides are named L… and R….")
        left, right = "L" + left, "R" + right
    codes, names = interned(np.concatenate([left, right]))
    warn_of_doubtful_names(document, names)
    return names.tolist(), codes[: len(left)][tails.codes], codes[len(left) :][heads.codes]


def _stated_direction(table: Table, titles: list[str]) -> tuple[bool | None, str, Array | None]:
    for title, cells in zip(titles, table.columns, strict=True):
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
