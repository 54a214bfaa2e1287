"""From the records that a reader found to a graph, with notes on direction and merging."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..basics.arrays import Array, object_array
from ..doubts import direction_doubt
from ..errors import counted, quoted
from ..graphs.adjacency import from_matrix, from_two_sided
from ..graphs.columns import weight_column
from ..graphs.graph import Graph, with_columns
from ..graphs.records import attribute_columns
from .column_types import typed_attributes
from .document import Document
from .limits import check_expansion
from .mirrors import without_mirror_images


class Records(NamedTuple):
    names: Sequence[Hashable]
    tails: Array
    heads: Array
    attributes: dict[str, Array]
    vertex_attributes: dict[str, Array] | None = None
    both_ways: Array | None = None  # In a file of arcs and edges, which records are edges.
    numbers: Array | None = None  # Their places in the file, if some rows were left out.


class Edge(NamedTuple):
    tail: str
    head: str
    attributes: Mapping[str, Any]
    directed: bool | None = None


def assemble(
    document: Document, records: Records, stated: bool | None, why: str = "the file says so"
) -> Graph:
    """`stated` is the direction that the file gives, if it gives one."""
    directed = document.direction(stated, why)
    tails, heads, attributes = records.tails, records.heads, dict(records.attributes)
    if not document.findings.types:  # A table's columns have theirs already.
        attributes = typed_attributes(document, attributes)
    weight = weight_column(attributes)
    if weight not in (None, "weight") and attributes[str(weight)].dtype.kind in "if":
        attributes["weight"] = attributes[str(weight)]
        document.note(f"Weights are from {quoted(weight)}.")
    numbers = np.arange(len(tails)) if records.numbers is None else records.numbers
    kept: Array | slice = slice(None)
    if not directed:
        kept = without_mirror_images(document, tails, heads, attributes, stated)
    elif records.both_ways is not None and records.both_ways.any():
        doubled = np.flatnonzero(records.both_ways & (tails != heads))
        kept = np.append(np.arange(len(tails)), doubled)
        document.note(f"{counted(len(doubled), 'undirected edge')} became pairs of arcs.")
        tails, heads = np.append(tails, heads[doubled]), np.append(heads, tails[doubled])
    if not directed:
        tails, heads = tails[kept], heads[kept]
    graph = Graph(
        records.names,
        tails,
        heads,
        directed=directed,
        record_attributes={key: column[kept] for key, column in attributes.items()},
        vertex_attributes=records.vertex_attributes,
        record_numbers=numbers[kept],
    )
    if len(tails) > graph.n_edges:
        document.note(
            f"{len(tails):,} records merged into {counted(graph.n_edges, 'edge')}; "
            "parallel ones add to an edge's multiplicity."
        )
    return graph


def assemble_objects(
    document: Document,
    vertices: Mapping[str, Mapping[str, Any]],
    edges: Sequence[Edge],
    stated: bool | None,
    named_by: Sequence[str] = (),
    why: str = "the file says so",
) -> Graph:
    """Vertices go by the first of the attributes `named_by` that tells them apart, or by id."""
    place = {name: i for i, name in enumerate(vertices)}
    ends = [place.setdefault(end, len(place)) for edge in edges for end in edge[:2]]
    if vertices and len(place) > len(vertices):
        document.findings.warn(
            f"Edges name {counted(len(place) - len(vertices), 'vertex', 'vertices')} that the "
            f"file does not declare, such as {quoted(list(place)[len(vertices)])}. They were added."
        )
    tails, heads = np.array(ends, dtype=np.int32).reshape(-1, 2).T
    columns = _columns([vertices.get(name, {}) for name in place])
    names = list(place)
    # Cytoscape's ids are serial numbers of one session, and its names need not differ.
    title = next((key for key in ("name", "shared_name", "shared name") if key in columns), None)
    if title and columns.keys() & {"SUID", "shared_name", "shared name"}:
        columns.setdefault("id", object_array(names))
        names = told_apart(["" if v is None else str(v) for v in columns[title].tolist()])
        document.note(f"Vertices are named by their {quoted(title)}.")
        named_by = ()
    for key in named_by:
        labels = [None if v is None else str(v) for v in columns.get(key, np.zeros(0)).tolist()]
        if all(labels) and len(set(labels)) == len(names) and labels != names:
            columns.setdefault("id", object_array(names))
            names = [str(label) for label in labels]
            document.note(f"Vertices are named by their {quoted(key)}.")
            break
    kinds = [stated if edge.directed is None else edge.directed for edge in edges]
    if set(kinds) - {stated}:
        stated = any(kinds)
    attributes = _columns([edge.attributes for edge in edges])
    both_ways = np.array([kind is False for kind in kinds], dtype=bool)
    records = Records(names, tails, heads, attributes, columns, both_ways)
    return assemble(document, records, stated, why)


def _columns(rows: Sequence[Mapping[str, Any]]) -> dict[str, Array]:
    n_keys = len({key for row in rows for key in row})
    check_expansion(n_keys * len(rows), 4 * (len(rows) + sum(map(len, rows))))
    return attribute_columns(rows)


def with_default_weight(edges: Sequence[Edge]) -> list[Edge]:
    """For formats whose specification makes a missing weight 1."""
    if not any("weight" in edge.attributes for edge in edges):
        return list(edges)
    return [edge._replace(attributes={"weight": 1, **edge.attributes}) for edge in edges]


def assemble_matrix(
    document: Document,
    matrix: Any,
    names: Sequence[str] | None = None,
    column_names: Sequence[str] | None = None,
) -> Graph:
    """Vertices without names are numbered from 1. A matrix that is not square has two sides."""
    directed, two_sided = document.options.directed, document.options.two_sided
    if matrix.ndim == 2 and (two_sided or (two_sided is None and len(set(matrix.shape)) == 2)):
        graph = from_two_sided(matrix, names, column_names, bool(directed))
        document.findings.notes += graph.notes
        document.direction(False, "a two-sided graph is")
        return _with_types(document, graph)
    if names is None and matrix.ndim == 2:
        names = numbered(matrix.shape[0])
    graph = from_matrix(matrix, directed, names)
    document.findings.notes += graph.notes
    if graph.directed and directed is None and graph.n_edges > 2:
        if (graph.tails <= graph.heads).all() or (graph.tails >= graph.heads).all():
            cause = "Only one triangle of the matrix is filled, as if for an undirected graph."
            document.findings.warn(direction_doubt(cause, directed=True))
    return _with_types(document, graph)


def _with_types(document: Document, graph: Graph) -> Graph:
    return with_columns(graph, typed_attributes(document, graph.record_attributes))


def numbered(n_vertices: int, first: int = 1) -> list[str]:
    return [str(number) for number in range(first, first + n_vertices)]


def told_apart(names: Sequence[str]) -> list[str]:
    """The names, with a number after any that is empty or repeated."""
    uses = Counter(names)
    return [
        name if name and uses[name] == 1 else f"{name} ({place})".strip()
        for place, name in enumerate(names, 1)
    ]
