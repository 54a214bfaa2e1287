import itertools
import random
import threading

import networkx as nx
import pytest

import conditions
import cyclescope as cs
from cyclescope.questions import breaking


def least_cost(cycles, costs):
    """Some item of the first cycle must go."""
    if not cycles:
        return 0
    first = min(cycles, key=len)
    options = (
        costs[item] + least_cost([own for own in cycles if item not in own], costs)
        for item in first & costs.keys()
    )
    return min(options, default=float("inf"))


def items_of(route, remove, directed):
    steps = map(tuple if directed else frozenset, itertools.pairwise(route))
    return set(route if remove == "vertices" else steps)


def check(cut, cycles, costs, remove, directed):
    removed = set(cut.removed if remove == "vertices" or directed else map(frozenset, cut.removed))
    assert len(removed) == len(cut.removed)
    assert all(own & removed for own in cycles)
    assert all(any(own & removed == {item} for own in cycles) for item in removed if costs[item])
    assert cut.cost == pytest.approx(sum(costs[item] for item in removed))
    assert cut.cost == pytest.approx(least_cost(cycles, costs))
    assert cut.complete and cut.lower_bound == cut.cost


@pytest.fixture(params=["plain", "compiled"])
def tier(request, monkeypatch):
    monkeypatch.setattr(breaking, "_PLAIN_STEPS", 10**12 * (request.param == "plain"))
    monkeypatch.setattr(breaking, "is_loaded", lambda _: False)
    return request.param


@pytest.mark.filterwarnings("ignore::cyclescope.CyclescopeWarning")
@pytest.mark.parametrize("remove", ["edges", "vertices"])
def test_cuts_under_any_conditions_equal_brute_force(tier, remove):
    for seed in range(200):
        chance = random.Random(f"{seed}{tier}")
        _, graph = conditions.random_graph(chance)
        directed, cost = graph.is_directed(), chance.choice([None, "c"])
        where = conditions.random_conditions(chance, graph, False) if seed % 2 else cs.Where()
        longest, costs = chance.choice([None, None, 2, 3, 4]), {}
        for *ends, own in graph.nodes(True) if remove == "vertices" else graph.edges(data=True):
            own["c"] = chance.choice([0, 1, 1, 2, 0.3, 7, chance.random()])
            (item,) = items_of(ends, remove, directed)
            costs[item] = costs.get(item, 0) + own["c"] if cost else 1
        keep = [item for item in list(costs) if chance.random() < 0.15 and costs.pop(item) >= 0]
        keep = (
            keep
            if remove == "vertices"
            else [(min(own), max(own)) if not directed else own for own in keep]
        )
        routes = [own for own in conditions.routes(graph) if len(own) <= (longest or 9) + 1]
        found = conditions.found(graph, where, routes, not directed)
        cycles = [items_of(route, remove, directed) for route in {own.route for own in found}]
        if all(own & costs.keys() for own in cycles):
            cut = cs.break_cycles(graph, remove, cost, longest, keep=keep, where=where)
            check(cut, cycles, costs, remove, directed)
        else:
            with pytest.raises(cs.CyclescopeError, match=f"has only kept {remove}"):
                cs.break_cycles(graph, remove, cost, longest, keep=keep, where=where)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("remove", ["edges", "vertices"])
def test_denser_graphs_equal_brute_force(tier, directed, remove):
    for seed in range(15):
        graph = nx.gnm_random_graph(
            9, 24 if directed else 13 + 7 * (remove != "edges"), seed, directed
        )
        chance, costs = random.Random(seed), {}
        for *ends, own in graph.nodes(True) if remove == "vertices" else graph.edges(data=True):
            own["c"] = costs[items_of(ends, remove, directed).pop()] = chance.randint(
                1, 1 + seed % 4
            )
        cycles = [items_of([*own, own[0]], remove, directed) for own in nx.simple_cycles(graph)]
        check(cs.break_cycles(graph, remove, "c"), cycles, costs, remove, directed)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("remove", ["edges", "vertices"])
