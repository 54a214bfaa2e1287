"""DataFrames as tables: the caller's own, and those of Parquet, Feather and JSON records."""

from collections.abc import Hashable
from dataclasses import replace
from string import digits
from typing import Any

import numpy as np
import pandas as pd

from ...errors import CyclescopeError, listed, quoted
from ...graphs.columns import edge_columns
from ...graphs.graph import Graph
from ..document import Document, Findings, ReadOptions, type_pairs
from . import read_table
from .cells import text_of
from .footer import TOTAL
from .layouts import Layout
from .matrix import read_matrix
from .numbers import is_entry
from .table import Cells, Table

_SAMPLED = 60


def from_frame(
    frame: pd.DataFrame, source: Hashable | None, target: Hashable | None, **given: Any
) -> Graph:
    """The caller's frame, whose names and titles stay the objects that they are."""
    options = ReadOptions(types=type_pairs(given.pop("types", None)), **given)
    if options.format not in (None, "edgelist", "matrix"):
        raise CyclescopeError(
            f"A DataFrame's format is 'edgelist' or 'matrix', not {quoted(options.format)}."
        )
    findings = Findings()
    document = Document("", b"", options, findings)
    graph = _read(document, frame, is_callers=True, ends=(source, target))
    return graph.annotated(findings.notes, graph.vertex_attributes, findings.doubts)


def read_frame(document: Document, frame: pd.DataFrame) -> Graph:
    """A file's frame, whose names become text, as in every file."""
    return _read(document, frame, is_callers=False)


def _read(
    document: Document,
    frame: pd.DataFrame,
    is_callers: bool,
    ends: tuple[Hashable | None, Hashable | None] = (None, None),
) -> Graph:
    options = document.options
    names_ends = any(end is not None for end in (*ends, options.source, options.target))
    is_matrix = not names_ends and options.format != "edgelist" and _is_matrix(frame, options)
    table = frame_table(_without_margins(document, frame) if is_matrix else frame, is_matrix)
    if table.width < 2:
        raise CyclescopeError("A table of edges needs two columns, for the source and target.")
    if is_callers:
        source, target = (None if end is None else _number_of(end, table) for end in ends)
        document.options = replace(options, source=source, target=target)
    else:
        table = replace(table, labels=None)
    if not table.n_rows:
        return Graph([], np.zeros(0, int), np.zeros(0, int), directed=bool(options.directed))
    document.findings.rows = table.first_rows()
    if not is_matrix:
        return read_table(document, table)
    rows, columns = table.columns[0].texts(), (table.titles or [])[1:]
    return read_matrix(document, table, Layout(True, range(1, table.width), rows, columns))


def _is_matrix(frame: pd.DataFrame, options: ReadOptions) -> bool:
    """Whether its axes say so. Otherwise it is weighed as a file would be."""
    if not frame.size or not all(map(_holds_entries, (column for _, column in frame.items()))):
        return False
    titles = list(map(text_of, frame.columns))
    if len(frame) == len(titles) and set(titles) == set(map(text_of, frame.index)):
        return True
    is_crosstab = frame.columns.name is not None and frame.index.name is not None
    return is_crosstab or (bool(options.two_sided) and not _name_the_ends(titles))


def _without_margins(document: Document, frame: pd.DataFrame) -> pd.DataFrame:
    """A cross table may end in a row and a column of totals."""
    name = text_of(frame.columns[-1])
    if name != text_of(frame.index[-1]) or not TOTAL.fullmatch(name):
        return frame
    numbers = frame.apply(pd.to_numeric, errors="coerce").fillna(0).to_numpy(float)
    if not numbers[-1, -1] or not np.allclose(numbers[:, :-1].sum(axis=1), numbers[:, -1]):
        return frame
    document.findings.leave_out(f"Skipped the row and the column of {quoted(name)}.")
    return frame.iloc[:-1, :-1]


def _holds_entries(column: "pd.Series[Any]") -> bool:
    cells = map(text_of, column.iloc[:_SAMPLED])
    return column.dtype.kind in "biuf" or all(map(is_entry, cells))


def _name_the_ends(titles: list[str]) -> bool:
    """'gene1' and 'gene2' are ends, unless 'gene3' follows."""
    ends, stems = edge_columns(titles), [title.rstrip(digits) for title in titles]
    return ends is not None and stems.count(stems[ends[0]]) < 3


def frame_table(frame: pd.DataFrame, is_matrix: bool = False) -> Table:
    """The index comes first, as `to_csv` writes it, unless it only numbers the rows."""
    index = frame.index
    if is_matrix:
        levels = [index.to_flat_index().rename(None)]
    else:
        levels = [index.get_level_values(level) for level in range(index.nlevels)]
        if index.names == [None] and (index.dtype.kind in "iu" or frame.empty):
            levels = []
        # A level that is also a column, as after set_index(drop=False), would be its own rival.
        levels = [level for level in levels if level.name is None or level.name not in frame]
    labels: list[Hashable] = [*(level.name for level in levels), *frame.columns]
    if len(levels) == 2 and labels[:2] == [None, None]:
        labels[:2] = "source", "target"
    columns: list[Any] = [*levels, *(column for _, column in frame.items())]
    return Table(
        list(map(_cells, columns)),
        np.arange(1, len(frame) + 1),
        titles=list(map(text_of, labels)),
        labels=labels,
    )


def _cells(column: "pd.Series[Any] | pd.Index[Any]") -> Cells:
    is_long = column.dtype.kind in "iu" and column.hasnans and column.max() >= 2**53
    array = column.to_numpy(object if is_long else None)  # Floats would round long ids.
    is_text = array.dtype == object and pd.api.types.infer_dtype(array, skipna=True) == "string"
    if array.dtype == object and not is_text:  # Some cannot be hashed, and True equals 1.
        return Cells(np.arange(len(array), dtype=np.int32), array.copy(), is_text=False)
    codes, values = pd.factorize(array, use_na_sentinel=is_text)
    codes, values = codes.astype(np.int32), np.asarray(values, array.dtype)
    if not is_text:
        return Cells(codes, values, is_text=False)
    if (is_blank := codes < 0).any():
        codes[is_blank] = len(values)
        return Cells.joined([(codes, np.append(values, "")), (codes[:0], values[:0])])
    return Cells.joined([(codes, values)])


def _number_of(label: Hashable, table: Table) -> int:
    labels = table.labels or []
    if label not in labels:
        raise CyclescopeError(f"There is no column {quoted(label)}. There are: {listed(labels)}.")
    return labels.index(label) + 1
