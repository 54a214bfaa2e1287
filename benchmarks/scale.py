"""Large graphs, narrow ones, threads and reading.

python benchmarks/scale.py [NAME ...]
"""

import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import graphs
import networkx as nx
import numpy as np
from measuring import Measured, measure, timed
from scipy import sparse

import cyclescope as cs
from cyclescope.questions.readiness import load_kernels

_TIGHT_SECONDS = 60


def run(call: Callable[[], Any]) -> Measured:
    measured = measure(call)
    assert measured is not None, "It passed 8 GB."
    return measured


def cost(measured: Measured) -> str:
    return f"{measured.seconds:.2f} s, peak {measured.peak_bytes / 1e9:.2f} GB"


def by_matrix_products(graph: cs.Graph) -> dict[int, int]:
    """Triangles and squares from the rows of A², in scipy: a second opinion."""
    n = graph.n_vertices
    upper = sparse.csr_array(
        (np.ones(graph.n_edges, np.int64), (graph.tails, graph.heads)), shape=(n, n)
    )
    matrix, closed, pairs = upper + upper.T, 0, 0
    for start in range(0, n, 250):
        rows = matrix[start : start + 250]
        common = rows @ matrix
        closed += int(common.multiply(rows).sum())
        pairs += int((common.data * (common.data - 1)).sum())
    return {3: closed // 6, 4: (pairs - int((graph.degrees * (graph.degrees - 1)).sum())) // 8}


def preferential() -> Iterator[str]:
    graph = graphs.preferential(1_000_000)
    ours = run(lambda: dict(cs.count_cycles(graph, 5)))
    yield f"{graph} to length 5: {cost(ours)}"
    check = run(lambda: dict(cs.count_cycles(graph, 5, method="johnson")))
    assert ours.value == check.value
    yield f"johnson agrees, in {check.seconds / ours.seconds:.1f} times as long"


def grid() -> Iterator[str]:
    runs = []
    for shape in ((316, 316), (1000, 1000)):
        runs.append(
            run(partial(lambda graph: dict(cs.count_cycles(graph, 8)), graphs.grid(*shape)))
        )
        assert {n: count for n, count in runs[-1].value.items() if count} == graphs.grid_cycles(
            *shape
        )
    yield (
        f"1000 by 1000 to length 8: {cost(runs[1])}, {runs[1].seconds / runs[0].seconds:.1f} "
        "times a tenth of it"
    )


def collaborations() -> Iterator[str]:
    graph = graphs.collaborations(380_000, 15_300_000)
    ours = run(lambda: dict(cs.count_cycles(graph, 4)))
    yield f"{graph}, max degree {graph.degrees.max():,}, to length 4: {cost(ours)}"
    check, seconds = timed(lambda: by_matrix_products(graph))
    assert check.items() <= ours.value.items()
    yield f"sparse matrix products agree, in {seconds / ours.seconds:.1f} times as long"


def signed() -> Iterator[str]:
    graph = graphs.signed_votes(130_000, 830_000)
    ours = run(lambda: cs.estimate_cycles(graph, 20, seed=1, sign="sign"))
    widest = max(share.half_width for share in ours.value.negative_share.values())
    yield f"{graph}: negative share to ±{widest:.3f} at every length to 20: {cost(ours)}"


def threads() -> Iterator[str]:
    clustered, hubs = (
        cs.as_graph(nx.watts_strogatz_graph(5000, 10, 0.1, seed=1)),
        graphs.preferential(25_000),
    )
    for name, graph, length in (("clustered", clustered, 11), ("with hubs", hubs, 9)):
        one, two = (run(partial(cs.count_cycles, graph, length, threads=n)) for n in (1, 2))
        yield (
            f"{name}: {one.seconds:.1f} s on one thread, {one.seconds / two.seconds:.2f} times as "
            "fast on two"
        )


def narrow() -> Iterator[str]:
    for name, graph, length in (
        ("13 by 13 grid", graphs.grid(13, 13), None),
        ("14 by 14 grid to length 36", graphs.grid(14, 14), 36),
        ("11 by 30 grid", graphs.grid(11, 30), None),
        ("cubic, 100", cs.as_graph(nx.random_regular_graph(3, 100, seed=1)), None),
        ("G(50, 110)", cs.as_graph(nx.gnm_random_graph(50, 110, seed=1)), None),
    ):
        expected = min(cs.forecast(graph, length, threads=1).values())
        count = partial(counted, graph, length)
        one, two = (run(partial(count, threads=n)) for n in (1, 2))
        assert one.value == two.value
        yield (
            f"{name}: {cost(one)}, forecast {expected:.2f} s, {one.seconds / two.seconds:.2f} "
            "times as fast on two threads"
        )
        tight = measure(partial(count, threads=1, memory=10**8), _TIGHT_SECONDS)
        if tight is None:
            yield f"  in 100 MB: over {_TIGHT_SECONDS / one.seconds:.0f} times as long"
        else:
            assert tight.value == one.value
            yield (
                f"  in 100 MB: {tight.seconds / one.seconds:.1f} times as long, and it took "
                f"{tight.added_bytes / 1e6:.0f} MB and {tight.seconds / expected:.2f} forecasts"
            )


def counted(graph: cs.Graph, length: int | None, **keywords: Any) -> dict[int, int]:
    return dict(cs.count_cycles(graph, length, **keywords))


def write_edge_list(path: Path, n_edges: int, name: str) -> None:
    random = np.random.default_rng(1)
    with path.open("w") as file:
        file.write("source,target,weight\n")
        for _ in range(n_edges // 1000):
            rows = random.integers(1, [n_edges // 3, n_edges // 3, 100], (1000, 3))
            file.writelines(f"{name},{name},{{}}\n".format(*row) for row in rows.tolist())


def edges_in(path: Path) -> int:
    with warnings.catch_warnings(action="ignore"):  # Random pairs raise a doubt of direction.
        return cs.read_graph(path).n_edges


def reading() -> Iterator[str]:
    for name in ("{}", "user{}@example.org"):
        runs = []
        with tempfile.TemporaryDirectory() as folder:
            for n_edges in (300_000, 3_000_000):
                write_edge_list(path := Path(folder, "g.csv"), n_edges, name)
                repeats = [run(partial(edges_in, path)) for _ in range(3)]
                runs.append(sorted(repeats, key=lambda measured: measured.seconds)[1])
        yield (
            f"a CSV of 3 million edges, with names like {name.format(123456)}: {cost(runs[1])}, "
            f"{runs[1].seconds / runs[0].seconds:.1f} times a tenth of it"
        )


BENCHMARKS = (reading, grid, preferential, signed, collaborations, threads, narrow)

if __name__ == "__main__":
    load_kernels()
    for benchmark in BENCHMARKS:
        if benchmark.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            for line in benchmark():
                print(f"{benchmark.__name__}: {line}", flush=True)
