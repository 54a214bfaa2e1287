"""A graph's records in time order. Times are ranks: 0, 1, 2, ..."""

from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

import numpy as np

from ..basics.arrays import Array, concatenated_ranges
from .pieces import Piece

NONE = -1


@dataclass(frozen=True, eq=False)
class TimedPiece(Piece):
    edge_of_record: Array = field(kw_only=True)
    times: Array = field(kw_only=True)
    deadlines: Array = field(kw_only=True)
    through: int = NONE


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
