import itertools
import random
import threading
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import conditions
import cyclescope as cs
from cyclescope.methods.best import potentials, rounds
from cyclescope.running import plain_first
from oracle import SCORES


def key_of(route, paths, either_way):
    turns = [route[i:] + route[:i] for i in range(1 if paths else len(route))]
    return min(turns + [own[::-1] for own in turns] * either_way)


def scored(found, by, score, largest, paths, either_way):
    better, scores = max if largest else min, {}
    for route, groups in found:
        values = [better(Fraction(str(r[by])) if by else 1 for r in own) for own in groups]
        key, value = (
            key_of(route if paths else route[:-1], paths, either_way),
            SCORES[score](values),
        )
        scores[key] = better(scores.get(key, value), value)
    return scores


def check(table, scores, k, largest, paths, either_way):
    wanted = sorted(map(float, scores.values()), reverse=largest)[:k]
    assert table.attrs["complete"]
    assert list(map(float, table["score"])) == pytest.approx(wanted)
    keys = [key_of(tuple(own), paths, either_way) for own in table["vertices"]]
    assert len(set(keys)) == len(keys)
    assert [float(scores[key]) for key in keys] == pytest.approx(wanted)
    assert table["length"].tolist() == [len(key) - paths for key in keys]


@pytest.fixture(params=["plain", "compiled", "in many rounds"])
def tier(request, monkeypatch):
    steps = 10**9 * (request.param == "plain")
    monkeypatch.setattr(plain_first, "_allowed_steps", lambda *_: steps)
    if request.param == "in many rounds":
        monkeypatch.setattr(rounds, "_FIRST_ARCS", 1)
        monkeypatch.setattr(rounds, "_FIRST_STEPS", 100)
        monkeypatch.setattr(rounds, "SHORT", 3)
        monkeypatch.setattr(potentials, "SHORT", 3)
    return request.param


@pytest.mark.filterwarnings("ignore::cyclescope.CyclescopeWarning")
@pytest.mark.parametrize("paths", [False, True])
def test_the_best_under_any_conditions_equal_brute_force(tier, paths):
    for seed in range(400):
        chance = random.Random(f"{seed}{tier}")
        ours, theirs = conditions.random_graph(chance)
        where = conditions.random_conditions(chance, theirs, paths) if seed % 3 else cs.Where()
        score, largest = chance.choice(list(SCORES)), chance.random() < 0.5
        by = chance.choice(["rate", "amount", *["km", "w"] * (score in ("sum", "mean", "min"))])
        by = None if score == "sum" and chance.random() < 0.3 else by
        k, longest = chance.choice([1, 2, 5]), chance.choice([None, None, 2, 3, 4])
        ends = [chance.choice([None, chance.sample(list(theirs), 1)]) for _ in range(2 * paths)]
        either_way = not (theirs.is_directed() or any(ends))
        routes = conditions.routes(theirs, paths, *ends)
        found = conditions.found(
            theirs, where, [r for r in routes if len(r) <= (longest or 9) + 1], either_way
        )
        best = cs.best_paths if paths else cs.best_cycles
        table = best(ours, by, k, longest, *ends, score=score, largest=largest, where=where)
        scores = scored(found, by, score, largest, paths, either_way)
        check(table, scores, k, largest, paths, either_way)


@pytest.mark.parametrize("directed", [False, True])
def test_denser_graphs_equal_networkx(tier, directed):
    for seed in range(2 if tier == "plain" else 6):
        graph, chance = (
            nx.gnm_random_graph(10, 22 + 12 * directed, seed, directed),
            random.Random(seed),
        )
        for *_, own in graph.edges(data=True):
            own["w"] = chance.choice([chance.randint(-4, 9), round(chance.gauss(1, 2), 3)])
        closed = ([*own, own[0]] for own in nx.simple_cycles(graph))
        for paths, routes in ((False, closed), (True, nx.all_simple_paths(graph, 0, 1))):
            found = [(tuple(r), [[graph.edges[e]] for e in itertools.pairwise(r)]) for r in routes]
            for score, largest in itertools.product(["sum", "mean", "min"], [False, True]):
                best, ends = (cs.best_paths, (0, 1)) if paths else (cs.best_cycles, ())
                table = best(graph, "w", 7, None, *ends, score=score, largest=largest)
                either_way = not (directed or paths)
                scores = scored(found, "w", score, largest, paths, either_way)
                check(table, scores, 7, largest, paths, either_way)


