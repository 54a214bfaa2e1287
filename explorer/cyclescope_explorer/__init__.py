"""The app. Its public names are `Explorer`, and those of `cyclescope_explorer.plots`."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .explorer import Explorer

__all__ = ["Explorer"]


@contextmanager
def _panel_left_alone() -> Iterator[None]:
    """Put back the defaults of Panel that importing the Material widgets overwrites.

    The user's own widgets would turn Material, and each of a notebook's plots would need a script
    from a CDN, and stay blank without it.
    """
    import panel as pn
    from panel.io import convert, resources, server

    replaced = [
        (pn.config, "design"),
        (pn.pane.HoloViews, "default_widgets"),
        (convert, "loading_resources"),
        *((module, "BASE_TEMPLATE") for module in (convert, resources, server)),
    ]
    values = [(owner, name, getattr(owner, name)) for owner, name in replaced]
    tables = [(table, dict(table)) for table in (pn.Param.mapping, pn.Param.input_widgets)]
    try:
        yield
    finally:
        for owner, name, value in values:
            setattr(owner, name, value)
        for table, entries in tables:
            table.clear()
            table.update(entries)


def __getattr__(name: str) -> Any:
    """Import Panel only when it is wanted: the command line counts without it."""
    if name == "Explorer":
        with _panel_left_alone():
            from .explorer import Explorer
        return Explorer
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
