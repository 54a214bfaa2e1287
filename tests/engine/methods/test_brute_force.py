"""Every mode and method against brute force."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cyclescope as cs
import oracle
from cyclescope.questions import counting, examples
from cyclescope.running import plain_first

PLAIN_STEPS = {"auto": 0, "python": 10**7, "python, then kernels": 300}
GENERAL = pytest.mark.parametrize(
    "method", [*PLAIN_STEPS, "sieve", "johnson", "halves", "frontier"], indirect=True
)
LISTING = pytest.mark.parametrize("method", [*PLAIN_STEPS, "sieve", "johnson"], indirect=True)
FRACTIONS = st.lists(
    st.floats(1e-6, 1e6) | st.floats(-1e6, -1e-6) | st.just(0.25), min_size=2, max_size=9
)


@pytest.fixture
def method(request, monkeypatch):
    """`auto` runs with the kernels alone, with plain Python alone, and handing over."""
    if request.param not in PLAIN_STEPS:
        return request.param
    monkeypatch.setattr(plain_first, "_allowed_steps", lambda *_: PLAIN_STEPS[request.param])
    monkeypatch.setattr(counting, "count_if_small", lambda *_: None)
    return "auto"


def draw_ends(data, graph):
    ends = [data.draw(st.sampled_from([None, *graph])) for _ in range(2)]
    return (ends[0], None) if ends[0] == ends[1] else ends


@GENERAL
@given(oracle.graphs(), st.booleans(), st.booleans(), st.sampled_from([1, 4000, 2**30]))
def test_cycles(method, graph, oriented, weighted, memory):
    routes = map(oracle.closed, oracle.cycles(graph, oriented))
    counts = cs.count_cycles(
        graph,
        9,
        weight="weight" if weighted else None,
        oriented=oriented,
        method=method,
        memory=memory,
    )
    assert counts == oracle.by_length(graph, routes, 9, weighted)
    assert counts.complete
    assert all(type(count) is int for count in counts.values())


@given(oracle.graphs(directed=False), st.booleans())
def test_ayz(graph, oriented):
    routes = map(oracle.closed, oracle.cycles(graph, oriented))
    assert cs.count_cycles(graph, 7, oriented=oriented, method="ayz") == oracle.by_length(
        graph, routes, 7
    )


@given(oracle.graphs(directed=False, weights=st.just([1, -1])))
def test_ayz_with_signs(graph):
    graph = nx.MultiGraph(nx.Graph(graph))  # One sign for each pair.
    expected = oracle.by_sign(graph, map(oracle.closed, oracle.cycles(graph)))
    signed = cs.count_signed_cycles(graph, 7, method="ayz")
    assert signed.positive == {n: expected[n, 1] for n in range(1, 8)}
    assert signed.negative == {n: expected[n, -1] for n in range(1, 8)}


def test_ayz_with_signs_beyond_64_bits():
    """Switching a vertex keeps every cycle's sign, so just the odd cycles are negative."""
    n = 700
    side = np.random.default_rng(1).choice([-1, 1], n)
    signed = cs.count_signed_cycles(np.eye(n) - np.outer(side, side), 7, method="ayz")
    for length in range(3, 8):
        counts = signed.negative if length % 2 else signed.positive
        assert counts[length] == oracle.complete_graph_cycles(n, length) // 2
    assert signed.positive[7] == signed.negative[6] == 0


@GENERAL
@given(oracle.graphs(), st.booleans(), st.booleans(), st.data())
def test_through_a_vertex(method, graph, oriented, weighted, data):
    vertex = data.draw(st.sampled_from(list(graph)))
    routes = (oracle.closed(c) for c in oracle.cycles(graph, oriented) if vertex in c)
    counts = cs.count_cycles(
        graph, 8, vertex, "weight" if weighted else None, oriented=oriented, method=method
    )
    assert counts == oracle.by_length(graph, routes, 8, weighted)


@GENERAL
@given(oracle.graphs(), st.booleans(), st.sampled_from([1, 2**30]))
def test_by_vertex(method, graph, oriented, memory):
    expected = Counter((v, len(c)) for c in oracle.cycles(graph, oriented) for v in c)
    table = cs.cycles_by_vertex(graph, 8, oriented=oriented, method=method, memory=memory)
    assert list(table.index) == list(graph)
    assert table.to_numpy().tolist() == [[expected[v, n] for n in range(1, 9)] for v in graph]


