"""Which edges or vertices lie on the most cycles. Looking at it leaves any count alone."""

from dataclasses import replace
from typing import Any

import pandas as pd

from ...answers import exports
from ...answers.question import Question
from ...answers.rankings import TOTAL, Ranking
from ...answers.status import RUNNING, Status
from ...answers.wording import is_complete, result_table
from ...session.instances import Instance
from ...session.jobs import Job
from ...session.spotlight import Spotlight
from ...session.state import RANKING, Answer, State
from ..answers import headline, sentence
from ..breaking import BreakingView
from ..fields import choice
from ..notices import Buttons, NoticeList
from ..parts import Text, column, row
from ..ranking import RankingTable
from .tab import Tab

_KINDS = {"edges": "by-edge", "vertices": "by-vertex"}
_SECONDS_UNASKED = 5.0
_NOT_WHILE_REFUSED = "Nothing is ranked while a control holds a value that was refused."


class RankingTab(Tab):
    name, title = RANKING, "Ranking"

    def __init__(self, state: State, spotlight: Spotlight) -> None:
        super().__init__(state, spotlight)
        shown = self.answer.question.mode if self.answer else state.mode
        self._kind = choice("Rank", _KINDS, width=130)
        self._kind.value = shown if shown in _KINDS.values() else _KINDS["edges"]
        self._kind.param.watch(lambda _: self.refresh(), "value")
        self._total, self._headline = Text(kind="total"), Text(role="status")
        self._remark, self._rest = Text(kind="help"), NoticeList(kind="caution")
        self._table = RankingTable(state, spotlight, "Ranking")
        self._exports = self.downloads(_as_ranked)
        self._breaking = BreakingView(state)
        self._asked: tuple[Instance, Question] | None = None  # What was last set going.
        self._is_unasked = False
        state.param.watch(self._on_tab, "tab")

    @property
    def _question(self) -> Question:
        return self.state.question.for_mode(self._kind.value)

    def is_current(self, answer: Answer) -> bool:
        is_same = (answer.instance, answer.question) == (self.state.instance, self._question)
        return is_same and not self.state.faults

    def status(self, answer: Answer) -> Status:
        is_going_on = self.is_current(answer) and self.state.jobs.get(self.name)
        return RUNNING if is_going_on else super().status(answer)

    def settings(self, answer: Answer) -> dict[str, Any]:
        own = exports.result_settings(answer.result) | self.status(answer).settings
        return super().settings(answer) | own

    def on_open(self) -> None:
        self.spotlight.clear()  # A lit cycle would dim the colours.
        super().on_open()
        self._table.bring_the_first_into_view()

    def _on_tab(self, _: object) -> None:
        """What nobody asked for must not spoil the timings of another tab."""
        if self.state.tab != self.name and self._is_unasked:
            self._drop()

    def _drop(self) -> None:
        self._asked = None
        self.state.jobs.drop(self.name)

    def refresh(self) -> None:
        state, answer = self.state, self.answer
        wanted = (state.instance, self._question)
        if state.faults or self._asked != wanted:
            self._drop()
            state.withdraw("ranking")
            if state.instance and not state.faults and not (answer and self.is_current(answer)):
                self._rank(_SECONDS_UNASKED)
        super().refresh()
        waiting = "Ranking…" if state.jobs.get(self.name) else "Nothing is ranked yet."
        self._total.show(sentence(answer) if answer else waiting)
        self._headline.show(headline(answer, self.status(answer)) if answer else "")
        self._remark.show(_what_is_not_followed(state.question))
        self._rest.show(self._what_is_missing())
        self._breaking.refresh()

    def _what_is_missing(self) -> dict[str, Buttons]:
        state, answer = self.state, self.answer
        if state.faults:
            return {" ".join([_NOT_WHILE_REFUSED, *state.faults.values()]): {}}
        is_current = answer is not None and self.is_current(answer)
        is_whole = answer is not None and is_current and answer.status.is_finished
        if is_whole or state.instance is None or state.jobs.get(self.name):
            return {}
        text = "The longer cycles take more time." if is_current else "These are not ranked yet."
        return {text: {"Rank them all": self._rank_all}}

    def _rank_all(self) -> None:
        self._rank(None)
        self.refresh()

    def _rank(self, seconds: float | None) -> None:
        state = self.state
        asked = Answer(None, state.instance, self._question)
        self._asked, self._is_unasked = (asked.instance, asked.question), seconds is not None

        def work(job: Job) -> Answer:
            result = asked.question.ask(asked.instance.graph, job.controls(seconds))
            status = job.status(is_complete(result))
            return replace(asked, result=result, status=status, seconds=job.deadline.elapsed)

        def on_done(job: Job) -> None:
            if asked.instance.opened is not state.instance.opened:
                return
            if job.result is not None:
                state.publish(self.name, job.result)
            elif job.error:
                state.complain(job.error, "ranking")
            if state.tab == self.name:
                self.refresh()

        state.withdraw("ranking")
        state.jobs.start(self.name, work, on_done, is_run=True)

    def draw(self, answer: Answer | None) -> None:
        self._exports.visible = answer is not None
        self._table.show(answer)

    def __panel__(self) -> Any:
        return column(
            self._total,
            self._headline,
            self._remark,
            self._rest,
            *self._breaking.parts,
            row(self._kind, self._table.search),
            *self._table.parts,
            self._exports,
        )


def _as_ranked(answer: Answer) -> pd.DataFrame:
    """Every length, and then the total, in the page's order."""
    ranking = Ranking(answer.result, answer.instance.graph.directed)
    return result_table(answer.result).assign(**{TOTAL: ranking.totals}).iloc[ranking.order()]


def _what_is_not_followed(question: Question) -> str:
    """The parts of the question that a ranking has no use for."""
    kind = question.kind
    remarks = {
        "This ranks cycles, and not paths: it takes their length and conditions, but no ends.": (
            kind.paths
        ),
        "A ranking counts cycles, and does not weigh them.": question.weight is not None,
        "A ranking does not tell labels apart.": question.label is not None,
        "This ranks the graph's own cycles, and no random graph's.": kind.compares,
        "A ranking is counted, and never estimated.": not kind.is_exact,
    }
    return " ".join(text for text, applies in remarks.items() if applies)
