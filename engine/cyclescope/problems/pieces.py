"""A piece: a part of a graph that is counted on its own, laid out for the kernels."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..basics.arrays import Array
from ..kernels.blocks import group_by
from ..kernels.duals import as_duals
from ..kernels.residues import WRAPPING
from ..kernels.search import ANYWHERE, BACK_TO_ROOT, Adjacency, Network
from ..kernels.tally import BY_EDGE, BY_VERTEX, TOTAL
from .rules import Rules

BOTH_SIGNS = -1  # As a weighting: the two of a signed count together.
_MOST_NETWORKS_KEPT = 4


class Arcs(NamedTuple):
    """Each vertex's neighbours, from the last to the first, with the edges that lead to them."""

    start: Array
    ends: Array
    edges: Array

    @property
    def owners(self) -> Array:
        return np.repeat(np.arange(len(self.start) - 1, dtype=np.int32), np.diff(self.start))


@dataclass(frozen=True, eq=False)
class Piece:
    """Edges without loops, on vertices numbered in the order in which they are roots.

    Each of the `weightings` is counted separately: it gives every edge an integer, or is None
    for all ones. Two are those of a signed count: each edge's p + n, and its p - n.
    """

    vertices: Array  # The graph's number for each vertex. One in several blocks is repeated.
    tails: Array
    heads: Array
    symmetric: bool
    weightings: tuple[Array | None, ...]
    n_roots: int
    block_starts: Array  # Ends with the number of vertices.
    period: int = 1  # Only lengths equal to `phase`, modulo this, can occur.
    phase: int = 0
    ranked: bool = True
    target: int = BACK_TO_ROOT
    extra_vertices: int = 0  # How many more vertices a kernel's path has than the length counted.
    tally: int = TOTAL
    labels: Array = field(default_factory=lambda: np.zeros(0, np.uint32))
    # The graph's number for each edge, in a piece of cycles or one that has rules.
    edges: Array = field(default_factory=lambda: np.zeros(0, np.int32))
    factor: int = 1  # Its sums are added so many times: -1 in an inclusion and exclusion.
    rules: Rules | None = None  # The conditions left to the general search, and the weights.
    _networks: dict[tuple[int, int], Network] = field(default_factory=dict, init=False)

    @property
    def n_vertices(self) -> int:
        return len(self.vertices)

    @property
    def n_arcs(self) -> int:
        return len(self.tails) * (2 if self.symmetric else 1)

    @property
    def is_by_arc(self) -> bool:
        """Whether its tally is worked out from the cycles on each arc."""
        return self.tally in (BY_VERTEX, BY_EDGE)

    @cached_property
    def longest(self) -> int:
        """The greatest length that can occur."""
        return int(np.diff(self.block_starts).max()) - self.extra_vertices

    def next_length(self, length: int) -> int:
        """The first length, from this one up, that the period allows."""
        return length + (self.phase - length) % self.period

    @cached_property
    def out(self) -> Arcs:
        return self._sorted_arcs(self.tails, self.heads)

    @cached_property
    def into(self) -> Arcs:
        return self.out if self.symmetric else self._sorted_arcs(self.heads, self.tails)

    def network(self, weighting: int = 0, modulus: int = WRAPPING) -> Network:
        weights = self.weightings[weighting]
        key = (weighting, WRAPPING if weights is None else modulus)
        network = self._networks.get(key)
        if network is None:
            reduced = None if weights is None else residues(weights, modulus)
            if weighting == BOTH_SIGNS:
                reduced = as_duals(*map(np.asarray, self.weightings))
            out = _adjacency(self.out, reduced)
            into = out if self.symmetric else _adjacency(self.into, reduced)
            network = Network(out, into, self.symmetric, self.ranked, self.target)
            if len(self._networks) >= _MOST_NETWORKS_KEPT:
                self._networks.clear()
            self._networks[key] = network
        return network

    def matrix(self, edge_values: Array | None = None) -> "sparse.csr_array[np.float64]":
        """The adjacency matrix, sparse."""
        values = np.ones(self.n_arcs) if edge_values is None else edge_values[self.out.edges]
        indices = (self.out.ends.view(np.int32), self.out.start.view(np.int32))
        return sparse.csr_array((values, *indices), shape=(self.n_vertices, self.n_vertices))

    @cached_property
    def promise(self) -> Array:
        """For each root, the two-step walks that its search may start with: a hint of its cost."""
        sides = [self.out] if self.symmetric else [self.out, self.into]
        promise = np.ones(self.n_roots)
        for side in sides:
            stop = side.start[self.n_roots]
            owners, ends = side.owners[:stop], side.ends[:stop]
            onward = np.diff(side.start)[ends] * ((ends > owners) | (not self.ranked))
            promise *= np.bincount(owners, onward, self.n_roots) ** (1 / len(sides))
        return promise + 1

    @cached_property
    def unranked(self) -> "Piece":
        """The same piece, with every root free to use every vertex."""
        return replace(self, ranked=False)

    @cached_property
    def closed(self) -> "Piece":
        """Paths as cycles through one new root, joined to every start and from every end."""
        starts = np.arange(self.n_roots)
        ends = np.arange(self.n_vertices) if self.target == ANYWHERE else np.array([self.target])
        tails = np.concatenate([self.tails + 1, np.zeros_like(starts), ends + 1])
        heads = np.concatenate([self.heads + 1, starts + 1, np.zeros_like(ends)])
        ones = np.ones(len(starts) + len(ends), np.int64)
        return replace(
            self,
            vertices=np.concatenate([[-1], self.vertices]),
            tails=tails,
            heads=heads,
            weightings=tuple(w if w is None else np.append(w, ones) for w in self.weightings),
            n_roots=1,
            block_starts=np.array([0, self.n_vertices + 1]),
            ranked=True,
            target=BACK_TO_ROOT,
            extra_vertices=2,
        )

    def _sorted_arcs(self, owners: Array, ends: Array) -> Arcs:
        if self.symmetric:
            owners, ends = np.concatenate([owners, ends]), np.concatenate([ends, owners])
        falling = group_by(ends, self.n_vertices)[1][::-1]
        start, order = group_by(owners[falling], self.n_vertices)
        order = falling[order]
        return Arcs(start, ends[order].astype(np.uint32), order % np.int32(max(len(self.tails), 1)))


def residues(weights: Array, modulus: int) -> Array:
    if modulus != WRAPPING:
        return (weights % modulus).astype(np.int64)
    if weights.dtype == object:
        return (weights % 2**64).astype(np.uint64).view(np.int64)
    return weights


def _adjacency(arcs: Arcs, weights: Array | None) -> Adjacency:
    by_arc = np.ones(len(arcs.ends), np.int64) if weights is None else weights.take(arcs.edges)
    return Adjacency(arcs.start, arcs.ends, by_arc)
