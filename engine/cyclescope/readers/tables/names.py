"""The vertices that a list's ends name, and signs that the names have suffered on their way."""

import re
import unicodedata
from collections.abc import Hashable
from contextlib import suppress
from decimal import Decimal
from numbers import Real

import numpy as np
import pandas as pd

from ...basics.arrays import Array, object_array
from ...doubts import Doubt
from ...errors import CyclescopeError, quoted
from ...graphs.columns import are_unrelated, suggests_two_kinds
from ..column_types import declared_types
from ..document import Document
from .cells import text_of
from .direction import KONECT
from .interning import interned
from .table import Cells, Table

_MOST_COMPARED, _SAMPLED = 20_000, 2000
_NEVER_NAMES = {"\\N", "#N/A", "#REF!", "#VALUE!", "<NA>", "N/A", "n/a", "NULL", "NaN", "(blank)"}
_NEVER_NAMES |= {"#NV", "#N/D", "#NAME?", "#DIV/0!", "(null)", "<null>", "[NULL]", "(none)", "n.a."}
# Namibia, a grandmother, a keyword, a town, and words and marks in a text.
_SELDOM_NAMES = {"NA", "nan", "null", "None", "unknown", "Unknown", "UNKNOWN", "?", "-"}
_SELDOM_NAMES |= {"none", "NONE", "undefined", "--", "\N{EN DASH}", "\N{EM DASH}"}
_WHOLE_AS_FLOAT = re.compile(r"\d+\.0")


def blank_ends(
    document: Document, table: Table, titles: list[str], ends: tuple[int, int]
) -> tuple[Array, Array]:
    """For each end, the rows that leave it empty, or have a word for a missing value."""
    tails, heads = sides = [table.columns[end] for end in ends]
    words = _NEVER_NAMES | _SELDOM_NAMES
    found = {word for cells in sides if cells.is_text for word in cells.holding(words)}
    types = declared_types(document, titles)
    titles = [titles[end] for end in ends]
    if "name" in map(types.get, titles):
        found = set()
    names = [n for cells in sides for n in cells.distinct_texts(200) if n and n not in words]
    if not all(name.isdecimal() for name in names):
        is_code = 2 * sum(len(name) == 2 and name.isupper() for name in names) > len(names)
        for word in sorted(found & _SELDOM_NAMES - ({"NA"} if is_code else set()))[:1]:
            cause = f"{quoted(word)} was taken as a vertex, but may mark a missing end."
            as_names = {**types, **dict.fromkeys(titles, "name")}
            document.findings.warn(Doubt(cause, keep={"types": as_names}))
        found -= _SELDOM_NAMES
    return _any_of(tails, found), _any_of(heads, found)


def _any_of(cells: Cells, words: set[str]) -> Array:
    return np.asarray(np.any([cells.equals(word) for word in ("", *words)], axis=0))


def number_vertices(
    document: Document, table: Table, titles: list[str], ends: tuple[int, int]
) -> tuple[list[Hashable], Array, Array]:
    """The names, and each row's two ends as places among them."""
    tails, heads = (table.columns[end] for end in ends)
    source, target = (titles[end] for end in ends)
    is_two_sided = _is_two_sided(document, table, source, target, tails, heads)
    if table.labels is None:
        tails, heads = tails.as_text(), heads.as_text()
        tails, heads = _as_whole(document, tails, heads), _as_whole(document, heads, tails)
        if is_two_sided:
            document.note("The graph is bipartite, and its two sides are named L… and R….")
            tails, heads = (
                c._replace(values=s + c.values) for s, c in (("L", tails), ("R", heads))
            )
    codes, names = _merged(document, tails, heads)
    left, right = codes[: len(tails.values)], codes[len(tails.values) :]
    if table.labels is None:
        return names.tolist(), left[tails.codes], right[heads.codes]
    # A caller's vertices are numbered as they come, row by row.
    pairs = np.column_stack([left[tails.codes], right[heads.codes]]).ravel()
    if not (is_two_sided and np.isin(left, right).any()):
        codes, order = pd.factorize(pairs)
        return names[order].tolist(), codes[::2], codes[1::2]
    codes, keys = pd.factorize(2 * pairs.astype(np.int64) + np.arange(len(pairs)) % 2)
    named = [f"{(source, target)[key % 2]} {names[key // 2]}" for key in keys.tolist()]
    return list(named), codes[::2], codes[1::2]


