"""The steps that plain Python may take before it gives up."""

import math
from collections.abc import Callable

SECONDS_PER_STEP = 2e-7


class BudgetExceeded(Exception):
    """The next piece of work would cost more than is left, or the count is cancelled."""


class StepBudget:
    def __init__(
        self, steps: int, is_cancelled: Callable[[], bool] = bool, memory: float = math.inf
    ) -> None:
        self.spent, self._steps, self._memory = 0, steps, memory
        self.is_cancelled = is_cancelled

    @property
    def left(self) -> int:
        return self._steps - self.spent

    def spend(self, steps: int, n_bytes: int = 0) -> None:
        """In advance, so that no work is begun that cannot be finished."""
        if self.spent + steps > self._steps or n_bytes > self._memory or self.is_cancelled():
            raise BudgetExceeded
        self.spent += steps

    def share(self, n_parts: int) -> "StepBudget":
        """One of so many equal parts of what is left. What it spends is still to be added here."""
        return StepBudget(self.left // n_parts, self.is_cancelled, self._memory)
