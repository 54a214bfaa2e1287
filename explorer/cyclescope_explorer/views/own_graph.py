"""Typing a graph's edges, or generating one."""

from typing import Any

import param
from panel.custom import JSComponent

from cyclescope import CyclescopeError

from ..session.generators import GENERATORS, generated
from ..session.sources import TYPED
from ..session.state import State
from .fields import NumberEntry, choice, refuses
from .parts import WIDE, Text, asset, button, column, follow, row, wrapping


class EdgeBox(JSComponent):
    label = param.String("Type or paste edges, one a line")
    placeholder = param.String("a-b\nb-c\nor a->b for an arc")
    text = param.String()
    most = param.Integer(1_000_000, doc="Characters.")
    is_wanted = param.Boolean(doc="Until it has come into sight and taken the focus.")

    _esm = asset("typing.js")
    _stylesheets = [asset("fields.css"), asset("typing.css")]  # noqa: RUF012

    def __init__(self, state: State) -> None:
        super().__init__(margin=(8, 4, 6, 4), is_wanted=state.wants_to_type, **WIDE)
        self._state, self._shown = state, ""
        follow(state, ["instance"], self._show_typed)
        follow(state, ["wants_to_type"], lambda: self.param.update(is_wanted=state.wants_to_type))
        self.param.watch(lambda event: state.param.update(wants_to_type=event.new), "is_wanted")

    def _show_typed(self) -> None:
        """What is being typed stays, until other edges are read."""
        view = self._state.held(TYPED)
        if view and view.source.typed and view.source.typed != self._shown:
            self.text = self._shown = view.source.typed

    def _handle_msg(self, text: Any) -> None:
        self._shown = str(text)
        self.text = self._shown
        self._state.type_edges(self._shown)


class OwnGraph:
    def __init__(self, state: State) -> None:
        self._state = state
        kinds = {generator.title: name for name, generator in GENERATORS.items()}
        self._kind = choice("Generator", kinds, width=270)
        self._size = NumberEntry("Size", 0, value=8)
        self._place_of_size = row(sizing_mode=None)
        self._seed = NumberEntry("Graph seed", 0, value=1, width=116)
        follow(self._kind, ["value"], self._bound_size)

    def _bound_size(self) -> None:
        """A box's range is fixed when it is made."""
        own, size = GENERATORS[self._kind.value], self._size.value
        self._size = NumberEntry("Size", own.least, own.most, value=size, width=104)
        self._place_of_size.objects = [self._size]

    def _generate(self) -> None:
        if refuses(self._state, self._size, self._seed):
            return
        try:
            self._state.open(generated(self._kind.value, self._size.value, self._seed.value))
        except CyclescopeError as error:
            self._state.complain(str(error), "graph")

    def __panel__(self) -> Any:
        generate = button("Generate", self._generate, align="center")
        return column(
            Text("Your own graph", kind="heading"),
            EdgeBox(self._state),
            wrapping(self._kind, self._place_of_size, self._seed, generate),
            styles={"flex": "none", "max-height": "none"},
        )
