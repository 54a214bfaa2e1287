"""Passes back down the tables: for the cycles on each link, and to draw cycles at random."""

import numpy as np

from ...basics.arrays import Array
from ...kernels.chance import uniform
from ...kernels.compiling import inlined, kernel
from ...kernels.search import STEPS, Meter, new_meter, spend
from .circuit import ADDED, NO_WAY
from .counter import Counter, OutOfMemory
from .matching import LOW_HALF
from .program import BIG, LINK, NO_LINK, Program
from .store import (
    CLOSED,
    FIRST_PAIR,
    FIRST_ROW,
    N_ROWS,
    OFFSET,
    PAIRS_MADE,
    RANGE,
    Store,
    row_cells,
)
from .vectors import BLOCK, FLOAT_ONE, FLOATING, add_scaled, as_float

_NO_ROW = -2
_STEPS_BETWEEN_LOOKS = 100_000


def sums_by_edge(counter: Counter, n_edges: int) -> tuple[list[Array], int]:
    """For each lane, [edge, number of links], less the edge's weight; and the floats' roundings.

    Each row gets the ways to complete it outside its part, by their number of links.
    """
    program, store, moduli = counter.program, counter.store, counter.moduli
    steps, tables, width = program.steps, store.tables, store.longest + 1
    words, effort = np.zeros((len(moduli), n_edges, width), np.int64), counter.effort
    held = 0

    def new_table(step: int) -> tuple[Array, Array]:
        nonlocal held
        size = int(tables[step, N_ROWS]) * len(moduli) * width + BLOCK
        held += size
        if held > max(effort.memory // 16, store.most_words, 64 * len(steps) * width):
            raise OutOfMemory
        return np.zeros(size, np.int64), np.tile([width, 0], (tables[step, N_ROWS], 1))

    outside = {len(steps) - 1: new_table(len(steps) - 1)}
    for step in reversed(range(len(steps))):
        own = outside.pop(step)
        if (link := steps[step, LINK]) != NO_LINK:
            rows = own[0][:-BLOCK].reshape(-1, len(moduli), width)
            edges = program.edges[link][program.edges[link] != NO_WAY]
            for edge, row in zip(edges, rows[-len(edges) :], strict=True):
                if edge != ADDED:
                    words[:, edge, 1:] = row[:, :-1]
        else:
            big, small = outside[steps[step, BIG]], outside[step - 1] = (
                new_table(steps[step, BIG]),
                new_table(step - 1),
            )
            meter = new_meter(effort.stop, 0, effort.step_limit - effort.steps)
            for side, (part, table) in enumerate([(steps[step, BIG], big), (step - 1, small)]):
                hand_down(store, counter.scratch[0].pairs, step, *own, side, part, *table, meter)
            effort.spend(int(meter.readings[STEPS]))
        held -= len(own[0])
    sums = [
        own.view(np.float64) if modulus == FLOATING else own
        for own, modulus in zip(words, moduli, strict=True)
    ]
    return sums, counter.n_roundings + int(tables[:, PAIRS_MADE].sum()) * width


@kernel
def hand_down(
    store: Store,
    pairs: Array,
    step: int,
    ways: Array,
    spans: Array,
    side: int,
    part: int,
    part_ways: Array,
    part_spans: Array,
    meter: Meter,
) -> None:
    """Outside a row of one part lies its partner in a pair, and whatever is outside the two."""
    width, n_moduli, spent = store.longest + 1, len(store.moduli), 0
    first = store.tables[step, FIRST_PAIR]
    is_link = store.tables[part, PAIRS_MADE] == 0
    for at in range(first, first + 3 * store.tables[step, PAIRS_MADE], 3):
        own_low = _span(store, pairs[at + side])[0]
        if is_link and own_low == 0:
            continue
        low, n_terms, offset = _span(store, pairs[at + 1 - side])
        row, joined = pairs[at + side] - store.tables[part, FIRST_ROW], pairs[at + 2]
        start, stop = 0, 1
        if joined != CLOSED:
            joined -= store.tables[step, FIRST_ROW]
            start, stop = spans[joined, 0], spans[joined, 1]
        room = width - own_low - low - start
        if room <= 0 or stop <= start:
            continue
        part_spans[row, 0] = min(part_spans[row, 0], low + start)
        part_spans[row, 1] = max(part_spans[row, 1], min(low + n_terms + stop - 1, width - own_low))
        for i in range(n_moduli):
            modulus, to = store.moduli[i], (row * n_moduli + i) * width + low + start
            own = offset + i * n_terms
            if pairs[at + 2] == CLOSED:
                one = FLOAT_ONE if modulus == FLOATING else 1
                add_scaled(part_ways, to, store.values, own, min(n_terms, room), one, modulus)
                continue
            above = (joined * n_moduli + i) * width + start
            for term in range(min(n_terms, room)):
                n = min(stop - start, room - term)
                if store.values[own + term]:
                    add_scaled(
                        part_ways, to + term, ways, above, n, store.values[own + term], modulus
                    )
        spent += 15 + n_moduli * n_terms * (2 + (stop - start) // 4)
        if spent > _STEPS_BETWEEN_LOOKS:
            if spend(meter, spent):
                return
            spent = 0
    spend(meter, spent)


@inlined
def _span(store: Store, row: int) -> tuple[int, int, int]:
    """A row's shortest length, its number of lengths, and where its counts lie."""
    at = row * row_cells(store) + store.n_words
    return store.rows[at + RANGE] >> 32, store.rows[at + RANGE] & LOW_HALF, store.rows[at + OFFSET]


def drawn_links(counter: Counter, n_links: int, seed: Array) -> tuple[Array, Array]:
    """The links of one cycle, and the side by which it enters each. The counts are in floats."""
    program, store = counter.program, counter.store
    chosen = np.full((len(program.steps), 2), _NO_ROW)
    choose_rows(program, store, counter.scratch[0].pairs, n_links, seed, chosen)
    rows, lengths = chosen[program.step_of_link].T
    links = np.flatnonzero((rows != _NO_ROW) & (lengths == 1))
    tables = store.tables[program.step_of_link[links]]
    is_last = rows[links] == tables[:, FIRST_ROW] + tables[:, N_ROWS] - 1
    return links, (is_last & (program.edges[links, 1] != NO_WAY)).astype(np.int64)


@kernel
def choose_rows(
    program: Program, store: Store, pairs: Array, n_links: int, seed: Array, chosen: Array
) -> None:
    """Give each step below the cycle's closing a row and a length, in proportion to the counts."""
    for is_closing in (True, False):
        total, closing_step = 0.0, -1
        for step in range(len(program.steps) - 1, -1, -1):
            row, length = (CLOSED, n_links) if is_closing else (chosen[step, 0], chosen[step, 1])
            first, total = store.tables[step, FIRST_PAIR], total * is_closing
            for at in range(
                first, first + 3 * store.tables[step, PAIRS_MADE] * (row != _NO_ROW), 3
            ):
                if pairs[at + 2] != row:
                    continue
                low, n_terms, offset = _span(store, pairs[at])
                other_low, n_others, other_offset = _span(store, pairs[at + 1])
                both = length - low - other_low
                for term in range(max(both - n_others + 1, 0), min(n_terms, both + 1)):
                    odds = as_float(store.values[offset + term])
                    odds *= as_float(store.values[other_offset + both - term])
                    total += odds
                    if uniform(seed) * total >= odds:
                        continue
                    if is_closing:
                        closing_step = step
                        continue
                    big = program.steps[step, BIG]
                    chosen[big, 0], chosen[big, 1] = pairs[at], low + term
                    chosen[step - 1, 0], chosen[step - 1, 1] = pairs[at + 1], length - low - term
        if closing_step >= 0:
            chosen[closing_step, 0], chosen[closing_step, 1] = CLOSED, n_links
