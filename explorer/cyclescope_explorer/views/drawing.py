"""The graph, drawn, with its examples and its vertices to click."""

from functools import partial
from itertools import pairwise
from textwrap import shorten
from typing import Any

import holoviews as hv
import numpy as np
import panel_material_ui as pmui

from ..answers.modes import VERTEX_FIELDS
from ..plots.network import drawing, edge_layer, highlight_layer, vertex_layer
from ..plots.scene import Scene
from ..plots.style import GREEN, PINK
from ..session.spotlight import Spotlight
from ..session.state import State
from .chart import Chart
from .colouring import colouring
from .fields import TextEntry, vertex_suggestions
from .parts import Text, bind, button, column, follow, row
from .selection import Selection

_REACH_OF_A_CLICK = 0.06
_LONGEST_ROUTE_TEXT = 200
_HINT = "Click a length to light up examples, or a vertex to select it."
_INK = {False: "#30343a", True: "#e8eaed"}


class Canvas:
    """A drawing whose layers change without losing the zoom."""

    def __init__(self, on_vertex: Any, height: int) -> None:
        self.chart, self._on_vertex, self._height = Chart(), on_vertex, height
        self._scene: Scene | None = None
        self._pipes: list[Any] = []

    def show(self, scene: Scene, base: Any, highlight: Any) -> None:
        """`base` may be None where only the highlight has changed."""
        if scene is self._scene:
            for pipe, layers in zip(self._pipes, (base, highlight), strict=True):
                if layers is not None:
                    pipe.send(layers)
            return
        self._scene, self._pipes = (
            scene,
            [hv.streams.Pipe(data=layers) for layers in (base, highlight)],
        )
        below, above = (hv.DynamicMap(lambda data: data, streams=[pipe]) for pipe in self._pipes)
        self.chart.show(drawing(below * above, self._height, self._on_tap))

    def _on_tap(self, x: float, y: float) -> None:
        if self._scene is not None and len(self._scene.vertices):
            distances = np.hypot(*(self._scene.positions - (x, y)).T)
            if distances.min() < _REACH_OF_A_CLICK:
                self._on_vertex(int(distances.argmin()))


class Drawing:
    def __init__(self, state: State, spotlight: Spotlight) -> None:
        self._state, self._spotlight = state, spotlight
        self._canvas = Canvas(lambda place: state.pick(spotlight.scene.names[place]), height=440)
        self._legend, self._part, self._route = (Text(kind="help") for _ in range(3))
        self._caption = Text(align="center", role="status")
        self._steps = [
            button(mark, partial(spotlight.step, by), width=64, align="center")
            for mark, by in (("‹ Back", -1), ("Next ›", 1))
        ]
        signs = pmui.RadioButtonGroup(
            options={"Positive": 1, "Negative": -1}, size="small", margin=4
        )
        self._sign = bind(signs, spotlight, "sign")
        self._find = TextEntry("Find a vertex")
        self._find.param.watch(lambda _: state.withdraw("vertex"), "value")
        bind(self._find, spotlight, "found", blank="", write=spotlight.find)
        self._base_for: object = None
        self._lit: object = None
        self._scene: Scene | None = None
        state.param.watch(
            lambda *_: self._update(),
            ["instance", "mode", "sign", "by_sign", "label", "ranking", "dark", *VERTEX_FIELDS],
        )
        follow(spotlight, ["scene", "routes", "shown", "caption", "found"], self._update)

    def _update(self) -> None:
        state, spotlight, scene = self._state, self._spotlight, self._spotlight.scene
        routes = spotlight.routes
        self._sign.visible = state.mode == "signs"
        for step in self._steps:
            step.visible = len(routes) > 1
        self._caption.show(spotlight.caption or _HINT)
        names = [scene.names[place] for place in routes[spotlight.shown]] if routes else []
        self._route.show(shorten(" → ".join(names), _LONGEST_ROUTE_TEXT, placeholder=" …"))
        if scene is None or scene.graph is not state.instance.opened.graph:
            return
        if scene is not self._scene:
            self._scene, self._find.suggestions = scene, vertex_suggestions(state.instance.opened)
            self._part.show(scene.caption if len(scene.vertices) else "The graph is empty.")
        chosen = {getattr(state.question, field): GREEN for field in VERTEX_FIELDS} | {
            spotlight.found: PINK
        }
        rings = {
            scene.place[name]: colour for name, colour in chosen.items() if name in scene.place
        }
        steps = list(pairwise(routes[spotlight.shown])) if routes else []
        base = self._changed_base(scene)
        if base is not None or (steps, rings, state.dark) != self._lit:
            self._lit = (steps, rings, state.dark)
            self._canvas.show(scene, base, highlight_layer(scene, steps, rings, ink(state)))

    def _changed_base(self, scene: Scene) -> Any:
        state, question = self._state, self._state.question
        ranking = state.ranking
        is_signed = question.sign or state.instance.opened.has_negative_edges
        depends_on = (scene, state.instance, ranking, question.label, is_signed and state.sign)
        if depends_on == self._base_for:
            return None
        self._base_for, colours = depends_on, colouring(state, scene)
        self._legend.show(colours.legend)
        kept, left = state.instance.kept[scene.edges], None
        if state.instance.threshold is not None:
            left = np.bincount(scene.ends[kept].ravel(), minlength=len(scene.vertices)) > 0
        return edge_layer(scene, kept, colours.edges) * vertex_layer(
            scene, left, colours.vertices, colours.remarks
        )

    def __panel__(self) -> Any:
        examples = row(self._caption, *self._steps, min_height=44)
        return column(
            self._part,
            self._canvas.chart,
            self._legend,
            examples,
            self._route,
            Selection(self._state),
            row(self._find, self._sign),
        )


def ink(state: State) -> str:
    return _INK[state.dark]
