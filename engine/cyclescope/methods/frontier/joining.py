"""Runs a program: a table for each link, and then join after join.

A large join is cut into shards by what its states do on the slots that it leaves alone. No two
shards can make the same state, so each fits the processor's cache, and threads can share them.
"""

from ...kernels.compiling import inlined, kernel, subroutine
from ...kernels.instructions import count_ones, shift_right, wrapping_multiply
from ...kernels.search import STEPS, VISITED, Meter, spend
from .circuit import NO_WAY
from .gaps import measure_gaps
from .matching import LOW_HALF, MIXER, match
from .program import BIG, LINK, NO_LINK, RIM, SIDE, TWINNED, Program
from .states import as_bytes, cell, end_code, ends_in, fulls_in, put, set_code
from .store import (
    BUDGET,
    CLOSED,
    FIRST_PAIR,
    FIRST_ROW,
    GATHERED_CELLS,
    HAS_GAPS,
    HIGH,
    IS_FULL,
    IS_OPEN,
    LAST_STEP,
    LOW,
    MOST_SHARDS,
    N_PAIRS,
    N_ROWS,
    N_SHARDS,
    NEXT_SHARD,
    OFFSET,
    PAIRS_KEPT,
    PAIRS_MADE,
    RANGE,
    ROUNDINGS,
    ROUNDINGS_IN_STEP,
    ROWS,
    ROWS_BEFORE,
    STEP,
    STEPS_TAKEN,
    USED,
    VALUES,
    VALUES_BEFORE,
    Scratch,
    Store,
    capacity,
    claim,
    row_cells,
)
from .vectors import BLOCK, FLOAT_ONE, FLOATING, add_scaled, atomic_add

# What `advance` is asked to do, and how it ends.
ALONE, LEAD, HELP = range(3)
DONE, PAUSED, SHARING, STOPPED = range(4)

_PAIRS_PER_SHARD = 4000
_PAIRS_WORTH_SHARING = 25_000
_STEPS_BETWEEN_PAUSES, _STEPS_BETWEEN_LOOKS = 20_000_000, 100_000


@kernel
def advance(program: Program, store: Store, scratch: Scratch, meter: Meter, role: int) -> int:
    """A leader returns with SHARING when all threads should call to HELP with a join."""
    counters, pause = store.counters, meter.readings[STEPS] + _STEPS_BETWEEN_PAUSES
    while counters[STEP] < len(program.steps):
        step = counters[STEP]
        is_link = program.steps[step, LINK] != NO_LINK
        if not counters[IS_OPEN]:
            n_pairs = _open(program, store, scratch, step, meter)
            if role == LEAD and counters[N_SHARDS] > 1 and n_pairs > _PAIRS_WORTH_SHARING:
                return SHARING
        while not counters[IS_FULL]:
            shard = atomic_add(counters, NEXT_SHARD, 1)
            if shard >= counters[N_SHARDS]:
                break
            before = meter.readings[STEPS]
            n_states, stop = match(program, store, scratch, step, shard, meter)
            if n_states < 0 or not _fill(program, store, scratch, step, n_states, stop, meter):
                return STOPPED
            atomic_add(store.tables[step], STEPS_TAKEN, meter.readings[STEPS] - before)
        if counters[IS_FULL]:
            return STOPPED
        if role == HELP:
            return PAUSED
        _close(program, store, step, is_link)
        meter.readings[VISITED] += store.tables[step, N_ROWS]
        if meter.readings[STEPS] > pause:
            return PAUSED
    return DONE


@inlined
def _side(program: Program, store: Store, step: int) -> int:
    return 0 if store.keeps_all else int(program.steps[step, SIDE])


