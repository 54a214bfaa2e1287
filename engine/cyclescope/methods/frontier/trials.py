"""What a plan will really cost.

The planner's model is good at comparing plans, but it knows little of twins and arcs, and nothing
of the bound on length. Short trials put it right.
"""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...kernels.machine import seconds_per_step
from ...kernels.residues import WRAPPING
from .counter import Counter, Effort, OutOfMemory, Plan, Stopped, link_values
from .store import STEPS_TAKEN

_TRIAL_MEMORY = 1 << 27
_SLOWDOWN = 1.8  # Its steps wait for memory more than a search's do.
_FADING = 0.96  # Each further length multiplies the cost a little less than the last.


def step_seconds() -> float:
    return _SLOWDOWN * seconds_per_step()


def tried_seconds(plan: Plan, patience: float) -> float:
    """For one modulus."""
    budget = int(patience / step_seconds())
    steps, is_known = _steps_by_start(plan, budget // (1 + plan.circuit.is_limited))
    if plan.circuit.is_limited and not is_known:
        steps = min(steps, _steps_by_shorter(plan, budget // 2))
    return steps * step_seconds()


def _trial(plan: Plan, budget: int) -> tuple[Counter, Effort]:
    effort = Effort(np.zeros(1, np.int64), _TRIAL_MEMORY, step_limit=budget)
    values = link_values(plan.circuit.by_side(None), [WRAPPING])
    counter = Counter(plan, [WRAPPING], values, effort)
    with suppress(Stopped, OutOfMemory):
        counter.run()
    return counter, effort


def _steps_by_start(plan: Plan, budget: int) -> tuple[float, bool]:
    """From the first joins, and whether they were all. The model's error grows with the tables."""
    counter, effort = _trial(plan, budget)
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


def _steps_by_shorter(plan: Plan, budget: int) -> float:
    """From the growth over shorter lengths."""
    circuit, costs = plan.circuit, list[tuple[int, int]]()
    length, stride = min(circuit.shortest + 1, circuit.longest), 2
    while length < circuit.longest and budget > 0:
        counter, effort = _trial(plan._replace(circuit=replace(circuit, longest=length)), budget)
        if counter.step < len(plan.program.steps):
            break
        budget -= effort.steps + 100_000
        stride *= 2 if costs and effort.steps < 1.3 * costs[-1][1] else 1
        costs.append((length, effort.steps))
        length += stride
    if len(costs) < 2:
        return math.inf
    (before, fewer), (last, steps) = costs[-2:]
    growth = max(math.log(steps / fewer) / (last - before), 0.0)
    if length < circuit.longest and budget > steps:  # The next one failed, which tells more.
        growth = max(growth, math.log(budget / steps) / (length - last))
    if steps < 5 * costs[0][1] and length < circuit.longest:
        return math.inf  # The fixed costs still hide the growth.
    to_go = (1 - _FADING ** (circuit.longest - last)) / (1 - _FADING)
    return steps * math.exp(min(growth * to_go, 200))
