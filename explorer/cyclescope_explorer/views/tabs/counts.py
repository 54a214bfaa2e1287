"""The answer: its plots, its exact table, and the ways to take it away."""

from typing import Any

import pandas as pd
import panel_material_ui as pmui

import cyclescope as cs

from ...answers import exports
from ...answers.wording import is_comparison, result_table
from ...session.spotlight import Spotlight
from ...session.state import COUNT, Answer, State
from ..answers import headline, lengths_with_any, plots_of, sentence, table_of, with_magnitudes
from ..chart import Chart
from ..parts import FIELD, MOST_ROWS, Table, Text, button, column, download
from ..report import as_report
from .tab import Tab

_TABLE_HEIGHTS = (430, 194, 130)  # By the number of plots above it.
_MOST_LENGTHS = 3_000
_NEAR_SHARE = 0.015  # Of the axis: how far a click may miss a thin bar.


class CountsTab(Tab):
    name, title = COUNT, "Counts"

    def __init__(self, state: State, spotlight: Spotlight) -> None:
        super().__init__(state, spotlight)
        self._headline, self._more = Text(role="status"), Text(kind="help")
        self._total = Text(kind="total")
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
        self._total.show(sentence(answer) if answer else "")
        plots = plots_of(answer, self.spotlight.length) if answer else []
        for chart, plot in zip(self._charts, [*plots, None, None], strict=False):
            chart.show(plot)
        self._search.visible = (
            answer is not None
            and isinstance(answer.result, pd.DataFrame | cs.LabelCounts)
            and not is_comparison(answer.result)
        )
        self._table.tallest = 110 if plots and self._search.visible else _TABLE_HEIGHTS[len(plots)]
        self._more.show()
        self._show_python()
        if answer is not None:
            self._fill_table(answer)

    def _fill_table(self, answer: Answer) -> None:
        self._rows = table_of(answer, self._search.value_input if self._search.visible else "")
        most, n_rows = MOST_ROWS if self._search.visible else _MOST_LENGTHS, len(self._rows)
        shown = self._rows if self._search.visible else with_magnitudes(self._rows)
        self._table.show(shown, not isinstance(answer.result, cs.Estimates), most)
        self._table.selected = self._row_of(self.spotlight.length)
        if n_rows > most:
            self._more.show(f"The first {most:,} of {n_rows:,} rows. Downloads have them all.")
        else:
            is_short = lengths_with_any(answer) is not None and n_rows < len(
                result_table(answer.result)
            )
            self._more.show("Lengths that have 0 are left out of the table." * is_short)

    @property
    def _lengths(self) -> list[int]:
        """Of the table's rows, where there is one for each length."""
        has_lengths = "length" in self._rows and not self._search.visible
        return self._rows["length"].tolist() if has_lengths else []

    def _row_of(self, length: int | None) -> int:
        return next((row for row, own in enumerate(self._lengths) if own == length), -1)

    def _on_tap(self, x: float) -> None:
        if lengths := self._lengths:
            nearest = min(lengths, key=lambda length: abs(length - x))
            if abs(nearest - x) <= max(0.5, _NEAR_SHARE * lengths[-1]):
                self.spotlight.light(nearest)

    def _on_row(self, place: int) -> None:
        row, answer = self._rows.iloc[place], self.answer
        if "vertex" in row:
            self.spotlight.find(row["vertex"])
        elif answer and answer.question.mode == "by-edge":
            self.spotlight.find(row["source"])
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
            self._table.selected = self._row_of(length)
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
            self._total,
            *self._charts,
            self._search,
            self._table,
            self._exports,
            self._more,
            self._python,
        )
