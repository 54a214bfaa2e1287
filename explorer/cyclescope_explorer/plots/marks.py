"""What the drawing of a graph is made of: for each layer, columns with a row for each mark."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..answers.wording import legible
from .curves import points_along
from .scene import Scene
from .style import BLUE, GREEN, GREY, ORANGE, PINK, RED

Columns = dict[str, Any]
Marks = dict[str, Columns]

SIDE_COLOURS = (BLUE, GREEN)
CUT_COLOUR = RED
_SIGN_COLOURS = {"+": BLUE, "−": RED, "±": PINK}
_LONGEST_NAME, _MOST_CURVES = 24, 1_000
_ARROW_AT, _SIGN_AT, _CROSS_AT = 0.68, 0.36, 0.42  # Of the way along an edge.
_HEAVIEST, _HEAVIEST_OF_THE_REST = 8.0, 3.0  # In pixels.
_POINTS_OF_A_CURVE = (("x0", "y0"), ("cx0", "cy0"), ("cx1", "cy1"), ("x1", "y1"))


class EdgeLook(NamedTuple):
    """Each goes by the scene's edges."""

    colours: np.ndarray | None = None
    emphasis: np.ndarray | None = None
    """From 0 to 1. Those at 1 are to catch the eye."""
    is_dashed: np.ndarray | None = None
    is_cut: np.ndarray | None = None


def _xy(z: np.ndarray, names: tuple[str, str] = ("x", "y")) -> Columns:
    return {names[0]: z.real.astype(np.float32), names[1]: z.imag.astype(np.float32)}


def _lines(curves: np.ndarray) -> Columns:
    points = map(_xy, curves.T, _POINTS_OF_A_CURVE)
    return {name: column for point in points for name, column in point.items()}


def curves_in(lines: Columns) -> np.ndarray:
    return np.stack([lines[x] + 1j * lines[y] for x, y in _POINTS_OF_A_CURVE], axis=1)


def _pointing(curves: np.ndarray, share: float) -> Columns:
    """A point on each curve, with the angle that turns an upright marker along it."""
    before, at, after = points_along(curves, share + np.array([-0.01, 0, 0.01])).T
    return _xy(at) | {"angle": (np.degrees(np.angle(after - before)) - 90).astype(np.float32)}


def _rows(columns: Columns, rows: np.ndarray) -> Columns:
    return {name: column[rows] for name, column in columns.items()}


def _vertex_size(scene: Scene) -> float:
    return float(np.clip(80 / np.sqrt(len(scene.vertices) + 1), 2.5, 15))


def edge_marks(
    scene: Scene,
    kept: np.ndarray | None = None,
    look: EdgeLook | None = None,
    is_dimmed: bool = False,
) -> Marks:
    """Edges that are not `kept` are faded, but for those that are cut, which are crossed out."""
    n, look = len(scene.edges), look or EdgeLook()
    kept = np.ones(n, bool) if kept is None else kept
    is_dashed, is_cut = (np.zeros(n, bool) if so is None else so for so in look[2:])
    colour = np.where(is_cut, CUT_COLOUR, GREY if look.colours is None else look.colours)
    usual_alpha, usual_width = _alpha_among(kept.sum()), 1.8 if n < 300 else 1
    alpha, width = np.full(n, usual_alpha), np.full(n, usual_width, float)
    emphasis = np.zeros(n) if look.emphasis is None else look.emphasis * kept
    if emphasis.any():
        is_top = emphasis == 1
        heaviest = max(_HEAVIEST / max(is_top.sum(), 1) ** 0.4, usual_width)
        rest = 1 + emphasis**3 * (min(_HEAVIEST_OF_THE_REST, heaviest / 2) - 1)
        width = np.where(is_top, heaviest, rest)
        alpha = np.where(is_top, _alpha_among(is_top.sum(), 1), alpha * (0.8 + 0.2 * emphasis))
    few_cuts = float(np.clip(3 / np.sqrt(is_cut.sum() + 1), 0.5, 1))
    alpha = np.select([is_cut, kept], [few_cuts, alpha], usual_alpha / 7) / (1 + is_dimmed)
    width = np.where(is_cut, max(3 * few_cuts, 1), width)
    shared = {"colour": colour, "alpha": alpha.astype(np.float32)}
    dash = np.select([is_cut, is_dashed], ["dotted", "dashed"], "solid")
    lines = _lines(scene.curves) | shared | {"width": width.astype(np.float32), "dash": dash}
    size = (0.7 * _vertex_size(scene) + 1 + 2.4 * (width - usual_width)).clip(3).astype(np.float32)
    arrows = _pointing(scene.curves, _ARROW_AT) | shared | {"size": size}
    crosses = _pointing(scene.curves[is_cut], _CROSS_AT) | _rows(shared, is_cut)
    crosses["size"] = np.full(is_cut.sum(), 17 * few_cuts, np.float32)
    order = np.argsort(emphasis + is_cut / 2, kind="stable")  # The last lie on top.
    arrows = _rows(arrows, order if scene.graph.directed else order[:0])
    kinds = [len(arrows["x"]), len(crosses["x"])]
    marks = {name: np.append(arrows[name], crosses[name]) for name in arrows}
    marks["marker"] = np.repeat(["triangle", "x"], kinds)
    marks["width"] = np.repeat(np.array([0, 4 * few_cuts], np.float32), kinds)
    return {"edges": _rows(lines, order), "arrows": marks}


