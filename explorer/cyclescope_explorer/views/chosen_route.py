"""The row that is chosen in a list: alone as a ring, beside the records behind its edges."""

from typing import Any, NamedTuple

import pandas as pd

from cyclescope.errors import counted
from cyclescope.for_apps import Deadline, row_records

from ..answers import exports
from ..answers.conditions import columns_of
from ..answers.options import in_page
from ..answers.records import column_to_mark, edge_marks, for_the_page, plain
from ..plots.ring import plot_ring
from ..session.jobs import Job
from ..session.list_page import Entry, Page
from ..session.state import State
from .notices import NoticeList
from .parts import MOST_ROWS, Markup, Saver, Table, Text, asset, column, joined

LIST_STYLESHEET = asset("cycles.css")
_PATIENCE_SECONDS = 5.0
_TOO_SLOW = "Its records take too long to find."


class _Found(NamedTuple):
    records: pd.DataFrame
    marks: list[str]
    """For each edge."""
    marked: str | None
    """The column that the marks show."""


class ChosenRoute:
    def __init__(self, state: State, saver: Saver) -> None:
        self._state, self._saver = state, saver
        self._heading = NoticeList(kind="plain small", stylesheets=[LIST_STYLESHEET])
        self._ring = Text(kind="ring", stylesheets=[LIST_STYLESHEET], css_classes=["ring"])
        self._table = Table("Records", stylesheets=[LIST_STYLESHEET])
        pair = column(self._ring, self._table, css_classes=["both"], stylesheets=[LIST_STYLESHEET])
        self._pane = column(
            self._heading, pair, css_classes=["chosen"], stylesheets=[LIST_STYLESHEET]
        )
        self.clear()

    def clear(self) -> None:
        self._state.jobs.drop("records")
        self._heading.show({})
        self._ring.show()
        self._table.show_cells((), (), ())

    def show(self, page: Page, place: int, title: str) -> None:
        entry, graph = page.entries[place], page.listing.graph

        def on_done(job: Job) -> None:
            found: _Found | None = job.result
            marks = found.marks if found else [""] * entry.rows.length
            ring = plot_ring(
                entry.route, marks, not page.listing.query.paths, page.has_arrows, title
            )
            self._ring.show(Markup(ring))
            shown = {}
            if found:
                read = (page.listing.query.where.time, found.marked)
                shown = for_the_page(found.records.head(MOST_ROWS), graph.directed, read)
            words = [i == 0 for i in range(len(shown))]
            self._table.show_cells(list(shown), zip(*shown.values(), strict=True), words)
            about = _about(found, page) if found else in_page(job.error or _TOO_SLOW)
            buttons = {"Download the records": lambda: self._save(page, place, job.result.records)}
            heading = joined(Markup("<b>"), title, Markup(".</b> "), about)
            self._heading.show({heading: buttons if found else {}})

        self._state.jobs.start(
            "records",
            lambda job: _find(page, entry, job.controls(_PATIENCE_SECONDS).deadline),
            on_done,
            is_run=True,
        )

    def _save(self, page: Page, place: int, records: pd.DataFrame) -> None:
        """Its first column counts from 0, as in the library's tables."""
        noun, number = records.columns[0], page.start + place
        text = exports.as_csv(plain(records.assign(**{noun: number})))
        # The byte-order mark tells spreadsheets that the file is UTF-8.
        self._saver.save(f"cyclescope-records-of-{noun}-{number + 1}.csv", "\ufeff" + text)

    def __panel__(self) -> Any:
        return self._pane


def _find(page: Page, entry: Entry, deadline: Deadline) -> _Found:
    graph, query, opened = page.listing.graph, page.listing.query, page.answer.instance.opened
    records = row_records(graph, query, deadline, entry.rows, entry.place)
    marked = column_to_mark(query, page.listing.sort.by, columns_of(graph).numbers)
    sign = query.sign or (query.where.sign and query.where.sign[0])
    sign = sign or (opened.usual_sign if opened.has_negative_edges else None)
    return _Found(records, edge_marks(graph, records, marked, sign), marked)


def _about(found: _Found, page: Page) -> str:
    n_records, graph = len(found.records), page.listing.graph
    text = counted(n_records, "record")
    if n_records > MOST_ROWS:
        text = f"The first {MOST_ROWS:,} of {text}"
    elif page.listing.sort.by is not None and len(graph.edge_of_record) > graph.n_edges:
        text = f"The {text} of its score"
    return f"{text}." + f" The ring shows {found.marked}." * (found.marked is not None)
