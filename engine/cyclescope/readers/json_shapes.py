"""JSON and JSON Lines. The shape tells nodes and links from records, and from lists by name."""

import json
import re
from dataclasses import replace
from typing import Any

import numpy as np

from ..doubts import Doubt
from ..errors import CyclescopeError, counted, listed, quoted
from ..graphs.columns import edge_columns
from ..graphs.graph import Graph
from . import node_link
from .assembly import Edge, assemble_objects, told_apart
from .document import Document, Format, damaged
from .limits import check_expansion, check_nesting, check_tree_size
from .lists import on_two_sides
from .records import flattened, read_objects
from .tables import read_table
from .tables.cells import text_of
from .tables.ends import are_rows_of_ends
from .tables.table import Table

_SPACE = re.compile(r"\s*")
_COMMENT = re.compile(r"^[ \t]*(?:#|//|```).*", re.MULTILINE)  # No line of JSON can start so.
# NumPy prints rows with no commas, and Python with single quotes. Those are read as tables.
_START = re.compile(r"""\s*+((\[\s*+)?\{\s*+"|\[\s*+\[(?!'| *[-\d.]+ +[-\d])|\["[^"]*+", ?")""")
_KIND_KEYS = ("type", "kind", "group", "_type", "record", "record_type", "element")
_VERTEX_KINDS = {"node", "nodes", "vertex", "entity"}
_EDGE_KINDS = {"edge", "edges", "link", "arc", "relation", "relationship"}
_KEYS = ("id", "name", "source", "key", "file", "path", "ref")
_NEIGHBOUR_KEYS = ("target", "to", "node", "neighbor", "neighbour", "id", "name")
_INNER_KEYS = ("resolved", *_KEYS)  # As dependency-cruiser names what a module imports.


def records_in(document: Document) -> list[dict[str, Any]]:
    """The objects of a list, which may be the nodes of a graph."""
    content = _parse(document)
    if isinstance(content, dict):
        content = next(
            (content[key] for key in node_link.VERTEX_LISTS if key in content), [content]
        )
    if not _are(content, dict):
        raise CyclescopeError("The JSON is no list of records.")
    return list(content)


def _parse(document: Document) -> Any:
    """Several values, one after another, are a list of them."""
    check_tree_size(len(document.data), "JSON")
    text, n_comments = _COMMENT.subn("", document.text)
    if n_comments:
        document.findings.leave_out(f"Skipped {counted(n_comments, 'comment line')}.")
    brackets = re.sub(r'"(?:[^"\\]|\\.)*+"?|[^\[\]{}"]++', "", text).replace('"', "")
    codes = np.frombuffer(brackets.encode(), np.uint8)
    check_nesting(int(np.where(np.isin(codes, list(b"[{")), 1, -1).cumsum().max(initial=0)))
    decoder, values, position = json.JSONDecoder(), [], 0
    while (space := _SPACE.match(text, position)) and space.end() < len(text):
        try:
            value, position = decoder.raw_decode(text, space.end())
        except json.JSONDecodeError as error:
            raise damaged(error.lineno, f"the JSON is broken ({error.msg})") from None
        values.append(value)
    return values[0] if len(values) == 1 else values


def _read(document: Document) -> Graph:
    return _read_value(document, _parse(document))


def _read_value(document: Document, content: Any) -> Graph:
    if _are(content, dict) and (graph := _sorted_by_kind(document, content)):
        return node_link.read(document, graph)
    if graphs := node_link.graphs_in(content):
        names = told_apart([str(graph.get("name", "")) for graph in graphs])
        return node_link.read(document, graphs[document.choose(names, "graph")])
    if _are(content, dict):
        return _read_records(document, content)
    if isinstance(content, dict) and content:
        return _read_object(document, content)
    if _are(content, list):
        return _read_rows(document, content)
    raise _unknown_shape()


