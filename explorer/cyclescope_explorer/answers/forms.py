"""The form in which a condition is entered: its boxes, and the fields that they give."""

import re
import unicodedata
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

import cyclescope as cs
from cyclescope.errors import listed, near_names, quoted
from cyclescope.for_apps import as_number, column_type, ranked_times

from .conditions import Columns, absent_edges, absent_vertices
from .fields import EDGES, FIELDS, VERTICES
from .filters import ungrouped
from .phrases import percentage
from .question import Question
from .typed_names import read_edges, read_names, write_edges, write_names

_STRICT, _TIES, _ANY_ORDER = "Each one later", "Later or equal", "Any order"
_LEAST, _MOST, _WINDOW, _GAP, _COLUMN = "At least", "At most", "Window", "Longest wait", "Column"
_MOST_CHECKED = 200_000  # Records. More would hold up the page, and the forecast checks them too.
_LARGEST = 1e300


class Box(NamedTuple):
    label: str
    value: str = ""
    placeholder: str = ""
    options: tuple[str, ...] = ()
    """With these it is a menu."""
    is_list: bool = False


class BadEntry(cs.CyclescopeError):
    def __init__(self, label: str, cause: str) -> None:
        super().__init__(cause)
        self.label = label


def at_once(name: str, question: Question, columns: Columns) -> dict[str, Any]:
    """The fields that adding this condition sets before anything is typed."""
    if name in ("negative", "positive"):
        is_shuffled = question.kind.compares or question.sign not in columns.signs
        return {name: True, "signs_in": columns.signs[0] if is_shuffled else question.sign}
    if name == "time":
        return {name: columns.times[0]}
    return {} if FIELDS[name].holds else {name: True}


def boxes(name: str, question: Question, graph: cs.Graph, columns: Columns) -> list[Box]:
    """As the question has them now. None where there is nothing to choose."""
    own, holds = getattr(question, name), FIELDS[name].holds
    if holds == VERTICES:
        return [Box("Vertices", write_names(own or ()), is_list=True)]
    if holds == EDGES:
        return [Box("Edges", write_edges(own or ()), is_list=True)]
    if name in ("negative", "positive"):
        menu = _columns(question.signs_in, columns.signs)
        return [menu] if len(menu.options) > 1 else []
    if name == "time":
        return _boxes_of_time(question, graph, columns) if own or columns.times else []
    if not holds:
        return []
    column, *ends = own or (None, None, None)
    texts = ["" if e is None else percentage(e) if name == "step" else str(e) for e in ends]
    menu = _columns(column, columns.numbers)
    if name == "spread":
        return [menu, Box(_MOST, texts[0], "such as 1.1")]
    hints = ("such as 90%", "such as 100%") if name == "step" else ("", "")
    return [menu, Box(_LEAST, texts[0], hints[0]), Box(_MOST, texts[1], hints[1])]


def _columns(chosen: str | None, titles: list[str]) -> Box:
    options = tuple(dict.fromkeys([*titles, *filter(None, [chosen])]))
    return Box(_COLUMN, chosen or options[0], options=options)


def _boxes_of_time(question: Question, graph: cs.Graph, columns: Columns) -> list[Box]:
    menu = _columns(question.time, columns.times)
    cells = graph.record_attributes.get(menu.value)
    has_dates = cells is not None and column_type(menu.value, cells) == "date"
    hints = ("such as 1 week", "such as 2d") if has_dates else ("a number", "a number")
    order = _ANY_ORDER if question.any_order else _TIES if question.ties else _STRICT
    return [
        menu,
        Box("Order", order, options=(_STRICT, _TIES, _ANY_ORDER)),
        Box(_WINDOW, question.window or "", hints[0]),
        Box(_GAP, question.gap or "", hints[1]),
    ]