@subroutine
def _open(program: Program, store: Store, scratch: Scratch, step: int, meter: Meter) -> int:
    """Gives about how many pairs of states the step will join."""
    counters, tables, side = store.counters, store.tables, _side(program, store, step)
    tables[step, ROWS_BEFORE] = counters[USED + ROWS + side]
    tables[step, VALUES_BEFORE] = counters[USED + VALUES + side]
    tables[step, FIRST_PAIR] = scratch.notes[PAIRS_KEPT]
    counters[IS_OPEN], counters[N_SHARDS], counters[NEXT_SHARD] = 1, 0, 0
    if program.steps[step, LINK] != NO_LINK:
        _add_link(program, store, scratch, program.steps[step, LINK], side)
        return 0
    n_big = tables[program.steps[step, BIG], N_ROWS]
    n_pairs = n_big * (1 + tables[step - 1, N_ROWS] // 3)
    searching = count_ones(program.steps[step, RIM]) * len(program.halves)
    counters[HAS_GAPS] = store.is_limited and 100 * n_pairs > searching
    if counters[HAS_GAPS]:
        measure_gaps(program, store, step)
    _deal_shards(program, store, step, min(n_pairs // _PAIRS_PER_SHARD, n_big // 16))
    spend(meter, 100 + 4 * n_big + counters[HAS_GAPS] * searching)
    return int(n_pairs)


@subroutine
def _close(program: Program, store: Store, step: int, is_link: bool) -> None:
    counters, tables, side = store.counters, store.tables, _side(program, store, step)
    used = counters[USED + ROWS + side]
    tables[step, N_ROWS] = used - tables[step, ROWS_BEFORE]
    tables[step, FIRST_ROW] = capacity(store, ROWS) - used if side else tables[step, ROWS_BEFORE]
    if not is_link and not store.keeps_all:
        big = program.steps[step, BIG]
        counters[USED + ROWS + 1 - side] = tables[big, ROWS_BEFORE]
        counters[USED + VALUES + 1 - side] = tables[big, VALUES_BEFORE]
    counters[STEP], counters[IS_OPEN] = step + 1, 0


@subroutine
def _add_link(program: Program, store: Store, scratch: Scratch, link: int, side: int) -> None:
    key, n_words, n_moduli = scratch.key, store.n_words, len(store.moduli)
    for way in range(-1, 2):  # Unused, and then from each of its sides.
        if program.forced[link] if way < 0 else program.edges[link, way] == NO_WAY:
            continue
        start = claim(store, ROWS, side, 1) * row_cells(store)
        offset = claim(store, VALUES, side, n_moduli)
        if store.counters[IS_FULL]:
            return
        for i in range(n_words):
            key[i] = 0
        if way >= 0:
            tail = program.slots[program.ends[link, way]]
            head = program.slots[program.ends[link, 1 - way]]
            set_code(key, tail, end_code(head, 0))
            set_code(key, head, end_code(tail, int(program.directed)))
        for i in range(n_words):
            store.rows[start + i] = key[i]
        store.rows[start + n_words + OFFSET] = offset
        store.rows[start + n_words + RANGE] = int(way >= 0) << 32 | 1
        for i in range(n_moduli):
            one = FLOAT_ONE if store.moduli[i] == FLOATING else 1
            store.values[offset + i] = store.link_values[link, way, i] if way >= 0 else one


@inlined
def mixed_uses(store: Store, row: int, slots: int) -> int:
    """A hash, in the high bits, of how many links a row has at each of these slots."""
    mixed = 0
    for i in range(store.n_words):
        word, kept = cell(store.rows, row * row_cells(store) + i), as_bytes(slots >> 8 * i)
        mixed = wrapping_multiply(
            mixed ^ (2 * (ends_in(word) & kept) | fulls_in(word) & kept), MIXER
        )
        mixed ^= shift_right(mixed, 32)
    return int(wrapping_multiply(mixed, MIXER))


@subroutine
def _deal_shards(program: Program, store: Store, step: int, wanted: int) -> None:
    steps, start = program.steps, store.shard_start
    first, n_rows = (
        store.tables[steps[step, BIG], FIRST_ROW],
        store.tables[steps[step, BIG], N_ROWS],
    )
    alone = steps[step, RIM] & ~steps[step - 1, RIM] & ~steps[step, TWINNED]
    n_shards = 1
    while 2 * n_shards <= min(wanted, MOST_SHARDS, 2 << count_ones(alone)):
        n_shards *= 2
    store.counters[N_SHARDS] = n_shards
    for shard in range(n_shards + 2):
        start[shard] = 0
    start[2] = n_rows if n_shards == 1 else 0
    for is_placing in (False, True):
        for row in range(first, first + n_rows if is_placing or n_shards > 1 else 0):
            mixed = mixed_uses(store, row, alone) if n_shards > 1 else 0
            at = 2 - is_placing + (shift_right(mixed, 46) & n_shards - 1)
            if is_placing:
                put(store.order, cell(start, at), row)
            put(start, at, cell(start, at) + 1)
        for shard in range(2, 0 if is_placing else n_shards + 2):
            start[shard] += start[shard - 1]


@subroutine
def _fill(
    program: Program,
    store: Store,
    scratch: Scratch,
    step: int,
    n_states: int,
    stop: int,
    meter: Meter,
) -> bool:
    """The second half of a join: write the states as rows, and add up their counts."""
    rows, values, gathered, pairs = store.rows, store.values, scratch.gathered, scratch.pairs
    n_words, shift, n_moduli = store.n_words, store.shift, len(store.moduli)
    width, gathered_width = row_cells(store), n_words + GATHERED_CELLS
    n_rows, n_values, most_added = 0, BLOCK, 0
    for state in range(n_states):
        base = state * gathered_width + n_words
        if cell(gathered, base + N_PAIRS):
            high = min(cell(gathered, base + HIGH), cell(gathered, base + BUDGET))
            n_terms = (high - cell(gathered, base + LOW) >> shift) + 1
            put(gathered, base + HIGH, n_terms)
            n_rows, n_values = n_rows + 1, n_values + n_terms * n_moduli
            most_added = max(most_added, cell(gathered, base + N_PAIRS))
    row = claim(store, ROWS, _side(program, store, step), n_rows)
    offset = claim(store, VALUES, _side(program, store, step), n_values)
    if store.counters[IS_FULL]:
        return False
    for i in range(n_values):
        put(values, offset + i, 0)
    for state in range(n_states):
        base = state * gathered_width + n_words
        if cell(gathered, base + N_PAIRS):
            for i in range(n_words):
                put(rows, row * width + i, cell(gathered, base - n_words + i))
            n_terms = cell(gathered, base + HIGH)
            put(rows, row * width + n_words + OFFSET, offset)
            put(rows, row * width + n_words + RANGE, cell(gathered, base + LOW) << 32 | n_terms)
            put(gathered, base + BUDGET, row)
            row, offset = row + 1, offset + n_terms * n_moduli

    spent, n_totals = 3 * n_states + n_values // 3, (store.longest >> shift) + 1
    n_closed = most_terms = 0
    for at in range(scratch.notes[PAIRS_KEPT], stop, 3):
        a, b = cell(pairs, at) * width + n_words, cell(pairs, at + 1) * width + n_words
        if cell(rows, a + RANGE) & LOW_HALF < cell(rows, b + RANGE) & LOW_HALF:
            a, b = b, a
        n_long, n_short = cell(rows, a + RANGE) & LOW_HALF, cell(rows, b + RANGE) & LOW_HALF
        low = cell(rows, a + RANGE) + cell(rows, b + RANGE) >> 32
        if cell(pairs, at + 2) == CLOSED:
            to = (2 * scratch.thread + (low & shift)) * (n_totals * n_moduli + BLOCK)
            n_terms, skipped, n_closed = n_totals, low >> shift, n_closed + 1
        else:
            row = cell(gathered, cell(pairs, at + 2) * gathered_width + n_words + BUDGET)
            put(pairs, at + 2, row)
            to = cell(rows, row * width + n_words + OFFSET)
            own = cell(rows, row * width + n_words + RANGE)
            n_terms, skipped = own & LOW_HALF, low - (own >> 32) >> shift
        long, short, room = cell(rows, a + OFFSET), cell(rows, b + OFFSET), n_terms - skipped
        n_used = min(n_short, room)
        for i in range(n_moduli):
            modulus = cell(store.moduli, i)
            for term in range(n_used):
                factor = cell(values, short + term)
                if factor:
                    n = min(n_long, room - term)
                    add_scaled(values, to + skipped + term, values, long, n, factor, modulus)
            to, long, short = to + n_terms, long + n_long, short + n_short
        most_terms = max(most_terms, n_used)
        spent += 5 + n_moduli * n_used * (2 + min(n_long, room) // 4)
        if spent > _STEPS_BETWEEN_LOOKS:
            if spend(meter, spent):
                return False
            spent = 0
    atomic_add(store.tables[step], PAIRS_MADE, (stop - scratch.notes[PAIRS_KEPT]) // 3)
    scratch.notes[PAIRS_KEPT] = stop if store.keeps_all else 0
    if step != scratch.notes[LAST_STEP]:
        scratch.notes[LAST_STEP], scratch.notes[ROUNDINGS_IN_STEP] = step, 0
    roundings = (most_added + 1) * most_terms
    scratch.notes[ROUNDINGS] += (
        max(roundings - scratch.notes[ROUNDINGS_IN_STEP], 0) + n_closed * most_terms
    )
    scratch.notes[ROUNDINGS_IN_STEP] = max(roundings, scratch.notes[ROUNDINGS_IN_STEP])
    return not spend(meter, spent)
