"""Forecasting and answering the question in the background, and showing how far that has got."""

import time
from collections import deque
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import param

import cyclescope as cs
from cyclescope.for_apps import is_compiling

from ..answers import wording
from ..answers.findings import length_reached
from ..answers.modes import LONG_SECONDS
from ..answers.question import Question
from ..answers.status import STOPPED, Phase, Status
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
SEARCH = "search"  # The one slot for the best cycles and the least cut.
_WATCHED_SLOTS = ("run", RANKING, "download", SEARCH)
_PREVIEWED = Status(Phase.LIMITED, "As far as a moment allows: press Count for the rest.")


class Activity(NamedTuple):
    text: str
    share: float | None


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
        self._is_count_due = False  # Count was pressed before the forecast came.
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

    @property
    def settled_count(self) -> Answer | None:
        """The count, if it has ended and is of the question that the controls show."""
        answer: Answer | None = self.answers.get(COUNT)
        has_ended = answer is not None and not answer.status.is_running
        return answer if answer and has_ended and self.is_current(answer) else None

    @property
    def is_counting(self) -> bool:
        """Whether a count that someone has asked for is at work on the current question."""
        run = self._partial
        return bool(self.run_kind == COUNT and run and not run.is_preview and self.is_current(run))

    @property
    def _is_counting_another(self) -> bool:
        return self.run_kind == COUNT and not (self.is_counting or self.is_previewing)

    @property
    def is_previewing(self) -> bool:
        """Whether a count that began by itself is at work. It ends within seconds."""
        return bool(self.run_kind == COUNT and self._partial and self._partial.is_preview)

    def count(self, confirmed: bool = False) -> None:
        """Start the count, unless it is forecast to be long and nobody has said yes.

        Until then, whatever is running goes on.
        """
        if self.instance is None or self.refuses_to_run():
            return
        self.withdraw()
        self.tab = self.tab if self.tab in (CYCLES, RANKING) else COUNT
        self._is_count_due = self.expected is None and not confirmed
        if not self._is_count_due:
            self._start_count(confirmed)
        self._show_activity()

    def _start_count(self, confirmed: bool) -> None:
        instance, question, expected = self.instance, self.question, self.expected
        if self.is_counting:
            self.asking = None
        elif isinstance(expected, str) and not confirmed:
            self.complain(expected, "run")
        elif not confirmed and expected > LONG_SECONDS:
            self.asking = expected
        else:
            self.run(COUNT, lambda job: question.ask(instance.graph, job.controls()))

    def refuses_to_run(self) -> bool:
        """Whether a control shows a value that was refused. If so, the page says so."""
        if self.faults:
            self.complain(" ".join(["Nothing was counted.", *self.faults.values()]), "run")
        return bool(self.faults)

    def run(
        self,
        kind: str,
        work: Callable[[Job], Any],
        is_preview: bool = False,
        question: Question | None = None,
        shared_as: Hashable = None,
        options: Mapping[str, Any] | None = None,
    ) -> None:
        """One run at a time, so that timings are fair. Its results appear in `answers[kind]`."""
        if not is_preview and self.refuses_to_run():
            return
        start, instance = 0.0, self.instance

        def timed(job: Job) -> Any:
            nonlocal start
            start = job.deadline.elapsed
            return work(job), job.deadline.elapsed - start

        def shared(job: Job) -> Any:
            return instance.shared(shared_as, lambda: timed(job), job, _is_final)

        def on_done(job: Job) -> None:
            latest = job.progress and job.progress.result
            result, seconds = job.result or (latest, job.deadline.elapsed - start)
            status = job.status(job.result is not None and _is_final(job.result))
            if is_preview and status.phase is Phase.LIMITED:
                status = _PREVIEWED
            self._end_run(job, result, status, seconds)
            if job.error:
                self.complain(job.error, "run")

        self.withdraw("run")
        self._drop_run()
        self._partial = Answer(
            None, instance, question or self.question, is_preview=is_preview, options=options or {}
        )
        self.run_kind, self.asking = kind, None
        self.jobs.start("run", timed if shared_as is None else shared, on_done, is_run=True)
        self._show_activity()

    def _end_run(self, job: Job, result: Any, status: Status, seconds: float) -> None:
        kind, run, length = self.run_kind, self._partial, self.max_length
        left = None if status.is_finished else job.progress and job.progress.seconds_left
        if left and self.is_counting and isinstance(self.expected, float):
            self.expected = max(self.expected, left)  # The run knows better than its forecast.
        self.run_kind = None
        if kind is None or run is None or (result := _first_given(result, run.result)) is None:
            return
        if isinstance(result, _Unbounded):
            # The controls follow, unless someone has moved them meanwhile.
            length = None if self.is_current(run) else length
            run = replace(run, question=replace(run.question, max_length=None))
            result = result.result
        answer = replace(run, result=result, status=status, seconds=seconds)
        with param.parameterized.batch_call_watchers(self):
            self.publish(kind, answer)
            self.max_length = length
        if kind == COUNT and not answer.is_preview and seconds > _QUICK_SECONDS:
            self._slow_answers.appendleft(self.answers[COUNT])

    def publish(self, kind: str, answer: Answer) -> None:
        """Show a result. One that has got less far than an earlier one shows that one's numbers."""
        earlier = [self.answers.get(kind), *(self._slow_answers if kind == COUNT else ())]
        for other in filter(None, earlier):
            if _is_further(other, answer):
                is_whole = other.status.is_finished
                answer = other if is_whole else replace(other, status=answer.status)
        self.answers = self.answers | {kind: answer}

    def _drop_run(self) -> None:
        """What it has finished stays, as a partial answer."""
        if job := self.jobs.get("run"):
            self.jobs.drop("run")
            is_shown = self._partial and (not self._partial.is_preview or self.compiling)
            latest = job.progress.result if job.progress and is_shown else None
            self._end_run(job, latest, STOPPED, job.deadline.elapsed)

    def stop(self) -> None:
        self._is_count_due = False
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
            self.publish(self.run_kind or COUNT, self._partial)
            self._redrawn = time.perf_counter()
            Answering._next_redraw = self._redrawn + _REST_AFTER_REDRAW * (self._redrawn - now)

    def _show_activity(self) -> None:
        activity = None
        if job := self.jobs.get("open"):
            activity = Activity(job.stage or "Opening", None)
        elif (job := next(filter(None, map(self.jobs.get, _WATCHED_SLOTS)), None)) or (
            self._is_count_due and (job := self.jobs.get("forecast"))
        ):
            activity = _activity(job, self.compiling_more)
            # Its time left stands beneath the forecast, which is for the question as it is now.
            if job is self.jobs.get("run") and self._is_counting_another:
                activity = activity._replace(text=f"earlier question · {activity.text}")
        if activity != self.activity:
            self.activity = activity

    def _on_question(self, *_: object) -> None:
        instance, question = self.instance, self.question
        if instance is None:
            return

        def on_done(job: Job) -> None:
            self.expected = job.error or job.result
            is_due, self._is_count_due = self._is_count_due, False
            if is_due:
                self._start_count(confirmed=False)
            if not self.is_counting:
                self._catch_up()

        self._is_count_due = False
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


