"""A depth-first search for cycles that can be left and taken up again.

It lists them into rows, or counts them. A vertex is entered only if home is within reach of it.
Now and then the search also asks whether the path has cut itself off, and then backs out: so no
dead end costs more than a few passes over the graph.

`touches` holds how many arcs join each vertex to the path. In a chordless cycle the next vertex
has just the one that leads to it, and the last has also the one back to the root.
"""

from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array
from ...kernels.bundles import bundle
from ...kernels.chance import uniform
from ...kernels.compiling import inlined, kernel, subroutine
from ...kernels.residues import scramble
from ...kernels.roots import next_root, root_in_hand
from ...kernels.search import STEPS, VISITED, Meter, Network, Search, arcs_of, degree, spend

# Cells of Walk.state.
LAST, _N_NEAR, _FLOOR, _BEYOND = range(4)
_ON_PATH = 1 << 30
_STEPS_PER_ARC, _STEPS_PER_ENTRY = 3, 12
_STEPS_BETWEEN_LOOKS, _WORK_PER_LOOK = 1500, 10
_LONG = 16
_PROBING_STEPS = 100_000


@bundle
class Walk(NamedTuple):
    chordless: bool
    one_way: bool  # Of a cycle and its reverse, only one is wanted.
    shuffles: bool  # Arcs are tried at random, which reorders the network's lists.
    looks_far: bool  # Distances home are found for the whole length, and not for half.
    split_at: int  # The position at which paths are dealt out among parts.
    seed: Array
    state: Array
    path: Array
    next_arc: Array
    touches: Array
    home: Array  # The fewest arcs back to the root, or 0 for a vertex that is not near it.
    near: Array
    away: Array
    queue: Array


def new_walk(
    n_vertices: int,
    *,
    one_way: bool,
    looks_far: bool,
    chordless: bool = False,
    split_at: int = 0,
    seed: int | None = None,
) -> Walk:
    by_vertex = np.zeros((7, n_vertices + 1), np.uint32)
    seeds, state = np.array([seed or 0], np.int64), np.array([-1, 0, 0, 0], np.int64)
    return Walk(chordless, one_way, seed is not None, looks_far, split_at, seeds, state, *by_vertex)


@kernel
def walk_on(
    network: Network, walk: Walk, search: Search, rows: Array, sums: Array, meter: Meter
) -> int:
    """Search until `rows` is full or the meter says stop, and give the number of rows filled.

    With no rows, add to `sums[size - shortest, 0]` instead.
    """
    out, path, last = network.out, walk.path, walk.state[LAST]
    n_rows, steps, next_look = 0, 0, _STEPS_BETWEEN_LOOKS
    while not (n_rows and n_rows == len(rows)):
        if last < 0:
            if not next_root(search, meter):
                break
            meter.readings[STEPS] += _begin(network, walk, root_in_hand(search, meter), search)
            last = 0
        v, arc = path[last], walk.next_arc[last]
        is_spent = arc == out.start[v + 1] or out.ends[arc] <= walk.state[_FLOOR]
        if steps > next_look and last and not is_spent:
            is_open, cost = _look_ahead(network, walk, last, search)
            is_spent = not is_open
            next_look = _STEPS_BETWEEN_LOOKS + _WORK_PER_LOOK * cost if is_open else -1
            if spend(meter, steps + cost) and is_open:
                steps = 0
                break
            steps = 0
        if is_spent:
            _mark(network, walk, v, -1)
            last -= 1
            if last < 0:
                meter.readings[STEPS] += steps
                steps, next_look = 0, _STEPS_BETWEEN_LOOKS
            continue
        if walk.shuffles:
            other = arc + int(uniform(walk.seed) * (out.start[v + 1] - arc))
            out.ends[arc], out.ends[other] = out.ends[other], out.ends[arc]
        u, size = out.ends[arc], last + 2
        walk.next_arc[last] = arc + 1
        steps += _STEPS_PER_ARC
        if not _admits(walk, last, u, search.longest):
            continue
        path[last + 1] = u
        if search.parts > 1 and last + 1 == walk.split_at and not _is_own(walk, search):
            continue
        closes = last > 0 and walk.home[u] == 1
        if closes and size >= search.shortest and not (walk.one_way and path[1] > u):
            if len(rows):
                for position in range(size):
                    rows[n_rows, position] = path[position]
                n_rows += 1
            elif size > walk.split_at or not search.part:
                sums[size - search.shortest, 0] += 2 if walk.one_way else 1
        if size < search.longest and not (closes and walk.chordless):
            last += 1
            steps += _enter(network, walk, last, u)
            meter.readings[VISITED] += 1
    meter.readings[STEPS] += steps
    walk.state[LAST] = last
    return n_rows


@inlined
def _admits(walk: Walk, last: int, u: int, longest: int) -> bool:
    most_touches = 2 if last > 0 and walk.home[u] == 1 else 1
    return bool(walk.touches[u] <= most_touches and last + 1 + _to_home(walk, u) <= longest)


@inlined
def _to_home(walk: Walk, v: int) -> int:
    return int(np.int64(walk.home[v]) if walk.home[v] else walk.state[_BEYOND])


