"""JSON with nodes and links, as networkx, d3, Cytoscape, Gephi and rustworkx write it."""

from collections import Counter
from dataclasses import replace
from typing import Any

from ..doubts import direction_doubt
from ..errors import CyclescopeError, counted, quoted
from ..graphs.columns import edge_columns
from ..graphs.graph import Graph
from .assembly import Edge, assemble_objects
from .document import Document
from .limits import check_vertices
from .records import read_objects
from .sif import is_one_way
from .tables.weighing import leave_out

VERTEX_LISTS = ("nodes", "vertices")
_EDGE_LISTS = ("links", "edges", "arcs", "connections", "relationships")
_ENDS = (("source", "target"), ("from", "to"))
_ATTRIBUTES = ("data", "attributes", "properties", "metadata")
_KINDS = {"directed": True, "mixed": True, "undirected": False}


def graphs_in(content: Any) -> list[dict[str, Any]]:
    """A list at the top holds graphs, or the elements or pairs of one. Other JSON has none."""
    items = content if isinstance(content, list) else [content]
    if items and all(isinstance(item, list) for item in items):
        return [{"links": items}] if all(len(item) == 2 for item in items) else []
    objects = [_with_pairs(item) for item in items if isinstance(item, dict)]
    if not objects or any("numberVerification" in item for item in objects):
        return []
    first = objects[0]
    if edge_columns(list(first)) and first.keys().isdisjoint(VERTEX_LISTS):
        return []  # It is a record of one edge, whatever else it holds.
    if _is_graph(first, is_alone=len(objects) == 1):
        return objects
    if len(objects) == 1:  # The JSON Graph Format wraps them.
        inner = first.get("graph", first.get("graphs"))
        return graphs_in(inner) if isinstance(inner, dict | list) else []
    is_element = isinstance(first.get("data"), dict) and first["data"].keys() & {"id", "source"}
    return [{"elements": objects}] if is_element else []


def _with_pairs(item: dict[str, Any]) -> dict[str, Any]:
    """PyG has a row of sources and one of targets, and an undirected edge comes both ways."""
    rows = item.get("edge_index")
    if not (isinstance(rows, list) and list(map(type, rows)) == [list, list]):
        return item
    wanted = [*rows, *filter(None, [item.get("edge_weight")])]
    if any(not isinstance(own, list) or len(own) != len(rows[0]) for own in wanted):
        raise CyclescopeError(
            "The rows of 'edge_index', and any 'edge_weight', must be lists of one length."
        )
    columns = {
        key.removeprefix("edge_"): own
        for key, own in item.items()
        if key.startswith("edge_") and isinstance(own, list) and len(own) == len(rows[0])
    } | {"source": rows[0], "target": rows[1]}
    links = [dict(zip(columns, own, strict=True)) for own in zip(*columns.values(), strict=True)]
    graph: dict[str, Any] = {"links": links}
    n_vertices = item.get("num_nodes", len(item["x"]) if isinstance(item.get("x"), list) else None)
    if type(n_vertices) is int:
        check_vertices(n_vertices, len(links))  # The file has a byte for each, at least.
        graph["nodes"] = list(range(n_vertices))
    pairs = {(str(source), str(target)) for source, target in zip(*rows, strict=True)}
    return graph if pairs == {pair[::-1] for pair in pairs} else graph | {"directed": True}


def _is_graph(item: dict[str, Any], is_alone: bool) -> bool:
    """In lists by name, a vertex may happen to be called 'links'."""
    has_nodes = any(isinstance(item.get(key), list | dict) for key in VERTEX_LISTS)
    keys = (*_EDGE_LISTS, "adjacency") if has_nodes else _EDGE_LISTS[:2] * is_alone
    lists = (item.get(key) for key in (*keys, "elements"))
    return isinstance(item.get("elements"), dict) or any(
        isinstance(links, list) and (isinstance(links[0], dict | list) if links else has_nodes)
        for links in lists
    )


