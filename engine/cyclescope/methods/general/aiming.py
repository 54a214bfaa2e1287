"""Steers a search for the best routes: the most promising branch first, and none that cannot win.

A route must cost less than a ceiling, which falls as good ones are found. What the rest of a route
costs at least is the cheapest walk to the end, over *reduced* costs that are never negative, less
the *gains* that made them so: see `methods.best.potentials`. One table of such walks is made for
each root. Now and then another is made round the path so far, which ends every costly dead end.
"""

import math

from ...kernels.compiling import inlined, subroutine
from ...kernels.search import STEPS, Meter
from .state import (
    ALL_GAINS,
    FLOOR,
    HAS_GIVEN_UP,
    LAST_STEP,
    MADE_AT,
    N_MEMBERS,
    N_WAITING,
    NEXT_TABLE,
    SUM_CEILING,
    TABLE_COST,
    UNMADE,
    USABLE_GAINS,
    Arcs,
    Goal,
    Judge,
    Stack,
    Table,
)

_MOST_COMPARED = 1024  # Branches at once, so that a hub does not cost the square of its degree.
_STEPS_PER_BRANCH, _STEPS_PER_ARC, _STEPS_PER_VERTEX = 6, 4, 30
_WORK_PER_TABLE = 3
_STEPS_TO_DESCEND = 400  # For each position, so that a root is not given up for a long route.


