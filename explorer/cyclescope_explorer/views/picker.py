"""Choosing a graph and its direction, and closing it."""

from typing import Any

from cyclescope.for_apps import catalogue

from ..answers.options import READING
from ..session.opening import FILE
from ..session.sources import Source
from ..session.state import State
from .fields import choice
from .notices import NoticeList
from .parts import Upload, button, column, follow, row

_DIRECTIONS = READING["directed"].choices
_SNUG = {"minWidth": 0, "paddingInline": 0, "height": 36}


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
        self._close = button("Close", state.close, "text", margin=(4, 4, 4, 0), width=46, sx=_SNUG)
        self._closed = NoticeList(kind="plain small", role="status")
        follow(state, ["closed"], self._offer_undo)
        follow(state, ["instance"], self._show_current)
        state.param.watch(self._after_opening, ["activity", "message"])

    def _offer_undo(self) -> None:
        """Beside the button, since on a phone the page's notices are out of sight from there."""
        undo = {"Open it again": self._state.undo_close}
        self._closed.show({f"Closed {view.source.name}.": undo for view in self._state.closed[-1:]})

    def _after_opening(self, *_: object) -> None:
        """A choice that failed, or was stopped, does not stay in its menu."""
        if not self._state.jobs.get("open"):
            self._show_current()

    def _show_current(self) -> None:
        """The visitor's own graphs stand above the samples, in an order that choosing keeps."""
        if self._state.instance is None:
            return
        shelf, opened = self._state.shelf, self._state.instance.opened
        own = {title: key for key, title in shelf.titles.items() if key not in catalogue()}
        if opened.source.key not in (*own.values(), *catalogue()):  # Another page has closed it.
            own[f"{opened.source.name} "] = opened.source.key
        options = {f"{t} " if t in self._samples else t: key for t, key in sorted(own.items())}
        self._is_listing = True
        if self._select.options != options | self._samples:
            self._select.param.update(options=options | self._samples, value=opened.source.key)
        self._select.value = opened.source.key
        self._is_listing = False
        self._direction.value = "directed" if opened.graph.directed else "undirected"
        # A sample stays in the menu anyway, and a notebook's own graph could not be opened again.
        self._close.visible = opened.source.file is not None or "generate" in opened.source.address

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
        elif view := state.held(key):
            state.bring_back(view)
        elif key in self._samples.values():
            state.open(Source.of_sample(key))
        else:  # Another tab has needed its room.
            self._show_current()
            state.complain("That graph is no longer held. Open it again.", "graph")

    def __panel__(self) -> Any:
        state = self._state
        make = button(
            "Type or generate", lambda: state.param.update(tab=FILE, wants_to_type=True), width=132
        )
        buttons = row(self._upload, make, self._close)
        return column(row(self._select, self._direction), buttons, self._closed)
