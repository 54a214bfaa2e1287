"""Graphs from the objects that people already have in Python."""

import os
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from .arrays import Array, object_array
from .columns import edge_columns, weight_column
from .errors import CyclescopeError, quoted
from .graph import Graph

Attributes = Mapping[Any, Any]


def as_graph(obj: object, directed: bool | None = None) -> Graph:
    """A `Graph` from a networkx graph, a square numpy or scipy matrix, a DataFrame of edges, or
    a list of pairs, or of triples that end in a weight.

    `directed=None` goes by the object: a matrix is undirected if it is symmetric, and so are lists
    of edges.

    >>> as_graph([(1, 2), (2, 1)], directed=True)
    <Graph: 2 vertices, 2 edges, directed>
    """
    networkx = sys.modules.get("networkx")
    if isinstance(obj, Graph):
        if directed in (None, obj.directed):
            return obj
        obj, networkx = obj.to_networkx(), sys.modules["networkx"]
    if networkx is not None and isinstance(obj, networkx.Graph):
        return from_networkx(obj, directed)
    if isinstance(obj, pd.DataFrame):
        return _from_frame(obj, directed)
    if isinstance(obj, np.ndarray) or sparse.issparse(obj):
        return from_matrix(obj, directed)
    if isinstance(obj, str | os.PathLike):
        raise CyclescopeError(f"{quoted(obj)} is not a graph. Use read_graph to open a file.")
    if isinstance(obj, Iterable) and not isinstance(obj, bytes | Mapping):
        return _from_pairs(obj, bool(directed))
    raise CyclescopeError(
        f"A {type(obj).__name__} is not a graph. Give a networkx graph, a square matrix, "
        "a DataFrame of edges or a list of pairs."
    )


def from_networkx(graph: Any, directed: bool | None = None) -> Graph:
    edges = list(graph.edges(data=True))
    if directed and not graph.is_directed():
        edges += [(head, tail, data) for tail, head, data in edges if tail != head]
    directed = graph.is_directed() if directed is None else directed
    return from_records(dict(graph.nodes(data=True)), edges, directed)


def from_records(
    vertices: Mapping[Hashable, Attributes],
    edges: Sequence[tuple[Hashable, Hashable, Attributes]],
    directed: bool,
) -> Graph:
    """Ends that are not among `vertices` are added to them."""
    place = {name: i for i, name in enumerate(vertices)}
    ends = [place.setdefault(end, len(place)) for edge in edges for end in edge[:2]]
    tails, heads = np.array(ends, dtype=np.int32).reshape(-1, 2).T
    return Graph(
        place,
        tails,
        heads,
        directed=directed,
        record_attributes=attribute_columns([edge[2] for edge in edges]),
        vertex_attributes=attribute_columns([vertices.get(name, {}) for name in place]),
    )


def attribute_columns(rows: Sequence[Attributes]) -> dict[str, Array]:
    keys = dict.fromkeys(key for row in rows for key in row)
    return {str(key): _typed_column([row.get(key) for row in rows]) for key in keys}


def _typed_column(values: list[Any]) -> Array:
    kinds = {type(value) for value in values}
    if kinds <= {int, float} and all(isinstance(v, float) or abs(v) < 2**53 for v in values):
        return np.array(values)
    return object_array(values)


def from_matrix(
    matrix: Any, directed: bool | None = None, names: Sequence[Hashable] | None = None
) -> Graph:
    """Entry (i, j) is the weight of the arc from i to j, and 0 means no arc."""
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        shape = " by ".join(map(str, matrix.shape))
        raise CyclescopeError(
            f"An adjacency matrix must be square, and this one is {shape}. "
            "If its rows are edges, give them as a list of pairs."
        )
    if matrix.dtype.kind not in "biuf":
        raise CyclescopeError(f"An adjacency matrix must hold real numbers, not {matrix.dtype}.")
    kind = np.float64 if matrix.dtype.kind == "f" else np.int64
    if matrix.dtype == np.uint64 and matrix.shape[0] and matrix.max() >= 2**63:
        raise CyclescopeError("An adjacency matrix must hold integers below 2^63.")
    arcs = sparse.csr_array(matrix.astype(kind))
    arcs.sum_duplicates()
    arcs.eliminate_zeros()
    entries = arcs.tocoo()
    tails, heads, weights = entries.row, entries.col, entries.data
    labels = range(matrix.shape[0]) if names is None else names
    if not np.isfinite(weights).all():
        bad = int(np.argmin(np.isfinite(weights)))
        raise CyclescopeError(
            f"The matrix holds {weights[bad]} for the edge from {quoted(labels[tails[bad]])} to "
            f"{quoted(labels[heads[bad]])}. Use 0 where there is no edge."
        )
    symmetric = not (arcs - arcs.T).count_nonzero()
    if directed is None:
        directed = not symmetric
        why = f"the matrix is {'' if symmetric else 'not '}symmetric"
    else:
        why = "you asked for that"
    kept = tails <= heads if symmetric and not directed else slice(None)
    return Graph(
        labels,
        tails[kept],
        heads[kept],
        directed=directed,
        record_attributes={"weight": weights[kept]},
        notes=[direction_note(directed, why)],
    )


