"""A few cycles or paths to look at, spread over the graph."""

from collections.abc import Hashable, Iterator
from itertools import chain, islice

import numpy as np

from ..checks import checks_keywords, valid_length, whole_number
from ..graphs.conversion import as_graph
from ..graphs.graph import Graph
from ..methods.budget import BudgetExceeded, StepBudget
from ..methods.frontier.drawing import drawn_routes
from ..methods.listing import Lister
from ..methods.listing.batches import Check
from ..methods.plain.routes import routes_by_length
from ..problems.pieces import Piece
from ..problems.splitting import cycle_pieces, through_pieces
from ..running.loading import KernelSet, load
from ..running.warmup import toy_piece
from .listing import short_rows
from .posing import path_problem

Routes = Iterator[list[int]]

_MOST_DRAWN = 10_000  # They are remembered, so that none comes twice.
_MOST_MISSES = 100  # In a row.
_MOST_PLAIN_STEPS = 30_000


@checks_keywords()
def example_cycles(
    graph: object, length: int, limit: int = 10, through: Hashable | None = None, seed: int = 0
) -> list[list[Hashable]]:
    """Up to `limit` distinct cycles of this length, each a list of vertex names.

    On a narrow or nearly acyclic graph they are drawn uniformly, and on others they come from
    random searches all over it. One `seed` gives one list. An undirected cycle comes once, and the
    first vertex is not repeated.

    >>> example_cycles([("a", "b"), ("b", "c"), ("c", "a")], 3)
    [['a', 'b', 'c']]
    """
    graph, limit = as_graph(graph), whole_number(limit, "The limit", least=0)
    vertex = None if through is None else graph.index(through)
    seed = whole_number(seed, "The seed", least=0)
    cycles = find_cycles(graph, valid_length(length), vertex, oriented=False, seed=seed)
    return [graph.names[cycle].tolist() for cycle in islice(cycles, min(limit, 2**62))]


def find_cycles(
    graph: Graph,
    length: int,
    through: int | None,
    oriented: bool,
    check: Check = lambda: None,
    seed: int = 0,
) -> Routes:
    """Cycles as lists of vertex numbers. `check` is called now and then, and may raise."""
    chance = np.random.default_rng(seed)
    if length < 3:
        return (
            row.tolist() for row in chance.permutation(short_rows(graph, length, through, oriented))
        )
    pieces = cycle_pieces(graph, as_one=True) if through is None else through_pieces(graph, through)
    return _examples(pieces, length, not graph.directed, chance, check)


def find_paths(
    graph: Graph,
    length: int,
    source: Hashable | None,
    target: Hashable | None,
    check: Check = lambda: None,
    seed: int = 0,
) -> Routes:
    step = -1 if source is None and target is not None else 1
    one_way = source is None and target is None and not graph.directed
    pieces = path_problem(graph, length, source, target).pieces
    paths = _examples(pieces, length, one_way, np.random.default_rng(seed), check)
    return (path[::step] for path in paths)


def _examples(
    pieces: list[Piece], length: int, one_way: bool, chance: np.random.Generator, check: Check
) -> Routes:
    for piece in pieces:  # There is one at most.
        if length <= piece.longest and piece.next_length(length) == length:
            yield from _examples_of_piece(piece, length, one_way, chance, check)


def _examples_of_piece(
    piece: Piece, length: int, one_way: bool, chance: np.random.Generator, check: Check
) -> Routes:
    """Every route of this length once: random ones while they come easily, and then the rest.

    `one_way` says that a route and its reverse are the same.
    """
    few = _all_if_few(piece, length, one_way)
    if few is not None:
        yield from (list(few[place]) for place in chance.permutation(len(few)))
    else:
        load([EXAMPLES], check)
        yield from _searched(piece, length, one_way, chance, check)


def _all_if_few(piece: Piece, length: int, one_way: bool) -> list[tuple[int, ...]] | None:
    """In plain Python. The limit is the same with kernels or without, and so are the examples."""
    try:
        routes = dict(routes_by_length(piece, length, StepBudget(_MOST_PLAIN_STEPS))).get(
            length, []
        )
    except BudgetExceeded:
        return None
    vertices = piece.vertices.tolist()
    return sorted({_in_usual_form([vertices[v] for v in own], piece, one_way) for own in routes})


def _searched(
    piece: Piece, length: int, one_way: bool, chance: np.random.Generator, check: Check
) -> Routes:
    lister, seen, misses = Lister(piece, one_way), set(), 0
    uniform = drawn_routes(piece, length, int(chance.integers(2**62)), check)
    for drawn in chain(uniform, lister.draws(length, chance)):
        check()
        route = drawn and _in_usual_form(drawn, piece, one_way)
        if route and route not in seen:
            seen.add(route)
            misses = 0
            yield list(route)
        else:
            misses += 1
        if misses == _MOST_MISSES or len(seen) == _MOST_DRAWN:
            break
    for batch in lister.batches(length, length, check, turn=chance.random()):
        for listed in chance.permutation(batch).tolist():
            if (route := _in_usual_form(listed, piece, one_way)) not in seen:
                yield list(route)


def _in_usual_form(route: list[int], piece: Piece, one_way: bool) -> tuple[int, ...]:
    """A cycle starts at the piece's only root, or else at its own least vertex."""
    if piece.extra_vertices:
        return tuple(min(route, route[::-1]) if one_way else route)
    first = route.index(min(route)) if piece.n_roots > 1 else 0
    rest = route[first + 1 :] + route[:first]
    return (route[first], *(min(rest, rest[::-1]) if one_way else rest))


def _search_a_toy() -> None:
    list(_searched(toy_piece(directed=True), 3, False, np.random.default_rng(0), lambda: None))


EXAMPLES = KernelSet("examples", _search_a_toy)
