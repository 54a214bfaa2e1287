"""Counts a problem, short lengths first."""

import math
import time
from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Generic, TypeVar

from ..errors import ClusterError
from ..methods import PLAIN, methods_for
from ..methods.protocol import Method, Stage, Sums, Sweep
from ..methods.work import TaskContext
from ..problems.pieces import Piece
from ..problems.problem import Problem
from .caution import LONG_WAIT_SECONDS, Caution
from .choosing import MethodChooser
from .controls import Controls, Progress
from .deadline import Cancelled
from .executors import workers_for
from .loading import COMPILING, is_compiling, is_loaded, load, uncompiled
from .outlook import problem_seconds
from .pace import Pace
from .plain_first import PlainFirst
from .warmup import every_set, sets_for_problem
from .workers import Workers

Result = TypeVar("Result")

_REPORT_SECONDS = 0.1
_QUICK_STEPS, _STEPS_PER_TASK = 6_000_000, 50_000
_WORTH_AN_OUTLOOK_SECONDS = 0.15
_FIRST_OUTLOOK_SECONDS, _OVERDUE_SECONDS, _OVERDUE_FACTOR = 1.0, 4.0, 10


@dataclass
class Subtotals:
    """What a run has found. Lengths up to `finished` are whole."""

    finished: int
    found: list[tuple[Piece, int, Sums]] = field(default_factory=list)  # With the weighting.
    seconds: dict[int, float] = field(default_factory=lambda: defaultdict(float))
    work: dict[int, int] = field(default_factory=lambda: defaultdict(int))
    methods: dict[int, dict[str, float]] = field(default_factory=lambda: defaultdict(dict))

    def totals(self, weighting: int = 0) -> dict[int, int]:
        totals: dict[int, int] = defaultdict(int)
        for _, own, sums in self.found:
            for (length, _), value in sums.items() if own == weighting else ():
                totals[length] += value
        return totals

    def add(self, piece: Piece, by_weighting: Iterable[Sums]) -> None:
        for weighting, sums in enumerate(by_weighting):
            own = sums if piece.factor == 1 else {k: piece.factor * v for k, v in sums.items()}
            self.found.append((piece, weighting, own))

    def shortened(self, by: int) -> "Subtotals":
        """The same totals, at lengths that are so much less."""
        found = [
            (p, w, {(n - by, k): v for (n, k), v in sums.items()}) for p, w, sums in self.found
        ]
        figures: Any = (self.seconds, self.work, self.methods)
        return Subtotals(
            self.finished - by, found, *({n - by: v for n, v in own.items()} for own in figures)
        )

    @property
    def method_names(self) -> list[str]:
        return sorted({name for spent in self.methods.values() for name in spent})


def solve(problem: Problem, controls: Controls, present: Callable[[Subtotals], Result]) -> Result:
    """Count until done or cancelled. `present` turns what is found so far into a result."""
    added = problem.added_length

    def shown(subtotals: Subtotals) -> Result:
        return present(subtotals.shortened(added) if added else subtotals)

    with workers_for(controls) as workers:
        run = _Run(problem, controls, workers, shown)
        try:
            return run.to_end()
        except ClusterError as error:
            error.result = shown(run.subtotals)
            raise


def _performed_quickly(stage: Stage) -> bool:
    """Here and now, unless it takes too many steps."""
    context, steps_left = TaskContext(), _QUICK_STEPS
    for task in stage.single_tasks():
        outcome = replace(task, step_limit=steps_left).perform(stage.piece, context)
        if outcome is None:
            return False
        stage.add(task, outcome)
        steps_left -= outcome.steps + _STEPS_PER_TASK
    return True


