"""Formats with a vertex and its neighbours on each line: SIF, and networkx's own lists."""

import re

from ..errors import quoted
from ..graph import Graph
from .assembly import Edge, assemble_objects, with_default_weight
from .document import Document, Format, damaged
from .tables.numbers import is_number

_WITH_DICT = re.compile(r"(\S+?)[\s,;]+(\S+?)[\s,;]+\{(.*)\}")
_ITEM = re.compile(r"""'([^']*)': (?:np\.\w+\()?(?:'([^']*)'|"([^"]*)"|([^,()\[{]+))""")
_MOST_KINDS_OF_INTERACTION = 6


def _sif_rows(lines: list[str]) -> list[list[str]]:
    """By the specification, one tab anywhere makes tabs the only separator."""
    separator = "\t" if any("\t" in line for line in lines) else None
    return [[word.strip() for word in line.split(separator) if word.strip()] for line in lines]


def _read_sif(document: Document) -> Graph:
    lines = dict(document.lines())
    vertices: dict[str, dict[str, str]] = {}
    edges: dict[tuple[str, str, str], Edge] = {}
    for number, words in zip(lines, _sif_rows(list(lines.values())), strict=True):
        if len(words) == 2:
            raise damaged(number, f"{quoted(words[0])} has an interaction and no target")
        vertices.update((name, {}) for name in (words[0], *words[2:]))
        for head in words[2:]:  # A repeated line is one edge.
            edges[words[0], words[1], head] = Edge(words[0], head, {"interaction": words[1]})
    return assemble_objects(document, vertices, list(edges.values()), None)


def _recognises_sif(document: Document) -> bool:
    """The second word is one of a few, and never a vertex."""
    rows = [row for row in _sif_rows(document.head.split("\n")[:-1]) if len(row) > 1]
    kinds = [row[1] for row in rows]
    if len(rows) < 3 or min(map(len, rows)) < 3 or len(set(kinds)) > _MOST_KINDS_OF_INTERACTION:
        return False
    tails, heads = {row[0] for row in rows}, {word for row in rows for word in row[2:]}
    is_plain = not re.search("[,;]", document.head) and not any(map(is_number, set(kinds)))
    return bool(
        is_plain and kinds.count(kinds[0]) > 1 and tails & heads and not {*kinds} & (tails | heads)
    )


def _read_with_dicts(document: Document) -> Graph:
    """The dictionaries are matched as text, and never evaluated."""
    edges = []
    for number, line in document.lines("#"):
        match = _WITH_DICT.fullmatch(line)
        if match is None:
            raise damaged(number, "it is not two names without spaces, and then {…}")
        items = {key: "".join(spellings).strip() for key, *spellings in _ITEM.findall(match[3])}
        edges.append(Edge(match[1], match[2], items))
    return assemble_objects(document, {}, with_default_weight(edges), None)


def _recognises_dicts(document: Document) -> bool:
    first = next(
        (line for line in document.head.split("\n") if line.strip() and line[0] != "#"), ""
    )
    return re.search(r"[\s,;]\{('.*)?\}\s*$", first[:2000]) is not None


def _read_adjacency_list(document: Document) -> Graph:
    rows = [line.split() for _, line in document.lines("#")]
    vertices: dict[str, dict[str, str]] = {name: {} for row in rows for name in row}
    edges = [Edge(row[0], head, {}) for row in rows for head in row[1:]]
    return assemble_objects(document, vertices, edges, None)


SIF = Format("sif", "SIF", ("sif",), _read_sif, _recognises_sif, lambda _: True)
NETWORKX = Format("networkx", "a networkx edge list", (), _read_with_dicts, _recognises_dicts)
ADJACENCY_LIST = Format(
    "adjlist", "an adjacency list", ("adjlist",), _read_adjacency_list, trusts_suffix=lambda _: True
)
