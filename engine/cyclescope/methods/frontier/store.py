"""The memory of a count: the tables, and each thread's scratch space.

A table is a run of rows. A row holds a state's key, where its counts lie, its shortest length and
its number of lengths. The counts come once for each modulus. Tables grow from both ends of the
memory, so that a join can be written at one end while its parts are read, and then let go, at the
other.
"""

from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array, reserve
from ...kernels.bundles import bundle
from ...kernels.compiling import inlined
from .parts import MOST_SLOTS
from .program import Program
from .vectors import BLOCK, atomic_add

# Cells of a row, after the key; and of a state that a join is still gathering.
OFFSET, RANGE, ROW_CELLS = range(3)
LOW, HIGH, BUDGET, N_PAIRS, GATHERED_CELLS = range(5)
# Cells of Store.counters. The first two groups have a cell for each of rows and values, and side.
USED, PEAK = 0, 4
STEP, N_SHARDS, NEXT_SHARD, IS_FULL, HAS_GAPS, IS_OPEN = range(8, 14)
ROWS, VALUES = 0, 2
# Columns of Store.tables.
FIRST_ROW, N_ROWS, ROWS_BEFORE, VALUES_BEFORE, FIRST_PAIR, PAIRS_MADE, STEPS_TAKEN = range(7)
CLOSED = -1  # In place of a row: the pair closes a cycle.
# Cells of Scratch.notes. Roundings are the most on the way to any float, so far and in one step.
PAIRS_KEPT, ROUNDINGS, LAST_STEP, ROUNDINGS_IN_STEP, PATTERNS_READ = range(5)
MOST_SHARDS = 1024
CACHED_PATTERNS = 1 << 14

_SMALLEST_MEMORY = 1 << 18
_SCRATCH_SHARE = 0.25


@bundle
class Store(NamedTuple):
    rows: Array
    values: Array  # It starts with each thread's totals, for even and for odd lengths.
    tables: Array  # By step.
    counters: Array
    moduli: Array
    link_values: Array  # [link, side, modulus]
    order: Array  # With `shard_start`: the larger part's rows, by shard.
    shard_start: Array
    gaps: Array  # [slot, slot]: the distances outside the part.
    distance: Array
    queue: Array
    n_words: int
    most_words: int  # That the rows and the values may take together.
    longest: int
    shift: int  # 1 where every other length is left out.
    is_limited: bool  # Whether states can be too long to complete.
    keeps_all: bool  # For a pass back down.


@bundle
class Scratch(NamedTuple):
    key: Array
    work: Array
    gathered: Array
    hashed: Array  # A hash table of the gathered states.
    pairs: Array  # Three cells each: a row of each part, and the state that they make.
    patterns: Array  # Two cells for each row of the smaller part, and then where buckets start.
    cache: Array  # By pattern: which of those rows fit it, as a range of `fitting`.
    fitting: Array
    notes: Array
    thread: int


def new_store(
    program: Program,
    moduli: Array,
    link_values: Array,
    lengths: tuple[int, int, bool],
    memory: int,
    n_threads: int,
    keeps_all: bool,
) -> tuple[Store, list[Scratch]]:
    """`lengths` are the fields from `longest` to `is_limited`."""
    n_words, n = int(program.slots.max()) // 8 + 1, len(program.slots)
    share = _SCRATCH_SHARE * (1 + keeps_all)
    for_totals = 2 * n_threads * total_cells(lengths[0], lengths[1], len(moduli))
    # However small the budget, a circuit with no choices left must fit.
    words = max(memory, _SMALLEST_MEMORY) // 8 + 8 * for_totals + 64 * keeps_all * n
    for_tables = int(words * (1 - share)) + for_totals
    most_rows = min(for_tables // (n_words + ROW_CELLS + 1), 2**31 - 1)
    counters = np.zeros(IS_OPEN + 1, np.int64)
    counters[USED + VALUES] = for_totals
    store = Store(
        reserve(most_rows * (n_words + ROW_CELLS), np.int64),
        reserve(for_tables + BLOCK, np.int64),
        np.zeros((len(program.steps), STEPS_TAKEN + 1), np.int64),
        counters,
        moduli,
        link_values,
        reserve(most_rows, np.int32),
        np.empty(MOST_SHARDS + 2, np.int64),
        np.empty((MOST_SLOTS, MOST_SLOTS), np.int64),
        np.empty(n, np.int64),
        np.empty(n, np.int64),
        n_words,
        for_tables,
        *lengths,
        keeps_all,
    )
    each = int(words * share) // n_threads
    return store, [_new_scratch(each, thread) for thread in range(n_threads)]


def _new_scratch(words: int, thread: int) -> Scratch:
    # One mapping, since each costs as much as a small count's joins.
    space = reserve(words + 3 * CACHED_PATTERNS, np.int64)
    cuts = (np.array([0.3, 0.4, 0.9, 0.95, 1]) * words).astype(np.int64).tolist()
    gathered, hashed, pairs, patterns, fitting, cache = np.split(space, cuts)
    return Scratch(
        np.zeros(4, np.int64),
        np.empty(2 * MOST_SLOTS, np.int64),
        gathered,
        hashed.view(np.int32),
        pairs.view(np.int32),
        patterns,
        cache,
        fitting.view(np.int32),
        np.zeros(PATTERNS_READ + 1, np.int64),
        thread,
    )


def total_cells(longest: int, shift: int, n_moduli: int) -> int:
    return ((longest >> shift) + 1) * n_moduli + BLOCK


@inlined
def row_cells(store: Store) -> int:
    return store.n_words + ROW_CELLS


@inlined
def capacity(store: Store, kind: int) -> int:
    return len(store.order) if kind == ROWS else len(store.values) - BLOCK


@inlined
def claim(store: Store, kind: int, side: int, amount: int) -> int:
    """Where so many rows or values start. Any thread may ask, and must then look at IS_FULL."""
    counters = store.counters
    before = atomic_add(counters, USED + kind + side, amount)
    counters[PEAK + kind + side] = max(counters[PEAK + kind + side], before + amount)
    n_rows = counters[PEAK + ROWS] + counters[PEAK + ROWS + 1]
    n_values = counters[PEAK + VALUES] + counters[PEAK + VALUES + 1]
    is_past = before + amount + counters[USED + kind + 1 - side] > capacity(store, kind)
    if is_past or n_rows * row_cells(store) + n_values > store.most_words:
        counters[IS_FULL] = 1
    return int(capacity(store, kind) - before - amount if side else before)
