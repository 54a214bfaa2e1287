import networkx as nx
import numpy as np
import pytest

import cyclescope as cs

TRIANGLE = [("Ann", "Bob"), ("Bob", "Cy"), ("Cy", "Ann")]


def with_weight(value):
    return [("Ann", "Bob", 1), ("Bob", "Cy", value), ("Cy", "Ann", 2)]


def all_labelled(graph):
    nx.set_node_attributes(graph, {v: v for v in graph}, "label")
    return graph


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: cs.count_cycles(TRIANGLE, 0), "length must be a whole number, 1 or more"),
        (lambda: cs.count_cycles(TRIANGLE, 2.5), "whole number"),
        (lambda: cs.count_cycles(TRIANGLE, method="fast"), "no method 'fast'.*'sieve'"),
        (lambda: cs.count_cycles(TRIANGLE, threads=0), "threads"),
        (lambda: cs.count_cycles(TRIANGLE, executor="here"), "distributed.Client"),
        (lambda: cs.count_cycles(TRIANGLE, through="ann"), "Did you mean 'Ann'"),
        (lambda: cs.count_cycles(with_weight(1), weight="cost"), "There are: .*'weight'"),
        (lambda: cs.count_paths(TRIANGLE, 3, "Ann", "Ann"), "through"),
        (
            lambda: cs.count_cycles(nx.DiGraph(TRIANGLE[:1]), 3, method="ayz"),
            "directed. Use 'halves'",
        ),
        (lambda: cs.count_cycles(nx.cycle_graph(50_000), 5, method="ayz"), "GB of memory"),
        (lambda: cs.count_cycles(nx.complete_graph(9), 8, method="ayz"), "stops at length 7"),
        (lambda: cs.path_matrix(TRIANGLE, 2, method="halves"), "Use 'johnson'"),
        (lambda: cs.path_matrix(nx.path_graph(9000), 2, memory=2**30), "memory"),
        (lambda: cs.count_labelled_cycles(TRIANGLE, 3), "no vertex attribute 'label'"),
        (
            lambda: cs.count_labelled_cycles(all_labelled(nx.complete_graph(60)), 9),
            "too many label sequences",
        ),
        (lambda: cs.count_cycles(with_weight("1e-400"), weight="weight"), "range of a float"),
        (lambda: cs.estimate_cycles(TRIANGLE, 3, rel_error=0), "relative error"),
        (lambda: cs.thin(TRIANGLE, float("nan")), "threshold"),
        (lambda: cs.as_graph(np.ones((2, 3))), "square"),
        (lambda: cs.as_graph(np.full((2, 2), np.nan)), "nan"),
        (lambda: cs.as_graph([(1, 2), (3,)]), "Edge 2"),
        (lambda: cs.as_graph("edges.csv"), "read_graph"),
        (lambda: cs.read_graph("no such file.csv"), "No such file"),
        (lambda: cs.sample_graph("../pyproject.toml"), "no sample"),
        (lambda: cs.fit_growth([1, 2, 3], [1, 10, 100]), "Too few points"),
        (lambda: cs.fit_growth(range(6), [5] * 6), "hardly grows"),
    ],
)
def test_the_message_names_the_cause(call, words):
    with pytest.raises(cs.CyclescopeError, match=words):
        call()


@pytest.mark.parametrize("value", [None, "", float("nan"), float("inf"), "heavy"])
def test_a_bad_weight_names_its_edge(value):
    with pytest.raises(cs.CyclescopeError, match="edge 'Bob' -- 'Cy'"):
        cs.count_cycles(with_weight(value), weight="weight")


@pytest.mark.parametrize("value", [None, "", 0, "?"])
def test_an_unknown_sign_names_its_edge(value):
    with pytest.raises(cs.CyclescopeError, match=r"edge 'Bob' -- 'Cy'.*not a sign"):
        cs.count_signed_cycles(with_weight(value), 3)


@pytest.mark.parametrize(
    ("name", "keyword", "hint"),
    [
        ("count_cycles", "max_len", "'max_length'"),
        ("count_paths", "thread", "'threads'"),
        ("count_signed_cycles", "skip", "'skip_unsigned'"),
        ("count_labelled_cycles", "labels", "'label'"),
        ("estimate_cycles", "relative_error", "'rel_error'"),
        ("cycles_by_vertex", "directed", "as_graph"),
        ("path_matrix", "colour", "It takes 'graph'"),
        ("forecast", "n_threads", "'threads'"),
    ],
)
def test_an_unknown_keyword_names_the_function_and_the_nearest(name, keyword, hint):
    with pytest.raises(TypeError, match=rf"^{name}\(\) .*'{keyword}'.*{hint}"):
        getattr(cs, name)(TRIANGLE, 3, **{keyword: 1})


def test_hubs_alone_do_not_make_too_many_label_sequences():
    graph = all_labelled(nx.complete_bipartite_graph(2, 100))
    assert len(cs.count_labelled_cycles(graph, 12)) == 100 * 99 // 2


def test_a_missing_label_names_its_vertex():
    graph = nx.Graph(TRIANGLE)
    graph.add_nodes_from(["Ann", "Cy"], label="x")
    with pytest.raises(cs.CyclescopeError, match="Vertex 'Bob'"):
        cs.count_labelled_cycles(graph, 3)
