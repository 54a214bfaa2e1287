"""Finds the pages of a list, and writes its files, in the background."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import param

import cyclescope as cs
from cyclescope.for_apps import Deadline, best_rows

from ..answers.lists import Listing
from ..answers.question import Question
from ..answers.sorting import Sort
from ..answers.status import RUNNING, STOPPED, Status
from .answering import SEARCH
from .jobs import Job
from .list_page import ROWS_PER_PAGE, BestPage, Entry, Page
from .state import Answer, State

MANY_TO_DOWNLOAD = 100_000  # More rows get a warning.
FIRST_WANTED, MOST_WANTED = 100, 10_000  # Of the best.
_PATIENCE_SECONDS, _SECONDS_UNASKED = 5.0, 10.0
_Page = TypeVar("_Page", bound=Page)


class Pages(param.Parameterized):
    page = param.Parameter(default=None, doc="The Page on show.")
    remark = param.String(default="", doc="Why it is missing, or short.")

    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self._is_searching = False

    def close(self, remark: str = "") -> None:
        jobs = self._state.jobs
        jobs.drop("page")
        if self._is_searching:
            jobs.drop(SEARCH)
        self._is_searching = False
        self.param.update(page=None, remark=remark)

    def open(self, answer: Answer | None) -> None:
        """List what this answer has counted."""
        self.close("Listing…" if answer else "Nothing is counted yet.")
        if answer is not None:
            self._load(lambda job: _first_page(answer, job))

    def open_sorted(self, sort: Sort) -> None:
        """Search for the best answers to the question that the controls show. It needs no count."""
        state = self._state
        self.close(" ".join(state.faults.values()))
        if state.faults:
            return
        asked = Answer(None, state.instance, state.question)
        try:
            listing = Listing(_listed(asked.question), asked.instance.graph, sort)
        except cs.CyclescopeError as error:
            self.remark = str(error)
        else:
            self._find_best(BestPage(asked, listing, wanted=FIRST_WANTED), _SECONDS_UNASKED)

    def search_on(self, wanted: int) -> None:
        """Search for this many, with no time limit."""
        if isinstance(self.page, BestPage) and not self._is_searching:
            self._find_best(self.page, None, wanted)

    def _find_best(self, earlier: BestPage, seconds: float | None, wanted: int = 0) -> None:
        listing, wanted = earlier.listing, wanted or earlier.wanted
        by, score, largest = listing.sort

        def work(job: Job) -> BestPage:
            job.stage = "Searching"
            controls = job.controls(seconds, reporting=False)
            best, is_complete = best_rows(
                listing.graph, listing.query, controls, by, wanted, score, largest
            )
            page = replace(earlier, wanted=wanted, best=tuple(best))
            return _with_status(page, job.status(is_complete))

        def on_done(job: Job) -> None:
            self._is_searching, page = False, job.result
            status = page.answer.status if page else job.status(is_complete=False)
            if not (page and (status.is_finished or page.is_no_worse_than(earlier))):
                is_proved = earlier.answer.status.is_finished
                page = earlier if is_proved else _with_status(earlier, status)
            if job.error and not page.total:
                self.param.update(page=None, remark=job.error)
            else:
                self._show_best(page, self.page.start, job.error or "")

        def on_replaced() -> None:
            self._is_searching, self.page = False, _with_status(self.page, STOPPED)

        self._state.jobs.start(SEARCH, work, on_done, is_run=True, on_replaced=on_replaced)
        self._is_searching = True
        self._show_best(_with_status(earlier, RUNNING), earlier.start)

    def _show_best(self, page: Page, start: int, remark: str = "") -> None:
        page = replace(page, start=start)
        entries = tuple(page.find_entries(Deadline()))
        self.param.update(page=replace(page, entries=entries), remark=remark)

    def choose_length(self, length: int | None) -> None:
        if self.page is not None:
            page = replace(self.page, length=length, start=0)
            self._load(lambda _: page)

    def turn(self, by: int) -> None:
        if self.page and 0 <= (start := self.page.start + by * ROWS_PER_PAGE) < self.page.total:
            page = replace(self.page, start=start)
            if isinstance(page, BestPage):
                self._show_best(page, start)
            else:
                self._load(lambda _: page)

    def _load(self, make: Callable[[Job], Page]) -> None:
        pages: list[Page] = []
        entries: list[Entry] = []

        def work(job: Job) -> bool:
            pages.append(make(job))
            entries.extend(pages[0].find_entries(job.controls(_PATIENCE_SECONDS).deadline))
            return True

        def on_done(job: Job) -> None:
            remark = "" if job.result else job.error or "The rest take too long to find."
            page = replace(pages[0], entries=tuple(entries)) if pages else None
            self.param.update(page=page, remark=remark)

        self._state.jobs.start("page", work, on_done, is_run=True)

    def write(self, form: str, limit: int, deliver: Callable[[str, str], None]) -> None:
        """The first `limit` rows, as "csv" or "json". `deliver` gets a file's name and its text."""
        page, state = self.page, self._state
        limit = min(limit, page.total)
        status = replace(page.answer.status, is_out_of_date=not state.is_up_to_date(page.answer))

        def work(job: Job) -> str:
            job.stage = "Writing the list"
            text: str = page.text(form, limit, job.controls().deadline, status.settings)
            return text.encode("utf-8", "replace").decode()

        def on_done(job: Job) -> None:
            if job.result is not None:
                deliver(f"{page.file_name(limit)}.{form}", job.result)
            else:
                state.complain(job.error or "The list was stopped, so nothing was saved.", "list")

        state.withdraw("list")
        state.jobs.start("download", work, on_done, is_run=True)


def _with_status(page: _Page, status: Status) -> _Page:
    return replace(page, answer=replace(page.answer, status=status))


def _listed(question: Question) -> Question:
    """A mode without a list of its own gets that of the cycles or paths which it is about."""
    kind = question.kind
    if kind.listed_as:
        return question
    own = question.for_mode("paths" if kind.paths else "signs" if question.sign else "cycles")
    return replace(own, min_length=own.max_length) if kind.is_matrix else own


def _first_page(answer: Answer, job: Job) -> Page:
    listing = Listing(_listed(answer.question), answer.instance.graph)
    if listing.question == answer.question:
        return Page(answer, listing, answer.result)
    counts = listing.count(job.controls(_PATIENCE_SECONDS))
    return _with_status(Page(answer, listing, counts), job.status(counts.complete))
