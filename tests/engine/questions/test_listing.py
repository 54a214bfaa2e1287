"""Lists, examples and chordless cycles, against brute force and published counts."""

import itertools
import random
import threading
import tracemalloc
from collections import Counter

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cyclescope as cs
import oracle
from cyclescope.for_apps import Deadline, Query, example_routes


def edges_of(cycle, directed):
    steps = itertools.pairwise(oracle.closed(cycle))
    return frozenset(step if directed else frozenset(step) for step in steps)


def as_sets(cycles, graph):
    return Counter(edges_of(cycle, graph.is_directed()) for cycle in cycles)


def is_chordless(graph, cycle):
    own = edges_of(cycle, graph.is_directed())
    inside = ((u, v) for u, v in graph.subgraph(cycle).edges() if u != v)
    return all((e if graph.is_directed() else frozenset(e)) in own for e in inside)


def diamonds(count):
    graph = nx.DiGraph([(3 * count, 0)])
    for top in range(0, 3 * count, 3):
        graph.add_edges_from(
            [(top, top + 1), (top, top + 2), (top + 1, top + 3), (top + 2, top + 3)]
        )
    return graph


@given(oracle.graphs(), st.data())
def test_cycles_are_those_of_brute_force(plain_tier, graph, data):
    through = data.draw(st.sampled_from([None, None, *list(graph)[:2]]))
    chordless, least = data.draw(st.booleans()), data.draw(st.integers(1, 4))
    most = data.draw(st.sampled_from([None, least, least + 2]))
    wanted = [
        cycle
        for cycle in oracle.cycles(graph)
        if through in (None, *cycle) and (not chordless or is_chordless(graph, cycle))
    ]
    listed = list(cs.list_cycles(graph, most, least, through, chordless))
    assert as_sets(listed, graph) == as_sets(
        (cycle for cycle in wanted if least <= len(cycle) <= (most or 99)), graph
    )
    assert listed == sorted(listed, key=len)
    assert all(through in (None, cycle[0]) for cycle in listed)
    counts = cs.count_cycles(graph, through=through, chordless=chordless)
    assert oracle.nonzero(counts) == Counter(map(len, wanted))


@given(oracle.graphs(most=7), st.data())
def test_paths_and_their_examples_are_those_of_brute_force(plain_tier, graph, data):
    source, target = (data.draw(st.sampled_from([None, end])) for end in [*graph, None][:2])
    is_free = source is None and target is None and not graph.is_directed()

    def counted(paths):
        return Counter(frozenset({(*p,), (*p[::-1],)}) if is_free else (*p,) for p in paths)

    wanted = list(oracle.paths(graph, source, target))
    listed = list(cs.list_paths(graph, None, source, target))
    assert counted(listed) == counted(wanted)
    assert listed == sorted(listed, key=len)
    of_three = counted(path for path in wanted if len(path) == 4)
    assert counted(cs.list_paths(graph, 3, source, target, min_length=3)) == of_three
    own = cs.as_graph(graph)
    assert (
        counted(
            example_routes(
                own, Query(3, cs.Where(), 3, True, source, target), Deadline(), None, None
            )
        )
        == of_three
    )


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_long_searches_agree_with_networkx(plain_tier, seed, directed):
    graph = nx.gnm_random_graph(40, 85 if directed else 50, seed, directed)
    assert as_sets(cs.list_cycles(graph), graph) == as_sets(nx.simple_cycles(graph), graph)
    graph = nx.gnm_random_graph(50, 150 if directed else 85, seed, directed)
    holes = list(nx.chordless_cycles(graph))
    assert as_sets(cs.list_cycles(graph, chordless=True), graph) == as_sets(holes, graph)
    assert oracle.nonzero(cs.count_cycles(graph, chordless=True)) == Counter(map(len, holes))


def test_nothing_is_found_at_once_and_the_first_of_many_too():
    assert list(cs.list_cycles(diamonds(40), 80)) == []
    assert len(next(cs.list_cycles(diamonds(40), 81))) == 81
    with_triangle = nx.compose(diamonds(40), nx.DiGraph([(0, "a"), ("a", "b"), ("b", 0)]))
    assert [len(cycle) for cycle in cs.list_cycles(with_triangle, 80)] == [3]


def test_a_maze_whose_only_exit_is_on_the_path_is_left():
    graph = diamonds(40)
    graph.add_edges_from([("s", 0), (0, "t"), ("t", "s"), ("s", 120)])
    assert list(cs.list_paths(graph, None, "s", "t")) == [["s", 0, "t"], ["s", 120, 0, "t"]]


