"""The selected vertex, and what can be asked of it."""

from functools import partial
from typing import Any

from ..session.state import State
from .notices import NoticeList
from .parts import Markup, follow, joined

_ACTIONS = {"Count through it": "through", "Paths from it": "source", "Paths to it": "target"}


class Selection:
    def __init__(self, state: State) -> None:
        self._state, self._line = state, NoticeList(kind="plain", role="status")
        follow(state, ["selected"], self._show)

    def _show(self) -> None:
        state = self._state
        if state.selected is None:
            self._line.show({})
            return
        actions = {text: partial(state.ask_of_selected, field) for text, field in _ACTIONS.items()}
        self._line.show({joined(Markup("<b>"), state.selected, Markup("</b>")): actions})

    def __panel__(self) -> Any:
        return self._line
