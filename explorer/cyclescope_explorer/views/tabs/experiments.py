"""The paper's experiments: the thinning series, and the crossover."""

import math
import re
from dataclasses import replace
from typing import Any

import pandas as pd

import cyclescope as cs
from cyclescope.errors import quoted
from cyclescope.for_apps import CONTESTS, METHODS, SERIES_METHODS

from ...answers.glossary import GROWTH_FACTOR, explained
from ...answers.wording import digits, duration, rounded
from ...plots import plot_crossover, plot_series_counts, plot_series_growth
from ...session.jobs import Job
from ...session.spotlight import Spotlight
from ...session.state import QUESTION_PARAMETERS, Answer, State
from ..chart import Chart
from ..fields import NumberEntry, TextEntry, choice, refuses
from ..frame import part
from ..parts import Table, Text, button, column, wrapping
from .tab import EXPERIMENTS, Tab

_NARROW = 140
_SERIES_KEY = (
    f"Δeff is {GROWTH_FACTOR}. The methods: {', '.join(map(explained, SERIES_METHODS))}. "
    "Under ℓ=3 stand the cycles of length 3, and so on."
)


def _options(job: Job) -> dict[str, Any]:
    controls = job.controls()
    return {"executor": controls.executor, "progress": controls.progress, "cancel": controls.cancel}


class SeriesTab(Tab):
    name, title, beside_drawing = "series", "Thinning series", False
    group = EXPERIMENTS
    ignores = tuple(name for name in QUESTION_PARAMETERS if name not in ("max_length", "oriented"))

    def __init__(self, state: State, spotlight: Spotlight) -> None:
        super().__init__(state, spotlight)
        self._thresholds = TextEntry("Thresholds", "1, 5, 10", width=250)
        self._removed = NumberEntry("or every … edges", 1, value=80, width=_NARROW)
        self._budget = NumberEntry("Budget, seconds", 1.0, value=40, width=_NARROW)
        self._headline, self._table = (
            Text(role="status"),
            Table("Thinning series", self._on_row, tallest=260),
        )
        self._key = Text(kind="help")
        self._charts = [Chart(), Chart()]
        self._exports = self.downloads(lambda answer: answer.result)

    def _run(self) -> None:
        if self.state.instance is None or refuses(self.state, self._removed, self._budget):
            return
        graph, length = self.state.instance.opened.graph, self.state.bounded_length
        question = replace(self.state.question, max_length=length)
        typed, removed, budget = (self._thresholds.value, self._removed.value, self._budget.value)

        def work(job: Job) -> pd.DataFrame:
            job.stage = "thinning series"
            settings = {
                "min_removed": removed,
                "time_budget": budget,
                "oriented": question.oriented,
            }
            return cs.thinning_series(graph, length, _numbers(typed), **settings, **_options(job))

        self.state.withdraw()
        self.state.run(self.name, work, question=question)

    def _on_row(self, place: int) -> None:
        if self.answer is not None:
            self.state.thin(self.answer.result["threshold"].iloc[place])
            self.state.tab = "counts"
            self.state.preview()

    def is_current(self, answer: Answer) -> bool:
        state = self.state
        return answer.question.max_length == state.bounded_length and state.is_current(
            replace(answer, instance=state.instance), (*self.ignores, "max_length")
        )

    def settings(self, answer: Answer) -> dict[str, Any]:
        whole = replace(answer.instance, threshold=None, filters=(), cuts=())
        return super().settings(replace(answer, instance=whole))

    def refresh(self) -> None:
        super().refresh()
        if answer := self.answer:
            convention = ", both directions" * answer.question.oriented
            about = (
                f"Cycles to length {answer.question.max_length}{convention}. Times are for "
                "one thread"
            )
            is_alone = answer.seconds is not None and len(answer.result) == 1
            hint = (
                "For more instances, type thresholds, or lower the number of edges."
                if is_alone
                else "Click a row to see that instance."
            )
            self._headline.show(
                self.marked(answer, f"{about}, with the length reached where it fell short. {hint}")
            )
        else:
            self._headline.show(
                "Counts and times the graph at several thresholds, as in the paper's tables. "
                "With none typed, it takes a new instance each time that so many edges are gone."
            )

    def draw(self, answer: Answer | None) -> None:
        self._table.visible = self._exports.visible = answer is not None
        self._key.show(_SERIES_KEY if answer else "")
        for chart, plot in zip(self._charts, (plot_series_counts, plot_series_growth), strict=True):
            chart.show(answer and plot(answer.result))
        if answer is None:
            return
        counted = [column for column in answer.result.columns if column.startswith("cycles_")]
        titles = [
            "thin at",
            "vertices",
            "edges",
            "max degree",
            "Δeff",
            *SERIES_METHODS,
            *(f"ℓ={c.removeprefix('cycles_')}" for c in counted),
        ]
        rows = [
            [
                *(digits(row[key]) for key in ("threshold", "vertices", "edges", "max_degree")),
                rounded(round(row["delta_eff"], 1)),
                *(_timing(row, method, answer.question.max_length) for method in SERIES_METHODS),
                *(digits(row[key]) for key in counted),
            ]
            for row in answer.result.to_dict("records")
        ]
        self._table.show_cells(titles, rows, [False] * len(titles))

    def __panel__(self) -> Any:
        controls = wrapping(
            self._thresholds,
            self._removed,
            self._budget,
            button("Run the series", self._run),
            self._exports,
        )
        return column(controls, self._headline, self._table, self._key, part("pair", *self._charts))


