"""The best cut so far of one set of cycles, its lower bound, and the work that closes the gap."""

import heapq
import math
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from typing import Any

import numpy as np
from scipy import sparse

from ...basics.arrays import Array
from .annealing import Annealer
from .programmes import Programme, Rows, Solver, matrix_of

Work = Iterator[None]  # It yields wherever other work may take a turn.

_ROUNDING = 1e-9
_FIRST_SWEEPS, _ANNEALING_SHARE, _HEAD_START_SECONDS = 200, 0.4, 1.0
_LINEAR_SECONDS, _FIRST_WHOLE_SECONDS = 0.25, 0.5
_STALLS_BETWEEN_MENDS, _MOST_STALLS = 3, 12


class Hitting:
    """`cut` always breaks them all. `missed` gives some of those that a cut misses."""

    def __init__(
        self, costs: Array, cut: Array, missed: Callable[[Array], list[Array]], are_whole: bool
    ) -> None:
        self._costs, self._missed, self._are_whole = costs, missed, are_whole
        self.cut, self.cost, self.bound = cut, float(costs[cut].sum()), 0.0
        self._known: set[bytes] = set()
        self._cycles: Any = sparse.csr_array((0, len(costs)))

    @property
    def is_proved(self) -> bool:
        return self.bound >= self.cost * (1 - _ROUNDING * (not self._are_whole))

    def offer(self, cut: Array) -> None:
        if (cost := float(self._costs[cut].sum())) < self.cost:
            self.cut, self.cost = cut.copy(), cost

    def annealing(self, annealer: Annealer) -> Work:
        n_sweeps = _FIRST_SWEEPS
        while not self.is_proved:
            for _ in annealer.cooled(n_sweeps):
                self.offer(annealer.best_cut)
                yield
                if self.is_proved:
                    return
            n_sweeps += n_sweeps // 2

    def proving(self, solver: Solver, more: Iterable[Rows] = ()) -> Work:
        """`more` are other rows that every cut meets, the quickest to solve first."""
        self._programme = Programme(self._costs, solver)
        for _ in self._bounding(more):
            if self.is_proved:
                break
            yield
        for item in np.flatnonzero(self.cut & (self._costs == 0)).tolist():  # Free, but needless?
            without = self.cut & (np.arange(len(self.cut)) != item)
            self.cut = self.cut if self._missed(1.0 * without) else without
            yield

    def _bounding(self, more: Iterable[Rows]) -> Work:
        shares, n_stalls = np.zeros(len(self._costs)), 0
        for rows in more:
            self._programme.add(*rows)
            shares = yield from self._solving_in_shares()
        while self._add(self._missed(shares)) and n_stalls < _MOST_STALLS:
            before = self.bound
            shares = yield from self._solving_in_shares()
            n_stalls = n_stalls + 1 if self.bound <= before * 1.0001 else 0
            if n_stalls % _STALLS_BETWEEN_MENDS == 1 or before == 0:
                yield from self._mending(shares)
        yield from self._mending(shares)
        seconds = _FIRST_WHOLE_SECONDS
        while True:
            solution = self._programme.in_whole_items(self.cut, seconds)
            self._raise_bound(solution.bound)
            yield
            if solution.shares is not None:
                n_known = len(self._known)
                yield from self._mending(solution.shares)
                if solution.is_optimal and n_known == len(self._known):
                    self.bound = self.cost
                    yield
            seconds *= 1 if solution.is_optimal else 2

    def _solving_in_shares(self) -> Generator[None, None, Array]:
        while (solution := self._programme.in_shares(_LINEAR_SECONDS)).shares is None:
            yield
        self._raise_bound(solution.bound)
        yield
        return solution.shares

    def _raise_bound(self, bound: float) -> None:
        bound = math.ceil(bound - 1e-5 - _ROUNDING * bound) if self._are_whole else bound
        self.bound = min(max(self.bound, bound), self.cost)

    def _add(self, cycles: list[Array]) -> bool:
        """Whether any is new."""
        new = {own.tobytes(): own for own in map(np.sort, cycles)}
        rows = [own for key, own in new.items() if key not in self._known]
        if rows:
            self._known.update(new)
            matrix = matrix_of(rows, len(self._costs))
            self._cycles = sparse.vstack([self._cycles, matrix], "csr")
            self._programme.add(matrix)
        return bool(rows)

    def _mending(self, shares: Array) -> Work:
        """Round to a real cut, in which every item is needed."""
        cut, costs = shares > 0.5, self._costs * (1.001 - np.clip(shares, 0, 1))
        while True:
            _hit_all(self._cycles, cut, costs)
            if not self._add(self._missed(1.0 * cut)):
                self.offer(cut)
                yield
                return
            yield


def _hit_all(cycles: Any, cut: Array, costs: Array) -> None:
    """Add the items that break most for their cost, and then take out the needless ones."""
    hits, by_item = cycles @ (1.0 * cut), cycles.tocsc()

    def through(item: int) -> Array:
        return np.asarray(by_item.indices[by_item.indptr[item] : by_item.indptr[item + 1]])

    uses = (hits == 0) @ cycles
    useful = np.flatnonzero((uses > 0) & (costs < np.inf))
    waiting = sorted(zip((costs[useful] / uses[useful]).tolist(), useful.tolist(), strict=True))
    n_open = np.count_nonzero(hits == 0)
    while n_open:
        price, item = heapq.heappop(waiting)
        n_broken = np.count_nonzero(hits[through(item)] == 0)
        if n_broken and costs[item] / n_broken > price:
            heapq.heappush(waiting, (costs[item] / n_broken, item))
        elif n_broken:
            cut[item], n_open = True, n_open - n_broken
            hits[through(item)] += 1
    spare = np.flatnonzero(cut & ((hits == 1) @ cycles == 0))
    for item in spare[np.argsort(-costs[spare], kind="stable")].tolist():
        if (hits[through(item)] > 1).all():
            cut[item] = False
            hits[through(item)] -= 1


def take_turns(proving: list[Work], annealing: list[Work], check: Callable[[], None]) -> None:
    """Until all are done. An easy proof ends before annealing begins, so its cut repeats."""
    waiting = [(0.0, i, 1 - _ANNEALING_SHARE, own) for i, own in enumerate(proving)]
    waiting += [
        (_HEAD_START_SECONDS, len(proving) + i, _ANNEALING_SHARE, own)
        for i, own in enumerate(annealing)
    ]
    while waiting:
        check()
        (spent, i, share, work), began = heapq.heappop(waiting), time.perf_counter()
        for _ in work:
            heapq.heappush(waiting, (spent + (time.perf_counter() - began) / share, i, share, work))
            break
