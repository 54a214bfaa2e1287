"""Poses the questions about some cycles only: the chordless ones, or those in time order."""

from dataclasses import replace

import numpy as np

from ..basics.arrays import Array
from ..checks import valid_length
from ..errors import CyclescopeError, quoted
from ..graphs.graph import Graph
from ..graphs.times import ranked_times
from ..methods.listing.chordless import Chordless
from ..methods.temporal import Temporal
from ..problems.problem import Problem
from ..problems.splitting import Weightings
from ..problems.timelines import timed_pieces
from .posing import cycle_problem


def check_restrictions(
    chordless: object, time: object, window: object, weight: object = None, oriented: bool = False
) -> None:
    """`oriented` is for both directions on an undirected graph."""
    if not isinstance(chordless, bool | np.bool_):
        raise CyclescopeError(f"`chordless` must be True or False, not {quoted(chordless)}.")
    if time is not None and not isinstance(time, str | int):
        raise CyclescopeError(f"`time` must name an edge attribute, not {quoted(time)}.")
    if window is not None and time is None:
        raise CyclescopeError("`window` needs `time`, the edge attribute that holds the times.")
    if chordless and time is not None:
        raise CyclescopeError("`chordless` does not go with `time`. Each works without the other.")
    if weight is not None and (chordless or time is not None):
        own = "`chordless`" if chordless else "`time`"
        raise CyclescopeError(
            f"Weights do not go with {own}. Each works without the other, and with `through`."
        )
    if oriented and time is not None:
        raise CyclescopeError(
            "A cycle in time order runs one way only, so `time` does not go with `oriented`. "
            "It works without it, and on a directed graph."
        )


def restricted_problem(
    graph: Graph,
    max_length: int | None,
    through: int | None,
    weightings: Weightings,
    chordless: bool,
    time: str | None,
    window: object,
) -> Problem:
    if time is not None:
        return timed_problem(graph, max_length, through, time, window)
    # A chord lies in the same block as its cycle, so the usual pieces hold all chords.
    problem = cycle_problem(graph, max_length, through, weightings)
    return replace(problem, methods=(Chordless(),)) if chordless else problem


def timed_problem(
    graph: Graph, max_length: int | None, through: int | None, time: str, window: object
) -> Problem:
    times, deadlines = ranked_times(graph, time, window)
    return Problem(
        timed_pieces(graph, times, deadlines, through),
        greatest_length(graph, max_length),
        graph.directed,
        through=through is not None,
        min_length=2 if graph.directed else 3,
        methods=(Temporal(),),
    )


def greatest_length(graph: Graph, max_length: int | None) -> int:
    return max(graph.n_vertices, 1) if max_length is None else valid_length(max_length)


def timed_loops(graph: Graph, through: int | None) -> Array:
    """The vertex of each record that is a loop."""
    tails, heads = graph.tails[graph.edge_of_record], graph.heads[graph.edge_of_record]
    return np.asarray(tails[(tails == heads) & (through is None or tails == through)])
