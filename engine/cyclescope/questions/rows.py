"""A list of cycles or paths as the rows of a table, with the sign and the weight of each."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..basics.arrays import Array
from ..graphs.graph import Graph, edges_between
from ..problems.exact import unscaled
from ..running.deadline import Deadline
from .listing import batches
from .posing import pose
from .query import Query


class Rows(NamedTuple):
    """Routes of one length."""

    length: int
    routes: Array  # A row of the graph's vertex numbers for each.
    signs: Array | None  # 1 or -1; or 0 where an edge has both signs, and so the route has.
    weights: list[Any] | None  # Products, as exact as a weighted count.


def list_rows(graph: Graph, query: Query, deadline: Deadline) -> Iterator[Rows]:
    """The query's sign and weight give columns. A bad one raises at the call."""
    posed = pose(graph, query, in_one_piece=True)
    found = batches(posed, deadline)
    signs = None if query.sign is None else posed.weightings[1]
    weights, scale = (None, 1) if query.weight is None else posed.weights

    def rows_of(routes: Array) -> Rows:
        length = routes.shape[1] - query.paths
        if signs is None and weights is None:
            return Rows(length, routes, None, None)
        tails, heads = routes[:, :length], np.roll(routes, -1, axis=1)[:, :length]
        edges = edges_between(posed.graph, tails, heads)
        products = None
        if weights is not None:
            scaled = weights[edges].astype(object).prod(axis=1).tolist()
            products = [unscaled(product, scale, length) for product in scaled]
        return Rows(length, routes, None if signs is None else signs[edges].prod(axis=1), products)

    return map(rows_of, found)
