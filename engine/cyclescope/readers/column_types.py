"""The types of a file's columns: those that the caller declares, and those that the cells show."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from ..basics.arrays import Array
from ..doubts import Doubt
from ..errors import CyclescopeError, listed, quoted
from ..graphs.amounts import NumberStyle, marks_shown
from ..graphs.attributes import distinct_values
from ..graphs.column_types import TYPES, ColumnType, marked, typed
from .document import Column, Document

_ENDS = ("source", "target")
_OWN_NAMES = ("label", "id", "name")
_SAMPLED = 200


def place_of(column: Column, titles: Sequence[str]) -> int:
    """A column by its title, in any case, or by its number from 1."""
    folded = [title.casefold() for title in titles]
    if isinstance(column, str) and column.strip().casefold() in folded:
        return titles.index(column) if column in titles else folded.index(column.strip().casefold())
    if str(column).isdecimal() and 1 <= int(column) <= len(titles):
        return int(column) - 1
    raise CyclescopeError(f"There is no column {quoted(column)}. There are: {listed(titles)}.")


def declared_types(document: Document, titles: Sequence[str]) -> dict[str, ColumnType]:
    """The option `types`, by title."""
    declared = {}
    for column, word in dict(document.options.types or ()).items():
        own = next((own for own in TYPES if own == word.strip().casefold()), None)
        if own is None:
            raise CyclescopeError(
                f"There is no type {quoted(word)}. There are: {', '.join(TYPES)}."
            )
        declared[titles[place_of(column, titles)]] = own
    return declared


def typed_columns(
    document: Document,
    titles: Sequence[str],
    cells: Mapping[str, tuple[Array, Array]],
    delimiter: str | None,
    weight: str | None = None,
    texts: Collection[str] = (),
) -> dict[str, Array]:
    """Each column's cells, from its codes and distinct values. The other `titles` are the ends.

    `texts` are names unless the caller says otherwise.
    """
    options, findings = document.options, document.findings
    declared, columns = declared_types(document, titles), {}
    marks = (marks_shown(_some_texts(values)) for _, values in cells.values())
    style = NumberStyle(options.decimal, delimiter, frozenset[str]().union(*marks))
    for title in titles:
        wanted = declared.get(title, "name" if title in texts else None)
        if title not in cells:
            if wanted not in (None, "name", "names", "category"):
                raise CyclescopeError(
                    f"Column {quoted(title)} holds an end of each edge, so its type is 'name', and "
                    f"not {quoted(wanted)}."
                )
            findings.types[title] = "names" if wanted == "names" else "name"
            continue
        codes, values = cells[title]
        found = typed(title, codes, values, wanted, style, options.day_first, title == weight)
        findings.types[title] = found.type
        for doubt in found.doubts:
            findings.warn(doubt)
        if found.strays and wanted:
            document.note(found.strays)
        elif found.strays:
            other, keep = ({"types": declared | {title: own}} for own in ("category", found.type))
            findings.warn(Doubt(found.strays, "Keep the column as text", other, keep))
        column = np.asarray(found.values[codes])
        columns[title] = marked(column, found.type) if wanted or column.dtype == object else column
    return columns


def typed_attributes(document: Document, attributes: Mapping[str, Array]) -> dict[str, Array]:
    """Likewise for a format that has no columns for the ends."""
    titles = [end for end in _ENDS if end not in attributes] + list(attributes)
    cells = {title: distinct_values(column) for title, column in attributes.items()}
    texts = [t for t in _OWN_NAMES if t in attributes and attributes[t].dtype == object]
    return typed_columns(document, titles, cells, None, texts=texts)


def _some_texts(values: Array) -> list[str]:
    some = values[:: len(values) // _SAMPLED + 1] if values.dtype == object else ()
    return [value for value in some if isinstance(value, str)]
