"""The page that a server gives to each browser tab."""

from typing import Any

import panel as pn
import panel_material_ui as pmui

from .jobs import Resources
from .session import Session, theme
from .sources import FIRST_SAMPLE, Source
from .views.parts import ASSETS


def new_page(source: Source | None = None, resources: Resources | None = None) -> Any:
    session = Session(resources)
    state = session.state
    page = pmui.Page(
        title="Cyclescope",
        logo=str(ASSETS / "logo.svg"),
        favicon=str(ASSETS / "logo.svg"),
        sidebar=[session.controls],
        sidebar_width=310,
        main=[session.workspace],
        theme_config=theme(),
        busy_indicator=None,
    )
    session.controls.margin, session.workspace.margin = (8, 6), (6, 10)
    page.param.watch(lambda event: state.param.update(dark=event.new), "dark_theme")
    state.dark = page.dark_theme
    state.open(source or Source.of_sample(FIRST_SAMPLE))
    session.start()
    pn.state.on_session_destroyed(lambda _: state.jobs.drop_all())
    return page
