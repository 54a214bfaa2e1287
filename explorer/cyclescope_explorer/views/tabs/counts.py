"""The answer: its plots, its exact table, and the ways to take it away."""

from typing import Any

import pandas as pd
import panel_material_ui as pmui

import cyclescope as cs

from ...answers import exports
from ...answers.wording import result_table
from ...session.spotlight import Spotlight
from ...session.state import COUNT, Answer, State
from ..answers import headline, plots_of, table_of
from ..chart import Chart
from ..parts import FIELD, MOST_ROWS, Table, Text, button, column, download
from ..report import as_report
from .tab import Tab

_TABLE_HEIGHTS = (430, 256, 160)  # By the number of plots above it.


class CountsTab(Tab):
    name, title = COUNT, "Counts"

    def __init__(self, state: State, spotlight: Spotlight) -> None:
        super().__init__(state, spotlight)
        self._headline, self._more = Text(role="status"), Text(kind="help")
        self._charts = [Chart(self._on_tap), Chart(self._on_tap)]
        self._table, self._rows = Table("Counts", self._on_row), pd.DataFrame()
        self._search = pmui.TextInput(label="Search the table", visible=False, **FIELD)
        self._search.param.watch(
            lambda _: self._fill_table(self.answer) if self.answer else None, "value_input"
        )
        self._python, self._shows_python = Text(kind="code"), False
        self._exports = self.downloads(
            lambda answer: result_table(answer.result),
            download(
                "GraphML",
                "cyclescope-graph.graphml",
                lambda: exports.as_graphml(state.instance.graph),
            ),
            download("Report", "cyclescope-report.html", self._report),
            button("Show as Python", self._toggle_python, "text", margin=2),
        )
        spotlight.param.watch(lambda _: self._mark_length(), "length")

    def settings(self, answer: Answer) -> dict[str, Any]:
        return super().settings(answer) | exports.result_settings(answer.result)

    def refresh(self) -> None:
        super().refresh()
        answer = self.answer
        self._headline.show(
            self.marked(answer, headline(answer)) if answer else "Nothing is counted yet."
        )

    def draw(self, answer: Answer | None) -> None:
        if answer is None:
            self._table.show_cells((), (), ())
        plots = plots_of(answer, self.spotlight.length) if answer else []
        for chart, plot in zip(self._charts, [*plots, None, None], strict=False):
            chart.show(plot)
        self._search.visible = answer is not None and isinstance(
            answer.result, pd.DataFrame | cs.LabelCounts
        )
        self._table.tallest = 110 if plots and self._search.visible else _TABLE_HEIGHTS[len(plots)]
        self._more.show()
        self._show_python()
        if answer is not None:
            self._fill_table(answer)

    def _fill_table(self, answer: Answer) -> None:
        self._rows = table_of(answer, self._search.value_input if self._search.visible else "")
        self._table.show(self._rows, not isinstance(answer.result, cs.Estimates))
        self._table.selected = -1 if self._search.visible else (self.spotlight.length or 0) - 1
        n_rows = len(self._rows)
        self._more.show(
            f"The first {MOST_ROWS} of {n_rows:,} rows. Downloads have them all."
            if n_rows > MOST_ROWS
            else ""
        )

    def _on_tap(self, x: float) -> None:
        if not self._search.visible and 1 <= round(x) <= len(self._rows):
            self.spotlight.light(round(x))

    def _on_row(self, place: int) -> None:
        row, answer = self._rows.iloc[place], self.answer
        if "vertex" in row:
            self.spotlight.find(row["vertex"])
        elif "source" in row and answer:
            self.spotlight.light(
                answer.question.max_length or 1,
                source=str(row["source"]),
                target=str(row["target"]),
            )
        else:
            self.spotlight.light(int(row["length"]), row.get("sequence"))
        self._table.selected = place

    def _mark_length(self) -> None:
        answer, length = self.answer, self.spotlight.length
        if length is None or not self._search.visible:
            self._table.selected = (length or 0) - 1
        if answer and isinstance(answer.result, cs.Counts) and self.state.tab == self.name:
            self._charts[0].show(plots_of(answer, length)[0])

    def _code(self, answer: Answer) -> str:
        return f"{answer.instance.python}\nresult = {answer.question.python(answer.instance.graph)}"

    def _toggle_python(self) -> None:
        self._shows_python = not self._shows_python
        self._show_python()

    def _show_python(self) -> None:
        self._python.show(
            *(self._code(self.answer).split("\n") if self.answer and self._shows_python else ())
        )

    def _report(self) -> str:
        answer = self.answer
        return (
            as_report(self.state, answer, self.settings(answer), self._code(answer))
            if answer
            else ""
        )

    def __panel__(self) -> Any:
        return column(
            self._headline,
            *self._charts,
            self._search,
            self._table,
            self._more,
            self._exports,
            self._python,
        )
