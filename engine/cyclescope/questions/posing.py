"""From a query to a problem. What can be reduced is, and the problem needs the rest.

    avoided vertices and edges   leave the graph
    rings                        become a piece in which each is a block
    a required vertex            is the only root
    other required items         inclusion and exclusion: see `problems.terms`
    a sign                       half of the count without signs, plus or minus that with them

If anything is left, the general search gets all the conditions as the piece's `rules`.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..basics.arrays import Array, sum_by
from ..errors import CyclescopeError
from ..graphs.attributes import edge_signs, record_signs, vertex_labels
from ..graphs.graph import Graph, edges_between, with_records
from ..kernels.tally import BY_EDGE, BY_END, BY_VERTEX, BY_WORD
from ..preparing.merging import warn_of_added_weights
from ..problems.exact import integer_weights
from ..problems.pieces import Piece
from ..problems.problem import ROUTES, TALLIES, Need, Problem
from ..problems.rules import Links, Rules
from ..problems.signs import sign_weightings, signed_part
from ..problems.splitting import (
    UNWEIGHTED,
    Weightings,
    cycle_pieces,
    lies_on_a_cycle,
    search_piece,
    separate_cycles,
    through_pieces,
)
from ..problems.terms import added_length, cycle_terms, edges_at, exclusions, path_terms
from ..running.deadline import Cancelled, Deadline
from .linking import chosen_links, edges_as_links
from .numbering import numbered, numbered_ends
from .query import Query, are_several
from .requirements import edges_of, has_required, marks, quotas, wanted_rings
from .where import chooses_records

_TALLIES: dict[str, int] = {
    Need.BY_VERTEX: BY_VERTEX, Need.BY_EDGE: BY_EDGE, Need.BY_ENDS: BY_END, Need.BY_LABEL: BY_WORD,
}  # fmt: skip
_REQUIRING = {Need.ALL_OF, Need.ANY_OF, Need.EDGES}
_MOST_SETS, _MOST_EDGES_IN_TERMS = 8, 30_000_000
_MOST_ROOTS = 4  # A longer `any_of` is all cycles less those that miss it.


def pose(
    graph: Graph,
    query: Query,
    deadline: Deadline | None = None,
    *,
    for_search: bool = False,
    quiet: bool = False,
) -> "Posed":
    """`for_search` is for the routes themselves, which cannot be subtracted."""
    _check_meaning(graph, query)
    whole, where = graph, numbered(query.where, graph, quiet)
    # A chord is one though it is avoided.
    cuts = () if where.chordless and not where.rings else where.avoid_edges
    if where.avoid or cuts:
        is_avoided = edges_at(graph, where.avoid) | marks(graph.n_edges, edges_of(graph, cuts))
        graph = with_records(graph, ~is_avoided[graph.edge_of_record], [])
    for sign in dict.fromkeys([query.sign, where.sign and where.sign[0]]):
        if sign is not None:
            graph = signed_part(
                graph,
                sign,
                query.skip_unsigned,
                query.paths,
                query.oriented,
                query.sign is not None,
            )
    return Posed(query, where, whole, graph, for_search, deadline or Deadline())


def _check_meaning(graph: Graph, query: Query) -> None:
    where = query.where
    if where.rings and (graph.directed or query.paths):
        what = (
            "A path is no ring" if query.paths else "Rings ignore direction, and this graph has one"
        )
        raise CyclescopeError(
            f"{what}, so `rings` has no meaning here."
            + " Read it as undirected." * (not query.paths)
        )
    if (
        where.time is not None
        and where.ordered
        and query.oriented
        and not (graph.directed or query.paths)
    ):
        raise CyclescopeError(
            "A cycle in time order runs one way only, so `time` does not go with `oriented`. "
            "It works without it, and on a directed graph."
        )
    if query.source is not None and query.target is not None:
        if not (are_several(query.source) or are_several(query.target)):
            if graph.index(query.source) == graph.index(query.target):
                raise CyclescopeError(
                    "The source and the target are the same vertex, and a path repeats none. "
                    "To count the cycles at it, use `through`."
                )


class Short(NamedTuple):
    """The cycles of length 1 or 2 that are found without a search."""

    tails: Array
    heads: Array
    products: Array
    edges: Array
    links: Array | None = None


@dataclass(frozen=True, eq=False)
class Posed:
    query: Query
    where: Any
    """The query's, with the graph's numbers for names."""
    whole: Graph
    graph: Graph
    """The same vertices, with the records that can count."""
    for_search: bool
    deadline: Deadline

    @property
    def longest(self) -> int:
        return self.query.longest(self.graph.n_vertices)

    @cached_property
    def weights(self) -> tuple[Array, int]:
        """By record, as integers, with the scale that made them so."""
        if not chooses_records(self.where):
            warn_of_added_weights(self.graph, str(self.query.weight))
        return integer_weights(self.graph, str(self.query.weight))

    @cached_property
    def weightings(self) -> Weightings:
        """By edge."""
        if self.query.sign is not None:
            return sign_weightings(self.graph, self.query.sign)
        return UNWEIGHTED if self.query.weight is None else (self._by_edge(self.weights[0]),)

    def _by_edge(self, values: Array) -> Array:
        return sum_by(self.graph.edge_of_record, values, self.graph.n_edges)

    @cached_property
    def labels(self) -> tuple[Array, list[Any]]:
        """Each vertex's code, and the labels that codes stand for."""
        return vertex_labels(self.graph, str(self.query.label))

    @cached_property
    def ends(self) -> list[list[int] | None]:
        return [numbered_ends(self.graph, own) for own in (self.query.source, self.query.target)]

    @property
    def merges_directions(self) -> bool:
        """Whether a route and its reverse are one to the caller."""
        query = self.query
        has_ends = self.ends != [None, None] or query.tally == Need.BY_ENDS
        return not (self.graph.directed or query.oriented or has_ends)

    @property
    def runs_backwards(self) -> bool:
        """The fast methods follow the paths that have only a target from there."""
        return self.ends[0] is None and self.ends[1] is not None and not self.is_searched

    @property
    def divisor(self) -> int:
        """How many times the pieces' sums hold each route."""
        is_ordered = self.where.time is not None and self.where.ordered
        return (1 + (self.merges_directions and not is_ordered)) * len(self._sign_terms)

    @cached_property
    def _asked(self) -> set[str]:
        """The query's needs, less those that `pose` has met or that change nothing."""
        where, needs = self.where, self.query.needs - {"avoid", "rings"}
        if where.rings:
            needs -= {*_REQUIRING, Need.CHORDLESS}
        if Need.CHORDLESS not in needs:
            needs -= {Need.AVOID_EDGES}
        needs -= {
            name for name in (Need.ALL_OF, Need.EDGES, Need.AVOID_EDGES) if not getattr(where, name)
        }
        if where.distinct and not chooses_records(where):
            signs = {self.query.sign, where.sign and where.sign[0]} - {None}
            if not any(np.logical_and(*edge_signs(self.graph, str(own))).any() for own in signs):
                needs -= {Need.DISTINCT}
        if Need.DISTINCT in needs and self.query.weight is not None:
            raise CyclescopeError(
                "With `distinct` no one choice of records stands for a cycle, so it has no weight."
            )
        return needs

    @cached_property
    def _roots_and_sets(self) -> tuple[list[int] | None, list[Array]]:
        """Vertices, one of which is on each cycle; and sets of edges, of which it uses one each."""
        graph, where, roots = self.graph, self.where, None
        if not self._asked & _REQUIRING:
            return None, []
        groups = [[v] for v in where.all_of] + (
            [] if where.any_of is None else [list(where.any_of)]
        )
        if not self.query.paths:
            if groups and len(groups[0]) <= _MOST_ROOTS:
                roots = groups.pop(0)
            elif where.edges:
                roots = [where.edges[0][0]]
        sets = [edges_at(graph, own) for own in groups[: _MOST_SETS + 1]]
        required = edges_of(graph, where.edges[: _MOST_SETS + 1])
        return roots, sets + [marks(graph.n_edges, edge) for edge in required]

    @cached_property
    def is_searched(self) -> bool:
        """Whether it goes to the general search."""
        asked, sign, n_sets = self._asked, self.where.sign, len(self._roots_and_sets[1])
        return (
            self.for_search
            or not asked <= {*ROUTES, *TALLIES, *_REQUIRING, Need.SIGN, Need.SEVERAL_ENDS}
            or {Need.SEVERAL_ENDS, Need.BY_LABEL} <= asked
            or (sign is not None and self.query.sign not in (None, sign[0]))
            or n_sets > _MOST_SETS
            or (n_sets > 1 and self.graph.n_edges << n_sets > _MOST_EDGES_IN_TERMS)
        )

    @cached_property
    def needs(self) -> frozenset[str]:
        needs, where = set(self._asked), self.where
        if not self.is_searched:
            needs |= {Need.WEIGHT} if where.sign else set()
            needs |= {Need.THROUGH} if self._roots_and_sets[0] is not None else set()
            needs -= {*_REQUIRING, Need.SIGN, Need.SEVERAL_ENDS}
        elif Need.ALL_OF in needs and len(where.all_of) == 1 and not self.query.paths:
            needs = needs - {Need.ALL_OF} | {Need.THROUGH}
        return frozenset(needs)

    @cached_property
    def _sign_terms(self) -> list[tuple[int, Weightings]]:
        """Factors with weightings. A count that is split by the same signs needs no more terms."""
        if self.where.sign is None or self.is_searched or self.query.sign is not None:
            return [(1, self.weightings)]
        attribute, sign = self.where.sign
        both, balance = sign_weightings(self.graph, attribute)
        if self.query.weight is not None:
            signs = record_signs(self.graph, attribute)
            both, balance = self._by_edge(self.weights[0]), self._by_edge(self.weights[0] * signs)
        return [(1, (None if (both == 1).all() else both,)), (sign, (balance,))]

    @cached_property
    def links(self) -> Links:
        query, where = self.query, self.where
        if not self.is_searched or not (
            chooses_records(where) or self._asked & {Need.SIGN, Need.DISTINCT}
        ):
            return edges_as_links(self.graph, self.weightings)
        weights = None if query.weight is None else self.weights[0]
        return chosen_links(self.graph, where, weights, query.sign)

    @cached_property
    def _first_searched(self) -> int:
        """Shorter cycles need no search."""
        if self.query.paths:
            return 1
        has_pairs = self.graph.directed or (self.query.oriented and len(self.where.edges) < 2)
        has_pairs &= self.is_searched and not self.where.rings
        return 2 if has_pairs and self.links.are_choices else 3

    @cached_property
    def problem(self) -> Problem:
        query, added = self.query, 0 if self.is_searched else added_length(*self.ends)
        shortest = max(self._first_searched, query.min_length)
        problem = Problem(
            [], self.longest + added, self.graph.directed, self.needs, shortest + added, added
        )
        try:
            pieces = self._searched_pieces() if self.is_searched else self._reduced_pieces()
        except Cancelled:
            return replace(problem, is_abandoned=True)
        if query.tally is not None:
            pieces = [replace(piece, tally=_TALLIES[query.tally]) for piece in pieces]
        if query.tally == Need.BY_LABEL:
            pieces = [replace(piece, labels=self.labels[0][piece.vertices]) for piece in pieces]
        return replace(problem, pieces=pieces)

    def _reduced_pieces(self) -> list[Piece]:
        graph, (roots, sets), pieces = self.graph, self._roots_and_sets, []
        for sign, weightings in self._sign_terms if self.longest >= self._first_searched else ():
            for factor, kept in exclusions(graph.n_edges, sets):
                if self.where.rings:
                    own = separate_cycles(graph, self._rings, weightings)
                elif self.query.paths:
                    own = path_terms(graph, kept, weightings, self.ends[0], self.ends[1])
                else:
                    own = cycle_terms(graph, kept, weightings, roots)
                pieces += own if sign * factor == 1 else [replace(p, factor=-1) for p in own]
        return pieces

    def _searched_pieces(self) -> list[Piece]:
        graph, where, paths, links = self.graph, self.where, self.query.paths, self.links
        required, roots = edges_of(graph, where.edges), self.ends[0]
        if not paths and not where.rings:
            roots = where.all_of[:1] or [own[0] for own in where.edges[:1]] or where.any_of
        if (required < 0).any() or [] in self.ends or self.longest < self._first_searched:
            return []
        if where.rings:
            pieces = separate_cycles(graph, self._rings, UNWEIGHTED)
        elif paths or links.are_choices or (roots is not None and len(roots) != 1):
            is_free = paths or (self._first_searched == 2 and not graph.directed)
            usable = np.ones(graph.n_edges, bool) if is_free else lies_on_a_cycle(graph)
            pieces = search_piece(graph, usable, None if roots is None else np.array(roots), paths)
        elif roots is None:
            # A chord lies in the same block as its cycle, so the usual pieces hold all chords.
            pieces = cycle_pieces(graph, as_one=self.for_search)
        else:
            pieces = through_pieces(graph, roots[0])
        rules = Rules(
            links,
            self.merges_directions,
            Need.CHORDLESS in self._asked,
            tuple(quotas(graph, where, self._asked, () if paths or roots is None else (*roots,))),
            None if self.ends[1] is None else marks(graph.n_vertices, self.ends[1]),
        )
        needed = set(where.all_of if Need.ALL_OF in self._asked else ())
        return [
            replace(piece, rules=rules, weightings=(None,) * len(links.weightings))
            for piece in pieces
            if not needed or np.isin(list(needed), piece.vertices).all()
        ]

    @cached_property
    def _rings(self) -> list[Array]:
        return wanted_rings(self.whole, self.graph, self.where, self.longest, self.deadline.check)

    @cached_property
    def _short_edges(self) -> dict[int, Array]:
        """By length, a row of edges for each of the cycles that need no search."""
        graph, tails, heads = self.graph, self.graph.tails, self.graph.heads
        has_any = not (self.query.paths or self.where.rings)
        has_pairs = graph.directed or self.query.oriented
        has_pairs &= has_any and not (self.is_searched and self.links.are_choices)
        there = back = np.flatnonzero((tails < heads) & has_pairs)
        if graph.directed and len(there):
            back = edges_between(graph, heads[there], tails[there])
        found = {1: np.flatnonzero((tails == heads) & has_any)[:, None]}
        found[2] = np.column_stack([there, back])[back >= 0]
        return {
            length: edges[
                has_required(graph, self.where, np.hstack([tails[edges], heads[edges]]), edges)
            ]
            for length, edges in found.items()
        }

    def short_cycles(self, weighting: int = 0) -> dict[int, Short]:
        graph, found = self.graph, {}
        for length, edges in self._short_edges.items():
            terms, chosen, links = self._sign_terms, edges, None
            if length == 1 and self.is_searched and self.links.are_choices:
                links = chosen = self.links.alone(marks(graph.n_edges, edges))[:, None]
                terms, edges = [(1, self.links.weightings)], self.links.edges[links]
            products = sum(factor * _products(own[weighting], chosen) for factor, own in terms)
            ends = (graph.tails[edges[:, 0]], graph.heads[edges[:, 0]])
            found[length] = Short(*ends, np.asarray(products) // len(terms), edges, links)
        return found

    @cached_property
    def short_totals(self) -> list[dict[int, int]]:
        """For each weighting."""
        return [
            {length: int(own.products.sum()) for length, own in self.short_cycles(w).items()}
            for w in range(len(self.weightings))
        ]


def _products(weights: Array | None, rows: Array) -> Array:
    if weights is None:
        return np.ones(len(rows), np.int64)
    own = weights[rows]
    is_small = own.dtype != object and np.abs(own).max(initial=0) < 2**15
    return np.asarray((own if is_small else own.astype(object)).prod(axis=1))