def weighted(graph, seed=0):
    chance = random.Random(seed)
    nx.set_edge_attributes(graph, {edge: chance.randint(1, 99) for edge in graph.edges}, "w")
    return graph


def test_the_cheapest_paths_across_a_grid_are_those_of_yen():
    grid = weighted(nx.grid_2d_graph(20, 20))
    wanted = itertools.islice(nx.shortest_simple_paths(grid, (0, 0), (19, 19), "w"), 15)
    table = cs.best_paths(grid, "w", 15, source=(0, 0), target=(19, 19))
    assert table["score"].tolist() == [nx.path_weight(grid, own, "w") for own in wanted]


def test_the_longest_path_of_a_large_acyclic_graph():
    graph = weighted(nx.DiGraph((u, u + step) for u in range(3000) for step in (1, 2, 7)))
    table = cs.best_paths(graph, "w", 3, largest=True)
    assert table["score"][0] == nx.dag_longest_path_length(graph, "w")


def test_the_longest_cycle_of_an_odd_grid_misses_one_vertex():
    grid = nx.grid_2d_graph(7, 7)
    table = cs.best_cycles(grid, k=3, largest=True)
    assert table["length"].tolist() == [48] * 3
    assert table.attrs["complete"]
    assert all(
        nx.is_path(grid, [*own, own[0]]) and len(set(own)) == 48 for own in table["vertices"]
    )


def test_a_long_ring_that_is_barely_negative():
    ring = nx.DiGraph((v, (v + 1) % 30_000, {"w": v % 7 - 3}) for v in range(30_000))
    table = cs.best_cycles(ring, "w", time_limit=60)
    assert (table["score"].tolist(), table.attrs["complete"]) == ([ring.size("w")], True)


def test_countless_ties_are_not_gone_through():
    graph = nx.complete_graph(40, nx.DiGraph)
    nx.set_edge_attributes(graph, 0.1, "w")
    for score in ("sum", "mean", "min"):
        table = cs.best_cycles(graph, "w", 5, 20, score=score, largest=True, time_limit=60)
        assert table.attrs["complete"]
        assert table["score"].tolist() == [2.0 if score == "sum" else 0.1] * 5


def test_a_stopped_search_gives_real_cycles_and_says_so():
    graph, cancel = weighted(nx.random_regular_graph(6, 300, 1)), threading.Event()
    stop = lambda progress: len(progress.result) == 4 and cancel.set()  # noqa: E731
    table = cs.best_cycles(graph, "w", 4, largest=True, progress=stop, cancel=cancel)
    assert not table.attrs["complete"]
    sums = [nx.path_weight(graph, [*own, own[0]], "w") for own in table["vertices"]]
    assert table["score"].tolist() == sums == sorted(sums, reverse=True)
    assert len(sums) == 4


def test_the_least_length_is_heeded():
    table = cs.best_cycles(nx.petersen_graph(), k=12, min_length=6)
    assert table["length"].tolist() == [6] * 10 + [8] * 2


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"by": "weight", "score": "product"}, "'b' -- 'c' is '0'.*record 1"),
        ({"by": "weight", "score": "median"}, "no score 'median'"),
        ({"score": "mean"}, "needs `by`"),
        ({"by": "price"}, "no edge attribute 'price'"),
        ({"k": -1}, "`k`"),
        ({"largest": np.array([1, 2])}, "True or False"),
    ],
)
def test_bad_input_is_named(given, message):
    with pytest.raises(cs.CyclescopeError, match=message):
        cs.best_cycles([("a", "b", 2), ("b", "c", 0), ("c", "a", 1)], **given)
