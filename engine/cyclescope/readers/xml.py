"""GraphML and GEXF.

networkx's readers refuse files that mix arcs and edges, lack a namespace or use an older GEXF,
and they expand entities. The elements are few, so they are read here from a defused parser.
"""

import io
import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, ParseError
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from ..errors import CyclescopeError, quoted
from ..graphs.attributes import as_number
from ..graphs.graph import Graph
from .assembly import Edge, assemble_objects, told_apart, with_default_weight
from .document import Document, Format, damaged
from .drawings import Stroke, as_drawn, yed_stroke
from .gexf_times import has_changing_values, own_times, spells, values_during
from .limits import check_expansion, check_nesting, check_tree_size

_EDGE_DEFAULTS = {"directed": True, "undirected": False}
_NUMERIC_TYPES = ("int", "integer", "long", "float", "double")


def _root(document: Document) -> Element:
    """The document's tree, with namespaces dropped from its tags."""
    check_tree_size(len(document.data), "XML")
    stream = io.StringIO(document.text.lstrip())
    depth = 0
    try:
        for event, element in iterparse(stream, ("start", "end")):
            depth += 1 if event == "start" else -1
            check_nesting(depth)
            element.tag = element.tag.rpartition("}")[2]
    except ParseError as error:
        raise damaged(error.position[0], f"the XML is broken ({ErrorString(error.code)})") from None
    except DefusedXmlException:
        raise CyclescopeError("The file declares XML entities, which are not allowed.") from None
    root: Element = element
    return root


def _required(element: Element, attribute: str) -> str:
    value = element.get(attribute)
    if value is None:
        raise CyclescopeError(f"A <{element.tag}> has no {quoted(attribute)}.")
    return value


def _typed(text: str | None, kind: str | None) -> Any:
    text = (text or "").strip()
    number = as_number(text) if kind in _NUMERIC_TYPES else None
    return (text or None) if number is None else number


def _read_graphml(document: Document) -> Graph:
    root = _root(document)
    graphs = root.findall("graph")
    graph = graphs[document.choose(told_apart([g.get("id", "") for g in graphs]), "graph")]
    if graph.find(".//hyperedge") is not None:
        raise CyclescopeError("The graph has hyperedges, for which cycles are not defined.")
    keys = {key.get("id"): key for key in root.findall("key")}

    def defaults(owner: str) -> dict[str, Any]:
        own = (k for k in keys.values() if k.get("for", "all") in (owner, "all"))
        found = ((key, key.findtext("default")) for key in own)
        return {_title(key): _typed(text, key.get("attr.type")) for key, text in found if text}

    def attributes(element: Element, known: dict[str, Any]) -> dict[str, Any]:
        values = dict(known)
        for data in element.findall("data"):
            key = keys.get(data.get("key"), Element("key", id=data.get("key", "")))
            if len(data):
                values |= dict(_yed_attributes(data))
            elif (value := _typed(data.text, key.get("attr.type"))) is not None:
                values[_title(key)] = value
        return values

    of_nodes, of_edges = defaults("node"), defaults("edge")
    n_elements = sum(1 for _ in graph.iter())
    check_expansion(n_elements * max(len(of_nodes), len(of_edges)), len(document.data))
    ways = {"true": True, "1": True, "false": False, "0": False}
    elements = list(_edges_with_defaults(graph, None))
    edges = [
        Edge(
            _required(edge, "source"),
            _required(edge, "target"),
            attributes(edge, of_edges),
            ways.get(edge.get("directed", ""), default),
        )
        for edge, default in elements
    ]
    stated = _EDGE_DEFAULTS.get(graph.get("edgedefault", ""))
    edges = as_drawn(document, edges, [_yed_stroke(edge) for edge, _ in elements], stated)
    ends = {end for edge in edges for end in edge[:2]}
    vertices = {
        _required(node, "id"): attributes(node, of_nodes)
        for node in graph.iter("node")
        if node.find("graph") is None or node.get("id") in ends  # A group is only a frame.
    }
    # Ids like n0 are the writer's own, and the names are then in an attribute.
    is_numbered = all(re.fullmatch(r"(n\d+(::)?)+", name) for name in vertices)
    return assemble_objects(document, vertices, edges, stated, ("name", "label") * is_numbered)


