"""The first half of a join: which states of two tables fit, and which state each pair makes."""

from ...basics.arrays import Array
from ...kernels.compiling import inlined, subroutine
from ...kernels.instructions import lowest_one, shift_right, wrapping_multiply
from ...kernels.search import Meter, spend
from .gaps import length_to_complete
from .program import (
    ANCHOR_SLOT,
    BIG,
    FORGOTTEN,
    HOLDS_FORCED,
    IS_PAST_ANCHOR,
    MAY_END,
    MAY_START,
    NO_SLOT,
    RIM,
    TWINNED,
    Program,
)
from .states import (
    FULL,
    add_path,
    as_bytes,
    cell,
    code_at,
    ends_in,
    fulls_in,
    mate_of,
    pattern_of,
    put,
    sort_twins,
)
from .store import (
    BUDGET,
    CACHED_PATTERNS,
    CLOSED,
    FIRST_ROW,
    GATHERED_CELLS,
    HAS_GAPS,
    HIGH,
    IS_FULL,
    LOW,
    N_PAIRS,
    N_ROWS,
    PAIRS_KEPT,
    PATTERNS_READ,
    RANGE,
    Scratch,
    Store,
    row_cells,
)

LOW_HALF = 0xFFFFFFFF
MIXER = -0x61C8864680B583EB
_NO_LENGTH = 1 << 40
_STEPS_PER_ROW, _STEPS_PER_PAIR, _STEPS_PER_SORT, _STEPS_PER_BOUND = 8, 14, 30, 40
_STEPS_BETWEEN_LOOKS = 100_000
_ROWS_PER_BUCKET = 4


