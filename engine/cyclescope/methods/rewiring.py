"""Simple graphs with given degrees, drawn uniformly by a Markov chain.

A step exchanges the heads of two edges, or stays put if that would make a loop or repeat an
edge. Directed graphs also need their triangles reversed (Berger and Müller-Hannemann, 2010). Each
step is as likely as its undoing, so the chain tends to the uniform distribution, provided that
refused steps count: their number is fixed beforehand, and never by how many succeed.
"""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..basics.arrays import Array
from ..graphs.graph import Graph
from ..kernels.blocks import group_by
from ..kernels.bundles import bundle
from ..kernels.chance import uniform
from ..kernels.compiling import inlined, kernel
from ..kernels.instructions import atomic_load
from ..kernels.machine import seconds_per_step
from ..kernels.search import span

_SWAPS_PER_EDGE = 4  # Each edge then moves eight times.
_SPARE_SWAPS = 500
_LOWEST_SUCCESS, _MOST_STEPS_IF_STIFF = 0.02, 2_000_000
TRIAL_STEPS = 20_000
_REVERSAL_SHARE = 1 / 16
_MACHINE_STEPS_PER_STEP = 40


@bundle
class Stubs(NamedTuple):
    """The two ends of every edge, in a row for each vertex. Only their pairing changes.

    A directed graph has a row for each vertex's arcs out, and from `first_in` on for its arcs in.
    """

    start: Array
    row: Array
    mate: Array
    far_row: Array  # The mate's row.
    first_in: int  # 0 in an undirected graph.


@dataclass(frozen=True, eq=False)
class Rewiring:
    """A graph without its loops; or the edges that it lacks, if those are fewer."""

    vertices: Array  # The graph's numbers for those that have an edge.
    stubs: Stubs
    is_complement: bool
    n_steps: int
    is_stiff: bool = False
    """Whether so few steps succeed that the samples may stay near the graph."""

    @property
    def seconds(self) -> float:
        return self.n_steps * _MACHINE_STEPS_PER_STEP * seconds_per_step()

    def draw(self, seed: int, stop: Array) -> tuple[Array, Array]:
        """The tails and heads of a random graph."""
        stubs = _copied(self.stubs)
        rewire(stubs, self.n_steps, np.array([seed], np.int64), stop)
        once = stubs.row < stubs.far_row
        ends = stubs.row[once], stubs.far_row[once] - np.uint32(stubs.first_in)
        directed = bool(stubs.first_in)
        if self.is_complement:
            ends = _complement(len(self.vertices), *ends, directed)
        return self.vertices[ends[0]], self.vertices[ends[1]]


def plan_rewiring(graph: Graph) -> Rewiring:
    """A trial, which is the same for every seed, shows how many steps the chain needs."""
    proper = graph.tails != graph.heads
    used, ends = np.unique(np.stack([graph.tails, graph.heads])[:, proper], return_inverse=True)
    n, (tails, heads) = len(used), ends.reshape(2, -1)
    is_dense = len(tails) > n * (n - 1) / (2 if graph.directed else 4)
    if is_dense:
        tails, heads = _complement(n, tails, heads, graph.directed)
    stubs = _stubs(n, tails, heads, graph.directed)
    n_tried = max(TRIAL_STEPS, len(stubs.row)) if len(tails) else 0
    n_changes = rewire(_copied(stubs), n_tried, np.zeros(1, np.int64), np.zeros(1, np.int64))
    return Rewiring(used, stubs, is_dense, *chain_length(len(tails), n_tried, n_changes))


def chain_length(n_edges: int, n_tried: int, n_changes: int) -> tuple[int, bool]:
    """The steps to take, given a trial's; and whether they are far fewer than are needed."""
    wanted = _SWAPS_PER_EDGE * n_edges + _SPARE_SWAPS
    needed = wanted * n_tried / max(n_changes, 1)
    affordable = max(wanted / _LOWEST_SUCCESS, _MOST_STEPS_IF_STIFF)
    return math.ceil(min(needed, affordable)), needed > 2 * affordable


