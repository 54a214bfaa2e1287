"""The records behind a row of a list: as cells for the page, and as marks for its ring."""

from collections.abc import Container
from typing import Any

import numpy as np
import pandas as pd

import cyclescope as cs
from cyclescope.for_apps import Query, as_number, numbers_in_input, record_signs

from .wording import digits, edge_name

_N_FIXED_COLUMNS = 5  # The route's number, position, source, target and record.
_SIGNS = {(1,): "+", (-1,): "−", (-1, 1): "±", (): ""}
_MOST_LETTERS_IN_FULL = 9
_SEVERAL = (list, set, dict, np.ndarray)


def plain(records: pd.DataFrame) -> pd.DataFrame:
    """With None for what is missing, and text for what holds several values."""
    cells = records.astype(object).where(records.notna(), None).to_numpy()
    texts = [[str(c) if isinstance(c, _SEVERAL) else c for c in row] for row in cells]
    return pd.DataFrame(texts, columns=records.columns, dtype=object)


def for_the_page(
    records: pd.DataFrame, has_arrows: bool, leading: Container[str | None]
) -> dict[str, list[str]]:
    """The records' own columns come early, and the `leading` ones first, as the table is narrow."""
    cells = plain(records)
    ends = zip(cells["source"], cells["target"], strict=True)
    titles = sorted(cells.columns[_N_FIXED_COLUMNS:], key=lambda title: title not in leading)
    own = {title: list(map(_cell, cells[title])) for title in titles}
    first = "edge" + " " * ("edge" in own)
    columns = {first: [edge_name(pair, has_arrows) for pair in ends]} | own
    return columns | {"record": list(map(digits, cells["record"]))}


def _cell(value: Any) -> str:
    return ("no", "yes")[bool(value)] if isinstance(value, bool | np.bool_) else digits(value)


def column_to_mark(query: Query, scored: str | None, numeric: list[str]) -> str | None:
    """The one that the list is sorted by, or that the question reads, or else the first."""
    where = query.where
    read = (own[0] for own in (where.product, where.total, where.step, where.spread) if own)
    candidates = (query.weight, *read, *(n for n in numeric if n != where.time), where.time)
    return scored or next((own for own in candidates if own in numeric), None)


def edge_marks(
    graph: cs.Graph, records: pd.DataFrame, column: str | None, sign: str | None
) -> list[str]:
    """For each edge in turn, its sign and its value. Parallel records give their range."""
    places = pd.Index(numbers_in_input(graph)).get_indexer(pd.Index(records["record"]))
    cells = graph.record_attributes.get(column) if column else None
    signs = record_signs(graph, sign) if sign in graph.record_attributes and sign else None
    marks = []
    for _, own in pd.Series(places).groupby(records["position"].to_numpy()):
        text = "" if cells is None else _range(cells[own.to_numpy()])
        if signs is not None:
            symbol = _SIGNS[tuple(sorted(set(signs[own].tolist()) - {0}))]
            if column != sign:
                text = f"({symbol}) {text}" if symbol and text else symbol or text
            elif text in ("1", "−1", "−1…1"):
                text = symbol
            elif symbol == "+":
                text = f"+{text}"
        marks.append(text)
    return marks


def _range(cells: np.ndarray) -> str:
    cells = cells[~pd.isna(cells)]
    if not len(cells):
        return ""
    numbers = [as_number(cell) for cell in cells]
    known = [number for number in numbers if number is not None]
    if len(known) < len(numbers):  # Such as sums of money, which stand as they were written.
        return str(cells[0]) if len(numbers) == 1 else "several"
    return "…".join(map(_short, dict.fromkeys([min(known), max(known)]))).replace("-", "−")


def _short(number: float) -> str:
    text = digits(number)
    return text if len(text) <= _MOST_LETTERS_IN_FULL else f"{number:.4g}".replace("e+", "e")
