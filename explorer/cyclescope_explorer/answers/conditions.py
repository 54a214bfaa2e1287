"""The conditions that the page lists, and which of them a graph and a mode allow."""

import re
from typing import NamedTuple

import numpy as np

import cyclescope as cs
from cyclescope.errors import listed, quoted
from cyclescope.for_apps import (
    column_type,
    edges_between,
    find_vertices,
    record_column,
    record_signs,
)

from .fields import VERTEX_FIELDS
from .phrases import edge_name
from .question import Question
from .unsigned import RINGS_NEED_EVERY_EDGE

_NUMERIC = ("number", "money")
_TITLE_OF_TIMES = re.compile("time|date|year|month|week|day|hour|minute|second|^t$", re.IGNORECASE)
_OF_RANGES = ("step", "spread", "total", "product")
_NEEDING_TIME = ("window", "gap", "ties", "any_order", "step")
_CHOOSING_RECORDS = ("time", "spread", "total", "product")
_RINGS_HAVE_NO_DIRECTION = "Rings ignore direction, and this graph has one."
SEARCHED = ("chordless", *_CHOOSING_RECORDS)
"""With one of these there is no choice of methods."""


class Condition(NamedTuple):
    """One entry of the list. It is named after the field that says whether it is there."""

    title: str
    help: str
    details: tuple[str, ...] = ()
    """The other fields that it sets."""
    reads: str = ""
    """Which of the `Columns` it needs one of."""


_OF_NAMES = "One name on each line, or commas between them. You can paste a list."
_OF_EDGES = "One on each line, as a -> b. You can paste two columns."
LISTED = {
    "all_of": Condition("Through all of…", _OF_NAMES),
    "any_of": Condition("Through any of a watch list…", _OF_NAMES),
    "avoid": Condition("Avoiding vertices…", _OF_NAMES),
    "edges": Condition("Along edges…", _OF_EDGES),
    "avoid_edges": Condition("Avoiding edges…", _OF_EDGES),
    "chordless": Condition("Chordless", "No other edge joins two of its vertices."),
    "rings": Condition("Rings", "No sum of shorter cycles gives it."),
    "negative": Condition("Negative", "An odd number of − edges.", ("signs_in",), "signs"),
    "positive": Condition("Positive", "An even number of − edges.", ("signs_in",), "signs"),
    "time": Condition(
        "In time order…",
        "The window runs from the first record to the last. Blank means no limit.",
        ("window", "gap", "ties", "any_order"),
        "times",
    ),
    "step": Condition(
        "Share passed on at each step…",
        "Each value over the one before it in time. Either end may be left blank.",
        reads="numbers",
    ),
    "spread": Condition(
        "Spread of the values…",
        "The largest value over the smallest: 1.1 keeps them within 10%.",
        reads="numbers",
    ),
    "total": Condition("Total of the values…", "Either end may be left blank.", reads="numbers"),
    "product": Condition(
        "Product of the values…", "Either end may be left blank.", reads="numbers"
    ),
    "distinct": Condition("Each counted once", "However many choices of records qualify."),
}


class Columns(NamedTuple):
    """The titles that conditions can read, the likeliest first."""

    times: list[str]
    numbers: list[str]
    signs: list[str]


def columns_of(graph: cs.Graph, signed: str | None = None) -> Columns:
    """`signed` is a column that is known to hold both signs, whatever its type."""
    columns = graph.record_attributes
    types = {title: column_type(title, cells) for title, cells in columns.items()}

    def of_type(*wanted: str) -> list[str]:
        return [title for title, own in types.items() if own in wanted]

    def is_time(title: str) -> bool:
        return bool(_TITLE_OF_TIMES.search(title))

    clocks = [title for title in of_type("number") if title != "weight"]
    clocks.sort(key=lambda title: not is_time(title))
    numbers = sorted(of_type(*_NUMERIC), key=is_time)
    signs = [*filter(None, [signed]), *of_type("sign")]
    signs += [title for title in numbers if (record_signs(graph, title) < 0).any()]
    return Columns(of_type("date") + clocks, numbers, list(dict.fromkeys(signs)))


def chooses_records(question: Question) -> bool:
    """Whether what counts is a choice of one record for each edge."""
    return bool(question.given(_CHOOSING_RECORDS))


def has_parallel_records(graph: cs.Graph) -> bool:
    return len(graph.edge_of_record) > graph.n_edges


def counts_choices(question: Question, graph: cs.Graph) -> bool:
    """Whether one cycle may count several times, for the choices among its parallel records."""
    return chooses_records(question) and has_parallel_records(graph) and not question.distinct


def in_use(question: Question) -> list[str]:
    """The entries of its list. A window with no time order is listed too, so that it shows."""
    has_time = question.given(("time", *LISTED["time"].details))
    return [name for name in LISTED if (has_time if name == "time" else question.given((name,)))]