def _alpha_among(n_edges: int, most: float = 0.85) -> float:
    return float(np.clip(14 / np.sqrt(n_edges + 1), 0.25, most))


def vertex_marks(
    scene: Scene,
    kept: np.ndarray | None = None,
    colours: Sequence[str] | None = None,
    remarks: Sequence[str] | None = None,
    emphasis: np.ndarray | None = None,
    named: Sequence[int] = (),
) -> Marks:
    """`kept` goes by the scene's edges: a vertex fades with the last of its own.

    `emphasis`, from 0 to 1, makes vertices larger. Those `named` get their names whatever the room.
    """
    n = len(scene.vertices)
    degrees = np.bincount(scene.ends.ravel(), minlength=n)
    left = degrees if kept is None else np.bincount(scene.ends[kept].ravel(), minlength=n)
    is_second = scene.sides.is_second if scene.sides else np.zeros(n, bool)
    names = [legible(name) for name in scene.names]
    tips = names if remarks is None else [f"{a}: {b}" for a, b in zip(names, remarks, strict=True)]
    size, is_named = np.full(n, _vertex_size(scene)), np.isin(np.arange(n), named)
    if emphasis is not None and emphasis.any():
        size = size * (0.7 + 0.5 * emphasis) + 5 * is_named
    size = np.where(is_named, np.maximum(size, 13), size)
    columns = {
        "vertex": tips,
        "label": [n if len(n) <= _LONGEST_NAME else f"{n[: _LONGEST_NAME - 1]}…" for n in names],
        "degree": left.astype(np.int32),
        "is_named": is_named.astype(np.int8),
        "alpha": np.where((left > 0) | (degrees == 0), 1, 0.2).astype(np.float32),
        "colour": list(colours or np.take(SIDE_COLOURS, is_second).tolist()),
        "marker": np.where(is_second, "square", "circle").tolist(),
        "size": size.astype(np.float32),
    }
    return {"vertices": _xy(scene.positions @ np.array([1, 1j])) | columns}


def lit_marks(
    scene: Scene,
    steps: Sequence[tuple[int, int]] = (),
    signs: Sequence[str] = (),
    rings: Mapping[int, str] | None = None,
    halos: Sequence[str] = (),
) -> Marks:
    """Lit edges, with their signs if they have any, and coloured rings round some vertices."""
    edges = [scene.edge_between(*step) for step in steps]
    is_drawn = np.array([edge is not None for edge in edges], bool)
    curves = scene.curves[[edge for edge in edges if edge is not None]]
    sign = np.array(signs or [""] * len(steps), str)[is_drawn]
    halo = np.array(halos or [ORANGE] * len(steps), str)[is_drawn]
    colour = np.array(list(map(_SIGN_COLOURS.get, sign, halo)), str)
    ringed = dict.fromkeys((end for step in steps for end in step), ORANGE) | dict(rings or {})
    size = _vertex_size(scene)
    arrows = _pointing(curves, _ARROW_AT) | {"colour": colour}
    arrows["size"] = np.full(len(curves), 0.6 * size + 10, np.float32)
    signed = _pointing(curves, _SIGN_AT) | {"sign": sign, "colour": colour}
    del signed["angle"]
    return {
        "lit": _lines(curves) | {"colour": colour, "halo": halo},
        "lit_arrows": _rows(arrows, np.full(len(curves), scene.graph.directed)),
        "signs": _rows(signed, sign != ""),
        "rings": _xy(scene.positions[list(ringed)] @ np.array([1, 1j]))
        | {
            "place": np.array(list(ringed), np.int32),
            "colour": list(ringed.values()),
            "size": np.full(len(ringed), size + 6, np.float32),
        },
    }


def _is_bent(curves: np.ndarray) -> np.ndarray:
    return np.asarray(abs(3 * curves[:, 1] - 2 * curves[:, 0] - curves[:, 3]) > 1e-4)


def with_segments_apart(marks: Marks) -> Marks:
    """Among many edges, the plain ones become segments, which a browser draws far quicker."""
    if (lines := marks.get("edges")) is None:
        return marks
    is_plain = ~_is_bent(curves_in(lines)) & (lines["dash"] == "solid")
    is_plain &= (lines["width"] < _HEAVIEST_OF_THE_REST) & (len(is_plain) > _MOST_CURVES)
    own = {name: lines[name] for name in ("x0", "y0", "x1", "y1", "colour", "alpha", "width")}
    return marks | {"edges": _rows(lines, ~is_plain), "segments": _rows(own, is_plain)}


def as_segments(lines: Columns) -> Columns:
    """The same lines in straight pieces, for HoloViews, which has no curves."""
    curves = curves_in(lines)
    is_bent = _is_bent(curves)
    points = points_along(curves[is_bent], np.linspace(0, 1, 13))
    start = np.append(curves[~is_bent, 0], points[:, :-1])
    stop = np.append(curves[~is_bent, 3], points[:, 1:])
    rows = np.append(np.flatnonzero(~is_bent), np.repeat(np.flatnonzero(is_bent), 12))
    looks = {name: column for name, column in lines.items() if not name.startswith(("cx", "cy"))}
    return _rows(looks, rows) | _xy(start, ("x0", "y0")) | _xy(stop, ("x1", "y1"))
