"""What a question costs in plain counts of the same graph, on one thread.

python benchmarks/questions.py [edges] [signs] [chance]
"""

import time
from collections.abc import Callable, Iterator
from functools import partial

import click
import graphs
import networkx as nx
import numpy as np
from measuring import print_head, print_row, timed

import cyclescope as cs
from cyclescope.questions.null_models import null_model
from cyclescope.questions.posing import pose
from cyclescope.questions.query import Query
from cyclescope.questions.readiness import load_kernels

_SAMPLES, _TURNS = 100, 7


def rows() -> Iterator[tuple[str, cs.Graph, int | None]]:
    yield "Les Misérables", cs.sample_graph("les-miserables"), 9
    yield "Small world, 2,000", cs.as_graph(nx.watts_strogatz_graph(2000, 8, 0.1, seed=1)), 9
    for length in (4, 6):
        yield "Collaborations, 5,000", graphs.collaborations(5000, 40_000), length
    yield "Preferential, 5,000", graphs.preferential(5000), 7
    for length in (5, 7):
        yield "Votes, 3,000", graphs.signed_votes(3000, 20_000), length
    yield "Directed G(3000, 12000)", cs.as_graph(nx.gnm_random_graph(3000, 12000, 1, True)), 12
    yield "Grid, 300 by 300", graphs.grid(300, 300), 8
    yield "G(16, 0.6)", cs.as_graph(nx.gnp_random_graph(16, 0.6, seed=1)), None
    yield "G(200, 0.4)", cs.as_graph(nx.gnp_random_graph(200, 0.4, seed=1)), 6
    yield "Imports, 400", graphs.imports(400), None


def rows_for_signs() -> Iterator[tuple[str, cs.Graph, int | None]]:
    """Also some narrow graphs; and last, the two kinds on which signs cost the most."""
    yield from rows()
    yield "Grid, 10 by 10", graphs.grid(10, 10), None
    yield "C60", cs.sample_graph("c60"), None
    yield "Cubic, 70", cs.as_graph(nx.random_regular_graph(3, 70, seed=1)), None
    yield "G(800, 0.4), all matrix products", cs.as_graph(nx.gnp_random_graph(800, 0.4, seed=1)), 7
    yield "Les Misérables, full of twins", cs.sample_graph("les-miserables"), None


def middle_turn(plain: Callable[[], object], other: Callable[[], object]) -> tuple[float, float]:
    """Their processor times in the turn with the median ratio. A slow spell falls on both alike."""
    turns = [(_seconds(plain), _seconds(other)) for _ in range(1 + _TURNS)]
    loaded = turns[1:]  # The first may load kernels.
    return sorted(loaded, key=lambda turn: turn[1] / turn[0])[_TURNS // 2]


def _seconds(call: Callable[[], object]) -> float:
    start = time.process_time()
    call()
    return time.process_time() - start


def with_signs(graph: cs.Graph) -> cs.Graph:
    signs = np.where(np.random.default_rng(1).random(graph.n_edges) < 0.2, -1, 1)
    return graphs.from_ends(graph.n_vertices, graph.tails, graph.heads, graph.directed, sign=signs)


def against_plain(title: str, question: Callable[..., object]) -> None:
    print_head(["graph", "ℓ", "plain", title])
    for name, unsigned, length in rows():
        graph = with_signs(unsigned)
        plain, asked = middle_turn(
            partial(cs.count_cycles, graph, length, threads=1),
            partial(question, graph, length, threads=1),
        )
        print_row([name, length or "all", f"{plain * 1000:,.1f} ms", f"{asked / plain:.1f}×"])


def chance() -> None:
    """The counts are of graphs drawn the same way, beforehand. Both sides have all the threads."""
    print_head(["graph", "ℓ", "100 counts", "100 samples", "allowed"])
    for name, graph, length in [
        ("Karate club", cs.sample_graph("karate-club"), 8),
        ("Les Misérables", cs.sample_graph("les-miserables"), 7),
        ("Votes, 3,000", graphs.signed_votes(3000, 20_000), 5),
        ("Preferential, 5,000", graphs.preferential(5000), 6),
        ("Preferential, 30,000", graphs.preferential(30_000), 3),
    ]:
        cs.count_cycles(graph, length)
        null = null_model(graph, pose(graph, Query(length)))
        drawn = (null.draw(seed, np.zeros(1, np.int64)) for seed in range(_SAMPLES))
        counts = sum(timed(partial(cs.count_cycles, other, length))[1] for other in drawn)
        samples = timed(partial(cs.compare_with_random, graph, length, _SAMPLES, seed=1))[1]
        print_row([name, length, *(f"{s:.2f} s" for s in (counts, samples, 1.5 * counts + 1))])


PARTS: dict[str, Callable[[], None]] = {
    "edges": partial(against_plain, "by edge", cs.cycles_by_edge),
    "signs": partial(against_plain, "signed", partial(cs.count_signed_cycles, sign="sign")),
    "chance": chance,
}


@click.command(help=__doc__)
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
def main(parts: tuple[str, ...]) -> None:
    load_kernels()
    for part in parts or PARTS:
        PARTS[part]()
        print()


if __name__ == "__main__":
    main()
