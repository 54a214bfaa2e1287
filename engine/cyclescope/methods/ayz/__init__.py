"""Alon, Yuster and Zwick (1997): closed walks, less those that repeat a vertex, up to length 7.

Möbius inversion over the partitions of a cycle's vertices turns the oriented cycles of length l
into l⁻¹ times a sum of walks on the cycle's quotients. Up to length 7 each of those is a sum over
the rows of entrywise products of powers of A, so rows are independent tasks.
"""

import math
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from ...basics.arrays import sum_by
from ...kernels.machine import seconds_per_step
from ...kernels.tally import BY_EDGE
from ...problems.exact import count_bits, from_residues, moduli_for
from ...problems.pieces import Piece
from ...problems.problem import Need, Problem
from ..protocol import Method, Parallelism, Stage, Sums, Sweep
from ..roots.arcs import by_vertex
from ..work import Outcome
from .bands import EdgeTask, RowTask
from .by_edge import MOST_BITS, PRODUCTS
from .powers import (
    EXACT_IN_SINGLE,
    highest_known,
    matrix_starts,
    seconds_per_multiplication,
    signs_of,
)
from .totals import POWER_NEEDED

LONGEST = 7
_MOST_BYTES = 2 << 30  # Keeps the entries of A⁴ far below 2^53, where floats stay exact.
_TASKS_PER_THREAD = 12


class Ayz(Method):
    name = "ayz"
    gist = "Alon, Yuster and Zwick's matrix formulas"
    supports = frozenset({Need.WEIGHT, Need.BY_VERTEX, Need.BY_EDGE})
    spans_lengths = False
    keeps_work = True
    seconds_to_compile = 1.0

    def objection(self, problem: Problem, memory: int) -> str | None:
        is_split = bool(problem.needs - {Need.WEIGHT})
        if problem.needs - self.supports:
            return "counts only the cycles of a whole graph"
        if problem.directed:
            return "needs an undirected graph, and this one is directed"
        if Need.WEIGHT in problem.needs and is_split:
            return "cannot use weights or signs by edge or by vertex"
        if not all(map(_has_unit_weights, problem.pieces)):
            return "cannot use weights other than 1 and -1, or an edge with both signs"
        if problem.longest > LONGEST:
            return f"stops at length {LONGEST}"
        if is_split and not all(_fits(p, problem.longest) for p in problem.pieces):
            return "cannot count exactly by edge or by vertex where degrees are so high"
        needed = sum(_bytes_needed(piece) for piece in problem.pieces)
        if needed > (allowed := min(memory, _MOST_BYTES)):
            return (
                f"would need {needed / 2**30:,.1f} GB of memory for this graph's dense matrices, "
                f"and its limit is {allowed / 2**30:.2g} GB"
            )
        return None

    def is_contender(self, piece: Piece, length: int, seconds_to_beat: float) -> bool:
        return piece.n_vertices * piece.longest < 1e9 * seconds_to_beat

    def seconds(self, piece: Piece, length: int, patience: float) -> float:
        sizes = np.diff(matrix_starts(piece)).astype(np.float64)
        known = highest_known(piece)
        products = max(POWER_NEEDED[length] - known, 0)
        passes = 4 + 4 * products
        doubles = products / 2  # A product in single precision costs half of one in double.
        usual_in_a4 = (piece.n_arcs / piece.n_vertices) ** 4 / sizes.max()
        if length == LONGEST and usual_in_a4 > EXACT_IN_SINGLE:
            doubles += 0.5
        if piece.is_by_arc:
            doubles, passes = PRODUCTS[length] - known + 0.5, 16 * PRODUCTS[length]
        multiplying = doubles * (sizes**3).sum() * seconds_per_multiplication()
        steps = (sizes**2).sum() * passes + 1000 * piece.n_vertices
        return len(piece.weightings) * float(multiplying + steps * seconds_per_step() + 1e-4)

    def stage(self, piece: Piece, sweep: Sweep) -> Stage:
        if piece.is_by_arc:
            return _Edges(piece, sweep)
        return _Rows(piece, sweep)


class _Rows(Stage):
    def __init__(self, piece: Piece, sweep: Sweep) -> None:
        super().__init__(piece, sweep)
        self._moduli = moduli_for(count_bits(piece, sweep.longest) + 3)
        self._residues = np.zeros((len(piece.weightings), len(self._moduli)), object)

    def tasks(self, parallelism: Parallelism, previous: Stage | None) -> list["RowTask"]:
        ranges, n_weightings = _ranges(self, parallelism), len(self.piece.weightings)
        seconds = self.sweep.seconds / n_weightings / len(ranges)
        return [
            RowTask(replace(self.sweep, weighting=w), first, stop, self._moduli, seconds=seconds)
            for w in range(n_weightings)
            for first, stop in ranges
        ]

    def add(self, task: Any, outcome: Outcome) -> None:
        super().add(task, outcome)
        self._residues[task.sweep.weighting] += outcome.sums[self.sweep.longest, None]
        self.visited += 0 if task.sweep.weighting else outcome.visited

    def sums(self, weighting: int) -> Sums:
        length = self.sweep.longest
        return {(length, None): from_residues(self._residues[weighting], self._moduli) // length}


class _Edges(Stage):
    def __init__(self, piece: Piece, sweep: Sweep) -> None:
        super().__init__(piece, sweep)
        self._by_arc = np.zeros(piece.n_arcs, np.int64)

    def tasks(self, parallelism: Parallelism, previous: Stage | None) -> list["EdgeTask"]:
        ranges = _ranges(self, parallelism)
        seconds = self.sweep.seconds / len(ranges)
        return [EdgeTask(self.sweep, first, stop, seconds=seconds) for first, stop in ranges]

    def add(self, task: Any, outcome: Outcome) -> None:
        super().add(task, outcome)
        start = self.piece.out.start
        self._by_arc[start[task.first] : start[task.stop]] = outcome.sums[self.sweep.longest, None]
        self.visited += outcome.visited

    def sums(self, weighting: int) -> Sums:
        piece = self.piece
        by_edge = sum_by(piece.out.edges, self._by_arc, len(piece.tails))
        cells = by_edge if piece.tally == BY_EDGE else by_vertex(piece, by_edge)
        return {(self.sweep.longest, None): cells.astype(object)}


def _ranges(stage: Stage, parallelism: Parallelism) -> list[tuple[int, int]]:
    sizes, seconds = np.diff(matrix_starts(stage.piece)), stage.sweep.seconds
    wanted = max(_TASKS_PER_THREAD * parallelism.n_threads, 24 * math.sqrt(seconds))
    n_tasks = max(math.ceil(min(wanted, seconds / parallelism.shortest_task_seconds)), 1)
    costs = np.cumsum(np.repeat(sizes.astype(np.float64) ** 2, sizes))
    cuts = np.searchsorted(costs, costs[-1] * np.arange(1, n_tasks) / n_tasks).tolist()
    return list(pairwise(sorted({0, *cuts, len(costs)})))


def _fits(piece: Piece, length: int) -> bool:
    return (length - 2) * math.log2(np.diff(piece.out.start).max()) <= MOST_BITS


def _has_unit_weights(piece: Piece) -> bool:
    return all(own is None or bool((np.abs(own) == 1).all()) for own in piece.weightings)


def _bytes_needed(piece: Piece) -> int:
    n_signed = sum(signs_of(piece, w) is not None for w in range(len(piece.weightings)))
    return (1 + n_signed) * 3 * 8 * int((np.diff(matrix_starts(piece)) ** 2).sum())
