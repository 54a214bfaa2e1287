"""The paper's formula, term by term, for a graph small enough to follow by eye.

cycles of length l = (1/l) Σ over H of (-1)^(l-|H|) C(n(H), l-|H|) trace(A_H^l)
"""

import math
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
