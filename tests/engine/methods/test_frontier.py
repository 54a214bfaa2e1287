"""What only the frontier method does: twins, plans, little memory, acyclic graphs and draws."""

import math
import random
import threading
from collections import Counter
from itertools import islice, pairwise

import networkx as nx
import numpy as np
import pytest
from scipy import stats

import cyclescope as cs
import oracle
from cyclescope.errors import Unanswerable
from cyclescope.methods.frontier import planning, prospects, trials
from cyclescope.methods.frontier.circuit import circuit_of
from cyclescope.methods.frontier.counter import OutOfMemory
from cyclescope.methods.frontier.drawing import drawn_routes
from cyclescope.problems.splitting import cycle_pieces

# OEIS A140517 and A007764.
GRID_CYCLES = {7: 487150371, 8: 603841648931, 9: 2318527339461265, 10: 27359264067916806101}
CORNER_PATHS_IN_11_BY_11 = 1568758030464750013214100


def grid(side):
    return nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))


def necklace(n_beads, weights, kind=nx.Graph):
    graph = kind()
    for bead in range(n_beads):
        for way, weight in enumerate(weights):
            graph.add_edge(bead, (bead, way), weight=weight)
            graph.add_edge((bead, way), (bead + 1) % n_beads, weight=1)
    return graph


def with_twins(seed):
    """A few vertices, each blown up into a clique or an independent set."""
    chance = random.Random(seed)
    directed = seed % 3 == 0
    base = nx.gnp_random_graph(5, 0.55, seed=seed, directed=directed)
    copies = {v: [(v, i) for i in range(chance.choice([1, 2, 3]))] for v in base}
    graph = nx.DiGraph() if directed else nx.Graph()
    for v in base:
        graph.add_nodes_from(copies[v])
        if chance.random() < 0.6:
            graph.add_edges_from((a, b) for a in copies[v] for b in copies[v] if a != b)
    graph.add_edges_from((a, b) for u, v in base.edges for a in copies[u] for b in copies[v])
    graph.add_edges_from(chance.sample(list(graph), 2) for _ in range(2))
    return graph


def by_subsets(graph, starts, closes):
    """Held and Karp's table: the paths by length whose first and last vertex satisfy `closes`."""
    counts, layer = Counter(), Counter((v, frozenset([v]), v) for v in starts)
    while layer:
        longer = Counter()
        for (first, used, last), n in layer.items():
            counts[len(used) - 1] += n * closes(first, last)
            longer.update({(first, used | {v}, v): n for v in graph.adj[last] if v not in used})
        layer = longer
    return counts


@pytest.fixture
def wild_plans(monkeypatch):
    """Bushy plans that no sensible planner would keep, with twins merged wherever they occur."""
    attempt = planning.Planner._attempt

    def keep_the_last(planner, turn, rounds, n_core):
        for _ in range(random.randrange(1, 4)):
            planner.nanoseconds = planning.TOO_WIDE / 100
            attempt(planner, random.randrange(3), random.choice([0, 1, 2, 30]), n_core)

    monkeypatch.setattr(planning.Planner, "_attempt", keep_the_last)
    monkeypatch.setattr(planning.Planner, "is_content", property(lambda p: p._n_attempts > 0))
    monkeypatch.setattr(planning, "_DENSE_ENOUGH_FOR_TWINS", 0)


@pytest.mark.parametrize("seed", range(30))
def test_twins_under_any_plan(seed, wild_plans):
    random.seed(seed)
    graph = with_twins(seed)
    source, target = random.sample(list(graph), 2)
    between = by_subsets(graph, [source], lambda _, last: last == target)
    anywhere = by_subsets(graph, [source], lambda _, last: last != source)
    around = by_subsets(graph, [source], lambda first, last: graph.has_edge(last, first))
    for longest in (4, 5, 6, 7, len(graph)):
        lengths = range(1, longest + 1)
        paths = cs.count_paths(graph, longest, source, target, method="frontier")
        assert paths == {n: between[n] for n in lengths}
        paths = cs.count_paths(graph, longest, source, method="frontier")
        assert paths == {n: anywhere[n] for n in lengths}
        cycles = cs.count_cycles(graph, longest, source, oriented=True, method="frontier")
        assert cycles == {n: around[n - 1] for n in lengths}


