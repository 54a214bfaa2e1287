"""The question, as the controls have put it, and the answers that it gets."""

from dataclasses import dataclass, replace
from typing import Any

import param

from cyclescope.for_apps import AUTO, LONGEST_LENGTH, METHODS

from ..answers.fields import FIELDS, PAGE_FIELDS, TICK, WHERE_FIELDS
from ..answers.modes import MODES
from ..answers.question import Question
from .instances import Instance

QUESTION_PARAMETERS = ["mode", "max_length", "method", "by_sign", *PAGE_FIELDS]
USUAL_LENGTH = 8


@dataclass(frozen=True, eq=False)
class Answer:
    """A run's result so far, with what it is a result of."""

    result: Any
    instance: Instance
    question: Question
    seconds: float | None = None  # None while it runs.
    is_preview: bool = False


class Asking(param.Parameterized):
    mode = param.Selector(default="cycles", objects=list(MODES))
    max_length = param.Integer(
        default=USUAL_LENGTH, bounds=(1, LONGEST_LENGTH), allow_None=True, doc="None for all."
    )
    method = param.Selector(default=AUTO, objects=[AUTO, *METHODS])
    by_sign = param.Boolean(default=False, doc="Whether a mode that can do without them uses them.")

    instance = param.Parameter(default=None, doc="The Instance that questions are asked of.")
    faults = param.Dict(default={}, doc="By control, what is wrong with what it shows.")
    message = param.String(default="", doc="The last error.")

    def __init__(self, **params: Any) -> None:
        super().__init__(**params)
        self._complaint_about = ""
        self._last_length: int = self.max_length or USUAL_LENGTH
        self.param.watch(self._remember_length, "max_length")

    @property
    def bounded_length(self) -> int:
        """The slider's length, for what cannot be asked of every length."""
        return int(self.max_length or self._last_length)

    def _remember_length(self, _: object) -> None:
        self._last_length = self.bounded_length

    def choose_every_length(self, is_chosen: bool) -> None:
        self.max_length = None if is_chosen else self.bounded_length

    def choose_mode(self, mode: str) -> None:
        needs_sign = MODES[mode].is_by_sign and self.sign is None and self.instance
        self.param.update(
            mode=mode, sign=self.instance.opened.usual_sign if needs_sign else self.sign
        )

    @property
    def fields(self) -> set[str]:
        """The parameters that have a say in the question. The others' controls are hidden."""
        mode = MODES[self.mode]
        fields = {*mode.fields, *WHERE_FIELDS} & set(PAGE_FIELDS)
        is_timed = "time" in fields and self.time is not None
        if is_timed or ("chordless" in fields and self.chordless):
            fields -= {"weight"}
        if not is_timed:
            fields -= {"window"}
            if not (self.instance and self.instance.opened.graph.directed):
                fields |= {"oriented"}
        if mode.is_matrix:
            fields -= {"oriented"}
        if self.asked_sign is None:
            fields -= {"skip_unsigned"}
        has_one_method = "time" in fields and "weight" not in fields
        return fields | ({"method"} if mode.is_exact and not has_one_method else set())

    @property
    def asked_sign(self) -> str | None:
        mode = MODES[self.mode]
        is_asked = mode.is_by_sign or ("sign" in mode.fields and self.by_sign)
        return self.sign if is_asked else None

    @property
    def question(self) -> Question:
        own: dict[str, Any] = {field: getattr(self, field) for field in self.fields}
        own["sign"] = self.asked_sign
        own |= {field: own.get(field) or None for field in ("chordless", "skip_unsigned")}
        length = self.bounded_length if MODES[self.mode].needs_length else self.max_length
        return Question(self.mode, length, **own)

    def is_current(self, answer: Answer, ignoring: tuple[str, ...] = ()) -> bool:
        now = self.question
        ignored = {field: value for field, value in vars(now).items() if field in ignoring}
        return bool(answer.instance == self.instance and replace(answer.question, **ignored) == now)

    def set_fault(self, control: str, fault: str) -> None:
        """While a control shows a value that was refused, nothing is counted with its old one."""
        others = {name: text for name, text in self.faults.items() if name != control}
        self.faults = others | ({control: fault} if fault else {})

    def complain(self, message: str, about: str) -> None:
        """Show an error, until it is dismissed or what it is `about` changes."""
        self._complaint_about, self.message = about, message

    def withdraw(self, about: str | None = None) -> None:
        """Take the error away: whichever it is, or only one about this."""
        if about in (None, self._complaint_about):
            self.message = ""


for _name in PAGE_FIELDS:
    _usual = False if FIELDS[_name].holds == TICK else FIELDS[_name].usual
    Asking.param.add_parameter(_name, param.Parameter(default=_usual))
