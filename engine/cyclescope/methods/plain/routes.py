"""A piece's cycles or paths themselves, for the tallies that must see each, and for examples."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from math import prod

import numpy as np

from ...kernels.search import ANYWHERE, BACK_TO_ROOT
from ...kernels.tally import BY_EDGE, BY_END, BY_WORD
from ...problems.pieces import Piece
from ..budget import StepBudget
from ..protocol import Sums

Route = tuple[int, ...]

_STEPS_PER_PATH, _STEPS_PER_TALLIED_VERTEX = 2, 2
_BYTES_PER_PATH = 100


def routes_by_length(
    piece: Piece, longest: int, budget: StepBudget, chordless: bool = False
) -> Iterator[tuple[int, list[Route]]]:
    """Each length from 1 with its oriented routes, until no path goes on."""
    budget.spend(piece.n_arcs)
    onward: list[set[int]] = [set() for _ in range(piece.n_vertices)]
    for tail, head in _edge_of_arc(piece):
        onward[tail].add(head)
    paths: list[Route] = [(root,) for root in range(piece.n_roots)]
    for size in range(1, longest + piece.extra_vertices + 1):
        if size > 1:
            most = sum(len(onward[path[-1]]) for path in paths)
            budget.spend(most * (_STEPS_PER_PATH + size // 8), most * (_BYTES_PER_PATH + 8 * size))
            paths = [
                (*path, v)
                for path in paths
                if path[-1] != piece.target
                for v in onward[path[-1]]
                if (v > path[0] or not piece.ranked) and v not in path
            ]
        if not paths:
            return
        if chordless and size > 1:
            budget.spend(len(paths) * size)
            paths, cycles = _without_chords(paths, onward, piece.symmetric)
            yield size, cycles
        elif piece.target == BACK_TO_ROOT:
            yield size, [path for path in paths if path[0] in onward[path[-1]]]
        elif size > 1:
            yield size - 1, [path for path in paths if piece.target in (ANYWHERE, path[-1])]


def _without_chords(
    paths: list[Route], onward: list[set[int]], symmetric: bool
) -> tuple[list[Route], list[Route]]:
    """Those whose last vertex adds only its own edge, and those where it adds just the way home."""
    still_open, cycles = [], []
    for path in paths:
        *earlier, last = path
        n_edges = len(onward[last].intersection(earlier))
        n_edges += 0 if symmetric else sum(last in onward[v] for v in earlier)
        if n_edges == 1:
            still_open.append(path)
        elif n_edges == 2 and len(path) > 2 and path[0] in onward[last]:
            cycles.append(path)
    return still_open, cycles


def tallied(piece: Piece, length: int, routes: list[Route], budget: StepBudget) -> list[Sums]:
    """For each weighting. A tally by vertex or by edge is always of cycles."""
    budget.spend(len(routes) * length * _STEPS_PER_TALLIED_VERTEX * len(piece.weightings))
    if piece.tally == BY_WORD:
        labels = piece.labels.tolist()
        return [dict(Counter((length, tuple(labels[v] for v in route)) for route in routes))]
    if piece.tally == BY_END:
        table = np.zeros((piece.n_roots, piece.n_vertices), object)
        for route in routes:
            table[route[0], route[-1]] += 1
        return [{(length, root): row for root, row in enumerate(table)}]
    budget.spend(piece.n_arcs)
    edge_of_arc = _edge_of_arc(piece)
    edges = [[edge_of_arc[arc] for arc in pairwise((*route, route[0]))] for route in routes]
    every: list[Sums] = []
    for weighting in piece.weightings:
        weights = None if weighting is None else weighting.tolist()
        cells = [0] * (len(piece.tails) if piece.tally == BY_EDGE else piece.n_vertices)
        for route, own in zip(routes, edges, strict=True):
            weight = 1 if weights is None else prod(weights[edge] for edge in own)
            for place in own if piece.tally == BY_EDGE else route:
                cells[place] += weight
        every.append({(length, None): np.array(cells, object)})
    return every


def _edge_of_arc(piece: Piece) -> dict[tuple[int, int], int]:
    ends = zip(piece.tails.tolist(), piece.heads.tolist(), strict=True)
    edges = {arc: edge for edge, arc in enumerate(ends)}
    return edges | {arc[::-1]: edge for arc, edge in edges.items() if piece.symmetric}
