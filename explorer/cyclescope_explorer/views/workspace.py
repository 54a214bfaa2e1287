"""The main area: what the graph is, any messages, the drawing and the tabs."""

from collections.abc import Sequence
from typing import Any

import panel as pn
import panel_material_ui as pmui

from ..spotlight import Spotlight
from ..state import State
from ..wording import in_page
from .drawing import Drawing
from .parts import WIDE, Markup, Text, beside, column, follow, joined
from .tab import Tab

_FIRST_START = "First start: compiling the counting code. This takes up to a minute, and only once."


class Workspace:
    def __init__(self, state: State, spotlight: Spotlight, tabs: Sequence[type[Tab]]) -> None:
        self._state, self._spotlight = state, spotlight
        self._kinds = {tab.name: tab for tab in tabs}
        self._tabs: dict[str, tuple[Tab, Any]] = {}
        self._summary, self._about = Text(), Text(kind="help")
        self._notices, self._error = Text(kind="warning"), Text(kind="error", role="alert")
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
        follow(state, ["instance", "reading", "message", "compiling"], self._describe)
        follow(state, ["tab"], self._open_tab)

    def _describe(self) -> None:
        state, instance = self._state, self._state.instance
        self._error.show(in_page(state.message))
        is_open = (
            instance is not None
            and state.reading
            and state.reading.source is instance.opened.source
        )
        warnings = [in_page(str(d)) for d in state.reading.findings.doubts] if is_open else []
        hint = (
            " (The options are in the File tab.)"
            if any("option" in note for note in warnings)
            else ""
        )
        self._notices.show(_FIRST_START if state.compiling else "", " ".join(warnings) + hint)
        if instance is not None:
            self._summary.show(
                joined(Markup("<b>"), instance.title, Markup("</b>"), f" · {instance.summary}")
            )
            notes = instance.opened.graph.notes
            gist = [n for n in notes if n.startswith(("An ", "Directed", "Undirected", "Weights"))]
            more = " More in the File tab." * (instance.opened.source.file is not None)
            self._about.show(instance.opened.source.about or " ".join(gist) + more)

    def _open_tab(self) -> None:
        name = self._state.tab
        if name not in self._tabs:
            tab = self._kinds[name](self._state, self._spotlight)
            self._tabs[name] = (tab, pn.panel(tab))
        tab, content = self._tabs[name]
        self._menu.active = list(self._kinds).index(name)
        self._left.visible = tab.beside_drawing
        tab.on_open()
        self._right.objects = [content]

    def __panel__(self) -> Any:
        panes = beside(self._left, self._right)
        return column(self._summary, self._about, self._notices, self._error, self._menu, panes)
