"""Stages that count once for each weighting and modulus, and put the residues together."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from ..problems.exact import from_residues
from ..problems.pieces import BOTH_SIGNS, Piece
from .protocol import Stage, Sums, Sweep
from .work import Outcome


def is_first(sweep: Sweep) -> bool:
    """Of a stage's sweeps, which all visit the same things."""
    return sweep.weighting in (0, BOTH_SIGNS) and not sweep.modulus


class ModularStage(Stage):
    """Each of its tasks has a `sweep` from `sweeps`."""

    def __init__(self, piece: Piece, sweep: Sweep, moduli: list[tuple[int, ...]]) -> None:
        super().__init__(piece, sweep)
        self._moduli = moduli
        self._residues: dict[tuple[int, int], Sums] = defaultdict(lambda: defaultdict(int))

    def sweeps(self) -> list[Sweep]:
        seconds = self.sweep.seconds / sum(map(len, self._moduli))
        return [
            replace(self.sweep, weighting=weighting, modulus=modulus, seconds=seconds)
            for weighting, moduli in enumerate(self._moduli)
            for modulus in moduli
        ]

    def add(self, task: Any, outcome: Outcome) -> None:
        super().add(task, outcome)
        sweep = task.sweep
        self.accumulate(sweep, outcome.sums)
        if is_first(sweep):
            self.visited += outcome.visited

    def accumulate(self, sweep: Sweep, sums: Sums) -> None:
        residues = self._residues[sweep.weighting, sweep.modulus]
        for key, value in sums.items():
            residues[key] += value

    def sums(self, weighting: int) -> Sums:
        moduli = self._moduli[weighting]
        residues = [self._residues[weighting, modulus] for modulus in moduli]
        return {
            key: from_residues([r.get(key, 0) for r in residues], moduli)
            for key in set().union(*residues)
        }
