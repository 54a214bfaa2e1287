"""Attributes read as numbers, signs or labels. A value that will not do is named, never guessed."""

from __future__ import annotations

import math
import re
from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..basics.arrays import Array, object_array
from ..doubts import Doubt, warn_of
from ..errors import CyclescopeError, listed, quoted
from .amounts import Amounts, NumberStyle, is_number, read_amounts, with_gaps

if TYPE_CHECKING:
    from .graph import Graph

MULTIPLICITY = "multiplicity"
_ENDINGS = r"(e|e?s|ed|ing|ions?|[eo]rs?|ory|ive|ement)?"
_SIGNS = {
    1: re.compile(
        r"\++|\+ve|-+>|→|pos|plus|s|same|up|positive(ly)?(regulat(es|ion))?|friends?|ally|trust"
        r"|positi(f|v[oa]?)|aktivier(t|ung)|agonist|up-?regulates\w+"
        r"|(activat|stimulat|promot|induct?|enhanc|increas|excit|excitat|up-?regulat|reinforc)"
        + _ENDINGS
    ),
    -1: re.compile(
        r"-+|-ve|-+\||⊣|neg|minus|o|opposite|down|negative(ly)?(regulat(es|ion))?|enemy|foe|distrust"
        r"|n[eé]gati(f|v[oae]?)|hemm(t|ung)|antagonist|down-?regulates\w+"
        r"|(inhibit|repress|suppress|(in|de)activat|decreas|reduct?|block|down-?regulat)" + _ENDINGS
    ),
}
_PLAIN_SPELLING = str.maketrans("\N{MINUS SIGN}\N{EN DASH}", "--", " _()")


def record_numbers(graph: Graph, attribute: str, alternatives: str = "") -> Array:
    """A finite number for each record: a Python one where 64 bits would lose digits."""
    column = record_column(graph, attribute)
    if column.dtype.kind in "bi":
        return column.astype(np.int64)
    if column.dtype.kind == "f" and np.isfinite(column).all():
        # Single precision is taken as it prints: 0.1, and not 0.10000000149.
        return (column.astype(str) if column.itemsize < 8 else column).astype(np.float64)
    codes, values = distinct_values(column)
    amounts = amounts_of(object_array(list(values)), NumberStyle())
    numbers: list[Any] = [as_number(number) for number in amounts.values.tolist()]
    if None in numbers:
        wanted = f"{alternatives}a finite number within the range of a float"
        record = np.array([number is None for number in numbers])[codes].argmax()
        fault = fault_of_record(graph, attribute, int(record), wanted)
        raise CyclescopeError(f"{fault} Mend it, or choose another attribute.")
    warn_on_use(graph, [amounts.mark_doubt(attribute)], "To settle it, give them as numbers.")
    return _exactly(numbers)[codes]


def amounts_of(values: Array, style: NumberStyle) -> Amounts:
    """The numbers that a column's distinct values hold or spell."""
    if pd.api.types.infer_dtype(values, skipna=False) == "string":
        return read_amounts(values, style)
    is_text = np.array([isinstance(value, str) for value in values], bool)
    written = read_amounts(values[is_text], style)
    numbers = object_array([v if isinstance(v, float) else as_number(v) for v in values])
    numbers[is_text] = [None if n != n else n for n in written.values.tolist()]
    is_filled = ~pd.isna(numbers)
    is_stray = ~is_filled & ~pd.isna(values)
    is_stray[is_text] = written.is_stray
    filled = _exactly(numbers[is_filled].tolist())
    return written._replace(values=with_gaps(filled, is_filled), is_stray=is_stray)


def _exactly(numbers: list[Any]) -> Array:
    is_short = all(isinstance(number, float) or abs(number) < 2**53 for number in numbers)
    return np.array(numbers) if is_short else object_array(numbers)


