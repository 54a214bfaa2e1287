"""A piece and its rules, as the arrays of the general search."""

import math
from functools import cached_property
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from scipy.sparse import csgraph

from ...basics.arrays import Array, concatenated_ranges, reserve
from ...kernels.blocks import group_by
from ...kernels.residues import WRAPPING
from ...kernels.search import ANYWHERE, BACK_TO_ROOT
from ...kernels.tally import BY_WORD, TOTAL
from ...problems.pieces import Piece, residues
from ...problems.rules import SPLIT_SIGN, WANTED_SIGN, Links, Rules
from . import choices, state
from .choices import NEVER, Chooser, Conditions
from .state import Arcs, Goal, Judge, Limits, Stack, Table, Timeline

_MOST_LEVELS, _MOST_BOUNDS = 16, 4_000_000
_SLACK = 1e-9  # Limits only prune, so they leave room for rounding.
_LAYOUTS: WeakKeyDictionary[Piece, "Layout"] = WeakKeyDictionary()


def layout_of(piece: Piece) -> "Layout":
    if piece not in _LAYOUTS:
        _LAYOUTS[piece] = Layout(piece)
    return _LAYOUTS[piece]


def needs_a_judge(piece: Piece) -> bool:
    rules = piece.rules
    has_conditions = rules is not None and (rules.links.are_choices or len(rules.quotas) > 0)
    is_weighted = any(w is not None for w in (rules.links if rules else piece).weightings)
    return has_conditions or is_weighted or piece.tally != TOTAL


class Scores(NamedTuple):
    """By link and by edge, where less is better. The kinds are in `choices`."""

    kind: int
    of_links: Array
    of_edges: Array


def new_goal(n: int = 0, n_arcs: int = 0, n_levels: int = 0) -> Goal:
    """The arrays to work in, for so many vertices. What is known of the costs is left blank."""

    def new_table() -> Table:
        return Table(
            np.array([state.UNMADE, 0]), np.zeros(2), _ints(np.zeros(n)), np.full(n, np.inf)
        )

    nothing = np.zeros(0)
    return Goal(
        is_set=n > 0,
        takes_max=False,
        steps_per_root=0,
        top_gain=0.0,
        least_start=0.0,
        ceilings=np.full(2, np.inf),
        cells=np.array([0, 0, 0, n_arcs, 0]),
        costs=nothing,
        sources=_ints(nothing),
        reduced=nothing,
        ends=_ints(nothing),
        potentials=nothing,
        gains=nothing,
        later_gains=nothing,
        cheapest=np.zeros(n),
        by_arcs=reserve((n * (n_levels > 0), n_levels), np.float64),
        spent=np.zeros(n + 1),
        gained=np.zeros(n + 1),
        of_root=new_table(),
        of_path=new_table(),
        heap=np.zeros(2 * n + n_arcs, np.int32),
        heap_keys=np.zeros(2 * n + n_arcs),
    )


def _ints(values: Any) -> Array:
    return np.array(values, np.int32)


_NO_GOAL = new_goal()


def with_goal(judge: Judge, goal: Goal, scores: Scores) -> Judge:
    conditions = judge.conditions._replace(
        scores=scores.of_links,
        edge_scores=scores.of_edges,
        score_kind=scores.kind,
        is_filtered=True,
    )
    return judge._replace(conditions=conditions, goal=goal)


def _step_reach(low: float, high: float, longest: int) -> Array:
    ratios = np.clip([low, high], 1e-300, 1e300)
    logs = np.arange(1, longest + 2)[:, None] * np.log(ratios)
    reach = np.exp(np.clip(logs, -1e3, 700))
    least, most = np.minimum(reach[:, 0], ratios[0]), np.maximum(reach[:, 1], ratios[1])
    return np.column_stack(
        [least * (1 - _SLACK), np.where(most < 1e300, most, np.inf) * (1 + _SLACK)]
    )


