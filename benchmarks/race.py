"""Races the methods and their peers on one thread, and checks that their counts agree.

python benchmarks/race.py [--limit SECONDS] [--only-files] [FILE:LENGTH[:THRESHOLD] ...]
"""

import sys
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import click
import graphillion_peer
import graphs
import igraph
import networkx as nx
from measuring import Measured, measure, print_head, print_row, timed

import cyclescope as cs
from cyclescope.questions.readiness import load_kernels

METHODS = ("auto", "halves", "frontier", "sieve", "johnson", "ayz")
PEERS = ("networkx", "igraph", "Graphillion", "in a good order")
_WORTH_REPEATING_SECONDS = 0.5

Row = tuple[str, cs.Graph, int | None]


def generated_rows() -> Iterator[Row]:
    yield "Petersen", cs.sample_graph("petersen"), None
    yield "Les Misérables", cs.sample_graph("les-miserables"), 8
    yield "Small world, 2,000", cs.as_graph(nx.watts_strogatz_graph(2000, 8, 0.1, seed=1)), 9
    yield "Preferential, 5,000", graphs.preferential(5000), 7
    yield "Directed G(3000, 12000)", cs.as_graph(nx.gnm_random_graph(3000, 12000, 1, True)), 12
    yield "Bipartite, 300 + 300", cs.as_graph(nx.bipartite.gnmk_random_graph(300, 300, 1800, 1)), 10
    yield "K20", cs.as_graph(nx.complete_graph(20)), None
    yield "G(18, 0.6)", cs.as_graph(nx.gnp_random_graph(18, 0.6, seed=1)), None
    yield "G(500, 0.4)", cs.as_graph(nx.gnp_random_graph(500, 0.4, seed=1)), 7
    yield "Ring, 5,000", cs.as_graph(nx.cycle_graph(5000)), None
    yield "Imports, 600", graphs.imports(600), None
    yield "C60", cs.sample_graph("c60"), None
    yield "Les Misérables", cs.sample_graph("les-miserables"), None
    yield "9 × 9 grid", graphs.grid(9, 9), None
    yield "Cubic, 60", cs.as_graph(nx.random_regular_graph(3, 60, seed=1)), None


def file_rows(specifications: tuple[str, ...]) -> Iterator[Row]:
    for specification in specifications:
        path, length, *threshold = specification.split(":")
        graph = cs.read_graph(path)
        graph = cs.thin(graph, float(threshold[0])) if threshold else graph
        yield (
            " at ".join([Path(path).name, *threshold]),
            graph,
            None if length == "all" else int(length),
        )


def contenders(graph: cs.Graph, length: int | None) -> dict[str, Callable[[], dict[int, int]]]:
    """Each peer gets its own kind of graph beforehand, outside the timing."""
    theirs = graph.to_networkx()
    pairs = list(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
    compiled = igraph.Graph(graph.n_vertices, pairs, directed=graph.directed)

    def ours(method: str) -> dict[int, int]:
        counts = cs.count_cycles(graph, length, method=method, threads=1)
        return {n: count for n, count in counts.items() if count}

    able = ["auto", *cs.forecast(graph, length)]
    calls = {method: partial(ours, method) for method in METHODS if method in able}
    if length is None and not graph.directed:
        in_order = graphillion_peer.narrow_order(pairs)
        calls["Graphillion"] = partial(graphillion_peer.count, pairs, "greedy")
        calls["in a good order"] = partial(graphillion_peer.count, in_order, "as-is")
    return calls | {
        "networkx": lambda: dict(Counter(map(len, nx.simple_cycles(theirs, length)))),
        "igraph": lambda: dict(Counter(map(len, compiled.simple_cycles(max=length or -1)))),
    }


def best_run(call: Callable[[], dict[int, int]], limit: float) -> Measured | None:
    first = measure(call, limit)
    if first is None or first.seconds > _WORTH_REPEATING_SECONDS:
        return first
    # A second call in the same process is free of the cost of touching its pages after the fork.
    again = measure(lambda: min(timed(call)[1] for _ in range(3)))
    return first._replace(seconds=again.value) if again else first


def cell(run: Measured | None, auto: Measured, limit: float) -> str:
    if run is None:
        return f"> {limit / auto.seconds:,.0f}×"
    ratio = run.seconds / auto.seconds
    memory = f"{run.peak_bytes / auto.peak_bytes:.1f}"
    return (f"{ratio:.2g}×" if ratio < 10 else f"{ratio:,.0f}×") + (
        "" if memory == "1.0" else f" ({memory})"
    )


@click.command(help=__doc__)
@click.argument("files", nargs=-1)
@click.option("--limit", default=10.0, help="Seconds for each contender.")
@click.option("--only-files", is_flag=True)
def main(files: tuple[str, ...], limit: float, only_files: bool) -> None:
    warnings.simplefilter("ignore", UserWarning)  # That a count will be long is no news here.
    load_kernels()
    print_head(["graph", "ℓ", *METHODS, *PEERS])
    agreed = True
    for title, graph, length in [*([] if only_files else generated_rows()), *file_rows(files)]:
        calls = contenders(graph, length)
        auto = best_run(calls.pop("auto"), 3600)
        assert auto is not None
        runs = {name: best_run(call, limit) for name, call in calls.items()}
        wrong = [name for name, run in runs.items() if run and run.value != auto.value]
        cells = (
            "–"
            if name not in runs
            else cell(runs[name], auto, limit) + " DIFFERS" * (name in wrong)
            for name in (*METHODS[1:], *PEERS)
        )
        print_row([title, length or "all", f"{auto.seconds * 1000:,.1f} ms", *cells])
        agreed &= set(wrong) <= (
            {"igraph"} if graph.directed else set()
        )  # It misses directed cycles.
    sys.exit(0 if agreed else "The counts differ.")


if __name__ == "__main__":
    main()
