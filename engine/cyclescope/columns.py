"""What the titles of a table of edges mean."""

import re
from collections.abc import Iterable, Sequence

_ENDS = [
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("source", "sink"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("tail", "head"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("parent", "child"),
    ("ego", "alter"),
    ("start", "end"),
    ("u", "v"),
    ("i", "j"),
]
_FILLER = re.compile(r"node|vertex|name|account|id$|^id|[\W_]")
_NUMBERED = re.compile(
    r"(node|vertex|id|v|n|user|person|actor|protein|gene|character|name)([12ab])"
)
_WEIGHTS = ("weight", "weights", "edgeweight", "w", "strength", "multiplicity", "count", "value")


def edge_columns(titles: Sequence[str]) -> tuple[int, int] | None:
    """The places of the source and target columns, if their titles tell."""
    plain = [re.sub(r"[\W_]", "", title.casefold()) for title in titles]
    for words in (plain, [_FILLER.sub("", title) for title in plain]):
        for source, target in _ENDS:
            if source in words and target in words:
                return words.index(source), words.index(target)
    for first, title in enumerate(plain):
        match = _NUMBERED.fullmatch(title)
        if match and match[2] in "1a":
            partner = match[1] + {"1": "2", "a": "b"}[match[2]]
            if partner in plain:
                return first, plain.index(partner)
    return None


def weight_column(titles: Iterable[str]) -> str | None:
    by_word = {re.sub(r"[\W_]", "", title.casefold()): title for title in titles}
    return next((by_word[word] for word in _WEIGHTS if word in by_word), None)
