"""The app. Its public names are `Explorer`, and those of `cyclescope_explorer.plots`."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .explorer import Explorer

__all__ = ["Explorer"]


def __getattr__(name: str) -> Any:
    """Import Panel only when it is wanted: the command line counts without it."""
    if name == "Explorer":
        from .explorer import Explorer

        return Explorer
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
