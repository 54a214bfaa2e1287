"""Cycles and paths drawn at random, each as likely as any other of its length."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np

from ...basics.arrays import Array
from ...kernels.search import BACK_TO_ROOT
from ...problems.pieces import Piece
from ..protocol import DEFAULT_MEMORY
from .circuit import circuit_of, is_doubled
from .counter import Counter, Effort, Lane, OutOfMemory, Stopped
from .descent import drawn_links
from .flowing import drawn_edges
from .planning import Planner
from .store import PAIRS_MADE
from .unfolding import joined, rounds_of
from .vectors import FLOATING

# A search finds short routes easily, and long ones hardly at all. The limits are in steps and not
# in seconds, so that one seed always gives the same routes.
_STEPS_FROM_LENGTH = {0: 2e7, 11: 2e8, 20: 2e9}
_STEPS_TO_PLAN_AN_ARC = 20_000
_MOST_EXAGGERATION = 30  # By the planner's model, in nanoseconds for each step.


def drawn_routes(
    piece: Piece, length: int, seed: int, check: Callable[[], None]
) -> Iterator[list[int]]:
    """Lists of the graph's vertices, with repeats, for as long as they are cheap to draw."""
    steps = int(max(steps for least, steps in _STEPS_FROM_LENGTH.items() if length >= least))
    if piece.n_arcs * _STEPS_TO_PLAN_AN_ARC > steps:
        return
    effort = Effort(np.zeros(1, np.int64), DEFAULT_MEMORY, 1, steps, lambda _: check())
    with suppress(Stopped, OutOfMemory):
        if rounds := rounds_of(piece, length):
            draws = drawn_edges(
                joined([own.unfolded(effort) for own in rounds]), length, effort, seed
            )
        else:
            draws = _from_tables(piece, length, effort, seed)
        for edges in draws:
            yield piece.vertices[_in_order(piece, edges)].tolist()


def _from_tables(piece: Piece, length: int, effort: Effort, seed: int) -> Iterator[Array]:
    circuit, state = circuit_of(piece, length), np.array([seed], np.int64)
    if not circuit.n_links:
        return
    planner = Planner(circuit, [], may_merge_twins=False)
    planner.make_a_few()
    if planner.nanoseconds > _MOST_EXAGGERATION * effort.step_limit:
        return
    lanes = [Lane(circuit.by_side(None), FLOATING)]
    counter = Counter(planner.plan, lanes, effort, keeps_all=True).run()
    total = counter.totals()[0][circuit.longest]
    while 0 < total < math.inf:
        edges = circuit.edges[drawn_links(counter, circuit.longest, state)]
        yield edges[edges >= 0]
        effort.spend(int(counter.store.tables[:, PAIRS_MADE].sum()))


def _in_order(piece: Piece, edges: Array) -> list[int]:
    tails, heads = piece.tails[edges].tolist(), piece.heads[edges].tolist()
    onward: dict[int, list[int]] = defaultdict(list)
    is_undirected = piece.symmetric or is_doubled(piece)
    for tail, head in zip(tails, heads, strict=True):
        onward[tail].append(head)
        onward[head] += [tail] * is_undirected
    if piece.target == BACK_TO_ROOT or piece.n_roots == 1:
        route = [min(onward)]
    elif is_undirected:
        route = [min(v for v in onward if len(onward[v]) == 1)]
    else:
        route = list(set(tails) - set(heads))
    while len(route) < len(onward):
        route.append(min(v for v in onward[route[-1]] if [v] != route[-2:-1]))
    return route
