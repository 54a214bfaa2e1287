"""Attributes read as numbers, signs or labels. A value that will not do is named, never guessed."""

import math
from collections.abc import Callable, Hashable, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

from .arrays import Array, object_array
from .errors import CyclescopeError, listed, quoted
from .graph import Graph

MULTIPLICITY = "multiplicity"
_SIGNS = {"+": 1, "-": -1, "\N{MINUS SIGN}": -1}


def record_numbers(graph: Graph, attribute: str) -> Array:
    """A finite number for each record: a Python one where 64 bits would lose digits."""
    column = _record_column(graph, attribute)
    if column.dtype.kind in "bi":
        return column.astype(np.int64)
    if column.dtype.kind == "f" and np.isfinite(column).all():
        return column.astype(np.float64)
    numbers = _converted(graph, attribute, column, as_number, "a finite number")
    if all(abs(number) < 2**53 for number in numbers):
        return np.array(numbers)
    return object_array(numbers)


def record_signs(graph: Graph, attribute: str) -> Array:
    """+1 or -1 for each record."""
    column = _record_column(graph, attribute)
    if column.dtype.kind in "if" and np.isfinite(column).all() and column.all():
        return np.where(column > 0, 1, -1)
    wanted = "a sign (+, - or a number other than 0)"
    return np.array(_converted(graph, attribute, column, _as_sign, wanted), dtype=np.int64)


def edge_signs(graph: Graph, attribute: str) -> tuple[Array, Array]:
    """Whether each edge has a positive record, and whether it has a negative one."""
    signs = record_signs(graph, attribute)
    positive, negative = (
        np.bincount(graph.edge_of_record[signs == sign], minlength=graph.n_edges) > 0
        for sign in (1, -1)
    )
    return positive, negative


def vertex_labels(graph: Graph, attribute: str) -> tuple[Array, list[Any]]:
    """Each vertex's place in the sorted list of distinct labels, and that list."""
    values = _column(graph.vertex_attributes, attribute, "vertex").tolist()
    for name, value in zip(graph.names, values, strict=True):
        if is_missing(value) or not isinstance(value, Hashable):
            raise CyclescopeError(
                f"Vertex {quoted(name)} has no usable {quoted(attribute)}. Give every vertex one."
            )
    try:
        labels = sorted(set(values))
    except TypeError:
        labels = sorted(set(values), key=lambda label: (str(label), type(label).__name__))
    place = {label: i for i, label in enumerate(labels)}
    return np.array([place[value] for value in values], dtype=np.uint32), labels


def is_missing(value: Any) -> bool:
    return not value.strip() if isinstance(value, str) else pd.isna(value) is True


def as_number(value: object) -> int | float | None:
    """The finite number that a value holds or spells, if any."""
    if isinstance(value, Integral | np.bool_):
        return int(value)
    if isinstance(value, str):
        value = value.replace("\N{MINUS SIGN}", "-")
        if "_" in value:
            return None
        try:
            return int(value)
        except ValueError:
            pass
    elif not isinstance(value, Real | Decimal | Fraction):
        return None
    try:
        number = float(value)
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def _as_sign(value: object) -> int | None:
    if isinstance(value, str) and value.strip() in _SIGNS:
        return _SIGNS[value.strip()]
    number = as_number(value)
    return (1 if number > 0 else -1) if number else None


def _converted(
    graph: Graph, attribute: str, column: Array, convert: Callable[[object], Any], wanted: str
) -> list[Any]:
    values = column.tolist()
    converted = [convert(value) for value in values]
    if None not in converted:
        return converted
    record = converted.index(None)
    edge = graph.edge_of_record[record]
    tail, head = (quoted(graph.names[ends[edge]]) for ends in (graph.tails, graph.heads))
    found = "empty or NaN" if is_missing(values[record]) else quoted(values[record])
    raise CyclescopeError(
        f"The {quoted(attribute)} of edge {tail} {'->' if graph.directed else '--'} {head} "
        f"is {found}, which is not {wanted}. Mend it, or choose another attribute."
    )


def _record_column(graph: Graph, attribute: str) -> Array:
    if not graph.n_edges:
        return np.zeros(0, dtype=np.int64)
    ones = np.broadcast_to(np.int64(1), len(graph.edge_of_record))
    return _column({MULTIPLICITY: ones, **graph.record_attributes}, attribute, "edge")


def _column(columns: Mapping[str, Array], attribute: str, owner: str) -> Array:
    if attribute in columns:
        return columns[attribute]
    alike = [key for key in columns if key.casefold() == str(attribute).casefold()]
    if len(alike) == 1:
        return columns[alike[0]]
    there = f"There are: {listed(columns)}." if columns else "This graph has none."
    raise CyclescopeError(f"There is no {owner} attribute {quoted(attribute)}. {there}")
