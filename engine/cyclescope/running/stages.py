"""A stage: one method counting some lengths of one piece, dealt out as tasks and put together."""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..basics.arrays import Array
from ..kernels.tally import BY_WORD
from ..methods.protocol import Method, Sweep
from ..problems.exact import from_residues
from ..problems.pieces import Piece
from .costs import passes
from .tasks import MOST_WORDS, Outcome, Sums, Task, too_many_words

_TASKS_PER_THREAD = 12
_MOST_TASKS = 50_000


class Stage:
    def __init__(self, method: Method, piece: Piece, sweep: Sweep) -> None:
        self.method, self.piece, self.sweep = method, method.adapt(piece), sweep
        self._moduli = passes(method, self.piece, sweep.longest)
        self._residues: dict[tuple[int, int], Sums] = defaultdict(lambda: defaultdict(int))
        self.steps_by_root = np.zeros(self.piece.n_roots)
        self.visited, self.busy_seconds = 0, 0.0

    def sweeps(self) -> list[Sweep]:
        seconds = self.sweep.seconds / sum(map(len, self._moduli))
        return [
            replace(self.sweep, weighting=weighting, modulus=modulus, seconds=seconds)
            for weighting, moduli in enumerate(self._moduli)
            for modulus in moduli
        ]

    def tasks(
        self, earlier_steps: Array | None, n_threads: int, shortest_seconds: float
    ) -> list[Task]:
        """Tasks of about equal cost, going by what each root cost at the length before."""
        costs = self.method.root_costs(self.piece, self.sweep.longest)
        if costs is None:
            known = earlier_steps is not None and len(earlier_steps) == self.piece.n_roots
            hint = earlier_steps if known and earlier_steps is not None else self.piece.promise
            costs = (hint + 1.0) ** (1 + 1 / self.sweep.longest)
        shares = 0.95 * costs / costs.sum() + 0.05 / len(costs)
        sweeps = self.sweeps()
        # Parts repeat some work, so they serve only to keep threads busy. Ranges move progress.
        most = min(self.sweep.seconds / shortest_seconds, _MOST_TASKS) / len(sweeps)
        n_parts = math.ceil(min(_TASKS_PER_THREAD * n_threads / len(sweeps), most))
        n_ranges = max(n_parts, math.ceil(min(24 * math.sqrt(self.sweep.seconds), most)))
        slices = deal(shares, n_ranges, n_parts * self.method.splits_roots)
        return [
            Task(sweep, first, stop, part, parts, share * sweep.seconds)
            for sweep in sweeps
            for first, stop, part, parts, share in slices
        ]

    def add(self, task: Task, outcome: Outcome) -> None:
        sweep = task.sweep
        residues = self._residues[sweep.weighting, sweep.modulus]
        for key, value in outcome.sums.items():
            residues[key] += value
        if self.piece.tally == BY_WORD and len(residues) > 4 * MOST_WORDS:
            raise too_many_words(sweep.longest)
        self.busy_seconds += outcome.seconds
        if not (sweep.weighting or sweep.modulus):
            self.steps_by_root[task.first_root : task.stop_root] += outcome.steps_by_root
            self.visited += outcome.visited

    def sums(self, weighting: int) -> Sums:
        moduli = self._moduli[weighting]
        residues = [self._residues[weighting, modulus] for modulus in moduli]
        return {
            key: from_residues([r.get(key, 0) for r in residues], moduli)
            // self.method.multiple(key[0])
            for key in set().union(*residues)
        }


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
