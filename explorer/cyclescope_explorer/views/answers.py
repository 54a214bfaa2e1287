"""How each kind of result is plotted and tabled."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

import cyclescope as cs

from ..answers.findings import finding
from ..answers.glossary import explained
from ..answers.rankings import Ranking, counts_behind, is_ranking
from ..answers.totals import LEAST_VAST, by_length, magnitude
from ..answers.wording import (
    SUM_OF_WEIGHTS,
    absent_names,
    comparison_remarks,
    digits,
    duration,
    is_comparison,
    is_complete,
    methods_used,
    question_summary,
    result_table,
)
from ..plots import plot_counts, plot_estimates, plot_negative_share, plot_path_matrix, plot_signs
from ..plots.counts import plot_chance, plot_comparison, plot_precision
from ..session.state import Answer
from .parts import Markup, badge, joined

_MOST_LENGTHS_IN_FULL = 20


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


def can_compare(earlier: Answer, answer: Answer) -> bool:
    has_counts = all(counts_behind(each.result) for each in (earlier, answer))
    return has_counts and (earlier.question.weight is None) == (answer.question.weight is None)


def plot_beside(earlier: Answer, answer: Answer, label: str) -> Any:
    both = [counts_behind(each.result) or {} for each in (earlier, answer)]
    if max(map(len, both)) > _MOST_LENGTHS_IN_FULL:
        used = [length for counts in both for length, count in counts.items() if count]
        both = [_shortened(counts, max(used, default=_MOST_LENGTHS_IN_FULL)) for counts in both]
    return plot_comparison(both[0], both[1], ylabel=_axis_title(answer), label=label)


def table_beside(earlier: Answer, answer: Answer, label: str) -> pd.DataFrame:
    """A cell is empty where its count did not reach that length."""
    old, new = (counts_behind(each.result) or {} for each in (earlier, answer))
    lengths = sorted({*old, *new})
    if len(lengths) > _MOST_LENGTHS_IN_FULL:
        lengths = [n for n in lengths if old.get(n) or new.get(n)]
    columns = {
        "length": lengths,
        SUM_OF_WEIGHTS if answer.question.weight else "count": [new.get(n) for n in lengths],
        label: [old.get(n) for n in lengths],
    }
    if answer.question.weight is None:
        columns["change"] = [new[n] - old[n] if n in old and n in new else None for n in lengths]
    return pd.DataFrame(columns, dtype=object)


def plots_of(answer: Answer, lit: int | None = None) -> list[Any]:
    result, question = answer.result, answer.question
    longest = question.max_length or 0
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
    return finding(answer.result, answer.question, answer.instance.graph)


def provenance(answer: Answer) -> str:
    """In which graph, read how."""
    instance = answer.instance
    return f"in {instance.title}, read as {'' if instance.opened.graph.directed else 'un'}directed"


def headline(answer: Answer) -> Markup:
    """Whether it is exact, estimated, partial or in doubt, and what it is the answer to."""
    result, is_running = answer.result, answer.seconds is None
    is_in_doubt, remark = bool(answer.instance.opened.graph.doubts), ""
    if isinstance(result, cs.Estimates):
        mark = badge("Estimating" if is_running else "Estimated")
        remark = f" 95% intervals, from {result.n_samples:,} sampled roots."
        remark += "" if result.complete or is_running else " Short of the precision asked for."
    elif is_comparison(result):
        mark = badge("Sampling" if is_running else "Sampled" if is_complete(result) else "Partial")
        remark = f" {comparison_remarks(result, answer.question)[0]}"  # The rest lead the answer.
    elif is_complete(result):
        mark = Markup() if is_in_doubt else badge("Exact", is_sure=True)
    else:
        mark = badge("Counting" if is_running else "Partial")
        if not is_running:
            why = (
                "As far as a second allows: press Count for the rest."
                if answer.is_preview
                else "Stopped early."
            )
            remark = f" {why}" if is_in_doubt else f" {why} What is shown is exact."
    methods = " and ".join(map(explained, methods_used(result)))
    how = (
        f" By {methods}" + (f", in {duration(answer.seconds)}." if answer.seconds else ".")
        if methods
        else ""
    )
    remark += "".join(f" {own}" for own in absent_names(answer.question, answer.instance.graph))
    if is_in_doubt:
        mark = joined(badge("In doubt"), mark)
        remark += " It holds only if the graph was read as you meant."
    return joined(mark, f"{question_summary(answer.question)}, {provenance(answer)}.{how}{remark}")
