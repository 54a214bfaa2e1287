"""The cheapest edges or vertices whose removal breaks every cycle, or every chosen one."""

import math
import threading
from collections.abc import Callable, Collection, Iterable
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..basics.arrays import Array
from ..checks import checks_keywords
from ..errors import CyclescopeError, printable, quoted
from ..graphs.graph import Graph, edges_between
from ..kernels.compiling import CAN_COMPILE
from ..methods.cuts.annealing import Annealer
from ..methods.cuts.forests import outside_a_forest, rows_for_a_forest
from ..methods.cuts.hitting import Hitting, take_turns
from ..methods.cuts.missing import MissedCycles
from ..methods.cuts.network import Network, Ready
from ..methods.cuts.programmes import Rows, Solver
from ..methods.cuts.reducing import Reduction, reduced, settled
from ..methods.general.interpreting import interpreted
from ..preparing.conversion import as_graph
from ..running.controls import Controls, Progress, Reporter
from ..running.deadline import Cancelled, Deadline
from ..running.loading import KernelSet, is_loaded, load
from ..running.warmup import GROUNDWORK
from .costs import Costs
from .docstrings import documented
from .listing import batches
from .posing import pose
from .query import Query
from .where import Where, conditions, joined

_METHOD = "cuts"
_FIRST_SWEEPS = 6
_PLAIN_STEPS = 300_000
_FIRST_LISTED, _MOST_CELLS_LISTED = 2000, 2_000_000
_MOST_SHOWN = 20


@dataclass(frozen=True)
class Cut:
    """What `break_cycles` gives. It breaks the cycles, whether or not it is complete."""

    removed: list[Any]
    """Pairs (source, target), or the names of vertices."""
    cost: Any
    lower_bound: Any
    """No cut costs less."""
    complete: bool
    """Whether it is proved to be the least."""


@checks_keywords()
@documented
def break_cycles(
    graph: object,
    remove: str = "edges",
    cost: str | None = None,
    max_length: int | None = None,
    *,
    keep: Collection[Any] = (),
    where: Where | None = None,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
    time_limit: float | None = 60,
) -> Cut:
    """Find the cheapest edges or vertices whose removal breaks every cycle.

    With `max_length` or `where`, only those cycles must be broken, as they are before the cut.
    An edge goes with all its records.

    Parameters
    ----------
    $graph
    remove : {"edges", "vertices"}
        What is cut.
    cost : str, optional
        An attribute of what is cut, 0 or more. Parallel records' costs add. By default each is 1.
    $max_length
    keep : collection of (source, target), or of vertices
        These may not be cut. A cycle of nothing else is an error.
    $where
    $steering

    Returns
    -------
    Cut
        `removed`, its `cost`, a `lower_bound` on any cut's, and whether it is `complete`: proved
        to be the least. It is a real cut even if it was stopped.

    Examples
    --------
    >>> arcs = as_graph([("a", "b"), ("b", "a"), ("b", "c"), ("c", "a")], directed=True)
    >>> break_cycles(arcs)
    Cut(removed=[('a', 'b')], cost=1, lower_bound=1, complete=True)
    """
    controls = Controls(threads=threads, progress=progress, cancel=cancel, time_limit=time_limit)
    if remove not in ("edges", "vertices"):
        raise CyclescopeError(f"`remove` is 'edges' or 'vertices', not {quoted(remove)}.")
    graph, of_vertices = as_graph(graph), remove == "vertices"
    query, costs = Query(max_length, joined(where)), Costs(graph, of_vertices, cost, keep)
    breaker = _Breaker(graph, query, of_vertices, costs, controls)
    with suppress(Cancelled):
        breaker.run()
    cut = breaker.so_far()
    if controls.progress and cut.complete:
        controls.progress(Progress(query.longest(graph.n_vertices), 1.0, 0.0, _METHOD, cut))
    return cut


class _ChosenCycles:
    """The shortest of those that a cut misses, as arrays of items. Each call may give more."""

    def __init__(self, graph: Graph, query: Query, of_vertices: bool, deadline: Deadline) -> None:
        self._graph, self._query, self._of_vertices = graph, query, of_vertices
        self._deadline, self._n_wanted = deadline, _FIRST_LISTED

    def named(self, items: Array) -> list[Any]:
        graph = self._graph
        if self._of_vertices:
            return list(graph.names[items].tolist())
        ends = (graph.names[own[items]].tolist() for own in (graph.tails, graph.heads))
        return list(zip(*ends, strict=True))

    def left(self, cut: Array, deadline: Deadline) -> Any:
        where, name = self._query.where, "avoid" if self._of_vertices else "avoid_edges"
        avoided: dict[str, Any] = {name: (*getattr(where, name), *self.named(cut))}
        query = replace(self._query, where=replace(where, distinct=True, **avoided))
        return batches(pose(self._graph, query, deadline, for_search=True, quiet=True))

    def __call__(self, shares: Array) -> list[Array]:
        found, n_cells = list[Array](), 0
        for routes, _ in self.left(shares > 0.5, self._deadline):
            if not self._of_vertices:
                routes = edges_between(self._graph, routes, np.roll(routes, -1, axis=1))
            found, n_cells = [*found, *routes], n_cells + routes.size
            if len(found) >= self._n_wanted or n_cells > _MOST_CELLS_LISTED:
                self._n_wanted += self._n_wanted // 4
                break
        return found


