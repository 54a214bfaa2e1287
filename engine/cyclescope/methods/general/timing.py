"""Prunes a search by time: it keeps only the branches that some link reaches in time.

What it knows of a branch is a range of times and of values, so it may keep too many, never too few.
The first arc's links are taken in *groups* that are close in time, and the window lies round each.
"""

from ...kernels.compiling import inlined, subroutine
from .choices import NEVER, first_from
from .state import FLOOR, Arcs, Judge, Stack

_STEPS_PER_LINK, _STEPS_PER_RANGE = 4, 20
_GROUPS_PER_WINDOW = 4


@subroutine
def branch_by_groups(stack: Stack, judge: Judge) -> int:
    """Put a branch for each group in the place of the root's branch for each arc."""
    rules, line, first = judge.conditions, judge.timeline, stack.stop_branch[0]
    stop, steps = first, 0
    for branch in range(stack.next_branch[0], first):
        edge, latest = judge.branch_edges[branch], -1
        steps += _STEPS_PER_LINK * (rules.start[edge + 1] - rules.start[edge])
        for link in range(rules.start[edge], rules.start[edge + 1]):
            time = rules.times[link]
            if time > latest:
                span = (rules.until[time] - time) // _GROUPS_PER_WINDOW
                latest = time + span if rules.has_window else NEVER
                stack.branches[stop], judge.branch_edges[stop] = stack.branches[branch], edge
                line.early[2 * stop] = line.early[2 * stop + 1] = NEVER
                stop += 1
            _widen(judge, 2 * stop - 2, time, rules.steps[link] if len(rules.steps) else 1.0)
    stack.next_branch[0], stack.stop_branch[0] = first, stop
    return int(steps)


@inlined
def _widen(judge: Judge, cell: int, time: int, value: float) -> None:
    line = judge.timeline
    if line.early[cell] == NEVER:
        line.early[cell] = line.late[cell] = time
        line.low[cell] = line.high[cell] = value
    else:
        line.early[cell], line.late[cell] = min(line.early[cell], time), max(line.late[cell], time)
        line.low[cell], line.high[cell] = min(line.low[cell], value), max(line.high[cell], value)


@subroutine
def _times_of_move(judge: Judge, move: int, early: int, late: int) -> tuple[int, int]:
    """The first and last time for move 0, within lane 0; 1, from it to lane 1; 2, within lane 1."""
    rules, line, group = judge.conditions, judge.timeline, 2 * judge.taken[1]
    earliest, latest = line.early[group], line.late[group]
    if early == NEVER or (move and not rules.rotates):
        return 1, 0
    if not rules.is_ordered:
        return rules.since[earliest], rules.until[latest]
    if move == 1:
        return rules.since[early], latest - rules.least_wait
    last = latest - rules.least_wait if move else rules.until[latest]
    return early + rules.least_wait, min(last, rules.gap_until[late])


