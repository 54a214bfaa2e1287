"""A depth-first search for cycles or paths, under any conditions, that can be paused and resumed.

A vertex is entered only if the end is within reach of it, and some *closer*, a vertex that may come
last, is still free. Now and then the search also asks whether the path has cut itself off, and then
backs out: so no dead end costs more than a few passes over the graph.

Entering a vertex stacks its free neighbours as the *branches* for the next. A plain search blocks
the path's vertices. A chordless one blocks all their neighbours too.
"""

from ...basics.arrays import Array
from ...kernels.chance import uniform
from ...kernels.compiling import inlined, kernel, subroutine
from ...kernels.residues import scramble
from ...kernels.roots import next_root, root_in_hand
from ...kernels.search import STEPS, STEPS_BEFORE_ROOT, VISITED, Meter, Search, spend
from ...kernels.tally import Tally
from .aiming import aim_from_root, take_best_branch
from .choices import NEVER
from .delivering import (
    amount_of_route,
    is_full,
    open_route,
    tally_route,
    write_pending,
    write_row,
)
from .limits import bound_the_rest, is_within_limits
from .state import (
    BEYOND,
    FIRST_TAKEN,
    FLOOR,
    HAS_BOUNDS,
    IS_NEAR_ONLY,
    LAST,
    N_NEAR,
    PENDING,
    Arcs,
    Judge,
    Rows,
    Stack,
)
from .timing import branch_by_groups, branch_in_time, look_ahead_in_time

_STEPS_PER_ARC, _STEPS_PER_ENTRY = 2, 16
_STEPS_BETWEEN_LOOKS, _WORK_PER_LOOK = 1500, 12
_LONG = 16
_PROBING_STEPS_PER_DESCENT = 5000


@kernel
def search_on(
    arcs: Arcs,
    stack: Stack,
    judge: Judge | None,
    search: Search,
    rows: Rows,
    tally: Tally,
    meter: Meter,
) -> None:
    """Search until `rows` is full or the meter says stop. With no rows, add to the tally."""
    path, last, longest = stack.path, stack.state[LAST], search.longest
    steps, visited, next_look = 0, 0, _STEPS_BETWEEN_LOOKS
    while True:
        if judge is not None:
            if stack.state[PENDING] and write_pending(arcs, stack, judge, rows, longest, meter):
                break
        if last < 0:
            meter.readings[STEPS] += steps
            steps, next_look = 0, _STEPS_BETWEEN_LOOKS
            if not next_root(search, meter):
                break
            meter.readings[STEPS] += _begin(arcs, stack, judge, root_in_hand(search, meter), search)
            last = 0
            if judge is not None:
                if judge.goal.is_set:
                    now = meter.readings[STEPS]
                    meter.readings[STEPS] += aim_from_root(arcs, stack, judge, longest, now)
        if judge is not None:
            if judge.goal.is_set:
                take_best_branch(arcs, stack, judge, last, longest, steps, meter)
        branch, stop = stack.next_branch[last], stack.stop_branch[last]
        if steps > next_look and branch < stop:
            is_open, cost = _look_ahead(arcs, stack, judge, last, search)
            if judge is not None:
                spent = meter.readings[STEPS] - meter.readings[STEPS_BEFORE_ROOT]
                cost += _look_further(arcs, stack, judge, spent, longest)
            next_look = _STEPS_BETWEEN_LOOKS + _WORK_PER_LOOK * cost if is_open else -1
            must_stop, steps = spend(meter, steps + cost), 0
            if not is_open:
                branch = stop
            elif must_stop:
                break
        if branch == stop:
            _leave(stack, last)
            last -= 1
            continue
        if stack.shuffles:
            other = branch + int(uniform(stack.seed) * (stop - branch))
            stack.branches[branch], stack.branches[other] = (
                stack.branches[other],
                stack.branches[branch],
            )
        u, size = stack.branches[branch], last + 2
        stack.next_branch[last], path[last + 1] = branch + 1, u
        is_closed = _is_closed(arcs, stack, last, u) and size >= search.shortest
        is_followed = last > 0 or _take_first(arcs, stack, u)
        if judge is not None:
            steps += _STEPS_PER_ENTRY
            if not _admits(arcs, stack, judge, last + 1, branch, longest):
                continue
        if search.parts > 1 and last + 1 == stack.split_at and not _is_own(stack, search):
            continue
        if is_followed and _goes_on(arcs, stack, last, u, longest):
            last, visited = last + 1, visited + 1
            steps += _enter(arcs, stack, judge, last, longest)
        if not is_closed or (size <= stack.split_at and search.part):
            continue
        if judge is not None:
            if not open_route(arcs, stack, judge, size, meter):
                continue
            if not len(rows.sizes):
                tally_route(arcs, stack, judge, size, search, tally, meter)
                continue
            if judge.are_choices:
                stack.state[PENDING] = size
                continue
        if not len(rows.sizes):
            tally.sums[size - search.shortest, 0] += 2 if stack.one_way else 1
            continue
        write_row(arcs, stack, rows, size, 0)
        if is_full(rows, longest):
            break
    meter.readings[STEPS] += steps
    meter.readings[VISITED] += visited
    stack.state[LAST] = last


