"""From a query to a problem, and from a run's subtotals back to the query's terms."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..basics.arrays import Array
from ..doubts import Doubt, warn_of
from ..errors import CyclescopeError, listed
from ..graphs.attributes import vertex_labels
from ..graphs.filtering import with_records
from ..graphs.graph import Graph, edges_between
from ..graphs.times import ranked_times
from ..kernels.tally import BY_EDGE, BY_END, BY_VERTEX, BY_WORD
from ..problems.exact import integer_weights, unscaled
from ..problems.pieces import Piece
from ..problems.problem import Need, Problem
from ..problems.signs import sign_weightings, signed_part
from ..problems.splitting import UNWEIGHTED, Weightings, cycle_pieces, path_pieces, through_pieces
from ..problems.timelines import timed_pieces
from ..running.runner import Subtotals
from .query import Query
from .results import Counts
from .where import Where

_TALLIES: dict[str, int] = {
    Need.BY_VERTEX: BY_VERTEX,
    Need.BY_EDGE: BY_EDGE,
    Need.BY_ENDS: BY_END,
    Need.BY_LABEL: BY_WORD,
}


def pose(graph: Graph, query: Query, in_one_piece: bool = False) -> "Posed":
    """What can be reduced is, and the problem needs the rest."""
    where, needs = numbered(query.where, graph), query.needs
    if where.time is not None and query.oriented and not graph.directed:
        raise CyclescopeError(
            "A cycle in time order runs one way only, so `time` does not go with `oriented`. "
            "It works without it, and on a directed graph."
        )
    if where.avoid:
        is_avoided = np.isin(graph.tails, where.avoid) | np.isin(graph.heads, where.avoid)
        graph = with_records(graph, ~is_avoided[graph.edge_of_record], [])
    needs -= {"avoid"}
    if query.sign is not None:
        graph = signed_part(graph, query.sign, query.skip_unsigned, query.paths, query.oriented)
    through = None
    if len(where.all_of) == 1 and not query.paths and query.tally in (None, Need.BY_LABEL):
        (through,), needs = where.all_of, needs - {"all_of"} | {Need.THROUGH}
    return Posed(query, where, graph, frozenset(needs), through, in_one_piece)


def numbered(where: Where, graph: Graph) -> Any:
    """The same conditions, with the graph's numbers for names."""
    if not (where.all_of or where.avoid):
        return where
    avoided, absent = [], []
    for name in where.avoid:
        try:
            avoided.append(graph.index(name))
        except CyclescopeError:
            absent.append(name)
    warn_of([Doubt(f"The graph has no {listed(absent)} to avoid.")] if absent else [])
    return replace(where, all_of=sorted(set(map(graph.index, where.all_of))), avoid=avoided)


