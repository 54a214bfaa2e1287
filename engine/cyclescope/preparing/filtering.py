"""A graph with only some of its records."""

import math
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..basics.arrays import Array
from ..checks import checks_keywords
from ..errors import CyclescopeError, counted, listed, near_names, quoted
from ..graphs.attributes import MULTIPLICITY, as_number, fault_of_record, written_number
from ..graphs.column_types import names_in
from ..graphs.dates import date_span, packed_dates, unix_ticks
from ..graphs.durations import as_seconds
from ..graphs.graph import Graph, with_records
from ..graphs.scales import Scale, record_texts, scale_of, spelled_numbers
from ..graphs.times import as_ticks
from .conversion import as_graph


@checks_keywords()
def filter_edges(
    graph: object,
    column: str,
    least: object = None,
    most: object = None,
    among: object = None,
    excluding: object = None,
) -> Graph:
    """Keep the records whose `column` lies from `least` to `most`, or is `among` some choices.

    A range is of numbers or of dates, and includes its ends: a day with no time is the whole day.
    Each record is judged alone, and an edge stays if any of its records does. Records with no
    value are dropped, as the notes then say, unless only `excluding` is given. All the vertices
    stay.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes.
    column : str
        The edge attribute to judge by.
    least, most : number or date, optional
        The ends of the range. One that is left out is open.
    among : value or iterable of values, optional
        The values to keep.
    excluding : value or iterable of values, optional
        The values to drop, alone or beside a range or `among`. A record with no value has none of
        them.

    Returns
    -------
    Graph
        The same vertices, with the records that pass.

    Examples
    --------
    >>> filter_edges([("a", "b", 600), ("a", "b", 600), ("b", "c", 1000)], "weight", least=1000)
    <Graph: 3 vertices, 1 edge, undirected>
    """
    wanted = EdgeFilter(column, least, most, _choices(among), _choices(excluding))
    return filtered(as_graph(graph), [wanted])


def _choices(given: object) -> tuple[Any, ...] | None:
    if isinstance(given, Iterable) and not isinstance(given, str | bytes):
        return tuple(given)
    return None if given is None else (given,)


@dataclass(frozen=True)
class EdgeFilter:
    """The arguments of `filter_edges`. As text, it is such as "'amount' is at least 5"."""

    column: str
    least: Any = None
    most: Any = None
    among: tuple[Any, ...] | None = None
    excluding: tuple[Any, ...] | None = None

    @property
    def has_range(self) -> bool:
        return self.least is not None or self.most is not None

    def __post_init__(self) -> None:
        has_range = self.has_range
        if not isinstance(self.column, str):
            raise CyclescopeError(f"Name the column by its title, not {quoted(self.column)}.")
        if has_range == (self.among is not None) and (has_range or self.excluding is None):
            raise CyclescopeError(
                f"To filter on {quoted(self.column)}, give a range (least, most) or choices "
                f"(among){', not both' * has_range}."
            )

    def __str__(self) -> str:
        least, most = (quoted(end)[1:-1] for end in (self.least, self.most))
        wanted = []
        if self.among is not None:
            wanted.append("one of " * (len(self.among) > 1) + (listed(self.among) or "nothing"))
        elif self.most is not None:
            wanted.append(f"at most {most}" if self.least is None else f"from {least} to {most}")
        elif self.least is not None:
            wanted.append(f"at least {least}")
        if self.excluding:
            wanted.append(
                ("none of " if len(self.excluding) > 1 else "not ") + listed(self.excluding)
            )
        return f"{quoted(self.column)} is {' and '.join(wanted) or 'anything'}"


def filtered(graph: Graph, filters: Sequence[EdgeFilter]) -> Graph:
    """The graph of the records that pass every filter."""
    return with_records(graph, *_judged(graph, filters)) if filters else graph


def _judged(graph: Graph, filters: Sequence[EdgeFilter]) -> tuple[Array, list[str]]:
    """The records that pass, and a note for each filter."""
    kept, notes = np.ones(len(graph.edge_of_record), bool), []
    for wanted in filters if graph.n_edges else ():
        if wanted.column == MULTIPLICITY and MULTIPLICITY not in graph.record_attributes:
            raise CyclescopeError(
                "A filter judges each record alone, so it cannot count an edge's records. "
                f"Thin by {quoted(MULTIPLICITY)} instead."
            )
        scale, remarks = scale_of(graph, wanted.column), list[str]()
        keeps_missing = wanted.among is None and not wanted.has_range
        passes = np.full(len(kept), keeps_missing)
        if len(scale.records):
            passes[scale.records], remarks = _passing(graph, wanted, scale)
        before = int(kept.sum())
        if n_missing := before - int(kept[scale.records].sum()):
            verb = "Kept" if keeps_missing else "Dropped"
            remarks.append(f"{verb} {counted(n_missing, 'record')} with no value there.")
        kept &= passes
        note = f"Filtered: kept {kept.sum():,} of {counted(before, 'record')}, where {wanted}."
        notes.append(" ".join([note, *remarks]))
    return kept, notes


