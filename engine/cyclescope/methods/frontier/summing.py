"""A circuit's exact sums, whatever the memory.

Where the tables fit neither the memory nor the disk, it counts the cycles with and without one
link, which are two smaller circuits.
"""

from collections.abc import Sequence

import numpy as np

from ...basics.arrays import Array
from .circuit import Circuit
from .counter import Counter, Effort, Lane, OutOfMemory, Plan
from .descent import sums_by_edge
from .exact import NARROW_BITS, bound_in_bits, exact_sums
from .planning import Planner
from .program import FIRST, RIM
from .slicing import Slice, closing_once
from .spilling import run_plan

_LEAST_FOR_A_RESULT = 1 << 26
_BYTES_OF_AN_INTEGER = 40
_BYTES_PER_SMALL_STATE, _FEWEST_SMALL = 8000, 200  # Mostly scratch for the pairs that it makes.


def sums_of(
    planner: Planner, weightings: Sequence[Array | None], by_edge: int, effort: Effort
) -> Array:
    """By weighting, by number of links, and by edge if `by_edge` gives the piece's edges."""
    total, waiting = None, [(planner, False)]
    most_small = max(effort.memory / effort.n_threads / _BYTES_PER_SMALL_STATE, _FEWEST_SMALL)
    while waiting:
        planner, has_failed = waiting.pop()
        plan = planner.finished(effort.check)
        if not by_edge and not has_failed and planner.keep_parts_below(most_small):
            plan = planner.finished(effort.check)
        try:
            if by_edge:
                part = _by_edge(plan, weightings, by_edge, effort)
            else:
                part = totals_of(plan, weightings, effort)
        except OutOfMemory:
            if not (by_edge or has_failed) and planner.keep_parts_below(most_small / 16):
                waiting.append((planner, True))
                continue
            halves = (half for half in plan.circuit.split(_link_to_split(plan)) if half.n_links)
            waiting += [(Planner(half, weightings, not by_edge), False) for half in halves]
        else:
            total = part if total is None else total.astype(object) + part
    return np.zeros((len(weightings), 0, by_edge or 1), object) if total is None else total


class TooLarge(Exception):
    """The sums themselves would pass the budget."""


def totals_of(
    plan: Plan, weightings: Sequence[Array | None], effort: Effort, fixings: Slice = ()
) -> Array:
    by_side = [plan.circuit.by_side(own) for own in weightings]
    plan = plan._replace(program=closing_once(plan.program, fixings)) if fixings else plan

    def measure(lanes: Sequence[Lane]) -> tuple[list[Array], int]:
        counter = run_plan(Counter(plan, lanes, effort), fixings)
        return counter.totals(), counter.n_roundings

    bits = bound_in_bits(plan.circuit, by_side)
    return exact_sums(measure, bits, by_side, effort.check)[..., None]


def _by_edge(plan: Plan, weightings: Sequence[Array | None], n_edges: int, effort: Effort) -> Array:
    def measure(lanes: Sequence[Lane]) -> tuple[list[Array], int]:
        return sums_by_edge(Counter(plan, lanes, effort, keeps_all=True).run(), n_edges)

    weights = [np.ones(n_edges, np.int64) if own is None else own for own in weightings]
    sizes, by_side = np.abs(weights).max(axis=0).clip(1), [*map(plan.circuit.by_side, weights)]
    bits = bound_in_bits(plan.circuit, [plan.circuit.by_side(sizes)])
    if bits > NARROW_BITS:  # The totals are a far better bound, and cost little beside this.
        totals = [own.bit_length() for own in totals_of(plan, [sizes], effort).flat if own]
        bits, n_cells = max(totals, default=0), len(weights) * n_edges
        n_bytes = n_cells * sum(_BYTES_OF_AN_INTEGER + own / 4 for own in totals)
        if bits > NARROW_BITS and n_bytes > max(effort.memory, _LEAST_FOR_A_RESULT):
            raise TooLarge
    sums = exact_sums(measure, bits, by_side, effort.check)
    for own, by_length in zip(weightings, sums, strict=True):
        if own is not None:
            by_length *= own.astype(sums.dtype)[:, None]
    return sums.transpose(0, 2, 1)


def _link_to_split(plan: Plan) -> int:
    """One at a vertex of the costliest rim, on the side where that vertex has fewest."""
    circuit, program = plan
    step = int(np.argmax(program.expected[:, 0]))
    is_inside = (program.step_of_link >= program.steps[step, FIRST]) & (
        program.step_of_link <= step
    )
    slots = [slot for slot in range(64) if int(program.steps[step, RIM]) >> slot & 1]
    groups = [
        _free_links(circuit, (circuit.ends == v).any(axis=1) & side)
        for v in program.vertices[step, slots]
        for side in (is_inside, ~is_inside)
    ]
    groups.append(_free_links(circuit, np.ones(circuit.n_links, np.bool_)))
    return int(min((group for group in groups if len(group)), key=len)[0])


def _free_links(circuit: Circuit, among: Array) -> Array:
    return np.flatnonzero(among & ~circuit.forced)
