"""A graph's records in time order, laid out for the kernels. Times are ranks: 0, 1, 2, ..."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ..basics.arrays import Array, concatenated_ranges
from ..kernels.bundles import bundle
from .pieces import Piece

NONE = -1


@bundle
class Records(NamedTuple):
    """Vertex v's records are those from start[v] up to start[v + 1], the earliest first."""

    start: Array
    ends: Array
    times: Array


@bundle
class Timeline(NamedTuple):
    out: Records
    into: Records
    as_out: Array  # The place in `out` of each record of `into`.
    before: Array  # For a record of `out`, the time of the one before it on its arc, or NONE.
    after: Array  # And the place of the one after it.
    deadlines: Array  # For each time, the last that is within the window.
    through: int  # A vertex that every cycle must have, or NONE.


@dataclass(frozen=True, eq=False)
class TimedPiece(Piece):
    edge_of_record: Array = field(kw_only=True)
    times: Array = field(kw_only=True)
    deadlines: Array = field(kw_only=True)
    through: int = NONE

    @cached_property
    def timeline(self) -> Timeline:
        tails, heads = self.tails[self.edge_of_record], self.heads[self.edge_of_record]
        times = self.times
        if self.symmetric:
            tails, heads, times = (
                np.append(tails, heads),
                np.append(heads, tails),
                np.tile(times, 2),
            )
        order = np.lexsort((times, tails))
        tails, heads, times = (a[order].astype(np.int32) for a in (tails, heads, times))
        as_out = np.lexsort((times, heads)).astype(np.int32)
        by_arc = np.lexsort((heads, tails))
        earlier, later = by_arc[:-1], by_arc[1:]
        same = (tails[earlier] == tails[later]) & (heads[earlier] == heads[later])
        before, after = np.full((2, len(times)), NONE, np.int32)
        before[later[same]], after[earlier[same]] = times[earlier[same]], later[same]
        vertices = np.arange(self.n_vertices + 1)
        out = Records(np.searchsorted(tails, vertices), heads, times)
        into = Records(np.searchsorted(heads[as_out], vertices), tails[as_out], times[as_out])
        return Timeline(out, into, as_out, before, after, self.deadlines, self.through)

    @cached_property
    def crowds(self) -> tuple[Array, Array]:
        """The most records that one window holds, for each vertex and for each edge; falling."""
        out = self.timeline.out
        owners = np.repeat(np.arange(self.n_vertices), np.diff(out.start))
        return self._crowds(owners, out.times), self._crowds(self.edge_of_record, self.times)

    def _crowds(self, owners: Array, times: Array) -> Array:
        base = len(self.deadlines)
        keys = np.sort(owners.astype(np.int64) * base + times)
        owners, times = np.divmod(keys, base)
        stops = np.searchsorted(keys, owners * base + self.deadlines[times], "right")
        most = np.ones(owners[-1] + 1, np.int64)
        np.maximum.at(most, owners, stops - np.arange(len(keys)))
        return np.sort(most)[::-1]


_TIMED: WeakKeyDictionary[Piece, TimedPiece] = WeakKeyDictionary()


def with_times(piece: Piece) -> TimedPiece:
    """With the times of its rules, and every vertex a root. A toy has its edges in order."""
    if isinstance(piece, TimedPiece):
        return piece
    if piece not in _TIMED:
        edges = times = np.arange(len(piece.tails))
        deadlines = np.full(len(times), times[-1])
        if piece.rules is not None:
            links = piece.rules.links
            edges, own = concatenated_ranges(links.start[piece.edges], links.start[piece.edges + 1])
            times, deadlines = links.times[own], links.until
        _TIMED[piece] = TimedPiece(
            piece.vertices,
            piece.tails,
            piece.heads,
            piece.symmetric,
            piece.weightings,
            piece.n_vertices,
            piece.block_starts,
            ranked=False,
            edge_of_record=edges,
            times=times,
            deadlines=deadlines.astype(np.int32),
            through=0 if piece.n_roots == 1 else NONE,
        )
    return _TIMED[piece]
