"""What a cluster costs, and how many cores a count can keep busy.

python benchmarks/cluster.py overhead
python benchmarks/cluster.py simulate FILE LENGTH
"""

import heapq
import sys
from dataclasses import replace

import networkx as nx
import numpy as np
from distributed import Client, LocalCluster
from measuring import print_head, print_row, timed

import cyclescope as cs
from cyclescope.methods import METHODS
from cyclescope.methods.protocol import Parallelism, Sweep
from cyclescope.methods.work import TaskContext
from cyclescope.problems.splitting import cycle_pieces
from cyclescope.questions.readiness import load_kernels
from cyclescope.running.cluster import shortest_task_seconds

CORES = (16, 256, 4096)
_SCHEDULER_SECONDS = 0.001  # Assumed for each task, which the scheduler hands out one at a time.


def overhead() -> None:
    graph = cs.as_graph(nx.watts_strogatz_graph(31_000, 10, 0.1, seed=1))
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    local, on_threads = timed(lambda: cs.count_cycles(graph, 12, threads=2))
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        cs.count_cycles(graph, 8, executor=client)  # So that the workers load their kernels.
        remote, on_workers = timed(lambda: cs.count_cycles(graph, 12, executor=client))
    assert local == remote
    print(
        f"Two threads: {on_threads:.1f} s. Two workers: {on_workers / on_threads:.2f} times "
        "as long."
    )


def simulate(path: str, length: int) -> None:
    """Deals out the last length as a cluster would, from each root's measured time.

    A part costs its root's set-up, and its share of the rest. Every part is charged the set-up,
    as if no two went to the same worker.
    """
    method = METHODS["halves"]
    piece = max(cycle_pieces(cs.read_graph(path)), key=lambda piece: piece.n_arcs)
    earlier = method.stage(piece, Sweep(method, length - 1, length - 1, seconds=10))
    for task in earlier.single_tasks():
        earlier.add(task, task.perform(piece, TaskContext()))
    stage = method.stage(
        piece,
        Sweep(method, length, length, seconds=method.seconds(piece, length, 0.03)),
    )
    (whole,) = stage.single_tasks()[:1]
    totals, set_ups = np.zeros((2, piece.n_roots))
    for root in range(piece.n_roots):
        one = replace(whole, first_root=root, stop_root=root + 1, part=0, parts=1)
        totals[root] = one.perform(piece, TaskContext()).seconds
        set_ups[root] = (
            replace(one, part=10**6, parts=10**6 + 1).perform(piece, TaskContext()).seconds
        )
    print(f"Length {length} takes {totals.sum():.0f} s on one thread.")
    print_head(["cores", "tasks", "seconds", "busy", "speed-up"])
    for cores in CORES:
        tasks = stage.tasks(Parallelism(cores, shortest_task_seconds(cores)), earlier)
        free_at, busy = [0.0] * cores, 0.0
        for place, task in enumerate(tasks):
            roots = slice(task.first_root, task.stop_root)
            seconds = set_ups[roots].sum() + (totals[roots] - set_ups[roots]).sum() / task.parts
            heapq.heapreplace(free_at, max(free_at[0], place * _SCHEDULER_SECONDS) + seconds)
            busy += seconds
        end = max(free_at)
        print_row(
            [
                cores,
                len(tasks),
                f"{end:.2f}",
                f"{busy / end / cores:.0%}",
                f"{totals.sum() / end:.0f}",
            ]
        )


if __name__ == "__main__":
    load_kernels()
    if sys.argv[1:] == ["overhead"]:
        overhead()
    elif len(sys.argv) == 4 and sys.argv[1] == "simulate":
        simulate(sys.argv[2], int(sys.argv[3]))
    else:
        sys.exit(__doc__)
