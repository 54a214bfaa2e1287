"""The answer: its plots, its exact table, and the ways to take it away."""

from functools import partial
from typing import Any

import pandas as pd

import cyclescope as cs

from ...answers import exports
from ...answers.rankings import counts_behind, is_ranking
from ...answers.wording import is_comparison, result_table
from ...session.scripts import script
from ...session.spotlight import Spotlight
from ...session.state import COUNT, Answer, State
from .. import answers
from ..chart import Chart
from ..fields import TextEntry
from ..notices import NoticeList
from ..parts import MOST_ROWS, Table, Text, button, column, download, follow
from ..ranking import RankingTable
from ..report import as_report
from .tab import Tab

_TABLE_HEIGHTS = (430, 260, 130)  # By the number of plots above it.
_MOST_LENGTHS = 3_000
_NEAR_SHARE = 0.015  # Of the axis: how far a click may miss a thin bar.


class CountsTab(Tab):
    name, title = COUNT, "Counts"

    def __init__(self, state: State, spotlight: Spotlight) -> None:
        super().__init__(state, spotlight)
        self._headline, self._more = Text(role="status"), Text(kind="help")
        self._total, self._kept = Text(kind="total"), NoticeList(kind="plain small")
        self._as_arcs = NoticeList(kind="plain small")
        self._charts = [Chart(self._on_tap), Chart(self._on_tap)]
        self._table, self._rows = Table("Counts", self._on_row), pd.DataFrame()
        self._search = TextEntry("Search the table", visible=False)
        self._search.param.watch(
            lambda _: self._fill_table(self.answer) if self.answer else None, "value"
        )
        self._ranking: RankingTable | None = None
        self._pane = column()
        self._python, self._shows_python = Text(kind="code"), False
        self._keep = button("Keep", state.keep_result, "text", margin=2)
        self._exports = self.downloads(
            lambda answer: self._compared(result_table(answer.result), answer),
            download("GraphML", "cyclescope-graph.graphml", self._graphml),
            download("Report", "cyclescope-report.html", self._report),
            button("Show as Python", self._toggle_python, "text", margin=2),
            self._keep,
        )
        spotlight.param.watch(lambda _: self._mark_length(), "length")
        state.param.watch(self._on_compared, ["compared", "before_cut"])
        follow(state, ["both_directions"], self._show_as_arcs)

    def _show_as_arcs(self) -> None:
        line, switch = self.state.both_directions, partial(self.state.reread, directed=True)
        doubts = self.state.instance.opened.graph.doubts if line else ()
        is_offered_above = any(doubt.other == {"directed": True} for doubt in doubts)
        buttons = {} if is_offered_above else {"Read as arcs": switch}
        self._as_arcs.show({line: buttons} if line else {})

    def settings(self, answer: Answer) -> dict[str, Any]:
        own = exports.result_settings(answer.result) | self.status(answer).settings
        return (
            super().settings(answer) | own | answers.comparison_settings(answer, self.state.beside)
        )

    def _compared(self, table: pd.DataFrame, answer: Answer) -> pd.DataFrame:
        return answers.with_comparison(table, answer, self.state.beside)

    def _graphml(self) -> bytes:
        """The graph that the other files are about, also when the controls have moved on."""
        return exports.as_graphml((self.answer or self.state).instance.graph)

    def _on_compared(self, *_: object) -> None:
        self._drawn = self
        if self.state.tab == self.name:
            self.refresh()

    def refresh(self) -> None:
        super().refresh()
        answer = self.answer
        self._headline.show(
            answers.headline(answer, self.status(answer)) if answer else "Nothing is counted yet."
        )

    def draw(self, answer: Answer | None) -> None:
        result, beside = answer and answer.result, self.state.beside
        self._total.show(answers.sentence(answer) if answer else "")
        plots = answers.plots_of(answer, self.spotlight.length, beside) if answer else []
        for chart, plot in zip(self._charts, [*plots, None, None], strict=False):
            chart.show(plot)
        self._keep.disabled = not counts_behind(result)
        self._show_kept(answer, beside is not None)
        self._show_python()
        self._search.visible = (
            isinstance(result, pd.DataFrame | cs.LabelCounts)
            and not is_comparison(result)
            and not is_ranking(result)
        )
        self._table.tallest = _TABLE_HEIGHTS[len(plots)]
        body, self._rows = [self._more, self._table], pd.DataFrame()
        body = [self._search, *body] if self._search.visible else body
        if is_ranking(result):
            self._ranking = self._ranking or RankingTable(self.state, self.spotlight, "Counts")
            self._ranking.show(answer)
            body = [self._ranking.search, *self._ranking.parts]
        elif answer is not None:
            self._fill_table(answer)
        else:
            self._table.show_cells((), (), ())
            self._more.show()
        heading = [self._total, self._headline, self._as_arcs, self._kept, self._python]
        parts = [*heading, *(chart.pane for chart in self._charts), *body, self._exports]
        if self._pane.objects != parts:
            self._pane.objects = parts

    def _show_kept(self, answer: Answer | None, is_beside: bool) -> None:
        state, kept = self.state, self.state.compared
        is_of_cut = kept is state.before_cut
        if kept is None or (is_of_cut and not is_beside):
            self._kept.show({})
            return
        text = f"{'Before the cut' if is_of_cut else 'Kept'}: {answers.about(kept)}"
        if answer and not is_beside:
            is_same = kept.result is answer.result
            text += " The next result joins it." if is_same else " It is of another kind than this."
        self._kept.show({text: {"Stop comparing": lambda: state.param.update(compared=None)}})

    def _fill_table(self, answer: Answer) -> None:
        is_searched = self._search.visible
        own = answers.table_of(answer, self._search.value if is_searched else "")
        self._rows = self._compared(own, answer)
        most, n_rows = MOST_ROWS if is_searched else _MOST_LENGTHS, len(self._rows)
        shown = self._rows if is_searched else answers.with_magnitudes(self._rows)
        self._table.show(shown, not isinstance(answer.result, cs.Estimates), most)
        self._table.selected = self._row_of(self.spotlight.length)
        if n_rows > most:
            self._more.show(f"The first {most:,} of {n_rows:,} rows. Downloads have them all.")
        else:
            is_short = n_rows < len(counts_behind(answer.result) or ())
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
        if "source" in row and answer:
            ends = {end: str(row[end]) for end in ("source", "target")}
            self.spotlight.light(answer.question.max_length or 1, None, row["count"], **ends)
        elif "sequence" in row:
            self.spotlight.light(int(row["length"]), row["sequence"], row["count"])
        else:
            self.spotlight.light(int(row["length"]))
        self._table.selected = place

    def _mark_length(self) -> None:
        answer, length = self.answer, self.spotlight.length
        if length is None or not self._search.visible:
            self._table.selected = self._row_of(length)
        if answer and isinstance(answer.result, cs.Counts) and not self.state.beside:
            if self.state.tab == self.name:
                self._charts[0].show(answers.plots_of(answer, length)[0])
            else:
                self._drawn = self

    def _toggle_python(self) -> None:
        self._shows_python = not self._shows_python
        self._show_python()

    def _show_python(self) -> None:
        answer = self.answer if self._shows_python else None
        lines = script(answer, self.state.beside).split("\n") if answer else []
        self._python.show(*(lines))

    def _report(self) -> str:
        answer = self.answer
        if answer is None:
            return ""
        code = script(answer, self.state.beside)
        return as_report(self.state, answer, self.settings(answer), code, self.spotlight)

    def __panel__(self) -> Any:
        return self._pane
