import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import cyclescope as cs
from cyclescope.readers.samples import catalogue

RING = nx.to_numpy_array(nx.cycle_graph(4))
PAIRS = [(0, 1), (1, 2), (2, 3), (3, 0)]


@pytest.mark.parametrize(
    "given",
    [
        RING,
        sparse.csr_matrix(RING),
        pd.DataFrame(RING),
        pd.DataFrame(PAIRS),
        pd.DataFrame([("x", v, u) for u, v in PAIRS], columns=["note", "To", "From"]),
        iter(PAIRS),
        nx.MultiGraph(PAIRS * 2),
    ],
)
@pytest.mark.filterwarnings("ignore:The titles 'From' and 'To'")
def test_objects_become_the_same_graph(given):
    assert nx.utils.edges_equal(cs.as_graph(given).to_networkx().edges, PAIRS)


def test_an_asymmetric_matrix_is_directed():
    assert list(cs.as_graph(np.array([[0, 0], [3, 0]])).to_networkx().edges(data="weight")) == [
        (1, 0, 3)
    ]


def test_parallel_weights_add():
    edges = cs.as_graph([(1, 2, 3), (2, 1, 4)]).to_networkx().edges(data=True)
    assert list(edges) == [(1, 2, {"weight": 7, "multiplicity": 2})]


def test_graphs_and_counts_are_read_only():
    graph = cs.as_graph(PAIRS)
    with pytest.raises(ValueError, match="read-only"):
        graph.tails[0] = 3
    with pytest.raises(TypeError):
        cs.count_cycles(graph)[4] = 7


def test_an_empty_graph_has_no_cycles():
    assert cs.count_cycles(cs.thin(PAIRS, 5), 3) == {1: 0, 2: 0, 3: 0}


def test_strength_adds_absolute_weights():
    edges = [
        (1, 2, {"weight": 2, "age": 1}),
        (1, 2, {"weight": -2, "age": 1}),
        (2, 3, {"weight": 3, "age": 9}),
    ]
    assert list(cs.thin(edges, 4).names) == [1, 2]
    assert list(cs.thin(edges, 4, by="age").names) == [2, 3]


def test_thinning_sequence_waits_for_enough_edges_to_go():
    star = [(0, leaf, weight) for leaf, weight in enumerate([1, 2, 2, 3, 4, 4, 4, 5], 1)]
    sequence = cs.thinning_sequence(star, min_removed=3)
    assert {threshold: graph.n_edges for threshold, graph in sequence.items()} == {1: 8, 3: 5, 5: 1}


def test_frames_keep_every_digit():
    counts = cs.count_cycles([(1, 2, 10**20 + 1), (2, 3, 1), (3, 1, 1)], weight="weight")
    assert counts.to_frame()["count"].tolist() == [0, 0, 10**20 + 1]
    assert str(10**20 + 1) in counts._repr_html_()


@pytest.mark.parametrize("name", catalogue())
def test_samples_open_and_agree_with_networkx(name):
    graph = cs.sample_graph(name)
    assert sum(cs.count_cycles(graph, 5).values()) == sum(
        1 for _ in nx.simple_cycles(graph.to_networkx(), 5)
    )
