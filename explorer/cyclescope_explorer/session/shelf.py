"""The graphs that one visitor has opened, each as it was left."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import cyclescope as cs
from cyclescope.for_apps import Findings

from ..answers.question import Question
from .asking import Answer
from .instances import Instance
from .sources import Source

MOST_GRAPHS = 12
_BYTES_PER_OBJECT = 70  # A short string, and the pointer to it.


class Reading(NamedTuple):
    """An attempt to open a graph, which may have failed."""

    source: Source
    findings: Findings


@dataclass(frozen=True, eq=False)
class View:
    """All that it takes to bring the page back."""

    instance: Instance
    reading: Reading
    settings: dict[str, Any]
    question: Question
    answers: dict[str, Answer]
    compared: Answer | None
    before_cut: Answer | None
    tab: str

    @property
    def source(self) -> Source:
        return self.instance.opened.source

    @property
    def n_bytes(self) -> int:
        """Roughly: the files, the graphs' arrays, and the tables of the results."""
        answers = [*self.answers.values(), *filter(None, (self.compared, self.before_cut))]
        instances = {self.instance, *filter(None, (answer.instance for answer in answers))}
        # A narrowed instance holds a part of the opened graph, beside it.
        graphs = [opened.graph for opened in {each.opened for each in instances}]
        graphs += [each.opened.graph for each in instances if not each.is_whole]
        files = filter(None, (self.source.file, self.source.vertex_table))
        tables = [a.result for a in answers if isinstance(a.result, pd.DataFrame)]
        return (
            sum(map(_graph_bytes, graphs))
            + sum(len(file.data) for file in files)
            + sum(8 * table.size for table in tables)
        )


def _graph_bytes(graph: cs.Graph) -> int:
    arrays: list[np.ndarray] = [graph.names, graph.tails, graph.heads, graph.edge_of_record]
    arrays += [*graph.record_attributes.values(), *graph.vertex_attributes.values()]
    return sum(a.size * _BYTES_PER_OBJECT if a.dtype == object else a.nbytes for a in arrays)


class Shelf:
    """Holds the latest graph, and as many of those before it as its limits allow."""

    def __init__(self, most_bytes: int) -> None:
        self._most_bytes = most_bytes
        self._views: dict[str, View] = {}

    def put(self, view: View) -> list[Source]:
        """Gives the graphs that had to make room. Samples go before what cannot be fetched."""
        self._views.pop(view.source.key, None)
        others = sorted(self._views.values(), key=lambda other: not other.source.address)
        self._views[view.source.key] = view
        closed = []
        for other in others:
            if len(self._views) <= MOST_GRAPHS and self.n_bytes <= self._most_bytes:
                break
            closed.append(self._views.pop(other.source.key).source)
        return closed

    def get(self, key: str) -> View | None:
        return self._views.get(key)

    @property
    def n_bytes(self) -> int:
        return sum(view.n_bytes for view in self)

    def __iter__(self) -> Iterator[View]:
        """The latest first."""
        return iter(list(self._views.values())[::-1])
