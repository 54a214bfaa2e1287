"""Pajek networks and projects. networkx's reader knows neither lists nor projects."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..attributes import as_number
from ..errors import CyclescopeError, quoted
from ..graph import Graph
from .assembly import Edge, assemble_objects, numbered, told_apart, with_default_weight
from .document import Document, Format, damaged
from .limits import check_vertices

Row = tuple[int, list[str]]

_WORD = re.compile(r'"[^"]*"?|\S+')
_OF_VERTICES = ("partition", "vector")
_NOT_NETWORKS = (*_OF_VERTICES, "permutation", "cluster", "hierarchy")
_LINKS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")


@dataclass
class _Section:
    keyword: str
    line: int
    arguments: list[str]
    rows: list[Row] = field(default_factory=list)


def _objects(document: Document) -> list[list[_Section]]:
    """A project is networks, partitions and so on. Each is a heading and its sections."""
    objects: list[list[_Section]] = []
    for number, line in document.lines("%"):
        words = [word.strip('"') for word in _WORD.findall(line.removeprefix("*"))]
        if not line.startswith("*"):
            if not objects:
                raise damaged(number, "a Pajek file starts with *Vertices or *Network")
            objects[-1][-1].rows.append((number, words))
            continue
        section = _Section(words[0].lower() if words else "", number, words[1:])
        if section.keyword in ("network", *_NOT_NETWORKS):
            objects.append([section])
        elif section.keyword in ("vertices", *_LINKS):
            if not objects or (section.keyword == "vertices" and len(objects[-1]) > 1):
                objects.append([_Section("network", number, [])])
            objects[-1].append(section)
        elif section.keyword != "description":
            raise damaged(number, f"{quoted(line)} is no section that Cyclescope can read")
    return objects


def _read(document: Document) -> Graph:
    objects = _objects(document)
    networks = [sections for sections in objects if sections[0].keyword == "network"]
    titles = told_apart([" ".join(sections[0].arguments) for sections in networks])
    heading, *sections = networks[document.choose(titles, "network")]
    sizes = sections[0].arguments if sections and sections[0].keyword == "vertices" else []
    if not sizes or not all(size.isdecimal() for size in sizes[:2]):
        raise damaged(heading.line, "the network needs *Vertices and their number first")
    check_vertices(int(sizes[0]))
    vertices = _vertices(sections[0], int(sizes[0]))
    for heading, *rest in objects:
        values = [words[0] for section in rest for _, words in section.rows]
        if heading.keyword in _OF_VERTICES and len(values) == len(vertices):
            for attributes, value in zip(vertices.values(), values, strict=True):
                attributes[" ".join(heading.arguments) or heading.keyword] = as_number(value)
    edges: list[Edge] = []
    for section in sections[1:]:
        if section.keyword == "matrix":
            edges += _matrix(section, len(vertices), int(sizes[1]) if len(sizes) > 1 else 0)
        else:
            edges += [
                edge for row in section.rows for edge in _links(section.keyword, row, vertices)
            ]
    stated = any(edge.directed for edge in edges)
    return assemble_objects(document, vertices, with_default_weight(edges), stated, ("label",))


def _vertices(section: _Section, n_vertices: int) -> dict[str, dict[str, Any]]:
    vertices: dict[str, dict[str, Any]] = {name: {} for name in numbered(n_vertices)}
    for number, words in section.rows:
        attributes = vertices[_vertex(number, words[0], vertices)]
        attributes.update(zip(["label"], words[1:2], strict=False))
        position = [as_number(word) for word in words[2:4]]
        if len(position) == 2 and position[0] is not None and position[1] is not None:
            attributes.update(x=position[0], y=-position[1])
    return vertices


def _vertex(line: int, word: str, vertices: dict[str, Any]) -> str:
    if word.lstrip("0") not in vertices:
        raise damaged(line, f"{quoted(word)} is not a vertex number from 1 to {len(vertices):,}")
    return word.lstrip("0")


def _links(keyword: str, row: Row, vertices: dict[str, Any]) -> list[Edge]:
    line, words = row
    directed = keyword.startswith("arcs")
    words = words[1:] if words[0].endswith(":") else words  # The number of a relation.
    if keyword.endswith("list"):
        ends = [_vertex(line, word.lstrip("-"), vertices) for word in words]
        return [Edge(ends[0], head, {}, directed) for head in ends[1:]]
    if len(words) < 2:
        raise damaged(line, "an edge needs two vertices")
    weight = as_number(words[2]) if len(words) > 2 else None
    tail, head = (_vertex(line, word, vertices) for word in words[:2])
    return [Edge(tail, head, {} if weight is None else {"weight": weight}, directed)]


def _matrix(section: _Section, n_vertices: int, first_mode: int) -> list[Edge]:
    entries = []
    for line, words in section.rows:
        entries += [as_number(word) for word in words]
        if None in entries[-len(words) :]:
            raise damaged(line, "a matrix holds only numbers")
    n_rows, n_columns = first_mode or n_vertices, n_vertices - first_mode
    if len(entries) != n_rows * n_columns:
        raise CyclescopeError(
            f"The matrix at line {section.line:,} has {len(entries):,} entries, not {n_rows} by "
            f"{n_columns}."
        )
    matrix = np.array(entries).reshape(n_rows, n_columns)
    is_symmetric = not first_mode and np.array_equal(matrix, matrix.T)
    directed = not first_mode and not is_symmetric
    return [
        Edge(str(i + 1), str(j + 1 + first_mode), {"weight": entries[i * n_columns + j]}, directed)
        for i, j in np.argwhere(np.triu(matrix) if is_symmetric else matrix).tolist()
    ]


def _recognises(document: Document) -> bool:
    start = re.sub(r"^\s*%.*", "", document.head, flags=re.MULTILINE).lstrip().lower()
    return start.startswith(tuple(f"*{word}" for word in ("vertices", "network", *_NOT_NETWORKS)))


PAJEK = Format("pajek", "Pajek", ("net", "paj"), _read, _recognises)
