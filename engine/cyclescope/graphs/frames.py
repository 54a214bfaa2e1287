"""Graphs from DataFrames: adjacency matrices, two-sided tables and lists of edges."""

from collections.abc import Hashable
from string import digits
from typing import Any

import numpy as np
import pandas as pd

from ..basics.arrays import Array
from ..doubts import Doubt, direction_doubt
from ..errors import CyclescopeError, listed, quoted
from .adjacency import from_matrix, from_two_sided
from .columns import edge_columns, suggests_direction, suggests_two_kinds, weight_column
from .ends import CLEAR_LEAD, SAMPLED_ROWS, rank_ends
from .graph import Graph


def from_frame(
    frame: pd.DataFrame,
    directed: bool | None,
    two_sided: bool | None,
    source: Hashable | None,
    target: Hashable | None,
) -> Graph:
    may_be_two_sided = False
    if source is None and target is None and frame.size:
        table = _with_row_names(frame)
        if all(kind.kind in "biuf" for kind in table.dtypes):
            if graph := _as_matrix(table, directed, two_sided):
                return graph
            may_be_two_sided = _names_its_rows(table) and not _titles_its_ends(table)
    if frame.shape[1] < 2:
        raise CyclescopeError("A DataFrame of edges needs two columns, for the source and target.")
    ends, doubts = _choose_ends(frame, source, target)
    if may_be_two_sided and two_sided is None:
        doubts.append(
            _sides_doubt("Each row was taken as an edge, but the table could be a matrix.")
        )
    return _from_edges(frame, ends, doubts, directed, two_sided)


def _titles_its_ends(frame: pd.DataFrame) -> bool:
    """'gene1' and 'gene2' are ends, unless 'gene3' follows."""
    titles = [str(column) for column in frame.columns]
    ends, stems = edge_columns(titles), [title.rstrip(digits) for title in titles]
    return ends is not None and stems.count(stems[ends[0]]) < 3


def _names_its_rows(frame: pd.DataFrame) -> bool:
    return frame.index.dtype.kind == "O" and frame.index.nlevels == 1 and frame.index.is_unique


def _with_row_names(frame: pd.DataFrame) -> pd.DataFrame:
    """A matrix that was read without `index_col` has its rows' names in the first column."""
    if frame.shape[1] == len(frame) + 1 > 2:
        if {*map(_spelled, frame.iloc[:, 0])} == {*map(_spelled, frame.columns[1:])}:
            return frame.iloc[:, 1:].set_axis(pd.Index(frame.iloc[:, 0]))
    return frame


def _as_matrix(frame: pd.DataFrame, directed: bool | None, two_sided: bool | None) -> Graph | None:
    """None if the numbers are rather a list of edges."""
    n_rows, n_columns = frame.shape
    titles = [_spelled(column) for column in frame.columns]
    place = {title: i for i, title in enumerate(titles)}
    if n_rows == len(place) == n_columns and not two_sided:
        order = [place.get(_spelled(row), -1) for row in frame.index]
        if sorted(order) == list(range(n_rows)):
            return from_matrix(_cells(frame)[:, order], directed, frame.index.tolist())
    if _titles_its_ends(frame) and frame.columns.name is None:
        return None
    cells, rows, columns = _cells(frame), frame.index.tolist(), frame.columns.tolist()
    if two_sided:
        return from_two_sided(cells, rows, columns, bool(directed))
    is_binary = n_columns > 2 and np.isin(cells, (0, 1)).all()
    if n_rows == n_columns and rows == list(range(n_rows)):
        is_plain = np.array_equal(cells, cells.T) or not cells.diagonal().any()
        if is_binary or (n_rows > 3 and is_plain):
            return from_matrix(cells, directed, columns)
    is_crosstab = frame.columns.name is not None and frame.index.name is not None
    is_named = _names_its_rows(frame)
    is_shared = (is_crosstab or is_named) and not place.keys().isdisjoint(map(_spelled, rows))
    if (is_crosstab and two_sided is False) or (is_named and is_shared):
        return _with_shared_names(frame, directed, is_presumed=two_sided is None)
    if not (is_crosstab or is_binary):
        return None
    one_kind = " If one name is one vertex, give `two_sided=False`." * (is_crosstab and is_shared)
    raise CyclescopeError(
        f"The DataFrame looks like a {n_rows:,} by {n_columns:,} matrix. If its rows and columns "
        f"are two kinds of vertex, give the option `two_sided=True` to as_graph.{one_kind} "
        "If its rows are edges, give the options `source` and `target`."
    )


def _with_shared_names(frame: pd.DataFrame, directed: bool | None, is_presumed: bool) -> Graph:
    """A crosstab of senders and receivers lacks the rows of those who never send."""
    names: dict[str, Hashable] = {}
    for name in (*frame.index, *frame.columns):
        names.setdefault(_spelled(name), name)
    place = {text: i for i, text in enumerate(names)}
    rows, columns = ([place[_spelled(name)] for name in axis] for axis in frame.axes)
    cells = _cells(frame)
    square = np.zeros((len(names), len(names)), cells.dtype)
    np.add.at(square, np.ix_(rows, columns), cells)
    graph = from_matrix(square, directed, list(names.values()))
    cause = "The rows and columns share only some names, and each name was taken as one vertex."
    return graph.annotated(graph.notes, {}, [_sides_doubt(cause)] * is_presumed)


