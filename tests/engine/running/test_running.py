"""Tasks, progress, cancelling, and the choice of method."""

import math
import os
import signal
import subprocess
import sys
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest

import cyclescope as cs
from cyclescope.methods import METHODS
from cyclescope.methods.protocol import Sweep
from cyclescope.methods.roots.stage import deal
from cyclescope.methods.roots.task import RootTask
from cyclescope.methods.work import TaskContext
from cyclescope.problems.splitting import cycle_pieces
from oracle import complete_graph_cycles

ENDLESS = nx.complete_graph(70)


@pytest.mark.parametrize("method", ["sieve", "johnson", "halves"])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("memory", [3000, 2**30])
def test_the_parts_of_a_root_add_up(method, directed, memory):
    graph = nx.gnp_random_graph(11, 0.55, seed=2, directed=directed)
    expected = Counter(map(len, nx.simple_cycles(graph)))
    (piece,), context = cycle_pieces(cs.as_graph(graph)), TaskContext()
    for length in range(3, 11):
        sweep = Sweep(METHODS[method], length, length, memory=memory)
        tasks = [
            RootTask(sweep, root, root + 1, part, 5) for root in range(11) for part in range(5)
        ]
        total = sum(task.perform(piece, context).sums.get((length, None), 0) for task in tasks)
        assert total % 2**64 == expected[length] * (1 if directed else 2)


def test_dealing_covers_every_root_once_and_splits_a_hub():
    shares = np.array([0.5, *[0.5 / 99] * 99])
    covered = Counter()
    for first, stop, _, parts, share in deal(shares, 20, 20):
        covered.update(dict.fromkeys(range(first, stop), 1 / parts))
        assert share < 0.11
    assert covered == pytest.approx(dict.fromkeys(range(100), 1))


@pytest.mark.parametrize("method", ["auto", "sieve", "johnson", "halves"])
def test_cancel_keeps_the_finished_lengths(method):
    cancel = threading.Event()
    counts = cs.count_cycles(
        ENDLESS,
        40,
        oriented=True,
        method=method,
        cancel=cancel,
        progress=lambda progress: progress.length > 4 and cancel.set(),
    )
    assert not counts.complete
    assert 4 <= len(counts) < 40
    assert counts.work[4] > 0
    assert list(counts.values())[2:] == [
        complete_graph_cycles(70, n) for n in range(3, len(counts) + 1)
    ]


def test_cancel_before_the_start():
    cancel = threading.Event()
    cancel.set()
    assert list(cs.count_cycles(ENDLESS, 7, method="ayz", cancel=cancel)) == [1, 2]
    assert not cs.path_matrix(ENDLESS, 9, cancel=cancel).attrs["complete"]
    assert not cs.estimate_cycles(ENDLESS, 9, cancel=cancel).complete


def test_progress_rises_with_short_lengths_first():
    reports = []
    counts = cs.count_cycles(nx.complete_graph(13), 9, method="johnson", progress=reports.append)
    assert [r.share for r in reports] == sorted(r.share for r in reports)
    assert sorted({len(r.result) for r in reports}) == list(range(2, 10))
    assert (reports[-1].share, reports[-1].result) == (1.0, counts)


def test_threads_and_a_shared_pool_change_nothing():
    graph = nx.complete_graph(13)
    with ThreadPoolExecutor(2) as pool:
        for options in ({"threads": 1}, {"threads": 5}, {"executor": pool}):
            counts = cs.count_cycles(graph, 9, oriented=True, method="johnson", **options)
            assert counts[9] == complete_graph_cycles(13, 9)


@pytest.fixture
def fixed_speeds(monkeypatch):
    """Costs go by counted steps alone: the machine's speed is given, and probes take one round."""
    modules = [module for name, module in sys.modules.items() if name.startswith("cyclescope.")]
    for module in modules:
        if "seconds_per_step" in vars(module):
            monkeypatch.setattr(module, "seconds_per_step", lambda: 1e-9)
        if "seconds_per_multiplication" in vars(module):
            monkeypatch.setattr(module, "seconds_per_multiplication", lambda: 3e-11)
    for method in METHODS.values():

        def seconds(self, piece, length, patience, original=method.seconds):
            return original(piece, length, 0.0)

        monkeypatch.setattr(type(method), "seconds", seconds)


@pytest.mark.parametrize(
    ("graph", "best"),
    [(nx.complete_graph(20), "frontier"), (nx.gnp_random_graph(17, 0.7, seed=1), "sieve")],
)
def test_auto_leaves_halves_for_a_small_dense_graph(graph, best, monkeypatch):
    # A run corrects its costs by the clock, so these lie further apart than any correction.
    for name, method in METHODS.items():
        seconds = 0.001 if name == best else 1e6
        monkeypatch.setattr(type(method), "seconds", lambda *_, seconds=seconds: seconds)
    monkeypatch.setattr(type(METHODS[best]), "is_contender", lambda *_: True)
    monkeypatch.setattr("cyclescope.running.takeover._SLOW_SECONDS", math.inf)  # It never gives up.
    assert cs.count_cycles(graph).method[len(graph)] == best


def test_auto_leaves_halves_for_a_long_ring():
    assert cs.count_cycles(nx.cycle_graph(2001)).method[2001] == "python"


def test_odd_lengths_of_a_bipartite_graph_take_no_work():
    counts = cs.count_cycles(nx.complete_bipartite_graph(8, 8), 9)
    assert [counts.work[n] > 0 for n in range(3, 10)] == [n % 2 == 0 for n in range(3, 10)]


def test_forecast_lists_the_methods_that_apply_and_ranks_them(fixed_speeds):
    assert next(iter(cs.forecast(nx.gnp_random_graph(500, 0.5, seed=1), 7))) == "ayz"
    able = cs.forecast(nx.DiGraph(nx.complete_graph(5)), 5)
    assert set(able) == {"halves", "johnson", "sieve", "frontier"}
    expected = cs.forecast(cs.sample_graph("les-miserables"), 13)
    assert expected["halves"] * 100 < expected["johnson"]
    assert next(iter(cs.forecast(nx.gnp_random_graph(17, 0.7, seed=1), None))) == "sieve"
    assert next(iter(cs.forecast(nx.grid_2d_graph(7, 7), None))) == "frontier"


@pytest.mark.skipif(os.name == "nt", reason="sends SIGINT")
def test_ctrl_c_in_a_second_process_on_the_same_cache():
    program = (
        "import cyclescope as cs, networkx as nx\n"
        "cs.count_cycles(nx.complete_graph(70), 40, method='johnson',"
        " progress=lambda p: p.length >= 6 and print('deep', flush=True))"
    )
    with subprocess.Popen(
        [sys.executable, "-c", program], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as child:
        assert child.stdout.readline() == "deep\n"
        child.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in child.communicate(timeout=30)[1]
