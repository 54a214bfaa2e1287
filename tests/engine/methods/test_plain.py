"""Plain Python against brute force, alone and handing over to the kernels."""

import random
from collections import Counter

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cyclescope as cs
import oracle
from cyclescope.questions import counting, small
from cyclescope.running import plain_first


@pytest.fixture(params=[150, 600, 10**7])
def steps(request, monkeypatch):
    """As in a process that has no kernels yet."""
    monkeypatch.setattr(plain_first, "_allowed_steps", lambda *_: request.param)
    monkeypatch.setattr(counting, "count_if_small", lambda *_: None)
    return request.param


def test_it_counts_alone_or_hands_over(steps):
    counts = cs.count_cycles(nx.complete_graph(8), oriented=True)
    assert [counts[n] for n in range(3, 9)] == [
        oracle.complete_graph_cycles(8, n) for n in range(3, 9)
    ]
    assert (counts.method[3] == "python", counts.method[8] == "python") == (
        steps > 150,
        steps > 600,
    )


@pytest.mark.parametrize("directed", [False, True])
def test_by_edge(directed, steps):
    graph = nx.gnm_random_graph(7, 14, seed=2, directed=directed)
    key = tuple if directed else frozenset
    expected = Counter(
        (key(edge), len(cycle))
        for cycle in oracle.cycles(graph)
        for edge in nx.utils.pairwise(cycle, cyclic=True)
    )
    table = cs.cycles_by_edge(graph, 7)
    assert +Counter({(key(e), n): table.at[e, n] for e in table.index for n in table}) == expected


@given(oracle.graphs(), st.booleans(), st.sampled_from([0, 200, 400, 10**6]), st.booleans())
def test_a_tiny_graph_is_counted_before_it_is_converted(graph, oriented, steps, is_converted):
    routes = map(oracle.closed, oracle.cycles(graph, oriented))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(small, "_FIXED_STEPS", steps)
        counts = cs.count_cycles(
            cs.as_graph(graph) if is_converted else graph, 9, oriented=oriented
        )
    assert counts == oracle.by_length(graph, routes, 9)
    assert counts.complete


@pytest.mark.parametrize("directed", [False, True])
def test_long_chains_between_branches(directed):
    for seed in range(40):
        graph = nx.gnm_random_graph(40, 62 if directed else 44, seed=seed, directed=directed)
        for bound in (None, 9):
            counts = cs.count_cycles(graph, bound)
            assert oracle.nonzero(counts) == Counter(map(len, nx.simple_cycles(graph, bound)))
            assert counts.method[3] == "python"


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(
    ("listed", "keywords"),
    [
        (cs.list_cycles, {}),
        (cs.list_cycles, {"through": 2, "min_length": 4}),
        (cs.list_cycles, {"chordless": True}),
        (cs.list_cycles, {"chordless": True, "through": 2}),
        (cs.list_cycles, {"time": "t"}),
        (cs.list_cycles, {"time": "t", "window": 9, "through": 2}),
        (cs.list_paths, {}),
        (cs.list_paths, {"source": 2}),
        (cs.list_paths, {"target": 2}),
        (cs.list_paths, {"source": 2, "target": 5}),
    ],
)
def test_a_list_is_the_same_wherever_the_kernels_take_over(listed, keywords, directed, monkeypatch):
    """Its pages may be made minutes apart, some before the kernels are loaded and some after."""
    n_listed = 0
    for chance in map(random.Random, range(30)):
        graph = nx.empty_graph(9, nx.MultiDiGraph if directed else nx.MultiGraph)
        for _ in range(chance.randint(8, 30)):
            graph.add_edge(chance.randrange(9), chance.randrange(9), t=chance.randrange(20))
        lists = []
        for allowed in (0, 400, 1500, 10**7):
            monkeypatch.setattr(plain_first, "_allowed_steps", lambda *_, n=allowed: n)
            lists.append(list(listed(graph, None, **keywords)))
        assert lists == [lists[0]] * 4
        n_listed += len(lists[0])
    assert n_listed > 15
