"""The graphs that one visitor has opened, each as it was left."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import cyclescope as cs
from cyclescope.for_apps import Findings

from ..answers.question import Question
from .asking import Answer
from .instances import Instance
from .narrowing import Narrowing
from .sources import Source

MOST_GRAPHS = 12
_MOST_PAGES_ON_A_GRAPH, _MOST_BOOKMARKS = 4, 200
_BYTES_PER_OBJECT = 70  # A short string, and the pointer to it.


class Reading(NamedTuple):
    """An attempt to open a graph, which may have failed."""

    source: Source
    findings: Findings


class Bookmark(NamedTuple):
    """What the controls showed, without the graph itself or any result."""

    source: Source
    parameters: dict[str, Any]
    narrowing: Narrowing


@dataclass(frozen=True, eq=False)
class View:
    """All that it takes to bring the page back."""

    instance: Instance
    reading: Reading
    settings: dict[str, Any]  # The state's parameters that go with the graph.
    page: dict[str, Any]  # Those that stay when another graph is chosen, such as the tab.
    question: Question
    answers: dict[str, Answer]
    compared: Answer | None
    before_cut: Answer | None

    @property
    def source(self) -> Source:
        return self.instance.opened.source

    @property
    def bookmark(self) -> Bookmark:
        return Bookmark(self.source, self.settings | self.page, Narrowing.of(self.instance))


def _bytes_of(views: list[View], bookmarks: Iterable[Bookmark]) -> int:
    """Roughly: the files, the graphs' arrays, and the tables of the results. Each counts once."""
    answers = {a for v in views for a in (*v.answers.values(), v.compared, v.before_cut) if a}
    instances = {*(view.instance for view in views), *filter(None, (a.instance for a in answers))}
    # A narrowed instance holds a part of the opened graph, beside it.
    graphs = [opened.graph for opened in {each.opened for each in instances}]
    graphs += [each.opened.graph for each in instances if not each.is_whole]
    sources = {*(view.source for view in views), *(mark.source for mark in bookmarks)}
    files = {id(file): file for own in sources for file in (own.file, own.vertex_table) if file}
    tables = [a.result for a in answers if isinstance(a.result, pd.DataFrame)]
    return (
        sum(map(_graph_bytes, graphs))
        + sum(len(file.data) for file in files.values())
        + sum(8 * table.size for table in tables)
    )


def _graph_bytes(graph: cs.Graph) -> int:
    arrays: list[np.ndarray] = [graph.names, graph.tails, graph.heads, graph.edge_of_record]
    arrays += [*graph.record_attributes.values(), *graph.vertex_attributes.values()]
    return sum(a.size * _BYTES_PER_OBJECT if a.dtype == object else a.nbytes for a in arrays)


class Shelf:
    """Holds the latest graph, and as many of those before it as its limits allow.

    A visitor's browser tabs share it. Each such page has its own view of a graph.
    """

    def __init__(self, most_bytes: int) -> None:
        self._most_bytes = most_bytes
        self._views: dict[tuple[str, Hashable], View] = {}  # By graph and page, the latest last.
        self._bookmarks: dict[str, Bookmark] = {}  # By address.
        self.titles: dict[str, str] = {}
        """By key. Graphs of one name are numbered as they come, and keep their numbers."""

    def put(self, view: View, page: Hashable = None) -> list[Source]:
        """Gives the graphs that had to make room. Samples go before what cannot be fetched."""
        key, name = view.source.key, view.source.name
        self._views.pop((key, page), None)
        self._views[key, page] = view
        if key not in self.titles:
            titles = (f"{name} ({number})" if number > 1 else name for number in count(1))
            self.titles[key] = next(own for own in titles if own not in self.titles.values())
        for place in [own for own in self._views if own[0] == key][:-_MOST_PAGES_ON_A_GRAPH]:
            del self._views[place]
        if self.n_bytes > self._most_bytes:
            self._keep_only_the_latest()
        closed = []
        for other in sorted(list(self)[:0:-1], key=lambda other: not other.source.address):
            if len(self.titles) <= MOST_GRAPHS and self.n_bytes <= self._most_bytes:
                break
            self.remove(other.source.key)
            closed.append(other.source)
        return closed

    def _keep_only_the_latest(self) -> None:
        """Other pages' results go before any graph does, and so do bookmarks of earlier files."""
        latest = list(self)
        self._views = {place: view for place, view in self._views.items() if view in latest}
        files = [(view.source.file, view.source.vertex_table) for view in latest]
        self._bookmarks = {
            address: mark
            for address, mark in self._bookmarks.items()
            if (mark.source.file, mark.source.vertex_table) in files
        }

    def remove(self, key: str) -> None:
        self.titles.pop(key, None)
        self._views = {place: view for place, view in self._views.items() if place[0] != key}
        self._bookmarks = {a: mark for a, mark in self._bookmarks.items() if mark.source.key != key}

    def get(self, key: str, page: Hashable = None) -> View | None:
        """As this page left it, or else as the last page did."""
        return self._views.get((key, page)) or next((v for v in self if v.source.key == key), None)

    def mark(self, address: str, bookmark: Bookmark) -> None:
        self._bookmarks.pop(address, None)
        self._bookmarks[address] = bookmark
        if len(self._bookmarks) > _MOST_BOOKMARKS:
            del self._bookmarks[next(iter(self._bookmarks))]

    def marked(self, address: str) -> Bookmark | None:
        return self._bookmarks.get(address)

    @property
    def n_bytes(self) -> int:
        return _bytes_of(self.of_every_page, self._bookmarks.values())

    @property
    def of_every_page(self) -> list[View]:
        """The latest first."""
        return list(self._views.values())[::-1]

    def __iter__(self) -> Iterator[View]:
        """One view of each graph, the latest first."""
        latest: dict[str, View] = {}
        for view in self.of_every_page:
            latest.setdefault(view.source.key, view)
        return iter(latest.values())
