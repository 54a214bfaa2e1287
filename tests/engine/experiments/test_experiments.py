from collections import Counter
from functools import partial

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cyclescope as cs
import oracle
from cyclescope.experiments.crossover import _frame
from cyclescope.experiments.lesson import sieve_terms
from cyclescope.experiments.timing import Lap, Race, measure_growth, race
from cyclescope.running.controls import Controls


def ask(graph, length, controls):
    return cs.count_cycles(graph, length, **vars(controls))


def test_the_fit_recovers_its_parameters():
    fit = cs.fit_growth(range(3, 11), [2e-6 * 6.4**n + 0.01 for n in range(3, 11)])
    assert (fit.delta_eff, fit.a, fit.b, fit.r_squared) == pytest.approx(
        (6.4, 2e-6, 0.01, 1), rel=1e-4
    )
    assert fit.predict(12) == pytest.approx(2e-6 * 6.4**12 + 0.01, rel=1e-4)


def test_the_sieve_visits_each_connected_subgraph_once():
    growth = measure_growth(partial(ask, nx.complete_graph(9)), 9, Controls(), None)
    assert growth.lap.counts.work[9] == sum(2**later for later in range(2, 9))  # A root needs two.


def test_a_race_says_why_a_method_fell_short():
    result = race(partial(ask, nx.DiGraph(nx.complete_graph(60))), 30, Controls(), 0.2)
    remarks = {lap.method: lap.remark for lap in result.laps}
    assert "directed" in remarks["ayz"]
    assert "Ran out of time" in remarks["johnson"]
    assert result.disagreements() == []


def test_a_race_notices_different_counts():
    laps = (Lap("sieve", cs.count_cycles(nx.complete_graph(n), 3)) for n in (4, 5))
    assert Race(tuple(laps), 1).disagreements() == [3]


def test_thinning_series():
    whole = nx.les_miserables_graph()
    series = cs.thinning_series(whole, 5, [3, 1, 100])
    assert series["threshold"].tolist() == [1, 3, 100]
    for row in series.to_dict("records"):
        graph = nx.Graph(
            [(u, v) for u, v, w in whole.edges(data="weight") if w >= row["threshold"]]
        )
        expected = Counter(map(len, nx.simple_cycles(graph, 5)))
        assert (row["vertices"], row["edges"]) == (len(graph), graph.number_of_edges())
        assert [row[f"cycles_{n}"] for n in (3, 4, 5)] == [expected[n] for n in (3, 4, 5)]
        assert row["johnson_length"] == 5


@pytest.mark.parametrize("contest", ["johnson", "johnson-large", "ayz"])
def test_crossover_times_every_cell(contest):
    cells = cs.crossover(contest, [7, 9], [0.5, 0.9], repeats=3)
    assert cells[["vertices", "p"]].to_numpy().tolist() == [[7, 0.5], [7, 0.9], [9, 0.5], [9, 0.9]]
    assert (cells[["sieve_seconds", "rival_seconds"]] > 0).all(axis=None)


def test_crossover_fits_the_line_where_the_lead_changes():
    def rows(critical):
        cells = [(n, p / 20) for n in (8, 12, 20) for p in range(1, 20)]
        return [(n, p, 1, 1.0, 2 ** (p - critical(n)), "someone") for n, p in cells]

    def fit(cells):
        return _frame(cells, "johnson", len(cells)).attrs["fit"]

    assert fit(rows(lambda n: 0.11 + 4 / n)) == pytest.approx((0.11, 4))
    assert fit(rows(lambda n: 2)) is None


@given(oracle.graphs(most=7), st.integers(1, 7))
def test_the_lesson_lands_on_the_count(graph, length):
    expected = sum(len(cycle) == length for cycle in oracle.cycles(graph, oriented=True))
    total = sum(term.value for term in sieve_terms(cs.as_graph(graph), length))
    assert (
        total == length * expected == length * cs.count_cycles(graph, length, oriented=True)[length]
    )
