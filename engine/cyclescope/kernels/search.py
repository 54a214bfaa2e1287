"""What every kernel is given.

All questions come down to one: sum, over the simple paths of n vertices that start at a root,
the product of the arcs' weights and the *closing* weight of the last vertex. For cycles the
closing weight is that of the arc back to the root. For paths it is 1 at the target.
"""

from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array
from .bundles import bundle
from .compiling import inlined
from .instructions import atomic_load

# Values of Network.target, besides a vertex.
BACK_TO_ROOT, ANYWHERE = -2, -1

# Cells of Meter.readings.
STEPS, VISITED, STEP_LIMIT, OVERFLOWED, ROOTS_BEGUN, STEPS_BEFORE_ROOT = range(6)
NO_LIMIT = 2**62


@bundle
class Adjacency(NamedTuple):
    """Vertex v's arcs are those from start[v] up to start[v + 1]."""

    start: Array
    ends: Array
    weights: Array


@bundle
class Network(NamedTuple):
    """A graph without loops. Each vertex lists its neighbours from the last to the first."""

    out: Adjacency
    into: Adjacency
    symmetric: bool
    ranked: bool  # A root's search leaves out the vertices before it.
    target: int


class Search(NamedTuple):
    """Part `part` of `parts` of the searches from a range of roots. Sizes count vertices."""

    first_root: int
    stop_root: int
    part: int
    parts: int
    shortest: int
    longest: int
    modulus: int


@bundle
class Meter(NamedTuple):
    """Counts a kernel's effort, and tells it when to stop.

    A step is a nanosecond or two of work. What is visited depends on the method.
    """

    stop: Array
    readings: Array
    steps_by_root: Array


def new_meter(stop: Array, n_roots: int, step_limit: int = NO_LIMIT) -> Meter:
    return Meter(stop, np.array([0, 0, step_limit, 0, 0, 0]), np.zeros(n_roots, dtype=np.int64))


def was_cut_short(meter: Meter) -> bool:
    return bool(meter.stop[0] or meter.readings[STEPS] > meter.readings[STEP_LIMIT])


@inlined
def spend(meter: Meter, steps: int) -> bool:
    """Record some steps, and tell whether to stop."""
    meter.readings[STEPS] += steps
    return bool(meter.readings[STEPS] > meter.readings[STEP_LIMIT] or atomic_load(meter.stop))


@inlined
def arcs_of(adjacency: Adjacency, vertex: int) -> range:
    # Unsigned indices spare Numba's check for negative ones.
    return range(np.uint64(adjacency.start[vertex]), np.uint64(adjacency.start[vertex + 1]))


@inlined
def span(start: int, stop: int) -> range:
    """range(start, stop), unsigned: for indexing only."""
    return range(np.uint64(start), np.uint64(stop))


@inlined
def degree(adjacency: Adjacency, vertex: int) -> int:
    return int(np.int64(adjacency.start[vertex + 1]) - np.int64(adjacency.start[vertex]))
