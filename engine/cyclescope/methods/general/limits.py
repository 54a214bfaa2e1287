"""Prunes a search by sums along the route: totals, logarithms of products, and quotas.

A path goes on only if what it has spent, and the cheapest walk to the end in the arcs left,
stay under each ceiling. Those walks are worked out only for a root that has proved costly.
"""

from ...kernels.compiling import inlined, subroutine
from .state import FLOOR, HAS_BOUNDS, Arcs, Judge, Stack

_MOST_ROUNDS = 64
_FAR = 1e300


@inlined
def is_within_limits(stack: Stack, judge: Judge, position: int, edge: int, arcs_left: int) -> bool:
    """Account for the step to this position."""
    limits, u = judge.limits, stack.path[position]
    for k in range(len(limits.ceilings)):
        spent = limits.spent[position - 1, k] + limits.costs[edge, k] + limits.vertex_costs[u, k]
        limits.spent[position, k], rest = spent, limits.cheapest[k] * arcs_left
        if stack.state[HAS_BOUNDS]:
            rest = limits.rest[min(arcs_left, len(limits.rest) - 1), u, k]
        if spent + rest > limits.ceilings[k]:
            return False
    if len(limits.spread_extremes):
        spread = judge.conditions.spread
        least = max(limits.spread_extremes[edge, 0], limits.band[position - 1, 0])
        most = min(limits.spread_extremes[edge, 1], limits.band[position - 1, 1])
        limits.band[position, 0] = max(limits.band[position - 1, 0], least / spread)
        limits.band[position, 1] = min(limits.band[position - 1, 1], most * spread)
        return bool(least <= most)
    return True


@inlined
def ends_within_limits(judge: Judge, position: int, closing_edge: int) -> bool:
    """A path has the closing edge -1."""
    limits = judge.limits
    for k in range(len(limits.ceilings)):
        closing = limits.costs[closing_edge, k] if closing_edge >= 0 else 0.0
        if limits.spent[position, k] + closing > limits.ceilings[k]:
            return False
    return True


@subroutine
def bound_the_rest(arcs: Arcs, stack: Stack, judge: Judge, longest: int) -> int:
    """Bellman and Ford's rounds, backwards from the end. Gives the steps taken."""
    rest, n, n_rounds = judge.limits.rest, len(arcs.out_start) - 1, 0
    top = len(rest) - 1
    for k in range(len(judge.limits.ceilings)):
        for v in range(n):
            is_end = stack.closes[v] == 1 if arcs.paths else v == stack.path[0]
            rest[0, v, k] = 0.0 if is_end else _FAR
        for level in range(1, top + 1):
            _relax(arcs, stack, judge, k, level - 1, level)
        rounds, is_changing = top, top < longest
        while is_changing and rounds < min(longest, _MOST_ROUNDS):
            rounds, is_changing = rounds + 1, _relax(arcs, stack, judge, k, top, top)
        for v in range(n if is_changing and rounds < longest else 0):
            rest[top, v, k] = judge.limits.cheapest[k] * longest
        n_rounds += rounds
    stack.state[HAS_BOUNDS] = 1
    return 3 * n_rounds * len(arcs.out_ends)


@subroutine
def _relax(arcs: Arcs, stack: Stack, judge: Judge, k: int, before: int, level: int) -> bool:
    limits, root, has_changed = judge.limits, -1 if arcs.paths else stack.path[0], False
    for v in range(len(arcs.out_start) - 1):
        least = former = limits.rest[before, v, k]
        if v > stack.state[FLOOR] and v != root:
            for arc in range(arcs.out_start[v], arcs.out_start[v + 1]):
                u = arcs.out_ends[arc]
                cost = limits.costs[judge.edge_of_arc[arc], k] + limits.rest[before, u, k]
                least = min(least, cost + (0.0 if u == root else limits.vertex_costs[u, k]))
        limits.rest[level, v, k] = least
        has_changed |= least < former
    return has_changed
