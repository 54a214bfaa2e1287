"""The steps that plain Python may take before it gives way."""

import math
from collections.abc import Callable

SECONDS_PER_STEP = 2e-7


class GaveWay(Exception):
    """The next piece of work would cost more than is left, or the count is cancelled."""


class Purse:
    def __init__(
        self, steps: int, is_cancelled: Callable[[], bool] = bool, memory: float = math.inf
    ) -> None:
        self.spent, self._steps, self._memory = 0, steps, memory
        self._is_cancelled = is_cancelled

    def pay(self, steps: int, n_bytes: int = 0) -> None:
        """In advance, so that no work is begun that cannot be finished."""
        if self.spent + steps > self._steps or n_bytes > self._memory or self._is_cancelled():
            raise GaveWay
        self.spent += steps

    def share(self, n_parts: int) -> "Purse":
        """One of so many equal parts of what is left. What it spends is still to be added here."""
        return Purse((self._steps - self.spent) // n_parts, self._is_cancelled, self._memory)
