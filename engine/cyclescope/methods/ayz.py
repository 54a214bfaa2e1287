"""Alon, Yuster and Zwick (1997): closed walks, less those that repeat a vertex, up to length 7.

Möbius inversion over the partitions of a cycle's vertices turns the oriented cycles of length l
into l⁻¹ times a sum of walks on the cycle's quotients. Up to length 7 each of those is a sum over
the rows of entrywise products of powers of A, so rows are independent tasks.
"""

import math
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from weakref import WeakKeyDictionary

import numpy as np
from threadpoolctl import ThreadpoolController

from ..basics.arrays import Array
from ..kernels.compiling import kernel
from ..kernels.machine import seconds_per_step
from ..kernels.residues import add, add_product, multiply, subtract
from ..kernels.tally import TOTAL
from ..problems.exact import count_bits, moduli_for
from ..problems.pieces import Piece
from ..problems.problem import Problem
from .modular import ModularStage
from .protocol import Crew, Method, Stage, Sums, Sweep
from .work import Bench, Outcome, Task, busy_clock

LONGEST = 7
_MOST_BYTES = 2 << 30  # Keeps the entries of A⁴ far below 2^53, where floats stay exact.
_SMALLEST_MATRIX = 32
_MULTIPLICATIONS_BETWEEN_LOOKS = 2e9
_TASKS_PER_THREAD = 12
_POWER_NEEDED = {3: 2, 4: 2, 5: 3, 6: 3, 7: 4}


class Ayz(Method):
    name = "ayz"
    spans_lengths = False
    keeps_work = True
    seconds_to_compile = 1.0

    def objection(self, problem: Problem, memory: int) -> str | None:
        if problem.paths or problem.through or problem.tally != TOTAL:
            return "counts only the cycles of a whole graph"
        if problem.directed:
            return "needs an undirected graph, and this one is directed"
        if problem.weighted:
            return "cannot use weights or signs"
        if problem.longest > LONGEST:
            return f"stops at length {LONGEST}"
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
        sizes = np.diff(_matrix_starts(piece)).astype(np.float64)
        known = min((p.highest for p in _POWERS.get(piece, {}).values()), default=1)
        products = max(_POWER_NEEDED[length] - known, 0)
        multiplying = products * (sizes**3).sum() * _seconds_per_multiplication()
        steps = (sizes**2).sum() * (4 + 4 * products) + 1000 * piece.n_vertices
        return float(multiplying + steps * seconds_per_step() + 1e-4)

    def stage(self, piece: Piece, sweep: Sweep) -> Stage:
        return _Rows(piece, sweep, [moduli_for(count_bits(piece, sweep.longest) + 3)])


