"""The paper's formula, term by term, for a graph small enough to follow by eye.

cycles of length l = (1/l) Σ over H of (-1)^(l-|H|) C(n(H), l-|H|) trace(A_H^l)
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.sparse import csgraph

from ..errors import CyclescopeError
from ..graphs.graph import Graph

MOST_VERTICES = 9


class Term(NamedTuple):
    members: tuple[int, ...]
    neighbours: tuple[int, ...]
    sign: int
    binomial: int
    trace: int

    @property
    def value(self) -> int:
        return self.sign * self.binomial * self.trace


def adjacency(graph: Graph) -> np.ndarray:
    matrix = np.zeros((graph.n_vertices, graph.n_vertices), np.int64)
    matrix[graph.tails, graph.heads] = 1
    return matrix if graph.directed else matrix | matrix.T


def closed_walks(matrix: np.ndarray, length: int) -> int:
    return int(np.trace(np.linalg.matrix_power(matrix, length)))


def sieve_terms(graph: Graph, length: int) -> list[Term]:
    """A term for each connected induced subgraph of at most `length` vertices, smallest first.

    They add up to `length` times the oriented cycles.
    """
    if graph.n_vertices > MOST_VERTICES:
        raise CyclescopeError(f"The lesson needs a graph of at most {MOST_VERTICES} vertices.")
    matrix, terms = adjacency(graph), []
    for size in range(1, length + 1):
        for members in combinations(range(graph.n_vertices), size):
            inside = matrix[np.ix_(members, members)]
            if csgraph.connected_components(inside, connection="weak")[0] == 1:
                touching = np.flatnonzero((matrix | matrix.T)[list(members)].any(axis=0)).tolist()
                neighbours = tuple(v for v in touching if v not in members)
                binomial, sign = math.comb(len(neighbours), length - size), (-1) ** (length - size)
                terms.append(
                    Term(members, neighbours, sign, binomial, closed_walks(inside, length))
                )
    return terms


def walks_inside(graph: Graph, members: Sequence[int], length: int) -> Iterator[tuple[int, ...]]:
    """The closed walks that a term's trace counts, each with its start at both ends."""
    inside = adjacency(graph)[np.ix_(members, members)]
    ways = [np.linalg.matrix_power(inside, steps) for steps in range(length)]

    def finished(walk: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
        if len(walk) > length:
            yield tuple(members[place] for place in walk)
            return
        leads_home = inside[walk[-1]] * ways[length - len(walk)][:, walk[0]]
        for place in np.flatnonzero(leads_home).tolist():
            yield from finished((*walk, place))

    for start in range(len(members)):
        yield from finished((start,))


def johnsons_list(graph: Graph, length: int) -> list[tuple[int, ...]]:
    """The cycles of a length from 3 up, each from its first vertex, to check the sieve against.

    It is networkx's search, which needs no compiling and so never keeps a class waiting.
    """
    import networkx as nx

    network = nx.DiGraph() if graph.directed else nx.Graph()  # type: ignore[var-annotated]
    network.add_edges_from(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
    cycles = []
    for cycle in nx.simple_cycles(network):  # With a bound it would be another algorithm.
        if len(cycle) == length:
            turn = cycle.index(min(cycle))
            start, *rest = cycle[turn:] + cycle[:turn]
            cycles.append((start, *(rest if graph.directed else min(rest, rest[::-1]))))
    return sorted(cycles)
