"""Graphillion's counts of an undirected graph's cycles by length."""

import random
from collections import defaultdict

from graphillion import GraphSet

Pairs = list[tuple[int, int]]


def count(pairs: Pairs, traversal: str) -> dict[int, int]:
    GraphSet.omp_set_num_threads(1)
    GraphSet.set_universe(pairs, traversal)
    cycles = GraphSet.cycles()
    lengths = range(len(next(cycles.min_iter())), len(next(cycles.max_iter())) + 1)
    return {length: n for length in lengths if (n := cycles.graph_size(length).len())}


def narrow_order(pairs: Pairs, n_attempts: int = 200) -> Pairs:
    """The best of many greedy sweeps. Finding it is not charged to Graphillion."""
    neighbours = defaultdict(set)
    for u, v in pairs:
        neighbours[u].add(v)
        neighbours[v].add(u)
    chance, n_attempts = random.Random(1), max(n_attempts * 100 // max(len(neighbours), 100), 1)
    _, order = min(_sweep(neighbours, chance) for _ in range(n_attempts))
    place = {v: i for i, v in enumerate(order)}
    return sorted(pairs, key=lambda pair: sorted((place[v] for v in pair), reverse=True))


def _sweep(neighbours: dict[int, set[int]], chance: random.Random) -> tuple[int, list[int]]:
    waiting = {v: len(near) for v, near in neighbours.items()}
    order: dict[int, None] = {}
    candidates: set[int] = set()
    width = cost = 0

    def widening(v: int) -> int:
        return (waiting[v] > 0) - sum(u in order and waiting[u] == 1 for u in neighbours[v])

    while len(order) < len(neighbours):
        candidates = candidates or {chance.choice([v for v in neighbours if v not in order])}
        v = min(candidates, key=lambda v: widening(v) + 0.05 * waiting[v] + 0.5 * chance.random())
        width += widening(v)
        order[v], cost = None, cost + 3**width
        for u in neighbours[v]:
            waiting[u] -= 1
        candidates = {u for u in candidates | neighbours[v] if u not in order}
    return cost, list(order)
