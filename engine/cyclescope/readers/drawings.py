"""Edges as a drawing shows them, which need not be as its file stores them."""

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

from ..doubts import direction_doubt
from ..errors import counted, quoted
from .assembly import Edge
from .document import Document


class Tip(Enum):
    BARE = "bare"
    ORNAMENT = "ornament"  # Such as a diamond, which points nowhere.
    ARROW = "arrow"


class Stroke(NamedTuple):
    """How an edge is drawn."""

    tail: Tip
    head: Tip
    is_visible: bool = True


_ORNAMENTS = ("dot", "diamond", "box", "circle", "crow", "rectangle", "dash")


def tip(shape: str) -> Tip:
    """By Graphviz's or yEd's name for it."""
    shape = shape.strip().lower()
    if not shape.replace("none", ""):
        return Tip.BARE
    return Tip.ORNAMENT if any(word in shape for word in _ORNAMENTS) else Tip.ARROW


def yed_stroke(tail: str, head: str, colour: str) -> Stroke:
    is_transparent = len(colour) == len("#RRGGBBAA") and colour.endswith("00")
    return Stroke(tip(tail), tip(head), not is_transparent)


def as_drawn(
    document: Document, edges: Sequence[Edge], strokes: Sequence[Stroke | None], stated: bool | None
) -> list[Edge]:
    """The visible edges, each running the way it points. One with no stroke stays as it is."""
    if not any(strokes):
        return list(edges)
    pairs = list(zip(edges, strokes, strict=True))
    if hidden := [edge for edge, stroke in pairs if stroke and not stroke.is_visible]:
        document.findings.leave_out(
            f"Left out {counted(len(hidden), 'invisible edge')}, such as from "
            f"{quoted(hidden[0].tail)} to {quoted(hidden[0].head)}."
        )
        pairs = [(edge, stroke) for edge, stroke in pairs if not stroke or stroke.is_visible]
    stored = [edge for edge, _ in pairs]
    n_bare = sum(stroke == Stroke(Tip.BARE, Tip.BARE) for _, stroke in pairs)
    if n_bare == len(pairs):
        if not stated or document.options.directed:
            return stored
        if pairs:
            document.note("No edge is drawn with an arrow.")
    elif n_bare and document.options.directed is None:
        if not stated:
            cause = f"The graph is undirected, but draws {len(pairs) - n_bare:,} of its edges"
            document.findings.warn(direction_doubt(f"{cause} with an arrow."))
            return stored
        cause = f"The graph is directed, but draws {n_bare:,} of its edges without an arrow"
        document.findings.warn(direction_doubt(f"{cause}. Those run both ways.", directed=True))
    drawn = [_pointed(edge, stroke) if stroke else edge for edge, stroke in pairs]
    if n_turned := sum(old.tail != new.tail for old, new in zip(stored, drawn, strict=True)):
        document.note(f"Turned {counted(n_turned, 'edge')} round, to follow the arrows as drawn.")
    return drawn


def _pointed(edge: Edge, stroke: Stroke) -> Edge:
    if stroke.tail is stroke.head:
        return edge if stroke.tail is Tip.ORNAMENT else edge._replace(directed=False)
    if stroke.tail is Tip.ARROW:
        return edge._replace(tail=edge.head, head=edge.tail, directed=True)
    return edge._replace(directed=True)
