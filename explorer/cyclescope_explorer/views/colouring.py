"""The colours that the current question and answer give to the drawing."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from bokeh.palettes import Viridis256

import cyclescope as cs
from cyclescope.for_apps import edge_signs, vertex_labels

from ..answers.wording import digits
from ..plots.scene import Scene
from ..plots.style import BLUE, CATEGORIES, GREY, PINK, RED
from ..session.state import COUNT, State
from .parts import Markup, joined

_SHADES = Viridis256[30:]


class Colouring(NamedTuple):
    edges: np.ndarray | None = None
    vertices: list[str] | None = None
    remarks: list[str] | None = None
    legend: str = ""


def colouring(state: State, scene: Scene) -> Colouring:
    question, answer = state.question, state.answers.get(COUNT)
    try:
        if answer and answer.question.mode == state.mode == "by-vertex":
            return _by_cycles(scene, answer.result)
        if question.label is not None:
            return _by_label(scene, question.label)
        if state.sign is not None and (question.sign or state.instance.opened.has_negative_edges):
            return _by_sign(scene, state.sign)
    except cs.CyclescopeError:
        pass  # The forecast says what is wrong with the attribute.
    return Colouring()


def _key(entries: dict[str, str]) -> Markup:
    swatches = (
        (Markup(f'<span style="color:{colour}">●</span>&nbsp;'), f"{text} ")
        for text, colour in entries.items()
    )
    return joined(*(part for swatch in swatches for part in swatch))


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


def _by_cycles(scene: Scene, table: pd.DataFrame) -> Colouring:
    totals = table.sum(axis=1)
    drawn = totals.reindex(
        pd.Index(scene.graph.names[scene.vertices], tupleize_cols=False), fill_value=0
    )
    most = max(drawn.max(), 1)
    shades = [
        _SHADES[int((count / most) ** 0.5 * (len(_SHADES) - 1))] if count else GREY
        for count in drawn
    ]
    legend = _key({"no cycles": GREY, "few": _SHADES[0], f"most ({digits(most)})": _SHADES[-1]})
    return Colouring(
        vertices=shades, remarks=[f"{digits(count)} cycles" for count in drawn], legend=legend
    )
