"""McKay's graph6 and sparse6, read by networkx."""

import re
from functools import partial
from typing import Any

from ..graphs.graph import Graph
from .assembly import Edge, assemble_objects
from .document import Document, Format, Member, damaged, read_chosen
from .limits import check_vertices

_LINE = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)([?-~]+)")


def _size(code: str) -> tuple[int, int]:
    """The number of vertices, and how many characters spell it."""
    start, stop = (0, 1) if code[0] != "~" else (1, 4) if code[1:2] != "~" else (2, 8)
    return sum((ord(c) - 63) << 6 * i for i, c in enumerate(reversed(code[start:stop]))), stop


def _is_whole(line: str) -> bool:
    match = _LINE.fullmatch(line)
    if match is None:
        return False
    n, used = _size(match[2])
    return bool(match[1]) or len(match[2]) == used + (n * (n - 1) // 2 + 5) // 6


def _members(document: Document) -> list[Member]:
    lines = enumerate(document.lines(), 1)
    return [Member(str(place), partial(_read_line, *line)) for place, line in lines]


def _read_line(number: int, line: str, document: Document) -> Graph:
    import networkx as nx

    match = _LINE.fullmatch(line)
    if match is None or not _is_whole(line):
        raise damaged(number, "it is not one whole graph in graph6 or sparse6")
    check_vertices(_size(match[2])[0], len(line))
    parse: Any = nx.from_sparse6_bytes if match[1] else nx.from_graph6_bytes
    graph = parse((match[1] + match[2]).encode())
    edges = [Edge(str(u), str(v), {}) for u, v in graph.edges()]
    return assemble_objects(document, {str(v): {} for v in graph}, edges, False)


def _recognises(document: Document) -> bool:
    first = document.head.lstrip().partition("\n")[0]
    if not _LINE.fullmatch(first):
        return False
    return all(_is_whole(line) for (_, line), _ in zip(document.lines(), range(5), strict=False))


def _may_be(document: Document) -> bool:
    """A damaged line among whole ones may hold anything."""
    lines = list(document.first_lines())
    return " " not in document.head.strip() or 2 * sum(map(_is_whole, lines)) > len(lines)


GRAPH6 = Format(
    "graph6",
    "graph6",
    ("g6", "s6"),
    lambda document: read_chosen(document, _members(document), "graph"),
    _recognises,
    _may_be,
    _members,
)