def _edges_with_defaults(
    element: Element, default: bool | None
) -> Iterator[tuple[Element, bool | None]]:
    """An edge takes its direction from the innermost graph that declares it."""
    default = _EDGE_DEFAULTS.get(element.get("edgedefault", ""), default)
    for child in element:
        if child.tag == "edge":
            yield child, default
        if len(child):
            yield from _edges_with_defaults(child, default)


def _title(key: Element) -> str:
    return key.get("attr.name") or key.get("id") or ""


def _yed_attributes(data: Element) -> Iterator[tuple[str, Any]]:
    for tag in ("NodeLabel", "EdgeLabel"):
        if label := (data.findtext(f".//{tag}") or "").strip():
            yield "label", label
    if (box := data.find(".//Geometry")) is not None:
        yield "x", as_number(box.get("x"))
        yield "y", -(as_number(box.get("y")) or 0)  # yEd's y runs downwards.


def _yed_stroke(edge: Element) -> Stroke | None:
    """yEd calls every graph directed, and only its arrows say whether it is."""
    arrows, line = edge.find("data//Arrows"), edge.find("data//LineStyle")
    if arrows is None:
        return None
    colour = "" if line is None else line.get("color", "")
    return yed_stroke(arrows.get("source", ""), arrows.get("target", ""), colour)


def _read_gexf(document: Document) -> Graph:
    graphs = _root(document).findall("graph")
    graph = graphs[document.choose(told_apart([""] * len(graphs)), "graph")]
    declared = {
        (group.get("class"), attribute.get("id")): attribute
        for group in graph.findall("attributes")
        for attribute in group.findall("attribute")
    }

    n_elements = sum(1 for element in graph.iter() if element.tag in ("node", "edge"))
    check_expansion(n_elements * len(declared), len(document.data))

    def attributes(element: Element, times: dict[str, str]) -> dict[str, Any]:
        given = values_during(element, times)
        values = {
            attribute.get("title") or key or "": _typed(text, attribute.get("type"))
            for (owner, key), attribute in declared.items()
            if owner == element.tag and (text := given.get(key, attribute.findtext("default")))
        }
        for name, kind in (("label", "string"), ("weight", "double")):
            if element.get(name):
                values[name] = _typed(element.get(name), kind)
        if (position := element.find("position")) is not None:
            values |= {axis: as_number(position.get(axis)) for axis in "xy"}
        return {**times, **values}

    ways = {"directed": True, "undirected": False, "mutual": False}
    vertices = {
        _required(node, "id"): attributes(node, own_times(node)) for node in graph.iter("node")
    }
    timed = [(edge, times) for edge in graph.iter("edge") for times in spells(edge, graph)]
    n_given = {edge: len(edge.findall("attvalues/*")) for edge in graph.iter("edge")}
    check_expansion(sum(len(declared) + n_given[edge] for edge, _ in timed), len(document.data))
    edges = [
        Edge(
            _required(e, "source"),
            _required(e, "target"),
            attributes(e, times),
            ways.get(e.get("type", "")),
        )
        for e, times in timed
    ]
    _account_for_time(document, graph, edges)
    stated = ways.get(graph.get("defaultedgetype", "undirected"))
    return assemble_objects(document, vertices, with_default_weight(edges), stated, ("label",))


def _account_for_time(document: Document, graph: Element, records: list[Edge]) -> None:
    elements = list(graph.iter("edge"))
    if len(records) > len(elements):
        cause = "Some edges have several spells. Each is a record with its own times"
        if any("weight" in record.attributes for record in records):
            document.findings.warn(f"{cause}, and their weights add up.")
        else:
            document.note(f"{cause}.")
    if any(map(has_changing_values, elements)):
        document.findings.warn(
            "Some edges have values that change over time. Each record has the value that starts "
            "with it, or else the last."
        )


def _has_root(tag: str, document: Document) -> bool:
    head = document.head.lstrip()
    return head.startswith("<") and re.search(rf"<(\w+:)?{tag}[\s>]", head) is not None


GRAPHML = Format(
    "graphml", "GraphML", ("graphml",), _read_graphml, lambda d: _has_root("graphml", d)
)
GEXF = Format("gexf", "GEXF", ("gexf",), _read_gexf, lambda d: _has_root("gexf", d))
