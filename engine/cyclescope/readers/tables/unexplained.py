"""A reading of a list is quiet only if it accounts for the table. This names what it does not."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from math import comb
from operator import eq

import numpy as np

from ...doubts import Doubt
from ...errors import CyclescopeError, counted, listed, quoted
from ...graphs.columns import are_numbered, is_attribute, is_noun, titled_ends
from ..document import Document
from .end_columns import asking_for
from .ends import SAMPLED_ROWS, are_rows_of_ends, is_rank, may_be_names
from .name_lists import names_in
from .numbers import is_number, is_numeric
from .table import Table

_ARROW = re.compile(r"->|<-|=>|[→←]")
_CUT_NUMBER = re.compile(r"\W?\d{1,3},(\d\d?|\d{3}(\.\d+)?)")
_MOST_COLUMNS = 40
_FEWEST_ROWS = 4  # Fewer show no pattern.


def check_whole_names(document: Document, table: Table) -> None:
    """Two words that only ever come together, and not always in the same columns, are one name."""
    options = document.options
    if table.delimiter != " " or table.width < 3 or None not in (options.source, options.target):
        return
    rows = list(zip(*table.sample(SAMPLED_ROWS)[:_MOST_COLUMNS], strict=True))
    uses = Counter(cell for row in rows for cell in row)
    places: dict[tuple[str, str], list[int]] = {}
    for row in rows:
        for place, pair in enumerate(pairwise(row)):
            places.setdefault(pair, []).append(place)
    for pair, own in places.items():
        is_name = all(len(word) > 1 and word.isalpha() and uses[word] == len(own) for word in pair)
        if is_name and 1 in own and len(set(own)) > 1:
            raise CyclescopeError(
                f"{quoted(' '.join(pair))} seems to be one name, but spaces separate the cells. "
                "Put quotes round such names, or tabs or commas between the cells."
            )


def check_even_rows(document: Document, table: Table) -> None:
    """Without titles, a row of another length puts the meaning of every column in doubt."""
    options = document.options
    if options.format == "edgelist" or None not in (options.source, options.target):
        return
    filled = table.n_filled()
    if filled.min() == filled.max() or table.width < 3:
        return
    if table.delimiter == " ":
        is_odd = table.width > 3 or not is_numeric(table.columns[-1])
    else:  # Cells may be blank, but a row of names is a vertex and its neighbours.
        tails, heads, *others = table.sample(SAMPLED_ROWS)
        last = set(others[-1]) - {""}
        is_odd = len(others) > 1 and 2 * len(last & {*tails, *heads}) > len(last)
        is_odd = is_odd and "" in others[-1] and not is_numeric(table.columns[-1])
    if is_odd:
        row = int((filled != filled[0]).argmax())
        raise table.fault(
            row,
            f"it has {filled[row]} cells, and the first row has {filled[0]}. Put quotes round "
            "names with spaces, or give the option `format` as 'adjlist' or 'edgelist'",
        )
    short = np.flatnonzero(filled < filled[-1])
    if len(short) >= _FEWEST_ROWS and np.ptp(short) < len(short):
        cause = (
            f"From {table.where(short[0])} to {table.where(short[-1])} the rows are shorter than "
            "those below. If they list vertices and not edges, remove them."
        )
        document.findings.warn(Doubt(cause, keep={"format": "edgelist"}))


def doubt_the_unexplained(
    document: Document,
    table: Table,
    titles: list[str],
    ends: tuple[int, int],
    given: list[str] | None,
) -> None:
    if given and (cause := _row_of_another_shape(table, titles, given)):
        document.findings.warn(cause)
    if has_an_edge_for_titles(table, titles, ends):
        document.findings.warn(
            f"The titles {listed(titles[end] for end in ends)} seem to name vertices too. If they "
            "are the first edge, make the table again with no header."
        )
    is_asked = any("source" in doubt.other for doubt in document.findings.doubts)
    if None not in (document.options.source, document.options.target):
        return
    if not given and table.n_rows == 2 and are_rows_of_ends([table.row(0), table.row(1)]):
        cause = "Each of the two rows is one edge. If they are sources and targets, transpose them."
        document.findings.warn(Doubt(cause, keep=asking_for(table, *ends)))
        return
    titled = titled_ends(titles) if given else {}
    columns = table.sample(SAMPLED_ROWS)[: max(_MOST_COLUMNS, max(ends) + 1)]
    # In 'pupil, friend 1, friend 2', the numbered titles are not the two ends.
    is_plain = titled.get(ends) and not (min(ends) and are_numbered(*(titles[e] for e in ends)))
    causes = (
        *(() if is_asked or ends in titled else _artefacts(table, titles, columns, ends)),
        *(() if is_plain else _other_vertices(table, titles, columns, ends, bool(given))),
        *(
            _descriptions(table, titles, ends)
            if given and not (is_asked or titled.get(ends))
            else ()
        ),
    )
    if causes:
        both = " and ".join(quoted(titles[end]) for end in ends)
        cause = f"Check the columns: {both} were taken as the ends, but {causes[0]}."
        document.findings.warn(Doubt(cause, keep=asking_for(table, *ends)))


def _row_of_another_shape(table: Table, titles: list[str], given: list[str]) -> str | None:
    """A separator inside a name moves the cells after it, past the last title."""
    if given[-1] or table.titles is not None or titles[-1] in given:
        return None
    n_titled = max((place + 1 for place, title in enumerate(given) if title), default=0)
    is_filled = [~column.equals("") for column in table.columns[n_titled:]]
    is_long = np.any(is_filled, axis=0)
    row = int(is_long.argmax())
    # Most rows may have a column with no title, unless it looks like the end of a number.
    is_cut = table.delimiter == "," and _CUT_NUMBER.fullmatch(",".join(table.row(row)[-2:]))
    if not is_long.any() or (2 * is_filled[-1].sum() >= table.n_rows and not is_cut):
        return None
    return (
        f"{counted(int(is_long.sum()), 'row has', 'rows have')} more cells than there are titles, "
        f"first {table.where(row)}: {listed(table.row(row))}. If a name or a number was cut in "
        "two, put quotes round it."
    )


def has_an_edge_for_titles(table: Table, titles: list[str], ends: tuple[int, int]) -> bool:
    """A DataFrame has lost its first edge, if it was read from a file with no header."""
    names = {titles[end] for end in ends}
    if table.titles is None or names == set(map(str, ends)) or ends in titled_ends(titles):
        return False
    known = set().union(*(table.columns[end].holding(names) for end in ends))
    are_odd = all(len(name) > 2 and not is_noun(name) for name in names)
    return known == names or (bool(known) and are_odd)


def _descriptions(table: Table, titles: list[str], ends: tuple[int, int]) -> Iterator[str]:
    """In 'name, age, city', the one end only describes the other, and there can be no cycle."""
    if min(table.width, table.n_rows) < 3:
        return
    for end, other in (ends, ends[::-1]):
        keys, others = table.columns[end], table.columns[other]
        partners = np.empty(len(keys.values), others.codes.dtype)
        partners[keys.codes] = others.codes
        if np.array_equal(partners[keys.codes], others.codes):
            if not keys.holding(set(others.distinct_texts(SAMPLED_ROWS))):
                yield (
                    f"each {quoted(titles[end])} has just one {quoted(titles[other])}, as in a "
                    "table that describes vertices"
                )


def _artefacts(
    table: Table, titles: list[str], columns: list[list[str]], ends: tuple[int, int]
) -> Iterator[str]:
    """Graphs that hardly anyone means, and that wrong columns give."""
    for end in ends:
        if is_attribute(titles[end]):
            yield f"{quoted(titles[end])} is a word for something that edges have"
        if 2 * sum(map(bool, map(_ARROW.search, columns[end]))) > len(columns[end]):
            yield f"{quoted(columns[end][0])} holds an arrow, and was taken as one name"
    if table.n_rows < _FEWEST_ROWS:
        return
    tails, heads = (table.columns[end] for end in ends)
    n_shared = len(heads.holding(set(columns[ends[0]])))
    if not n_shared and len(tails.values) == len(heads.values) == table.n_rows:
        yield "then every vertex is on one edge only"
    if all(map(eq, columns[ends[0]], columns[ends[1]])):
        yield "then the edges are loops"
    for end in ends:
        if table.width > 2 and len(table.columns[end].values) == 1:
            yield f"{quoted(titles[end])} is {quoted(columns[end][0])} in every row"
        if not n_shared and is_rank(columns[end]):
            yield f"{quoted(titles[end])} only counts the rows of each group"
        if not may_be_names(columns[end]):
            yield f"{quoted(columns[end][0])}, under {quoted(titles[end])}, is hardly a name"
    rivals = [
        titles[place]
        for place, cells in enumerate(columns)
        if place not in ends and not is_attribute(titles[place]) and _holds_words(cells)
    ]
    if not n_shared and rivals:
        yield f"they have no name in common, and there are names under {listed(rivals)} too"


def _holds_words(cells: list[str]) -> bool:
    return may_be_names(cells) and len(set(cells)) > 5 and not any(map(is_number, cells[:20]))


def _other_vertices(
    table: Table,
    titles: list[str],
    columns: list[list[str]],
    ends: tuple[int, int],
    has_titles: bool,
) -> Iterator[str]:
    """Rows that join more than two vertices: a vertex and its neighbours, or a set."""
    tails, heads = (columns[end] for end in ends)
    others = {place: cells for place, cells in enumerate(columns) if place not in ends}
    holders = []
    for place, cells in others.items():
        names = {name for cell in set(cells) for name in names_in(cell[:1000])}
        if len(names) < 2 or all(map(is_number, names)):
            continue
        known = set().union(*(table.columns[end].holding(names) for end in ends))
        n_own = sum(cell in pair for cell, *pair in zip(cells, tails, heads, strict=True))
        if 3 * len(known) > 2 * len(names) and 2 * n_own < sum(map(bool, cells)):
            holders.append(titles[place])
    if not has_titles and table.n_rows >= _FEWEST_ROWS and _are_sets_of_numbers(columns):
        holders = [titles[place] for place in others]
    if holders:
        yield f"there seem to be vertices under {listed(holders)} too, whose edges were left out"


def _are_sets_of_numbers(columns: list[list[str]]) -> bool:
    """Unlike weights and times, vertices fill one range, and never come twice in a row."""
    if len(columns) < 3 or not all(c.isdecimal() and len(c) < 10 for cs in columns for c in cs):
        return False
    rows = np.array(columns, np.int64).T
    n_values = [len(np.unique(column)) for column in rows.T]
    is_one_range = rows.max() < 2.5 * rows[:, :2].max() and 2 * min(n_values) >= max(n_values)
    is_rising = (np.diff(rows) > 0).all()
    n_pairs = len(rows) * (comb(len(columns), 2) - 1)
    is_beyond_chance = is_rising or n_pairs >= 5 * len(np.unique(rows))
    return bool(is_one_range and is_beyond_chance and (np.diff(np.sort(rows)) > 0).all())
