"""Ends that list several names in one cell, and so stand for several edges."""

import re
from collections import Counter
from dataclasses import replace
from itertools import chain

import numpy as np

from ...doubts import Doubt
from ...errors import quoted
from ..column_types import declared_types
from ..document import Document
from .table import Cells, Table

_SAMPLED = 2000
_SEPARATORS = ";|,#"
_MAY_BE_A_LIST = re.compile(rf".[{_SEPARATORS}]|^[\[{{]")
_QUOTED_ITEM = re.compile(r"'([^']*)'|\"([^\"]*)\"")


def names_in(cell: str) -> list[str]:
    if cell[:1] + cell[-1:] in ("[]", "{}"):  # As Python and JSON write a list.
        if items := _QUOTED_ITEM.findall(cell):
            return [single or double for single, double in items]
        cell = cell[1:-1]
    separator = next((mark for mark in _SEPARATORS if mark in cell), ";")
    return list(filter(None, map(str.strip, cell.split(separator))))


def with_lists_split(
    document: Document, table: Table, titles: list[str], ends: tuple[int, int]
) -> Table:
    """A row for each name in an end that is a list of names."""
    types = declared_types(document, titles)
    for end, other in (ends, ends[::-1]):
        title, cells = titles[end], table.columns[end]
        wanted = types.get(title)
        is_list = wanted == "names" or (wanted is None and _holds_list_objects(cells))
        if wanted is None and not is_list and (example := _list_among(cells, table.columns[other])):
            is_list = True
            cause = (
                f"Cells under {quoted(title)}, such as {quoted(example)}, seem to list several "
                "names, and were split into an edge for each."
            )
            whole, split = ({"types": types | {title: kind}} for kind in ("name", "names"))
            document.findings.warn(Doubt(cause, "Take each cell as one name", whole, split))
        if is_list:
            table = _split(table, end)
            document.options = replace(document.options, types=(*types.items(), (title, "names")))
    return table


def _holds_list_objects(cells: Cells) -> bool:
    return cells.values.dtype == object and not cells.is_text and any(map(_is_list, cells.values))


def _is_list(value: object) -> bool:
    return isinstance(value, list | set | np.ndarray)


def _list_among(cells: Cells, other: Cells) -> str | None:
    """One of the cells, if their parts are names in their own right, as 'Smith, Jo' has none."""
    if not cells.is_text:
        return None
    texts = cells.distinct_texts(_SAMPLED)
    lists = {text: names_in(text) for text in texts if _MAY_BE_A_LIST.search(text)}
    if not lists or 2 * len(other.holding(set(lists))) > len(lists):
        return None
    parts = list(chain.from_iterable(lists.values()))
    alone = {*cells.holding(set(parts)), *other.holding(set(parts))}
    is_bracketed = all(text[0] == "[" and text[1:2] in "'\"]" for text in texts)
    n_known = sum(part in alone for part in parts)
    is_whole = any(len(names) > 1 and alone.issuperset(names) for names in lists.values())
    if is_bracketed or (is_whole and 2 * n_known >= len(parts)) or _are_mixed([*lists.values()]):
        return max(lists, key=lambda text: len(lists[text]) > 1)
    return None


def _are_mixed(lists: list[list[str]]) -> bool:
    """Members recur, in lists of any length and at any place. Parts of an address keep theirs."""
    lists = [names for names in lists if len(names) > 1]
    uses = Counter(chain.from_iterable(lists))
    n_recurring = sum(n for n in uses.values() if n > 1)
    leading = {name for names in lists for name in names[:-1]}
    following = {name for names in lists for name in names[1:]}
    firsts, lasts = ({names[place] for names in lists} for place in (0, -1))
    have_any_place = min(len(firsts & following), len(lasts & leading)) > max(1, len(uses) // 50)
    return have_any_place and len(set(map(len, lists))) > 1 and 3 * n_recurring >= uses.total()


def _split(table: Table, place: int) -> Table:
    cells = table.columns[place]
    lists = [
        list(value) if _is_list(value) else names_in(value) if isinstance(value, str) else [value]
        for value in cells.values
    ]
    names = np.fromiter(chain.from_iterable(lists), object)
    sizes = np.array(list(map(len, lists)), np.int64)
    per_row = sizes[cells.codes]
    rows = np.repeat(np.arange(table.n_rows), per_row)
    within = np.arange(len(rows)) - np.repeat(np.cumsum(per_row) - per_row, per_row)
    codes = (np.cumsum(sizes) - sizes)[cells.codes[rows]] + within
    table = table.take(rows)
    columns = list(table.columns)
    columns[place] = Cells(codes.astype(np.int32), names, is_text=False)
    if all(isinstance(name, str) for name in names):
        columns[place] = columns[place].as_text()
    return replace(table, columns=columns)
