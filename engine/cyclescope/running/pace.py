"""Turns finished tasks into a share done and a time left."""

import time

_TRUST_AFTER_SECONDS = 0.5


class Pace:
    """All its amounts are expected seconds, which it scales by how fast they really go."""

    def __init__(self) -> None:
        self._start = self._round_start = time.perf_counter()
        self._round = self._done = 0.0
        self._later: float | None = None
        self._share = 0.0

    def start_round(self, seconds: float, later: float | None) -> None:
        self._round_start = time.perf_counter()
        self._round, self._done, self._later = seconds, 0.0, later

    def advance(self, seconds: float) -> None:
        self._done += seconds

    def read(self, under_way: float = 0.0) -> tuple[float, float | None]:
        if self._later is None:
            return self._share, None
        now, done = time.perf_counter(), self._done + under_way
        trust = min(_TRUST_AFTER_SECONDS, 0.1 * self._round) + 0.02 * self._round + 1e-9
        pace = (now - self._round_start + trust) / (done + trust)
        left = (max(self._round - done, 0.0) + self._later) * pace
        elapsed = now - self._start
        self._share = max(self._share, min(elapsed / (elapsed + left), 0.99))
        return self._share, left
