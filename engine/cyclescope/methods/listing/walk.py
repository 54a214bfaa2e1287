"""A depth-first search for cycles that can be left and taken up again.

It lists them into rows, or counts them. A vertex is entered only if home is within reach of it,
and some *closer*, a vertex that may come last, is still free. Now and then the search also asks
whether the path has cut itself off, and then backs out: so no dead end costs more than a few passes
over the graph.

Entering a vertex stacks its free neighbours as the *choices* for the next. A plain search blocks
the path's vertices. A chordless one blocks all their neighbours too.
"""

from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array
from ...kernels.bundles import bundle
from ...kernels.chance import uniform
from ...kernels.compiling import inlined, kernel, subroutine
from ...kernels.residues import scramble
from ...kernels.roots import next_root, root_in_hand
from ...kernels.search import (
    STEPS,
    VISITED,
    Adjacency,
    Meter,
    Network,
    Search,
    arcs_of,
    degree,
    span,
    spend,
)

# Cells of Walk.state.
LAST, _N_NEAR, _FLOOR, _BEYOND = range(4)
_STEPS_PER_ARC, _STEPS_PER_ENTRY = 2, 16
_STEPS_BETWEEN_LOOKS, _WORK_PER_LOOK = 1500, 12
_LONG = 16
_PROBING_STEPS_PER_DESCENT = 5000


@bundle
class Walk(NamedTuple):
    chordless: bool
    one_way: bool  # Of a cycle and its reverse, only one is wanted.
    shuffles: bool  # Choices are taken at random.
    looks_far: bool  # Distances home are found for the whole length, and not for half.
    split_at: int  # The position at which paths are dealt out among parts.
    seed: Array
    state: Array
    choices: Array
    # By position on the path.
    path: Array
    next_choice: Array
    stop_choice: Array
    n_closers: Array
    # By vertex.
    blocked: Array
    closes: Array
    home: Array  # The fewest arcs back to the root, or 0 for a vertex that is not near it.
    near: Array
    away: Array
    queue: Array


def new_walk(
    network: Network,
    *,
    one_way: bool,
    looks_far: bool,
    chordless: bool = False,
    split_at: int = 0,
    seed: int | None = None,
) -> Walk:
    n, m = len(network.out.start), len(network.out.ends)
    seeds, state = np.array([seed or 0], np.int64), np.array([-1, 0, 0, 0], np.int64)
    arrays: list[Array] = [seeds, state, np.empty(m + n, np.uint32), *np.zeros((10, n), np.uint32)]
    return Walk(chordless, one_way, seed is not None, looks_far, split_at, *arrays)


@kernel
def walk_on(
    network: Network, walk: Walk, search: Search, rows: Array, sums: Array, meter: Meter
) -> int:
    """Search until `rows` is full or the meter says stop, and give the number of rows filled.

    With no rows, add to `sums[size - shortest, 0]` instead.
    """
    path, choices, last = walk.path, walk.choices, walk.state[LAST]
    n_rows, steps, visited, next_look = 0, 0, 0, _STEPS_BETWEEN_LOOKS
    while True:
        if last < 0:
            meter.readings[STEPS] += steps
            steps, next_look = 0, _STEPS_BETWEEN_LOOKS
            if not next_root(search, meter):
                break
            meter.readings[STEPS] += _begin(network, walk, root_in_hand(search, meter), search)
            last = 0
        top = np.uint64(last)
        choice, stop = walk.next_choice[top], walk.stop_choice[top]
        if steps > next_look and last and choice < stop:
            is_open, cost = _look_ahead(network, walk, last, search)
            next_look = _STEPS_BETWEEN_LOOKS + _WORK_PER_LOOK * cost if is_open else -1
            must_stop, steps = spend(meter, steps + cost), 0
            if not is_open:
                choice = stop
            elif must_stop:
                break
        if choice == stop:
            _leave(walk, last)
            last -= 1
            continue
        if walk.shuffles:
            other = choice + int(uniform(walk.seed) * (np.int64(stop) - choice))
            choices[choice], choices[other] = choices[other], choices[choice]
        u, size = choices[choice], last + 2
        walk.next_choice[top], path[np.uint64(last + 1)] = choice + 1, u
        if last == 0 and not _take_first(network, walk, u):
            continue
        if search.parts > 1 and last + 1 == walk.split_at and not _is_own(walk, search):
            continue
        if _goes_on(walk, last, u, search.longest):
            last, visited = last + 1, visited + 1
            steps += _enter(network, walk, last, u, search.longest)
        if walk.closes[u] and size >= search.shortest:
            if len(rows):
                for position in span(0, size):
                    rows[np.uint64(n_rows), position] = path[position]
                n_rows += 1
                if n_rows == len(rows):
                    break
            elif size > walk.split_at or not search.part:
                sums[size - search.shortest, 0] += 2 if walk.one_way else 1
    meter.readings[STEPS] += steps
    meter.readings[VISITED] += visited
    walk.state[LAST] = last
    return n_rows