@subroutine
def branch_in_time(stack: Stack, judge: Judge, position: int, longest: int) -> int:
    """Stack the branches from this position. A chordless search has stacked all that it may use."""
    rules, line, v = judge.conditions, judge.timeline, stack.path[position]
    first, stop, steps = stack.next_branch[position], stack.stop_branch[position], 0
    for branch in range(first, stop):
        line.place[stack.branches[branch]] = branch
        line.early[2 * branch] = line.early[2 * branch + 1] = NEVER
    for move in range(3):
        cell = 2 * judge.taken[position] + move // 2
        earliest, latest = _times_of_move(judge, move, line.early[cell], line.late[cell])
        if earliest > latest:
            continue
        is_free = move == 1 or len(rules.steps) == 0
        least = 0.0 if is_free else line.low[cell] * rules.step_low
        most = 1e308 if is_free else line.high[cell] * rules.step_high
        # A link of lane 1 comes before the first arc's, and must be able to step to its value.
        group, reach = 2 * judge.taken[1], judge.limits.step_reach
        if move and len(rules.steps):
            least = max(least, line.low[group] / reach[longest - position - 1, 1])
            if reach[longest - position - 1, 0] > 1e-200:
                most = min(most, line.high[group] / reach[longest - position - 1, 0])
        link = begun = first_from(line.times, line.start[v], line.start[v + 1], earliest)
        while link < line.start[v + 1] and line.times[link] <= latest:
            u, value = line.ends[link], line.values[link]
            if u > stack.state[FLOOR] and least <= value <= most:
                branch = line.place[u]
                if not (first <= branch < stop and stack.branches[branch] == u):
                    is_near = position + 1 + stack.home[u] <= longest
                    branch = stop if is_near and not (stack.chordless or stack.blocked[u]) else -1
                if branch == stop:
                    line.place[u], stack.branches[stop] = stop, u
                    judge.branch_edges[stop] = line.edges[link]
                    line.early[2 * stop] = line.early[2 * stop + 1] = NEVER
                    stop += 1
                if branch >= 0:
                    _widen(judge, 2 * branch + min(move, 1), line.times[link], value)
            link += 1
        steps += _STEPS_PER_RANGE + _STEPS_PER_LINK * (link - begun)
    stack.stop_branch[position] = stop
    return int(steps)


@inlined
def may_close_in_time(judge: Judge, edge: int, branch: int) -> bool:
    """Whether this edge has a link that can follow the branch."""
    rules, line = judge.conditions, judge.timeline
    for move in range(3):
        cell = 2 * branch + move // 2
        earliest, latest = _times_of_move(judge, move, line.early[cell], line.late[cell])
        if earliest <= latest:
            link = first_from(rules.times, rules.start[edge], rules.start[edge + 1], earliest)
            if link < rules.start[edge + 1] and rules.times[link] <= latest:
                return True
    return False


@subroutine
def look_ahead_in_time(arcs: Arcs, stack: Stack, judge: Judge, last: int) -> tuple[bool, int]:
    """Whether a branch that is left leads to the end in time; and the steps taken."""
    line, queue, n_cells = judge.timeline, stack.queue, len(stack.queue)
    n_seen, done, n_queued, steps, is_open = 0, 0, 0, 0, False
    for branch in range(stack.next_branch[last], stack.stop_branch[last]):
        for lane in range(2):
            cell = 2 * stack.branches[branch] + lane
            if line.early[2 * branch + lane] < NEVER:
                line.arrival[cell], line.is_queued[cell] = line.early[2 * branch + lane], 1
                stack.away[n_seen] = queue[n_queued] = cell
                n_seen, n_queued = n_seen + 1, n_queued + 1
    while done < n_queued and not is_open:
        cell = queue[done % n_cells]
        v, lane, done = cell >> 1, cell & 1, done + 1
        line.is_queued[cell], is_open = 0, arcs.paths and stack.closes[v] == 1
        for move in range(2 * lane, 2 + lane):
            earliest, latest = _times_of_move(
                judge, move, line.arrival[cell], len(judge.conditions.until) - 1
            )
            link = first_from(line.times, line.start[v], line.start[v + 1], earliest)
            steps += _STEPS_PER_RANGE
            while link < line.start[v + 1] and line.times[link] <= latest:
                u = line.ends[link]
                is_open |= u == stack.path[0] and not arcs.paths
                onward = 2 * u + min(move, 1)
                is_free = u > stack.state[FLOOR] and not stack.blocked[u]
                if is_free and line.times[link] < line.arrival[onward]:
                    if line.arrival[onward] == NEVER:
                        stack.away[n_seen], n_seen = onward, n_seen + 1
                    line.arrival[onward] = line.times[link]
                    if not line.is_queued[onward]:
                        line.is_queued[onward], queue[n_queued % n_cells] = 1, onward
                        n_queued += 1
                link, steps = link + 1, steps + _STEPS_PER_LINK
    for i in range(n_seen):
        line.arrival[stack.away[i]], line.is_queued[stack.away[i]] = NEVER, 0
    return is_open, steps