def is_only_graph(graph: Graph) -> bool:
    """Whether no other graph has these degrees: a threshold graph (Cloteaux and others, 2014).

    Then the arcs into each vertex come from the first others, in the order of falling degree.
    """
    proper, n = graph.tails != graph.heads, graph.n_vertices
    tails, heads = graph.tails[proper], graph.heads[proper]
    if not graph.directed:
        tails, heads = np.append(tails, heads), np.append(heads, tails)
    out, into = np.bincount(tails, minlength=n), np.bincount(heads, minlength=n)
    rank = np.argsort(np.lexsort((-into, -out)))
    return bool((rank[tails] - (rank[tails] > rank[heads]) < into[heads]).all())


def _complement(n: int, tails: Array, heads: Array, directed: bool) -> tuple[Array, Array]:
    lacking = ~np.eye(n, dtype=bool)
    lacking[tails, heads] = False
    tails, heads = np.nonzero(lacking if directed else np.triu(lacking & lacking.T))
    return tails, heads


def _stubs(n: int, tails: Array, heads: Array, directed: bool) -> Stubs:
    first_in = n if directed else 0
    rows = np.append(tails, heads + first_in).astype(np.uint32)
    start, order = group_by(rows, n + first_in)
    place = np.empty(len(rows), np.uint32)
    place[order] = np.arange(len(rows))
    mate = np.roll(place, len(tails))[order]
    return Stubs(start, rows[order], mate, rows[order][mate], first_in)


def _copied(stubs: Stubs) -> Stubs:
    return stubs._replace(mate=stubs.mate.copy(), far_row=stubs.far_row.copy())


@kernel
def rewire(stubs: Stubs, n_steps: int, state: Array, stop: Array) -> int:
    """Take so many steps, and tell how many swapped. Each stub in turn meets a random one."""
    row, far_row, first_in = stubs.row, stubs.far_row, stubs.first_in
    n_own, own, n_changes = len(row) // 2 if first_in else len(row), 0, 0
    for _ in range(n_steps):
        if atomic_load(stop):
            break
        # At random, since a lone triangle that turned at fixed times would end one way round.
        if first_in and uniform(state) < _REVERSAL_SHARE:
            _reverse_triangle(stubs, np.uint32(uniform(state) * n_own), state)
        own = own + 1 if own + 1 < n_own else 0
        first, second = np.uint32(own), np.uint32(uniform(state) * n_own)
        a, b, c, d = row[first], far_row[first], row[second], far_row[second]
        if a + first_in == d or c + first_in == b:
            continue
        if not (_are_joined(stubs, a, d) or _are_joined(stubs, c, b)):
            at_b, at_d = stubs.mate[first], stubs.mate[second]
            _join(stubs, first, a, at_d, d)
            _join(stubs, second, c, at_b, b)
            n_changes += 1
    return n_changes


@inlined
def _are_joined(stubs: Stubs, one: int, other: int) -> bool:
    """Looks along the shorter row."""
    start = stubs.start
    if start[one + 1] - start[one] > start[other + 1] - start[other]:
        one, other = other, one
    is_found = False
    for stub in span(start[one], start[one + 1]):
        is_found |= stubs.far_row[stub] == other
    return is_found


@inlined
def _join(stubs: Stubs, stub: Any, row: int, mate: Any, far_row: int) -> None:
    stubs.mate[stub], stubs.far_row[stub] = mate, far_row
    stubs.mate[mate], stubs.far_row[mate] = stub, row


@inlined
def _reverse_triangle(stubs: Stubs, first: np.uint32, state: Array) -> None:
    """Follow an arc with a random one, and reverse their triangle if it has no arc backwards."""
    start, far_row, first_in = stubs.start, stubs.far_row, stubs.first_in
    a, b = stubs.row[first], far_row[first] - first_in
    if start[b] == start[b + 1]:
        return
    second = start[b] + int(uniform(state) * (start[b + 1] - start[b]))
    c = far_row[second] - first_in
    into_a, into_b, into_c = a + first_in, b + first_in, c + first_in
    if not _are_joined(stubs, c, into_a):
        return
    for tail, head in ((b, into_a), (c, into_b), (into_a - first_in, into_c)):
        if _are_joined(stubs, tail, head):
            return
    third = np.int64(start[c])
    while far_row[third] != into_a:
        third += 1
    at_b, at_c, at_a = stubs.mate[first], stubs.mate[second], stubs.mate[third]
    _join(stubs, first, a, at_c, into_c)
    _join(stubs, second, b, at_a, into_a)
    _join(stubs, third, c, at_b, into_b)
