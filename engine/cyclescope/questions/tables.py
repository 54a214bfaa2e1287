"""The records behind each cycle or path, as one table."""

import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..basics.arrays import Array, concatenated_ranges
from ..checks import checks_keywords, whole_number
from ..doubts import Doubt, warn_of
from ..graphs.graph import Graph, numbers_in_input
from ..kernels.blocks import group_by
from ..methods import check_supported
from ..methods.budget import BudgetExceeded
from ..methods.general.lister import Batch, Lister
from ..methods.general.method import General
from ..preparing.conversion import as_graph
from ..running.controls import Controls, Progress, Reporter
from ..running.deadline import Cancelled
from ..running.loading import load
from ..running.plain_first import budget_for_a_list
from .docstrings import documented
from .listing import listing_kernels, short_batches
from .posing import Posed
from .query import Query
from .rows import link_of_record, links_of, posed_for_rows
from .where import Where, joined

_USUAL_LIMIT = 1_000_000
_MOST_CELLS_UNSORTED = 20_000_000


@checks_keywords()
@documented
def cycle_table(
    graph: object,
    max_length: int | None = None,
    min_length: int = 1,
    *,
    where: Where | None = None,
    limit: int = _USUAL_LIMIT,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
    time_limit: float | None = None,
) -> pd.DataFrame:
    """Give the records behind each cycle, shorter cycles first.

    A cycle in time order begins at a start that meets the conditions. Where they choose no records,
    each parallel one has a row; with `distinct`, each that is in some qualifying choice.

    Parameters
    ----------
    $graph
    $max_length
    $min_length
    $where
    limit : int
        The most routes. If there are more, the shortest are kept and the table is not complete.
    $steering

    Returns
    -------
    pandas.DataFrame
        A row for each record of each cycle: `cycle` and `position`, both from 0; `source` and
        `target`; `record`, its number from 0 in the input; then the record's own columns, with "_"
        after a title that is taken. `attrs["complete"]` says whether that is all.

    Examples
    --------
    >>> from cyclescope import Where, as_graph
    >>> paid = as_graph([("a", "b", 5), ("b", "a", 3), ("b", "a", 9)], directed=True)
    >>> cycle_table(paid, where=Where(time="weight", window=2))
       cycle  position source target  record  weight
    0      0         0      b      a       1       3
    1      0         1      a      b       0       5
    """
    controls = Controls(threads=threads, progress=progress, cancel=cancel, time_limit=time_limit)
    return route_table(
        as_graph(graph), Query(max_length, joined(where), min_length), controls, limit
    )


@checks_keywords()
@documented
def path_table(
    graph: object,
    max_length: int | None,
    source: object = None,
    target: object = None,
    min_length: int = 1,
    *,
    where: Where | None = None,
    limit: int = _USUAL_LIMIT,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
    time_limit: float | None = None,
) -> pd.DataFrame:
    """Give the records behind each path, as `cycle_table` does for cycles.

    Parameters
    ----------
    $graph
    $max_length
    $ends
    $min_length
    $where
    limit : int
        The most routes. If there are more, the shortest are kept and the table is not complete.
    $steering

    Returns
    -------
    pandas.DataFrame
        A row for each record of each path: `path` and `position`, both from 0; `source` and
        `target`; `record`, its number from 0 in the input; then the record's own columns, with "_"
        after a title that is taken. `attrs["complete"]` says whether that is all.

    Examples
    --------
    >>> path_table([("a", "b", 5), ("b", "c", 3)], 2, "a", "c")
       path  position source target  record  weight
    0     0         0      a      b       0       5
    1     0         1      b      c       1       3
    """
    controls = Controls(threads=threads, progress=progress, cancel=cancel, time_limit=time_limit)
    query = Query(max_length, joined(where), min_length, True, source, target)
    return route_table(as_graph(graph), query, controls, limit)


def route_table(graph: Graph, query: Query, controls: Controls, limit: int) -> pd.DataFrame:
    limit = whole_number(limit, "The limit", least=0)
    posed = posed_for_rows(graph, query, controls.deadline)
    check_supported(posed.needs, [General.supports])
    collector, is_stopped = _Collector(posed, controls, limit), True
    with suppress(Cancelled):
        collector.run()
        is_stopped = False
    table = collector.table(complete=not (is_stopped or collector.is_over_limit))
    if collector.is_over_limit and limit == _USUAL_LIMIT:
        warn_of(
            [
                Doubt(
                    f"There are more than {limit:,}, so these are the shortest. "
                    "Raise `limit`, or add a condition."
                )
            ]
        )
    if controls.progress and not is_stopped:
        controls.progress(Progress(posed.longest, 1.0, 0.0, General.name, table))
    return table


