"""The controls that put the question. Only those that have a say in it show."""

from typing import Any

from cyclescope.for_apps import LONGEST_LENGTH

from ..answers.fields import FIELDS, MOST_SAMPLES, PAGE_CONDITIONS, PRECISIONS, VERTEX_FIELDS
from ..answers.glossary import explained
from ..answers.modes import MODES
from ..session.instances import Opened
from ..session.state import State
from .conditions import ConditionList
from .fields import NumberEntry, Slider, TextEntry, Tick, choice, vertex_suggestions
from .parts import Text, bind, column, follow, row

_NONE = "(none)"
_USUAL_REACH = 20
_BOTH_DIRECTIONS = "A cycle counts each way round, and an edge there and back has length 2."


class QuestionControls:
    def __init__(self, state: State) -> None:
        self._state, self._is_listing = state, False
        self._opened: Opened | None = None
        titles = {mode.title: name for name, mode in MODES.items()}
        self._mode = bind(choice("What to count", titles), state, "mode", write=state.choose_mode)
        self._help, self._convention = Text(kind="help"), Text(kind="help")
        self._length = _Length(state)
        self._vertices = {
            field: bind(TextEntry(FIELDS[field].label), state, field, blank="")
            for field in VERTEX_FIELDS
        }
        self._conditions = ConditionList(state)
        self._attributes = {
            field: choice(FIELDS[field].label, [_NONE]) for field in ("weight", "sign", "label")
        }
        for field, select in self._attributes.items():
            select.param.watch(
                lambda event, field=field: self._on_attribute(field, event.new), "value"
            )
        self._numbers = {
            "samples": NumberEntry("Samples", 2, MOST_SAMPLES, value=state.samples),
            "seed": NumberEntry("Seed", 0),
        }
        others = self._numbers | {
            "rel_error": choice("Precision", {f"±{100 * e:g}%": e for e in PRECISIONS}),
            "method": choice(
                "Method", {explained(name): name for name in state.param.method.objects}
            ),
            "skip_unsigned": Tick(FIELDS["skip_unsigned"].label),
            "oriented": Tick(FIELDS["oriented"].label),
        }
        self._fields = self._vertices | self._attributes
        self._fields |= {field: bind(widget, state, field) for field, widget in others.items()}
        for box in self._numbers.values():
            _guard(state, box)
        watched = ["instance", "mode", "by_sign", "oriented", *PAGE_CONDITIONS, *self._attributes]
        follow(state, watched, self._update)

    def _on_attribute(self, field: str, value: str | None) -> None:
        if self._is_listing:
            return
        chosen: dict[str, Any] = {field: None if value == _NONE else value}
        if field == "sign" and field not in MODES[self._state.mode].required:
            # The drawing goes on showing the signs, whether or not the count is split by them.
            chosen = {"by_sign": False} if value == _NONE else chosen | {"by_sign": True}
        self._state.param.update(chosen)

    def _update(self) -> None:
        state, fields, question = self._state, self._state.fields, self._state.question
        self._help.show(question.kind.help)
        self._convention.show(_BOTH_DIRECTIONS * question.oriented)
        for field, widget in self._fields.items():
            widget.visible = field in fields
        if state.instance is None:
            return
        opened = state.instance.opened
        self._is_listing = True
        for field, select in self._attributes.items():
            there = opened.vertex_attributes if field == "label" else opened.edge_attributes
            chosen = state.asked_sign if field == "sign" else getattr(state, field)
            _offer(select, [_NONE, *there], chosen or _NONE)
        self._is_listing = False
        if opened is not self._opened:
            self._opened, names = opened, vertex_suggestions(opened)
            for widget in self._vertices.values():
                widget.suggestions = names

    def __panel__(self) -> Any:
        """A layout that takes in a widget loses the focus, so none does so around a menu in use."""
        fields = self._fields
        return column(
            self._mode,
            self._help,
            row(*self._vertices.values()),
            self._conditions,
            self._length,
            row(*self._attributes.values(), fields["method"]),
            row(fields["skip_unsigned"]),
            row(fields["rel_error"], fields["samples"], fields["seed"]),
            row(fields["oriented"]),
            self._convention,
            margin=(8, 0, 0, 0),
        )


def _offer(select: Any, options: list[str], chosen: str) -> None:
    select.param.update(options=list(dict.fromkeys([*options, chosen])), value=chosen)


def _guard(state: State, box: NumberEntry) -> None:
    box.param.watch(lambda *_: state.set_fault(box.label, box.fault), ["is_invalid", "visible"])


class _Length:
    """A slider, a box and a tick, which all show one bound."""

    def __init__(self, state: State) -> None:
        self._state, self._is_showing = state, False
        self._slider = Slider("Length ℓ, in edges", start=1, end=_USUAL_REACH, align="end")
        self._box = NumberEntry("Length", 1, LONGEST_LENGTH, "all", width=104, margin=(8, 4, 0, 4))
        self._every = Tick("Every length")
        follow(state, ["instance", "mode", "max_length"], self._show)
        for widget in (self._slider, self._box):
            widget.param.watch(lambda event: self._on_length(event.new), "value")
        self._box.param.watch(lambda event: self._on_every_length(event.new), "is_blank")
        self._every.param.watch(lambda event: self._on_every_length(event.new), "value")
        _guard(state, self._box)

    def _on_length(self, length: int) -> None:
        if not self._is_showing:
            self._state.max_length = length

    def _on_every_length(self, is_chosen: bool) -> None:
        if not self._is_showing:
            self._state.choose_every_length(is_chosen)

    def _show(self) -> None:
        state, length = self._state, self._state.bounded_length
        n_vertices = state.instance.opened.graph.n_vertices if state.instance else _USUAL_REACH
        is_every = state.question.max_length is None
        self._is_showing = True
        self._slider.param.update(
            end=max(min(n_vertices, _USUAL_REACH), length, 3),
            value=length,
            styles={"--slider-opacity": "0.4" if is_every else "1"},
        )
        self._box.param.update(value=length, is_blank=is_every, is_invalid=False)
        self._every.param.update(value=is_every, visible=not MODES[state.mode].needs_length)
        self._is_showing = False

    def __panel__(self) -> Any:
        return column(row(self._slider, self._box), self._every, margin=(3, 0))
