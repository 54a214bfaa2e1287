"""The cycles or paths behind an answer, a page at a time, or all of them as a file."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import param

import cyclescope as cs
from cyclescope.for_apps import Deadline, Rows

from ..answers.examples import Route, named_routes
from ..answers.exports import question_settings
from ..answers.fields import WHERE_FIELDS
from ..answers.lists import Listing
from ..answers.question import Question
from .jobs import Job
from .state import Answer, State

ROWS_PER_PAGE = 50
MANY_TO_DOWNLOAD = 100_000  # More rows get a warning.
_PATIENCE_SECONDS = 5.0
_NAMES_SAMPLED, _BYTES_AROUND_A_NAME, _BYTES_AROUND_A_ROW = 1_000, 4, 40


class Entry(NamedTuple):
    route: Route
    sign: int | None
    weight: Any


@dataclass(frozen=True, eq=False)
class Page:
    answer: Answer
    listing: Listing
    counts: cs.Counts
    length: int | None = None  # None for all.
    start: int = 0
    entries: tuple[Entry, ...] = ()

    @property
    def chosen(self) -> Mapping[int, int]:
        """How many rows there are of each length that is listed."""
        return {n: count for n, count in self.counts.items() if count and self.length in (None, n)}

    @property
    def total(self) -> int:
        return sum(self.chosen.values())

    def batches(self, limit: int, deadline: Deadline) -> Iterator[Rows]:
        """The counts spare it any search that would find nothing more."""
        for length, count in self.chosen.items():
            if limit > 0:
                yield from self.listing.rows(length, min(count, limit), deadline)
            limit -= count

    def rows_within(self, n_bytes: int) -> int:
        """About how many of the first rows a file of this size holds."""
        names = [len(str(name)) for name in self.listing.graph.names[:_NAMES_SAMPLED]]
        per_name, rows = sum(names) // max(len(names), 1) + _BYTES_AROUND_A_NAME, 0
        for length, count in self.chosen.items():
            per_row = length * per_name + _BYTES_AROUND_A_ROW
            fitting = min(count, n_bytes // per_row)
            rows, n_bytes = rows + fitting, n_bytes - fitting * per_row
        return rows


class Pages(param.Parameterized):
    page = param.Parameter(default=None, doc="The Page on show.")
    remark = param.String(default="", doc="Why it is missing, or short.")

    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state

    def open(self, answer: Answer | None) -> None:
        self._state.jobs.drop("page")
        self.param.update(page=None, remark="Listing…" if answer else "Nothing is counted yet.")
        if answer is not None:
            self._load(lambda job: _first_page(answer, job))

    def choose_length(self, length: int | None) -> None:
        if self.page is not None:
            page = replace(self.page, length=length, start=0)
            self._load(lambda _: page)

    def turn(self, by: int) -> None:
        if self.page and 0 <= (start := self.page.start + by * ROWS_PER_PAGE) < self.page.total:
            page = replace(self.page, start=start)
            self._load(lambda _: page)

    def _load(self, make: Callable[[Job], Page]) -> None:
        pages: list[Page] = []
        entries: list[Entry] = []

        def work(job: Job) -> bool:
            pages.append(make(job))
            entries.extend(_entries(pages[0], job.controls(_PATIENCE_SECONDS).deadline))
            return True

        def on_done(job: Job) -> None:
            remark = "" if job.result else job.error or "The rest take too long to find."
            page = replace(pages[0], entries=tuple(entries)) if pages else None
            self.param.update(page=page, remark=remark)

        self._state.jobs.start("page", work, on_done, is_run=True)

    def write(self, form: str, limit: int, deliver: Callable[[str, str], None]) -> None:
        """The first `limit` rows, as "csv" or "json". `deliver` gets a file's name and its text."""
        page, state = self.page, self._state
        limit, stem = (
            min(limit, page.total),
            "paths" if page.listing.question.kind.paths else "cycles",
        )
        name = f"cyclescope-{stem}{f'-first-{limit}' * (limit < page.total)}.{form}"

        def work(job: Job) -> str:
            job.stage = "Writing the list"
            batches = page.batches(limit, job.controls().deadline)
            if form == "csv":
                # The byte-order mark tells spreadsheets that the file is UTF-8.
                longest = max(page.chosen, default=1)
                return "\ufeff" + "".join(page.listing.as_csv(batches, longest))
            settings = page.answer.instance.settings | question_settings(page.listing.question)
            settings |= {"length": page.length} if page.length else {}
            settings |= {"limit": limit} if limit < page.total else {}
            settings |= {"complete": page.counts.complete and limit == page.total}
            return "".join(page.listing.as_json(batches, settings))

        def on_done(job: Job) -> None:
            if job.result is not None:
                deliver(name, job.result.encode("utf-8", "replace").decode())
            else:
                state.complain(job.error or "The list was stopped, so nothing was saved.", "list")

        state.withdraw("list")
        state.jobs.start("download", work, on_done, is_run=True)


def _listed(question: Question) -> Question:
    """A mode without a list of its own gets that of the cycles or paths which it is about."""
    if question.kind.listed_as:
        return question
    mode = "paths" if question.kind.paths else "cycles"
    return Question(
        mode, question.max_length, **question.given(("source", "target", *WHERE_FIELDS))
    )


def _first_page(answer: Answer, job: Job) -> Page:
    listing = Listing(_listed(answer.question), answer.instance.graph)
    if listing.question == answer.question:
        return Page(answer, listing, answer.result)
    return Page(answer, listing, listing.count(job.controls(_PATIENCE_SECONDS)))


def _entries(page: Page, deadline: Deadline) -> Iterator[Entry]:
    passed = 0
    for rows in page.batches(page.start + ROWS_PER_PAGE, deadline):
        first = max(page.start - passed, 0)
        passed += len(rows.routes)
        routes = named_routes(page.listing.graph, rows._replace(routes=rows.routes[first:]))
        for i, route in enumerate(routes, first):
            sign = None if rows.signs is None else int(rows.signs[i])
            yield Entry(route, sign, None if rows.weights is None else rows.weights[i])
