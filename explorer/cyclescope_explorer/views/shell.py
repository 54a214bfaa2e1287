"""One explorer's state and views, with the heartbeat that carries news from the background."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import panel as pn

from ..session import first_start
from ..session.jobs import Resources
from ..session.spotlight import Spotlight
from ..session.state import State
from .filtering import Filtering
from .frame import part
from .launch import Launch
from .parts import every, follow
from .picker import GraphPicker
from .question import QuestionControls
from .tabs import TABS
from .workspace import Workspace

BRAND = "#17557d"
_BEAT_MILLISECONDS = 100
_CONTROLS = (GraphPicker, Filtering, QuestionControls, Launch)


def theme() -> dict[str, Any]:
    common = {"typography": {"button": {"textTransform": "none"}}}
    return {
        "light": {**common, "palette": {"primary": {"main": BRAND}}},
        "dark": {**common, "palette": {"primary": {"main": "#56b4e9"}}},
    }


def hold_changes_until_drawn() -> None:
    """Have a served page put off whatever the user does, until the browser has drawn all of it.

    The first controls work a moment before then. Panel takes it that the browser has yet to fetch
    the page, and throws away the changes of layout that answer them.
    """
    document = pn.state.curdoc
    if document is not None and document.session_context is not None:
        document.add_next_tick_callback(document.hold)  # By then the page is built.
        pn.state.onload(document.unhold)


class Session:
    def __init__(self, resources: Resources | None = None) -> None:
        self.state = state = State(resources)
        self.spotlight = Spotlight(state)
        self._stop_beating: Callable[[], None] | None = None

    @cached_property
    def controls(self) -> Any:
        state, box = self.state, part("controls")
        alone = {tab.name for tab in TABS if tab.stands_alone}

        def show() -> None:
            box.visible = state.tab not in alone
            if box.visible and not box.objects:
                box.objects = [view(state) for view in _CONTROLS]

        follow(state, ["tab"], show)
        return box

    @cached_property
    def workspace(self) -> Any:
        return pn.panel(Workspace(self.state, self.spotlight, TABS))

    def view(self, place: str) -> Any:
        """For a "page" or a "cell". Built after the first count, nothing in it is drawn twice."""
        return part(place, part("frame", self.workspace, self.controls))

    def start(self) -> None:
        if self._stop_beating is None:
            self._stop_beating = every(_BEAT_MILLISECONDS, self._beat)

    def pause(self) -> None:
        if self._stop_beating is not None:
            self._stop_beating()
            self._stop_beating = None

    def _beat(self) -> None:
        state, context = self.state, pn.state.curdoc and pn.state.curdoc.session_context
        if context and not pn.state.loaded:
            return  # What is sent while the page first draws itself may never show.
        first_start.page_is_drawn.set()
        if context and not context.session.connection_count:
            # Bokeh keeps a session for a while after its tab closes, and its count would run on.
            state.jobs.drop_all()
        elif len(state.jobs) or state.compiling or state.activity:
            with pn.io.hold():
                state.poll()