def _numbers(typed: str) -> list[float] | None:
    numbers = []
    for word in re.findall(r"[^\s,;]+", typed):
        try:
            numbers.append(int(word) if word.isdecimal() else float(word))
        except ValueError:
            raise cs.CyclescopeError(f"The threshold {quoted(word)} is not a number.") from None
    return numbers or None


def _timing(row: dict[str, Any], method: str, wanted: int | None) -> str:
    seconds, reached = row[f"{method}_seconds"], row[f"{method}_length"]
    if math.isnan(seconds):
        return ""
    return duration(seconds) + ("" if reached == wanted else f" ({reached})")


class CrossoverTab(Tab):
    name, title, beside_drawing = "crossover", "Crossover", False
    group = EXPERIMENTS

    def __init__(self, state: State, spotlight: Spotlight) -> None:
        super().__init__(state, spotlight)
        contests = {contest.title: name for name, contest in CONTESTS.items()}
        self._contest = choice("The sieve against", contests, width=310)
        self._inputs = {
            "repeats": NumberEntry("Repeats", 1, value=20, width=_NARROW),
            "seed": NumberEntry("Seed", 0, value=0, width=_NARROW),
            "time_budget": NumberEntry("Budget, seconds", 1.0, value=45, width=_NARROW),
        }
        self._used: dict[str, Any] = {}
        self._verdict, self._chart = Text(role="status"), Chart()
        self._exports = self.downloads(lambda answer: answer.result)

    def _run(self) -> None:
        if refuses(self.state, *self._inputs.values()):
            return
        used = self._used = {"contest": self._contest.value} | {
            key: box.value for key, box in self._inputs.items()
        }

        def work(job: Job) -> pd.DataFrame:
            job.stage = "crossover sweep"
            return cs.crossover(**used, **_options(job))

        self.state.withdraw()
        self.state.run(self.name, work)

    def settings(self, answer: Answer) -> dict[str, Any]:
        return {"cyclescope": cs.__version__, **self._used}

    def draw(self, answer: Answer | None) -> None:
        self._exports.visible = answer is not None
        self._chart.show(answer and plot_crossover(answer.result))
        self._verdict.show(
            "Sweeping…"
            if answer and answer.seconds is None
            else _verdict(answer.result)
            if answer
            else ""
        )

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
            self._contest, *self._inputs.values(), button("Run the sweep", self._run), self._exports
        )
        return column(controls, explanation, self._verdict, self._chart)


def _verdict(cells: pd.DataFrame) -> str:
    paper = CONTESTS[cells.attrs["contest"]].paper
    beside = f" The paper found {paper}/N." if paper else ""
    if fit := cells.attrs["fit"]:
        line = f"{fit[0]:.2g} {'−' if fit[1] < 0 else '+'} {abs(fit[1]):.3g}/N"
        return (
            f"The lead changes hands at p ≈ {line}, fitted to {len(cells.attrs['critical'])} "
            f"sizes.{beside}"
        )
    if critical := cells.attrs["critical"]:
        return (
            f"The lead changes hands only at N = {next(iter(critical))}, too little to fit a "
            f"line.{beside}"
        )
    winners = " or ".join(sorted(set(cells["winner"]) - {"neither"})) or "neither"
    return f"There is no crossover in this range: {winners} wins throughout.{beside}"
