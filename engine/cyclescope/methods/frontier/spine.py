"""A plan's *spine*: the joins that carry its largest table along, each with a small part.

A count is linear in the rows of any one table, so they can be split up and carried on apart. If
they are split by what they do on slots that the next joins leave alone, no two groups make the same
state, and no work is repeated. `slicing` gives such groups to workers, and `spilling` to the disk.
"""

import numpy as np

from ...basics.arrays import Array
from .program import BIG, LINK, NO_LINK, RIM, TWINNED, Program


def spine_of(program: Program) -> list[int]:
    """Its steps, from a link up through the costliest join."""
    steps, spine = program.steps, [int(np.argmax(program.expected[:, 1]))]
    joins = np.flatnonzero(steps[:, LINK] == NO_LINK)
    above = dict(zip(steps[joins, BIG].tolist(), joins.tolist(), strict=True))
    while steps[spine[-1], LINK] == NO_LINK:
        spine.append(int(steps[spine[-1], BIG]))
    spine.reverse()
    while spine[-1] in above:
        spine.append(above[spine[-1]])
    return spine


def left_alone(program: Program, spine: list[int]) -> Array:
    """For each later step, the first one's slots that nothing has touched by then."""
    joins = np.array(spine[1:], np.int64)
    touched = program.steps[joins - 1, RIM] | program.steps[joins, TWINNED]
    return np.asarray(program.steps[spine[0], RIM] & ~np.bitwise_or.accumulate(touched))
