"""Forecasting and answering the question in the background, and showing how far that has got."""

import time
from collections import deque
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any, NamedTuple

import param

import cyclescope as cs
from cyclescope.for_apps import is_compiling

from ..answers import wording
from ..answers.modes import LONG_SECONDS
from ..answers.question import Question
from . import first_start
from .asking import QUESTION_PARAMETERS, Answer, Asking
from .instances import Instance
from .jobs import Job, Jobs, Resources

COUNT, CYCLES, RANKING = "counts", "cycles", "ranking"
_PREVIEW_SECONDS = 1.0
_SECONDS_BETWEEN_REPORTS, _SECONDS_BETWEEN_REDRAWS = 0.35, 0.5
_REST_AFTER_REDRAW = 3
_QUICK_SECONDS, _PATIENCE_IF_QUICK = 1.0, 3.0  # A forecast may be out by a factor of 3.
_MOST_TO_FORECAST_UNASKED = 3_000  # Vertices or edges. For more, the forecast itself may be slow.
_MOST_REMEMBERED = 5
_WATCHED_SLOTS = ("run", RANKING, "download")


class Activity(NamedTuple):
    text: str
    share: float | None


class _TooLong(NamedTuple):
    seconds: float


class _Unbounded(NamedTuple):
    """The result for every length, from a run that may have been asked for fewer."""

    result: Any


class Answering(Asking):
    tab = param.String(default=COUNT)
    answers = param.Dict(default={}, doc="The latest Answer of each kind of run.")
    expected = param.Parameter(default=None, doc="Forecast seconds, or why there are none.")
    asking = param.Number(default=None, allow_None=True, doc="A long forecast that awaits a yes.")
    activity = param.Parameter(default=None, doc="An Activity, while something runs.")
    compiling = param.Boolean(default=False, doc="At the first start.")
    compiling_more = param.Boolean(default=False, doc="For a question that was never asked yet.")

    # Sessions share one event loop, so together they spend only part of it on unfinished results.
    _next_redraw = 0.0

    def __init__(self, resources: Resources | None = None, **params: Any) -> None:
        super().__init__(**params)
        self.resources = resources or Resources()
        self.jobs = Jobs(self.resources)
        self.run_kind: str | None = None  # The kind of run.
        self._partial: Answer | None = None
        self._slow_answers: deque[Answer] = deque(maxlen=_MOST_REMEMBERED)
        self._reported = self._redrawn = 0.0
        self.param.watch(self._on_question, [*QUESTION_PARAMETERS, "instance", "faults"])
        first_start.begin()

    def preview(self, may_count_all: bool = False) -> None:
        """Count as far as a second allows."""
        instance, question = self.instance, self.question
        unbounded = replace(question, max_length=None)

        def work(job: Job) -> Any:
            graph = instance.graph
            if first_start.compiling.is_set():  # A forecast would wait. Plain Python is slower.
                return question.ask(graph, job.controls(_PATIENCE_IF_QUICK))
            if (may_count_all or question == unbounded) and _opens_whole(unbounded, graph, job):
                result = unbounded.ask(graph, job.controls(_PATIENCE_IF_QUICK))
                if wording.is_complete(result) or question == unbounded or job.cancel.is_set():
                    return _Unbounded(result)
            return question.ask(graph, job.controls(_PREVIEW_SECONDS))

        self.run(COUNT, work, is_preview=True, shared_as=(question, may_count_all))

    def count(self, confirmed: bool = False) -> None:
        """Start the count, unless it is forecast to be long and nobody has said yes."""
        if self.instance is None:
            return
        instance, question, expected = self.instance, self.question, self.expected

        def work(job: Job) -> Any:
            if not confirmed:
                seconds = (
                    expected if isinstance(expected, float) else _forecast(instance, question, job)
                )
                if seconds > LONG_SECONDS:
                    return _TooLong(seconds)
            return question.ask(instance.graph, job.controls())

        self.withdraw()
        self.run(COUNT, work)
        self.tab = self.tab if self.tab in (CYCLES, RANKING) else COUNT

    def run(
        self,
        kind: str,
        work: Callable[[Job], Any],
        is_preview: bool = False,
        question: Question | None = None,
        shared_as: Hashable = None,
    ) -> None:
        """One run at a time, so that timings are fair. Its results appear in `answers[kind]`."""
        if self.faults and not is_preview:
            self.complain(" ".join(["Nothing was counted.", *self.faults.values()]), "run")
            return
        start, instance = 0.0, self.instance

        def timed(job: Job) -> Any:
            nonlocal start
            start = job.deadline.elapsed
            return work(job), job.deadline.elapsed - start

        def shared(job: Job) -> Any:
            return instance.shared(shared_as, lambda: timed(job), job, _is_final)

        def on_done(job: Job) -> None:
            self.run_kind = None
            result, seconds = job.result or (
                job.progress and job.progress.result,
                job.deadline.elapsed - start,
            )
            if isinstance(result, _TooLong):
                self.asking = result.seconds
            elif result is not None and self._partial is not None:
                self._publish(kind, replace(self._partial, result=result, seconds=seconds))
            if job.error:
                self.complain(job.error, "run")

        self.withdraw("run")
        self._drop_run()
        self._partial = Answer(None, self.instance, question or self.question, None, is_preview)
        self.run_kind, self.asking = kind, None
        self.jobs.start("run", timed if shared_as is None else shared, on_done, is_run=True)
        self._show_activity()

    def _publish(self, kind: str, answer: Answer) -> None:
        length = self.max_length
        if isinstance(answer.result, _Unbounded):
            # The controls follow, unless someone has moved them meanwhile.
            length = None if self.is_current(answer) else length
            question = replace(answer.question, max_length=None)
            answer = replace(answer, result=answer.result.result, question=question)
        if kind == COUNT and not answer.is_preview and (answer.seconds or 0) > _QUICK_SECONDS:
            self._slow_answers.appendleft(answer)
        self.param.update(answers=self.answers | {kind: answer}, max_length=length)

    def _drop_run(self) -> None:
        """What it has shown so far stays, as a partial answer."""
        self.jobs.drop("run")
        answer = self.answers.get(self.run_kind)
        if answer and answer.seconds is None:
            self.answers = self.answers | {self.run_kind: replace(answer, seconds=0.0)}
        self.run_kind = None

    def stop(self) -> None:
        self.jobs.drop("open")
        for job in filter(None, map(self.jobs.get, _WATCHED_SLOTS)):
            job.cancel.set()

    def await_jobs(self, slots: tuple[str, ...], seconds: float | None) -> None:
        """Wait for these jobs in turn, each for so long at most."""
        for slot in slots:
            if job := self.jobs.get(slot):
                job.done.wait(seconds)
            self.poll()

    def await_short_lengths(self, seconds: float) -> None:
        """While the kernels compile, a count gets no further than plain Python takes it."""
        job, until = self.jobs.get("run"), time.perf_counter() + seconds
        if job is None or not self.compiling:
            return
        while not (job.progress and job.progress.result) and time.perf_counter() < until:
            if job.done.wait(0.02):
                break
        self._reported = 0.0
        self.poll()

    def poll(self) -> None:
        """Bring in what the background jobs have done. Call it from the page's own thread."""
        self.compiling = first_start.compiling.is_set()
        self.jobs.poll()
        self.compiling_more = len(self.jobs) > 0 and not self.compiling and is_compiling()
        job, now = self.jobs.get("run"), time.perf_counter()
        if job and now - self._reported < _SECONDS_BETWEEN_REPORTS:
            return
        self._reported = now
        self._show_activity()
        result = job.progress.result if job and job.progress else None
        shown = self._partial
        if result is None or shown is None or result is shown.result:
            return
        if shown.is_preview and not self.compiling:  # It will be whole in a moment.
            return
        if now > max(self._redrawn + _SECONDS_BETWEEN_REDRAWS, Answering._next_redraw):
            self._partial = replace(shown, result=result)
            self.answers = self.answers | {self.run_kind: self._partial}
            self._redrawn = time.perf_counter()
            Answering._next_redraw = self._redrawn + _REST_AFTER_REDRAW * (self._redrawn - now)

    def _show_activity(self) -> None:
        activity = None
        if job := self.jobs.get("open"):
            activity = Activity(job.stage or "Opening", None)
        elif job := next(filter(None, map(self.jobs.get, _WATCHED_SLOTS)), None):
            activity = _activity(job, self.compiling_more)
        if activity != self.activity:
            self.activity = activity

    def _on_question(self, *_: object) -> None:
        instance, question = self.instance, self.question
        if instance is None:
            return

        def on_done(job: Job) -> None:
            self.expected = job.error or job.result
            self._catch_up()

        self.withdraw("run")
        self.param.update(expected=" ".join(self.faults.values()) or None, asking=None)
        if self.faults:
            self.jobs.drop("forecast")
        else:
            self.jobs.start("forecast", lambda job: _forecast(instance, question, job), on_done)

    def _catch_up(self) -> None:
        """Answer a changed question unasked, if that is quick or was done before.

        It never interrupts a run that someone has asked for.
        """
        latest = self._partial if self.run_kind else self.answers.get(COUNT)
        if latest and (self.is_current(latest) or (self.run_kind and not latest.is_preview)):
            return
        instance, question = self.instance, self.question
        if earlier := next(filter(self.is_current, self._slow_answers), None):
            self._drop_run()
            self.answers = self.answers | {COUNT: earlier}
        elif question.kind.is_exact and _is_quick(self.expected):
            self.run(
                COUNT,
                lambda job: question.ask(instance.graph, job.controls(_PATIENCE_IF_QUICK)),
                is_preview=True,
            )


