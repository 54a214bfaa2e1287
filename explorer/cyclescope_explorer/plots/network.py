"""The drawing of a graph, in layers that can be updated one at a time."""

from collections.abc import Mapping, Sequence
from typing import Any

import holoviews as hv
import numpy as np
from bokeh.models import DataRange1d

import cyclescope as cs

from .scene import Scene, scene_of
from .style import BLUE, GREY, ORANGE, styled
from .taps import OnTap, tap_hook

_MOST_NAMED = 50
_LOOP = 0.055 * (np.exp(2j * np.pi * (np.arange(13) / 12 - 0.5)) + 1)
_SIDESTEP = 0.014
_FINISHED = "cyclescope"
_TOOLS = ["pan", "wheel_zoom", "reset", "save"]


def _points(scene: Scene) -> np.ndarray:
    return np.asarray(scene.positions @ np.array([1, 1j]))


def _segments(scene: Scene, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Where each segment starts and stops, and whose it is. A loop is a ring of them."""
    z = _points(scene)
    loops = np.flatnonzero(ends[:, 0] == ends[:, 1])
    proper = np.flatnonzero(ends[:, 0] != ends[:, 1])
    start, stop = z[ends[proper, 0]], z[ends[proper, 1]]
    if scene.graph.directed:  # Opposite arcs pass each other on the right.
        has_opposite = np.isin(ends[proper] @ [1, len(z)], scene.ends @ [len(z), 1])
        aside = -1j * _SIDESTEP * np.exp(1j * np.angle(stop - start)) * has_opposite
        start, stop = start + aside, stop + aside
    at = z[ends[loops, 0], None]
    rings = at + _LOOP * np.exp(1j * np.angle(at))
    owner = np.concatenate([proper, np.repeat(loops, len(_LOOP) - 1)])
    return np.append(start, rings[:, :-1]), np.append(stop, rings[:, 1:]), owner


def _coordinates(start: np.ndarray, stop: np.ndarray) -> tuple[np.ndarray, ...]:
    return tuple(part.astype(np.float32) for z in (start, stop) for part in (z.real, z.imag))


def _vertex_size(scene: Scene) -> float:
    return float(np.clip(75 / np.sqrt(len(scene.vertices) + 1), 2.5, 14))


def edge_layer(
    scene: Scene, kept: np.ndarray | None = None, colours: np.ndarray | None = None
) -> Any:
    """`kept` and `colours` go by the scene's edges. Those not kept are faded."""
    n_edges = len(scene.edges)
    kept = np.ones(n_edges, bool) if kept is None else kept
    colours = np.full(n_edges, GREY) if colours is None else colours
    strong = float(np.clip(14 / np.sqrt(kept.sum() + 1), 0.25, 0.85))
    alpha = np.where(kept, strong, strong / 9).astype(np.float32)
    start, stop, owner = _segments(scene, scene.ends)
    lines = hv.Segments(
        (*_coordinates(start, stop), alpha[owner], colours[owner]), vdims=["alpha", "colour"]
    )
    width = 1.8 if n_edges < 300 else 1.0
    layers = [styled(lines, color="colour", alpha="alpha", line_width=width)]
    if scene.graph.directed:
        one = np.unique(owner, return_index=True)[1]
        one += (scene.ends[:, 0] == scene.ends[:, 1]) * 6
        tip, angle = (
            0.35 * start[one] + 0.65 * stop[one],
            np.degrees(np.angle(stop - start)[one]) - 90,
        )
        arrows = hv.Points(
            (tip.real, tip.imag, angle, alpha, colours), vdims=["angle", "alpha", "colour"]
        )
        size = 0.7 * _vertex_size(scene) + 1
        look = {"color": "colour", "alpha": "alpha", "angle": "angle", "line_width": 0}
        layers.append(styled(arrows, marker="triangle", size=size, **look))
    return hv.Overlay([styled(layer, default_tools=_TOOLS, apply_ranges=False) for layer in layers])


def vertex_layer(
    scene: Scene,
    kept: np.ndarray | None = None,
    colours: Sequence[str] | None = None,
    remarks: Sequence[str] | None = None,
) -> Any:
    n = len(scene.vertices)
    alpha = np.ones(n) if kept is None else np.where(kept, 1.0, 0.15)
    tips = (
        scene.names
        if remarks is None
        else [f"{a}: {b}" for a, b in zip(scene.names, remarks, strict=True)]
    )
    columns = (*scene.positions.T, tips, alpha, [BLUE] * n if colours is None else list(colours))
    points = hv.Points(columns, vdims=["vertex", "alpha", "colour"])
    look = {"color": "colour", "alpha": "alpha", "size": _vertex_size(scene), "line_width": 0}
    return styled(
        points,
        hover_tooltips=[("vertex", "@vertex")],
        default_tools=_TOOLS,
        apply_ranges=False,
        **look,
    )


def highlight_layer(
    scene: Scene,
    steps: Sequence[tuple[int, int]] = (),
    rings: Mapping[int, str] | None = None,
    ink: str = GREY,
) -> Any:
    """Lit edges, coloured rings round some vertices, and the names that there is room for."""
    ends = np.array(steps, np.int64).reshape(-1, 2)
    on_route = dict.fromkeys(ends.ravel().tolist(), ORANGE)
    ringed = on_route | dict(rings or {})
    named = list(rings or {})
    if len(scene.vertices) <= _MOST_NAMED:
        named = list(range(len(scene.vertices)))
    start, stop, _ = _segments(scene, ends)
    circles = hv.Points((*scene.positions[list(ringed)].T, list(ringed.values())), vdims=["colour"])
    labels = hv.Labels(
        (*scene.positions[named].T, [scene.names[v][:24] for v in named]), vdims=["name"]
    )
    size = _vertex_size(scene)
    layers = [
        styled(
            hv.Segments(_coordinates(start, stop)), color=ORANGE, line_width=4, line_cap="round"
        ),
        styled(circles, line_color="colour", fill_alpha=0, size=size + 5, line_width=3),
        styled(
            labels,
            text_color=ink,
            text_font_size="13px",
            text_baseline="bottom",
            yoffset=0.004 * size + 0.01,
        ),
    ]
    return hv.Overlay([styled(layer, default_tools=_TOOLS, apply_ranges=False) for layer in layers])


def _finish(plot: Any, _: Any) -> None:
    figure = plot.state
    figure.match_aspect = True
    if _FINISHED not in figure.tags:  # A hook runs again at every update.
        figure.tags = [*figure.tags, _FINISHED]
        figure.x_range, figure.y_range = (
            DataRange1d(range_padding=0.16),
            DataRange1d(range_padding=0.16),
        )
    figure.output_backend = "canvas"
    figure.toolbar.logo = None
    figure.outline_line_alpha = figure.background_fill_alpha = figure.border_fill_alpha = 0


def drawing(layers: Any, height: int = 480, on_tap: OnTap | None = None) -> Any:
    options: dict[str, Any] = {
        "xaxis": None,
        "yaxis": None,
        "show_legend": False,
        "shared_axes": False,
        "toolbar": "below",
    }
    options |= {
        "responsive": True,
        "apply_ranges": False,
        "active_tools": ["pan"],
        "height": height,
    }
    hooks = [_finish] if on_tap is None else [_finish, tap_hook(on_tap)]
    return layers.opts({"Overlay": options | {"hooks": hooks}}, backend="bokeh")


def plot_graph(graph: object, cycle: Sequence[object] = ()) -> Any:
    """Draw a graph, or the core of a large one. `cycle` is a list of vertex names to light up."""
    graph = cs.as_graph(graph)
    scene = scene_of(graph, graph.index(cycle[0]) if cycle else None)
    places = [scene.place.get(str(graph.names[graph.index(name)])) for name in cycle]
    steps = zip(places, places[1:] + places[:1], strict=True)
    lit = [(u, v) for u, v in steps if u is not None and v is not None]
    return drawing(edge_layer(scene) * vertex_layer(scene) * highlight_layer(scene, lit))