@inlined
def _take_first(network: Network, walk: Walk, u: int) -> bool:
    """Whether u may follow the root. One way round, it then never closes a cycle again."""
    if walk.one_way:
        walk.n_closers[0] -= walk.closes[u]
        walk.closes[u], walk.blocked[u] = 0, walk.chordless
    return bool(network.symmetric or not (walk.chordless and walk.home[u] == 1))


@inlined
def _goes_on(walk: Walk, last: int, u: int, longest: int) -> bool:
    """Whether a path may pass through u."""
    if walk.n_closers[np.uint64(last)] <= walk.closes[u] or (walk.chordless and walk.closes[u]):
        return False
    return last + 1 + max(_to_home(walk, u), 2) <= longest


@inlined
def _signed(number: int) -> int:
    return int(np.int64(number))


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
def _enter(network: Network, walk: Walk, position: int, v: int, longest: int) -> int:
    here, before, floor = np.uint64(position), np.uint64(position - 1), walk.state[_FLOOR]
    stop, n_closers = _signed(walk.stop_choice[before]), _signed(walk.n_closers[before])
    if walk.chordless:
        if not network.symmetric:
            stop, n_closers = _block(network.into, walk, v, stop, n_closers)
        walk.next_choice[here] = stop
        stop, n_closers = _block(network.out, walk, v, stop, n_closers)
    else:
        walk.next_choice[here], walk.blocked[v] = stop, 1
        n_closers -= walk.closes[v]
        for arc in arcs_of(network.out, v):
            u = network.out.ends[arc]
            if u <= floor:
                break
            walk.choices[np.uint64(stop)] = u
            stop += (walk.blocked[u] == 0) & (position + 1 + _to_home(walk, u) <= longest)
    walk.stop_choice[here], walk.n_closers[here] = stop, n_closers
    return _STEPS_PER_ENTRY + _STEPS_PER_ARC * degree(network.out, v)


@inlined
def _block(side: Adjacency, walk: Walk, v: int, stop: int, n_closers: int) -> tuple[int, int]:
    """Block and stack v's free neighbours, without a branch. The rest stay as they were."""
    for arc in arcs_of(side, v):
        u = side.ends[arc]
        is_free = (walk.blocked[u] == 0) & (u > walk.state[_FLOOR])
        walk.choices[np.uint64(stop)] = u
        walk.blocked[u] |= is_free
        stop, n_closers = stop + is_free, n_closers - (is_free & (walk.closes[u] != 0))
    return stop, n_closers


@inlined
def _leave(walk: Walk, position: int) -> None:
    if walk.chordless:
        first = _signed(walk.stop_choice[position - 1]) if position else 0
        for choice in span(first, walk.stop_choice[np.uint64(position)]):
            walk.blocked[walk.choices[choice]] = 0
    if position == 0 or not walk.chordless:
        walk.blocked[walk.path[np.uint64(position)]] = 0


@subroutine
def _begin(network: Network, walk: Walk, root: int, search: Search) -> int:
    """Stand at the root, with the distances home. Gives the steps that took."""
    for i in range(walk.state[_N_NEAR]):
        walk.home[walk.near[i]] = walk.closes[walk.near[i]] = 0
    walk.state[_N_NEAR], walk.state[_FLOOR] = 0, root if network.ranked else -1
    walk.path[0], walk.blocked[root], n_choices = root, 1, 0
    for arc in arcs_of(network.out, root):
        if network.out.ends[arc] <= walk.state[_FLOOR]:
            break
        walk.choices[n_choices], n_choices = network.out.ends[arc], n_choices + 1
    n_choices = 0 if n_choices <= network.symmetric else n_choices
    walk.next_choice[0], walk.stop_choice[0] = 0, n_choices
    if not n_choices:
        return _STEPS_PER_ENTRY
    steps = _search_homeward(network, walk, root, search.longest)
    if walk.chordless and not network.symmetric:
        for u in walk.choices[:n_choices]:
            walk.n_closers[0] -= walk.closes[u]
            walk.blocked[u], walk.closes[u] = 1, 0
    return steps


