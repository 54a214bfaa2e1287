"""The functions that networkx dispatches to, with its signatures, conventions and errors.

A graph is read afresh at each call, so networkx's cache of conversions never holds a stale one.
"""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from numbers import Integral
from typing import Any

import networkx as nx
import numpy as np

import cyclescope as cs

Route = list[Hashable]

_NUMBERS = (int, float, np.integer, np.floating)
_BOUNDS = {
    "simple_cycles": (1, "length_bound"),
    "chordless_cycles": (1, "length_bound"),
    "all_simple_paths": (3, "cutoff"),
}
_FEW_EDGES = 20


def simple_cycles(G: Any, length_bound: float | None = None) -> Iterator[Route]:
    """As `networkx.simple_cycles`: parallel undirected edges are a cycle of two."""
    longest = _longest_cycle(G, length_bound)
    if longest >= 1:
        yield from ([vertex] for vertex, row in G.adjacency() if vertex in row)
    if longest >= 2:
        names = list(G)
        if not G.is_directed():
            yield from ([names[u], names[v]] for u, v, _ in _parallel(G, names))
        yield from _named(names, cs.list_cycles(_numbered(G, names), longest, 2))


def chordless_cycles(G: Any, length_bound: float | None = None) -> Iterator[Route]:
    """As `networkx.chordless_cycles`: a loop or a parallel edge is a chord."""
    longest = _longest_cycle(G, length_bound)
    if longest >= 1:
        yield from ([vertex] for vertex in G if G.number_of_edges(vertex, vertex) == 1)
    if longest >= 2:
        names = [vertex for vertex, row in G.adjacency() if vertex not in row]
        parallel = _parallel(G, names)
        if not G.is_directed():
            yield from ([names[u], names[v]] for u, v, n_edges in parallel if n_edges == 2)
        where = cs.Where(chordless=True, avoid_edges=[(u, v) for u, v, _ in parallel])
        yield from _named(names, cs.list_cycles(_numbered(G, names), longest, 2, where=where))


def all_simple_paths(
    G: Any, source: Hashable, target: Any, cutoff: float | None = None
) -> Iterator[Route]:
    """As `networkx.all_simple_paths`: a path comes once for each choice of parallel edges."""
    if source not in G:
        raise nx.NodeNotFound(f"source node {source} not in graph")
    try:
        targets = {target} if target in G else set(target)
    except TypeError as error:
        raise nx.NodeNotFound(f"target node {target} not in graph") from error
    if source in targets and (cutoff is None or cutoff >= 0):
        yield [source]
    paths = _paths(G, source, targets - {source}, _at_most(cutoff, len(G) - 1))
    if not G.is_multigraph():
        yield from paths
        return
    for path in paths:
        n_choices = math.prod(G.number_of_edges(u, v) for u, v in pairwise(path))
        yield from (path[:] for _ in range(n_choices))


def girth(G: Any) -> float:
    """As `networkx.girth`: it is infinite if there is no cycle."""
    return cs.girth(_numbered(G, list(G))) or math.inf


def minimum_cycle_basis(G: Any, weight: Hashable | None = None) -> list[Route]:
    """As `networkx.minimum_cycle_basis`: an edge without the attribute weighs 1.

    A tiny graph is left to networkx, which takes milliseconds. Examples and tests often expect its
    very choice among the least bases, and to decline would be an error for the caller.
    """
    if G.number_of_edges() <= _FEW_EDGES:
        theirs: Any = nx.minimum_cycle_basis(G, weight, backend="networkx")
        return list(theirs)
    names = list(G)
    if weight is None:
        return list(_named(names, cs.cycle_basis(_numbered(G, names))))
    graph = _numbered(G, names, weight=np.array(_weights(G, weight), dtype=object))
    return list(_named(names, cs.cycle_basis(graph, "weight")))


def can_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool | str:
    """True, or the reason to leave this call to networkx."""

    def argument(place: int, keyword: str) -> Any:
        return args[place] if place < len(args) else kwargs.get(keyword)

    if name in _BOUNDS:
        bound = argument(*_BOUNDS[name])
        if not (bound is None or isinstance(bound, Integral) or bound == math.inf):
            return "the bound on the length is not a whole number"
    if name == "minimum_cycle_basis" and (weight := argument(1, "weight")) is not None:
        for value in _weights(argument(0, "G"), weight):
            if not (isinstance(value, _NUMBERS) and 0 < value < math.inf):
                return "a weight is not a finite integer or float above 0"
    return True


def convert_from_nx(graph: Any, *args: object, **kwargs: object) -> Any:
    """The graph as it is."""
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    """The result as it is."""
    return result


def _at_most(bound: float | None, most: int) -> int:
    return most if bound is None else int(min(bound, most))


def _longest_cycle(G: Any, length_bound: float | None) -> int:
    if length_bound is not None and length_bound < 0:
        raise ValueError("length bound must be non-negative")
    return _at_most(length_bound, len(G))


def _paths(G: Any, source: Hashable, targets: set[Hashable], longest: int) -> Iterator[Route]:
    if longest >= 1:  # These need no search, and come in networkx's order.
        yield from ([source, near] for near in G[source] if near in targets)
    if longest >= 2:
        names = list(G)
        if ends := [place for place, name in enumerate(names) if name in targets]:
            graph, start = _numbered(G, names), names.index(source)
            yield from _named(names, cs.list_paths(graph, longest, start, ends, 2))


def _weights(G: Any, weight: Hashable) -> list[Any]:
    return [data.get(weight, 1) for _, _, data in G.edges(data=True)]


def _pairs(G: Any, names: Route) -> list[tuple[int, int]]:
    """The edges among these vertices, as places in the list."""
    place = {name: number for number, name in enumerate(names)}
    return [(place[u], place[v]) for u, v in G.edges() if u in place and v in place]


def _parallel(G: Any, names: Route) -> list[tuple[int, int, int]]:
    """Each pair of different vertices that several edges join, and how many do."""
    counts = Counter(_pairs(G, names) if G.is_multigraph() else ())
    return [(u, v, n_edges) for (u, v), n_edges in counts.items() if n_edges > 1 and u != v]


def _numbered(G: Any, names: Route, **columns: Any) -> cs.Graph:
    """Vertices are named by their places, since Cyclescope would take 7 for '7'."""
    tails, heads = np.array(_pairs(G, names), np.int32).reshape(-1, 2).T
    return cs.Graph(
        range(len(names)), tails, heads, directed=G.is_directed(), record_attributes=columns
    )


def _named(names: Route, routes: Iterable[list[Any]]) -> Iterator[Route]:
    return ([names[place] for place in route] for route in routes)