def distinct_values(column: Array) -> tuple[Array, Array]:
    """Each cell's place among some values, which are distinct if the cells are text."""
    if column.dtype.kind in "UT":
        column = column.astype(object)
    # Other objects may be unhashable, or equal and yet unlike, as 1 and True are.
    if column.dtype != object or pd.api.types.infer_dtype(column) != "string":
        return np.arange(len(column)), column
    codes, values = pd.factorize(column)
    if (is_empty := codes < 0).any():
        codes[is_empty], values = len(values), np.append(values, column[is_empty][:1])
    return codes, values


def warn_on_use(graph: Graph, doubts: Iterable[Doubt | None], advice: str = "") -> None:
    """For a column that no reader has seen, and so that no option settles."""
    known = {doubt.cause for doubt in graph.doubts}
    warn_of(Doubt(f"{d.cause} {advice}".strip()) for d in doubts if d and d.cause not in known)


def record_signs(graph: Graph, attribute: str) -> Array:
    """+1 or -1 for each record, or 0 where the sign is unknown."""
    return signs_of(record_column(graph, attribute))


def signs_of(column: Array) -> Array:
    if column.dtype.kind in "biuf":
        return np.where(np.isfinite(column), (column > 0).astype(np.int64) - (column < 0), 0)
    values = column.tolist()
    of_text = {text: _as_sign(text) for text in {v for v in values if isinstance(v, str)}}
    signs = [of_text[value] if isinstance(value, str) else _as_sign(value) for value in values]
    return np.array(signs, dtype=np.int64)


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
    values = vertex_column(graph, attribute).tolist()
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
    if isinstance(value, np.timedelta64):
        return None
    if isinstance(value, Integral | np.bool_):
        return int(value)
    if isinstance(value, np.float32 | np.float16):
        value = str(value)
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
    except (ValueError, OverflowError):
        return None
    if not number and (re.match("[^eE]*[1-9]", value) if isinstance(value, str) else value):
        return None  # Too small for a float, and yet not 0.
    return number if math.isfinite(number) else None


def written_number(text: str) -> int | float | None:
    """The number that text such as '$1,200' or '12%' spells, if it can spell only one."""
    if not is_number(text):
        return None
    amounts = read_amounts(object_array([text]), NumberStyle())
    return None if amounts.unclear else as_number(amounts.values[0])


def _as_sign(value: object) -> int:
    if number := as_number(value) or (isinstance(value, str) and written_number(value)):
        return 1 if number > 0 else -1
    word = value.casefold().strip().translate(_PLAIN_SPELLING) if isinstance(value, str) else ""
    return next((sign for sign, words in _SIGNS.items() if words.fullmatch(word)), 0)


def fault_of_record(graph: Graph, attribute: str, record: int, wanted: str) -> str:
    """A sentence that names the record's edge, what it holds, and what it should."""
    value, edge = record_column(graph, attribute)[record], graph.edge_of_record[record]
    tail, head = (quoted(graph.names[ends[edge]]) for ends in (graph.tails, graph.heads))
    return (
        f"The {quoted(attribute)} of edge {tail} {'->' if graph.directed else '--'} {head} "
        f"is {'empty or NaN' if is_missing(value) else quoted(value)}, which is not {wanted}."
    )


def record_column(graph: Graph, attribute: str) -> Array:
    if not graph.n_edges:
        return np.zeros(0, dtype=np.int64)
    ones = np.broadcast_to(np.int64(1), len(graph.edge_of_record))
    return _column({MULTIPLICITY: ones, **graph.record_attributes}, attribute, "edge")


def vertex_column(graph: Graph, attribute: str) -> Array:
    return _column(graph.vertex_attributes, attribute, "vertex")


def _column(columns: Mapping[str, Array], attribute: str, owner: str) -> Array:
    if attribute in columns:
        return columns[attribute]
    alike = [key for key in columns if key.casefold() == str(attribute).casefold()]
    if len(alike) == 1:
        return columns[alike[0]]
    there = f"There are: {listed(columns)}." if columns else "This graph has none."
    raise CyclescopeError(f"There is no {owner} attribute {quoted(attribute)}. {there}")