@inlined
def _search_homeward(network: Network, walk: Walk, root: int, longest: int) -> int:
    into, home, near = network.into, walk.home, walk.near
    radius = longest if walk.looks_far else longest // 2
    near[0], walk.n_closers[0] = root, 0
    done, n_near, steps = 0, 1, 0
    while done < n_near and home[near[done]] < radius:
        v = near[done]
        for arc in arcs_of(into, v):
            u = into.ends[arc]
            if u <= walk.state[_FLOOR]:
                break
            steps += 2 * _STEPS_PER_ARC
            if not home[u] and u != root:
                home[u], walk.closes[u], near[n_near] = home[v] + 1, done == 0, u
                walk.n_closers[0] += done == 0
                n_near += 1
        done += 1
    walk.state[_N_NEAR], walk.state[_BEYOND] = n_near, radius + 1 if done < n_near else longest
    return steps


@subroutine
def _look_ahead(network: Network, walk: Walk, last: int, search: Search) -> tuple[bool, int]:
    """Whether a choice leads home, with enough vertices in reach; and the steps taken."""
    out, away, queue, n_reached = network.out, walk.away, walk.queue, 0
    for choice in span(walk.next_choice[last], walk.stop_choice[last]):
        queue[n_reached], away[walk.choices[choice]] = walk.choices[choice], last + 1
        n_reached += 1
    done, steps, sees_home, is_open = 0, n_reached, False, False
    while done < n_reached and not is_open:
        v = queue[done]
        for arc in arcs_of(out, v):
            u = out.ends[arc]
            if u <= walk.state[_FLOOR]:
                break
            steps += 2 * _STEPS_PER_ARC
            if not (away[u] or walk.blocked[u]):
                if away[v] + 1 + _to_home(walk, u) <= search.longest:
                    away[u], queue[n_reached] = away[v] + 1, u
                    n_reached += 1
        done, sees_home = done + 1, sees_home or walk.closes[v] == 1
        is_open = sees_home and last + 1 + n_reached >= search.shortest
    for i in range(n_reached):
        away[queue[i]] = 0
    return is_open, steps


@kernel
def probe_walks(
    network: Network, walk: Walk, search: Search, roots: Array, probes: int, steps: Array
) -> None:
    """Knuth's estimate: a random descent stands for as many as the inverse of its probability."""
    for i, root in enumerate(roots):
        n_descents, effort = 0, 0
        while n_descents < probes and effort < _PROBING_STEPS_PER_DESCENT * probes:
            cost = _begin(network, walk, root, search)
            steps[i], effort, n_descents = steps[i] + cost, effort + cost, n_descents + 1
            last, paths = 0, float(walk.stop_choice[0])
            u, n_choices = 0, 0
            for choice in range(int(uniform(walk.seed) * paths) + 1 if paths else 0):
                u = _signed(walk.choices[choice])
                n_choices = _take_first(network, walk, u) and _goes_on(walk, 0, u, search.longest)
            while n_choices and paths < 1e100:
                last, paths = last + 1, paths * n_choices
                walk.path[last], n_choices = u, 0
                steps[i] += paths * _enter(network, walk, last, u, search.longest)
                for other in walk.choices[walk.next_choice[last] : walk.stop_choice[last]]:
                    if _goes_on(walk, last, other, search.longest):
                        n_choices += 1
                        u = other if uniform(walk.seed) * n_choices < 1 else u
                if n_choices > 1 and search.longest - last > _LONG:
                    is_open, cost = _look_ahead(network, walk, last, search)
                    effort, n_choices = effort + cost, n_choices * is_open
                    steps[i] += 0 if is_open else paths * min(cost, _STEPS_BETWEEN_LOOKS)
            for position in range(last, -1, -1):
                _leave(walk, position)
        steps[i] /= n_descents
