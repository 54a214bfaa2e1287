"""Searches for the best routes of a piece in rounds, until one proves that none is missing.

The first rounds take only the arcs of least reduced cost, and give each root few steps. That finds
good routes soon, and those rule out most of the other arcs. Where no score can be below some
*floor*, a round also looks only a *margin* above it, which keeps the search from wandering.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...basics.arrays import Array
from ...kernels.blocks import group_by
from ...problems.pieces import Piece
from ...problems.splitting import cyclic_edges
from ..budget import StepBudget
from ..general.choices import LEAST, MOST, SUM
from ..general.layout import Scores, new_goal
from ..general.lister import Batch, Check, Lister
from ..general.state import HAS_GIVEN_UP, Goal
from .potentials import MOST_PLAIN_ARCS, SHORT, Reduced, Reducer

_FIRST_ARCS, _FIRST_STEPS, _GROWTH = 256, 20_000, 6
_MOST_MARGINS = 30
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
        plain = budget if piece.n_arcs <= MOST_PLAIN_ARCS else None
        self._reducer = Reducer(piece, np.flatnonzero(self._is_end), check, plain)
        self._own = scores.of_edges[piece.edges]
        self._are_whole = not (scores.of_links % 1).any()
        self._floor, self._margins, self._is_hard = 0.0, iter(list[float]()), False

    def batches(self, n_at_once: int) -> Iterator[Batch]:
        """Routes that beat the score at the time. One may come again."""
        if self._shortest > self._longest or self._piece.extra_vertices > self._is_end.any():
            return
        n_arcs, steps, sums = _FIRST_ARCS, _FIRST_STEPS, None
        while True:
            sums = self._sums(sums, n_arcs // _FIRST_ARCS)
            reduced = self._prices(sums.reduced)
            is_kept = reduced < self._slack(sums)
            if self._scores.kind != LEAST:
                is_kept &= reduced <= _nth_least(reduced, n_arcs + int((reduced == 0).sum()))
            has_given_up, left_out = False, reduced[np.flatnonzero(~is_kept)].min(initial=np.inf)
            # A round that has every arc it needs may be the last, so it is slower to give up.
            has_all = left_out >= self._slack(sums) and self._to_beat() < math.inf
            if part := self._part(sums, is_kept, steps * _GROWTH**has_all):
                lister = Lister(part[0], self._check, self._budget)
                goal, found = lister.best(
                    self._shortest, self._longest, part[1], self._scores, n_at_once
                )
                for batch in found:
                    yield batch
                    goal.ceilings[:] = self._to_beat(), sums.ceiling(self._to_beat())
                has_given_up = bool(goal.cells[HAS_GIVEN_UP])
            is_missing = left_out < self._slack(sums)
            if not (has_given_up or is_missing or self._to_beat() > sums.holds_below):
                return
            self._is_hard = has_given_up
            n_arcs = min(n_arcs * _GROWTH, _FIRST_ARCS * len(reduced))
            steps = min(steps * _GROWTH**has_given_up, 2**56)

    def _sums(self, last: _Sums | None, n_weakest: int) -> _Sums:
        own, score, n = self._own, self._to_beat(), self._piece.n_vertices
        if self._scores.kind == MOST:  # The scores are ranks.
            costs: Array = own + 0.25 / n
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
            found = self._reducer.reduced(own, self._longest) if last is None else last.reduced
            if last is None and not found.gains.any():
                self._set_floor(self._least_start(found), self._prices(found), 2.0)
            return self._shifted(0.0, found, self._next_trial())
        if last is None and not self._piece.extra_vertices:
            shift, found = self._reducer.least_mean(own)
            self._set_floor(shift, found.costs, 1.4)
            return self._shifted(shift, found, math.inf)
        if last is None:
            self._set_floor(float(own.min()), own - own.min(), 1.4)
        trial = self._next_trial()
        shift = min(score, trial) if min(score, trial) < math.inf else self._floor
        return self._shifted(shift, self._reducer.reduced(own - shift, self._longest), trial)

    def _set_floor(self, floor: float, prices: Array, growth: float) -> None:
        self._floor, prices = floor, prices[(prices > 0) & (prices < np.inf)]
        if len(prices):
            first = _nth_least(prices, min(_FIRST_ARCS, len(prices) // 4 + 1))
            last = prices.max() * (self._longest if self._scores.kind == SUM else 1)
            n_margins = min(int(math.log(last / min(first, last), growth)) + 1, _MOST_MARGINS)
            self._margins = iter(np.geomspace(min(first, last), last, n_margins + 1)[:-1].tolist())

    def _next_trial(self) -> float:
        if self._is_hard and self._to_beat() == math.inf:  # Any routes are better than too few.
            return math.inf
        trial = self._floor + next(self._margins, math.inf)
        return float(np.floor(trial) + 1) if self._are_whole and self._scores.kind == SUM else trial

    def _shifted(self, shift: float, reduced: Reduced, trial: float) -> _Sums:
        """With `shift` taken from each cost. Ceilings lie just below the countless ties."""
        room = _ROUNDING * (np.abs(reduced.potentials).max() + reduced.most_gain(self._longest))

        def ceiling(score: float) -> float:
            if (score := min(score, trial)) == math.inf:
                return score
            if self._scores.kind == SUM:
                return float(score - (0.5 if self._are_whole else room + _ROUNDING * abs(score)))
            above = score - _ROUNDING * abs(score) - shift
            return float(above * (self._longest if above > 0 else self._shortest) - room)

        return _Sums(self._own - shift, reduced, ceiling, trial)

    def _least_start(self, reduced: Reduced) -> float:
        piece = self._piece
        return float(reduced.potentials[: piece.n_roots].min() * piece.extra_vertices)

    def _prices(self, reduced: Reduced) -> Array:
        """The reduced costs of arcs and, for paths, of starting and of ending at each vertex."""
        potentials, _, costs = reduced
        if not self._piece.extra_vertices:
            return costs
        starts = potentials - self._least_start(reduced)
        starts[self._piece.n_roots :] = np.inf
        return np.concatenate([costs, starts, np.where(self._is_end, -potentials, np.inf)])

    def _slack(self, sums: _Sums) -> float:
        """A winning route has no arc whose reduced cost is as great."""
        gain = sums.reduced.most_gain(self._longest)
        return sums.ceiling(self._to_beat()) - self._least_start(sums.reduced) + gain

    def _part(self, sums: _Sums, is_kept: Array, steps: int) -> tuple[Piece, Goal] | None:
        """What is marked among the prices, as a piece whose most promising roots come first."""
        piece, (potentials, gains, _) = self._piece, sums.reduced
        arcs, is_root, is_end = np.split(is_kept, [piece.n_arcs, piece.n_arcs + piece.n_vertices])
        if not piece.extra_vertices:
            is_root, is_end = np.arange(piece.n_vertices) < piece.n_roots, self._is_end
        usable = piece.out.edges[np.flatnonzero(arcs)]
        if piece.symmetric:
            usable = np.flatnonzero(np.bincount(usable))
        if not piece.extra_vertices and len(usable) < len(piece.tails):
            ends = piece.tails[usable], piece.heads[usable]
            usable = usable[cyclic_edges(*ends, piece.n_vertices, not piece.symmetric)]
        is_used = np.zeros(piece.n_vertices, bool)
        is_used[piece.tails[usable]] = is_used[piece.heads[usable]] = True
        if not is_root[is_used].any() or piece.extra_vertices > is_end[is_used].any():
            return None
        order = np.flatnonzero(is_used)
        promise = potentials if piece.extra_vertices else -gains
        order = order[np.lexsort((promise[order], ~is_root[order]))]
        targets = np.bincount(piece.vertices, is_end) > 0 if piece.extra_vertices else None
        rank = (np.cumsum(is_used) - 1).astype(np.int32)
        rank[order] = np.arange(len(order))
        there = usable
        if self._rules.chordless:
            there = np.flatnonzero(is_used[piece.tails] & is_used[piece.heads])
        part = replace(
            piece,
            vertices=piece.vertices[order],
            tails=rank[piece.tails[there]],
            heads=rank[piece.heads[there]],
            edges=piece.edges[there],
            n_roots=int(is_root[is_used].sum()),
            rules=replace(self._rules, targets=targets),
            block_starts=np.array([0, len(order)]),
        )
        if part.longest < self._shortest:
            return None
        potentials, gains, into = potentials[order], gains[order], part.into
        costs = np.full(len(self._scores.of_edges), np.inf)
        costs[piece.edges[usable]] = sums.costs[usable]
        reduced = costs[part.edges[into.edges]] + (gains - potentials)[into.ends]
        reduced = np.maximum(reduced + potentials[into.owners], 0)
        cheapest_first = np.argsort(reduced)
        cheapest_first = cheapest_first[group_by(into.owners[cheapest_first], len(order))[1]]
        n_levels = self._longest * (self._longest <= SHORT)
        return part, new_goal(len(order), part.n_arcs, n_levels)._replace(
            takes_max=self._scores.kind == MOST,
            steps_per_root=steps,
            top_gain=float(gains.max()),
            least_start=self._least_start(sums.reduced),
            ceilings=np.array([self._to_beat(), sums.ceiling(self._to_beat())]),
            costs=costs,
            sources=into.ends[cheapest_first].astype(np.int32),
            reduced=reduced[cheapest_first],
            ends=np.flatnonzero(is_end[order]).astype(np.int32),
            potentials=potentials,
            gains=gains,
            later_gains=np.cumsum(gains[::-1])[::-1].copy(),
        )


def _nth_least(values: Array, n: int) -> float:
    return float(np.partition(values, n - 1)[n - 1]) if n < len(values) else math.inf
