"""How a file was read, as `cyclescope show` and the File tab both tell it."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import cyclescope as cs
from cyclescope.for_apps import Doubt, Findings

from .options import flags, merged_options, shell_word
from .wording import digits

_MOST_EDGES, _MOST_COLUMNS, _LONGEST_CELL = 5, 12, 60


class Section(NamedTuple):
    """Its text is raw: whoever shows it escapes it."""

    title: str
    lines: Sequence[str] = ()
    table: Sequence[Sequence[str]] = ()  # The titles, and then the rows.
    is_code: bool = False

    @property
    def is_empty(self) -> bool:
        return not (self.lines or self.table)


def account_of(
    findings: Findings,
    graph: cs.Graph | None,
    command: str,
    word_note: Callable[[str], str],
    word_doubt: Callable[[Doubt], str],
) -> list[Section]:
    """Always the same sections, of which some are empty. A failed reading has no graph."""
    found = findings if graph is None else graph
    told_apart = {*map(str, found.doubts), *findings.left_out}
    notes = [word_note(note) for note in found.notes if note not in told_apart]
    numbers = [str(i) for i in range(1, max(map(len, findings.rows), default=0) + 1)]
    types = ", ".join(f"{title} ({kind})" for title, kind in findings.types.items())
    return [
        Section("How far it was read" if graph is None else "How it was read", notes),
        _tabled("First rows of the file", numbers, findings.rows),
        _tabled("First edges", *(((), ()) if graph is None else _first_edges(graph))),
        Section("Types of the columns", [types] if types else ()),
        Section("Left out", [word_note(note) for note in findings.left_out]),
        Section("In doubt", [word_doubt(doubt) for doubt in found.doubts]),
        Section("To repeat this reading", [command] if graph and command else (), is_code=True),
    ]


def repeating_command(
    path: str | None, given: Mapping[str, Any], findings: Findings, vertex_table: str | None
) -> str:
    """A line for the shell. Without a path, only its flags."""
    options = merged_options(given, findings.settled) | {"vertex_table": vertex_table}
    if path is None:
        return flags(options)
    argument = shell_word(f"./{path}" if path.startswith("-") else path)
    return f"cyclescope count {argument} {flags(options)}".rstrip()


def _first_edges(graph: cs.Graph) -> tuple[list[str], list[Sequence[str]]]:
    edges = graph.edge_of_record[:_MOST_EDGES]
    # An undirected graph forgets which end came first.
    ends = ("source", "target") if graph.directed else ("one end", "other end")
    columns = [graph.names[graph.tails[edges]], graph.names[graph.heads[edges]]]
    columns += [column[:_MOST_EDGES] for column in graph.record_attributes.values()]
    rows = zip(*(map(_as_text, column) for column in columns), strict=True)
    return [*ends, *graph.record_attributes], list(rows)


def _as_text(value: Any) -> str:
    if pd.isna(value) is True:
        return ""
    if isinstance(value, np.datetime64):
        return str(np.datetime_as_string(value, "auto"))
    if isinstance(value, bool | np.timedelta64 | np.float32):
        return str(value)
    return digits(value, grouped=False)


def _tabled(title: str, titles: Sequence[str], rows: Sequence[Sequence[str]]) -> Section:
    if not rows:
        return Section(title)
    width = min(len(titles), _MOST_COLUMNS)
    table = [[*map(_shortened, row[:width]), *[""] * (width - len(row))] for row in (titles, *rows)]
    is_cut = width < len(titles)
    return Section(title, [f"The first {width} of {len(titles):,} columns."] * is_cut, table)


def _shortened(cell: str) -> str:
    return cell if len(cell) <= _LONGEST_CELL else f"{cell[: _LONGEST_CELL - 1]}…"
