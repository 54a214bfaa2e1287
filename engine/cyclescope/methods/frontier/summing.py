"""A circuit's exact sums, whatever the memory.

Where the tables do not fit, it interpolates; and failing that, it counts the cycles with and
without one link, which are two smaller circuits.
"""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ...basics.arrays import Array
from .circuit import Circuit
from .counter import Counter, Effort, Lane, OutOfMemory, Plan
from .descent import sums_by_link
from .exact import bound_in_bits, exact_sums
from .planning import Planner
from .points import totals_from_points
from .program import FIRST, RIM


def sums_of(
    planner: Planner, weightings: Sequence[Array | None], by_edge: int, effort: Effort
) -> Array:
    """By weighting, by number of links, and by edge if `by_edge` gives the piece's edges."""
    total = np.zeros((len(weightings), planner.circuit.longest + 1, by_edge or 1), object)
    waiting = [planner]
    while waiting:
        plan = waiting.pop().finished(effort)
        circuit, by_side = plan.circuit, [plan.circuit.by_side(own) for own in weightings]
        with suppress(OutOfMemory):
            total += (
                _by_edge(plan, by_side, by_edge, effort)
                if by_edge
                else _totals(plan, by_side, effort)
            )
            continue
        if not by_edge and not circuit.is_limited:
            with suppress(OutOfMemory):
                by_weighting = [totals_from_points(plan, own, effort) for own in by_side]
                total[..., 0] += np.array(by_weighting)
                continue
        halves = circuit.split(_link_to_split(plan))
        waiting += [Planner(half, weightings, not by_edge) for half in halves if half.n_links]
    return total


def _totals(plan: Plan, weightings: list[Array], effort: Effort) -> Array:
    def measure(lanes: Sequence[Lane]) -> tuple[list[Array], int]:
        counter = Counter(plan, lanes, effort).run()
        return counter.totals(), counter.n_roundings

    return exact_sums(measure, bound_in_bits(plan.circuit, weightings), weightings)[..., None]


def _by_edge(plan: Plan, weightings: list[Array], n_edges: int, effort: Effort) -> Array:
    def measure(lanes: Sequence[Lane]) -> tuple[list[Array], int]:
        return sums_by_link(Counter(plan, lanes, effort, keeps_all=True).run(), effort)

    bits, edges = bound_in_bits(plan.circuit, weightings), plan.circuit.edges
    by_link = exact_sums(measure, bits, weightings)
    sums = np.zeros((*by_link.shape[:2], n_edges), object)
    sums[..., edges[edges >= 0]] = by_link[..., edges >= 0]
    return sums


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