class _Collector:
    """One search finds all lengths. Only if there are too many does it go length by length."""

    def __init__(self, posed: Posed, controls: Controls, limit: int) -> None:
        self._posed, self._controls, self._limit = posed, controls, limit
        self._found: list[tuple[Batch, Array, Array]] = []  # With its cells' places and links.
        self._lister: Lister | None = None
        self._share, self._check = 0.0, Reporter(controls, self._so_far).check
        self.is_over_limit = False

    def run(self) -> None:
        posed, deadline = self._posed, self._controls.deadline
        self._take(short_batches(posed))
        if posed.problem.is_abandoned:
            raise Cancelled
        for piece in [] if self.is_over_limit else posed.problem.pieces:  # There is one at most.
            n_short, kernels = len(self._found), listing_kernels(piece)
            with suppress(BudgetExceeded), budget_for_a_list(kernels, deadline) as budget:
                self._search(Lister(piece, self._check, budget), n_short)
                return
            load([kernels], deadline)
            self._search(Lister(piece, self._check), n_short)

    def _search(self, lister: Lister, n_short: int) -> None:
        self._lister, lengths = lister, (self._posed.problem.min_length, self._posed.longest)
        del self._found[n_short:]
        if lengths[0] <= lengths[1] and not self._take(
            lister.as_they_come(*lengths), _MOST_CELLS_UNSORTED
        ):
            del self._found[n_short:]
            self._take(lister.batches(*lengths))

    def _take(self, batches: Iterable[Batch], most_cells: float = np.inf) -> bool:
        """Whether they all fitted."""
        room = self._limit - sum(len(own[0].vertices) for own in self._found)
        self.is_over_limit = False
        for batch in batches:
            self._found.append(self._with_cells(batch.part(0, room)))
            room, most_cells = room - len(batch.vertices), most_cells - batch.vertices.size
            if room < 0 or most_cells < 0:
                self.is_over_limit = room < 0
                return False
        return True

    def _with_cells(self, batch: Batch) -> tuple[Batch, Array, Array]:
        links, own = self._posed.links, links_of(self._posed, batch)
        if not (links.distinct and len(own)):
            return batch, np.arange(own.size), own.ravel()
        edges = links.edges[own].astype(np.int64)
        places, every = concatenated_ranges(
            links.start[edges.ravel()], links.start[edges.ravel() + 1]
        )
        if batch.vertices.shape[1] == 1:
            is_usable = np.isin(
                every, replace(links, distinct=False).alone(np.ones(links.n_edges, bool))
            )
        else:
            assert self._lister is not None
            is_usable = np.concatenate([self._lister.usable(route) for route in edges])
        return batch, places[is_usable], every[is_usable]

    def _so_far(self) -> Progress:
        self._share = min(max(self._share, self._lister.share_done if self._lister else 0), 0.99)
        return Progress(self._posed.longest, self._share, None, General.name, self.table(False))

    def table(self, complete: bool) -> pd.DataFrame:
        posed, graph = self._posed, self._posed.graph
        numbers, positions, sources, targets, links = np.concatenate(
            [np.zeros((5, 0), np.int64), *self._cells()], axis=1
        )
        start, by_link = group_by(link_of_record(posed), len(posed.links.edges))
        cells, places = concatenated_ranges(
            start[links].astype(np.int64), start[links + 1].astype(np.int64)
        )
        records = by_link[places]
        columns: dict[str, Any] = {
            "path" if posed.query.paths else "cycle": numbers[cells],
            "position": positions[cells],
            "source": pd.Series(graph.names[sources[cells]], dtype=object).infer_objects(),
            "target": pd.Series(graph.names[targets[cells]], dtype=object).infer_objects(),
            "record": numbers_in_input(graph)[records],
        }
        for title, column in graph.record_attributes.items():
            own = title
            while own in columns or (own != title and own in graph.record_attributes):
                own += "_"
            columns[own] = column[records]
        table = pd.DataFrame(columns)
        table.attrs["complete"] = complete
        return table

    def _cells(self) -> Iterator[Array]:
        n_before = 0
        for batch, places, links in sorted(self._found, key=lambda own: own[0].vertices.shape[1]):
            size = batch.vertices.shape[1]
            rows, positions = np.divmod(places, size - self._posed.query.paths)
            ends = batch.vertices[rows, positions], batch.vertices[rows, (positions + 1) % size]
            yield np.stack([n_before + rows, positions, *ends, links])
            n_before += len(batch.vertices)
