"""Simple graphs with given degrees, drawn uniformly by a Markov chain.

A step exchanges the heads of two random edges, or stays put if that would make a loop or repeat an
edge. Directed graphs also need their triangles reversed (Berger and Müller-Hannemann, 2010). Each
step is as likely as its undoing, so the chain tends to the uniform distribution, provided that
refused steps count: their number is fixed beforehand, and never by how many succeed.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array
from ..graphs.graph import Graph
from ..kernels.bundles import bundle
from ..kernels.chance import uniform
from ..kernels.compiling import inlined, kernel
from ..kernels.instructions import atomic_load, shift_right, wrapping_multiply
from ..kernels.machine import seconds_per_step
from ..kernels.search import span

_SWAPS_PER_EDGE = 4  # Each edge then moves eight times, and one in 3,000 never.
_SPARE_SWAPS = 500
_LOWEST_SUCCESS, _MOST_STEPS_IF_STIFF = 0.02, 2_000_000
_TRIAL_STEPS = 20_000
_REVERSAL_SHARE = 1 / 16
_MACHINE_STEPS_PER_STEP = 40
_BITS_PER_EDGE = 1024  # A matrix of bits may take so many, before a hash table takes its place.


@bundle
class Chain(NamedTuple):
    """In a directed graph only heads move, so vertex v's arcs stay those from start[v] on."""

    tails: Array
    heads: Array
    start: Array
    directed: bool
    table: Array  # The edges there are: as bits, or as keys in a hash table.
    is_matrix: bool
    state: Array


@dataclass(frozen=True, eq=False)
class Rewiring:
    """A graph without its loops; or the edges that it lacks, if those are fewer."""

    n_vertices: int
    tails: Array
    heads: Array
    directed: bool
    is_complement: bool
    n_steps: int = _TRIAL_STEPS
    is_stiff: bool = False
    """Whether so few steps succeed that the samples may stay near the graph."""

    @property
    def seconds(self) -> float:
        return self.n_steps * _MACHINE_STEPS_PER_STEP * seconds_per_step()

    def draw(self, seed: int, stop: Array) -> tuple[Array, Array]:
        """The tails and heads of a random graph."""
        chain = _new_chain(self, seed)
        rewire(chain, self.n_steps, stop)
        ends = chain.tails.view(np.int32), chain.heads.view(np.int32)
        return _complement(self.n_vertices, *ends, self.directed) if self.is_complement else ends


def plan_rewiring(graph: Graph) -> Rewiring:
    """A trial, which is the same for every seed, shows how many steps the chain needs."""
    proper = graph.tails != graph.heads
    used, ends = np.unique(np.stack([graph.tails, graph.heads])[:, proper], return_inverse=True)
    n, (tails, heads) = len(used), ends.reshape(2, -1)
    is_dense = len(tails) > n * (n - 1) / (2 if graph.directed else 4)
    if is_dense:
        tails, heads = _complement(n, tails, heads, graph.directed)
    given = (n, tails, heads, graph.directed, is_dense)
    if not len(tails):
        return Rewiring(*given, n_steps=0)
    success = rewire(_new_chain(Rewiring(*given), 0), _TRIAL_STEPS, np.zeros(1, np.int64))
    wanted = _SWAPS_PER_EDGE * len(tails) + _SPARE_SWAPS
    needed = wanted * _TRIAL_STEPS / max(success, 1)
    affordable = max(wanted / _LOWEST_SUCCESS, _MOST_STEPS_IF_STIFF)
    return Rewiring(*given, math.ceil(min(needed, affordable)), is_stiff=needed > 2 * affordable)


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


