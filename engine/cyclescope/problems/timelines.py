"""A graph's records in time order, laid out for the kernels. Times are ranks: 0, 1, 2, ..."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array
from ..graphs.graph import Graph
from ..kernels.bundles import bundle
from .pieces import Piece
from .splitting import lies_on_a_cycle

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


def timed_pieces(graph: Graph, times: Array, deadlines: Array, through: int | None) -> list[Piece]:
    """The edges that lie on a cycle other than a loop, as one piece. Every vertex is a root."""
    kept = lies_on_a_cycle(graph) & (graph.tails != graph.heads)
    vertices, ends = np.unique([graph.tails[kept], graph.heads[kept]], return_inverse=True)
    if not kept.any() or (through is not None and through not in vertices):
        return []
    tails, heads = ends.reshape(2, -1).astype(np.int32)
    records = kept[graph.edge_of_record]
    piece = TimedPiece(
        vertices,
        tails,
        heads,
        symmetric=not graph.directed,
        weightings=(None,),
        n_roots=len(vertices),
        block_starts=np.array([0, len(vertices)]),
        ranked=False,
        edge_of_record=(np.cumsum(kept) - 1)[graph.edge_of_record[records]],
        times=times[records],
        deadlines=deadlines.astype(np.int32),
        through=NONE if through is None else int(np.searchsorted(vertices, through)),
    )
    return [piece]


def with_times(piece: Piece) -> TimedPiece:
    """A piece that has no times takes its edges in their order, with no window."""
    if isinstance(piece, TimedPiece):
        return piece
    order = np.arange(len(piece.tails))
    return TimedPiece(
        piece.vertices,
        piece.tails,
        piece.heads,
        piece.symmetric,
        piece.weightings,
        piece.n_roots,
        piece.block_starts,
        ranked=False,
        edge_of_record=order,
        times=order,
        deadlines=np.full(len(order), order[-1], np.int32),
    )