class _Breaker:
    """It holds a real cut from the start: at worst, all that may go and lies on a cycle."""

    def __init__(
        self,
        graph: Graph,
        query: Query,
        of_vertices: bool,
        costs: Costs,
        controls: Controls,
    ) -> None:
        self._costs, self._deadline = costs, controls.deadline
        self._plain_steps = 0 if is_loaded([CUTS]) else _PLAIN_STEPS if CAN_COMPILE else math.inf
        self._longest = query.longest(graph.n_vertices)
        self._check = Reporter(controls, self._progress).check
        self._chosen = _ChosenCycles(graph, query, of_vertices, self._deadline)
        posed = pose(graph, query)
        self._are_all = self._longest >= graph.n_vertices
        self._are_all &= conditions(query.where).keys() <= {"avoid", "avoid_edges", "distinct"}
        whole = Network(
            graph.n_vertices, graph.tails, graph.heads, graph.directed, of_vertices, costs.values
        )
        edges = edges_between(graph, posed.graph.tails, posed.graph.heads)
        is_left = whole.on_cycles(np.bincount(edges, minlength=graph.n_edges) > 0)
        self._network, self._items = whole.only(np.flatnonzero(is_left))
        may_go = self._network.costs < np.inf
        self._has_kept_cycles = (
            not may_go.all() and self._network.on_cycles(self._network.edges_left(may_go)).any()
        )
        if self._has_kept_cycles:
            self._refuse_a_kept_cycle(graph, of_vertices)
        self._reduction = settled(self._network, may_go)
        self._parts: list[tuple[Hitting, Array]] = []
        self._is_sure = not len(self._items)  # That the forced items are in a least cut.

    def _refuse_a_kept_cycle(self, graph: Graph, of_vertices: bool) -> None:
        what = "vertices" if of_vertices else "edges"
        try:
            left = self._chosen.left(
                self._costs.values < np.inf, Deadline() if self._are_all else self._deadline
            )
            batch = next(left, None)
        except Cancelled:
            raise CyclescopeError(
                f"It was stopped before it knew whether any cut can spare the kept {what}."
            ) from None
        if batch is not None:
            names = [printable(str(name)) for name in graph.names[batch.vertices[0]]]
            shown = [*names[:_MOST_SHOWN], *"…" * (len(names) > _MOST_SHOWN), names[0]]
            cycle = (" -> " if graph.directed else " -- ").join(shown)
            raise CyclescopeError(f"The cycle {cycle} has only kept {what}, so nothing breaks it.")

    def run(self) -> None:
        if self._is_sure:
            return
        parts = [] if self._has_kept_cycles else self._cut_all()
        with closing(Solver(self._check)) as solver:
            if self._are_all:
                take_turns(
                    [own.proving(solver, self._more_rows(part)) for own, part, _ in parts],
                    [own.annealing(annealer) for own, _, annealer in parts],
                    self._check,
                )
            else:
                cut, costs = np.zeros(len(self._costs.values), bool), self._costs.values
                cut[self._cut()] = True
                hitting = Hitting(costs, cut, self._chosen, self._costs.are_whole)
                self._items, self._is_sure = np.arange(len(cut)), True
                self._reduction = Reduction(self._network._replace(costs=costs), self._items)
                self._parts = [(hitting, self._items)]
                take_turns([hitting.proving(solver)], [], self._check)

    def _cut_all(self) -> list[tuple[Hitting, Network, Annealer]]:
        """A first cut of all cycles, in parts that can be improved apart."""
        network, found, parts = self._network, [], []
        if not (network.directed or network.cuts_vertices):
            reduction = settled(network, outside_a_forest(network))
        else:
            reduction = reduced(network, self._deadline.is_set)
            for part, items in reduction.network.parts():
                annealer = Annealer(part, self._ready)
                missed = MissedCycles(part, self._ready, self._check)
                hitting = Hitting(part.costs, annealer.best_cut, missed, self._costs.are_whole)
                found.append((hitting, part, annealer))
                parts.append((hitting, items))
        self._reduction, self._parts, self._is_sure = reduction, parts, self._are_all
        for hitting, _, annealer in found:
            for _ in annealer.cooled(_FIRST_SWEEPS, from_hot=False):
                hitting.offer(annealer.best_cut)
                self._check()
        return found

    def _more_rows(self, part: Network) -> Iterable[Rows]:
        return () if part.directed else rows_for_a_forest(part, self._check)

    def _ready(self, kernel: Any, steps: int) -> Any:
        """Plain Python, for as long as that is quicker than waiting for the kernels."""
        self._plain_steps -= steps
        if self._plain_steps > 0:
            return interpreted(kernel)
        load([GROUNDWORK, CUTS], self._deadline)
        return kernel

    def _cut(self) -> Array:
        cut = np.zeros(len(self._reduction.network.costs), bool)
        for own, items in self._parts:
            cut[items] = own.cut
        return np.asarray(self._items[self._reduction.cut_for(cut)])

    def so_far(self) -> Cut:
        items, hittings = self._cut(), [own for own, _ in self._parts if not own.is_proved]
        cost, gap = self._costs.of(items), sum((own.cost - own.bound for own in hittings), 0.0)
        bound = self._costs.less(items, gap) if self._is_sure else 0 * cost
        return Cut(self._chosen.named(items), cost, bound, self._is_sure and not hittings)

    def _progress(self) -> Progress:
        return Progress(self._longest, 0.0, None, _METHOD, self.so_far())


def _cut_a_toy() -> None:
    ready: Ready = lambda kernel, _: kernel  # noqa: E731
    toy = Network(2, np.array([0, 1]), np.array([1, 0]), True, False, np.ones(2))
    list(Annealer(toy, ready).cooled(2))
    MissedCycles(toy, ready, lambda: None)(np.zeros(2))


CUTS = KernelSet("cuts", _cut_a_toy, 5.0)
