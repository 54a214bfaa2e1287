"""Graphs from networkx, igraph and rustworkx.

An object is known by the package of its class, so that none of them need be installed.
"""

from collections.abc import Hashable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from .graph import Graph
from .parts import MARK, taken_apart
from .records import Attributes, Edge, from_records


def from_library(obj: Any, directed: bool | None) -> Graph | None:
    """None if it is no graph of theirs."""
    classes = _classes(obj.__class__)
    if ("networkx", "Graph") in classes:
        return from_networkx(obj, directed)
    if classes & {("networkx", "OutEdgeView"), ("networkx", "OutEdgeDataView")}:
        return _from_edge_view(obj, directed)
    if ("igraph", "Graph") in classes:
        return _from_igraph(obj, directed)
    if classes & {("rustworkx", "PyGraph"), ("rustworkx", "PyDiGraph")}:
        return _from_rustworkx(obj, ("rustworkx", "PyDiGraph") in classes, directed)
    return None


@lru_cache(maxsize=64)
def _classes(own: type) -> set[tuple[str, str]]:
    return {(kind.__module__.partition(".")[0], kind.__name__) for kind in own.__mro__}


def is_networkx(obj: Any) -> bool:
    return ("networkx", "Graph") in _classes(obj.__class__)


def networkx_pairs(graph: Any, most: int) -> tuple[list[tuple[int, int]], bool] | None:
    """Its distinct edges as places, and whether they are arcs. None if there are too many."""
    rows, directed = dict(graph.adjacency()), graph.is_directed()
    if sum(map(len, rows.values())) > most * (1 if directed else 2):
        return None
    place = dict(zip(rows, range(len(rows)), strict=True))
    pairs = [
        (tail, head)
        for tail, row in enumerate(rows.values())
        for name in row
        if (head := place[name]) >= tail or directed
    ]
    return (pairs, directed) if len(pairs) <= most else None


def from_networkx(graph: Any, directed: bool | None = None) -> Graph:
    edges = [
        (tail, head, part)
        for tail, head, data in graph.edges(data=True)
        for part in (taken_apart(data) if MARK in data else (data,))
    ]
    return _assembled(dict(graph.nodes(data=True)), edges, graph.is_directed(), directed)


def _from_edge_view(view: Any, directed: bool | None) -> Graph:
    is_directed = type(view).__name__.startswith(("Out", "In"))
    if isinstance(view, Mapping):
        edges = [(key[0], key[1], data) for key, data in view.items()]
    else:
        n_places = 3 if getattr(view, "keys", False) else 2  # A multigraph's key is no weight.
        edges = [(e[0], e[1], _payload(e[-1] if len(e) > n_places else None)) for e in view]
    # An undirected view is a list of edges: each becomes one arc, not two.
    return from_records({}, edges, is_directed if directed is None else directed)


def _from_igraph(graph: Any, directed: bool | None) -> Graph:
    vertices = [vertex.attributes() for vertex in graph.vs]
    names = _names([vertex.get("name") for vertex in vertices], range(len(vertices)))
    edges = [(names[edge.source], names[edge.target], edge.attributes()) for edge in graph.es]
    return _assembled(dict(zip(names, vertices, strict=True)), edges, graph.is_directed(), directed)


def _from_rustworkx(graph: Any, is_directed: bool, directed: bool | None) -> Graph:
    places, payloads = list(graph.node_indices()), list(graph.nodes())
    name = dict(zip(places, _names(payloads, places), strict=True))
    vertices = {name[i]: _payload(p, "label") for i, p in zip(places, payloads, strict=True)}
    edges = [(name[u], name[v], _payload(p)) for u, v, p in graph.weighted_edge_list()]
    return _assembled(vertices, edges, is_directed, directed)


def _names(given: list[Any], places: Sequence[int]) -> Sequence[Hashable]:
    """The names given, if they tell every vertex apart."""
    try:
        return given if len(set(given) - {None}) == len(given) else places
    except TypeError:
        return places


def _payload(value: object, key: str = "weight") -> Attributes:
    return value if isinstance(value, Mapping) else {} if value is None else {key: value}


def _assembled(
    vertices: Mapping[Hashable, Attributes],
    edges: list[Edge],
    is_directed: bool,
    directed: bool | None,
) -> Graph:
    if directed and not is_directed:
        edges += [(head, tail, data) for tail, head, data in edges if tail != head]
    return from_records(vertices, edges, is_directed if directed is None else directed)
