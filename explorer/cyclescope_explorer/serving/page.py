"""The page that a server gives to each browser tab."""

from typing import Any

import panel as pn
import panel_material_ui as pmui
from panel.util import edit_readonly

from ..session.jobs import Resources
from ..session.sources import Source
from ..views.parts import ASSETS
from ..views.shell import BRAND, Session, hold_changes_until_drawn, theme
from .address import open_address
from .history import History
from .lifeline import Lifeline
from .visits import recognise

_SECONDS_WORTH_WAITING, _SECONDS_AT_FIRST_START = 0.15, 0.6


def new_page(source: Source | None = None, resources: Resources | None = None) -> Any:
    session = Session(resources)
    state = session.state
    state.dark = pn.config.theme == "dark"
    query = {
        key: values[-1].decode("utf-8", "replace") for key, values in pn.state.session_args.items()
    }
    cookie = recognise(state)
    open_address(state, query, source)
    # A page that arrives whole is drawn once, which is much quicker than filling it in.
    state.await_jobs(("open", "run"), _SECONDS_WORTH_WAITING)
    state.await_short_lengths(_SECONDS_AT_FIRST_START)
    unseen = (Lifeline(margin=0, width=0, height=0), cookie, History(state, source))
    page = pmui.Page(
        title="Cyclescope",
        logo=str(ASSETS / "logo.svg"),
        favicon=str(ASSETS / "logo.svg"),
        main=[*unseen, session.view("page")],
        theme_config=theme(),
        busy_indicator=None,
        meta_viewport="width=device-width, initial-scale=1",
        sx={
            "& .MuiAppBar-root": {"backgroundColor": BRAND},
            "& .MuiAppBar-root button": {"color": "#fff"},
            "& .MuiToolbar-root": {"minHeight": 48, "height": 48, "margin": 0},
            "& .MuiLinearProgress-root": {"display": "none"},
        },
    )
    # It follows a flag of the whole process, so every click of anyone's would update every page.
    with edit_readonly(page):
        page.busy = False
    page.param.watch(lambda event: state.param.update(dark=event.new), "dark_theme")
    hold_changes_until_drawn()
    session.start()
    pn.state.on_session_destroyed(lambda _: state.jobs.drop_all())
    return page
