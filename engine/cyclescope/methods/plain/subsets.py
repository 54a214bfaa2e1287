"""Cycles by length, from paths that merge where they have the same ends and the same vertices.

This is the recurrence of Bellman, Held and Karp, on bit masks. Short paths go first, so whenever
it gives up, the lengths up to some point are finished.
"""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from ..budget import BudgetExceeded, StepBudget
from .reducing import Link, Links, Reduction, terms

STEPS_PER_EDGE = 4
_BYTES_PER_PATH = 150
_VERTICES_PER_STEP = 500  # Of a mask.

# The weight of the paths with one root, one mask of the vertices still free, and one end.
Layer = dict[tuple[int, int, int], int]


class Found(NamedTuple):
    """The oriented cycles of lengths from 2. Those beyond `finished` are not whole."""

    cycles: dict[int, int]
    finished: int


def cycles_by_length(
    n_vertices: int,
    edges: Iterable[tuple[int, int, Link]],
    symmetric: bool,
    longest: int,
    budget: StepBudget,
    through_first: bool = False,
) -> Found:
    """The edges are distinct, and no loops. The caller has spent `STEPS_PER_EDGE` for each."""
    out: Links = [{} for _ in range(n_vertices)]
    into = out if symmetric else [{} for _ in range(n_vertices)]
    for tail, head, link in edges:
        out[tail][head] = into[head][tail] = link
    reduction = Reduction(out, into, longest, budget)
    finished = 1
    with suppress(BudgetExceeded):
        if not through_first:
            reduction.run()
        if not any(out):
            return Found(reduction.cycles, longest)
        core = [v for v in range(n_vertices) if out[v] or v == 0]
        if not through_first:
            core.sort(key=lambda v: -len(out[v]))
        place = {v: i for i, v in enumerate(core)}
        links = [{place[u]: link for u, link in out[v].items() if u in place} for v in core]
        n_roots = 1 if through_first else len(core)
        for root in range(n_roots if symmetric else 0):  # There and back is no cycle.
            for end, link in links[root].items():
                if end > root:
                    reduction.credit(reduction.in_series(link, link), -1)
        finished = _Growth(links, n_roots, longest, budget).add_to(reduction.cycles)
    return Found(reduction.cycles, finished)


class _Growth:
    """A path may use only the vertices after its root."""

    def __init__(self, links: Links, n_roots: int, longest: int, budget: StepBudget) -> None:
        n = len(links)
        self._links, self._longest, self._budget = links, longest, budget
        self._dearness = 1 + n // _VERTICES_PER_STEP
        budget.spend(2 * self._dearness * sum(map(len, links)))
        bits = [1 << v for v in range(n)]
        self._onward = [
            [(bits[u], u, *term) for u, link in own.items() for term in terms(link)]
            for own in links
        ]
        self._layers: dict[int, Layer] = defaultdict(dict)
        self._layers[0] = {(root, (1 << n) - (2 << root), root): 1 for root in range(n_roots)}

    def add_to(self, cycles: dict[int, int]) -> int:
        """The greatest length that is finished."""
        links, layers, onward = self._links, self._layers, self._onward
        while layers:
            length = min(layers)
            layer, steps = layers.pop(length), 0
            for (root, _, end), weight in layer.items():
                steps += len(onward[end])
                if root in links[end]:
                    for more, factor in terms(links[end][root]):
                        cycles[length + more] += weight * factor
            if length + 1 < self._longest:
                steps *= self._dearness
                try:
                    self._budget.spend(steps + 2 * len(layer), steps * _BYTES_PER_PATH)
                except BudgetExceeded:
                    return length + 1
                self._extend(layer, length)
        return self._longest

    def _extend(self, layer: Layer, length: int) -> None:
        links, layers, onward, last = self._links, self._layers, self._onward, self._longest - 1
        for (root, free, end), weight in layer.items():
            for bit, u, more, factor in onward[end]:
                if free & bit:
                    more += length
                    if more < last or (more == last and root in links[u]):
                        longer, key = layers[more], (root, free ^ bit, u)
                        longer[key] = longer.get(key, 0) + weight * factor
