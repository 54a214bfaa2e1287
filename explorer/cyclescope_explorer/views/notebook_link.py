"""What Panel's link to a notebook needs, so that it loses nothing."""

from collections.abc import Callable
from itertools import groupby
from typing import Any

import panel as pn
from panel.custom import JSComponent

from .parts import asset


class Beacon(JSComponent):
    """Says when the browser has drawn it. What a notebook sends before then is lost."""

    _esm = asset("beacon.js")

    def __init__(self, on_drawn: Callable[[], None]) -> None:
        super().__init__(margin=0, width=0, height=0)
        self._on_drawn = on_drawn

    def _handle_msg(self, _: Any) -> None:
        self._on_drawn()


class InOrder(pn.Column):
    """A notebook sends events in batches. Panel runs the clicks first, and loses the rest."""

    def _on_msg(self, ref: str, manager: Any, msg: Any) -> None:
        for _, events in groupby(msg["content"]["events"], lambda event: event["kind"]):
            content = msg["content"] | {"events": list(events)}
            super()._on_msg(ref, manager, msg | {"content": content})
