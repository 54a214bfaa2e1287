"""Exact counts, split by vertex, edge or pair of ends."""

from collections import defaultdict
from contextlib import suppress
from typing import Any, Unpack, cast

import numpy as np
import pandas as pd

from ..basics.arrays import Array
from ..checks import valid_length
from ..errors import CyclescopeError
from ..graphs.graph import Graph, edges_between
from ..methods.protocol import DEFAULT_MEMORY
from ..preparing.conversion import as_graph
from ..problems.problem import Need, Problem
from ..running.controls import Controls, Options, takes_options
from ..running.memory import MachineShare
from ..running.runner import Subtotals, solve
from .docstrings import documented
from .posing import Posed, pose
from .presenting import finished_lengths, signs_apart
from .query import Query
from .where import Where, joined

_BYTES_PER_CELL = 40
_MOST_IN_A_PIECE = 2.0**50  # No graph has thousands of pieces.
_SHORTEN = "Choose a shorter length"
_SIGNS = ["positive", "negative"]


@takes_options
@documented
def cycles_by_vertex(
    graph: object,
    max_length: int | None,
    sign: str | None = None,
    *,
    skip_unsigned: bool = False,
    oriented: bool = False,
    where: Where | None = None,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """Count the cycles through each vertex.

    Parameters
    ----------
    $graph
    $max_length
    $sign
    $where
    $oriented
    $options

    Returns
    -------
    pandas.DataFrame
        A row for each name, and a column for each length. With `sign` the columns come
        twice, under "positive" and "negative". If a table of every length would not fit,
        it ends at the longest cycle. `attrs["complete"]` says whether all lengths were finished.

    Examples
    --------
    >>> cycles_by_vertex([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")], 3)[3].to_dict()
    {'a': 1, 'b': 1, 'c': 1, 'd': 0}
    """
    query = Query(
        max_length,
        joined(where),
        oriented=oriented,
        sign=sign,
        skip_unsigned=skip_unsigned,
        tally=Need.BY_VERTEX,
    )
    return breakdown(Controls(**options), as_graph(graph), query)


@takes_options
@documented
def cycles_by_edge(
    graph: object,
    max_length: int | None,
    sign: str | None = None,
    *,
    skip_unsigned: bool = False,
    oriented: bool = False,
    where: Where | None = None,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """Count the cycles that would go if each edge were cut.

    Parallel records are one edge. An undirected edge has one row, with its ends in the order of
    the graph's names.

    Parameters
    ----------
    $graph
    $max_length
    $sign
    $where
    $oriented
    $options

    Returns
    -------
    pandas.DataFrame
        A row for each (source, target), and a column for each length. With `sign` the columns come
        twice, under "positive" and "negative". If a table of every length would not fit,
        it ends at the longest cycle. `attrs["complete"]` says whether all lengths were finished.

    Examples
    --------
    >>> cycles_by_edge([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")], 3)[3].to_dict()
    {('a', 'b'): 1, ('a', 'c'): 1, ('b', 'c'): 1, ('c', 'd'): 0}
    """
    query = Query(
        max_length,
        joined(where),
        oriented=oriented,
        sign=sign,
        skip_unsigned=skip_unsigned,
        tally=Need.BY_EDGE,
    )
    return breakdown(Controls(**options), as_graph(graph), query)


def breakdown(controls: Controls, graph: Graph, query: Query) -> pd.DataFrame:
    posed, index, rows = (
        pose(graph, query, controls.deadline),
        _names(graph, "vertex"),
        np.arange(graph.n_vertices),
    )
    if query.tally == Need.BY_EDGE:
        levels: Any = [_names(graph, "source"), _names(graph, "target")]
        codes: Any = [graph.tails, graph.heads]
        index = pd.MultiIndex(levels, codes, names=["source", "target"], verify_integrity=False)
        rows = edges_between(graph, posed.graph.tails, posed.graph.heads)
    return solve(posed.problem, controls, _Table(posed, index, rows, controls).present)


class _Table:
    """Each length's columns are put together once, however often progress is shown."""

    def __init__(self, posed: Posed, index: pd.Index, rows: Array, controls: Controls) -> None:
        """`rows` has the place in `index` of each of the posed graph's vertices or edges."""
        self._posed, self._index, self._rows, self._controls = posed, index, rows, controls
        is_unbounded = posed.query.max_length is None
        self._cells_per_length = len(index) * len(posed.weightings)
        n_cells = self._cells_per_length * posed.problem.max_length
        n_bytes = n_cells * _BYTES_PER_CELL
        is_large = isinstance(controls.memory, MachineShare) and n_bytes > DEFAULT_MEMORY
        self._ends_at_longest = is_unbounded and (is_large or not _fits(n_bytes, controls))
        if not is_unbounded:
            _check_room(n_cells, controls, _SHORTEN)
        self._columns: dict[int, Array] = {}  # [sign, row], for the lengths that have a cycle.
        self._n_finished = 0

    def present(self, subtotals: Subtotals) -> pd.DataFrame:
        problem, n_signs = self._posed.problem, len(self._posed.weightings)
        lengths = finished_lengths(self._posed, subtotals)
        self._add(lengths[self._n_finished :], subtotals)
        self._n_finished = len(lengths)
        if self._ends_at_longest:
            lengths = lengths[: max(self._columns, default=1)]
            _check_room(self._cells_per_length * len(lengths), self._controls, _SHORTEN, 8)
        shape = (n_signs, len(lengths), len(self._index))
        most = max((int(np.abs(cells).max()) for cells in self._columns.values()), default=0)
        table: Array = np.zeros(shape, _kind_for(most, (n_signs * len(lengths), len(self._index))))
        for length, cells in self._columns.items():
            table[:, length - 1] = cells
        columns: pd.Index = pd.Index(lengths, name="length")
        if n_signs > 1:
            columns = pd.MultiIndex.from_product([_SIGNS, lengths], names=["sign", "length"])
        table = table.reshape(len(columns), len(self._index))
        return _frame(table.T, self._index, columns, problem, subtotals)

    def _add(self, lengths: range, subtotals: Subtotals) -> None:
        posed, weightings, rows = self._posed, self._posed.weightings, self._rows
        by_edge = posed.query.tally == Need.BY_EDGE
        parts: dict[int, list[tuple[int, Array, Array]]] = defaultdict(list)
        for weighting in range(len(weightings) if 1 in lengths or 2 in lengths else 0):
            for length, (tails, heads, products, *_) in posed.short_cycles(weighting).items():
                if length in lengths and len(products):
                    places = _short_places(posed.graph, by_edge, length, tails, heads)
                    parts[length] += [(weighting, own, products) for own in places]
        for piece, weighting, sums in subtotals.found:
            own = piece.edges if by_edge else piece.vertices
            for (length, _), values in sums.items():
                if length in lengths:
                    parts[length].append((weighting, own, _narrowed(values)))
        for length, own_parts in parts.items():
            kind = np.result_type(*{values.dtype for _, _, values in own_parts})
            cells = np.zeros((len(weightings), len(self._index)), kind)
            for weighting, own, values in own_parts:
                np.add.at(cells[weighting], rows[own], values.astype(kind, copy=False))
            if length > 2:
                cells //= posed.divisor
            if len(weightings) > 1:
                cells = np.stack(signs_apart(posed, *cells))
            if cells.any():
                self._columns[length] = cells


def _short_places(
    graph: Graph, by_edge: bool, length: int, tails: Array, heads: Array
) -> list[Array]:
    """The vertices or edges of the cycles of length 1 or 2 that have these ends."""
    if not by_edge:
        return [tails, heads][:length]
    ways = [(tails, heads), (heads, tails)][: length if graph.directed else 1]
    return [edges_between(graph, *ends) for ends in ways]


def _narrowed(values: Array) -> Array:
    """In 64 bits, if that leaves room for adding them up."""
    with suppress(OverflowError):
        narrow = values.astype(np.int64)
        if np.abs(narrow, dtype=np.float64).sum() < _MOST_IN_A_PIECE:
            return narrow
    return values


@takes_options
@documented
def path_matrix(
    graph: object,
    length: int,
    *,
    oriented: bool = False,
    where: Where | None = None,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """Count the paths of exactly one length between all pairs of vertices.

    Parameters
    ----------
    $graph
    length : int
        In edges.
    $where
    oriented : bool
        It changes nothing, as both ends are given.
    $options

    Returns
    -------
    pandas.DataFrame
        A row for each source and a column for each target. After a cancel it has no columns, and
        `attrs["complete"]` is False.

    Examples
    --------
    >>> int(path_matrix([("a", "b"), ("b", "c")], 2).loc["a", "c"])
    1
    """
    graph, controls = as_graph(graph), Controls(**options)
    _check_room(graph.n_vertices**2, controls, "Thin the graph, or count the paths from one vertex")
    length = valid_length(length)
    posed = pose(graph, Query(length, joined(where), length, True, tally=Need.BY_ENDS))
    problem = posed.problem

    def present(subtotals: Subtotals) -> pd.DataFrame:
        width = graph.n_vertices if subtotals.finished >= length else 0
        table: Any = np.zeros((graph.n_vertices, width), object)
        for piece, _, sums in subtotals.found if width else ():
            for (_, source), row in sums.items():
                table[piece.vertices[cast(int, source)], piece.vertices] += row
        table //= posed.divisor
        table = table.astype(_kind_for(int(table.max(initial=0)), table.shape))
        targets = _names(graph, "target")[:width]
        return _frame(table, _names(graph, "source"), targets, problem, subtotals)

    return solve(problem, controls, present)


def _fits(n_bytes: int, controls: Controls) -> bool:
    return n_bytes <= max(controls.memory, 1 << 20)


def _check_room(n_cells: int, controls: Controls, mend: str, each: int = _BYTES_PER_CELL) -> None:
    if not _fits(n_cells * each, controls):
        raise CyclescopeError(
            f"The answer would have {n_cells:,} cells, too many for the memory budget. {mend}."
        )


def _names(graph: Graph, title: str) -> pd.Index:
    return pd.Index(graph.names, name=title, dtype=object, tupleize_cols=False)


def _kind_for(most: int, shape: tuple[int, ...]) -> type:
    """int64 only while no row or column can overflow when it is summed."""
    return np.int64 if most * max(*shape, 1) < 2**63 else object


def _frame(
    table: Array, index: pd.Index, columns: pd.Index, problem: Problem, subtotals: Subtotals
) -> pd.DataFrame:
    frame = pd.DataFrame(table, index, columns, copy=False)
    frame.attrs["complete"] = subtotals.finished >= problem.max_length
    frame.attrs["methods"] = subtotals.method_names
    return frame