def _read_rows(document: Document, rows: list[list[Any]]) -> Graph:
    """Rows of one length are a table. Otherwise row i may have the neighbours of vertex i."""
    cells = [cell for row in rows for cell in row]
    if len(set(map(len, rows))) == 1 and _are(cells, str | int | float | None):
        texts = [list(map(text_of, row)) for row in rows]
        if _has_a_row_for_each_end(document, texts):
            return node_link.read(document, {"links": list(map(list, zip(*texts, strict=True)))})
        table = Table.of_rows(texts, range(1, len(rows) + 1))
        return read_table(document, table.below_titles(document))
    if cells and all(type(cell) is int and 0 <= cell < len(rows) for cell in cells):
        return _read_lists(document, {str(place): row for place, row in enumerate(rows)})
    raise CyclescopeError("The JSON holds rows that are no table. Save them as CSV.")


def _has_a_row_for_each_end(document: Document, rows: list[list[str]]) -> bool:
    options = document.options
    if options.source or options.target or options.two_sided or not are_rows_of_ends(rows):
        return False
    cause = "The first row was read as the sources, and the second as the targets."
    if len(rows[0]) == 3:
        action = "Read as two edges with weights"
        document.findings.warn(Doubt(cause, action, {"source": 1, "target": 2, "header": False}))
    else:
        document.note(cause)
    return True


def _sorted_by_kind(document: Document, objects: list[dict[str, Any]]) -> dict[str, Any] | None:
    """Nodes and links, from one list of objects that each say which they are."""
    for key in _KIND_KEYS:
        groups: dict[str, list[dict[str, Any]]] = {"nodes": [], "links": [], "others": []}
        for item in objects:
            kind = str(item.get(key)).casefold()
            group = "nodes" if kind in _VERTEX_KINDS else "links" if kind in _EDGE_KINDS else None
            groups[group or "others"].append(item)
        nodes, links, others = groups.values()
        # Edges may have such kinds too, and Cytoscape's elements are read as they are.
        if not nodes or not links or "data" in links[0] or nodes[0].keys() >= links[0].keys():
            continue
        if others:
            cause = (
                f"Left out {counted(len(others), 'object')} whose {quoted(key)} is no node or edge."
            )
            is_edge = any(_has_ends(document, list(item)) for item in others)
            (document.findings.warn if is_edge else document.findings.leave_out)(cause)
        return {
            group: [{title: own for title, own in item.items() if title != key} for item in items]
            for group, items in (("nodes", nodes), ("links", links))
        }
    return None


def _read_records(document: Document, records: list[dict[str, Any]]) -> Graph:
    if any("numberVerification" in item or "CXVersion" in item for item in records):
        raise CyclescopeError("The file is Cytoscape's CX. Export it as .cyjs or GraphML.")
    titles = list(records[0])
    key = next((key for key in _KEYS if all(_is_name(item.get(key)) for item in records)), None)
    if key and not _has_ends(document, titles):
        by_name = {str(item[key]): item for item in records}
        if len(by_name) == len(records) and (lists := _inner_lists(document, by_name)):
            return _read_lists(document, lists)
    return read_objects(document, records)


