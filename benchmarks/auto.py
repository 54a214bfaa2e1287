"""Whether `auto` stays near the best named method, on generated graphs of many shapes.

python benchmarks/auto.py [SEED [N_CASES]]
"""

import random
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import networkx as nx

import cyclescope as cs
from cyclescope.methods import METHODS
from cyclescope.questions.readiness import load_kernels

FACTOR, MARGIN_SECONDS = 5, 0.2
_MOST_SECONDS, _LEAST_SECONDS = 1.7, 0.01

Pairs = list[tuple[int, int]]


def ring(size: int, chance: random.Random, is_closed: bool = True) -> Pairs:
    steps = chance.choice([[1], [1, 2], [1, 3], [1, 2, 3]])
    pairs = [(v, v + step) for v in range(size) for step in steps]
    return [(u, v % size) for u, v in pairs if is_closed or v < size]


def layers(size: int, chance: random.Random) -> Pairs:
    width = chance.randint(2, 4)
    size = size // width**2 * width + 3 * width
    return [(v, (v // width * width + width + i) % size) for v in range(size) for i in range(width)]


def necklace(size: int, chance: random.Random) -> Pairs:
    n_beads, n_routes = size // 4 + 3, chance.randint(2, 3)
    middles = [(i, n_beads * (r + 1) + i) for i in range(n_beads) for r in range(n_routes)]
    return middles + [(middle, (i + 1) % n_beads) for i, middle in middles]


def turned(graph: Any, chance: random.Random) -> Pairs:
    edges = nx.convert_node_labels_to_integers(graph).edges
    return [(u, v) if chance.random() < 0.5 else (v, u) for u, v in edges]


FAMILIES: dict[str, Callable[[int, random.Random], Pairs]] = {
    "ring": ring,
    "chain": partial(ring, is_closed=False),
    "layers": layers,
    "necklace": necklace,
    "star": lambda n, chance: turned(nx.star_graph(10 * n), chance),
    "wheel": lambda n, chance: turned(nx.wheel_graph(n), chance),
    "tree": lambda n, chance: turned(nx.random_labeled_tree(5 * n, seed=chance), chance),
    "grid": lambda n, chance: turned(nx.grid_2d_graph(w := chance.randint(2, 7), n // w), chance),
    "clique": lambda n, chance: list(nx.complete_graph(chance.randint(6, 14), nx.DiGraph).edges),
    "random": lambda n, chance: turned(nx.gnm_random_graph(n, n + n // 4 + 15, chance), chance),
}


def cases(seed: int, n_cases: int) -> Iterator[tuple[str, Callable[..., Any]]]:
    for number in range(n_cases):
        chance, family = random.Random(f"{seed} {number}"), [*FAMILIES][number % len(FAMILIES)]
        pairs = FAMILIES[family](round(20 * 30 ** chance.random()), chance)
        graph = cs.as_graph(pairs, directed=chance.random() < 0.5)
        length, ends = chance.choice([None, None, 8, 20]), chance.sample(list(graph.names), 2)
        kind, ask = chance.choice(
            [
                *[("cycles", partial(cs.count_cycles, graph, length))] * 2,
                ("by edge", partial(cs.cycles_by_edge, graph, length)),
                ("paths", partial(cs.count_paths, graph, length)),
                ("paths between", partial(cs.count_paths, graph, length, *ends)),
            ]
        )
        yield f"{number} {family} {graph}, {kind} to {length or 'every length'}", ask


def finished(ask: Callable[..., Any], method: str, limit: float) -> tuple[Any, float]:
    """The answer and its seconds, or None. Any error but our own ends the benchmark."""
    start = time.perf_counter()
    try:
        answer = ask(method=method, threads=1, time_limit=limit)
    except cs.CyclescopeError:
        return None, limit
    seconds = time.perf_counter() - start
    if isinstance(answer, cs.Counts):
        return dict(answer) if answer.complete else None, seconds
    return answer.sum().to_dict() if answer.attrs["complete"] else None, seconds


def main(seed: int = 1, n_cases: int = 200) -> int:
    """A named method gets only the time in which it would prove `auto` too slow."""
    n_slow = n_unfinished = 0
    for title, ask in cases(seed, n_cases):
        answer, seconds = finished(ask, "auto", _MOST_SECONDS)
        n_unfinished += answer is None
        allowed = (seconds - MARGIN_SECONDS) / FACTOR
        for method in METHODS:
            theirs, taken = finished(ask, method, max(allowed, _LEAST_SECONDS))
            assert None in (answer, theirs) or answer == theirs, title
            if theirs is not None and taken < allowed:
                print(f"{title}: auto {seconds:.2f} s, {method} {taken:.3f} s", flush=True)
                n_slow += 1
                break
    print(
        f"In {n_slow} of {n_cases} cases auto took over {FACTOR} times a named method's time plus "
        f"{MARGIN_SECONDS} s. It left {n_unfinished} unfinished after {_MOST_SECONDS} s."
    )
    return n_slow


if __name__ == "__main__":
    warnings.simplefilter("ignore", cs.CyclescopeWarning)
    load_kernels()
    sys.exit(main(*map(int, sys.argv[1:])) > 0)
