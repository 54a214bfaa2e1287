"""The search for cycles in time order, after 2SCENT (Kumar and Calders, 2018).

From each first record it follows paths of vertices, not of records. An arc's usable records form a
*bundle*, and each of them has as many ways as the records of the bundle before it that are earlier:

    ways(record) = sum of ways(r), for r in the bundle before with time(r) < time(record)

Two things prune it. A search backwards from the root gives `latest[k, v]`, the last time at which
one can leave v and be home in k + 1 arcs; first records that are close in time share one. And in
long searches a vertex from which no way led home gets a closing time, as in 2SCENT.
"""

from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array
from ...kernels.bundles import bundle
from ...kernels.chance import uniform
from ...kernels.compiling import inlined, kernel, subroutine
from ...kernels.residues import add
from ...kernels.roots import next_root, root_in_hand
from ...kernels.search import STEPS, VISITED, Meter, Search, spend
from ...problems.timelines import NONE, Records, Timeline

# Cells of Trail.state.
_LAST, _DEADLINE, _GROUP_STOP, _N_NEAR, _RADIUS, _N_CLOSED = range(6)
_NEVER = 2**31 - 1
_LEVELS = 4  # The last stands for any number of arcs.
_LONG = 11
_STEPS_PER_RECORD, _STEPS_PER_BUNDLE, _STEPS_PER_ENTRY = 4, 25, 40
_STEPS_BETWEEN_LOOKS = 20_000
SATURATING = -1  # As a modulus: ways stop growing at a number that nobody will list.
_MOST_WAYS = 2**61


@bundle
class Trail(NamedTuple):
    state: Array
    seed: Array
    # By position on the path.
    path: Array
    next_record: Array
    bundle_stop: Array
    found: Array
    closed_before: Array
    # The bundles along the path, one after the other.
    times: Array
    ways: Array
    # By vertex.
    latest: Array
    home: Array  # The fewest arcs back to the root, or 0 for a vertex that is not near it.
    closer: Array  # The first record back to the root.
    closes_at: Array  # An arrival at this time or later is of no use. NONE on the path.
    queued: Array
    near: Array
    frontier: Array
    closed: Array  # Vertices with their former closing times, for opening them again.


def new_trail(timeline: Timeline) -> Trail:
    n, m = len(timeline.out.start) + 1, len(timeline.out.ends) + 2
    state = np.zeros(6, np.int64)
    state[_LAST] = -1
    path, next_record, bundle_stop, found, closed_before = np.zeros((5, n), np.int64)
    home, closer, queued, near = np.zeros((4, n), np.int32)
    return Trail(
        *(state, np.ones(1, np.int64), path, next_record, bundle_stop, found, closed_before),
        times=np.empty(m, np.int32),
        ways=np.empty(m, np.int64),
        latest=np.full((_LEVELS, n), NONE, np.int32),
        home=home,
        closer=closer,
        closes_at=np.full(n, _NEVER, np.int32),
        queued=queued,
        near=near,
        frontier=np.empty((3, n), np.int32),
        closed=np.empty((m, 2), np.int32),
    )


@kernel
def trail_on(
    timeline: Timeline, trail: Trail, search: Search, rows: Array, sums: Array, meter: Meter
) -> int:
    """Search until `rows` is full or the meter says stop, and give the number of rows filled.

    `sums[row, 0]` is how many choices of records the row has. With no rows, add those to
    `sums[size - shortest, 0]` instead.
    """
    out, path, last = timeline.out, trail.path, trail.state[_LAST]
    n_rows, steps = 0, 0
    while not (n_rows and n_rows == len(rows)):
        if steps > _STEPS_BETWEEN_LOOKS or last < 0:
            must_stop, steps = spend(meter, steps), 0
            if must_stop or (last < 0 and not next_root(search, meter)):
                break
        if last < 0:
            last = 0
            _begin(timeline, trail, root_in_hand(search, meter))
        v, record = path[last], trail.next_record[last]
        if record == out.start[v + 1] or (last and out.times[record] > trail.state[_DEADLINE]):
            _leave(trail, last, search.longest >= _LONG)
            last -= 1
            continue
        trail.next_record[last] = record + 1
        steps += _STEPS_PER_RECORD
        if last == 0:
            if record % search.parts != search.part:
                continue
            steps += _take_first(timeline, trail, record, search.longest)
        if not _admits(timeline, trail, last, record, search.longest):
            continue
        u, size = out.ends[record], last + 2
        path[last + 1] = u
        _gather(timeline, trail, last, record, _limit(trail, u, search.longest - last - 1), search)
        steps += _STEPS_PER_BUNDLE
        closes = trail.latest[0, u] > out.times[record]
        if closes and size >= search.shortest and _has_through(timeline, trail, u):
            ways = _gather(timeline, trail, last + 1, trail.closer[u], _NEVER, search)
            steps += _STEPS_PER_BUNDLE
            if not len(rows):
                place = size - search.shortest
                sums[place, 0] = add(sums[place, 0], ways, search.modulus)
            elif ways:
                for position in range(size):
                    rows[n_rows, position] = path[position]
                sums[n_rows, 0] = ways
                n_rows += 1
        if size < search.longest:
            last += 1
            _enter(timeline, trail, last, record)
            steps += _STEPS_PER_ENTRY
            meter.readings[VISITED] += 1
        trail.found[last] |= closes or size == search.longest
    meter.readings[STEPS] += steps
    trail.state[_LAST] = last
    return n_rows


