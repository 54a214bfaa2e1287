"""Keeps the browser's address in step with the page, and the page with Back and Forward."""

from typing import Any
from urllib.parse import parse_qsl

import param
from panel.custom import JSComponent

from ..session.opening import LINKED
from ..session.sources import Source
from ..session.state import State
from ..views.parts import asset, follow
from .address import open_address, write_address


class History(JSComponent):
    """Panel's own location adds an entry for every change, and takes no notice of Back."""

    search = param.String()

    _esm = asset("history.js")

    def __init__(self, state: State, usual: Source | None) -> None:
        super().__init__(margin=0, width=0, height=0)
        self._state, self._usual, self._is_moving = state, usual, False
        follow(state, [*LINKED, "message"], self._write)

    def _write(self) -> None:
        if not self._is_moving and self._state.instance is not None:
            self.search = write_address(self._state)

    def _handle_msg(self, search: Any) -> None:
        self._is_moving, self.search = True, str(search)
        try:
            open_address(self._state, dict(parse_qsl(self.search[1:])), self._usual)
        finally:
            self._is_moving = False
        if not self._state.jobs.get("open"):
            self._write()
