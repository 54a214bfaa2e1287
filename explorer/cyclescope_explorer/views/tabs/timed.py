"""Growth and Race: the current question, timed."""

from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import cyclescope as cs
from cyclescope.errors import counted
from cyclescope.for_apps import Growth, Race, measure_growth, race

from ...answers.conditions import LISTED, SEARCHED
from ...answers.glossary import GROWTH_FACTOR, explained
from ...answers.question import Question
from ...answers.wording import duration, question_summary
from ...plots import plot_growth, plot_race
from ...plots.timings import LENGTHS_AHEAD
from ...session.spotlight import Spotlight
from ...session.state import Answer, State
from ..chart import Chart
from ..fields import NumberEntry
from ..frame import part
from ..parts import Markup, Table, Text, badge, button, column, joined, wrapping
from .experiment import ExperimentTab

DELTA_EFF = Markup("Δ<sub>eff</sub>")
_POOR_FIT = 0.97
_WRAPPED = "td.name { white-space: normal; }"  # Or the outcome has no room.
_NOT_RINGS = "Rings are not found by these methods, so that condition is left out here."


class _TimedTab(ExperimentTab):
    ignores = ("method", "rings")
    action: ClassVar[str]
    limit_label: ClassVar[str]
    usual_seconds: ClassVar[float]
    measure: ClassVar[Any]

    def __init__(self, state: State, spotlight: Spotlight) -> None:
        super().__init__(state, spotlight)
        self._limit = NumberEntry(self.limit_label, 0.1, value=self.usual_seconds, width=220)
        self.take_inputs(time_limit=self._limit)
        self._start = button(self.action, self._run, align="center")
        self._headline = Text(role="status")
        self._exports = self.downloads(lambda answer: answer.result.to_frame())
        self._is_waiting = False
        state.param.watch(lambda _: self._start_if_due(), "activity")

    def on_open(self) -> None:
        super().on_open()
        self._is_waiting = True
        self._start_if_due()

    def _start_if_due(self) -> None:
        """A link opens the tab while the first count still runs, so it waits for its turn."""
        state = self.state
        if self._is_waiting and state.tab == self.name and state.activity is None:
            self._is_waiting = False
            is_due = self.answer is None or not self.is_current(self.answer)
            if is_due and not self._start.disabled and not state.faults:
                self._run()

    def _run(self) -> None:
        instance, limit = self.state.instance, self._limit.value
        # The rings are found beforehand, and each method would only be handed them.
        question = replace(self.state.question, rings=None)
        measure = type(self).measure
        self.start(
            lambda job: measure(
                partial(question.ask_timed, instance.graph),
                question.longest(instance.graph),
                job.controls(),
                limit,
            ),
            question,
        )

    def refresh(self) -> None:
        super().refresh()
        answer, question = self.answer, self.state.question
        obstacle = _why_not_timed(question)
        self._start.disabled = self.state.instance is None or bool(obstacle)
        self._exports.visible = answer is not None
        asked = answer and question_summary(answer.question, answer.instance.opened.graph.directed)
        about = answer and f"{asked}, in {answer.instance.title}."
        self._headline.show(
            obstacle or _NOT_RINGS * bool(question.rings),
            self.headline(answer, about or "") if answer else "",
        )


def _why_not_timed(question: Question) -> str:
    if question.kind.timed is None:
        return "Only counts by length are timed: choose cycles, paths or signed cycles."
    if own := " and ".join(
        f"“{LISTED[name].title.rstrip('…')}”" for name in question.given(SEARCHED)
    ):
        return f"These methods cannot answer {own}. To time them, remove that from the conditions."
    return ""


