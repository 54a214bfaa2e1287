"""Counting in halves, after Björklund, Husfeldt, Kaski and Koivisto.

A cycle through r is two half paths that meet at a far vertex m and share no inner vertex. With
f(X) and g(X) the weights of the outward and homeward halves whose inner vertices include X,

    cycles through r and m = Σ over X of (-1)^|X| f(X) g(X)

`layers` lists the halves, `pairs` sums over those that are disjoint, and `short` has the sum in
closed form for lengths up to 6. Paths are counted as cycles through one added vertex.
`tracing` and `short_arcs` run the same sums backwards, for the cycles at each edge.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import numpy as np

from ...basics.arrays import Array
from ...kernels.ball import new_ball
from ...kernels.search import BACK_TO_ROOT
from ...problems.exact import most_weight_bits
from ...problems.pieces import Piece
from ...problems.problem import ROUTES, Need
from ..protocol import Sweep
from ..roots import RootSearch, Searcher
from .meeting import meet_halves
from .pairs import prepare_pairs
from .probe import new_probe, probe_roots
from .scratch import new_scratch
from .short import LONGEST_SHORT, count_short, new_vectors, probe_short
from .short_arcs import credit_short, most_bits, new_slopes
from .tracing import new_trace

_LONGEST_TO_BALANCE = 40
_SAFE_BITS = 62
_BYTES_PER_LAYER_AND_VERTEX = 12


class Halves(RootSearch):
    name = "halves"
    gist = "joins paths of half the length"
    supports = ROUTES | {Need.BY_VERTEX, Need.BY_EDGE}
    reasons: ClassVar = {
        Need.BY_LABEL: "merges paths on the same vertices, so it cannot tell label sequences apart",
        Need.BY_ENDS: "needs both ends in advance, so it cannot fill a matrix of paths",
    }
    spans_lengths = False
    takes_duals = True
    has_short_kernels = True
    seconds_to_compile = 9.0

    def is_short(self, piece: Piece, length: int) -> bool:
        piece = self.adapt(piece)
        return _is_short(piece, length + piece.extra_vertices)

    def shared_parts(self) -> dict[str, Callable[[Piece], None]]:
        return super().shared_parts() | {"pairs": _prepare_pairs}

    def adapt(self, piece: Piece) -> Piece:
        return piece if piece.target == BACK_TO_ROOT else piece.closed

    def scratch_bytes(self, piece: Piece, length: int) -> int:
        return (
            _BYTES_PER_LAYER_AND_VERTEX * piece.n_vertices * (length > _LONGEST_TO_BALANCE) * length
        )

    def bits(self, piece: Piece, weighting: int, length: int) -> float:
        if piece.is_by_arc and _is_short(piece, length):
            return _SAFE_BITS
        return super().bits(piece, weighting, length)

    def searcher(self, piece: Piece, sweep: Sweep) -> Searcher:
        network = piece.network(sweep.weighting, sweep.modulus)
        size = sweep.longest + piece.extra_vertices
        if piece.is_by_arc and _is_short(piece, size):
            return partial(credit_short, network, new_slopes(network, size))
        if piece.is_by_arc:
            sweep = replace(sweep, memory=sweep.memory * 3 // 4)  # The trace takes the rest.
        if _is_short(piece, size):
            return partial(count_short, network, new_vectors(network, size))
        scratch = new_scratch(piece, sweep, *_inner_vertices(piece, size))
        trace = new_trace(network, scratch) if piece.is_by_arc else None
        return partial(meet_halves, network, *new_ball(network), scratch, trace)

    def probe(self, piece: Piece, length: int, roots: Array, probes: int) -> Array:
        network, size = piece.network(), length + piece.extra_vertices
        steps = np.zeros(len(roots))
        if _is_short(piece, size):
            probe_short(network, roots, size, steps)
        else:
            probe = new_probe(piece, *_inner_vertices(piece, size))
            probe_roots(network, *new_ball(network), probe, roots, probes, steps)
        return steps


def _prepare_pairs(piece: Piece) -> None:
    prepare_pairs(new_scratch(piece, Sweep(Halves(), 4, 4), 1, 1))


def _is_short(piece: Piece, size: int) -> bool:
    if size > LONGEST_SHORT or not piece.is_by_arc:
        return size <= LONGEST_SHORT
    # A walk may take the heaviest edge at every step.
    return most_bits(piece.n_arcs) + size * most_weight_bits(piece, 1) <= _SAFE_BITS


def _inner_vertices(piece: Piece, size: int) -> tuple[int, int]:
    """How many inner vertices the outward and the homeward half have."""
    outward = (size - 1) // 2
    if piece.extra_vertices and size <= _LONGEST_TO_BALANCE:
        # Paths with a free end fan out far sooner from that end, so the halves are made unequal.
        matrix = piece.matrix()
        out, home = (_walks_from_root(side, size - 1) for side in (matrix, matrix.T))
        outward = int(np.argmin(np.cumsum(out) + np.cumsum(home)[::-1]))
    return outward, size - 2 - outward


def _walks_from_root(matrix: Any, n_steps: int) -> list[float]:
    walks = np.zeros(matrix.shape[0])
    walks[0], totals = 1.0, []
    for _ in range(n_steps):
        walks = walks @ matrix
        walks[0] = 0.0
        totals.append(float(walks.sum()))
    return totals
