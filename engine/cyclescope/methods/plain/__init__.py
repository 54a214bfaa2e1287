"""Counting in plain Python, for work that ends sooner than the kernels could begin it.

It serves `auto` only. It gives up by a count of steps, and hands over the finished lengths.

    reducing   links in series and side by side
    subsets    totals, on bit masks
    searching  all else, by the general search
"""

from collections.abc import Callable, Set
from itertools import repeat

from ...kernels.search import BACK_TO_ROOT
from ...problems.pieces import Piece
from ...problems.problem import ROUTES
from ..budget import StepBudget
from ..general.method import General
from ..protocol import Sums
from .searching import searched
from .subsets import STEPS_PER_EDGE, cycles_by_length

PLAIN = "python"

PlainCount = tuple[int, list[Sums]]  # The last length that is finished; sums for each weighting.
Counter = Callable[[Piece, int, int, StepBudget], PlainCount]


def plain_counter(needs: frozenset[str]) -> Counter | None:
    """What supports these needs, from the shortest length to the longest. It may raise."""
    return next((count for count, supports in _SUPPORTS.items() if needs <= supports), None)


def _totals(piece: Piece, shortest: int, longest: int, budget: StepBudget) -> PlainCount:
    piece = piece if piece.target == BACK_TO_ROOT else piece.closed
    budget.spend(STEPS_PER_EDGE * len(piece.tails) * len(piece.weightings))
    size, extra, every = longest + piece.extra_vertices, piece.extra_vertices, []
    for place, weights in enumerate(piece.weightings):
        links = (
            repeat(1) if weights is None else (1 if w == 1 else {1: w} for w in weights.tolist())
        )
        edges = zip(piece.tails.tolist(), piece.heads.tolist(), links, strict=False)
        share = budget.share(len(piece.weightings) - place)
        cycles, size = cycles_by_length(
            piece.n_vertices, edges, piece.symmetric, size, share, piece.n_roots == 1
        )
        budget.spent += share.spent
        every.append(cycles)
    wanted = range(shortest + extra, size + 1)
    sums: list[Sums] = [{(n - extra, None): own[n] for n in own if n in wanted} for own in every]
    return size - extra, sums


_SUPPORTS: dict[Counter, Set[str]] = {_totals: ROUTES, searched: General.supports}
