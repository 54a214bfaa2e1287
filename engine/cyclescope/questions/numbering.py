"""The vertices and edges that a question names, by the graph's numbers."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ..doubts import Doubt, warn_of
from ..errors import CyclescopeError, listed, quoted
from ..graphs.graph import Graph, edges_between, find_vertices
from .query import are_several
from .where import Where, conditions

_NAMING = {"all_of", "any_of", "avoid", "edges", "avoid_edges"}


def numbered(where: Where, graph: Graph, quiet: bool) -> Any:
    """The same conditions, with numbers for names.

    What must be there and is not is an error, and what need not be is a warning. If `quiet`, an
    edge that is missing is neither.
    """
    if not _NAMING & conditions(where).keys():
        return where
    absent: list[str] = []

    def present(names: Iterable[Hashable]) -> list[int]:
        places = list(zip(names, find_vertices(graph, names), strict=True))
        absent.extend(str(name) for name, place in places if place < 0)
        return sorted({place for _, place in places if place >= 0})

    def pairs(given: list[Any]) -> list[tuple[int, int]]:
        return list(dict.fromkeys(tuple(own if graph.directed else sorted(own)) for own in given))

    any_of, avoid = None if where.any_of is None else present(where.any_of), present(where.avoid)
    edges = [(graph.index(source), graph.index(target)) for source, target in where.edges]
    for (source, target), pair in zip(where.edges, edges, strict=True):
        if not quiet and edges_between(graph, *np.array(pair)) < 0:
            raise CyclescopeError(f"There is no edge from {quoted(source)} to {quoted(target)}.")
    ends = np.reshape(
        find_vertices(graph, [v for pair in where.avoid_edges for v in pair]), (-1, 2)
    )
    is_there = (ends >= 0).all(axis=1) & (edges_between(graph, *ends.T.astype(int)) >= 0)
    gone = [f"{u} to {v}" for (u, v), so in zip(where.avoid_edges, is_there, strict=True) if not so]
    lacking = [
        f"no {kind} {listed(own)}" for kind, own in (("vertex", absent), ("edge", gone)) if own
    ]
    if lacking and not quiet:
        warn_of([Doubt(f"The graph has {', and '.join(lacking)}, which the conditions name.")])
    return replace(
        where,
        all_of=list(dict.fromkeys(map(graph.index, where.all_of))),
        any_of=any_of,
        avoid=avoid,
        edges=pairs(edges),
        avoid_edges=pairs(ends[(ends >= 0).all(axis=1)].tolist()),
    )


def numbered_ends(graph: Graph, ends: Any) -> list[int] | None:
    """Of a path's sources or targets."""
    if ends is None:
        return None
    return sorted(set(map(graph.index, ends if are_several(ends) else [ends])))
