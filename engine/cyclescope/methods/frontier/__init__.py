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
    exact, points, summing       counts of any size, in any memory
    unfolding, flowing           the other way, for directed graphs that are nearly acyclic
    trials, prospects, stage     which way, at what cost, and as tasks
    drawing                      uniform examples
"""

import math
from dataclasses import replace
from typing import ClassVar

from ...problems.pieces import Piece
from ...problems.problem import ROUTES, Need
from ..protocol import Method, Sweep
from .planning import too_wide
from .prospects import best_prospect
from .stage import FrontierStage

_SECONDS_TO_LOOK, _SECONDS_TO_LOOK_AT_AN_ARC = 5e-4, 1.5e-6
_PATIENCE_BEFORE_REFUSING = 0.4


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
