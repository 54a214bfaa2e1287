"""The vertices and edges that a `Where` requires or avoids, once its names are numbers."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ..basics.arrays import Array
from ..graphs.graph import Graph, edges_between
from ..problems.problem import Need
from ..problems.rings import ring_families, ring_routes
from ..problems.rules import Quota


def edges_of(graph: Graph, pairs: Any) -> Array:
    """With -1 for a pair that is no edge."""
    return edges_between(graph, *np.array(pairs, np.int64).reshape(-1, 2).T)


def marks(size: int, places: Any) -> Array:
    return np.isin(np.arange(size), places)


def quotas(graph: Graph, where: Any, needs: set[str], roots: tuple[int, ...]) -> Iterator[Quota]:
    """For a search, less what its roots meet already."""
    if Need.ALL_OF in needs and where.all_of != roots:
        yield Quota(len(where.all_of), marks(graph.n_vertices, where.all_of))
    if Need.ANY_OF in needs and not (roots and set(roots) <= set(where.any_of)):
        yield Quota(1, marks(graph.n_vertices, where.any_of))
    if Need.EDGES in needs:
        yield Quota(len(where.edges), edges=marks(graph.n_edges, edges_of(graph, where.edges)))
    if Need.AVOID_EDGES in needs:
        yield Quota(0, edges=-1 * marks(graph.n_edges, edges_of(graph, where.avoid_edges)))


def has_required(graph: Graph, where: Any, vertices: Array, edges: Array) -> Array:
    """For routes in rows. An edge that is avoided may still be in the graph, as a chord."""
    meets = np.ones(len(vertices), bool)
    for vertex in where.all_of:
        meets &= (vertices == vertex).any(axis=1)
    if where.any_of is not None:
        meets &= np.isin(vertices, where.any_of).any(axis=1)
    for edge in edges_of(graph, where.edges) if where.edges else ():
        meets &= (edges == edge).any(axis=1) & (edge >= 0)
    if where.avoid_edges:
        meets &= ~np.isin(edges, edges_of(graph, where.avoid_edges)).any(axis=1)
    return meets


def wanted_rings(
    whole: Graph, part: Graph, where: Any, longest: int, check: Callable[[], None]
) -> list[Array]:
    """The whole graph's that lie in the part and have what is required. They start at `through`."""
    kept = []
    for rings in ring_routes(ring_families(whole, longest, check), check):
        edges = edges_between(part, rings, np.roll(rings, -1, axis=1))
        rings = rings[(edges >= 0).all(axis=1) & has_required(part, where, rings, edges)]
        if where.all_of:
            size, turns = rings.shape[1], (rings == where.all_of[0]).argmax(axis=1)[:, None]
            rings = np.take_along_axis(rings, (turns + np.arange(size)) % size, 1)
        kept.append(rings)
    return kept