def ended(answer: Answer) -> Answer:
    """For one whose run is gone, as after a reload."""
    return replace(answer, status=STOPPED) if answer.status.is_running else answer


def _first_given(*results: Any) -> Any:
    return next((result for result in results if result is not None), None)


def _is_further(earlier: Answer, answer: Answer) -> bool:
    if answer.status.is_finished or answer.options:  # A timing is never an earlier one's.
        return False
    is_same = (earlier.instance, earlier.question) == (answer.instance, answer.question)
    return is_same and (earlier.status.is_finished or _reach(earlier) > _reach(answer))


def _reach(answer: Answer) -> int:
    """The samples that it has drawn, or the lengths that it has finished."""
    result = answer.result
    if isinstance(result, cs.Estimates):
        return result.n_samples
    return int(result.attrs["samples"]) if wording.is_comparison(result) else length_reached(result)


def _activity(job: Job, compiles: bool) -> Activity:
    """The share of a count of centuries stands still, so the time that it has run is shown too."""
    minutes, seconds = divmod(int(time.perf_counter() - job.started), 60)
    clock = f" · running for {minutes}:{seconds:02}" if minutes or seconds > 1 else ""
    if compiles or job.progress is None:
        return Activity(("Compiling" if compiles else job.stage or "Starting") + clock, None)
    text = job.stage or wording.status(job.progress)
    return Activity(text + clock, round(job.progress.share, 2))


def _is_final(outcome: tuple[Any, float]) -> bool:
    result = outcome[0].result if isinstance(outcome[0], _Unbounded) else outcome[0]
    return result is not None and wording.is_complete(result)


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
