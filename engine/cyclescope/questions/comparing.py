"""Is it more than chance? Counts beside those of random graphs."""

import math
import secrets
import time
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Unpack

import numpy as np
import pandas as pd

from ..basics.arrays import Array
from ..basics.numerals import quotient
from ..checks import whole_number
from ..errors import ClusterError, counted
from ..graphs.graph import Graph
from ..methods import methods_for
from ..methods.bounds import bounded_like
from ..methods.work import TaskContext
from ..preparing.conversion import as_graph
from ..problems.signs import by_sign
from ..running.caution import Caution
from ..running.controls import Controls, Options, Progress, takes_options
from ..running.deadline import Cancelled
from ..running.executors import workers_for
from ..running.loading import load
from ..running.runner import Subtotals, solve
from ..running.warmup import sets_for_problem
from ..running.workers import awaited
from .docstrings import documented
from .forecasting import forecast_query
from .null_models import check_model, make_rewiring_ready, null_model
from .posing import Posed, pose
from .presenting import finished_lengths, totals_of
from .query import Query
from .results import exact_column
from .where import Where, joined

_TAIL = 0.025
_FIRST_LOOK_SECONDS = 2.0
_FEWEST_TELLING = 40  # With fewer samples, no two-sided p is below 0.05.
_MOST_SAMPLES = 1_000_000
_TASKS_PER_THREAD, _TASK_MARGIN = 16, 4
_LEAST_SAMPLE_SECONDS = 0.001
_REPORT_SECONDS = 0.1


