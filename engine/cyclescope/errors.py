"""The one exception that bad input raises, and helpers for wording it."""

import difflib
from collections.abc import Iterable
from typing import Any

_LONGEST_QUOTE = 60
_MOST_LISTED = 12
_MOST_COMPARED = 50_000


class CyclescopeError(ValueError):
    """Bad input. The message names the cause and, where there is one, the mend."""


class Unanswerable(CyclescopeError):
    """The method asked for cannot answer this question."""

    def __init__(self, reason: str, mend: str) -> None:
        super().__init__(f"{reason} {mend}")
        self.reason = reason

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return CyclescopeError, (str(self),)


class ClusterError(CyclescopeError):
    """The cluster cannot be reached, or was lost. `result` has what was finished before that."""

    result: Any = None


def printable(text: str) -> str:
    """Spell out control characters, so that text cannot break a line or drive a terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def quoted(value: object) -> str:
    """A user's value, short and safe to put in a message."""
    from .basics.numerals import in_full  # It brings numpy, which a usage error does without.

    text = str(in_full(value) if isinstance(value, int) else value)
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "…"
    return f"'{printable(text)}'"


def listed(values: Iterable[object]) -> str:
    """The first few values, quoted."""
    every = list(values)
    shown = ", ".join(quoted(value) for value in every[:_MOST_LISTED])
    more = len(every) - _MOST_LISTED
    return f"{shown} and {more:,} more" if more > 0 else shown


def near_names(wanted: object, names: Iterable[object]) -> list[str]:
    """The names that `wanted` may be a slip for."""
    spelled = {
        str(name).casefold(): str(name)
        for name, _ in zip(names, range(_MOST_COMPARED), strict=False)
    }
    return [spelled[key] for key in difflib.get_close_matches(str(wanted).casefold(), spelled)]


def counted(number: int, singular: str, plural: str | None = None) -> str:
    """'1 edge', '2,000 edges'."""
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"