@subroutine
def match(
    program: Program, store: Store, scratch: Scratch, step: int, shard: int, meter: Meter
) -> tuple[int, int]:
    """Gives the number of states, or -1 if it was stopped; and where the pairs end."""
    steps, rows, key, gathered = program.steps, store.rows, scratch.key, scratch.gathered
    n_words, width, directed = store.n_words, row_cells(store), int(program.directed)
    shared = steps[steps[step, BIG], RIM] & steps[step - 1, RIM]
    shared |= shared << 32
    twinned, anchor, is_past = (
        steps[step, TWINNED],
        steps[step, ANCHOR_SLOT],
        _is_past(program, step),
    )
    n_small = store.tables[step - 1, N_ROWS]
    first, stop = store.shard_start[shard], store.shard_start[shard + 1]
    if 3 * n_small + 3 > len(scratch.patterns):
        return _give_up(store)
    spent = 0
    if scratch.notes[PATTERNS_READ] != step:
        scratch.notes[PATTERNS_READ], spent = step, _STEPS_PER_ROW * n_small
        _read_patterns(program, store, scratch, step, shared)
    for i in range(n_words):
        scratch.work[len(scratch.work) - 1 - i] = as_bytes(steps[step, FORGOTTEN] >> 8 * i)
    n_cached = 16
    while n_cached < min(stop - first, CACHED_PATTERNS) and n_small > 4:
        n_cached *= 2
    n_fitting, bits = len(scratch.fitting), 4
    while 1 << bits < 3 * (stop - first) and 2 << bits <= len(scratch.hashed):
        bits += 1
    _rehash(store, scratch, 0, bits)

    n_states, at_pair = 0, scratch.notes[PAIRS_KEPT]
    for place in range(first, stop):
        big = cell(store.order, place)
        pattern = pattern_of(rows, big * width, n_words) & shared
        entry = 3 * (shift_right(wrapping_multiply(pattern, MIXER), 40) & n_cached - 1)
        if n_fitting + n_small >= len(scratch.fitting):
            for i in range(n_cached):
                scratch.cache[3 * i] = -1
            n_fitting = 0
        if cell(scratch.cache, entry) != pattern:
            scratch.cache[entry], scratch.cache[entry + 1] = pattern, n_fitting
            n_fitting, n_seen = _list_fitting(program, scratch, step, pattern, n_small, n_fitting)
            scratch.cache[entry + 2] = n_fitting
            spent += n_seen
        first_fitting, stop_fitting = cell(scratch.cache, entry + 1), cell(scratch.cache, entry + 2)
        n_more = stop_fitting - first_fitting
        spent += _STEPS_PER_ROW + n_more * (_STEPS_PER_PAIR + (twinned != 0) * _STEPS_PER_SORT)
        if spent > _STEPS_BETWEEN_LOOKS:
            if spend(meter, spent):
                return -1, 0
            spent = 0
        has_room = (n_states + n_more) * (n_words + GATHERED_CELLS) <= len(gathered)
        if not has_room or at_pair + 3 * n_more > len(scratch.pairs):
            return _give_up(store)
        while 2 * (n_states + n_more) > 1 << bits:
            bits += 1
            if 1 << bits > len(scratch.hashed):
                return _give_up(store)
            _rehash(store, scratch, n_states, bits)

        big_range = cell(rows, big * width + n_words + RANGE)
        for at in range(first_fitting, stop_fitting):
            row_and_tails = cell(scratch.patterns, 2 * cell(scratch.fitting, at) + 1)
            small = row_and_tails >> 32
            both_ranges = big_range + cell(rows, small * width + n_words + RANGE)
            low = both_ranges >> 32
            if low > store.longest:
                continue
            for i in range(n_words):
                fulls = fulls_in(cell(rows, small * width + i))
                put(key, i, cell(rows, big * width + i) | fulls)
            tails, n_closed = row_and_tails & LOW_HALF, 0
            while tails:
                tail = lowest_one(tails)
                tails &= tails - 1
                n_closed += add_path(
                    key, tail, mate_of(code_at(rows, small * width, tail)), directed
                )
            has_anchor = is_past or (anchor != NO_SLOT and code_at(key, 0, anchor) == FULL)
            if not has_anchor and (n_closed or steps[step, IS_PAST_ANCHOR]):
                continue
            state = CLOSED
            if n_closed:
                ends = 0
                for i in range(n_words):
                    ends |= ends_in(cell(key, i))
                if n_closed > 1 or ends or not steps[step, HOLDS_FORCED]:
                    continue
            else:
                for i in range(n_words):
                    forgotten = cell(scratch.work, len(scratch.work) - 1 - i)
                    put(key, i, cell(key, i) & ~(fulls_in(cell(key, i)) & forgotten))
                if twinned:
                    sort_twins(key, n_words, twinned, program.classes, step, directed, scratch.work)
                state = _find(store, scratch, n_states, bits)
                base = state * (n_words + GATHERED_CELLS) + n_words
                if state == n_states:
                    n_states += 1
                    budget = store.longest
                    if store.counters[HAS_GAPS]:
                        budget -= length_to_complete(program, store, scratch, step)
                        spent += _STEPS_PER_BOUND
                    put(gathered, base + LOW, _NO_LENGTH)
                    put(gathered, base + HIGH, 0)
                    put(gathered, base + BUDGET, budget)
                    put(gathered, base + N_PAIRS, 0)
                if low > cell(gathered, base + BUDGET):
                    continue
                high = low + ((both_ranges & LOW_HALF) - 2 << store.shift)
                put(gathered, base + LOW, min(cell(gathered, base + LOW), low))
                put(gathered, base + HIGH, max(cell(gathered, base + HIGH), high))
                put(gathered, base + N_PAIRS, cell(gathered, base + N_PAIRS) + 1)
            put(scratch.pairs, at_pair, big)
            put(scratch.pairs, at_pair + 1, small)
            put(scratch.pairs, at_pair + 2, state)
            at_pair += 3
    return -1 if spend(meter, spent) else n_states, at_pair


@inlined
def _give_up(store: Store) -> tuple[int, int]:
    store.counters[IS_FULL] = 1
    return -1, 0


@inlined
def _is_past(program: Program, step: int) -> bool:
    """Whether every state has the anchor already, if there is one."""
    steps = program.steps
    return bool(
        program.anchor < 0 or (steps[step, IS_PAST_ANCHOR] and steps[step, ANCHOR_SLOT] < 0)
    )