@inlined
def _is_closed(arcs: Arcs, stack: Stack, last: int, u: int) -> bool:
    """Whether a route ends with the step to u."""
    if arcs.paths:
        return bool(stack.closes[u] and (not stack.one_way or u > stack.path[0]))
    return bool(stack.closes[u] if last else stack.home[u] == 1)


@inlined
def _take_first(arcs: Arcs, stack: Stack, u: int) -> bool:
    """Whether a longer route may go from the root to u, which then closes none of them."""
    if arcs.paths or not arcs.symmetric:
        return bool(arcs.paths or not (stack.chordless and stack.home[u] == 1))
    former = stack.state[FIRST_TAKEN]
    if former >= 0 and not stack.one_way:
        stack.closes[former], stack.blocked[former] = 1, 0
        stack.n_closers[0] += 1
    stack.n_closers[0] -= stack.closes[u]
    stack.closes[u], stack.blocked[u], stack.state[FIRST_TAKEN] = 0, stack.chordless, u
    return True


@inlined
def _admits(
    arcs: Arcs, stack: Stack, judge: Judge, position: int, branch: int, longest: int
) -> bool:
    judge.taken[position], early = branch, judge.timeline.early
    if judge.is_timed and early[2 * branch] == NEVER and early[2 * branch + 1] == NEVER:
        return False
    arcs_left = longest - position - arcs.paths
    return is_within_limits(stack, judge, position, judge.branch_edges[branch], arcs_left)


@inlined
def _goes_on(arcs: Arcs, stack: Stack, last: int, u: int, longest: int) -> bool:
    """Whether a route may pass through u."""
    if stack.chordless:
        if stack.n_closers[last] == 0 or (stack.closes[u] and not arcs.paths):
            return False
    elif stack.n_closers[last] <= stack.closes[u]:
        return False
    return last + 1 + max(_to_home(stack, u), 2) <= longest


@inlined
def _to_home(stack: Stack, v: int) -> int:
    return int(stack.home[v] if stack.home[v] else stack.state[BEYOND])


@inlined
def _is_own(stack: Stack, search: Search) -> bool:
    code = stack.next_branch[0] + 0
    for position in range(stack.split_at + 1):
        code = scramble(code ^ stack.path[position])
    return bool((code & 0x7FFFFFFF) % search.parts == search.part)


@inlined
def _enter(arcs: Arcs, stack: Stack, judge: Judge | None, position: int, longest: int) -> int:
    v, floor = stack.path[position], stack.state[FLOOR]
    stop, n_closers = stack.stop_branch[position - 1], stack.n_closers[position - 1]
    first_arc, stop_arc, steps = arcs.out_start[v], arcs.out_start[v + 1], _STEPS_PER_ENTRY
    if stack.chordless:
        stop, n_closers = _block_neighbours(arcs, stack, judge, position, stop, n_closers)
    else:
        stack.next_branch[position], stack.blocked[v] = stop, 1
        n_closers -= stack.closes[v]
        if judge is not None:
            stop_arc = first_arc if judge.is_timed else stop_arc
        for arc in range(first_arc, stop_arc):
            u = arcs.out_ends[arc]
            if u <= floor:
                break
            stack.branches[stop] = u
            if judge is not None:
                judge.branch_edges[stop] = judge.edge_of_arc[arc]
            stop += (stack.blocked[u] == 0) & (position + 1 + _to_home(stack, u) <= longest)
    stack.stop_branch[position], stack.n_closers[position] = stop, n_closers
    if judge is not None:
        if judge.is_timed:
            steps += branch_in_time(stack, judge, position, longest)
    return int(steps + _STEPS_PER_ARC * (stop_arc - first_arc))


@inlined
def _block_neighbours(
    arcs: Arcs, stack: Stack, judge: Judge | None, position: int, stop: int, n_closers: int
) -> tuple[int, int]:
    """Block and stack those that are free. One with an arc to this vertex is no branch."""
    v = stack.path[position]
    for arc in range(arcs.in_start[v], arcs.in_start[v + (not arcs.symmetric)]):
        stop, n_closers = _block(stack, arcs.in_ends[arc], stop, n_closers)
    stack.next_branch[position] = stop
    for arc in range(arcs.out_start[v], arcs.out_start[v + 1]):
        if judge is not None:
            judge.branch_edges[stop] = judge.edge_of_arc[arc]
        stop, n_closers = _block(stack, arcs.out_ends[arc], stop, n_closers)
    return stop, n_closers


