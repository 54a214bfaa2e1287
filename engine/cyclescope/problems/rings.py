"""Rings: the relevant cycles, which no sum of shorter cycles gives. Sums are over GF(2).

A ring is two shortest paths from any of its vertices, the *root*, that meet on the far side. To
swap one for another shortest path adds only shorter cycles, so rings come in *families* that one
test decides (Vismara, Electronic Journal of Combinatorics 4, 1997).

Each chain has a *vector*, an integer as a bit set. Those of a cycle add up to 0 exactly if the
cycles of earlier rounds give it. Each round takes a range of lengths, and needs only enough roots
to touch the chains whose vectors are not yet 0. So a few long rings cost a few long searches.
"""

from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array
from ..errors import CyclescopeError
from ..graphs.graph import Graph
from .chains import Chain, Check, chains_by_block

MOST_VERTICES = 20_000_000
_MOST_INDEPENDENT = 100_000  # In one block. The vectors take its square in bits.
_CHAINS_FOR_ONE_ROUND = 16

Step = tuple[int, int]  # A vertex, and the number of a chain at it.
_NO_CHAIN = -1


class _Paths(NamedTuple):
    """All shortest paths from one root."""

    chains: list[Chain]
    last_steps: dict[int, list[Step]]
    n_paths: dict[int, int]

    def back_from(self, arm: Step) -> Iterator[list[int]]:
        """The vertices of each, from the far end of the arm's chain back to the root."""
        route: list[int] = []
        waiting = [(*arm, 0)]
        while waiting:
            vertex, number, size = waiting.pop()
            chain = [vertex] if number == _NO_CHAIN else self.chains[number]
            route[size:] = chain if chain[-1] == vertex else chain[::-1]
            if steps := self.last_steps[vertex]:
                waiting += [(*step, len(route) - 1) for step in steps]
            else:
                yield route[:]

    def vector(self, arm: Step, vectors: list[int]) -> int:
        """That of the arm's first path."""
        vertex, number = arm
        total = 0 if number == _NO_CHAIN else vectors[number]
        while steps := self.last_steps[vertex]:
            vertex, number = steps[0]
            total ^= vectors[number]
        return total


class Family(NamedTuple):
    """Rings of one length: each is made of two arms, from different groups.

    An *arm* is any shortest path to a vertex, and then a chain to the vertex where all arms meet.
    Two arms of one group make a sum of shorter cycles.
    """

    length: int
    paths: _Paths
    groups: list[list[Step]]

    @property
    def count(self) -> int:  # type: ignore[override]
        sizes = [sum(self.paths.n_paths[vertex] for vertex, _ in arms) for arms in self.groups]
        return (sum(sizes) ** 2 - sum(size**2 for size in sizes)) // 2

    def rings(self) -> Iterator[list[int]]:
        """The vertices in order round each."""
        routes = [[r for arm in arms for r in self.paths.back_from(arm)] for arms in self.groups]
        for ones, others in combinations(routes, 2):
            for other in others:
                onward = other[:0:-1]
                yield from (one[:-1] + onward for one in ones)


def ring_families(graph: Graph, longest: int, check: Check) -> list[Family]:
    """The rings of an undirected graph up to a length, shortest first. `check` may raise."""
    families: list[Family] = []
    for chains in chains_by_block(graph, check):
        if len(chains) > 1:
            families += _Block(chains, check).families(longest)
        elif (length := len(chains[0]) - 1) <= longest:
            root = chains[0][0]
            paths = _Paths(chains, {root: []}, {root: 1})
            families.append(Family(length, paths, [[(root, 0)], [(root, _NO_CHAIN)]]))
    return sorted(families, key=lambda family: family.length)


def ring_routes(families: Sequence[Family], check: Check) -> list[Array]:
    """For each length that occurs, rising, an array with a row of vertices for each ring."""
    if sum(family.count * family.length for family in families) > MOST_VERTICES:
        n_rings = sum(family.count for family in families)
        raise CyclescopeError(
            f"There are {n_rings:,} rings, too many to go through. Choose a shorter length."
        )
    vertices: dict[int, array[int]] = defaultdict(lambda: array("i"))
    for family in families:
        for ring in family.rings():
            check()
            vertices[family.length].fromlist(ring)
    return [np.array(vertices[n], np.int32).reshape(-1, n) for n in sorted(vertices)]


class _Span:
    """The sums of some vectors, in echelon form: no two rows have the same highest bit."""

    def __init__(self) -> None:
        self.rows: dict[int, int] = {}
        self._highest_bits = 0

    def remainder(self, vector: int) -> int:
        """It is the same for two vectors exactly if their sum is in the span."""
        while common := vector & self._highest_bits:
            vector ^= self.rows[common.bit_length()]
        return vector

    def add(self, vector: int) -> None:
        if vector := self.remainder(vector):
            self.rows[vector.bit_length()] = vector
            self._highest_bits |= 1 << vector.bit_length() - 1

    def simplify(self, check: Check) -> None:
        """Clear each row of the others' highest bits, so that remainders take few steps."""
        for place in sorted(self.rows):
            check()
            bit = 1 << place - 1
            self.rows[place] = bit | self.remainder(self.rows[place] ^ bit)