def _objects(graph: dict[str, Any], keys: tuple[str, ...]) -> list[dict[str, Any]] | None:
    items = next((graph[key] for key in keys if isinstance(graph.get(key), list | dict)), None)
    if isinstance(items, dict):
        items = [{"id": i, **(own if isinstance(own, dict) else {})} for i, own in items.items()]
    return None if items is None else [_object(item, keys[0]) for item in items]


def _object(item: Any, kind: str) -> dict[str, Any]:
    """With its attributes beside its ids, though some writers put them one level down."""
    if isinstance(item, str | int):
        return {"id": item}
    if isinstance(item, list) and kind == "links" and len(item) in (2, 3):
        rest = item[2] if item[2:] else {}
        own = (
            rest
            if isinstance(rest, dict)
            else {"label" if isinstance(rest, str) else "weight": rest}
        )
        return {**own, "source": item[0], "target": item[1]}
    if not isinstance(item, dict):
        raise CyclescopeError(f"The {kind} must be a list of objects.")
    inner = (item[key] for key in _ATTRIBUTES if isinstance(item.get(key), dict))
    return {key: value for group in inner for key, value in group.items()} | item


def scalars(item: dict[str, Any], *leaving: str) -> dict[str, Any]:
    return {
        key: value
        for key, value in item.items()
        if key not in leaving and value is not None and not isinstance(value, dict | list)
    }


def _adjacent_links(nodes: list[dict[str, Any]], graph: dict[str, Any]) -> list[dict[str, Any]]:
    """networkx's other JSON lists each node's neighbours, and so an undirected edge twice."""
    links, done = [], set()
    for node, others in zip(nodes, graph["adjacency"], strict=True):
        links += [
            {**scalars(other, "id"), "source": node["id"], "target": other["id"]}
            for other in others
            if str(other["id"]) not in done
        ]
        if graph.get("directed") is False:
            done.add(str(node["id"]))
    return links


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