def from_two_sided(
    matrix: Any,
    row_names: Sequence[Hashable] | None = None,
    column_names: Sequence[Hashable] | None = None,
    directed: bool = False,
) -> Graph:
    """A vertex for each row and each column, joined where the entry is not 0."""
    n_rows, n_columns = matrix.shape
    rows = [f"r{i + 1}" for i in range(n_rows)] if row_names is None else list(row_names)
    columns = (
        [f"c{i + 1}" for i in range(n_columns)] if column_names is None else list(column_names)
    )
    if not {*rows}.isdisjoint(columns):
        rows, columns = [f"row {name}" for name in rows], [f"column {name}" for name in columns]
    entries, size = sparse.coo_array(matrix), n_rows + n_columns
    whole = sparse.coo_array((entries.data, (entries.row, entries.col + n_rows)), (size, size))
    sides = np.repeat(np.array(["row", "column"], object), [n_rows, n_columns])
    note = f"A two-sided graph, of {n_rows:,} rows and {n_columns:,} columns."
    return from_matrix(whole, directed, [*rows, *columns]).annotated([note], {"side": sides})


def direction_note(directed: bool, why: str) -> str:
    return f"{'Directed' if directed else 'Undirected'}, because {why}."


def _from_frame(frame: pd.DataFrame, directed: bool | None) -> Graph:
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    is_square = len(rows) == len(columns) and set(rows) == set(columns)
    if is_square and len(rows) and all(kind.kind in "biuf" for kind in frame.dtypes):
        return from_matrix(frame.loc[:, rows].to_numpy(), directed, rows)
    if len(columns) < 2:
        raise CyclescopeError("A DataFrame of edges needs two columns, for the source and target.")
    titles = [str(column) for column in columns]
    ends = edge_columns(titles) or (0, 1)
    pairs = frame.iloc[:, list(ends)]
    if pairs.isna().any(axis=None):
        row = pairs.index[pairs.isna().any(axis=1)][0]
        raise CyclescopeError(f"Row {quoted(row)} of the DataFrame lacks a source or a target.")
    alike = pairs.dtypes.iloc[0] == pairs.dtypes.iloc[1]
    codes, names = pd.factorize(pairs.to_numpy(dtype=None if alike else object).ravel())
    attributes = {
        t: frame.iloc[:, i].to_numpy(copy=True) for i, t in enumerate(titles) if i not in ends
    }
    if (weight := weight_column(attributes)) is not None:
        attributes["weight"] = attributes[weight]
    return Graph(
        names.tolist(),
        codes[::2],
        codes[1::2],
        directed=bool(directed),
        record_attributes=attributes,
    )


def _from_pairs(items: Iterable[Any], directed: bool) -> Graph:
    edges = []
    for number, item in enumerate(items, 1):
        is_edge = isinstance(item, tuple | list | np.ndarray) and len(item) in (2, 3)
        if not is_edge or not all(
            isinstance(end, Hashable) and end is not None for end in item[:2]
        ):
            raise CyclescopeError(
                f"Edge {number} is {quoted(item)}, not a pair, or a pair and a weight."
            )
        extra = item[2] if len(item) == 3 else {}
        edges.append((item[0], item[1], extra if isinstance(extra, Mapping) else {"weight": extra}))
    return from_records({}, edges, directed)
