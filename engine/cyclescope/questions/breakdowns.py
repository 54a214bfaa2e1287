"""Exact counts, split by vertex or by pair of ends. The keywords are those of `counting`."""

from dataclasses import replace
from typing import Unpack

import numpy as np
import pandas as pd

from ..basics.arrays import Array
from ..checks import valid_length
from ..errors import CyclescopeError
from ..graphs.conversion import as_graph
from ..graphs.graph import Graph
from ..kernels.tally import BY_END, BY_VERTEX
from ..problems.problem import Problem
from ..running.controls import Controls, Options, takes_options
from ..running.runner import Ledger, solve
from .posing import cycle_problem, directions_merged, finished_lengths, path_problem, short_cycles

_BYTES_PER_CELL = 40


@takes_options
def cycles_by_vertex(
    graph: object, max_length: int | None, *, oriented: bool = False, **options: Unpack[Options]
) -> pd.DataFrame:
    """The cycles through each vertex: a row for each name, and a column for each length.

    After a cancel it has the finished lengths, and `attrs["complete"]` is False.

    >>> cycles_by_vertex([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")], 3)[3].to_dict()
    {'a': 1, 'b': 1, 'c': 1, 'd': 0}
    """
    graph, controls = as_graph(graph), Controls(**options)
    problem = by_vertex_problem(graph, max_length)
    _check_room(graph.n_vertices * problem.max_length, controls, "Choose a shorter length")
    short, merged = short_cycles(graph, None, oriented), directions_merged(graph, oriented)

    def present(ledger: Ledger) -> pd.DataFrame:
        lengths = finished_lengths(problem, ledger)
        table = np.zeros((len(lengths), graph.n_vertices), object)
        for length in lengths[:2]:
            ends = np.concatenate(short[length][:length])
            table[length - 1] += np.bincount(ends, minlength=graph.n_vertices).astype(object)
        for piece, _, sums in ledger.found:
            for (length, _), by_copy in sums.items():
                if length in lengths:
                    np.add.at(table[length - 1], piece.vertices, by_copy // merged)
        columns = pd.Index(lengths, name="length")
        return _frame(table.T, _names(graph, "vertex"), columns, problem, ledger)

    return solve(problem, controls, present)


def by_vertex_problem(graph: Graph, max_length: int | None) -> Problem:
    return cycle_problem(graph, max_length).tallied(BY_VERTEX)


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

    def present(ledger: Ledger) -> pd.DataFrame:
        width = graph.n_vertices if ledger.finished >= length else 0
        table = np.zeros((graph.n_vertices, width), object)
        for _, _, sums in ledger.found:
            for (_, source), row in sums.items():
                table[source] = row  # type: ignore[call-overload]
        targets = _names(graph, "target")[:width]
        return _frame(table, _names(graph, "source"), targets, problem, ledger)

    return solve(problem, controls, present)


def matrix_problem(graph: Graph, length: int | None) -> Problem:
    problem = path_problem(graph, valid_length(length), None, None)
    return replace(problem.tallied(BY_END), min_length=problem.max_length)


def _check_room(n_cells: int, controls: Controls, mend: str) -> None:
    if n_cells * _BYTES_PER_CELL > max(controls.memory, 1 << 20):
        raise CyclescopeError(
            f"The answer would have {n_cells:,} cells, too many for the memory budget. {mend}."
        )


def _names(graph: Graph, title: str) -> pd.Index:
    return pd.Index(graph.names, name=title, dtype=object, tupleize_cols=False)


def _frame(
    table: Array, index: pd.Index, columns: pd.Index, problem: Problem, ledger: Ledger
) -> pd.DataFrame:
    # int64 only while no row or column can overflow when it is summed.
    fits = int(table.max(initial=0)) * max(*table.shape, 1) < 2**63
    frame = pd.DataFrame(table.astype(np.int64) if fits else table, index, columns)
    frame.attrs["complete"] = ledger.finished >= problem.max_length
    frame.attrs["methods"] = sorted({name for spent in ledger.methods.values() for name in spent})
    return frame
