"""Counts by edge and by vertex, from kernels that credit arcs: see `kernels.arcs`."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...basics.arrays import Array, reserve, sum_by
from ...kernels.residues import WRAPPING
from ...kernels.tally import BY_EDGE, Tally
from ...problems.exact import from_residues
from ...problems.pieces import Piece
from ..protocol import DEFAULT_MEMORY, Sums, Sweep
from .stage import RootStage
from .task import RootTask


def tally_by_size(piece: Piece, sweep: Sweep, kind: int, n_columns: int) -> Tally:
    """With rows for the sizes that turn up, as far as the memory allows."""
    n_sizes = sweep.longest - sweep.shortest + 1
    affordable = max(sweep.memory, DEFAULT_MEMORY) // (8 * n_columns)
    sums = reserve((min(n_sizes, affordable + 1), n_columns), np.int64)
    return Tally(kind, sums, piece.labels, np.zeros(n_sizes + 1, np.int64))


@dataclass(frozen=True)
class ArcTask(RootTask):
    """Its sums are the columns that are not 0, and their values."""

    def new_tally(self, piece: Piece, n_words: int) -> Tally:
        return tally_by_size(piece, self.sweep, BY_EDGE, 2 * len(piece.tails))

    def read(self, piece: Piece, tally: Tally) -> Sums:
        sums: Sums = {}
        for place in np.flatnonzero(tally.words[:-1]).tolist():
            row = tally.sums[tally.words[place] - 1]
            if len(columns := np.flatnonzero(row != 0)):
                sums[self.sweep.shortest + place, None] = (columns, row[columns])
        return sums


class ArcStage(RootStage):
    """Sums stay in 64 bits until the end: Python's integers would cost more than the search."""

    task_kind = ArcTask

    def __init__(self, piece: Piece, sweep: Sweep, moduli: list[tuple[int, ...]]) -> None:
        super().__init__(piece, sweep, moduli)
        self._by_arc: dict[tuple[int, int, int], Array] = defaultdict(
            lambda: np.zeros(2 * len(piece.tails), np.int64)
        )

    def accumulate(self, sweep: Sweep, sums: Sums) -> None:
        for (length, _), (columns, values) in sums.items():
            by_arc = self._by_arc[sweep.weighting, sweep.modulus, length]
            total = by_arc[columns] + values
            by_arc[columns] = total if sweep.modulus == WRAPPING else total % sweep.modulus

    def sums(self, weighting: int) -> Sums:
        piece, moduli = self.piece, self._moduli[weighting]
        edges = piece.out.edges if piece.symmetric else np.append(piece.out.edges, piece.into.edges)
        sums: Sums = {}
        for length in {length for own, _, length in self._by_arc if own == weighting}:
            residues = [
                sum_by(edges, self._by_arc[weighting, modulus, length], len(piece.tails))
                for modulus in moduli
            ]
            by_edge: Any = residues[0]
            if len(moduli) > 1:
                by_edge = from_residues([residue.astype(object) for residue in residues], moduli)
            cells = by_edge if piece.tally == BY_EDGE else by_vertex(piece, by_edge)
            sums[length, None] = cells.astype(object)
        return sums


def by_vertex(piece: Piece, by_edge: Array) -> Array:
    """A cycle has two edges at each of its vertices."""
    if int(np.abs(by_edge).max()) * 2 * piece.n_vertices >= 2**63:
        by_edge = by_edge.astype(object)
    at_tails, at_heads = (sum_by(e, by_edge, piece.n_vertices) for e in (piece.tails, piece.heads))
    return np.asarray((at_tails + at_heads) // 2)
