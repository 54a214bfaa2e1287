"""Rules that shrink a network and keep the cost of its least cut, after Levy and Low.

A loop must be cut. A vertex with no way in or no way out is on no cycle. One with a single way in
merges into the vertex before it, where some least cut does without it; and likewise the way out.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from .network import Network

_Arc = tuple[float, Any]  # Its cost, and what it stands for: an item, or a pair of such things.
_VERTICES_BETWEEN_LOOKS = 1024


class Reduction(NamedTuple):
    network: Network
    forced: list[int]
    """Items of the first network that are cut whatever else is."""
    meanings: list[Any] | None = None

    def items_for(self, items: Iterable[int]) -> Iterator[int]:
        """The first network's, for some of the reduced one's."""
        return _flattened(items if self.meanings is None else map(self.meanings.__getitem__, items))


def _flattened(things: Iterable[Any]) -> Iterator[int]:
    waiting = list(things)
    while waiting:
        if isinstance(thing := waiting.pop(), tuple):
            waiting += thing
        else:
            yield thing


def reduced(network: Network, is_late: Callable[[], bool]) -> Reduction:
    """Once it is late, only the loops are taken out."""
    reducer = _Reducer(network)
    rule = reducer.cut_edges_at if not network.cuts_vertices else reducer.cut_vertex
    rule = rule if network.directed else reducer.cut_undirected
    n_taken = 0
    while reducer.waiting and (n_taken % _VERTICES_BETWEEN_LOOKS or not is_late()):
        rule(reducer.waiting.pop())
        n_taken += 1
    return reducer.result()


class _Reducer:
    def __init__(self, network: Network) -> None:
        self._network, self._forced, self._costs = network, list[Any](), network.costs.tolist()
        self._out: list[dict[int, _Arc]] = [{} for _ in range(network.n_vertices)]
        self._in = [dict[int, _Arc]() for _ in self._out] if network.directed else self._out
        costs = [0.0] * len(network.tails) if network.cuts_vertices else self._costs
        ends = zip(network.tails.tolist(), network.heads.tolist(), costs, strict=True)
        for item, (u, v, cost) in enumerate(ends):
            self._out[u][v] = self._in[v][u] = cost, item
        self.waiting = set(range(network.n_vertices))
        for v in network.tails[network.tails == network.heads].tolist():
            self._cut_loop(v, self._out[v][v])

    def cut_edges_at(self, v: int) -> None:
        ins, outs = self._in[v], self._out[v]
        if not (ins and outs):
            self._replace(v, [])
        elif len(ins) == 1 and _covers(ins, outs):
            self._replace(v, [(u, w, arc) for u in ins for w, arc in outs.items()])
        elif len(outs) == 1 and _covers(outs, ins):
            self._replace(v, [(u, w, arc) for u, arc in ins.items() for w in outs])

    def cut_vertex(self, v: int) -> None:
        ins, outs, costs = self._in[v], self._out[v], self._costs
        if any(not own or (len(own) == 1 and costs[min(own)] <= costs[v]) for own in (ins, outs)):
            self._replace(v, [(u, w, (0.0, 0)) for u in ins for w in outs])

    def cut_undirected(self, v: int) -> None:
        if len(others := self._out[v]) < 2:
            self._replace(v, [])
        elif len(others) == 2:
            u, w = others
            if w not in self._out[u] and min(self._costs[u], self._costs[w]) <= self._costs[v]:
                self._replace(v, [(u, w, (0.0, 0))])

    def _replace(self, v: int, arcs: list[tuple[int, int, _Arc]]) -> None:
        for own, others in ((self._out[v], self._in), (self._in[v], self._out)):
            for u in list(own):
                del others[u][v]
            self.waiting.update(own)
            own.clear()
        loops = []
        for u, w, arc in arcs:
            if (beside := self._out[u].get(w)) and not self._network.cuts_vertices:
                arc = arc[0] + beside[0], (arc[1], beside[1])
            self._out[u][w] = self._in[w][u] = arc
            loops += [(u, arc)] * (u == w)
        for loop in loops:
            self._cut_loop(*loop)

    def _cut_loop(self, v: int, arc: _Arc) -> None:
        self._forced.append(v if self._network.cuts_vertices else arc[1])
        del self._out[v][v]
        self._in[v].pop(v, None)
        if self._network.cuts_vertices:
            self._replace(v, [])

    def result(self) -> Reduction:
        network, forced = self._network, list(_flattened(self._forced))
        left = [
            (u, v, arc)
            for u, own in enumerate(self._out)
            for v, arc in own.items()
            if network.directed or u < v
        ]
        tails, heads = (np.array([own[side] for own in left], np.int32) for side in (0, 1))
        network = network._replace(tails=tails, heads=heads)
        if network.cuts_vertices:
            return Reduction(network, forced)
        costs = np.array([arc[0] for *_, arc in left])
        return Reduction(network._replace(costs=costs), forced, [arc[1] for *_, arc in left])


def _covers(only: dict[int, _Arc], others: dict[int, _Arc]) -> bool:
    """Whether the only arc on one side costs as much as all those on the other."""
    ((left, _),) = only.values()
    if left == np.inf:
        return True
    for cost, _ in others.values():
        if (left := left - cost) < 0:
            return False
    return True
