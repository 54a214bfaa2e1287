"""A few cycles or paths to look at."""

from collections.abc import Callable, Hashable, Iterator
from itertools import islice

from ..checks import checks_keywords, valid_length, whole_number
from ..graphs.conversion import as_graph
from ..graphs.graph import Graph
from ..kernels.ball import ROOT, Ball, fill_ball, new_ball
from ..problems.pieces import Piece
from .posing import cycle_problem, path_problem, short_cycles

_STEPS_BETWEEN_LOOKS = 2000


@checks_keywords()
def example_cycles(
    graph: object, length: int, limit: int = 10, through: Hashable | None = None
) -> list[list[Hashable]]:
    """Up to `limit` distinct cycles of this length, each a list of vertex names.

    An undirected cycle comes once, and the first vertex is not repeated at the end.

    >>> example_cycles([("a", "b"), ("b", "c"), ("c", "a")], 3)
    [['a', 'b', 'c']]
    """
    graph, limit = as_graph(graph), whole_number(limit, "The limit", least=0)
    vertex = None if through is None else graph.index(through)
    cycles = find_cycles(graph, valid_length(length), vertex, oriented=False)
    return [graph.names[cycle].tolist() for cycle in islice(cycles, limit)]


def find_cycles(
    graph: Graph,
    length: int,
    through: int | None,
    oriented: bool,
    check: Callable[[], None] = lambda: None,
) -> Iterator[list[int]]:
    """Cycles as lists of vertex numbers. `check` is called now and then, and may raise."""
    if length < 3:
        tails, heads, _ = short_cycles(graph, None, oriented, through)[length]
        for pair in zip(tails.tolist(), heads.tolist(), strict=True):
            yield sorted(pair, key=lambda v: v != through)[:length]
        return
    for piece in cycle_problem(graph, length, through).pieces:
        yield from _search(piece, length, check)


def find_paths(
    graph: Graph,
    length: int,
    source: Hashable | None,
    target: Hashable | None,
    check: Callable[[], None] = lambda: None,
) -> Iterator[list[int]]:
    is_reversed = source is None and target is not None
    once = source is None and target is None and not graph.directed
    for piece in path_problem(graph, length, source, target).pieces:
        for path in _search(piece, length, check):
            if not once or path[0] < path[-1]:
                yield path[::-1] if is_reversed else path


def _search(piece: Piece, length: int, check: Callable[[], None]) -> Iterator[list[int]]:
    if length > piece.longest or piece.next_length(length) != length:
        return
    network, size = piece.network(), length + piece.extra_vertices
    ball, builder = new_ball(network)
    for root in range(piece.n_roots):
        check()
        if not fill_ball(ball, builder, network, root, size):
            continue
        for path in _paths_in(ball, size, check):
            if not piece.symmetric or path[1] > path[-1]:
                yield piece.vertices[ball.vertex[path]].tolist()


def _paths_in(ball: Ball, size: int, check: Callable[[], None]) -> Iterator[list[int]]:
    n = int(ball.sizes[0])
    start, home = ball.out.start[: n + 1].tolist(), ball.home[:n].tolist()
    path, untried = {ROOT: None}, [iter(ball.out.ends[: start[1]].tolist())]
    steps = 0
    while untried:
        steps += 1
        if steps % _STEPS_BETWEEN_LOOKS == 0:
            check()
        v = next((u for u in untried[-1] if u not in path), None)
        if v is None or len(path) + home[v] > size:
            untried.pop()
            path.popitem()
        elif len(path) + 1 == size:
            yield [*path, v]
        else:
            path[v] = None
            untried.append(iter(ball.out.ends[start[v] : start[v + 1]].tolist()))
