"""The drawing of a graph: a Bokeh plot that the app refills, or a HoloViews one for a notebook.

HoloViews takes several times as long as Bokeh alone, and a server draws this for every visitor.
"""

from collections.abc import Sequence
from typing import Any

import holoviews as hv
import numpy as np
from bokeh import models
from bokeh.models.renderers.glyph_renderer import GlyphRenderer

import cyclescope as cs
from cyclescope.for_apps import shipped_folder

from .marks import (
    Columns,
    Marks,
    as_segments,
    edge_marks,
    lit_marks,
    vertex_marks,
    with_segments_apart,
)
from .scene import scene_of
from .style import styled

_PLACE_NAMES = (shipped_folder(__name__, "assets") / "names.js").read_text("utf-8")
_NAME_COLOURS = {
    False: {"text_color": "#30343a", "background_fill_color": "#fff"},
    True: {"text_color": "#e8eaed", "background_fill_color": "#121212"},
}
_AROUND_NAMES = ("vertices", "rings", "edges", "lit")
_TIPS = [("vertex", "@vertex")]
_PADDING = 0.14
_ARROW = {"marker": "triangle", "size": "size", "angle": "angle", "fill_color": "colour"}
_STROKE = {"line_color": "colour", "line_alpha": "alpha", "line_width": "width"}
_DOT = {"marker": "marker", "size": "size", "fill_color": "colour", "fill_alpha": "alpha"}
# From the bottom up: the layer of marks, and its look. A column's name stands for its values.
_LINES: list[tuple[str, dict[str, Any]]] = [
    ("edges", {**_STROKE, "line_dash": "dash"}),
    ("lit", {"line_color": "halo", "line_alpha": 0.35, "line_width": 11, "line_cap": "round"}),
    ("lit", {"line_color": "colour", "line_width": 3.5, "line_cap": "round"}),
]
_POINTS: list[tuple[str, dict[str, Any]]] = [
    ("arrows", {**_ARROW, **_STROKE, "marker": "marker", "fill_alpha": "alpha"}),
    ("lit_arrows", {**_ARROW, "line_color": "#30343a", "line_width": 1}),
    ("vertices", {**_DOT, "line_width": 0}),
    ("rings", {"size": "size", "line_color": "colour", "fill_alpha": 0, "line_width": 3}),
]
_SIGN: dict[str, Any] = {
    "text_color": "#121212",
    "text_font_size": "17px",
    "text_font_style": "bold",
    "background_fill_color": "#fff",
    "border_line_color": "colour",
    "border_line_width": 2,
    "border_radius": 9,
    "padding": (4, 0),
}
_PLACED: dict[str, Any] = {"x": "x", "y": "y", "angle_units": "deg"}
_CENTRED: dict[str, Any] = {"x": "x", "y": "y", "anchor": "center"}


def network_figure(marks: Marks, is_dark: bool = False, **params: Any) -> Any:
    plot: Any = models.Plot(toolbar_location="right", min_border=0, **params)
    marks = with_segments_apart(marks)
    segments = marks.pop("segments")
    sources = {layer: models.ColumnDataSource(_data(columns)) for layer, columns in marks.items()}
    course: Columns = {name: name for name in ("x0", "y0", "x1", "y1", "cx0", "cy0", "cx1", "cy1")}
    glyphs: list[tuple[str, Any]] = [
        (layer, models.Bezier(**course, **look)) for layer, look in _LINES
    ]
    glyphs += [(layer, models.Scatter(**_PLACED, **look)) for layer, look in _POINTS]
    glyphs.append(("signs", models.Text(text="sign", **_CENTRED, **_SIGN)))
    drawn = {layer: plot.add_glyph(sources[layer], glyph, name=layer) for layer, glyph in glyphs}
    plot.toolbar.tools = [
        models.PanTool(),
        models.WheelZoomTool(),
        models.ZoomInTool(factor=0.35),
        models.ZoomOutTool(factor=0.35),
        models.ResetTool(),
        models.SaveTool(),
        models.HoverTool(renderers=[drawn["vertices"]], tooltips=_TIPS, visible=False),
    ]
    _finish(plot, sources, is_dark)
    plot.js_on_change("tags", models.CustomJS(code="cb_obj.reset.emit()"))
    _fill(plot, "segments", segments)
    return plot


def refill(plot: Any, marks: Marks, is_dark: bool) -> None:
    """Give these layers of a `network_figure` new marks. The zoom stays."""
    for layer, columns in with_segments_apart(marks).items():
        _fill(plot, layer, columns)
    next(own for own in plot.renderers if own.name == "names").glyph.update(
        **_NAME_COLOURS[is_dark]
    )


