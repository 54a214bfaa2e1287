"""Looks for a good plan, for a small share of the time that the plan will take."""

import copy
import math
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from ...basics.arrays import Array
from ...errors import Unanswerable
from ..work import busy_clock
from .circuit import NO_VERTEX, NO_WAY, Circuit
from .counter import Plan
from .parts import (
    COUNT_BITS,
    FORCED,
    LEFT,
    LINKS,
    MOST_SLOTS,
    N_PARTS,
    NO_PART,
    RIGHT,
    STATES,
    SUM_BITS,
    SUM_MASK,
    TOO_WIDE,
    TWINNED_STATES,
    WIDTH,
    Tree,
)
from .program import program_of
from .shaping import ANNEAL, ELIMINATE, REDUCE, SWEEP, Workshop, shape

MOST_LINKS = 150_000  # A plan takes some kilobytes for each.
_PLANNING_SHARE, _MOST_SECONDS, _SECONDS_BETWEEN_LOOKS = 0.06, 20.0, 0.03
_DENSE_ENOUGH_FOR_TWINS = 2.4  # Links for each vertex.
_MOST_TO_ELIMINATE = 5000
_HOPELESS_AFTER = 12
_MOST_ROTATIONS = 100_000  # In one call, which cannot be stopped.


class Planner:
    """Each call of `improve` goes on from the last."""

    def __init__(
        self, circuit: Circuit, weightings: Sequence[Array | None], may_merge_twins: bool
    ) -> None:
        self.circuit, self.nanoseconds, self.spent = circuit, TOO_WIDE, 0.0
        self.correction = 1.0  # How far the model is out, once a trial has shown that.
        self._kinds = _kinds(circuit, [circuit.by_side(w) for w in weightings if w is not None])
        self._tree = _leaves(circuit, self._kinds, may_merge_twins)
        self._shop = _workshop(circuit)
        shape(self._tree, self._shop, REDUCE, 0, 0.0)
        self._n_attempts = 0
        self._best: Plan | None = None
        self._best_tree = self._tree

    @property
    def is_too_wide(self) -> bool:
        return self.nanoseconds >= TOO_WIDE

    @property
    def seconds(self) -> float:
        return math.inf if self.is_too_wide else 1e-9 * self.nanoseconds * self.correction

    @property
    def is_content(self) -> bool:
        if self.is_too_wide:
            return self._n_attempts >= _HOPELESS_AFTER
        return self.spent > min(_PLANNING_SHARE * self.seconds, _MOST_SECONDS)

    @property
    def plan(self) -> Plan:
        if self.is_too_wide:
            raise too_wide()
        if self._best is None:
            self._best = Plan(self.circuit, program_of(self.circuit, self._best_tree, self._kinds))
        return self._best

    def improve(self, patience: float) -> None:
        until = self.spent + patience
        while not self._n_attempts or (self.spent < until and not self.is_content):
            start = busy_clock()
            self._attempt_next()
            self.spent += busy_clock() - start

    def make_a_few(self) -> None:
        """Go by attempts and not by the clock, so that the same circuit gets the same plan."""
        while self._n_attempts < _HOPELESS_AFTER and self.seconds > 0.003 * self._n_attempts:
            self._attempt_next()

    def finished(self, check: Callable[[], None]) -> Plan:
        """The plan, once it has had its share of time."""
        while not self.is_content:
            check()
            self.improve(_SECONDS_BETWEEN_LOOKS)
        return self.plan

    def keep_parts_below(self, n_states: float) -> bool:
        """Start again if the plan joins two larger tables, since only one can be on disk."""
        tree = self._best_tree
        halves = tree.parts[self.circuit.n_links : tree.counters[N_PARTS], [LEFT, RIGHT]]
        if tree.figures[halves, STATES].min(axis=1).max(initial=0) <= n_states:
            return False
        self._tree = self._tree._replace(most_small=float(n_states))
        self.nanoseconds, self.spent, self._n_attempts = TOO_WIDE / 2, 0.0, 0
        return True

    def copy(self) -> "Planner":
        """One that another thread may improve."""
        other = copy.copy(self)
        other._tree, other._shop = _copied(self._tree), copy.deepcopy(self._shop)
        return other

    def _attempt_next(self) -> None:
        turn, n_core = self._n_attempts, int(self._shop.core[-1])
        self._attempt(turn, min(3 + turn, 200, _MOST_ROTATIONS // n_core), n_core)
        self._n_attempts += 1

    def _attempt(self, turn: int, rounds: int, n_core: int) -> None:
        step = ELIMINATE if turn % 3 == 0 and n_core < _MOST_TO_ELIMINATE else SWEEP
        if turn % 7 == 6 and self.nanoseconds < TOO_WIDE:
            step, rounds, self._tree = ANNEAL, 2 * rounds, _copied(self._best_tree)
        margin = 12 if step == ELIMINATE else 4
        cost = shape(self._tree, self._shop, step, rounds, min(margin * self.nanoseconds, TOO_WIDE))
        if cost < self.nanoseconds:
            self.nanoseconds, self._best, self._best_tree = cost, None, _copied(self._tree)


def too_wide() -> Unanswerable:
    return Unanswerable(
        f"Method 'frontier' needs a graph of at most {MOST_LINKS:,} edges that {MOST_SLOTS} "
        "vertices or fewer cut apart, or a nearly acyclic one, and this is neither.",
        "Use 'auto'.",
    )


def _copied(tree: Tree) -> Tree:
    changing = ("parts", "figures", "rims", "counters")
    return tree._replace(**{name: getattr(tree, name).copy() for name in changing})


def _kinds(circuit: Circuit, weights: list[Array]) -> Array:
    """Equal numbers, above 0, for the sides of links that have the same ways and weights."""
    way = (circuit.edges != NO_WAY).astype(np.int64)
    for by_side in weights:
        codes = pd.factorize(by_side.ravel())[0].reshape(-1, 2)
        way = pd.factorize((way * (codes.max() + 1) + codes).ravel())[0].reshape(-1, 2)
    if not circuit.directed:
        return np.ascontiguousarray(way[:, [0, 0]] + 1)
    return np.asarray(way * (way.max() + 1) + way[:, ::-1] + 1)


def _leaves(circuit: Circuit, kinds: Array, may_merge_twins: bool) -> Tree:
    m, ends = circuit.n_links, circuit.ends
    mixed = (ends[:, ::-1] * 0x9E3779B1 + kinds * 0x85EBCA6B) % 1_000_003
    sums = (mixed * mixed % 1_000_003) << COUNT_BITS | 1
    totals = np.zeros(circuit.n_vertices, np.int64)
    np.add.at(totals, ends.ravel(), sums.ravel())
    parts, figures = np.empty((2 * m, FORCED + 1), np.int64), np.zeros((2 * m, 4))
    rims = np.empty((2 * m, MOST_SLOTS), np.int64)
    rims[:m, :2] = np.sort(ends << SUM_BITS | sums, axis=1)
    parts[:m, WIDTH], parts[:m, LINKS], parts[:m, FORCED] = 2, 1, circuit.forced
    link_states = 1 + (circuit.edges != NO_WAY).sum() / m
    figures[:m, STATES] = figures[:m, TWINNED_STATES] = link_states
    n, stride = np.count_nonzero(totals), 1 + circuit.is_bipartite
    return Tree(
        parts,
        figures,
        rims,
        totals & SUM_MASK,
        np.array([m, m]),
        math.log(link_states),
        float(0.6 * n / m / stride),
        0.6 * circuit.longest / stride,
        bool(may_merge_twins and m - circuit.has_apex * n > _DENSE_ENOUGH_FOR_TWINS * n),
        math.inf,
    )


def _workshop(circuit: Circuit) -> Workshop:
    m, n = circuit.n_links, circuit.n_vertices
    return Workshop(
        core=np.arange(m + 1),
        start=np.empty(n + 2, np.int64),
        touching=np.empty(2 * m, np.int64),
        top=np.full(2 * m, NO_PART),
        waiting=np.empty(n, np.int64),
        since=np.empty(n, np.int64),
        listed=np.empty(n + m, np.int64),
        scores=np.empty(n),
        seed=np.ones(1, np.int64),
        apex=circuit.anchor if circuit.has_apex else NO_VERTEX,
        anchor=circuit.anchor,
    )
