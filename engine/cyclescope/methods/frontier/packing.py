"""Moves a table between the store and a buffer. A packed row is its key, range and counts."""

from ...basics.arrays import Array
from ...kernels.compiling import inlined, kernel
from ...kernels.instructions import shift_right
from .joining import mixed_uses
from .matching import LOW_HALF, slot_of
from .states import cell, put
from .store import (
    FIRST_ROW,
    N_ROWS,
    OFFSET,
    RANGE,
    ROWS,
    VALUES,
    Store,
    claim,
    row_cells,
)
from .vectors import BLOCK

# A row's bucket goes by its uses of some slots, and within that *group* by its whole key.
_GROUP_BITS, _FINE_BITS = 7, 6
BUCKETS_IN_A_GROUP, N_BUCKETS = 1 << _FINE_BITS, 1 << _GROUP_BITS + _FINE_BITS


@inlined
def _n_values(store: Store, lengths: int) -> int:
    return (lengths & LOW_HALF) * len(store.moduli)


@kernel
def deal_buckets(store: Store, step: int, slots: int, n_rows: Array, n_words: Array) -> None:
    """Fill `store.order`. The two arrays come as zeros, and get where each bucket starts."""
    first = store.tables[step, FIRST_ROW]
    for is_placing in (False, True):
        for row in range(first, first + store.tables[step, N_ROWS]):
            group = shift_right(mixed_uses(store, row, slots), 64 - _GROUP_BITS)
            fine = slot_of(store.rows, row * row_cells(store), store.n_words, _FINE_BITS - 2)
            fine |= shift_right(mixed_uses(store, row, LOW_HALF), 62) << _FINE_BITS - 2
            bucket = group << _FINE_BITS | fine
            if is_placing:
                put(store.order, n_rows[bucket + 1], row)
                n_rows[bucket + 1] += 1
            else:
                lengths = cell(store.rows, row * row_cells(store) + store.n_words + RANGE)
                n_rows[bucket + 2] += 1
                n_words[bucket + 1] += store.n_words + 1 + _n_values(store, lengths)
        for bucket in range(1, 0 if is_placing else N_BUCKETS + 1):
            n_rows[bucket + 1] += n_rows[bucket]
            n_words[bucket] += n_words[bucket - 1]


@kernel
def pack(store: Store, first: int, stop: int, buffer: Array) -> tuple[int, int]:
    """From this place in `store.order`, while rows fit. Gives the next place, and the words."""
    n_keys, at = store.n_words, 0
    for place in range(first, stop):
        start = cell(store.order, place) * row_cells(store)
        lengths, offset = store.rows[start + n_keys + RANGE], store.rows[start + n_keys + OFFSET]
        n_values = _n_values(store, lengths)
        if at + n_keys + 1 + n_values > len(buffer):
            return place, at
        for i in range(n_keys):
            put(buffer, at + i, cell(store.rows, start + i))
        buffer[at + n_keys], at = lengths, at + n_keys + 1
        for i in range(n_values):
            put(buffer, at + i, cell(store.values, offset + i))
        at += n_values
    return stop, at


@kernel
def claim_table(store: Store, side: int, n_rows: int, n_words: int) -> tuple[int, int]:
    """Room for so many packed rows: where they start, and their counts."""
    n_values = n_words - n_rows * (store.n_words + 1) + BLOCK
    return claim(store, ROWS, side, n_rows), claim(store, VALUES, side, n_values)


@kernel
def unpack(store: Store, buffer: Array, row: int, offset: int) -> tuple[int, int, int]:
    """The buffer's whole rows. Gives the words read, and the next row and offset."""
    n_keys, at = store.n_words, 0
    while at + n_keys < len(buffer):
        lengths, start = buffer[at + n_keys], row * row_cells(store)
        n_values = _n_values(store, lengths)
        if at + n_keys + 1 + n_values > len(buffer):
            break
        for i in range(n_keys):
            put(store.rows, start + i, cell(buffer, at + i))
        store.rows[start + n_keys + OFFSET], store.rows[start + n_keys + RANGE] = offset, lengths
        at += n_keys + 1
        for i in range(n_values):
            put(store.values, offset + i, cell(buffer, at + i))
        at, row, offset = at + n_values, row + 1, offset + n_values
    return at, row, offset
