"""What tabs have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from typing import Any, ClassVar

import pandas as pd

from ...answers import exports
from ...answers.status import Status
from ...session.spotlight import Spotlight
from ...session.state import QUESTION_PARAMETERS, Answer, State
from ..parts import download, wrapping

EXPERIMENTS = "Experiments"


class Tab(ABC):
    """A tab is built when it is first opened, and kept up to date only while it shows."""

    name: ClassVar[str]
    title: ClassVar[str]
    group: ClassVar[str] = ""
    """A title that it shares with other tabs in the first row."""
    beside_drawing: ClassVar[bool] = True
    stands_alone: ClassVar[bool] = False
    """Whether it has a graph of its own, so that the open one's header and controls are hidden."""
    ignores: ClassVar[tuple[str, ...]] = ()
    """The controls that its answer does not depend on."""

    def __init__(self, state: State, spotlight: Spotlight) -> None:
        self.state, self.spotlight = state, spotlight
        self._drawn: object = self
        watched = [*QUESTION_PARAMETERS, "instance", "answers", "reading", "faults"]
        state.param.watch(lambda *_: self.refresh() if state.tab == self.name else None, watched)

    @property
    def answer(self) -> Answer | None:
        answer: Answer | None = self.state.answers.get(self.name)
        return answer

    def on_open(self) -> None:
        self.refresh()

    def refresh(self) -> None:
        if self.answer is not self._drawn:
            self._drawn = self.answer
            self.draw(self.answer)

    @abstractmethod
    def draw(self, answer: Answer | None) -> None: ...

    @abstractmethod
    def __panel__(self) -> Any: ...

    def is_current(self, answer: Answer) -> bool:
        return self.state.is_up_to_date(answer, self.ignores)

    def status(self, answer: Answer) -> Status:
        return replace(answer.status, is_out_of_date=not self.is_current(answer))

    def settings(self, answer: Answer) -> dict[str, Any]:
        graph: dict[str, Any] = answer.instance.settings
        asked = exports.question_settings(answer.question)
        return graph | {name: value for name, value in asked.items() if name not in self.ignores}

    def downloads(self, table: Callable[[Answer], pd.DataFrame], *others: Any) -> Any:
        def export(write: Callable[[pd.DataFrame, dict[str, Any]], str]) -> str:
            return write(table(self.answer), self.settings(self.answer)) if self.answer else ""

        stem = f"cyclescope-{self.name}"
        # The byte-order mark tells spreadsheets that the file is UTF-8.
        csv = download("CSV", f"{stem}.csv", lambda: "\ufeff" + export(exports.as_csv))
        return wrapping(
            csv,
            download("JSON", f"{stem}.json", lambda: export(exports.as_json)),
            *others,
            sizing_mode=None,
        )
