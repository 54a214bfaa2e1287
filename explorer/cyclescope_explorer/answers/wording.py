"""How results and times are put into words, for the page and the terminal alike."""

from __future__ import annotations

import math
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import pandas as pd

import cyclescope as cs
from cyclescope.errors import counted, listed

from .conditions import unknown
from .escaping import inert as inert
from .escaping import legible as legible
from .fields import CONDITIONS, FIELDS, VERTEX_FIELDS
from .phrases import condition_phrases
from .phrases import edge_name as edge_name
from .question import Question

_UNITS = ((3600 * 24 * 365, "year"), (3600 * 24, "day"), (3600, "hour"), (60, "minute"))
SUM_OF_WEIGHTS, KEPT, BEFORE_THE_CUT = "sum of weights", "kept", "before the cut"
_EXACT_COLUMNS = ("count", SUM_OF_WEIGHTS, KEPT, BEFORE_THE_CUT)
_MOST_NAMED = 12
_MOST_CELLS_IN_FULL = 1_000_000  # A larger table ends at the longest cycle.


def duration(seconds: float) -> str:
    if seconds > 1000 * _UNITS[0][0]:
        return "over 1,000 years"
    for size, unit in _UNITS:
        if seconds >= 2 * size:
            return counted(round(seconds / size), unit)
    if seconds >= 1:
        return f"{seconds:.0f} s" if seconds >= 10 else f"{seconds:.1f} s"
    return f"{seconds * 1000:.0f} ms" if seconds >= 0.01 else f"{seconds * 1000:.2g} ms"


def is_lower_bound(seconds: float) -> bool:
    """Whether a forecast could not finish its probes."""
    return bool(getattr(seconds, "at_least", False))


def expected_duration(seconds: float) -> str:
    text = duration(seconds)
    return f"at least {text}" if is_lower_bound(seconds) and not text.startswith("over") else text


def expectation(seconds: float) -> str:
    text = expected_duration(seconds)
    if text.startswith(("over", "at least")):
        return text
    return "under a second" if seconds < 1 else f"about {text}"


def digits(value: Any, grouped: bool = True) -> str:
    """A cell as text. Integers keep every digit, however many."""
    if isinstance(value, tuple):
        return "–".join(map(str, value))
    if isinstance(value, Integral):
        return format(Decimal(int(value)), ",f" if grouped else "f")
    if isinstance(value, Decimal):  # A sum that is out of a float's range.
        return f"{value:.12g}" if grouped else f"{value:g}"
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
        if 1000 <= value < 1e15
        else f"{value:.4g}".replace("e+", "e")
    )


def graph_summary(n_vertices: int, n_edges: int, directed: bool, max_degree: int) -> str:
    return (
        f"{counted(n_vertices, 'vertex', 'vertices')} · {counted(n_edges, 'edge')} · "
        f"{'directed' if directed else 'undirected'} · max degree {max_degree:,}"
    )


def phrases(question: Question, names: tuple[str, ...], directed: bool = False) -> list[str]:
    """For those of these fields that are set. `directed` says how to write an edge."""
    conditions = [str(p) for p in condition_phrases(question, directed) if p.condition in names]
    return conditions + [
        FIELDS[name].phrase.format(_in_a_phrase(value))
        for name, value in question.given(names).items()
        if FIELDS[name].phrase and value not in (False, ())
    ]


def _in_a_phrase(value: Any) -> str:
    if not isinstance(value, tuple):
        return str(value)
    return (
        ", ".join(map(digits, value)) if len(value) <= _MOST_NAMED else f"{len(value):,} vertices"
    )


def question_summary(question: Question, directed: bool = False) -> str:
    ends = (*VERTEX_FIELDS, *["all_of"] * (question.through is None))
    title = " ".join([question.kind.summary or question.kind.title, *phrases(question, ends)])
    conditions = tuple(name for name in CONDITIONS if name not in ends)
    others = (*conditions, "weight", "sign", "label", "skip_unsigned", "oriented")
    return ", ".join([title, *phrases(question, others, directed)])


def absent_names(question: Question, graph: cs.Graph) -> list[str]:
    """A sentence for each list of vertices or edges that has some which the graph lacks."""
    return [
        f"Of those {'watched for' if name == 'any_of' else 'avoided'}, "
        f"the graph has no {listed(own)}."
        for name, own in unknown(question, graph).items()
    ]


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
    if is_comparison(result):
        return result.reset_index()
    if result.index.name != "source":
        return _breakdown_table(result)
    rows, columns = result.to_numpy().nonzero()
    cells = {"source": result.index[rows], "target": result.columns[columns]}
    return pd.DataFrame(cells | {"count": result.to_numpy()[rows, columns]})


def _breakdown_table(result: pd.DataFrame) -> pd.DataFrame:
    """A column for each length, and for each sign at each length where there are signs."""
    if result.size > _MOST_CELLS_IN_FULL:
        lengths = result.columns.get_level_values("length").to_numpy()
        result = result.loc[:, lengths <= lengths[result.any().to_numpy()].max(initial=1)]
    parts: dict[str, Any] = {"length": result}
    if result.columns.nlevels > 1:
        parts = {sign: result[sign] for sign in ("positive", "negative")}
        parts = {"length": parts["positive"] + parts["negative"], **parts}
    titled = [part.add_prefix(f"{title} ") for title, part in parts.items()]
    table: pd.DataFrame = pd.concat(titled, axis=1)
    return table.reset_index()


def is_comparison(result: Any) -> bool:
    return isinstance(result, pd.DataFrame) and "samples" in result.attrs


def comparison_remarks(result: pd.DataFrame, question: Question) -> list[str]:
    """What was compared with what, and why that may say little."""
    what, kept = "Cycles", "the same degrees"
    if question.model == "reciprocity":
        kept = "the same degrees and mutual pairs"
    if question.sign is not None:
        what, kept = "Negative cycles", "the signs shuffled"
    graphs = counted(result.attrs["samples"], "random graph")
    return [
        f"{what}, against {graphs} with {kept} (seed {result.attrs['seed']}). "
        "Low and high hold the middle 95% of them.",
        *result.attrs["notes"],
    ]


def table_cells(table: pd.DataFrame, is_exact: bool) -> list[list[str]]:
    """Only exact counts get all their digits."""
    columns = [
        map(digits if is_exact and title in _EXACT_COLUMNS else rounded, table.iloc[:, i].tolist())
        for i, title in enumerate(table.columns)
    ]
    return [list(row) for row in zip(*columns, strict=True)]


def status(progress: cs.Progress) -> str:
    left = progress.seconds_left
    what = (
        progress.method
        if progress.method in ("sampling", "compiling")
        else f"{progress.method}, length {progress.length}"
    )
    if left is None:
        return what
    return f"{what} · {'at least ' * is_lower_bound(left)}{duration(max(left, 1))} left"
