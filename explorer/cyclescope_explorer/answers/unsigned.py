"""Leaving out the edges with no sign, for the library's functions that have no keyword for it."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cyclescope as cs
from cyclescope import for_apps

if TYPE_CHECKING:
    from cyclescope.for_apps import Query

# Taking the edges away beforehand would make new rings.
RINGS_NEED_EVERY_EDGE = "Here rings cannot leave out the edges with no sign. Filter them out first."


def without_unsigned(graph: cs.Graph, query: Query) -> cs.Graph:
    if query.skip_unsigned and query.where.rings:
        raise cs.CyclescopeError(RINGS_NEED_EVERY_EDGE)
    for column in _skipped_columns(query):
        graph = for_apps.signed_part(graph, column, skip_unsigned=True)
    return graph


def without_unsigned_in_python(query: Query) -> list[str]:
    """The same, for a variable named `graph`."""
    if query.skip_unsigned and query.where.rings:
        return [f"# {RINGS_NEED_EVERY_EDGE}"]
    columns = _skipped_columns(query)
    steps = [f"graph = signed_part(graph, {column!r}, skip_unsigned=True)" for column in columns]
    return ["from cyclescope.for_apps import signed_part", *steps] if steps else []


def _skipped_columns(query: Query) -> list[str]:
    if not query.skip_unsigned:
        return []
    columns = (query.sign, query.where.sign and query.where.sign[0])
    return list(dict.fromkeys(filter(None, columns)))