def _cells(frame: pd.DataFrame) -> Array:
    """pandas' own NA is no edge, as a masked cell is none."""
    columns = [
        column.to_numpy(getattr(column.dtype, "numpy_dtype", None), na_value=0)
        if getattr(column.dtype, "na_value", None) is pd.NA
        else column.to_numpy()
        for _, column in frame.items()
    ]
    return np.column_stack(columns)


def _spelled(value: Any) -> str:
    """As in a file, where 7, 7.0 and '7' are one name."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if pd.isna(value) is True else str(value)


def _sides_doubt(cause: str) -> Doubt:
    return Doubt(cause, "Keep the two sides apart", {"two_sided": True}, {"two_sided": False})


def _choose_ends(
    frame: pd.DataFrame, source: Hashable | None, target: Hashable | None
) -> tuple[tuple[int, int], list[Doubt]]:
    labels = frame.columns.tolist()
    given = [None if label is None else _place(label, labels) for label in (source, target)]
    if given[0] is not None and given[1] is not None:
        if given[0] == given[1]:
            raise CyclescopeError("The source and the target must be different columns.")
        return (given[0], given[1]), []
    titles = [str(label) for label in labels] if any(isinstance(t, str) for t in labels) else None
    sample = frame.iloc[:: -(-len(frame) // SAMPLED_ROWS) or 1]
    cells = [[_spelled(value) for value in column.tolist()] for _, column in sample.items()]
    ranked = rank_ends(titles, cells, _values_met(frame, sample))
    if (known := given[1] if given[0] is None else given[0]) is not None:
        pair = next((ends[:2] for ends in ranked if known in ends[:2]), (0, known))
        other = pair[0] + pair[1] - known
        return ((other, known) if given[0] is None else (known, other)), []
    best = ranked[0]
    if len(ranked) == 1 or best.score - ranked[1].score >= CLEAR_LEAD:
        return best[:2], []
    taken, rival = ({"source": labels[e.source], "target": labels[e.target]} for e in ranked[:2])
    first, second = (" and ".join(map(quoted, ends.values())) for ends in (taken, rival))
    cause = f"Columns {first} were taken as the ends, but {second} could be."
    return best[:2], [Doubt(cause, f"Use {second}", rival, taken)]


def _values_met(frame: pd.DataFrame, sample: pd.DataFrame) -> list[set[str]] | None:
    """For each whole column, those of the sample's values that it holds."""
    if len(sample) == len(frame) or frame.shape[1] == 2:
        return None
    sampled = [v for _, c in sample.items() for v in c.tolist() if isinstance(v, str | int | float)]
    met = []
    for place, (_, column) in enumerate(frame.items()):
        is_numeric = column.dtype.kind in "iuf"
        alike = list({value for value in sampled if isinstance(value, str) != is_numeric})
        held = column[column.isin(alike)].drop_duplicates()
        met.append({*map(_spelled, held.tolist()), *map(_spelled, sample.iloc[:, place].tolist())})
    return met


def _place(label: Hashable, labels: list[Any]) -> int:
    if label not in labels:
        raise CyclescopeError(f"There is no column {quoted(label)}. There are: {listed(labels)}.")
    return labels.index(label)


def _from_edges(
    frame: pd.DataFrame,
    ends: tuple[int, int],
    doubts: list[Doubt],
    directed: bool | None,
    two_sided: bool | None,
) -> Graph:
    titles, pairs = [str(column) for column in frame.columns], frame.iloc[:, list(ends)]
    if pairs.isna().any(axis=None):
        row = pairs.index[pairs.isna().any(axis=1)][0]
        raise CyclescopeError(f"Row {quoted(row)} of the DataFrame lacks a source or a target.")
    alike = pairs.dtypes.iloc[0] == pairs.dtypes.iloc[1]
    codes, found = pd.factorize(pairs.to_numpy(dtype=None if alike else object).ravel())
    names, tails, heads = found.tolist(), codes[::2], codes[1::2]
    source, target = (titles[i] for i in ends)
    both = f"{quoted(source)} and {quoted(target)}"
    if two_sided or (two_sided is None and suggests_two_kinds(source, target)):
        if np.isin(tails, heads).any() and two_sided:
            codes, keys = pd.factorize(2 * codes + np.arange(len(codes)) % 2)
            sides = (source, target) if source != target else ("source", "target")
            names = [f"{sides[key % 2]} {names[key // 2]}" for key in keys.tolist()]
            tails, heads = codes[::2], codes[1::2]
        elif np.isin(tails, heads).any():
            doubts.append(_sides_doubt(f"A value under both {both} was taken as one vertex."))
    if directed is None and suggests_direction(source, target):
        cause = f"The titles {both} suggest a direction, but the edges were read as undirected."
        doubts.append(direction_doubt(cause))
    attributes = {
        t: frame.iloc[:, i].to_numpy(copy=True) for i, t in enumerate(titles) if i not in ends
    }
    if (weight := weight_column(attributes)) is not None:
        attributes["weight"] = attributes[weight]
    return Graph(
        names,
        tails,
        heads,
        directed=bool(directed),
        record_attributes=attributes,
        notes=[f"An edge list: from {quoted(source)} to {quoted(target)}."],
        doubts=doubts,
    )
