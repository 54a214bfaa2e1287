"""Graphviz's DOT."""

from itertools import islice

from ..doubts import direction_doubt
from ..graphs.graph import Graph
from .assembly import assemble_objects, told_apart, with_default_weight
from .document import Document, Format
from .dot_grammar import Parser, tokens
from .limits import check_tree_size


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
    at_odds = ("none", "both") if graph.directed else ("forward", "back")
    n_at_odds = sum(edge.attributes.get("dir") in at_odds for edge in graph.edges)
    if n_at_odds and document.options.directed is None:
        said, drawn = ("directed", "without one") if graph.directed else ("undirected", "with a")
        cause = f"The graph is {said}, but draws {n_at_odds:,} of its edges {drawn} direction."
        document.findings.warn(direction_doubt(cause, graph.directed))
    edges = with_default_weight(graph.edges)
    is_numbered = all(name.isdecimal() for name in graph.vertices)  # As igraph writes them.
    named_by = ("name",) * is_numbered
    return assemble_objects(document, graph.vertices, edges, graph.directed, named_by)


def _recognises(document: Document) -> bool:
    kinds = [token.kind for token in islice(tokens(document.head), 4)]
    keyword, *rest = kinds[kinds[0] == "strict" :]
    return keyword in ("graph", "digraph") and "{" in rest[: 1 + (rest[0] in ("word", "string"))]


DOT = Format("dot", "DOT", ("dot", "gv"), _read, _recognises, lambda document: "{" in document.head)
