"""Pajek networks and projects. networkx's reader knows neither lists nor projects."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..doubts import Doubt
from ..errors import CyclescopeError, listed, quoted
from ..graphs.attributes import as_number
from ..graphs.graph import Graph
from .assembly import Edge, assemble_objects, numbered, told_apart, with_default_weight
from .document import Document, Format, damaged
from .limits import check_vertices

Row = tuple[int, list[str]]

_WORD = re.compile(r'"[^"]*"?|\S+')
_RELATION = re.compile(r":\s*(\d+)\s*(.*)")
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
    (heading, *sections), relation = _choose(document, networks)
    sizes = sections[0].arguments if sections and sections[0].keyword == "vertices" else []
    if not sizes or not all(size.isdecimal() for size in sizes[:2]):
        raise damaged(heading.line, "the network needs *Vertices and their number first")
    check_vertices(int(sizes[0]), len(document.data))
    vertices = _vertices(sections[0], int(sizes[0]))
    for heading, *rest in objects:
        values = [words[0] for section in rest for _, words in section.rows]
        if heading.keyword in _OF_VERTICES and len(values) == len(vertices):
            for attributes, value in zip(vertices.values(), values, strict=True):
                attributes[" ".join(heading.arguments) or heading.keyword] = _number(value)
    edges: list[Edge] = []
    relations = _relations(sections)
    for section in sections[1:]:
        if section.keyword == "matrix":
            first_mode = int(sizes[1]) if len(sizes) > 1 else 0
            parts = [(_relation(section), _matrix(section, len(vertices), first_mode))]
        else:
            parts = [
                (_relation(section, row), _links(section.keyword, row, vertices))
                for row in section.rows
            ]
        for number, links in parts:
            if relation in (None, number):
                named = {"relation": relations[number]} if len(relations) > 1 else {}
                edges += (
                    [e._replace(attributes={**e.attributes, **named}) for e in links]
                    if named
                    else links
                )
    stated = any(edge.directed for edge in edges)
    return assemble_objects(document, vertices, with_default_weight(edges), stated, ("label",))


def _choose(
    document: Document, networks: list[list[_Section]]
) -> tuple[list[_Section], str | None]:
    """A network, and the number of a relation if only one of its several is selected."""
    relations = [found if len(found := _relations(network)) > 1 else {} for network in networks]
    titles = told_apart(
        [
            " ".join(network[0].arguments) or "all relations" * bool(found)
            for network, found in zip(networks, relations, strict=True)
        ]
    )
    choices: dict[str, tuple[int, str | None]] = {t: (i, None) for i, t in enumerate(titles)}
    for place, found in enumerate(relations):
        for number, name in found.items():
            is_clear = len(networks) == 1 and name not in choices
            choices[name if is_clear else f"{titles[place]}: {name}"] = place, number
    names, can_select = list(choices), not document.chosen
    place, relation = choices[names[document.choose(names, "network", range(len(titles)))]]
    if relations[place] and not (can_select and document.options.select is not None):
        kinds = listed(list(relations[place].values()))
        cause = f"The network has several relations, which were read as one: {kinds}."
        alone = next(name for name in names[len(titles) :] if choices[name][0] == place)
        settled = Doubt(
            cause, f"Read only {quoted(alone)}", {"select": alone}, {"select": titles[place]}
        )
        document.findings.warn(settled if can_select else cause)
    return networks[place], relation


def _relation(section: _Section, row: Row | None = None) -> str:
    """A relation's number stands in the heading, as in *Arcs :2 "owes", or before a row."""
    if row and row[1][0].endswith(":"):
        return row[1][0][:-1]
    heading = _RELATION.match(" ".join(section.arguments[:3]))
    return heading[1] if heading else ""


def _relations(sections: list[_Section]) -> dict[str, str]:
    """The names of the relations that have links, by their numbers."""
    titles: dict[str, str] = {}
    used: dict[str, None] = {}
    for section in sections:
        if section.keyword in _LINKS:
            if (heading := _RELATION.match(" ".join(section.arguments))) and heading[2]:
                titles[heading[1]] = heading[2]
            used |= dict.fromkeys(_relation(section, row) for row in section.rows)
    names = [titles.get(number, f"relation {number or 0}") for number in used]
    return dict(zip(used, told_apart(names), strict=True))


def _number(word: str) -> int | float | None:
    """Pajek writes the decimal mark of its computer, and never groups thousands."""
    return as_number(word.replace(",", "."))


def _vertices(section: _Section, n_vertices: int) -> dict[str, dict[str, Any]]:
    vertices: dict[str, dict[str, Any]] = {name: {} for name in numbered(n_vertices)}
    for number, words in section.rows:
        attributes = vertices[_vertex(number, words[0], vertices)]
        attributes.update(zip(["label"], words[1:2], strict=False))
        position = [_number(word) for word in words[2:4]]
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
    weight = _number(words[2]) if len(words) > 2 else None
    if weight is None and len(words) > 2 and not words[2][:1].isalpha():
        raise damaged(line, f"the weight {quoted(words[2])} is not a number")
    tail, head = (_vertex(line, word, vertices) for word in words[:2])
    return [Edge(tail, head, {} if weight is None else {"weight": weight}, directed)]


def _matrix(section: _Section, n_vertices: int, first_mode: int) -> list[Edge]:
    entries = []
    for line, words in section.rows:
        entries += [_number(word) for word in words]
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
    start = next(document.first_lines("%"), "").lower()
    return start.startswith(tuple(f"*{word}" for word in ("vertices", "network", *_NOT_NETWORKS)))


PAJEK = Format("pajek", "Pajek", ("net", "paj"), _read, _recognises)
