"""The scores that a graph allows, the best routes as rows, and the records behind any row."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..basics.arrays import Array
from ..errors import CyclescopeError
from ..graphs.attributes import edge_signs, record_numbers, record_signs
from ..graphs.column_types import column_type
from ..graphs.graph import Graph, edges_between, numbers_in_input, with_records
from ..running.controls import Controls
from ..running.deadline import Cancelled, Deadline
from .best import find_leaders
from .query import Query
from .rows import Rows
from .scoring import SCORES
from .tables import route_table
from .where import ANY

_OF_THE_SHAPE = ("all_of", "any_of", "avoid", "edges", "avoid_edges", "chordless", "rings")
_OF_POSITIVE_NUMBERS = ("product", "geomean")


def allowed_scores(graph: Graph) -> dict[str, list[str]]:
    """For each column that has a number in every record, the scores that can be made of it."""
    allowed = {}
    for title, cells in graph.record_attributes.items():
        with suppress(CyclescopeError):
            if len(cells) and column_type(title, cells) in ("number", "money", "sign"):
                is_positive = (record_numbers(graph, title) > 0).all()
                allowed[title] = [s for s in SCORES if is_positive or s not in _OF_POSITIVE_NUMBERS]
    return allowed


def best_rows(
    graph: Graph,
    query: Query,
    controls: Controls,
    by: str | None,
    k: int,
    score: str = "sum",
    largest: bool = False,
) -> tuple[list[Rows], bool]:
    """`best_routes` with a batch for each route, and whether the search ran to its end.

    With `by`, a row reads its "score", and its records and its sign are those that give it.
    """
    leaders, is_complete = find_leaders(graph, query, controls, by, k, score, largest)
    graph, required = leaders.posed.graph, query.where.sign
    numbers, sign = numbers_in_input(graph), query.sign or (required and required[0])
    if sign is not None:
        of_records = record_signs(graph, sign)
        of_edges = np.subtract(*edge_signs(graph, sign), dtype=np.int64)

    def row(value: Any, route: list[int], links: Array) -> Rows:
        own, signs = Rows(len(links), np.array([route]), None, None), None
        if by is not None:
            records = leaders.scoring.records(links)
            own = own._replace(readings={"score": [value]}, records=lambda _: numbers[records])
        if required and required[0] == sign:
            signs = np.array(required[1:])
        elif sign is not None and by is not None:
            signs = of_records[records].prod(keepdims=True)
        elif sign is not None:
            signs = of_edges[_edges_along(graph, _closed(route, query))].prod(keepdims=True)
        return own._replace(signs=signs)

    return [row(*own) for own in leaders.ranked()], is_complete


def row_records(
    graph: Graph, query: Query, deadline: Deadline, rows: Rows, place: int
) -> pd.DataFrame:
    """`route_table`'s rows for one row of the query's list, from that row's first vertex."""
    route = _closed(rows.routes[place].tolist(), query)
    edges, names, numbers = _edges_along(graph, route), graph.names[route], numbers_in_input(graph)
    if rows.records is None:
        is_kept = np.isin(graph.edge_of_record, edges)
        # The route has the shape that was asked for, which its own edges could not show.
        shapeless = {name: getattr(ANY, name) for name in _OF_THE_SHAPE}
        query = replace(query, where=replace(query.where, distinct=True, **shapeless))
    else:
        is_kept, query = np.isin(numbers, rows.records(place)), Query(paths=query.paths)
    ends = {"source": names[0], "target": names[-1]} if query.paths else {}
    query = replace(query, max_length=rows.length, min_length=rows.length, **ends)
    part = with_records(graph, is_kept, [], drop_bare_vertices=True)
    table = route_table(part, query, Controls(cancel=deadline), limit=1)
    if table.empty:
        raise Cancelled
    # A search of the part alone may begin elsewhere, or go the other way round.
    records = pd.Index(numbers[is_kept]).get_indexer(pd.Index(table["record"]))
    positions = pd.Index(edges).get_indexer(pd.Index(graph.edge_of_record[is_kept][records]))
    table = table.assign(position=positions, source=names[positions], target=names[positions + 1])
    return table.sort_values("position", kind="stable", ignore_index=True)


def _closed(route: list[int], query: Query) -> list[int]:
    return route if query.paths else [*route, route[0]]


def _edges_along(graph: Graph, route: list[int]) -> Array:
    return edges_between(graph, np.array(route[:-1]), np.array(route[1:]))
