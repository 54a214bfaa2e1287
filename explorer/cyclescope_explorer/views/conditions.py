"""Which cycles: a list of conditions, one menu that adds to it, and the form of one of them."""

from typing import Any

import param
from panel.custom import JSComponent

import cyclescope as cs
from cyclescope.errors import listed

from ..answers.conditions import (
    LISTED,
    Columns,
    columns_of,
    faults_of_list,
    in_use,
    on_offer,
    unknown,
)
from ..answers.fields import PAGE_CONDITIONS
from ..answers.forms import BadEntry, at_once, boxes, entered
from ..answers.options import in_page
from ..answers.phrases import condition_phrases
from ..answers.wording import legible
from ..session.state import State
from .parts import WIDE, asset, follow

_WATCHED = ["instance", "mode", "sign", "by_sign", "weight", "skip_unsigned", *PAGE_CONDITIONS]


class ConditionList(JSComponent):
    """One component draws it all, so that the keyboard keeps its place as rows come and go."""

    content = param.Dict(default={"title": "", "rows": [], "menu": [], "form": None})

    _esm = asset("conditions.js")
    _stylesheets = [asset("fields.css"), asset("conditions.css")]  # noqa: RUF012

    def __init__(self, state: State) -> None:
        super().__init__(margin=(2, 4, 6, 4), **WIDE)
        self._state, self._graph, self._columns = state, None, Columns([], [], [])
        self._form: dict[str, Any] | None = None
        self._n_forms = 0
        self._before: dict[str, Any] = {}  # The form's fields as Cancel would leave them,
        self._expected: dict[str, Any] = {}  # and as the form has left them.
        follow(state, _WATCHED, self._show)

    def _handle_msg(self, message: Any) -> None:
        action, name = message.get("action"), message.get("name")
        if name not in LISTED or self._state.instance is None:
            return
        is_open = self._form is not None and self._form["name"] == name
        if action == "add" and name in dict(self.content["menu"]):
            self._open(name, at_once(name, self._state.question, self._columns))
        elif action == "edit" and name in in_use(self._state.question):
            self._open(name, {})
        elif action == "remove":
            self._state.remove_condition(name)
        elif action in ("apply", "leave") and is_open:
            self._enter(name, message["texts"], stays_open=action == "leave")
        elif action == "cancel" and is_open:
            self._set(self._before)
            self._close()
        self._show()

    def _fields(self, name: str) -> dict[str, Any]:
        return {own: getattr(self._state, own) for own in (name, *LISTED[name].details)}

    def _set(self, fields: dict[str, Any]) -> None:
        self._expected = self._expected | fields
        self._state.param.update(fields)

    def _open(self, name: str, fields: dict[str, Any]) -> None:
        state = self._state
        self._close()
        self._before = self._expected = self._fields(name)
        self._set(fields)
        graph = state.instance.opened.graph
        if own := boxes(name, state.question, graph, self._columns):
            self._n_forms += 1
            self._form = {
                "key": self._n_forms,
                "name": name,
                "title": LISTED[name].title.rstrip("…"),
                "help": LISTED[name].help,
                "boxes": [box._asdict() for box in own],
                "fault": None,
            }

    def _enter(self, name: str, texts: list[str], stays_open: bool) -> None:
        """What is typed also holds once the focus leaves, as in any other box."""
        state, form = self._state, self._form
        assert form is not None
        labelled = {box["label"]: str(text) for box, text in zip(form["boxes"], texts, strict=True)}
        try:
            fields = entered(name, labelled, state.instance.opened.graph, state.instance.graph)
        except BadEntry as error:
            self._form = form | {"fault": {"label": error.label, "text": in_page(str(error))}}
            state.set_fault("form", f"Mend or cancel the condition “{form['title']}”.")
            return
        self._set(fields)
        self._close()
        self._form = form | {"fault": None} if stays_open else None

    def _close(self) -> None:
        self._form = None
        self._state.set_fault("form", "")

    def _show(self) -> None:
        state = self._state
        if state.instance is None:
            return
        question, graph = state.question, state.instance.opened.graph
        if graph is not self._graph:
            opened = state.instance.opened
            signed = opened.usual_sign if opened.has_negative_edges else None
            self._graph, self._columns = graph, columns_of(graph, signed)
            self._close()
        if self._form and self._fields(self._form["name"]) != self._expected:
            self._close()  # Something else has changed its condition.
        self.content = {
            "title": "paths" if question.kind.paths else "cycles",
            "rows": self._rows(),
            "menu": [
                [name, LISTED[name].title] for name in on_offer(question, graph, self._columns)
            ],
            "form": self._form,
        }

    def _rows(self) -> list[dict[str, Any]]:
        question, graph = self._state.question, self._state.instance.opened.graph
        phrases = condition_phrases(question, graph.directed)
        faults, absent = faults_of_list(question, graph), unknown(question, graph)
        return [
            {
                "name": name,
                "text": legible(", ".join(str(p) for p in phrases if p.condition == name))
                or LISTED[name].title,
                "help": LISTED[name].help,
                "has_form": bool(boxes(name, question, graph, self._columns)),
                "fault": faults.get(name, ""),
                "note": _not_there(absent[name], graph) if name in absent else "",
                "absent": legible(", ".join(absent.get(name, ()))),
            }
            for name in in_use(question)
        ]


def _not_there(absent: list[str], graph: cs.Graph) -> str:
    """A pasted list often differs from the file only in its capitals."""
    wanted = {name.casefold() for name in absent}
    alike = [name for name in map(str, graph.names) if name.casefold() in wanted]
    hint = f" Capitals matter: it has {listed(alike)}." if alike else ""
    return f"Not in this graph: {listed(absent)}.{hint}"