def _as_whole(document: Document, cells: Cells, other: Cells) -> Cells:
    """One blank makes pandas write all of a column's ids as 7.0, while the other end's stay 7."""
    is_float = all(map(_WHOLE_AS_FLOAT.fullmatch, cells.values))
    if not (is_float and len(cells.values) and all(map(str.isdecimal, other.values))):
        return cells
    document.note(f"Names such as {quoted(cells.values[0])} were taken as whole numbers.")
    return cells._replace(values=object_array([name[:-2] for name in cells.values]))


def _merged(document: Document, tails: Cells, heads: Cells) -> tuple[Array, Array]:
    """The vertex of each value of the two columns, and the vertices' names as first given."""
    if tails.values.dtype == heads.values.dtype and tails.values.dtype.kind in "iuf":
        return pd.factorize(np.concatenate([tails.values, heads.values]))
    keys = given = np.concatenate([_as_objects(tails.values), _as_objects(heads.values)])
    if not (tails.is_text and heads.is_text):  # 7 and "7" are one; other objects are themselves.
        keys = object_array([text_of(v) if isinstance(v, str | Real) else v for v in given])
    if document.options.ignore_case:
        keys = object_array([key.casefold() if isinstance(key, str) else key for key in keys])
    try:
        codes, names = interned(keys)
    except TypeError:
        odd = next(key for key in keys if not isinstance(key, Hashable) or isinstance(key, tuple))
        raise CyclescopeError(
            f"{quoted(odd)} cannot name a vertex. Give each end a column of names."
        ) from None
    if keys is not given:
        names = given[np.unique(codes, return_index=True)[1]]
    _warn_of_doubtful_names(document, names)
    return codes, names


def _as_objects(values: Array) -> Array:
    return values if values.dtype == object else pd.Index(values).to_numpy(object)


def _is_two_sided(
    document: Document, table: Table, source: str, target: str, tails: Cells, heads: Cells
) -> bool:
    if document.options.two_sided is not None:
        return document.options.two_sided
    if konect := next(filter(None, map(KONECT.match, table.comments)), None):
        return konect[1] == "bip"
    are_serial = are_unrelated(source, target) and _are_numbered_apart(tails, heads)
    if suggests_two_kinds(source, target) or are_serial:
        if shared := heads.holding(set(tails.distinct_texts(_SAMPLED))):
            cause = (
                f"{quoted(source)} and {quoted(target)} may be two kinds of "
                f"thing, but {quoted(min(shared))} under both was read as one vertex."
            )
            document.findings.warn(
                Doubt(cause, "Read as two-sided", {"two_sided": True}, {"two_sided": False})
            )
    return False


def _are_numbered_apart(tails: Cells, heads: Cells) -> bool:
    """Both count from the start, or one is a far smaller set that meets the other only in part."""
    if set(map(_first_number, (tails, heads))) in ({0}, {1}):
        return True
    few, many = sorted((tails, heads), key=lambda cells: len(cells.values))
    numbers = set(few.distinct_texts(_SAMPLED))
    if 5 * len(few.values) > len(many.values) or not all(map(str.isdecimal, numbers)):
        return False
    return 3 * len(many.holding(numbers)) < 2 * len(numbers)


def _first_number(cells: Cells) -> int | None:
    """Where the values start, if they are serial numbers with few gaps."""
    texts = cells.distinct_texts(_MOST_COMPARED)
    if not all(text.isdecimal() and len(text) < 10 for text in texts):
        return None
    low, high = min(map(int, texts)), max(map(int, texts))
    return low if low <= 1 and high < 1.5 * len(cells.values) else None


def _warn_of_doubtful_names(document: Document, names: Array) -> None:
    spellings: dict[object, str] = {}
    for name in (text_of(n) for n in names[:_MOST_COMPARED] if isinstance(n, str | Real)):
        if re.fullmatch(r"\d[.,]\d+E\+\d\d", name):
            document.findings.warn(
                f"A spreadsheet seems to have rounded long names, such as {quoted(name)}, "
                "which may have merged vertices. Export them as text."
            )
            return
        alike = spellings.setdefault(_loosely(name), name)
        cause = f"{quoted(alike)} and {quoted(name)} are two vertices." if alike != name else ""
        if cause and alike.casefold() != name.casefold():
            document.findings.warn(f"{cause} If they are meant to be one, spell them alike.")
            return
        if cause and document.options.ignore_case is None:
            options = {"ignore_case": True}, {"ignore_case": False}
            document.findings.warn(Doubt(cause, "Ignore the case of names", *options))
            return


def _loosely(name: str) -> object:
    text = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
    if text[-1:].isdecimal():
        with suppress(ArithmeticError, TypeError):
            if (number := Decimal(text)).is_finite():
                return number
    return text
