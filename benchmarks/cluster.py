"""What a cluster costs, and how many cores a count can keep busy.

python benchmarks/cluster.py overhead
python benchmarks/cluster.py slices
python benchmarks/cluster.py simulate FILE LENGTH
"""

import heapq
import sys
from dataclasses import replace
from functools import partial

import networkx as nx
import numpy as np
from distributed import Client, LocalCluster
from measuring import print_head, print_row, timed

import cyclescope as cs
from cyclescope.methods import METHODS
from cyclescope.methods.frontier.circuit import circuit_of
from cyclescope.methods.frontier.planning import Planner
from cyclescope.methods.frontier.slicing import slices_of
from cyclescope.methods.protocol import Parallelism, Sweep
from cyclescope.methods.work import TaskContext
from cyclescope.problems.splitting import cycle_pieces
from cyclescope.questions.readiness import load_kernels, load_usual_kernels
from cyclescope.running.cluster import shortest_task_seconds

CORES = (16, 256, 4096)
_SCHEDULER_SECONDS = 0.001  # Assumed for each task, which the scheduler hands out one at a time.


def workers(n_workers: int) -> LocalCluster:
    return LocalCluster(
        n_workers=n_workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )


def slices() -> None:
    """One block on one worker and on two; and then, by the planner's model, on more."""
    graph, runs = cs.as_graph(nx.random_regular_graph(3, 106, seed=2)), []
    for n_workers in (1, 2):
        with workers(n_workers) as cluster, Client(cluster) as client:
            client.run(load_usual_kernels)
            how = {"executor": client, "memory": 2**32}
            runs.append(timed(partial(cs.count_cycles, graph, **how)))
            print(f"On {n_workers}: {runs[-1][1]:.1f} s", flush=True)
    (alone, one), (shared, two) = runs
    assert alone == shared
    print(f"Two workers are {one / two:.2f} times as fast.")
    (piece,) = cycle_pieces(graph)
    planner = Planner(circuit_of(piece, piece.longest), [], may_merge_twins=False)
    program = planner.finished(lambda: None).program
    print_head(["workers", "slices", "speed-up"])
    for n_workers in (2, *CORES):
        chosen, share = slices_of(program, n_workers)
        planning = planner.spent / planner.seconds
        print_row([n_workers, len(chosen), f"{(planning + 1) / (planning + share):.1f}"])


def overhead() -> None:
    graph = cs.as_graph(nx.watts_strogatz_graph(31_000, 10, 0.1, seed=1))
    local, on_threads = timed(lambda: cs.count_cycles(graph, 12, threads=2))
    with workers(2) as cluster, Client(cluster) as client:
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
    elif sys.argv[1:] == ["slices"]:
        slices()
    elif len(sys.argv) == 4 and sys.argv[1] == "simulate":
        simulate(sys.argv[2], int(sys.argv[3]))
    else:
        sys.exit(__doc__)
