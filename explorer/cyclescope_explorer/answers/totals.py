"""Counts by length at a glance: the total, the shortest and the longest."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import cyclescope as cs

from .conditions import counts_choices
from .fields import VERTEX_FIELDS
from .phrases import condition_phrases, that_clause
from .question import Question
from .wording import digits, phrases

LEAST_VAST = 10**15  # From here on, nobody reads a count's size off its digits.
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_MOST_DIGITS_IN_A_SENTENCE = 60
_SHORTEST_UNDIRECTED = 3  # Of a cycle that is no loop.


def by_length(result: Any) -> Mapping[int, Any] | None:
    """The exact number, or sum of weights, at each length. None for other kinds of result."""
    if isinstance(result, cs.SignedCounts):
        return {n: count + result.negative[n] for n, count in result.positive.items()}
    return result if isinstance(result, cs.Counts) else None


def magnitude(count: int) -> str:
    mantissa, exponent = f"{Decimal(count):.2e}".split("e+")
    return f"{mantissa}\N{NO-BREAK SPACE}×\N{NO-BREAK SPACE}10{exponent.translate(_SUPERSCRIPTS)}"


def noun_of(question: Question) -> str:
    adjectives = {
        "negative": question.negative,
        "positive": question.positive,
        "time-ordered": question.time is not None and not question.any_order,
        "chordless": question.chordless,
    }
    noun = "path" if question.kind.paths else "ring" if question.rings else "cycle"
    return " ".join([*(word for word, applies in adjectives.items() if applies), noun])


def in_a_sentence(result: Any, question: Question, graph: cs.Graph) -> str:
    """Empty for sums of weights, where a 0 does not mean that there are none."""
    counts = by_length(result)
    if not counts or question.weight is not None:
        return ""
    counts = {n: count * (n >= (question.min_length or 1)) for n, count in counts.items()}
    is_all = len(counts) >= graph.n_vertices - question.kind.paths
    noun = noun_of(question)
    lengths = [length for length, count in counts.items() if count]
    total, bound = sum(counts.values()), f"up to length {len(counts):,}"
    where, that = _whereabouts(question, graph, total)
    if not lengths:
        every = "" if question.min_length else " of any length"
        return f"There are no {noun}s{where}{every if is_all else f' {bound}'}{that}."
    found = f"is 1 {noun}" if total == 1 else f"are {amount(total)} {noun}s"
    found = f"There {found}{where} {'in all' if is_all else bound}"
    shortest, longest = lengths[0], lengths[-1]
    if shortest == longest:
        spread = [("each" if total > 1 else "it", shortest)]
    else:  # Short of all, "the longest" would read as the graph's, which may lie past the bound.
        spread = [("the shortest", shortest), ("the longest", longest)][: 1 + is_all]
    choices = " Each choice of records counts as one." * counts_choices(question, graph)
    if that:
        sizes = " and ".join(f"{which} has length {length:,}" for which, length in spread)
        return f"{found}{that}. {sizes.capitalize()}.{choices}"
    sizes = " and ".join(f"{which} of length {length:,}" for which, length in spread)
    return f"{found}, {sizes.removeprefix('it ')}.{choices}"


def beside_arcs(result: Any, as_arcs: Any, question: Question, graph: cs.Graph) -> str:
    """Both readings' totals, over the lengths that both have finished. Empty if too few are."""
    both = [by_length(own) or {} for own in (result, as_arcs)]
    least, most = question.min_length or 1, min(map(len, both))
    if most < min(max(least, _SHORTEST_UNDIRECTED), len(both[0])):
        return ""
    total, of_arcs = (sum(own[n] for n in range(least, most + 1)) for own in both)
    found = f"{amount(total) if total else 'no'} {noun_of(question)}{'s' * (total != 1)}"
    scope = "in all" if most >= graph.n_vertices - question.kind.paths else f"to length {most:,}"
    where, that = _whereabouts(question, graph, total)
    return (
        f"The file gives no direction: {found}{where} {scope}{that}; as arcs, "
        f"{amount(of_arcs) if of_arcs else 'none'}."
    )


def _whereabouts(question: Question, graph: cs.Graph, total: int) -> tuple[str, str]:
    """What follows the noun, and the clause that ends the sentence."""
    conditions = condition_phrases(question, graph.directed)
    own = phrases(question, tuple(name for name in VERTEX_FIELDS if name in question.kind.fields))
    if question.through is None and question.all_of:
        own.append(str(conditions.pop(0)))
    own += phrases(question, ("min_length",))
    return "".join(f" {phrase}" for phrase in own), that_clause(conditions, total != 1)


def amount(total: int) -> str:
    if total >= 10**_MOST_DIGITS_IN_A_SENTENCE:
        return f"about {magnitude(total)}"
    return digits(total) + (f" (about {magnitude(total)})" if total >= LEAST_VAST else "")
