"""A second table, of attributes for the vertices."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..errors import CyclescopeError, counted, listed, quoted
from ..graphs.amounts import NumberStyle, read_amounts
from ..graphs.graph import Graph
from . import columnar, json_shapes
from .assembly import told_apart
from .document import Document
from .parts import VERTEX_KEYS
from .records import frame_of_objects
from .tables import table_of
from .tables.frames import frame_table
from .tables.table import Table

_COORDINATES = ("x", "y", "lat", "latitude", "lon", "lng", "longitude")


def vertex_columns(table: Table, name: str, graph: Graph) -> tuple[dict[str, np.ndarray], str]:
    """The table's columns, by the graph's vertices, and a note on how they were matched."""
    titles, body = told_apart(table.titles or table.row(0)), table.below_first_row()
    place = {name: i for i, name in enumerate(graph.names)}
    matches = [sum(value in place for value in column.values) for column in body.columns]
    key = max(
        range(table.width),
        key=lambda i: (matches[i] * (titles[i].casefold() in VERTEX_KEYS), matches[i]),
    )
    if not matches[key]:
        raise CyclescopeError(
            f"No column of {listed(titles)} holds the graph's vertices, such as "
            f"{listed(graph.names[:3])}."
        )
    names = body.columns[key]
    if len(names.values) < body.n_rows:
        code = np.bincount(names.codes).argmax()
        row = int(np.flatnonzero(names.codes == code)[1])
        raise body.fault(row, f"vertex {quoted(names.values[code])} has a row already")
    vertex = np.array([place.get(name, -1) for name in names.values])[names.codes]
    known, columns = vertex >= 0, {}
    for title, cells in zip(titles, body.columns, strict=True):
        if cells is not names:
            is_position = title.casefold() in _COORDINATES
            values = _coordinates(cells.values) if is_position else cells.values
            columns[title] = np.full(graph.n_vertices, None, object)
            columns[title][vertex[known]] = values[cells.codes[known]]
    return columns, (
        f"Vertex attributes {listed(columns)} are from {quoted(name)}, matched by "
        f"{quoted(titles[key])}: {known.sum():,} of {graph.n_vertices:,} vertices have a row, and "
        f"{counted(int((~known).sum()), 'row')} named no vertex."
    )


def table_in_file(document: Document) -> Table:
    frame = columnar.frame_in(document)
    if frame is None and json_shapes.JSON.recognises(document):
        frame = frame_of_objects(document, json_shapes.records_in(document))
    return table_of(document) if frame is None else table_in_frame(frame)


def table_in_frame(frame: pd.DataFrame) -> Table:
    """With its cells as text, so that each format gives the same attributes."""
    if frame.empty:
        raise CyclescopeError("The table has no cells.")
    has_key = any(str(title).casefold() in VERTEX_KEYS for title in frame.columns)
    if frame.index.names == [None] and not (has_key or isinstance(frame.index, pd.RangeIndex)):
        frame = frame.rename_axis("index")  # Numbers there may name the vertices.
    table = frame_table(frame)
    return replace(table, columns=[column.as_text() for column in table.columns])


def _coordinates(values: np.ndarray) -> np.ndarray:
    """They have no marks of thousands."""
    if values.dtype != object or not all(isinstance(value, str) for value in values):
        return values
    amounts = read_amounts(values, NumberStyle("," if any("," in v for v in values) else "."))
    return values if amounts.is_stray.any() else amounts.values
