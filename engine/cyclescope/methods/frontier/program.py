"""A plan as a list of steps, each a link or a join, with all that a step needs worked out.

A vertex keeps one slot for as long as it is on any rim, so a join changes a state only in the
slots that it touches.
"""

from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array
from ...kernels.bundles import bundle
from ...kernels.compiling import inlined, kernel, subroutine
from ...kernels.instructions import lowest_one
from .circuit import NO_WAY, Circuit
from .parts import (
    COST,
    FORCED,
    LEFT,
    LINKS,
    MOST_SLOTS,
    N_PARTS,
    PAIRS,
    RIGHT,
    WIDTH,
    Tree,
    is_larger,
    outside,
    vertex_at,
)

NO_LINK = NO_SLOT = -1

# Columns of Program.steps. The sets are masks of slots.
(
    LINK,
    PART,
    SIDE,  # Which end of the memory its table takes. Its two parts' tables lie at the other.
    FIRST,  # The first step of its part.
    BIG,  # The step of its larger part. That of the smaller is the step before.
    RIM,
    MAY_START,  # Where a path may start, or end, and still be completed.
    MAY_END,
    FORGOTTEN,  # Where it no longer matters whether a vertex is used up.
    TWINNED,
    ANCHOR_SLOT,
    IS_PAST_ANCHOR,
    HOLDS_FORCED,
) = range(13)


@bundle
class Program(NamedTuple):
    steps: Array
    vertices: Array  # [step, slot], for the rim.
    classes: Array  # [step, slot]: the slots of its twins, itself too.
    slots: Array  # By vertex.
    step_of_link: Array
    first_twinned: Array  # By vertex: the first step at which it may change places with a twin.
    expected: Array  # [step]: the pairs of states, and the nanoseconds, by the planner's model.
    ends: Array  # From here on, the circuit.
    edges: Array
    kinds: Array  # [link, side]. Twins have links of the same kinds.
    forced: Array
    start: Array
    halves: Array
    directed: bool
    anchor: int
    has_apex: bool


def program_of(circuit: Circuit, tree: Tree, kinds: Array) -> Program:
    n_steps, n = 2 * circuit.n_links - 1, circuit.n_vertices
    program = Program(
        np.zeros((n_steps, HOLDS_FORCED + 1), np.int64),
        np.empty((n_steps, MOST_SLOTS), np.int32),
        np.empty((n_steps, MOST_SLOTS), np.int32),
        np.full(n, NO_SLOT),
        np.empty(circuit.n_links, np.int64),
        np.full(n, n_steps),
        np.empty((n_steps, 2)),
        circuit.ends,
        circuit.edges,
        kinds,
        circuit.forced,
        *circuit.incidence,
        circuit.directed,
        circuit.anchor,
        circuit.has_apex,
    )
    schedule(tree, program, *np.zeros((2, n), np.int64))
    return program


@kernel
def schedule(tree: Tree, program: Program, n_waiting: Array, marks: Array) -> None:
    steps, parts = program.steps, tree.parts
    root = tree.counters[N_PARTS] - 1
    steps[len(steps) - 1, PART] = root
    for step in range(len(steps) - 1, -1, -1):
        part = steps[step, PART]
        steps[step, FIRST] = step - 2 * parts[part, LINKS] + 2
        steps[step, HOLDS_FORCED] = parts[part, FORCED] == parts[root, FORCED]
        program.expected[step, 0] = tree.figures[part, PAIRS]
        program.expected[step, 1] = tree.figures[part, COST]
        for place in range(parts[part, WIDTH]):
            v = vertex_at(tree, part, place)
            steps[step, RIM] |= 1 << program.slots[v]
            program.vertices[step, program.slots[v]] = v
        if parts[part, LINKS] == 1:
            steps[step, LINK], program.step_of_link[part] = part, step
        else:
            _branch(tree, program, step)
    for step in range(len(steps)):
        if steps[step, LINK] == NO_LINK:
            for child in (steps[step, BIG], step - 1):
                _note_waiting(tree, steps[child, PART], n_waiting, -1)
                steps[step, IS_PAST_ANCHOR] |= steps[child, IS_PAST_ANCHOR]
            _look_outside(program, step)
            if tree.has_twins:
                _find_twins(tree, program, step, n_waiting, marks)
        _note_waiting(tree, steps[step, PART], n_waiting, 1)


