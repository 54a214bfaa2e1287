"""Chooses among the readings of a table, and says so when the runner-up is close."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from ...doubts import Doubt
from ..document import Document
from .ends import CLEAR_LEAD

T = TypeVar("T")


@dataclass(frozen=True)
class Reading(Generic[T]):
    value: T
    score: float  # A sum of evidence, on the scale of log odds.
    phrase: str  # Completes "… was read as".
    options: Mapping[str, Any]  # Those that ask for it.
    caution: str = ""  # A sentence to add where it is the runner-up.


def weigh(document: Document, subject: str, readings: Iterable[Reading[T]]) -> T:
    best, *others = sorted(readings, key=lambda reading: -reading.score)
    if others and best.score - (rival := others[0]).score < CLEAR_LEAD:
        cause = f"{subject} was read as {best.phrase}, but could be {rival.phrase}."
        cause = f"{cause} {rival.caution}".rstrip()
        document.findings.warn(Doubt(cause, f"Read as {rival.phrase}", rival.options, best.options))
    return best.value


def leave_out(document: Document, cause: str) -> None:
    """For rows that may have been meant as edges."""
    document.findings.warn(cause)
    document.findings.left_out.append(cause)