@inlined
def _joined(goal: Goal, one: float, other: float) -> float:
    """Where the dearest edge decides, whole parts are ranks and fractions count the arcs."""
    if not goal.takes_max or one + other == math.inf:
        return one + other
    return max(one // 1, other // 1) + one % 1 + other % 1


@subroutine
def aim_from_root(arcs: Arcs, stack: Stack, judge: Judge, longest: int, now: int) -> int:
    """Gives the steps taken. Time prunes so much that most of its roots need no table."""
    goal, steps = judge.goal, 0
    goal.spent[0] = goal.gained[0] = 0.0
    goal.of_path.cells[MADE_AT] = UNMADE
    if not arcs.paths:
        goal.of_root.cells[MADE_AT] = UNMADE
    if goal.of_root.cells[MADE_AT] == UNMADE and stack.stop_branch[0] and not judge.is_timed:
        steps = _make_table_of_root(arcs, stack, goal, longest)
    goal.cells[LAST_STEP] = now + (1 + _WORK_PER_TABLE) * steps + goal.steps_per_root
    # An undirected cycle's cheapest walk home is the way that it came, which helps little.
    is_misled = arcs.symmetric and not (arcs.paths or len(goal.by_arcs) or judge.is_timed)
    wait = 0 if is_misled else _WORK_PER_TABLE * goal.cells[TABLE_COST]
    goal.cells[NEXT_TABLE] = now + steps + wait
    return steps


@subroutine
def take_best_branch(
    arcs: Arcs, stack: Stack, judge: Judge, last: int, longest: int, steps: int, meter: Meter
) -> None:
    """Make it the next. If none can win, or the root has had its steps, none is left."""
    goal = judge.goal
    if last < goal.of_path.cells[MADE_AT]:
        goal.of_path.cells[MADE_AT] = UNMADE
    if not _bring_forward(arcs, stack, judge, last, longest, meter):
        return
    now = meter.readings[STEPS] + steps
    if now > goal.cells[LAST_STEP] + _STEPS_TO_DESCEND * last:
        goal.cells[HAS_GIVEN_UP], stack.next_branch[last] = 1, stack.stop_branch[last]
    elif now > goal.cells[NEXT_TABLE] and last > 0:
        if goal.of_root.cells[MADE_AT] == UNMADE:
            cost = _make_table_of_root(arcs, stack, goal, longest)
        else:
            _mark_branches(stack, last, 0)
            cost = _find_distances(arcs, stack, goal, goal.of_path, last, longest)
            _mark_branches(stack, last, 1)
        meter.readings[STEPS] += cost
        goal.cells[TABLE_COST] = cost
        if _bring_forward(arcs, stack, judge, last, longest, meter):
            goal.cells[NEXT_TABLE] = now + (1 + _WORK_PER_TABLE) * cost


@inlined
def may_win(goal: Goal, position: int, closing_edge: int) -> bool:
    """A path has the closing edge -1."""
    closing = goal.costs[closing_edge] if closing_edge >= 0 else 0.0
    return bool(_joined(goal, goal.spent[position], closing) < goal.ceilings[SUM_CEILING])


@inlined
def _mark_branches(stack: Stack, last: int, is_blocked: int) -> None:
    """A chordless search blocks its own branches."""
    for branch in range(stack.next_branch[last], stack.stop_branch[last] * stack.chordless):
        stack.blocked[stack.branches[branch]] = is_blocked


@subroutine
def _bring_forward(
    arcs: Arcs, stack: Stack, judge: Judge, last: int, longest: int, meter: Meter
) -> bool:
    goal, stop = judge.goal, stack.stop_branch[last]
    goal.gained[last + 1] = goal.gained[last] + goal.gains[stack.path[last]]
    while stack.next_branch[last] < stop:
        first, best, least = stack.next_branch[last], -1, goal.ceilings[SUM_CEILING]
        end = min(first + _MOST_COMPARED, stop)
        meter.readings[STEPS] += _STEPS_PER_BRANCH * (end - first)
        for branch in range(first, end):
            spent = _joined(goal, goal.spent[last], goal.costs[judge.branch_edges[branch]])
            rest = _least_rest(arcs, stack, goal, stack.branches[branch], last + 1, longest)
            if _joined(goal, spent, rest) < least:
                best, least, goal.spent[last + 1] = branch, _joined(goal, spent, rest), spent
        if best >= 0:
            _swap(stack, judge, first, best)
            return True
        stack.next_branch[last] = end
    return False


@inlined
def _swap(stack: Stack, judge: Judge, one: int, other: int) -> None:
    branches, edges, line = stack.branches, judge.branch_edges, judge.timeline
    branches[one], branches[other] = branches[other], branches[one]
    edges[one], edges[other] = edges[other], edges[one]
    for lane in range(2 * judge.is_timed):
        a, b = 2 * one + lane, 2 * other + lane
        line.early[a], line.early[b] = line.early[b], line.early[a]
        line.late[a], line.late[b] = line.late[b], line.late[a]
        line.low[a], line.low[b] = line.low[b], line.low[a]
        line.high[a], line.high[b] = line.high[b], line.high[a]


@inlined
def _least_rest(arcs: Arcs, stack: Stack, goal: Goal, u: int, position: int, longest: int) -> float:
    arcs_left = longest - position - arcs.paths
    rest = -_most_gain(arcs, stack, goal, arcs_left)
    if goal.of_root.cells[MADE_AT] != UNMADE:
        if len(goal.by_arcs) and goal.of_root.distances[u] < math.inf:
            rest = max(rest, goal.by_arcs[u, arcs_left])
        else:
            rest = max(rest, _look_up(goal, goal.of_root, u, position, arcs_left))
    if goal.of_path.cells[MADE_AT] != UNMADE:
        rest = max(rest, _look_up(goal, goal.of_path, u, position, arcs_left))
    return float(rest + _height(arcs, stack, goal, u))


@inlined
def _height(arcs: Arcs, stack: Stack, goal: Goal, v: int) -> float:
    """What reducing the costs takes from every walk from v to the end."""
    return float(goal.potentials[v] - (0.0 if arcs.paths else goal.potentials[stack.path[0]]))


@inlined
def _most_gain(arcs: Arcs, stack: Stack, goal: Goal, n_arcs: int) -> float:
    return float(min(goal.later_gains[0 if arcs.paths else stack.path[0]], goal.top_gain * n_arcs))


@inlined
def _look_up(goal: Goal, table: Table, u: int, position: int, arcs_left: int) -> float:
    gained = goal.gained[position] - goal.gained[table.cells[MADE_AT] + 1]
    to_gain = min(table.gains[ALL_GAINS] - gained, goal.top_gain * arcs_left)
    return float(max(table.distances[u] - to_gain, -table.gains[USABLE_GAINS]))


@subroutine
def _make_table_of_root(arcs: Arcs, stack: Stack, goal: Goal, longest: int) -> int:
    """For paths, one serves all roots."""
    if len(goal.by_arcs):
        return _find_distances_by_arcs(arcs, stack, goal, longest)
    return _find_distances(arcs, stack, goal, goal.of_root, 0 - arcs.paths, longest)


@inlined
def _begin_table(table: Table, position: int) -> None:
    for i in range(table.cells[N_MEMBERS]):
        table.distances[table.members[i]] = math.inf
    table.cells[N_MEMBERS], table.cells[MADE_AT] = 0, position
    table.gains[ALL_GAINS] = table.gains[USABLE_GAINS] = 0.0


@inlined
def _admit(table: Table, v: int) -> bool:
    """Whether it is new."""
    if table.distances[v] < math.inf:
        return False
    table.members[table.cells[N_MEMBERS]] = v
    table.cells[N_MEMBERS] += 1
    return True


@subroutine
def _find_distances(
    arcs: Arcs, stack: Stack, goal: Goal, table: Table, position: int, longest: int
) -> int:
    """Dijkstra's search from the end, round the path up to this position. Gives its steps."""
    _begin_table(table, position)
    spent, is_round_path, steps = goal.least_start, position > 0, len(goal.ends)
    if is_round_path and not goal.takes_max:
        spent = goal.spent[position] + _height(arcs, stack, goal, stack.path[position])
    reach = goal.ceilings[SUM_CEILING] - spent + _most_gain(arcs, stack, goal, longest)
    for v in goal.ends:
        if -goal.potentials[v] < reach and not (is_round_path and stack.blocked[v]):
            _offer(goal, table, v, -goal.potentials[v], math.inf)
    if not arcs.paths:
        _push(goal, 0.0, stack.path[0])
    while goal.cells[N_WAITING]:
        distance, v = goal.heap_keys[0], goal.heap[0]
        _pop(goal)
        if distance > table.distances[v]:
            continue
        steps += _STEPS_PER_VERTEX
        for arc in range(arcs.in_start[v], arcs.in_start[v + 1]):
            u, further = goal.sources[arc], _joined(goal, distance, goal.reduced[arc])
            if further >= reach:
                break
            steps += _STEPS_PER_ARC
            is_shut = stack.blocked[u] or (v == stack.state[FLOOR] and not stack.closes[u])
            if u > stack.state[FLOOR] and not (is_round_path and is_shut):
                _offer(goal, table, u, further, goal.reduced[arc])
    for i in range(table.cells[N_MEMBERS]):
        v = table.members[i]
        table.gains[ALL_GAINS] += goal.gains[v]
        table.gains[USABLE_GAINS] += max(goal.gains[v] - goal.cheapest[v], 0.0)
    return steps


@subroutine
def _offer(goal: Goal, table: Table, v: int, distance: float, first_arc: float) -> None:
    goal.cheapest[v] = first_arc if _admit(table, v) else min(goal.cheapest[v], first_arc)
    # Between equal ranks fewer arcs are only a preference, and not worth a second visit.
    if (
        (distance // 1 + 1 <= table.distances[v])
        if goal.takes_max
        else distance < table.distances[v]
    ):
        table.distances[v] = distance
        _push(goal, distance, v)


@inlined
def _push(goal: Goal, key: float, v: int) -> None:
    place = goal.cells[N_WAITING]
    goal.cells[N_WAITING] += 1
    while place and goal.heap_keys[(place - 1) >> 1] > key:
        above = (place - 1) >> 1
        goal.heap_keys[place], goal.heap[place] = goal.heap_keys[above], goal.heap[above]
        place = above
    goal.heap_keys[place], goal.heap[place] = key, v


@inlined
def _pop(goal: Goal) -> None:
    size = goal.cells[N_WAITING] = goal.cells[N_WAITING] - 1
    keys, place = goal.heap_keys, 0
    while 2 * place + 1 < size:
        below = 2 * place + 1
        below += below + 1 < size and keys[below + 1] < keys[below]
        if keys[below] >= keys[size]:
            break
        keys[place], goal.heap[place], place = keys[below], goal.heap[below], below
    keys[place], goal.heap[place] = keys[size], goal.heap[size]


@subroutine
def _find_distances_by_arcs(arcs: Arcs, stack: Stack, goal: Goal, longest: int) -> int:
    """Bellman and Ford's rounds from the end, each from the vertices that the last improved."""
    table, n, n_arcs = goal.of_root, len(goal.gains), longest - arcs.paths
    _begin_table(table, -1)
    n_improved, steps = 0, 0
    for i in range(len(goal.ends) if arcs.paths else 1):
        v = goal.ends[i] if arcs.paths else stack.path[0]
        _improve(goal, v, 0, -goal.potentials[v] if arcs.paths else 0.0)
        goal.heap[i], n_improved = v, i + 1
    for level in range(1, n_arcs):
        before, after, n_before, n_improved = n * (1 - level % 2), n * (level % 2), n_improved, 0
        reach = goal.ceilings[SUM_CEILING] - goal.least_start
        reach += _most_gain(arcs, stack, goal, n_arcs - level)
        for i in range(before, before + n_before):
            v = goal.heap[i]
            for arc in range(arcs.in_start[v], arcs.in_start[v + 1]):
                further = _joined(goal, goal.by_arcs[v, level - 1], goal.reduced[arc])
                if further - goal.top_gain >= reach:
                    break
                u, steps = goal.sources[arc], steps + _STEPS_PER_ARC
                cost = further - goal.gains[u]
                is_better = table.distances[u] > 0 or cost < goal.by_arcs[u, level]
                if is_better and u > stack.state[FLOOR]:
                    if _improve(goal, u, level, cost):
                        goal.heap[after + n_improved], n_improved = u, n_improved + 1
    return steps


@subroutine
def _improve(goal: Goal, v: int, level: int, cost: float) -> bool:
    """Whether this is the first improvement in its round."""
    for earlier in range(level + 1 if _admit(goal.of_root, v) else 0):
        goal.by_arcs[v, earlier] = math.inf
    goal.of_root.distances[v] = 0.0
    is_first = level == 0 or goal.by_arcs[v, level] == goal.by_arcs[v, level - 1]
    for later in range(level, goal.by_arcs.shape[1]):
        goal.by_arcs[v, later] = cost
    return bool(is_first)