def test_a_complete_graph_is_all_twins():
    counts = cs.count_cycles(nx.complete_graph(26), oriented=True, method="frontier")
    assert all(counts[n] == oracle.complete_graph_cycles(26, n) for n in range(3, 27))


@pytest.mark.parametrize("method", ["auto", "frontier"])
@pytest.mark.parametrize("threads", [1, 3])
def test_published_counts_of_grids(method, threads):
    options = {"method": method, "threads": threads}
    assert sum(cs.count_cycles(grid(10), **options).values()) == GRID_CYCLES[10]


def test_paths_across_a_grid():
    paths = cs.count_paths(grid(11), None, 0, 120, threads=2)
    assert sum(paths.values()) == CORNER_PATHS_IN_11_BY_11
    assert paths[20] == math.comb(20, 10)


@pytest.mark.parametrize("n_beads", [70, 130, 700])
def test_counts_beyond_two_words_and_beyond_floats(n_beads):
    """A necklace of beads with three ways across each, of two edges."""
    graph = necklace(n_beads, (1, 1, 1))
    assert oracle.nonzero(cs.count_cycles(graph)) == {4: 3 * n_beads, 2 * n_beads: 3**n_beads}
    if n_beads < 200:
        by_vertex = cs.cycles_by_vertex(graph, None, method="frontier")[2 * n_beads]
        assert sorted(set(by_vertex)) == [3 ** (n_beads - 1), 3**n_beads]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("signs", [(1, 1, -1), (-1, -1, -1), (1, -1, -1, -1, -1)])
@pytest.mark.parametrize("n_beads", [9, 27, 41, 55, 131, 701])
def test_signs_that_cancel_in_large_counts(n_beads, signs, kind):
    counts = cs.count_signed_cycles(necklace(n_beads, signs, kind), None, method="frontier")
    positive, negative = counts.positive[2 * n_beads], counts.negative[2 * n_beads]
    assert positive + negative == len(signs) ** n_beads
    assert positive - negative == sum(signs) ** n_beads


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("weights", [(1000, -1000, -1), (-7, 2, -3), (10**12, 3 - 10**12, 0)])
@pytest.mark.parametrize("n_beads", [5, 23, 41])
def test_weights_that_cancel_in_large_sums(n_beads, weights, kind):
    graph = necklace(n_beads, weights, kind)
    sums = cs.count_cycles(graph, None, weight="weight", method="frontier")
    assert sums[2 * n_beads] == sum(weights) ** n_beads


@pytest.mark.parametrize("memory", [450_000, 1_500_000, 2**30])
def test_signs_in_any_memory(memory):
    """A corner's two edges are on the same cycles, so one negative edge there marks them all."""
    graph = grid(8)
    nx.set_edge_attributes(graph, 1, "weight")
    graph.edges[0, 1]["weight"] = -1
    signed = cs.count_signed_cycles(graph, None, method="frontier", memory=memory, threads=1)
    assert sum(signed.positive.values()) + sum(signed.negative.values()) == GRID_CYCLES[8]
    assert (signed.negative[4], signed.negative[64], signed.positive[64]) == (1, 4638576, 0)


def test_signs_on_long_cycles():
    """Flipping the edges at some vertices changes no cycle's sign."""
    graph = grid(9)
    for u, v in graph.edges:
        graph.edges[u, v]["weight"] = -1 if (u % 7 < 3) != (v % 7 < 3) else 1
    signed = cs.count_signed_cycles(graph, None)
    assert (sum(signed.positive.values()), sum(signed.negative.values())) == (GRID_CYCLES[9], 0)


