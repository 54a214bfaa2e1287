"""The scores that a graph's columns allow, and the records behind a row of the best routes."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..basics.arrays import Array
from ..errors import CyclescopeError
from ..graphs.attributes import record_numbers
from ..graphs.column_types import column_type
from ..graphs.graph import Graph, edges_between, numbers_in_input, with_records
from ..running.controls import Controls
from ..running.deadline import Cancelled, Deadline
from .listing import batches
from .query import Query
from .rows import link_of_record, links_of, posed_for_rows
from .scoring import SCORES, Scoring
from .tables import route_table
from .where import ANY, chooses_records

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


def best_records(
    graph: Graph,
    query: Query,
    deadline: Deadline,
    route: Sequence[Hashable],
    value: Any,
    by: str | None,
    score: str = "sum",
    largest: bool = False,
) -> tuple[pd.DataFrame, Array]:
    """`route_table`'s rows for a route that `best_routes` gave with this value, from its start.

    Where the conditions choose records, those are the choice that has the value. With `distinct` or
    no `by`, they are all that qualify. The array marks the rows that the score is made of.
    """
    names = list(route) if query.paths else [*route, route[0]]
    part = _part_along(graph, names)
    # The route has the shape that was asked for, which its own edges could not show.
    where = replace(query.where, **{name: getattr(ANY, name) for name in _OF_THE_SHAPE})
    ends = {"source": names[0], "target": names[-1]} if query.paths else {}
    query = replace(query, max_length=len(names) - 1, min_length=len(names) - 1, **ends)
    scored: Any = ()
    if by is not None:
        each_choice = replace(query, where=replace(where, distinct=False))
        chosen = _best_choice(part, each_choice, deadline, names, value, by, score, largest)
        scored = _extreme_of_each_edge(chosen, by, largest)
        part = part if where.distinct else chosen
    where = replace(where, distinct=by is None or where.distinct)
    table = route_table(part, replace(query, where=where), Controls(cancel=deadline), limit=1)
    if table.empty:
        raise Cancelled
    table = _in_the_order_of(table, part, names)
    return table, table["record"].isin(scored).to_numpy()


def _edges_along(graph: Graph, names: Sequence[Hashable]) -> Array:
    vertices = np.array([graph.index(name) for name in names])
    return edges_between(graph, vertices[:-1], vertices[1:])


def _part_along(graph: Graph, names: Sequence[Hashable]) -> Graph:
    is_on_it = np.isin(graph.edge_of_record, _edges_along(graph, names))
    return with_records(graph, is_on_it, [], drop_bare_vertices=True)


def _best_choice(
    part: Graph,
    query: Query,
    deadline: Deadline,
    names: Sequence[Hashable],
    value: Any,
    by: str,
    score: str,
    largest: bool,
) -> Graph:
    """The graph of its records. Knowing the value spares a look at every choice."""
    posed = posed_for_rows(part, query, deadline)
    scoring, links = Scoring(posed, by, score, largest), posed.links
    position = np.argsort(_edges_along(posed.graph, names))
    least, best = np.inf, None
    for batch in batches(posed):
        rows = links_of(posed, batch)
        rows = np.take_along_axis(rows, np.argsort(position[links.edges[rows]]), axis=1)
        if chooses_records(query.where) and links.is_ordered:  # Others begin elsewhere.
            rows = rows[(np.diff(links.times[rows]) >= 0).all(axis=1)]
        if len(rows) and (costs := scoring.costs(rows)).min() < least:
            least, best = costs.min(), rows[costs.argmin()]
            if scoring.exactly([best])[0] == value:
                break
    assert best is not None
    return with_records(posed.graph, np.isin(link_of_record(posed), best), [])


def _extreme_of_each_edge(graph: Graph, by: str, largest: bool) -> Array:
    order = np.argsort(record_numbers(graph, by), kind="stable")[:: -1 if largest else 1]
    firsts = np.unique(graph.edge_of_record[order], return_index=True)[1]
    return np.asarray(numbers_in_input(graph)[order[firsts]])


def _in_the_order_of(table: pd.DataFrame, part: Graph, names: Sequence[Hashable]) -> pd.DataFrame:
    """A search of the part alone may begin elsewhere, or go the other way round."""
    edge_of = dict(zip(numbers_in_input(part).tolist(), part.edge_of_record.tolist(), strict=True))
    positions = np.argsort(_edges_along(part, names))[[edge_of[own] for own in table["record"]]]
    table = table.assign(
        position=positions,
        source=[names[i] for i in positions],
        target=[names[i + 1] for i in positions],
    )
    return table.sort_values("position", kind="stable", ignore_index=True)