@pytest.mark.parametrize("longest", [None, 12])
def test_every_cut_on_the_way_is_real_and_spares_what_is_kept(directed, remove, longest):
    graph, cuts, cancel = nx.gnm_random_graph(300, 1500, 1, directed), [], threading.Event()
    keep = list(range(12)) if remove == "vertices" else list(graph.edges)[:40]

    def listen(progress):
        cuts.append(progress.result)
        if len(cuts) == 6:
            cancel.set()

    last = cs.break_cycles(graph, remove, None, longest, keep=keep, progress=listen, cancel=cancel)
    at_once = cs.break_cycles(graph, remove, None, longest, keep=keep, time_limit=1e-9)
    for cut in [at_once, *cuts, last]:
        left = graph.copy()
        (left.remove_nodes_from if remove == "vertices" else left.remove_edges_from)(cut.removed)
        assert next(nx.simple_cycles(left, longest), None) is None
        assert all(map(left.has_node if remove == "vertices" else left.edges.__contains__, keep))
        assert cut.lower_bound <= last.cost <= cut.cost == len(cut.removed)
        assert cut.complete == (cut.lower_bound == cut.cost)


def test_vertex_cuts_of_chains_triangles_and_cliques_equal_brute_force():
    for seed in range(150):
        chance = random.Random(seed)
        graph = nx.complete_graph(chance.randint(2, 5))
        while len(graph) < 10:
            ends = chance.choice([chance.sample(list(graph), 2), chance.choice(list(graph.edges))])
            nx.add_path(graph, [ends[0], *range(len(graph), len(graph) + 1 + seed % 2), ends[1]])
        costs = {v: chance.randint(1, 1 + seed % 3) for v in graph}
        nx.set_node_attributes(graph, costs, "c")
        keep = [v for v in chance.sample(list(graph), seed % 5 % 3) if costs.pop(v)]
        cycles = list(map(set, nx.simple_cycles(graph)))
        check(cs.break_cycles(graph, "vertices", "c", keep=keep), cycles, costs, "vertices", False)


def test_known_cuts():
    assert cs.break_cycles(nx.complete_graph(9, nx.DiGraph)).cost == 36
    assert cs.break_cycles(nx.complete_graph(9), "vertices").cost == 7
    assert cs.break_cycles(nx.hypercube_graph(4), "vertices").cost == 6  # Beineke and Vandell.
    assert cs.break_cycles(nx.complete_graph(7), max_length=3).cost == 21 - 12  # Mantel.
    assert cs.break_cycles(nx.cycle_graph(20_000, nx.DiGraph)).cost == 1
    assert cs.break_cycles(nx.empty_graph(0)) == cs.Cut([], 0, 0, True)


def test_few_cycles_at_a_time_give_the_same_cut(monkeypatch):
    monkeypatch.setattr(breaking, "_FIRST_LISTED", 1)
    assert cs.break_cycles(nx.complete_graph(6), max_length=4).cost == 15 - 6  # Girth 5 allows 6.


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"cost": "down"}, "'b' -> 'c' is '-1'"),
        ({"cost": "some"}, "'b' -> 'c' is empty"),
        ({"remove": "vertices", "cost": "size"}, "Vertex 'b' has no 'size'"),
        ({"remove": "arcs"}, "'edges' or 'vertices'"),
        ({"keep": [("b", "a")]}, "no edge from 'b' to 'a'"),
        ({"keep": ("a", "b")}, "takes pairs"),
        ({"keep": [("a", "b"), ("b", "c"), ("c", "a")]}, "a -> b -> c -> a has only kept edges"),
    ],
)
def test_bad_input_is_named(given, message):
    graph = nx.DiGraph([("a", "b", {"down": 1, "some": 1}), ("b", "c", {"down": -1})])
    graph.add_edge("c", "a", down=1, some=1)
    graph.nodes["a"]["size"] = 1
    with pytest.raises(cs.CyclescopeError, match=message):
        cs.break_cycles(graph, **given)
