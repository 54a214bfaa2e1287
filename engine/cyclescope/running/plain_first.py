"""Plain Python goes first, for a share of the time that it would take to get the kernels."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ..methods import AUTO
from ..methods.budget import StepBudget
from ..methods.listing.chordless import Chordless
from ..methods.plain import PlainCount, count_chordless, count_in_time_order, count_plainly
from ..methods.protocol import Method
from ..methods.temporal import Temporal
from ..problems.pieces import Piece
from ..problems.problem import Problem
from .controls import Controls
from .loading import Check, KernelSet, is_compiling, is_loaded, uncompiled
from .warmup import sets_for_problem


class _Allowance(NamedTuple):
    for_a_count: int
    for_the_process: int  # Many small counts are worth the kernels too.


_BEFORE_LOADING = _Allowance(500_000, 2_000_000)
_BEFORE_COMPILING = _Allowance(5_000_000, 50_000_000)
_STEPS_WHILE_COMPILING = 1_000_000  # The kernels are on their way, and a page needs the GIL.
_STEPS_TO_POSE = 3000
_BYTES_FOR_A_LIST = 2**25
_IN_PLACE_OF = {Chordless.name: count_chordless, Temporal.name: count_in_time_order}
_spent = 0


class PlainFirst:
    """`usual` is the method that would begin the count."""

    def __init__(self, problem: Problem, usual: Method, controls: Controls) -> None:
        self._problem = problem
        is_free = controls.method == AUTO and not controls.stepwise
        self._count = _IN_PLACE_OF[usual.name] if problem.methods else count_plainly
        self._steps = _allowed_steps(sets_for_problem(usual, problem)) if is_free else 0
        is_cancelled: Callable[[], bool] = controls.cancel.is_set if controls.cancel else bool
        self.budget = StepBudget(self._steps, is_cancelled, controls.memory)

    def counts(self) -> Iterator[tuple[Piece, PlainCount]]:
        """Small pieces first, since the largest may take all that is left."""
        if not self._steps:
            return
        problem = self._problem
        for piece in sorted(problem.pieces, key=lambda piece: piece.n_arcs):
            longest, before = min(problem.longest, piece.longest), self.budget.spent
            counted = self._count(piece, problem.min_length, longest, self.budget)
            _note_spent(self.budget.spent - before)
            yield piece, counted

    def finishes(self) -> bool:
        longest = self._problem.longest
        return self._steps > 0 and all(
            counted.finished >= min(longest, piece.longest) for piece, counted in self.counts()
        )


@contextmanager
def budget_for_a_list(kernels: KernelSet, check: Check) -> Iterator[StepBudget]:
    def is_cancelled() -> bool:
        check()
        return False

    budget = StepBudget(_allowed_steps([kernels]), is_cancelled, _BYTES_FOR_A_LIST)
    try:
        yield budget
    finally:
        _note_spent(budget.spent)


def _note_spent(steps: int) -> None:
    global _spent
    _spent += 0 if is_compiling() or not steps else steps + _STEPS_TO_POSE


def _allowed_steps(sets: list[KernelSet]) -> int:
    if is_loaded(sets):
        return 0
    missing = uncompiled(sets)
    if missing and is_compiling():
        return _STEPS_WHILE_COMPILING
    allowance = _BEFORE_COMPILING if missing else _BEFORE_LOADING
    return allowance.for_a_count if _spent < allowance.for_the_process else 0
