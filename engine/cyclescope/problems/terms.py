"""Conditions that the fast methods meet by counting several graphs, and adding or subtracting.

To have a vertex, an edge or one of some vertices is to use an edge of some set. By inclusion and
exclusion over those sets,

    routes that use each set = Σ over the choices X of sets of (-1)^|X| · routes that use none of X
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from ..basics.arrays import Array
from ..graphs.graph import Graph
from .pieces import Piece
from .splitting import Weightings, cycle_pieces, path_pieces, through_pieces

Ends = list[int] | None


def edges_at(graph: Graph, vertices: Sequence[int]) -> Array:
    is_one = np.zeros(graph.n_vertices, bool)
    is_one[list(vertices)] = True
    return np.asarray(is_one[graph.tails] | is_one[graph.heads])


def exclusions(n_edges: int, needed: Sequence[Array]) -> Iterator[tuple[int, Array]]:
    """Each term's factor, and the edges that it keeps."""
    for choice in product((False, True), repeat=len(needed)):
        kept = np.ones(n_edges, bool)
        for edges, is_excluded in zip(needed, choice, strict=True):
            kept &= ~edges | (not is_excluded)
        yield (-1) ** sum(choice), kept


def cycle_terms(graph: Graph, kept: Array, weightings: Weightings, roots: Ends) -> list[Piece]:
    """The cycles on the kept edges: all, or through each root that miss the roots before it."""
    pieces: list[Piece] = []
    for root in [None] if roots is None else roots:
        part, edges = graph, np.flatnonzero(kept)
        if not kept.all():
            part = Graph(graph.names, graph.tails[kept], graph.heads[kept], directed=graph.directed)
        own = tuple(None if weights is None else weights[kept] for weights in weightings)
        found = cycle_pieces(part, own) if root is None else through_pieces(part, root, own)
        pieces += found if part is graph else [replace(p, edges=edges[p.edges]) for p in found]
        kept = kept if root is None else kept & ~edges_at(graph, [root])
    return pieces


def added_length(sources: Ends, targets: Ends) -> int:
    return sum(ends is not None and len(ends) != 1 for ends in (sources, targets))


def path_terms(
    graph: Graph, kept: Array, weightings: Weightings, sources: Ends, targets: Ends
) -> list[Piece]:
    """Several sources are joined to one new source, and so are several targets."""
    n, tails, heads = graph.n_vertices, graph.tails[kept], graph.heads[kept]
    source, target = (ends[0] if ends and len(ends) == 1 else None for ends in (sources, targets))
    if (source is not None and source == target) or [] in (sources, targets):
        return []
    if source is None and sources is not None:
        source, tails, heads = n, np.append(tails, [n] * len(sources)), np.append(heads, sources)
    if target is None and targets is not None:
        target, tails, heads = (
            n + 1,
            np.append(tails, targets),
            np.append(heads, [n + 1] * len(targets)),
        )
    if kept.all() and len(tails) == graph.n_edges:
        return path_pieces(graph, source, target, weightings)
    n_added = 2 * (added_length(sources, targets) > 0)
    part = Graph(range(n + n_added), tails, heads, directed=graph.directed)
    order, ones = np.argsort(part.edge_of_record), np.ones(len(tails) - kept.sum(), np.int64)
    own = tuple(None if w is None else np.append(w[kept], ones)[order] for w in weightings)
    return path_pieces(part, source, target, own)
