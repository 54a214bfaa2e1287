"""What the drawing shows of the question and the spotlight, for the page and the report alike."""

from itertools import pairwise
from typing import NamedTuple

import cyclescope as cs
from cyclescope.for_apps import edge_signs

from ..answers.fields import VERTEX_FIELDS
from ..plots.marks import SIDE_COLOURS, Marks, edge_marks, lit_marks, vertex_marks
from ..plots.scene import Scene
from ..plots.style import GREEN, PINK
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
    marks = edge_marks(scene, kept, colours.edges, is_dimmed)
    marks |= vertex_marks(scene, kept, colours.vertices, colours.remarks)
    key = [colours.legend]
    if scene.sides:
        inks = ("inherit", "inherit") if colours.vertices else SIDE_COLOURS
        for shape, ink, name in zip("●■", inks, scene.sides.names, strict=True):
            key += [" ", swatch(ink, shape), name]
    if not kept.all():
        key.append(" · " * any(key) + "Faded edges are not counted.")
    return Shown(marks, joined(*key))


def foreground(state: State, scene: Scene, route: list[int]) -> Shown:
    """The lit route, which is written out too, and rings round the vertices that are chosen."""
    chosen = {getattr(state.question, field): GREEN for field in VERTEX_FIELDS}
    chosen[state.selected] = PINK
    rings = {scene.place[name]: colour for name, colour in chosen.items() if name in scene.place}
    steps = list(pairwise(route))
    signs = _signs(scene, steps, sign_in_use(state))
    links = ["", *(f" ({sign})→ " if sign else " → " for sign in signs)]
    text = "".join(link + scene.names[place] for link, place in zip(links, route, strict=False))
    return Shown(lit_marks(scene, steps, signs, rings), text)


def _signs(scene: Scene, steps: list[tuple[int, int]], attribute: str | None) -> list[str]:
    if attribute is None or not steps:
        return [""] * len(steps)
    try:
        positive, negative = edge_signs(scene.graph, attribute)
    except cs.CyclescopeError:  # The forecast says what is wrong with the attribute.
        return [""] * len(steps)
    edges = (scene.edge_between(*step) for step in steps)
    return [_SIGNS[bool(positive[edge]), bool(negative[edge])] for edge in edges]