class Layout:
    """What all searches of one piece share. It must not hold the piece, which keeps it alive."""

    def __init__(self, piece: Piece) -> None:
        out, into, n = piece.out, piece.into, piece.n_vertices
        edges, self._vertices = piece.edges, piece.vertices
        if (rules := piece.rules) is None:
            edges = np.arange(len(piece.tails))
            links = Links(edges, len(edges), piece.weightings, np.zeros(len(edges), np.int32))
            rules = Rules(links, merges_directions=piece.symmetric and piece.tally != BY_WORD)
        self.rules, self._n_roots, is_paths = rules, piece.n_roots, piece.target != BACK_TO_ROOT
        sides = map(_ints, (out.start, out.ends, into.start, into.ends))
        self.arcs = Arcs(*sides, piece.symmetric, piece.ranked, is_paths)  # type: ignore[call-arg, arg-type]
        self._piece_edge_of_arc, self._edge_of_arc = _ints(out.edges), _ints(edges[out.edges])
        self._targets, self._home = np.zeros((2, n), np.int32)
        if is_paths:
            self._targets[:] = piece.target == ANYWHERE or np.arange(n) == piece.target
            if rules.targets is not None:
                self._targets[:] = rules.targets[piece.vertices]
            ends = np.flatnonzero(self._targets)
            away = csgraph.dijkstra(piece.matrix().T, indices=ends, unweighted=True, min_only=True)
            self._home[:] = np.where(np.isfinite(away), away, n) + 1

    @property
    def is_timed(self) -> bool:
        links = self.rules.links
        return links.is_ordered or bool(links.until[0] < len(links.until) - 1)

    @cached_property
    def _n_branches(self) -> int:
        n_groups = len(self._by_time[1]) if self.is_timed else 0
        return len(self.arcs.out_ends) + len(self.arcs.out_start) + n_groups

    def new_stack(
        self, split_at: int = 0, seed: int | None = None, one_way: bool | None = None
    ) -> Stack:
        n, cells = len(self.arcs.out_start), np.zeros(state.N_CELLS, np.int64)
        cells[state.LAST] = -1
        path, next_branch, stop_branch, n_closers, blocked, near = np.zeros((6, n), np.int32)
        away, queue = np.zeros((2, 2 * n), np.int32)
        return Stack(
            chordless=self.rules.chordless,
            one_way=self.rules.one_way if one_way is None else one_way,
            shuffles=seed is not None,
            looks_far=self._n_roots == 1,
            split_at=split_at,
            n_targets=int(self._targets.sum()),
            seed=np.array([seed or 0], np.int64),
            state=cells,
            branches=np.zeros(self._n_branches, np.int32),
            path=path,
            next_branch=next_branch,
            stop_branch=stop_branch,
            n_closers=n_closers,
            blocked=blocked,
            closes=self._targets.copy(),
            home=self._home.copy(),
            near=near,
            away=away,
            queue=queue,
        )

    def new_judge(self, longest: int, weighting: int = 0, modulus: int = WRAPPING) -> Judge:
        """`longest` is in vertices."""
        links, n, n_links = self.rules.links, len(self.arcs.out_start), len(self.rules.links.edges)
        weights, conditions = (
            links.weightings[weighting],
            self._conditions._replace(modulus=modulus),
        )
        if weights is not None:
            sizes = np.maximum(np.abs(weights), 1)
            sizes = np.minimum(sizes, 10**300) if sizes.dtype == object else sizes
            reduced = np.array(residues(weights, modulus), np.int64)
            conditions = conditions._replace(weights=reduced, sizes=sizes.astype(np.float64))
        signs = [1, -1 if weighting else 1][: len(links.weightings)]
        chooser = Chooser(
            np.zeros(choices.N_CELLS, np.int64),
            np.zeros(1),
            *np.zeros((4, n), np.int64),
            is_reached=np.zeros(n_links, np.int32),
            ways=np.zeros(n_links, np.int64),
            sizes=np.zeros(n_links),
        )  # type: ignore[misc]
        return Judge(
            conditions,
            chooser,
            self._new_limits(longest),
            self._new_timeline(),
            _NO_GOAL,
            edge_of_arc=self._edge_of_arc,
            piece_edge_of_arc=self._piece_edge_of_arc,
            branch_edges=np.zeros(self._n_branches, np.int32),
            taken=np.zeros(n, np.int32),
            classes=residues(np.array(signs), modulus),
            magnitude=np.zeros(1),
            wanted_sign=WANTED_SIGN * bool(links.wants_negative),
            is_timed=self.is_timed,
            are_choices=links.are_choices,
            is_weighted=weights is not None,
            distinct=links.distinct,
            merges_directions=self.rules.merges_directions and links.is_ordered,
        )

    @cached_property
    def _conditions(self) -> Conditions:
        links, n_links = self.rules.links, len(self.rules.links.edges)
        sign_mask = WANTED_SIGN * (links.wants_negative is not None)
        sign_mask += SPLIT_SIGN * (links.distinct and len(links.weightings) > 1)
        n_read = len(links.spreads) + len(links.totals) + len(links.products) + sign_mask
        return Conditions(
            links.start,
            _ints(links.times),
            _ints(links.until),
            _ints(np.bincount(links.until + 1, minlength=len(links.until) + 1).cumsum()[:-1]),
            _ints(links.gap_until),
            np.ones(n_links, np.int64),
            np.ones(n_links),
            _ints(links.signs),
            links.steps,
            links.spreads,
            links.totals,
            links.products,
            links.extremes(links.totals),
            links.extremes(links.products if (links.products > 0).all() else np.zeros(0)),
            np.zeros(0),
            np.zeros(0),
            choices.SUM,
            int(not links.ties),
            sign_mask,
            WRAPPING,
            links.is_ordered,
            bool(links.until[0] < len(links.until) - 1),
            links.is_ordered and not self.arcs.paths,
            bool(n_read or (self.is_timed and not links.is_ordered)),
            *map(float, (*links.step, links.spread, *links.total, *links.product)),
        )

    @cached_property
    def _sums(self) -> tuple[Array, Array, Array]:
        """The costs by edge and by vertex, and their ceilings."""
        links, rules, n = self.rules.links, self._conditions, len(self._vertices)
        sums: list[tuple[Any, Any, float]] = []
        for least, vertices, edges in self.rules.quotas:
            marks = 0 if vertices is None else vertices[self._vertices]
            sums.append((0 if edges is None else -1.0 * edges, -1.0 * marks, 0.5 - least))
        logs = [math.log(end) if end > 0 else -math.inf for end in links.product]
        for extremes, (low, high) in (
            (rules.total_extremes, links.total),
            (np.log(rules.product_extremes), logs),
        ):
            slack = _SLACK * (1 + np.abs(extremes).max(initial=0))
            if len(extremes):
                sums += [(extremes[:, 0], 0, high + slack), (-extremes[:, 1], 0, slack - low)]
        sums = [own for own in sums if own[2] < math.inf]
        costs, vertex_costs = np.zeros((links.n_edges, len(sums))), np.zeros((n, len(sums)))
        for k, (by_edge, by_vertex, _) in enumerate(sums):
            costs[:, k], vertex_costs[:, k] = by_edge, by_vertex
        return costs, vertex_costs, np.array([own[2] for own in sums], np.float64)

    def _new_limits(self, longest: int) -> Limits:
        (costs, vertex_costs, ceilings), n = self._sums, len(self._vertices)
        n_levels = 1 + max(min(longest, _MOST_LEVELS, _MOST_BOUNDS // n), 1)
        return Limits(
            costs,
            vertex_costs,
            ceilings,
            cheapest=costs.min(axis=0, initial=0) + vertex_costs.min(axis=0, initial=0),
            spent=np.zeros((longest + 1, len(ceilings))),
            rest=reserve((n_levels, n, len(ceilings)), np.float64),
            spread_extremes=self._spread_extremes,
            band=np.tile([0.0, np.inf], (longest + 1, 1)),
            step_reach=_step_reach(*self.rules.links.step, longest),
        )

    @cached_property
    def _spread_extremes(self) -> Array:
        return self.rules.links.extremes(self.rules.links.spreads)

    @cached_property
    def _by_time(self) -> tuple[Array, ...]:
        """The fields of a `Timeline` that never change."""
        links, arcs, n = self.rules.links, self.arcs, len(self._vertices)
        edges = self._edge_of_arc[: len(self._edge_of_arc) * self.is_timed]
        arc, link = concatenated_ranges(links.start[edges], links.start[edges + 1])
        arc, link = _ints(arc), _ints(link)
        order = group_by(links.times[link], len(links.until))[1]
        owners = np.repeat(np.arange(n, dtype=np.int32), np.diff(arcs.out_start))
        start, by_owner = group_by(owners[arc[order]], n)
        order = order[by_owner]
        arc, link = arc.take(order), link.take(order)
        values = links.steps.take(link) if len(links.steps) else np.ones(len(order))
        ends, edges = arcs.out_ends.take(arc), edges.take(arc)
        return _ints(start), _ints(links.times.take(link)), ends, edges, values

    def _new_timeline(self) -> Timeline:
        n, n_cells = len(self._vertices), 2 * self._n_branches * self.is_timed
        return Timeline(
            *self._by_time,
            *np.zeros((2, n_cells), np.int32),
            *np.zeros((2, n_cells)),
            place=np.zeros(n, np.int32),
            arrival=np.full(2 * n, NEVER, np.int32),
            is_queued=np.zeros(2 * n, np.int32),
        )  # type: ignore[misc]
