"""Count in plain Python while the kernels are not loaded, within a budget of steps."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any, NamedTuple

from ..kernels.compiling import CAN_COMPILE
from ..methods import AUTO, plain_counter
from ..methods.budget import BudgetExceeded, StepBudget
from ..methods.protocol import Method
from ..problems.pieces import Piece
from ..problems.problem import Problem
from .controls import Controls
from .deadline import Deadline
from .loading import KernelSet, is_compiling, is_loaded, uncompiled
from .warmup import sets_for_problem


class _Allowance(NamedTuple):
    for_a_count: int
    for_the_process: int  # Many small counts are worth the kernels too.


_BEFORE_LOADING = _Allowance(500_000, 2_000_000)
_BEFORE_COMPILING = _Allowance(5_000_000, 50_000_000)
_STEPS_WHILE_COMPILING = 1_000_000  # The kernels are on their way, and a page needs the GIL.
_STEPS_TO_POSE = 3000
_BYTES_FOR_A_LIST = 2**25
_ANY_NUMBER_OF_STEPS = 2**61
_may_compile = ContextVar("may_compile", default=True)
_spent = 0


class PlainFirst:
    """`usual` is the method that would begin the count."""

    def __init__(self, problem: Problem, usual: Method, controls: Controls) -> None:
        self._problem, self._count = problem, plain_counter(problem.needs)
        is_free = controls.method == AUTO and not (
            controls.stepwise or (controls.compiles and CAN_COMPILE)
        )
        self._steps = _allowed_steps(sets_for_problem(usual, problem)) if is_free else 0
        self.budget = StepBudget(self._steps, controls.deadline.is_set, controls.memory)

    def counts(self) -> Iterator[tuple[Piece, int, list[Any]]]:
        """Each piece's last finished length and its sums. The largest may take all that is left."""
        if not self._steps or self._count is None:
            return
        problem = self._problem
        for piece in sorted(problem.pieces, key=lambda piece: piece.n_arcs):
            longest, before = min(problem.longest, piece.longest), self.budget.spent
            finished, sums = 0, list[Any]()
            with suppress(BudgetExceeded):
                finished, sums = self._count(piece, problem.min_length, longest, self.budget)
            _note_spent(self.budget.spent - before)
            yield piece, finished, sums

    def finishes(self) -> bool:
        longest = self._problem.longest
        return bool(self._steps and self._count) and all(
            finished >= min(longest, piece.longest) for piece, finished, _ in self.counts()
        )


@contextmanager
def budget_for_a_list(kernels: KernelSet, deadline: Deadline) -> Iterator[StepBudget]:
    budget = StepBudget(_allowed_steps([kernels]), deadline.is_set, _BYTES_FOR_A_LIST)
    try:
        yield budget
    finally:
        _note_spent(budget.spent)


@contextmanager
def without_compiling() -> Iterator[None]:
    """Within it, a list stays in plain Python to its end, unless its kernels are compiled."""
    token = _may_compile.set(False)
    try:
        yield
    finally:
        _may_compile.reset(token)


def _note_spent(steps: int) -> None:
    global _spent
    _spent += 0 if is_compiling() or not steps else steps + _STEPS_TO_POSE


def _allowed_steps(sets: list[KernelSet]) -> int:
    if not CAN_COMPILE:
        return _ANY_NUMBER_OF_STEPS
    if is_loaded(sets):
        return 0
    missing = uncompiled(sets)
    if missing and not _may_compile.get():
        return _ANY_NUMBER_OF_STEPS
    if missing and is_compiling():
        return _STEPS_WHILE_COMPILING
    allowance = _BEFORE_COMPILING if missing else _BEFORE_LOADING
    return allowance.for_a_count if _spent < allowance.for_the_process else 0
