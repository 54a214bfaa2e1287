"""A second table, of attributes for the vertices."""

import numpy as np

from ...errors import CyclescopeError, counted, listed, quoted
from ...graphs.amounts import NumberStyle, read_amounts
from ...graphs.graph import Graph
from ..assembly import told_apart
from ..document import Document, damaged
from . import table_of

_KEYS = ("id", "name", "node", "vertex", "label")
_COORDINATES = ("x", "y", "lat", "latitude", "lon", "lng", "longitude")


def vertex_columns(document: Document, graph: Graph) -> dict[str, np.ndarray]:
    """The table's columns, by the graph's vertices. Its first row is its header."""
    table = table_of(document)
    titles, body = told_apart(table.row(0)), table.take(slice(1, None))
    place = {name: i for i, name in enumerate(graph.names)}
    matches = [sum(value in place for value in column.values) for column in body.columns]
    key = max(
        range(table.width), key=lambda i: (matches[i] * (titles[i].casefold() in _KEYS), matches[i])
    )
    if not matches[key]:
        raise CyclescopeError(
            f"No column of {listed(titles)} holds the graph's vertices, such as "
            f"{listed(graph.names[:3])}."
        )
    names = body.columns[key]
    if len(names.values) < body.n_rows:
        code = np.bincount(names.codes).argmax()
        line = int(body.lines[np.flatnonzero(names.codes == code)[1]])
        raise damaged(line, f"vertex {quoted(names.values[code])} has a row already")
    vertex = np.array([place.get(name, -1) for name in names.values])[names.codes]
    known, columns = vertex >= 0, {}
    for title, cells in zip(titles, body.columns, strict=True):
        if cells is not names:
            is_position = title.casefold() in _COORDINATES
            values = _coordinates(cells.values) if is_position else cells.values
            columns[title] = np.full(graph.n_vertices, None, object)
            columns[title][vertex[known]] = values[cells.codes[known]]
    document.findings.notes[:] = [
        f"Vertex attributes {listed(columns)} are from {quoted(document.name)}, matched by "
        f"{quoted(titles[key])}: {known.sum():,} of {graph.n_vertices:,} vertices have a row, and "
        f"{counted(int((~known).sum()), 'row')} named no vertex."
    ]
    return columns


def _coordinates(values: np.ndarray) -> np.ndarray:
    """They have no marks of thousands."""
    if values.dtype != object or not all(isinstance(value, str) for value in values):
        return values
    amounts = read_amounts(values, NumberStyle("," if any("," in v for v in values) else "."))
    return values if amounts.is_stray.any() else amounts.values
