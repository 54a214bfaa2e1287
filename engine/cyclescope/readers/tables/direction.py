"""What a list says of its direction: in a comment, in a column, or only by its titles."""

import re
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array
from ...doubts import Doubt, direction_doubt
from ...errors import listed, quoted
from ...graphs.columns import is_relation, may_be_two_roles, plain_title, suggests_direction
from ..column_types import declared_types
from ..document import Document
from .numbers import NO, YES
from .table import Table
from .unexplained import has_an_edge_for_titles

KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
_SNAP = re.compile(r"#\s*(un)?directed\b", re.IGNORECASE)
_FORWARDS, _BOTH_WAYS, _BACKWARDS = 1, 0, -1
# These say the way under any title.
_WAYS = [
    (re.compile(pattern), way)
    for pattern, way in (
        (r"directed|one.?way|unidirectional|[-=]+[>|]|[→⊣⇒]", _FORWARDS),
        (r"undirected|mutual|two.?way|bi.?direct(ed|ional)|<[-=]*>|-{2,}|[↔⇔]", _BOTH_WAYS),
        (r"both.(ways|directions)", _BOTH_WAYS),
        (r"[<|][-=]+|[←⇐]", _BACKWARDS),
    )
]
_YES, _NO = (*YES, "1", "1.0"), (*NO, "0", "0.0")
_ONE_WAY = re.compile(
    r"(is)?(directed|oneway|(uni)?directional|einbahn\w*|gerichtet|sensunique|sentidounico"
    r"|sensounico|eenrichting\w*)(flag|street|road|yn|only)?"
)
_TWO_WAY = re.compile(r"(is)?(undirected|twoway|bidirect(ed|ional)|bothways|symmetric)(flag|yn)?")
_VAGUE_TITLE = re.compile(
    r"dir|dirflag|direction(ality)?|orientation|richtung|sens"
    r"|(is)?(reversed?|reversible|reciprocal|reciprocated|mutual)"
)
# These hint at a way under any title.
_HINT = re.compile(
    r"[<o]?[-=]+>|<[-=]+o?|[→←↔]|(for|back)wards?|reversed|b ?(to|->?|>) ?a|2 ?to ?1"
    r"|(one|two).?way|both.(ways|directions)"
)
_VAGUE_WAY = re.compile(
    r"|-?[012](\.0)?|true|false|yes|no|in|out|(in|out)(bound|coming|going)|sent|received"
    r"|(for|back)wards?|reversed?|both|ft|tf|ab|ba|b|unique|double|single|beide|einfach"
)
_ONE_WAY_VERB = re.compile(
    r"(activat|inhibit|repress|stimulat|(up|down).?regulat|depends|requires|imports"
    r"|(de)?(phosphoryl|ubiquitin)ates)\w*"
)
_SIGN_TITLES = ("type", "sign", "interaction", "effect", "regulation", "polarity")
_MOST_WAYS = 8


class Direction(NamedTuple):
    stated: bool | None
    why: str
    tails: Array
    heads: Array
    both_ways: Array | None = None


def states_direction(table: Table) -> bool:
    return any(KONECT.match(line) or _SNAP.match(line) for line in table.comments)


def direction_of(
    document: Document,
    table: Table,
    titles: list[str],
    ends: tuple[int, int],
    tails: Array,
    heads: Array,
) -> Direction:
    overruled = declared_types(document, titles)
    few_valued = {
        titles[place]: cells.as_text()
        for place, cells in enumerate(table.columns)
        if place not in ends and len(cells.values) <= _MOST_WAYS
    }
    words = {
        title: [value.casefold() for value in cells.values]
        for title, cells in few_valued.items()
        if title not in overruled and cells.values.any()
    }
    for title, values in words.items():
        if ways := _ways(title, values):
            return _by_column(title, np.array(ways)[few_valued[title].codes], tails, heads)
    if document.options.directed is not False:
        _doubt_unused_columns(document, words)
    if commented := _by_comment(document, table, tails, heads):
        return commented
    is_asked = any("directed" in doubt.other for doubt in document.findings.doubts)
    if document.options.directed is None and not is_asked:
        named = [titles[end] for end in ends]
        sign = _sign_of_arcs(named, words, tails, heads)
        if not (sign or has_an_edge_for_titles(table, titles, ends)):
            sign = _roles(document, named, tails, heads)
        if sign:
            document.findings.warn(direction_doubt(f"The list was read as undirected, but {sign}."))
    return Direction(None, "", tails, heads)


