"""A signed count's two weightings in one pass, on `kernels.duals`."""

import threading
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...kernels.duals import DUAL
from ...kernels.residues import WRAPPING
from ...kernels.search import Search, new_meter
from ...kernels.tally import TOTAL, Tally
from ...problems.pieces import BOTH_SIGNS, Piece
from ..protocol import Sums, Sweep
from ..work import Outcome, TaskContext
from .stage import RootStage
from .task import RootTask

_POLL_SECONDS = 0.05
_loaded: set[str] = set()


def fits_duals(piece: Piece, moduli: list[tuple[int, ...]]) -> bool:
    return moduli == [(WRAPPING,)] * 2 and piece.tally == TOTAL


def has_duals(sweep: Sweep) -> bool:
    return sweep.with_duals or sweep.method.name in _loaded


@dataclass(frozen=True)
class DualTask(RootTask):
    def perform(self, piece: Piece, context: TaskContext) -> Outcome | None:
        if self.sweep.method.name not in _loaded:
            # Apart, so that compiling is not timed as counting, and does not hold up a stop.
            loading = threading.Thread(target=self._load, args=[piece], daemon=True)
            loading.start()
            while loading.is_alive():
                if context.stop[0]:
                    return None
                loading.join(_POLL_SECONDS)
        return super().perform(piece, context)

    def _load(self, piece: Piece) -> None:
        method: Any = self.sweep.method
        with suppress(Exception):  # The task itself will meet it again, and report it.
            for length in (3, 7):
                searcher = method.searcher(piece, Sweep(method, length, length, BOTH_SIGNS))
                nothing = Search(0, 0, 0, 1, length, length, WRAPPING)
                searcher(nothing, self.new_tally(piece, 0), new_meter(np.zeros(1, np.int64), 0))
            _loaded.add(method.name)

    def new_tally(self, piece: Piece, n_words: int) -> Tally:
        tally = super().new_tally(piece, n_words)
        return tally._replace(sums=np.zeros(tally.sums.shape, DUAL))

    def read(self, piece: Piece, tally: Tally) -> Sums:
        duals = enumerate(tally.sums[:, 0].tolist(), self.sweep.shortest)
        return {(length, None): dual for length, dual in duals if any(dual)}


class DualStage(RootStage):
    task_kind = DualTask

    def sweeps(self) -> list[Sweep]:
        return [replace(self.sweep, weighting=BOTH_SIGNS)]

    def accumulate(self, sweep: Sweep, sums: Sums) -> None:
        for weighting in range(2):
            own = {key: dual[weighting] for key, dual in sums.items()}
            super().accumulate(replace(sweep, weighting=weighting), own)
