"""The tabs' titles. Those of one group share a title, and show in a second row once it is open."""

from collections.abc import Sequence
from typing import Any

import param
from panel.custom import JSComponent

from ..session.state import State
from .parts import WIDE, asset, follow
from .tabs.tab import Tab


class TabBar(JSComponent):
    rows = param.List()

    _esm = asset("tabs.js")
    _stylesheets = [asset("tabs.css")]  # noqa: RUF012

    def __init__(self, state: State, tabs: Sequence[type[Tab]]) -> None:
        super().__init__(margin=0, **WIDE)
        self._state, self._tabs = state, tabs
        # A group's title leads to its first tab, and later to the one that was last open.
        self._leads_to = {t: tab.name for tab in reversed(tabs) for t in (tab.title, tab.group)}
        follow(state, ["tab"], self._show)

    def _show(self) -> None:
        tab = next(tab for tab in self._tabs if tab.name == self._state.tab)
        titles = list(dict.fromkeys(other.group or other.title for other in self._tabs))
        rows = [{"label": "Views", "tabs": titles, "open": tab.group or tab.title}]
        if tab.group:
            self._leads_to[tab.group] = tab.name
            titles = [other.title for other in self._tabs if other.group == tab.group]
            rows.append({"label": tab.group, "tabs": titles, "open": tab.title})
        self.rows = rows

    def _handle_msg(self, message: Any) -> None:
        self._state.tab = self._leads_to.get(message["title"], self._state.tab)
