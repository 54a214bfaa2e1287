"""The main area: what the graph is, any messages, the drawing and the tabs."""

from collections.abc import Sequence
from typing import Any

import panel as pn
import panel_material_ui as pmui

from ..answers.options import in_page
from ..session.spotlight import Spotlight
from ..session.state import State
from .drawing import Drawing
from .notices import Notices
from .parts import WIDE, Markup, Text, beside, column, follow, joined
from .tabs.tab import Tab

_FIRST_START = "First start: compiling the counting code. This takes up to a minute, and only once."


class Workspace:
    def __init__(self, state: State, spotlight: Spotlight, tabs: Sequence[type[Tab]]) -> None:
        self._state, self._spotlight = state, spotlight
        self._kinds = {tab.name: tab for tab in tabs}
        self._tabs: dict[str, tuple[Tab, Any]] = {}
        self._summary, self._about = Text(), Text(kind="help")
        self._first_start, self._notices = Text(kind="caution"), Notices(state)
        self._menu = pmui.TabMenu(
            items=[{"label": tab.title} for tab in tabs],
            variant="scrollable",
            margin=(0, 0, 6, 0),
            sx={
                "minHeight": 38,
                "& .MuiTab-root": {"minHeight": 38, "paddingBlock": 0, "fontSize": 15},
            },
            **WIDE,
        )
        self._menu.param.watch(
            lambda event: state.param.update(tab=tabs[event.new or 0].name), "active"
        )
        self._left, self._right = column(Drawing(state, spotlight)), column()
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
        self._menu.active = list(self._kinds).index(name)
        self._left.visible = tab.beside_drawing
        self._summary.visible = self._about.visible = not tab.stands_alone
        tab.on_open()
        self._right.objects = [content]

    def __panel__(self) -> Any:
        panes = beside(self._left, self._right)
        return column(
            self._summary, self._about, self._first_start, self._notices, self._menu, panes
        )
