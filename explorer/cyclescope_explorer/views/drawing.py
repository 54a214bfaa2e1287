"""The graph, drawn, with its examples and its vertices to click."""

from functools import partial
from typing import Any

import panel_material_ui as pmui

from ..answers.fields import VERTEX_FIELDS
from ..plots.marks import Marks
from ..plots.scene import Scene
from ..session.arranging import LAYERS, WHOLE, Arranging, tangle_layout
from ..session.spotlight import Spotlight
from ..session.state import State
from .canvas import Canvas
from .fields import Menu, TextEntry, vertex_suggestions
from .frame import part
from .notices import NoticeList
from .parts import Text, bind, button, follow, row
from .picture import background, foreground, lit_route, sign_in_use
from .selection import Selection

_HINT = "Click a bar or a row to light it up, or a vertex or edge to select it."
_ELSEWHERE = "What is lit lies outside this tangle."
_NOT_ALL_DRAWN = " (not lit, as it leaves the part that is drawn)"
_WATCHED = ["instance", "mode", "sign", "by_sign", "label", "ranking", "dark", *VERTEX_FIELDS]
_WATCHED += ["selected_edge", "layout"]
_LAYOUTS = {WHOLE: "whole", tangle_layout(0): "by tangle", LAYERS: "in layers"}


class Drawing:
    def __init__(self, state: State, spotlight: Spotlight) -> None:
        self._state, self._spotlight = state, spotlight
        self._canvas = Canvas(state.pick, self._pick_edge)
        self._arranging = Arranging(state, spotlight)
        self._paper = part("canvas")
        self._legend, self._part = Text(kind="help"), NoticeList(kind="plain small", role="status")
        self._caption, self._route = Text(align="center", role="status"), Text(kind="route")
        self._examples = row(self._caption, min_height=40)
        self._find = TextEntry("Find a vertex")
        self._find.param.watch(lambda _: state.withdraw("vertex"), "value")
        bind(self._find, spotlight, "found", blank="", write=spotlight.find)
        self._layout = Menu("Draw", width=130)
        self._layout.param.watch(self._on_layout, "value")
        self._finding = row(self._find, self._layout)
        self._drawn_for: dict[str, object] = {}
        self._marks: Marks = {}
        self._scene: Scene | None = None
        self._arranging.param.watch(lambda _: self._update(), "arrangement")
        state.param.watch(lambda *_: self._update(), _WATCHED)
        follow(spotlight, ["scene", "routes", "shown", "caption", "found"], self._update)

    def _pick_edge(self, ends: tuple[str, str]) -> None:
        state = self._state
        alike = (ends,) if state.instance.opened.graph.directed else (ends, ends[::-1])
        state.selected_edge = None if state.selected_edge in alike else ends

    def _on_layout(self, event: Any) -> None:
        layout = dict(enumerate(_LAYOUTS)).get(event.new, WHOLE)
        if event.new != self._place_in_menu():
            self._state.layout = layout

    def _place_in_menu(self) -> int:
        return [layout.partition("-")[0] for layout in _LAYOUTS].index(self._arranging.kind)

    def _describe(self, scene: Scene) -> None:
        """Say which part is drawn and how, and offer the others."""
        arranging, now = self._arranging, self._arranging.arrangement
        caption = now.caption if now else scene.caption
        caption = caption if len(scene.vertices) else "The graph is empty."
        steps = {
            "‹ Previous tangle": partial(arranging.step, -1),
            "Next tangle ›": partial(arranging.step, 1),
        }
        self._part.show({caption: steps if now and len(now.tangles) > 1 else {}} if caption else {})
        options = [
            [text, place]
            for place, (layout, text) in enumerate(_LAYOUTS.items())
            if scene.graph.directed or layout != LAYERS
        ]
        self._layout.param.update(options=options, value=self._place_in_menu())

    def _route_in(self, scene: Scene) -> list[int]:
        """The lit one, by its places in this scene. Empty if it leaves it."""
        names = [self._spotlight.scene.names[place] for place in lit_route(self._spotlight)]
        return [scene.place[name] for name in names] if set(names) <= scene.place.keys() else []

    def _update(self) -> None:
        state, spotlight, arranged = self._state, self._spotlight, self._arranging.arrangement
        scene = arranged.scene if arranged else spotlight.scene
        self._offer(self._examples, 1, len(spotlight.routes) > 1, self._steps)
        has_examples = spotlight.length is not None  # A row of the list has its own sign.
        self._offer(self._finding, 2, state.question.kind.is_by_sign and has_examples, self._signs)
        if scene is None or scene.graph is not state.instance.opened.graph:
            return
        if self._scene is None or scene.graph is not self._scene.graph:
            self._scene, self._find.suggestions = scene, vertex_suggestions(state.instance.opened)
        self._describe(scene)
        route, sign, question = self._route_in(scene), sign_in_use(state), state.question
        is_elsewhere = lit_route(spotlight) and not route
        is_unlit = bool(spotlight.routes) and not lit_route(spotlight)
        caption = spotlight.caption + _NOT_ALL_DRAWN * is_unlit
        self._caption.show(_ELSEWHERE if is_elsewhere else caption or _HINT)
        below = (scene, state.instance, state.ranking, question.label, sign, bool(route))
        chosen = [
            state.selected,
            state.selected_edge,
            *(getattr(question, f) for f in VERTEX_FIELDS),
        ]
        above = (scene, route, sign, chosen)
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
            self._canvas.show(scene, self._marks, state.dark)
        if not self._paper.objects:
            self._paper.objects = [self._canvas]

    @staticmethod
    def _offer(line: Any, n_lasting: int, is_due: bool, make: Any) -> None:
        """Controls are built when they are first due, as each one slows the first page."""
        if is_due and len(line) == n_lasting:
            line.extend(make())
        for control in line.objects[n_lasting:]:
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