@pytest.mark.parametrize("size", [5000, 5001])
def test_a_long_ring(size):
    ring = nx.cycle_graph(random.Random(0).sample(range(size), size))
    assert [len(cycle) for cycle in cs.list_cycles(ring)] == [size]
    assert oracle.nonzero(cs.count_cycles(ring, chordless=True)) == {size: 1}


def test_memory_does_not_grow_with_the_list():
    cycles = cs.list_cycles(nx.complete_graph(10), min_length=8)
    next(cycles)
    tracemalloc.start()
    n_rest = sum(1 for _ in cycles)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert 2 * (1 + n_rest) == sum(oracle.complete_graph_cycles(10, n) for n in (8, 9, 10))
    assert peak < 5e6


@pytest.mark.parametrize("threads", [1, 3])
def test_the_chordless_cycles_of_a_grid(threads):
    counts = cs.count_cycles(nx.grid_2d_graph(8, 8), chordless=True, threads=threads)
    assert sum(counts.values()) == 1_743_247  # OEIS A297664


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("size", [64, 65, 128, 129, 150])
def test_chordless_counts_on_each_side_of_a_word_of_bits(size, directed):
    graph = nx.gnm_random_graph(size, (3 + directed) * size, size, directed)
    nx.add_cycle(graph, range(size))
    holes = list(nx.chordless_cycles(graph, 7))
    for through in (None, 0, size - 1):
        counts = cs.count_cycles(graph, 7, through=through, chordless=True)
        assert oracle.nonzero(counts) == Counter(len(c) for c in holes if through in (None, *c))


def test_chordless_cycles_in_both_directions(plain_tier):
    counts = cs.count_cycles(nx.complete_graph(4), chordless=True, oriented=True)
    assert oracle.nonzero(counts) == {2: 6, 3: 8}


def test_a_chordless_count_is_forecast_and_can_be_stopped():
    grid, cancel = cs.as_graph(nx.grid_2d_graph(14, 14)), threading.Event()
    forecast = cs.forecast(grid, None, where=cs.Where(chordless=True))
    assert forecast["chordless"] > 3600
    counts = cs.count_cycles(
        grid, chordless=True, cancel=cancel, progress=lambda p: p.length > 8 and cancel.set()
    )
    assert (counts.complete, counts[4], counts[6], counts[8]) == (False, 13**2, 0, 12**2)


def test_examples_are_spread_and_follow_the_seed():
    grid = nx.grid_2d_graph(30, 30)
    first = cs.example_cycles(grid, 8)
    assert first == cs.example_cycles(grid, 8, seed=0) != cs.example_cycles(grid, 8, seed=1)
    assert len({vertex for cycle in first for vertex in cycle}) > 60
    assert all(nx.is_path(grid, oracle.closed(cycle)) for cycle in first)


def test_examples_go_on_to_every_cycle(monkeypatch):
    monkeypatch.setattr("cyclescope.questions.examples._MOST_DRAWN", 300)
    graph = nx.complete_graph(9)
    examples = cs.example_cycles(graph, 7, limit=10**6, seed=3)
    assert len(examples) == len(as_sets(examples, graph)) == oracle.complete_graph_cycles(9, 7) / 2


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda g: cs.list_cycles(g, 0), "length must be"),
        (lambda g: cs.list_cycles(g, 3, 4), "above the greatest"),
        (lambda g: cs.list_cycles(g, through="x"), "no vertex 'x'"),
        (lambda g: cs.list_cycles(g, chordless="no"), "True or False"),
        (lambda g: cs.list_cycles(g, time="when"), "no edge attribute 'when'"),
        (lambda g: cs.list_cycles(g, window=3), "needs `time`"),
        (lambda g: cs.list_paths(g, 3, 1, 1), "same vertex"),
        (lambda g: cs.list_paths(g, 3, min_length=0), "least length"),
        (lambda g: cs.example_cycles(g, 3, seed=-1), "seed"),
        (lambda g: cs.count_cycles(g, chordless=True, method="sieve"), "Use 'auto'"),
        (lambda g: cs.count_cycles(g, time="weight", oriented=True), "one way only"),
    ],
)
def test_bad_arguments_are_refused_at_the_call(call, cause):
    with pytest.raises(cs.CyclescopeError, match=cause):
        call([(0, 1, 1), (1, 2, 2), (2, 0, 3)])