def _new_chain(plan: Rewiring, seed: int) -> Chain:
    n, m = plan.n_vertices, len(plan.tails)
    is_matrix = n * n <= _BITS_PER_EDGE * m
    return Chain(
        tails=plan.tails.astype(np.uint32),
        heads=plan.heads.astype(np.uint32),
        start=np.append(0, np.cumsum(np.bincount(plan.tails, minlength=n))),
        directed=plan.directed,
        table=np.zeros(n * n // 64 + 1 if is_matrix else 4 << m.bit_length(), np.int64),
        is_matrix=is_matrix,
        state=np.array([seed], np.int64),
    )


@kernel
def rewire(chain: Chain, n_steps: int, stop: Array) -> int:
    """Take so many steps, and tell how many changed the graph."""
    tails, heads, n_edges, n_changes = chain.tails, chain.heads, len(chain.tails), 0
    for edge in range(n_edges):
        _toggle(chain, _key(chain, tails[edge], heads[edge]))
    for _ in range(n_steps):
        if atomic_load(stop):
            break
        first, kind = np.uint64(uniform(chain.state) * n_edges), uniform(chain.state)
        if chain.directed and kind < _REVERSAL_SHARE:
            n_changes += _reverse_triangle(chain, first)
            continue
        second = np.uint64(uniform(chain.state) * n_edges)
        a, b, c, d = tails[first], heads[first], tails[second], heads[second]
        if not chain.directed:
            c, d = (d, c) if kind < 0.5 else (c, d)
        one, other = _key(chain, a, d), _key(chain, c, b)
        if (a == d) | (c == b) | _has(chain, one) | _has(chain, other):
            continue
        for key in (_key(chain, a, b), _key(chain, c, d), one, other):
            _toggle(chain, key)
        heads[first], tails[second], heads[second] = d, c, b
        n_changes += 1
    return n_changes


@inlined
def _reverse_triangle(chain: Chain, first: np.uint64) -> int:
    """Follow an arc with a random one, and reverse their triangle if it has no arc backwards."""
    a, b = chain.tails[first], chain.heads[first]
    n_onward = chain.start[b + 1] - chain.start[b]
    if not n_onward:
        return 0
    second = chain.start[b] + int(uniform(chain.state) * n_onward)
    c = chain.heads[second]
    forwards = (_key(chain, a, b), _key(chain, b, c), _key(chain, c, a))
    backwards = (_key(chain, b, a), _key(chain, c, b), _key(chain, a, c))
    for side in range(3):
        if _has(chain, backwards[side]) or not _has(chain, forwards[side]):
            return 0
    for key in forwards + backwards:
        _toggle(chain, key)
    for third in span(chain.start[c], chain.start[c + 1]):
        if chain.heads[third] == a:
            chain.heads[third] = b
    chain.heads[first], chain.heads[second] = c, a
    return 1


@inlined
def _key(chain: Chain, tail: int, head: int) -> int:
    """Never 0 for an edge, since that would be a loop."""
    if not chain.directed:
        tail, head = min(tail, head), max(tail, head)
    return int(np.int64(tail) * (len(chain.start) - 1) + np.int64(head))


@inlined
def _home(chain: Chain, key: int) -> int:
    return int(shift_right(wrapping_multiply(key, -0x61C8864680B583EB), 30) & len(chain.table) - 1)


@inlined
def _slot(chain: Chain, key: int) -> int:
    """Where the key is, or else where it would go."""
    slot = _home(chain, key)
    while chain.table[slot] and chain.table[slot] != key:
        slot = (slot + 1) & len(chain.table) - 1
    return slot


@inlined
def _has(chain: Chain, key: int) -> bool:
    if chain.is_matrix:
        return bool(chain.table[key >> 6] >> (key & 63) & 1)
    return bool(chain.table[_slot(chain, key)])


@inlined
def _toggle(chain: Chain, key: int) -> None:
    table, last = chain.table, len(chain.table) - 1
    if chain.is_matrix:
        table[key >> 6] ^= 1 << (key & 63)
        return
    gap = _slot(chain, key)
    if not table[gap]:
        table[gap] = key
        return
    slot = (gap + 1) & last
    while table[slot]:  # Keys that had to pass the gap move back into it.
        if (slot - _home(chain, table[slot])) & last >= (slot - gap) & last:
            table[gap], gap = table[slot], slot
        slot = (slot + 1) & last
    table[gap] = 0
