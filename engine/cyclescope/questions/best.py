"""The best cycles or paths by a score, without a list of them all."""

import heapq
import math
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..basics.arrays import Array, object_array
from ..checks import checks_keywords, whole_number
from ..doubts import Doubt, warn_of
from ..graphs.graph import Graph
from ..methods import check_supported
from ..methods.best.potentials import MOST_PLAIN_ARCS, Reducer
from ..methods.best.rounds import BestSearch
from ..methods.budget import BudgetExceeded, StepBudget
from ..methods.general.lister import Batch
from ..methods.general.method import General
from ..preparing.conversion import as_graph
from ..problems.pieces import Piece
from ..running.controls import Controls, Progress, Reporter
from ..running.deadline import Cancelled, Deadline
from ..running.loading import KernelSet, load
from ..running.plain_first import budget_for_a_list
from ..running.warmup import GROUNDWORK, toy_piece
from .counting import count
from .docstrings import documented
from .examples import find_routes, posed_for_examples
from .listing import JUDGED_LISTING, batches, short_batches
from .posing import Posed, pose
from .query import Query
from .rows import links_of, posed_for_rows
from .scoring import Scoring, check_score
from .where import Where, joined

_SECONDS_TO_WARN = 10.0
_SECONDS_BEFORE_COUNTING = 0.2


@checks_keywords()
@documented
def best_cycles(
    graph: object,
    by: str | None = None,
    k: int = 10,
    max_length: int | None = None,
    *,
    min_length: int = 1,
    score: str = "sum",
    largest: bool = False,
    where: Where | None = None,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
    time_limit: float | None = None,
) -> pd.DataFrame:
    """Find the cycles of the least score, or of the greatest.

    Each comes once, with its best choice of records. Where several tie for the last place, any may
    come. A search with no time limit warns if it has no proof after ten seconds.

    Parameters
    ----------
    $graph
    by : str, optional
        The edge attribute that is scored. None scores the length.
    k : int
        How many are wanted.
    $max_length
    $min_length
    $score
    $where
    $steering

    Returns
    -------
    pandas.DataFrame
        The best first: `score`, `length`, and `vertices`, a list of names. If it was stopped they
        are the best so far, and `attrs["complete"]` is False.

    Examples
    --------
    >>> rates = [("$", "€", 0.9), ("€", "$", 1.1), ("€", "£", 0.8), ("£", "$", 1.4)]
    >>> best_cycles(as_graph(rates, directed=True), "weight", score="product", largest=True)
       score  length   vertices
    0  1.008       3  [$, €, £]
    1  0.990       2     [$, €]
    """
    controls = Controls(threads=threads, progress=progress, cancel=cancel, time_limit=time_limit)
    query = Query(max_length, joined(where), min_length)
    return best_routes(as_graph(graph), query, controls, by, k, score, largest)


@checks_keywords()
@documented
def best_paths(
    graph: object,
    by: str | None = None,
    k: int = 10,
    max_length: int | None = None,
    source: object = None,
    target: object = None,
    *,
    min_length: int = 1,
    score: str = "sum",
    largest: bool = False,
    where: Where | None = None,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
    time_limit: float | None = None,
) -> pd.DataFrame:
    """Find the paths of the least score, or of the greatest, as `best_cycles` does for cycles.

    Parameters
    ----------
    $graph
    by : str, optional
        The edge attribute that is scored. None scores the length.
    k : int
        How many are wanted.
    $max_length
    $ends
    $min_length
    $score
    $where
    $steering

    Returns
    -------
    pandas.DataFrame
        The best first: `score`, `length`, and `vertices`, a list of names. If it was stopped they
        are the best so far, and `attrs["complete"]` is False.

    Examples
    --------
    >>> best_paths([("a", "b", 1), ("b", "c", 2), ("a", "c", 4)], "weight", source="a", target="c")
       score  length   vertices
    0      3       2  [a, b, c]
    1      4       1     [a, c]
    """
    controls = Controls(threads=threads, progress=progress, cancel=cancel, time_limit=time_limit)
    query = Query(max_length, joined(where), min_length, True, source, target)
    return best_routes(as_graph(graph), query, controls, by, k, score, largest)


