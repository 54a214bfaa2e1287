"""Cycles by edge and by vertex, against brute force and closed forms."""

import math
import threading
from collections import Counter
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cyclescope as cs
import oracle

BY_EDGE = pytest.mark.parametrize("method", ["auto", "halves", "johnson", "frontier"])
SIGNS = {"positive": 1, "negative": -1}


def edge_key(graph, edge):
    return tuple(edge) if graph.is_directed() else frozenset(edge)


def edges_of(graph, cycle):
    return {edge_key(graph, edge) for edge in pairwise(oracle.closed(cycle))}


def cells(table, key=lambda row: row):
    return {
        (key(row), column): count
        for row, counts in zip(table.index, table.to_numpy().tolist(), strict=True)
        for column, count in zip(table.columns, counts, strict=True)
        if count
    }


@BY_EDGE
@given(oracle.graphs(), st.booleans(), st.sampled_from([1, 4000, 2**30]))
def test_by_edge(method, graph, oriented, memory):
    cycles = oracle.cycles(graph, oriented)
    expected = Counter((edge, len(c)) for c in cycles for edge in edges_of(graph, c))
    table = cs.cycles_by_edge(graph, 8, oriented=oriented, method=method, memory=memory)
    assert cells(table, lambda edge: edge_key(graph, edge)) == expected
    assert len(table) == len({edge_key(graph, edge) for edge in graph.edges()})
    assert (table.index.names, list(table.columns)) == (["source", "target"], list(range(1, 9)))


@pytest.mark.parametrize("method", ["halves", "johnson", "sieve", "frontier"])
@given(oracle.graphs(), st.booleans())
def test_split_by_sign(method, graph, oriented):
    by_edge, by_vertex = Counter(), Counter()
    for cycle in oracle.cycles(graph, oriented):
        ways = oracle.by_sign(graph, [oracle.closed(cycle)])
        for name, sign in SIGNS.items():
            column, count = (name, len(cycle)), ways[len(cycle), sign]
            by_edge += Counter({(edge, column): count for edge in edges_of(graph, cycle)})
            by_vertex += Counter({(vertex, column): count for vertex in cycle})
    options = {"sign": "weight", "oriented": oriented, "method": method}
    assert cells(cs.cycles_by_vertex(graph, 8, **options)) == by_vertex
    if method != "sieve":
        table = cs.cycles_by_edge(graph, 8, **options)
        assert cells(table, lambda edge: edge_key(graph, edge)) == by_edge


@BY_EDGE
@pytest.mark.parametrize("memory", [20_000, 2**30])
@pytest.mark.parametrize(
    ("n", "m", "directed"), [(21, 52, True), (21, 34, False), (9, 60, True), (9, 31, False)]
)
def test_every_length(method, memory, n, m, directed):
    graph = nx.gnm_random_graph(n, m, seed=n, directed=directed)
    expected = Counter((e, len(c)) for c in nx.simple_cycles(graph) for e in edges_of(graph, c))
    table = cs.cycles_by_edge(graph, None, method=method, memory=memory)
    assert cells(table, lambda edge: edge_key(graph, edge)) == expected


@pytest.mark.parametrize(("n", "longest", "kind"), [(40, 8, nx.Graph), (13, 13, nx.DiGraph)])
def test_complete_graphs_in_merged_halves_and_in_parts(n, longest, kind):
    table = cs.cycles_by_edge(nx.complete_graph(n, kind), longest, method="halves", threads=3)
    for length in range(3, longest + 1):
        assert set(table[length]) == {math.perm(n - 2, length - 2)}


@pytest.mark.parametrize("seed", range(6))
def test_by_matrices(seed):
    graph = nx.disjoint_union(nx.gnp_random_graph(11, 0.6, seed), nx.gnm_random_graph(40, 70, seed))
    cycles = list(nx.simple_cycles(graph, 7))
    by_edge = cs.cycles_by_edge(graph, 7, method="ayz")
    assert cells(by_edge, frozenset) == Counter(
        (edge, len(cycle)) for cycle in cycles for edge in edges_of(graph, cycle)
    )
    by_vertex = cs.cycles_by_vertex(graph, 7, method="ayz")
    assert cells(by_vertex) == Counter((v, len(cycle)) for cycle in cycles for v in cycle)


def test_by_matrices_up_to_the_degree_that_floats_allow():
    def complete(n):
        return cs.as_graph(1 - np.eye(n, dtype=int))

    table = cs.cycles_by_edge(complete(892), 7, method="ayz", threads=3)
    assert [set(table[n]) for n in range(3, 8)] == [{math.perm(890, n - 2)} for n in range(3, 8)]
    with pytest.raises(cs.CyclescopeError, match="degrees are so high"):
        cs.cycles_by_edge(complete(893), 7, method="ayz")


def test_sums_beyond_64_bits():
    """Every edge of a ring has both signs, which doubles its cycles."""
    ring = [(v, (v + 1) % 80, sign) for v in range(80) for sign in (1, -1)]
    for method in ("halves", "johnson"):
        for question in (cs.cycles_by_edge, cs.cycles_by_vertex):
            table = question(cs.as_graph(ring, directed=True), 80, sign="weight", method=method)
            assert set(table["positive"][80]) == set(table["negative"][80]) == {2**79}


def test_an_unsigned_edge_keeps_its_row():
    edges = [("a", "b", "?"), ("a", "c", "+"), ("b", "c", "+"), ("b", "d", "-"), ("c", "d", "+")]
    with pytest.raises(cs.CyclescopeError, match="'a' -- 'b'"):
        cs.cycles_by_edge(edges, 4, sign="weight")
    table = cs.cycles_by_edge(edges, 4, sign="weight", skip_unsigned=True)
    assert table.sum(axis=1).tolist() == table["negative"][3].tolist() == [0, 0, 1, 1, 1]


def test_every_length_of_a_large_graph_whose_cycles_are_short():
    windmill = nx.windmill_graph(4000, 3)
    by_edge, by_vertex = cs.cycles_by_edge(windmill, None), cs.cycles_by_vertex(windmill, None)
    assert list(by_edge.columns) == list(by_vertex.columns) == [1, 2, 3]
    assert (set(by_edge[3]), by_vertex.loc[0, 3]) == ({1}, 4000)
    one_block = nx.DiGraph([(1, 0), *(arc for v in range(2, 9000) for arc in [(0, v), (v, 1)])])
    table = cs.cycles_by_edge(one_block, None)
    assert (table.shape[1], table.loc[(1, 0), 3], table.attrs["complete"]) == (3, 8998, True)


def test_a_table_that_is_truly_too_large_is_refused():
    with pytest.raises(cs.CyclescopeError, match="Choose a shorter length"):
        cs.cycles_by_edge(nx.cycle_graph(600), None, memory=1)


def test_the_sieve_objects():
    with pytest.raises(cs.CyclescopeError, match="cannot count by edge"):
        cs.cycles_by_edge(nx.complete_graph(4), 4, method="sieve")


def test_a_cancel_keeps_the_finished_lengths():
    cancel = threading.Event()
    table = cs.cycles_by_edge(
        nx.complete_graph(30), 20, cancel=cancel, progress=lambda p: p.length > 4 and cancel.set()
    )
    assert (table.attrs["complete"], set(table[4])) == (False, {28 * 27})
