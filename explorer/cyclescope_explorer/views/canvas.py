"""The pane that holds the drawing."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import panel as pn

from ..plots.marks import Marks
from ..plots.network import network_figure, refill, reset_zoom
from .parts import WIDE

_REACH_OF_A_CLICK = 0.06


class _Contents(NamedTuple):
    positions: np.ndarray
    marks: Marks
    is_dark: bool


class Canvas(pn.pane.Pane):
    """Sends only the layers that have changed, and keeps the zoom until the vertices move."""

    priority = False
    _updates = True

    def __init__(self, on_vertex: Callable[[int], None]) -> None:
        super().__init__(None, margin=0, **WIDE)
        self._on_vertex = on_vertex
        self._sent: dict[str, _Contents] = {}  # A notebook may show one canvas several times.

    @classmethod
    def applies(cls, obj: Any) -> bool:
        return obj is None or isinstance(obj, _Contents)

    def show(self, positions: np.ndarray, marks: Marks, is_dark: bool) -> None:
        self.object = _Contents(positions, marks, is_dark)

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
        if now.positions is not before.positions:
            reset_zoom(model)

    def _on_tap(self, event: Any) -> None:
        distances = np.hypot(*(self.object.positions - (event.x, event.y)).T)
        if distances.min(initial=np.inf) < _REACH_OF_A_CLICK:
            self._on_vertex(int(distances.argmin()))
