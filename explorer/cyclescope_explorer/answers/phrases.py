"""A question's conditions in English, for their list on the page and for sentences."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from .question import Question

_MOST_NAMED = 4
# By a phrase's first word: the verb that stands for it, of one cycle and of several.
_VERBS = {
    "through": ("passes through", "pass through"),
    "avoiding": ("avoids", "avoid"),
    "along": ("runs along", "run along"),
    "within": ("lies within", "lie within"),
    "waiting": ("waits", "wait"),
    "allowing": ("may have", "may have"),
    "with": ("keeps", "keep"),
}


class Phrase(NamedTuple):
    condition: str
    """Its entry in the page's list."""
    lead: str
    rest: str = ""

    def __str__(self) -> str:
        return f"{self.lead} {self.rest}".rstrip()


def link(directed: bool) -> str:
    return " → " if directed else " – "


def edge_name(ends: tuple[Any, Any], directed: bool) -> str:
    return f"{ends[0]}{link(directed)}{ends[1]}"


def condition_phrases(question: Question, directed: bool) -> list[Phrase]:
    """One or more for each condition that it has."""
    q, found = question, []
    for name, lead, word in (
        ("all_of", "through", "and"),
        ("any_of", "through", "or"),
        ("avoid", "avoiding", "and"),
        ("edges", "along", "and"),
        ("avoid_edges", "avoiding", "and"),
    ):
        own = getattr(q, name)
        if own or (own == () and name == "any_of"):
            noun = "edges" if name.endswith("edges") else "vertices"
            named = [edge_name(v, directed) if noun == "edges" else str(v) for v in own]
            named = [f"“{text}”" if "," in text else text for text in named]
            many = f"{'any of ' * (name == 'any_of')}{len(own):,} {noun}"
            is_few = 0 < len(own) <= _MOST_NAMED
            found.append(Phrase(name, lead, in_a_series(named, word) if is_few else many))
    found += [Phrase("chordless", "chordless")] if q.chordless else []
    found += [Phrase("rings", "rings only")] if q.rings else []
    for name in q.given(("negative", "positive")):
        found.append(Phrase(name, name, f"by {q.signs_in}" if q.signs_in else ""))
    found += _of_time(q) + _of_values(q)
    return found + ([Phrase("distinct", "each counted once")] if q.distinct else [])


def _of_time(q: Question) -> list[Phrase]:
    own = [
        (q.time, "in any order of" if q.any_order else "in order of", q.time),
        (q.ties and not q.any_order, "allowing", "equal times"),
        (q.window, "within", q.window),
        (q.gap, "waiting", f"at most {q.gap} between records"),
    ]
    return [Phrase("time", lead, str(rest)) for is_set, lead, rest in own if is_set]


def _of_values(q: Question) -> list[Phrase]:
    own = {}
    if q.step:
        share = _bounded(*(None if end is None else percentage(end) for end in q.step[1:]))
        own["step"] = f"each {q.step[0]} {share} of the one before"
    if q.spread:
        own["spread"] = f"the largest {q.spread[0]} at most {q.spread[1]:,} times the smallest"
    for name, (column, *ends) in q.given(("total", "product")).items():
        bounds = _bounded(*(None if end is None else f"{end:,}" for end in ends))
        own[name] = f"the {name} of {column} {bounds}"
    return [Phrase(name, "with", rest) for name, rest in own.items()]


def _bounded(least: str | None, most: str | None) -> str:
    if least is None:
        return f"at {most} or less"
    if most is None:
        return f"at {least} or more"
    return f"at exactly {least}" if least == most else f"between {least} and {most}"


def percentage(ratio: float) -> str:
    """With the digits that the ratio was written with: 0.07 is 7%."""
    return f"{Decimal(str(ratio)).scaleb(2):f}%"


def in_a_series(parts: Sequence[str], word: str = "and") -> str:
    """As in "a, b and c". A comma keeps apart those that hold the word themselves."""
    if len(parts) < 2:
        return "".join(parts)
    comma = "," * any(" and " in part or " or " in part for part in parts[:-1])
    return f"{', '.join(parts[:-1])}{comma} {word} {parts[-1]}"


def that_clause(phrases: Sequence[Phrase], is_plural: bool) -> str:
    """As in " that avoid a and lie within 2d". What an adjective can say is left to the noun."""
    own = [f"{_VERBS[p.lead][is_plural]} {p.rest}" for p in phrases if p.lead in _VERBS]
    return f" that {in_a_series(own)}" if own else ""
