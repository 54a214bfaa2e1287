"""What a result found, in the sentence that leads it."""

import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

import cyclescope as cs
from cyclescope.errors import counted

from .fields import CONDITIONS
from .question import Question
from .rankings import Ranking, counts_behind, is_ranking
from .status import FINISHED, Status
from .totals import amount, in_a_sentence, noun_of
from .wording import digits, is_comparison, rounded

_MOST_LENGTHS_NAMED = 8
_IN_THE_NOUN = {"negative", "positive", "signs_in", "time", "chordless", "rings"}
LONGER_MAY_REMAIN = " Longer ones may remain."


def length_reached(result: Any) -> int:
    """Up to which an unfinished result is whole, as far as it tells."""
    if isinstance(result, cs.LabelCounts):
        return max((len(sequence) - result.paths for sequence in result), default=0)
    return len(counts_behind(result) or ())


def finding(result: Any, question: Question, graph: cs.Graph, status: Status = FINISHED) -> str:
    """Of an unfinished result, it says only what the finished lengths show."""
    if isinstance(result, cs.Estimates):
        return _of_estimates(result, narrowed_noun(question))
    if isinstance(result, cs.LabelCounts):
        return _of_labels(result, question, status)
    if is_comparison(result):
        return _of_chance(result, question, status)
    if is_ranking(result):
        return _of_ranking(result, question, graph)
    if isinstance(result, pd.DataFrame):
        return _of_pairs(result, question) if status.is_finished else ""
    if question.weight is not None:
        return (
            f"These are sums of weights, and not counts. A {noun_of(question)} weighs the product "
            "of its edges' weights."
        )
    sentence = in_a_sentence(result, question, graph)
    if isinstance(result, cs.SignedCounts) and any((counts_behind(result) or {}).values()):
        negative = sum(result.negative.values())
        sentence += (
            f" Of these, {amount(negative) if negative else 'none'} {_is(negative)} negative."
        )
    return sentence


def narrowed_noun(question: Question) -> str:
    """The noun, which must not pass for all cycles where conditions leave only some."""
    given = question.given((*CONDITIONS, "through", "source", "target"))
    is_narrowed = given.keys() - _IN_THE_NOUN
    return f"{'such ' * bool(is_narrowed)}{noun_of(question)}"


def _is(count: int) -> str:
    return "are" if count > 1 else "is"


def _of_estimates(estimates: cs.Estimates, noun: str) -> str:
    seen = [length for length, estimate in estimates.items() if estimate.value]
    if not seen:
        return f"No {noun} was met up to length {len(estimates):,}."
    last = estimates[seen[-1]]
    if last.exact:
        return (
            f"The longest {noun}s met have length {seen[-1]:,}: exactly {digits(int(last.value))}."
        )
    return (
        f"There are about {rounded(last.value)} {noun}s of length {seen[-1]:,}, probably between "
        f"{rounded(last.low)} and {rounded(last.high)}."
    )


def _of_labels(result: cs.LabelCounts, question: Question, status: Status) -> str:
    table = result.to_frame()
    if table.empty:
        return f"There are no {narrowed_noun(question)}s of these lengths." * status.is_finished
    subject = re.sub("^the such", "such", f"the {narrowed_noun(question)}s")
    reach = f"Up to length {length_reached(result):,}, "
    subject = subject.capitalize() if status.is_finished else reach + subject
    top = table.sort_values("count", ascending=False, kind="stable").iloc[0]
    is_tied = (table["count"] == top["count"]).sum() > 1
    return (
        f"{subject} spell {counted(len(table), 'sequence')} of labels. "
        f"{'One of the' if is_tied else 'The'} commonest is {digits(top['sequence'])}, with "
        f"{amount(int(top['count']))}."
    )


def _of_pairs(matrix: pd.DataFrame, question: Question) -> str:
    values = matrix.to_numpy()
    if not values.any():
        return f"There are no {narrowed_noun(question)}s of length {question.max_length}."
    row, column = divmod(int(values.argmax()), values.shape[1])
    return (
        f"No pair has more {narrowed_noun(question)}s of length {question.max_length} than the "
        f"{amount(int(values[row, column]))} from {matrix.index[row]} to {matrix.columns[column]}."
    )


def _of_ranking(result: pd.DataFrame, question: Question, graph: cs.Graph) -> str:
    ranking, counts = Ranking(result, graph.directed), counts_behind(result) or {}
    scope = "in all" if len(counts) >= graph.n_vertices else f"up to length {len(counts):,}"
    if not (leaders := ranking.leaders):
        scope = scope.replace("in all", "of any length")
        return f"There are no {narrowed_noun(question)}s {scope}." * bool(counts)
    plural = "edges" if ranking.is_of_edges else "vertices"
    others = counted(len(leaders) - 1, f"other {ranking.noun}", f"other {plural}")
    return (
        f"The {ranking.noun} {ranking.name(leaders[0])} lies on the most "
        f"{narrowed_noun(question)}s: {amount(ranking.total(leaders[0]))} of "
        f"{amount(sum(counts.values()))} {scope}."
        + f" So {'do' if len(leaders) > 2 else 'does'} {others}."
        * (len(leaders) > 1)
    )


def _of_chance(table: pd.DataFrame, question: Question, status: Status) -> str:
    noun = f"{narrowed_noun(question)}s"
    noun = noun if question.sign is None else re.sub("^(such )?", r"\1negative ", noun)
    if not table.attrs["samples"]:
        return "No random graph has been counted yet."
    if not status.is_finished:
        graphs = counted(table.attrs["samples"], "random graph")
        return f"After {graphs}, short of what was asked, no conclusion is drawn."
    if table.attrs["notes"]:
        return " ".join(["This cannot tell the graph from chance.", *table.attrs["notes"]])
    sides = {"more": table["observed"] > table["high"], "fewer": table["observed"] < table["low"]}
    parts = [
        f"{word} {noun} than chance gives at {_lengths(table.index[is_so].tolist())}"
        for word, is_so in sides.items()
        if is_so.any()
    ]
    if not parts:
        return f"At every length, there are as many {noun} as chance may give."
    return f"There are {', and '.join(parts)}."


def _lengths(lengths: list[int]) -> str:
    first, last = lengths[0], lengths[-1]
    if len(lengths) > 2 and last - first < len(lengths):
        return f"lengths {first} to {last}"
    if len(lengths) > _MOST_LENGTHS_NAMED:
        return f"{len(lengths)} lengths from {first} to {last}"
    before = ", ".join(map(str, lengths[:-1]))
    return f"lengths {before} and {last}" if before else f"length {last}"


def effect_of_a_cut(
    before: Mapping[int, Any], after: Mapping[int, Any], question: Question, graph: cs.Graph
) -> str:
    """Over the lengths that both counts have finished, which it names unless they are all."""
    shared, noun = [length for length in before if length in after], narrowed_noun(question)
    left = sum(after[length] for length in shared)
    earlier = sum(before[length] for length in shared)
    is_all = len(shared) >= graph.n_vertices - question.kind.paths
    scope = "" if is_all else f"Up to length {len(shared):,}, "
    longer = LONGER_MAY_REMAIN * (not left and not is_all)
    if left and (question.chordless or question.rings):  # The difference is not what went.
        change = f"{noun}s went from {amount(earlier)} to {amount(left)}"
        return f"{scope}{'the' if scope else 'The'} number of {change}. A cut can make new ones."
    went = f"{amount(earlier - left)} {noun}{'s' * (earlier - left != 1)} went"
    return f"{scope}{went}, and {amount(left) if left else 'none'} {_is(left)} left.{longer}"
