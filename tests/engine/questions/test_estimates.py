import math

import networkx as nx
import pytest
from hypothesis import given, settings

import cyclescope as cs
import oracle


@pytest.mark.parametrize(
    "graph", [nx.watts_strogatz_graph(40, 6, 0.1, seed=1), nx.barabasi_albert_graph(60, 2, seed=1)]
)
def test_intervals_hold_the_count_nine_times_in_ten(graph):
    exact = sum(len(cycle) == 7 for cycle in nx.simple_cycles(graph, 7))
    graph = cs.as_graph(graph)
    runs = [cs.estimate_cycles(graph, 7, seed, rel_error=0.05, threads=1)[7] for seed in range(100)]
    assert sum(run.low <= exact <= run.high for run in runs) >= 90
    assert sum(run.value for run in runs) / 100 == pytest.approx(exact, rel=0.01)


@settings(max_examples=25)
@given(oracle.graphs(most=6))
def test_signed_estimates_are_near_brute_force(graph):
    exact = oracle.by_sign(graph, map(oracle.closed, oracle.cycles(graph)))
    estimates = cs.estimate_cycles(graph, 6, seed=1, rel_error=0.04, sign="weight")
    for length, estimate in estimates.items():
        total = exact[length, 1] + exact[length, -1]
        assert estimate.value == pytest.approx(total, rel=0.12)
        if total:
            assert estimates.negative_share[length].value == pytest.approx(
                exact[length, -1] / total, abs=0.1
            )


def test_one_seed_gives_one_answer_on_any_threads():
    graph = cs.sample_graph("karate-club")
    one, three = (cs.estimate_cycles(graph, 8, seed=5, threads=n) for n in (1, 3))
    assert one == three != cs.estimate_cycles(graph, 8, seed=6)


def test_an_unseen_length_is_no_certain_zero():
    estimates = cs.estimate_cycles(nx.petersen_graph(), 11, seed=1)
    assert (estimates[7].high, estimates[7].remark) == (math.inf, "no sample closed a cycle")
    assert (estimates[11].high, estimates[11].exact) == (0, True)


def test_the_time_limit_ends_a_hopeless_precision():
    estimates = cs.estimate_cycles(
        cs.sample_graph("karate-club"), 12, 1, rel_error=1e-9, time_limit=0.3
    )
    assert not estimates.complete
