"""Everything that one explorer knows. Views watch it and call it; it makes no widgets."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import param

import cyclescope as cs
from cyclescope.for_apps import AUTO, LONGEST_LENGTH, METHOD_NAMES, Doubt, Findings

from ..answers import wording
from ..answers.modes import LARGEST_SEED, LONG_SECONDS, MODES, VERTEX_FIELDS, Question
from . import first_start
from .instances import Instance, Opened, open_graph
from .jobs import Job, Jobs, Resources
from .sources import Source

COUNT = "counts"
QUESTION_PARAMETERS = ["mode", "max_length", "oriented", "method", *VERTEX_FIELDS]
QUESTION_PARAMETERS += ["weight", "sign", "label", "seed", "rel_error", "skip_unsigned"]
_PREVIEW_SECONDS = 1.0
_SECONDS_BETWEEN_REPORTS, _SECONDS_BETWEEN_REDRAWS = 0.35, 0.5
_REST_AFTER_REDRAW = 3
_USUAL_LENGTH = 8
_QUICK_SECONDS, _PATIENCE_IF_QUICK = 1.0, 3.0  # A forecast may be out by a factor of 3.
_MOST_TO_FORECAST_UNASKED = 3_000  # Vertices or edges. For more, the forecast itself may be slow.


@dataclass(frozen=True, eq=False)
class Answer:
    """A run's result so far, with what it is a result of."""

    result: Any
    instance: Instance
    question: Question
    seconds: float | None = None  # None while it runs.
    is_preview: bool = False


class Reading(NamedTuple):
    """The last attempt to open a graph, which may have failed."""

    source: Source
    findings: Findings


class Activity(NamedTuple):
    text: str
    share: float | None


class _TooLong(NamedTuple):
    seconds: float


class _Unbounded(NamedTuple):
    """The result for every length, from a run that may have been asked for fewer."""

    result: Any


