"""The counts of many graphs, in one table."""

import os
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple, Unpack

import pandas as pd

from ..doubts import Doubt, warn_of
from ..errors import ClusterError, CyclescopeError, counted, quoted
from ..graphs.graph import Graph
from ..graphs.libraries import is_networkx
from ..readers import load, read_members
from ..readers.document import Findings, ReadOptions
from ..running.controls import Controls, Options, takes_options
from .counting import count
from .docstrings import documented
from .query import Query
from .results import Counts
from .where import Where, joined

Members = Iterable[tuple[Hashable, Callable[[], Any]]]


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
    where: Where | None = None,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """Count the cycles of each of many graphs.

    A graph that cannot be read or counted has no counts, and the cause in the last column, "error".
    The others are counted all the same, and a `CyclescopeWarning` says so.

    Parameters
    ----------
    graphs : path, iterable or mapping
        An SDF, SMILES or graph6 file, some graphs, or a mapping from names to graphs.
    $max_length
    $weight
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
        cycle. After a cancel it has the finished rows, and `attrs["complete"]` is False.

    Examples
    --------
    >>> table = count_many({"square": [(1, 2), (2, 3), (3, 4), (4, 1)], "path": [(1, 2), (2, 3)]})
    >>> table[4].to_dict()
    {'square': 1, 'path': 0}
    """
    controls = Controls(**options)
    query = Query(max_length, joined(where, chordless=chordless), oriented=oriented, weight=weight)
    members = _members(graphs, ReadOptions(format=format, encoding=encoding))
    rows = list(counted_each(members, partial(count, query=query, controls=controls)))
    if bad := [row for row in rows if row.error]:
        cause = (
            f"{counted(len(bad), 'graph')} of {len(rows):,} could not be counted: see the column "
            f"'error'. The first is {quoted(bad[0].name)}. {bad[0].error}"
        )
        warn_of([Doubt(cause)])
    table = table_of_many(rows, max_length)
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
    return graph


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
        fits = all(cell is None or (type(cell) is int and abs(cell) < 2**63) for cell in cells)
        columns[length] = pd.Series(cells, dtype="Int64" if fits else object)
    columns["error"] = pd.Series([row.error for row in rows], dtype=object)
    index = pd.Index([row.name for row in rows], name="graph", tupleize_cols=False)
    return pd.DataFrame(columns).set_axis(index)
