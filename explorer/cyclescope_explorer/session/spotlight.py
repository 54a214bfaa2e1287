"""The cycle, path or edge that is lit up in the drawing, and the vertex that is selected."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import param

import cyclescope as cs

from ..answers.examples import Examples, Route
from ..answers.question import Question
from ..plots.scene import scene_of
from .jobs import Job
from .state import COUNT, QUESTION_PARAMETERS, Answer, State

_FIRST_EXAMPLES = 10
_PATIENCE_SECONDS = 3.0
_NOT_OF_THE_ROUTES = ("max_length", "method", "seed", "samples", "rel_error")


class Spotlight(param.Parameterized):
    scene = param.Parameter(default=None, doc="The Scene that is drawn.")
    length = param.Integer(default=None, allow_None=True, doc="The length that was clicked.")
    routes = param.List(default=[], doc="As places in the scene. Empty for one that leaves it.")
    shown = param.Integer(default=0, doc="Which of them is lit.")
    caption = param.String(default="", doc="What is lit, and which one of how many it is.")
    sign = param.Selector(default=-1, objects=[1, -1], doc="The kind of signed cycle to show.")
    found = param.String(default=None, allow_None=True, doc="The selected vertex.")

    def __init__(self, state: State) -> None:
        super().__init__()
        self._state, self._opened = state, None
        self._named: list[Route] = []
        self._search: Examples | None = None
        self._has_all = True
        self._asked: Answer | None = None  # What the lit route is an answer to.
        state.param.watch(self._on_instance, "instance")
        state.param.watch(self._on_question, QUESTION_PARAMETERS)
        state.param.watch(self._on_answers, "answers")
        state.param.watch(lambda event: self.param.update(found=event.new), "selected")
        for field in ("through", "source"):
            state.param.watch(lambda event: self.look_at(event.new), field)
        self.param.watch(lambda _: self.light(self.length) if self.length else None, "sign")

    def _on_instance(self, _: object) -> None:
        opened = self._state.instance.opened
        self.clear()
        if opened is not self._opened:
            self._opened = opened
            self._state.jobs.drop("scene")
            self.scene = opened.scene

    def _on_question(self, *_: object) -> None:
        if not self._is_an_answer_to(self._state.instance, self._state.question):
            self.clear()

    def _on_answers(self, _: object) -> None:
        """A route of a count that is out of date stays lit only while that count is shown."""
        count = self._state.answers.get(COUNT)
        if not (count and self._is_an_answer_to(count.instance, count.question)):
            self._on_question()

    def _is_an_answer_to(self, instance: object, question: Question) -> bool:
        if self._asked is None:
            return True
        asked, longest = self._asked.question, question.max_length
        length = self.length or len(self._named[0]) - 1
        fits = (
            longest == asked.max_length if asked.kind.is_matrix else length <= (longest or length)
        )
        alike = replace(asked, **{name: getattr(question, name) for name in _NOT_OF_THE_ROUTES})
        return fits and (self._asked.instance, alike) == (instance, question)

    def clear(self) -> None:
        self._state.jobs.drop("examples")
        self._named, self._search, self._asked = [], None, None
        if self.length is not None or self.caption:
            self.param.update(length=None, routes=[], shown=0, caption="")

    def find(self, name: str | None) -> None:
        try:
            if name is not None:
                self.scene.graph.index(name)
        except cs.CyclescopeError as error:
            self._state.complain(str(error), "vertex")
            return
        self._state.withdraw("vertex")
        self._state.selected = name
        self.look_at(name)

    def look_at(self, name: str | None, *others: str) -> None:
        """In a graph that is too large to draw, move to this vertex's surroundings."""
        if name is not None and self.scene is not None and not self.scene.is_whole:
            self._move_to([name, *others])

    def _move_to(self, names: Sequence[str]) -> None:
        graph = self.scene.graph

        def on_done(job: Job) -> None:
            if job.result is not None and job.result.graph is self.scene.graph:
                self.param.update(scene=job.result, routes=self._placed(job.result))

        self._state.jobs.start(
            "scene", lambda _: scene_of(graph, [graph.index(name) for name in names]), on_done
        )

    def _placed(self, scene: Any) -> list[list[int]]:
        place = scene.place
        return [
            [place[name] for name in route] if all(name in place for name in route) else []
            for route in self._named
        ]

    def _show(self, shown: int, caption: str) -> None:
        routes = self._placed(self.scene)
        self.param.update(routes=routes, shown=shown, caption=caption)
        if routes and not routes[shown]:
            self._move_to(self._named[shown])

    def show_route(self, route: Route, caption: str, answer: Answer | None = None) -> None:
        """Light up this one, which a table has named. It is of `answer`, or of the controls."""
        state = self._state
        state.jobs.drop("examples")
        self._asked = answer or Answer(None, state.instance, state.question)
        self._named, self._search, self.length = [route], None, None
        self._show(0, caption)

    def light(
        self,
        length: int,
        labels: tuple[Any, ...] | None = None,
        total: int | None = None,
        **ends: Any,
    ) -> None:
        """Look for examples of the shown answer: of one length, and maybe one label sequence."""
        answer = self._state.answers.get(COUNT)
        if answer is None or answer.instance.opened.graph is not self.scene.graph:
            return
        question = replace(answer.question, **ends)
        search = Examples(question, answer.instance.graph, length, self.sign, labels)
        self._named, self._search = [], search.counted_in(answer.result, total)
        self._asked = answer
        self.param.update(length=length, caption="Looking for examples…", routes=[], shown=0)
        self._fetch(self._search, _FIRST_EXAMPLES, 0)

    def _fetch(self, search: Examples, wanted: int, shown: int) -> None:
        """A search always finds them in one order, so a longer one only adds to a shorter."""
        routes: list[Route] = []

        def work(job: Job) -> bool:
            for route in search.routes(job.controls(_PATIENCE_SECONDS).deadline):
                routes.append(route)
                if len(routes) > wanted:
                    return False
            return True

        def on_done(job: Job) -> None:
            self._named, self._has_all = max(routes, self._named, key=len), bool(job.result)
            if self._named:
                self._show_example(min(shown, len(self._named) - 1))
            elif self._has_all:
                self.caption = f"There is no {search.noun}."
            else:
                self.caption = job.error or f"No {search.noun} was found in time."

        self._state.jobs.start("examples", work, on_done)

    def _show_example(self, shown: int) -> None:
        if self._search is not None:
            self._show(shown, self._search.caption(shown, len(self._named), self._has_all))

    def step(self, by: int) -> None:
        wanted, n_found = self.shown + by, len(self._named)
        if self._search is None or not n_found:
            return
        if self._has_all:
            self._show_example(wanted % n_found)
        elif wanted < n_found:
            self._show_example(max(wanted, 0))
        else:
            self._fetch(self._search, 2 * n_found, wanted)
