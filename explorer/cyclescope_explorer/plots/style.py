"""What the plots have in common."""

import math
from collections.abc import Iterable
from decimal import Decimal
from itertools import cycle
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh
from bokeh.models import AdaptiveTicker, CustomJSTickFormatter

from cyclescope.for_apps import METHODS

# Okabe and Ito's colours, which people with any colour blindness can tell apart.
BLUE, ORANGE, GREEN, RED, PINK, SKY, YELLOW = (
    "#2484bf", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9", "#d4c520",
)  # fmt: skip
GREY = "#8a9099"
LOUD = "#f0144b"  # For what the eye must find first, on a dark page or a light one.
CATEGORIES = (BLUE, ORANGE, GREEN, RED, PINK, SKY, YELLOW, GREY)

# People know these from their saved plots. Any other method takes the next look that is free.
_KNOWN_LOOKS = {
    "sieve": (BLUE, "circle"),
    "johnson": (ORANGE, "square"),
    "ayz": (PINK, "diamond"),
    "halves": (GREEN, "triangle"),
}
_FREE_LOOKS = cycle([(RED, "star"), (SKY, "inverted_triangle"), (YELLOW, "hex"), (GREY, "plus")])
_LOOKS = {name: _KNOWN_LOOKS.get(name) or next(_FREE_LOOKS) for name in METHODS}
METHOD_COLOURS = {name: colour for name, (colour, _) in _LOOKS.items()}
METHOD_MARKERS = {name: marker for name, (_, marker) in _LOOKS.items()}

_LEGEND_PIXELS, _LEGEND_ROW_PIXELS, _SWATCH_PIXELS, _LETTER_PIXELS = 310, 22, 32, 6

_POWER_OF_TEN = """
const digits = String(Math.abs(tick)).replace(/\\d/g, d => "⁰¹²³⁴⁵⁶⁷⁸⁹"[d]);
return tick === 0 || tick === 1 ? String(10 ** tick) : `10${tick < 0 ? "⁻" : ""}${digits}`;
"""

# Importing the backend registers its options. hv.renderer would count as this cell's extension, and
# a notebook's own hv.extension would then wait for scripts that were never sent.
if hv.Store.current_backend not in hv.Store.renderers:
    hv.Store.set_current_backend("bokeh")


def log10(value: float | Decimal) -> float:
    """Plots hold logarithms, because a count may be too large or small for a float."""
    if isinstance(value, Decimal):
        return float(value.copy_abs().log10())
    return math.log10(abs(value))


def log_range(logs: Iterable[float]) -> tuple[float, float]:
    values = list(logs) or [0.0]
    return math.floor(min(values)) - 0.2, max(
        math.ceil(max(values)), math.floor(min(values)) + 1
    ) + 0.2


# These are hooks because a ticker among a plot's options could be in only one page or cell.
def _whole_x(plot: Any, _: Any) -> None:
    _whole_ticks(plot.state.xaxis, plot.state.xgrid)


def _log_y(plot: Any, _: Any) -> None:
    axis = plot.state.yaxis
    _whole_ticks(axis, plot.state.ygrid)
    if not isinstance(axis.formatter, CustomJSTickFormatter):
        axis.formatter = CustomJSTickFormatter(code=_POWER_OF_TEN)


def _whole_ticks(axis: Any, grid: Any) -> None:
    if type(axis.ticker) is not AdaptiveTicker:  # A hook runs again at each refill.
        ticker = AdaptiveTicker(min_interval=1, num_minor_ticks=0, desired_num_ticks=8)
        axis.ticker = grid.ticker = ticker


def _tidy(plot: Any, _: Any) -> None:
    figure = plot.state
    figure.output_backend = "canvas"  # WebGL is slower to start, and crawls without a GPU.
    figure.toolbar.logo = None
    figure.toolbar.autohide = True
    figure.outline_line_width = 0  # Themes set its colour and alpha.
    figure.background_fill_alpha = figure.border_fill_alpha = 0
    figure.axis.axis_label_text_font_style = "normal"
    figure.xgrid.visible = False
    for legend in figure.legend:
        legend.update(background_fill_alpha=0, border_line_width=0, margin=2, padding=2, spacing=3)


def chart(
    layers: list[Any],
    xlabel: str,
    ylabel: str,
    *,
    height: int = 260,
    log_y: bool = False,
    whole_x: bool = True,
    **options: Any,
) -> Any:
    """Layers as one chart that fills its width and shares no axis with any other."""
    for layer in layers:
        layer.opts(default_tools=["save"], backend="bokeh")
    # A legend stands above the frame, in as many columns as a phone has room for.
    labels = {layer.label for layer in layers} - {""}
    width = _SWATCH_PIXELS + _LETTER_PIXELS * max(map(len, labels), default=0)
    n_columns = max(min(_LEGEND_PIXELS // width, len(labels)), 1)
    options |= {"legend_position": "top", "legend_cols": n_columns}
    height += _LEGEND_ROW_PIXELS * math.ceil(len(labels) / n_columns)
    return hv.Overlay(layers).opts(
        **({"toolbar": "right", "show_grid": True} | options),
        title="",  # A lone layer's label would stand there.
        xlabel=xlabel,
        ylabel=ylabel,
        height=height,
        responsive=True,
        shared_axes=False,
        fontsize={"labels": "14px", "ticks": "13px", "legend": "13px"},
        hooks=[_tidy, *[_whole_x] * whole_x, *[_log_y] * log_y],
        backend="bokeh",
    )


def styled(element: Any, **options: Any) -> Any:
    return element.opts(**options, backend="bokeh")
