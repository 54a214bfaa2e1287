"""Comparisons with random graphs, against full enumerations."""

import statistics
import threading
from collections import Counter, defaultdict
from itertools import combinations, permutations, product

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chisquare

import cyclescope as cs
import oracle
from cyclescope.methods import reciprocal_rewiring, rewiring
from cyclescope.questions.comparing import _summary


def graph_of(n, edges, directed):
    tails, heads = np.array(sorted(edges), int).reshape(-1, 2).T
    return cs.Graph(range(n), tails, heads, directed=directed)


def degrees(edges, directed):
    ends = [Counter(edge[end] for edge in edges) for end in (0, 1)]
    return tuple(frozenset(own.items()) for own in (ends if directed else [ends[0] + ends[1]]))


def pairs(n, directed):
    return list((permutations if directed else combinations)(range(n), 2))


def all_alike(n, edges, directed):
    wanted, every = degrees(edges, directed), combinations(pairs(n, directed), len(edges))
    return [frozenset(other) for other in every if degrees(other, directed) == wanted]


SMALL = [
    (6, [(0, 1), (0, 2), (0, 3), (1, 2), (1, 4), (3, 4), (4, 5)], False),
    (6, sorted(set(pairs(6, False)) - {(0, 1), (1, 2), (2, 3), (4, 5)}), False),
    (3, [(0, 1), (1, 2), (2, 0)], True),  # No swap leads to the other triangle.
    (4, [(0, 1), (1, 2), (2, 0), (3, 0), (3, 1), (3, 2)], True),
    (5, [(0, 1), (0, 2), (1, 2), (2, 3), (3, 0), (3, 4), (4, 1)], True),
]


@pytest.mark.parametrize(("n", "edges", "directed"), SMALL)
def test_graphs_are_drawn_uniformly(n, edges, directed):
    every, drawn = all_alike(n, edges, directed), Counter()
    plan = rewiring.plan_rewiring(graph_of(n, edges, directed))
    for seed in np.random.default_rng(1).integers(2**62, size=50 * len(every)).tolist():
        graph = cs.Graph(range(n), *plan.draw(seed, np.zeros(1, np.int64)), directed=directed)
        drawn[frozenset(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))] += 1
    assert set(drawn) == set(every)
    assert chisquare(list(drawn.values())).pvalue > 0.001


def mutual(arcs):
    return Counter(u for u, v in arcs if (v, u) in arcs)


@pytest.mark.parametrize(
    ("n", "arcs"),
    [
        (3, "01 12 20"),
        (4, "01 10 23 32 02 21 13 30"),  # No swap by itself is allowed.
        (5, "01 10 23 32 02 24 41"),
        (5, "01 10 12 21 23 34 40 03"),
    ],
)
def test_graphs_with_the_same_mutual_pairs_are_drawn_uniformly(n, arcs):
    arcs, drawn = {(int(u), int(v)) for u, v in arcs.split()}, Counter()
    every = [other for other in all_alike(n, arcs, True) if mutual(other) == mutual(arcs)]
    plan = reciprocal_rewiring.plan_reciprocal_rewiring(graph_of(n, arcs, True))
    for seed in np.random.default_rng(1).integers(2**62, size=50 * len(every)).tolist():
        tails, heads = plan.draw(seed, np.zeros(1, np.int64))
        drawn[frozenset(zip(tails.tolist(), heads.tolist(), strict=True))] += 1
    assert set(drawn) == set(every) and len(every) > 1
    assert chisquare(list(drawn.values())).pvalue > 0.001


def test_reciprocity_keeps_the_loops_and_the_two_cycles():
    graph = nx.gnm_random_graph(40, 150, seed=1, directed=True)
    graph.add_edges_from([(0, 0), *((v, u) for u, v in list(graph.edges)[::3])])
    table = cs.compare_with_random(graph, 3, 40, seed=1, model="reciprocity")
    pairs = mutual(set(graph.edges) - {(0, 0)}).total() // 2
    assert table.loc[[1, 2], ["low", "high"]].to_numpy().tolist() == [[1, 1], [pairs, pairs]]
    assert table.loc[3, "low"] < table.loc[3, "high"]
    club = nx.karate_club_graph()
    same = [cs.compare_with_random(club, 3, 40, 1, model) for model in ("degrees", "reciprocity")]
    assert same[0].equals(same[1])
    with pytest.warns(UserWarning, match="mutual pairs allow only one graph"):
        cs.compare_with_random(nx.complete_graph(4, nx.DiGraph), 3, model="reciprocity")


