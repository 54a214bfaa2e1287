"""Graphs from the objects that people already have in Python."""

import os
from collections.abc import Hashable, Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np
from scipy import sparse

from ..checks import checks_keywords
from ..doubts import Doubt, warn_of
from ..errors import CyclescopeError, quoted
from ..graphs.adjacency import direction_note, from_matrix, from_two_sided
from ..graphs.frame_libraries import as_frame
from ..graphs.graph import Graph, numbers_in_input
from ..graphs.libraries import from_library, from_networkx
from ..graphs.records import Edge, attribute_columns, from_records

__all__ = [
    "as_graph",
    "attribute_columns",
    "direction_note",
    "from_matrix",
    "from_networkx",
    "from_records",
    "from_two_sided",
]


@checks_keywords()
def as_graph(
    obj: object,
    directed: bool | None = None,
    *,
    two_sided: bool | None = None,
    source: Hashable | None = None,
    target: Hashable | None = None,
    types: Mapping[Hashable, str] | None = None,
    format: str | None = None,
    decimal: str | None = None,
    footer: bool | None = None,
    keep_zeros: bool | None = None,
    day_first: bool | None = None,
    ignore_case: bool | None = None,
) -> Graph:
    """A `Graph` from another library's graph, a matrix, or a table or list of edges.

    A presumption that may change the counts gives a `CyclescopeWarning`.

    Parameters
    ----------
    obj : object
        A `Graph`; a networkx, igraph or rustworkx graph; an RDKit molecule; a dense or sparse
        matrix; a table from pandas, Polars or Arrow, which is read as a file would be; or a list
        of pairs, or of triples that end in a weight.
    directed : bool, optional
        By default it goes by the object: a matrix is undirected if it is symmetric, and so are
        lists of edges.
    two_sided : bool, optional
        Whether a matrix's rows and columns, or a DataFrame's two columns of ends, are different
        vertices.
    source, target : hashable, optional
        The titles of a DataFrame's columns of ends.
    types, format, decimal, footer, keep_zeros, day_first, ignore_case : optional
        For a DataFrame, as in `read_graph`. Its `format` is "edgelist" or "matrix".

    Returns
    -------
    Graph
        `obj` itself, if it is a `Graph` of the direction asked for.

    Examples
    --------
    >>> as_graph([(1, 2), (2, 1)], directed=True)
    <Graph: 2 vertices, 2 edges, directed>
    >>> as_graph([[1, 1, 0], [0, 1, 1]], two_sided=True)
    <Graph: 5 vertices, 4 edges, undirected>
    """
    for_tables: dict[str, Any] = {
        "types": types,
        "format": format,
        "decimal": decimal,
        "footer": footer,
        "keep_zeros": keep_zeros,
        "day_first": day_first,
        "ignore_case": ignore_case,
    }
    given = {option: value for option, value in for_tables.items() if value is not None}
    if (frame := as_frame(obj)) is not None:
        from ..readers.tables.frames import from_frame  # The readers take a while to import.

        graph = from_frame(frame, source, target, directed=directed, two_sided=two_sided, **given)
    elif source is not None or target is not None:
        raise CyclescopeError("`source` and `target` name columns, which only a DataFrame has.")
    elif given:
        raise CyclescopeError(f"`{next(iter(given))}` is an option for a DataFrame.")
    elif isinstance(obj, np.ndarray) or sparse.issparse(obj):
        graph = _from_array(obj, directed, two_sided)
    elif two_sided:
        if not _is_grid(obj):
            raise CyclescopeError("`two_sided` is for a matrix or a DataFrame.")
        graph = _from_array(np.array(obj), directed, two_sided)
    elif isinstance(obj, Graph):
        return obj if directed in (None, obj.directed) else _redirected(obj)
    else:
        graph = from_library(obj, directed) or _from_rows(obj, directed)
    warn_of(graph.doubts)
    return graph


def _from_array(matrix: Any, directed: bool | None, two_sided: bool | None) -> Graph:
    if two_sided:
        return from_two_sided(matrix, directed=bool(directed))
    return from_matrix(matrix, directed)


def _redirected(graph: Graph) -> Graph:
    """Record by record, so that none merge. An undirected one becomes an arc each way."""
    tails, heads = (ends[graph.edge_of_record] for ends in (graph.tails, graph.heads))
    back = np.flatnonzero((tails != heads) & (not graph.directed))
    return Graph(
        graph.names,
        np.append(tails, heads[back]),
        np.append(heads, tails[back]),
        directed=not graph.directed,
        record_attributes={k: np.append(v, v[back]) for k, v in graph.record_attributes.items()},
        vertex_attributes=graph.vertex_attributes,
        notes=[direction_note(not graph.directed, "you asked for that")],
        doubts=[doubt for doubt in graph.doubts if "directed" not in doubt.other],
        record_numbers=np.append(numbers_in_input(graph), numbers_in_input(graph)[back]),
    )


def _from_rows(obj: Any, directed: bool | None) -> Graph:
    if isinstance(obj, str | os.PathLike):
        raise CyclescopeError(f"{quoted(obj)} is not a graph. Use read_graph to open a file.")
    if not isinstance(obj, Iterable) or isinstance(obj, bytes | Mapping):
        raise CyclescopeError(
            f"A {type(obj).__name__} is not a graph. Give a networkx, igraph or rustworkx graph, "
            "a matrix, a DataFrame of edges or a list of pairs."
        )
    rows = list(obj)
    if _is_grid(rows[:1]) and len(rows[0]) > 3 and _is_grid(rows):
        return from_matrix(np.array(rows), directed)
    if not _may_be_a_small_matrix(rows):
        return from_records({}, _edges(rows), bool(directed))
    size = len(rows)
    if size == 3 and np.isin(rows, (0, 1)).all():
        graph, taken = from_matrix(np.array(rows), directed), "an adjacency matrix"
    else:
        graph, taken = from_records({}, _edges(rows), bool(directed)), "edges"
    cause = (
        f"The lists could be read two ways, and were taken as {taken}. "
        f"Give a numpy array for a {size} by {size} matrix, or tuples for {size} edges."
    )
    return graph.annotated(graph.notes, {}, [Doubt(cause)])


def _is_grid(rows: Any) -> bool:
    """Whether these are rows of numbers, all of one length."""
    return (
        isinstance(rows, list | tuple)
        and len(rows) > 0
        and all(isinstance(r, list | tuple | np.ndarray) and len(r) == len(rows[0]) for r in rows)
        and all(isinstance(cell, Real | np.bool_) for row in rows for cell in row)
    )


def _may_be_a_small_matrix(rows: list[Any]) -> bool:
    """Two pairs or three triples are square too. As edges, these would be odd ones."""
    if len(rows) not in (2, 3) or not _is_grid(rows) or len(rows[0]) != len(rows):
        return False
    if any(isinstance(row, tuple) for row in rows):
        return False
    cells = np.array(rows)
    is_hollow = len(rows) == 3 and not cells.diagonal().any()
    is_symmetric = len(rows) == 3 and np.array_equal(cells, cells.T)
    has_odd_ends = bool((cells[:, :2] < 0).any() or (cells[:, :2] % 1).any())
    return bool(np.isin(cells, (0, 1)).all()) or is_hollow or is_symmetric or has_odd_ends


def _edges(items: Iterable[Any]) -> list[Edge]:
    edges: list[Edge] = []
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
    return edges