@dataclass(frozen=True, eq=False)
class Posed:
    query: Query
    where: Any
    """The query's, with the graph's numbers for names."""
    graph: Graph
    """The same vertices, with the records that can count."""
    needs: frozenset[str]
    through: int | None
    in_one_piece: bool

    @cached_property
    def weights(self) -> tuple[Array, int]:
        """As integers, with the scale that made them so."""
        return integer_weights(self.graph, str(self.query.weight))

    @cached_property
    def weightings(self) -> Weightings:
        if self.query.sign is not None:
            return sign_weightings(self.graph, self.query.sign)
        return UNWEIGHTED if self.query.weight is None else (self.weights[0],)

    @cached_property
    def labels(self) -> tuple[Array, list[Any]]:
        """Each vertex's code, and the labels that codes stand for."""
        return vertex_labels(self.graph, str(self.query.label))

    @property
    def negative_edge_share(self) -> float:
        both, balance = (int(np.sum(np.asarray(own))) for own in self.weightings)
        return (both - balance) // 2 / max(both, 1)

    @property
    def n_directions(self) -> int:
        """How many of the kernels' oriented routes are one to the caller."""
        query = self.query
        is_oriented = query.oriented or query.has_an_end or query.where.time is not None
        return 1 if is_oriented or self.graph.directed else 2

    @cached_property
    def problem(self) -> Problem:
        graph, query = self.graph, self.query
        longest, pieces = query.longest(graph.n_vertices), self._pieces()
        if query.tally is not None:
            pieces = [replace(piece, tally=_TALLIES[query.tally]) for piece in pieces]
        if query.tally == Need.BY_LABEL:
            codes = self.labels[0]
            pieces = [replace(piece, labels=codes[piece.vertices]) for piece in pieces]
        searched = 1 if query.paths else 2 if query.where.time is not None and graph.directed else 3
        return Problem(pieces, longest, graph.directed, self.needs, max(searched, query.min_length))

    def _pieces(self) -> list[Piece]:
        graph, query, weightings = self.graph, self.query, self.weightings
        if query.paths:
            ends = [
                None if end is None else graph.index(end) for end in (query.source, query.target)
            ]
            if ends[0] is not None and ends[0] == ends[1]:
                raise CyclescopeError(
                    "The source and the target are the same vertex, and a path repeats none. "
                    "To count the cycles at it, use `through`."
                )
            return path_pieces(graph, ends[0], ends[1], weightings)
        if query.where.time is not None:
            times = ranked_times(graph, query.where.time, query.where.window)
            return timed_pieces(graph, *times, self.through)
        if query.longest(graph.n_vertices) < 3:
            return []
        # A chord lies in the same block as its cycle, so the usual pieces hold all chords.
        if self.through is None:
            return cycle_pieces(graph, weightings, self.in_one_piece)
        return through_pieces(graph, self.through, weightings)

    def short_cycles(self, weighting: int = 0) -> dict[int, tuple[Array, Array, Array]]:
        """The cycles of lengths 1 and 2, which need no search: their two ends and their weights."""
        graph, weights, through = self.graph, self.weightings[weighting], self.through
        tails, heads, is_timed = graph.tails, graph.heads, self.query.where.time is not None
        near = (through is None) | (tails == through) | (heads == through)
        near &= not self.query.paths
        loops = np.flatnonzero(near & (tails == heads))
        has_pairs = (self.query.oriented or graph.directed) and not is_timed
        there = back = np.flatnonzero(near & (tails < heads) & has_pairs)
        if graph.directed and len(there):
            back = edges_between(graph, heads[there], tails[there])
            there, back = there[back >= 0], back[back >= 0]
        if is_timed:
            loops = graph.edge_of_record[np.isin(graph.edge_of_record, loops)]
        if weights is None:
            once, twice = np.ones(len(loops), np.int64), np.ones(len(there), np.int64)
        else:
            small = weights.dtype != object and np.abs(weights).max(initial=0) < 2**15
            weights = weights if small else weights.astype(object)
            once, twice = weights[loops], weights[there] * weights[back]
        return {1: (tails[loops], heads[loops], once), 2: (tails[there], heads[there], twice)}

    @cached_property
    def short_totals(self) -> list[dict[int, int]]:
        """For each weighting."""
        return [
            {n: int(products.sum()) for n, (_, _, products) in self.short_cycles(w).items()}
            for w in range(len(self.weightings))
        ]

    def finished(self, subtotals: Subtotals) -> range:
        return range(1, min(subtotals.finished, self.problem.max_length) + 1)

    def totals(self, subtotals: Subtotals, weighting: int = 0) -> dict[int, int]:
        searched = subtotals.totals(weighting).items()
        return self.short_totals[weighting] | {n: own // self.n_directions for n, own in searched}

    def as_counts(self, subtotals: Subtotals, totals: Mapping[int, int]) -> Counts:
        lengths = self.finished(subtotals)
        scale = 1 if self.query.weight is None else self.weights[1]
        return Counts(
            {length: unscaled(totals.get(length, 0), scale, length) for length in lengths},
            complete=len(lengths) == self.problem.max_length,
            method={n: max(spent, key=spent.__getitem__) for n, spent in subtotals.methods.items()},
            seconds=subtotals.seconds,
            work=subtotals.work,
        )