class GrowthTab(_TimedTab):
    name, title = "growth", "Growth"
    action, limit_label, usual_seconds = "Measure the sieve", "Time limit, in seconds", 10
    measure = measure_growth

    def __init__(self, state: State, spotlight: Spotlight) -> None:
        super().__init__(state, spotlight)
        self._charts = {"seconds": Chart(), "work": Chart()}
        self._fits = {"seconds": Text(), "work": Text()}

    def conclusion(self, answer: Answer) -> str:
        graph = answer.instance.graph
        degrees = (
            f"Max degree {graph.degrees.max(initial=0):,}, mean "
            f"{graph.degrees.sum() / max(graph.n_vertices, 1):.1f}."
        )
        return f"{degrees} {answer.result.lap.remark}"

    def draw(self, answer: Answer | None) -> None:
        for what, ylabel in (("seconds", "τ, in seconds"), ("work", "subgraphs visited")):
            if answer is None:
                self._charts[what].show(None)
                self._fits[what].show()
                continue
            costs = answer.result.lap.cumulative(what)
            fit, words = _fitted(answer.result, what) if answer.status.is_finished else (None, "")
            self._charts[what].show(
                plot_growth(costs, costs.values(), fit, ylabel=ylabel) if costs else None
            )
            self._fits[what].show(words)

    def __panel__(self) -> Any:
        explanation = joined(
            DELTA_EFF,
            f" is {GROWTH_FACTOR}. It comes from the fit ",
            Markup("τ = a·Δ<sub>eff</sub><sup>ℓ</sup> + b"),
            ", where τ is the time, on one thread, for all lengths up to ℓ.",
        )
        plots = (column(self._charts[what], self._fits[what]) for what in self._charts)
        return column(
            wrapping(self._limit, self._start, self._exports),
            Text(explanation, kind="help"),
            self._headline,
            part("pair", *plots),
        )


def _fitted(growth: Growth, what: str) -> tuple[cs.GrowthFit | None, str]:
    source = "time" if what == "seconds" else "subgraphs"
    try:
        fit = growth.fit(what)
    except cs.CyclescopeError as error:
        return None, f"No fit to {source}. {error}"
    rate = joined(
        Markup("<b>"), DELTA_EFF, f" = {fit.delta_eff:.2f}", Markup("</b>"), f" from {source}"
    )
    quality = f" (R² {fit.r_squared:.3f}{', a poor fit' if fit.r_squared < _POOR_FIT else ''})."
    last = max(growth.lap.cumulative(what))
    ahead = (
        f"{duration(fit.predict(n))} at {n}" for n in range(last + 1, last + 1 + LENGTHS_AHEAD)
    )
    return fit, joined(
        rate, quality, f" It predicts {', '.join(ahead)}." if what == "seconds" else ""
    )


class RaceTab(_TimedTab):
    name, title = "race", "Race"
    action, limit_label, usual_seconds = "Start the race", "Seconds for each method", 5
    measure = race

    def __init__(self, state: State, spotlight: Spotlight) -> None:
        super().__init__(state, spotlight)
        self._chart, self._table = Chart(), Table("Race", stylesheets=[_WRAPPED])

    def conclusion(self, answer: Answer) -> str:
        result: Race = answer.result
        threads = f"Each on {counted(result.threads, 'thread')}. "
        if wrong := result.disagreements():
            return joined(
                threads, badge("Counts differ"), f"at lengths {wrong}. Please report this."
            )
        if result.compared_to() < 3:
            return threads + "No two methods have finished a search to compare."
        return joined(
            threads, badge("Counts agree", is_sure=True), f"up to length {result.compared_to()}."
        )

    def draw(self, answer: Answer | None) -> None:
        self._table.visible = answer is not None
        self._chart.show(answer and plot_race(answer.result.to_frame()))
        running = answer.result.laps[-1] if answer and answer.status.is_running else None
        rows = [
            (explained(lap.method), "", "", lap.remark)
            if lap.counts is None
            else (
                explained(lap.method),
                str(len(lap.counts)),
                duration(sum(lap.counts.seconds.values())),
                "Running…" if lap is running else lap.remark or "Finished.",
            )
            for lap in (answer.result.laps if answer else ())
        ]
        self._table.show_cells(
            ("method", "length", "time", "outcome"), rows, (True, False, False, True)
        )

    def __panel__(self) -> Any:
        explanation = Text(
            "The methods answer the same question one after another. Lower is faster.", kind="help"
        )
        return column(
            wrapping(self._limit, self._start, self._exports),
            explanation,
            self._headline,
            part("pair", self._chart, column(self._table)),
        )
