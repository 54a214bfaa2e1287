"""Potentials, which make negative costs harmless to a search for the cheapest routes.

    reduced(u, v) = cost(u, v) + gain(u) + potential(v) - potential(u) ≥ 0

So a cycle costs the sum of its reduced costs, less its vertices' gains. Gains are needed only where
there are negative cycles. They are either all the same, and then the least mean of a cycle decides
them, or they pay off each negative cycle at one of its vertices.

As in Howard's policy iteration, sweeps that improve each vertex's arc take turns with looks at the
cycles that those arcs form.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csgraph

from ...basics.arrays import Array
from ...kernels.bundles import bundle
from ...kernels.compiling import kernel, subroutine
from ...problems.pieces import Piece
from ..budget import StepBudget
from ..general.interpreting import interpreted, with_lists

SHORT = 24  # For routes up to this length, a search's bounds heed the arcs that are left.
MOST_PLAIN_ARCS = 500  # Its kernels are quick to compile.
_ROUNDING = 1e-15
_MOST_ARCS_SWEPT, _FEWEST_SWEEPS, _MOST_SWEEPS = 200_000_000, 30, 3000


class Reduced(NamedTuple):
    potentials: Array
    gains: Array
    costs: Array  # By arc out.

    def most_gain(self, n_arcs: int) -> float:
        return float(min(self.gains.sum(), self.gains.max() * n_arcs))


@bundle
class _Policy(NamedTuple):
    start: Array
    ends: Array
    costs: Array
    shared_gain: Array  # One number, added to all.
    # By vertex.
    potentials: Array
    gains: Array
    arcs: Array
    order: Array
    marks: Array
    parents: Array


class Reducer:
    """`ends` are where a path may end: their potentials are at most 0. Cycles have none.

    With a budget it runs as plain Python.
    """

    def __init__(
        self, piece: Piece, ends: Array, check: Callable[[], None], budget: StepBudget | None
    ) -> None:
        self._piece, self._ends, self._check, self._budget = piece, ends, check, budget

    def reduced(self, costs: Array, longest: int) -> Reduced:
        """For costs by edge, with whichever gains promise a route of this length less."""
        piece, potentials = self._piece, np.zeros(self._piece.n_vertices)
        by_arc = costs[piece.out.edges]
        if len(self._ends):
            backwards = piece.matrix(np.maximum(costs, 0)).T
            potentials = csgraph.dijkstra(backwards, indices=self._ends, min_only=True)
            by_arc[np.isinf(potentials[piece.out.ends])] = np.inf
            potentials[np.isinf(potentials)] = 0
        if costs.min() >= 0:
            return self._completed(by_arc, potentials, 0 * potentials)
        found = [self._completed(by_arc, *self._swept(by_arc, potentials, 0.0, True))]
        if found[0].gains.any() and longest > SHORT:
            found.append(self._completed(by_arc, *self._swept(by_arc, potentials, 0.0, False)))
        return min(found, key=lambda own: own.most_gain(longest))

    def least_mean(self, costs: Array) -> tuple[float, Reduced]:
        """That of a closed walk, and the costs reduced once it is taken from each."""
        by_arc, zeros = costs[self._piece.out.edges], np.zeros(self._piece.n_vertices)
        potentials, gains = self._swept(by_arc, zeros, -float(costs.max()), True)
        return -float(gains[0]), self._completed(by_arc + gains[0], potentials, zeros)

    def _swept(
        self, costs: Array, potentials: Array, gain: float, shares: bool
    ) -> tuple[Array, Array]:
        out, n = self._piece.out, self._piece.n_vertices
        arrays = (out.start.astype(np.int32), out.ends.astype(np.int32), costs, np.array([gain]))
        policy: Any = _Policy(*arrays, potentials.copy(), np.zeros(n), *np.zeros((4, n), np.int32))
        begin, improve = _begin, _improve
        if self._budget is not None:
            begin, improve, policy = interpreted(begin), interpreted(improve), with_lists(policy)
        for sweep in range(min(_FEWEST_SWEEPS + _MOST_ARCS_SWEPT // len(costs), _MOST_SWEEPS)):
            self._check()
            if self._budget is not None:
                self._budget.spend(4 * len(costs))
            if sweep == 0:
                begin(policy)
            if not improve(policy, shares):
                break
        return np.array(policy.potentials), np.array(policy.gains) + policy.shared_gain[0]

    def _completed(self, costs: Array, potentials: Array, gains: Array) -> Reduced:
        """Where the sweeps did not settle, more gain makes up for it."""
        tails, heads = self._piece.out.owners, self._piece.out.ends
        reduced = costs + gains[tails] + potentials[heads] - potentials[tails]
        sizes = np.abs(potentials[heads]) + np.abs(potentials[tails]) + np.abs(gains[tails])
        reduced[np.abs(reduced) <= 8 * _ROUNDING * sizes] = 0
        lacking, is_short = np.zeros(len(gains)), reduced < 0
        np.maximum.at(lacking, tails[is_short], -reduced[is_short])
        return Reduced(potentials, gains + lacking, reduced + lacking[tails])


@kernel
def _begin(policy: _Policy) -> None:
    """Each vertex takes its cheapest arc. It comes after all that it leads to, but for cycles."""
    start, cursor, n_placed = policy.start, policy.marks, 0
    for root in range(len(cursor)):
        v = -1 if cursor[root] else root
        policy.parents[root] = -1
        while v >= 0:
            arc = start[v] + cursor[v]
            cursor[v] += 1
            if arc == start[v + 1]:
                policy.order[n_placed], n_placed, v = v, n_placed + 1, policy.parents[v]
            elif not cursor[policy.ends[arc]]:
                policy.parents[policy.ends[arc]], v = v, policy.ends[arc]
    for v in range(len(cursor)):
        policy.arcs[v] = -1
        for arc in range(start[v], start[v + 1]):
            if arc == start[v] or policy.costs[arc] < policy.costs[policy.arcs[v]]:
                policy.arcs[v] = arc


@kernel
def _improve(policy: _Policy, shares: bool) -> bool:
    """One look and one sweep. Tells whether a potential fell."""
    marks, potentials, has_fallen = policy.marks, policy.potentials, False
    for v in range(len(marks)):
        marks[v] = -1
    for root in range(len(marks)):
        v = root
        while marks[v] < 0 and policy.arcs[v] >= 0:
            marks[v], v = root, policy.ends[policy.arcs[v]]
        if marks[v] == root:
            _pay_off(policy, v, shares)
    for v in policy.order:
        gain = policy.gains[v] + policy.shared_gain[0]
        for arc in range(policy.start[v], policy.start[v + 1]):
            onward = potentials[policy.ends[arc]]
            through = policy.costs[arc] + gain + onward
            if through < potentials[v] - 4 * _ROUNDING * (abs(onward) + abs(gain) + abs(through)):
                potentials[v], policy.arcs[v], has_fallen = through, arc, True
    return has_fallen


@subroutine
def _pay_off(policy: _Policy, first: int, shares: bool) -> None:
    """Raise gains until the cycle of the policy's arcs through this vertex is not negative."""
    total, room, length, v, richest = 0.0, 0.0, 0, first, first
    while length == 0 or v != first:
        cost = policy.costs[policy.arcs[v]] + policy.gains[v]
        total, length = total + cost, length + 1
        room += _ROUNDING * (abs(cost) + abs(policy.potentials[v]))  # Or rounding never settles.
        if (policy.gains[v], -v) > (policy.gains[richest], -richest):
            richest = v
        v = policy.ends[policy.arcs[v]]
    if total + length * policy.shared_gain[0] >= 0:
        return
    if shares:
        policy.shared_gain[0] = (room - total) / length
    else:
        policy.gains[richest] += room - total