def _ways(title: str, values: list[str]) -> list[int] | None:
    """The way that each value gives, if all of them give one."""
    known: dict[str, int] = {}
    if _ONE_WAY.fullmatch(plain_title(title)):
        known = dict.fromkeys(_YES, _FORWARDS) | dict.fromkeys((*_NO, ""), _BOTH_WAYS)
        known["-1"] = _BACKWARDS  # As in OpenStreetMap.
    elif _TWO_WAY.fullmatch(plain_title(title)):
        known = dict.fromkeys(_YES, _BOTH_WAYS) | dict.fromkeys((*_NO, ""), _FORWARDS)
    elif plain_title(title) not in ("type", "edgetype") and {*values} <= {"mutual", "--", "---"}:
        return None  # Alone, these may be a kind of tie, or a mark for nothing.
    for value in values:
        for pattern, way in _WAYS:
            if pattern.fullmatch(value):
                known[value] = way
    return [known[value] for value in values] if known.keys() >= {*values} else None


def _by_column(title: str, ways: Array, tails: Array, heads: Array) -> Direction:
    is_back, both_ways = ways == _BACKWARDS, ways == _BOTH_WAYS
    tails, heads = np.where(is_back, heads, tails), np.where(is_back, tails, heads)
    stated = not both_ways.all()
    # Lists of streets often give a row for each way of a two-way street already.
    there, back = _keys(tails, heads)[both_ways], _keys(heads, tails)[both_ways]
    both_ways[both_ways] = ~np.isin(back, there)
    return Direction(stated, f"the column {quoted(title)} says so", tails, heads, both_ways)


def _by_comment(document: Document, table: Table, tails: Array, heads: Array) -> Direction | None:
    for line in table.comments:
        if konect := KONECT.match(line):
            why = f"the KONECT header says {quoted(konect[1])}"
            return Direction(konect[1] == "asym", why, tails, heads)
        if snap := _SNAP.match(line):
            if not snap[1] and document.options.directed is None and _is_mirrored(tails, heads):
                cause = "The comment at the top says directed, but every edge is listed both ways."
                document.findings.warn(direction_doubt(cause, directed=True))
            return Direction(not snap[1], "the comment at the top says so", tails, heads)
    return None


def _doubt_unused_columns(document: Document, words: dict[str, list[str]]) -> None:
    for title, values in words.items():
        word = plain_title(title)
        is_flag = _ONE_WAY.fullmatch(word) or _TWO_WAY.fullmatch(word)
        is_vague = _VAGUE_TITLE.fullmatch(word) and all(map(_VAGUE_WAY.fullmatch, values))
        has_arrows = any(map(_HINT.fullmatch, values)) or {*values} <= {"<", ">", "<>"}
        if is_flag or has_arrows or (is_vague and len(values) > 1):
            cause = (
                f"The column {quoted(title)} holds {listed(values)}, and may say which way each "
                "row runs. It was not used for that."
            )
            types = dict(document.options.types or ()) | {title: "category"}
            document.findings.warn(Doubt(cause, keep={"types": types}))


def _sign_of_arcs(ends: list[str], words: dict[str, list[str]], tails: Array, heads: Array) -> str:
    if suggests_direction(*ends):
        return f"its rows run from {quoted(ends[0])} to {quoted(ends[1])}"
    for title, values in words.items():
        if verb := next(filter(_is_one_way_verb, values), None):
            return f"{quoted(verb)}, under {quoted(title)}, has a direction"
        is_coded = len(values) == 2 and {*values} <= {"1", "2", "-1", "+", "-"}
        if is_coded and plain_title(title) in _SIGN_TITLES and _is_mirrored(tails, heads):
            return f"each pair comes in both orders with a {quoted(title)}, as if in feedback"
    return ""


def _is_one_way_verb(text: str) -> bool:
    return bool(_ONE_WAY_VERB.fullmatch(text)) or (" " in text and is_relation(text))


def _roles(document: Document, ends: list[str], tails: Array, heads: Array) -> str:
    """Where the same vertices play two parts, the order of a row's ends means something."""
    has_two_kinds = any("two_sided" in doubt.other for doubt in document.findings.doubts)
    if has_two_kinds or not may_be_two_roles(*ends):
        return ""
    if not np.isin(tails, heads, kind="table").any() or _is_mirrored(tails, heads):
        return ""
    return f"{quoted(ends[0])} and {quoted(ends[1])} may be two roles, as in a directed graph"


def _is_mirrored(tails: Array, heads: Array) -> bool:
    if not 0 < np.count_nonzero(tails < heads) == np.count_nonzero(tails > heads):
        return False
    return np.array_equal(np.sort(_keys(tails, heads)), np.sort(_keys(heads, tails)))


def _keys(tails: Array, heads: Array) -> Array:
    return np.asarray(tails.astype(np.int64) << 32 | heads)
