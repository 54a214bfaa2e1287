"""What it costs to cut each edge or vertex, and which may not be cut."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..basics.arrays import Array, sum_by
from ..errors import CyclescopeError, quoted
from ..graphs.attributes import as_number, fault_of_record, record_numbers, vertex_column
from ..graphs.graph import Graph, edges_between
from ..problems.exact import as_integers, integer_weights, unscaled
from .query import are_several

_MOST_WHOLE = 10**7  # The solver's tolerances would blur larger ones.


class Costs:
    """`values` are floats in a unit that suits the solver, and infinite for what is kept."""

    def __init__(self, graph: Graph, of_vertices: bool, cost: str | None, keep: Any) -> None:
        self._exact, self._scale = _exact_costs(graph, of_vertices, cost)
        positive = self._exact[self._exact > 0]
        self._unit = math.gcd(*np.unique(positive).tolist()) or 1
        self.are_whole = int(positive.max(initial=0)) <= _MOST_WHOLE * self._unit
        if not self.are_whole:
            self._unit = max(int(positive.min()), int(positive.max()) // _MOST_WHOLE**2)
        self.values = (self._exact / self._unit).astype(np.float64)
        self.values[_kept(graph, of_vertices, keep)] = np.inf

    def of(self, items: Array) -> Any:
        return unscaled(sum(self._exact[items].tolist()), self._scale, 1)

    def less(self, items: Array, gap: float) -> Any:
        """Their cost, less a gap in the solver's unit."""
        top, bottom = gap.as_integer_ratio()
        total = sum(self._exact[items].tolist()) + -top * self._unit // bottom
        return unscaled(max(total, 0), self._scale, 1)


def _exact_costs(graph: Graph, of_vertices: bool, cost: str | None) -> tuple[Array, int]:
    if cost is None:
        return np.ones(graph.n_vertices if of_vertices else graph.n_edges, np.int64), 1
    if not of_vertices:
        if (is_negative := record_numbers(graph, cost) < 0).any():
            fault = fault_of_record(graph, cost, int(is_negative.argmax()), "0 or more")
            raise CyclescopeError(f"{fault} A cost cannot be negative.")
        values, scale = integer_weights(graph, cost)
        return sum_by(graph.edge_of_record, values, graph.n_edges), scale
    numbers = list(map(as_number, vertex_column(graph, cost).tolist()))
    for name, number in zip(graph.names, numbers, strict=True):
        if number is None or number < 0:
            raise CyclescopeError(
                f"Vertex {quoted(name)} has no {quoted(cost)} that is a number, 0 or more."
            )
    return as_integers(np.array(numbers))


def _kept(graph: Graph, of_vertices: bool, keep: Any) -> list[int]:
    given = list(keep) if isinstance(keep, Iterable) and not isinstance(keep, str) else [keep]
    if of_vertices:
        return list(map(graph.index, given))
    edges = []
    for pair in given:
        if not (are_several(pair) or isinstance(pair, tuple)) or len(pair) != 2:
            raise CyclescopeError(f"`keep` takes pairs (source, target), not {quoted(pair)}.")
        edges.append(int(edges_between(graph, *np.array(list(map(graph.index, pair))))))
        if edges[-1] < 0:
            raise CyclescopeError("There is no edge from {} to {}.".format(*map(quoted, pair)))
    return edges
