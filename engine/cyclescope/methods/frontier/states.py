"""A state says what a part's links do at each vertex of its rim, in a byte for each slot.

A vertex is free, full (two links used), or the end of a path, and then its byte names the slot of
the other end and whether it is the head.
"""

import numpy as np

from ...basics.arrays import Array
from ...kernels.compiling import inlined, subroutine
from ...kernels.instructions import lowest_one, shift_right, wrapping_add, wrapping_multiply

FREE, FULL = 0, 1
ONES = 0x0101010101010101
_LOW_SEVEN, _MATE_BITS = 0x7F7F7F7F7F7F7F7F, 0x7E7E7E7E7E7E7E7E


@inlined
def cell(array: Array, place: int) -> int:
    # Unsigned indices spare Numba's check for negative ones.
    return int(array[np.uint64(place)])


@inlined
def put(array: Array, place: int, value: int) -> None:
    array[np.uint64(place)] = value


@inlined
def code_at(words: Array, start: int, slot: int) -> int:
    return cell(words, start + (slot >> 3)) >> ((slot & 7) << 3) & 255


@inlined
def set_code(words: Array, slot: int, code: int) -> None:
    shift = (slot & 7) << 3
    put(words, slot >> 3, cell(words, slot >> 3) & ~(255 << shift) | code << shift)


@inlined
def end_code(mate: int, is_head: int) -> int:
    return 2 + 2 * mate + is_head


@inlined
def mate_of(code: int) -> int:
    return (code >> 1) - 1


@inlined
def ends_in(word: int) -> int:
    """1 in each byte that is an end."""
    return int(shift_right(wrapping_add(word & _MATE_BITS, _LOW_SEVEN), 7) & ONES)


@inlined
def fulls_in(word: int) -> int:
    return word & ONES & ~ends_in(word)


@inlined
def as_mask(ones: int) -> int:
    """A bit for each byte."""
    return int(shift_right(wrapping_multiply(ones, 0x0102040810204080), 56))


@inlined
def as_bytes(mask: int) -> int:
    """A byte for each of the low eight bits."""
    spread = wrapping_multiply(mask & 255, ONES) & -0x7FBFDFEFF7FBFDFF
    return int(shift_right(wrapping_add(spread, _LOW_SEVEN), 7) & ONES)


@inlined
def pattern_of(words: Array, start: int, n_words: int) -> int:
    """The ends in the high half; and in the low half, the heads and the full vertices."""
    pattern = 0
    for i in range(n_words):
        word = cell(words, start + i)
        pattern |= (as_mask(ends_in(word)) << 32 | as_mask(word & ONES)) << 8 * i
    return pattern


@inlined
def add_path(key: Array, tail: int, head: int, directed: int) -> bool:
    """Lay a path between two slots, and tell whether it closes a cycle."""
    at_tail, at_head = code_at(key, 0, tail), code_at(key, 0, head)
    first = mate_of(at_tail) if at_tail else tail
    last = mate_of(at_head) if at_head else head
    set_code(key, tail, FULL)
    set_code(key, head, FULL)
    if first == head:
        return True
    set_code(key, first, end_code(last, 0))
    set_code(key, last, end_code(first, directed))
    return False


@subroutine
def sort_twins(
    key: Array, n_words: int, twinned: int, classes: Array, step: int, directed: int, paths: Array
) -> None:
    """Make all the states alike that differ only in which twin does what."""
    pattern = pattern_of(key, 0, n_words)
    ends, n_paths = pattern >> 32, 0
    fulls, rest = pattern & ~ends & twinned, ends & twinned
    while rest:
        slot = lowest_one(rest)
        code = code_at(key, 0, slot)
        mate = mate_of(code)
        rest &= ~(1 << slot | 1 << mate)
        a = int(classes[step, slot])
        b = int(classes[step, mate]) if twinned >> mate & 1 else 1 << mate
        is_turned = code & 1 if directed else a > b
        path, place = b << 32 | a if is_turned else a << 32 | b, n_paths
        while place and cell(paths, place - 1) > path:
            put(paths, place, cell(paths, place - 1))
            place -= 1
        put(paths, place, path)
        n_paths += 1
    for i in range(n_words):
        put(key, i, cell(key, i) & ~wrapping_multiply(as_bytes(twinned >> 8 * i), 255))
    unused = -1
    for i in range(n_paths):
        tail = lowest_one(cell(paths, i) >> 32 & unused)
        unused ^= 1 << tail
        head = lowest_one(cell(paths, i) & unused)
        unused ^= 1 << head
        set_code(key, tail, end_code(head, 0))
        set_code(key, head, end_code(tail, directed))
    while fulls:
        slot = lowest_one(classes[step, lowest_one(fulls)] & unused)
        unused ^= 1 << slot
        fulls &= fulls - 1
        set_code(key, slot, FULL)
