"""A list of cycles or paths as the rows of a table, with what the conditions read on each."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from ..basics.arrays import Array, sum_by
from ..graphs.attributes import record_column, record_signs
from ..graphs.graph import Graph, edges_between, numbers_in_input
from ..methods.general.lister import Batch
from ..preparing.merging import warn_of_added_weights
from ..problems.exact import integer_weights, unscaled
from ..running.deadline import Deadline
from .listing import batches
from .posing import Posed, pose
from .query import Query
from .where import chooses_records


class Rows(NamedTuple):
    """Routes of one length."""

    length: int
    routes: Array  # A row of the graph's vertex numbers for each.
    signs: Array | None  # 1 or -1; or 0 where an edge has both signs, and so the route has.
    weights: list[Any] | None  # Products, as exact as a weighted count.
    readings: Mapping[str, list[Any]] = MappingProxyType({})
    """Those of "first", "last", "total" and "product" that the conditions read."""
    records: Callable[[int], Array] | None = None
    """For a row's place, its records' numbers in the input. None for all that qualify."""


def posed_for_rows(graph: Graph, query: Query, deadline: Deadline) -> Posed:
    """Each route comes once. The query's sign and weight split and weigh nothing."""
    posed = pose(graph, replace(query, weight=None, oriented=False), deadline, for_search=True)
    return replace(posed, query=replace(posed.query, sign=None))


def links_of(posed: Posed, batch: Batch) -> Array:
    if batch.links is not None:
        return batch.links
    routes, length = batch.vertices, batch.vertices.shape[1] - posed.query.paths
    return edges_between(posed.graph, routes[:, :length], np.roll(routes, -1, axis=1)[:, :length])


def link_of_record(posed: Posed) -> Array:
    return posed.links.of_record if posed.links.are_choices else posed.graph.edge_of_record


def list_rows(graph: Graph, query: Query, deadline: Deadline) -> Iterator[Rows]:
    """The query's sign and weight give columns. A bad one raises at the call."""
    posed = posed_for_rows(graph, query, deadline)
    found, graph, where = batches(posed), posed.graph, posed.where
    of_record, n_links = link_of_record(posed), len(posed.links.edges)
    readers: dict[str, Callable[[Array], Any]] = {}

    def exactly(attribute: str, is_product: bool) -> Callable[[Array], list[Any]]:
        values, scale = integer_weights(graph, attribute)
        by_link, combine = sum_by(of_record, values, n_links), np.prod if is_product else np.sum
        return lambda links: [
            unscaled(own, scale, links.shape[1] if is_product else 1)
            for own in combine(by_link[links].astype(object), axis=1).tolist()
        ]

    def time_at(extreme: Any) -> Callable[[Array], list[Any]]:
        written = record_column(graph, where.time)[np.argsort(of_record)]
        written = written.astype(str) if written.dtype.kind in "mM" else written
        return lambda links: list(
            written[
                links[np.arange(len(links)), extreme(posed.links.times[links], axis=1)]
            ].tolist()
        )

    if (sign := query.sign or (where.sign and where.sign[0])) is not None:
        has = [np.bincount(of_record, record_signs(graph, sign) == s, n_links) > 0 for s in (1, -1)]
        signs = np.subtract(*has, dtype=np.int64)
        readers["sign"] = lambda links: signs[links].prod(axis=1)
    if query.weight is not None:
        if not chooses_records(where):
            warn_of_added_weights(graph, query.weight)
        readers["weight"] = exactly(query.weight, is_product=True)
    if where.time is not None:
        readers |= {"first": time_at(np.argmin), "last": time_at(np.argmax)}
    for name, bounded in (("total", where.total), ("product", where.product)):
        if bounded is not None:
            readers[name] = exactly(bounded[0], is_product=name == "product")

    def records_of(batch: Batch, place: int) -> Array:
        links = links_of(posed, batch.part(place, place + 1))
        return np.asarray(numbers_in_input(graph)[np.isin(of_record, links)])

    def rows_of(batch: Batch) -> Rows:
        links = links_of(posed, batch) if readers else batch.vertices
        read = {name: reader(links) for name, reader in readers.items()}
        length = batch.vertices.shape[1] - query.paths
        signs, weights = read.pop("sign", None), read.pop("weight", None)
        records = None if posed.links.distinct else partial(records_of, batch)
        return Rows(length, batch.vertices, signs, weights, read, records)

    return map(rows_of, found)
