"""What the drawing of a graph is made of: for each layer, columns with a row for each mark."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..answers.wording import legible
from .scene import Scene
from .style import BLUE, GREEN, GREY, ORANGE, PINK, RED

Columns = dict[str, Any]
Marks = dict[str, Columns]

SIDE_COLOURS = (BLUE, GREEN)
_SIGN_COLOURS = {"+": BLUE, "−": RED, "±": PINK}
_LOOP = 0.055 * (np.exp(2j * np.pi * (np.arange(13) / 12 - 0.5)) + 1)
_SIDESTEP = 0.014
_LONGEST_NAME = 24
_ARROW_AT, _SIGN_AT = 0.65, 0.35  # Of the way along an edge.


class _Strokes:
    """The straight segments that draw some edges. A loop is a ring of them."""

    def __init__(self, scene: Scene, ends: np.ndarray) -> None:
        z = scene.positions @ np.array([1, 1j])
        is_loop = ends[:, 0] == ends[:, 1]
        loops, proper = np.flatnonzero(is_loop), np.flatnonzero(~is_loop)
        start, stop = z[ends[proper, 0]], z[ends[proper, 1]]
        if scene.graph.directed:  # Opposite arcs pass each other on the right.
            has_opposite = np.isin(ends[proper] @ [1, len(z)], scene.ends @ [len(z), 1])
            aside = -1j * _SIDESTEP * np.exp(1j * np.angle(stop - start)) * has_opposite
            start, stop = start + aside, stop + aside
        at = z[ends[loops, 0], None]
        rings = at + _LOOP * np.exp(1j * np.angle(at))
        self._start, self._stop = np.append(start, rings[:, :-1]), np.append(stop, rings[:, 1:])
        self._edge = np.concatenate([proper, np.repeat(loops, len(_LOOP) - 1)])
        self._middle = np.unique(self._edge, return_index=True)[1] + is_loop * (len(_LOOP) // 2)
        self._has_arrows = scene.graph.directed

    def lines(self, **by_edge: np.ndarray) -> Columns:
        ends = _xy(self._start, "0") | _xy(self._stop, "1")
        return ends | {name: column[self._edge] for name, column in by_edge.items()}

    def along(self, share: float) -> Columns:
        """A point on each edge."""
        return _xy((1 - share) * self._start[self._middle] + share * self._stop[self._middle])

    def arrows(self, size: float, **by_edge: np.ndarray) -> Columns:
        angle = np.degrees(np.angle(self._stop - self._start)[self._middle]) - 90
        own = {"angle": angle.astype(np.float32), "size": np.full(len(angle), size, np.float32)}
        columns = self.along(_ARROW_AT) | own | by_edge
        return columns if self._has_arrows else {k: column[:0] for k, column in columns.items()}


def _xy(z: np.ndarray, suffix: str = "") -> Columns:
    return {f"x{suffix}": z.real.astype(np.float32), f"y{suffix}": z.imag.astype(np.float32)}


def _vertex_size(scene: Scene) -> float:
    return float(np.clip(80 / np.sqrt(len(scene.vertices) + 1), 2.5, 15))


def edge_marks(
    scene: Scene,
    kept: np.ndarray | None = None,
    colours: np.ndarray | None = None,
    is_dimmed: bool = False,
) -> Marks:
    """`kept` and `colours` go by the scene's edges. Those not kept are faded."""
    n = len(scene.edges)
    kept = np.ones(n, bool) if kept is None else kept
    strong = float(np.clip(14 / np.sqrt(kept.sum() + 1), 0.25, 0.85))
    alpha = np.where(kept, strong / (1 + is_dimmed), strong / 7).astype(np.float32)
    look = {"alpha": alpha, "colour": np.full(n, GREY) if colours is None else colours}
    strokes, width = _Strokes(scene, scene.ends), np.full(n, 1.8 if n < 300 else 1, np.float32)
    return {
        "edges": strokes.lines(width=width, **look),
        "arrows": strokes.arrows(0.7 * _vertex_size(scene) + 1, **look),
    }


def vertex_marks(
    scene: Scene,
    kept: np.ndarray | None = None,
    colours: Sequence[str] | None = None,
    remarks: Sequence[str] | None = None,
) -> Marks:
    """`kept` goes by the scene's edges: a vertex fades with the last of its own."""
    n = len(scene.vertices)
    degrees = np.bincount(scene.ends.ravel(), minlength=n)
    left = degrees if kept is None else np.bincount(scene.ends[kept].ravel(), minlength=n)
    is_second = scene.sides.is_second if scene.sides else np.zeros(n, bool)
    names = [legible(name) for name in scene.names]
    tips = names if remarks is None else [f"{a}: {b}" for a, b in zip(names, remarks, strict=True)]
    columns = {
        "vertex": tips,
        "label": [n if len(n) <= _LONGEST_NAME else f"{n[: _LONGEST_NAME - 1]}…" for n in names],
        "degree": left.astype(np.int32),
        "alpha": np.where((left > 0) | (degrees == 0), 1, 0.2).astype(np.float32),
        "colour": list(colours or np.take(SIDE_COLOURS, is_second).tolist()),
        "marker": np.where(is_second, "square", "circle").tolist(),
        "size": np.full(n, _vertex_size(scene), np.float32),
    }
    return {"vertices": _xy(scene.positions @ np.array([1, 1j])) | columns}


def lit_marks(
    scene: Scene,
    steps: Sequence[tuple[int, int]] = (),
    signs: Sequence[str] = (),
    rings: Mapping[int, str] | None = None,
) -> Marks:
    """Lit edges, with their signs if they have any, and coloured rings round some vertices."""
    ends = np.array(steps, np.int64).reshape(-1, 2)
    strokes, signs = _Strokes(scene, ends), signs or [""] * len(ends)
    colour = np.array([_SIGN_COLOURS.get(sign, ORANGE) for sign in signs], str)
    ringed = dict.fromkeys(ends.ravel().tolist(), ORANGE) | dict(rings or {})
    signed = strokes.along(_SIGN_AT) | {"sign": np.array(signs, str), "colour": colour}
    size = _vertex_size(scene)
    return {
        "lit": strokes.lines(colour=colour),
        "lit_arrows": strokes.arrows(0.6 * size + 10, colour=colour),
        "signs": {name: column[signed["sign"] != ""] for name, column in signed.items()},
        "rings": _xy(scene.positions[list(ringed)] @ np.array([1, 1j]))
        | {
            "place": np.array(list(ringed), np.int32),
            "colour": list(ringed.values()),
            "size": np.full(len(ringed), size + 6, np.float32),
        },
    }
