"""What the drawing shows of the question and the spotlight, for the page and the report alike."""

from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np

import cyclescope as cs
from cyclescope.for_apps import edge_signs, edges_between, find_vertices

from ..answers.fields import VERTEX_FIELDS
from ..answers.phrases import link
from ..plots.marks import (
    CUT_COLOUR,
    SIDE_COLOURS,
    EdgeLook,
    Marks,
    edge_marks,
    lit_marks,
    vertex_marks,
)
from ..plots.scene import Scene
from ..plots.style import GREEN, ORANGE, PINK
from ..session.instances import Instance
from ..session.spotlight import Spotlight
from ..session.state import State
from .colouring import colouring
from .parts import joined, swatch

_SIGNS = {(True, False): "+", (False, True): "−", (True, True): "±", (False, False): ""}


class Shown(NamedTuple):
    marks: Marks
    text: str


def sign_in_use(state: State) -> str | None:
    is_signed = state.question.sign or state.instance.opened.has_negative_edges
    return str(state.sign) if is_signed and state.sign is not None else None


def lit_route(spotlight: Spotlight) -> list[int]:
    return list(spotlight.routes[spotlight.shown]) if spotlight.routes else []


def background(state: State, scene: Scene, instance: Instance, is_dimmed: bool) -> Shown:
    """The vertices and edges, with the key to their colours and shapes."""
    colours, kept = colouring(state, scene), instance.kept[scene.edges]
    is_cut, is_negative = _cut_edges(scene, instance), _signs(scene, sign_in_use(state))[1]
    look = EdgeLook(colours.edges, colours.edge_emphasis, is_negative, is_cut)
    marks = edge_marks(scene, kept, look, is_dimmed)
    marks |= vertex_marks(
        scene, kept, colours.vertices, colours.remarks, colours.vertex_emphasis, colours.named
    )
    key = [colours.legend]
    key += [" ", swatch(CUT_COLOUR, "×"), "cut"] if is_cut.any() else []
    if scene.sides:
        inks = ("inherit", "inherit") if colours.vertices else SIDE_COLOURS
        for shape, ink, name in zip("●■", inks, scene.sides.names, strict=True):
            key += [" ", swatch(ink, shape), name]
    if is_negative.any():
        key.append(" · " * any(key) + "Dashed edges are negative.")
    if not (kept | is_cut).all():
        key.append(" · " * any(key) + "Faded edges are not counted.")
    return Shown(marks, joined(*key))


def _cut_edges(scene: Scene, instance: Instance) -> np.ndarray:
    places = find_vertices(scene.graph, [end for ends in instance.cuts for end in ends])
    tails, heads = np.array(places, np.int64).reshape(-1, 2).T
    return np.isin(scene.edges, edges_between(scene.graph, tails, heads))


def selected_step(state: State, scene: Scene) -> tuple[int, int] | None:
    """The selected edge's ends, by their places, if both are drawn."""
    places = [scene.place[end] for end in state.selected_edge or () if end in scene.place]
    return (places[0], places[1]) if len(places) == 2 else None


def foreground(state: State, scene: Scene, route: list[int]) -> Shown:
    """The lit route, which is written out too, the selected edge, and the chosen vertices."""
    chosen = {getattr(state.question, field): GREEN for field in VERTEX_FIELDS}
    chosen |= dict.fromkeys([state.selected, *(state.selected_edge or ())], PINK)
    rings = {scene.place[name]: colour for name, colour in chosen.items() if name in scene.place}
    steps = list(pairwise(route))
    halos = [ORANGE] * len(steps)
    if step := selected_step(state, scene):
        steps, halos = [*steps, step], [*halos, PINK]
    signs = _signs_of_steps(scene, steps, sign_in_use(state))
    has_arrows = state.question.has_arrows(scene.graph)
    signed = " ({})→ " if has_arrows else " ({}) "
    links = ["", *(signed.format(sign) if sign else link(has_arrows) for sign in signs)]
    text = "".join(own + scene.names[place] for own, place in zip(links, route, strict=False))
    return Shown(lit_marks(scene, steps, signs, rings, halos), text)


def _signs(scene: Scene, attribute: str | None) -> tuple[np.ndarray, np.ndarray]:
    """Whether each drawn edge has a positive record, and whether a negative one."""
    if attribute is not None:
        with suppress(cs.CyclescopeError):  # The forecast says what is wrong with the attribute.
            positive, negative = edge_signs(scene.graph, attribute)
            return positive[scene.edges], negative[scene.edges]
    return np.zeros(len(scene.edges), bool), np.zeros(len(scene.edges), bool)


def _signs_of_steps(scene: Scene, steps: list[tuple[int, int]], attribute: str | None) -> list[str]:
    positive, negative = _signs(scene, attribute if steps else None)
    edges = (scene.edge_between(*step) for step in steps)
    return ["" if e is None else _SIGNS[bool(positive[e]), bool(negative[e])] for e in edges]
