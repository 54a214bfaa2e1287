"""Counts the chordless cycles of a small piece, with each set of vertices in two words of bits.

A vertex is *free* while no vertex of the path, other than the root, touches it. The root's free
neighbours are the *closers*: they may only come last. So a path that steps to v closes once for
each closer that v leads to, goes on through each other free vertex that v leads to, and leaves
nothing that v touches free.
"""

from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array
from ...kernels.bundles import bundle
from ...kernels.compiling import inlined, kernel, subroutine
from ...kernels.instructions import count_ones, lowest_one, wrapping_subtract
from ...kernels.residues import scramble
from ...kernels.roots import next_root, root_in_hand
from ...kernels.search import STEPS, VISITED, Meter, Network, Search, spend

MOST_VERTICES = 128
_STEPS_PER_ENTRY, _STEPS_BETWEEN_LOOKS, _WORK_PER_LOOK = 8, 100, 6

Bits = tuple[int, int]


@bundle
class Masks(NamedTuple):
    one_way: bool  # The graph is undirected, so each cycle is searched one way round.
    ranked: bool
    split_at: int  # The position at which paths are dealt out among parts.
    # By vertex. An arc whose reverse is there too would be a chord, and leads nowhere.
    ahead: Array
    behind: Array
    touching: Array
    # By position on the path.
    choices: Array
    free: Array
    codes: Array
    near: Array  # By d, the vertices that are at most d arcs from home.


def new_masks(network: Network, split_at: int) -> Masks:
    n = len(network.out.start) - 1
    arcs = np.zeros((MOST_VERTICES, MOST_VERTICES), bool)
    arcs[np.repeat(np.arange(n), np.diff(network.out.start)), network.out.ends] = True
    ahead = arcs if network.symmetric else arcs & ~arcs.T
    sets = np.packbits(np.array([ahead, ahead.T, arcs | arcs.T]), axis=2, bitorder="little")
    choices, free, near = np.zeros((3, MOST_VERTICES + 1, 2), np.int64)
    ahead, behind, touching = np.ascontiguousarray(sets).view(np.int64)
    codes, one_way = np.ones(MOST_VERTICES + 1, np.int64), network.symmetric
    return Masks(
        one_way, network.ranked, split_at, ahead, behind, touching, choices, free, codes, near
    )


@kernel
def count_by_masks(masks: Masks, search: Search, sums: Array, meter: Meter) -> None:
    """Add to `sums[size - shortest, 0]`."""
    while next_root(search, meter):
        root = root_in_hand(search, meter)
        others = _others(masks, root)
        firsts, closers = _both(_row(masks.ahead, root), others), _row(masks.behind, root)
        closers = _both(closers, others)
        inner = _without(others, _row(masks.touching, root))
        meter.readings[STEPS] += _measure_near(masks, closers, inner, search.longest)
        while _any(firsts):
            first, firsts = _pop(firsts)
            closers = firsts if masks.one_way else closers
            masks.codes[0] = root
            if _any(closers) and _search(masks, first, inner, closers, search, sums, meter):
                return


@subroutine
def _search(
    masks: Masks, v: int, inner: Bits, closers: Bits, search: Search, sums: Array, meter: Meter
) -> bool:
    """The paths that go from the root to v first. Tells whether the meter says stop."""
    free, position = _either(inner, closers), 1
    steps, visited, next_look, must_stop = 0, 0, _STEPS_BETWEEN_LOOKS, False
    while position and not must_stop:
        steps, visited = steps + _STEPS_PER_ENTRY, visited + 1
        led_to, size = _both(_row(masks.ahead, v), free), position + 2
        if search.parts > 1 and position <= masks.split_at:
            masks.codes[position] = code = scramble(masks.codes[position - 1] ^ v << 8)
            if position == masks.split_at and (code & 0x7FFFFFFF) % search.parts != search.part:
                led_to = (0, 0)
        if size >= search.shortest and (position >= masks.split_at or not search.part):
            found = _size(_both(led_to, closers))
            sums[np.uint64(size - search.shortest), 0] += found << masks.one_way
        free = _without(free, _row(masks.touching, v))
        choices = _both(_both(led_to, inner), _row(masks.near, search.longest - size + 1))
        if not _any(_both(free, closers)):
            choices = (0, 0)
        while position:
            if _any(choices) and steps > next_look:
                is_open, cost = _leads_home(masks, choices, free, closers)
                next_look = _STEPS_BETWEEN_LOOKS + _WORK_PER_LOOK * cost if is_open else -1
                must_stop, steps = spend(meter, steps + cost), 0
                choices = choices if is_open else (0, 0)
            if _any(choices):
                v, choices = _pop(choices)
                _set_row(masks.choices, position, choices)
                _set_row(masks.free, position, free)
                position += 1
                break
            position -= 1
            choices, free = _row(masks.choices, position), _row(masks.free, position)
    meter.readings[VISITED] += visited
    return spend(meter, steps)


@inlined
def _leads_home(masks: Masks, choices: Bits, free: Bits, closers: Bits) -> tuple[bool, int]:
    """Whether a closer can still be reached, and the steps taken."""
    waiting, steps = choices, 0
    while _any(waiting) and not _any(_both(waiting, closers)):
        v, waiting = _pop(waiting)
        reached = _both(_row(masks.ahead, v), free)
        waiting, free, steps = _either(waiting, reached), _without(free, reached), steps + 3
    return _any(waiting), steps


@inlined
def _measure_near(masks: Masks, closers: Bits, inner: Bits, longest: int) -> int:
    near, fringe = closers, closers
    for distance in range(1, longest):
        _set_row(masks.near, distance, near)
        beyond = (0, 0)
        while _any(fringe):
            v, fringe = _pop(fringe)
            beyond = _either(beyond, _row(masks.behind, v))
        fringe = _without(_both(beyond, inner), near)
        near = _either(near, fringe)
    return 2 * longest + 3 * _size(near)


@inlined
def _others(masks: Masks, root: int) -> Bits:
    """The vertices that this root's search may use, if they are its neighbours or beyond."""
    if not masks.ranked:
        return (~(1 << root), -1) if root < 64 else (-1, ~(1 << root - 64))
    return (-2 << root, -1) if root < 64 else (0, -2 << root - 64)


@inlined
def _row(sets: Array, index: int) -> Bits:
    return sets[np.uint64(index), 0], sets[np.uint64(index), 1]


@inlined
def _set_row(sets: Array, index: int, bits: Bits) -> None:
    sets[np.uint64(index), 0], sets[np.uint64(index), 1] = bits


@inlined
def _both(a: Bits, b: Bits) -> Bits:
    return a[0] & b[0], a[1] & b[1]


@inlined
def _either(a: Bits, b: Bits) -> Bits:
    return a[0] | b[0], a[1] | b[1]


@inlined
def _without(a: Bits, b: Bits) -> Bits:
    return a[0] & ~b[0], a[1] & ~b[1]


@inlined
def _any(bits: Bits) -> bool:
    return bits[0] | bits[1] != 0


@inlined
def _size(bits: Bits) -> int:
    return int(count_ones(bits[0]) + count_ones(bits[1]))


@inlined
def _pop(bits: Bits) -> tuple[int, Bits]:
    """The first vertex, and the rest."""
    low, high = bits
    vertex = lowest_one(low) if low else 64 + lowest_one(high)
    return vertex, (low & wrapping_subtract(low, 1), high & wrapping_subtract(high, low == 0))
