"""The example cycles or paths that are lit up in the drawing."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
import param

import cyclescope as cs
from cyclescope.for_apps import Wanted, example_routes

from ..answers.modes import VERTEX_FIELDS
from ..plots.scene import Scene, scene_of
from . import first_start
from .jobs import Job
from .state import COUNT, Answer, State

_MOST_EXAMPLES = 10
_PATIENCE_SECONDS = 2.0


class Spotlight(param.Parameterized):
    scene = param.Parameter(default=None, doc="The Scene that is drawn.")
    length = param.Integer(default=None, allow_None=True, doc="The length that was clicked.")
    routes = param.List(default=[], doc="The examples, as places in the scene.")
    shown = param.Integer(default=0, doc="Which of them is lit.")
    caption = param.String(default="")
    sign = param.Selector(default=-1, objects=[1, -1], doc="The kind of signed cycle to show.")
    found = param.String(default=None, allow_None=True, doc="A vertex that was looked up by name.")

    def __init__(self, state: State) -> None:
        super().__init__()
        self._state, self._opened = state, None
        state.param.watch(self._on_instance, "instance")
        state.param.watch(lambda *_: self.clear(), ["mode", *VERTEX_FIELDS])
        for field in ("through", "source"):
            state.param.watch(lambda event: self.look_at(event.new), field)
        self.param.watch(lambda _: self.light(self.length) if self.length else None, "sign")

    def _on_instance(self, _: object) -> None:
        opened = self._state.instance.opened
        self.clear()
        if opened is not self._opened:
            self._opened = opened
            self._state.jobs.drop("scene")
            self.param.update(scene=opened.scene, found=None)

    def clear(self) -> None:
        self._state.jobs.drop("examples")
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
        self.found = name
        self.look_at(name)

    def look_at(self, name: str | None) -> None:
        """In a graph that is too large to draw, move to this vertex's surroundings."""
        if name is None or self.scene is None or self.scene.is_whole:
            return
        graph = self.scene.graph

        def on_done(job: Job) -> None:
            if job.result is not None and job.result.graph is self.scene.graph:
                self.clear()
                self.scene = job.result

        self._state.jobs.start("scene", lambda _: scene_of(graph, graph.index(name)), on_done)

    def light(self, length: int, labels: tuple[Any, ...] | None = None, **ends: Any) -> None:
        """Look for examples of the shown answer: of one length, and maybe one label sequence."""
        answer, scene = self._state.answers.get(COUNT), self.scene
        if answer is None or answer.instance.opened.graph is not scene.graph:
            return
        answer = replace(answer, question=replace(answer.question, **ends))
        sign = self.sign if answer.question.mode == "signs" else None
        kind = {None: "", 1: "positive ", -1: "negative "}[sign]
        noun = f"{kind}{'path' if answer.question.kind.paths else 'cycle'} of length {length}"
        routes: list[list[int]] = []

        def work(job: Job) -> bool:
            first_start.wait(job.check)
            check = job.controls(_PATIENCE_SECONDS).check
            for route in islice(
                _examples(answer, scene, length, sign, labels, check), _MOST_EXAMPLES
            ):
                routes.append(route)
            return True

        def on_done(job: Job) -> None:
            where = "" if scene.is_whole else " in the part drawn"
            caption = (
                f"There is no {noun}{where}." if job.result else f"No {noun} was found in time."
            )
            self.param.update(
                routes=routes, shown=0, caption=noun.capitalize() if routes else caption
            )

        self.param.update(length=length, caption="Looking for examples…", routes=[])
        self._state.jobs.start("examples", work, on_done)

    def step(self, by: int) -> None:
        self.shown = (self.shown + by) % max(len(self.routes), 1)


def _examples(
    answer: Answer,
    scene: Scene,
    length: int,
    sign: int | None,
    labels: tuple[Any, ...] | None,
    check: Any,
) -> Iterator[list[int]]:
    """Each route is by places in the scene, and a cycle ends where it began."""
    question, kept = answer.question, np.zeros(scene.graph.n_edges, bool)
    kept[scene.edges] = answer.instance.kept[scene.edges]
    wanted = Wanted(
        length,
        paths=question.kind.paths,
        oriented=question.oriented,
        sign=None if sign is None else (str(question.sign), sign),
        labels=None if labels is None else (str(question.label), labels),
        **{field: getattr(question, field) for field in VERTEX_FIELDS},
    )
    for route in example_routes(scene.graph, kept, wanted, check):
        yield [scene.place[str(name)] for name in route]