@inlined
def _block(stack: Stack, u: int, stop: int, n_closers: int) -> tuple[int, int]:
    is_free = (stack.blocked[u] == 0) & (u > stack.state[FLOOR])
    stack.branches[stop] = u
    stack.blocked[u] |= is_free
    return stop + is_free, n_closers - (is_free & (stack.closes[u] != 0))


@inlined
def _leave(stack: Stack, position: int) -> None:
    if stack.chordless:
        first = stack.stop_branch[position - 1] if position else 0
        for branch in range(first, stack.stop_branch[position]):
            stack.blocked[stack.branches[branch]] = 0
    if position == 0 or not stack.chordless:
        stack.blocked[stack.path[position]] = 0


@subroutine
def _begin(arcs: Arcs, stack: Stack, judge: Judge | None, root: int, search: Search) -> int:
    """Stand at the root, with the distances home. Gives the steps that took."""
    state, stop, steps = stack.state, 0, _STEPS_PER_ENTRY
    state[FLOOR], state[FIRST_TAKEN] = root if arcs.ranked else -1, -1
    stack.path[0], stack.blocked[root], stack.next_branch[0] = root, 1, 0
    n_closers = stack.n_targets - stack.closes[root]
    if arcs.paths and stack.chordless:
        stop, n_closers = _block_neighbours(arcs, stack, judge, 0, 0, n_closers)
    else:
        for arc in range(arcs.out_start[root], arcs.out_start[root + 1]):
            if arcs.out_ends[arc] <= state[FLOOR]:
                break
            if judge is not None:
                judge.branch_edges[stop] = judge.edge_of_arc[arc]
            stack.branches[stop], stop = arcs.out_ends[arc], stop + 1
    if arcs.symmetric and stop == 1 and search.shortest > 2 and not arcs.paths:
        stop = 0
    stack.stop_branch[0], stack.n_closers[0] = stop, n_closers
    if stop and not arcs.paths:
        radius = search.longest if stack.looks_far else search.longest // 2
        if judge is not None:
            # Time and scores prune so much that most roots are done before the distances would be.
            state[HAS_BOUNDS], state[IS_NEAR_ONLY] = 0, judge.is_timed or judge.goal.is_set
            radius = 1 if state[IS_NEAR_ONLY] else radius
        steps += _search_homeward(arcs, stack, radius, search.longest, True)
        for branch in range(stop if stack.chordless and not arcs.symmetric else 0):
            u = stack.branches[branch]
            stack.n_closers[0] -= stack.closes[u]
            stack.blocked[u], stack.closes[u] = 1, 0
    if judge is not None:
        for k in range(len(judge.limits.ceilings)):
            judge.limits.spent[0, k] = judge.limits.vertex_costs[root, k]
        if judge.is_timed:
            steps += branch_by_groups(stack, judge)
    return steps


@subroutine
def _search_homeward(arcs: Arcs, stack: Stack, radius: int, longest: int, is_new: bool) -> int:
    """Breadth first, from a new root or on from the vertices that are near this one."""
    home, near, root = stack.home, stack.near, stack.path[0]
    done, n_near, steps = 1, stack.state[N_NEAR], 0
    if is_new:
        for i in range(n_near):
            home[near[i]] = stack.closes[near[i]] = 0
        near[0], done, n_near, stack.n_closers[0] = root, 0, 1, 0
    while done < n_near and home[near[done]] < radius:
        v = near[done]
        for arc in range(arcs.in_start[v], arcs.in_start[v + 1]):
            u = arcs.in_ends[arc]
            if u <= stack.state[FLOOR]:
                break
            steps += 2 * _STEPS_PER_ARC
            if not home[u] and u != root:
                home[u], stack.closes[u], near[n_near] = home[v] + 1, done == 0, u
                stack.n_closers[0] += done == 0
                n_near += 1
        done += 1
    stack.state[N_NEAR], stack.state[BEYOND] = n_near, radius + 1 if done < n_near else longest
    return steps


@subroutine
def _look_further(arcs: Arcs, stack: Stack, judge: Judge, spent: int, longest: int) -> int:
    """Work out what prunes better, once the root has cost as much as that will."""
    state, limits, steps = stack.state, judge.limits, 0
    if state[IS_NEAR_ONLY] and spent > 4 * len(arcs.out_ends):
        state[IS_NEAR_ONLY] = 0
        steps += _search_homeward(arcs, stack, longest, longest, False)
    n_tables = len(limits.ceilings) * len(limits.rest)
    if n_tables and not state[HAS_BOUNDS] and spent > n_tables * len(arcs.out_ends):
        steps += bound_the_rest(arcs, stack, judge, longest)
    return steps


