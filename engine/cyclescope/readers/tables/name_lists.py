"""Ends that list several names in one cell, and so stand for several edges."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from ...doubts import Doubt
from ...errors import quoted
from ..column_types import declared_types
from ..document import Document
from .cells import text_of
from .table import Cells, Table

_SAMPLED = 2000
_SEPARATORS = ";|,#、\N{FULLWIDTH COMMA}\N{FULLWIDTH SEMICOLON}"
_MAY_BE_A_LIST = re.compile(rf".[{_SEPARATORS}]|^[\[{{]")
# These are common inside names, so they count only where nearly every part is a name too.
_WEAK_SEPARATORS = ("\n", "&", " and ", " und ", " et ", " y ", " en ", " e ", "+", "/", " ")
_QUOTED_ITEM = re.compile(r"'([^']*)'|\"([^\"]*)\"")


def names_in(cell: str, separators: Sequence[str] = _SEPARATORS) -> list[str]:
    if cell[:1] + cell[-1:] in ("[]", "{}"):  # As Python and JSON write a list.
        if items := _QUOTED_ITEM.findall(cell):
            return [single or double for single, double in items]
        cell = cell[1:-1]
    separator = next((mark for mark in separators if mark in cell), separators[0])
    return list(filter(None, map(str.strip, cell.split(separator))))


def with_lists_split(
    document: Document, table: Table, titles: list[str], ends: tuple[int, int]
) -> Table:
    """A row for each name in an end that is a list of names."""
    types = declared_types(document, titles)
    for end, other in (ends, ends[::-1]):
        title, cells = titles[end], table.columns[end]
        wanted = types.get(title)
        if wanted not in (None, "names"):
            continue
        cells = _with_tuples_as_lists(cells, table.columns[other])
        is_list = wanted == "names" or _holds_list_objects(cells)
        separators: Sequence[str] = _SEPARATORS
        example = _list_among(cells, table.columns[other])
        if example is None:
            example, separators = _weakly_joined(cells, table.columns[other]) or (None, separators)
        if example and not is_list:
            is_list = True
            cause = (
                f"Cells under {quoted(title)}, such as {quoted(example)}, seem to list several "
                "names, and were split into an edge for each."
            )
            whole, split = ({"types": types | {title: kind}} for kind in ("name", "names"))
            document.findings.warn(Doubt(cause, "Take each cell as one name", whole, split))
        if is_list:
            table = _split(table, end, cells, separators)
            document.options = replace(document.options, types=(*types.items(), (title, "names")))
    return table


def _with_tuples_as_lists(cells: Cells, other: Cells) -> Cells:
    """A tuple may be one vertex, such as a point of a grid, but not if it holds the others."""
    tuples = [value for value in cells.values[:_SAMPLED] if isinstance(value, tuple)]
    if not tuples or any(isinstance(value, tuple) for value in other.values[:_SAMPLED]):
        return cells
    names = {text_of(name) for value in tuples for name in value}
    is_even = len(set(map(len, tuples))) == 1 and all(map(str.isdecimal, names))
    if is_even or 2 * len(other.holding(names)) <= len(names):
        return cells
    lists = (list(value) if isinstance(value, tuple) else value for value in cells.values)
    return cells._replace(values=np.fromiter(lists, object))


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
    if is_bracketed or (is_whole and 2 * n_known >= len(parts)) or _are_mixed(lists):
        return max(lists, key=lambda text: len(lists[text]) > 1)
    return None


def _weakly_joined(cells: Cells, other: Cells) -> tuple[str, list[str]] | None:
    """One of the cells, and what joins its names."""
    texts = cells.distinct_texts(_SAMPLED) if cells.is_text else []
    for mark in _WEAK_SEPARATORS:
        lists = {text: names_in(text, [mark]) for text in texts if mark in text[1:-1]}
        if 10 * len(lists) <= len(texts) or len(lists) < 1 + (mark == " "):
            continue
        parts = set(chain.from_iterable(lists.values()))
        known = other.holding(parts | lists.keys())
        if known.isdisjoint(lists) and 5 * len(parts & known | cells.holding(parts)) >= 4 * len(
            parts
        ):
            return next(iter(lists)), [mark]
    return None


def _are_mixed(cells: dict[str, list[str]]) -> bool:
    """Members recur, at any place in a list. Parts of an address keep theirs."""
    lists = [names for names in cells.values() if len(names) > 1]
    uses = Counter(chain.from_iterable(lists))
    n_recurring = sum(n for n in uses.values() if n > 1)
    leading = {name for names in lists for name in names[:-1]}
    following = {name for names in lists for name in names[1:]}
    firsts, lasts = ({names[place] for names in lists} for place in (0, -1))
    n_moving = min(len(firsts & following), len(lasts & leading))
    if not any(mark in cell for cell in cells for mark in ";|#"):
        # Commas need more: a surname may be a first name, and 'Lee, Bo' has two parts as a rule.
        if n_moving < 2 or 4 * max(Counter(map(len, lists)).values()) >= 3 * len(lists):
            return False
    return n_moving > len(uses) // 50 and 3 * n_recurring >= uses.total()


def _split(table: Table, place: int, cells: Cells, separators: Sequence[str]) -> Table:
    lists = [
        names_in(v, separators) if isinstance(v, str) else list(v) if _is_list(v) else [v]
        for v in cells.values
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
