"""Every length at once, on graphs that a few vertices cut apart.

The links are joined two parts at a time. A part's table counts its sets of disjoint paths by what
they do on its rim, the vertices that also have links outside. The cost is exponential in the size
of the rims, and not in the length.

    circuit                      any question, as the cycles of one graph
    parts, shaping, planning     the order of the joins
    program                      that order, as steps
    states, store, vectors       the tables
    matching, gaps, joining      a join
    counter, descent             a pass up, and one back down
    exact, summing               counts of any size, in any memory
    spine, spilling, packing     a table that is too large, on disk
    slicing                      one plan, for several machines
    unfolding, flowing           the other way, for directed graphs that are nearly acyclic
    trials, prospects, stage     which way, at what cost, and as tasks
    drawing                      uniform examples
"""

import math
from dataclasses import replace
from typing import ClassVar

from ...kernels.tally import TOTAL
from ...problems.pieces import Piece
from ...problems.problem import ROUTES, Need
from ..protocol import Method, Sweep
from .planning import too_wide
from .prospects import best_prospect
from .stage import FrontierStage

_SECONDS_TO_LOOK, _SECONDS_TO_LOOK_AT_AN_ARC = 5e-4, 1.5e-6
_PATIENCE_BEFORE_REFUSING = 0.4
_LONG, _EASY_WIDTH, _MOST_ARCS_TO_JUDGE = 15, 9, 2000


class Frontier(Method):
    name = "frontier"
    gist = "sweeps across the graph, edge by edge"
    supports = ROUTES | {Need.BY_VERTEX, Need.BY_EDGE}
    reasons: ClassVar = {
        Need.BY_LABEL: "merges paths with the same ends, so it cannot tell label sequences apart",
        Need.BY_ENDS: "needs both ends in advance, so it cannot fill a matrix of paths",
    }
    sweeps_to_the_end = True
    seconds_to_compile = 9.0

    def is_contender(self, piece: Piece, length: int, seconds_to_beat: float) -> bool:
        return seconds_to_beat > _SECONDS_TO_LOOK + _SECONDS_TO_LOOK_AT_AN_ARC * piece.n_arcs

    def scratch_bytes(self, piece: Piece, length: int) -> int:
        """A word for each edge and length, if it counts by edge."""
        return 8 * len(piece.weightings) * len(piece.tails) * length * piece.is_by_arc

    def is_sure_to_win(self, piece: Piece, length: int) -> bool:
        if length < _LONG or piece.tally != TOTAL or piece.n_arcs > _MOST_ARCS_TO_JUDGE:
            return False
        import networkx as nx  # It takes a while, and only a first count asks.

        graph = nx.Graph(zip(piece.tails.tolist(), piece.heads.tolist(), strict=True))
        return bool(nx.approximation.treewidth_min_degree(graph)[0] <= _EASY_WIDTH)

    def seconds(self, piece: Piece, length: int, patience: float) -> float:
        return best_prospect(piece, length, patience).seconds

    def stage(self, piece: Piece, sweep: Sweep) -> FrontierStage:
        prospect = best_prospect(piece, sweep.longest, 0.0)
        if math.isinf(prospect.seconds):
            prospect = best_prospect(piece, sweep.longest, _PATIENCE_BEFORE_REFUSING)
            if math.isinf(prospect.seconds):
                raise too_wide()
            sweep = replace(sweep, seconds=prospect.seconds)
        return FrontierStage(piece, sweep, prospect)
