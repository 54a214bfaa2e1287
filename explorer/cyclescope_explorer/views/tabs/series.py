"""The paper's table: the open graph, counted and timed at several thresholds."""

import math
import re
from dataclasses import replace
from typing import Any

import pandas as pd

import cyclescope as cs
from cyclescope.errors import quoted
from cyclescope.for_apps import SERIES_METHODS

from ...answers.fields import CONDITIONS, VERTEX_FIELDS
from ...answers.glossary import GROWTH_FACTOR, explained
from ...answers.question import Question
from ...answers.wording import digits, duration, rounded
from ...plots import plot_series_counts, plot_series_growth
from ...session.jobs import Job
from ...session.spotlight import Spotlight
from ...session.state import Answer, State
from ..chart import Chart
from ..fields import NumberEntry, TextEntry
from ..frame import part
from ..parts import Table, Text, button, column, wrapping
from .experiment import ExperimentTab, run_keywords

_NARROW = 160
_NARROWING = (*VERTEX_FIELDS, "weight", "sign", "label")
_ALL_CYCLES = "The series counts all cycles: it leaves out the conditions, and any other question."
_SERIES_KEY = (
    f"Δeff is {GROWTH_FACTOR}. The methods: {', '.join(map(explained, SERIES_METHODS))}. "
    "Under ℓ=3 stand the cycles of length 3, and so on."
)


class SeriesTab(ExperimentTab):
    name, title = "series", "Thinning series"
    ignores = ("mode", "method")

    def __init__(self, state: State, spotlight: Spotlight) -> None:
        super().__init__(state, spotlight)
        self.take_inputs(
            thresholds=TextEntry("Thresholds", "1, 5, 10", width=250),
            min_removed=NumberEntry("or every … edges", 1, value=80, width=_NARROW),
            time_budget=NumberEntry("Budget, seconds", 1.0, value=40, width=_NARROW),
        )
        self._headline, self._table = (
            Text(role="status"),
            Table("Thinning series", self._on_row, tallest=260),
        )
        self._key, self._remark = Text(kind="help"), Text(kind="help")
        self._charts = [Chart(), Chart()]
        self._exports = self.downloads(lambda answer: answer.result)

    @property
    def _question(self) -> Question:
        return Question("cycles", self.state.bounded_length, self.state.question.oriented)

    def _run(self) -> None:
        instance, question, options = self.state.instance, self._question, self.options

        def work(job: Job) -> pd.DataFrame:
            job.stage = "thinning series"
            own: dict[str, Any] = options | run_keywords(job)
            own["thresholds"] = _numbers(own["thresholds"])
            length = question.longest(instance.unthinned)
            return cs.thinning_series(instance.unthinned, length, oriented=question.oriented, **own)

        if instance is not None:
            self.start(work, question)

    def _on_row(self, place: int) -> None:
        if self.answer is not None:
            self.state.thin(self.answer.result["threshold"].iloc[place])
            self.state.tab = "counts"
            self.state.preview()

    def is_of_this_question(self, answer: Answer) -> bool:
        instance = replace(answer.instance, threshold=self.state.instance.threshold)
        return bool((instance, answer.question) == (self.state.instance, self._question))

    def subject(self, answer: Answer) -> dict[str, Any]:
        unthinned = replace(answer, instance=replace(answer.instance, threshold=None))
        return super().subject(unthinned) | {"counted": "all cycles, with no condition"}

    def conclusion(self, answer: Answer) -> str:
        if len(answer.result) == 1:
            return "For more instances, type thresholds, or lower the number of edges."
        return "Click a row to see that instance."

    def refresh(self) -> None:
        super().refresh()
        question = self.state.question
        is_narrower = question.kind.paths or question.given((*CONDITIONS, *_NARROWING))
        self._remark.show(_ALL_CYCLES if is_narrower else "")
        if answer := self.answer:
            convention = ", both directions" * answer.question.oriented
            about = (
                f"All cycles to length {answer.question.max_length}{convention}, in "
                f"{replace(answer.instance, threshold=None).title}. Times are for one thread, with "
                "the length reached where it fell short."
            )
            self._headline.show(self.headline(answer, about))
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
        start = button("Run the series", self._run)
        controls = wrapping(*self.inputs.values(), start, self._exports)
        charts = part("pair", *self._charts)
        return column(controls, self._headline, self._remark, self._table, self._key, charts)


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
