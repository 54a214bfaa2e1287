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

# Cells of Stack.state.
LAST, _N_NEAR, _FLOOR, _BEYOND = range(4)
_STEPS_PER_ARC, _STEPS_PER_ENTRY = 2, 16
_STEPS_BETWEEN_LOOKS, _WORK_PER_LOOK = 1500, 12
_LONG = 16
_PROBING_STEPS_PER_DESCENT = 5000


@bundle
class Stack(NamedTuple):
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


def new_stack(
    network: Network,
    *,
    one_way: bool,
    looks_far: bool,
    chordless: bool = False,
    split_at: int = 0,
    seed: int | None = None,
) -> Stack:
    n, m = len(network.out.start), len(network.out.ends)
    seeds, state = np.array([seed or 0], np.int64), np.array([-1, 0, 0, 0], np.int64)
    arrays: list[Array] = [seeds, state, np.empty(m + n, np.uint32), *np.zeros((10, n), np.uint32)]
    return Stack(chordless, one_way, seed is not None, looks_far, split_at, *arrays)


@kernel
def search_on(
    network: Network, stack: Stack, search: Search, rows: Array, sums: Array, meter: Meter
) -> int:
    """Search until `rows` is full or the meter says stop, and give the number of rows filled.

    With no rows, add to `sums[size - shortest, 0]` instead.
    """
    path, choices, last = stack.path, stack.choices, stack.state[LAST]
    n_rows, steps, visited, next_look = 0, 0, 0, _STEPS_BETWEEN_LOOKS
    while True:
        if last < 0:
            meter.readings[STEPS] += steps
            steps, next_look = 0, _STEPS_BETWEEN_LOOKS
            if not next_root(search, meter):
                break
            meter.readings[STEPS] += _begin(network, stack, root_in_hand(search, meter), search)
            last = 0
        top = np.uint64(last)
        choice, stop = stack.next_choice[top], stack.stop_choice[top]
        if steps > next_look and last and choice < stop:
            is_open, cost = _look_ahead(network, stack, last, search)
            next_look = _STEPS_BETWEEN_LOOKS + _WORK_PER_LOOK * cost if is_open else -1
            must_stop, steps = spend(meter, steps + cost), 0
            if not is_open:
                choice = stop
            elif must_stop:
                break
        if choice == stop:
            _leave(stack, last)
            last -= 1
            continue
        if stack.shuffles:
            other = choice + int(uniform(stack.seed) * (np.int64(stop) - choice))
            choices[choice], choices[other] = choices[other], choices[choice]
        u, size = choices[choice], last + 2
        stack.next_choice[top], path[np.uint64(last + 1)] = choice + 1, u
        if last == 0 and not _take_first(network, stack, u):
            continue
        if search.parts > 1 and last + 1 == stack.split_at and not _is_own(stack, search):
            continue
        if _goes_on(stack, last, u, search.longest):
            last, visited = last + 1, visited + 1
            steps += _enter(network, stack, last, u, search.longest)
        if stack.closes[u] and size >= search.shortest:
            if len(rows):
                for position in span(0, size):
                    rows[np.uint64(n_rows), position] = path[position]
                n_rows += 1
                if n_rows == len(rows):
                    break
            elif size > stack.split_at or not search.part:
                sums[size - search.shortest, 0] += 2 if stack.one_way else 1
    meter.readings[STEPS] += steps
    meter.readings[VISITED] += visited
    stack.state[LAST] = last
    return n_rows


@inlined
def _take_first(network: Network, stack: Stack, u: int) -> bool:
    """Whether u may follow the root. One way round, it then never closes a cycle again."""
    if stack.one_way:
        stack.n_closers[0] -= stack.closes[u]
        stack.closes[u], stack.blocked[u] = 0, stack.chordless
    return bool(network.symmetric or not (stack.chordless and stack.home[u] == 1))


@inlined
def _goes_on(stack: Stack, last: int, u: int, longest: int) -> bool:
    """Whether a path may pass through u."""
    if stack.n_closers[np.uint64(last)] <= stack.closes[u] or (stack.chordless and stack.closes[u]):
        return False
    return last + 1 + max(_to_home(stack, u), 2) <= longest


@inlined
def _signed(number: int) -> int:
    return int(np.int64(number))


@inlined
def _to_home(stack: Stack, v: int) -> int:
    return int(np.int64(stack.home[v]) if stack.home[v] else stack.state[_BEYOND])


@inlined
def _is_own(stack: Stack, search: Search) -> bool:
    code = 1
    for position in range(stack.split_at + 1):
        code = scramble(code ^ stack.path[position])
    return (code & 0x7FFFFFFF) % search.parts == search.part


@inlined
def _enter(network: Network, stack: Stack, position: int, v: int, longest: int) -> int:
    here, before, floor = np.uint64(position), np.uint64(position - 1), stack.state[_FLOOR]
    stop, n_closers = _signed(stack.stop_choice[before]), _signed(stack.n_closers[before])
    if stack.chordless:
        if not network.symmetric:
            stop, n_closers = _block(network.into, stack, v, stop, n_closers)
        stack.next_choice[here] = stop
        stop, n_closers = _block(network.out, stack, v, stop, n_closers)
    else:
        stack.next_choice[here], stack.blocked[v] = stop, 1
        n_closers -= stack.closes[v]
        for arc in arcs_of(network.out, v):
            u = network.out.ends[arc]
            if u <= floor:
                break
            stack.choices[np.uint64(stop)] = u
            stop += (stack.blocked[u] == 0) & (position + 1 + _to_home(stack, u) <= longest)
    stack.stop_choice[here], stack.n_closers[here] = stop, n_closers
    return _STEPS_PER_ENTRY + _STEPS_PER_ARC * degree(network.out, v)


