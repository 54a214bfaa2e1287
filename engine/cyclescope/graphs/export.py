"""From a `Graph` to networkx."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..basics.arrays import Array, distinct
from ..basics.numerals import sums_as_written
from .attributes import record_signs

if TYPE_CHECKING:
    import networkx as nx

    from .graph import Graph


def to_networkx(graph: Graph) -> nx.Graph[Any]:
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
