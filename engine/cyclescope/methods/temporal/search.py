"""Counts the cycles in time order of many lengths in one search, after 2SCENT.

A cycle's root is the tail of its earliest record. The search follows paths of vertices from it,
and `choices` counts the records along each. It has two ways to find a vertex's next arcs:

- It *scans* the vertex's records within the window.
- It follows the *links* of a `homeward` search, once that has reached so far.

First records that are close in time form a group, which shares one homeward search. That may read
a few records for each that is scanned, so neither direction costs much more than the other. Before
a hub is scanned, a *detour* is tried: a homeward search that avoids the path, and so the hub.

A vertex from which no way led home gets a closing time (Kumar and Calders, 2018).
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
from ...problems.timelines import NONE
from .choices import Bundles, count_in_window, count_ways, new_bundles
from .homeward import (
    DISTANCE,
    HEAD,
    LAST_TIME,
    NEXT,
    RADIUS,
    RECORD,
    SPENT,
    Homeward,
    link_from,
    new_homeward,
    restart,
    widen,
)
from .layout import NEVER, Layout, first_above, first_after

# Cells of Path.state. _LINKED_FROM is the first position that follows links.
_DEADLINE, _GROUP_STOP, _SCANNED, _LINKED_FROM, _ON_DETOUR, _N_CLOSED, _STEPS = range(7)
_MANY = 64  # Records within a window, which make a vertex a hub or an arc busy.
_READ_PER_SCANNED = 4
_SCANNED_PER_DETOUR_READ = 4
_STEPS_PER_RECORD, _STEPS_PER_READ, _STEPS_PER_ENTRY = 5, 20, 50
_STEPS_BETWEEN_LOOKS = 20_000
_STEEPEST_ODDS = 3


@bundle
class Path(NamedTuple):
    state: Array
    bundles: Bundles
    shared: Homeward
    detour: Homeward
    most_cycles: Array  # In one cell, a bound on all that has been counted.
    # By position.
    vertices: Array
    cursor: Array  # The next link, or the next place in `out`.
    may_lead_home: Array
    closed_before: Array
    # By vertex.
    closes_at: Array  # An arrival at this time or later is of no use. NONE on the path.
    none_barred: Array
    first_stop: Array  # The stop of the last bundle of first records that led to it.
    closed: Array  # Vertices with their former closing times, for opening them again.


def new_path(layout: Layout) -> Path:
    n = len(layout.out.start)
    vertices, cursor, may_lead_home, closed_before = np.empty((4, n), np.int64)
    none_barred, first_stop = np.zeros((2, n), np.int32)
    return Path(
        *(np.zeros(7, np.int64), new_bundles(layout), new_homeward(layout), new_homeward(layout)),
        *(np.zeros(1), vertices, cursor, may_lead_home, closed_before),
        *(np.full(n, NEVER, np.int32), none_barred, first_stop),
        closed=np.empty((len(layout.times) + 1, 2), np.int32),
    )


@kernel
def count_from_roots(layout: Layout, path: Path, search: Search, sums: Array, meter: Meter) -> None:
    """Add to `sums[length - shortest, 0]`. A path that the meter stopped cannot be used again."""
    out, state = layout.out, path.state
    while next_root(search, meter):
        root = root_in_hand(search, meter)
        _begin(layout, path, root)
        for place in range(out.start[root], out.start[root + 1]):
            is_open = _open(layout, path, place) and place % search.parts == search.part
            if is_open and not _count_from_first(layout, path, search, sums, meter):
                return
        meter.readings[STEPS] += state[_STEPS]
        state[_STEPS] = 0


@inlined
def _count_from_first(
    layout: Layout, path: Path, search: Search, sums: Array, meter: Meter
) -> bool:
    """Search on from the first bundle. False if the meter says stop."""
    bundles, state, last = path.bundles, path.state, 0
    while True:
        start, stop = bundles.start[last], bundles.stop[last]
        ways = count_ways(layout, bundles, last, search.modulus)
        state[_STEPS] += _STEPS_PER_RECORD * (stop - start)
        if layout.heads[start] == path.vertices[0]:
            _close(layout, path, last + 1, ways, search, sums)
        else:
            last += 1
            _enter(layout, path, last, search.longest, 1.0)
            meter.readings[VISITED] += 1
        if state[_STEPS] > _STEPS_BETWEEN_LOOKS:
            if spend(meter, state[_STEPS]):
                return False
            state[_STEPS] = 0
        while not _next_bundle(layout, path, last, search.longest):
            _leave(layout, path, last)
            last -= 1
            if last == 0:
                return True


@inlined
def _begin(layout: Layout, path: Path, root: int) -> None:
    path.vertices[0], path.state[_GROUP_STOP] = root, 0
    for place in range(layout.out.start[root], layout.out.start[root + 1]):
        path.first_stop[layout.out.ends[place]] = 0


@subroutine
def _open(layout: Layout, path: Path, place: int) -> bool:
    """Bundle a first record with later ones of its arc. False if it is taken, or of no use."""
    out, into, times, state = layout.out, layout.into, layout.times, path.state
    root, head, record = path.vertices[0], out.ends[place], out.records[place]
    state[_STEPS] += _STEPS_PER_ENTRY
    if record < path.first_stop[head]:
        return False
    time = times[record]
    too_late = first_after(into, root, layout.deadlines[time])
    if too_late == into.start[root] or into.times[too_late - 1] <= time:
        return False
    if place >= state[_GROUP_STOP]:
        _new_group(layout, path, place)
    stop = first_above(times, record, layout.arc_stop[record], out.times[state[_GROUP_STOP] - 1])
    if stop - record < _MANY and too_late < into.start[root + 1]:
        # Records that allow the same last records are as one. Others are worth a search each.
        while layout.deadlines[times[stop - 1]] >= into.times[too_late]:
            stop -= 1
    path.bundles.start[0], path.bundles.stop[0], path.first_stop[head] = record, stop, stop
    state[_DEADLINE], state[_LINKED_FROM] = layout.deadlines[times[stop - 1]], NEVER
    return bool(path.shared.state[RADIUS] != NEVER or time < path.shared.latest[head])


@inlined
def _new_group(layout: Layout, path: Path, place: int) -> None:
    """It has the first records of half a window, or all that are left if they share a deadline."""
    out, root, time = layout.out, path.vertices[0], layout.out.times[place]
    deadline = layout.deadlines[time]
    last = deadline if deadline == layout.deadlines[-1] else (time + deadline) // 2
    stop = path.state[_GROUP_STOP] = first_after(out, root, last)
    path.state[_SCANNED] = stop - place
    restart(layout, path.shared, root, time, layout.deadlines[out.times[stop - 1]])


@inlined
def _arrival(layout: Layout, path: Path, position: int) -> int:
    return int(layout.times[path.bundles.start[position - 1]])


@inlined
def _enter(layout: Layout, path: Path, position: int, longest: int, n_alike: float) -> None:
    """Go along the bundle before this position. A probe's path stands for `n_alike` paths."""
    state, v = path.state, layout.heads[path.bundles.start[position - 1]]
    n_closed = path.closed_before[position] = state[_N_CLOSED]
    path.closed[n_closed, 0], path.closed[n_closed, 1] = v, path.closes_at[v]
    path.vertices[position], path.closes_at[v], state[_N_CLOSED] = v, NONE, n_closed + 1
    state[_STEPS] += _STEPS_PER_ENTRY
    if position <= state[_LINKED_FROM]:
        _scan_or_link(layout, path, position, longest, n_alike)
    homeward = path.detour if state[_ON_DETOUR] else path.shared
    if position >= state[_LINKED_FROM]:
        path.cursor[position] = homeward.first_link[v]
    # What a narrow homeward search leaves out, a shorter path to here could use.
    is_narrow = homeward.state[RADIUS] < longest - 1
    path.may_lead_home[position] = is_narrow or position < state[_LINKED_FROM]


