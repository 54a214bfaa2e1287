"""GML. networkx's reader refuses repeated edges, repeated labels and anything but ASCII."""

import html
import re
from typing import Any

from ..errors import CyclescopeError, quoted
from ..graphs.attributes import as_number
from ..graphs.graph import Graph
from .assembly import Edge, assemble_objects, told_apart
from .document import Document, Format, damaged
from .drawings import Stroke, as_drawn, yed_stroke
from .limits import check_nesting, check_tree_size

Pairs = list[tuple[str, Any]]

_TOKEN = re.compile(r'"[^"]*"?|#.*|[\[\]]|[^\s\[\]"]+')
_START = re.compile(r"^[ \t]*+graph\s*+\[\s*+[\w#\]]", re.MULTILINE)
_WAYS = {"0": False, "1": True, "false": False, "true": True}
_IDS = ("id", "source", "target")


def _parse(text: str) -> Pairs:
    """GML is keys and values, and a value may be a list of more in brackets."""

    def fault(position: int, cause: str) -> CyclescopeError:
        return damaged(text.count("\n", 0, position) + 1, cause)

    open_lists: list[Pairs] = [[]]
    key = None
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token.startswith("#"):
            continue
        if key is None and token == "]" and len(open_lists) > 1:
            open_lists.pop()
        elif key is None:
            if not (token[0].isalpha() or token[0] == "_"):
                raise fault(match.start(), f"a key should stand where {quoted(token)} does")
            key = token
        elif token == "]":
            raise fault(match.start(), f"{quoted(key)} has no value")
        elif token[0] == '"' and (len(token) == 1 or token[-1] != '"'):
            raise fault(match.start(), "a quote opens here and never closes")
        else:
            value = _value(key, token)
            open_lists[-1].append((key, value))
            if token == "[":
                open_lists.append(value)
                check_nesting(len(open_lists))
            key = None
    if key is not None or len(open_lists) > 1:
        raise fault(len(text.rstrip()), "the file ends before its brackets close")
    return open_lists[0]


def _value(key: str, token: str) -> Any:
    if token == "[":
        return []
    if token[0] == '"':
        return re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), token[1:-1])
    number = None if key in (*_IDS, "label") else as_number(token)
    return token if number is None else number


def _attributes(pairs: Any, kind: str, required: tuple[str, ...]) -> dict[str, Any]:
    values = dict(pairs) if isinstance(pairs, list) else {}
    if isinstance(graphics := values.get("graphics"), list) and kind == "node":
        values |= {key: value for key, value in graphics if key in ("x", "y")}
    values = {key: value for key, value in values.items() if not isinstance(value, list)}
    for key in required:
        if key not in values:
            raise CyclescopeError(f"A {kind} has no {quoted(key)}.")
    return values


def _yed_stroke(edge: Pairs) -> Stroke | None:
    graphics = dict(edge).get("graphics")
    if not isinstance(graphics, list):
        return None
    style = {key: str(value) for key, value in graphics}
    tail, head = (
        style.get(key, "standard" if style.get("arrow") in (end, "both") else "none")
        for key, end in (("sourceArrow", "first"), ("targetArrow", "last"))
    )
    return yed_stroke(tail, head, style.get("fill", ""))


def _read(document: Document) -> Graph:
    check_tree_size(len(document.data), "GML")
    top = _parse(document.text)
    is_drawing = ("Creator", "yFiles") in top
    graphs = [v for key, v in top if key == "graph" and isinstance(v, list)]
    titles = [_attributes(g, "graph", ()) for g in graphs]
    place = document.choose(
        told_apart([str(t.get("label", t.get("name", ""))) for t in titles]), "graph"
    )
    vertices, edges, strokes = {}, [], []
    for kind, pairs in graphs[place]:
        if kind == "node":
            values = _attributes(pairs, kind, ("id",))
            if values["id"] in vertices:
                raise CyclescopeError(f"Two nodes have the id {quoted(values['id'])}.")
            vertices[values.pop("id")] = values
        elif kind == "edge":
            values = _attributes(pairs, kind, ("source", "target"))
            directed = _WAYS.get(str(values.get("directed")).lower())
            if directed is not None:
                del values["directed"]
            edges.append(Edge(values.pop("source"), values.pop("target"), values, directed))
            strokes.append(_yed_stroke(pairs) if is_drawing else None)
    stated = _WAYS.get(str(titles[place].get("directed")).lower(), False)
    edges = as_drawn(document, edges, strokes, stated)
    return assemble_objects(document, vertices, edges, stated, ("label", "name"))


def _recognises(document: Document) -> bool:
    start = _START.search(document.head)
    return start is not None and "{" not in re.sub(
        r'"[^"]*"|#.*', "", document.head[: start.start()]
    )


GML = Format("gml", "GML", ("gml",), _read, _recognises)