def _read_object(document: Document, content: dict[str, Any]) -> Graph:
    values = list(content.values())
    if records := _table_in(document, content):
        return read_objects(document, records)
    if all(value is None or _are_names(value) for value in values) and any(values):
        lists = {name: value or [] for name, value in content.items()}
        is_even = len(lists) > 1 and len(set(map(len, lists.values()))) == 1
        if is_even and not _names_own_keys(lists) and document.options.two_sided is None:
            document.findings.warn(
                f"{listed(list(lists))} were read as vertices, each with its neighbours. "
                "If they are columns, give the options `source` and `target`."
            )
        return _read_lists(document, lists)
    if all(isinstance(value, list) for value in values):
        neighbours = {name: list(map(_neighbour, value)) for name, value in content.items()}
        pairs = [pair for own in neighbours.values() for pair in own]
        if all(pairs) and any(pair[0] in content for pair in pairs):
            return _read_pairs(document, neighbours)
    if _are(values, dict):
        inner = [item for value in values for item in value.values()]
        if (_are(inner, dict) or _are(inner, int | float | None)) and _names_own_keys(content):
            return _read_lists(document, content)
        if found := _inner_lists(document, content):
            return _read_lists(document, found)
    # As in the answer of a web service, which wraps its records.
    wrapped = [key for key, value in content.items() if _wraps_records(key, value)]
    if not wrapped:
        return _read_wrapped_lists(document, content)
    titled = [i for i, key in enumerate(wrapped) if _starts_with_ends(document, content[key])]
    if len(wrapped) > 1:
        wrapped = [wrapped[document.choose(wrapped, "list", titled)]]
    if not titled and wrapped[0] in ("children", "dependencies"):
        raise CyclescopeError(
            f"The JSON is a tree of {wrapped[0]}, which Cyclescope does not read. "
            "Export its edges as CSV, with the columns source and target."
        )
    document.note(f"Read what stands under {quoted(wrapped[0])}.")
    return _read_value(document, content[wrapped[0]])


def _read_wrapped_lists(document: Document, content: dict[str, Any]) -> Graph:
    """Lists by name that stand under a key, such as 'graph'."""
    keys = [
        key
        for key, own in content.items()
        if isinstance(own, dict) and all(map(_are_names, own.values())) and _names_own_keys(own)
    ]
    if not keys:
        raise _unknown_shape()
    key = keys[document.choose(keys, "list")]
    document.note(f"Read what stands under {quoted(key)}.")
    if document.options.directed is None and isinstance(content.get("directed"), bool):
        document.options = replace(document.options, directed=content["directed"])
    return _read_lists(document, content[key])


def _starts_with_ends(document: Document, value: Any) -> bool:
    return isinstance(value, list) and _has_ends(document, list(dict(flattened(value[0]))))


def _wraps_records(key: str, value: Any) -> bool:
    if isinstance(value, dict):
        return any(_wraps_records(*item) for item in value.items())
    return key not in node_link.VERTEX_LISTS and _are(value, dict)


def _table_in(document: Document, content: dict[str, Any]) -> list[dict[str, Any]] | None:
    """The records of a table that is stored by column or by row, in any of pandas' ways."""
    titles, values = list(content), list(content.values())
    if _are_names(content.get("columns")) and _are(content.get("data"), list):
        titles = told_apart([str(title) for title in content["columns"]])
        return [dict(zip(titles, row, strict=True)) for row in content["data"]]
    if "schema" in content and _are(content.get("data"), dict):
        return list(content["data"])
    if _are(values, dict) and _has_ends(document, list(values[0])):
        if not _names_own_keys(content):
            return values
    if not _has_ends(document, titles):
        return None
    if _are(values, dict) and not _names_own_keys(content):
        rows = dict.fromkeys(row for column in values for row in column)
        check_expansion(len(rows) * len(titles), len(document.data))
        return [{title: content[title].get(row) for title in titles} for row in rows]
    if _are(values, list) and len(set(map(len, values))) == 1:
        if document.options.source is not None or not _names_own_keys(content):
            return [dict(zip(titles, row, strict=True)) for row in zip(*values, strict=True)]
    ends = edge_columns(titles)
    return [content] if ends and all(_is_name(values[end]) for end in ends) else None


def _has_ends(document: Document, titles: list[str]) -> bool:
    options = document.options
    return options.source in titles or options.target in titles or bool(edge_columns(titles))


