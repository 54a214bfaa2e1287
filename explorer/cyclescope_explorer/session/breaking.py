"""Searching for the fewest edges that break cycles, and cutting them as one step."""

from dataclasses import replace
from functools import partial

import param

from ..answers.cuts import EVERY_CYCLE, least_cut
from ..answers.question import Question
from .answering import SEARCH
from .jobs import Job
from .state import RANKING, Answer, State

CUT = "cut"
_SECONDS = 60.0
_MADE = "is_made"


def made_cut(state: State) -> Answer | None:
    """The cut that was found, while it is all that tells the graph from the one searched."""
    answer: Answer | None = state.answers.get(CUT)
    if answer is None:
        return None
    after = replace(answer.instance, cuts=(*answer.instance.cuts, *answer.result.removed))
    return answer if after == state.instance else None


def is_every_cycle_broken(state: State) -> bool:
    return (answer := made_cut(state)) is not None and answer.question == EVERY_CYCLE


class Breaking(param.Parameterized):
    """The result is `state.answers[CUT]`, whose instance is the graph before the cut."""

    sought = param.Parameter(default=None, doc="The Answer, without a result, that is looked for.")
    interruption = param.String(default="", doc="Why the last search ended with nothing.")

    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        state.param.watch(self._on_instance, "instance")

    @property
    def waiting(self) -> Answer | None:
        """A cut of this graph that was found and has never been made."""
        answer: Answer | None = self._state.answers.get(CUT)
        is_new = answer is not None and answer.result.removed and not answer.options[_MADE]
        return answer if answer and is_new and answer.instance == self._state.instance else None

    def search(self, question: Question) -> None:
        state = self._state
        if state.refuses_to_run():
            return
        asked = Answer(None, state.instance, question, options={_MADE: False})

        def work(job: Job) -> Answer:
            job.stage = "Looking for the fewest edges to cut"
            graph, controls = asked.instance.graph, job.controls(_SECONDS)
            cut = least_cut(graph, question, controls, lambda text: setattr(job, "stage", text))
            status = job.status(cut.complete)
            return replace(asked, result=cut, status=status, seconds=job.deadline.elapsed)

        def on_done(job: Job) -> None:
            if job.result is not None:
                state.publish(CUT, job.result)
                # A cut starts a count, which nobody expects after Stop or on another tab.
                if state.tab == RANKING and not job.cancel.is_set() and not state.faults:
                    self.make()
            elif job.error:
                state.complain(job.error, "cut")
            self.sought = None

        state.withdraw("cut")
        on_replaced = partial(self._give_up, "another search took its place")
        state.jobs.start(SEARCH, work, on_done, is_run=True, on_replaced=on_replaced)
        self.param.update(sought=asked, interruption="")

    def stop(self) -> None:
        """Unlike the page's Stop, this leaves a count running."""
        if self.sought and (job := self._state.jobs.get(SEARCH)):
            job.cancel.set()

    def make(self) -> None:
        if answer := self.waiting:
            self._state.publish(CUT, replace(answer, options={_MADE: True}))
            self._state.cut(*answer.result.removed)

    def _on_instance(self, _: object) -> None:
        if self.sought is None:
            self.interruption = ""
        elif self._state.jobs.get(SEARCH) and self._state.instance != self.sought.instance:
            self._state.jobs.drop(SEARCH)
            self._give_up("the graph changed")

    def _give_up(self, cause: str) -> None:
        self.param.update(sought=None, interruption=f"The search for a cut ended, as {cause}.")
