"""A list's other columns: its attributes, its weights, and rows whose weight says 'no edge'."""

import numpy as np

from ...basics.arrays import Array
from ...doubts import Doubt
from ...errors import CyclescopeError, counted, quoted
from ...graphs.columns import is_amount, weight_column
from ..column_types import place_of, typed_columns
from ..document import Document
from .table import Table


def attributes_of(
    document: Document, table: Table, titles: list[str], ends: tuple[int, int], has_titles: bool
) -> dict[str, Array]:
    others = {titles[i]: (c.codes, c.values) for i, c in enumerate(table.columns) if i not in ends}
    chosen, title = document.options.weight, None
    if chosen is not None:
        title = titles[place_of(chosen, titles)]
        if title not in others:
            raise CyclescopeError(f"Column {quoted(title)} cannot be both an end and the weight.")
    elif (not has_titles or _are_default(table.titles)) and max(ends) + 1 < table.width:
        title = titles[max(ends) + 1]
    attributes = typed_columns(document, titles, others, table.delimiter, title)
    if title is not None and (
        chosen is not None or _are_numbers(document, title, attributes[title])
    ):
        attributes["weight"] = attributes[title]
        if chosen is None and not has_titles:
            del attributes[title]
        document.note(f"Weights are from {quoted(title)}.")
    return attributes


def _are_default(titles: list[str] | None) -> bool:
    """A DataFrame that was given no titles has 0, 1, 2 and so on."""
    return titles is not None and titles == [str(place) for place in range(len(titles))]


def _are_numbers(document: Document, title: str, column: Array) -> bool:
    own = document.findings.types[title]
    return own in ("number", "money") or (own == "sign" and column.dtype != object)


def rows_of_edges(
    document: Document, attributes: dict[str, Array], has_titles: bool, is_published: bool
) -> Array | slice:
    """A matrix that was melted into a list has a row for every pair, with 0 or NA for no edge."""
    keep = document.options.keep_zeros
    amounts = (t for t, own in attributes.items() if is_amount(t) and not _counts_rows(own))
    title = weight_column(attributes) or next(amounts, None)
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


def _counts_rows(column: Array) -> bool:
    return column.dtype.kind in "iu" and len(column) > 2 and bool((np.diff(column) == 1).all())
