"""How each kind of result is plotted and tabled."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

import cyclescope as cs
from cyclescope.for_apps import MULTIPLICITY

from ..answers.conditions import chooses_records, has_parallel_records
from ..answers.findings import finding
from ..answers.glossary import explained
from ..answers.rankings import Ranking, counts_behind, is_ranking
from ..answers.status import Status
from ..answers.totals import LEAST_VAST, by_length, magnitude
from ..answers.wording import (
    SUM_OF_WEIGHTS,
    absent_names,
    comparison_remarks,
    digits,
    duration,
    is_comparison,
    methods_used,
    question_summary,
    result_table,
)
from ..plots import plot_counts, plot_estimates, plot_negative_share, plot_path_matrix, plot_signs
from ..plots.counts import plot_chance, plot_comparison, plot_precision
from ..session.comparing import Beside
from ..session.state import Answer
from .parts import Markup, badge, badges, joined

_MOST_LENGTHS_IN_FULL = 20
_SIGNS = ("positive", "negative")


def lengths_with_any(answer: Answer) -> list[int] | None:
    """Of a count at every length, those that are not 0, where all would be too many to show."""
    counts = by_length(answer.result)
    if answer.question.max_length or counts is None or len(counts) <= _MOST_LENGTHS_IN_FULL:
        return None
    return [length for length, count in counts.items() if count]


def _axis_title(answer: Answer) -> str:
    question = answer.question
    return SUM_OF_WEIGHTS if question.weight else "paths" if question.kind.paths else "cycles"


def _shortened(counts: Mapping[int, Any], longest: int) -> dict[int, Any]:
    return {length: count for length, count in counts.items() if length <= longest}


def _plot_beside(answer: Answer, beside: Beside) -> Any:
    both = [counts_behind(each.result) or {} for each in (beside.earlier, answer)]
    if max(map(len, both)) > _MOST_LENGTHS_IN_FULL:
        used = [length for counts in both for length, count in counts.items() if count]
        both = [_shortened(counts, max(used, default=_MOST_LENGTHS_IN_FULL)) for counts in both]
    return plot_comparison(both[0], both[1], ylabel=_axis_title(answer), label=beside.label)


def with_comparison(table: pd.DataFrame, answer: Answer, beside: Beside | None) -> pd.DataFrame:
    """A table by length gains columns. A cell is empty where its count did not get that far."""
    if beside is None or is_ranking(answer.result):
        return table
    earlier = beside.earlier.result
    old, new = (counts_behind(result) or {} for result in (earlier, answer.result))
    rows = {row["length"]: row for row in table.astype(object).to_dict("records")}
    is_long = len(old) > _MOST_LENGTHS_IN_FULL
    lengths = sorted({*rows, *(n for n, count in old.items() if count or not is_long)})
    blank = dict.fromkeys(table.columns)
    zero = blank | dict.fromkeys(blank.keys() & {"count", SUM_OF_WEIGHTS, *_SIGNS}, 0)
    filled = [rows.get(n) or (zero if n in new else blank) | {"length": n} for n in lengths]
    added = {beside.label: [old.get(n) for n in lengths]}
    if isinstance(earlier, cs.SignedCounts):
        added[f"negative {beside.label}"] = [earlier.negative.get(n) for n in lengths]
    if answer.question.weight is None:
        added["change"] = [new[n] - old[n] if n in old and n in new else None for n in lengths]
    own = pd.DataFrame(filled, columns=table.columns, dtype=object)
    return pd.concat([own, pd.DataFrame(added, dtype=object)], axis=1)


def comparison_settings(answer: Answer, beside: Beside | None) -> dict[str, Any]:
    if beside is None:
        return {}
    earlier = beside.earlier
    own: dict[str, Any] = {"compared_with": about(earlier)}
    if is_ranking(answer.result):  # Its table is not by length, and so has no room for them.
        own["compared_counts"] = list((counts_behind(earlier.result) or {}).values())
    return own


def plots_of(answer: Answer, lit: int | None = None, beside: Beside | None = None) -> list[Any]:
    result, question = answer.result, answer.question
    longest = question.max_length or 0
    if beside is not None:
        is_signed = isinstance(result, cs.SignedCounts)
        signs = [plot_signs(result, max_length=longest)] if is_signed else []
        return [*signs, _plot_beside(answer, beside)]
    if isinstance(result, cs.Counts):
        if lengths := lengths_with_any(answer):
            result = _shortened(result, lengths[-1])
        return [plot_counts(result, ylabel=_axis_title(answer), max_length=longest, lit=lit)]
    if is_comparison(result):
        return [plot_chance(result, ylabel=f"{'negative ' * bool(question.sign)}cycles")]
    if isinstance(result, cs.SignedCounts):
        return [
            plot_signs(result, max_length=longest),
            plot_negative_share(result, max_length=longest),
        ]
    if isinstance(result, cs.Estimates):
        below = plot_precision if result.negative_share is None else plot_negative_share
        return [plot_estimates(result), below(result)]
    return [plot_path_matrix(result)] if question.kind.is_matrix and result.size else []


def table_of(answer: Answer, search: str = "") -> pd.DataFrame:
    """The rows that the page shows: ranked, where they are not by length."""
    result = answer.result
    if is_ranking(result):
        ranking = Ranking(result, answer.instance.graph.directed)
        return ranking.table(ranking.order(search=search))
    table = result_table(result)
    if answer.question.weight is not None:
        table = table.rename(columns={"count": SUM_OF_WEIGHTS})
    if isinstance(result, cs.Estimates):
        for column in ("estimate", "low", "high"):
            table[column] = [
                int(v) if e.exact else v
                for v, e in zip(table[column], result.values(), strict=True)
            ]
        if result.negative_share is not None:
            table["±"] = ((table["share_high"] - table["share_low"]) / 2).round(4)
        return table.drop(columns=["share_low", "share_high", "expected_share"], errors="ignore")
    if isinstance(result, cs.Counts | cs.SignedCounts):
        lengths = lengths_with_any(answer)
        return table if lengths is None else table[table["length"].isin(lengths)]
    if is_comparison(result):
        return table
    if search:
        words = table.filter(["sequence", "source", "target"])
        wanted = search.casefold().replace("-", "–")
        rows = words.itertuples(index=False)
        table = table[
            [wanted in " ".join(map(digits, row)).casefold().replace("-", "–") for row in rows]
        ]
    return table.sort_values("count", ascending=False, kind="stable")


def with_magnitudes(table: pd.DataFrame) -> pd.DataFrame:
    """A column of sizes, beside whole counts that are too long to take in."""
    counts = table["count"].tolist() if "count" in table else []
    if (
        not all(isinstance(c, int) and c >= 0 for c in counts)
        or max(counts, default=0) < LEAST_VAST
    ):
        return table
    return table.assign(about=[magnitude(count) if count >= 1000 else "" for count in counts])


def sentence(answer: Answer) -> str:
    return finding(answer.result, answer.question, answer.instance.graph, answer.status)


def provenance(answer: Answer) -> str:
    """In which graph, read how."""
    instance = answer.instance
    return f"in {instance.title}, read as {'' if instance.opened.graph.directed else 'un'}directed"


def about(answer: Answer) -> str:
    summary = question_summary(answer.question, answer.instance.opened.graph.directed)
    return f"{summary}, {provenance(answer)}."


def headline(answer: Answer, status: Status | None = None) -> Markup:
    """Whether it is exact, estimated, partial or in doubt, and what it is the answer to."""
    result, status = answer.result, status or answer.status
    is_in_doubt, remarks = bool(answer.instance.opened.graph.doubts), [status.sentence]
    if isinstance(result, cs.Estimates):
        marks = badges(status, "Estimated", "Estimating")
        remarks += ["Short of the precision asked for."] if status.sentence else []
        remarks.append(f"With 95% intervals, from {result.n_samples:,} sampled roots.")
    elif is_comparison(result):
        marks = badges(status, "Sampled", "Sampling")
        remarks.append(comparison_remarks(result, answer.question)[0])  # The rest lead the answer.
    else:
        marks = badges(status, "" if is_in_doubt else "Exact")
        remarks += ["What is shown is exact."] if status.sentence and not is_in_doubt else []
    if methods := " and ".join(map(explained, methods_used(result))):
        took = f", in {duration(answer.seconds)}" if answer.seconds else ""
        remarks.insert(0, f"By {methods}{took}.")
    question, graph = answer.question, answer.instance.graph
    remarks += absent_names(question, graph)
    is_by_edge = question.weight not in (None, MULTIPLICITY) and not chooses_records(question)
    if is_by_edge and has_parallel_records(graph):
        remarks.append(f"The {question.weight} of an edge's parallel records is added up.")
    if is_in_doubt:
        marks = joined(badge("In doubt"), marks)
        remarks.append("It holds only if the graph was read as you meant.")
    return joined(marks, " ".join(filter(None, [about(answer), *remarks])))
