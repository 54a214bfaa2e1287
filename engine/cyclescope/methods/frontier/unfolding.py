"""A directed piece that is nearly acyclic, as one that is wholly so.

A path crosses the strong components in order, so it need remember only what it has used of the
one that it is in. Each such memory becomes a node of its own. Cycles become paths when a root is
cut in two, and what is left without the roots is treated in the same way, round after round.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ...basics.arrays import Array
from ...kernels.blocks import group_by
from ...kernels.chance import uniform
from ...kernels.compiling import kernel
from ...kernels.search import ANYWHERE, BACK_TO_ROOT
from ...problems.pieces import Piece
from .circuit import is_doubled, within_reach
from .counter import Effort

_MOST_NODES = 3e5
_STEPS_PER_NODE_ARC = 400
_NODES_BETWEEN_LOOKS = 4096


class Flow(NamedTuple):
    """An acyclic graph. What counts is its paths from a start to an end."""

    tails: Array
    heads: Array
    edges: Array  # The piece's edge for each arc.
    starts: Array
    is_end: Array  # By node.


@dataclass(frozen=True, eq=False)
class Round:
    """Like a flow, but it may have small strong components, and only simple paths count."""

    graph: Flow
    longest: int

    @cached_property
    def component(self) -> Array:
        return _components(self.graph.tails, self.graph.heads, len(self.graph.is_end))

    @cached_property
    def is_inner(self) -> Array:
        return np.asarray(self.component[self.graph.tails] == self.component[self.graph.heads])

    @cached_property
    def nodes_by_component(self) -> Array:
        """A bound on the nodes that each unfolds into."""
        sizes = np.bincount(self.component).astype(np.float64)
        degrees = np.bincount(self.graph.tails[self.is_inner], minlength=len(self.component))
        forks = np.bincount(self.component, np.log2(np.maximum(degrees, 1)))
        bits = np.minimum(sizes - 1, np.log2(sizes) + forks)
        return np.asarray(sizes * np.exp2(np.minimum(bits, 100)))

    @property
    def n_added_nodes(self) -> float:
        return float(self.nodes_by_component[self.nodes_by_component > 1].sum())

    def steps(self) -> float:
        """Unfolding, and then following each arc once for each length at which it is reached."""
        graph, component, sizes = self.graph, self.component, np.bincount(self.component)
        tails, heads = component[graph.tails], component[graph.heads]
        start, order = group_by(tails[~self.is_inner], len(sizes))
        depths = np.tile([self.longest + 1, -1], (len(sizes), 1))
        depths[component[graph.starts]] = 0
        waiting = np.bincount(heads[~self.is_inner], minlength=len(sizes))
        onward = heads[~self.is_inner][order].astype(np.int64)
        find_depths(start.astype(np.int64), onward, sizes, waiting, depths, np.empty_like(sizes))
        n_lengths = np.maximum(np.minimum(depths[:, 1], self.longest) - depths[:, 0] + 1, 0)
        copies = self.nodes_by_component / sizes
        unfolding = _STEPS_PER_NODE_ARC * copies[tails[self.is_inner]].sum()
        return float(unfolding + (copies * (20 + 2 * n_lengths))[tails].sum())

    def unfolded(self, effort: Effort) -> Flow:
        graph, is_inner, n = self.graph, self.is_inner, len(self.graph.is_end)
        is_entry = np.zeros(n, np.bool_)
        is_entry[graph.starts] = is_entry[graph.heads[~is_inner]] = True
        added, inner_arcs = self._walk_inside(is_entry, effort)
        vertex_of_node = np.append(np.arange(n), np.array(added, np.int64))
        start, order = group_by(graph.tails[~is_inner], n)
        start = start.astype(np.int64)
        degrees = np.diff(start)[vertex_of_node]
        tails = np.repeat(np.arange(len(vertex_of_node)), degrees)
        firsts = start[vertex_of_node] - np.cumsum(degrees) + degrees
        copied = np.flatnonzero(~is_inner)[order[firsts[tails] + np.arange(len(tails))]]
        outer_arcs = np.stack([tails, graph.heads[copied], graph.edges[copied]])
        arcs = np.hstack([outer_arcs, np.array(inner_arcs, np.int64).reshape(-1, 3).T])
        return Flow(arcs[0], arcs[1], arcs[2], graph.starts, graph.is_end[vertex_of_node])

    def _walk_inside(self, is_entry: Array, effort: Effort) -> tuple[list[int], list[list[int]]]:
        """The vertex of each added node; and the arcs that lead to those nodes."""
        onward: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for tail, head, edge in zip(
            *(a[self.is_inner].tolist() for a in self.graph[:3]), strict=True
        ):
            onward[tail].append((head, edge))
        sizes: dict[int, int] = defaultdict(int)
        bit = {}
        for v, component in zip(onward, self.component[list(onward)].tolist(), strict=True):
            bit[v], sizes[component] = 1 << sizes[component], sizes[component] + 1
        nodes: dict[tuple[int, int], int] = {}
        waiting, arcs = [(v, v, bit[v]) for v in onward if is_entry[v]], []
        while waiting:
            node, v, used = waiting.pop()
            for w, edge in onward[v] if used.bit_count() <= self.longest else ():
                if not used & bit[w]:
                    if (key := (w, used | bit[w])) not in nodes:
                        nodes[key] = len(is_entry) + len(nodes)
                        waiting.append((nodes[key], *key))
                        if len(nodes) % _NODES_BETWEEN_LOOKS == 0:
                            effort.spend(_NODES_BETWEEN_LOOKS * _STEPS_PER_NODE_ARC)
                    arcs.append([node, nodes[key], edge])
        return [v for v, _ in nodes], arcs


def rounds_of(piece: Piece, length: int) -> list[Round] | None:
    """None if the piece is far from acyclic."""
    if piece.symmetric or is_doubled(piece):
        return None
    rounds, n_nodes = [], 0.0
    for graph in _cut_open(piece) if piece.target == BACK_TO_ROOT else [_as_paths(piece, length)]:
        rounds.append(Round(graph, length))
        n_nodes += rounds[-1].n_added_nodes
        if n_nodes > _MOST_NODES:
            return None
    return rounds


def joined(flows: list[Flow]) -> Flow:
    """Side by side."""
    firsts = np.cumsum([0, *(len(flow.is_end) for flow in flows)])
    moved = [
        (flow.tails + first, flow.heads + first, flow.edges, flow.starts + first, flow.is_end)
        for flow, first in zip(flows, firsts, strict=False)
    ]
    return Flow(*map(np.concatenate, zip(*moved, strict=True)))


def _as_paths(piece: Piece, length: int) -> Flow:
    is_rooted = piece.n_roots == 1
    edges = np.flatnonzero(within_reach(piece, length)) if is_rooted else np.arange(piece.n_arcs)
    is_end = (np.arange(piece.n_vertices) == piece.target) | (piece.target == ANYWHERE)
    return Flow(piece.tails[edges], piece.heads[edges], edges, np.arange(piece.n_roots), is_end)


def _cut_open(piece: Piece) -> Iterator[Flow]:
    edges = np.arange(piece.n_arcs)
    while len(edges):
        vertices, ends = np.unique([piece.tails[edges], piece.heads[edges]], return_inverse=True)
        (tails, heads), n = ends.reshape(2, -1), len(vertices)
        roots = np.zeros(1, np.int64) if piece.n_roots == 1 else _busiest(tails, heads, n)
        copy = np.arange(n)
        copy[roots] = n + np.arange(len(roots))
        yield Flow(tails, copy[heads], edges, roots, np.arange(n + len(roots)) >= n)
        component = _components(tails, copy[heads], n + len(roots))
        edges = edges[(component[tails] == component[copy[heads]]) & (piece.n_roots > 1)]


def _busiest(tails: Array, heads: Array, n: int) -> Array:
    """In each strong component, where a random walk comes most: on every cycle, if any is."""
    component = _components(tails, heads, n)
    start, order = group_by(tails, n)
    _, firsts, sizes = np.unique(component, return_index=True, return_counts=True)
    visits, onward = np.zeros(n, np.int64), heads[order].astype(np.int64)
    wander(start.astype(np.int64), onward, firsts, sizes, np.ones(1, np.int64), visits)
    return np.asarray(np.lexsort((visits, component))[np.cumsum(sizes) - 1])


def _components(tails: Array, heads: Array, n: int) -> Array:
    arcs = sparse.csr_array((np.ones(len(tails)), (tails, heads)), shape=(n, n))
    return np.asarray(csgraph.connected_components(arcs, connection="strong")[1])


@kernel
def wander(
    start: Array, heads: Array, firsts: Array, sizes: Array, seed: Array, visits: Array
) -> None:
    for i in range(len(firsts)):
        v = firsts[i]
        for _ in range(int(sizes[i] * (4 + 300 / math.sqrt(len(visits))))):
            v = heads[start[v] + int(uniform(seed) * (start[v + 1] - start[v]))]
            visits[v] += 1


@kernel
def find_depths(
    start: Array, heads: Array, sizes: Array, waiting: Array, depths: Array, queue: Array
) -> None:
    """The least and the greatest length at which a path can be in each component."""
    n_queued = 0
    for part in range(len(sizes)):
        queue[n_queued] = part
        n_queued += waiting[part] == 0
    for done in range(len(sizes)):
        part = queue[done]
        depths[part, 1] += sizes[part] - 1
        for arc in range(start[part], start[part + 1]):
            later = heads[arc]
            depths[later, 0] = min(depths[later, 0], depths[part, 0] + 1)
            depths[later, 1] = max(depths[later, 1], depths[part, 1] + 1)
            waiting[later] -= 1
            if waiting[later] == 0:
                queue[n_queued] = later
                n_queued += 1
