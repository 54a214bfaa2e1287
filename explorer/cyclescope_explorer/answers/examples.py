"""Examples of exactly what a question counted, and how many of them there are."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import cyclescope as cs
from cyclescope.for_apps import Deadline, Rows, example_routes

from .question import Question
from .totals import amount, noun_of
from .wording import is_comparison

Route = list[str]
"""By names. A cycle ends where it began."""


def named_routes(graph: cs.Graph, rows: Rows) -> Iterator[Route]:
    for route in rows.routes:
        names = [str(name) for name in graph.names[route]]
        yield names if len(names) > rows.length else [*names, names[0]]


@dataclass(frozen=True)
class Examples:
    question: Question
    graph: cs.Graph
    length: int
    preferred_sign: int = -1
    labels: tuple[Any, ...] | None = None
    total: int | None = None

    @property
    def sign(self) -> int | None:
        if self.question.kind.compares and self.question.sign is not None:
            return -1
        return self.preferred_sign if self.question.kind.is_by_sign else None

    @property
    def noun(self) -> str:
        kind, question = {None: "", 1: "positive ", -1: "negative "}[self.sign], self.question
        if kind:  # A condition on the sign would name one again.
            question = replace(question, negative=None, positive=None)
        return f"{kind}{noun_of(question)} of length {self.length}"

    def counted_in(self, result: Any, total: int | None) -> "Examples":
        """With its total, if the result tells it. `total` is that of a row that was chosen."""
        question, counts = self.question, {}
        if isinstance(result, cs.SignedCounts):
            result = result.positive if self.sign == 1 else result.negative
        if isinstance(result, cs.Counts) and question.weight is None:
            counts = dict(result)
        elif is_comparison(result):
            counts = result["observed"].to_dict()
        # Both directions of a route are counted, but only one is shown.
        is_twice = question.oriented and question.source is None and question.target is None
        total = counts.get(self.length) if total is None else total
        if total is not None and is_twice and (self.length > 2 or question.kind.paths):
            total = total // 2 if self.labels is None else None
        elif is_twice:
            total = None
        return replace(self, total=total)

    def routes(self, deadline: Deadline) -> Iterator[Route]:
        query = replace(
            self.question.query(), max_length=self.length, min_length=self.length, tally=None
        )
        for route in example_routes(self.graph, query, deadline, self.sign, self.labels):
            yield [str(name) for name in route]

    def caption(self, shown: int, n_found: int, has_all: bool) -> str:
        total = n_found if has_all else self.total
        among = f"at least {n_found:,}" if total is None else amount(int(total))
        return f"{self.noun.capitalize()}, example {shown + 1:,} of {among}"
