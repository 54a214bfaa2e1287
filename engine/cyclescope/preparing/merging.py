"""One record for each edge, in place of parallel ones."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd

from ..basics.arrays import Array, object_array, sum_by
from ..basics.numerals import quotient, short_decimals
from ..checks import checks_keywords
from ..doubts import Doubt, warn_of
from ..errors import CyclescopeError, counted, listed, quoted
from ..graphs.attributes import MULTIPLICITY, fault_of_record, record_column, record_numbers
from ..graphs.graph import Graph, with_columns, with_records
from ..graphs.scales import scale_of
from .conversion import as_graph

_WAYS = {"max": "largest", "min": "smallest", "sum": "sum", "mean": "mean"}


@checks_keywords()
def merge_edges(graph: object, by: str, how: str) -> Graph:
    """Give each edge one record in place of its parallel ones. All the vertices stay.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes.
    by : str
        The edge attribute to merge by. Every record needs a number there, or for "max" and "min"
        a date.
    how : {"max", "min", "sum", "mean"}
        "max" and "min" keep the whole record that has the largest or smallest value, and the first
        of equals. "sum" and "mean" keep the first record with a new value, in which decimals add
        as they are written. They drop each other attribute that differs within some edge.

    Returns
    -------
    Graph
        The same vertices and edges, with a note of what was merged.

    Examples
    --------
    >>> quotes = [("USD", "EUR", 0.90), ("USD", "EUR", 0.91), ("EUR", "GBP", 0.85)]
    >>> merge_edges(quotes, "weight", "max").record_attributes["weight"].tolist()
    [0.91, 0.85]
    """
    if not isinstance(how, str) or how not in _WAYS:
        raise CyclescopeError(f"Records merge by one of {listed(_WAYS)}, not by {quoted(how)}.")
    if not isinstance(by, str):
        raise CyclescopeError(f"Name the column by its title, not {quoted(by)}.")
    graph = as_graph(graph)
    if not graph.n_edges:
        return graph
    note = (
        f"Merged {counted(len(graph.edge_of_record), 'record')} into "
        f"{counted(graph.n_edges, 'edge')}, by the {_WAYS[how]} of {quoted(by)}."
    )
    if how in ("sum", "mean"):
        return _added(graph, by, how == "mean", note)
    ranks = np.unique(_ordered_values(graph, by), return_inverse=True)[1]
    order = np.argsort(-ranks if how == "max" else ranks, kind="stable")
    return with_records(graph, _marked(graph, _first_of_each_edge(graph, order)), [note])


def warn_of_added_weights(graph: Graph, attribute: str) -> None:
    """Adding suits payments, but two quotes of one rate do not make a rate twice as good."""
    edges = graph.edge_of_record
    if len(edges) == graph.n_edges or attribute.casefold() == MULTIPLICITY:
        return
    is_added = (np.bincount(edges) > 1)[edges] & (record_numbers(graph, attribute) != 0)
    if len(changed := np.unique(edges[is_added])):
        ends = (quoted(graph.names[own[changed[0]]]) for own in (graph.tails, graph.heads))
        cause = (
            f"The {quoted(attribute)} of parallel records is added up, on "
            f"{counted(len(changed), 'edge')}{', such as' if len(changed) > 1 else ':'} "
            f"{(' -> ' if graph.directed else ' -- ').join(ends)}. To choose their max, min, mean "
            "or sum, use `merge_edges`."
        )
        warn_of([Doubt(cause)])


def _ordered_values(graph: Graph, by: str) -> Array:
    scale = scale_of(graph, by)
    if scale.kind != "date" and not scale.is_duration:
        return record_numbers(graph, by)
    is_date = _marked(graph, scale.records[~scale.is_faulty])
    if not is_date.all():
        fault = fault_of_record(graph, by, int(is_date.argmin()), scale.cell)
        raise CyclescopeError(f"{fault} Mend it, or choose another attribute.")
    return scale.values


def _first_of_each_edge(graph: Graph, records: Array) -> Array:
    return records[np.unique(graph.edge_of_record[records], return_index=True)[1]]


def _marked(graph: Graph, records: Array) -> Array:
    marks = np.zeros(len(graph.edge_of_record), bool)
    marks[records] = True
    return marks


def _added(graph: Graph, by: str, is_mean: bool, note: str) -> Graph:
    edges, columns = graph.edge_of_record, graph.record_attributes
    values = _sums(edges, record_numbers(graph, by), graph.n_edges, is_mean)
    asked = record_column(graph, by)
    title = by if by in columns else next((t for t in columns if columns[t] is asked), by)
    firsts = _first_of_each_edge(graph, np.arange(len(edges)))
    dropped = [t for t, own in columns.items() if t != title and _differ(own, own[firsts[edges]])]
    note += f" Dropped what differs within an edge: {listed(dropped)}." * bool(dropped)
    merged = with_records(graph, _marked(graph, firsts), [note])
    kept = {t: own for t, own in merged.record_attributes.items() if t not in dropped}
    return with_columns(merged, kept | {title: values[merged.edge_of_record]})


def _differ(cells: Array, others: Array) -> bool:
    is_missing = pd.isna(cells)
    if (is_missing != pd.isna(others)).any():
        return True
    cells, others = cells[~is_missing], others[~is_missing]
    if cells.dtype != object:
        return bool((cells != others).any())
    # A cell may itself be an array, which != would compare item by item.
    return not all(a is b or np.array_equal(a, b) for a, b in zip(cells, others, strict=True))


def _sums(edges: Array, numbers: Array, n_edges: int, is_mean: bool) -> Array:
    """Exact, and rounded once at the end."""
    sizes = np.bincount(edges) if is_mean else np.ones(n_edges, np.int64)
    short = short_decimals(numbers) if numbers.dtype.kind == "f" else (numbers, 1)
    if short and max(int(short[0].max()), -int(short[0].min())) * len(edges) < 2**53:
        if (whole := short[0]).dtype != object:
            sums = sum_by(edges, whole, n_edges)
            return sums / (sizes * short[1]) if is_mean or numbers.dtype.kind == "f" else sums
    written = [Fraction(Decimal(str(n)) if isinstance(n, float) else n) for n in numbers.tolist()]
    exact = sum_by(edges, object_array(written), n_edges) / sizes.astype(object)
    if numbers.dtype.kind == "f":
        return np.array([quotient(*own.as_integer_ratio()) for own in exact])
    return object_array(
        [int(own) if own.denominator == 1 else quotient(*own.as_integer_ratio()) for own in exact]
    )
