"""On a real cluster of processes, on the loopback address."""

import math
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import suppress

import networkx as nx
import pytest
from distributed import Client, Event, LocalCluster

import cyclescope as cs
from cyclescope.running.cluster import Cluster
from oracle import complete_graph_cycles


def new_cluster(n_workers=2):
    return LocalCluster(
        n_workers=n_workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )


@pytest.fixture(scope="module")
def client():
    with new_cluster() as cluster, Client(cluster) as client:
        yield client


def expected(n, counts):
    return {1: 0, 2: n * (n - 1) // 2} | {k: complete_graph_cycles(n, k) for k in list(counts)[2:]}


def test_conditions(client):
    n, graph = 11, nx.complete_graph(11)
    nx.set_edge_attributes(graph, 2, "km")
    where = cs.Where(all_of=[0], total=("km", 8, 18))
    counts = cs.count_cycles(graph, where=where, executor=client)
    assert counts == {k: math.perm(n - 1, k - 1) // 2 * (4 <= k <= 9) for k in range(1, n + 1)}


@pytest.fixture
def in_slices(client, monkeypatch):
    client.wait_for_workers(2)
    monkeypatch.setattr("cyclescope.methods.frontier.prospects._WORTH_SLICING_SECONDS", 0)
    monkeypatch.setattr("cyclescope.methods.frontier.slicing._WORTH_DOUBLING", 9)


def test_one_block_in_slices(client, monkeypatch, in_slices):
    sent, submit = [], Cluster.submit
    monkeypatch.setattr(Cluster, "submit", lambda *given: sent.append(given[2]) or submit(*given))
    counts = cs.count_cycles(nx.grid_2d_graph(9, 9), method="frontier", executor=client)
    assert sum(counts.values()) == 2318527339461265  # OEIS A140517.
    assert len({work.prospect.fixings for work in sent}) == 8


def test_big_integers(client):
    counts = cs.count_cycles(nx.complete_graph(23), oriented=True, method="sieve", executor=client)
    assert counts[23] > 2**64
    assert counts == expected(23, counts)


def test_every_question_gives_what_threads_give(client):
    graph = cs.sample_graph("karate-club")
    for ask in (
        lambda **o: cs.count_paths(graph, 12, source="0", **o),
        lambda **o: cs.count_signed_cycles(graph, 14, **o).positive,
        lambda **o: cs.count_cycles(graph, method="frontier", **o),
        lambda **o: cs.cycles_by_vertex(graph, 13, **o).to_dict(),
        lambda **o: cs.cycles_by_edge(graph, 13, **o).to_dict(),
        lambda **o: cs.compare_with_random(graph, 5, 40, seed=1, **o).to_csv(),
        lambda **o: cs.path_matrix(graph, 9, **o).to_dict(),
        lambda **o: cs.count_labelled_cycles(graph, 12, "club", **o),
        lambda **o: cs.estimate_cycles(graph, 6, seed=1, rel_error=0.1, **o),
    ):
        assert ask(executor=client) == ask()


def test_stop_frees_the_workers(client, monkeypatch):
    cancel = threading.Event()
    submit = Cluster.submit

    def cancel_once_an_endless_task_runs(self, piece, work):
        if work.sweep.longest < 6:
            return submit(self, piece, work)
        future = submit(self, piece, Endless())
        assert Event("running", client).wait(60)
        cancel.set()
        return future

    class Endless:
        def perform(self, piece, context):
            Event("running").set()
            while not context.stop[0]:
                time.sleep(0.01)
            Event("stopped").set()

    monkeypatch.setattr(Cluster, "submit", cancel_once_an_endless_task_runs)
    counts = cs.count_cycles(
        nx.complete_graph(70), 30, oriented=True, method="johnson", executor=client, cancel=cancel
    )
    assert not counts.complete
    assert len(counts) == 5 and counts.work[5] > 0
    assert Event("stopped", client).wait(60)
    assert counts == expected(70, counts)
    assert client.gather(client.map(abs, [-1, -2, -3, -4])) == [1, 2, 3, 4]


def test_the_command_line_takes_a_scheduler(client, tmp_path):
    nx.write_edgelist(nx.complete_graph(13), tmp_path / "k13.txt", data=False)
    arguments = [
        "count",
        tmp_path / "k13.txt",
        "-l",
        "9",
        "--oriented",
        "--method",
        "johnson",
        "--format",
        "csv",
    ]
    command = [
        sys.executable,
        "-m",
        "cyclescope_explorer",
        *arguments,
        "--scheduler",
        client.scheduler.address,
    ]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert output.endswith(f"9,{complete_graph_cycles(13, 9)}\n")


@pytest.mark.parametrize("method", ["johnson", "frontier"])
def test_a_killed_worker_changes_no_count(method, client, tmp_path, monkeypatch, in_slices):
    killed, submit = tmp_path / "killed", Cluster.submit

    class Fatal:
        """The first of these to be performed kills its worker, with the result still unsent."""

        def __init__(self, work):
            self.work = work

        def perform(self, piece, context):
            outcome = self.work.perform(piece, context)
            with suppress(FileExistsError):
                killed.touch(exist_ok=False)
                os.kill(os.getpid(), signal.SIGKILL)
            return outcome

    def submit_fatal(self, piece, work):
        return submit(self, piece, Fatal(work) if work.sweep.longest == 10 else work)

    monkeypatch.setattr(Cluster, "submit", submit_fatal)
    counts = cs.count_cycles(
        nx.complete_graph(15), 10, oriented=True, method=method, executor=client
    )
    assert killed.exists()
    assert counts.complete
    assert counts == expected(15, counts)


def test_a_killed_client_leaves_no_graph_behind(client):
    program = (
        "import sys, cyclescope as cs, distributed, networkx as nx\n"
        "client = distributed.Client(sys.argv[1])\n"
        "cs.count_cycles(nx.complete_graph(70), 30, method='johnson', executor=client,"
        " progress=lambda p: p.length >= 6 and input(client.id + '\\n'))"
    )
    scheduler, pipe = client.cluster.scheduler, subprocess.PIPE
    command = [sys.executable, "-c", program, scheduler.address]

    def holders(client_id):
        held = client.run(lambda dask_worker: list(dask_worker.plugins), on_error="ignore")
        held |= {"graphs": list(scheduler.worker_plugins), "cleanup": list(scheduler.plugins)}
        return {holder for holder, names in held.items() if any(client_id in n for n in names)}

    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as child:
        try:
            client_id = child.stdout.readline().strip()
            assert client_id
            assert holders(client_id) > {"graphs", "cleanup"}
        finally:
            child.kill()
    for _ in range(600):
        if not holders(client_id):
            break
        time.sleep(0.1)
    assert not holders(client_id)


def test_a_lost_scheduler_keeps_the_finished_lengths():
    with new_cluster(1) as cluster, Client(cluster, timeout=3) as client:
        closer = threading.Thread(target=lambda: cluster.sync(cluster.scheduler.close))

        def close_once(progress):
            if progress.length >= 6 and closer.ident is None:
                closer.start()

        with pytest.raises(cs.CyclescopeError, match="scheduler") as caught:
            cs.count_cycles(
                nx.complete_graph(70),
                30,
                oriented=True,
                method="johnson",
                executor=client,
                progress=close_once,
            )
    assert len(caught.value.result) >= 5
    assert caught.value.result == expected(70, caught.value.result)


def test_an_unreachable_scheduler(monkeypatch):
    from cyclescope.running.executors import connect

    monkeypatch.setattr("cyclescope.running.cluster._CONNECT_SECONDS", 1)
    with socket.socket() as deaf, pytest.raises(cs.CyclescopeError, match="Cannot reach"):
        deaf.bind(("127.0.0.1", 0))
        connect(f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