@pytest.mark.parametrize("directed", [False, True])
def test_a_large_graph_keeps_its_degrees_and_little_else(directed):
    edges = list(nx.gnm_random_graph(5000, 9000, seed=1, directed=directed).edges)
    used = {v: i for i, v in enumerate(sorted({v for edge in edges for v in edge}))}
    edges = {(used[u], used[v]) for u, v in edges}
    plan = rewiring.plan_rewiring(graph_of(len(used), edges, directed))
    graph = cs.Graph(used, *plan.draw(1, np.zeros(1, np.int64)), directed=directed)
    drawn = set(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
    assert degrees(drawn, directed) == degrees(edges, directed)
    assert not any(u == v for u, v in drawn)
    assert len(drawn & edges) < 40


@pytest.mark.parametrize(("n", "directed"), [(5, False), (4, True)])
def test_degrees_that_allow_one_graph_are_known(n, directed):
    alike, every = defaultdict(list), pairs(n, directed)
    for chosen in product([0, 1], repeat=len(every)):
        edges = [pair for pair, is_in in zip(every, chosen, strict=True) if is_in]
        alike[degrees(edges, directed)].append(edges)
    for graphs in alike.values():
        for edges in graphs:
            assert rewiring.is_only_graph(graph_of(n, edges, directed)) == (len(graphs) == 1)


@pytest.mark.parametrize(("n", "edges", "directed"), [SMALL[0], SMALL[4]])
def test_means_are_those_of_all_the_graphs(n, edges, directed):
    kind, looped = nx.DiGraph if directed else nx.Graph, [*edges, (2, 2), edges[0]]
    every = [kind([*other, (2, 2)]) for other in all_alike(n, edges, directed)]
    counts = [Counter(map(len, oracle.cycles(graph))) for graph in every]
    table = cs.compare_with_random(cs.as_graph(looped, directed), None, 300, seed=1)
    observed = Counter(map(len, oracle.cycles(kind(looped))))
    assert oracle.nonzero(table["observed"].to_dict()) == observed
    for length, mean in table["mean"].items():
        values = [own[length] for own in counts]
        assert abs(mean - statistics.mean(values)) <= 4 * statistics.pstdev(values) / 300**0.5


def test_shuffled_signs_give_the_mean_of_all_placings():
    edges, both = list(nx.wheel_graph(5).edges), [(1, 3, 1), (1, 3, -1)]

    def signed(negative):
        graph = nx.MultiGraph()
        graph.add_weighted_edges_from([*((*e, -1 if e in negative else 1) for e in edges), *both])
        return graph

    every = [signed(negative) for negative in combinations(edges, 2)]
    counts = [oracle.by_sign(g, map(oracle.closed, oracle.cycles(g))) for g in every]
    table = cs.compare_with_random(every[0], 5, 300, seed=1, model="signs")
    for length, row in table.iterrows():
        values = [own[length, -1] for own in counts]
        assert row["observed"] == values[0]
        assert abs(row["mean"] - statistics.mean(values)) <= statistics.pstdev(values) / 4


@pytest.mark.parametrize("model", ["degrees", "reciprocity"])
def test_samples_meet_the_same_conditions(model):
    n, arcs, _ = SMALL[4]
    every = [o for o in all_alike(n, arcs, True) if model == "degrees" or not mutual(o)]

    def qualifies(cycle):
        steps = set(zip(cycle, [*cycle[1:], cycle[0]], strict=True))
        return (2, 3) in steps and (4, 0) not in steps

    counts = [sum(map(qualifies, nx.simple_cycles(nx.DiGraph(list(own))))) for own in every]
    named = nx.relabel_nodes(nx.DiGraph(arcs[::-1]), dict(enumerate("abcde")))
    where = cs.Where(edges=[("c", "d")], avoid_edges=[("e", "a")])
    with pytest.warns(cs.CyclescopeWarning) as warned:
        table = cs.compare_with_random(named, None, 300, 1, model, where=where)
    assert len(warned) == 1
    assert abs(table["mean"].sum() - statistics.mean(counts)) <= statistics.pstdev(counts) / 4


@pytest.mark.parametrize(
    ("where", "share"),
    [
        (cs.Where(time="day"), 3 / 5),  # One choice, with three of the five records.
        (cs.Where(total=("weight", None, 1)), 3 / 5),  # The weights stay where they are.
        (cs.Where(total=("day", 0, None), distinct=True), 4 / 5),
        (cs.Where(sign=("day", 1)), 3 / 4),  # One cycle, with three of the four edges.
    ],
)
def test_signs_are_shuffled_under_conditions_on_the_records(where, share):
    graph = nx.MultiDiGraph()
    for u, v, day, weight in [
        (0, 1, 1, 1),
        (1, 2, 2, -1),
        (2, 0, 4, 1),
        (2, 3, 1, 1),
        (0, 1, 3, 2),
    ]:
        graph.add_edge(u, v, day=day, weight=weight)
    row = cs.compare_with_random(graph, 3, 400, 1, "signs", where=where).loc[3]
    assert (row["observed"], row["mean"]) == (1, pytest.approx(share, abs=0.08))


def test_the_karate_club():
    table = cs.compare_with_random(nx.karate_club_graph(), 3, 400, seed=1)
    row = table.loc[3]
    assert list(table.columns) == ["observed", "mean", "low", "high", "z", "p"]
    assert (row["observed"], row["mean"]) == (45, pytest.approx(39.3, abs=0.7))
    assert (45 - row["mean"]) / row["z"] == pytest.approx(4.4, abs=0.5)
    assert row["p"] > 0.05


def test_the_summary_of_known_samples():
    samples = list(range(1, 201))
    z = (3 - 100.5) / statistics.stdev(samples)
    assert _summary(3, samples) == pytest.approx((3, 100.5, 6, 195, z, 8 / 201))
    vast = _summary(3 * 10**400, [count * 10**400 for count in samples])
    assert vast[4:] == pytest.approx((z, 8 / 201))


def test_one_seed_gives_one_result():
    graph = nx.karate_club_graph()
    first = cs.compare_with_random(graph, 5, 40, threads=1)
    seed = first.attrs["seed"]
    assert first.equals(cs.compare_with_random(graph, 5, 40, seed, threads=3, method="johnson"))
    assert not first.equals(cs.compare_with_random(graph, 5, 40, seed + 1))


def test_what_cannot_tell_says_so():
    with pytest.warns(UserWarning, match="allow only one graph"):
        row = cs.compare_with_random(nx.complete_graph(5), 3).loc[3]
    assert (*row[["observed", "mean", "low", "high", "p"]], np.isnan(row.z)) == (*[10] * 4, 1, True)
    with pytest.warns(UserWarning, match="allow only one graph"):
        cs.compare_with_random(nx.empty_graph(0), 3)
    with pytest.warns(UserWarning, match="With 5 samples"):
        cs.compare_with_random(nx.petersen_graph(), 5, samples=5)
    with pytest.warns(UserWarning, match="No edges have opposite signs"):
        cs.compare_with_random(nx.karate_club_graph(), 3, model="signs")


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"samples": 1}, "2 or more"),
        ({"seed": -1}, "The seed"),
        ({"model": "degree"}, "Choose from 'degrees', 'signs'"),
        ({"sign": "weight"}, "use `model='signs'`"),
        ({"model": "signs", "sign": "mood"}, "no edge attribute 'mood'"),
        ({"where": cs.Where(total=("weight", 0, 9))}, "Rewired graphs have no values"),
        ({"where": cs.Where(sign=("weight", 1)), "model": "reciprocity"}, "have no signs"),
        ({"where": cs.Where(sign=("weight", 1)), "model": "signs"}, "those same signs"),
    ],
)
def test_bad_arguments(keywords, message):
    with pytest.raises(cs.CyclescopeError, match=message):
        cs.compare_with_random(nx.karate_club_graph(), 3, **keywords)


def test_a_cancel_keeps_the_first_samples():
    graph, cancel, shares = nx.karate_club_graph(), threading.Event(), []

    def watch(progress):
        shares.append(progress.share)
        if progress.result.attrs["samples"] >= 40:
            cancel.set()

    table = cs.compare_with_random(graph, 4, 10_000, 1, progress=watch, cancel=cancel)
    assert not table.attrs["complete"]
    assert shares == sorted(shares)
    assert table.equals(cs.compare_with_random(graph, 4, table.attrs["samples"], 1))