@subroutine
def _scan_or_link(layout: Layout, path: Path, position: int, longest: int, n_alike: float) -> None:
    state, shared, v, left = path.state, path.shared, path.vertices[position], longest - position
    state[_LINKED_FROM], state[_ON_DETOUR] = position, False
    if shared.state[RADIUS] >= left:
        return
    start = path.cursor[position] = first_after(layout.out, v, _arrival(layout, path, position))
    n_records = first_after(layout.out, v, state[_DEADLINE]) - start
    if n_records > _MANY and _finds_detour(layout, path, position, left, n_records):
        state[_ON_DETOUR] = True
        return
    state[_SCANNED] += int(min(n_alike * (n_records + 1), NEVER))
    budget, spent = _READ_PER_SCANNED * state[_SCANNED], shared.state[SPENT]
    widen(layout, shared, left, budget, path.none_barred)
    state[_STEPS] += _STEPS_PER_READ * (shared.state[SPENT] - spent)
    if shared.state[RADIUS] < left:
        state[_LINKED_FROM] = NEVER


@inlined
def _finds_detour(layout: Layout, path: Path, position: int, left: int, n_records: int) -> bool:
    detour, budget = path.detour, n_records // _SCANNED_PER_DETOUR_READ
    since, until = _arrival(layout, path, position), path.state[_DEADLINE]
    restart(layout, detour, path.vertices[0], since, until)
    widen(layout, detour, left - 1, budget, path.closes_at)
    path.state[_STEPS] += _STEPS_PER_READ * detour.state[SPENT]
    if detour.state[RADIUS] == left - 1:
        link_from(layout, detour, path.vertices[position])
    return bool(detour.state[RADIUS] >= left - 1)


