"""Timed runs: the sieve's growth, and the race between methods."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Any

import pandas as pd

from ..errors import CyclescopeError, Unanswerable
from ..methods import METHODS
from ..methods.ayz import LONGEST as AYZ_LONGEST
from ..questions.results import Counts
from ..running.controls import Controls, Progress
from ..running.deadline import Cancelled
from ..running.warmup import make_ready
from .growth import GrowthFit, fit_growth

# Asks one question, up to a length.
Asker = Callable[[int, Controls], Counts]

_SHORTEST_TIMED_SECONDS = 1e-3  # Below this, a whole run is too noisy to fit.


@dataclass(frozen=True)
class Lap:
    """One method's run. `remark` says why it fell short, if it did."""

    method: str
    counts: Counts | None
    remark: str = ""
    is_interrupted: bool = False
    """Whether it has had less than its time, since it was stopped or is still running."""

    @classmethod
    def interrupted(cls, method: str, counts: Counts | None) -> "Lap":
        where = "" if counts is None else f" at length {len(counts) + 1}"
        return cls(method, counts, f"Stopped{where}.", is_interrupted=True)

    def cumulative(self, what: str = "seconds") -> dict[int, float]:
        """The seconds, or work, to count every length up to each one that took a search."""
        costs = getattr(self.counts, what, {})
        totals = zip(costs, accumulate(costs.values()), strict=True)
        return {length: total for length, total in totals if costs[length]}


def run_lap(
    ask: Asker, method: str, max_length: int, controls: Controls, time_limit: float | None
) -> Lap:
    try:
        make_ready(METHODS[method], controls.deadline)
    except Cancelled:
        return Lap.interrupted(method, None)
    longest = min(max_length, AYZ_LONGEST) if method == "ayz" else max_length
    try:
        counts = ask(longest, replace(controls, method=method, time_limit=time_limit))
    except Unanswerable as error:
        return Lap(method, None, error.reason)
    if counts.complete:
        return Lap(method, counts, f"Stops at length {longest}." if longest < max_length else "")
    if controls.deadline.is_set():
        return Lap.interrupted(method, counts)
    return Lap(method, counts, f"Ran out of time ({time_limit:g} s) at length {len(counts) + 1}.")


@dataclass(frozen=True)
class Growth:
    """The sieve's cost for each length, on one thread, as in the paper."""

    lap: Lap

    @property
    def complete(self) -> bool:
        return not self.lap.is_interrupted

    def fit(self, what: str) -> GrowthFit:
        costs = self.lap.cumulative(what)
        if what == "seconds" and len(costs) > 3 and max(costs.values()) < _SHORTEST_TIMED_SECONDS:
            raise CyclescopeError("Too few usable points: the run was too quick to time.")
        return fit_growth(costs, costs.values())

    def to_frame(self) -> pd.DataFrame:
        seconds, work = self.lap.cumulative(), self.lap.cumulative("work")
        rows = [(length, taken, work.get(length, 0)) for length, taken in seconds.items()]
        return pd.DataFrame(rows, columns=["length", "seconds", "subgraphs"])


def measure_growth(
    ask: Asker, max_length: int, controls: Controls, time_limit: float | None
) -> Growth:
    relayed = _relaying(controls, lambda counts: Growth(Lap.interrupted("sieve", counts)))
    stepwise = replace(relayed, threads=1, stepwise=True)
    return Growth(run_lap(ask, "sieve", max_length, stepwise, time_limit))


@dataclass(frozen=True)
class Race:
    laps: tuple[Lap, ...]
    threads: int

    @property
    def complete(self) -> bool:
        return not any(lap.is_interrupted for lap in self.laps)

    def disagreements(self) -> list[int]:
        """The lengths at which two methods gave different counts."""
        return [length for length, counts in self._by_length().items() if len(set(counts)) > 1]

    def compared_to(self) -> int:
        """The greatest length that two methods finished."""
        return max((n for n, counts in self._by_length().items() if len(counts) > 1), default=0)

    def to_frame(self) -> pd.DataFrame:
        rows = [
            (lap.method, length, seconds, lap.counts[length])
            for lap in self.laps
            if lap.counts is not None
            for length, seconds in lap.cumulative().items()
        ]
        return pd.DataFrame(rows, columns=["method", "length", "seconds", "count"], dtype=object)

    def _by_length(self) -> dict[int, list[Any]]:
        found: dict[int, list[Any]] = {}
        for lap in self.laps:
            for length, count in (lap.counts or {}).items():
                found.setdefault(length, []).append(count)
        return found


def race(
    ask: Asker,
    max_length: int,
    controls: Controls,
    time_limit: float | None,
    methods: Sequence[str] = tuple(METHODS),
) -> Race:
    """Run the methods one after another, each with the same threads and its own time limit."""
    laps: list[Lap] = []
    for place, method in enumerate(methods):

        def so_far(counts: Counts, method: str = method) -> Race:
            return Race((*laps, Lap.interrupted(method, counts)), controls.n_threads)

        relayed = _relaying(controls, so_far, place, len(methods))
        laps.append(run_lap(ask, method, max_length, relayed, time_limit))
    return Race(tuple(laps), controls.n_threads)


def _relaying(
    controls: Controls, wrap: Callable[[Counts], object], place: int = 0, n_laps: int = 1
) -> Controls:
    """Controls that pass one lap's progress on as the whole run's."""
    listener, wrapped = controls.progress, {}
    if listener is None:
        return controls

    def relay(progress: Progress) -> None:
        if len(progress.result) not in wrapped:
            wrapped[len(progress.result)] = wrap(progress.result)
        share, result = (place + progress.share) / n_laps, wrapped[len(progress.result)]
        listener(replace(progress, share=share, seconds_left=None, result=result))

    return replace(controls, progress=relay)
