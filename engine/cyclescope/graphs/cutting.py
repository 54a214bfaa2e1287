"""A graph with some edges cut out."""

from collections.abc import Hashable, Iterable

import numpy as np

from ..errors import CyclescopeError, counted, quoted
from .graph import Graph, edges_between, with_records


def without_edges(graph: Graph, ends: Iterable[tuple[Hashable, Hashable]]) -> Graph:
    """All the records of each edge go, and all the vertices stay.

    >>> from cyclescope import as_graph
    >>> without_edges(as_graph([("a", "b"), ("b", "a"), ("b", "c")]), [("b", "a")])
    <Graph: 3 vertices, 1 edge, undirected>
    """
    is_cut = np.zeros(graph.n_edges, bool)
    for source, target in ends:
        edge = edges_between(graph, *np.array([graph.index(source), graph.index(target)]))
        if edge < 0:
            raise CyclescopeError(f"There is no edge from {quoted(source)} to {quoted(target)}.")
        is_cut[edge] = True
    if not is_cut.any():
        return graph
    note = f"Cut {counted(int(is_cut.sum()), 'edge')}."
    return with_records(graph, ~is_cut[graph.edge_of_record], [note])
