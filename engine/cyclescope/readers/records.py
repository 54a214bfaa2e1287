"""Records from JSON, Parquet or Arrow, whose cells may hold objects and lists, as a table."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import listed, quoted
from ..graphs.columns import edge_columns
from ..graphs.graph import Graph
from . import limits
from .document import Document

if TYPE_CHECKING:
    import pandas as pd

_LISTS = (list, np.ndarray)


def read_objects(document: Document, objects: Sequence[dict[str, Any]]) -> Graph:
    return read_nested(document, frame_of_objects(document, objects))


def frame_of_objects(document: Document, objects: Sequence[dict[str, Any]]) -> "pd.DataFrame":
    import pandas as pd

    rows = [dict(flattened(item)) for item in objects]
    n_titles = len({title for row in rows for title in row})
    limits.check_expansion(n_titles * len(rows), len(document.data))
    # As objects, since a blank would turn a column of long ids into rounded floats.
    return pd.DataFrame(rows, dtype=object)


def flattened(item: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in item.items():
        if isinstance(value, dict):
            yield from flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def read_nested(document: Document, frame: "pd.DataFrame") -> Graph:
    """A list at an end gives an edge for each name in it. Any other list becomes text."""
    import pandas as pd

    from .tables.frames import read_frame

    titles = [str(title) for title in frame.columns]
    ends, dropped = _end_places(document, titles), []
    for place, title in enumerate(titles):
        column = frame.iloc[:, place]
        values = column.cat.categories if column.dtype == "category" else column
        if values.dtype == object and pd.api.types.infer_dtype(values) == "bytes":
            frame.isetitem(place, _decoded(column))
        if column.dtype != object or set(map(type, column)).isdisjoint(_LISTS):
            continue
        items = [item for cell in column if isinstance(cell, _LISTS) for item in cell]
        if any(isinstance(item, (dict, tuple, *_LISTS)) for item in items):
            dropped.append(place)
        elif place in ends:
            limits.check_expansion(len(items) * len(titles), len(document.data) + frame.size)
            frame = frame.explode(frame.columns[place], ignore_index=True)
            document.note(f"Each name in a list under {quoted(title)} has an edge of its own.")
        else:
            limits.check_size(sum(len(str(item)) for item in items), "Unpacked, the file")
            frame.isetitem(place, np.array([_as_text(cell) for cell in column], object))
    if dropped:
        names = listed([titles[place] for place in dropped])
        document.findings.leave_out(f"Left out the lists of objects under {names}.")
        frame = frame.drop(columns=frame.columns[dropped])
    return read_frame(document, frame)


def _decoded(column: "pd.Series[Any]") -> Any:
    """Some writers store text as bytes. Other bytes, such as hashes, stay as they are."""
    texts = {cell: cell.decode(errors="replace") for cell in column.dropna().unique()}
    is_text = all(text.isprintable() and "\ufffd" not in text for text in texts.values())
    return column.map(texts) if is_text else column


def _end_places(document: Document, titles: list[str]) -> set[int]:
    given = {str(end) for end in (document.options.source, document.options.target) if end}
    named = {place for place, title in enumerate(titles) if given & {title, str(place + 1)}}
    return named if len(named) == 2 else named | set(edge_columns(titles) or ())


def _as_text(cell: Any) -> Any:
    return "; ".join(map(str, cell)) if isinstance(cell, _LISTS) else cell