def read(document: Document, graph: dict[str, Any]) -> Graph:
    if "elements" in graph and "connections" in graph:  # Kumu's, which names elements by label.
        return read_objects(document, _objects(graph, _EDGE_LISTS) or [])
    lists = _by_group(graph["elements"]) if "elements" in graph else graph
    nodes, links = _objects(lists, VERTEX_LISTS) or [], _objects(lists, _EDGE_LISTS)
    if links is None and "adjacency" in lists:
        links = _adjacent_links(nodes, lists)
    if links is None:
        raise CyclescopeError(
            "The JSON has no list named 'links' or 'edges'. Export node-link JSON or GraphML."
        )
    has_options = isinstance(graph.get("options"), dict)  # As graphology and Gephi write.
    stated = _KINDS.get(str(graph["options"].get("type"))) if has_options else None
    for holder in (graph["options"] if has_options else {}, graph):
        stated = holder["directed"] if isinstance(holder.get("directed"), bool) else stated
    options, titles = document.options, list(links[0]) if links else list(_ENDS[0])
    found = next((pair for pair in _ENDS if pair[0] in titles), None)
    if options.source in titles and options.target in titles:
        found = str(options.source), str(options.target)
    elif (options.source, options.target) != (None, None):
        found = None
    if found is None:
        if stated is not None and options.directed is None:
            document.options = replace(options, directed=stated)
        if nodes:
            document.findings.leave_out(
                "The links were read as a table, without the list of nodes."
            )
        return read_objects(document, links)
    source, target = found
    links = _without_blank_ends(document, links, found)
    keys = ("key", "id", "name") if has_options or "attributes" in graph else ("id", "name", "key")
    key = next((k for k in keys if nodes and all(k in node for node in nodes)), None)
    pairs = [
        [_end(number, link, end, key) for end in found[:: -1 if _tips(link) == {"from"} else 1]]
        for number, link in enumerate(links, 1)
    ]
    ends = [end for pair in pairs for end in pair]
    ids = [str(node[key]) for node in nodes] if key else []
    named_by: tuple[str, ...]
    # d3's older form refers to nodes by their places in the list.
    are_places = all(type(end) is int and 0 <= end < len(nodes) for end in ends)
    if nodes and (
        key is None
        or (are_places and (key not in ("id", "key") or not set(ids) >= set(map(str, ends))))
    ):
        document.note("Links refer to nodes by their places in the list.")
        vertices, named_by = (
            {str(i): scalars(node) for i, node in enumerate(nodes)},
            ("id", "name", "label"),
        )
    else:
        vertices, named_by = (
            {i: scalars(node, str(key)) for i, node in zip(ids, nodes, strict=True)},
            (),
        )
        if len(vertices) < len(nodes):
            repeated = Counter(ids).most_common(1)[0][0]
            raise CyclescopeError(f"Two nodes have the {key} {quoted(repeated)}.")
        if "elements" in graph and all(i.isdecimal() for i in ids):
            named_by = ("name",)
        elif key == "key":
            named_by = ("label",)
    edges = [
        Edge(str(u), str(v), scalars(link, source, target, "key", "undirected"), _way(link))
        for (u, v), link in zip(pairs, links, strict=True)
    ]
    if stated is None and any(edge.directed is not None for edge in edges):
        if any(map(_tips, links)):  # Beside arrows, a plain line runs both ways.
            edges = [edge._replace(directed=bool(edge.directed)) for edge in edges]
    if stated is None and edges and all(edge.directed is not None for edge in edges):
        stated = any(edge.directed for edge in edges)
    if stated is None and document.options.directed is None:
        verbs = {str(link.get("interaction", "")) for link in links}
        if verb := next(filter(is_one_way, sorted(verbs)), "from … to" * (source == "from")):
            cause = f"The file gives no direction, but its links say {quoted(verb)}."
            document.findings.warn(direction_doubt(cause))
    return assemble_objects(document, vertices, edges, stated, named_by)


def _way(link: dict[str, Any]) -> bool | None:
    if isinstance(link.get("undirected"), bool):
        return not link["undirected"]
    if isinstance(link.get("directed"), bool):
        return bool(link["directed"])
    if tips := _tips(link):
        return len(tips) == 1
    return {"directed": True, "undirected": False}.get(str(link.get("type")).casefold())


def _tips(link: dict[str, Any]) -> set[str]:
    """The ends at which vis-network or React Flow draws an arrow."""
    if link.keys().isdisjoint(("arrows", "markerStart", "markerEnd")):
        return set()
    arrows = link.get("arrows")
    if isinstance(arrows, dict):
        shown = {k: v.get("enabled", True) if isinstance(v, dict) else v for k, v in arrows.items()}
        arrows = [end for end in shown if shown[end]]
    markers = {end for end, key in (("from", "markerStart"), ("to", "markerEnd")) if link.get(key)}
    return markers | {end for end in ("from", "to") if arrows and end in str(arrows)}


def _without_blank_ends(
    document: Document, links: list[dict[str, Any]], ends: tuple[str, str]
) -> list[dict[str, Any]]:
    """An end that is null is blank, as in a table. A link that lacks the key is damaged."""
    source, target = ends
    whole = [link for link in links if None not in (link.get(source, ""), link.get(target, ""))]
    if not 0 < len(whole) < len(links):
        return links
    leave_out(document, f"Left out {counted(len(links) - len(whole), 'link')} with a blank end.")
    return whole


def _end(number: int, link: dict[str, Any], end: str, key: str | None) -> Any:
    value = link.get(end)
    if isinstance(value, dict):  # d3 puts the node itself here once it has run.
        value = value.get(key or "index")
    if value is None:
        raise CyclescopeError(f"Link {number:,} has no {quoted(end)}.")
    return value
