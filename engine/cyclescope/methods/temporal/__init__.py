"""Cycles in time order, counted."""

import numpy as np

from ...basics.arrays import Array
from ...problems.pieces import Piece
from ...problems.problem import Need
from ...problems.timelines import with_times
from ..protocol import Method, Stage, Sweep
from ..roots.probing import probed_seconds
from .layout import layout_of
from .search import new_path, probe_roots
from .stage import TemporalStage


class Temporal(Method):
    name = "temporal"
    supports = frozenset({Need.TIME, Need.WINDOW, Need.THROUGH})
    has_probe_kernels = True
    levels_off = True

    def seconds(self, piece: Piece, length: int, patience: float) -> float:
        piece = with_times(piece)
        layout, seed = layout_of(piece), np.ones(1, np.int64)
        path = new_path(layout)

        def probe(roots: Array, probes: int) -> tuple[Array, Array]:
            steps = np.zeros(len(roots))
            probe_roots(layout, path, length, roots, probes, seed, steps)
            return steps, np.zeros(len(roots), np.bool_)

        return probed_seconds(probe, piece, length, 1, patience)

    def stage(self, piece: Piece, sweep: Sweep) -> Stage:
        return TemporalStage(with_times(piece), sweep)