@inlined
def _is_own(walk: Walk, search: Search) -> bool:
    code = 1
    for position in range(walk.split_at + 1):
        code = scramble(code ^ walk.path[position])
    return (code & 0x7FFFFFFF) % search.parts == search.part


@inlined
def _enter(network: Network, walk: Walk, position: int, v: int) -> int:
    walk.path[position], walk.next_arc[position] = v, network.out.start[v]
    _mark(network, walk, v, 1)
    return _STEPS_PER_ENTRY + 2 * degree(network.out, v) * walk.chordless


@subroutine
def _mark(network: Network, walk: Walk, v: int, change: int) -> None:
    walk.touches[v] += change * _ON_PATH
    if walk.chordless:
        for arc in arcs_of(network.out, v):
            walk.touches[network.out.ends[arc]] += change
        if not network.symmetric:
            for arc in arcs_of(network.into, v):
                walk.touches[network.into.ends[arc]] += change


@subroutine
def _begin(network: Network, walk: Walk, root: int, search: Search) -> int:
    """Find the distances home, and stand at the root. Gives the steps that took."""
    into, home, near = network.into, walk.home, walk.near
    for i in range(walk.state[_N_NEAR]):
        home[near[i]] = 0
    floor = root if network.ranked else -1
    radius = search.longest if walk.looks_far else search.longest // 2
    near[0], done, n_near, steps = root, int(not _can_leave(network, root)), 1, 0
    while done < n_near and home[near[done]] < radius:
        v = near[done]
        done += 1
        for arc in arcs_of(into, v):
            u = into.ends[arc]
            if u <= floor:
                break
            steps += _STEPS_PER_ARC
            if not home[u] and u != root:
                home[u], near[n_near] = home[v] + 1, u
                n_near += 1
    walk.state[_N_NEAR], walk.state[_FLOOR] = n_near, floor
    walk.state[_BEYOND] = radius + 1 if done < n_near else search.longest
    return steps + _enter(network, walk, 0, root)


@inlined
def _can_leave(network: Network, root: int) -> bool:
    """Whether the root has an arc out that it may use; if undirected, also another to return by."""
    out, needed = network.out, 2 if network.symmetric else 1
    if not network.ranked:
        return True
    return bool(degree(out, root) >= needed and out.ends[out.start[root] + needed - 1] > root)


@subroutine
def _look_ahead(network: Network, walk: Walk, last: int, search: Search) -> tuple[bool, int]:
    """Whether the path can still get home, with enough vertices in reach; and the steps taken."""
    out, away, queue = network.out, walk.away, walk.queue
    queue[0], away[walk.path[last]] = walk.path[last], last
    done, n_reached, steps, sees_home, is_open = 0, 1, 0, False, False
    while done < n_reached and not is_open:
        v = queue[done]
        for arc in arcs_of(out, v):
            u = out.ends[arc]
            if u <= walk.state[_FLOOR]:
                break
            steps += _STEPS_PER_ARC
            is_free = not away[u] and walk.touches[u] <= int(done == 0) + int(walk.home[u] == 1)
            if is_free and away[v] + 1 + _to_home(walk, u) <= search.longest:
                away[u], queue[n_reached] = away[v] + 1, u
                n_reached += 1
                sees_home |= walk.home[u] == 1
        done += 1
        is_open = sees_home and last + n_reached >= search.shortest
    for i in range(n_reached):
        away[queue[i]] = 0
    return is_open, steps


@kernel
def probe_walks(
    network: Network, walk: Walk, search: Search, roots: Array, probes: int, steps: Array
) -> None:
    """Knuth's estimate: a random descent stands for as many as the inverse of its probability."""
    out = network.out
    for i, root in enumerate(roots):
        setting_up = _begin(network, walk, root, search)
        n_descents, effort = 0, 0
        while n_descents < probes and effort < _PROBING_STEPS + 2000 * probes:
            last, paths = 0, 1.0
            while paths < 1e100:
                n_choices, chosen, n_arcs = 0, 0, 0
                for arc in arcs_of(out, walk.path[last]):
                    u = out.ends[arc]
                    if u <= walk.state[_FLOOR]:
                        break
                    n_arcs += 1
                    ends_here = walk.chordless and last > 0 and walk.home[u] == 1
                    if _admits(walk, last, u, search.longest) and not ends_here:
                        n_choices += 1
                        chosen = np.int64(u) if uniform(walk.seed) * n_choices < 1 else chosen
                steps[i] += paths * n_arcs * _STEPS_PER_ARC
                effort += n_arcs
                if not n_choices or last + 2 >= search.longest:
                    break
                if n_choices > 1 and last and search.longest - last > _LONG:
                    is_open, cost = _look_ahead(network, walk, last, search)
                    effort += cost
                    if not is_open:
                        steps[i] += paths * min(cost * _WORK_PER_LOOK, _STEPS_BETWEEN_LOOKS)
                        break
                last, paths = last + 1, paths * n_choices
                steps[i] += paths * _enter(network, walk, last, chosen)
            for position in range(1, last + 1):
                _mark(network, walk, walk.path[position], -1)
            n_descents += 1
        _mark(network, walk, root, -1)
        steps[i] = steps[i] / n_descents + setting_up