@subroutine
def _branch(tree: Tree, program: Program, step: int) -> None:
    """Place the join's two parts, and give slots to the vertices that it finishes."""
    steps, slots = program.steps, program.slots
    big, small = tree.parts[steps[step, PART], LEFT], tree.parts[steps[step, PART], RIGHT]
    if not is_larger(tree, big, small):
        big, small = small, big
    big_step = step - 2 * tree.parts[small, LINKS]
    steps[step, LINK], steps[step, BIG], steps[step, ANCHOR_SLOT] = NO_LINK, big_step, NO_SLOT
    steps[big_step, PART], steps[step - 1, PART] = big, small
    steps[big_step, SIDE] = steps[step - 1, SIDE] = 1 - steps[step, SIDE]
    taken = steps[step, RIM]
    for part in (big, small):
        for place in range(tree.parts[part, WIDTH]):
            v = vertex_at(tree, part, place)
            if slots[v] == NO_SLOT:
                slots[v] = lowest_one(~taken)
                taken |= 1 << slots[v]
                steps[step, IS_PAST_ANCHOR] |= v == program.anchor
            if v == program.anchor:
                steps[step, ANCHOR_SLOT] = slots[v]
    steps[step, FORGOTTEN] = taken & ~steps[step, RIM]


@inlined
def _note_waiting(tree: Tree, part: int, n_waiting: Array, change: int) -> None:
    for place in range(tree.parts[part, WIDTH]):
        n_waiting[vertex_at(tree, part, place)] += change


@inlined
def is_outside(program: Program, step: int, link: int) -> bool:
    return not program.steps[step, FIRST] <= program.step_of_link[link] <= step


@inlined
def may_be_swapped(program: Program, step: int, v: int) -> bool:
    """Whether an earlier part may have given v a twin's role, which v's own links do not show."""
    return bool(program.first_twinned[v] < program.steps[step, FIRST])


@subroutine
def _look_outside(program: Program, step: int) -> None:
    steps, rest = program.steps, program.steps[step, RIM]
    while rest:
        slot = lowest_one(rest)
        rest &= rest - 1
        v = program.vertices[step, slot]
        n_links = 2 * may_be_swapped(program, step, v)
        has_out = has_in = n_links > 0 or not program.directed
        for at in range(program.start[v], program.start[v + 1]):
            link, side = program.halves[at] >> 1, program.halves[at] & 1
            if is_outside(program, step, link):
                n_links += 1
                has_out |= program.edges[link, side] != NO_WAY
                has_in |= program.edges[link, 1 - side] != NO_WAY
                if n_links > 1 and has_out and has_in:
                    break
        steps[step, MAY_START] |= int(has_in) << slot
        steps[step, MAY_END] |= int(has_out) << slot
        if not (n_links > 1 and has_out and has_in) and v != program.anchor:
            steps[step, FORGOTTEN] |= 1 << slot


@subroutine
def _find_twins(tree: Tree, program: Program, step: int, n_waiting: Array, marks: Array) -> None:
    """Rim vertices with like links to the same vertices, none of which has been counted yet."""
    part, classes = program.steps[step, PART], program.classes
    width = tree.parts[part, WIDTH]
    for place in range(width):
        u = vertex_at(tree, part, place)
        if n_waiting[u] or u == program.anchor:
            continue
        members = 1 << program.slots[u]
        if program.steps[step, TWINNED] & members:
            continue
        for later in range(place + 1, width):
            v = vertex_at(tree, part, later)
            is_like = outside(tree, tree.rims[part, place]) == outside(tree, tree.rims[part, later])
            if is_like and not n_waiting[v] and v != program.anchor:
                members |= int(_are_twins(program, step, u, v, marks)) << program.slots[v]
        rest = members if members & (members - 1) else 0
        program.steps[step, TWINNED] |= rest
        while rest:
            classes[step, lowest_one(rest)] = members
            v = program.vertices[step, lowest_one(rest)]
            program.first_twinned[v] = min(program.first_twinned[v], step)
            rest &= rest - 1


@subroutine
def _are_twins(program: Program, step: int, u: int, v: int, marks: Array) -> bool:
    are_twins = True
    for turn in range(4):  # Add u's links, take away v's, and see that nothing is left of either.
        own = v if turn & 1 else u
        for at in range(program.start[own], program.start[own + 1]):
            link, side = program.halves[at] >> 1, program.halves[at] & 1
            if is_outside(program, step, link):
                w = program.ends[link, 1 - side]
                if turn < 2:
                    marks[w] += (1 - 2 * turn) * program.kinds[link, side]
                else:
                    are_twins &= marks[w] == 0 and not program.forced[link]
                    marks[w] = 0
    return are_twins
