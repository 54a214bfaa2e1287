"""Random numbers from a state that the caller owns, so that threads cannot disturb each other."""

from ..basics.arrays import Array
from .compiling import inlined, kernel
from .instructions import shift_right, wrapping_add
from .residues import scramble


@inlined
def uniform(state: Array) -> float:
    """A draw from [0, 1)."""
    state[0] = wrapping_add(state[0], -0x61C8864680B583EB)
    return float(shift_right(scramble(state[0]), 11)) / 2.0**53


@inlined
def pick(running_totals: Array, count: int, state: Array) -> int:
    """One of the first `count` choices, in proportion to the steps of their running totals."""
    goal = uniform(state) * running_totals[count - 1]
    low, high = 0, count - 1
    while low < high:
        middle = (low + high) // 2
        if running_totals[middle] > goal:
            high = middle
        else:
            low = middle + 1
    return low


@inlined
def chance_of(running_totals: Array, count: int, choice: int) -> float:
    before = running_totals[choice - 1] if choice else 0.0
    return float((running_totals[choice] - before) / running_totals[count - 1])


@kernel
def spin(rounds: int) -> int:
    """A fixed amount of work, for timing the processor."""
    value = 1
    for _ in range(rounds):
        value = scramble(value)
    return value
