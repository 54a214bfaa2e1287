"""The graph, drawn, with its examples and its vertices to click."""

from functools import partial
from typing import Any

import panel_material_ui as pmui

from ..answers.fields import VERTEX_FIELDS
from ..plots.marks import Marks
from ..plots.scene import Scene
from ..session.spotlight import Spotlight
from ..session.state import State
from .canvas import Canvas
from .fields import TextEntry, vertex_suggestions
from .frame import part
from .parts import Text, bind, button, follow, row
from .picture import background, foreground, lit_route, sign_in_use
from .selection import Selection

_HINT = "Click a bar or a row to light it up, or a vertex to select it."
_WATCHED = ["instance", "mode", "sign", "by_sign", "label", "ranking", "dark", *VERTEX_FIELDS]


class Drawing:
    def __init__(self, state: State, spotlight: Spotlight) -> None:
        self._state, self._spotlight = state, spotlight
        self._canvas = Canvas(lambda place: state.pick(spotlight.scene.names[place]))
        self._paper = part("canvas")
        self._legend, self._part = Text(kind="help"), Text(kind="help")
        self._caption, self._route = Text(align="center", role="status"), Text(kind="route")
        self._examples = row(self._caption, min_height=40)
        self._find = TextEntry("Find a vertex")
        self._find.param.watch(lambda _: state.withdraw("vertex"), "value")
        bind(self._find, spotlight, "found", blank="", write=spotlight.find)
        self._finding = row(self._find)
        self._drawn_for: dict[str, object] = {}
        self._marks: Marks = {}
        self._scene: Scene | None = None
        state.param.watch(lambda *_: self._update(), _WATCHED)
        follow(spotlight, ["scene", "routes", "shown", "caption", "found"], self._update)

    def _update(self) -> None:
        state, spotlight, scene = self._state, self._spotlight, self._spotlight.scene
        self._caption.show(spotlight.caption or _HINT)
        self._offer(self._examples, len(spotlight.routes) > 1, self._steps)
        has_examples = spotlight.length is not None  # A row of the list has its own sign.
        self._offer(self._finding, state.question.kind.is_by_sign and has_examples, self._signs)
        if scene is None or scene.graph is not state.instance.opened.graph:
            return
        if scene is not self._scene:
            self._scene, self._find.suggestions = scene, vertex_suggestions(state.instance.opened)
            self._part.show(scene.caption if len(scene.vertices) else "The graph is empty.")
        route, sign, question = lit_route(spotlight), sign_in_use(state), state.question
        below = (scene, state.instance, state.ranking, question.label, sign, bool(route))
        above = (scene, route, sign, state.selected, [getattr(question, f) for f in VERTEX_FIELDS])
        before = self._drawn_for
        self._drawn_for = {"below": below, "above": above, "dark": state.dark}
        if below != before.get("below"):
            marks, legend = background(state, scene, state.instance, bool(route))
            self._marks = self._marks | marks
            self._legend.show(legend)
        if above != before.get("above"):
            marks, text = foreground(state, scene, route)
            self._marks = self._marks | marks
            self._route.show(text)
        if self._drawn_for != before:
            self._canvas.show(scene.positions, self._marks, state.dark)
        if not self._paper.objects:
            self._paper.objects = [self._canvas]

    @staticmethod
    def _offer(line: Any, is_due: bool, make: Any) -> None:
        """Controls are built when they are first due, as each one slows the first page."""
        if is_due and len(line) == 1:
            line.extend(make())
        for control in line.objects[1:]:
            control.visible = is_due

    def _steps(self) -> list[Any]:
        return [
            button(mark, partial(self._spotlight.step, by), width=64, align="center")
            for mark, by in (("‹ Back", -1), ("Next ›", 1))
        ]

    def _signs(self) -> list[Any]:
        options = {"Positive": 1, "Negative": -1}
        signs = pmui.RadioButtonGroup(options=options, size="small", margin=4)
        return [bind(signs, self._spotlight, "sign")]

    def __panel__(self) -> Any:
        return part(
            "picture",
            self._part,
            self._paper,
            self._legend,
            self._examples,
            self._route,
            Selection(self._state),
            self._finding,
        )
