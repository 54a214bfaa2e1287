"""Sparser instances of a graph, by dropping its weakest edges."""

import math
import sys
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np

from ..basics.arrays import Array
from ..basics.numerals import sums_as_written
from ..checks import checks_keywords, whole_number
from ..errors import CyclescopeError, quoted
from ..graphs.attributes import MULTIPLICITY, record_numbers
from ..graphs.graph import Graph, with_records
from .conversion import as_graph


@checks_keywords()
def thin(graph: object, threshold: float, by: str | None = None) -> Graph:
    """Keep the edges of strength `threshold` or more, and drop the vertices left without one.

    An edge's strength is the sum of the absolute weights of its records, 1 each where there are
    no weights.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes.
    threshold : float
        The least strength that an edge needs to stay.
    by : str, optional
        The edge attribute to use in place of the weights.

    Returns
    -------
    Graph
        The edges that stay, and their ends.

    Examples
    --------
    >>> thin([("a", "b"), ("a", "b"), ("b", "c")], 2)
    <Graph: 2 vertices, 1 edge, undirected>
    """
    graph = as_graph(graph)
    threshold = _valid_threshold(threshold)
    kept = strengths(graph, by) >= threshold
    note = f"Thinned at {threshold:.12g}: kept {kept.sum():,} of {graph.n_edges:,} edges."
    return with_records(graph, kept[graph.edge_of_record], [note], drop_bare_vertices=True)


def _valid_threshold(threshold: object) -> Any:
    """An integer stays one, so that it is compared exactly."""
    try:
        if isinstance(threshold, Real | Decimal) and not math.isnan(threshold):
            return threshold if isinstance(threshold, Integral) else float(threshold)
    except OverflowError:
        raise CyclescopeError(f"The threshold {quoted(threshold)} is too large.") from None
    raise CyclescopeError(f"The threshold must be a number, not {quoted(threshold)}.")


@checks_keywords()
def thinning_sequence(
    graph: object, min_removed: int = 80, by: str | None = None
) -> dict[float, Graph]:
    """The paper's instances, by threshold, starting with the whole graph.

    Edges go from the weakest up, and an instance is taken each time that at least `min_removed`
    more are gone.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes.
    min_removed : int, default 80
        The fewest edges that go between one graph and the next.
    by : str, optional
        The edge attribute to use in place of the weights.

    Returns
    -------
    dict of float to Graph
        What `thin` gives at each threshold, in rising order.

    Examples
    --------
    >>> path = [("a", "b", 1), ("b", "c", 2), ("c", "d", 3)]
    >>> [graph.n_edges for graph in thinning_sequence(path, min_removed=1).values()]
    [3, 2, 1]
    """
    graph = as_graph(graph)
    return {t: thin(graph, t, by) for t in thinning_thresholds(graph, min_removed, by)}


def thinning_thresholds(graph: Graph, min_removed: int, by: str | None = None) -> list[float]:
    min_removed = whole_number(min_removed, "The number of edges to remove")
    ordered = np.sort(strengths(graph, by))
    levels, weaker = np.unique(ordered, return_index=True)
    thresholds, gone = [], -min_removed
    for level, removed in zip(levels.tolist(), weaker.tolist(), strict=True):
        if removed - gone >= min_removed:
            thresholds.append(level)
            gone = removed
    return thresholds


def strengths(graph: Graph, by: str | None = None) -> Array:
    """The strength of each edge. One beyond a float is infinite, and so above any threshold."""
    if by is None:
        by = "weight" if "weight" in graph.record_attributes else MULTIPLICITY
    weights = np.abs(record_numbers(graph, by))
    if len(weights) and weights.max() > 2**62 // len(weights):
        weights = np.where(weights > sys.float_info.max, math.inf, weights).astype(np.float64)
    with np.errstate(over="ignore"):
        return sums_as_written(graph.edge_of_record, weights, graph.n_edges)