def _inner_lists(document: Document, items: dict[str, dict[str, Any]]) -> dict[str, Any] | None:
    """For objects that each name others in a list, such as their 'imports'."""
    cells = [(t, _names_in(own)) for item in items.values() for t, own in item.items() if own]
    unfit = {title for title, value in cells if not _are_names(value)}
    naming = (t for t, value in cells if t not in unfit and any(str(v) in items for v in value))
    titles = list(dict.fromkeys(naming))
    if not titles:
        return None
    title = titles[document.choose(titles, "list")]
    document.note(f"Each object's neighbours are those under {quoted(title)}.")
    return {name: _names_in(item.get(title) or []) for name, item in items.items()}


def _names_in(value: Any) -> Any:
    """A package gives a version with each name, or an object for each. Other values stay."""
    if _are(value, dict) and not edge_columns(list(value[0])):
        key = next((key for key in _INNER_KEYS if all(key in item for item in value)), None)
        return [item[key] for item in value] if key else value
    return list(value) if _are_versions(value) else value


def _neighbour(item: Any) -> Any:
    """A name and its weight or attributes, from `["b", 2]` or `{"to": "b"}`. Otherwise None."""
    if isinstance(item, list) and len(item) == 2 and _is_name(item[0]):
        return (str(item[0]), item[1]) if isinstance(item[1], int | float | dict) else None
    if isinstance(item, dict) and not edge_columns(list(item)):
        if key := next((key for key in _NEIGHBOUR_KEYS if _is_name(item.get(key))), None):
            return str(item[key]), node_link.scalars(item, key)
    return None


def _read_lists(document: Document, lists: dict[str, Any]) -> Graph:
    """Neighbours are a list, or an object with a weight or attributes for each."""
    pairs = {
        tail: [(str(head), heads[head] if isinstance(heads, dict) else {}) for head in heads]
        for tail, heads in lists.items()
    }
    return _read_pairs(document, pairs)


def _read_pairs(document: Document, lists: dict[str, Any]) -> Graph:
    edges = [
        Edge(tail, head, node_link.scalars(own) if isinstance(own, dict) else {"weight": own})
        for tail, pairs in lists.items()
        for head, own in pairs
        if isinstance(own, dict) or own or document.options.keep_zeros
    ]
    if n_zeros := sum(map(len, lists.values())) - len(edges):
        document.findings.leave_out(f"As in a matrix, the entries of 0 ({n_zeros:,}) are no edges.")
    document.note("Each name has an edge to those that it lists.")
    if document.options.two_sided:
        return on_two_sides(document, list(lists), edges)
    # As in a matrix, the two ways are one edge only if they are alike.
    arcs = {(edge.tail, edge.head): edge.attributes for edge in edges}
    is_symmetric = all(arcs.get((head, tail)) == own for (tail, head), own in arcs.items())
    why = f"{'the' if is_symmetric else 'not all'} lists name each other alike"
    if is_symmetric and document.options.directed:
        is_symmetric = False  # The two arcs are there already.
    vertices: dict[str, dict[str, str]] = {name: {} for name in (*lists, *(e.head for e in edges))}
    return assemble_objects(document, vertices, edges, not is_symmetric, why=why)


def _names_own_keys(lists: dict[str, Any]) -> bool:
    return any(str(name) in lists for names in lists.values() for name in names)


def _is_name(value: Any) -> bool:
    return type(value) in (str, int)


def _are_names(value: Any) -> bool:
    return isinstance(value, list) and all(map(_is_name, value))


def _are_versions(value: Any) -> bool:
    return isinstance(value, dict) and _are(list(value.values()), str)


def _are(items: Any, kind: Any) -> bool:
    return isinstance(items, list) and bool(items) and all(isinstance(i, kind) for i in items)


def _unknown_shape() -> CyclescopeError:
    return CyclescopeError(
        "The JSON has no list named 'links' or 'edges', no records and no lists of neighbours. "
        "Export node-link JSON or GraphML."
    )


JSON = Format(
    "json",
    "JSON",
    ("json", "cyjs", "jsonl", "ndjson"),
    _read,
    lambda document: _START.match(_COMMENT.sub("", document.head)),
    lambda _: True,
)
