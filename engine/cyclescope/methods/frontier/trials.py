"""What a plan will really cost.

The planner's model is good at comparing plans, but it knows little of twins and arcs, and nothing
of the bound on length. Short trials put it right.
"""

import copy
import math
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array
from ...kernels.machine import seconds_per_step
from ...kernels.residues import WRAPPING
from .counter import Counter, Effort, Lane, OutOfMemory, Plan, Stopped
from .store import N_ROWS, STEPS_TAKEN

_TRIAL_MEMORY = 1 << 27
_SLOWDOWN = 1.8  # Its steps wait for memory more than a search's do.
_STEPS_TO_SET_UP = 100_000

# Fitted to lattices, planar graphs and random ones, under bounds.
_FADING = 0.97  # Each further length multiplies the states a little less than the last.
_FIXED_SHARE = 0.8  # Of the states under the least bound, those that do not multiply.
_PAIRS_PER_STATE, _STEPS_PER_STATE = 12, (150, 500)
_TELLING_GROWTH, _SHARE_FOR_EACH_LENGTH = 2.5, 0.02


def step_seconds() -> float:
    return _SLOWDOWN * seconds_per_step()


class Trials:
    """The trials of one circuit's plans. Later ones build on the earlier."""

    def __init__(self) -> None:
        self._ladder: Ladder | None = None
        self._by_start, self._budget = math.inf, -1
        self._stop = np.zeros(1, np.int64)

    @property
    def could_learn_more(self) -> bool:
        return self._ladder is not None and self._ladder.is_worth_climbing

    def copy(self, stop: Array) -> "Trials":
        """One that another thread may go on with, until it is told to stop."""
        other = copy.copy(self)
        other._ladder, other._stop = copy.copy(self._ladder), stop
        return other

    def seconds(self, plan: Plan, patience: float) -> float:
        """For one modulus."""
        budget, ladder = int(patience / step_seconds()), self._ladder
        if ladder is None or (budget > 4 * self._budget and not ladder.is_telling):
            self._budget = budget
            share = budget // 3 if plan.circuit.is_limited else budget  # A ladder gets the rest.
            self._by_start, is_known = _steps_by_start(plan, share, self._stop)
            budget -= share
            ladder = self._ladder = Ladder(plan) if budget and not is_known else None
        if ladder:
            ladder.climb(budget, self._stop)
            if ladder.is_telling:
                return ladder.steps_at(plan.circuit.longest) * step_seconds()
        return self._by_start * step_seconds()


def _trial(plan: Plan, budget: int, stop: Array) -> tuple[Counter, Effort]:
    effort = Effort(stop, _TRIAL_MEMORY, step_limit=budget)
    counter = Counter(plan, [Lane(plan.circuit.by_side(None), WRAPPING)], effort)
    with suppress(Stopped, OutOfMemory):
        counter.run()
    return counter, effort


def _steps_by_start(plan: Plan, budget: int, stop: Array) -> tuple[float, bool]:
    """From the first joins, and whether they were all. The model's error grows with the tables."""
    counter, effort = _trial(plan, budget, stop)
    done, (pairs, nanoseconds) = counter.step, plan.program.expected.T
    if done == len(pairs):
        return effort.steps, True
    expected = 1e-9 * nanoseconds / step_seconds()
    taken = counter.store.tables[:done, STEPS_TAKEN]
    if not taken.any():
        return float(expected.sum()), False
    # The larger joins tell most about those to come.
    is_large = pairs[:done] >= pairs[:done].max() / 8
    error = taken[is_large].sum() / expected[:done][is_large].sum()
    size = max(float(pairs[:done][is_large].mean()), 100.0)
    power = np.maximum(np.log(np.maximum(pairs[done:], 1)) / math.log(size), 1)
    to_come = expected[done:] * max(error, 1e-3) ** (power**0.5 if error < 1 else 1)
    return float(max(taken.sum() + to_come.sum(), 2 * effort.steps)), False


class Rung(NamedTuple):
    length: int
    steps: int
    n_states: int


class Ladder:
    """A plan's cost under ever greater bounds on length.

    It goes by the growth of the states, since fixed costs hide that of the steps.
    """

    def __init__(self, plan: Plan) -> None:
        self._plan, self._spent = plan, 0
        self._rungs: tuple[Rung, ...] = ()
        self._too_few_steps = 0  # For the next rung.

    @property
    def is_telling(self) -> bool:
        rungs = self._rungs
        return self._is_at_top or (
            len(rungs) > 2 and rungs[-1].n_states > _TELLING_GROWTH * rungs[0].n_states
        )

    @property
    def is_worth_climbing(self) -> bool:
        if not self.is_telling:
            return True
        # The further there is to go, the less the estimate is to be trusted.
        longest = self._plan.circuit.longest
        share = _SHARE_FOR_EACH_LENGTH * (longest - self._rungs[-1].length)
        return self._spent < share * self.steps_at(longest)

    @property
    def _is_at_top(self) -> bool:
        return bool(self._rungs) and self._rungs[-1].length == self._plan.circuit.longest

    def climb(self, budget: int, stop: Array) -> None:
        while self.is_worth_climbing and budget > 1.5 * self._too_few_steps:
            length = self._next_length(budget)
            if length is None:
                return
            shorter = replace(self._plan.circuit, longest=length)
            counter, effort = _trial(self._plan._replace(circuit=shorter), budget, stop)
            self._spent += effort.steps
            if counter.step < len(self._plan.program.steps):
                self._too_few_steps = budget
                return
            budget, self._too_few_steps = budget - effort.steps - _STEPS_TO_SET_UP, 0
            n_states = int(counter.store.tables[:, N_ROWS].sum())
            self._rungs += (Rung(length, effort.steps, n_states),)

    def _next_length(self, budget: int) -> int | None:
        circuit, rungs = self._plan.circuit, self._rungs
        if not rungs:
            return min(circuit.shortest + 1, circuit.longest)
        last = rungs[-1]
        stride = 2 * (last.length - rungs[-2].length) if len(rungs) > 1 else 4
        while stride > 2 and self.steps_at(last.length + stride) > min(3 * last.steps, budget):
            stride = stride // 4 * 2
        length = min(last.length + stride, circuit.longest)
        return length if self.steps_at(length) < budget else None

    def steps_at(self, length: int) -> float:
        last = self._rungs[-1]
        if len(self._rungs) < 2 or last.n_states <= self._rungs[-2].n_states:
            return last.steps
        before, fixed = self._rungs[-2], _FIXED_SHARE * self._rungs[0].n_states
        now = last.n_states - fixed
        growth = math.log(now / max(before.n_states - fixed, 1)) / (last.length - before.length)
        to_go = (1 - _FADING ** (length - last.length)) / (1 - _FADING)
        unbounded = max(self._plan.program.expected[:, 0].sum() / _PAIRS_PER_STATE, now)
        then = 1 / (math.exp(-growth * to_go) / now + 1 / unbounded)
        each = (last.steps - before.steps) / (last.n_states - before.n_states)
        return float(last.steps + max(then - now, 0) * np.clip(each, *_STEPS_PER_STATE))
