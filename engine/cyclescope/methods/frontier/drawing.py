"""Cycles and paths drawn at random, each as likely as any other of its length."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

from ...basics.arrays import Array
from ...kernels.search import BACK_TO_ROOT
from ...problems.pieces import Piece
from .circuit import is_doubled
from .counter import Effort, OutOfMemory, Stopped
from .prospects import new_prospects
from .trials import step_seconds

_PLANNING_SHARE = 0.02


def drawn_routes(piece: Piece, length: int, seed: int, effort: Effort) -> Iterator[list[int]]:
    """Lists of the piece's vertices, with repeats and without end.

    It gives none if there are none, or if the tables would take more than the effort allows.
    """
    seconds = effort.step_limit * step_seconds()
    prospects = new_prospects(piece, length, may_merge_twins=False)
    for prospect in prospects:
        prospect.settle(_PLANNING_SHARE * seconds)
    best = min(prospects, key=lambda prospect: prospect.seconds)
    if best.seconds < seconds:
        with suppress(Stopped, OutOfMemory):
            for edges in best.draws(length, effort, seed):
                yield _in_order(piece, edges)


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
