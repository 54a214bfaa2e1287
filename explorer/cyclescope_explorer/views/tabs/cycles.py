"""The cycles themselves: a table of them, a page at a time, and a download."""

from functools import partial
from typing import Any

from ...answers.lists import SIGN_WORDS
from ...answers.options import in_page
from ...answers.totals import amount, in_a_sentence, noun_of
from ...answers.wording import digits, question_summary
from ...session.pages import MANY_TO_DOWNLOAD, Page, Pages
from ...session.spotlight import Spotlight
from ...session.state import COUNT, CYCLES, Answer, State
from ..answers import provenance
from ..fields import Menu
from ..notices import Buttons, NoticeList
from ..parts import Saver, Table, Text, column, follow, row
from .tab import Tab

_ALL = 0  # As a length.


class CyclesTab(Tab):
    name, title = CYCLES, "Cycles"

    def __init__(self, state: State, spotlight: Spotlight) -> None:
        super().__init__(state, spotlight)
        self._pages, self._saver = Pages(state), Saver()
        self._total, self._headline = Text(kind="total"), Text(role="status")
        self._remark = Text(kind="help", role="status")
        self._length = Menu("Length listed", width=170)
        self._length.param.watch(self._on_length, "value")
        self._table = Table("Cycles", self._on_row, tallest=430)
        self._turning = NoticeList(kind="plain", align="center")
        self._saving = NoticeList(kind="plain")
        self._warning = NoticeList(kind="caution", role="alert")
        self._listed: object = self
        follow(self._pages, ["page", "remark"], self._show_page)

    @property
    def answer(self) -> Answer | None:
        answer: Answer | None = self.state.answers.get(COUNT)
        return answer

    def refresh(self) -> None:
        super().refresh()
        if page := self._pages.page:
            about = f"{question_summary(page.listing.question)}, {provenance(page.answer)}."
            self._headline.show(self.marked(page.answer, about))
        else:
            self._headline.show()

    def draw(self, answer: Answer | None) -> None:
        is_running = answer is not None and answer.status.is_running
        # While a count runs, the page stays as it is under the reader's eyes.
        listed = (answer.instance, answer.question) if answer and is_running else answer
        if listed != self._listed:
            self._listed = listed
            self._pages.open(answer)

    def _on_length(self, event: Any) -> None:
        page = self._pages.page
        if page and (event.new or None) != page.length:
            self._pages.choose_length(event.new or None)

    def _show_page(self) -> None:
        page: Page | None = self._pages.page
        self._warning.show({})
        self._remark.show(in_page(self._pages.remark), *(_remarks(page) if page else ()))
        self._total.show(
            in_a_sentence(page.counts, page.listing.question, page.listing.graph) if page else ""
        )
        counts = page.counts.items() if page else ()
        lengths = [[f"{n} ({amount(count)})", n] for n, count in counts if count]
        chosen = (page and page.length) or _ALL
        self._length.param.update(options=[["all", _ALL], *lengths], value=chosen)
        if page is None or not page.total:
            self._table.show_cells((), (), ())
            self._turning.show({})
            self._saving.show({})
        else:
            self._fill(page)
        if page is not None:
            self.refresh()

    def _fill(self, page: Page) -> None:
        columns = {
            "no.": [f"{page.start + i + 1:,}" for i in range(len(page.entries))],
            "length": [str(len(entry.route) - 1) for entry in page.entries],
            "sign": [SIGN_WORDS[e.sign] for e in page.entries if e.sign is not None],
            "weight": [digits(e.weight) for e in page.entries if e.weight is not None],
            "vertices": [" → ".join(entry.route) for entry in page.entries],
        }
        columns = {title: cells for title, cells in columns.items() if cells}
        words = [title in ("sign", "vertices") for title in columns]
        self._table.show_cells(list(columns), zip(*columns.values(), strict=True), words)
        end = page.start + len(page.entries)
        turns: Buttons = {
            label: partial(self._pages.turn, by)
            for label, by in (("Previous page", -1), ("Next page", 1))
            if (page.start if by < 0 else page.entries and end < page.total)
        }
        self._turning.show({f"{page.start + 1:,} to {end:,} of {amount(page.total)}": turns})
        forms = {"Download the list": "csv", "As JSON": "json"}
        self._saving.show({"": {label: partial(self._save, form) for label, form in forms.items()}})
        if page.entries and self.state.tab == self.name:
            self._on_row(0)

    def _on_row(self, place: int) -> None:
        page = self._pages.page
        if page is None or page.answer.instance.opened.graph is not self.spotlight.scene.graph:
            return
        noun = noun_of(page.listing.question).capitalize()
        caption = f"{noun} {page.start + place + 1:,} of {amount(page.total)}"
        self.spotlight.show_route(page.entries[place].route, caption)
        self._table.selected = place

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
            text += " It is too much for a browser: the command “cyclescope list” writes them all."
            label = f"Download the first {fitting:,}"
        cancel = partial(self._warning.show, {})
        self._warning.show({text: {label: partial(write, fitting), "Cancel": cancel}})

    def __panel__(self) -> Any:
        return column(
            self._total,
            self._headline,
            self._remark,
            row(self._length, self._turning),
            self._warning,
            self._table,
            self._saving,
            self._saver,
        )


def _remarks(page: Page) -> list[str]:
    asked = page.answer.question
    remarks = {
        "Longer ones are not counted yet, and so not listed.": not page.counts.complete,
        "Each is listed once, in one direction.": asked.oriented,
        "A cycle comes once for each choice of its records.": asked.time and page.total > 1,
    }
    return [remark for remark, applies in remarks.items() if applies]
