"""The general search in the interpreter, within a budget."""

from contextlib import suppress
from dataclasses import replace
from typing import Any, cast

from ...problems.pieces import Piece
from ..budget import BudgetExceeded, StepBudget
from ..general.interpreting import STEPS_PER_KERNEL_STEP
from ..general.method import General
from ..protocol import Sums, Sweep
from ..work import TaskContext

_STEPS_PER_ITEM, _BYTES_PER_ITEM = 4, 400  # To lay out an arc or a link.


class _StopFlag:
    def __init__(self, budget: StepBudget) -> None:
        self._budget = budget

    def __getitem__(self, _: int) -> bool:
        return self._budget.is_cancelled()


def searched(
    piece: Piece, shortest: int, longest: int, budget: StepBudget
) -> tuple[int, list[Sums]]:
    """All lengths in one search if half the budget allows, and otherwise one after another."""
    if shortest > longest:
        return longest, []
    with suppress(BudgetExceeded):
        return longest, _sweep(piece, shortest, longest, budget, budget.left // 2)
    finished, sums = 0, list[Sums]({} for _ in piece.weightings)
    with suppress(BudgetExceeded):
        for length in range(shortest, longest):
            for own, more in zip(
                sums, _sweep(piece, length, length, budget, budget.left), strict=True
            ):
                own.update(more)
            finished = length
    return finished, sums


def _sweep(piece: Piece, shortest: int, longest: int, budget: StepBudget, steps: int) -> list[Sums]:
    n_items = piece.n_arcs + (len(piece.rules.links.edges) if piece.rules else 0)
    method, context, flag = General(is_interpreted=True), TaskContext(), _StopFlag(budget)
    context.stop, stage = cast(Any, flag), method.stage(piece, Sweep(method, shortest, longest))
    for task in stage.single_tasks():
        budget.spend(_STEPS_PER_ITEM * n_items, _BYTES_PER_ITEM * n_items)
        steps = min(steps, budget.left)
        outcome = replace(task, step_limit=steps // STEPS_PER_KERNEL_STEP).perform(piece, context)
        used = steps if outcome is None else min(STEPS_PER_KERNEL_STEP * outcome.steps, steps)
        budget.spend(used)
        if outcome is None:
            raise BudgetExceeded
        stage.add(task, outcome)
        steps -= used
    return [stage.sums(weighting) for weighting in range(len(piece.weightings))]
