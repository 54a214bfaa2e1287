"""The app. Its public names are `Explorer`, and those of `cyclescope_explorer.plots`."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .explorer import Explorer

__all__ = ["Explorer"]


def __getattr__(name: str) -> Any:
    """Import Panel only when it is wanted: the command line counts without it."""
    if name == "Explorer":
        import panel as pn

        # Importing Material makes it the design of all else too. Each of a notebook's plots would
        # then need a script from a CDN, and stay blank without it.
        design = pn.config.design
        from .explorer import Explorer

        pn.config.design = design
        return Explorer
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
