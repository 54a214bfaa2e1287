"""Rings: the relevant cycles, which no sum of shorter cycles gives. Sums are over GF(2).

A ring is two shortest paths from any of its vertices, the *root*, that meet on the far side. To
swap one for another shortest path adds only shorter cycles, so rings come in *families* that one
test decides (Vismara, Electronic Journal of Combinatorics 4, 1997).

Each chain has a *vector*, an integer as a bit set. Those of a cycle add up to 0 exactly if the
cycles of earlier rounds give it. Each round takes a range of lengths, and needs only enough roots
to touch the chains whose vectors are not yet 0. So a few long rings cost a few long searches.
The same rounds give a minimum cycle basis, in `basis.py`.
"""

from array import array
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from heapq import heappop, heappush
from itertools import combinations, compress
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array
from ..errors import CyclescopeError
from ..graphs.graph import Graph
from .chains import Chain, Check, chains_by_block

MOST_VERTICES = 20_000_000
MOST_INDEPENDENT = 100_000  # In one block. The vectors take its square in bits.
_MOST_BITS = 40_000_000_000  # In the vectors of one block, were they all full.
_CHAINS_FOR_ONE_ROUND = 16

Step = tuple[int, int]  # A vertex, and the number of a chain at it.
_NO_CHAIN = -1


class Paths:
    """All shortest paths from one root: each vertex's first step back, and any other steps."""

    def __init__(self, chains: list[Chain], root: int) -> None:
        self.chains, self.root, self._counts = chains, root, {root: 1}
        self.first_steps: dict[int, Step] = {}
        self.other_steps: dict[int, list[Step]] = {}

    def steps_back(self, vertex: int) -> list[Step]:
        return [self.first_steps[vertex], *self.other_steps.get(vertex, ())]

    def count_to(self, vertex: int) -> int:
        counts, waiting = self._counts, [vertex]
        while waiting:
            if (here := waiting.pop()) not in counts:
                before = [v for v, _ in self.steps_back(here)]
                if unknown := [v for v in before if v not in counts]:
                    waiting += [here, *unknown]
                else:
                    counts[here] = sum(counts[v] for v in before)
        return counts[vertex]

    def back_from(self, arm: Step) -> Iterator[list[int]]:
        """The vertices of each, from the far end of the arm's chain back to the root."""
        route: list[int] = []
        waiting = [(*arm, 0)]
        while waiting:
            vertex, number, size = waiting.pop()
            route[size:] = self._towards(vertex, number)
            if vertex != self.root:
                waiting += [(*step, len(route) - 1) for step in self.steps_back(vertex)]
            else:
                yield route[:]

    def cycle(self, one: Step, other: Step) -> list[int]:
        """The vertices in order round the cycle that two arms' first paths make."""
        return self._first_path(one)[:-1] + self._first_path(other)[:0:-1]

    def _first_path(self, arm: Step) -> list[int]:
        route = self._towards(*arm)[:]
        while route[-1] != self.root:
            route[-1:] = self._towards(*self.first_steps[route[-1]])
        return route

    def _towards(self, vertex: int, number: int) -> Chain:
        chain = [vertex] if number == _NO_CHAIN else self.chains[number]
        return chain if chain[-1] == vertex else chain[::-1]

    def vector(self, arm: Step, vectors: list[int]) -> int:
        """That of the arm's first path."""
        vertex, number = arm
        total = 0 if number == _NO_CHAIN else vectors[number]
        while vertex != self.root:
            vertex, number = self.first_steps[vertex]
            total ^= vectors[number]
        return total


class Family(NamedTuple):
    """Rings of one length: each is made of two arms, from different groups.

    An *arm* is any shortest path to a vertex, and then a chain to the vertex where all arms meet.
    Two arms of one group make a sum of shorter cycles.
    """

    length: int
    paths: Paths
    groups: list[list[Step]]

    @property
    def count(self) -> int:  # type: ignore[override]
        sizes = [sum(self.paths.count_to(vertex) for vertex, _ in arms) for arms in self.groups]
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
            block = Block(chains, [len(chain) - 1 for chain in chains], check)
            for meetings, span in block.rounds(longest, {}):
                families += _relevant(block, meetings, span, check)
        elif (length := len(chains[0]) - 1) <= longest:
            root = chains[0][0]
            paths = Paths(chains, root)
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