def best_routes(
    graph: Graph,
    query: Query,
    controls: Controls,
    by: str | None,
    k: int,
    score: str = "sum",
    largest: bool = False,
) -> pd.DataFrame:
    leaders, is_complete = find_leaders(graph, query, controls, by, k, score, largest)
    table = leaders.table(is_complete)
    if controls.progress and is_complete:
        controls.progress(Progress(leaders.posed.longest, 1.0, 0.0, General.name, table))
    return table


def find_leaders(
    graph: Graph,
    query: Query,
    controls: Controls,
    by: str | None,
    k: int,
    score: str,
    largest: bool,
) -> tuple["Leaders", bool]:
    """With whether the search ran to its end."""
    check_score(by, score, largest)
    k = whole_number(k, "`k`, the number wanted,", least=0)
    # A list of the shortest needs each route once, and a search by score needs every choice.
    where = replace(query.where, distinct=by is None)
    posed = posed_for_rows(graph, replace(query, where=where), controls.deadline)
    check_supported(posed.needs, [General.supports])
    leaders = Leaders(posed, Scoring(posed, by, score, largest), k, largest)
    finder, is_complete = _Finder(posed, leaders, controls), False
    with suppress(Cancelled):
        if k and by is None and not (largest or query.paths):
            finder.take_the_first()
        elif k:
            finder.search(may_count=by is None and largest)
        is_complete = True
    return leaders, is_complete


class Leaders:
    """The best routes so far, each once."""

    def __init__(self, posed: Posed, scoring: Scoring, k: int, largest: bool) -> None:
        self.posed, self.scoring, self.k, self._largest = posed, scoring, k, largest
        self._routes: dict[tuple[int, ...], tuple[float, list[int], Array]] = {}
        self._worst_first: list[tuple[float, tuple[int, ...]]] = []  # Some are out of date.

    def to_beat(self) -> float:
        return -self._worst_first[0][0] if len(self._routes) == self.k else math.inf

    def take(self, batch: Batch, links: Array | None = None) -> None:
        links = links_of(self.posed, batch) if links is None else links
        costs, heap = self.scoring.costs(links), self._worst_first
        rows = np.flatnonzero(costs < self.to_beat())
        for row in rows[np.argsort(costs[rows], kind="stable")].tolist():
            if (cost := float(costs[row])) >= self.to_beat():
                return
            route = batch.vertices[row].tolist()
            key = self._key(route)
            if key not in self._routes or cost < self._routes[key][0]:
                self._routes[key] = cost, route, links[row].copy()
                heapq.heappush(heap, (-cost, key))
            while True:
                own = self._routes.get(heap[0][1])
                is_current = own is not None and own[0] == -heap[0][0]
                if is_current and len(self._routes) <= self.k:
                    break
                if is_current:
                    del self._routes[heap[0][1]]
                heapq.heappop(heap)

    def _key(self, route: list[int], first: int | None = None) -> tuple[int, ...]:
        if self.posed.query.paths:
            return tuple(min(route, route[::-1]) if self.posed.merges_directions else route)
        start = route.index(min(route) if first is None else first)
        rest = route[start + 1 :] + route[:start]
        return (route[start], *(min(rest, rest[::-1]) if self.posed.merges_directions else rest))

    def ranked(self) -> list[tuple[Any, list[int], Array]]:
        """The score, the vertices and the links of each, the best first."""
        where, found = self.posed.where, list(self._routes.values())
        scores = self.scoring.exactly([links for _, _, links in found])
        routes = [route for _, route, _ in found]
        if where.time is None or not where.ordered:
            routes = [list(self._key(own, *where.all_of[:1])) for own in routes]
        order = sorted(range(len(found)), key=lambda i: (len(routes[i]), routes[i]))
        order.sort(key=scores.__getitem__, reverse=self._largest)
        return [(scores[i], routes[i], found[i][2]) for i in order]

    def table(self, complete: bool) -> pd.DataFrame:
        names, ranked = self.posed.graph.names, self.ranked()
        table = pd.DataFrame(
            {
                "score": pd.Series([own[0] for own in ranked], dtype=None if ranked else float),
                "length": np.array([len(links) for _, _, links in ranked], np.int64),
                "vertices": object_array([names[route].tolist() for _, route, _ in ranked]),
            }
        )
        table.attrs["complete"] = complete
        return table


