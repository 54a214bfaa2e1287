"""A signed count's two weightings in one pass, on `kernels.twins`."""

import threading
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...kernels.residues import WRAPPING
from ...kernels.search import Search, new_meter
from ...kernels.tally import TOTAL, Tally
from ...kernels.twins import TWIN
from ...problems.pieces import TWINNED, Piece
from ..protocol import Sums, Sweep
from ..work import Bench, Outcome
from .stage import RootStage
from .task import RootTask

_POLL_SECONDS = 0.05
_loaded: set[str] = set()


def fits_twins(piece: Piece, moduli: list[tuple[int, ...]]) -> bool:
    return moduli == [(WRAPPING,)] * 2 and piece.tally == TOTAL


def has_twins(sweep: Sweep) -> bool:
    return sweep.twinned or sweep.method.name in _loaded


@dataclass(frozen=True)
class TwinTask(RootTask):
    def perform(self, piece: Piece, bench: Bench) -> Outcome | None:
        if self.sweep.method.name not in _loaded:
            # Apart, so that compiling is not timed as counting, and does not hold up a stop.
            loading = threading.Thread(target=self._load, args=[piece], daemon=True)
            loading.start()
            while loading.is_alive():
                if bench.stop[0]:
                    return None
                loading.join(_POLL_SECONDS)
        return super().perform(piece, bench)

    def _load(self, piece: Piece) -> None:
        method: Any = self.sweep.method
        with suppress(Exception):  # The task itself will meet it again, and report it.
            for length in (3, 7):
                searcher = method.searcher(piece, Sweep(method, length, length, TWINNED))
                nothing = Search(0, 0, 0, 1, length, length, WRAPPING)
                searcher(nothing, self.new_tally(piece, 0), new_meter(np.zeros(1, np.int64), 0))
            _loaded.add(method.name)

    def new_tally(self, piece: Piece, n_words: int) -> Tally:
        tally = super().new_tally(piece, n_words)
        return tally._replace(sums=np.zeros(tally.sums.shape, TWIN))

    def read(self, piece: Piece, tally: Tally) -> Sums:
        twins = enumerate(tally.sums[:, 0].tolist(), self.sweep.shortest)
        return {(length, None): twin for length, twin in twins if any(twin)}


class TwinStage(RootStage):
    task_kind = TwinTask

    def sweeps(self) -> list[Sweep]:
        return [replace(self.sweep, weighting=TWINNED)]

    def accumulate(self, sweep: Sweep, sums: Sums) -> None:
        for weighting in range(2):
            own = {key: twin[weighting] for key, twin in sums.items()}
            super().accumulate(replace(sweep, weighting=weighting), own)
