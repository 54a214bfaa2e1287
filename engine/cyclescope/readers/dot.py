"""Graphviz's DOT."""

import re
from collections.abc import Mapping
from itertools import islice

from ..errors import counted
from ..graphs.graph import Graph
from .assembly import assemble_objects, told_apart, with_default_weight
from .document import Document, Format
from .dot_grammar import Parser, tokens
from .drawings import Stroke, Tip, as_drawn, tip
from .limits import check_tree_size

_CLEAR = re.compile(r"transparent|invis|none|#[\da-f]{6}00", re.IGNORECASE)


def _read(document: Document) -> Graph:
    check_tree_size(len(document.data), "DOT")
    graphs = list(Parser(document.text).graphs())
    graph = graphs[document.choose(told_apart([g.name for g in graphs]), "graph")]
    for attributes in graph.vertices.values():
        if attributes.get("label") == r"\N":  # Graphviz's way to say "the name".
            del attributes["label"]
        position = attributes.pop("pos", "").rstrip("!").split(",")
        if len(position) == 2:
            attributes.update(zip("xy", position, strict=True))
    strokes = [_stroke(edge.attributes, graph.directed) for edge in graph.edges]
    edges = with_default_weight(as_drawn(document, graph.edges, strokes, graph.directed))
    ends = {end for edge in edges for end in edge[:2]}
    vertices = {v: own for v, own in graph.vertices.items() if v in ends or _is_visible(own)}
    if n_hidden := len(graph.vertices) - len(vertices):
        hidden = counted(n_hidden, "invisible vertex", "invisible vertices")
        document.findings.leave_out(f"Left out {hidden} on no edge.")
    is_numbered = all(name.isdecimal() for name in graph.vertices)  # As igraph writes them.
    named_by = ("name",) * is_numbered
    return assemble_objects(document, vertices, edges, graph.directed, named_by)


def _is_visible(attributes: Mapping[str, str]) -> bool:
    return "invis" not in attributes.get("style", "")


def _stroke(attributes: Mapping[str, str], directed: bool) -> Stroke:
    """`dir` says which ends have a shape, and the shape may still be none."""
    way = attributes.get("dir")
    if way not in ("forward", "back", "both", "none"):
        way = "forward" if directed else "none"
    tail, head = (
        tip(attributes.get(shape) or "normal") if way in (own_way, "both") else Tip.BARE
        for shape, own_way in (("arrowtail", "back"), ("arrowhead", "forward"))
    )
    is_clear = _CLEAR.fullmatch(attributes.get("color", "")) is not None
    is_clear |= attributes.get("penwidth") in ("0", "0.0") and head is tail is Tip.BARE
    return Stroke(tail, head, _is_visible(attributes) and not is_clear)


def _recognises(document: Document) -> bool:
    kinds = [token.kind for token in islice(tokens(document.head), 4)]
    keyword, *rest = kinds[kinds[0] == "strict" :]
    return keyword in ("graph", "digraph") and "{" in rest[: 1 + (rest[0] in ("word", "string"))]


DOT = Format("dot", "DOT", ("dot", "gv"), _read, _recognises, lambda document: "{" in document.head)