@inlined
def _bucket_of(program: Program, step: int, pattern: int, n_small: int) -> int:
    """Where no path can go on, two rows fit only if both have an end there, or neither has."""
    going_on = program.steps[step, MAY_START] | program.steps[step, MAY_END]
    mixed = shift_right(wrapping_multiply(pattern >> 32 & ~going_on, MIXER), 33)
    return int(mixed * (n_small // _ROWS_PER_BUCKET + 1) >> 31)


@subroutine
def _read_patterns(
    program: Program, store: Store, scratch: Scratch, step: int, shared: int
) -> None:
    """The smaller part's rows by bucket, with their patterns on the shared slots, and tails."""
    first, n_small = store.tables[step - 1, FIRST_ROW], store.tables[step - 1, N_ROWS]
    patterns, starts = scratch.patterns, 2 * n_small
    stop = starts + n_small // _ROWS_PER_BUCKET + 3
    for at in range(starts, stop):
        patterns[at] = 0
    for is_placing in (False, True):
        for row in range(first, first + n_small):
            pattern = pattern_of(store.rows, row * row_cells(store), store.n_words)
            at = starts + 2 - is_placing + _bucket_of(program, step, pattern & shared, n_small)
            if is_placing:
                tails = rest = pattern >> 32 & ~pattern
                while rest and not program.directed:
                    mate = mate_of(code_at(store.rows, row * row_cells(store), lowest_one(rest)))
                    tails &= ~(1 << mate)
                    rest &= (rest - 1) & ~(1 << mate)
                patterns[2 * patterns[at]] = pattern & shared
                patterns[2 * patterns[at] + 1] = row << 32 | tails
            patterns[at] += 1
        for at in range(starts + 2, 0 if is_placing else stop):
            patterns[at] += patterns[at - 1]


@subroutine
def _list_fitting(
    program: Program, scratch: Scratch, step: int, pattern: int, n_small: int, n_fitting: int
) -> tuple[int, int]:
    """Gives where the list now ends, and how many rows it looked at."""
    ends, odd = pattern >> 32, pattern & LOW_HALF
    may_start, may_end = program.steps[step, MAY_START], program.steps[step, MAY_END]
    opposed = LOW_HALF if program.directed else 0
    bucket = 2 * n_small + _bucket_of(program, step, pattern, n_small)
    first, stop = cell(scratch.patterns, bucket), cell(scratch.patterns, bucket + 1)
    for own in range(first, stop):
        other = cell(scratch.patterns, 2 * own)
        other_ends, other_odd = other >> 32, other & LOW_HALF
        meeting, heads = ends & other_ends, odd | other_odd
        clash = (ends | odd) & (other_ends | other_odd) & ~meeting
        clash |= meeting & ~(odd ^ other_odd) & opposed
        clash |= (ends ^ other_ends) & ~(heads & may_end | ~heads & may_start)
        put(scratch.fitting, n_fitting, own)
        n_fitting += clash == 0
    return n_fitting, stop - first


@inlined
def slot_of(words: Array, start: int, n_words: int, bits: int) -> int:
    mixed = 0
    for i in range(n_words):
        mixed = wrapping_multiply(mixed ^ shift_right(mixed, 31) ^ cell(words, start + i), MIXER)
    return int(shift_right(wrapping_multiply(mixed ^ shift_right(mixed, 29), MIXER), 64 - bits))


@inlined
def _find(store: Store, scratch: Scratch, n_states: int, bits: int) -> int:
    """The number of the state in `key`, which is added if it is new."""
    key, gathered, n_words = scratch.key, scratch.gathered, store.n_words
    slot, width = slot_of(key, 0, n_words, bits), n_words + GATHERED_CELLS
    while True:
        state = cell(scratch.hashed, slot)
        if state < 0:
            put(scratch.hashed, slot, n_states)
            for i in range(n_words):
                put(gathered, n_states * width + i, cell(key, i))
            return n_states
        difference = 0
        for i in range(n_words):
            difference |= cell(gathered, state * width + i) ^ cell(key, i)
        if not difference:
            return state
        slot = slot + 1 & (1 << bits) - 1


@subroutine
def _rehash(store: Store, scratch: Scratch, n_states: int, bits: int) -> None:
    for slot in range(1 << bits):
        put(scratch.hashed, slot, -1)
    for state in range(n_states):
        start = state * (store.n_words + GATHERED_CELLS)
        slot = slot_of(scratch.gathered, start, store.n_words, bits)
        while cell(scratch.hashed, slot) >= 0:
            slot = slot + 1 & (1 << bits) - 1
        put(scratch.hashed, slot, state)
