"""Graphs from networkx, igraph and rustworkx, and back to networkx.

An object is known by the package of its class, so that none of them need be installed.
"""

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .arrays import Array, distinct
from .attributes import record_signs
from .graph import Graph
from .numerals import sums_as_written
from .records import Attributes, Edge, from_records

if TYPE_CHECKING:
    import networkx as nx


def from_library(obj: Any, directed: bool | None) -> Graph | None:
    """None if it is no graph of theirs."""
    classes = {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(obj).__mro__}
    if ("networkx", "Graph") in classes:
        return from_networkx(obj, directed)
    if classes & {("networkx", "OutEdgeView"), ("networkx", "OutEdgeDataView")}:
        return _from_edge_view(obj, directed)
    if ("igraph", "Graph") in classes:
        return _from_igraph(obj, directed)
    if classes & {("rustworkx", "PyGraph"), ("rustworkx", "PyDiGraph")}:
        return _from_rustworkx(obj, ("rustworkx", "PyDiGraph") in classes, directed)
    return None


def from_networkx(graph: Any, directed: bool | None = None) -> Graph:
    edges = list(graph.edges(data=True))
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


def to_networkx(graph: Graph) -> "nx.Graph[Any]":
    import networkx as nx

    def present(columns: Mapping[str, list[Any]], row: int) -> dict[str, Any]:
        cells = ((key, column[row]) for key, column in columns.items())
        return {key: cell for key, cell in cells if pd.isna(cell) is not True}

    groups = _groups_of_one_sign(graph)
    last_record = np.empty(int(groups.max(initial=-1)) + 1, dtype=np.int64)
    last_record[groups] = np.arange(len(groups))
    result: nx.Graph[Any] = nx.DiGraph() if graph.directed else nx.Graph()
    if len(last_record) > graph.n_edges:
        result = nx.MultiDiGraph() if graph.directed else nx.MultiGraph()
    of_vertices = {key: column.tolist() for key, column in graph.vertex_attributes.items()}
    result.add_nodes_from((name, present(of_vertices, v)) for v, name in enumerate(graph.names))
    of_edges = {key: c.tolist() for key, c in _merged(graph, groups, last_record).items()}
    edges = graph.edge_of_record[last_record]
    ends = zip(graph.names[graph.tails[edges]], graph.names[graph.heads[edges]], strict=True)
    result.add_edges_from((u, v, present(of_edges, e)) for e, (u, v) in enumerate(ends))
    return result


def _groups_of_one_sign(graph: Graph) -> Array:
    """For each record, a number that it shares with the parallel ones that it may merge with."""
    edges = groups = graph.edge_of_record
    for attribute in graph.record_attributes if len(edges) > graph.n_edges else ():
        signs = record_signs(graph, attribute)
        has_both = np.isin(edges, edges[signs > 0]) & np.isin(edges, edges[signs < 0])
        if has_both.any():
            groups = distinct(3 * groups.astype(np.int64) - signs * has_both)[1]
    return groups


def _merged(graph: Graph, groups: Array, last_record: Array) -> dict[str, Array]:
    merged = {key: column[last_record] for key, column in graph.record_attributes.items()}
    if len(groups) > graph.n_edges:
        merged.setdefault("multiplicity", np.bincount(groups))
        weights = graph.record_attributes.get("weight")
        if weights is not None and weights.dtype.kind in "iuf":
            merged["weight"] = sums_as_written(groups, weights, len(last_record))
    return merged
