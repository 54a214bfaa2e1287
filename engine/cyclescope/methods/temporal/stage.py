"""Tasks that give exact sums. Most need one pass: only one that may have wrapped takes more."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...basics.arrays import Array
from ...kernels.machine import seconds_per_step
from ...kernels.residues import WRAPPING
from ...kernels.search import STEPS, VISITED, Search, new_meter, was_cut_short
from ...problems.exact import from_residues, moduli_for
from ...problems.pieces import Piece
from ...problems.timelines import with_times
from ..protocol import Sums, Sweep
from ..roots.stage import RootStage
from ..roots.task import RootTask
from ..work import Outcome, TaskContext, busy_clock
from .layout import layout_of
from .search import count_from_roots, new_path

_BITS_OF_ALL_VISITS = 56  # Nobody will wait for more.


@dataclass(frozen=True)
class TemporalTask(RootTask):
    def perform(self, piece: Piece, context: TaskContext) -> Outcome | None:
        sweep, layout = self.sweep, layout_of(with_times(piece))
        nothing = Outcome({}, 0, 0, 0.0, np.zeros(self.stop_root - self.first_root), gave_up=True)
        if (piece, sweep) in context.given_up:
            return nothing
        path, start = context.borrow(piece) or new_path(layout), busy_clock()
        limit = int(min(self.step_limit, sweep.most_seconds / seconds_per_step()))
        share = (self.first_root, self.stop_root, self.part, self.parts)
        moduli: tuple[int, ...] = (WRAPPING,)
        passes: list[Array] = []
        while len(passes) < len(moduli):
            search = Search(*share, sweep.shortest, sweep.longest, moduli[len(passes)])
            sums = np.zeros((sweep.longest - sweep.shortest + 1, 1), np.int64)
            meter = new_meter(context.stop, self.stop_root - self.first_root, limit)
            path.most_cycles[0] = 0.0
            count_from_roots(layout, path, search, sums, meter)
            if was_cut_short(meter):
                if context.stop[0] or limit == self.step_limit:
                    return None
                context.given_up.add((piece, sweep))
                return replace(nothing, seconds=busy_clock() - start)
            if not passes:
                moduli = moduli_for(_bits(path.most_cycles[0], piece, sweep.longest))
            passes.append(sums)
        context.hand_back(piece, path)
        residues = np.hstack(passes)
        exact = {
            (sweep.shortest + row, None): from_residues(residues[row].tolist(), moduli)
            for row in np.flatnonzero(residues.any(axis=1)).tolist()
        }
        steps, visited = int(meter.readings[STEPS]) * len(passes), int(meter.readings[VISITED])
        return Outcome(exact, steps, visited, busy_clock() - start, meter.steps_by_root)


def _bits(most_cycles: float, piece: Piece, length: int) -> float:
    if math.isfinite(most_cycles):
        return math.log2(most_cycles + 1) + 1  # A bit for the rounding.
    busiest = np.sort(np.bincount(with_times(piece).edge_of_record))[-length:]
    return _BITS_OF_ALL_VISITS + float(np.log2(np.maximum(busiest, 1)).sum())


class TemporalStage(RootStage):
    task_kind = TemporalTask

    def __init__(self, piece: Piece, sweep: Sweep) -> None:
        super().__init__(piece, sweep, [(WRAPPING,)])
        self._totals: Counter[Any] = Counter()

    def accumulate(self, sweep: Sweep, sums: Sums) -> None:
        self._totals.update(sums)

    def sums(self, weighting: int) -> Sums:
        return dict(self._totals)
