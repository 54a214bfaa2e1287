"""Whether a table's first row holds titles or an edge."""

import re

import numpy as np

from ...columns import edge_columns
from ...errors import CyclescopeError, listed
from ..document import Document
from .numbers import is_number, is_numeric
from .table import Table

_SHAPES_SAMPLED = 200


def has_header(document: Document, table: Table) -> bool:
    options, first = document.options, table.row(0)
    if options.header is not None:
        return options.header
    if any(
        isinstance(c, str) and not c.isdecimal() and c in first
        for c in (options.source, options.target)
    ):
        return True
    titled = edge_columns(first)
    if table.n_rows == 1:
        is_wordy = table.width > 3 and not any(map(is_number, first))
        return is_wordy or (titled is not None and len(first[titled[0]]) > 2)
    body = table.take(~repeats_of_first_row(table) if titled else slice(1, None))
    numeric = [is_numeric(column) for column in body.columns]
    if any(n and cell and not is_number(cell) for n, cell in zip(numeric, first, strict=True)):
        return not _recurs(body, first, (0, 1)) or titled is not None
    ends = titled or (0, 1)
    if first[0] == "" and table.width > 2:
        return True  # Above an index.
    if first == [str(i) for i in range(table.width)] and not any(numeric[:2]):
        return not _recurs(body, first, ends)  # The titles that pandas gives by default.
    if _recurs(body, first, ends) or any(map(is_number, first)):
        return False
    shapes = {_shape(v) for end in ends for v in body.columns[end].values[:_SHAPES_SAMPLED]}
    looks_alike = all(_shape(first[end]) in shapes for end in ends)
    is_coded = all(len(first[end]) == 1 or re.search(r"\d", first[end]) for end in ends)
    if titled and not (looks_alike and is_coded):
        return True
    if not titled and looks_alike and is_coded:
        return False
    raise CyclescopeError(
        f"Is the first row, {listed(first)}, a header or an edge? Its names come nowhere else. "
        "Give the option `header=True` or `header=False`."
    )


def repeats_of_first_row(table: Table) -> np.ndarray:
    return np.asarray(np.all([c.codes == c.codes[0] for c in table.columns], axis=0))


def _recurs(body: Table, first: list[str], ends: tuple[int, int]) -> bool:
    return any((body.columns[a].values == first[b]).any() for a in ends for b in ends if first[b])


def _shape(name: str) -> str:
    """'x12' and 'y7' have one shape, and 'Source' has another."""
    return re.sub(r"\d+", "0", re.sub(r"[a-z]", "a", re.sub(r"[A-Z]", "A", name)))
