"""What is the same for every visitor of one server: a sample's layout, and its opening counts."""

import math
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from .sources import Source

Value = TypeVar("Value")

FOR_GOOD = math.inf
WHILE_A_CLASS_ARRIVES = 30.0  # Seconds, for what depends on how busy the machine is.
_MOST_ENTRIES = 32


@dataclass
class _Entry:
    turn: threading.Lock = field(default_factory=threading.Lock)
    value: Any = None
    until: float = -math.inf


class SharedCache:
    """Holds only what any visitor could ask for, so nothing of an uploaded file."""

    def __init__(self, shown_to_all: Source | None = None) -> None:
        self._shown_to_all = shown_to_all
        self._entries: OrderedDict[Hashable, _Entry] = OrderedDict()
        self._guard = threading.Lock()

    def get(
        self,
        source: Source,
        what: Hashable,
        make: Callable[[], Value],
        lasts: Callable[[Value], float],
        check: Callable[[], None],
    ) -> Value:
        """One visitor makes it while the others wait. It holds for `lasts(it)` seconds."""
        if not source.address and source is not self._shown_to_all:
            return make()
        entry = self._entry((repr(source.address), repr(source.options), what))
        while not entry.turn.acquire(timeout=0.1):
            check()
        try:
            if time.monotonic() < entry.until:
                shared: Value = entry.value
                return shared
            value = make()
            seconds = lasts(value)
            entry.value, entry.until = value if seconds else None, time.monotonic() + seconds
            return value
        finally:
            entry.turn.release()

    def _entry(self, key: Hashable) -> _Entry:
        with self._guard:
            entry = self._entries.setdefault(key, _Entry())
            self._entries.move_to_end(key)
            if len(self._entries) > _MOST_ENTRIES:
                self._entries.popitem(last=False)
            return entry