class _Run(Generic[Result]):
    def __init__(
        self,
        problem: Problem,
        controls: Controls,
        workers: Workers,
        present: Callable[[Subtotals], Result],
    ) -> None:
        self._problem, self._controls, self._workers = problem, controls, workers
        self._methods = methods_for(problem, controls.method, controls.memory)
        memory = max(controls.memory // workers.n_sharing_memory, 1)
        wait = partial(load, deadline=controls.deadline, on_wait=self._check)
        self._choosers = [
            MethodChooser(piece, problem, self._methods, controls, memory, wait)
            for piece in problem.pieces
        ]
        self.subtotals, self._pace = Subtotals(problem.min_length - 1), Pace()
        self._present = present
        self._shown: tuple[int, Any] = (-1, None)
        self._method, self._reported = self._methods[0].name, 0.0
        self._caution = Caution(controls, "A shorter length is quicker, and so is estimate_cycles.")
        self._next_outlook, self._overdue_at = _FIRST_OUTLOOK_SECONDS, math.inf

    def to_end(self) -> Result:
        with suppress(Cancelled):
            if self._problem.is_abandoned:
                raise Cancelled
            self._start_plainly()
            for chooser in () if is_compiling() else self._choosers:
                chooser.narrow_to_a_sure_winner()
            while waiting := [chooser for chooser in self._choosers if not chooser.is_done]:
                length = min(chooser.length for chooser in waiting)
                self.subtotals.finished = length - 1
                self._report()
                self._workers.check()
                self._count_round([chooser for chooser in waiting if chooser.length == length])
            self.subtotals.finished = self._problem.max_length
        result = self._present(self.subtotals)
        if self._controls.progress and self.subtotals.finished == self._problem.max_length:
            self._controls.progress(
                Progress(
                    self.subtotals.finished - self._problem.added_length,
                    1.0,
                    0.0,
                    self._method,
                    result,
                )
            )
        return result

    def _start_plainly(self) -> None:
        subtotals, choosers = self.subtotals, {chooser.piece: chooser for chooser in self._choosers}
        plain_tier = PlainFirst(self._problem, self._methods[0], self._controls)
        start, spent = time.perf_counter(), 0
        for piece, finished, sums in plain_tier.counts():
            lengths = range(choosers[piece].length, finished + 1, piece.period)
            if lengths:
                seconds, self._method = time.perf_counter() - start, PLAIN
                subtotals.add(piece, sums)
                subtotals.seconds[lengths[-1]] += seconds
                subtotals.work[lengths[-1]] += plain_tier.budget.spent - spent
                for length in lengths:
                    subtotals.methods[length][PLAIN] = 0.0
                choosers[piece].length = piece.next_length(finished + 1)
            start, spent = time.perf_counter(), plain_tier.budget.spent

    def _check(self) -> None:
        """While a chooser plans, or waits for kernels."""
        self._workers.check()
        if is_compiling() and time.perf_counter() - self._reported > _REPORT_SECONDS:
            self._report(COMPILING)

    def _count_round(self, choosers: list[MethodChooser]) -> None:
        planned = []
        for chooser in choosers:
            stage, start = chooser.unplanned(self._check), time.perf_counter()
            if stage and _performed_quickly(stage):
                chooser.note_unplanned(time.perf_counter() - start)
                self._record(chooser, stage, stage.busy_seconds)
            else:
                planned.append((chooser, chooser.plan(self._check)))
        if not planned:
            return
        parallelism, half = self._workers.parallelism, sum(s.sweep.seconds for _, s in planned) / 2
        among_others = parallelism._replace(threads_per_task=1, n_machines=1)
        attempts = {
            chooser: chooser.attempt(
                stage, parallelism if stage.sweep.seconds > half else among_others, self._check
            )
            for chooser, stage in sorted(planned, key=lambda pair: -pair[1].sweep.seconds)
        }
        self._announce([attempt.stage for attempt in attempts.values()])
        jobs = [(attempt, place) for attempt in attempts.values() for place in attempt.waiting]
        work = [(attempt.stage.piece, attempt.work(place)) for attempt, place in jobs]
        start = time.perf_counter()
        for job, outcome in self._workers.perform(
            work, self._tick, lambda job: not jobs[job][0].is_overspent
        ):
            attempt, place = jobs[job]
            self._pace.advance(attempt.add(place, outcome) / parallelism.n_threads)
        elapsed = time.perf_counter() - start
        busy = sum(attempt.spent for attempt in attempts.values()) or 1.0
        for chooser, attempt in attempts.items():
            seconds = min(elapsed, busy) * attempt.spent / busy
            if attempt.waiting:
                self.subtotals.seconds[attempt.stage.sweep.shortest] += seconds
                chooser.note_overspent(attempt)
            else:
                self._record(chooser, attempt.stage, seconds)

    def _announce(self, stages: list[Stage]) -> None:
        n_threads, now = self._workers.n_threads, self._controls.deadline.elapsed
        main = max(stages, key=lambda stage: stage.sweep.seconds).sweep
        seconds, later = sum(stage.sweep.seconds for stage in stages) / n_threads, None
        self._method = main.method.name
        self._caution.expect(f"Length {main.longest}", seconds)
        is_due = self._caution.is_due and now + seconds > self._next_outlook
        if is_due or (self._controls.progress and seconds > _WORTH_AN_OUTLOOK_SECONDS):
            later = self._seconds_after(main, [main.method])
        if is_due and later is not None:
            self._next_outlook = 2 * (now + seconds)
            if seconds + later > LONG_WAIT_SECONDS and (rivals := self._rivals_at_hand()):
                self._caution.expect("The count", seconds + self._seconds_after(main, rivals))
        self._pace.start_round(seconds, later if later != math.inf else None)
        if not any(chooser.overspent_seconds for chooser in self._choosers):
            self._overdue_at = now + max(_OVERDUE_SECONDS, _OVERDUE_FACTOR * seconds)

    def _seconds_after(self, sweep: Sweep, methods: list[Method]) -> float:
        outlook = problem_seconds(self._problem, methods, sweep.longest + 1, self._workers.check)
        at_once = sum(own.seconds_at_once for own in self._choosers if own.longest > sweep.longest)
        return min(*outlook.values(), at_once) / self._workers.n_threads

    def _rivals_at_hand(self) -> list[Method]:
        """None while a method that could end the count at once may yet be compiled."""
        loaded = [m for m in self._methods if is_loaded(sets_for_problem(m, self._problem))]
        to_come = (m for m in self._methods if m.sweeps_to_the_end and uncompiled(every_set(m)))
        is_early = any(self._controls.deadline.elapsed < m.seconds_to_compile for m in to_come)
        return [] if is_early else loaded

    def _tick(self) -> None:
        if self._controls.deadline.elapsed > self._overdue_at:
            self._caution.warn(
                f"Length {self.subtotals.finished + 1} has taken {_OVERDUE_FACTOR} times its "
                "forecast, and no end is in sight."
            )
        self._report()

    def _record(self, chooser: MethodChooser, stage: Stage, seconds: float) -> None:
        subtotals, sweep = self.subtotals, stage.sweep
        if stage.gave_up:
            subtotals.seconds[sweep.shortest] += seconds
            chooser.take_back(stage)
            return
        sums = [stage.sums(weighting) for weighting in range(len(stage.piece.weightings))]
        subtotals.add(stage.piece, sums)
        subtotals.seconds[sweep.longest] += seconds
        subtotals.work[sweep.longest] += stage.visited
        for length in range(sweep.shortest, sweep.longest + 1):
            spent = subtotals.methods[length]
            spent[sweep.method.name] = spent.get(sweep.method.name, 0.0) + seconds
        chooser.finish(stage, sums[0])

    def _report(self, activity: str | None = None) -> None:
        if self._controls.progress is None:
            return
        finished, now = self.subtotals.finished, time.perf_counter()
        is_news = finished != self._shown[0] and finished < 100
        if not is_news and now - self._reported < _REPORT_SECONDS:
            return
        if finished != self._shown[0]:
            self._shown = (finished, self._present(self.subtotals))
        self._reported = now
        share, left = self._pace.read(self._workers.seconds_under_way / self._workers.n_threads)
        method = activity or self._method
        self._controls.progress(
            Progress(finished + 1 - self._problem.added_length, share, left, method, self._shown[1])
        )