class _Counted(Exception):
    """Ends the search for the longest routes, once their lengths are known."""


class _Finder:
    def __init__(self, posed: Posed, leaders: Leaders, controls: Controls) -> None:
        self._posed, self._leaders, self._controls = posed, leaders, controls
        self._deadline = controls.deadline
        self._reporter = Reporter(controls, self._so_far)
        self._warn_at = self._deadline.elapsed + _SECONDS_TO_WARN
        self._count_at = math.inf

    def take_the_first(self) -> None:
        for batch in batches(self._posed):
            self._leaders.take(batch)
            self._reporter.check()
            if self._leaders.to_beat() < math.inf:
                return

    def search(self, may_count: bool) -> None:
        posed = self._posed
        self._take(short_batches(posed, with_links=True))
        if posed.problem.is_abandoned:
            raise Cancelled
        if may_count and not pose(posed.whole, self._plain_query, quiet=True).is_searched:
            self._count_at = _SECONDS_BEFORE_COUNTING
        for piece in posed.problem.pieces:  # There is one at most.
            if piece.n_arcs > MOST_PLAIN_ARCS:
                load([GROUNDWORK, POTENTIALS], self._deadline)
            with (
                suppress(BudgetExceeded),
                budget_for_a_list(JUDGED_LISTING, self._deadline) as budget,
            ):
                budget.spend(1)
                return self._search(piece, budget)
            load([JUDGED_LISTING, POTENTIALS], self._deadline)
            self._search(piece, None)

    def _search(self, piece: Piece, budget: StepBudget | None) -> None:
        leaders, lengths = self._leaders, (self._posed.problem.min_length, self._posed.longest)
        scores = leaders.scoring.scores
        search = BestSearch(piece, scores, lengths, leaders.to_beat, self._check, budget)
        with suppress(_Counted):
            self._take(search.batches(min(leaders.k, 4096)))

    def _take(self, found: Iterable[Batch]) -> None:
        for batch in found:
            self._leaders.take(batch)

    def _so_far(self) -> Progress:
        return Progress(self._posed.longest, 0.0, None, General.name, self._leaders.table(False))

    def _check(self) -> None:
        self._reporter.check()
        if self._deadline.elapsed > self._warn_at and not self._deadline.can_pass:
            self._warn_at = math.inf
            cause = "The best are not proved yet, and that may take for ever."
            warn_of([Doubt(f"{cause} With `time_limit` you get the best so far.")])
        if self._deadline.elapsed > self._count_at:
            self._draw_the_longest()

    @property
    def _plain_query(self) -> Query:
        query = self._posed.query
        return replace(query, where=replace(query.where, distinct=False))

    def _draw_the_longest(self) -> None:
        """On a narrow graph a count knows their lengths. It gets as long as the search has had."""
        posed, leaders, query = self._posed, self._leaders, self._plain_query
        allowed = Deadline(self._count_at, self._deadline)
        counts = count(posed.whole, query, Controls(threads=self._controls.threads, cancel=allowed))
        self._count_at = 2 * self._deadline.elapsed
        if not counts.complete:
            return
        for length in sorted(n for n in counts if counts[n] and n >= query.min_length)[::-1]:
            if -length >= leaders.to_beat():
                break
            own = replace(query, max_length=length, min_length=length)
            for route in find_routes(posed_for_examples(posed.whole, own, self._deadline)):
                # Only the number of links matters to a length.
                leaders.take(Batch(np.array([route])), np.zeros((1, length), np.int64))
                self._reporter.check()
                if -length >= leaders.to_beat():
                    break
        raise _Counted


def _reduce_a_toy() -> None:
    toy = toy_piece(directed=True)
    Reducer(toy, np.zeros(0, int), lambda: None, None).least_mean(np.ones(toy.n_arcs))


POTENTIALS = KernelSet("potentials", _reduce_a_toy, 1.5)