def test_by_vertex_at_every_length():
    table = cs.cycles_by_vertex(grid(8), None)
    assert sum(table[n].sum() // n for n in table) == GRID_CYCLES[8]
    square = table.to_numpy().reshape(8, 8, -1)
    assert (square == square[::-1]).all()
    assert (square == square.transpose(1, 0, 2)).all()


def test_by_vertex_in_little_memory():
    graph = grid(5)
    expected = Counter((v, len(cycle)) for cycle in nx.simple_cycles(graph) for v in cycle)
    table = cs.cycles_by_vertex(graph, None, method="frontier", memory=1)
    assert table.to_numpy().tolist() == [[expected[v, n] for n in table] for v in graph]


@pytest.mark.parametrize(
    ("graph", "length"), [(grid(13), 30), (nx.triangular_lattice_graph(10, 20), 20)]
)
def test_shorter_bounds_foretell_the_steps_under_a_longer_one(graph, length):
    (piece,) = cycle_pieces(cs.as_graph(graph), as_one=True)
    planner = planning.Planner(circuit_of(piece, length), [], may_merge_twins=False)
    planner.make_a_few()
    never = np.zeros(1, np.int64)
    counter, effort = trials._trial(planner.plan, 10**10, never)
    assert counter.step == len(planner.plan.program.steps)
    ladder = trials.Ladder(planner.plan)
    ladder.climb(effort.steps // 3, never)
    assert ladder.is_telling
    assert 1 / 3 < ladder.steps_at(length) / effort.steps < 3


def test_a_wide_graph_is_refused_by_name_and_left_out_of_the_forecast():
    graph = nx.random_regular_graph(8, 300, seed=1)
    with pytest.raises(Unanswerable, match="cut apart"):
        cs.count_cycles(graph, 5, method="frontier")
    assert "frontier" not in cs.forecast(graph, 5)
    assert "frontier" in cs.forecast(grid(9), None)


@pytest.mark.parametrize("method", ["auto", "frontier"])
def test_paths_through_an_acyclic_graph(method):
    arcs = [(f"s{i}", f"s{j}") for i in range(100) for j in range(i + 1, min(i + 4, 101))]
    counts = cs.count_paths(nx.DiGraph(arcs), None, "s0", "s100", method=method)
    assert sum(counts.values()) == 180396380815100901214157639


def layered(width, depth):
    layers = [[(level, i) for i in range(width)] for level in range(depth)]
    return nx.DiGraph((u, v) for a, b in pairwise(layers) for u in a for v in b), layers


def test_a_wide_acyclic_graph():
    graph, _ = layered(40, 30)
    assert cs.count_paths(graph, 29) == {n: (30 - n) * 40 ** (n + 1) for n in range(1, 30)}


@pytest.mark.parametrize("method", ["auto", "frontier"])
def test_a_wide_web_with_recycling(method):
    """Everything returns to the detritus, which feeds the first level."""
    graph, layers = layered(40, 25)
    graph.add_edges_from([(v, "detritus") for v in graph] + [("detritus", v) for v in layers[0]])
    assert oracle.nonzero(cs.count_cycles(graph, method=method)) == {
        n + 1: 40**n for n in range(1, 26)
    }
    assert cs.cycles_by_vertex(graph, 26, method=method)[26][layers[3][0]] == 40**24


def test_one_arc_back_over_a_wide_acyclic_graph():
    graph, layers = layered(40, 25)
    graph.add_edge(layers[-1][7], layers[0][3])
    assert oracle.nonzero(cs.count_cycles(graph)) == {25: 40**23}


@pytest.mark.parametrize("seed", range(10))
def test_small_components_in_an_acyclic_graph(seed):
    chance = random.Random(seed)
    arcs = [(u, v) for u in range(14) for v in range(u + 1, 14) if chance.random() < 0.3]
    graph = nx.DiGraph(arcs + [(v + chance.randint(1, 3), v) for v in chance.sample(range(11), 4)])
    paths = Counter(len(path) - 1 for path in oracle.paths(graph))
    assert oracle.nonzero(cs.count_paths(graph, None, method="frontier")) == paths
    graph.add_edges_from([(13, 0), (12, 0), (0, 5)])
    cycles = Counter(map(len, nx.simple_cycles(graph)))
    assert oracle.nonzero(cs.count_cycles(graph, method="frontier")) == cycles


@pytest.mark.parametrize("method", ["auto", "frontier", "johnson"])
def test_a_stop_keeps_the_short_lengths(method):
    stop = threading.Event()

    def stop_at_a_long_stage(progress):
        if progress.length > 8:
            stop.set()

    counts = cs.count_cycles(grid(14), method=method, cancel=stop, progress=stop_at_a_long_stage)
    assert not counts.complete
    # Each polygon of OEIS A002931, in every place where it fits.
    assert (counts[4], counts[6], counts[8]) == (13 * 13, 2 * 13 * 12, 2 * 13 * 11 + 5 * 12 * 12)


def test_a_food_web_is_counted_and_its_search_is_not_forecast_as_short(public_data):
    web = cs.read_graph(public_data / "narrow/web-with-recycling.csv", directed=True)
    assert sum(cs.count_cycles(web).values()) == 185_785_153_512
    assert cs.forecast(web, None)["johnson"] > 120


def test_a_stopped_search_of_a_backbone_keeps_thirty_lengths(public_data):
    backbone, stop = cs.read_graph(public_data / "narrow/TataNld.gml"), threading.Event()
    counts = cs.count_cycles(
        backbone, method="johnson", cancel=stop, progress=lambda p: p.length > 45 and stop.set()
    )
    lengths = Counter(map(len, nx.simple_cycles(nx.Graph(backbone.to_networkx()), 18)))
    assert not counts.complete
    assert max(counts) >= 30
    assert [counts[n] for n in range(3, 19)] == [lengths[n] for n in range(3, 19)]


def usual(route, directed):
    steps = pairwise(route)
    return frozenset(steps if directed else map(frozenset, steps))


UNEVEN = {
    "a grid and a clique": (nx.disjoint_union(grid(4), nx.complete_graph(6)), 6),
    "a wheel": (nx.wheel_graph(7), 5),
    "nearly acyclic": (nx.gnp_random_graph(7, 0.5, seed=2, directed=True), 4),
    "dense arcs": (nx.DiGraph(nx.circular_ladder_graph(14)), 6),
}


@pytest.mark.parametrize("name", UNEVEN)
def test_draws_are_uniform(name):
    graph, length = UNEVEN[name]
    directed, given = graph.is_directed(), cs.as_graph(graph)
    cycles = (c for c in nx.simple_cycles(graph, length) if len(c) == length)
    expected = {usual(oracle.closed(cycle), directed) for cycle in cycles}
    (piece,) = cycle_pieces(given, as_one=True)
    routes = islice(drawn_routes(piece, length, 1, lambda: None), 40 * len(expected))
    drawn = Counter(usual(oracle.closed(given.names[route].tolist()), directed) for route in routes)
    assert set(drawn) == expected
    assert stats.chisquare(list(drawn.values())).pvalue > 1e-3


def test_the_first_example_is_uniform_over_seeds():
    graph = nx.disjoint_union(nx.complete_graph(5), nx.ladder_graph(9))
    drawn = Counter(tuple(cs.example_cycles(graph, 4, 1, seed=seed)[0]) for seed in range(300))
    assert len(drawn) == 15 + 8
    assert all(nx.is_path(graph, oracle.closed(cycle)) for cycle in drawn)
    assert stats.chisquare(list(drawn.values())).pvalue > 1e-3


def test_examples_of_the_longest_cycles():
    graph = nx.les_miserables_graph()
    examples = cs.example_cycles(graph, 49, 5, seed=3)
    assert examples == cs.example_cycles(graph, 49, 5, seed=3)
    assert len({usual(oracle.closed(cycle), False) for cycle in examples}) == 5
    for cycle in examples:
        assert len(set(cycle)) == 49
        assert nx.is_path(graph, oracle.closed(cycle))


def test_a_method_that_gives_way_loses_nothing(monkeypatch):
    def fail(*_):
        raise OutOfMemory

    monkeypatch.setattr(prospects, "sums_of", fail)
    counts = cs.count_cycles(grid(6))
    assert sum(counts.values()) == 1222363
    assert "frontier" not in counts.method.values()
    with pytest.raises(Unanswerable, match="memory budget"):
        cs.count_cycles(grid(6), method="frontier")
