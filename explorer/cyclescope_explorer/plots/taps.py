"""Clicks on a plot."""

from collections.abc import Callable
from typing import Any
from weakref import WeakMethod

OnTap = Callable[[float, float], None]

_LISTENING = "cyclescope-tap"


def tap_hook(on_tap: OnTap) -> Callable[[Any, Any], None]:
    """A hook that tells a bound method where the plot was clicked.

    HoloViews keeps hooks in a table for the whole process. A strong reference from there would
    keep a closed session, and its graph, for ever.
    """
    listener = WeakMethod(on_tap)

    def hook(plot: Any, _: Any) -> None:
        figure, tell = plot.state, listener()
        if tell is not None and _LISTENING not in figure.tags:  # It runs again at every update.
            figure.tags = [*figure.tags, _LISTENING]
            figure.on_event("tap", lambda event: tell(event.x, event.y))

    return hook
