"""Plain Python goes first, for a share of the time that it would take to get the kernels."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..methods import AUTO
from ..methods.plain import Handover, count_plainly
from ..methods.plain.purse import Purse
from ..methods.protocol import Method
from ..problems.pieces import Piece
from ..problems.problem import Problem
from .controls import Controls
from .loading import is_compiling, is_loaded, uncompiled
from .warmup import sets_for_problem


class _Allowance(NamedTuple):
    for_a_count: int
    for_the_process: int  # Many small counts are worth the kernels too.


_BEFORE_LOADING = _Allowance(500_000, 2_000_000)
_BEFORE_COMPILING = _Allowance(5_000_000, 50_000_000)
_STEPS_WHILE_COMPILING = 1_000_000  # The kernels are on their way, and a page needs the GIL.
_STEPS_TO_POSE = 3000
_spent = 0


class HeadStart:
    """`usual` is the method that would begin the count."""

    def __init__(self, problem: Problem, usual: Method, controls: Controls) -> None:
        self._problem = problem
        is_free = controls.method == AUTO and not controls.stepwise and not problem.methods
        self._steps = _allowed_steps(problem, usual) if is_free else 0
        is_cancelled: Callable[[], bool] = controls.cancel.is_set if controls.cancel else bool
        self.purse = Purse(self._steps, is_cancelled, controls.memory)

    def handovers(self) -> Iterator[tuple[Piece, Handover]]:
        """Small pieces first, since the largest may take all that is left."""
        global _spent
        if not self._steps:
            return
        problem = self._problem
        for piece in sorted(problem.pieces, key=lambda piece: piece.n_arcs):
            longest, before = min(problem.longest, piece.longest), self.purse.spent
            handover = count_plainly(piece, problem.min_length, longest, self.purse)
            _spent += 0 if is_compiling() else self.purse.spent - before + _STEPS_TO_POSE
            yield piece, handover

    def finishes(self) -> bool:
        longest = self._problem.longest
        return self._steps > 0 and all(
            handover.finished >= min(longest, piece.longest) for piece, handover in self.handovers()
        )


def _allowed_steps(problem: Problem, usual: Method) -> int:
    sets = sets_for_problem(usual, problem)
    if is_loaded(sets):
        return 0
    missing = uncompiled(sets)
    if missing and is_compiling():
        return _STEPS_WHILE_COMPILING
    allowance = _BEFORE_COMPILING if missing else _BEFORE_LOADING
    return allowance.for_a_count if _spent < allowance.for_the_process else 0