@inlined
def _block(side: Adjacency, stack: Stack, v: int, stop: int, n_closers: int) -> tuple[int, int]:
    """Block and stack v's free neighbours, without a branch. The rest stay as they were."""
    for arc in arcs_of(side, v):
        u = side.ends[arc]
        is_free = (stack.blocked[u] == 0) & (u > stack.state[_FLOOR])
        stack.choices[np.uint64(stop)] = u
        stack.blocked[u] |= is_free
        stop, n_closers = stop + is_free, n_closers - (is_free & (stack.closes[u] != 0))
    return stop, n_closers


@inlined
def _leave(stack: Stack, position: int) -> None:
    if stack.chordless:
        first = _signed(stack.stop_choice[position - 1]) if position else 0
        for choice in span(first, stack.stop_choice[np.uint64(position)]):
            stack.blocked[stack.choices[choice]] = 0
    if position == 0 or not stack.chordless:
        stack.blocked[stack.path[np.uint64(position)]] = 0


@subroutine
def _begin(network: Network, stack: Stack, root: int, search: Search) -> int:
    """Stand at the root, with the distances home. Gives the steps that took."""
    for i in range(stack.state[_N_NEAR]):
        stack.home[stack.near[i]] = stack.closes[stack.near[i]] = 0
    stack.state[_N_NEAR], stack.state[_FLOOR] = 0, root if network.ranked else -1
    stack.path[0], stack.blocked[root], n_choices = root, 1, 0
    for arc in arcs_of(network.out, root):
        if network.out.ends[arc] <= stack.state[_FLOOR]:
            break
        stack.choices[n_choices], n_choices = network.out.ends[arc], n_choices + 1
    n_choices = 0 if n_choices <= network.symmetric else n_choices
    stack.next_choice[0], stack.stop_choice[0] = 0, n_choices
    if not n_choices:
        return _STEPS_PER_ENTRY
    steps = _search_homeward(network, stack, root, search.longest)
    if stack.chordless and not network.symmetric:
        for u in stack.choices[:n_choices]:
            stack.n_closers[0] -= stack.closes[u]
            stack.blocked[u], stack.closes[u] = 1, 0
    return steps


@inlined
def _search_homeward(network: Network, stack: Stack, root: int, longest: int) -> int:
    into, home, near = network.into, stack.home, stack.near
    radius = longest if stack.looks_far else longest // 2
    near[0], stack.n_closers[0] = root, 0
    done, n_near, steps = 0, 1, 0
    while done < n_near and home[near[done]] < radius:
        v = near[done]
        for arc in arcs_of(into, v):
            u = into.ends[arc]
            if u <= stack.state[_FLOOR]:
                break
            steps += 2 * _STEPS_PER_ARC
            if not home[u] and u != root:
                home[u], stack.closes[u], near[n_near] = home[v] + 1, done == 0, u
                stack.n_closers[0] += done == 0
                n_near += 1
        done += 1
    stack.state[_N_NEAR], stack.state[_BEYOND] = n_near, radius + 1 if done < n_near else longest
    return steps


@subroutine
def _look_ahead(network: Network, stack: Stack, last: int, search: Search) -> tuple[bool, int]:
    """Whether a choice leads home, with enough vertices in reach; and the steps taken."""
    out, away, queue, n_reached = network.out, stack.away, stack.queue, 0
    for choice in span(stack.next_choice[last], stack.stop_choice[last]):
        queue[n_reached], away[stack.choices[choice]] = stack.choices[choice], last + 1
        n_reached += 1
    done, steps, sees_home, is_open = 0, n_reached, False, False
    while done < n_reached and not is_open:
        v = queue[done]
        for arc in arcs_of(out, v):
            u = out.ends[arc]
            if u <= stack.state[_FLOOR]:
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
def probe_paths(
    network: Network, stack: Stack, search: Search, roots: Array, probes: int, steps: Array
) -> None:
    """Knuth's estimate: a random descent stands for as many as the inverse of its probability."""
    for i, root in enumerate(roots):
        n_descents, effort = 0, 0
        while n_descents < probes and effort < _PROBING_STEPS_PER_DESCENT * probes:
            cost = _begin(network, stack, root, search)
            steps[i], effort, n_descents = steps[i] + cost, effort + cost, n_descents + 1
            last, paths = 0, float(stack.stop_choice[0])
            u, n_choices = 0, 0
            for choice in range(int(uniform(stack.seed) * paths) + 1 if paths else 0):
                u = _signed(stack.choices[choice])
                n_choices = _take_first(network, stack, u) and _goes_on(stack, 0, u, search.longest)
            while n_choices and paths < 1e100:
                last, paths = last + 1, paths * n_choices
                stack.path[last], n_choices = u, 0
                steps[i] += paths * _enter(network, stack, last, u, search.longest)
                for other in stack.choices[stack.next_choice[last] : stack.stop_choice[last]]:
                    if _goes_on(stack, last, other, search.longest):
                        n_choices += 1
                        u = other if uniform(stack.seed) * n_choices < 1 else u
                if n_choices > 1 and search.longest - last > _LONG:
                    is_open, cost = _look_ahead(network, stack, last, search)
                    effort, n_choices = effort + cost, n_choices * is_open
                    steps[i] += 0 if is_open else paths * min(cost, _STEPS_BETWEEN_LOOKS)
            for position in range(last, -1, -1):
                _leave(stack, position)
        steps[i] /= n_descents
