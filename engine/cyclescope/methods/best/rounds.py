"""Searches for the best routes of a piece in rounds, until one proves that none is missing.

The first rounds take only the arcs of least reduced cost, and give each root few steps. That finds
good routes soon, and those rule out most of the other arcs.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...basics.arrays import Array
from ...problems.pieces import Piece
from ...problems.splitting import cyclic_edges
from ..budget import StepBudget
from ..general.choices import LEAST, MEAN, MOST, SUM
from ..general.layout import Scores, new_goal
from ..general.lister import Batch, Check, Lister
from ..general.state import HAS_GIVEN_UP, Goal
from .potentials import Reduced, Reducer

_FIRST_ARCS, _FIRST_STEPS, _GROWTH = 256, 20_000, 4
_MOST_LEVELS = 24  # For routes up to this length, bounds heed the arcs that are left.
_ROUNDING = 1e-13  # Scores closer than this, as a share, may be taken for equal.


@dataclass(frozen=True)
class _Sums:
    """Costs by edge, whose sum along a route is below `ceiling(score)` if it beats that score."""

    costs: Array
    reduced: Reduced
    ceiling: Callable[[float], float]
    holds_below: float = math.inf  # It misses the routes with this score or a worse one.


class BestSearch:
    """`to_beat` gives the score that a route must be below, which falls as batches are read."""

    def __init__(
        self,
        piece: Piece,
        scores: Scores,
        lengths: tuple[int, int],
        to_beat: Callable[[], float],
        check: Check,
        budget: StepBudget | None = None,
    ) -> None:
        assert piece.rules is not None
        self._piece, self._scores, self._to_beat = piece, scores, to_beat
        self._check, self._budget, self._rules = check, budget, piece.rules
        self._shortest, self._longest = lengths[0], min(lengths[1], piece.longest)
        self._is_end = np.full(piece.n_vertices, bool(piece.extra_vertices))
        if piece.extra_vertices and piece.rules.targets is not None:
            self._is_end = piece.rules.targets[piece.vertices]
        self._reducer = Reducer(piece, np.flatnonzero(self._is_end), check, budget)
        self._own = scores.of_edges[piece.edges]

    def batches(self, n_at_once: int) -> Iterator[Batch]:
        """Routes that beat the score at the time. One may come again."""
        if self._shortest > self._longest or self._piece.extra_vertices > self._is_end.any():
            return
        n_arcs, steps, sums = _FIRST_ARCS, _FIRST_STEPS, None
        while True:
            if sums is None or self._scores.kind in (MEAN, LEAST):
                sums = self._sums(n_arcs // _FIRST_ARCS)
            reduced = self._prices(sums)
            is_kept = reduced < self._slack(sums)
            if self._scores.kind != LEAST:
                is_kept &= reduced <= _nth_least(reduced, n_arcs + np.count_nonzero(reduced == 0))
            has_given_up = False
            if part := self._part(sums, is_kept, steps):
                lister = Lister(part[0], self._check, self._budget)
                goal, found = lister.best(
                    self._shortest, self._longest, part[1], self._scores, n_at_once
                )
                for batch in found:
                    yield batch
                    goal.ceilings[:] = self._to_beat(), sums.ceiling(self._to_beat())
                has_given_up = bool(goal.cells[HAS_GIVEN_UP])
            is_missing = (reduced[~is_kept] < self._slack(sums)).any()
            if not (has_given_up or is_missing or self._to_beat() > sums.holds_below):
                return
            n_arcs = min(n_arcs * _GROWTH, _FIRST_ARCS * len(reduced))
            steps = min(steps * _GROWTH**has_given_up, 2**60)

    def _sums(self, n_weakest: int) -> _Sums:
        own, score, n = self._own, self._to_beat(), self._piece.n_vertices
        if self._scores.kind == MOST:  # The scores are ranks.
            costs = own + 0.25 / n
            zeros = np.zeros(n)
            return _Sums(costs, Reduced(zeros, zeros, costs[self._piece.out.edges]), float)
        if self._scores.kind == LEAST:  # A route needs one of the weakest edges.
            below = min(score, _nth_least(own, n_weakest) + 1)
            costs = 0.25 / n - (own < below)
            reduced, zeros = costs[self._piece.out.edges], np.zeros(n)
            gains = 1.0 * (np.bincount(self._piece.out.owners, reduced < 0, n) > 0)
            return _Sums(
                costs,
                Reduced(zeros, gains, reduced + gains[self._piece.out.owners]),
                lambda score: -0.5 if score > own.min() else -math.inf,
                below,
            )
        if self._scores.kind == SUM:
            shift, found = 0.0, self._reducer.reduced(own, self._longest)
        elif score == math.inf and not self._piece.extra_vertices:
            shift, found = self._reducer.least_mean(own)
        else:
            shift = float(own.min()) if score == math.inf else score
            found = self._reducer.reduced(own - shift, self._longest)
        return _Sums(own - shift, found, self._ceiling_of_sum(shift, found))

    def _ceiling_of_sum(self, shift: float, reduced: Reduced) -> Callable[[float], float]:
        """Just below what ties, for there may be no end of those."""
        room = _ROUNDING * (np.abs(reduced.potentials).max() + reduced.most_gain(self._longest))
        are_whole = not (self._scores.of_links % 1).any()

        def ceiling(score: float) -> float:
            if score == math.inf:
                return score
            if self._scores.kind == SUM:
                return float(score - (0.5 if are_whole else room + _ROUNDING * abs(score)))
            above = score - _ROUNDING * abs(score) - shift
            return float(above * (self._longest if above > 0 else self._shortest) - room)

        return ceiling

    def _least_start(self, sums: _Sums) -> float:
        piece = self._piece
        return float(sums.reduced.potentials[: piece.n_roots].min() * piece.extra_vertices)

    def _prices(self, sums: _Sums) -> Array:
        """The reduced costs of the arcs and then, for paths, of starting and ending at each vertex."""
        potentials, _, costs = sums.reduced
        if not self._piece.extra_vertices:
            return costs
        starts = potentials - self._least_start(sums)
        starts[self._piece.n_roots :] = np.inf
        return np.concatenate([costs, starts, np.where(self._is_end, -potentials, np.inf)])

    def _slack(self, sums: _Sums) -> float:
        """A winning route has no arc whose reduced cost is as great."""
        gain = sums.reduced.most_gain(self._longest)
        return sums.ceiling(self._to_beat()) - self._least_start(sums) + gain

    def _part(self, sums: _Sums, is_kept: Array, steps: int) -> tuple[Piece, Goal] | None:
        """What is marked among the prices, as a piece whose most promising roots come first."""
        piece, (potentials, gains, _) = self._piece, sums.reduced
        arcs, is_root, is_end = np.split(is_kept, [piece.n_arcs, piece.n_arcs + piece.n_vertices])
        if not piece.extra_vertices:
            is_root, is_end = np.arange(piece.n_vertices) < piece.n_roots, self._is_end
        is_usable = np.bincount(piece.out.edges[arcs], minlength=len(piece.tails)) > 0
        if not piece.extra_vertices and not is_usable.all():
            ends = piece.tails[is_usable], piece.heads[is_usable]
            is_usable[is_usable] = cyclic_edges(*ends, piece.n_vertices, not piece.symmetric)
        is_used = np.zeros(piece.n_vertices, bool)
        is_used[piece.tails[is_usable]] = is_used[piece.heads[is_usable]] = True
        if not is_root[is_used].any() or piece.extra_vertices > is_end[is_used].any():
            return None
        order = np.flatnonzero(is_used)
        promise = potentials if piece.extra_vertices else -gains
        order = order[np.lexsort((promise[order], ~is_root[order]))]
        targets = np.bincount(piece.vertices, is_end) > 0 if piece.extra_vertices else None
        rank = (np.cumsum(is_used) - 1).astype(np.int32)
        rank[order] = np.arange(len(order))
        is_there = (
            is_used[piece.tails] & is_used[piece.heads] if self._rules.chordless else is_usable
        )
        part = replace(
            piece,
            vertices=piece.vertices[order],
            tails=rank[piece.tails[is_there]],
            heads=rank[piece.heads[is_there]],
            edges=piece.edges[is_there],
            n_roots=int(is_root[is_used].sum()),
            rules=replace(self._rules, targets=targets),
            block_starts=np.array([0, len(order)]),
        )
        if part.longest < self._shortest:
            return None
        potentials, gains, into = potentials[order], gains[order], part.into
        costs = np.full(len(self._scores.of_edges), np.inf)
        costs[piece.edges[is_usable]] = sums.costs[is_usable]
        reduced = costs[part.edges[into.edges]] + (gains - potentials)[into.ends]
        n_levels = self._longest * (self._longest <= _MOST_LEVELS)
        return part, new_goal(len(order), part.n_arcs, n_levels)._replace(
            takes_max=self._scores.kind == MOST,
            steps_per_root=steps,
            top_gain=float(gains.max()),
            least_start=self._least_start(sums),
            ceilings=np.array([self._to_beat(), sums.ceiling(self._to_beat())]),
            costs=costs,
            reduced=np.maximum(reduced + potentials[into.owners], 0),
            ends=np.flatnonzero(is_end[order]).astype(np.int32),
            potentials=potentials,
            gains=gains,
            later_gains=np.cumsum(gains[::-1])[::-1].copy(),
        )


def _nth_least(values: Array, n: int) -> float:
    return float(np.partition(values, n - 1)[n - 1]) if n < len(values) else math.inf
