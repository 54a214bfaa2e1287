"""Linear-time groundwork on whole graphs: sorting arcs, and finding biconnected blocks."""

from typing import Any, NamedTuple

import numpy as np

from ..basics.arrays import Array
from .compiling import CAN_COMPILE, kernel

_MOST_INTERPRETED = 400_000  # Items, in one process. They take less time than compiling.
_n_interpreted = 0


def _quicker(function: Any, n_items: int) -> Any:
    """A kernel, or its own source in the interpreter while that spares waiting for it."""
    global _n_interpreted
    if not CAN_COMPILE or function.signatures or _n_interpreted + n_items > _MOST_INTERPRETED:
        return function
    _n_interpreted += n_items
    return function.py_func


def load_groundwork() -> None:
    nothing = np.zeros(0, np.int32)
    counting_sort(nothing, np.zeros(2, np.uint32), nothing)
    forest = _Forest(*np.zeros((7, 0), np.int32))
    grow_forest(np.zeros(1, np.uint32), nothing, np.zeros(0, bool), forest)


def group_by(keys: Array, n_keys: int) -> tuple[Array, Array]:
    """Where each key's run starts, and the stable order that sorts the keys."""
    start, order = np.zeros(n_keys + 2, np.uint32), np.empty(len(keys), np.int32)
    _quicker(counting_sort, len(keys) + n_keys)(np.array(keys, dtype=np.int32), start, order)
    return start[:-1], order


@kernel
def counting_sort(keys: Array, start: Array, order: Array) -> None:
    for key in keys:
        start[key + 2] += 1
    for key in range(2, len(start)):
        start[key] += start[key - 1]
    for i, key in enumerate(keys):
        order[start[key + 1]] = i
        start[key + 1] += 1


class _Forest(NamedTuple):
    """A depth-first forest, by vertex."""

    found: Array  # The time of discovery, from 1.
    low: Array
    parent: Array
    cursor: Array
    by_time: Array
    level: Array  # Arcs followed forwards less arcs followed backwards, from the tree's root.
    block: Array  # The block of the edge to the parent.


def find_blocks(tails: Array, heads: Array, n_vertices: int) -> tuple[Array, Array]:
    """Each edge's block, ignoring direction, and its slack.

    Every closed walk's length is a sum of the slacks of its edges, each taken in its direction.
    """
    start, order = group_by(np.concatenate([tails, heads]), n_vertices)
    ends = np.concatenate([heads, tails]).astype(np.int32, copy=False)[order]
    forest = _Forest(*np.zeros((7, n_vertices), np.int32))
    _quicker(grow_forest, 2 * len(ends) + 4 * n_vertices)(start, ends, order < len(tails), forest)
    deeper = np.where(forest.found[tails] > forest.found[heads], tails, heads)
    return forest.block[deeper], forest.level[tails] + 1 - forest.level[heads]


@kernel
def grow_forest(start: Array, ends: Array, forwards: Array, forest: _Forest) -> None:
    """Hopcroft and Tarjan's search, with parents for a stack."""
    found, low, parent, cursor, by_time, level, block = forest
    time = 0
    for root in range(len(found)):
        if found[root]:
            continue
        v, parent[root] = root, -1
        while v >= 0:
            if not found[v]:
                by_time[time] = v
                time += 1
                found[v], low[v], cursor[v] = time, time, start[v]
            if cursor[v] == start[v + 1]:
                if parent[v] >= 0:
                    low[parent[v]] = min(low[parent[v]], low[v])
                v = parent[v]
                continue
            arc = cursor[v]
            cursor[v] += 1
            u = ends[arc]
            if found[u]:
                low[v] = min(low[v], found[u])
            else:
                parent[u], level[u] = v, level[v] + (1 if forwards[arc] else -1)
                v = u
    n_blocks = 0
    for v in by_time:
        if parent[v] < 0:
            continue
        if low[v] >= found[parent[v]]:
            block[v] = n_blocks
            n_blocks += 1
        else:
            block[v] = block[parent[v]]
