"""The orders that a list can be put in, and how a link, a menu and Python spell them."""

from typing import Any, NamedTuple

import cyclescope as cs
from cyclescope.for_apps import Query, allowed_scores

from .unsigned import without_unsigned_in_python

_SCORE_WORDS = {
    "sum": "sum",
    "mean": "mean",
    "product": "product",
    "geomean": "geometric mean",
    "min": "weakest edge",
}


class Sort(NamedTuple):
    """In the keywords of `best_cycles`."""

    by: str | None = None
    score: str = "sum"
    largest: bool = False

    @classmethod
    def of_key(cls, key: str) -> "Sort":
        """Text that spells no order gives the usual one."""
        score, extreme, by = [*key.split(":", 2), None, None][:3]
        if by is not None and score in _SCORE_WORDS and extreme in ("largest", "least"):
            return cls(by, score, extreme == "largest")
        return cls(largest=key == "longest")

    @property
    def keywords(self) -> dict[str, Any]:
        return {"largest": self.largest} if self.by is None else self._asdict()

    @property
    def key(self) -> str:
        if self.by is None:
            return "longest" * self.largest
        return f"{self.score}:{'largest' if self.largest else 'least'}:{self.by}"

    @property
    def measure(self) -> str:
        if self.score == "min":
            return f"{self.by} on the weakest edge"
        return "length" if self.by is None else f"{_SCORE_WORDS[self.score]} of {self.by}"

    @property
    def extreme(self) -> str:
        return (("least", "largest"), ("shortest", "longest"))[self.by is None][self.largest]

    @property
    def title(self) -> str:
        what = "length" if self.by is None else f"{self.by}: {_SCORE_WORDS[self.score]}"
        return f"{what}, {self.extreme} first"


SHORTEST_FIRST = Sort()


def sorts_of(graph: cs.Graph | None) -> list[Sort]:
    sorts = [SHORTEST_FIRST, Sort(largest=True)]
    for by, scores in ({} if graph is None else allowed_scores(graph)).items():
        sorts += [Sort(by, score, largest) for score in scores for largest in (True, False)]
    return sorts


def python_call(target: str, function: str, query: Query, **keywords: Any) -> str:
    """The lines that put a query to one of the library's lists, of a variable named `graph`."""
    lines = without_unsigned_in_python(query)
    own = {"min_length": query.min_length if query.min_length > 1 else None}
    own |= {"source": query.source, "target": query.target}
    keywords |= {"max_length": query.max_length} | {k: v for k, v in own.items() if v is not None}
    texts = ["graph", *(f"{name}={value!r}" for name, value in keywords.items())]
    texts += [f"where=cs.{query.where!r}"] * (query.where != cs.Where())
    return "\n".join([*lines, f"{target} = cs.{function}({', '.join(texts)})"])
