"""What the experiments have in common: settings that belong to their answer, and one status."""

from abc import abstractmethod
from collections.abc import Callable
from typing import Any

from ...answers.question import Question
from ...session.jobs import Job
from ...session.state import Answer
from ..fields import NumberEntry, refuses
from ..parts import Markup, badges, joined
from .tab import EXPERIMENTS, Tab


class ExperimentTab(Tab):
    group, beside_drawing = EXPERIMENTS, False
    inputs: dict[str, Any]

    def take_inputs(self, **inputs: Any) -> None:
        """Its own controls, by their names in exports. After a reload they show the answer's."""
        self.inputs = inputs
        for name, widget in inputs.items():
            if self.answer is not None:
                widget.value = self.answer.options[name]
            widget.param.watch(lambda _: self.refresh(), "value")

    @property
    def options(self) -> dict[str, Any]:
        return {name: widget.value for name, widget in self.inputs.items()}

    def start(self, work: Callable[[Job], Any], question: Question | None = None) -> None:
        boxes = (box for box in self.inputs.values() if isinstance(box, NumberEntry))
        if not refuses(self.state, *boxes):
            self.state.withdraw()
            self.state.run(self.name, work, question=question, options=self.options)

    def is_current(self, answer: Answer) -> bool:
        return answer.options == self.options and self.is_of_this_question(answer)

    def is_of_this_question(self, answer: Answer) -> bool:
        return super().is_current(answer)

    def settings(self, answer: Answer) -> dict[str, Any]:
        return self.subject(answer) | dict(answer.options) | self.status(answer).settings

    def subject(self, answer: Answer) -> dict[str, Any]:
        """The settings of what was measured."""
        return super().settings(answer)

    def headline(self, answer: Answer, about: str) -> Markup:
        status = self.status(answer)
        ending = self.conclusion(answer) if status.is_finished else status.sentence
        return joined(badges(status, "Finished", "Running"), about, " ", ending)

    @abstractmethod
    def conclusion(self, answer: Answer) -> str:
        """Asked only of a finished run."""


def run_keywords(job: Job) -> dict[str, Any]:
    controls = job.controls()
    return {"executor": controls.executor, "progress": controls.progress, "cancel": controls.cancel}
