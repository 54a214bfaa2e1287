"""The pane that holds the drawing."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import panel as pn

from ..plots.curves import nearest_curve
from ..plots.marks import Marks
from ..plots.network import network_figure, refill, reset_zoom
from ..plots.scene import Scene
from .parts import WIDE

_REACH_OF_A_VERTEX, _REACH_OF_AN_EDGE = 12, 8  # In pixels.
_USUAL_PIXEL = 0.005  # In the drawing's units.


class _Contents(NamedTuple):
    scene: Scene
    marks: Marks
    is_dark: bool


class Canvas(pn.pane.Pane):
    """Sends only the layers that have changed, and keeps the zoom until the vertices move."""

    priority = False
    _updates = True

    def __init__(
        self, on_vertex: Callable[[str], None], on_edge: Callable[[tuple[str, str]], None]
    ) -> None:
        super().__init__(None, margin=0, **WIDE)
        self._on_vertex, self._on_edge = on_vertex, on_edge
        self._sent: dict[str, _Contents] = {}  # A notebook may show one canvas several times.

    @classmethod
    def applies(cls, obj: Any) -> bool:
        return obj is None or isinstance(obj, _Contents)

    def show(self, scene: Scene, marks: Marks, is_dark: bool) -> None:
        self.object = _Contents(scene, marks, is_dark)

    def _get_model(self, doc: Any, root: Any = None, parent: Any = None, comm: Any = None) -> Any:
        plot = network_figure(self.object.marks, self.object.is_dark, **self._get_properties(doc))
        plot.on_event("tap", self._on_tap)
        ref = (root or plot).ref["id"]
        self._models[ref], self._sent[ref] = (plot, parent), self.object
        return plot

    def _update(self, ref: str, model: Any) -> None:
        before, now = self._sent[ref], self.object
        self._sent[ref] = now
        changed = {name: c for name, c in now.marks.items() if c is not before.marks[name]}
        refill(model, changed, now.is_dark)
        if not np.array_equal(now.scene.positions, before.scene.positions):
            reset_zoom(model)

    def _on_tap(self, event: Any) -> None:
        scene, pixel = self.object.scene, _pixel_of(event.model)
        distances = np.hypot(*(scene.positions - (event.x, event.y)).T)
        if distances.min(initial=np.inf) < _REACH_OF_A_VERTEX * pixel:
            self._on_vertex(scene.names[distances.argmin()])
            return
        edge = nearest_curve(scene.curves, complex(event.x, event.y), _REACH_OF_AN_EDGE * pixel)
        if edge is not None:
            tail, head = scene.ends[edge]
            self._on_edge((scene.names[tail], scene.names[head]))


def _pixel_of(plot: Any) -> float:
    """Its size at the present zoom, once the browser has told that."""
    try:
        size = float((plot.x_range.end - plot.x_range.start) / plot.inner_width)
    except (ValueError, ZeroDivisionError):
        return _USUAL_PIXEL
    return size if size > 0 else _USUAL_PIXEL