@subroutine
def _look_ahead(
    arcs: Arcs, stack: Stack, judge: Judge | None, last: int, search: Search
) -> tuple[bool, int]:
    """Whether a branch leads home, with enough vertices in reach; and the steps taken."""
    away, queue, n_reached = stack.away, stack.queue, 0
    if last == 0:
        return True, 0
    if judge is not None:
        if judge.is_timed:
            return look_ahead_in_time(arcs, stack, judge, last)
    for branch in range(stack.next_branch[last], stack.stop_branch[last]):
        queue[n_reached], away[stack.branches[branch]] = stack.branches[branch], last + 1
        n_reached += 1
    done, steps, sees_home, is_open = 0, n_reached, False, False
    while done < n_reached and not is_open:
        v = queue[done]
        for arc in range(arcs.out_start[v], arcs.out_start[v + 1]):
            u = arcs.out_ends[arc]
            if u <= stack.state[FLOOR]:
                break
            steps += 2 * _STEPS_PER_ARC
            if not (away[u] or stack.blocked[u]):
                if away[v] + 1 + _to_home(stack, u) <= search.longest:
                    away[u], queue[n_reached] = away[v] + 1, u
                    n_reached += 1
        done, sees_home = done + 1, sees_home or stack.closes[v] == 1
        is_open = sees_home and last + 1 + n_reached >= search.shortest
    for i in range(n_reached):
        away[queue[i]] = 0
    return is_open, steps


@kernel
def probe_roots(
    arcs: Arcs, stack: Stack, judge: Judge | None, search: Search, roots: Array, probes: int,
    steps: Array, found: Array, meter: Meter,
) -> None:  # fmt: skip
    """Knuth's estimate: a random descent stands for as many as the inverse of its probability.

    It gives each root's steps and, if `found` has room, [root, size] its weight and its hits.
    """
    for i in range(len(roots)):
        began, n_descents = meter.readings[STEPS], 0
        while n_descents < probes and (
            len(found) or meter.readings[STEPS] - began < _PROBING_STEPS_PER_DESCENT * probes
        ):
            cost = _begin(arcs, stack, judge, roots[i], search)
            if judge is not None:
                if n_descents:
                    cost += _look_further(
                        arcs, stack, judge, int(min(steps[i] / n_descents, 1e18)), search.longest
                    )
            steps[i] += cost + _descend(arcs, stack, judge, search, found, i, meter)
            n_descents += 1
            if spend(meter, cost):
                return
        steps[i] /= n_descents


@inlined
def _descend(
    arcs: Arcs,
    stack: Stack,
    judge: Judge | None,
    search: Search,
    found: Array,
    row: int,
    meter: Meter,
) -> float:
    first, longest = stack.next_branch[0], search.longest
    last, paths, steps = 0, float(stack.stop_branch[0] - first), 0.0
    chosen, is_followed = first + int(uniform(stack.seed) * paths), False
    for branch in range(first, chosen + 1 if paths else 0):
        is_followed = _take_first(arcs, stack, stack.branches[branch])
    first, stop = chosen, chosen + (paths > 0)
    while paths < 1e100:
        n_open = 0
        for branch in range(first, stop):
            u = stack.path[last + 1] = stack.branches[branch]
            if judge is not None:
                before = meter.readings[STEPS]
                if not _admits(arcs, stack, judge, last + 1, branch, longest):
                    continue
                if last + 2 >= search.shortest and _is_closed(arcs, stack, last, u):
                    if open_route(arcs, stack, judge, last + 2, meter):
                        amount = amount_of_route(arcs, stack, judge, last + 2, meter)
                        if len(found):
                            found[row, last + 2, 0] += paths * amount
                            found[row, last + 2, 1] += amount != 0
                steps += paths * (_STEPS_PER_ENTRY + meter.readings[STEPS] - before)
            if (last or is_followed) and _goes_on(arcs, stack, last, u, longest):
                n_open += 1
                chosen = branch if uniform(stack.seed) * n_open < 1 else chosen
        if n_open > 1 and longest - last > _LONG:
            is_open, cost = _look_ahead(arcs, stack, judge, last, search)
            meter.readings[STEPS] += cost
            steps += 0 if is_open else paths * min(cost, _STEPS_BETWEEN_LOOKS)
            n_open *= is_open
        if not n_open:
            break
        last, paths = last + 1, paths * n_open
        stack.path[last] = stack.branches[chosen]
        if judge is not None:
            _admits(arcs, stack, judge, last, chosen, longest)
        steps += paths * _enter(arcs, stack, judge, last, longest)
        first, stop = stack.next_branch[last], stack.stop_branch[last]
    for position in range(last, -1, -1):
        _leave(stack, position)
    return steps
