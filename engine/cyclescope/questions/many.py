"""The counts of many graphs, in one table."""

import os
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import Any, NamedTuple, Unpack

import numpy as np
import pandas as pd

from ..basics.arrays import Array, object_array
from ..doubts import Doubt, warn_of
from ..errors import ClusterError, CyclescopeError, counted, quoted
from ..graphs.graph import Graph
from ..graphs.libraries import is_networkx
from ..problems.problem import Need
from ..readers import load, read_members
from ..readers.document import Findings, ReadOptions
from ..running.controls import Controls, Options, takes_options
from .batching import Members, Tally, can_join, tallied_each
from .counting import count
from .docstrings import documented
from .query import Query
from .results import Counts
from .where import Where, joined

_TALLIES: dict[str | None, str] = {"vertex": Need.BY_VERTEX, "edge": Need.BY_EDGE}


class Row(NamedTuple):
    name: Hashable
    counts: dict[int, Any] | None  # Those that are not 0.
    error: str | None = None


@takes_options
@documented
def count_many(
    graphs: object,
    max_length: int | None = None,
    *,
    weight: str | None = None,
    oriented: bool = False,
    chordless: bool = False,
    format: str | None = None,
    encoding: str | None = None,
    by: str | None = None,
    where: Where | None = None,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """Count the cycles of each of many graphs.

    A graph that cannot be read or counted has no counts, and the cause in the last column, "error".
    The others are counted all the same, and a `CyclescopeWarning` says so.

    Parameters
    ----------
    graphs : path, iterable or mapping
        An SDF, SMILES or graph6 file, some graphs, or a mapping from names to graphs. RDKit's
        molecules are graphs too.
    $max_length
    $weight
    by : {"vertex", "edge"}, optional
        Count the cycles through each vertex or edge of each graph.
    $where
    chordless : bool
        Short for `where=Where(chordless=True)`.
    $oriented
    format, encoding : str, optional
        Of the file, as in `read_graph`.
    $options

    Returns
    -------
    pandas.DataFrame
        A row for each graph, and a column for each length: with no `max_length`, up to the longest
        cycle. After a cancel it has the finished rows, and `attrs["complete"]` is False. With `by`
        there is a row for each (graph, vertex) or (graph, source, target), in the order that they
        came in. Parallel records are one edge, in the place of the first.

    Examples
    --------
    >>> table = count_many({"square": [(1, 2), (2, 3), (3, 4), (4, 1)], "path": [(1, 2), (2, 3)]})
    >>> table[4].to_dict()
    {'square': 1, 'path': 0}
    >>> count_many({"kite": [(1, 2), (2, 3), (3, 1), (3, 4)]}, by="vertex")[3].to_dict()
    {('kite', 1): 1, ('kite', 2): 1, ('kite', 3): 1, ('kite', 4): 0}
    """
    controls = Controls(**options)
    if by not in (None, "vertex", "edge"):
        raise CyclescopeError(f"`by` must be 'vertex', 'edge' or None, not {quoted(by)}.")
    where, tally = joined(where, chordless=chordless), _TALLIES.get(by)
    query = Query(max_length, where, oriented=oriented, weight=weight, tally=tally)
    members = _members(graphs, ReadOptions(format=format, encoding=encoding))
    rows: Sequence[Row | Tally]
    if by is not None:
        rows = tallies = list(tallied_each(members, query, controls))
        table = _table_of_tallies(tallies, by, max_length)
    else:
        rows = totals = list(_totals(members, query, controls))
        table = table_of_many(totals, max_length)
    if bad := [row for row in rows if row.error]:
        cause = (
            f"{counted(len(bad), 'graph')} of {len(rows):,} could not be counted: see the column "
            f"'error'. The first is {quoted(bad[0].name)}. {bad[0].error}"
        )
        warn_of([Doubt(cause)])
    table.attrs["complete"] = not controls.deadline.is_set()
    return table


def _members(graphs: object, options: ReadOptions) -> Members:
    if isinstance(graphs, str | os.PathLike) or hasattr(graphs, "read"):
        source: Any = graphs
        file, findings = load(source), Findings()
        members = read_members(file, options, findings)
        if members is None:
            raise CyclescopeError(
                f"{quoted(file.name)} is not SDF, SMILES or graph6, which hold many graphs. "
                "Use read_graph and count_cycles, or give the `format`."
            )
        warn_of(findings.doubts)
        return members
    is_one = isinstance(graphs, Graph | pd.DataFrame) or is_networkx(graphs)
    if is_one or not isinstance(graphs, Iterable):
        raise CyclescopeError(
            "count_many takes a file, an iterable of graphs or a mapping from names to graphs, "
            f"not a {type(graphs).__name__}. For one graph, use count_cycles."
        )
    named = graphs.items() if isinstance(graphs, Mapping | pd.Series) else enumerate(graphs)
    return ((name, partial(_itself, graph)) for name, graph in named)


def _itself(graph: object) -> object:
    if graph is None:
        raise CyclescopeError("It is None, which RDKit gives for a molecule that it cannot read.")
    return graph


def _totals(members: Members, query: Query, controls: Controls) -> Iterator[Row]:
    # A plain count of a small graph is quickest alone, and `progress` is promised each count.
    if not query.needs or controls.progress or not can_join(query):
        return counted_each(members, partial(count, query=query, controls=controls))
    return (
        Row(own.name, None, own.error) if own.error else Row(own.name, _sums(own.cells))
        for own in tallied_each(members, query, controls)
    )


def _sums(cells: Array) -> dict[int, Any]:
    return {length: total for length, total in enumerate(cells[0].tolist(), 1) if total}


def counted_each(members: Members, ask: Callable[[Any], Counts]) -> Iterator[Row]:
    """It ends early if a count is cancelled."""
    for name, read in members:
        try:
            counts = ask(read())
        except ClusterError:
            raise
        except CyclescopeError as error:
            yield Row(name, None, str(error))
            continue
        if not counts.complete:
            return
        yield Row(name, {length: count for length, count in counts.items() if count})


def table_of_many(rows: Sequence[Row], max_length: int | None) -> pd.DataFrame:
    found = {length for row in rows for length in row.counts or ()}
    columns: dict[Hashable, Any] = {}
    for length in range(1, (max_length or max(found, default=1)) + 1):
        cells = [None if row.counts is None else row.counts.get(length, 0) for row in rows]
        columns[length] = _column(cells)
    columns["error"] = pd.Series([row.error for row in rows], dtype=object)
    index = pd.Index([row.name for row in rows], name="graph", tupleize_cols=False)
    return pd.DataFrame(columns).set_axis(index)


def _column(cells: list[Any]) -> "pd.Series[Any]":
    fits = all(cell is None or (type(cell) is int and abs(cell) < 2**63) for cell in cells)
    return pd.Series(cells, dtype="Int64" if fits else object)


def _table_of_tallies(tallies: Sequence[Tally], by: str, max_length: int | None) -> pd.DataFrame:
    sizes = np.array([len(own.cells) for own in tallies], np.intp)
    width = max_length or max([1, *(own.cells.shape[1] for own in tallies)])
    kind = np.result_type(np.int64, *{own.cells.dtype for own in tallies})
    table = np.zeros((width, sizes.sum()), kind)
    for own, end in zip(tallies, np.cumsum(sizes).tolist(), strict=True):
        table[: own.cells.shape[1], end - len(own.cells) : end] = own.cells.T
    is_bad = np.repeat(np.array([own.error is not None for own in tallies], bool), sizes)
    columns: dict[Hashable, Any] = {
        length: _column(np.where(is_bad, np.array(None), cells).tolist())
        if table.dtype == object
        else pd.arrays.IntegerArray(cells, is_bad.copy())
        for length, cells in enumerate(table, 1)
    }
    errors = np.repeat(object_array([own.error for own in tallies]), sizes)
    columns["error"] = pd.Series(errors, dtype=object)
    return pd.DataFrame(columns, copy=False).set_axis(_index(tallies, sizes, by))


def _index(tallies: Sequence[Tally], sizes: Array, by: str) -> pd.MultiIndex:
    titles = ["vertex"] if by == "vertex" else ["source", "target"]
    graphs, graph_names = pd.factorize(object_array([own.name for own in tallies]))
    vertices, names = pd.factorize(np.fromiter(chain(*(own.names for own in tallies)), object))
    ends = vertices.reshape(-1, len(titles)).T
    levels: Any = [pd.Index(graph_names.tolist(), tupleize_cols=False)]
    levels += [pd.Index(names, dtype=object, tupleize_cols=False) for _ in titles]
    codes: Any = [np.repeat(graphs, sizes), *ends]
    return pd.MultiIndex(levels, codes, names=["graph", *titles], verify_integrity=False)
