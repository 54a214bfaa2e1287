"""The sieve of Giscard, Kriege and Wilson (2019), over connected induced subgraphs.

    paths of n vertices from r = Σ over H holding r of (-1)^(n-|H|) C(n(H), n-|H|) walks(H, n)

H runs over the weakly connected induced subgraphs of r's ball, n(H) counts its neighbours there,
and walks(H, n) weighs the walks of n vertices in H that start at r, times the closing weight of
their last vertex. The binomials cancel every walk that repeats a vertex.
"""

from functools import partial
from typing import ClassVar

import numpy as np

from ...basics.arrays import Array
from ...kernels.ball import new_ball
from ...kernels.search import Search, new_meter
from ...kernels.tally import BY_VERTEX, BY_WORD, TOTAL, Tally
from ...problems.pieces import Piece
from ...problems.problem import ROUTES, TALLIES, Need, Problem
from ..protocol import Sweep
from ..roots import RootSearch, Searcher
from .probe import probe_roots
from .scratch import WALK_STEPS, new_scratch
from .subgraphs import sieve_roots

_DENSE_ENOUGH = 0.25
_TRIAL_STEPS_PER_PROBE = 40_000
_LONG, _AFFORDABLE_PROBING = 40, 5_000_000


class Sieve(RootSearch):
    name = "sieve"
    gist = "adds and subtracts closed walks"
    supports = ROUTES | TALLIES - {Need.BY_EDGE}
    reasons: ClassVar = {
        Need.BY_EDGE: "knows a cycle only by its vertices, so it cannot count by edge"
    }
    credits_arcs = False
    takes_duals = True

    def objection(self, problem: Problem, memory: int) -> str | None:
        if {Need.THROUGH, Need.BY_VERTEX} <= problem.needs:
            return "knows a cycle only by its root, so it cannot rank those through a vertex"
        return super().objection(problem, memory)

    def adapt(self, piece: Piece) -> Piece:
        # The sieve knows a cycle only by its root, so each vertex must be one for all of its own.
        return piece.unranked if piece.tally == BY_VERTEX else piece

    def is_contender(self, piece: Piece, length: int, seconds_to_beat: float) -> bool:
        # It gains only where many cycles share their set of vertices.
        if piece.tally > BY_VERTEX:
            return False
        mean_degree = piece.n_arcs / piece.n_vertices
        return length >= 7 and (mean_degree > _DENSE_ENOUGH * piece.longest or seconds_to_beat > 1)

    def scratch_bytes(self, piece: Piece, length: int) -> int:
        """Its binomials, and its vectors for words."""
        return (
            8
            * length
            * (piece.n_vertices + 2 * length * (piece.tally == BY_WORD))
            * (length > _LONG)
        )

    def searcher(self, piece: Piece, sweep: Sweep) -> Searcher:
        network = piece.network(sweep.weighting, sweep.modulus)
        return partial(sieve_roots, network, *new_ball(network), new_scratch(piece, sweep))

    def probe(self, piece: Piece, length: int, roots: Array, probes: int) -> Array:
        network, size = piece.network(), length + piece.extra_vertices
        probes = max(
            1, min(probes, _AFFORDABLE_PROBING // (size * min(size * size, piece.n_vertices)))
        )
        sweep = Sweep(self, length, length, seconds=probes * 1e-4)
        ball, builder = new_ball(network)
        scratch = new_scratch(piece, sweep)
        steps, odds = np.zeros((2, len(roots))), np.empty(piece.n_vertices)
        seed = np.array([length])
        probe_roots(network, ball, builder, scratch, odds, seed, roots, size, probes, steps)
        building, searching = steps

        # How often the memo spares a subgraph its walks shows only in a real run.
        root = int(roots[np.argmax(searching)])
        meter = new_meter(np.zeros(1, np.int64), 1, probes * _TRIAL_STEPS_PER_PROBE)
        tally = Tally(TOTAL, np.zeros((1, 1), np.int64), piece.labels, np.zeros(0, np.int64))
        search = Search(root, root + 1, 0, 1, size, size, 0)
        sieve_roots(network, ball, builder, scratch, search, tally, meter)
        on_walks = int(scratch.counters[WALK_STEPS])
        on_subgraphs = max(int(meter.readings[0]) - on_walks, 1)
        return np.asarray(building + searching * (1 + on_walks / on_subgraphs))
