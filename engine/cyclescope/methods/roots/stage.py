"""Deals a piece's roots out as tasks of about equal cost."""

import math
from itertools import pairwise
from typing import Any

import numpy as np

from ...basics.arrays import Array
from ...kernels.tally import BY_WORD
from ...problems.pieces import Piece
from ..modular import ModularStage, is_first
from ..protocol import Parallelism, Stage, Sweep
from ..work import Outcome
from .task import MOST_WORDS, RootTask, too_many_words

_TASKS_PER_THREAD = 12
_MOST_TASKS = 50_000


class RootStage(ModularStage):
    task_kind = RootTask

    def __init__(self, piece: Piece, sweep: Sweep, moduli: list[tuple[int, ...]]) -> None:
        super().__init__(piece, sweep, moduli)
        self.steps_by_root = np.zeros(piece.n_roots)

    def tasks(self, parallelism: Parallelism, previous: Stage | None) -> list[RootTask]:
        """They go by what each root cost at the length before."""
        hint = self.piece.promise
        if isinstance(previous, RootStage) and len(previous.steps_by_root) == self.piece.n_roots:
            hint = previous.steps_by_root
        costs = (hint + 1.0) ** (1 + 1 / self.sweep.longest)
        shares = 0.95 * costs / costs.sum() + 0.05 / len(costs)
        sweeps = self.sweeps()
        # Parts repeat some work, so they serve only to keep threads busy. Ranges move progress.
        most = min(self.sweep.seconds / parallelism.shortest_task_seconds, _MOST_TASKS) / len(
            sweeps
        )
        n_parts = math.ceil(min(_TASKS_PER_THREAD * parallelism.n_threads / len(sweeps), most))
        n_ranges = max(n_parts, math.ceil(min(24 * math.sqrt(self.sweep.seconds), most)))
        slices = deal(shares, n_ranges, n_parts)
        return [
            self.task_kind(sweep, first, stop, part, parts, seconds=share * sweep.seconds)
            for sweep in sweeps
            for first, stop, part, parts, share in slices
        ]

    def single_tasks(self) -> list[RootTask]:
        return [self.task_kind(sweep, 0, self.piece.n_roots) for sweep in self.sweeps()]

    def add(self, task: Any, outcome: Outcome) -> None:
        super().add(task, outcome)
        sweep = task.sweep
        n_sums = len(self._residues[sweep.weighting, sweep.modulus])
        if self.piece.tally == BY_WORD and n_sums > 4 * MOST_WORDS:
            raise too_many_words(sweep.longest)
        if is_first(sweep):
            self.steps_by_root[task.first_root : task.stop_root] += outcome.steps_by_root


def deal(shares: Array, n_ranges: int, n_parts: int) -> list[tuple[int, int, int, int, float]]:
    """(first root, stop root, part, parts, share), largest first.

    Roots go in `n_ranges` ranges, and one that is more than 1/`n_parts` of the whole goes in parts.
    """
    heavy = np.flatnonzero(shares * n_parts > 1.5)
    even_cuts = np.searchsorted(np.cumsum(shares), np.arange(1, n_ranges) / n_ranges)
    cuts = np.unique(np.concatenate([[0, len(shares)], even_cuts, heavy, heavy + 1])).tolist()
    slices = []
    for first, stop in pairwise(cuts):
        share = float(shares[first:stop].sum())
        parts = max(1, round(share * n_parts)) if stop == first + 1 else 1
        slices += [(first, stop, part, parts, share / parts) for part in range(parts)]
    # A root's parts stay together, so that a thread can keep what it set up for the root.
    return sorted(slices, key=lambda piece: -piece[4] * piece[3])
