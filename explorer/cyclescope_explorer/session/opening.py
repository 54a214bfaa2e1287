"""Opening a graph, reading it another way, going back to one, and closing it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import param

import cyclescope as cs
from cyclescope.errors import listed
from cyclescope.for_apps import Doubt, File, Findings

from ..answers.conditions import absent_edges, absent_vertices
from ..answers.fields import PAGE_CONDITIONS, VERTEX_FIELDS
from ..answers.modes import MODES
from ..answers.question import Question
from ..answers.wording import edge_name
from .answering import COUNT, ended
from .asking import QUESTION_PARAMETERS, USUAL_LENGTH
from .comparing import Comparing
from .instances import Opened, open_graph
from .jobs import Job, Resources
from .narrowing import Narrowing
from .shelf import Bookmark, Reading, Shelf, View
from .sources import FIRST_SAMPLE, TYPED, Source

FILE = "file"
_SETTINGS = (*QUESTION_PARAMETERS, "sort", "layout")
_OF_THE_PAGE = ("tab", "lesson", "lesson_step")
LINKED = (*_SETTINGS, *_OF_THE_PAGE, "instance")
"""The parameters that an address stands for."""
_OF_ONE_GRAPH = ("mode", "method", *VERTEX_FIELDS, *PAGE_CONDITIONS, "weight", "skip_unsigned")
_OF_ONE_GRAPH += ("sort", "layout")
_MOLECULE_FORMATS = ("mol", "smiles")


class Opening(Comparing):
    lesson = param.String(default="", doc="The Lesson's own graph, as its link spells it.")
    lesson_step = param.String(default="", doc="How far the Lesson has got.")
    sort = param.String(default="", doc="The order of the Cycles tab.")
    layout = param.String(default="", doc="How the drawing is arranged, or which part it shows.")
    reading = param.Parameter(default=None, doc="The File tab's: the open graph's, or `failed`.")
    failed = param.Parameter(default=None, doc="A file's Reading that gave no graph.")
    closed = param.Parameter(default=(), doc="The Views closed in a row, the latest last.")

    def __init__(self, resources: Resources | None = None, **params: Any) -> None:
        super().__init__(resources, **params)
        self.shelf = Shelf(self.resources.shelf_bytes)
        self._page = object()  # Tells this page's views on the shelf from other pages'.
        self._own_reading: Reading | None = None  # Of the open graph.
        self._being_read: Source | None = None
        self._narrowings: tuple[Narrowing, Narrowing] | None = None  # As wanted, and as it fitted.
        self.param.watch(self._shelve, [*LINKED, "answers", "compared", "before_cut"])
        self.param.watch(self._check_fitness, [*QUESTION_PARAMETERS, "instance"])
        self.param.watch(self._stop_mending, "tab")

    def open(self, source: Source, /, *, may_count_all: bool = True, **settings: Any) -> None:
        """Open a graph in the background. If that fails, the last graph and its results stay.

        A file that is open already keeps its reading and, without settings, all else. With
        `may_count_all` and no length in the settings, every length opens if that is quick, and a
        molecule opens on its rings.
        """
        held = self.held(source.key)
        if held and source.file and source.file == held.source.file:
            if not source.given and source.vertex_table is None:
                source = held.source
            if not settings and source.reading_key == held.source.reading_key:
                self.bring_back(held)
                return
        # What is set while it opens is meant for it, unless that may name a part of the last graph.
        names = ("mode", "max_length") if self.instance else (*_SETTINGS, *_OF_THE_PAGE)
        before = {name: getattr(self, name) for name in names}

        def show(opened: Opened, reading: Reading) -> None:
            now = {name: getattr(self, name) for name in names}
            if self.instance and self.max_length is None:
                del now["max_length"]  # The last graph's first count may have set that by itself.
            changed = {name: value for name, value in now.items() if value != before[name]}
            self._show_new(opened, reading, settings | changed, may_count_all)

        self._read(source, show)

    def reread(self, **options: Any) -> None:
        """Read the open graph with these options too."""
        self.reopen(self.latest(self.instance.opened.source).with_options(**options))

    def latest(self, source: Source) -> Source:
        """This source, with any options that it is being read with just now."""
        return self._pending if self._pending and self._pending.key == source.key else source

    @property
    def _pending(self) -> Source | None:
        return self._being_read if self.jobs.get("open") else None

    def reopen(self, source: Source, may_mend: bool = True) -> None:
        """Another reading of a graph, which is asked the question that the last one was."""
        pending, is_open = self._pending, self.view and self.view.source.key == source.key
        if is_open and pending and pending.key != source.key:
            self.complain(f"{pending.name} was still opening, so nothing was changed.", "graph")
            return

        def show(opened: Opened, reading: Reading) -> None:
            if before := self.held(source.key):
                self._show_again(opened, reading, before)
            else:
                self._show_new(opened, reading, {}, True)

        self._read(source, show, may_mend)

    def type_edges(self, text: str) -> None:
        """All that is typed is one graph, so an edit is another reading of it."""
        before = self.held(TYPED)
        self.reopen(before.source.retyped(text) if before else Source.of_text(text))

    def set_vertex_table(self, table: File | None) -> None:
        """Of the open graph. A table that is refused leaves nothing to mend."""
        source = replace(self.latest(self.instance.opened.source), vertex_table=table)
        self.reopen(source, may_mend=False)

    def _read(
        self, source: Source, show: Callable[[Opened, Reading], None], may_mend: bool = True
    ) -> None:
        reading = Reading(source, Findings())

        def on_done(job: Job) -> None:
            if job.result is not None:
                show(job.result, reading)
            elif job.error:
                self.complain(job.error, "graph")
                if may_mend and source.file is not None:
                    was_mending, self.failed = self.is_mending, reading
                    is_open = self.instance and self.instance.opened.source.key == source.key
                    if reading.findings.rows or was_mending or (is_open and self.tab == FILE):
                        self.mend()

        self.withdraw()
        self._being_read = source
        self.jobs.start("open", lambda job: open_graph(source, reading.findings, job), on_done)
        self.poll()

    @property
    def is_mending(self) -> bool:
        """Whether the File tab is about a reading that failed, and not about the open graph."""
        return self.reading is not self._own_reading

    def mend(self) -> None:
        self.param.update(reading=self.failed, tab=FILE)

    def _stop_mending(self, _: object) -> None:
        if self.is_mending and self.tab != FILE:
            self.reading = self._own_reading

    def forget_failed(self) -> None:
        self.withdraw("graph")
        self.param.update(reading=self._own_reading, failed=None)

    def keep(self, doubt: Doubt) -> None:
        """Confirm the reading. The graph is the same, so its answers stay and a count goes on."""
        before = self.instance.opened
        after = before.confirming(doubt)

        def moved(answer: Any) -> Any:
            if answer is None or answer.instance is None or answer.instance.opened is not before:
                return answer
            return replace(answer, instance=replace(answer.instance, opened=after))

        self._partial = moved(self._partial)
        was_mending, compared = self.is_mending, moved(self.compared)
        self._own_reading = self._own_reading and self._own_reading._replace(source=after.source)
        self.param.update(
            instance=replace(self.instance, opened=after),
            answers={kind: moved(answer) for kind, answer in self.answers.items()},
            reading=self.reading if was_mending else self._own_reading,
            compared=compared,
            before_cut=moved(self.before_cut) if self._kept_by_hand else compared,
        )

    def _show_new(
        self, opened: Opened, reading: Reading, settings: dict[str, Any], may_count_all: bool
    ) -> None:
        fresh = {name: self.param[name].default for name in _OF_ONE_GRAPH}
        fresh |= _usual_columns(opened, settings.get("mode", "cycles"))
        fresh |= {"by_sign": "sign" in settings, "max_length": opened.source.length or USUAL_LENGTH}
        is_molecule = reading.findings.settled.get("format") in _MOLECULE_FORMATS
        if may_count_all and not settings and not opened.graph.directed:
            fresh["rings"] = is_molecule or opened.source.is_molecule
        parts = {name: settings.pop(name) for name in Narrowing._fields if name in settings}
        self._last_length = fresh["max_length"]
        lost = self._show(opened, reading, fresh | settings, Narrowing(**parts))
        self.preview(may_count_all and "max_length" not in settings)
        self._tell(lost)

    def _show_again(self, opened: Opened, reading: Reading, before: View) -> None:
        """Conditions stay even if this reading cannot answer them, and then nothing is counted."""
        settings, graph = dict(before.settings), opened.graph
        there = {"sign": opened.edge_attributes, "label": opened.vertex_attributes}
        for name, usual in _usual_columns(opened, settings["mode"]).items():
            if getattr(before.question, name) is None and settings[name] not in there[name]:
                settings[name] = usual
        narrowing = Narrowing.of(before.instance)
        if (
            self._narrowings
            and self._narrowings[1] == narrowing
            and before.instance == self.instance
        ):
            narrowing = self._narrowings[0]  # What the last reading had no place for comes back.
        lost = self._show(opened, reading, settings, narrowing)
        lost += _no_longer_there(self.question, before.instance.opened.graph, graph)
        self._preview_if_fit(lost)

    def _preview_if_fit(self, lost: list[str]) -> None:
        if fault := self._unfitness:
            self.set_fault("reading", fault)
        else:
            self.preview()
        self._tell([*lost, fault] if fault else lost)

    @property
    def _unfitness(self) -> str:
        reasons = " ".join(dict.fromkeys(self.unfit(self.instance.opened.graph).values()))
        advice = "Change the question, or read the graph as before."
        return reasons and f"This reading cannot answer the question. {reasons} {advice}"

    def _check_fitness(self, *_: object) -> None:
        if "reading" in self.faults:
            self.set_fault("reading", self._unfitness)
            if "reading" not in self.faults:
                self.withdraw("reading")

    def _show(
        self, opened: Opened, reading: Reading, values: dict[str, Any], narrowing: Narrowing
    ) -> list[str]:
        """Gives a sentence on each part of the narrowing that this graph has no place for."""
        instance, lost = narrowing.put_on(opened)
        answers = {kind: own for kind, own in self.answers.items() if kind == "crossover"}
        tab = values.pop("tab", self.tab)
        self._switch(
            reading, values | {"instance": instance, "answers": answers, "before_cut": None}
        )
        self._narrowings = (narrowing, Narrowing.of(instance))
        self.tab = tab
        return lost

    def _tell(self, sentences: list[str]) -> None:
        if sentences:
            self.complain(" ".join(filter(None, [self.message, *sentences])), "reading")

    def complain(self, message: str, about: str) -> None:
        """A count's error does not push out the news of what a reading has lost."""
        is_added = self.message and (self._complaint_about, about) == ("reading", "run")
        super().complain(f"{self.message} {message}" if is_added else message, about)

    def bring_back(self, view: View, whole_page: bool = False) -> None:
        """Show a graph as it was left. With `whole_page`, so are the tab and the comparison."""
        self.jobs.drop("open")
        self.withdraw()
        if view.instance == self.instance and not whole_page:
            self.forget_failed()  # It is open, and its count may go on.
            return
        answers = {kind: ended(answer) for kind, answer in view.answers.items()}
        own = {"instance": view.instance, "answers": answers, "before_cut": view.before_cut}
        own |= {"compared": view.compared, **view.page} if whole_page else {}
        self._last_length = view.source.length or USUAL_LENGTH
        self._switch(view.reading, view.settings | own)
        if COUNT not in answers:
            self._preview_if_fit([])

    def go_to(self, bookmark: Bookmark) -> None:
        """On the open graph, this is as if the controls had been set by hand."""
        source, parameters, narrowing = bookmark

        def show(opened: Opened, reading: Reading) -> None:
            self._preview_if_fit(self._show(opened, reading, dict(parameters), narrowing))

        views = filter(None, [self.view, self.held(source.key), *self.shelf.of_every_page])
        view = next((v for v in views if v.source.reading_key == source.reading_key), None)
        if view is None:
            self._read(source, show)
            return
        is_open = view.instance == self.instance
        self.bring_back(view)
        is_same = Narrowing.of(view.instance) == narrowing
        instance = view.instance if is_same else narrowing.put_on(view.instance.opened)[0]
        self.param.update(parameters | ({} if is_same else {"instance": instance}))
        if not is_open and self.settled_count is None and not self.faults:
            self.preview()

    def close(self) -> None:
        """Forget the open graph and its results. The one before it opens, or else a sample."""
        key, closed = self.instance.opened.source.key, list(self.closed)

        def forget() -> None:
            self._drop_run()  # It would put the graph back.
            closed.append(self.view)
            self.shelf.remove(key)

        def show(opened: Opened, reading: Reading) -> None:
            forget()
            self._show_new(opened, reading, {}, True)
            self.closed = tuple(closed)

        if other := next((view for view in self.shelf if view.source.key != key), None):
            forget()
            self.bring_back(self.held(other.source.key) or other)
            self.closed = tuple(closed)
        else:
            self._read(Source.of_sample(FIRST_SAMPLE), show)

    def undo_close(self) -> None:
        """It is offered until another graph is shown."""
        *earlier, view = self.closed
        self.bring_back(view)
        self.closed = tuple(earlier)

    def _switch(self, reading: Reading, values: dict[str, Any]) -> None:
        self._drop_run()
        self._slow_answers.clear()
        self._own_reading, self._narrowings = reading, None
        carried = {"compared": self._kept_by_hand, "selected": None}
        self.param.update(carried | {"reading": reading, "failed": None, "closed": ()} | values)

    @property
    def view(self) -> View | None:
        """The page as it is now."""
        if self.instance is None or self._own_reading is None:
            return None
        settings, page = ({n: getattr(self, n) for n in own} for own in (_SETTINGS, _OF_THE_PAGE))
        results = (self.answers, self.compared, self.before_cut)
        return View(self.instance, self._own_reading, settings, page, self.question, *results)

    def held(self, key: str) -> View | None:
        """The graph with this key as it is now, or as it was left."""
        is_open = self.instance and self.instance.opened.source.key == key
        return self.view if is_open else self.shelf.get(key, self._page)

    def _shelve(self, *_: object) -> None:
        closed = self.shelf.put(view, self._page) if (view := self.view) else []
        if names := [source.name for source in closed if not source.address]:
            self.complain(f"To make room, the Graph menu no longer holds {listed(names)}.", "shelf")


def _usual_columns(opened: Opened, mode: str) -> dict[str, Any]:
    is_signed = opened.has_negative_edges or MODES[mode].is_by_sign
    label = next(iter(opened.vertex_attributes), None)
    return {"sign": opened.usual_sign if is_signed else None, "label": label}


def _no_longer_there(question: Question, before: cs.Graph, after: cs.Graph) -> list[str]:
    """What is only avoided or watched for may be missing, but must not vanish unnoticed."""

    def absent(graph: cs.Graph) -> list[str]:
        names = absent_vertices((*(question.avoid or ()), *(question.any_of or ())), graph)
        edges = absent_edges(question.avoid_edges or (), graph)
        return [*names, *(edge_name(ends, after.directed) for ends in edges)]

    known = set(absent(before))
    gone = [name for name in absent(after) if name not in known]
    return [f"The conditions name {listed(gone)}, which this reading lacks."] * bool(gone)