def _activity(job: Job, compiles: bool) -> Activity:
    """The share of a count of centuries stands still, so the time that it has run is shown too."""
    minutes, seconds = divmod(int(time.perf_counter() - job.started), 60)
    clock = f" · running for {minutes}:{seconds:02}" if minutes or seconds > 1 else ""
    if compiles or job.progress is None:
        return Activity(("Compiling" if compiles else job.stage or "Starting") + clock, None)
    text = job.stage or wording.status(job.progress)
    return Activity(text + clock, round(job.progress.share, 2))


def _is_final(outcome: tuple[Any, float]) -> bool:
    result = outcome[0]
    return wording.is_complete(result.result if isinstance(result, _Unbounded) else result)


def _is_quick(seconds: object) -> bool:
    return (
        isinstance(seconds, float)
        and seconds < _QUICK_SECONDS
        and not wording.is_lower_bound(seconds)
    )


def _opens_whole(question: Question, graph: cs.Graph, job: Job) -> bool:
    if (
        question.kind.needs_length
        or max(graph.n_vertices, graph.n_edges) > _MOST_TO_FORECAST_UNASKED
    ):
        return False
    try:
        forecast = question.forecast(graph, job.controls(reporting=False))
    except cs.CyclescopeError:
        return False  # It may be answerable up to a length.
    return any(map(_is_quick, forecast.values()))


def _forecast(instance: Instance, question: Question, job: Job) -> float:
    job.cancel.wait(0.05)  # A moving slider asks again at once.
    job.check()
    controls = job.controls(reporting=False)
    seconds = instance.shared(question, lambda: question.forecast(instance.graph, controls), job)
    return min(seconds.values(), default=0.0)