@inlined
def _next_bundle(layout: Layout, path: Path, position: int, longest: int) -> bool:
    """Find the next arc from this position that may lead home."""
    if position < path.state[_LINKED_FROM]:
        return _next_scanned(layout, path, position, longest - position)
    homeward = path.detour if path.state[_ON_DETOUR] else path.shared
    links, link, arrival = homeward.links, path.cursor[position], _arrival(layout, path, position)
    while link != NONE:
        row = np.uint64(link)
        if links[row, DISTANCE] > longest - position:
            path.may_lead_home[position] = True
            break
        link = links[row, NEXT]
        path.state[_STEPS] += _STEPS_PER_RECORD
        if links[row, LAST_TIME] > arrival:
            head = np.uint64(links[row, HEAD])
            limit = min(homeward.latest[head], path.closes_at[head]) - 1
            if limit > arrival and _gather(layout, path, position, links[row, RECORD], limit):
                path.cursor[position] = link
                return True
    return False


@subroutine
def _next_scanned(layout: Layout, path: Path, position: int, left: int) -> bool:
    out, arrival, shared = layout.out, _arrival(layout, path, position), path.shared
    is_in_reach = shared.state[RADIUS] >= left - 1
    for place in range(path.cursor[position], out.start[path.vertices[position] + 1]):
        head, time, record = out.ends[place], out.times[place], out.records[place]
        if time > path.state[_DEADLINE]:
            break
        path.state[_STEPS] += _STEPS_PER_RECORD
        limit = min(shared.latest[head] if is_in_reach else NEVER, path.closes_at[head]) - 1
        has_room = left > 1 or head == path.vertices[0]
        if time <= limit and has_room and layout.before[record] <= arrival:
            path.cursor[position] = place + 1
            return _gather(layout, path, position, record, limit)
    return False


@inlined
def _gather(layout: Layout, path: Path, position: int, record: int, limit: int) -> bool:
    """Bundle an arc's records that follow the arrival, up to a time. False if there are none."""
    times, stop, limit = layout.times, layout.arc_stop[record], min(limit, path.state[_DEADLINE])
    start = first_above(times, record, stop, _arrival(layout, path, position))
    if start == stop or times[start] > limit:
        return False
    path.bundles.start[position] = start
    path.bundles.stop[position] = first_above(times, start + 1, stop, limit)
    return True


