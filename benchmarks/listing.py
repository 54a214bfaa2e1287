"""Lists, chordless cycles and cycles in time order, each against what people would use instead.

python benchmarks/listing.py [CollegeMsg.txt]

The messages are SNAP's CollegeMsg, with or without a header. All runs use one thread.
"""

import sys
from collections import Counter
from collections.abc import Iterable
from functools import partial
from itertools import islice
from typing import Any

import igraph
import networkx as nx
import numba
import numpy as np
from measuring import measure, print_head, print_row, timed

import cyclescope as cs
from cyclescope.questions.readiness import load_kernels

WEEK = 604_800
TO_LIST = {
    "K10": (nx.complete_graph(10), 10),
    "K11 with arcs both ways": (nx.complete_graph(11, nx.DiGraph), 8),
    "Les Misérables": (nx.les_miserables_graph(), 8),
    "Grid, 6 by 6": (nx.grid_2d_graph(6, 6), 36),
    "Random, 500 vertices": (nx.gnm_random_graph(500, 2600, seed=1), 7),
}
CHORDLESS = {
    "Grid, 7 by 7": nx.grid_2d_graph(7, 7),
    "Grid, 8 by 8": nx.grid_2d_graph(8, 8),
    "Random, 50 vertices": nx.gnm_random_graph(50, 150, seed=1),
    "Random, 80 vertices, directed": nx.gnm_random_graph(80, 400, seed=1, directed=True),
}


def how_many(cycles: Iterable[object]) -> int:
    return sum(1 for _ in cycles)


def compare_lists() -> None:
    print_head(["Listed", "Cycles", "Seconds", "networkx", "igraph", "MB for a tenth, for all"])
    for name, (graph, length) in TO_LIST.items():
        cycles, peer = partial(cs.list_cycles, graph, length), igraph.Graph.from_networkx(graph)
        ours = measure(lambda: how_many(cycles()))  # noqa: B023
        tenth = measure(lambda: how_many(islice(cycles(), ours.value // 10)))  # noqa: B023
        theirs = measure(lambda: how_many(nx.simple_cycles(graph, length)))  # noqa: B023
        compiled = measure(lambda: len(peer.simple_cycles(max=length)))  # noqa: B023
        assert ours.value == theirs.value
        ratios = (f"{other.seconds / ours.seconds:.1f}×" for other in (theirs, compiled))
        memory = f"{tenth.added_bytes / 1e6:.0f}, {ours.added_bytes / 1e6:.0f}"
        print_row([name, f"{ours.value:,}", f"{ours.seconds:.2f}", *ratios, memory])


def compare_chordless() -> None:
    print_head(["Chordless", "Cycles", "Seconds", "networkx"])
    for name, graph in CHORDLESS.items():
        count = partial(cs.count_cycles, graph, chordless=True, threads=1)
        counts, seconds = count(), min(timed(count)[1] for _ in range(3))
        lengths, slower = timed(partial(Counter, map(len, nx.chordless_cycles(graph))))
        assert lengths == Counter(counts)
        print_row([name, f"{lengths.total():,}", f"{seconds:.3f}", f"{slower / seconds:.0f}×"])


@numba.njit
def plain_search(start: Any, heads: Any, times: Any, longest: int, window: int) -> Any:
    """Depth first over the records, which each vertex has in time order. Bisects for the first."""
    counts, on_path = np.zeros(longest + 1, np.int64), np.zeros(len(start), np.bool_)
    path, untried = np.zeros(longest, np.int64), np.zeros(longest, np.int64)
    for root in range(len(start) - 1):
        path[0], untried[0], last, deadline = root, start[root], 0, 0
        while last >= 0:
            v, record = path[last], untried[last]
            if record == start[v + 1] or (last and times[record] > deadline):
                on_path[v] = False
                last -= 1
                continue
            untried[last] += 1
            u, time = heads[record], times[record]
            if last == 0:
                deadline = time + window
            if u == root:
                counts[last + 1] += 1
            elif last + 1 < longest and not on_path[u]:
                last += 1
                path[last], on_path[u] = u, True
                later = np.searchsorted(times[start[u] : start[u + 1]], time, side="right")
                untried[last] = start[u] + later
    return counts


def compare_time_order(path: str) -> None:
    graph = cs.read_graph(path, directed=True)
    column = next(iter(graph.record_attributes))
    tails, heads = graph.tails[graph.edge_of_record], graph.heads[graph.edge_of_record]
    times = graph.record_attributes[column]
    order = np.lexsort((times, tails))
    start = np.searchsorted(tails[order], np.arange(graph.n_vertices + 1))
    plain = partial(plain_search, start, heads[order], times[order])
    plain(2, 1)
    print_head(["In time order", "Cycles", "Seconds", "Plain search"])
    for name, length, window in (("To 6, in a day", 6, WEEK // 7), ("To 5, in a week", 5, WEEK)):
        ask = partial(cs.count_cycles, graph, length, time=column, window=window, threads=1)
        (counts, seconds), (expected, slower) = timed(ask), timed(partial(plain, length, window))
        assert list(counts.values()) == expected[1:].tolist()
        print_row([name, f"{expected.sum():,}", f"{seconds:.2f}", f"{slower / seconds:.1f}×"])


def main() -> None:
    load_kernels()
    compare_chordless()
    if len(sys.argv) > 1:
        print()
        compare_time_order(sys.argv[1])
    print()
    compare_lists()


if __name__ == "__main__":
    main()
