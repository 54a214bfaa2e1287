"""The columns of a tally by edge.

They are the network's arcs as `out` lists them and then, if it is directed, as `into` does.
A kernel may credit an edge at any of its arcs.
"""

import numpy as np

from .compiling import inlined
from .search import OVERFLOWED, STEP_LIMIT, Meter, Network
from .tally import Tally


@inlined
def arc_between(network: Network, tail: int, head: int) -> int:
    """The column of an arc that exists."""
    out = network.out
    low, count = np.int64(out.start[tail]), np.int64(out.start[tail + 1] - out.start[tail])
    while count > 1:
        half = count >> 1
        low += half if out.ends[np.uint64(low + half)] >= head else 0
        count -= half
    return int(low)


@inlined
def row_for(tally: Tally, place: int, meter: Meter) -> int:
    """Rows go to sizes as they turn up, since few of a long span may. Too many stop the kernel.

    `words` has one more than the row at each size's place in the span, and then the rows taken.
    """
    rows, taken = tally.words, len(tally.words) - 1
    if not rows[place]:
        if rows[taken] == len(tally.sums):
            meter.readings[OVERFLOWED], meter.readings[STEP_LIMIT] = 1, -1
            return 0
        rows[place] = rows[taken] = rows[taken] + 1
    return int(rows[place] - 1)
