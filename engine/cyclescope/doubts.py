"""What a reading presumed, and the options that settle it."""

import sys
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

_OWN_PACKAGE = __name__.partition(".")[0]


@dataclass(frozen=True)
class Doubt:
    """A presumption that may change the counts.

    `cause` is in plain words and names no option. `other` holds the options that take the other
    reading, which `action` names as a button would. `keep` holds those that confirm this one.
    """

    cause: str
    action: str = ""
    other: Mapping[str, Any] = field(default_factory=dict)
    keep: Mapping[str, Any] = field(default_factory=dict)

    def __str__(self) -> str:
        if not self.other:
            return self.cause
        given = " and ".join(f"`{name}={value!r}`" for name, value in self.other.items())
        action = self.action[0].lower() + self.action[1:]
        return f"{self.cause} To {action}, give the option{'s' * (len(self.other) > 1)} {given}."


class CyclescopeWarning(UserWarning):
    """The reading of a graph is in doubt. The text is in `graph.notes` too."""


def direction_doubt(cause: str, directed: bool = False) -> Doubt:
    """For a graph that was presumed to be `directed`, or not."""
    action = "Read as undirected" if directed else "Read as directed"
    return Doubt(cause, action, {"directed": not directed}, {"directed": directed})


def warn_of(doubts: Iterable[Doubt]) -> None:
    """Each warning points at the caller's own line, however deep the call."""
    for doubt in doubts:
        level, frame = 1, sys._getframe()
        while frame.f_back and frame.f_globals.get("__name__", "").split(".")[0] == _OWN_PACKAGE:
            level, frame = level + 1, frame.f_back
        warnings.warn(str(doubt), CyclescopeWarning, stacklevel=level)