def check_room(n_independent: int, n_chains: int) -> None:
    """Refuse a block whose vectors could fill the memory."""
    if n_independent > (most := min(MOST_INDEPENDENT, _MOST_BITS // n_chains)):
        raise CyclescopeError(
            f"One part of the graph has {n_independent:,} independent cycles to search for, "
            f"and there is room for at most {most:,}. Thin the graph."
        )


class Span:
    """The sums of some vectors, in echelon form: no two rows have the same highest bit."""

    def __init__(self) -> None:
        self.rows: dict[int, int] = {}
        self._highest_bits = 0

    def remainder(self, vector: int) -> int:
        """It is the same for two vectors exactly if their sum is in the span."""
        while common := vector & self._highest_bits:
            vector ^= self.rows[common.bit_length()]
        return vector

    def add(self, vector: int) -> bool:
        """Whether it was outside the span."""
        if vector := self.remainder(vector):
            self.rows[vector.bit_length()] = vector
            self._highest_bits |= 1 << vector.bit_length() - 1
        return bool(vector)

    def simplify(self, check: Check) -> None:
        """Clear each row of the others' highest bits, so that remainders take few steps."""
        for place in sorted(self.rows):
            check()
            bit = 1 << place - 1
            self.rows[place] = bit | self.remainder(self.rows[place] ^ bit)


# Arms that meet: the length of their cycles, their paths, the arms, and the vector of each.
Meeting = tuple[int, Paths, list[Step], list[int]]


class Block:
    """The search for the short cycles of one block. A chain's length is any whole number from 1."""

    def __init__(self, chains: list[Chain], lengths: list[int], check: Check) -> None:
        self.chains, self.lengths, self._check = chains, lengths, check
        self.steps: dict[int, list[Step]] = defaultdict(list)
        for number, chain in enumerate(chains):
            check()
            self.steps[chain[0]].append((chain[-1], number))
            self.steps[chain[-1]].append((chain[0], number))
        self.n_missing = len(chains) - len(self.steps) + 1
        self.tree_order, self._tree = self._spanning_tree()
        self.vectors: list[int] = []

    @cached_property
    def _onward(self) -> dict[int, list[tuple[int, int, int, Step]]]:
        """The steps, each with its chain's length and the step back. A grid needs no search."""
        return {
            vertex: [(other, self.lengths[n], n, (vertex, n)) for other, n in steps]
            for vertex, steps in self.steps.items()
        }

    def _spanning_tree(self) -> tuple[list[int], set[int]]:
        """Prim's, and breadth first among equals. The long chains are left for later rounds."""
        first = max(self.steps, key=self._degree)
        heap, nearest, n_pushed = [(0, 0, first, _NO_CHAIN)], {first: 0}, 0
        tree: dict[int, int] = {}
        while heap:
            _, _, vertex, chain = heappop(heap)
            if vertex in tree:
                continue
            self._check()
            tree[vertex], nearest[vertex] = chain, 0
            for other, number in self.steps[vertex]:
                if other not in nearest or self.lengths[number] < nearest[other]:
                    nearest[other], n_pushed = self.lengths[number], n_pushed + 1
                    heappush(heap, (nearest[other], n_pushed, other, number))
        return list(tree), set(tree.values())

    def _degree(self, vertex: int) -> int:
        return len(self.steps[vertex])

    def _set_vectors(self, known: Mapping[int, Sequence[int]]) -> None:
        """0 on the spanning tree, and a bit for each other chain that closes no known cycle."""
        self.n_missing -= len(known)
        check_room(self.n_missing, len(self.chains))
        vectors = self.vectors = [0] * len(self.chains)
        others = (n for vertex in self.tree_order for v, n in self.steps[vertex] if v > vertex)
        for place, number in enumerate(n for n in others if n not in self._tree and n not in known):
            vectors[number] = 1 << place
        for number, rest in known.items():
            for other in rest:
                vectors[number] ^= vectors[other]

    def rounds(
        self, longest: int, known: Mapping[int, Sequence[int]]
    ) -> Iterator[tuple[Iterator[Meeting], Span]]:
        """Each round's meetings, and an empty span to which the caller adds their cycles.

        `known` has cycles that need no search. Each is a chain, outside the spanning tree and the
        cycles before it, with the other chains of its cycle.
        """
        self._set_vectors(known)
        unit = min(self.lengths)
        bound = longest if len(self.chains) <= _CHAINS_FOR_ONE_ROUND else min(3 * unit, longest)
        while self.n_missing:
            span = Span()
            yield self._meetings(bound), span
            self.n_missing -= len(span.rows)
            if not self.n_missing or bound == longest:
                return
            if span.rows:
                span.simplify(self._check)
                self.vectors = [vector and span.remainder(vector) for vector in self.vectors]
            bound = min(bound + unit + bound // 5, longest)

    def _meetings(self, bound: int) -> Iterator[Meeting]:
        untouched: dict[int, list[int]] = defaultdict(list)  # The far ends of a vertex's chains.
        for chain, length in compress(zip(self.chains, self.lengths, strict=True), self.vectors):
            if length < bound:
                untouched[chain[0]].append(chain[-1])
                untouched[chain[-1]].append(chain[0])
        earlier: set[int] = set()
        # A root is left out of later searches, so hubs go first, and those that touch the most.
        for root in sorted(untouched, key=lambda v: -len(untouched[v]) * self._degree(v)):
            if not earlier.issuperset(untouched[root]):
                yield from self._search(root, earlier, bound)
                earlier.add(root)

    def _search(self, root: int, earlier: set[int], bound: int) -> Iterator[Meeting]:
        """Dijkstra's, to half the bound. Arms whose vectors are all the same are passed over."""
        paths, onward, vectors = Paths(self.chains, root), self._onward, self.vectors
        first_steps, other_steps = paths.first_steps, paths.other_steps
        distances, layers, heap, radius = {root: 0}, {0: [root]}, [0], bound // 2
        sums: dict[int, int] = {}  # Of the vectors on the first path to each finished vertex.
        while heap:
            self._check()
            layer = layers.pop(distance := heappop(heap))
            is_last, room = 2 * distance == bound, radius - distance
            for vertex in filter(other_steps.__contains__, layer) if is_last else layer:
                if vertex in sums:
                    continue
                before, last = first_steps[vertex] if distance else (root, _NO_CHAIN)
                own = sums[vertex] = sums[before] ^ vectors[last] if distance else 0
                if vertex in other_steps:
                    arms = paths.steps_back(vertex)
                    totals = [sums[v] ^ vectors[n] for v, n in arms]
                    if totals.count(own) < len(arms):
                        yield 2 * distance, paths, arms, totals
                    if is_last:
                        continue
                for other, span, number, back in onward[vertex]:
                    if other in sums:
                        if number != last and (total := own ^ vectors[number]) != sums[other]:
                            length = distance + span + distances[other]
                            # At twice the distance, the chain is on a shortest path.
                            if 2 * distance < length <= bound:
                                pair = [back, (other, _NO_CHAIN)]
                                yield length, paths, pair, [total, sums[other]]
                    elif span <= room and other not in earlier:
                        further = distance + span
                        if other in distances:
                            if further == distances[other]:
                                other_steps.setdefault(other, []).append(back)
                            if further >= distances[other]:
                                continue
                            other_steps.pop(other, None)
                        distances[other], first_steps[other] = further, back
                        if further in layers:
                            layers[further].append(other)
                        else:
                            layers[further] = [other]
                            heappush(heap, further)


def _relevant(
    block: Block, meetings: Iterator[Meeting], span: Span, check: Check
) -> Iterator[Family]:
    by_length = defaultdict(list)
    for length, paths, arms, _ in meetings:  # To keep their vectors would take too much memory.
        by_length[length].append((paths, arms))
    for length in sorted(by_length):
        found = []  # They join the span only once their length is over.
        for paths, arms in by_length[length]:
            check()
            groups = defaultdict(list)
            for arm in arms:
                groups[span.remainder(paths.vector(arm, block.vectors))].append(arm)
            if len(groups) > 1:
                found.append(Family(length, paths, list(groups.values())))
        yield from found
        for _, paths, own in found:
            check()
            first, *others = (paths.vector(arms[0], block.vectors) for arms in own)
            for other in others:
                span.add(first ^ other)
            if len(span.rows) == block.n_missing:
                return
