"""The warning before a long wait that nobody watches, and that nothing would end."""

import warnings

from .controls import Controls

LONG_WAIT_SECONDS = 60


class Caution:
    def __init__(self, controls: Controls, advice: str) -> None:
        self.is_due = not (controls.progress or controls.deadline.can_pass)
        self._advice = advice

    def warn(self, cause: str) -> None:
        """Only the first is given."""
        if self.is_due:
            self.is_due = False
            warnings.warn(
                f"{cause} Ctrl-C stops it, and so would `time_limit`. {self._advice}", stacklevel=2
            )

    def expect(self, what: str, seconds: float) -> None:
        if seconds > LONG_WAIT_SECONDS:
            self.warn(f"{what} is expected to take {_roughly(seconds)}.")


def _roughly(seconds: float) -> str:
    return f"{seconds:,.0f} s" if seconds < 1e8 else "years"
