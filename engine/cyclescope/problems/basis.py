"""A minimum cycle basis: the lightest cycles first, each kept unless the others add up to it.

The candidates are Horton's, and come from the search for rings. Without weights, most triangles or
squares of the basis need no search: each has an edge that is in none before it.
"""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from ..graphs.graph import Graph
from .chains import Check, chains_by_block
from .rings import Block, Meeting, Paths, Span, Step

Weighed = tuple[int, list[int]]  # A cycle's weight, and its vertices in order.
Weights = Mapping[tuple[int, int], int]  # Above 0, for each edge in both directions.


def minimum_basis(graph: Graph, weights: Weights | None, check: Check) -> Iterator[Weighed]:
    """The cycles of an undirected graph's basis, in no order. `check` may raise."""

    def weigh(route: list[int]) -> int:
        return len(route) - 1 if weights is None else sum(weights[e] for e in pairwise(route))

    for vertex in graph.tails[graph.tails == graph.heads].tolist():
        yield weigh([vertex, vertex]), [vertex]
    for chains in chains_by_block(graph, check):
        lengths = list(map(weigh, chains))
        if len(chains) == 1:
            yield lengths[0], chains[0][:-1]
            continue
        block, known = Block(chains, lengths, check), {}
        if weights is None:
            for cycle, number, rest in _smallest_cycles(block, check):
                known[number] = rest
                yield len(cycle), cycle
        for meetings, span in block.rounds(sum(lengths), known):
            yield from _independent(meetings, span, block.n_missing, check)


def _independent(
    meetings: Iterator[Meeting], span: Span, n_missing: int, check: Check
) -> Iterator[Weighed]:
    # Only the lightest cycle with each vector can be kept. The bit length is in the key because
    # integers with few bits set have few different hashes.
    lightest: dict[tuple[int, int], tuple[int, int, Paths, Step, Step]] = {}
    for length, paths, arms, vectors in meetings:
        for place in range(1, len(arms)):
            if vector := vectors[0] ^ vectors[place]:
                key = vector.bit_length(), vector
                if (rival := lightest.get(key)) is None or length < rival[0]:
                    lightest[key] = length, vector, paths, arms[0], arms[place]
    for length, vector, paths, one, other in sorted(lightest.values(), key=lambda own: own[0]):
        check()
        if span.add(vector):
            yield length, paths.cycle(one, other)
            if len(span.rows) == n_missing:
                return


def _smallest_cycles(block: Block, check: Check) -> Iterator[tuple[list[int], int, list[int]]]:
    """Independent triangles or, if there are none, squares: the vertices, a new chain, the rest.

    Vertices are added one by one. The cycles join a new vertex's neighbours into a forest.
    """
    edges = {
        vertex: {other: number for other, number in steps if block.lengths[number] == 1}
        for vertex, steps in block.steps.items()
    }
    has_triangle = any(
        chain[-1] in edges[chain[0]]
        if len(chain) == 3
        else not edges[chain[0]].keys().isdisjoint(edges[chain[1]].keys())
        for chain in block.chains
        if len(chain) <= 3
    )
    # The edges to the vertices added so far. The first is the one that the spanning tree may have.
    added: dict[int, dict[int, int]] = {vertex: {} for vertex in edges}
    for vertex in block.tree_order:
        check()
        own = added[vertex]
        apart = set(own)
        for first in own:
            if first not in apart:
                continue
            apart.remove(first)
            joined = [first]
            for near in joined:
                for via in (near,) if has_triangle else added[near]:
                    if not apart:
                        break
                    for far in edges[via].keys() & apart:
                        apart.remove(far)
                        joined.append(far)
                        rest = [own[near], edges[via][far]]
                        if has_triangle:
                            yield [vertex, near, far], own[far], rest
                        else:
                            yield [vertex, near, via, far], own[far], [*rest, edges[near][via]]
        for other, number in edges[vertex].items():
            added[other][vertex] = number
