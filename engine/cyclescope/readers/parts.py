"""Which of a workbook's sheets or an archive's members hold edges, by names and by first rows."""

import re
from collections.abc import Mapping

from ..graphs.amounts import is_number
from ..graphs.columns import titled_ends

NAMED_FOR_EDGES = re.compile(
    r"(?<!l)edge|(?<![a-z])(links?|arcs|ties|rels?|relations?(hips)?|connections)(\.\w+)?$"
    r"|^(network|adjacency.*)(\.\w+)?$"
)
NAMED_FOR_OTHER_THINGS = re.compile(
    r"(?<![a-z])(meta(data)?|notes?|about|info|description|codebook|manifest|datapackage|nodes?|node.?list"
    r"|vertex|vertices|elements|labels?|attributes?|coords?|nodename|read.?me|legend"
    r"|types)(\.\w+)?$|^(meta|ent)\."
)
VERTEX_KEYS = ("id", "name", "node", "vertex", "label")  # Titles of the column that names them.
_SENTENCE = re.compile(r"[^\W\d][^\t;|]* \S+ \w+[.!?:]")
_ROWS_OF_TITLES = 5


def lists_vertices(top: list[list[str]], ends: set[str]) -> bool:
    """Its first column names some of the `ends`, once each. So does a matrix, in its titles too."""
    titles, keys = top[0], [row[0] for row in top[1:]]
    others = {cell for row in top[1:] for cell in row[1:] if not is_number(cell)}
    is_plain = ends.isdisjoint(others) and not any(map(is_number, keys))
    is_keyed = (is_plain or titles[0].casefold() in VERTEX_KEYS) and len(set(keys)) == len(keys)
    return is_keyed and not ends.isdisjoint(keys) and set(keys).isdisjoint(titles)


def ranked_members(starts: Mapping[str, str]) -> tuple[list[str], int]:
    """The members by their paths and first lines, best first, and how many of them are likely."""
    lines = {path: list(filter(str.strip, start.splitlines())) for path, start in starts.items()}
    tops = {path: list(map(_cells, own)) for path, own in lines.items()}
    titled = {path for path, top in tops.items() if _names_ends(top)}
    ends = {cell for path in titled for row in tops[path][1:] for cell in row}

    def rank(path: str) -> tuple[int, bool]:
        name = path.rpartition("/")[2].lower()
        is_named = name.startswith("out.") or bool(NAMED_FOR_EDGES.search(name))  # As KONECT's.
        if path in titled:
            return 0, not is_named
        if _holds_no_edges(lines[path]):
            return 3, not is_named
        is_other = NAMED_FOR_OTHER_THINGS.search(name) and not name.startswith("out.")
        if is_other or (not is_named and tops[path] and lists_vertices(tops[path], ends)):
            return 2, not is_named
        return int(not is_named), not is_named

    ranks = {path: rank(path) for path in starts}
    return sorted(ranks, key=ranks.__getitem__), sum(own < 2 for own, _ in ranks.values())


def _cells(line: str) -> list[str]:
    mark = next((mark for mark in "\t;,|" if mark in line), None)
    return [cell.strip(' "\ufeff') for cell in line.split(mark)]


def _names_ends(top: list[list[str]]) -> bool:
    """Titles are as wide as the rows below them, which a sentence with 'from' and 'to' is not."""
    return any(
        {*map(len, top[place + 1 : place + 4])} == {len(row)} and any(titled_ends(row).values())
        for place, row in enumerate(top[:_ROWS_OF_TITLES])
    )


def _holds_no_edges(lines: list[str]) -> bool:
    """Prose, or one number to a line."""
    n_sentences = sum(_SENTENCE.fullmatch(line.strip()[-200:]) is not None for line in lines)
    return bool(lines) and (2 * n_sentences >= len(lines) or all(map(_is_one_number, lines)))


def _is_one_number(line: str) -> bool:
    return re.fullmatch(r"\s*-?[\d.]+\s*", line) is not None
