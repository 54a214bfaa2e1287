"""One page of a list of cycles or paths, with the files and the Python that give the whole list."""

import operator
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import cyclescope as cs
from cyclescope.for_apps import Deadline, Rows

from ..answers.examples import Route, named_routes
from ..answers.exports import question_settings
from ..answers.lists import Listing
from ..answers.sorting import python_call
from .asking import Answer

ROWS_PER_PAGE = 50
_NAMES_SAMPLED, _BYTES_AROUND_A_NAME, _BYTES_AROUND_A_ROW = 1_000, 4, 40


class Entry(NamedTuple):
    route: Route
    rows: Rows
    place: int  # Among those rows.

    @property
    def sign(self) -> int | None:
        return None if self.rows.signs is None else int(self.rows.signs[self.place])

    @property
    def weight(self) -> Any:
        return None if self.rows.weights is None else self.rows.weights[self.place]

    @property
    def score(self) -> Any:
        scores = self.rows.readings.get("score")
        return scores and scores[self.place]


@dataclass(frozen=True, eq=False)
class Page:
    """Of a list that has the shorter ones first. Its rows are found as they are wanted."""

    answer: Answer
    """What was asked, and how far the count or the search got."""
    listing: Listing
    counts: cs.Counts | None = None
    length: int | None = None  # None for all.
    start: int = 0
    entries: tuple[Entry, ...] = ()

    @property
    def has_arrows(self) -> bool:
        return self.listing.question.has_arrows(self.listing.graph)

    @property
    def lengths(self) -> Mapping[int, int]:
        """How many rows there are of each length that has any."""
        least, counts = self.listing.query.min_length, self.counts.items() if self.counts else ()
        return {n: count for n, count in counts if count and n >= least}

    @property
    def chosen(self) -> Mapping[int, int]:
        return {n: count for n, count in self.lengths.items() if self.length in (None, n)}

    @property
    def total(self) -> int:
        return sum(self.chosen.values())

    @property
    def is_whole(self) -> bool:
        """Whether no route that was asked for lies beyond its rows."""
        return self.answer.status.is_finished

    def batches(self, limit: int, deadline: Deadline) -> Iterator[Rows]:
        """The counts spare it any search that would find nothing more."""
        for length, count in self.chosen.items():
            if limit > 0:
                yield from self.listing.rows(length, min(count, limit), deadline)
            limit -= count

    def find_entries(self, deadline: Deadline) -> Iterator[Entry]:
        passed = 0
        for rows in self.batches(self.start + ROWS_PER_PAGE, deadline):
            first = max(self.start - passed, 0)
            passed += len(rows.routes)
            routes = named_routes(self.listing.graph, rows._replace(routes=rows.routes[first:]))
            yield from (Entry(route, rows, i) for i, route in enumerate(routes, first))

    def rows_within(self, n_bytes: int) -> int:
        """About how many of the first rows a file of this size holds."""
        names = [len(str(name)) for name in self.listing.graph.names[:_NAMES_SAMPLED]]
        per_name, rows = sum(names) // max(len(names), 1) + _BYTES_AROUND_A_NAME, 0
        for length, count in self.chosen.items():
            per_row = length * per_name + _BYTES_AROUND_A_ROW
            fitting = min(count, n_bytes // per_row)
            rows, n_bytes = rows + fitting, n_bytes - fitting * per_row
        return rows

    @property
    def settings(self) -> dict[str, Any]:
        listing = self.listing
        own = self.answer.instance.settings | question_settings(listing.question)
        own |= {"skip_unsigned": True} if listing.query.skip_unsigned else {}
        return own | ({"length": self.length} if self.length else {})

    def file_name(self, limit: int) -> str:
        """It says if the list is cut short, as a CSV file has no other place for that."""
        stem = f"cyclescope-{'paths' if self.listing.query.paths else 'cycles'}"
        return stem + (f"-first-{limit}" if limit < self.total else self._shortfall)

    @property
    def _shortfall(self) -> str:
        return "" if self.is_whole or self.length else f"-to-length-{len(self.counts or ())}"

    def text(self, form: str, limit: int, deadline: Deadline, status: Mapping[str, Any]) -> str:
        """The first `limit` rows, as "csv" or "json"."""
        batches = self.batches(limit, deadline)
        if form == "csv":
            # The byte-order mark tells spreadsheets that the file is UTF-8.
            return "\ufeff" + "".join(self.listing.as_csv(batches, max(self.chosen, default=1)))
        settings = self.settings | ({"limit": limit} if limit < self.total else {}) | dict(status)
        settings["complete"] = self.is_whole and limit == self.total
        return "".join(self.listing.as_json(batches, settings))

    @property
    def python(self) -> list[str]:
        """It leaves the list in `result`."""
        return [*self.answer.instance.python.split("\n"), *self._call()]

    def _call(self) -> list[str]:
        if self.length:
            return self._lines("list", {}, max_length=self.length, min_length=self.length)
        if self.is_whole or not self.lengths:
            return self._lines("list", {})
        remark = "# The count on the page did not finish. This goes as far as it did."
        return [remark, *self._lines("list", {}, max_length=len(self.counts or ()))]

    def _lines(self, verb: str, keywords: dict[str, Any], **lengths: Any) -> list[str]:
        query = replace(self.listing.query, **lengths)
        function = f"{verb}_{'paths' if query.paths else 'cycles'}"
        return python_call("result", function, query, **keywords).split("\n")


@dataclass(frozen=True, eq=False)
class BestPage(Page):
    """Of a list in any other order. One search has found all its rows."""

    wanted: int = 0
    best: tuple[Rows, ...] = ()  # A row each.

    @property
    def chosen(self) -> Mapping[int, int]:
        return Counter(rows.length for rows in self.best)

    @property
    def is_whole(self) -> bool:
        return self.answer.status.is_finished and self.total < self.wanted

    def batches(self, limit: int, deadline: Deadline) -> Iterator[Rows]:
        return iter(self.best[:limit])

    def is_no_worse_than(self, other: "BestPage") -> bool:
        way = 1 if self.listing.sort.largest else -1
        ours, theirs = (
            [way * rows.readings.get("score", [rows.length])[0] for rows in page.best]
            for page in (self, other)
        )
        return len(ours) >= len(theirs) and all(map(operator.ge, ours, theirs))

    @property
    def settings(self) -> dict[str, Any]:
        return super().settings | {"sort": self.listing.sort.keywords | {"k": self.wanted}}

    @property
    def _shortfall(self) -> str:
        if not self.answer.status.is_finished:
            return "-best-so-far"
        return "" if self.is_whole else f"-best-{self.total}"

    def _call(self) -> list[str]:
        remark = "# The search on the page did not finish. This does, and may take far longer."
        call = self._lines("best", self.listing.sort.keywords | {"k": self.wanted})
        return call if self.answer.status.is_finished else [remark, *call]