_Candidates = dict[int, list[tuple[_Paths, list[Step]]]]  # The arms that meet, by length.


class _Block:
    def __init__(self, chains: list[Chain], check: Check) -> None:
        self._chains, self._check = chains, check
        self._lengths = [len(chain) - 1 for chain in chains]
        self._steps: dict[int, list[Step]] = defaultdict(list)
        for number, chain in enumerate(chains):
            self._steps[chain[0]].append((chain[-1], number))
            self._steps[chain[-1]].append((chain[0], number))
        # A root is left out of later searches, so hubs go first.
        self._order = sorted(self._steps, key=lambda vertex: -len(self._steps[vertex]))
        self._n_missing = len(chains) - len(self._steps) + 1
        if self._n_missing > _MOST_INDEPENDENT:
            raise CyclescopeError(
                f"One part of the graph has {self._n_missing:,} independent cycles, and rings "
                f"can be found among at most {_MOST_INDEPENDENT:,}. Thin the graph."
            )
        self._vectors = self._first_vectors()

    def _first_vectors(self) -> list[int]:
        """0 on a spanning tree, and a bit for each other chain."""
        queue = self._order[:1]
        reached, tree = set(queue), set()
        for vertex in queue:
            for other, number in self._steps[vertex]:
                if other not in reached:
                    reached.add(other)
                    queue.append(other)
                    tree.add(number)
        vectors = [0] * len(self._chains)
        others = (n for vertex in queue for v, n in self._steps[vertex] if v > vertex)
        for place, number in enumerate(n for n in others if n not in tree):
            vectors[number] = 1 << place
        return vectors

    def families(self, longest: int) -> Iterator[Family]:
        bound = longest if len(self._chains) <= _CHAINS_FOR_ONE_ROUND else min(3, longest)
        while True:
            span = _Span()
            yield from self._relevant(self._candidates(bound), span)
            self._n_missing -= len(span.rows)
            if not self._n_missing or bound == longest:
                return
            span.simplify(self._check)
            self._vectors = [span.remainder(vector) for vector in self._vectors]
            bound = min(bound + 1 + bound // 5, longest)

    def _candidates(self, bound: int) -> _Candidates:
        candidates: _Candidates = defaultdict(list)
        earlier: set[int] = set()
        for root in self._order:
            if any(self._vectors[n] and v not in earlier for v, n in self._steps[root]):
                self._search(root, earlier, bound, candidates)
                earlier.add(root)
        return candidates

    def _search(self, root: int, earlier: set[int], bound: int, candidates: _Candidates) -> None:
        """Dijkstra's, to half the bound. Arms whose vectors are all the same are passed over."""
        paths = _Paths(self._chains, {root: []}, {})
        _, last_steps, n_paths = paths
        vectors, lengths, check = self._vectors, self._lengths, self._check
        distances, heap = {root: 0}, [(0, root)]
        sums: dict[int, int] = {}  # Of the vectors on the first path to each finished vertex.
        while heap:
            distance, vertex = heappop(heap)
            if vertex in sums:
                continue
            check()
            arms = last_steps[vertex]
            own = sums[vertex] = sums[arms[0][0]] ^ vectors[arms[0][1]] if arms else 0
            n_paths[vertex] = n_paths[arms[0][0]] if arms else 1
            if len(arms) > 1:
                n_paths[vertex] = sum(n_paths[v] for v, _ in arms)
                if any(sums[v] ^ vectors[n] != own for v, n in arms):
                    candidates[2 * distance].append((paths, arms))
            for other, number in self._steps[vertex]:
                further = distance + lengths[number]
                if other in sums:
                    length = further + distances[other]
                    # At twice the distance, the chain is on a shortest path.
                    if 2 * distance < length <= bound and own ^ vectors[number] != sums[other]:
                        candidates[length].append((paths, [(vertex, number), (other, _NO_CHAIN)]))
                elif 2 * further <= bound and other not in earlier:
                    if other not in distances or further < distances[other]:
                        distances[other], last_steps[other] = further, [(vertex, number)]
                        heappush(heap, (further, other))
                    elif further == distances[other]:
                        last_steps[other].append((vertex, number))

    def _relevant(self, candidates: _Candidates, span: _Span) -> Iterator[Family]:
        for length in sorted(candidates):
            found = []  # They join the span only once their length is over.
            for paths, arms in candidates[length]:
                self._check()
                groups = defaultdict(list)
                for arm in arms:
                    groups[span.remainder(paths.vector(arm, self._vectors))].append(arm)
                if len(groups) > 1:
                    found.append(Family(length, paths, list(groups.values())))
            yield from found
            for _, paths, own in found:
                self._check()
                first, *others = (paths.vector(arms[0], self._vectors) for arms in own)
                for other in others:
                    span.add(first ^ other)
                if len(span.rows) == self._n_missing:
                    return
