"""Graphs from networkx, igraph, rustworkx and RDKit.

An object is known by the package of its class, so that none of them need be installed.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from .graph import Graph
from .parts import MARK, taken_apart
from .records import Attributes, Edge, from_records

Atom = tuple[str, Any, Any]  # Its element, and its x and y if it has any.
Bond = tuple[int, int, float]  # The places of its atoms, and its order.


def from_library(obj: Any, directed: bool | None) -> Graph | None:
    """None if it is no graph of theirs."""
    classes = _classes(obj.__class__)
    if ("networkx", "Graph") in classes:
        return from_networkx(obj, directed)
    if classes & {("networkx", "OutEdgeView"), ("networkx", "OutEdgeDataView")}:
        return _from_edge_view(obj, directed)
    if ("igraph", "Graph") in classes:
        return _from_igraph(obj, directed)
    if classes & {("rustworkx", "PyGraph"), ("rustworkx", "PyDiGraph")}:
        return _from_rustworkx(obj, ("rustworkx", "PyDiGraph") in classes, directed)
    if is_molecule(obj):
        vertices, edges = molecule_records(*atoms_and_bonds(obj))
        return _assembled(dict(enumerate(vertices)), list(edges), False, directed)
    return None


@lru_cache(maxsize=64)
def _classes(own: type) -> set[tuple[str, str]]:
    return {(kind.__module__.partition(".")[0], kind.__name__) for kind in own.__mro__}


def is_networkx(obj: Any) -> bool:
    return ("networkx", "Graph") in _classes(obj.__class__)


def is_molecule(obj: Any) -> bool:
    return ("rdkit", "Mol") in _classes(obj.__class__)


def molecule_pairs(molecule: Any) -> list[tuple[int, int]]:
    return [(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in _bonds(molecule)]


def atoms_and_bonds(molecule: Any) -> tuple[list[Atom], list[Bond]]:
    """Of an RDKit molecule, in its own order."""
    n_atoms = molecule.GetNumAtoms()
    points = [(None, None)] * n_atoms
    if molecule.GetNumConformers():
        points = molecule.GetConformer().GetPositions()[:, :2].tolist()
    atoms = [(molecule.GetAtomWithIdx(i).GetSymbol(), x, y) for i, (x, y) in enumerate(points)]
    return atoms, [
        (bond.GetBeginAtomIdx(), bond.GetEndAtomIdx(), bond.GetBondTypeAsDouble())
        for bond in _bonds(molecule)
    ]


def _bonds(molecule: Any) -> Iterator[Any]:
    """GetBonds gives the same, more slowly."""
    return map(molecule.GetBondWithIdx, range(molecule.GetNumBonds()))


def molecule_records(
    atoms: list[Atom], bonds: list[Bond]
) -> tuple[list[Attributes], list[tuple[int, int, Attributes]]]:
    """The attributes of each vertex, and the edges with theirs."""
    vertices: list[Attributes] = [{"label": element, "x": x, "y": y} for element, x, y in atoms]
    return vertices, [(u, v, {"order": order}) for u, v, order in bonds]


def networkx_pairs(graph: Any, most: int) -> tuple[list[tuple[int, int]], bool] | None:
    """Its distinct edges as places, and whether they are arcs. None if there are too many."""
    rows, directed = dict(graph.adjacency()), graph.is_directed()
    if sum(map(len, rows.values())) > most * (1 if directed else 2):
        return None
    place = dict(zip(rows, range(len(rows)), strict=True))
    pairs = [
        (tail, head)
        for tail, row in enumerate(rows.values())
        for name in row
        if (head := place[name]) >= tail or directed
    ]
    return (pairs, directed) if len(pairs) <= most else None


def from_networkx(graph: Any, directed: bool | None = None) -> Graph:
    edges = [
        (tail, head, part)
        for tail, head, data in graph.edges(data=True)
        for part in (taken_apart(data) if MARK in data else (data,))
    ]
    return _assembled(dict(graph.nodes(data=True)), edges, graph.is_directed(), directed)


def _from_edge_view(view: Any, directed: bool | None) -> Graph:
    is_directed = type(view).__name__.startswith(("Out", "In"))
    if isinstance(view, Mapping):
        edges = [(key[0], key[1], data) for key, data in view.items()]
    else:
        n_places = 3 if getattr(view, "keys", False) else 2  # A multigraph's key is no weight.
        edges = [(e[0], e[1], _payload(e[-1] if len(e) > n_places else None)) for e in view]
    # An undirected view is a list of edges: each becomes one arc, not two.
    return from_records({}, edges, is_directed if directed is None else directed)


def _from_igraph(graph: Any, directed: bool | None) -> Graph:
    vertices = [vertex.attributes() for vertex in graph.vs]
    names = _names([vertex.get("name") for vertex in vertices], range(len(vertices)))
    edges = [(names[edge.source], names[edge.target], edge.attributes()) for edge in graph.es]
    return _assembled(dict(zip(names, vertices, strict=True)), edges, graph.is_directed(), directed)


def _from_rustworkx(graph: Any, is_directed: bool, directed: bool | None) -> Graph:
    places, payloads = list(graph.node_indices()), list(graph.nodes())
    name = dict(zip(places, _names(payloads, places), strict=True))
    vertices = {name[i]: _payload(p, "label") for i, p in zip(places, payloads, strict=True)}
    edges = [(name[u], name[v], _payload(p)) for u, v, p in graph.weighted_edge_list()]
    return _assembled(vertices, edges, is_directed, directed)


def _names(given: list[Any], places: Sequence[int]) -> Sequence[Hashable]:
    """The names given, if they tell every vertex apart."""
    try:
        return given if len(set(given) - {None}) == len(given) else places
    except TypeError:
        return places


def _payload(value: object, key: str = "weight") -> Attributes:
    return value if isinstance(value, Mapping) else {} if value is None else {key: value}


def _assembled(
    vertices: Mapping[Hashable, Attributes],
    edges: list[Edge],
    is_directed: bool,
    directed: bool | None,
) -> Graph:
    if directed and not is_directed:
        edges += [(head, tail, data) for tail, head, data in edges if tail != head]
    return from_records(vertices, edges, is_directed if directed is None else directed)
