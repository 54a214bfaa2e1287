"""Graphviz's DOT, parsed by pydot."""

import re
from collections.abc import Iterator, Mapping
from itertools import accumulate
from typing import Any

from ..graph import Graph
from .assembly import Edge, assemble_objects, told_apart
from .document import Document, Format, damaged
from .limits import check_nesting, check_size

MOST_BYTES = 8 << 20  # pydot takes minutes beyond this.
_STRING = r'"(?:[^"\\]|\\.)*"'
_COMMENT = r"/\*.*?\*/|//[^\n]*|^#[^\n]*"
_START = re.compile(rf'\s*(strict\s+)?(di)?graph\s*({_STRING}|[^\s{{\[",;]*)\s*\{{', re.IGNORECASE)
_DEFAULTS = ("node", "edge", "graph")


def _read(document: Document) -> Graph:
    from pydot.dot_parser import GraphParser
    from pyparsing import ParseBaseException

    check_size(len(document.data), "For DOT, the file", MOST_BYTES)
    bare = re.sub(f"{_STRING}|{_COMMENT}", "", document.text, flags=re.DOTALL | re.MULTILINE)
    check_nesting(
        max(accumulate(1 if b == "{" else -1 for b in re.findall("[{}]", bare)), default=0)
    )
    try:
        graphs = list(GraphParser.parser.parse_string(document.text, parse_all=True))
    except ParseBaseException as error:
        raise damaged(error.lineno, f"the DOT breaks off at column {error.col}") from None
    graph = graphs[document.choose(told_apart([_text(g.get_name()) for g in graphs]), "graph")]
    vertices: dict[str, dict[str, Any]] = {}
    edges: list[Edge] = []
    _collect(graph.obj_dict, vertices, edges, {})
    directed = graph.get_type() == "digraph"
    if graph.get_strict():
        edges = list(
            {edge[:2] if directed else frozenset(edge[:2]): edge for edge in edges}.values()
        )
    return assemble_objects(document, vertices, edges, directed)


def _collect(
    graph: Mapping[str, Any],
    vertices: dict[str, dict[str, Any]],
    edges: list[Edge],
    defaults: dict[str, str],
) -> list[str]:
    """Add a graph's or subgraph's statements, in order, and give the vertices that it names."""
    named, defaults = [], dict(defaults)

    def ends(point: Any) -> list[str]:
        names = (
            [_name(point)] if isinstance(point, str) else _collect(point, vertices, [], defaults)
        )
        for name in names:
            vertices.setdefault(name, {})
        named.extend(names)
        return names

    inner: list[Any] = []
    for kind, statement in _statements(graph):
        attributes = {key: _text(value) for key, value in statement["attributes"].items() if value}
        if kind == "subgraphs":
            named += _collect(statement, vertices, edges, defaults)
        elif kind == "edges":
            for point in statement["points"]:  # A chain names its middle subgraph twice.
                if not isinstance(point, str) and point not in inner:
                    inner.append(point)
                    _collect(point, vertices, edges, defaults)
            tails, heads = map(ends, statement["points"])
            edges.extend(Edge(u, v, defaults | attributes) for u in tails for v in heads)
        elif statement["name"].lower() == "edge":
            defaults |= attributes
        elif statement["name"].lower() not in _DEFAULTS:
            position = attributes.pop("pos", "").rstrip("!").split(",")
            attributes |= dict(zip("xy", position, strict=True)) if len(position) == 2 else {}
            vertices[ends(statement["name"])[0]].update(attributes)
    return list(dict.fromkeys(named))


def _statements(graph: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    kinds = ("nodes", "edges", "subgraphs")
    found = [(kind, one) for kind in kinds for group in graph[kind].values() for one in group]
    return iter(sorted(found, key=lambda pair: pair[1].get("sequence") or 0))


def _name(point: str) -> str:
    """A vertex's name, without its quotes or its port."""
    quoted = re.match(_STRING, point, re.DOTALL)
    return (
        _text(quoted[0]) if quoted else point if point.startswith("<") else point.partition(":")[0]
    )


def _text(value: object) -> str:
    text = str(value)
    return text[1:-1].replace('\\"', '"') if len(text) > 1 and text[0] == text[-1] == '"' else text


def _recognises(document: Document) -> bool:
    bare = re.sub(_COMMENT, "", document.head[:8000], flags=re.DOTALL | re.MULTILINE)
    return _START.match(bare) is not None


DOT = Format("dot", "DOT", ("dot", "gv"), _read, _recognises, lambda document: "{" in document.head)
