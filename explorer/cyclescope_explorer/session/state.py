"""Everything that one explorer knows. Views watch it and call it; it makes no widgets.

`Asking` holds the question and `Answering` answers it. This adds the graph that it is asked of.
"""

from dataclasses import replace
from typing import Any

import param

from cyclescope.errors import listed
from cyclescope.for_apps import AUTO, Doubt, EdgeFilter, Findings

from ..answers.fields import PAGE_CONDITIONS, VERTEX_FIELDS
from ..answers.modes import MODES
from .answering import COUNT, CYCLES, RANKING, ended
from .asking import QUESTION_PARAMETERS, USUAL_LENGTH, Answer
from .comparing import Comparing
from .instances import Instance, Opened, open_graph
from .jobs import Job, Resources
from .shelf import Reading, Shelf, View
from .sources import Source

__all__ = ["COUNT", "CYCLES", "QUESTION_PARAMETERS", "RANKING", "Answer", "State"]

_OF_ONE_GRAPH = ("mode", "method", *VERTEX_FIELDS, *PAGE_CONDITIONS, "weight", "skip_unsigned")
_SHELVED = [*QUESTION_PARAMETERS, "instance", "answers", "compared", "before_cut", "tab"]


class State(Comparing):
    lesson = param.String(default="", doc="The Lesson's own graph, as its link spells it.")
    lesson_step = param.String(default="", doc="How far the Lesson has got.")
    sort = param.String(default="", doc="The order of the Cycles tab.")
    layout = param.String(default="", doc="How the drawing is arranged, or which part it shows.")
    reading = param.Parameter(default=None, doc="The last Reading.")
    selected = param.String(default=None, allow_None=True, doc="A vertex.")
    ranking = param.Parameter(default=None, doc="The Answer that colours the drawing.")
    dark = param.Boolean(default=False)

    def __init__(self, resources: Resources | None = None, **params: Any) -> None:
        super().__init__(resources, **params)
        self.shelf = Shelf(self.resources.shelf_bytes)
        self._own_reading: Reading | None = None  # Of the open graph.
        self.param.watch(self._shelve, _SHELVED)
        self.param.watch(self._choose_ranking, ["answers", "tab", "mode"])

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
        settings, instance = {name: getattr(self, name) for name in kept}, self.instance
        if "method" in settings:
            settings |= {"method": AUTO, "threshold": instance.threshold}
            settings |= {"filters": instance.filters}
        self.open(instance.opened.source.with_options(**options), **settings)

    def keep(self, doubt: Doubt) -> None:
        """Confirm the reading. The graph is the same, so its answers stay and a count goes on."""
        before = self.instance.opened
        after = before.confirming(doubt)

        def moved(answer: Any) -> Any:
            if answer is None or answer.instance is None or answer.instance.opened is not before:
                return answer
            return replace(answer, instance=replace(answer.instance, opened=after))

        self._partial = moved(self._partial)
        was_last, compared = self.reading is self._own_reading, moved(self.compared)
        self._own_reading = self._own_reading and self._own_reading._replace(source=after.source)
        self.param.update(
            instance=replace(self.instance, opened=after),
            answers={kind: moved(answer) for kind, answer in self.answers.items()},
            reading=self._own_reading if was_last else self.reading,
            compared=compared,
            before_cut=moved(self.before_cut) if self._kept_by_hand else compared,
        )

    def _show(self, opened: Opened, settings: dict[str, Any], may_count_all: bool) -> None:
        labels = opened.vertex_attributes
        fresh = {name: self.param[name].default for name in _OF_ONE_GRAPH}
        is_signed = opened.has_negative_edges or MODES[settings.get("mode", "cycles")].is_by_sign
        fresh |= {"sign": opened.usual_sign if is_signed else None, "by_sign": "sign" in settings}
        fresh |= {"label": labels[0] if labels else None}
        self._last_length = opened.source.length or USUAL_LENGTH
        fresh |= {"max_length": self._last_length, "before_cut": None}
        fresh |= {"answers": {k: a for k, a in self.answers.items() if k == "crossover"}}
        tab = settings.pop("tab", self.tab)
        instance = _thinned(Instance(opened, None), settings.pop("threshold", None))
        narrowed = replace(instance, **{key: settings.pop(key, ()) for key in ("filters", "cuts")})
        instance = narrowed if self._is_sound(narrowed, "graph") else instance
        self._switch(self.reading, fresh | settings | {"instance": instance})
        self.preview(may_count_all and "max_length" not in settings)
        self.tab = tab

    def bring_back(self, view: View, whole_page: bool = False) -> None:
        """Show a graph as it was left. With `whole_page`, so are the tab and the comparison."""
        self.jobs.drop("open")
        self.withdraw()
        answers = {kind: ended(answer) for kind, answer in view.answers.items()}
        own = {"instance": view.instance, "answers": answers, "before_cut": view.before_cut}
        own |= {"compared": view.compared, "tab": view.tab} if whole_page else {}
        self._last_length = view.source.length or USUAL_LENGTH
        self._switch(view.reading, view.settings | own)
        if COUNT not in answers:
            self.preview()

    def _switch(self, reading: Reading, values: dict[str, Any]) -> None:
        self._drop_run()
        self._slow_answers.clear()
        self._own_reading = reading
        carried = {"compared": self._kept_by_hand, "reading": reading, "selected": None}
        self.param.update(carried | values)

    def _shelve(self, *_: object) -> None:
        if self.instance is None or self._own_reading is None:
            return
        settings = {name: getattr(self, name) for name in QUESTION_PARAMETERS}
        results = (self.answers, self.compared, self.before_cut)
        closed = self.shelf.put(
            View(self.instance, self._own_reading, settings, self.question, *results, self.tab)
        )
        if names := [source.name for source in closed if not source.address]:
            self.complain(f"To make room, the Graph menu no longer holds {listed(names)}.", "shelf")

    def thin(self, threshold: float | None) -> None:
        if self.instance:
            self._narrow(_thinned(self.instance, threshold))

    def filter(self, column: str, wanted: EdgeFilter | None) -> None:
        """Each column has one filter at most. Raises if the graph refuses it."""
        filters = {old.column: old for old in self.instance.filters} | {column: wanted}
        instance = replace(self.instance, filters=tuple(filter(None, filters.values())))
        _ = instance.kept
        self._narrow(instance)

    def _narrow(self, instance: Instance) -> None:
        if instance != self.instance:
            self.instance = instance

    def leave_out_unsigned(self) -> None:
        self.skip_unsigned = True
        self.count()

    def pick(self, vertex: str) -> None:
        """A click on a vertex selects it, or lets it go. It changes no question."""
        self.selected = None if vertex == self.selected else vertex

    def ask_of_selected(self, field: str) -> None:
        """Count through the selected vertex, or from it, or to it."""
        mode = self.mode if field in self.fields else "through" if field == "through" else "paths"
        ends = {end: None for end in ("source", "target") if getattr(self, end) == self.selected}
        self.param.update(ends | {"mode": mode, field: self.selected})
        self.count()

    def _choose_ranking(self, *_: object) -> None:
        answer = self.answers.get(RANKING if self.tab == RANKING else COUNT)
        is_asked = self.tab == RANKING or MODES[self.mode].is_ranking
        is_ranked = answer and is_asked and answer.question.kind.is_ranking
        if (ranking := answer if is_ranked else None) is not self.ranking:
            self.ranking = ranking


def _thinned(instance: Instance, threshold: float | None) -> Instance:
    """A threshold that drops nothing is none, which keeps the isolated vertices."""
    levels = instance.opened.levels
    if threshold is None or not len(levels) or threshold <= levels[0]:
        return replace(instance, threshold=None)
    is_whole = isinstance(threshold, float) and threshold.is_integer()
    return replace(instance, threshold=int(threshold) if is_whole else threshold)
