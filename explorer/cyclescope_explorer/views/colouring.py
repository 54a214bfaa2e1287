"""The colours that the current question and answer give to the drawing."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from bokeh.palettes import Plasma256

import cyclescope as cs
from cyclescope.for_apps import edge_signs, vertex_labels

from ..answers.wording import digits
from ..plots.scene import Scene
from ..plots.style import BLUE, CATEGORIES, GREY, PINK, RED
from ..session.state import State
from .parts import Markup, joined, swatch

_SHADES = Plasma256[50:215]  # Its ends would be lost on a dark page or a light one.


class Colouring(NamedTuple):
    edges: np.ndarray | None = None
    vertices: list[str] | None = None
    remarks: list[str] | None = None
    legend: str = ""


def colouring(state: State, scene: Scene) -> Colouring:
    question, ranking = state.question, state.ranking
    try:
        if ranking and ranking.instance.opened.graph is scene.graph:
            is_by_edge = ranking.result.index.nlevels > 1
            return (_by_edge if is_by_edge else _by_vertex)(scene, ranking.result.sum(axis=1))
        if question.label is not None:
            return _by_label(scene, question.label)
        if state.sign is not None and (question.sign or state.instance.opened.has_negative_edges):
            return _by_sign(scene, state.sign)
    except cs.CyclescopeError:
        pass  # The forecast says what is wrong with the attribute.
    return Colouring()


def _key(entries: dict[str, str]) -> Markup:
    return joined(*(joined(swatch(colour), f"{text} ") for text, colour in entries.items()))


def _by_sign(scene: Scene, attribute: str) -> Colouring:
    positive, negative = (has[scene.edges] for has in edge_signs(scene.graph, attribute))
    colours = np.select([positive & negative, positive, negative], [PINK, BLUE, RED], GREY)
    rare = {"both": PINK, "no sign": GREY}
    shown = {text: colour for text, colour in rare.items() if colour in colours}
    legend = _key({"positive edge": BLUE, "negative edge": RED, **shown})
    return Colouring(colours, [GREY] * len(scene.vertices), legend=legend)


def _by_label(scene: Scene, attribute: str) -> Colouring:
    codes, labels = vertex_labels(scene.graph, attribute)
    commonest = np.argsort(-np.bincount(codes), kind="stable")[: len(CATEGORIES) - 1].tolist()
    colour = dict(zip(commonest, CATEGORIES, strict=False))
    key = {str(labels[code])[:20]: colour[code] for code in commonest}
    drawn = codes[scene.vertices].tolist()
    return Colouring(
        vertices=[colour.get(code, GREY) for code in drawn],
        remarks=[str(labels[code]) for code in drawn],
        legend=_key(key | ({"others": GREY} if len(labels) > len(key) else {})),
    )


def _by_vertex(scene: Scene, totals: "pd.Series[Any]") -> Colouring:
    names = pd.Index(scene.graph.names[scene.vertices], tupleize_cols=False)
    drawn = totals.reindex(names, fill_value=0).tolist()
    shades, legend = _shaded(drawn, max(totals, default=0))
    return Colouring(None, shades, [f"{digits(count)} cycles" for count in drawn], legend)


def _by_edge(scene: Scene, totals: "pd.Series[Any]") -> Colouring:
    graph = scene.graph
    ends = (graph.names[end[scene.edges]] for end in (graph.tails, graph.heads))
    on_cycles = totals[totals > 0].to_dict()
    drawn = [on_cycles.get(edge, 0) for edge in zip(*ends, strict=True)]
    shades, legend = _shaded(drawn, max(on_cycles.values(), default=0))
    return Colouring(np.array(shades, str), [GREY] * len(scene.vertices), legend=legend)


def _shaded(counts: list[int], most: int) -> tuple[list[str], Markup]:
    last = len(_SHADES) - 1
    shades = [_SHADES[int((count / most) ** 0.5 * last)] if count else GREY for count in counts]
    scale = {"few": _SHADES[0], "more": _SHADES[last // 2], f"most ({digits(most)})": _SHADES[-1]}
    return shades, _key({"no cycles": GREY} | (scale if most else {}))
