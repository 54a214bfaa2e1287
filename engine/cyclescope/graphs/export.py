"""From a `Graph` to networkx."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..basics.arrays import Array, distinct
from ..basics.numerals import sums_as_written
from .attributes import record_signs
from .parts import numbered

if TYPE_CHECKING:
    import networkx as nx

    from .graph import Graph


def to_networkx(graph: Graph) -> nx.Graph[Any]:
    import networkx as nx

    result: nx.Graph[Any] = nx.DiGraph() if graph.directed else nx.Graph()
    of_vertices = _rows(graph.vertex_attributes, graph.n_vertices)
    result.add_nodes_from(zip(graph.names, of_vertices, strict=True))
    of_edges, _ = _merged_rows(graph, graph.edge_of_record)
    groups = _groups_of_one_sign(graph)
    if groups is not graph.edge_of_record:
        parts: dict[int, list[dict[str, Any]]] = defaultdict(list)
        for row, edge in zip(*_merged_rows(graph, groups), strict=True):
            parts[edge].append(row)
        for edge, rows in parts.items():
            of_edges[edge] |= numbered(rows) if len(rows) > 1 else {}
    ends = graph.names[graph.tails], graph.names[graph.heads]
    result.add_edges_from(zip(*ends, of_edges, strict=True))
    return result


def _rows(columns: Mapping[str, Array], n_rows: int) -> list[dict[str, Any]]:
    cells = {key: column.tolist() for key, column in columns.items()}
    return [
        {key: column[row] for key, column in cells.items() if pd.isna(column[row]) is not True}
        for row in range(n_rows)
    ]


def _merged_rows(graph: Graph, groups: Array) -> tuple[list[dict[str, Any]], list[int]]:
    """The attributes of each group of records, and its edge."""
    last_record = np.empty(int(groups.max(initial=-1)) + 1, dtype=np.int64)
    last_record[groups] = np.arange(len(groups))
    rows = _rows(_merged(graph, groups, last_record), len(last_record))
    return rows, graph.edge_of_record[last_record].tolist()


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