class _Rows(ModularStage):
    def tasks(self, crew: Crew, earlier: Stage | None) -> list["_RowTask"]:
        sizes, seconds = np.diff(_matrix_starts(self.piece)), self.sweep.seconds
        wanted = max(_TASKS_PER_THREAD * crew.n_threads, 24 * math.sqrt(seconds))
        n_tasks = max(math.ceil(min(wanted, seconds / crew.shortest_task_seconds)), 1)
        costs = np.cumsum(np.repeat(sizes.astype(np.float64) ** 2, sizes))
        cuts = np.searchsorted(costs, costs[-1] * np.arange(1, n_tasks) / n_tasks).tolist()
        ranges = list(pairwise(sorted({0, *cuts, len(costs)})))
        return [
            _RowTask(sweep, first, stop, seconds=sweep.seconds / len(ranges))
            for sweep in self.sweeps()
            for first, stop in ranges
        ]

    def sums(self, weighting: int) -> Sums:
        return {key: total // key[0] for key, total in super().sums(weighting).items()}


def _matrix_starts(piece: Piece) -> Array:
    """Where each dense matrix starts. Small blocks share one."""
    starts = piece.block_starts
    return np.union1d(
        starts[np.unique(starts // _SMALLEST_MATRIX, return_index=True)[1]], starts[-1:]
    )


def _bytes_needed(piece: Piece) -> int:
    return 3 * 8 * int((np.diff(_matrix_starts(piece)) ** 2).sum())


class _Powers:
    """A, A² and A³ for some blocks, whose rows are filled as they are needed and then kept."""

    def __init__(self, piece: Piece, start: int, stop: int) -> None:
        size, out = stop - start, piece.out
        self.degrees = np.diff(out.start[start : stop + 1]).astype(np.int64)
        self._kept = [np.zeros((size, size)), np.empty((size, size)), np.empty((size, size))]
        ends = out.ends[out.start[start] : out.start[stop]] - start
        self._kept[0][np.repeat(np.arange(size), self.degrees), ends] = 1
        self._highest = np.ones(size, np.int8)

    @property
    def highest(self) -> int:
        """The highest power that is whole."""
        return int(self._highest.min())

    def rows(self, rows: slice, power: int) -> list[Array]:
        """These rows of A up to A⁴. Powers above `power` are zero."""
        matrix = self._kept[0]
        found = [matrix[rows]]
        for kept in self._kept[1:power]:
            if self._highest[rows].min() <= len(found):
                kept[rows] = found[-1] @ matrix
                self._highest[rows] = len(found) + 1
            found.append(kept[rows])
        if power == 4:
            found.append(found[-1] @ matrix)
        return found + [np.zeros_like(found[0])] * (4 - power)


_POWERS: WeakKeyDictionary[Piece, dict[int, _Powers]] = WeakKeyDictionary()
_LOCK = threading.Lock()


@dataclass(frozen=True)
class _RowTask(Task):
    sweep: Sweep
    first: int
    stop: int

    def perform(self, piece: Piece, bench: Bench) -> Outcome | None:
        starts, length, began = _matrix_starts(piece), self.sweep.longest, busy_clock()
        row, steps, total = self.first, 0, np.zeros(1, np.int64)
        with _one_blas_thread():
            while row < self.stop:
                start, stop = starts[np.searchsorted(starts, row, "right") - 1 :][:2].tolist()
                n_entries = (stop - start) ** 2
                at_once = max(1, int(_MULTIPLICATIONS_BETWEEN_LOOKS / n_entries))
                last = min(stop, self.stop, row + at_once)
                steps += (last - row) * (n_entries // 30 + stop - start) + 30_000
                if bench.stop[0] or steps > self.step_limit:
                    return None
                with _LOCK:
                    known = _POWERS.setdefault(piece, {})
                    powers = known[start] = known.get(start) or _Powers(piece, start, stop)
                first, modulus = row - start, self.sweep.modulus
                a1, a2, a3, a4 = powers.rows(slice(first, last - start), _POWER_NEEDED[length])
                sum_rows(a1, a2, a3, a4, powers.degrees, first, length, modulus, total)
                row = last
        sums = {(length, None): int(total[0])}
        return Outcome(sums, steps, self.stop - self.first, busy_clock() - began)

    def emptied(self) -> Task:
        return replace(self, stop=self.first)


@kernel
def sum_rows(
    a1: Array,
    a2: Array,
    a3: Array,
    a4: Array,
    degrees: Array,
    first: int,
    length: int,
    modulus: int,
    total: Array,
) -> None:
    """Add `length` times the oriented cycles, as far as these rows of A to A⁴ go."""
    for i in range(len(a1)):
        d = degrees[first + i]
        w3 = w4 = w5 = w6 = w7 = onward = pairs = triples = mixed = weighed = 0
        for j in range(len(degrees)):
            x1, x2, x3, x4 = int(a1[i, j]), int(a2[i, j]), int(a3[i, j]), int(a4[i, j])
            w3, w4, w5 = w3 + x1 * x2, w4 + x2 * x2, w5 + x2 * x3
            w6, w7 = add_product(w6, x3, x3, modulus), add_product(w7, x3, x4, modulus)
            onward += x1 * degrees[j]
            pairs += x1 * x2 * x2
            triples += x1 * x2 * x2 * x2
            mixed += x1 * x2 * x3
            weighed += x1 * x2 * degrees[j]
        # w_k is the closed walks of k steps at vertex i. Only `large` can pass 2^61.
        if length == 3:
            large, small = 0, w3
        elif length == 4:
            large, small = 0, w4 - 2 * d * d + d
        elif length == 5:
            large, small = 0, w5 - 5 * w3 * (d - 1)
        elif length == 6:
            large = w6
            small = -6 * w4 * (d - 1) - 3 * w3 * w3 - 4 * w3 + 9 * pairs
            small += 3 * d * onward + 4 * d * (d * d - 3 * d + 1)
        else:
            large = subtract(w7, multiply(7 * w5, d - 1, modulus), modulus)
            large = subtract(large, multiply(7 * w3, w4, modulus), modulus)
            small = 7 * w3 * (2 * d * d - 11 * d + 8 + onward) + 7 * d * weighed
            small += 21 * mixed + 7 * triples - 28 * pairs
        small += modulus if small < 0 else 0
        total[0] = add(total[0], add(large, small, modulus), modulus)


class _BlasLimit:
    """BLAS has one thread count for the process, so it is put back only by the last one out."""

    users = 0
    restore = ExitStack()


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController()


@contextmanager
def _one_blas_thread() -> Iterator[None]:
    with _LOCK:
        if not _BlasLimit.users:
            _BlasLimit.restore.enter_context(_blas().limit(limits=1, user_api="blas"))
        _BlasLimit.users += 1
    try:
        yield
    finally:
        with _LOCK:
            _BlasLimit.users -= 1
            if not _BlasLimit.users:
                _BlasLimit.restore.close()


@cache
def _seconds_per_multiplication() -> float:
    matrix, times = np.ones((192, 192)), []
    with _one_blas_thread():
        for _ in range(3):
            start = time.perf_counter()
            matrix @ matrix
            times.append(time.perf_counter() - start)
    return min(times) / len(matrix) ** 3
