"""How far a result has got. Its badges, its sentence and its exports are all made from this."""

from dataclasses import dataclass
from enum import Enum
from typing import Any


class Phase(Enum):
    RUNNING = "running"
    FINISHED = "finished"
    STOPPED = "stopped"
    LIMITED = "ended by a limit"
    FAILED = "ended by an error"


@dataclass(frozen=True)
class Status:
    phase: Phase
    cause: str = ""
    """A sentence on what ended it early, where that was not Stop."""
    is_out_of_date: bool = False
    """Whether the controls have moved on to another question."""

    @property
    def is_running(self) -> bool:
        return self.phase is Phase.RUNNING

    @property
    def is_finished(self) -> bool:
        """Only then may a conclusion be drawn."""
        return self.phase is Phase.FINISHED

    def labels(self, finished: str, running: str) -> list[str]:
        """For its badges. The first two phases have a word for each kind of result."""
        own = finished if self.is_finished else running if self.is_running else "Partial"
        return [label for label in ("Out of date" * self.is_out_of_date, own) if label]

    @property
    def sentence(self) -> str:
        """Why it ended early, if it did."""
        return self.cause or "Stopped early." * (self.phase is Phase.STOPPED)

    @property
    def settings(self) -> dict[str, Any]:
        own = {"complete": self.is_finished, "status": self.phase.value}
        return own | ({"out_of_date": True} if self.is_out_of_date else {})


RUNNING, FINISHED, STOPPED = Status(Phase.RUNNING), Status(Phase.FINISHED), Status(Phase.STOPPED)
