import threading

import networkx as nx
import numpy as np
import pytest

import cyclescope as cs
from cyclescope.for_apps import Cancelled, Controls, Query, forecast_query
from cyclescope.kernels.machine import seconds_per_step
from cyclescope.methods import Frontier


def food_web(n, seed):
    """Acyclic but for the arcs from every species back to the first; and its number of cycles."""
    eats = np.triu(np.random.default_rng(seed).random((n, n)) < 0.25, 1)
    chains = [1]
    for v in range(1, n):
        chains.append(sum(chains[u] for u in np.flatnonzero(eats[:, v])))
    eats[1:, 0] = True
    return eats, sum(chains) - 1


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("max_length", [None, 60])
def test_johnson_is_not_said_to_visit_a_cycle_in_under_a_step(seed, max_length):
    web, n_cycles = food_web(130, seed)
    assert n_cycles > 1e10
    assert cs.forecast(web, max_length, threads=1)["johnson"] > n_cycles * seconds_per_step() / 2


def test_a_stop_is_seen_between_the_looks_for_a_plan(monkeypatch):
    graph, cancel, looks = cs.as_graph(nx.grid_2d_graph(12, 12)), threading.Event(), []
    cs.forecast(graph, None)

    def look(*_):
        looks.append(cancel.set())
        return 50.0

    monkeypatch.setattr(Frontier, "seconds", look)
    with pytest.raises(Cancelled):
        forecast_query(graph, Query(), Controls(cancel=cancel), True)
    assert len(looks) == 1


def test_a_floor_says_so():
    assert cs.forecast(food_web(130, 0)[0], None)["johnson"].at_least


def test_a_search_that_is_plainly_short_is_no_bound():
    for graph in (nx.petersen_graph(), nx.cycle_graph(300)):
        assert not hasattr(cs.forecast(graph, None)["johnson"], "at_least")


def test_a_quick_forecast_is_put_to_the_test(monkeypatch):
    monkeypatch.setattr("cyclescope.methods.roots.probed_seconds", lambda *_: 1e-6)
    assert cs.forecast(nx.complete_graph(14), None)["johnson"].at_least
