"""JSON with nodes and links, as networkx, d3 and Cytoscape write it."""

import json
import re
from collections import Counter
from typing import Any

import numpy as np

from ..doubts import direction_doubt
from ..errors import CyclescopeError, quoted
from ..graphs.graph import Graph
from .assembly import Edge, assemble_objects, told_apart
from .document import Document, Format, damaged
from .limits import check_nesting, check_tree_size
from .sif import is_one_way

_ENDS = (("source", "target"), ("from", "to"))


def _parse(text: str) -> Any:
    brackets = re.sub(r'"(?:[^"\\]|\\.)*+"?|[^\[\]{}"]++', "", text).replace('"', "")
    codes = np.frombuffer(brackets.encode(), np.uint8)
    check_nesting(int(np.where(np.isin(codes, list(b"[{")), 1, -1).cumsum().max(initial=0)))
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise damaged(error.lineno, f"the JSON is broken ({error.msg})") from None


def _objects(graph: dict[str, Any], *keys: str) -> list[dict[str, Any]] | None:
    items = next((graph[key] for key in keys if isinstance(graph.get(key), list)), None)
    if items is None:
        return None
    objects: list[Any] = [{"id": item} if isinstance(item, str | int) else item for item in items]
    if not all(isinstance(item, dict) for item in objects):
        raise CyclescopeError(f"The {keys[0]} must be a list of objects.")
    return [
        item["data"] if isinstance(item.get("data"), dict) and "id" not in item else item
        for item in objects
    ]


def _scalars(item: dict[str, Any], *leaving: str) -> dict[str, Any]:
    return {k: v for k, v in item.items() if k not in leaving and not isinstance(v, dict | list)}


def _graphs(content: Any) -> list[dict[str, Any]]:
    """A list at the top holds graphs, or the elements, links or pairs of one."""
    items = content if isinstance(content, list) else [content]
    if items and all(isinstance(item, list) for item in items):
        if any(len(item) != 2 for item in items):
            raise CyclescopeError("The JSON holds rows that are not pairs. Save them as CSV.")
        return [{"links": [{"source": tail, "target": head} for tail, head in items]}]
    objects = [item for item in items if isinstance(item, dict)]
    if any("numberVerification" in item or "CXVersion" in item for item in objects):
        raise CyclescopeError("The file is Cytoscape's CX. Export it as .cyjs or GraphML.")
    if objects and any(end in objects[0] for end, _ in _ENDS):
        return [{"links": objects}]
    if objects and "data" in objects[0] and not objects[0].keys() & {"elements", "nodes", "edges"}:
        return [{"elements": objects}] if isinstance(content, list) else objects
    return objects


def _by_group(elements: Any) -> dict[str, Any]:
    """In Cytoscape's flat list, an edge is an element with a source and a target."""
    if isinstance(elements, dict):
        return {"edges": [], **elements} if "nodes" in elements else elements
    groups: dict[str, list[Any]] = {"nodes": [], "edges": []}
    for element in elements if isinstance(elements, list) else [elements]:
        data = element.get("data", element) if isinstance(element, dict) else None
        if not isinstance(data, dict):
            raise CyclescopeError("The elements must be a list of objects.")
        is_edge = element.get("group") == "edges" or {"source", "target"} <= data.keys()
        groups["edges" if is_edge and element.get("group") != "nodes" else "nodes"].append(data)
    return groups


def _read(document: Document) -> Graph:
    check_tree_size(len(document.data), "JSON")
    content = _parse(document.text)
    graphs = _graphs(content)
    graph = graphs[document.choose(told_apart([str(g.get("name", "")) for g in graphs]), "graph")]
    lists = _by_group(graph["elements"]) if "elements" in graph else graph
    nodes, links = _objects(lists, "nodes") or [], _objects(lists, "links", "edges")
    if links is None:
        raise CyclescopeError(
            "The JSON has no list named 'links' or 'edges'. Export node-link JSON or GraphML."
        )
    key = next((k for k in ("id", "name") if nodes and all(k in node for node in nodes)), None)
    source, target = next((pair for pair in _ENDS if links and pair[0] in links[0]), _ENDS[0])
    pairs = [
        [_end(number, link, end, key) for end in (source, target)]
        for number, link in enumerate(links, 1)
    ]
    ends = [end for pair in pairs for end in pair]
    ids = [str(node[key]) for node in nodes] if key else []
    named_by: tuple[str, ...]
    # d3's older form refers to nodes by their places in the list.
    are_places = all(type(end) is int and 0 <= end < len(nodes) for end in ends)
    if nodes and (
        key is None or (are_places and (key != "id" or not set(ids) >= set(map(str, ends))))
    ):
        document.note("Links refer to nodes by their places in the list.")
        vertices, named_by = (
            {str(i): _scalars(node) for i, node in enumerate(nodes)},
            ("id", "name", "label"),
        )
    else:
        vertices, named_by = (
            {i: _scalars(node, str(key)) for i, node in zip(ids, nodes, strict=True)},
            (),
        )
        if len(vertices) < len(nodes):
            repeated = Counter(ids).most_common(1)[0][0]
            raise CyclescopeError(f"Two nodes have the {key} {quoted(repeated)}.")
        if "elements" in graph and all(i.isdecimal() for i in ids):
            named_by = ("name",)
    edges = [
        Edge(str(u), str(v), _scalars(link, source, target, "key"))
        for (u, v), link in zip(pairs, links, strict=True)
    ]
    stated = graph.get("directed") if isinstance(graph.get("directed"), bool) else None
    if stated is None and document.options.directed is None:
        verbs = {str(link.get("interaction", "")) for link in links}
        if verb := next(filter(is_one_way, sorted(verbs)), "from … to" * (source == "from")):
            cause = f"The file gives no direction, but its links say {quoted(verb)}."
            document.findings.warn(direction_doubt(cause))
    return assemble_objects(document, vertices, edges, stated, named_by)


def _end(number: int, link: dict[str, Any], end: str, key: str | None) -> Any:
    value = link.get(end)
    if isinstance(value, dict):  # d3 puts the node itself here once it has run.
        value = value.get(key or "index")
    if value is None:
        raise CyclescopeError(f"Link {number:,} has no {quoted(end)}.")
    return value


NODE_LINK = Format(
    "json",
    "node-link JSON",
    ("json", "cyjs"),
    _read,
    lambda d: re.match(r'\s*+((\[\s*+)?\{\s*+"|\[\s*+\[)', d.head),
    lambda _: True,
)
