"""The controls that put the question."""

from typing import Any

import panel_material_ui as pmui

from cyclescope.for_apps import LONGEST_LENGTH

from ..answers.modes import MODES, PRECISIONS
from ..answers.options import SKIP_UNSIGNED
from ..session.instances import Opened
from ..session.state import State
from .fields import NumberEntry, TextEntry, choice, vertex_suggestions
from .parts import WIDE, Text, bind, column, follow, row

_NONE = "(none)"
_USUAL_REACH = 20


class QuestionControls:
    def __init__(self, state: State) -> None:
        self._state = state
        self._opened: Opened | None = None
        titles = {mode.title: name for name, mode in MODES.items()}
        self._mode = bind(
            choice("What to count", titles),
            state,
            "mode",
            write=state.choose_mode,
        )
        self._help = Text(kind="help")
        self._vertices = {
            field: bind(TextEntry(label), state, field, blank="")
            for field, label in (("through", "Vertex"), ("source", "From"), ("target", "To"))
        }
        self._attributes = {
            field: choice(label, [_NONE])
            for field, label in (("weight", "Weight"), ("sign", "Sign"), ("label", "Label"))
        }
        precisions = {f"±{100 * error:g}%": error for error in PRECISIONS}
        self._fields = self._vertices | self._attributes
        self._fields["rel_error"] = bind(choice("Precision", precisions), state, "rel_error")
        self._fields["seed"] = bind(NumberEntry("Seed", 0), state, "seed")
        skip = pmui.Switch(label=SKIP_UNSIGNED.label, size="small", margin=(4, 8, 0, 8))
        self._skip = bind(skip, state, "skip_unsigned")
        self._slider = pmui.IntSlider(
            label="Length ℓ, in edges",
            start=1,
            end=_USUAL_REACH,
            show_value=False,
            size="small",
            margin=(0, 12),
            **WIDE,
        )
        self._length = NumberEntry(
            "Length", 1, LONGEST_LENGTH, "all", width=104, margin=(8, 4, 0, 4)
        )
        self._every = pmui.Switch(label="Every length", size="small", margin=(0, 8, 6, 8))
        self._is_showing_length = False
        follow(state, ["instance", "mode", "max_length"], self._show_length)
        for widget in (self._slider, self._length):
            widget.param.watch(lambda event: self._on_length(event.new), "value")
        self._length.param.watch(lambda event: self._on_every_length(event.new), "is_blank")
        self._every.param.watch(lambda event: self._on_every_length(event.new), "value")
        self._method = bind(
            choice("Method", state.param.method.objects),
            state,
            "method",
        )
        switch = pmui.Switch(label="Both directions", size="small", margin=(4, 8, 0, 8))
        convention = Text(
            "As in the paper: a cycle counts each way round, and an edge there and back has "
            "length 2.",
            kind="help",
        )
        self._oriented = column(bind(switch, state, "oriented"), convention)
        self._is_listing = False
        for field, select in self._attributes.items():
            select.param.watch(
                lambda event, field=field: self._on_attribute(field, event.new), "value"
            )
        follow(state, ["instance", "mode", *self._attributes], self._update)

    def _on_attribute(self, field: str, value: str | None) -> None:
        if not self._is_listing:
            setattr(self._state, field, None if value == _NONE else value)

    def _on_length(self, length: int) -> None:
        if not self._is_showing_length:
            self._state.max_length = length

    def _on_every_length(self, is_chosen: bool) -> None:
        if not self._is_showing_length:
            self._state.choose_every_length(is_chosen)

    def _show_length(self) -> None:
        state, length = self._state, self._state.bounded_length
        n_vertices = state.instance.opened.graph.n_vertices if state.instance else _USUAL_REACH
        is_every = state.question.max_length is None
        self._is_showing_length = True
        self._slider.param.update(
            end=max(min(n_vertices, _USUAL_REACH), length, 3),
            value=length,
            styles={"opacity": "0.65" if is_every else "1"},
        )
        self._length.param.update(value=length, is_blank=is_every)
        self._every.param.update(value=is_every, visible=not MODES[state.mode].needs_length)
        self._is_showing_length = False

    def _update(self) -> None:
        state, mode = self._state, MODES[self._state.mode]
        self._help.show(mode.help)
        for field, widget in self._fields.items():
            widget.visible = field in mode.fields
        self._skip.visible = "skip_unsigned" in mode.fields and state.sign is not None
        self._method.visible = mode.is_exact
        if state.instance is None:
            return
        opened = state.instance.opened
        self._oriented.visible = not opened.graph.directed and state.mode != "path-matrix"
        self._is_listing = True
        for field, select in self._attributes.items():
            there = opened.vertex_attributes if field == "label" else opened.edge_attributes
            chosen = getattr(state, field) or _NONE
            select.param.update(options=list(dict.fromkeys([_NONE, *there, chosen])), value=chosen)
        self._is_listing = False
        if opened is not self._opened:
            self._opened, names = opened, vertex_suggestions(opened)
            for widget in self._vertices.values():
                widget.suggestions = names

    def __panel__(self) -> Any:
        fields = self._fields
        return column(
            self._mode,
            self._help,
            row(*self._vertices.values()),
            row(self._slider, self._length),
            self._every,
            row(*self._attributes.values(), self._method),
            self._skip,
            row(fields["rel_error"], fields["seed"]),
            self._oriented,
            margin=(8, 0, 0, 0),
        )
