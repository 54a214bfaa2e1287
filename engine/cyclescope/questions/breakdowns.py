"""Exact counts, split by vertex, edge or pair of ends. The keywords are those of `counting`."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple, Unpack

import numpy as np
import pandas as pd

from ..basics.arrays import Array
from ..checks import valid_length
from ..errors import CyclescopeError
from ..graphs.attributes import edge_signs
from ..graphs.conversion import as_graph
from ..graphs.graph import Graph
from ..kernels.tally import BY_EDGE, BY_END, BY_VERTEX
from ..problems.problem import Problem
from ..problems.signs import signed_part
from ..problems.splitting import UNWEIGHTED, Weightings
from ..running.controls import Controls, Options, takes_options
from ..running.runner import Subtotals, solve
from .posing import (
    cycle_problem,
    directions_merged,
    finished_lengths,
    path_problem,
    short_cycles,
    sign_weightings,
)

_BYTES_PER_CELL = 40
_MOST_IN_A_PIECE = 2.0**50  # No graph has thousands of pieces.
_SHORTEN = "Choose a shorter length"
_SIGNS = ["positive", "negative"]


@takes_options
def cycles_by_vertex(
    graph: object,
    max_length: int | None,
    sign: str | None = None,
    *,
    skip_unsigned: bool = False,
    oriented: bool = False,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """The cycles through each vertex: a row for each name, and a column for each length.

    With `sign`, as in `count_signed_cycles`, the columns come twice: under "positive" and under
    "negative". If a table of every length would not fit in `memory`, it ends at the longest cycle.
    After a cancel it has the finished lengths, and `attrs["complete"]` is False.

    >>> cycles_by_vertex([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")], 3)[3].to_dict()
    {'a': 1, 'b': 1, 'c': 1, 'd': 0}
    """
    graph, controls = as_graph(graph), Controls(**options)
    posed = pose_breakdown(BY_VERTEX, graph, max_length, sign, skip_unsigned, oriented)
    return _Table(posed, _names(graph, "vertex"), max_length is None, controls).fill()


@takes_options
def cycles_by_edge(
    graph: object,
    max_length: int | None,
    sign: str | None = None,
    *,
    skip_unsigned: bool = False,
    oriented: bool = False,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """The cycles that would go if each edge were cut: a row for each (source, target).

    Parallel records are one edge. An undirected edge has one row, with its ends in the order of
    the graph's names. The columns are as in `cycles_by_vertex`.

    >>> cycles_by_edge([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")], 3)[3].to_dict()
    {('a', 'b'): 1, ('a', 'c'): 1, ('b', 'c'): 1, ('c', 'd'): 0}
    """
    graph, controls = as_graph(graph), Controls(**options)
    posed = pose_breakdown(BY_EDGE, graph, max_length, sign, skip_unsigned, oriented)
    levels: Any = [_names(graph, "source"), _names(graph, "target")]
    codes: Any = [graph.tails, graph.heads]
    index = pd.MultiIndex(levels, codes, names=["source", "target"], verify_integrity=False)
    return _Table(posed, index, max_length is None, controls).fill()


class Breakdown(NamedTuple):
    problem: Problem
    graph: Graph  # Without its unsigned edges.
    weightings: Weightings
    rows: Array  # In the answer, for each of that graph's vertices or edges.
    oriented: bool


def pose_breakdown(
    tally: int,
    graph: Graph,
    max_length: int | None,
    sign: str | None = None,
    skip_unsigned: bool = False,
    oriented: bool = False,
) -> Breakdown:
    rows = np.arange(graph.n_edges if tally == BY_EDGE else graph.n_vertices)
    weightings = UNWEIGHTED
    if sign is not None:
        whole, graph = graph, signed_part(graph, sign, skip_unsigned, oriented)
        weightings = sign_weightings(graph, sign)[0]
        if tally == BY_EDGE:
            rows = rows[np.logical_or(*edge_signs(whole, sign))]
    problem = cycle_problem(graph, max_length, None, weightings).tallied(tally)
    return Breakdown(problem, graph, weightings, rows, oriented)


class _Table:
    """Each length's columns are put together once, however often progress is shown."""

    def __init__(self, posed: Breakdown, index: pd.Index, is_unbounded: bool, controls: Controls):
        self._posed, self._index, self._controls = posed, index, controls
        self._cells_per_length = len(index) * len(posed.weightings)
        n_cells = self._cells_per_length * posed.problem.max_length
        self._ends_at_longest = is_unbounded and not _fits(n_cells * _BYTES_PER_CELL, controls)
        if not is_unbounded:
            _check_room(n_cells, controls, _SHORTEN)
        self._columns: dict[int, Array] = {}  # [sign, row], for the lengths that have a cycle.
        self._n_finished = 0

    def fill(self) -> pd.DataFrame:
        return solve(self._posed.problem, self._controls, self._present)

    def _present(self, subtotals: Subtotals) -> pd.DataFrame:
        problem, n_signs = self._posed.problem, len(self._posed.weightings)
        lengths = finished_lengths(problem, subtotals)
        self._add(lengths[self._n_finished :], subtotals)
        self._n_finished = len(lengths)
        if self._ends_at_longest:
            lengths = lengths[: max(self._columns, default=1)]
            _check_room(self._cells_per_length * len(lengths), self._controls, _SHORTEN, 8)
        shape = (n_signs, len(lengths), len(self._index))
        most = max((int(cells.max()) for cells in self._columns.values()), default=0)
        table: Array = np.zeros(shape, _kind_for(most, (n_signs * len(lengths), len(self._index))))
        for length, cells in self._columns.items():
            table[:, length - 1] = cells
        columns: pd.Index = pd.Index(lengths, name="length")
        if n_signs > 1:
            columns = pd.MultiIndex.from_product([_SIGNS, lengths], names=["sign", "length"])
        table = table.reshape(len(columns), len(self._index))
        return _frame(table.T, self._index, columns, problem, subtotals)

    def _add(self, lengths: range, subtotals: Subtotals) -> None:
        problem, graph, weightings, rows, oriented = self._posed
        parts: dict[int, list[tuple[int, Array, Array]]] = defaultdict(list)
        for weighting, weights in enumerate(weightings if 1 in lengths or 2 in lengths else ()):
            for length, (tails, heads, products) in short_cycles(graph, weights, oriented).items():
                if length in lengths and len(products):
                    places = _short_places(graph, problem.tally, length, tails, heads)
                    parts[length] += [(weighting, own, products) for own in places]
        for piece, weighting, sums in subtotals.found:
            own = piece.edges if problem.tally == BY_EDGE else piece.vertices
            for (length, _), values in sums.items():
                if length in lengths:
                    parts[length].append((weighting, own, _narrowed(values)))
        for length, own_parts in parts.items():
            kind = np.result_type(*{values.dtype for _, _, values in own_parts})
            cells = np.zeros((len(weightings), len(self._index)), kind)
            for weighting, own, values in own_parts:
                np.add.at(cells[weighting], rows[own], values.astype(kind, copy=False))
            if length > 2:
                cells //= directions_merged(graph, oriented)
            if len(weightings) > 1:  # From p + n and p - n.
                cells = np.stack([cells[0] + cells[1], cells[0] - cells[1]]) // 2
            if cells.any():
                self._columns[length] = cells


def _short_places(graph: Graph, tally: int, length: int, tails: Array, heads: Array) -> list[Array]:
    """The vertices or edges of the cycles of length 1 or 2 that have these ends."""
    if tally == BY_VERTEX:
        return [tails, heads][:length]
    keys = graph.tails.astype(np.int64) * graph.n_vertices + graph.heads
    ways = [(tails, heads), (heads, tails)][: length if graph.directed else 1]
    return [np.searchsorted(keys, a.astype(np.int64) * graph.n_vertices + b) for a, b in ways]


def _narrowed(values: Array) -> Array:
    """In 64 bits, if that leaves room for adding them up."""
    with suppress(OverflowError):
        narrow = values.astype(np.int64)
        if np.abs(narrow, dtype=np.float64).sum() < _MOST_IN_A_PIECE:
            return narrow
    return values


@takes_options
def path_matrix(
    graph: object, length: int, *, oriented: bool = False, **options: Unpack[Options]
) -> pd.DataFrame:
    """The paths of exactly this length from each row's vertex to each column's.

    Both ends are given, so `oriented` changes nothing. After a cancel the frame has no columns,
    and `attrs["complete"]` is False.

    >>> int(path_matrix([("a", "b"), ("b", "c")], 2).loc["a", "c"])
    1
    """
    graph, controls = as_graph(graph), Controls(**options)
    _check_room(graph.n_vertices**2, controls, "Thin the graph, or count the paths from one vertex")
    problem = matrix_problem(graph, length)

    def present(subtotals: Subtotals) -> pd.DataFrame:
        width = graph.n_vertices if subtotals.finished >= length else 0
        table = np.zeros((graph.n_vertices, width), object)
        for _, _, sums in subtotals.found:
            for (_, source), row in sums.items():
                table[source] = row  # type: ignore[call-overload]
        table = table.astype(_kind_for(int(table.max(initial=0)), table.shape))
        targets = _names(graph, "target")[:width]
        return _frame(table, _names(graph, "source"), targets, problem, subtotals)

    return solve(problem, controls, present)


def matrix_problem(graph: Graph, length: int | None) -> Problem:
    problem = path_problem(graph, valid_length(length), None, None)
    return replace(problem.tallied(BY_END), min_length=problem.max_length)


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
    frame.attrs["methods"] = sorted(
        {name for spent in subtotals.methods.values() for name in spent}
    )
    return frame
