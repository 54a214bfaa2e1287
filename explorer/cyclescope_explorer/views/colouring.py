"""The colours that the current question and answer give to the drawing."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from bokeh.palettes import interp_palette

import cyclescope as cs
from cyclescope.for_apps import edge_signs, vertex_labels

from ..answers.wording import digits
from ..plots.scene import Scene
from ..plots.style import BLUE, CATEGORIES, GREY, LOUD, PINK, RED, SKY
from ..session.state import State
from .parts import Markup, joined, swatch

_SHADES = interp_palette((SKY, "#8f6fd8"), 32)  # Each shows on a dark page and on a light one.
_MOST_NAMED = 3


class Colouring(NamedTuple):
    edges: np.ndarray | None = None
    vertices: list[str] | None = None
    remarks: list[str] | None = None
    legend: str = ""
    edge_emphasis: np.ndarray | None = None
    vertex_emphasis: np.ndarray | None = None
    named: tuple[int, ...] = ()
    """The places of the vertices that must have their names."""


def colouring(state: State, scene: Scene) -> Colouring:
    question, ranking = state.question, state.ranking
    if scene.runs_back is not None:
        return _by_direction(scene, scene.runs_back & state.instance.kept[scene.edges])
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


def _by_direction(scene: Scene, runs_back: np.ndarray) -> Colouring:
    legend = _key({"runs down": GREY} | ({"runs back": LOUD} if runs_back.any() else {}))
    named = _if_few(scene.ends[runs_back])
    colours = np.where(runs_back, LOUD, GREY)
    return Colouring(colours, legend=legend, edge_emphasis=runs_back * 1.0, named=named)


def _if_few(leaders: np.ndarray) -> tuple[int, ...]:
    return tuple(leaders.ravel().tolist()) if len(leaders) <= _MOST_NAMED else ()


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
    shades, emphasis, legend = _shaded(drawn, max(totals, default=0))
    remarks, named = [f"{digits(count)} cycles" for count in drawn], np.flatnonzero(emphasis == 1)
    return Colouring(None, shades, remarks, legend, None, emphasis, _if_few(named))


def _by_edge(scene: Scene, totals: "pd.Series[Any]") -> Colouring:
    graph = scene.graph
    ends = (graph.names[end[scene.edges]] for end in (graph.tails, graph.heads))
    on_cycles = totals[totals > 0].to_dict()
    drawn = [on_cycles.get(edge, 0) for edge in zip(*ends, strict=True)]
    shades, emphasis, legend = _shaded(drawn, max(on_cycles.values(), default=0))
    named = _if_few(scene.ends[emphasis == 1])  # The top edge may be too short to stand out alone.
    dots = [LOUD if place in named else GREY for place in range(len(scene.vertices))]
    return Colouring(np.array(shades, str), dots, None, legend, emphasis, None, named)


def _shaded(counts: list[int], most: int) -> tuple[list[str], np.ndarray, Markup]:
    """The most has a colour of its own, so that the runner-up never passes for it."""
    last = len(_SHADES) - 1
    emphasis = [0 if not n else 1 if n == most else 0.99 * (n / most) ** 0.5 for n in counts]
    shades = [
        LOUD if share == 1 else _SHADES[int(share * last)] if count else GREY
        for count, share in zip(counts, emphasis, strict=True)
    ]
    scale = {"few": _SHADES[last // 4], "more": _SHADES[-1], f"most ({digits(most)})": LOUD}
    used = {text: scale[text] for text in list(scale)[2 * (most == 1) :]} if most else {}
    legend = _key({"no counted cycle": GREY} | used)
    elsewhere = "outside this part" * bool(most and most not in counts)
    return shades, np.array(emphasis, float), joined(legend, elsewhere)
