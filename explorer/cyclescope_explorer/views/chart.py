"""A place for a plot that changes."""

from collections.abc import Callable
from typing import Any

import holoviews as hv
import panel as pn

from ..plots.taps import tap_hook
from .parts import WIDE, column

_LIMITS = ("xlim", "ylim")
# A plot's height is its least. It grows where the frame has room to give.
_GROWING = ":host(.filled), :host > .bk-Figure { flex-grow: var(--growth, 0) !important; }"


class Chart:
    """A plot that is built like the one on show only refills it.

    A new figure takes several times as long, on the server and in the browser.
    `on_tap` hears the x of a click.
    """

    def __init__(self, on_tap: Callable[[float], None] | None = None, **params: Any) -> None:
        self.pane = column(stylesheets=[_GROWING], **params)
        self._on_tap = on_tap
        self._build: object = None
        self._pipe: Any = None

    def show(self, plot: Any) -> None:
        build, before = _build_of(plot), self._build
        self._build = build
        self.pane.css_classes = [] if plot is None else ["filled"]
        if build is not None and build == before:
            self._pipe.send(plot)
            # A figure that is made later, as when a tab comes back, would show the cached frame.
            self.pane[0].object.reset()
        elif plot is None:
            self.pane.objects = []
        else:
            self._replace(plot if build is None else self._refillable(plot))

    def _refillable(self, plot: Any) -> Any:
        self._pipe = hv.streams.Pipe(data=plot)
        return hv.DynamicMap(self._prepared, streams=[self._pipe])

    def _prepared(self, data: Any) -> Any:
        for layer in data:
            layer.opts(framewise=True, backend="bokeh")
        hooks = data.opts.get("plot", backend="bokeh").kwargs["hooks"]
        return data.opts(hooks=[*hooks, tap_hook(self._tapped)], backend="bokeh")

    def _tapped(self, x: float, _: float) -> None:
        if self._on_tap is not None:
            self._on_tap(x)

    def _replace(self, plot: Any) -> None:
        if self.pane.objects:
            self.pane[0].object = plot
        else:
            self.pane.objects = [pn.pane.HoloViews(plot, linked_axes=False, margin=0, **WIDE)]

    def __panel__(self) -> Any:
        return self.pane


def _build_of(plot: Any) -> object:
    """All that a refill cannot change. None for a plot with a scale that follows its data."""
    if not isinstance(plot, hv.Overlay):
        return None
    options = _options(plot, "plot")
    limits = [options.pop(name, None) for name in _LIMITS]
    if None in limits or any("cmap" in _options(layer, "style") for layer in plot):
        return None
    return options, [
        (type(layer), layer.label, layer.dimensions(), not len(layer), _options(layer, "style"))
        for layer in plot
    ]


def _options(plot: Any, group: str) -> dict[str, Any]:
    return dict(plot.opts.get(group, backend="bokeh", defaults=False).kwargs)
