"""The backend, against networkx's own functions and its own tests."""

import json
import math
import os
import random
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest

import oracle

KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
FUNCTIONS = {
    "simple_cycles",
    "chordless_cycles",
    "all_simple_paths",
    "girth",
    "minimum_cycle_basis",
}

pytestmark = pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs")


def random_graph(rng, kind):
    names = rng.sample([*oracle.NAMES, "7"], rng.randint(1, 8))
    graph = nx.empty_graph(names, kind)
    for _ in range(rng.randint(0, 3 * len(names))):
        u, v = rng.choices(names, k=2)
        if u != v or rng.random() < 0.3:
            graph.add_edge(u, v, **rng.choice([{}, {"km": 2}, {"km": 0.25}, {"km": 7}]))
    return graph


def as_edges(graph, cycles):
    kind = tuple if graph.is_directed() else frozenset
    return Counter(frozenset(map(kind, nx.utils.pairwise(c, cyclic=True))) for c in cycles)


def chordless(graph, bound):
    """By networkx's definition. Its own function fails on a parallel edge that ends at a loop."""
    for cycle in nx.simple_cycles(graph, bound):
        if graph.subgraph(cycle).number_of_edges() == len(cycle):
            yield cycle


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(40))
def test_cycles_and_paths_are_networkxs(seed, kind):
    rng = random.Random(seed)
    graph, bound = random_graph(rng, kind), rng.choice([None, None, math.inf, 0, 1, 2, 3, 5])
    for ours, theirs in [(nx.simple_cycles, nx.simple_cycles), (nx.chordless_cycles, chordless)]:
        found = ours(graph, bound, backend="cyclescope")
        assert as_edges(graph, found) == as_edges(graph, theirs(graph, bound))
    source, names = rng.choice(list(graph)), list(graph)
    for target in (rng.choice(names), [*rng.choices(names, k=3), "absent"], []):
        found = nx.all_simple_paths(graph, source, target, bound, backend="cyclescope")
        wanted = nx.all_simple_paths(graph, source, target, bound)
        assert Counter(map(tuple, found)) == Counter(map(tuple, wanted))


def assert_same_weights_of_bases(graph, weight):
    def weights(basis):
        pairs = (nx.utils.pairwise(cycle, cyclic=True) for cycle in basis)
        return sorted(sum(graph.edges[pair].get(weight, 1) for pair in own) for own in pairs)

    found = nx.minimum_cycle_basis(graph, weight, backend="cyclescope")
    assert weights(found) == weights(nx.minimum_cycle_basis(graph, weight))


@pytest.mark.parametrize("weight", [None, "km"])
@pytest.mark.parametrize("seed", range(40))
def test_girths_and_the_weights_of_bases_are_networkxs(seed, weight):
    graph = random_graph(random.Random(seed), nx.Graph)
    assert nx.girth(graph, backend="cyclescope") == nx.girth(graph)
    graph.add_edges_from(nx.path_graph(range(100, 125)).edges)  # A tiny one is left to networkx.
    assert_same_weights_of_bases(graph, weight)


def test_the_errors_are_networkxs():
    graph = nx.path_graph(3)
    with pytest.raises(ValueError, match="non-negative"):
        list(nx.simple_cycles(graph, -1, backend="cyclescope"))
    for source, target in [("0", 2), (0, 9)]:
        with pytest.raises(nx.NodeNotFound):
            list(nx.all_simple_paths(graph, source, target, backend="cyclescope"))
    with pytest.raises(nx.NetworkXNotImplemented):
        nx.girth(nx.DiGraph(graph), backend="cyclescope")


def test_what_is_declined_is_left_to_networkx():
    graph = nx.Graph([(0, 1, {"km": 0}), (1, 2), (2, 0)])
    with pytest.raises(NotImplementedError, match="given arguments"):
        nx.minimum_cycle_basis(graph, "km", backend="cyclescope")
    with pytest.raises(NotImplementedError, match="given arguments"):
        nx.all_simple_paths(graph, 0, 1, cutoff=1.5, backend="cyclescope")
    with nx.config.backend_priority(algos=["cyclescope"]):
        assert list(map(sorted, nx.minimum_cycle_basis(graph, "km"))) == [[0, 1, 2]]


def test_importing_networkx_imports_only_the_description():
    code = "import sys, networkx; print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    heavy = ("cyclescope", "numba", "llvmlite", "pandas", "scipy")
    assert [m for m in run.stdout.split() if m.startswith(heavy)] == ["cyclescope_networkx"]


def test_networkxs_own_tests_pass_and_reach_the_backend(tmp_path):
    modules = [f"networkx.algorithms.tests.test_{name}" for name in ("cycles", "simple_paths")]
    options = ["-q", "-p", "count_dispatches", "-p", "no:logging", "--pyargs"]
    settings = {
        "NETWORKX_TEST_BACKEND": "cyclescope",
        "NETWORKX_FALLBACK_TO_NX": "True",  # For the functions that the backend does not have.
        "PYTHONPATH": str(Path(__file__).parent),
    }
    run = subprocess.run(
        [sys.executable, "-m", "pytest", *options, *modules],
        cwd=tmp_path,
        env=os.environ | settings,
        capture_output=True,
        text=True,
        timeout=300,
    )
    print(run.stdout, run.stderr)
    assert run.returncode == 0
    assert "xfailed" not in run.stdout
    counts = json.loads(re.search(r"^dispatches: (.*)", run.stdout, re.MULTILINE)[1])
    assert set(counts["ran"]) == FUNCTIONS
    assert not counts["declined"]
