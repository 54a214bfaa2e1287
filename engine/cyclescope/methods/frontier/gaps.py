"""Pruning by length: how far a state's ends still have to go outside its part."""

from ...kernels.compiling import subroutine
from ...kernels.instructions import lowest_one
from .program import ANCHOR_SLOT, IS_PAST_ANCHOR, NO_SLOT, RIM, Program, is_outside, may_be_swapped
from .states import FULL, cell, code_at, mate_of, pattern_of, put
from .store import Scratch, Store


@subroutine
def measure_gaps(program: Program, store: Store, step: int) -> None:
    distance, gaps, rim = store.distance, store.gaps, program.steps[step, RIM]
    rest = rim
    while rest:
        slot = lowest_one(rest)
        rest &= rest - 1
        # The diagonal holds the way to the nearest vertex that may stand in for another.
        gaps[slot, slot] = _search_outside(program, store, step, program.vertices[step, slot])
        earlier = rim & (1 << slot) - 1
        while earlier:
            other = lowest_one(earlier)
            earlier &= earlier - 1
            gap = min(
                distance[program.vertices[step, other]], gaps[slot, slot] + gaps[other, other]
            )
            gaps[slot, other] = gaps[other, slot] = gap


@subroutine
def _search_outside(program: Program, store: Store, step: int, source: int) -> int:
    distance, queue, to_swapped = store.distance, store.queue, store.longest + 1
    apex = program.anchor if program.has_apex else -1
    for v in range(len(distance)):
        distance[v] = store.longest + 1
    queue[0], distance[source], done, n_reached = source, 0, 0, 1
    while done < n_reached:
        v = queue[done]
        done += 1
        if may_be_swapped(program, step, v):
            to_swapped = min(to_swapped, distance[v])
        for at in range(program.start[v], program.start[v + 1] if v != apex else 0):
            link = program.halves[at] >> 1
            w = program.ends[link, 1 - (program.halves[at] & 1)]
            if distance[w] > distance[v] + 1 and is_outside(program, step, link):
                distance[w], queue[n_reached] = distance[v] + 1, w
                n_reached += 1
    return to_swapped


@subroutine
def length_to_complete(program: Program, store: Store, scratch: Scratch, step: int) -> int:
    """A lower bound on the links outside the part that any cycle with this state needs.

    Each end gets a radius, in half links, such that no two that could be joined overlap.
    """
    key, radius, gaps = scratch.key, scratch.work, store.gaps
    ends, anchor = pattern_of(key, 0, store.n_words) >> 32, program.steps[step, ANCHOR_SLOT]
    is_one_path = (ends & (ends - 1)) & ((ends & (ends - 1)) - 1) == 0
    to_apex = 0  # How many ends will be joined to the apex, which is near them all.
    if program.has_apex and ends and not program.steps[step, IS_PAST_ANCHOR]:
        code = code_at(key, 0, anchor) if anchor != NO_SLOT else 0
        to_apex = 0 if code == FULL else 1 if code else 2
        ends &= ~(1 << anchor) if code else -1
    total = largest = second = 0
    for is_widening in (False, True):
        total, rest = 0, ends
        while rest:
            slot = lowest_one(rest)
            rest &= rest - 1
            others, least = ends & ~(1 << slot), 2 * store.longest + 2
            if not is_one_path:
                others &= ~(1 << mate_of(code_at(key, 0, slot)))
            while others:
                other = lowest_one(others)
                others &= others - 1
                gap = gaps[slot, other]
                least = min(least, 2 * gap - cell(radius, other) if is_widening else gap)
            put(radius, slot, least)
            total += least
            largest, second = max(largest, least), max(second, min(largest, least))
        if to_apex:
            return (total - largest - second * (to_apex - 1) + 1) // 2 + to_apex
    return (total + 1) // 2