@inlined
def _begin(timeline: Timeline, trail: Trail, root: int) -> None:
    trail.path[0], trail.next_record[0] = root, timeline.out.start[root]
    trail.closes_at[root], trail.state[_GROUP_STOP] = NONE, 0
    trail.times[0], trail.ways[0], trail.bundle_stop[0] = NONE, 1, 1


@inlined
def _arrival(trail: Trail, position: int) -> int:
    return int(trail.times[trail.bundle_stop[position - 1]])


@inlined
def _limit(trail: Trail, v: int, arcs_left: int) -> int:
    """The last time at which it is of use to reach v."""
    if arcs_left > trail.state[_RADIUS]:
        return int(trail.state[_DEADLINE] - 1)
    return int(min(trail.latest[min(arcs_left, _LEVELS) - 1, v], trail.state[_DEADLINE]) - 1)


@inlined
def _admits(timeline: Timeline, trail: Trail, last: int, record: int, longest: int) -> bool:
    """Whether the record opens a bundle that may lead home."""
    u, time, arcs_left = timeline.out.ends[record], timeline.out.times[record], longest - last - 1
    if time > _limit(trail, u, arcs_left) or trail.home[u] > arcs_left:
        if longest >= _LONG and time < trail.latest[_LEVELS - 1, u]:
            trail.found[last] = True  # A shorter path to here might have gone on.
        return False
    is_first = last == 0 or timeline.before[record] <= _arrival(trail, last)
    return bool(is_first and time < trail.closes_at[u])


@inlined
def _has_through(timeline: Timeline, trail: Trail, u: int) -> bool:
    through = timeline.through
    return bool(through in (NONE, np.int64(u)) or trail.closes_at[through] == NONE)


@subroutine
def _gather(
    timeline: Timeline, trail: Trail, position: int, record: int, limit: int, search: Search
) -> int:
    """Bundle an arc's records, from this one up to a time. Gives the sum of their ways."""
    earlier = trail.bundle_stop[position - 1] if position else 0
    stop = trail.bundle_stop[position]
    place, ways, total = stop, 0, 0
    limit = min(limit, trail.state[_DEADLINE])
    while record != NONE and timeline.out.times[record] <= limit:
        time = timeline.out.times[record]
        while earlier < stop and trail.times[earlier] < time:
            ways = _plus(ways, trail.ways[earlier], search.modulus)
            earlier += 1
        trail.times[place], trail.ways[place] = time, ways
        place, total = place + 1, _plus(total, ways, search.modulus)
        record = timeline.after[record] if position else NONE
    trail.bundle_stop[position + 1] = place
    return total


@inlined
def _plus(a: int, b: int, modulus: int) -> int:
    return min(a + b, _MOST_WAYS) if modulus == SATURATING else add(a, b, modulus)


@inlined
def _enter(timeline: Timeline, trail: Trail, position: int, record: int) -> None:
    v, n_closed = timeline.out.ends[record], trail.state[_N_CLOSED]
    trail.path[position], trail.found[position] = v, False
    trail.next_record[position] = _first_after(timeline.out, v, timeline.out.times[record])
    trail.closed[n_closed, 0], trail.closed[n_closed, 1] = v, trail.closes_at[v]
    trail.closed_before[position], trail.state[_N_CLOSED] = n_closed, n_closed + 1
    trail.closes_at[v] = NONE


@inlined
def _leave(trail: Trail, position: int, may_close: bool) -> None:
    """Close the vertex if nothing led home. Otherwise open it, and all closed since it came."""
    v = trail.path[position]
    if position == 0:
        trail.closes_at[v] = _NEVER
    elif may_close and position > 1 and not trail.found[position]:
        trail.closes_at[v] = _arrival(trail, position)
    else:
        trail.found[position - 1] = True
        for i in range(trail.state[_N_CLOSED] - 1, trail.closed_before[position] - 1, -1):
            trail.closes_at[trail.closed[i, 0]] = trail.closed[i, 1]
        trail.state[_N_CLOSED] = trail.closed_before[position]


