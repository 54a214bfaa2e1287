"""Where the sieve starts to win, on random graphs."""

from typing import Any

import pandas as pd

import cyclescope as cs
from cyclescope.for_apps import CONTESTS, METHODS

from ...plots import plot_crossover
from ...session.jobs import Job
from ...session.spotlight import Spotlight
from ...session.state import Answer, State
from ..chart import Chart
from ..fields import NumberEntry, choice
from ..parts import Text, button, column, wrapping
from .experiment import ExperimentTab, run_keywords

_NARROW = 140


class CrossoverTab(ExperimentTab):
    name, title = "crossover", "Crossover"

    def __init__(self, state: State, spotlight: Spotlight) -> None:
        super().__init__(state, spotlight)
        contests = {contest.title: name for name, contest in CONTESTS.items()}
        self.take_inputs(
            contest=choice("The sieve against", contests, width=310),
            repeats=NumberEntry("Repeats", 1, value=20, width=_NARROW),
            seed=NumberEntry("Seed", 0, value=0, width=_NARROW),
            time_budget=NumberEntry("Budget, seconds", 1.0, value=45, width=_NARROW),
        )
        self._headline, self._chart = Text(role="status"), Chart()
        self._exports = self.downloads(lambda answer: answer.result)

    def _run(self) -> None:
        options = self.options

        def work(job: Job) -> pd.DataFrame:
            job.stage = "crossover sweep"
            return cs.crossover(**options, **run_keywords(job))

        self.start(work)

    def is_of_this_question(self, answer: Answer) -> bool:
        return True

    def subject(self, answer: Answer) -> dict[str, Any]:
        return {"cyclescope": cs.__version__}

    def refresh(self) -> None:
        super().refresh()
        if answer := self.answer:
            cells = answer.result
            title = CONTESTS[cells.attrs["contest"]].title
            about = f"Against {title}. {len(cells)} of {cells.attrs['cells']} cells."
            self._headline.show(self.headline(answer, about))

    def draw(self, answer: Answer | None) -> None:
        self._exports.visible = answer is not None
        if answer is None:
            self._chart.show(None)
            return
        cells = answer.result.copy()
        if not answer.status.is_finished:
            cells.attrs["fit"] = None
        self._chart.show(plot_crossover(cells))

    def conclusion(self, answer: Answer) -> str:
        paper = CONTESTS[answer.result.attrs["contest"]].paper
        return _verdict(answer.result) + (f" The paper found {paper}/N." if paper else "")

    def __panel__(self) -> Any:
        explanation = Text(
            "Times both methods on random graphs of N vertices, each pair joined with "
            "probability p, and marks the faster. "
            f"Johnson's method {METHODS['johnson'].gist}, and AYZ is {METHODS['ayz'].gist}. "
            "It does not use the open graph. The paper timed Matlab code, so its line and "
            "ours differ.",
            kind="help",
        )
        controls = wrapping(
            *self.inputs.values(), button("Run the sweep", self._run), self._exports
        )
        return column(controls, explanation, self._headline, self._chart)


def _verdict(cells: pd.DataFrame) -> str:
    critical = cells.attrs["critical"]
    if fit := cells.attrs["fit"]:
        line = f"{fit[0]:.2g} {'−' if fit[1] < 0 else '+'} {abs(fit[1]):.3g}/N"
        return f"The lead changes hands at p ≈ {line}, fitted to {len(critical)} sizes."
    if critical:
        return f"The lead changes hands only at N = {min(critical)}, too little to fit a line."
    winners = sorted(set(cells["winner"]) - {"neither"})
    if len(winners) != 1:
        return "The lead does not change hands with p at any size." if winners else "Neither won."
    where = "wherever one finished" if "neither" in set(cells["winner"]) else "throughout"
    return f"There is no crossover in this range: {winners[0]} wins {where}."
