"""The cycles or paths behind a question, as rows and as files that are written as they come."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

import cyclescope as cs
from cyclescope.for_apps import Controls, Deadline, Rows, count, list_rows, route_table, signed_part

from .exports import csv_cell, json_text
from .modes import MODES
from .question import Question
from .sorting import SHORTEST_FIRST, Sort

MANY_ROWS = 10**9  # A longer list gets a warning.
SIGN_WORDS = {1: "positive", -1: "negative", 0: "both"}
_OF_COLUMNS = ("sign", "weight", "skip_unsigned")
_MOST_COLUMNS_PADDED = 100


class Listing:
    """Each route once, whatever the question's `oriented`. Its `sign` and `weight` add columns."""

    def __init__(self, question: Question, graph: cs.Graph, sort: Sort = SHORTEST_FIRST) -> None:
        if question.kind.listed_as is None:
            modes = ", ".join(f"“{mode.title}”" for mode in MODES.values() if mode.listed_as)
            raise cs.CyclescopeError(f"“{question.kind.title}” has no list. These do: {modes}.")
        self.query = replace(question.query(), oriented=False)
        self.graph, self.sort = graph, sort
        plain: dict[str, Any] = dict.fromkeys(_OF_COLUMNS)
        self.question = replace(question, mode=question.kind.listed_as, oriented=False, **plain)

    def count(self, controls: Controls) -> cs.Counts:
        """How many rows there are of each length."""
        query, graph = self.query, self.graph
        if query.sign is not None:
            graph = signed_part(graph, query.sign, skip_unsigned=True)
        controls = replace(controls, method=self.question.method)
        return count(graph, replace(query, sign=None, weight=None), controls)

    def rows(
        self,
        length: int | None = None,
        limit: int | None = None,
        deadline: Deadline | None = None,
    ) -> Iterator[Rows]:
        """Batches, of one length or of all."""
        query = replace(self.query, max_length=length, min_length=length) if length else self.query
        batches = list_rows(self.graph, query, deadline or Deadline())
        return batches if limit is None else _first(batches, limit)

    def records(self, controls: Controls, limit: int) -> pd.DataFrame:
        """A row for each record of each route."""
        return route_table(self.graph, self.query, controls, limit)

    def as_csv(
        self, batches: Iterator[Rows], longest: int, with_readings: bool = False
    ) -> Iterator[str]:
        yield self.csv_titles(longest, with_readings)
        yield from self.csv_rows(batches, longest, with_readings)

    def as_json(self, batches: Iterator[Rows], settings: Mapping[str, Any]) -> Iterator[str]:
        return json_document(self.json_rows(batches), settings)

    def csv_titles(self, longest: int, with_readings: bool) -> str:
        """A column for each vertex, as far as the routes of length `longest` need."""
        vertices = (f"vertex_{i + 1}" for i in range(longest + self.query.paths))
        return ",".join([*self._titles(with_readings), *vertices]) + "\n"

    def csv_rows(
        self, batches: Iterator[Rows], longest: int, with_readings: bool, graph_name: Any = None
    ) -> Iterator[str]:
        width, titles = longest + self.query.paths, self._titles(with_readings, graph_name)
        for rows, names in self._spelled(batches, _csv_field):
            end = "," * (width - rows.routes.shape[1]) * (width <= _MOST_COLUMNS_PADDED) + "\n"
            columns = [_column(rows, title, _csv_field, graph_name) for title in titles]
            yield end.join(map(",".join, zip(*columns, map(",".join, names), strict=True))) + end

    def json_rows(self, batches: Iterator[Rows], graph_name: Any = None) -> Iterator[str]:
        titles = self._titles(True, graph_name)
        line = "\n    {" + "".join(f'"{title}": %s, ' for title in titles) + '"vertices": [%s]}'
        for rows, names in self._spelled(batches, json_text):
            columns = [_column(rows, title, json_text, graph_name) for title in titles]
            yield ",".join(line % row for row in zip(*columns, map(", ".join, names), strict=True))

    def _titles(self, with_readings: bool, graph_name: Any = None) -> list[str]:
        """The readings are what the conditions read."""
        query, where = self.query, self.query.where
        own = {"graph": graph_name, "length": True}
        own |= {"sign": where.sign if query.sign is None else query.sign, "weight": query.weight}
        if self.sort != SHORTEST_FIRST:
            own |= {"weight": None, "score": self.sort.by}
        elif with_readings:
            own |= {"first": where.time, "last": where.time}
            own |= {"total": where.total, "product": where.product}
        return [title for title, asked in own.items() if asked is not None]

    def _spelled(
        self, batches: Iterator[Rows], spell: Callable[[Any], str]
    ) -> Iterator[tuple[Rows, list[list[str]]]]:
        """Each name is spelled once, when it first comes."""
        names = self.graph.names
        texts, is_known = np.empty(len(names), object), np.zeros(len(names), bool)
        for rows in batches:
            for vertex in np.unique(rows.routes[~is_known[rows.routes]]).tolist():
                texts[vertex], is_known[vertex] = spell(names[vertex]), True
            yield rows, texts[rows.routes].tolist()


def json_document(rows: Iterable[str], settings: Mapping[str, Any]) -> Iterator[str]:
    yield f'{{\n  "settings": {json_text(settings)},\n  "rows": ['
    for i, text in enumerate(rows):
        yield "," * (i > 0) + text
    yield "\n  ]\n}\n"


def _column(rows: Rows, title: str, spell: Callable[[Any], str], graph_name: Any) -> list[str]:
    if title in ("graph", "length"):
        return [spell(graph_name if title == "graph" else rows.length)] * len(rows.routes)
    if title == "sign" and rows.signs is not None:
        words = {sign: spell(word) for sign, word in SIGN_WORDS.items()}
        return [words[sign] for sign in rows.signs.tolist()]
    values = rows.weights if title == "weight" else rows.readings.get(title)
    return list(map(spell, values or [None] * len(rows.routes)))


def _csv_field(value: Any) -> str:
    text = csv_cell(value)  # It holds no line break.
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text


def _first(batches: Iterator[Rows], limit: int) -> Iterator[Rows]:
    while limit > 0 and (rows := next(batches, None)) is not None:
        yield Rows(
            rows.length,
            rows.routes[:limit],
            None if rows.signs is None else rows.signs[:limit],
            None if rows.weights is None else rows.weights[:limit],
            {title: values[:limit] for title, values in rows.readings.items()},
            rows.records,
        )
        limit -= len(rows.routes)
