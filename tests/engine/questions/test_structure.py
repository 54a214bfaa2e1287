"""Bases, girths and tangles, against brute force and closed forms."""

import random
import threading
from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest

import cyclescope as cs
import oracle

PALETTES = [[1], [1, 2], [1, 2, 3, 50], [0.1, 0.2, 0.3], [1e-9, 0.5, 3, 10**25]]


def random_graph(seed, directed):
    """With chains, and by turns with loops, with parallel records, and with no odd cycle."""
    rng = random.Random(seed)
    n, palette = rng.randint(2, 12), rng.choice(PALETTES)
    edges = []
    for number in range(n + rng.randint(0, 20 if directed else 12)):
        u, v = rng.randrange(n), rng.randrange(n)
        if seed % 4 == 1:
            edges.append((u // 2, ("right", v // 2))[:: rng.choice([1, -1])])
        elif u != v or seed % 4 == 0:
            inner = [(number, i) for i in range(rng.choice([0, 0, 1, 2, 5][: 1 + seed % 5]))]
            edges += pairwise([u, *inner, v])
    rng.shuffle(edges)
    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    graph.add_node("alone")
    for u, v in edges:
        if not (directed and seed % 3 and graph.has_edge(v, u)):
            graph.add_edge(u, v, weight=rng.choice(palette))
    return graph


def edges_of(cycle, kind=frozenset):
    return {kind(pair) for pair in pairwise(oracle.closed(cycle))}


def independent(graph, cycles):
    """Those that no sum of the ones before gives."""
    bits = {frozenset(edge): 1 << place for place, edge in enumerate(graph.edges())}
    rows = []
    for cycle in cycles:
        vector = sum(bits[edge] for edge in edges_of(cycle))
        for row in rows:
            vector = min(vector, vector ^ row)
        if vector:
            rows.append(vector)
            yield cycle


def from_arrays(tails, heads, directed=False):
    return cs.Graph(range(max(tails.max(), heads.max()) + 1), tails, heads, directed=directed)


def grid(side, directed=False):
    at = np.arange(side * side).reshape(side, side)
    return from_arrays(np.append(at[:-1], at[:, :-1]), np.append(at[1:], at[:, 1:]), directed)


@pytest.mark.parametrize("weight", [None, "weight"])
@pytest.mark.parametrize("seed", range(200))
def test_a_basis_is_as_light_as_the_greedy_choice_among_all_cycles(seed, weight):
    graph = random_graph(seed, False)

    def weigh(cycle):
        pairs = pairwise(oracle.closed(cycle))
        return sum(min(Fraction(d.get(weight, 1)) for d in graph[u][v].values()) for u, v in pairs)

    basis = cs.cycle_basis(graph, weight)
    assert all(len(set(cycle)) == len(cycle) != 2 for cycle in basis)
    assert list(independent(graph, basis)) == basis
    wanted = independent(graph, sorted(nx.simple_cycles(nx.Graph(graph)), key=weigh))
    assert list(map(weigh, basis)) == list(map(weigh, wanted))


@pytest.mark.parametrize("seed", range(30))
def test_larger_bases_have_igraphs_lengths(seed):
    igraph = pytest.importorskip("igraph")
    graph = [
        nx.gnm_random_graph(80, 200, seed),
        nx.random_geometric_graph(120, 0.15, seed=seed),
        nx.bipartite.gnmk_random_graph(30, 40, 170, seed),
    ][seed % 3]
    basis, wanted = cs.cycle_basis(graph), igraph.Graph(list(graph.edges)).minimum_cycle_basis()
    assert list(independent(graph, basis)) == basis
    assert list(map(len, basis)) == sorted(map(len, wanted))


@pytest.mark.parametrize("seed", range(10))
def test_larger_weighted_bases_are_those_of_subdivided_graphs(seed):
    igraph, rng = pytest.importorskip("igraph"), random.Random(seed)
    edges = [(u, v, rng.randint(1, 9)) for u, v in nx.gnm_random_graph(40, 90, seed).edges]
    graph, subdivided = nx.Graph(), nx.Graph()
    graph.add_weighted_edges_from(edges)
    for u, v, weight in edges:
        nx.add_path(subdivided, [u, *((u, v, i) for i in range(1, weight)), v])
    wanted = igraph.Graph.from_networkx(subdivided).minimum_cycle_basis()
    basis = cs.cycle_basis(graph, "weight")
    assert list(independent(graph, basis)) == basis
    weights = [nx.path_weight(graph, oracle.closed(cycle), "weight") for cycle in basis]
    assert weights == sorted(map(len, wanted))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(120))
def test_girth_and_tangles_follow_from_all_cycles(seed, directed):
    graph = random_graph(seed, directed)
    cycles = list(nx.simple_cycles(nx.DiGraph(graph) if directed else nx.Graph(graph)))
    assert cs.girth(graph) == min(map(len, cycles), default=None)

    # Cycles are in one strong component if they share a vertex, and in one block if an edge.
    parts = []
    for cycle in cycles:
        own = set(cycle), edges_of(cycle, tuple if directed else frozenset)
        for part in [part for part in parts if part[not directed] & own[not directed]]:
            parts.remove(part)
            own = own[0] | part[0], own[1] | part[1]
        parts.append(own)
    table = cs.tangles(graph)
    assert Counter(zip(map(frozenset, table.members), table.edges, strict=True)) == Counter(
        (frozenset(members), len(edges)) for members, edges in parts
    )
    assert list(zip(table.vertices, table.edges, strict=True)) == sorted(
        ((len(members), len(edges)) for members, edges in parts), reverse=True
    )
    assert table.attrs["complete"]


@pytest.mark.parametrize(
    ("graph", "lengths"),
    [
        (nx.empty_graph(0), {}),
        (nx.path_graph(5), {}),
        (nx.petersen_graph(), {5: 6}),
        (nx.heawood_graph(), {6: 8}),
        (nx.complete_graph(40), {3: 39 * 38 // 2}),
        (nx.complete_bipartite_graph(3, 500), {4: 2 * 499}),
        (nx.hypercube_graph(6), {4: 192 - 64 + 1}),
        (nx.grid_2d_graph(9, 14, periodic=True), {4: 125, 9: 1, 14: 1}),
    ],
)
def test_closed_forms(graph, lengths):
    assert Counter(map(len, cs.cycle_basis(graph))) == lengths
    assert cs.girth(graph) == min(lengths, default=None)
    assert cs.tangles(graph).members.tolist() == [list(graph)] * bool(lengths)


def test_awkward_shapes_end():
    n = 100_000
    around = np.arange(n), (np.arange(n) + 1) % n
    assert list(map(len, cs.cycle_basis(from_arrays(*around), time_limit=60))) == [n]
    assert cs.girth(from_arrays(*around), time_limit=60) == n
    assert cs.girth(from_arrays(*around, directed=True), time_limit=60) == n
    assert cs.girth(grid(320), time_limit=60) == 4
    assert Counter(map(len, cs.cycle_basis(grid(320), time_limit=60))) == {4: 319**2}
    assert cs.girth(grid(320, directed=True), time_limit=60) is None
    assert cs.tangles(grid(320, directed=True)).empty


def test_too_large_a_search_is_refused():
    edges = [(u, v, 1 + u % 2) for u, v in combinations(range(449), 2)]
    with pytest.raises(cs.CyclescopeError, match="100,128 independent cycles"):
        cs.cycle_basis(edges, "weight")


@pytest.mark.parametrize("value", [0, -1.5, None, float("inf"), "far"])
def test_a_bad_weight_names_its_edge(value):
    with pytest.raises(cs.CyclescopeError, match="edge 'b' -- 'c'"):
        cs.cycle_basis([("a", "b", 1), ("b", "c", value), ("c", "a", 1)], "weight")


def test_a_directed_graph_has_no_basis():
    with pytest.raises(cs.CyclescopeError, match="directed=False"):
        cs.cycle_basis(nx.cycle_graph(3, nx.DiGraph))


class CancelsLater:
    def __init__(self, n_checks):
        self.left = n_checks

    def is_set(self):
        self.left -= 1
        return self.left < 0


def test_a_stopped_answer_does_not_look_whole():
    graph, cancel = nx.hexagonal_lattice_graph(6, 6), threading.Event()
    cancel.set()
    for stop in ({"cancel": cancel}, {"time_limit": 1e-9}):
        for question in (cs.cycle_basis, cs.girth):
            with pytest.raises(cs.CyclescopeError, match="stopped"):
                question(graph, **stop)
        assert not cs.tangles(graph, **stop).attrs["complete"]
    with pytest.raises(cs.CyclescopeError, match="of the basis's 36 cycles"):
        cs.cycle_basis(graph, cancel=CancelsLater(700))
    with pytest.raises(cs.CyclescopeError, match="at most 6"):
        cs.girth(graph, cancel=CancelsLater(60))


@pytest.mark.parametrize("name", ["cycle_basis", "girth", "tangles"])
def test_only_the_last_report_has_a_result(name):
    reports = []
    result = getattr(cs, name)(nx.petersen_graph(), progress=reports.append, threads=1)
    assert reports[-1].result is result and reports[-1].share == 1
    assert all(report.result is None for report in reports[:-1])
