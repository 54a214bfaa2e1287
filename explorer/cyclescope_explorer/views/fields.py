"""Menus and boxes to type in, made of the browser's own controls.

Material's menu cannot be opened by keyboard. Its boxes drop a second entry after Enter, and write
an old value back when the focus passes through them.
"""

from typing import Any

import panel as pn
import param
from panel.custom import JSComponent

from ..answers.fields import LARGEST_SEED
from ..session.instances import Opened
from ..session.state import State
from .parts import WIDE, asset

_STYLESHEET = asset("fields.css")
_MOST_SUGGESTED = 2_000


def _look(params: dict[str, Any]) -> dict[str, Any]:
    size = {} if "width" in params else WIDE
    return {"margin": (6, 4), "stylesheets": [_STYLESHEET], **size} | params


class _Entry(JSComponent, pn.widgets.WidgetBase):
    html_attributes = param.Dict()
    is_blank = param.Boolean(doc="Shows the placeholder for the value, until one is typed.")
    is_invalid = param.Boolean(doc="Shows what it has refused, in place of the value.")

    _esm = asset("entry.js")


class TextEntry(_Entry):
    value = param.String(default="")
    suggestions = param.List()

    def __init__(self, label: str, placeholder: str = "", **params: Any) -> None:
        attributes = {"placeholder": placeholder, "autocomplete": "off", "spellcheck": "false"}
        super().__init__(label=label, html_attributes=attributes, **_look(params))


class NumberEntry(_Entry):
    """Takes whole numbers if `least` is an int. The browser explains what it refuses."""

    value = param.Number(default=0)

    def __init__(
        self,
        label: str,
        least: float,
        most: float = LARGEST_SEED,
        placeholder: str = "",
        **params: Any,
    ) -> None:
        step = 1 if isinstance(least, int) else "any"
        attributes = {"type": "number", "min": least, "max": str(most), "step": step}
        attributes |= {"placeholder": placeholder, "required": ""}
        super().__init__(label=label, html_attributes=attributes, **_look(params))
        self.param.value.bounds = (least, most)
        kind = "a whole number" if step == 1 else "a number"
        self._rule = f"“{label}” must be {kind} from {least:,} to {most:,}."

    @property
    def fault(self) -> str:
        return self._rule if self.is_invalid and self.visible else ""


def refuses(state: State, *boxes: NumberEntry) -> bool:
    """Whether one of these shows what it has not taken. If so, the page says why."""
    if fault := " ".join(filter(None, (box.fault for box in boxes))):
        state.complain(fault, "run")
    return bool(fault)


class Tick(JSComponent, pn.widgets.WidgetBase):
    """Material's switch sends a stale value back if the server changes it twice in a moment."""

    value = param.Boolean(default=False)

    _esm = asset("tick.js")

    def __init__(self, label: str) -> None:
        super().__init__(label=label, **_look({"margin": (2, 8)}))


class Slider(JSComponent, pn.widgets.WidgetBase):
    """Material's slider sends stale values back, as its switch does."""

    value = param.Integer(default=0)
    start = param.Integer(default=0)
    end = param.Integer(default=1)
    is_captioned = param.Boolean(default=True, doc="Otherwise only screen readers get the label.")
    waits_for_release = param.Boolean(default=False)

    _esm = asset("slider.js")

    def __init__(self, label: str, **params: Any) -> None:
        super().__init__(label=label, **_look({"margin": (0, 8)} | params))


class Menu(JSComponent, pn.widgets.WidgetBase):
    """For options that may change as it is first drawn, which breaks Bokeh's own menu."""

    options = param.List(doc="Pairs of a text and a value.")
    value = param.Integer(default=0)

    _esm = asset("menu.js")

    def __init__(self, label: str, **params: Any) -> None:
        super().__init__(label=label, **_look(params))


def choice(label: str, options: Any = (), **params: Any) -> Any:
    return pn.widgets.Select(label=label, options=options or [], **_look(params))


def vertex_suggestions(opened: Opened) -> list[str]:
    return [str(name) for name in opened.graph.names[:_MOST_SUGGESTED]]
