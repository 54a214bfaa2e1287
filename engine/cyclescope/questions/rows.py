"""A list of cycles or paths as the rows of a table, with the sign and the weight of each."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..basics.arrays import Array
from ..errors import CyclescopeError
from ..graphs.attributes import edge_signs, fault_of_record, record_signs
from ..graphs.graph import Graph
from ..methods.listing.batches import Check
from ..problems.exact import integer_weights, unscaled
from ..problems.signs import signed_part
from .listing import cycle_batches, path_batches


class Rows(NamedTuple):
    """Routes of one length."""

    length: int
    routes: Array  # A row of the graph's vertex numbers for each.
    signs: Array | None  # 1 or -1; or 0 where an edge has both signs, and so the route has.
    weights: list[Any] | None  # Products, as exact as a weighted count.


def listed_part(graph: Graph, paths: bool, sign: str | None, skip_unsigned: bool) -> Graph:
    """The graph whose routes are listed: the same vertices, less any edges that have no sign."""
    if sign is None:
        return graph
    if paths and not skip_unsigned and not (signs := record_signs(graph, sign)).all():
        fault = fault_of_record(graph, sign, int(np.argmin(signs != 0)), "a sign")
        raise CyclescopeError(f"{fault} To leave it out, give the option `skip_unsigned=True`.")
    return signed_part(graph, sign, skip_unsigned)


def list_rows(
    graph: Graph,
    max_length: int | None,
    min_length: int,
    check: Check,
    *,
    paths: bool,
    sign: str | None,
    weight: str | None,
    **keywords: Any,
) -> Iterator[Rows]:
    """`keywords` are those of `list_cycles` or `list_paths`. Bad ones raise at the call."""
    if keywords.get("time") is not None and (sign is not None or weight is not None):
        raise CyclescopeError("Signs and weights do not go with `time`. Each works without it.")
    find: Any = path_batches if paths else cycle_batches
    batches = find(graph, max_length, min_length, check=check, **keywords)
    signs = None if sign is None else np.subtract(*edge_signs(graph, sign), dtype=np.int64)
    weights, scale = (None, 1) if weight is None else integer_weights(graph, weight)
    keys = graph.tails.astype(np.int64) * graph.n_vertices + graph.heads

    def rows_of(routes: Array) -> Rows:
        length = routes.shape[1] - paths
        if signs is None and weights is None:
            return Rows(length, routes, None, None)
        tails, heads = routes[:, :length], np.roll(routes, -1, axis=1)[:, :length]
        if not graph.directed:
            tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
        edges = np.searchsorted(keys, tails.astype(np.int64) * graph.n_vertices + heads)
        products = None
        if weights is not None:
            scaled = weights[edges].astype(object).prod(axis=1).tolist()
            products = [unscaled(product, scale, length) for product in scaled]
        return Rows(length, routes, None if signs is None else signs[edges].prod(axis=1), products)

    return map(rows_of, batches)