@takes_options
@documented
def compare_with_random(
    graph: object,
    max_length: int | None,
    samples: int = 100,
    seed: int | None = None,
    model: str = "degrees",
    sign: str | None = None,
    *,
    skip_unsigned: bool = False,
    oriented: bool = False,
    where: Where | None = None,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """Compare the cycles of each length with those of random graphs.

    Parameters
    ----------
    $graph
    $max_length
    samples : int
        How many random graphs.
    seed : int, optional
        One seed gives one result, on any threads or cluster.
    model : {"degrees", "reciprocity", "signs"}
        Simple graphs with the same degrees, in and out, and the same loops; those in which each
        vertex also has as many mutual pairs; or the same edges with their signs shuffled, in which
        the negative cycles are compared.
    $sign
    $where
    $oriented
    $options

    Returns
    -------
    pandas.DataFrame
        By length: `observed`; the samples' `mean`; `low` and `high`, which hold the middle 95% of
        them; `z`, in their standard deviations (NaN if they are all alike); and a two-sided `p`.
        `attrs` has the `seed`, the `samples` that were finished, and `notes` on why the comparison
        may say little. Without `progress`, those are warnings too.

    Examples
    --------
    >>> ring = [(v, (v + step) % 30) for v in range(30) for step in (1, 2)]
    >>> triangles = compare_with_random(ring, 3, seed=1).loc[3]
    >>> int(triangles.observed), bool(triangles.high < 15), round(float(triangles.p), 2)
    (30, True, 0.02)
    """
    controls, seed = Controls(**options), _checked_seed(samples, seed)
    check_model(model, sign, skip_unsigned)
    sign = "weight" if model == "signs" and sign is None else sign
    query = Query(
        max_length, joined(where), oriented=oriented, sign=sign, skip_unsigned=skip_unsigned
    )
    graph = as_graph(graph)
    posed, null = pose(graph, query, controls.deadline), None
    with suppress(Cancelled):
        make_rewiring_ready(graph, model, controls)
        null = awaited(partial(null_model, graph, posed, model), controls.check)
    table = _Comparison(posed, null, int(samples), seed, controls).to_end()
    for note in table.attrs["notes"] if controls.progress is None else ():
        warnings.warn(note, stacklevel=3)
    return table


def forecast_comparison(
    graph: Graph,
    query: Query,
    controls: Controls,
    of_every_method: bool = True,
    samples: int = 100,
    model: str = "degrees",
) -> dict[str, float]:
    """A random graph may cost far more or less than the graph, so one is drawn and probed."""
    _checked_seed(samples, 0)
    check_model(model, query.sign, query.skip_unsigned)
    make_rewiring_ready(graph, model, controls)
    posed = pose(graph, query)
    null, problem = awaited(partial(null_model, graph, posed, model), controls.check), posed.problem
    if not of_every_method:  # So many samples are worth the kernels.
        usual = methods_for(problem, controls.method, controls.memory)[0]
        load(sets_for_problem(usual, problem), controls.deadline)
    once = forecast_query(graph, query, controls, of_every_method, quiet=True)
    if null.is_fixed:
        return once
    sample = null.draw(0, np.zeros(1, np.int64))
    each = forecast_query(
        sample, null.query, replace(controls, threads=1), of_every_method, quiet=True
    )
    rounds, seconds = math.ceil(samples / controls.n_threads), {}
    for name in once.keys() & each.keys():
        sampling = bounded_like(rounds * (each[name] + null.seconds_to_draw), [each[name]])
        seconds[name] = bounded_like(once[name] + sampling, [once[name], sampling])
    return dict(sorted(seconds.items(), key=lambda item: item[1]))


def _checked_seed(samples: int, seed: int | None) -> int:
    whole_number(samples, "The number of samples", least=2, most=_MOST_SAMPLES)
    return secrets.randbits(32) if seed is None else whole_number(seed, "The seed", least=0)


@dataclass(frozen=True)
class _Found:
    """For each weighting, the sums at the finished lengths from 1 up."""

    sums: list[list[int]]
    methods: set[str]


def _count(posed: Posed, controls: Controls) -> _Found:
    def present(subtotals: Subtotals) -> _Found:
        totals = (totals_of(posed, subtotals, w) for w in range(len(posed.weightings)))
        sums = [[own.get(n, 0) for n in finished_lengths(posed, subtotals)] for own in totals]
        return _Found(sums, set(subtotals.method_names))

    return solve(posed.problem, controls, present)


@dataclass(frozen=True)
class _StopFlag:
    """A task's stop flag, as the event that a count looks at."""

    cell: Array

    def is_set(self) -> bool:
        return bool(self.cell[0])


@dataclass(frozen=True)
class _Samples:
    """Each is counted on one thread. Its graph depends on the seed and its number alone."""

    numbers: range
    seed: int
    method: str
    memory: int

    def perform(self, null: Any, context: TaskContext) -> list[_Found] | None:
        stop: Any = _StopFlag(context.stop)
        controls, found = Controls(self.method, threads=1, cancel=stop, memory=self.memory), []
        for number in self.numbers:
            state = np.random.SeedSequence(self.seed, spawn_key=[number]).generate_state(
                1, np.uint64
            )
            graph = null.draw(int(state[0]) >> 1, context.stop)
            found.append(_count(pose(graph, null.query, quiet=True), controls))
            if stop.is_set():
                return None
        return found


class _Comparison:
    def __init__(
        self, posed: Posed, null: Any, n_samples: int, seed: int, controls: Controls
    ) -> None:
        """`null` is the model, or None if the run was cancelled before there was one."""
        self._posed, self._null, self._n_samples, self._seed = posed, null, n_samples, seed
        self._max_length, self._controls = posed.problem.max_length, controls
        self._observed = _Found([[] for _ in posed.weightings], set())
        # Only those with no gap before them, or a cancel would favour the quickly counted.
        self._samples: list[_Found] = []
        self._share = self._next_report = 0.0
        self._caution = Caution(controls, "Fewer samples are quicker, and so is a shorter length.")
        self._next_look = _FIRST_LOOK_SECONDS

    def to_end(self) -> pd.DataFrame:
        try:
            start = time.perf_counter()
            self._count_graph()
            with suppress(Cancelled):
                self._count_samples(time.perf_counter() - start)
        except ClusterError as error:
            error.result = self._table()
            raise
        table = self._table()
        if self._controls.progress and table.attrs["complete"]:
            self._controls.progress(Progress(self._max_length, 1.0, 0.0, "sampling", table))
        return table

    def _count_graph(self) -> None:
        listener = self._controls.progress

        def relay(progress: Progress) -> None:
            assert listener is not None
            self._observed, self._share = progress.result, progress.share / (self._n_samples + 1)
            listener(replace(progress, share=self._share, seconds_left=None, result=self._table()))

        controls = replace(self._controls, progress=listener and relay)
        self._observed = _count(self._posed, controls)

    def _count_samples(self, seconds_for_graph: float) -> None:
        controls, n = self._controls, self._n_samples
        controls.check()
        if self._null.is_fixed:
            self._samples = [self._observed] * n
            return
        with workers_for(controls) as workers:
            each = seconds_for_graph + self._null.seconds_to_draw + _LEAST_SAMPLE_SECONDS
            worth_a_task = _TASK_MARGIN * workers.shortest_task_seconds / each
            size = math.ceil(min(n / (_TASKS_PER_THREAD * workers.n_threads), worth_a_task))
            memory = max(controls.memory // workers.n_sharing_memory, 1)
            how = (self._seed, controls.method, memory)
            jobs: list[Any] = [
                (self._null, _Samples(range(n)[first : first + size], *how))
                for first in range(0, n, size)
            ]
            early: dict[int, list[_Found]] = {}
            start = time.perf_counter()

            def report() -> None:
                n_done = len(self._samples) + sum(map(len, early.values()))
                self._report(n_done, start)
                self._look_ahead(n_done, time.perf_counter() - start, workers.n_threads)

            for place, found in workers.perform(jobs, report):
                early[place * size] = found
                while len(self._samples) in early:
                    self._samples += early.pop(len(self._samples))

    def _look_ahead(self, n_done: int, elapsed: float, n_threads: int) -> None:
        """A random graph may be hopeless though the graph itself was easy."""
        if not self._caution.is_due or elapsed < self._next_look:
            return
        self._next_look = 3 * elapsed
        seconds = elapsed * self._n_samples / max(n_done, n_threads)
        if not n_done:
            sample, alone = (
                self._null.draw(0, np.zeros(1, np.int64)),
                replace(self._controls, threads=1),
            )
            each = forecast_query(sample, self._null.query, alone, False, quiet=True)
            seconds = max(seconds, min(each.values()) * self._n_samples / n_threads)
        self._caution.expect("Counting the random graphs", seconds)

    def _report(self, n_done: int, start: float) -> None:
        listener: Callable[[Progress], object] | None = self._controls.progress
        now = time.perf_counter()
        if listener is None or now < self._next_report:
            return
        left = (now - start) * (self._n_samples - n_done) / n_done if n_done else None
        share, table = (n_done + 1) / (self._n_samples + 1), self._table()
        self._next_report = now + max(_REPORT_SECONDS, 10 * (time.perf_counter() - now))
        listener(Progress(self._max_length, share, left, "sampling", table))

    def _compared(self, found: _Found) -> list[int]:
        if len(self._observed.sums) == 1:
            return found.sums[0]
        all_signs = found if len(found.sums) == 2 else self._observed
        pairs = zip(all_signs.sums[0], found.sums[-1], strict=True)
        return [by_sign(both, balance)[1] for both, balance in pairs]

    def _table(self) -> pd.DataFrame:
        observed, n = self._compared(self._observed), len(self._samples)
        by_sample = [self._compared(sample) for sample in self._samples]
        rows = [_summary(count, [s[i] for s in by_sample]) for i, count in enumerate(observed)]
        titles = ("observed", "mean", "low", "high", "z", "p")
        table = pd.DataFrame(
            {title: exact_column([row[i] for row in rows]) for i, title in enumerate(titles)}
        ).set_axis(pd.RangeIndex(1, len(rows) + 1, name="length"))
        notes = [self._null.note] if self._null and self._null.note else []
        if 0 < n < _FEWEST_TELLING and not self._null.is_fixed:
            notes.append(
                f"With {counted(n, 'sample')}, the band is rough and no p can be below 0.05. "
                f"That takes at least {_FEWEST_TELLING}."
            )
        methods = self._observed.methods.union(*(sample.methods for sample in self._samples))
        table.attrs.update(
            complete=n == self._n_samples,
            methods=sorted(methods),
            samples=n,
            seed=self._seed,
            notes=notes,
        )
        return table


def _summary(observed: int, samples: Sequence[int]) -> tuple[Any, ...]:
    """In integers until the last step, since counts may be beyond a float."""
    n, total, ordered = len(samples), sum(samples), sorted(samples)
    if not n:
        return (observed, *[math.nan] * 5)
    gap, spread = n * observed - total, n * sum(count * count for count in samples) - total**2
    z = math.sqrt(quotient(gap**2 * (n - 1), spread * n)) if spread else math.nan
    # The graph counts as one more sample, so that p is never 0 (Phipson and Smyth, 2010).
    tail = 1 + min(sum(c <= observed for c in samples), sum(c >= observed for c in samples))
    outside = int(_TAIL * n)
    low, high = ordered[outside], ordered[n - 1 - outside]
    return (
        observed,
        quotient(total, n),
        low,
        high,
        z if gap >= 0 else -z,
        min(2 * tail / (n + 1), 1.0),
    )
