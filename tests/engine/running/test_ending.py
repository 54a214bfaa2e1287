"""Every count ends, within its memory, or says that it will not."""

import itertools
import math
import threading
import warnings
from types import SimpleNamespace

import networkx as nx
import psutil
import pytest

import cyclescope as cs
import oracle
from cyclescope.methods.roots import RootSearch
from cyclescope.methods.roots.task import RootTask
from cyclescope.problems.exact import moduli_for
from cyclescope.questions import comparing
from cyclescope.running import attempts, caution, memory, plain_first, runner
from cyclescope.running.piece_kernels import PieceKernels


def ring(n, steps=(1,)):
    return cs.as_graph([(v, (v + s) % n) for v in range(n) for s in steps], directed=True)


def necklace(n_beads):
    middles = [(i, (i, route)) for i in range(n_beads) for route in range(2)]
    return cs.as_graph(middles + [(m, (i + 1) % n_beads) for i, m in middles], directed=True)


@pytest.fixture
def blind_probes(monkeypatch):
    monkeypatch.setattr(RootSearch, "seconds", lambda *_: 1e-4)


def test_auto_survives_forecasts_that_see_nothing(blind_probes):
    lucas = [2, 1]
    while len(lucas) <= 300:
        lucas.append(lucas[-1] + lucas[-2])
    assert sum(cs.count_cycles(ring(300, (1, 2))).values()) == lucas[300]
    assert set(cs.cycles_by_edge(necklace(62), None)[124]) == {2**61}


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("leeway", [0.3, 1e-3])
def test_overspent_stages_lose_nothing_and_count_nothing_twice(leeway, threads, monkeypatch):
    monkeypatch.setattr(attempts, "_LEEWAY", leeway + 0.5)
    monkeypatch.setattr(attempts, "_LEAST_SECONDS", leeway * 1e-3)
    monkeypatch.setattr(runner, "_QUICK_STEPS", 0)
    monkeypatch.setattr("cyclescope.running.workers.Workers.shortest_task_seconds", 1e-5)
    seconds, perform, done = RootSearch.seconds, RootTask.perform, []
    monkeypatch.setattr(RootSearch, "seconds", lambda *given: leeway * seconds(*given))
    monkeypatch.setattr(RootTask, "perform", lambda *a: done.append(perform(*a)) or done[-1])
    counts = cs.count_cycles(nx.complete_graph(13, nx.DiGraph), 9, threads=threads)
    assert [counts[k] for k in range(3, 10)] == [math.perm(13, k) // k for k in range(3, 10)]
    assert leeway > 0.1 or None in done


def test_a_forecast_sees_the_one_root_that_holds_the_work():
    seconds = cs.forecast(necklace(100), None)
    assert all(seconds[m] > 1 or seconds[m].at_least for m in ("halves", "johnson"))


def test_long_thin_graphs_need_no_table_of_lengths_by_vertices():
    n = 100_000
    graph = ring(n)
    assert oracle.nonzero(cs.count_cycles(graph, through=0)) == {n: 1}
    assert oracle.nonzero(cs.count_paths(graph, None, 0, n - 1)) == {n - 1: 1}
    assert not {"halves", "sieve"} & cs.forecast(graph, None).keys()
    for method in ("halves", "sieve"):
        with pytest.raises(cs.CyclescopeError, match="memory budget"):
            cs.count_cycles(graph, method=method, memory=2**30)


def test_paths_end_with_the_first_length_that_has_none():
    n = 40_000
    assert oracle.nonzero(cs.count_paths(nx.star_graph(n), None)) == {1: n, 2: math.comb(n, 2)}


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda: cs.count_cycles(nx.random_regular_graph(3, 600, seed=1)), "The count is expected"),
        (lambda: cs.compare_with_random(nx.grid_2d_graph(9, 16), None, seed=1), "random graphs"),
    ],
)
def test_a_hopeless_question_warns(ask, cause, monkeypatch):
    monkeypatch.setattr(runner, "_FIRST_OUTLOOK_SECONDS", 0.1)
    monkeypatch.setattr(comparing, "_FIRST_LOOK_SECONDS", 0.1)
    with warnings.catch_warnings(action="error"), pytest.raises(UserWarning, match=cause):
        ask()


def test_a_count_far_past_its_forecast_warns(blind_probes, monkeypatch):
    monkeypatch.setattr(runner, "_OVERDUE_SECONDS", 0.1)
    with warnings.catch_warnings(action="error"), pytest.raises(UserWarning, match="no end"):
        cs.count_cycles(necklace(62), method="johnson")


def test_a_watched_count_does_not_warn(monkeypatch):
    monkeypatch.setattr(caution, "LONG_WAIT_SECONDS", 0)
    with warnings.catch_warnings(action="error"):
        assert cs.count_cycles(necklace(22), method="johnson", time_limit=600)[44] == 2**22


def test_stop_does_not_wait_for_a_rewiring_to_be_planned(monkeypatch):
    cancel, go_on = threading.Event(), threading.Event()
    monkeypatch.setattr(comparing, "null_model", lambda *_: cancel.set() or go_on.wait(60))
    table = cs.compare_with_random(nx.petersen_graph(), 5, cancel=cancel)
    go_on.set()
    assert (table.attrs["complete"], table.attrs["samples"]) == (False, 0)


def test_a_first_count_of_a_narrow_graph_needs_one_method(monkeypatch):
    monkeypatch.setattr(PieceKernels, "are_compiled", lambda *_: False)
    monkeypatch.setattr(plain_first, "_allowed_steps", lambda *_: 0)
    counts = cs.count_cycles(nx.les_miserables_graph())
    assert sum(counts.values()) == 3946868928476114270026  # By Graphillion.
    assert {counts.method[length] for length in range(3, 40)} == {"frontier"}


def test_many_moduli_have_no_common_factor():
    moduli = moduli_for(20_000)[1:]
    assert math.prod(moduli) > 2 ** (20_001 - 64)
    assert all(math.gcd(*pair) == 1 for pair in itertools.combinations((2, *moduli), 2))


@pytest.mark.parametrize(("limit", "room"), [("max", 2**31), (2**30, 2**30 - 2**28 + 2**27)])
def test_the_default_budget_minds_a_container(limit, room, tmp_path, monkeypatch):
    for name, text in {"limit": limit, "used": 2**28, "memory.stat": f"cache {2**27}"}.items():
        (tmp_path / name).write_text(f"{text}\n")
    monkeypatch.setattr(memory, "_GROUPS", [(tmp_path, "limit", "used", "cache")])
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=2**31))
    assert memory._default_at.__wrapped__(0) == room // 4
