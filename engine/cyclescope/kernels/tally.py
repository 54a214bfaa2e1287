"""Where a kernel adds up what it finds: in one total, or by vertex, edge, far end or labels."""

from typing import NamedTuple

from ..basics.arrays import Array
from .bundles import bundle
from .compiling import inlined
from .residues import add, scramble
from .search import OVERFLOWED, STEP_LIMIT, Meter

TOTAL, BY_VERTEX, BY_END, BY_WORD, BY_EDGE = range(5)
EMPTY_WORD = 0
LABEL_BITS = 32
_MOST_PROBES = 200


@bundle
class Tally(NamedTuple):
    """The rows and columns of `sums` are

    TOTAL      size, nothing
    BY_VERTEX  size, vertex
    BY_END     root, last vertex
    BY_WORD    nothing, word
    BY_EDGE    size, arc of the network: see `arcs`

    Words form a trie in a hash table: a word is the slot of `words` that holds its last label
    and the word before that.
    """

    kind: int
    sums: Array
    labels: Array
    words: Array


@inlined
def credit(tally: Tally, row: int, column: int, amount: int, modulus: int) -> None:
    tally.sums[row, column] = add(tally.sums[row, column], amount, modulus)


@inlined
def longer_word(tally: Tally, word: int, label: int, meter: Meter) -> int:
    """The word with one more label. A full table stops the kernel."""
    key = (word << LABEL_BITS) + label + 1
    last_slot = len(tally.words) - 1
    slot = scramble(key) & last_slot
    for _ in range(_MOST_PROBES):
        if slot != EMPTY_WORD and (tally.words[slot] == key or tally.words[slot] == 0):
            tally.words[slot] = key
            return slot
        slot = (slot + 1) & last_slot
    meter.readings[OVERFLOWED], meter.readings[STEP_LIMIT] = 1, -1
    return EMPTY_WORD
