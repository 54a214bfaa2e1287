"""The two sides of a graph whose every edge joins one to the other."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

import cyclescope as cs

_LIKELIEST = ("side", "bipartite", "type", "kind")


class Sides(NamedTuple):
    is_second: np.ndarray  # For each vertex that is drawn.
    names: tuple[str, str]


def sides_of(graph: cs.Graph, vertices: np.ndarray, ends: np.ndarray) -> Sides | None:
    """`ends` are the drawn edges, by place in `vertices`. A forest's sides show only if named."""
    drawn = _two_colours(len(vertices), *ends.T) if len(ends) else None
    if drawn is None:
        return None
    keys = sorted(graph.vertex_attributes, key=lambda key: key.lower() not in _LIKELIEST)
    for key in keys:
        column = graph.vertex_attributes[key]
        values = sorted(set(map(str, column[vertices])))
        if len(values) == 2:
            is_second = column.astype(str) == values[1]
            if (is_second[graph.tails] != is_second[graph.heads]).all():
                first, second = (v if v[:1].isalpha() else f"{key} {v}" for v in values)
                return Sides(is_second[vertices], (first, second))
    if len(ends) <= len(vertices) - drawn[1]:  # That spares most huge graphs a look at all edges.
        return None
    found = _two_colours(graph.n_vertices, graph.tails, graph.heads)
    return None if found is None else Sides(found[0][vertices], ("one side", "the other side"))


def _two_colours(n: int, tails: np.ndarray, heads: np.ndarray) -> tuple[np.ndarray, int] | None:
    """Whether each vertex is an odd walk from its component's first, and how many components.

    Each vertex gets a copy, and edges cross between the two copies. Only an odd cycle then leads
    from a vertex to its copy.
    """
    crossing = (np.append(tails, heads), np.append(heads, tails).astype(np.int64) + n)
    links = sparse.coo_array((np.ones(2 * len(tails), bool), crossing), shape=(2 * n, 2 * n))
    n_parts, part = csgraph.connected_components(links, directed=False)
    first = np.unique(part, return_index=True)[1][part]
    return None if (first[:n] == first[n:]).any() else (first[:n] > first[n:], n_parts // 2)
