"""A piece's records in the three orders that the search reads: by arc, by tail and by head."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ...basics.arrays import Array
from ...kernels.blocks import group_by
from ...kernels.bundles import bundle
from ...kernels.compiling import inlined
from ...problems.timelines import NONE, TimedPiece

NEVER = 2**31 - 1  # Later than any time.


@bundle
class Incidence(NamedTuple):
    """Vertex v's records are those from start[v] up to start[v + 1], the earliest first."""

    start: Array
    ends: Array
    times: Array
    records: Array


@bundle
class Layout(NamedTuple):
    """Records are numbered by tail, then by head, then by time."""

    heads: Array
    times: Array
    before: Array  # The time of the record before it on its arc, or NONE.
    arc_stop: Array  # The first record of the next arc.
    out: Incidence
    into: Incidence
    deadlines: Array  # For each time, the last that is within the window.
    through: int  # A vertex that every cycle must have, or NONE.


_LAYOUTS: WeakKeyDictionary[TimedPiece, Layout] = WeakKeyDictionary()


def layout_of(piece: TimedPiece) -> Layout:
    if piece not in _LAYOUTS:
        _LAYOUTS[piece] = _lay_out(piece)
    return _LAYOUTS[piece]


def _lay_out(piece: TimedPiece) -> Layout:
    by_time = group_by(piece.times, len(piece.deadlines))[1]
    edges, times = piece.edge_of_record[by_time], piece.times[by_time].astype(np.int32)
    tails, heads = piece.tails[edges].astype(np.int32), piece.heads[edges].astype(np.int32)
    if piece.symmetric:
        tails, heads = np.stack([tails, heads], 1).ravel(), np.stack([heads, tails], 1).ravel()
        times = np.repeat(times, 2)
    out_start, by_tail = group_by(tails, piece.n_vertices)
    into_start, by_head = group_by(heads, piece.n_vertices)
    by_arc = by_head[group_by(tails[by_head], piece.n_vertices)[1]]
    records = np.empty(len(times), np.int32)
    records[by_arc] = np.arange(len(times), dtype=np.int32)
    out = Incidence(out_start.astype(np.int32), heads[by_tail], times[by_tail], records[by_tail])
    into = Incidence(into_start.astype(np.int32), tails[by_head], times[by_head], records[by_head])

    tails, heads, times = tails[by_arc], heads[by_arc], times[by_arc]
    starts = np.flatnonzero(
        np.r_[True, (tails[1:] != tails[:-1]) | (heads[1:] != heads[:-1]), True]
    )
    before = np.roll(times, 1)
    before[starts[:-1]] = NONE
    arc_stop = np.repeat(starts[1:].astype(np.int32), np.diff(starts))
    deadlines = piece.deadlines.astype(np.int32)
    return Layout(heads, times, before, arc_stop, out, into, deadlines, piece.through)


@inlined
def first_above(values: Array, start: int, stop: int, value: int) -> int:
    """Bisect a rising stretch of the values."""
    low, high = np.int64(start), np.int64(stop)
    while low < high:
        middle = (low + high) >> 1
        if values[np.uint64(middle)] > value:
            high = middle
        else:
            low = middle + 1
    return int(low)


@inlined
def first_after(incidence: Incidence, v: int, time: int) -> int:
    return first_above(incidence.times, incidence.start[v], incidence.start[v + 1], time)
