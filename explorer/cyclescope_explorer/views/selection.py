"""The selected vertex or edge, and what can be asked of it."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ..answers.wording import edge_name
from ..session.state import State
from .notices import NoticeList
from .parts import Markup, follow, joined

_CONDITIONS = {"Must be on it": True, "Avoid it": False}
_ENDS = {"Paths from it": "source", "Paths to it": "target"}


class Selection:
    def __init__(self, state: State) -> None:
        self._state, self._line = state, NoticeList(kind="plain", role="status")
        follow(state, ["selected", "selected_edge"], self._show)

    def _require(self, is_required: bool) -> None:
        self._state.require_selected(is_required)
        self._state.count()

    def _show(self) -> None:
        state, name = self._state, self._state.selected
        actions: dict[str, Callable[[], None]] = {
            text: partial(self._require, is_required) for text, is_required in _CONDITIONS.items()
        }
        if state.selected_edge is not None:
            name = edge_name(state.selected_edge, state.instance.opened.graph.directed)
        else:
            actions |= {text: partial(state.ask_of_selected, end) for text, end in _ENDS.items()}
        title = joined(Markup("<b>"), name or "", Markup("</b>"))
        self._line.show({} if name is None else {title: actions})

    def __panel__(self) -> Any:
        return self._line
