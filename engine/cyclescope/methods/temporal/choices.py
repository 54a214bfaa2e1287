"""The choices of records along one path of vertices.

The usable records of each arc form a *bundle*, and each record has as many ways as the earlier
records of the bundle before it have together:

    ways(record) = sum of ways(r), for r in the bundle before with time(r) < time(record)
"""

from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array
from ...kernels.bundles import bundle
from ...kernels.compiling import inlined, subroutine
from ...kernels.residues import add, add_product
from .layout import Layout, first_above

_EXACT_BELOW = 2.0**61


@bundle
class Bundles(NamedTuple):
    # By the arc's position on the path.
    start: Array
    stop: Array
    late: Array  # The first record after those of the first bundle.
    most: Array  # A bound on the sum of its ways, which does not wrap as they do.
    # By record.
    ways: Array
    partial_ways: Array


def new_bundles(layout: Layout) -> Bundles:
    n = len(layout.out.start)
    start, stop, late = np.empty((3, n), np.int64)
    ways, partial_ways = np.empty((2, len(layout.times)), np.int64)
    return Bundles(start, stop, late, np.empty(n), ways, partial_ways)


@inlined
def count_ways(layout: Layout, bundles: Bundles, position: int, modulus: int) -> int:
    """Fill in the ways of a bundle's records, and give their sum."""
    start, stop = bundles.start[position], bundles.stop[position]
    if position == 0:
        total, most = _begin(bundles.ways, start, stop), float(stop - start)
    else:
        earlier = bundles.start[position - 1], bundles.stop[position - 1]
        total = _forwards(layout.times, bundles.ways, earlier, (start, stop), modulus)
        most = bundles.most[position - 1] * (stop - start)
    bundles.most[position] = float(total) if most < _EXACT_BELOW else most
    return total


@subroutine
def count_in_window(layout: Layout, bundles: Bundles, length: int, modulus: int) -> int:
    """The choices round a cycle whose first records have different deadlines.

    The last of the first records is within all their windows. Cut at its time, a choice is an
    early chain on the first k arcs and a late chain on the rest, which only the window ties:

        sum over k and first records f of early_k(from f) · late_k(ending by f's deadline)
    """
    times, ways = layout.times, bundles.partial_ways
    start, late, stop, last = bundles.start, bundles.late, bundles.stop, length - 1
    for p in range(length):
        late[p] = first_above(times, start[p], stop[p], times[stop[0] - 1])
    total = 0
    for k in range(1, length + 1):
        n_early = _begin(ways, start[k - 1], late[k - 1])
        for p in range(k - 1, 0, -1):
            later, own = (start[p], late[p]), (start[p - 1], late[p - 1])
            n_early = _backwards(times, ways, later, own, modulus)
        if k == length or start[k - 1] == late[k - 1]:
            return add(total, n_early, modulus)
        _begin(ways, late[k], stop[k])
        for p in range(k, last):
            _forwards(times, ways, (late[p], stop[p]), (late[p + 1], stop[p + 1]), modulus)
        closing, n_late = late[last], 0
        for first in range(start[0], stop[0]):
            while closing < stop[last] and times[closing] <= layout.deadlines[times[first]]:
                closing, n_late = closing + 1, add(n_late, ways[closing], modulus)
            total = add_product(total, ways[first], n_late, modulus)
    return total


@inlined
def _begin(ways: Array, start: int, stop: int) -> int:
    for record in range(start, stop):
        ways[record] = 1
    return stop - start


@inlined
def _forwards(
    times: Array, ways: Array, earlier: tuple[int, int], own: tuple[int, int], modulus: int
) -> int:
    other, running, total = earlier[0], 0, 0
    for record in range(own[0], own[1]):
        while other < earlier[1] and times[np.uint64(other)] < times[np.uint64(record)]:
            other, running = other + 1, add(running, ways[np.uint64(other)], modulus)
        ways[np.uint64(record)], total = running, add(total, running, modulus)
    return total


@inlined
def _backwards(
    times: Array, ways: Array, later: tuple[int, int], own: tuple[int, int], modulus: int
) -> int:
    other, running, total = later[1] - 1, 0, 0
    for record in range(own[1] - 1, own[0] - 1, -1):
        while other >= later[0] and times[other] > times[record]:
            other, running = other - 1, add(running, ways[other], modulus)
        ways[record], total = running, add(total, running, modulus)
    return total