@inlined
def _close(layout: Layout, path: Path, length: int, ways: int, search: Search, sums: Array) -> None:
    bundles, through = path.bundles, layout.through
    path.may_lead_home[length - 1] = True
    has_through = through in (NONE, path.vertices[0]) or path.closes_at[through] == NONE
    if length < search.shortest or not has_through:
        return
    if layout.times[bundles.stop[length - 1] - 1] > layout.deadlines[_arrival(layout, path, 1)]:
        ways = count_in_window(layout, bundles, length, search.modulus)
        for p in range(length):
            path.state[_STEPS] += length * (bundles.stop[p] - bundles.start[p])
    sums[length - search.shortest, 0] = add(sums[length - search.shortest, 0], ways, search.modulus)
    path.most_cycles[0] += bundles.most[length - 1]


@inlined
def _leave(layout: Layout, path: Path, position: int) -> None:
    """Close the vertex if nothing led home. Otherwise open it, and all closed since it came."""
    if position == path.state[_LINKED_FROM]:
        path.state[_LINKED_FROM] = NEVER
    if position > 1 and not path.may_lead_home[position]:
        path.closes_at[path.vertices[position]] = _arrival(layout, path, position)
        return
    path.may_lead_home[position - 1] = True
    for i in range(path.state[_N_CLOSED] - 1, path.closed_before[position] - 1, -1):
        path.closes_at[path.closed[i, 0]] = path.closed[i, 1]
    path.state[_N_CLOSED] = path.closed_before[position]


@kernel
def probe_roots(
    layout: Layout, path: Path, longest: int, roots: Array, probes: int, seed: Array, steps: Array
) -> None:
    """Knuth's estimate, by random descents from first records that are spread through time."""
    out = layout.out
    for i, root in enumerate(roots):
        _begin(layout, path, root)
        n_firsts = out.start[root + 1] - out.start[root]
        for probe in range(probes):
            place = out.start[root] + int((probe + uniform(seed)) / probes * n_firsts)
            steps[i] += n_firsts / probes * _STEPS_PER_ENTRY
            path.first_stop[out.ends[place]] = 0
            if _open(layout, path, place):
                n_bundled = path.bundles.stop[0] - path.bundles.start[0]
                steps[i] += _descend(layout, path, longest, n_firsts / probes / n_bundled, seed)


@inlined
def _descend(layout: Layout, path: Path, longest: int, n_alike: float, seed: Array) -> float:
    """Early arcs lead to far more paths than late ones, so they are chosen more often."""
    bundles, state, last, steps = path.bundles, path.state, 0, 0.0
    n_groups = max(n_alike / state[_SCANNED], 1.0)
    while 0 < n_alike < 1e100:
        last += 1
        state[_STEPS], spent = 0, path.shared.state[SPENT]
        _enter(layout, path, last, longest, max(n_alike / n_groups, 1.0))
        all_odds, chosen = 0.0, (0, 0, 1.0)
        while _next_bundle(layout, path, last, longest):
            start, stop = bundles.start[last], bundles.stop[last]
            state[_STEPS] += _STEPS_PER_RECORD * (stop - start)
            if layout.heads[start] != path.vertices[0]:
                time_left = float(state[_DEADLINE] - layout.times[start] + 1)
                odds = time_left ** min(longest - last - 1, _STEEPEST_ODDS)
                all_odds += odds
                if uniform(seed) * all_odds < odds:
                    chosen = start, stop, odds
        shared_steps = _STEPS_PER_READ * (path.shared.state[SPENT] - spent)
        steps += n_groups * shared_steps + n_alike * (state[_STEPS] - shared_steps)
        bundles.start[last], bundles.stop[last], odds = chosen
        n_alike *= all_odds / odds
    for position in range(last, 0, -1):
        path.may_lead_home[position] = True
        _leave(layout, path, position)
    return steps
