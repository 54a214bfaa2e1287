"""What Panel's link to a notebook needs, so that it loses nothing."""

from collections.abc import Callable
from typing import Any

import panel as pn
import param
from panel.custom import JSComponent

from .parts import STYLESHEET, WIDE, asset, column


class Beacon(JSComponent):
    """Says when the browser has drawn it. What a notebook sends before then is lost."""

    _esm = "export function render({ model }) { setTimeout(() => model.send_msg({})); }"

    def __init__(self, on_drawn: Callable[[], None]) -> None:
        super().__init__(margin=0, width=0, height=0)
        self._on_drawn = on_drawn

    def _handle_msg(self, _: Any) -> None:
        self._on_drawn()


class KernelLink(JSComponent):
    """Sends `view` each time that the browser draws the cell's output, as after a reload.

    A notebook saves an output as it first was, and draws that again. So the output holds only this
    link, which calls the kernel, and says so if there is no answer.
    """

    text = param.String(
        "The kernel does not answer, so this explorer cannot respond. If the kernel is busy, wait "
        "for it. If it was restarted or the notebook was reopened, run this cell again."
    )

    _esm = asset("kernel-link.js")
    _stylesheets = [STYLESHEET]  # noqa: RUF012

    def __init__(self, view: Any, start: Callable[[], None], pause: Callable[[], None]) -> None:
        super().__init__(margin=0, **WIDE)
        self._view, self._start, self._pause = view, start, pause
        self._callers: set[str] = set()
        self._place = column()
        self.box = column(self, self._place)

    def _handle_msg(self, message: Any) -> None:
        if (caller := str(message["caller"])) not in self._callers:
            self._callers.add(caller)
            self._place.objects = []  # The browser has none of what was sent before.
            self._place.objects = [self._view, Beacon(self._start)]
            self._pause()
        self._send_msg({})


class InOrder(pn.Column):
    """Takes a notebook's batch of events one at a time.

    Panel would run the clicks first and lose the rest, and Bokeh drops a whole batch if one event
    is from a widget that has gone.
    """

    def _on_msg(self, ref: str, manager: Any, msg: Any) -> None:
        for event in msg["content"]["events"]:
            super()._on_msg(ref, manager, msg | {"content": msg["content"] | {"events": [event]}})
