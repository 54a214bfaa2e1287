"""The blocks of an undirected graph, with each run of vertices of degree 2 as one edge.

This is plain Python, so that a molecule waits for no kernel.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator

from ..graphs.graph import Graph

Check = Callable[[], object]
Chain = list[int]  # Its vertices in order, with both ends.
_Pairs = list[tuple[int, int]]


def chains_by_block(graph: Graph, check: Check) -> Iterator[list[Chain]]:
    """For each block that has a cycle. One that is only a cycle is one chain with equal ends."""
    for edges in _blocks(graph, check):
        neighbours = defaultdict(list)
        for u, v in edges:
            neighbours[u].append(v)
            neighbours[v].append(u)
        ends = {v for v, own in neighbours.items() if len(own) > 2} or {edges[0][0]}
        chains, last_steps = [], set()
        for end in ends:
            for here in neighbours[end]:
                check()
                if (end, here) in last_steps:
                    continue
                chain = [end, here]
                while here not in ends:
                    one, other = neighbours[here]
                    here = other if one == chain[-2] else one
                    chain.append(here)
                last_steps.add((here, chain[-2]))
                chains.append(chain)
        yield chains


def _blocks(graph: Graph, check: Check) -> Iterator[_Pairs]:
    """The edges of each block but the bridges, by the search of Hopcroft and Tarjan."""
    neighbours: list[list[int]] = [[] for _ in range(graph.n_vertices)]
    for u, v in zip(graph.tails.tolist(), graph.heads.tolist(), strict=True):
        if u != v:
            neighbours[u].append(v)
            neighbours[v].append(u)
    depth, low = [0] * graph.n_vertices, [0] * graph.n_vertices
    edges: _Pairs = []
    for root in range(graph.n_vertices):
        if depth[root]:
            continue
        depth[root], path = 1, [(root, root, iter(neighbours[root]), 0)]
        while path:
            check()
            parent, u, untried, first_edge = path[-1]
            for v in untried:
                if not depth[v]:
                    depth[v] = low[v] = depth[u] + 1
                    path.append((u, v, iter(neighbours[v]), len(edges)))
                    edges.append((u, v))
                    break
                if depth[v] < depth[u] and v != parent:
                    low[u] = min(low[u], depth[v])
                    edges.append((u, v))
            else:
                path.pop()
                if low[u] < depth[parent]:
                    low[parent] = min(low[parent], low[u])
                    continue
                if len(edges) - first_edge > 1:
                    yield edges[first_edge:]
                del edges[first_edge:]
