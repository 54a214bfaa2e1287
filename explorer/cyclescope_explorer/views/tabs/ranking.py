"""Which edges or vertices lie on the most cycles. Looking at it leaves any count alone."""

from dataclasses import replace
from typing import Any

from ...answers import exports
from ...answers.fields import WHERE_FIELDS
from ...answers.question import Question
from ...answers.wording import is_complete, result_table
from ...session.jobs import Job
from ...session.spotlight import Spotlight
from ...session.state import RANKING, Answer, State
from ..answers import headline, sentence
from ..fields import choice
from ..notices import NoticeList
from ..parts import Text, column, row
from ..ranking import RankingTable
from .tab import Tab

_KINDS = {"edges": "by-edge", "vertices": "by-vertex"}
_SECONDS_UNASKED = 5.0
_OF_ALL_CYCLES = "A ranking is of all the cycles up to this length, whatever else is asked."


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
        self._exports = self.downloads(lambda answer: result_table(answer.result))
        self._asked: object = None
        state.param.watch(self._on_tab, "tab")

    @property
    def _question(self) -> Question:
        asked = self.state.question
        signs: dict[str, Any] = {"sign": asked.sign, "skip_unsigned": asked.skip_unsigned}
        signs |= asked.given(WHERE_FIELDS)
        return Question(self._kind.value, asked.max_length, asked.oriented, **signs)

    def is_current(self, answer: Answer) -> bool:
        return bool((answer.instance, answer.question) == (self.state.instance, self._question))

    def settings(self, answer: Answer) -> dict[str, Any]:
        return super().settings(answer) | exports.result_settings(answer.result)

    def on_open(self) -> None:
        self.spotlight.clear()  # A lit cycle would dim the colours.
        super().on_open()

    def _on_tab(self, _: object) -> None:
        """What nobody asked for must not spoil the timings of another tab."""
        if self.state.tab != self.name and self._asked is not None:
            self._asked = None
            self.state.jobs.drop(self.name)

    def refresh(self) -> None:
        super().refresh()
        state, answer, asked = self.state, self.answer, self.state.question
        is_current = answer is not None and self.is_current(answer)
        if is_current and self._asked is not None:
            self._asked = None
            state.jobs.drop(self.name)
        elif state.instance and not is_current and self._asked != (state.instance, self._question):
            self._rank(_SECONDS_UNASKED)
        self._headline.show(headline(answer, self.status(answer)) if answer else "")
        is_narrower = asked.chordless or asked.time or asked.weight or asked.through is not None
        self._remark.show(_OF_ALL_CYCLES * bool(is_narrower or asked.kind.paths))
        is_short = answer and is_current and not is_complete(answer.result)
        rest = {"The longer cycles take more time.": {"Rank them all": lambda: self._rank(None)}}
        self._rest.show(rest if is_short and not state.jobs.get(self.name) else {})

    def _rank(self, seconds: float | None) -> None:
        state = self.state
        asked = Answer(None, state.instance, self._question)
        self._asked = (asked.instance, asked.question) if seconds else None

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

        state.withdraw("ranking")
        self._rest.show({})
        state.jobs.start(self.name, work, on_done, is_run=True)

    def draw(self, answer: Answer | None) -> None:
        self._total.show(sentence(answer) if answer else "Nothing is ranked yet.")
        self._exports.visible = answer is not None
        self._table.show(answer)

    def __panel__(self) -> Any:
        return column(
            self._total,
            self._headline,
            self._remark,
            self._rest,
            row(self._kind, self._table.search),
            *self._table.parts,
            self._exports,
        )
