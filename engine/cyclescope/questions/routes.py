"""Examples of what any question counts, as routes that a drawing can light up."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from ..basics.arrays import Array
from ..graphs.attributes import edge_signs, vertex_labels
from ..graphs.filtering import with_records
from ..graphs.graph import Graph
from ..problems.signs import signed_part
from .examples import Routes, find_cycles, find_paths


@dataclass(frozen=True)
class Wanted:
    """The cycles, or paths, of one length that are looked for."""

    length: int
    paths: bool = False
    oriented: bool = False
    through: str | None = None
    source: str | None = None
    target: str | None = None
    sign: tuple[str, int] | None = None
    """An edge attribute, and 1 or -1."""
    labels: tuple[str, tuple[Any, ...]] | None = None
    """A vertex attribute, and the sequence of its values."""


def example_routes(
    graph: Graph, edges: Array, wanted: Wanted, check: Callable[[], None]
) -> Iterator[list[Hashable]]:
    """Routes over the marked edges, by vertex names. A cycle ends where it began.

    `check` is called now and then, and may raise.
    """
    graph = with_records(graph, edges[graph.edge_of_record], [], drop_bare_vertices=True)
    if wanted.sign is not None:
        graph = signed_part(graph, wanted.sign[0], skip_unsigned=True)
    if not {wanted.through, wanted.source, wanted.target} <= {None, *map(str, graph.names)}:
        return
    if wanted.paths:
        routes = find_paths(graph, wanted.length, wanted.source, wanted.target, check)
    else:
        through = None if wanted.through is None else graph.index(wanted.through)
        cycles = find_cycles(graph, wanted.length, through, wanted.oriented, check)
        routes = ([*cycle, cycle[0]] for cycle in cycles)
    if wanted.sign is not None:
        routes = _with_sign(graph, *wanted.sign, routes)
    if wanted.labels is not None:
        routes = _with_labels(graph, *wanted.labels, routes)
    for route in routes:
        yield graph.names[route].tolist()


def _with_sign(graph: Graph, attribute: str, sign: int, routes: Routes) -> Routes:
    positive, negative = edge_signs(graph, attribute)
    sums = (positive.astype(int) - negative).tolist()  # 0 where the edge has both signs.
    by_ends = dict(
        zip(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True), sums, strict=True)
    )
    for route in routes:
        steps = pairwise(route)
        if np.prod([by_ends[step if step in by_ends else step[::-1]] for step in steps]) != -sign:
            yield route


def _with_labels(graph: Graph, attribute: str, wanted: tuple[Any, ...], routes: Routes) -> Routes:
    codes, labels = vertex_labels(graph, attribute)
    turns = {wanted[i:] + wanted[:i] for i in range(len(wanted))}
    for route in routes:
        is_cycle = route[0] == route[-1]
        word = tuple(labels[code] for code in codes[route[is_cycle:]])
        if {word, word if graph.directed else word[::-1]} & (turns if is_cycle else {wanted}):
            yield route
