"""Signed counts in one pass, which only a large count would choose by itself."""

import math

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cyclescope as cs
import oracle
from cyclescope.methods import Halves, Johnson, Sieve
from cyclescope.methods.roots import duals
from cyclescope.running.deadline import Deadline
from cyclescope.running.loading import load
from cyclescope.running.warmup import signed_set

METHODS = pytest.mark.parametrize("method", ["halves", "johnson", "sieve"])


@pytest.fixture(scope="module", autouse=True)
def always_in_one_pass():
    load([signed_set(Halves()), signed_set(Johnson()), signed_set(Sieve())], Deadline())


@METHODS
@given(oracle.graphs(), st.sampled_from([1, 4000, 2**30]))
def test_against_brute_force(method, graph, memory):
    expected = oracle.by_sign(graph, map(oracle.closed, oracle.cycles(graph)))
    signed = cs.count_signed_cycles(graph, 8, method=method, memory=memory)
    assert signed.positive == {n: expected[n, 1] for n in range(1, 9)}
    assert signed.negative == {n: expected[n, -1] for n in range(1, 9)}


@pytest.mark.parametrize(
    ("method", "n", "longest"),
    [
        ("halves", 36, 8),
        ("halves", 15, 15),
        ("johnson", 10, 10),
        ("sieve", 15, 15),
        ("sieve", 24, 7),
    ],
)
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_a_complete_graph_with_one_negative_edge(method, n, longest, kind):
    graph = nx.complete_graph(n, kind)
    nx.set_edge_attributes(graph, 1, "weight")
    graph[3][7]["weight"] = -1
    signed = cs.count_signed_cycles(graph, longest, method=method, threads=3)
    assert method in duals._loaded
    for length in range(3, longest + 1):
        both = oracle.complete_graph_cycles(n, length) // (1 if graph.is_directed() else 2)
        negative = math.perm(n - 2, length - 2)
        assert (signed.positive[length], signed.negative[length]) == (both - negative, negative)
