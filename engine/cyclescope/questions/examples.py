"""A few cycles or paths to look at, spread over the graph."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import Any

import numpy as np

from ..checks import checks_keywords, valid_length, whole_number
from ..graphs.graph import Graph, edges_between
from ..methods import check_supported
from ..methods.budget import BudgetExceeded, StepBudget
from ..methods.frontier.drawing import drawn_routes
from ..methods.general.lister import Check, Lister
from ..methods.general.method import General
from ..preparing.conversion import as_graph
from ..problems.pieces import Piece
from ..problems.problem import ROUTES
from ..problems.signs import sign_weightings
from ..running.controls import Controls
from ..running.deadline import Deadline
from ..running.loading import KernelSet, load
from ..running.warmup import toy_piece
from .docstrings import documented
from .listing import batches, short_batches, until_late
from .posing import Posed
from .query import Query
from .rows import posed_for_rows
from .where import Where, joined

Routes = Iterator[list[int]]

_MOST_DRAWN = 10_000  # They are remembered, so that none comes twice.
_MOST_MISSES = 100  # In a row.
_MOST_PLAIN_STEPS = 300_000


@checks_keywords()
@documented
def example_cycles(
    graph: object,
    length: int,
    limit: int = 10,
    through: Hashable | None = None,
    seed: int = 0,
    *,
    where: Where | None = None,
    time_limit: float | None = None,
) -> list[list[Hashable]]:
    """Find some distinct cycles of one length, from all over the graph.

    On a narrow or nearly acyclic graph they are drawn uniformly, and on others they come from
    random searches. An undirected cycle comes once, and the first vertex is not repeated.

    Parameters
    ----------
    $graph
    length : int
        In edges.
    limit : int
        The most that are wanted.
    through : vertex, optional
        Short for `where=Where(all_of=[through])`.
    seed : int
        One seed gives one list.
    $where
    $time_limit

    Returns
    -------
    list of lists
        The names of the vertices of each, in order.

    Examples
    --------
    >>> example_cycles([("a", "b"), ("b", "c"), ("c", "a")], 3)
    [['a', 'b', 'c']]
    """
    deadline, graph = Controls(time_limit=time_limit).deadline, as_graph(graph)
    limit, seed = whole_number(limit, "The limit", least=0), whole_number(seed, "The seed", least=0)
    query = Query(valid_length(length), joined(where, through), length)
    cycles = until_late(find_routes(posed_for_examples(graph, query, deadline), seed))
    return [graph.names[cycle].tolist() for cycle in islice(cycles, min(limit, 2**62))]


def example_routes(
    graph: Graph, query: Query, deadline: Deadline, sign: int | None, word: tuple[Any, ...] | None
) -> Iterator[list[Hashable]]:
    """Those of the query's one length, by names, that have this sign and spell these labels."""
    posed = posed_for_examples(graph, query, deadline)
    signs = np.zeros(0) if sign is None else sign_weightings(posed.graph, str(query.sign))[1]
    turns = {word[i:] + word[:i] for i in range(1 if query.paths else len(word))} if word else set()
    for route in find_routes(posed):
        closed = route if query.paths else [*route, route[0]]
        if sign is not None:  # An edge that has both signs weighs 0, and gives either.
            edges = edges_between(posed.graph, np.array(closed[:-1]), np.array(closed[1:]))
            if signs[edges].prod() == -sign:
                continue
        if word is not None:
            spelled = tuple(posed.labels[1][code] for code in posed.labels[0][route])
            if not turns & {spelled, spelled if graph.directed else spelled[::-1]}:
                continue
        yield graph.names[closed].tolist()


def posed_for_examples(graph: Graph, query: Query, deadline: Deadline) -> Posed:
    query = replace(query, where=replace(query.where, distinct=True))
    posed = posed_for_rows(graph, query, deadline)
    check_supported(posed.needs, [General.supports])
    if query.paths and posed.needs <= ROUTES:  # The frontier method draws from pieces of its own.
        return replace(posed, for_search=False)
    if query.max_length == 2 and not query.paths:  # With both directions, an edge is such a cycle.
        return replace(posed, query=replace(posed.query, oriented=query.oriented))
    return posed


def find_routes(posed: Posed, seed: int = 0) -> Routes:
    """Those of the query's greatest length, as lists of vertex numbers."""
    chance, length, step = (
        np.random.default_rng(seed),
        posed.longest,
        -1 if posed.runs_backwards else 1,
    )
    if not posed.needs <= ROUTES:  # Nothing draws these, so they come in the order of a list.
        yield from (route for batch in batches(posed) for route in batch.vertices.tolist())
        return
    for batch in short_batches(posed):
        yield from chance.permutation(batch.vertices).tolist()
    for piece in posed.problem.pieces:  # There is one at most.
        if length <= piece.longest and piece.next_length(length) == length:
            found = _examples_of_piece(
                piece, length, posed.merges_directions, chance, posed.deadline
            )
            yield from (route[::step] for route in found)


def _examples_of_piece(
    piece: Piece, length: int, one_way: bool, chance: np.random.Generator, deadline: Deadline
) -> Routes:
    """Every route of this length once: random ones while they come easily, and then the rest.

    `one_way` says that a route and its reverse are the same.
    """
    few = _all_if_few(piece, length, one_way)
    if few is not None:
        yield from (list(few[place]) for place in chance.permutation(len(few)))
    else:
        load([EXAMPLES], deadline)
        yield from _searched(piece, length, one_way, chance, deadline.check)


def _all_if_few(piece: Piece, length: int, one_way: bool) -> list[tuple[int, ...]] | None:
    """In plain Python. The limit is the same with kernels or without, and so are the examples."""
    try:
        lister = Lister(piece, lambda: None, StepBudget(_MOST_PLAIN_STEPS), one_way)
        routes = [
            own for batch in lister.batches(length, length) for own in batch.vertices.tolist()
        ]
    except BudgetExceeded:
        return None
    return sorted(_in_usual_form(route, piece, one_way) for route in routes)


def _searched(
    piece: Piece, length: int, one_way: bool, chance: np.random.Generator, check: Check
) -> Routes:
    lister, seen, misses = Lister(piece, check, one_way=one_way), set(), 0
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
    for batch in lister.batches(length, length, turn=chance.random()):
        for listed in chance.permutation(batch.vertices).tolist():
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
