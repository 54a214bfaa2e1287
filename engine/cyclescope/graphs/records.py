"""Graphs from edges that come one by one, each with its own attributes."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from ..basics.arrays import Array, object_array
from .graph import Graph

Attributes = Mapping[Any, Any]
Edge = tuple[Hashable, Hashable, Attributes]


def from_records(
    vertices: Mapping[Hashable, Attributes],
    edges: Sequence[Edge],
    directed: bool,
) -> Graph:
    """Ends that are not among `vertices` are added to them."""
    place = {name: i for i, name in enumerate(vertices)}
    ends = [place.setdefault(end, len(place)) for edge in edges for end in edge[:2]]
    tails, heads = np.array(ends, dtype=np.int32).reshape(-1, 2).T
    return Graph(
        place,
        tails,
        heads,
        directed=directed,
        record_attributes=attribute_columns([edge[2] for edge in edges]),
        vertex_attributes=attribute_columns([vertices.get(name, {}) for name in place]),
    )


def attribute_columns(rows: Sequence[Attributes]) -> dict[str, Array]:
    keys = dict.fromkeys(key for row in rows for key in row)
    return {str(key): _typed_column([row.get(key) for row in rows]) for key in keys}


def _typed_column(values: list[Any]) -> Array:
    kinds = {type(value) for value in values}
    if kinds <= {int, float, np.int64, np.int32, np.float64} and all(
        isinstance(v, float) or abs(v) < 2**53 for v in values
    ):
        return np.array(values)
    return object_array(values)
