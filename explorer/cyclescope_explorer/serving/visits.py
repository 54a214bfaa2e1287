"""Holds each visitor's graphs over a reload: in memory only, for a while, and for nobody else.

A visitor is a browser, known by a cookie with a random key. An address never holds the key.
"""

import secrets
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import panel as pn
import param
from panel.custom import JSComponent
from tornado.ioloop import IOLoop

from ..session.shelf import Shelf
from ..session.state import State
from ..views.parts import asset

SECONDS_HELD = 3600
MOST_ABSENT, MOST_BYTES_OF_THE_ABSENT = 200, 1 << 30


@dataclass
class _Visit:
    shelf: Shelf
    n_pages: int = 0
    left_at: float = 0.0


class Visits:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._visits: dict[str, _Visit] = {}

    def arrive(self, claims: Iterable[str], new: Shelf) -> tuple[str, Shelf]:
        """A key that was not given out here is never adopted, so nobody can plant one."""
        self.forget()
        key = next((claim for claim in claims if claim in self._visits), secrets.token_urlsafe())
        visit = self._visits.setdefault(key, _Visit(new))
        visit.n_pages += 1
        return key, visit.shelf

    def leave(self, key: str) -> None:
        visit = self._visits[key]
        visit.n_pages, visit.left_at = visit.n_pages - 1, self._clock()
        self.forget()

    def forget(self) -> None:
        """Those who have been away too long; and if there is no room, who left first."""
        absent = [(visit.left_at, key) for key, visit in self._visits.items() if not visit.n_pages]
        n_bytes, long_ago = 0, self._clock() - SECONDS_HELD
        for place, (left_at, key) in enumerate(sorted(absent, reverse=True)):
            n_bytes += self._visits[key].shelf.n_bytes
            if left_at <= long_ago or place >= MOST_ABSENT or n_bytes > MOST_BYTES_OF_THE_ABSENT:
                del self._visits[key]


class VisitorCookie(JSComponent):
    key = param.String()

    _esm = asset("visitor.js")


_visits = Visits()


def recognise(state: State) -> Any:
    """Give the state its visitor's shelf. The page must hold what this returns."""
    key, state.shelf = _visits.arrive(pn.state.cookies.values(), state.shelf)

    def leave(_: object) -> None:
        _visits.leave(key)
        IOLoop.current().call_later(SECONDS_HELD + 1, _visits.forget)

    pn.state.on_session_destroyed(leave)
    return VisitorCookie(key=key, margin=0, width=0, height=0)