class State(param.Parameterized):
    mode = param.Selector(default="cycles", objects=list(MODES))
    max_length = param.Integer(
        default=_USUAL_LENGTH, bounds=(1, LONGEST_LENGTH), allow_None=True, doc="None for all."
    )
    oriented = param.Boolean(default=False)
    method = param.Selector(default=AUTO, objects=[AUTO, *METHOD_NAMES])
    through = param.String(default=None, allow_None=True)
    source = param.String(default=None, allow_None=True)
    target = param.String(default=None, allow_None=True)
    weight = param.String(default=None, allow_None=True)
    sign = param.String(default=None, allow_None=True)
    label = param.String(default=None, allow_None=True)
    skip_unsigned = param.Boolean(default=False)
    seed = param.Integer(default=1, bounds=(0, LARGEST_SEED))
    rel_error = param.Number(default=0.02, bounds=(0, 1), inclusive_bounds=(False, True))
    tab = param.String(default="counts")
    lesson = param.String(default="", doc="The Lesson's own graph, as its link spells it.")

    instance = param.Parameter(default=None, doc="The Instance that questions are asked of.")
    reading = param.Parameter(default=None, doc="A Reading.")
    answers = param.Dict(default={}, doc="The latest Answer of each kind of run.")
    expected = param.Parameter(default=None, doc="Forecast seconds, or why there are none.")
    asking = param.Number(default=None, allow_None=True, doc="A long forecast that awaits a yes.")
    activity = param.Parameter(default=None, doc="An Activity, while something runs.")
    message = param.String(default="", doc="The last error.")
    compiling = param.Boolean(default=False)
    dark = param.Boolean(default=False)

    # Sessions share one event loop, so together they spend only part of it on unfinished results.
    _next_redraw = 0.0

    def __init__(self, resources: Resources | None = None, **params: Any) -> None:
        super().__init__(**params)
        self.resources = resources or Resources()
        self.jobs = Jobs(self.resources)
        self.running: str | None = None  # The kind of run.
        self._complaint_about = ""
        self._partial: Answer | None = None
        self._reported = self._redrawn = 0.0
        self._last_length: int = self.max_length or _USUAL_LENGTH
        self.param.watch(self._remember_length, "max_length")
        self.param.watch(self._on_question, [*QUESTION_PARAMETERS, "instance"])
        first_start.begin()

    @property
    def bounded_length(self) -> int:
        """The slider's length, for what cannot be asked of every length."""
        return int(self.max_length or self._last_length)

    def _remember_length(self, _: object) -> None:
        self._last_length = self.bounded_length

    def choose_every_length(self, is_chosen: bool) -> None:
        self.max_length = None if is_chosen else self.bounded_length

    @property
    def question(self) -> Question:
        mode = MODES[self.mode]
        own = {field: getattr(self, field) for field in mode.fields if field in self.param}
        own["skip_unsigned"] = True if own.get("sign") and self.skip_unsigned else None
        method = self.method if mode.is_exact else AUTO
        oriented = self.oriented and not (self.instance and self.instance.opened.graph.directed)
        length = self.bounded_length if mode.needs_length else self.max_length
        return Question(self.mode, length, oriented, method, **own)

    def is_current(self, answer: Answer, ignoring: tuple[str, ...] = ()) -> bool:
        now = self.question
        then = replace(answer.question, **{field: getattr(now, field) for field in ignoring})
        return bool(answer.instance == self.instance and then == now)

    def complain(self, message: str, about: str) -> None:
        """Show an error, until it is dismissed or what it is `about` changes."""
        self._complaint_about, self.message = about, message

    def withdraw(self, about: str | None = None) -> None:
        """Take the error away: whichever it is, or only one about this."""
        if about in (None, self._complaint_about):
            self.message = ""

    def open(self, source: Source, /, *, may_count_all: bool = True, **settings: Any) -> None:
        """Open a graph in the background. If that fails, the last graph and its results stay.

        With `may_count_all` and no length in the settings, every length opens if that is quick.
        """
        reading = Reading(source, Findings())

        def on_done(job: Job) -> None:
            self.reading = reading
            if job.error:
                self.complain(job.error, "graph")
            if job.result is not None:
                self._show(job.result, dict(settings), may_count_all)
            elif job.error and reading.findings.rows:
                self.tab = "file"

        self.withdraw()
        self.jobs.start("open", lambda job: open_graph(source, reading.findings, job), on_done)
        self.poll()

    def reread(self, **options: Any) -> None:
        """Open the graph with these options. Direction alone leaves the question as it is."""
        kept = QUESTION_PARAMETERS if options.keys() == {"directed"} else ["max_length"]
        settings = {name: getattr(self, name) for name in kept}
        if "method" in settings:
            settings |= {"method": AUTO, "threshold": self.instance.threshold}
        self.open(self.instance.opened.source.with_options(**options), **settings)

    def keep(self, doubt: Doubt) -> None:
        """Confirm the reading. The graph is the same, so its answers stay and a count goes on."""
        before = self.instance.opened
        after = before.confirming(doubt)

        def moved(answer: Answer) -> Answer:
            if answer.instance is None or answer.instance.opened is not before:
                return answer
            return replace(answer, instance=replace(answer.instance, opened=after))

        self._partial = self._partial and moved(self._partial)
        is_last_read = self.reading.source is before.source
        self.param.update(
            instance=replace(self.instance, opened=after),
            answers={kind: moved(answer) for kind, answer in self.answers.items()},
            reading=self.reading._replace(source=after.source) if is_last_read else self.reading,
        )

    def _show(self, opened: Opened, settings: dict[str, Any], may_count_all: bool) -> None:
        self.jobs.drop("run")
        labels, threshold = opened.vertex_attributes, settings.pop("threshold", None)
        fresh: dict[str, Any] = dict.fromkeys([*VERTEX_FIELDS, "weight"])
        fresh |= {
            "mode": "cycles",
            "method": AUTO,
            "skip_unsigned": False,
            "answers": {k: a for k, a in self.answers.items() if k == "crossover"},
        }
        fresh |= {"sign": opened.usual_sign if opened.has_negative_edges else None}
        fresh |= {"label": labels[0] if labels else None}
        self._last_length = opened.source.length or _USUAL_LENGTH
        fresh |= {"max_length": self._last_length}
        tab = settings.pop("tab", self.tab)
        self.param.update(fresh | settings, instance=_instance(opened, threshold))
        self.preview(may_count_all and "max_length" not in settings)
        self.tab = tab

    def thin(self, threshold: float | None) -> None:
        if (
            self.instance
            and (thinned := _instance(self.instance.opened, threshold)) != self.instance
        ):
            self.instance = thinned

    def choose_mode(self, mode: str) -> None:
        needs_sign = mode == "signs" and self.sign is None and self.instance
        self.param.update(
            mode=mode, sign=self.instance.opened.usual_sign if needs_sign else self.sign
        )

    def leave_out_unsigned(self) -> None:
        self.skip_unsigned = True
        self.count()

    def pick(self, vertex: str) -> None:
        """A click on a vertex: one gives the cycles through it, and two the paths between them."""
        if "source" in MODES[self.mode].fields:
            is_second = self.source not in (None, vertex) and self.target is None
            self.param.update(
                {"target": vertex} if is_second else {"source": vertex, "target": None}
            )
        elif self.mode != "through" or self.through is None:
            self.param.update(mode="through", through=vertex)
        elif vertex == self.through:
            self.mode = "cycles"
        else:
            self.param.update(mode="paths", source=self.through, target=vertex)
        self.preview()

    def preview(self, may_count_all: bool = False) -> None:
        """Count as far as a second allows."""
        instance, question = self.instance, self.question
        unbounded = replace(question, max_length=None)

        def work(job: Job) -> Any:
            graph = instance.graph
            if (may_count_all or question == unbounded) and _is_quick(unbounded, graph, job):
                return _Unbounded(unbounded.ask(graph, job.controls(_PATIENCE_IF_QUICK)))
            return question.ask(graph, job.controls(_PREVIEW_SECONDS))

        self.run(COUNT, work, is_preview=True)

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
        self.tab = "counts"
        self.run(COUNT, work)

    def run(
        self,
        kind: str,
        work: Callable[[Job], Any],
        is_preview: bool = False,
        question: Question | None = None,
    ) -> None:
        """One run at a time, so that timings are fair. Its results appear in `answers[kind]`."""
        start = time.perf_counter()

        def timed(job: Job) -> Any:
            nonlocal start
            first_start.wait(job.check)
            start = time.perf_counter()
            return work(job), time.perf_counter() - start

        def on_done(job: Job) -> None:
            self.running = None
            result, seconds = job.result or (
                job.progress and job.progress.result,
                time.perf_counter() - start,
            )
            if isinstance(result, _TooLong):
                self.asking = result.seconds
            elif result is not None and self._partial is not None:
                answer = replace(self._partial, result=result, seconds=seconds)
                self._publish(kind, answer)
            if job.error:
                self.complain(job.error, "run")

        self.withdraw("run")
        self._settle_interrupted_run()
        self._partial = Answer(None, self.instance, question or self.question, None, is_preview)
        self.running, self.asking = kind, None
        self.jobs.start("run", timed, on_done, is_run=True)
        self._show_activity()

    def _publish(self, kind: str, answer: Answer) -> None:
        length = self.max_length
        if isinstance(answer.result, _Unbounded):
            # The controls follow, unless someone has moved them meanwhile.
            length = None if self.is_current(answer) else length
            question = replace(answer.question, max_length=None)
            answer = replace(answer, result=answer.result.result, question=question)
        self.param.update(answers=self.answers | {kind: answer}, max_length=length)

    def _settle_interrupted_run(self) -> None:
        answer = self.answers.get(self.running)
        if answer and answer.seconds is None:
            self.answers = self.answers | {self.running: replace(answer, seconds=0.0)}

    def stop(self) -> None:
        self.jobs.drop("open")
        if job := self.jobs.get("run"):
            job.cancel.set()

    def await_jobs(self, slots: tuple[str, ...], seconds: float | None) -> None:
        """Wait for these jobs in turn, each for so long at most."""
        for slot in slots:
            if job := self.jobs.get(slot):
                job.done.wait(seconds)
            self.poll()

    def poll(self) -> None:
        """Bring in what the background jobs have done. Call it from the page's own thread."""
        self.compiling = first_start.compiling.is_set()
        self.jobs.poll()
        job, now = self.jobs.get("run"), time.perf_counter()
        if job and now - self._reported < _SECONDS_BETWEEN_REPORTS:
            return
        self._reported = now
        self._show_activity()
        result = job.progress.result if job and job.progress else None
        shown = self._partial
        if result is None or shown is None or shown.is_preview or result is shown.result:
            return
        if now > max(self._redrawn + _SECONDS_BETWEEN_REDRAWS, State._next_redraw):
            self._partial = replace(shown, result=result)
            self.answers = self.answers | {self.running: self._partial}
            self._redrawn = time.perf_counter()
            State._next_redraw = self._redrawn + _REST_AFTER_REDRAW * (self._redrawn - now)

    def _show_activity(self) -> None:
        activity = None
        if job := self.jobs.get("open"):
            activity = Activity(job.stage or "Opening", None)
        elif job := self.jobs.get("run"):
            progress = job.progress
            activity = Activity("Starting", None)
            if progress:
                activity = Activity(job.stage or wording.status(progress), round(progress.share, 2))
        if activity != self.activity:
            self.activity = activity

    def _on_question(self, *_: object) -> None:
        instance, question = self.instance, self.question
        if instance is None:
            return

        def on_done(job: Job) -> None:
            self.expected = job.error or job.result

        self.withdraw("run")
        self.param.update(expected=None, asking=None)
        self.jobs.start("forecast", lambda job: _forecast(instance, question, job), on_done)


def _instance(opened: Opened, threshold: float | None) -> Instance:
    """A threshold that drops nothing is none, which keeps the isolated vertices."""
    drops = threshold is not None and len(opened.levels) and threshold > opened.levels[0]
    is_whole = isinstance(threshold, float) and threshold.is_integer()
    return Instance(opened, (int(threshold or 0) if is_whole else threshold) if drops else None)


def _is_quick(question: Question, graph: cs.Graph, job: Job) -> bool:
    if (
        question.kind.needs_length
        or max(graph.n_vertices, graph.n_edges) > _MOST_TO_FORECAST_UNASKED
    ):
        return False
    try:
        forecast = question.forecast(graph, job.controls(reporting=False))
    except cs.CyclescopeError:
        return False  # It may be answerable up to a length.
    return any(s < _QUICK_SECONDS and not wording.is_lower_bound(s) for s in forecast.values())


def _forecast(instance: Instance, question: Question, job: Job) -> float:
    first_start.wait(job.check)
    job.cancel.wait(0.05)  # A moving slider asks again at once.
    job.check()
    return min(
        question.forecast(instance.graph, job.controls(reporting=False)).values(), default=0.0
    )
