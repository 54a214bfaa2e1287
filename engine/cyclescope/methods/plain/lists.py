"""Routes as rows of the graph's vertex numbers, a length at a time. It may exceed its budget.

The order is that of the kernels, so that a list is the same whoever makes which part of it.
"""

from collections.abc import Iterator

import numpy as np

from ...basics.arrays import Array
from ...problems.pieces import Piece
from ..budget import StepBudget
from .routes import Route, routes_by_length
from .timed import timed_cycles

_STEPS_PER_ARC, _BYTES_PER_CELL = 4, 12

Lengths = Iterator[tuple[int, Array]]


def plain_rows(
    piece: Piece, one_way: bool, chordless: bool, shortest: int, longest: int, budget: StepBudget
) -> Lengths:
    """`one_way` keeps one of each route and its reverse."""
    budget.spend(_STEPS_PER_ARC * piece.n_arcs)  # A large graph goes to the kernels at once.
    first = 1 - piece.extra_vertices  # A cycle's root is no choice of the search.
    for length, routes in routes_by_length(piece, longest, budget, chordless):
        if length < shortest:
            continue
        budget.spend(len(routes) * length)
        if one_way:
            routes = [route for route in routes if route[first] > route[-1]]
        routes = sorted(routes, key=lambda route: (route[:first], [-v for v in route[first:]]))
        if one_way:
            routes = [route[:first] + route[first:][::-1] for route in routes]
        yield length, _rows(piece, routes, length)


def plain_timed_rows(piece: Piece, shortest: int, longest: int, budget: StepBudget) -> Lengths:
    """A row for each choice of records."""
    for length, cycles in timed_cycles(piece, longest, budget):
        if length < shortest:
            continue
        ways = [own for _, own in cycles]
        budget.spend(len(cycles), sum(ways) * length * _BYTES_PER_CELL)
        rows = _rows(piece, [route for route, _ in cycles], length)
        yield length, rows.repeat(np.array(ways, np.intp), axis=0)


def _rows(piece: Piece, routes: list[Route], length: int) -> Array:
    rows = np.array(routes, np.intp).reshape(-1, length + piece.extra_vertices)
    return np.asarray(piece.vertices[rows])
