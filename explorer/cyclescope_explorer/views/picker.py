"""Choosing a graph and its direction."""

from typing import Any

from cyclescope.for_apps import catalogue

from ..answers.options import READING
from ..session.sources import Source
from ..session.state import State
from .fields import choice
from .parts import WIDE, Upload, button, column, follow, row

_DIRECTIONS = READING["directed"].choices


class GraphPicker:
    def __init__(self, state: State) -> None:
        self._state, self._is_listing = state, False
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

    def _show_current(self) -> None:
        """The visitor's own graphs stand above the samples, in an order that choosing keeps."""
        if self._state.instance is None:
            return
        sources = (view.source for view in self._state.shelf)
        options: dict[str, str] = {}
        for name, key in sorted((s.name, s.key) for s in sources if "sample" not in s.address):
            label, number = name, 1
            while label in options or label in self._samples:
                number += 1
                label = f"{name} ({number})"
            options[label] = key
        current = self._state.instance.opened.source.key
        self._is_listing = True
        self._select.param.update(options=options | self._samples, value=current)
        self._is_listing = False

    def _show_direction(self) -> None:
        instance = self._state.instance
        is_directed = instance is not None and instance.opened.graph.directed
        self._direction.value = "directed" if is_directed else "undirected"

    def _on_direction(self, event: Any) -> None:
        instance, directed = self._state.instance, _DIRECTIONS[event.new]
        if instance is not None and directed != instance.opened.graph.directed:
            self._state.reread(directed=directed)

    def _on_select(self, event: Any) -> None:
        state, key = self._state, event.new
        if self._is_listing or key is None:
            return
        if state.instance and key == state.instance.opened.source.key:
            state.jobs.drop("open")
        elif view := state.shelf.get(key):
            state.bring_back(view)
        elif key in self._samples.values():
            state.open(Source.of_sample(key))
        else:  # Another tab has needed its room.
            self._show_current()
            state.complain("That graph is no longer held. Open it again.", "graph")

    def __panel__(self) -> Any:
        make = button("Type or generate", lambda: self._state.param.update(tab="file"), **WIDE)
        return column(row(self._select, self._direction), row(self._upload, make))
