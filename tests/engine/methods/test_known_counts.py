"""Closed forms, published tables, and graphs on which other tools went wrong."""

import itertools
import json
import math

import networkx as nx
import numpy as np
import pytest

import cyclescope as cs
from oracle import complete_graph_cycles, nonzero

GENERAL = pytest.mark.parametrize("method", ["auto", "sieve", "johnson", "halves"])


def arcs(text):
    return nx.DiGraph([tuple(arc.split(">")) for arc in text.split()])


def diamonds(count):
    graph = nx.DiGraph([(count, 0)])
    for i, side in itertools.product(range(count), "ab"):
        nx.add_path(graph, [i, (i, side), i + 1])
    return graph


@GENERAL
@pytest.mark.parametrize(
    ("graph", "expected"),
    [
        (
            nx.Graph([(0, 1), (1, 2), (2, 0), (0, 3), (3, 4), (4, 5), (5, 0), (1, 1)]),
            {1: 1, 3: 1, 4: 1},
        ),
        (arcs("A>D A>E B>D B>E C>A C>B D>A D>B E>C"), {2: 2, 3: 2, 5: 2}),
        (nx.hypercube_graph(3), {4: 6, 6: 16, 8: 6}),
        (arcs("A>B B>C C>A"), {3: 1}),
        (nx.heawood_graph(), {6: 28, 8: 21, 10: 84, 12: 56, 14: 24}),
        (nx.petersen_graph(), {5: 12, 6: 10, 8: 15, 9: 20}),
        (nx.cycle_graph(90), {90: 1}),
        (nx.empty_graph(3), {}),
    ],
)
def test_at_every_bound(method, graph, expected):
    for bound in {*range(1, min(len(graph), 15)), len(graph)}:
        assert nonzero(cs.count_cycles(graph, bound, method=method)) == {
            n: c for n, c in expected.items() if n <= bound
        }


@GENERAL
def test_vertex_order_does_not_matter(method):
    for a, b, c in itertools.permutations(range(3)):
        graph = nx.DiGraph(nx.empty_graph(3))
        graph.add_edges_from([(a, c), (b, c), (c, b)])
        assert nonzero(cs.count_cycles(graph, method=method)) == {2: 1}


@GENERAL
def test_fullerene(method):
    counts = cs.count_cycles(cs.sample_graph("c60"), 12, method=method)
    assert nonzero(counts) == {5: 12, 6: 20, 9: 60, 10: 30, 11: 60, 12: 90}


@GENERAL
def test_no_path_is_missed(method):
    graph = [tuple(edge) for edge in ["ab", "bc", "bd", "cd", "ce", "de"]]
    assert nonzero(cs.count_paths(graph, 5, "e", "a", method=method)) == {3: 2, 4: 2}


@GENERAL
def test_diamonds_have_no_short_cycle(method):
    assert nonzero(cs.count_cycles(diamonds(40), 80, method=method)) == {}
    assert nonzero(cs.count_cycles(diamonds(8), method=method)) == {17: 2**8}


def test_a_long_count_announces_itself():
    assert cs.forecast(diamonds(56), 113)["johnson"] > 3600
    with pytest.warns(UserWarning, match="expected to take"), pytest.MonkeyPatch.context() as patch:
        patch.setattr("cyclescope.running.caution.LONG_WAIT_SECONDS", 0)
        cs.count_cycles(diamonds(22), method="johnson")


@pytest.mark.parametrize("method", ["auto", "johnson"])
def test_long_ring(method):
    assert nonzero(cs.count_cycles(nx.cycle_graph(5000), method=method)) == {5000: 1}


def test_opposite_signs_do_not_cancel():
    signed = cs.count_signed_cycles(
        cs.as_graph([("A", "B", "+"), ("A", "B", "-"), ("B", "A", "+")], True), 2
    )
    assert (signed.positive[2], signed.negative[2], signed.negative_share[2]) == (1, 1, 0.5)


@pytest.mark.parametrize(
    ("method", "n", "longest"),
    [
        ("sieve", 23, 23),
        ("auto", 23, 23),
        ("halves", 24, 11),
        ("johnson", 11, 11),
        ("ayz", 1100, 7),
        *[("ayz", n, 7) for n in (255, 257, 258, 259, 300)],  # Walks outgrow single precision.
        ("halves", 60, 8),
    ],
)
def test_complete_graphs(method, n, longest):
    counts = cs.count_cycles(1 - np.eye(n, dtype=int), longest, oriented=True, method=method)
    assert list(counts.values())[2:] == [complete_graph_cycles(n, k) for k in range(3, longest + 1)]


@pytest.mark.parametrize("weight", [-3, 10**15 + 1])
@pytest.mark.parametrize("directed", [False, True])
def test_long_lists_of_weighted_halves(weight, directed):
    """Enough halves meet here for inclusion and exclusion to split them."""
    graph = cs.as_graph(weight * (1 - np.eye(36, dtype=np.int64)), directed)
    counts = cs.count_cycles(graph, 8, through=0, weight="weight", oriented=True, method="halves")
    assert [counts[k] for k in range(3, 9)] == [
        math.perm(35, k - 1) * weight**k for k in range(3, 9)
    ]


def test_long_lists_of_halves_by_vertex():
    table = cs.cycles_by_vertex(nx.complete_graph(34), 8, oriented=True, method="halves")
    assert (table[[6, 7, 8]] == [math.perm(33, k - 1) for k in (6, 7, 8)]).all(axis=None)


def test_corner_to_corner_paths():
    """OEIS A007764."""
    assert sum(cs.count_paths(nx.grid_2d_graph(6, 6), None, (0, 0), (5, 5)).values()) == 1262816


def test_de_bruijn_sequences():
    assert cs.count_cycles(cs.sample_graph("de-bruijn"))[16] == 2 ** (2**3 - 4)


def test_multiplicity_tells_parallel_edges_apart():
    triangle = [(1, 2), (2, 1), (2, 3), (3, 1), (3, 1), (3, 1)]
    assert (cs.count_cycles(triangle)[3], cs.count_cycles(triangle, weight="multiplicity")[3]) == (
        1,
        6,
    )


@pytest.mark.parametrize("group", ["paper", "networks", "formats"])
def test_public_networks(public_data, group):
    for case in json.loads((public_data / "answers.json").read_text())[group]:
        graph = cs.read_graph(public_data / case["file"], case.get("directed"))
        graph = cs.thin(graph, case["threshold"]) if "threshold" in case else graph
        longest = len(case["oriented"])
        assert (graph.n_vertices, graph.n_edges) == (case["vertices"], case["edges"]), case["file"]
        assert list(cs.count_cycles(graph, longest, oriented=True).values()) == case["oriented"], (
            case["file"]
        )
        if "signed" in case:
            signed = cs.count_signed_cycles(graph, longest, case["signed"], oriented=True)
            assert list(signed.negative.values()) == case["negative"], case["file"]
