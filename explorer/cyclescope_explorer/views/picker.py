"""Choosing a graph and its direction, and thinning it."""

import sys
from typing import Any

import numpy as np
import panel_material_ui as pmui

from cyclescope.errors import quoted
from cyclescope.for_apps import as_number, catalogue

from ..answers.options import READING
from ..plots.counts import plot_strengths
from ..session.sources import Source
from ..session.state import State
from .chart import Chart
from .fields import TextEntry, choice
from .parts import WIDE, Text, Upload, button, column, follow, row

_OWN = ""
_DIRECTIONS = READING["directed"].choices
_THINNING_HELP = (
    "Thinning keeps the edges of at least this strength: their weight, or how often they "
    "are listed."
)


class GraphPicker:
    def __init__(self, state: State) -> None:
        self._state = state
        self._samples = {sample.title: name for name, sample in catalogue().items()}
        self._select = choice("Graph", self._samples)
        self._select.param.watch(self._on_select, "value")
        self._upload = Upload(
            "Open a file",
            state.resources.upload_bytes,
            lambda file: state.open(Source.of_file(file)),
            lambda message: state.complain(message, "graph"),
        )
        self._direction = choice("Direction", list(_DIRECTIONS), width=132)
        self._direction.param.watch(self._on_direction, "value")
        follow(state, ["instance"], self._show_current)
        follow(state, ["instance", "reading"], self._show_direction)

    def _current(self) -> str | None:
        instance = self._state.instance
        return str(instance.opened.source.address.get("sample", _OWN)) if instance else None

    def _show_current(self) -> None:
        if (current := self._current()) is not None:
            own = {f"{self._state.instance.opened.source.name} ": _OWN} if current == _OWN else {}
            self._select.param.update(options=own | self._samples, value=current)

    def _show_direction(self) -> None:
        instance = self._state.instance
        is_directed = instance is not None and instance.opened.graph.directed
        self._direction.value = "directed" if is_directed else "undirected"

    def _on_direction(self, event: Any) -> None:
        instance, directed = self._state.instance, _DIRECTIONS[event.new]
        if instance is not None and directed != instance.opened.graph.directed:
            self._state.reread(directed=directed)

    def _on_select(self, event: Any) -> None:
        if event.new and event.new != self._current():
            self._state.open(Source.of_sample(event.new))

    def __panel__(self) -> Any:
        make = button("Type or generate", lambda: self._state.param.update(tab="file"), **WIDE)
        return column(row(self._select, self._direction), row(self._upload, make))


class Thinning:
    def __init__(self, state: State) -> None:
        self._state, self._is_updating = state, False
        self._histogram = Chart(margin=(4, 12, 0, 12))
        self._slider = pmui.IntSlider(
            label="Thinning",
            sx={"& .MuiFormLabel-root": {"display": "none"}},  # It is for screen readers.
            start=0,
            end=1,
            show_value=False,
            tooltips=False,
            size="small",
            margin=(0, 12),
            **WIDE,
        )
        self._threshold = TextEntry("Thin at", width=104, margin=(8, 4, 0, 4))
        self._help = Text(kind="help")
        self._controls = row(column(self._histogram, self._slider), self._threshold)
        self._slider.param.watch(self._on_slide, "value_throttled")
        self._threshold.param.watch(self._on_typed, "value")
        follow(state, ["instance"], self._update)

    def _on_typed(self, event: Any) -> None:
        threshold = as_number(event.new.replace(",", ".") or "0")
        if threshold is None or abs(threshold) > sys.float_info.max:
            wanted = "a number" if threshold is None else "below 1e308"
            message = f"The threshold must be {wanted}, not {quoted(event.new)}."
            self._state.complain(message, "threshold")
            return
        self._state.withdraw("threshold")
        if not self._is_updating:
            self._state.thin(threshold)

    def _on_slide(self, event: Any) -> None:
        levels = self._state.instance.opened.levels
        if not self._is_updating:
            self._state.thin(levels[min(event.new, len(levels) - 1)].item())

    def _update(self) -> None:
        instance = self._state.instance
        self._controls.visible = instance is not None and len(instance.opened.levels) > 1
        if not self._controls.visible:
            fault = instance and instance.opened.thinning_fault
            self._help.show(f"No thinning. {fault}" if fault else "")
            return
        opened, threshold = instance.opened, instance.threshold
        self._histogram.show(plot_strengths(opened.strengths, opened.levels, threshold))
        last = len(opened.levels) - 1
        self._is_updating = True
        self._slider.param.update(
            end=last, value=min(int(np.searchsorted(opened.levels, threshold or 0)), last)
        )
        self._threshold.value = f"{opened.levels[0] if threshold is None else threshold:.12g}"
        self._is_updating = False
        left = " · ".join(instance.summary.split(" · ")[:2])
        self._help.show(
            _THINNING_HELP
            if threshold is None
            else f"Left: {left}, those of strength {threshold:.6g} or more."
        )

    def __panel__(self) -> Any:
        return column(self._controls, self._help)
