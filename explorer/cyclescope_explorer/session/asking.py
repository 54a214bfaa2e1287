"""The question, as the controls have put it, and the answers that it gets."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import param

import cyclescope as cs
from cyclescope.for_apps import AUTO, LONGEST_LENGTH, METHODS

from ..answers.conditions import LISTED, SEARCHED, clash, in_use, lacking
from ..answers.fields import FIELDS, PAGE_CONDITIONS, PAGE_FIELDS, TICK
from ..answers.modes import MODES
from ..answers.question import Question
from ..answers.status import RUNNING, Status
from .instances import Instance

QUESTION_PARAMETERS = ["mode", "max_length", "method", "by_sign", *PAGE_FIELDS]
USUAL_LENGTH = 8
_TICKS = [name for name in PAGE_FIELDS if FIELDS[name].holds == TICK and name != "oriented"]
_OPPOSITES = {"all_of": "avoid", "avoid": "all_of", "edges": "avoid_edges", "avoid_edges": "edges"}


@dataclass(frozen=True, eq=False)
class Answer:
    """A run's result so far, with what it is a result of."""

    result: Any
    instance: Instance
    question: Question
    status: Status = RUNNING
    seconds: float | None = None  # How long it took, once it has ended.
    is_preview: bool = False
    options: Mapping[str, Any] = field(default_factory=dict)  # The run's own, beside the question.


class Asking(param.Parameterized):
    mode = param.Selector(default="cycles", objects=list(MODES))
    max_length = param.Integer(
        default=USUAL_LENGTH, bounds=(1, LONGEST_LENGTH), allow_None=True, doc="None for all."
    )
    method = param.Selector(default=AUTO, objects=[AUTO, *METHODS])
    by_sign = param.Boolean(default=False, doc="Whether a mode that can do without them uses them.")

    instance = param.Parameter(default=None, doc="The Instance that questions are asked of.")
    selected = param.String(default=None, allow_None=True, doc="A vertex.")
    selected_edge = param.Parameter(default=None, doc="A pair of names, as text.")
    faults = param.Dict(default={}, doc="By control, what is wrong with what it shows.")
    message = param.String(default="", doc="The last error.")

    def __init__(self, **params: Any) -> None:
        super().__init__(**params)
        self._complaint_about = ""
        self._last_length: int = self.max_length or USUAL_LENGTH
        self.param.watch(self._remember_length, "max_length")
        self.param.watch(self._check_conditions, [*QUESTION_PARAMETERS, "instance"])
        self.param.watch(self._select_one, ["selected", "selected_edge"])
        self.param.watch(self._forget_edge, "instance")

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
        fields = {*mode.fields, *PAGE_CONDITIONS} & set(PAGE_FIELDS)
        is_directed = self.instance and self.instance.opened.graph.directed
        if self.time is None and not is_directed and not mode.is_matrix:
            fields |= {"oriented"}
        if self.negative or self.positive:
            fields |= {"skip_unsigned"}
        else:
            fields -= {"signs_in", *["skip_unsigned"] * (self.asked_sign is None)}
        is_searched = any(getattr(self, name) for name in SEARCHED)
        return fields | ({"method"} if mode.is_exact and not is_searched else set())

    @property
    def asked_sign(self) -> str | None:
        mode = MODES[self.mode]
        is_asked = mode.is_by_sign or ("sign" in mode.fields and self.by_sign)
        return self.sign if is_asked else None

    @property
    def question(self) -> Question:
        own: dict[str, Any] = {name: getattr(self, name) for name in self.fields}
        own["sign"] = self.asked_sign
        own |= {name: own.get(name) or None for name in _TICKS}
        if "signs_in" in own and self.signs_in is None:
            own["signs_in"] = (self.instance and self.instance.opened.usual_sign) or "weight"
        length = self.bounded_length if MODES[self.mode].needs_length else self.max_length
        return Question(self.mode, length, **own)

    def unfit(self, graph: cs.Graph) -> dict[str, str]:
        """By parameter, why this graph cannot answer that part of the question."""
        return lacking(self.question, graph)

    @property
    def clashes(self) -> dict[str, str]:
        """By listed condition, why it has no meaning in this question."""
        if self.instance is None:
            return {}
        question, graph = self.question, self.instance.opened.graph
        return {name: why for name in in_use(question) if (why := clash(name, question, graph))}

    def _check_conditions(self, *_: object) -> None:
        reasons = " ".join(dict.fromkeys(self.clashes.values()))
        self.set_fault("conditions", reasons and f"{reasons} Change or remove that condition.")

    def remove_condition(self, name: str) -> None:
        names = [name, *LISTED[name].details]
        if self.negative and self.positive:  # The other one still reads the signs.
            names = [own for own in names if own != "signs_in"]
        self.param.update({own: self.param[own].default for own in names})

    def require_selected(self, is_required: bool) -> None:
        """The selected vertex or edge must be on each cycle, or else on none."""
        item, name, alike = self.selected, "all_of", {self.selected}
        if self.selected_edge is not None:
            item, name = tuple(self.selected_edge), "edges"
            alike = {item} if self.instance.opened.graph.directed else {item, item[::-1]}
        if item is None:
            return
        wanted, other = (name, _OPPOSITES[name])[:: 1 if is_required else -1]
        rest = {
            own: tuple(v for v in getattr(self, own) or () if v not in alike)
            for own in (wanted, other)
        }
        self.param.update({wanted: (*rest[wanted], item), other: rest[other] or None})

    def _select_one(self, *events: Any) -> None:
        if self.selected is not None and self.selected_edge is not None:
            setattr(
                self, "selected" if events[-1].name == "selected_edge" else "selected_edge", None
            )

    def _forget_edge(self, event: Any) -> None:
        if not (event.old and event.new and event.old.opened is event.new.opened):
            self.selected_edge = None

    def is_current(self, answer: Answer, ignoring: tuple[str, ...] = ()) -> bool:
        now = self.question
        ignored = {name: value for name, value in vars(now).items() if name in ignoring}
        return bool(answer.instance == self.instance and replace(answer.question, **ignored) == now)

    def is_up_to_date(self, answer: Answer, ignoring: tuple[str, ...] = ()) -> bool:
        """Whether it answers what the controls show. None does while one shows a refused value."""
        return self.is_current(answer, ignoring) and not self.faults

    def set_fault(self, control: str, fault: str) -> None:
        """While a control shows a value that was refused, nothing is counted with its old one."""
        others = {name: text for name, text in self.faults.items() if name != control}
        self.faults = others | ({control: fault} if fault else {})

    def complain(self, message: str, about: str) -> None:
        """Show an error, until it is dismissed or what it is `about` changes."""
        is_repeated = message == self.message
        self._complaint_about, self.message = about, message
        if is_repeated:  # It may have been scrolled out of sight.
            self.param.trigger("message")

    def withdraw(self, about: str | None = None) -> None:
        """Take the error away: whichever it is, or only one about this."""
        if about in (None, self._complaint_about):
            self.message = ""


for _name in PAGE_FIELDS:
    _usual = False if FIELDS[_name].holds == TICK else FIELDS[_name].usual
    Asking.param.add_parameter(_name, param.Parameter(default=_usual))
