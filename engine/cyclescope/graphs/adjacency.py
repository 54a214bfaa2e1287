"""Graphs from matrices."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from scipy import sparse

from ..errors import CyclescopeError, quoted
from .graph import Graph

_ROUNDING_UNITS = 64


def from_matrix(
    matrix: Any, directed: bool | None = None, names: Sequence[Hashable] | None = None
) -> Graph:
    """Entry (i, j) is the weight of the arc from i to j, and 0 means no arc."""
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        shape = " by ".join(map(str, matrix.shape))
        raise CyclescopeError(
            f"An adjacency matrix must be square, and this one is {shape}. "
            "If its rows and columns are two kinds of vertex, give the option `two_sided=True`. "
            "If its rows are edges, give them as a list of pairs."
        )
    arcs = sparse.csr_array(_numbers(matrix), copy=True)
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
    symmetric = _is_symmetric(arcs, matrix.dtype)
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
    if matrix.ndim != 2:
        raise CyclescopeError(f"A matrix has two dimensions, and this has {matrix.ndim}.")
    n_rows, n_columns = matrix.shape
    rows = [f"r{i + 1}" for i in range(n_rows)] if row_names is None else list(row_names)
    columns = (
        [f"c{i + 1}" for i in range(n_columns)] if column_names is None else list(column_names)
    )
    if not {*rows}.isdisjoint(columns):
        rows, columns = [f"row {name}" for name in rows], [f"column {name}" for name in columns]
    entries, size = sparse.coo_array(_numbers(matrix)), n_rows + n_columns
    whole = sparse.coo_array((entries.data, (entries.row, entries.col + n_rows)), (size, size))
    sides = np.repeat(np.array(["row", "column"], object), [n_rows, n_columns])
    note = f"A two-sided graph, of {n_rows:,} rows and {n_columns:,} columns."
    return from_matrix(whole, directed, [*rows, *columns]).annotated([note], {"side": sides})


def direction_note(directed: bool, why: str) -> str:
    return f"{'Directed' if directed else 'Undirected'}, because {why}."


def _numbers(matrix: Any) -> Any:
    """In 64 bits, with 0 for what is masked."""
    if matrix.dtype.kind not in "biuf":
        raise CyclescopeError(f"An adjacency matrix must hold real numbers, not {matrix.dtype}.")
    if isinstance(matrix, np.ma.MaskedArray):
        matrix = matrix.filled(0)
    if matrix.dtype == np.uint64 and min(matrix.shape) and matrix.max() >= 2**63:
        raise CyclescopeError("An adjacency matrix must hold integers below 2^63.")
    return matrix.astype(np.float64 if matrix.dtype.kind == "f" else np.int64, copy=False)


def _is_symmetric(arcs: Any, given: np.dtype[Any]) -> bool:
    """Floats may differ in their last bits, as those of `np.corrcoef` do."""
    gaps = arcs - arcs.T
    if given.kind != "f" or not gaps.count_nonzero():
        return not gaps.count_nonzero()
    # Whole numbers were not rounded, and neither is a gap of a millionth put down to that.
    if np.array_equal(arcs.data, np.rint(arcs.data)):
        return False
    tolerance = min(_ROUNDING_UNITS * float(np.finfo(given).eps), 1e-6)
    return not (abs(gaps) > tolerance * abs(arcs)).count_nonzero()
