"""The main area: what the graph is, any messages, the drawing and the tabs."""

from collections.abc import Sequence
from typing import Any

import panel as pn

from ..answers.glossary import THE_PAPER
from ..answers.options import in_page
from ..session.spotlight import Spotlight
from ..session.state import State
from .drawing import Drawing
from .frame import part
from .notices import Notices
from .parts import Markup, Text, follow, joined
from .tab_bar import TabBar
from .tabs.tab import EXPERIMENTS, Tab

_FIRST_START = "First start: compiling, only this once. Small counts work; larger ones wait for it."


class Workspace:
    def __init__(self, state: State, spotlight: Spotlight, tabs: Sequence[type[Tab]]) -> None:
        self._state, self._spotlight = state, spotlight
        self._kinds = {tab.name: tab for tab in tabs}
        self._tabs: dict[str, tuple[Tab, Any]] = {}
        self._summary, self._about = Text(), Text(kind="help")
        self._first_start, self._notices = Text(kind="caution"), Notices(state)
        self._bar = TabBar(state, tabs)
        self._background = Text(kind="help lead")
        self._details = part("details")
        self._panes = part("panes", self._details)
        self._picture: Any = None
        follow(state, ["instance", "compiling"], self._describe)
        follow(state, ["tab"], self._open_tab)

    def _describe(self) -> None:
        state, instance = self._state, self._state.instance
        self._first_start.show(_FIRST_START if state.compiling else "")
        if instance is not None:
            self._summary.show(
                joined(Markup("<b>"), instance.title, Markup("</b>"), f" · {instance.summary}")
            )
            graph = instance.opened.graph
            notes = [note for note in graph.notes if note not in map(str, graph.doubts)]
            gist = [n for n in notes if n.startswith(("An ", "Directed", "Undirected", "Weights"))]
            more = " More in the File tab." * (instance.opened.source.file is not None)
            self._about.show(instance.opened.source.about or in_page(" ".join(gist)) + more)

    def _open_tab(self) -> None:
        name = self._state.tab
        if name not in self._tabs:
            tab = self._kinds[name](self._state, self._spotlight)
            self._tabs[name] = (tab, pn.panel(tab))
        tab, content = self._tabs[name]
        if tab.beside_drawing and self._picture is None:
            self._picture = pn.panel(Drawing(self._state, self._spotlight))
            self._panes.append(self._picture)
        if self._picture is not None:
            self._picture.visible = tab.beside_drawing
        self._summary.visible = self._about.visible = not tab.stands_alone
        self._background.show(THE_PAPER if tab.group == EXPERIMENTS else "")
        tab.on_open()
        self._details.objects = [content]

    def __panel__(self) -> Any:
        heading = (self._summary, self._about, self._first_start, self._notices)
        return part("workspace", *heading, self._bar, self._background, self._panes)
