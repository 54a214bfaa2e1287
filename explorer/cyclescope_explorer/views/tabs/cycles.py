"""The cycles themselves: a table of them in any order, the chosen one alone, and downloads."""

from functools import partial
from typing import Any

from ...answers.options import in_page
from ...answers.sorting import SHORTEST_FIRST, Sort, sorts_of
from ...answers.totals import amount, noun_of
from ...session.jobs import Job
from ...session.list_page import BestPage, Page
from ...session.pages import MANY_TO_DOWNLOAD, MOST_WANTED, Pages
from ...session.spotlight import Spotlight
from ...session.state import COUNT, CYCLES, QUESTION_PARAMETERS, Answer, State
from .. import list_wording
from ..chosen_route import LIST_STYLESHEET, ChosenRoute
from ..fields import Menu
from ..notices import Buttons, NoticeList
from ..parts import Saver, Table, Text, column, follow, row
from .tab import Tab

_ALL = 0  # As a length.
_TOP_ALIGNED = "td { vertical-align: top; }"  # A long cycle takes many lines.


class CyclesTab(Tab):
    name, title = CYCLES, "Cycles"

    def __init__(self, state: State, spotlight: Spotlight) -> None:
        super().__init__(state, spotlight)
        self._pages, self._saver = Pages(state), Saver()
        self._total, self._headline = Text(kind="total", role="status"), Text(role="status")
        self._remark = Text(kind="help", role="status")
        self._sort, self._sorts = Menu("Sort by"), sorts_of(None)
        self._sort.param.watch(self._on_sort, "value")
        self._length = Menu("Length listed", width=150)
        self._length.param.watch(self._on_length, "value")
        self._table = Table("Cycles", self._on_row, tallest=300, stylesheets=[_TOP_ALIGNED])
        self._actions = NoticeList(kind="plain small", stylesheets=[LIST_STYLESHEET])
        self._warning = NoticeList(kind="caution", role="alert")
        self._python, self._shows_python = Text(kind="code"), False
        self._chosen = ChosenRoute(state, self._saver)
        self._listed: object = self
        self._sorted_instance: object = None
        self._lit_caption = ""
        state.param.watch(self._on_change, [*QUESTION_PARAMETERS, "instance", "sort", "faults"])
        spotlight.param.watch(self._on_spotlight, "caption")
        follow(self._pages, ["page", "remark"], self._show_page)

    @property
    def answer(self) -> Answer | None:
        answer: Answer | None = self.state.answers.get(COUNT)
        return answer

    @property
    def _wanted(self) -> object:
        """What the list is to be of. It is made anew when this changes."""
        state, answer, sort = self.state, self.answer, Sort.of_key(self.state.sort)
        if sort != SHORTEST_FIRST and state.instance is not None:
            return sort, state.instance, state.question, state.faults
        # While a count runs, the page stays as it is under the reader's eyes.
        return (answer.instance, answer.question) if answer and answer.status.is_running else answer

    def _on_change(self, *_: object) -> None:
        if self.state.tab == self.name:
            self.refresh()
        elif isinstance(self._pages.page, BestPage) and self._listed != self._wanted:
            self._listed = self
            self._pages.close()  # Nobody would see the end of its search.

    def on_open(self) -> None:
        self.refresh()
        if self._table.selected < 0:
            self._choose_the_first()

    def refresh(self) -> None:
        self._offer_sorts()
        if self._listed != (wanted := self._wanted):
            self._listed = wanted
            self.draw(self.answer)
        page = self._pages.page
        self._headline.show(list_wording.headline(page, self.status(page.answer)) if page else "")

    def draw(self, answer: Answer | None) -> None:
        sort = Sort.of_key(self.state.sort)
        if sort == SHORTEST_FIRST or self.state.instance is None:
            self._pages.open(answer)
        else:
            self._pages.open_sorted(sort)

    def _offer_sorts(self) -> None:
        def on_done(job: Job) -> None:
            self._sorts = job.result or sorts_of(None)
            self._offer_sorts()

        instance, sort = self.state.instance, Sort.of_key(self.state.sort)
        if instance is not self._sorted_instance:
            self._sorted_instance = instance
            self.state.jobs.start("sorts", lambda _: sorts_of(instance.graph), on_done)
        # One that this graph does not allow is there too, and the list says what is wrong.
        self._offered = list(dict.fromkeys([*self._sorts, sort]))
        options = [[own.title, place] for place, own in enumerate(self._offered)]
        self._sort.param.update(options=options, value=self._offered.index(sort))
        self._length.visible = sort == SHORTEST_FIRST

    def _on_sort(self, event: Any) -> None:
        if event.new in range(len(self._offered)):
            self.state.sort = self._offered[event.new].key

    def _on_length(self, event: Any) -> None:
        page = self._pages.page
        if page and (event.new or None) != page.length:
            self._pages.choose_length(event.new or None)

    def _show_page(self) -> None:
        page: Page | None = self._pages.page
        self._warning.show({})
        self._remark.show(
            in_page(self._pages.remark), " ".join(list_wording.remarks(page)) if page else ""
        )
        self._total.show(list_wording.sentence(page) if page else "")
        self._headline.show(list_wording.headline(page, self.status(page.answer)) if page else "")
        lengths = [[f"{n} ({amount(k)})", n] for n, k in page.lengths.items()] if page else []
        chosen = (page and page.length) or _ALL
        self._length.param.update(options=[["all", _ALL], *lengths], value=chosen)
        columns = list_wording.columns(page) if page else {}
        words = [title in ("sign", "vertices") for title in columns]
        self._table.show_cells(list(columns), zip(*columns.values(), strict=True), words)
        self._show_actions()
        self._choose_the_first()

    def _show_actions(self) -> None:
        page: Page | None = self._pages.page
        # An empty list has no button that would put the lines away.
        self._python.show(*(page.python if page and page.total and self._shows_python else ()))
        if page is None:
            self._actions.show({})
            return
        end = page.start + len(page.entries)
        buttons: dict[str, Any] = {
            label: partial(self._pages.turn, by)
            for label, by in (("Previous page", -1), ("Next page", 1))
            if (page.start if by < 0 else page.entries and end < page.total)
        }
        buttons |= self._further_searches(page, end) if isinstance(page, BestPage) else {}
        text = ""
        if page.total:
            text = f"{page.start + 1:,} to {end:,} of {amount(page.total)}" * bool(page.entries)
            forms = {"Download the list": "csv", "As JSON": "json"}
            buttons |= {label: partial(self._save, form) for label, form in forms.items()}
            buttons["Show as Python"] = self._toggle_python
        self._actions.show({text: buttons} if buttons else {})

    def _further_searches(self, page: BestPage, end: int) -> Buttons:
        status, more = page.answer.status, 10 * page.wanted
        if status.is_finished and not page.is_whole and end == page.total and more <= MOST_WANTED:
            return {f"Find the first {more:,}": partial(self._pages.search_on, more)}
        if status.is_finished or status.is_running:
            return {}
        return {"Search to the end": partial(self._pages.search_on, page.wanted)}

    def _toggle_python(self) -> None:
        self._shows_python = not self._shows_python
        self._show_actions()

    def _choose_the_first(self) -> None:
        page = self._pages.page
        if self.state.tab == self.name and page and page.entries and self.is_current(page.answer):
            self._on_row(0)
        elif self._lit_caption:
            self.spotlight.clear()

    def _on_row(self, place: int) -> None:
        page = self._pages.page
        if page is None or page.answer.instance.opened.graph is not self.spotlight.scene.graph:
            return
        noun = noun_of(page.listing.question).capitalize()
        title = f"{noun} {page.start + place + 1:,}"
        self._lit_caption = f"{title} of {amount(page.total)}"
        self._lit_caption += " found" * (isinstance(page, BestPage) and not page.is_whole)
        self.spotlight.show_route(page.entries[place].route, self._lit_caption, page.answer)
        self._table.selected = place
        self._chosen.show(page, place, title)

    def _on_spotlight(self, _: object) -> None:
        """A row is chosen for as long as it is lit."""
        if self._lit_caption and self.spotlight.caption != self._lit_caption:
            self._lit_caption, self._table.selected = "", -1
            self._chosen.clear()

    def _save(self, form: str) -> None:
        page = self._pages.page
        fitting = page.rows_within(self.state.resources.download_bytes)

        def write(limit: int) -> None:
            self._warning.show({})
            self._pages.write(form, limit, self._saver.save)

        if page.total <= min(fitting, MANY_TO_DOWNLOAD):
            write(page.total)
            return
        text = f"That is {amount(page.total)} rows."
        label = "Download them all"
        if fitting < page.total:
            command = f"cyclescope {'best' if isinstance(page, BestPage) else 'list'}"
            text += f" It is too much for a browser: the command “{command}” writes them all."
            label = f"Download the first {fitting:,}"
        cancel = partial(self._warning.show, {})
        self._warning.show({text: {label: partial(write, fitting), "Cancel": cancel}})

    def __panel__(self) -> Any:
        return column(
            self._total,
            self._headline,
            self._remark,
            row(self._sort, self._length),
            self._table,
            self._actions,
            self._warning,
            self._python,
            self._chosen,
            self._saver,
        )
