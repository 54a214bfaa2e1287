"""Chooses the method for each length of one piece, by forecasts and by what has been timed."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np

from ..errors import Unanswerable
from ..kernels.search import ANYWHERE
from ..methods.protocol import Method, Parallelism, Stage, Sums, Sweep
from ..problems.pieces import Piece
from ..problems.problem import Problem
from .attempts import Attempt
from .controls import Controls
from .loading import KernelSet
from .piece_kernels import PieceKernels
from .spans import SPAN_FROM, can_span, furthest_leap, furthest_span, most_leap_seconds
from .takeover import LONG_FROM, Offer, Rivals, Takeover

_QUICK_SECONDS = 0.004
_UNPLANNED_SECONDS = 0.003
_PROBING_SHARE = 0.01
_MOST_PATIENCE = 0.03
_LEAST_GROWTH, _USUAL_GROWTH = 1.5, 5.0
_LEVEL = 1.5


class MethodChooser:
    def __init__(
        self,
        piece: Piece,
        problem: Problem,
        methods: list[Method],
        controls: Controls,
        memory: int,
        load: Callable[[list[KernelSet]], None],
    ) -> None:
        """`memory` is one thread's share of the budget."""
        self.piece = piece
        self.length = piece.next_length(problem.min_length)
        self.last_stage: Stage | None = None
        self.longest = min(problem.longest, piece.longest)
        self._kernels = PieceKernels(piece, self.length, self.longest, load)
        self._methods = [method for method in methods if not method.sweeps_to_the_end]
        self._method = methods[0]
        self._takeovers = [
            Takeover(method, self._methods, piece, self.longest, self._kernels)
            for method in methods
            if method.sweeps_to_the_end and method.fits(piece, self.longest, controls.memory)
        ]
        if not (self._methods or self._takeovers):
            raise _too_little_memory(methods[0])
        self._taken_over: Stage | None = None
        self._stepwise, self._memory = controls.stepwise, memory
        self._seconds = [0.0, piece.n_arcs * 2e-9]  # What the last stages cost, on one thread.
        self._unplanned_seconds = 0.0
        self._corrections: dict[str, float] = {}
        # After a leap gave up: what it was allowed, and until when lengths go one at a time.
        self._failed_leap_seconds = self._cautious_until = 0.0
        # What overspent stages have shown: by method, lengths from which it takes at least so long.
        self._floors: dict[str, dict[int, float]] = defaultdict(dict)
        self._paused: Attempt | None = None
        self.overspent_seconds = 0.0  # Since a length was last finished.

    @property
    def is_done(self) -> bool:
        return self.length > self.longest

    @property
    def seconds_at_once(self) -> float:
        """For all the lengths that are left, by a method that sweeps to the end."""
        return min((takeover.seconds for takeover in self._takeovers), default=math.inf)

    def narrow_to_a_sure_winner(self) -> None:
        """So that a first count compiles only one method."""
        if self._methods and not (self.is_done or self._kernels.are_compiled(self._method)):
            if any(own.method.is_sure_to_win(self.piece, self.longest) for own in self._takeovers):
                self._methods = []

    def unplanned(self, check: Callable[[], None]) -> Stage | None:
        """The next length by the last method, if that may take less time than planning would."""
        if not self._methods or self._method.levels_off or self._next_seconds() > _QUICK_SECONDS:
            return None
        if self._floors or not self._method.fits(self.piece, self.length, self._memory):
            return None
        if self.longest >= LONG_FROM:
            self._taken_over = self._take_over(self._next_seconds(), self.length, check)
            if self._taken_over:
                return None
        if self._unplanned_seconds > _UNPLANNED_SECONDS and not self._stepwise:
            return None
        self._kernels.load(self._method)
        return self._stage(self._method, self.length, 0.0)

    def note_unplanned(self, seconds: float) -> None:
        self._unplanned_seconds += seconds if self.length >= SPAN_FROM else 0.0

    def plan(self, check: Callable[[], None]) -> Stage:
        if not self._methods:
            takeover = self._takeovers[0]
            return self._offered(takeover, takeover.alone(self.length, sum(self._seconds), check))
        taken_over, self._taken_over = self._taken_over, None
        if taken_over:
            return taken_over
        stage = self._plan_step(check)
        seconds = max(stage.sweep.seconds, 2 * self.overspent_seconds)
        return self._take_over(seconds, stage.sweep.longest, check) or stage

    def attempt(self, stage: Stage, parallelism: Parallelism, check: Callable[[], None]) -> Attempt:
        """If the stage is one that was overspent, only the tasks that it had not finished."""
        paused, self._paused, sweep = self._paused, None, stage.sweep
        has_rivals = len(self._methods) + len(self._takeovers) > 1
        has_rivals &= not (sweep.method.sweeps_to_the_end or sweep.method.keeps_work)
        if paused and (paused.stage.sweep.method, paused.stage.sweep.longest) == (
            sweep.method,
            sweep.longest,
        ):
            paused.stage.sweep = replace(paused.stage.sweep, seconds=sweep.seconds)
            return Attempt(paused.stage, list(paused.waiting.values()), has_rivals)
        stage.prepare(parallelism, check)
        return Attempt(stage, stage.tasks(parallelism, self.last_stage), has_rivals)

    def note_overspent(self, attempt: Attempt) -> None:
        sweep = attempt.stage.sweep
        self._floors[sweep.method.name][sweep.longest] = attempt.seconds_left
        self.overspent_seconds += attempt.spent
        # With little finished, new tasks are better: they are dealt for the corrected cost.
        self._paused = attempt if attempt.stage.busy_seconds > attempt.spent / 4 else None

    def _plan_step(self, check: Callable[[], None]) -> Stage:
        """The stage that is expected to cost least for each length that it covers."""
        self._unplanned_seconds = 0.0
        patience = min(_PROBING_SHARE * self._next_seconds(), _MOST_PATIENCE)
        best: tuple[float, Method, int, float] | None = None
        for method in sorted(self._methods, key=lambda method: method is not self._method):
            piece = self.piece
            if not method.fits(piece, self.length, self._memory):
                continue
            if best and not method.is_contender(piece, self.length, best[0]):
                continue
            if best and not self._kernels.are_worth(method, best[3]):
                continue
            self._kernels.load(method)
            seconds = cache(partial(self._expected, method, piece, patience, check))
            if best and seconds(self.length) > best[0] * min(self._n_lengths(self.longest), 30):
                continue
            longest = self.length
            if self._paused and self._paused.stage.sweep.method == method:
                longest = self._paused.stage.sweep.longest
            elif can_span(method, piece, longest) and not self._stepwise:
                longest = self._span(method, seconds)
            # Costs rise with length, so a span of n lengths saves more than n of the first.
            saved = self._n_lengths(longest) * (seconds(longest) / seconds(self.length)) ** 0.3
            rate = seconds(longest) / saved
            if not best or rate < best[0]:
                best = (rate, method, longest, seconds(longest))
            if best[1].keeps_work and best[3] < _QUICK_SECONDS:
                break  # To probe the others would take as long.
        if best is None:
            raise _too_little_memory(self._method)
        return self._stage(*best[1:], self._kernels.load_duals(best[1], best[3]))

    def finish(self, stage: Stage, sums: Sums) -> None:
        name, expected, longest = stage.sweep.method.name, stage.sweep.seconds, stage.sweep.longest
        self.overspent_seconds = 0.0
        if any(length <= longest for length in self._floors.get(name, ())):
            later = {n: own for n, own in self._floors[name].items() if n > longest}
            self._floors[name] = later | {longest: stage.busy_seconds}
        elif expected > _QUICK_SECONDS:
            error = stage.busy_seconds / expected * self._corrections.get(name, 1.0)
            self._corrections[name] = min(max(error, 0.2), 5.0)
        self._method, self.last_stage = stage.sweep.method, stage
        self._seconds.append(stage.busy_seconds)
        self.length = self.piece.next_length(longest + 1)
        piece = self.piece
        # A path with a free end begins with a shorter one, so after a length with none all are 0.
        if piece.target == ANYWHERE and piece.weightings[0] is None and piece.rules is None:
            if not any(length == longest and np.any(own) for (length, _), own in sums.items()):
                self.length = self.longest + 1

    def take_back(self, stage: Stage) -> None:
        """Its method gave up, and its lengths are still to count."""
        if not self._methods:
            raise _too_little_memory(stage.sweep.method)
        if stage.sweep.method.levels_off:
            self._failed_leap_seconds = stage.sweep.most_seconds
            self._cautious_until = sum(self._seconds) + stage.busy_seconds
        for takeover in self._takeovers:
            if takeover.method == stage.sweep.method:
                takeover.note_failure(stage.busy_seconds)

    def _take_over(self, seconds: float, reach: int, check: Callable[[], None]) -> Stage | None:
        """In place of a next stage that would take so long, to reach such a length."""
        last, n_further = self._seconds[-1], (self.longest - reach) // self.piece.period
        growth = (seconds / last) ** (1 / self._n_lengths(reach)) if last else _USUAL_GROWTH
        growth = min(max(growth, _LEAST_GROWTH), 4 * _USUAL_GROWTH)
        to_the_end = seconds * (growth ** (min(n_further, 100) + 1) - 1) / (growth - 1)
        rivals = Rivals(sum(self._seconds) + seconds, to_the_end if n_further else seconds)
        for takeover in self._takeovers:
            if offer := takeover.against(rivals, seconds, check):
                return self._offered(takeover, offer)
        return None

    def _offered(self, takeover: Takeover, offer: Offer) -> Stage:
        sweep = Sweep(
            takeover.method,
            self.length,
            offer.longest,
            seconds=offer.seconds,
            memory=self._memory,
            most_seconds=offer.most_seconds,
        )
        return takeover.method.stage(self.piece, sweep)

    def _span(self, method: Method, seconds: Callable[[int], float]) -> int:
        """The last length of the next sweep."""
        if not method.levels_off:
            return furthest_span(seconds, self.length, self._furthest(method))
        is_cautious = sum(self._seconds) < self._cautious_until
        return self.length if is_cautious else furthest_leap(seconds, self.length, self.longest)

    def _furthest(self, method: Method) -> int:
        """Probes can miss long cycles, so a span is bold only once the cost has levelled off."""
        before, last = self._seconds[-2:]
        is_level = last < _LEVEL * before and self._last_was_span()
        if is_level or method.probes_see_far:
            return self.longest
        return min(self.length + self.length // 3, self.longest)

    def _last_was_span(self) -> bool:
        stage = self.last_stage
        return stage is not None and stage.sweep.longest - stage.sweep.shortest >= 3

    def _expected(
        self, method: Method, piece: Piece, patience: float, check: Callable[[], None], length: int
    ) -> float:
        check()
        if not method.fits(piece, length, self._memory):
            return math.inf
        seconds = method.seconds(piece, length, patience) * self._corrections.get(method.name, 1.0)
        return max(
            [seconds, *(own for n, own in self._floors.get(method.name, {}).items() if n <= length)]
        )

    def _n_lengths(self, longest: int) -> int:
        return (longest - self.length) // self.piece.period + 1

    def _next_seconds(self) -> float:
        before, last = self._seconds[-2:]
        return last * (min(max(last / before, 2.0), 4 * _USUAL_GROWTH) if before else _USUAL_GROWTH)

    def _stage(self, method: Method, longest: int, seconds: float, duals: bool = False) -> Stage:
        sweep = Sweep(
            method, self.length, longest, seconds=seconds, memory=self._memory, with_duals=duals
        )
        if method.levels_off and longest > self.length:
            most_seconds = most_leap_seconds(max(seconds, self._failed_leap_seconds))
            sweep = replace(sweep, most_seconds=most_seconds)
        return method.stage(self.piece, sweep)


def _too_little_memory(method: Method) -> Unanswerable:
    return Unanswerable(
        f"Method '{method.name}' cannot count this within the memory budget.", "Use 'auto'."
    )