def on_offer(question: Question, graph: cs.Graph, columns: Columns) -> list[str]:
    """The entries that could join its list."""
    listed_now = in_use(question)
    # Parallel records of opposite signs are a choice too.
    has_choices = chooses_records(question) or question.signs_in is not None
    return [
        name
        for name, own in LISTED.items()
        if name not in listed_now
        and (not own.reads or getattr(columns, own.reads))
        and (name != "distinct" or (has_choices and has_parallel_records(graph)))
        and not clash(name, question, graph)
    ]


def clash(name: str, question: Question, graph: cs.Graph) -> str:
    """Why this entry has no meaning beside the rest of the question, or else nothing."""
    if name == "rings" and (question.kind.paths or graph.directed):
        return "A path is no ring." if question.kind.paths else _RINGS_HAVE_NO_DIRECTION
    if name in ("negative", "positive"):
        if question.positive if name == "negative" else question.negative:
            return "Nothing is both negative and positive."
        if question.kind.compares and question.sign and question.signs_in in (None, question.sign):
            return "The signs are being shuffled, so they cannot be a condition."
    if question.kind.compares and question.sign is None and LISTED[name].reads:
        return f"Rewired graphs have no {LISTED[name].reads}."
    if name == "distinct" and question.weight is not None:
        return "A cycle that counts once for many choices of records has no one weight."
    if name == "rings" and question.drops_unsigned and not question.kind.gives_counts:
        return RINGS_NEED_EVERY_EDGE
    if name == "time" and question.time is None and name in in_use(question):
        return "No column of times is chosen."
    if name == "time" and question.any_order and question.gap is not None:
        return "In any order, there is no wait from one record to the next."
    if name == "step" and (question.time is None or question.any_order):
        return "A step is from one record to the next, so it needs time order."
    return ""


def lacking(question: Question, graph: cs.Graph) -> dict[str, str]:
    """By field, why the graph cannot answer it. What depends on such a field is there too.

    Names that are only avoided or watched for need not be in the graph.
    """
    found = {}
    for name, own in question.given((*VERTEX_FIELDS, "all_of")).items():
        if gone := absent_vertices(own if isinstance(own, tuple) else (own,), graph):
            found[name] = f"There is no vertex {listed(gone)}."
    if question.edges and (gone_edges := absent_edges(question.edges, graph)):
        source, target = map(quoted, gone_edges[0])
        found["edges"] = f"There is no edge from {source} to {target}."
    if question.rings and graph.directed:
        found["rings"] = _RINGS_HAVE_NO_DIRECTION
    labels = {title.casefold() for title in graph.vertex_attributes}
    if question.label is not None and question.label.casefold() not in labels:
        found["label"] = f"The vertices have no attribute {quoted(question.label)}."
    for name, own in question.given(("weight", "sign", "signs_in", "time", *_OF_RANGES)).items():
        if fault := _fault_of_column(name, own[0] if name in _OF_RANGES else own, graph):
            found[name] = fault
    for name, others in (("time", _NEEDING_TIME), ("signs_in", ("negative", "positive"))):
        found |= dict.fromkeys(question.given(others), found[name]) if name in found else {}
    return found


def faults_of_list(question: Question, graph: cs.Graph) -> dict[str, str]:
    """By entry of its list, why that has no meaning here, or why the graph cannot answer it."""
    lacks = lacking(question, graph)
    return {
        name: why
        for name in in_use(question)
        if (why := lacks.get(name) or clash(name, question, graph))
    }


def unknown(question: Question, graph: cs.Graph) -> dict[str, list[str]]:
    """By field, what is watched for or avoided, and is not in the graph."""
    names = question.given(("any_of", "avoid"))
    found = {name: absent_vertices(own, graph) for name, own in names.items()}
    if question.avoid_edges:
        gone = absent_edges(question.avoid_edges, graph)
        found["avoid_edges"] = [edge_name(ends, graph.directed) for ends in gone]
    return {name: own for name, own in found.items() if own}


def _fault_of_column(name: str, title: str, graph: cs.Graph) -> str:
    try:
        column = record_column(graph, title)
    except cs.CyclescopeError:
        return f"There is no column {quoted(title)}."
    if name in ("time", *_OF_RANGES) and len(column):
        types = (*_NUMERIC, "sign", *["date"] * (name == "time"))
        if column_type(title, column) not in types:
            return f"Column {quoted(title)} holds no {LISTED[name].reads}."
    return ""


def absent_vertices(names: tuple[str, ...], graph: cs.Graph) -> list[str]:
    places = find_vertices(graph, names)
    return [name for name, place in zip(names, places, strict=True) if place < 0]


def absent_edges(pairs: tuple[tuple[str, str], ...], graph: cs.Graph) -> list[tuple[str, str]]:
    ends = np.array(find_vertices(graph, [v for pair in pairs for v in pair]), int).reshape(-1, 2)
    is_there = (ends >= 0).all(axis=1) & (edges_between(graph, ends[:, 0], ends[:, 1]) >= 0)
    return [pair for pair, so in zip(pairs, is_there, strict=True) if not so]