def _fill(plot: Any, layer: str, columns: Columns) -> None:
    """The layer of segments is made when it is first needed, as each one slows the first page."""
    if drawn := next((own for own in plot.renderers if own.name == layer), None):
        drawn.data_source.data = _data(columns)
    elif len(columns["x0"]):
        look: Columns = {name: name for name in ("x0", "y0", "x1", "y1")} | _STROKE
        source, glyph = models.ColumnDataSource(_data(columns)), models.Segment(**look)
        plot.renderers.insert(0, GlyphRenderer(data_source=source, glyph=glyph, name=layer))


def reset_zoom(plot: Any) -> None:
    plot.tags = [sum(plot.tags) + 1]


def _data(columns: Columns) -> Columns:
    """Bokeh sends arrays of numbers as they are, and words best as lists."""
    return {
        name: c.tolist() if isinstance(c, np.ndarray) and c.dtype.kind in "UO" else c
        for name, c in columns.items()
    }


def _finish(plot: Any, sources: dict[str, Any], is_dark: bool) -> None:
    """Fit all in, loops too, and have the browser name the vertices that there is room for."""
    plot.x_range, plot.y_range = (
        models.DataRange1d(range_padding=_PADDING, renderers=[*plot.renderers]) for _ in "xy"
    )
    plot.update(match_aspect=True, output_backend="canvas")
    plot.outline_line_width = plot.background_fill_alpha = plot.border_fill_alpha = 0
    plot.toolbar.logo = None
    fields = {"text": "label", "x_offset": "dx", "y_offset": "dy", "text_font_style": "style"}
    empty: Columns = {name: [] for name in ("x", "y", *fields.values())}
    names = models.ColumnDataSource(empty, syncable=False)
    look = {"text_font_size": "13px", "background_fill_alpha": 0.7, "border_radius": 3}
    text = models.Text(**_CENTRED, **fields, **look, **_NAME_COLOURS[is_dark])  # type: ignore[arg-type]
    plot.add_glyph(names, text, name="names")
    given = {"plot": plot, "names": names} | {name: sources[name] for name in _AROUND_NAMES}
    place = models.CustomJS(args=given, code=_PLACE_NAMES)
    changes = [
        (plot, "inner_width"),
        (plot, "inner_height"),
    ]
    changes += [(sources[name], "data") for name in ("vertices", "rings")]
    for model, attribute in [*changes, (plot.x_range, "start"), (plot.y_range, "start")]:
        model.js_on_change(attribute, place)


def plot_graph(graph: object, cycle: Sequence[object] = ()) -> Any:
    """Draw a graph, or the core of a large one.

    Parameters
    ----------
    graph : graph-like
        Anything that `cyclescope.as_graph` takes.
    cycle : sequence, optional
        The names of the vertices of a cycle to highlight, in order.

    Returns
    -------
    holoviews.Overlay
        The plot, which a notebook shows.

    Examples
    --------
    >>> plot = plot_graph([(1, 2), (2, 3), (3, 1), (3, 4)], cycle=[1, 2, 3])
    """
    graph = cs.as_graph(graph)
    scene = scene_of(graph, graph.index(cycle[0]) if cycle else None)
    places = [scene.place.get(str(graph.names[graph.index(name)])) for name in cycle]
    steps = zip(places, places[1:] + places[:1], strict=True)
    lit = [(u, v) for u, v in steps if u is not None and v is not None]
    marks = edge_marks(scene, is_dimmed=bool(lit)) | vertex_marks(scene) | lit_marks(scene, lit)

    def layer(kind: Any, name: str, look: dict[str, Any]) -> Any:
        axes = [axis.name for axis in kind.kdims]
        own = as_segments(marks[name]) if kind is hv.Segments else marks[name]
        element = kind(own, vdims=[key for key in own if key not in axes])
        tips = {"hover_tooltips": _TIPS} if name == "vertices" else {}
        tools = ["pan", "wheel_zoom", "reset", "save"]
        return styled(element, default_tools=tools, apply_ranges=False, **look, **tips)

    def finish(plot: Any, _: Any) -> None:
        figure = plot.state
        if not figure.select(name="names"):  # A hook runs again at every update.
            sources = {k: models.ColumnDataSource(_data(marks[k])) for k in _AROUND_NAMES}
            _finish(figure, sources, is_dark=False)

    layers = [layer(hv.Segments, *line) for line in _LINES]
    layers += [layer(hv.Points, *point) for point in _POINTS]
    return styled(
        hv.Overlay(layers),
        xaxis=None,
        yaxis=None,
        show_legend=False,
        shared_axes=False,
        toolbar="below",
        responsive=True,
        apply_ranges=False,
        active_tools=["pan"],
        height=480,
        hooks=[finish],
    )
