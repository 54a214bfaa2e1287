"""How results and times are put into words, for the page and the terminal alike."""

import math
import re
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import pandas as pd

import cyclescope as cs
from cyclescope.errors import counted

from .modes import Question

_UNITS = ((3600 * 24 * 365, "year"), (3600 * 24, "day"), (3600, "hour"), (60, "minute"))


def duration(seconds: float) -> str:
    if seconds > 1000 * _UNITS[0][0]:
        return "over 1,000 years"
    for size, unit in _UNITS:
        if seconds >= 2 * size:
            return counted(round(seconds / size), unit)
    if seconds >= 1:
        return f"{seconds:.0f} s" if seconds >= 10 else f"{seconds:.1f} s"
    return f"{seconds * 1000:.0f} ms" if seconds >= 0.01 else f"{seconds * 1000:.2g} ms"


def expectation(seconds: float) -> str:
    if seconds < 1:
        return "under a second"
    return (
        duration(seconds) if duration(seconds).startswith("over") else f"about {duration(seconds)}"
    )


def digits(value: Any, grouped: bool = True) -> str:
    """A cell as text. Integers keep every digit, however many."""
    if isinstance(value, tuple):
        return "–".join(map(str, value))
    if isinstance(value, Integral):
        return format(Decimal(int(value)), ",f" if grouped else "f")
    if isinstance(value, Real):
        if math.isnan(value):
            return ""
        return f"{float(value):,.12g}" if grouped else repr(float(value))
    return "" if value is None else str(value)


def rounded(value: Any) -> str:
    """A measured or estimated number, with no more digits than it deserves."""
    if not isinstance(value, float) or math.isnan(value):
        return digits(value)
    if math.isinf(value):
        return "no bound"
    return (
        f"{float(f'{value:.4g}'):,.0f}"
        if 1000 <= value < 1e9
        else f"{value:.4g}".replace("e+", "e")
    )


def graph_summary(n_vertices: int, n_edges: int, directed: bool, max_degree: int) -> str:
    return (
        f"{counted(n_vertices, 'vertex', 'vertices')} · {counted(n_edges, 'edge')} · "
        f"{'directed' if directed else 'undirected'} · max degree {max_degree:,}"
    )


def question_summary(question: Question) -> str:
    named = (("through", "through"), ("source", "from"), ("target", "to"))
    used = (
        ("weight", "weighted by"),
        ("sign", "signs in attribute"),
        ("label", "labels in attribute"),
    )
    title = "Cycles" if question.mode == "through" else question.kind.title
    ends = [f"{word} {v}" for field, word in named if (v := getattr(question, field)) is not None]
    others = [f"{word} {v}" for field, word in used if (v := getattr(question, field)) is not None]
    return ", ".join([" ".join([title, *ends]), *others, *["both directions"] * question.oriented])


def in_page(message: str) -> str:
    """The engine's messages put option names in backquotes, which mean nothing in a page."""
    return re.sub(r"`([a-z_]+(?:=\w+)?)`", r"'\1'", message)


def is_complete(result: Any) -> bool:
    return bool(result.attrs["complete"] if isinstance(result, pd.DataFrame) else result.complete)


def methods_used(result: Any) -> list[str]:
    if isinstance(result, pd.DataFrame):
        return list(result.attrs["methods"])
    if isinstance(result, cs.LabelCounts):
        return list(result.methods)
    if isinstance(result, cs.Estimates):
        return ["sampling"]
    counts = result.positive if isinstance(result, cs.SignedCounts) else result
    return [name for name in dict.fromkeys(counts.method.values()) if name != "direct"]


def result_table(result: Any) -> pd.DataFrame:
    """A result as plain rows and columns."""
    if isinstance(result, cs.Counts):
        return result.to_frame()[["length", "count"]]
    if not isinstance(result, pd.DataFrame):
        table: pd.DataFrame = result.to_frame()
        return table
    if result.index.name == "vertex":
        return result.rename(columns=lambda length: f"length {length}").reset_index()
    rows, columns = result.to_numpy().nonzero()
    cells = {"source": result.index[rows], "target": result.columns[columns]}
    return pd.DataFrame(cells | {"count": result.to_numpy()[rows, columns]})


def table_cells(table: pd.DataFrame, is_exact: bool) -> list[list[str]]:
    """Only exact counts get all their digits."""
    columns = [
        map(digits if is_exact and title == "count" else rounded, table.iloc[:, i].tolist())
        for i, title in enumerate(table.columns)
    ]
    return [list(row) for row in zip(*columns, strict=True)]


def status(progress: cs.Progress) -> str:
    left = progress.seconds_left
    what = (
        "sampling"
        if progress.method == "sampling"
        else f"{progress.method}, length {progress.length}"
    )
    return what if left is None else f"{what} · {duration(max(left, 1))} left"
