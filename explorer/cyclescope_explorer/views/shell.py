"""One explorer's state and views, with the heartbeat that carries news from the background."""

from typing import Any

import panel as pn

from ..session.jobs import Resources
from ..session.spotlight import Spotlight
from ..session.state import State
from .launch import Launch
from .parts import column, every, follow
from .picker import GraphPicker, Thinning
from .question import QuestionControls
from .tabs import TABS
from .workspace import Workspace

BRAND = "#17557d"
_BEAT_MILLISECONDS = 100


def theme() -> dict[str, Any]:
    common = {"typography": {"button": {"textTransform": "none"}}}
    return {
        "light": {**common, "palette": {"primary": {"main": BRAND}}},
        "dark": {**common, "palette": {"primary": {"main": "#56b4e9"}}},
    }


class Session:
    def __init__(self, resources: Resources | None = None) -> None:
        self.state = state = State(resources)
        self.spotlight = Spotlight(state)
        self.controls = column(
            GraphPicker(state), Thinning(state), QuestionControls(state), Launch(state)
        )
        self.workspace = pn.panel(Workspace(state, self.spotlight, TABS))
        alone = {tab.name for tab in TABS if tab.stands_alone}
        follow(state, ["tab"], lambda: self.controls.param.update(visible=state.tab not in alone))
        self._heartbeat: Any = None

    def start(self) -> None:
        if self._heartbeat is None:
            self._heartbeat = every(_BEAT_MILLISECONDS, self._beat)

    def _beat(self) -> None:
        state, context = self.state, pn.state.curdoc and pn.state.curdoc.session_context
        if context and not pn.state.loaded:
            return  # What is sent while the page first draws itself may never show.
        if context and not context.session.connection_count:
            # Bokeh keeps a session for a while after its tab closes, and its count would run on.
            state.jobs.drop_all()
        elif len(state.jobs) or state.compiling or state.activity:
            with pn.io.hold():
                state.poll()