@subroutine
def _first_after(records: Records, v: int, time: int) -> int:
    low, high = records.start[v], records.start[v + 1]
    while low < high:
        middle = (low + high) >> 1
        if records.times[middle] > time:
            high = middle
        else:
            low = middle + 1
    return int(low)


@subroutine
def _take_first(timeline: Timeline, trail: Trail, record: int, longest: int) -> int:
    """Open a first record's window, and a new group if it needs one. Gives the steps taken."""
    out, time = timeline.out, timeline.out.times[record]
    trail.state[_DEADLINE] = deadline = timeline.deadlines[time]
    if record < trail.state[_GROUP_STOP]:
        return 0
    stop = trail.state[_GROUP_STOP] = _first_after(out, trail.path[0], (time + deadline) // 2)
    trail.state[_RADIUS] = longest - 1 if longest >= _LONG else (longest + 1) // 2
    return _search_homeward(timeline, trail, time, timeline.deadlines[out.times[stop - 1]])


@inlined
def _search_homeward(timeline: Timeline, trail: Trail, since: int, until: int) -> int:
    """Fill `latest`, an arc further each round, from the records after `since` up to `until`."""
    into, latest, frontier, root = timeline.into, trail.latest, trail.frontier, trail.path[0]
    for i in range(trail.state[_N_NEAR]):
        trail.home[trail.near[i]] = trail.queued[trail.near[i]] = 0
        for level in range(_LEVELS):
            latest[level, trail.near[i]] = NONE
    frontier[0, 0], frontier[1, 0] = root, until + 1
    n_near, n_frontier, arcs, steps = 0, 1, 0, 0
    while n_frontier and arcs < trail.state[_RADIUS]:
        arcs, n_next = arcs + 1, 0
        for i in range(n_frontier):
            v, steps = frontier[0, i], steps + _STEPS_PER_ENTRY
            for record in range(_first_after(into, v, since), into.start[v + 1]):
                u, time = into.ends[record], into.times[record]
                if time >= frontier[1, i]:
                    break
                steps += _STEPS_PER_RECORD
                if u == root or time <= latest[_LEVELS - 1, u]:
                    continue
                if not trail.home[u]:
                    trail.home[u], trail.closer[u] = arcs, timeline.as_out[record]
                    trail.near[n_near], n_near = u, n_near + 1
                for level in range(min(arcs, _LEVELS) - 1, _LEVELS):
                    latest[level, u] = time
                if trail.queued[u] != arcs:
                    trail.queued[u], frontier[2, n_next], n_next = arcs, u, n_next + 1
        for i in range(n_next):
            frontier[0, i], frontier[1, i] = frontier[2, i], latest[_LEVELS - 1, frontier[2, i]]
        n_frontier = n_next
    trail.state[_N_NEAR] = n_near
    return steps


@kernel
def probe_trails(
    timeline: Timeline, trail: Trail, longest: int, roots: Array, probes: int, steps: Array
) -> None:
    """Knuth's estimate, by random descents from first records that are spread through time."""
    out = timeline.out
    for i, root in enumerate(roots):
        _begin(timeline, trail, root)
        n_firsts = out.start[root + 1] - out.start[root]
        for probe in range(probes):
            first = out.start[root] + int((probe + uniform(trail.seed)) / probes * n_firsts)
            cost = _take_first(timeline, trail, first, longest)
            group = trail.state[_GROUP_STOP] - first
            steps[i] += cost * max(n_firsts / probes / group, 1.0)
            last, record, paths = 0, first, n_firsts / probes
            n_choices = int(_admits(timeline, trail, 0, first, longest))
            while n_choices and paths < 1e100:
                paths *= n_choices
                steps[i] += paths * 2 * _STEPS_PER_BUNDLE
                if last + 2 >= longest:
                    break
                last += 1
                trail.times[last], trail.bundle_stop[last] = out.times[record], last + 1
                _enter(timeline, trail, last, record)
                stop = _first_after(out, trail.path[last], trail.state[_DEADLINE])
                n_records, n_choices = stop - trail.next_record[last], 0
                steps[i] += paths * (_STEPS_PER_ENTRY + _STEPS_PER_RECORD * n_records)
                for other in range(trail.next_record[last], stop):
                    if _admits(timeline, trail, last, other, longest):
                        n_choices += 1
                        record = other if uniform(trail.seed) * n_choices < 1 else record
            for position in range(last, 0, -1):
                _leave(trail, position, False)
        _leave(trail, 0, False)