def entered(name: str, texts: Mapping[str, str], whole: cs.Graph, part: cs.Graph) -> dict[str, Any]:
    """The fields that the boxes give, or else `BadEntry`. `part` is what filters leave."""
    holds = FIELDS[name].holds
    if holds in (VERTICES, EDGES):
        ((label, text),) = texts.items()
        try:
            return {name: _listed(name, text, whole)}
        except cs.CyclescopeError as error:
            raise BadEntry(label, str(error)) from None
    if name in ("negative", "positive"):
        return {name: True, "signs_in": texts[_COLUMN]}
    if name == "time":
        return _of_time(texts, part)
    return {name: (texts[_COLUMN], *_ends(name, texts))}


def _listed(name: str, text: str, graph: cs.Graph) -> tuple[Any, ...]:
    """What is watched for or avoided need not be in the graph."""
    known, is_of_edges = set(map(str, graph.names)), FIELDS[name].holds == EDGES
    found: tuple[Any, ...] = (read_edges if is_of_edges else read_names)(text, known)
    if not found:
        raise cs.CyclescopeError(f"Type at least one {'edge' if is_of_edges else 'name'}.")
    needed = {"all_of": found, "edges": sum(found, ()) if is_of_edges else ()}.get(name, ())
    if gone := absent_vertices(tuple(dict.fromkeys(needed)), graph):
        near = near_names(gone[0], graph.names) if len(gone) == 1 else []
        hint = f" Did you mean {quoted(near[0])}?" if near else ""
        raise cs.CyclescopeError(f"There is no vertex {listed(gone)}.{hint}")
    if name == "edges" and (gone_edges := absent_edges(found, graph)):
        source, target = map(quoted, gone_edges[0])
        hint = " It runs the other way." * (not absent_edges((gone_edges[0][::-1],), graph))
        raise cs.CyclescopeError(f"There is no edge from {source} to {target}.{hint}")
    return found


def _of_time(texts: Mapping[str, str], graph: cs.Graph) -> dict[str, Any]:
    column, order = texts[_COLUMN], texts["Order"]
    spans = {label: ungrouped(texts[label].strip()) or None for label in (_WINDOW, _GAP)}
    if order == _ANY_ORDER and spans[_GAP]:
        raise BadEntry(_GAP, "In any order, there is no wait from one record to the next.")
    if order == _ANY_ORDER and not spans[_WINDOW]:
        raise BadEntry(_WINDOW, "In any order, only the window is asked for. Give one.")
    for label, span in spans.items():
        try:
            if span and len(graph.edge_of_record) <= _MOST_CHECKED:
                ranked_times(graph, column, **{label.lower(): span})
        except cs.CyclescopeError as error:
            raise BadEntry(label, str(error)) from None
    order_fields = {"ties": order == _TIES, "any_order": order == _ANY_ORDER}
    return {"time": column, "window": spans[_WINDOW], "gap": spans[_GAP], **order_fields}


def _ends(name: str, texts: Mapping[str, str]) -> list[int | float | None]:
    labels = [_MOST] if name == "spread" else [_LEAST, _MOST]
    ends = [_number(label, texts[label].strip(), name == "step") for label in labels]
    given = [end for end in ends if end is not None]
    if not given:
        raise BadEntry(labels[0], f"Give a number for “{'” or “'.join(labels)}”.")
    if given[0] > given[-1]:
        raise BadEntry(_LEAST, f"“{_LEAST}” is above “{_MOST}”, so nothing lies between them.")
    if name == "spread" and given[0] < 1:
        raise BadEntry(_MOST, "The largest value over the smallest is 1 or more.")
    if name == "step" and given[0] < 0:
        raise BadEntry(labels[ends.index(given[0])], "A share cannot be negative.")
    return ends


def _number(label: str, text: str, is_share: bool) -> int | float | None:
    if not text:
        return None
    digits = re.sub(r"\s*%$", "", text) if is_share else text
    currencies = "".join(mark for mark in digits if unicodedata.category(mark) == "Sc")
    plain = digits.strip(currencies).strip()
    number = as_number(ungrouped(plain).replace(",", "."))
    if number is None or abs(number) > _LARGEST:
        wanted = "a share, such as 90% or 0.9" if is_share else "a number"
        raise BadEntry(label, f"“{label}” must be {wanted}, not {quoted(text)}.")
    return number if digits == text else float(Decimal(str(number)).scaleb(-2))
