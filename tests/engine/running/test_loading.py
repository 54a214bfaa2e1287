"""A machine on which nothing is compiled yet."""

import json
import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import networkx as nx
import psutil
import pytest

import cyclescope as cs
from cyclescope.running import loading, piece_kernels
from cyclescope.running.deadline import Deadline
from cyclescope.running.loading import KernelSet, load

SAMPLES = Path(__file__).parents[3] / "sample_graphs"
COUNT = [sys.executable, "-P", "-m", "cyclescope_explorer", "count", "--format", "json"]
PETERSEN = [*COUNT, str(SAMPLES / "petersen.graphml"), "-l", "7"]
PETERSEN_CYCLES = [0, 0, 0, 0, 12, 10, 0]


def cold(folder):
    return {"env": os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")}, "cwd": folder}


def run(command, **options):
    done = subprocess.run(command, capture_output=True, text=True, check=True, **options)
    assert [row["count"] for row in json.loads(done.stdout)["rows"]] == PETERSEN_CYCLES
    return done.stderr


def test_a_small_count_compiles_nothing(tmp_path):
    said = run(PETERSEN, **cold(tmp_path))
    assert "by python" in said
    assert "Compiling" not in said
    assert not list(tmp_path.rglob("*.nbc"))


def test_small_lists_and_restricted_counts_compile_nothing(tmp_path):
    code = """
import cyclescope as cs
graph = [(0, 1, 1), (1, 2, 2), (2, 3, 3), (3, 0, 4), (0, 2, 5)]
for asked in ({}, {"chordless": True}, {"time": "weight"}):
    print(len(list(cs.list_cycles(graph, **asked))), sum(cs.count_cycles(graph, **asked).values()))
print(len(list(cs.list_paths(graph, None, 1, 3))))
"""
    printed = subprocess.check_output([sys.executable, "-c", code], text=True, **cold(tmp_path))
    assert printed.split("\n") == ["3 3", "2 2", "3 3", "4", ""]
    assert not list(tmp_path.rglob("*.nbc"))


def test_a_method_compiles_its_own_kernels_once_and_outlives_damage(tmp_path):
    (tmp_path / "cyclescope.py").write_text("open('ran', 'w').close()")
    command = [*PETERSEN, "--method", "ayz"]
    assert "Compiling, once on this machine: ayz." in run(command, **cold(tmp_path))
    files = list(tmp_path.rglob("*.nbc"))
    assert {file.name.split(".")[0] for file in files} == {"totals", "blocks", "chance"}
    next(file for file in files if file.name.startswith("totals")).write_bytes(b"damaged")
    assert "Compiling" not in run(command, **cold(tmp_path))
    assert not (tmp_path / "ran").exists()


def test_no_helper_outlives_a_command_that_is_killed(tmp_path):
    command = [*PETERSEN, "--method", "halves"]
    with psutil.Popen(command, stderr=subprocess.DEVNULL, **cold(tmp_path)) as process:
        while not (helpers := process.children()):
            assert process.poll() is None
            time.sleep(0.05)
        process.kill()
    for helper in helpers:
        with suppress(psutil.NoSuchProcess):
            while helper.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.05)
    assert not list(tmp_path.rglob("meeting.*.nbc"))


@pytest.mark.parametrize("keywords", [{"method": "johnson"}, {"chordless": True}])
def test_progress_says_that_it_is_compiling(keywords, monkeypatch):
    told = threading.Event()
    slow = KernelSet(f"slow for {next(iter(keywords))}", lambda: told.wait(30))
    monkeypatch.setattr(loading, "stamp", lambda name: None)
    monkeypatch.setattr(loading._Process, "helpers", None)
    monkeypatch.setattr(piece_kernels, "sets_for", lambda *_: [slow])

    def listen(progress):
        if progress.method == "compiling":
            told.set()

    assert cs.count_cycles(nx.complete_graph(5), progress=listen, **keywords)[3] == 10
    assert told.is_set()


def test_only_the_run_that_waits_for_kernels_has_its_time_stand_still(monkeypatch):
    now, seen, looked = [0.0], [], threading.Event()
    monkeypatch.setattr(time, "perf_counter", lambda: now[0])
    monkeypatch.setattr(loading, "stamp", lambda name: None)
    monkeypatch.setattr(loading._Process, "helpers", None)
    whole, other = Deadline(5.0), Deadline(5.0)
    part = Deadline(1.0, whole)

    def on_wait():
        now[0] += 100
        seen.append((part.is_set(), whole.is_set(), other.is_set()))
        looked.set()

    load([KernelSet("slow for a deadline", looked.wait)], part, on_wait)
    assert set(seen) == {(False, False, True)}
    now[0] += 2
    assert (part.is_set(), whole.is_set()) == (True, False)


def test_without_the_compiler_plain_python_counts_and_the_rest_say_why():
    code = """
import cyclescope as cs, networkx as nx
graph = nx.petersen_graph()
print(cs.count_cycles(graph, through=1)[5], cs.cycles_by_edge(graph, 5)[5].sum())
print(len(list(cs.list_cycles(graph))))
cs.estimate_cycles(graph, 5)
"""
    env = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    done = subprocess.run([sys.executable, "-c", code], env=env, capture_output=True, text=True)
    assert done.stdout.split() == ["6", "60", "57"]
    assert "CyclescopeError: This needs compiled code, which NUMBA_DISABLE_JIT" in done.stderr


@pytest.mark.skipif(os.name == "nt", reason="forks")
def test_a_fork_after_a_count_that_was_cancelled_while_it_compiled(tmp_path):
    code = """
import multiprocessing, threading, cyclescope as cs, networkx as nx
def triangles(**options):
    return cs.count_cycles(nx.complete_graph(5), 3, method="ayz", **options).get(3)
cancel = threading.Event()
print(triangles(cancel=cancel, progress=lambda p: p.method == "compiling" and cancel.set()))
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.apply_async(triangles).get(120))
"""
    printed = subprocess.check_output([sys.executable, "-c", code], text=True, **cold(tmp_path))
    assert printed.split() == ["None", "10"]


def test_the_shared_parts_that_are_prepared_are_those_that_kernels_call():
    code = """
from cyclescope.kernels.ball import build_ball
from cyclescope.methods import METHODS
from cyclescope.methods.halves.pairs import weigh_pairs
from cyclescope.running.warmup import make_ready
for name in ("halves", "johnson", "sieve"):
    make_ready(METHODS[name])
print(*(len(part.dispatcher.signatures) for part in (build_ball, weigh_pairs)))
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == ["1", "1"]
