"""A list's other columns: its attributes, its weights, and rows whose weight says 'no edge'."""

import numpy as np

from ...basics.arrays import Array
from ...doubts import Doubt
from ...errors import CyclescopeError, counted, quoted
from ...graphs.columns import is_amount, weight_column
from ..document import Document
from .end_columns import place_of
from .numbers import UnclearDecimalMark, as_numbers
from .table import Cells, Table


def attributes_of(
    document: Document, table: Table, titles: list[str], ends: tuple[int, int], has_titles: bool
) -> dict[str, Array]:
    others = {titles[i]: cells for i, cells in enumerate(table.columns) if i not in ends}
    attributes = {t: _attribute(document, table, t, cells) for t, cells in others.items()}
    if (chosen := document.options.weight) is not None:
        title = titles[place_of(chosen, titles)]
        if title not in attributes:
            raise CyclescopeError(f"Column {quoted(title)} cannot be both an end and the weight.")
        attributes["weight"] = attributes[title]
        document.note(f"Weights are from {quoted(title)}.")
    elif not has_titles and max(ends) + 1 < table.width:
        title = titles[max(ends) + 1]
        if not isinstance(attributes[title][0], str):
            attributes["weight"] = attributes.pop(title)
            document.note(f"Weights are from {quoted(title)}.")
    return attributes


def rows_of_edges(
    document: Document, attributes: dict[str, Array], has_titles: bool, is_published: bool
) -> Array | slice:
    """A matrix that was melted into a list has a row for every pair, with 0 or NA for no edge."""
    keep = document.options.keep_zeros
    title = weight_column(attributes) or next(filter(is_amount, attributes), None)
    if keep or title is None or (weights := attributes[title]).dtype.kind not in "if":
        return slice(None)
    is_void = weights == 0
    has_zeros = is_void.any()
    if has_titles:
        is_void |= np.isnan(weights)
    if not (n_void := int(is_void.sum())):
        return slice(None)
    what = "0 or no value" if (weights[is_void] != 0).any() else "0"
    rows = f"{counted(n_void, 'row')} with {what} for {quoted(title)}"
    if keep is False:
        document.note(f"Left out {rows}.")
        return np.asarray(~is_void)
    # A few gaps in a column are unknown weights, and a clock may start at 0.
    is_clock = not has_titles and len(weights) > 2 and (np.diff(weights) >= 0).all()
    if (has_zeros or 3 * n_void >= len(weights)) and not is_published and not is_clock:
        cause = f"The edges include {rows}, which may mean that there is no edge."
        action = "Leave these rows out"
        document.findings.warn(Doubt(cause, action, {"keep_zeros": False}, {"keep_zeros": True}))
    return slice(None)


def _attribute(document: Document, table: Table, title: str, cells: Cells) -> Array:
    try:
        numbers = as_numbers(cells.values, document.options.decimal, table.delimiter)
    except UnclearDecimalMark as unclear:
        cause = f"Column {quoted(title)} was kept as text. {unclear.cause}"
        action = "Read the comma as a decimal mark"
        document.findings.warn(Doubt(cause, action, {"decimal": ","}, {"decimal": "."}))
        numbers = None
    return np.asarray((cells.values if numbers is None else numbers)[cells.codes])
