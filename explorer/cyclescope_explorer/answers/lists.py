"""The cycles or paths behind a question, as rows and as files that are written as they come."""

import csv
import io
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

import cyclescope as cs
from cyclescope.for_apps import Controls, Deadline, Rows, list_rows, signed_part

from .exports import csv_cell, json_text
from .modes import MODES
from .question import Question

MANY_ROWS = 10**9  # A longer list gets a warning.
SIGN_WORDS = {1: "positive", -1: "negative", 0: "both"}
_OF_COLUMNS = ("sign", "weight", "skip_unsigned")
_MOST_COLUMNS_PADDED = 100


class Listing:
    """Each route once, whatever the question's `oriented`. Its `sign` and `weight` add columns."""

    def __init__(self, question: Question, graph: cs.Graph) -> None:
        if question.kind.listed_as is None:
            modes = ", ".join(f"“{mode.title}”" for mode in MODES.values() if mode.listed_as)
            raise cs.CyclescopeError(f"“{question.kind.title}” has no list. These do: {modes}.")
        self._sign, self._weight = question.sign, question.weight
        self._query = replace(question.query(), oriented=False)
        self.graph = graph
        if question.sign is not None:
            skips = bool(question.skip_unsigned)
            self.graph = signed_part(graph, question.sign, skips, question.kind.paths)
        plain: dict[str, Any] = dict.fromkeys(_OF_COLUMNS)
        self.question = replace(question, mode=question.kind.listed_as, oriented=False, **plain)

    def count(self, controls: Controls) -> cs.Counts:
        """How many rows there are of each length."""
        counts: cs.Counts = self.question.ask(self.graph, controls)
        return counts

    def rows(
        self,
        length: int | None = None,
        limit: int | None = None,
        deadline: Deadline | None = None,
    ) -> Iterator[Rows]:
        """Batches, of one length or of all."""
        query = (
            replace(self._query, max_length=length, min_length=length) if length else self._query
        )
        batches = list_rows(self.graph, query, deadline or Deadline())
        return batches if limit is None else _first(batches, limit)

    def as_csv(self, batches: Iterator[Rows], longest: int) -> Iterator[str]:
        """A column for each vertex, as far as the routes of length `longest` need."""
        width = longest + self.question.kind.paths
        yield ",".join([*self._titles(), *(f"vertex_{i + 1}" for i in range(width))]) + "\n"
        for rows, names in self._spelled(batches, _csv_field):
            end = "," * (width - rows.routes.shape[1]) * (width <= _MOST_COLUMNS_PADDED) + "\n"
            columns = self._columns(rows, csv_cell)
            yield end.join(map(",".join, zip(*columns, map(",".join, names), strict=True))) + end

    def as_json(self, batches: Iterator[Rows], settings: Mapping[str, Any]) -> Iterator[str]:
        yield f'{{\n  "settings": {json_text(settings)},\n  "rows": ['
        line = "\n    {" + "".join(f'"{t}": %s, ' for t in self._titles()) + '"vertices": [%s]}'
        for i, (rows, names) in enumerate(self._spelled(batches, json_text)):
            cells = zip(*self._columns(rows, json_text), map(", ".join, names), strict=True)
            yield "," * (i > 0) + ",".join(line % row for row in cells)
        yield "\n  ]\n}\n"

    def _titles(self) -> list[str]:
        optional = (("sign", self._sign), ("weight", self._weight))
        return ["length", *(title for title, attribute in optional if attribute is not None)]

    def _columns(self, rows: Rows, spell: Callable[[Any], str]) -> list[list[str]]:
        columns = [[str(rows.length)] * len(rows.routes)]
        if rows.signs is not None:
            words = {sign: spell(word) for sign, word in SIGN_WORDS.items()}
            columns.append([words[sign] for sign in rows.signs.tolist()])
        if rows.weights is not None:
            columns.append(list(map(spell, rows.weights)))
        return columns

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


def _csv_field(name: Any) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="").writerow([csv_cell(name)])
    return text.getvalue()


def _first(batches: Iterator[Rows], limit: int) -> Iterator[Rows]:
    while limit > 0 and (rows := next(batches, None)) is not None:
        yield Rows(
            rows.length,
            rows.routes[:limit],
            None if rows.signs is None else rows.signs[:limit],
            None if rows.weights is None else rows.weights[:limit],
        )
        limit -= len(rows.routes)
