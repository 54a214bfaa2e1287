"""The paper's table: one graph at several thresholds, counted and timed."""

import math
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from ..checks import checks_keywords, positive_number, valid_length
from ..errors import CyclescopeError
from ..graphs.graph import Graph
from ..methods import METHODS
from ..preparing.conversion import as_graph
from ..preparing.thinning import thin, thinning_thresholds
from ..questions.counting import count_cycles
from ..questions.results import Counts
from ..running.controls import Controls, Progress
from ..running.deadline import Cancelled
from ..running.warmup import make_ready
from .timing import Growth, run_lap

MOST_INSTANCES = 500
# The table's columns are a promise to callers, so a new method does not join them.
SERIES_METHODS = ("sieve", "johnson", "ayz", "halves")
_SHARE_FOR_COUNTING = 0.6


@checks_keywords()
def thinning_series(
    graph: object,
    max_length: int = 10,
    thresholds: Iterable[float] | None = None,
    *,
    min_removed: int = 80,
    time_budget: float = 40.0,
    oriented: bool = False,
    executor: Any = None,
    progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
) -> pd.DataFrame:
    """Count cycles and time the methods on a graph that is thinned further and further.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes.
    max_length : int, default 10
        The longest cycles to count.
    thresholds : iterable of float, optional
        Where to thin the graph. By default, where `thinning_sequence` does.
    min_removed : int, default 80
        As in `thinning_sequence`, if no thresholds are given.
    time_budget : float, default 40
        Seconds for the whole series. What it does not reach is left empty.
    oriented : bool, default False
        Whether to count an undirected cycle once in each direction.
    executor : concurrent.futures.Executor or distributed.Client, optional
        Where the work runs. By default, on threads of this process.
    progress : callable, optional
        Called with a `Progress`, whose `result` is the table so far.
    cancel : threading.Event, optional
        Set it to stop, and get the table so far.

    Returns
    -------
    pandas.DataFrame
        A row for each threshold. The columns are threshold, vertices, edges, max_degree;
        delta_eff, fitted to the sieve's times, and delta_eff_subgraphs; for sieve, johnson, ayz
        and halves, `<method>_seconds` on one thread up to `<method>_length`; and `cycles_1`
        onwards. `attrs["complete"]` says whether every count was finished and every method had
        its turn.

    Examples
    --------
    >>> triangle = [("a", "b", 1), ("b", "c", 2), ("c", "a", 2)]
    >>> series = thinning_series(triangle, 3, thresholds=[1, 2])
    >>> series["edges"].tolist(), series["cycles_3"].tolist()
    ([3, 2], [1, 0])
    """
    graph, max_length = as_graph(graph), valid_length(max_length)
    budget = positive_number(time_budget, "The time budget")
    levels = thinning_thresholds(graph, min_removed) if thresholds is None else list(thresholds)
    if not 0 < len(levels) <= MOST_INSTANCES:
        raise CyclescopeError(
            f"A series needs from 1 to {MOST_INSTANCES} thresholds, and this has {len(levels):,}."
        )
    controls = Controls(executor=executor, progress=progress, cancel=cancel)
    series = _Series(graph, levels, max_length, oriented, controls)
    with suppress(Cancelled):
        series.run(budget)
    return series.frame()


class _Series:
    """Counts every instance first and times them after, the sparsest first in both."""

    def __init__(
        self, graph: Graph, levels: list[float], max_length: int, oriented: bool, controls: Controls
    ) -> None:
        self._graph, self._max_length, self._oriented = graph, max_length, oriented
        self._controls = controls
        self._rows: dict[float, dict[str, Any]] = {t: {"threshold": t} for t in levels}
        self._n_counted = self._n_timed = 0
        thin(graph, min(levels, key=lambda level: isinstance(level, int | float)))  # Checks them.

    def run(self, budget: float) -> None:
        for method in METHODS.values():
            make_ready(method, self._controls.deadline)
        levels, start = sorted(self._rows, reverse=True), time.perf_counter()
        steps: list[Callable[[float], None]] = [partial(self._count, level) for level in levels]
        steps += [
            partial(self._time, level, method) for level in levels for method in SERIES_METHODS
        ]
        for place, step in enumerate(steps):
            self._controls.check()
            left = start + budget - time.perf_counter()
            if left <= 0:
                return
            # Counts may take much of what is left. Timings share the rest evenly.
            is_count = place < len(levels)
            step(
                left * _SHARE_FOR_COUNTING / (len(levels) - place)
                if is_count
                else left / (len(steps) - place)
            )
            if self._controls.progress:
                elapsed = time.perf_counter() - start
                share = 1.0 if place + 1 == len(steps) else min(elapsed / budget, 0.99)
                report = Progress(self._max_length, share, None, "thinning series", self.frame())
                self._controls.progress(report)

    def _ask(self, graph: Graph, length: int, controls: Controls) -> Counts:
        return count_cycles(graph, length, oriented=self._oriented, **vars(controls))

    def _count(self, level: float, seconds: float) -> None:
        graph = thin(self._graph, level)
        controls = replace(self._controls, progress=None, time_limit=seconds)
        counts = self._ask(graph, self._max_length, controls)
        self._n_counted += counts.complete
        size = {"vertices": graph.n_vertices, "edges": graph.n_edges}
        self._rows[level] |= size | {"max_degree": int(graph.degrees.max(initial=0))}
        self._rows[level] |= {f"cycles_{length}": count for length, count in counts.items()}

    def _time(self, level: float, method: str, seconds: float) -> None:
        controls = replace(self._controls, progress=None, threads=1, stepwise=method == "sieve")
        ask = partial(self._ask, thin(self._graph, level))
        lap, row = run_lap(ask, method, self._max_length, controls, seconds), self._rows[level]
        self._n_timed += not lap.is_interrupted
        if lap.counts is not None:
            row[f"{method}_seconds"] = sum(lap.counts.seconds.values())
            row[f"{method}_length"] = len(lap.counts)
        if method == "sieve":
            for what, column in (("seconds", "delta_eff"), ("work", "delta_eff_subgraphs")):
                with suppress(CyclescopeError):
                    row[column] = Growth(lap).fit(what).delta_eff

    def frame(self) -> pd.DataFrame:
        measured = ["delta_eff", "delta_eff_subgraphs"]
        timed = [f"{method}_{what}" for method in SERIES_METHODS for what in ("seconds", "length")]
        counted = [
            f"cycles_{n}" for n in range(1, min(self._max_length, self._graph.n_vertices) + 1)
        ]
        columns = ["threshold", "vertices", "edges", "max_degree", *measured, *timed, *counted]
        rows = [row for _, row in sorted(self._rows.items()) if "edges" in row]
        # Objects, so that counts beside an empty cell keep all their digits.
        frame = pd.DataFrame(
            [[row.get(c, math.nan) for c in columns] for row in rows], columns=columns, dtype=object
        )
        frame = frame.astype(dict.fromkeys([*measured, *timed[::2]], float))
        n_steps = len(self._rows) * (1 + len(SERIES_METHODS))
        frame.attrs["complete"] = self._n_counted + self._n_timed == n_steps
        return frame
