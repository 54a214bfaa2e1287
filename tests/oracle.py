"""Brute force, which shares no code with the engine, and random graphs to hold it against."""

import math
from collections import Counter, defaultdict
from fractions import Fraction
from itertools import pairwise

import networkx as nx
from hypothesis import strategies as st

NAMES = [0, "a", 7, "007", ("x", 1), "NA", -3, "é"]
WEIGHTS = st.sampled_from([[1, -1], [-2, 1, 3], [-(10**12), 5, 7, 11, 13, 17, 19, 23, 10**25]])


@st.composite
def graphs(draw, directed=None, most=8, weights=WEIGHTS):
    """With loops, parallel edges, negative weights, labels and names of mixed types."""
    directed = draw(st.booleans()) if directed is None else directed
    random, palette = draw(st.randoms(use_true_random=True)), draw(weights)
    names = random.sample(NAMES, random.choice([1, 2, 3, 5, 6, most - 1, most, most]))
    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    graph.add_nodes_from((name, {"label": random.choice("CNO")}) for name in names)
    for _ in range(random.randint(1, (4 if directed else 3) * len(names))):
        graph.add_edge(random.choice(names), random.choice(names), weight=random.choice(palette))
    return graph


SCORES = {
    "sum": sum,
    "mean": lambda values: sum(values) / len(values),
    "product": math.prod,
    "geomean": lambda values: math.prod(values) ** (1 / len(values)),
    "min": min,
}


def walks(graph, start):
    """Every simple path from a vertex, the empty one included."""
    stack = [(start,)]
    while stack:
        yield (path := stack.pop())
        stack += [(*path, v) for v in graph.adj[path[-1]] if v not in path]


def cycles(graph, oriented=False):
    place = {name: i for i, name in enumerate(graph)}
    both_ways = oriented or graph.is_directed()
    for start in graph:
        for path in walks(graph, start):
            is_first = start == min(path, key=place.get) and graph.has_edge(path[-1], start)
            if is_first and (both_ways or len(path) == 1 or place[path[1]] < place[path[-1]]):
                yield path


def paths(graph, source=None, target=None, oriented=False):
    place = {name: i for i, name in enumerate(graph)}
    once = not (oriented or graph.is_directed()) and source is None and target is None
    for start in graph if source is None else [source]:
        for path in walks(graph, start):
            if len(path) > 1 and target in (None, path[-1]):
                if not once or place[path[0]] < place[path[-1]]:
                    yield path


def closed(cycle):
    return (*cycle, cycle[0])


def parallel_weights(graph, route):
    return [[Fraction(data["weight"]) for data in graph[u][v].values()] for u, v in pairwise(route)]


def by_length(graph, routes, longest, weighted=False):
    totals = defaultdict(int)
    for route in routes:
        totals[len(route) - 1] += (
            math.prod(map(sum, parallel_weights(graph, route))) if weighted else 1
        )
    return {length: totals[length] for length in range(1, longest + 1)}


def by_sign(graph, routes):
    """{(length, sign): count}, with a cycle for each choice of sign on each edge."""
    totals = Counter()
    for route in routes:
        ways = Counter({1: 1})
        for weights in parallel_weights(graph, route):
            signs = {1 if weight > 0 else -1 for weight in weights}
            ways = sum((Counter({s * t: n for s, n in ways.items()}) for t in signs), Counter())
        totals.update({(len(route) - 1, sign): n for sign, n in ways.items()})
    return totals


def complete_graph_cycles(n, length):
    """Oriented, for lengths from 3."""
    return math.comb(n, length) * math.factorial(length - 1)


def nonzero(counts):
    return {length: count for length, count in counts.items() if count}
