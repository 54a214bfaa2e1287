"""Cuts one plan into independent runs, for workers that share no memory.

A slice fixes, for a few long-lived rim vertices, whether a path ends there. Each vertex halves the
tables for as long as it is left alone. The rest of the plan is repeated in every slice.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array
from .counter import Counter
from .program import FIRST, HOLDS_FORCED, Program
from .spine import left_alone, spine_of
from .store import FIRST_ROW, N_ROWS, ROW_CELLS

_WORTH_DOUBLING, _SHARE_WITH_AN_END = 0.92, 0.7
_SLICES_PER_WORKER, _MOST_SLICES = 4, 4096
_MOST_STARTS = 200


class Fixing(NamedTuple):
    step: int
    slot: int
    is_end: bool = False


Slice = tuple[Fixing, ...]


def slices_of(program: Program, n_workers: int) -> tuple[list[Slice], float]:
    """Those that end soonest on so many workers, heaviest first; and their share of one's time."""
    spine, costs = spine_of(program), program.expected[:, 1] / program.expected[:, 1].sum()
    lives, chosen, share = _lives(program, spine, costs), list[Fixing](), 1.0
    heaviest = costs.copy()
    while lives and 2 << len(chosen) <= min(_SLICES_PER_WORKER * n_workers, _MOST_SLICES):
        best = max(lives, key=lambda fixing: costs[lives[fixing]].sum())
        joins = lives.pop(best)
        costs[joins] /= 2
        heaviest[joins] *= _SHARE_WITH_AN_END
        then = max(heaviest.sum(), costs.sum() * (2 << len(chosen)) / n_workers)
        if then > _WORTH_DOUBLING * share:
            break
        chosen, share = [*chosen, best], float(then)
    slices = [
        tuple(fixing._replace(is_end=end) for fixing, end in zip(chosen, ends, strict=True))
        for ends in sorted(product((False, True), repeat=len(chosen)), key=sum, reverse=True)
    ]
    return slices, share


def _lives(program: Program, spine: list[int], costs: Array) -> dict[Fixing, list[int]]:
    """For each rim vertex, from one touch to the next, the joins that it would halve."""
    lives: dict[Fixing, list[int]] = {}
    first = max(1, int(np.argmax(costs[spine])) - _MOST_STARTS)
    seen = 0
    for place in range(first, min(first + 2 * _MOST_STARTS, len(spine) - 1)):
        alone = left_alone(program, spine[place:])
        for slot in range(int(alone[0]).bit_length()):
            if (alone[0] & ~seen) >> slot & 1:
                n_joins = int((alone >> slot & 1).sum()) + 1
                lives[Fixing(spine[place], slot)] = spine[place + 1 :][:n_joins]
        seen = int(alone[0])
    return lives


def closing_once(program: Program, fixings: Slice) -> Program:
    """A cycle that closes before a vertex is fixed is left to the slices with no end there."""
    steps, places = program.steps.copy(), np.arange(len(program.steps))
    for step, _, is_end in fixings:
        steps[:, HOLDS_FORCED] &= (not is_end) | (steps[:, FIRST] <= step) & (step < places)
    return program._replace(steps=steps)


def keep_rows(counter: Counter, fixings: Slice) -> None:
    """Of the table that was made last."""
    store, step = counter.store, counter.step - 1
    for _, slot, is_end in (fixing for fixing in fixings if fixing.step == step):
        first, n_rows = store.tables[step, [FIRST_ROW, N_ROWS]]
        rows = store.rows.reshape(-1, store.n_words + ROW_CELLS)[first : first + n_rows]
        is_kept, n_kept = (rows[:, slot >> 3] >> 8 * (slot & 7) & 254 != 0) == is_end, 0
        for start in range(0, n_rows, 1 << 16):  # A little at a time, for the memory's sake.
            kept = rows[start : start + (1 << 16)][is_kept[start : start + (1 << 16)]]
            rows[n_kept : n_kept + len(kept)], n_kept = kept, n_kept + len(kept)
        store.tables[step, N_ROWS] = n_kept