def _passing(graph: Graph, wanted: EdgeFilter, scale: Scale) -> tuple[Array, list[str]]:
    """Among the records that have a value."""
    passes, remarks = np.ones(len(scale.records), bool), list[str]()
    if wanted.has_range:
        passes = _in_range(graph, wanted, scale)
    elif wanted.among is not None:
        passes, remarks = _chosen(graph, wanted.column, wanted.among, scale)
        if remarks and not passes.any():
            raise CyclescopeError(remarks[0])
    if wanted.excluding:  # That there is nothing to drop is no error, but may be a slip.
        is_excluded, more = _chosen(graph, wanted.column, wanted.excluding, scale)
        passes, remarks = passes & ~is_excluded, remarks + more
    return passes, remarks


def _in_range(graph: Graph, wanted: EdgeFilter, scale: Scale) -> Array:
    column, ends = wanted.column, (wanted.least, wanted.most)
    if scale.kind == "category":
        numbers = spelled_numbers(graph, column)
        scale = numbers if 2 * numbers.is_faulty.sum() < len(numbers.records) else scale
    if scale.kind == "category":
        raise CyclescopeError(
            f"{quoted(column)} holds neither numbers nor dates, so it has no range. Choose among "
            f"its values: {listed(pd.unique(scale.values))}."
        )
    if scale.is_faulty.any():
        record = int(scale.records[scale.is_faulty.argmax()])
        fault = fault_of_record(graph, column, record, scale.cell)
        raise CyclescopeError(f"{fault} Mend it, or leave it empty.")
    if scale.kind == "number" and all(end is None or date_span(end) for end in ends):
        scale = _as_clock(scale)
    least = -math.inf if ends[0] is None else _span(ends[0], scale, column)[0]
    most = math.inf if ends[1] is None else _span(ends[1], scale, column)[1]
    if least > most:
        raise CyclescopeError(
            f"The range of {quoted(column)} runs backwards, from {quoted(ends[0])} to "
            f"{quoted(ends[1])}."
        )
    return _between(scale.values, least, most)


def _as_clock(scale: Scale) -> Scale:
    """Numbers such as 20240131, or Unix times, as dates. Other numbers stay as they are."""
    if (dates := packed_dates(scale.values)) is not None:
        values, ticks = as_ticks(dates)
        return scale._replace(kind="date", values=values, ticks=ticks)
    per_second = unix_ticks(scale.values.min(), scale.values.max())
    return scale._replace(kind="date", ticks=per_second) if per_second else scale


def _span(end: Any, scale: Scale, column: str) -> tuple[Any, Any]:
    """The first and last of the scale's values that `end` stands for."""
    if scale.kind == "date":
        if span := date_span(end):
            return span[0] * scale.ticks, span[1] * scale.ticks
        raise CyclescopeError(
            f"{quoted(column)} holds dates, so give a date, year first as in 2024-01-31, not "
            f"{quoted(end)}."
        )
    is_duration = scale.is_duration
    number = as_seconds(end) if is_duration else _as_end(end)
    if number is None:
        held = "durations, so give one such as '2d'" if is_duration else "numbers, so give a number"
        raise CyclescopeError(f"{quoted(column)} holds {held}, not {quoted(end)}.")
    return (float(number),) * 2 if is_duration else (number, number)


def _as_end(end: object) -> int | float | None:
    if isinstance(end, float) and math.isinf(end):
        return end
    if isinstance(end, str) and as_number(end) is None:
        return written_number(end)
    return None if isinstance(end, bool) else as_number(end)


def _between(values: Array, least: Any, most: Any) -> Array:
    """Integers are compared as integers, so that no digit is lost."""

    def comparable(end: Any, rounded: Any) -> Any:
        if values.dtype == object:
            return end
        if abs(end) > sys.float_info.max:
            return math.inf if end > 0 else -math.inf
        return float(end) if values.dtype.kind == "f" else rounded(end)

    low, high = comparable(least, math.ceil), comparable(most, math.floor)
    with np.errstate(over="ignore"):
        return np.asarray((values >= low) & (values <= high), bool)


def _chosen(
    graph: Graph, column: str, choices: Sequence[Any], scale: Scale
) -> tuple[Array, list[str]]:
    """A choice matches as text, and also as the number or the day that it spells."""
    codes, texts = pd.factorize(record_texts(graph, column, scale))
    place = {text: i for i, text in enumerate(texts)}
    values, is_sound = np.zeros(len(texts), scale.values.dtype), np.zeros(len(texts), bool)
    values[codes], is_sound[codes] = scale.values, ~scale.is_faulty
    is_chosen, absent = np.zeros(len(texts), bool), []
    spells: Any = {"number": _as_end, "date": date_span}.get(scale.kind, lambda _: None)
    spells = as_seconds if scale.is_duration else spells
    members = [names_in(text) for text in texts] if scale.has_lists else []
    for choice in choices:
        matches = [place[str(choice)]] if str(choice) in place else []
        matches += [i for i, names in enumerate(members) if str(choice) in names]
        if spells(choice) is not None:
            span = _span(choice, scale, column)
            matches += np.flatnonzero(_between(values, *span) & is_sound).tolist()
        is_chosen[matches] = True
        if not matches:
            absent.append(choice)
    if not absent:
        return is_chosen[codes], []
    near = near_names(absent[0], texts)
    remark = f"No record's {quoted(column)} is {listed(absent)}."
    remark += f" Did you mean {listed(near)}?" if near else f" There are: {listed(texts)}."
    return is_chosen[codes], [remark]
