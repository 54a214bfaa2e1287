"""One explorer's state and views, with the heartbeat that carries news from the background."""

from typing import Any

import panel as pn

from .jobs import Resources
from .spotlight import Spotlight
from .state import State
from .views import TABS
from .views.launch import Launch
from .views.parts import column
from .views.picker import GraphPicker, Thinning
from .views.question import QuestionControls
from .views.workspace import Workspace

_BEAT_MILLISECONDS = 100


def theme() -> dict[str, Any]:
    common = {"typography": {"button": {"textTransform": "none"}}}
    return {
        "light": {**common, "palette": {"primary": {"main": "#17557d"}}},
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
        self._heartbeat: Any = None
        self._was_connected = False

    def start(self) -> None:
        if self._heartbeat is None:
            self._heartbeat = pn.state.add_periodic_callback(self._beat, _BEAT_MILLISECONDS)

    def _beat(self) -> None:
        if self._tab_was_closed():
            self.state.stop()
        with pn.io.hold():
            self.state.poll()

    def _tab_was_closed(self) -> bool:
        """Bokeh keeps a session for a while after its tab closes, and would keep its count running."""
        context = pn.state.curdoc and pn.state.curdoc.session_context
        if not context or not context.session:
            return False
        self._was_connected |= context.session.connection_count > 0
        return self._was_connected and not context.session.connection_count
