"""The cheapest way to cut the cycles found so far, by HiGHS. No cut of all of them costs less."""

import math
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, NamedTuple

import highspy
import numpy as np
from scipy import sparse

from ...basics.arrays import Array

_POLL_SECONDS = 0.05

Rows = tuple[Any, Array]  # A sparse matrix of factors, and the least sum of each row.


class Solution(NamedTuple):
    shares: Array | None
    bound: float
    is_optimal: bool


class Solver:
    """HiGHS runs in a thread of its own: Ctrl-C is heard, and its settings touch nobody else's."""

    def __init__(self, check: Callable[[], None]) -> None:
        self._check, self._stop, self._thread = check, threading.Event(), ThreadPoolExecutor(1)

    def close(self) -> None:
        self._stop.set()
        self._thread.shutdown(wait=False)

    def run(self, highs: Any, seconds: float) -> bool:
        """Whether it found the optimum."""
        highs.setOptionValue("time_limit", highs.getRunTime() + seconds)
        future = self._thread.submit(highs.run)
        while not wait([future], _POLL_SECONDS).done:
            self._check()
        future.result()
        return bool(highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    def interrupt_if_closed(self, event: Any) -> None:
        if self._stop.is_set():
            event.interrupt()


class Programme:
    """A share from 0 to 1 for each item, and a row for each cycle."""

    def __init__(self, costs: Array, solver: Solver) -> None:
        self._solver, self._linear, may_go = solver, _new_highs(), costs < np.inf
        self._linear.setOptionValue("presolve", "off")  # Each run goes on from the last.
        self._linear.addVars(len(costs), np.zeros(len(costs)), 1.0 * may_go)
        self._columns = np.arange(len(costs), dtype=np.int32)
        self._linear.changeColsCost(len(costs), self._columns, np.where(may_go, costs, 0))

    def add(self, rows: "sparse.csr_array[Any]", least: Array | float = 1.0) -> None:
        """Columns beyond the items' are further shares, which cost nothing."""
        n = rows.shape[0]
        if (n_more := rows.shape[1] - self._linear.getNumCol()) > 0:
            self._linear.addVars(n_more, np.zeros(n_more), np.ones(n_more))
        self._linear.addRows(
            n, np.full(n, least), np.full(n, np.inf), rows.nnz, rows.indptr, rows.indices, rows.data
        )

    def in_shares(self, seconds: float) -> Solution:
        if not self._solver.run(self._linear, seconds):
            return Solution(None, 0.0, False)
        shares = np.array(self._linear.getSolution().col_value)[self._columns]
        return Solution(shares, self._linear.getObjectiveValue(), True)

    def in_whole_items(self, known: Array, seconds: float) -> Solution:
        """`known` is a cut to start from."""
        highs, n = _new_highs(), len(self._columns)
        highs.passModel(self._linear.getLp())
        highs.changeColsIntegrality(n, self._columns, np.ones(n, np.uint8))
        highs.setSolution(n, self._columns, 1.0 * known)
        highs.cbMipInterrupt.subscribe(self._solver.interrupt_if_closed)
        is_optimal, solution = self._solver.run(highs, seconds), highs.getSolution()
        bound = highs.getObjectiveValue() if is_optimal else highs.getInfo().mip_dual_bound
        shares = np.array(solution.col_value)[self._columns] if solution.value_valid else None
        return Solution(shares, bound if math.isfinite(bound) else 0.0, is_optimal)


def matrix_of(rows: list[Array], n_items: int) -> "sparse.csr_array[Any]":
    """Each row has a 1 for each of its items."""
    start, items = np.cumsum([0, *map(len, rows)]), np.concatenate([np.zeros(0, int), *rows])
    return sparse.csr_array((np.ones(len(items)), items, start), (len(rows), n_items))


def _new_highs() -> Any:
    highs = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        highs.setOptionValue(name, value)
    return highs