@GENERAL
@given(oracle.graphs(most=7), st.booleans(), st.booleans(), st.data())
def test_paths(method, graph, oriented, weighted, data):
    source, target = draw_ends(data, graph)
    counts = cs.count_paths(
        graph, 7, source, target, "weight" if weighted else None, oriented=oriented, method=method
    )
    assert counts == oracle.by_length(
        graph, oracle.paths(graph, source, target, oriented), 7, weighted
    )


@LISTING
@given(oracle.graphs(most=7), st.integers(1, 7))
def test_path_matrix(method, graph, length):
    expected = Counter(
        (p[0], p[-1]) for p in oracle.paths(graph, oriented=True) if len(p) == length + 1
    )
    matrix = cs.path_matrix(graph, length, method=method)
    assert matrix.to_numpy().tolist() == [[expected[s, t] for t in graph] for s in graph]


@GENERAL
@given(oracle.graphs(most=7), st.booleans())
def test_signs(method, graph, oriented):
    expected = oracle.by_sign(graph, map(oracle.closed, oracle.cycles(graph, oriented)))
    signed = cs.count_signed_cycles(graph, 7, oriented=oriented, method=method)
    assert signed.positive == {n: expected[n, 1] for n in range(1, 8)}
    assert signed.negative == {n: expected[n, -1] for n in range(1, 8)}


@LISTING
@given(oracle.graphs(most=7), st.booleans())
def test_labelled_cycles(method, graph, oriented):
    expected = Counter()
    for cycle in oracle.cycles(graph, oriented):
        word = tuple(graph.nodes[v]["label"] for v in cycle)
        ways = [word] if oriented or graph.is_directed() else [word, word[::-1]]
        expected[min(way[i:] + way[:i] for way in ways for i in range(len(word)))] += 1
    assert cs.count_labelled_cycles(graph, 7, oriented=oriented, method=method) == expected


@LISTING
@given(oracle.graphs(most=6), st.booleans(), st.data())
def test_labelled_paths(method, graph, oriented, data):
    source, target = draw_ends(data, graph)
    has_direction = oriented or graph.is_directed() or (source, target) != (None, None)
    words = (
        tuple(graph.nodes[v]["label"] for v in p)
        for p in oracle.paths(graph, source, target, oriented)
    )
    expected = Counter(word if has_direction else min(word, word[::-1]) for word in words)
    assert (
        cs.count_labelled_paths(graph, 6, "label", source, target, oriented=oriented, method=method)
        == expected
    )


@GENERAL
@given(oracle.graphs(most=7, weights=FRACTIONS))
def test_fractional_weights_do_not_cancel(method, graph):
    exact = oracle.by_length(graph, map(oracle.closed, oracle.cycles(graph)), 7, weighted=True)
    counts = cs.count_cycles(graph, 7, weight="weight", method=method)
    assert counts == pytest.approx({n: float(total) for n, total in exact.items()}, rel=1e-9, abs=0)


@pytest.mark.parametrize("plain_steps", [0, 10**6])
@given(graph=oracle.graphs(), length=st.integers(1, 8))
def test_examples_are_all_the_cycles(plain_steps, monkeypatch, graph, length):
    monkeypatch.setattr(examples, "_MOST_PLAIN_STEPS", plain_steps)

    def key(cycle):
        steps = zip(cycle, (*cycle[1:], cycle[0]), strict=True)
        return frozenset(steps if graph.is_directed() else map(frozenset, steps))

    expected = Counter(key(c) for c in oracle.cycles(graph) if len(c) == length)
    assert Counter(map(key, cs.example_cycles(graph, length, limit=10**6))) == expected
    assert len(cs.example_cycles(graph, length, limit=2)) == min(2, len(expected))


@GENERAL
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_long_cycles_in_sparse_graphs(method, directed, seed):
    """These lengths are swept together, and Johnson blocks under a bound."""
    graph = nx.gnm_random_graph(21, 52 if directed else 34, seed=seed, directed=directed)
    expected = Counter(map(len, nx.simple_cycles(graph)))
    assert oracle.nonzero(cs.count_cycles(graph, method=method)) == expected
    assert oracle.nonzero(cs.count_cycles(graph, 16, method=method)) == {
        n: c for n, c in expected.items() if n <= 16
    }
