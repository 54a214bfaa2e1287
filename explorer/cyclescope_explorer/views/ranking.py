"""A ranking of vertices or edges that can be sorted and searched, and whose edges can be cut."""

from functools import partial
from typing import Any

from ..answers.findings import narrowed_noun
from ..answers.rankings import TOTAL, Ranking
from ..answers.totals import amount
from ..session.spotlight import Spotlight
from ..session.state import Answer, State
from .fields import TextEntry
from .notices import Buttons, NoticeList
from .parts import MOST_ROWS, Markup, Table, Text, joined


class RankingTable:
    def __init__(self, state: State, spotlight: Spotlight, title: str) -> None:
        self._state, self._spotlight = state, spotlight
        self.search = TextEntry("Search the table")
        self.search.param.watch(lambda _: self._fill(), "value")
        self._table = Table(title, self._on_row, self._on_sort, tallest=430)
        self._chosen, self._more = NoticeList(kind="plain", role="status"), Text(kind="help")
        self._ranking: Ranking | None = None
        self._graph: object = None  # The opened one, that the ranking is of.
        self._noun = ""
        self._rows: list[int] = []
        self._order = (TOTAL, True)
        state.param.watch(lambda _: self._follow_selection(), "selected_edge")

    def show(self, answer: Answer | None) -> None:
        ranking = Ranking(answer.result, answer.instance.graph.directed) if answer else None
        # With no cycles there is nothing to rank, as the sentence above says.
        self._ranking = ranking if answer and answer.result.to_numpy().any() else None
        self._graph = answer and answer.instance.opened.graph
        self._noun = narrowed_noun(answer.question) if answer else ""
        self.search.visible = self._ranking is not None
        self._fill()
        self.bring_the_first_into_view()

    def bring_the_first_into_view(self) -> None:
        """Of a graph too large to draw whole, unless something else is selected or lit."""
        state, ranking, scene = self._state, self._ranking, self._spotlight.scene
        is_taken = state.selected or state.selected_edge or self._spotlight.routes
        if ranking is None or is_taken or scene.is_whole or scene.graph is not self._graph:
            return
        top = ranking.key(ranking.leaders[0])
        names = [str(name) for name in (top if ranking.is_of_edges else [top])]
        if not all(name in scene.place for name in names):
            self._spotlight.look_at(*names)

    def _fill(self) -> None:
        ranking = self._ranking
        if ranking is None:
            self._chosen.show({})
            self._table.show_cells((), (), ())
            self._more.show()
            return
        if self._order[0] not in ranking.titles:
            self._order = (TOTAL, True)
        rows = ranking.order(*self._order, self.search.value)
        self._rows = rows[:MOST_ROWS]
        self._table.order = [ranking.titles.index(self._order[0]), self._order[1]]
        self._table.show(ranking.table(self._rows))
        is_cut_short = len(rows) > MOST_ROWS
        self._more.show(
            f"The first {MOST_ROWS:,} of {len(rows):,} rows. Downloads have them all."
            * is_cut_short,
            "" if rows else "No name holds that text.",
        )
        self._follow_selection()

    def _follow_selection(self) -> None:
        """Offer to cut the selected edge, or else the first."""
        ranking, selected, row = self._ranking, self._state.selected_edge, None
        if ranking is not None and ranking.is_of_edges:
            row = ranking.row_of(selected) if selected else None
            if row is None and self._rows and ranking.total(self._rows[0]):
                row = self._rows[0]
        self._table.selected = (
            self._rows.index(row) if row is not None and row in self._rows else -1
        )
        self._chosen.show({} if ranking is None or row is None else self._offer_cut(ranking, row))

    def _on_sort(self, place: int) -> None:
        if self._ranking is not None:
            by = self._ranking.titles[place]
            self._order = (by, not self._order[1] if by == self._order[0] else place > 0)
            self._fill()

    def _on_row(self, place: int) -> None:
        ranking, row = self._ranking, self._rows[place]
        if ranking is None:
            return
        if ranking.is_of_edges:
            ends = tuple(map(str, ranking.key(row)))
            self._spotlight.clear()
            self._state.selected_edge = ends
            if not all(end in self._spotlight.scene.place for end in ends):
                self._spotlight.look_at(*ends)
        else:
            self._spotlight.find(ranking.name(row))
            self._table.selected = place

    def _offer_cut(self, ranking: Ranking, row: int) -> dict[str, Buttons]:
        total = ranking.total(row)
        text = f" lies on {amount(total)} {self._noun}{'s' * (total != 1)}."
        buttons: Buttons = {"Cut this edge": partial(self._state.cut, ranking.key(row))}
        return {joined(Markup("<b>"), ranking.name(row), Markup("</b>"), text): buttons}

    @property
    def parts(self) -> list[Any]:
        """Not in a box of their own, in which the table could not fill the frame."""
        return [self._chosen, self._more, self._table]
