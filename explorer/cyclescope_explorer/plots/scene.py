"""The part of a graph that is drawn, and where."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

import cyclescope as cs
from cyclescope.errors import counted
from cyclescope.for_apps import as_number

from .curves import curves_of
from .layout import fitted, lay_out
from .sides import Sides, sides_of

MOST_EDGES, MOST_VERTICES = 12_000, 10_001
_PART_EDGES, _PART_VERTICES = 3_000, 400
_AXES = (("x", "y"), ("lon", "lat"), ("lng", "lat"), ("longitude", "latitude"))


@dataclass(frozen=True, eq=False)
class Scene:
    graph: cs.Graph
    vertices: np.ndarray  # The graph's, rising.
    edges: np.ndarray
    positions: np.ndarray
    caption: str = ""  # Says what part it is, if it is one.
    runs_back: np.ndarray | None = None  # For each of its edges, if it is drawn in layers.

    @property
    def is_whole(self) -> bool:
        return not self.caption

    @cached_property
    def ends(self) -> np.ndarray:
        """[edge, end], by place in `vertices`."""
        ends = np.stack([self.graph.tails[self.edges], self.graph.heads[self.edges]], axis=1)
        return np.searchsorted(self.vertices, ends)

    @cached_property
    def names(self) -> list[str]:
        return [str(name) for name in self.graph.names[self.vertices]]

    @cached_property
    def place(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.names)}

    @cached_property
    def sides(self) -> Sides | None:
        return sides_of(self.graph, self.vertices, self.ends)

    @cached_property
    def curves(self) -> np.ndarray:
        return curves_of(self.positions, self.ends, self.graph.directed, self.runs_back)

    def edge_between(self, u: int, v: int) -> int | None:
        """The place in `edges` of the one from one place to another, if that is drawn."""
        is_it = (self.ends == (u, v)).all(axis=1)
        if not self.graph.directed:
            is_it |= (self.ends == (v, u)).all(axis=1)
        return int(is_it.argmax()) if is_it.any() else None


def scene_of(graph: cs.Graph, around: int | list[int] | None = None) -> Scene:
    """The whole graph if it can be drawn, or else its core or some vertices' surroundings."""
    caption, vertices = "", np.arange(graph.n_vertices)
    if graph.n_edges > MOST_EDGES or graph.n_vertices > MOST_VERTICES:
        ranked = _core(graph) if around is None else _surroundings(graph, around)
        vertices = _as_many_as_fit(graph, ranked)
        part = (
            "its best-connected"
            if around is None
            else f"the surroundings of {graph.names[np.ravel(around)[0]]},"
        )
        caption = (
            f"Too large to draw whole: showing {part} "
            f"{counted(len(vertices), 'vertex', 'vertices')}. "
            "Counts cover the whole graph."
        )
    return _laid_out(graph, vertices, _edges_among(graph, vertices), caption)


def scene_among(graph: cs.Graph, vertices: np.ndarray, with_loops: bool = True) -> Scene:
    """These vertices alone, or the best-connected of them if they are too many to draw."""
    vertices, edges = np.sort(vertices), _edges_among(graph, vertices)
    if len(edges) > MOST_EDGES or len(vertices) > MOST_VERTICES:
        ends = np.append(graph.tails[edges], graph.heads[edges])
        ranked = np.argsort(-np.bincount(ends), kind="stable")[: min(_PART_VERTICES, len(vertices))]
        vertices = _as_many_as_fit(graph, ranked)
        edges = _edges_among(graph, vertices)
    edges = edges[(graph.tails[edges] != graph.heads[edges]) | with_loops]
    return _laid_out(graph, vertices, edges, "A part of the graph.")


def _laid_out(graph: cs.Graph, vertices: np.ndarray, edges: np.ndarray, caption: str) -> Scene:
    positions = _own_positions(graph, vertices)
    if positions is None:
        ends = (np.searchsorted(vertices, end[edges]) for end in (graph.tails, graph.heads))
        positions = lay_out(len(vertices), *ends)
    return Scene(graph, vertices, edges, positions, caption)


def _edges_among(graph: cs.Graph, vertices: np.ndarray) -> np.ndarray:
    is_in = np.zeros(graph.n_vertices, bool)
    is_in[vertices] = True
    return np.flatnonzero(is_in[graph.tails] & is_in[graph.heads])


def _core(graph: cs.Graph) -> np.ndarray:
    ranked = np.argsort(-graph.degrees, kind="stable")[:_PART_VERTICES]
    # In a sparse graph the best-connected vertices may not even touch.
    is_knit = len(_edges_among(graph, ranked)) >= len(ranked)
    return ranked if is_knit else _surroundings(graph, int(ranked[0]))


def _surroundings(graph: cs.Graph, start: int | list[int]) -> np.ndarray:
    found, seen = np.unique(start), np.zeros(graph.n_vertices, bool)
    most = max(_PART_VERTICES, len(found))
    for _ in range(15):
        seen[found] = True
        leaving = np.flatnonzero(seen[graph.tails] != seen[graph.heads])
        ends = np.concatenate([graph.tails[leaving], graph.heads[leaving]])
        ring, links = np.unique(ends[~seen[ends]], return_counts=True)
        found = np.concatenate([found, ring[np.argsort(-links, kind="stable")]])
        if not len(ring) or len(found) >= _PART_VERTICES:
            break
    return found[:most]


def _as_many_as_fit(graph: cs.Graph, ranked: np.ndarray) -> np.ndarray:
    rank = np.zeros(graph.n_vertices, np.int32)
    rank[ranked] = np.arange(len(ranked))
    edges = _edges_among(graph, ranked)
    joins_at = np.sort(np.maximum(rank[graph.tails[edges]], rank[graph.heads[edges]]))
    return np.sort(ranked[: joins_at[_PART_EDGES]] if len(edges) > _PART_EDGES else ranked)


def _own_positions(graph: cs.Graph, vertices: np.ndarray) -> np.ndarray | None:
    columns = {key.casefold(): column for key, column in graph.vertex_attributes.items()}
    for axes in _AXES:
        if all(axis in columns for axis in axes) and len(vertices):
            numbers = [[as_number(value) for value in columns[axis][vertices]] for axis in axes]
            positions = np.array(numbers, dtype=float).T
            if (
                np.isfinite(positions).all()
                and len(np.unique(positions, axis=0)) > len(vertices) / 2
            ):
                return fitted(positions)
    return None
