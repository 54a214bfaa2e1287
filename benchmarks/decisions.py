"""The best cycles against a list of all, and least cuts and bases against igraph's.

python benchmarks/decisions.py [best] [cuts] [basis]
"""

import heapq
import math
from collections.abc import Callable
from functools import partial

import click
import graphs
import igraph
import networkx as nx
import numpy as np
from measuring import measure, print_head, print_row

import cyclescope as cs
from cyclescope.questions.readiness import load_kernels

_LIMIT, _BEST = 30, 100


def race(name: str, ours: Callable[[], float], theirs: Callable[[], float]) -> None:
    """Both give one number, which must agree. The first call loads what the second needs."""
    ours()
    own, other = measure(ours), measure(theirs, _LIMIT)
    assert own is not None
    assert other is None or math.isclose(own.value, other.value), (own.value, other.value)
    ratio = f"{other.seconds / own.seconds:,.1f}×" if other else f"> {_LIMIT / own.seconds:,.0f}×"
    print_row([name, f"{own.value:,.6g}", f"{own.seconds * 1000:,.0f} ms", ratio])


def as_igraph(graph: cs.Graph) -> igraph.Graph:
    edges = np.stack([graph.tails, graph.heads], 1).tolist()
    return igraph.Graph(graph.n_vertices, edges, directed=graph.directed)


def best() -> None:
    def searched(graph: cs.Graph) -> float:
        return float(cs.best_cycles(graph, "cost", k=_BEST)["score"].sum())

    def listed(graph: cs.Graph, costs: np.ndarray) -> float:
        totals = (costs[own, own[1:] + own[:1]].sum() for own in cs.list_cycles(graph))
        return float(sum(heapq.nsmallest(_BEST, totals)))

    print_head(["Complete digraph", f"Sum of the {_BEST} cheapest", "Time", "Listing all"])
    for n in (9, 20):
        costs = np.random.default_rng(1).uniform(-0.05, 1, (n, n))
        tails, heads = np.indices((n, n)).reshape(2, -1)
        graph = graphs.from_ends(n, tails, heads, True, cost=costs.ravel())
        race(f"{n} vertices", partial(searched, graph), partial(listed, graph, costs))


def cuts() -> None:
    def least(graph: cs.Graph) -> float:
        cut = cs.break_cycles(graph)
        assert cut.complete
        return len(cut.removed)

    print_head(["Graph", "Least cut", "Time", "igraph"])
    for name, graph in [
        ("Imports, 6,000", graphs.imports(6000)),
        ("Directed G(60, 240)", cs.as_graph(nx.gnm_random_graph(60, 240, 1, True))),
        ("Directed G(1000, 1500)", cs.as_graph(nx.gnm_random_graph(1000, 1500, 1, True))),
    ]:
        other = as_igraph(graph)
        race(name, partial(least, graph), lambda g=other: len(g.feedback_arc_set(method="ip")))


def basis() -> None:
    print_head(["Graph", "Sum of the lengths", "Time", "igraph"])
    for name, graph in [
        ("60 × 60 grid", graphs.grid(60, 60)),
        ("Preferential, 1,500", graphs.preferential(1500)),
        ("Cubic, 2,000", cs.as_graph(nx.random_regular_graph(3, 2000, seed=1))),
    ]:
        other = as_igraph(graph)
        race(
            name,
            lambda g=graph: sum(map(len, cs.cycle_basis(g))),
            lambda g=other: sum(map(len, g.minimum_cycle_basis())),
        )


PARTS = {"best": best, "cuts": cuts, "basis": basis}


@click.command(help=__doc__)
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
def main(parts: tuple[str, ...]) -> None:
    load_kernels()
    for part in parts or PARTS:
        PARTS[part]()
        print()


if __name__ == "__main__":
    main()
