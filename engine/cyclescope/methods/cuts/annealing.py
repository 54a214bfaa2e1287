"""Simulated annealing on an order of the vertices, which are points between 0 and 1.

Of edges, those that run backwards are cut, and each vertex in turn moves to a gap between its
neighbours. Of vertices, those left in the order have no arc backwards (Galinier, Lemamou and
Bouzidi, 2013) or, if undirected, at most one neighbour before them (Qin and Zhou, 2014). A cut
one may come back, and push out those in its way.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csgraph

from ...basics.arrays import Array
from ...kernels.blocks import group_by
from ...kernels.bundles import bundle
from ...kernels.compiling import inlined, kernel, subroutine
from .network import Network, Ready

_CUT = -1.0  # As a vertex's place.
_HOT, _COLD = 0.3, 0.09  # Temperatures, for costs of 1.
_ARCS_PER_CALL = 200_000
_PLAIN_STEPS_PER_ARC = 40


@bundle
class _Order(NamedTuple):
    """Each vertex lists its neighbours in and out together."""

    directed: bool
    cuts_vertices: bool
    start: Array
    ends: Array
    rises: Array  # What it costs more to stand after that neighbour: above 0 for an arc out.
    costs: Array
    places: Array
    best_places: Array
    totals: Array  # The cost now and the least so far, both from that at the start.
    chances: Array
    seed: Array


class Annealer:
    def __init__(self, network: Network, ready: Ready) -> None:
        self._network, self._ready, costs = network, ready, network.costs
        usual = costs[(costs > 0) & (costs < np.inf)]
        usual = usual if len(usual) else np.ones(1)
        self._heat = _HOT * usual.mean(), _COLD * np.sort(usual)[len(usual) // 10]
        costs = np.minimum(costs, 100 * usual.sum())
        weights = np.ones(len(network.tails)) if network.cuts_vertices else costs
        start, order = group_by(np.append(network.tails, network.heads), network.n_vertices)
        ends = np.append(network.heads, network.tails)[order].astype(np.int32)
        places = _first_places(network, weights)
        self._order = _Order(
            network.directed,
            network.cuts_vertices,
            start.astype(np.int32),
            ends,
            np.append(weights, -weights)[order],
            costs,
            places,
            places.copy(),
            totals=np.zeros(2),
            chances=np.zeros(network.n_vertices * 2 + 1),
            seed=np.ones(1, np.int64),
        )

    @property
    def best_cut(self) -> Array:
        network, places = self._network, self._order.best_places
        if network.cuts_vertices:
            return np.asarray(places == _CUT)
        return np.asarray(places[network.tails] >= places[network.heads])

    def cooled(self, n_sweeps: int, from_hot: bool = True) -> Iterator[None]:
        """It yields now and then. The last sweeps take only what is better."""
        heats = np.geomspace(self._heat[not from_hot], self._heat[1], n_sweeps)
        heats[-2:] /= 100
        n_arcs = len(self._order.ends)
        for own in np.array_split(heats, min(n_sweeps, 1 + n_sweeps * n_arcs // _ARCS_PER_CALL)):
            self._spread_out()
            self._ready(_sweep, _PLAIN_STEPS_PER_ARC * n_arcs * len(own))(self._order, own)
            yield

    def _spread_out(self) -> None:
        """Places that keep falling between close neighbours would run out of digits."""
        places = self._order.places
        present = np.flatnonzero(places != _CUT)
        ranks = np.unique(places[present], return_inverse=True)[1]
        places[present] = (ranks + 0.5) / len(places)


def _first_places(network: Network, weights: Array) -> Array:
    """An order in which nothing that must stay is cut."""
    n, tails, heads = network.n_vertices, network.tails, network.heads
    may_go = network.costs < np.inf
    order = np.argsort(np.bincount(heads, weights, n) - np.bincount(tails, weights, n))
    if (stays := network.edges_left(may_go)).any():
        if not network.directed:
            forest = network.matrix(1.0 * stays)
            forest.eliminate_zeros()
            roots = np.unique(csgraph.connected_components(forest, False)[1], True)[1]
            order = np.argsort(csgraph.dijkstra(forest, False, roots, min_only=True))
        else:
            order = network.in_order(stays, order)
    places = np.empty(n)
    places[order] = (np.arange(n) + 0.5) / n
    return np.where(may_go, _CUT, places) if network.cuts_vertices else places


@kernel
def _sweep(order: _Order, heats: Array) -> None:
    for heat in heats:
        for v in range(len(order.places)):
            if not order.cuts_vertices:
                order.totals[0] += _move(order, v, heat)
            elif order.places[v] == _CUT:
                order.totals[0] += _bring_back(order, v, heat)
            else:
                _shift(order, v, order.places[v])
        if order.totals[0] < order.totals[1]:
            order.totals[1] = order.totals[0]
            for v in range(len(order.places)):
                order.best_places[v] = order.places[v]


@inlined
def _uniform(order: _Order) -> float:
    """Lehmer's generator, which plain Python can run too."""
    order.seed[0] = order.seed[0] * 48271 % 2147483647
    return float(order.seed[0] / 2147483647)


@subroutine
def _move(order: _Order, v: int, heat: float) -> float:
    """Draw one of the vertex's gaps by Boltzmann's weights. Gives the rise in cost."""
    first, stop, places = order.start[v], order.start[v + 1], order.places
    _sort_neighbours(order, first, stop)
    cost, least, before = 0.0, 0.0, 0.0
    for arc in range(first, stop):
        cost += order.rises[arc]
        least, before = min(least, cost), cost if places[order.ends[arc]] < places[v] else before
    cost, low, total = 0.0, 0.0, 0.0
    for arc in range(first, stop + 1):
        high = places[order.ends[arc]] if arc < stop else 1.0
        if cost - least < 20 * heat:
            total += (high > low) * (math.exp((least - cost) / heat) if cost > least else 1.0)
        order.chances[arc - first], low = total, high
        cost += order.rises[arc] if arc < stop else 0.0
    goal, arc, cost, low = _uniform(order) * total, first, 0.0, 0.0
    while arc < stop and order.chances[arc - first] <= goal:
        cost, low, arc = cost + order.rises[arc], places[order.ends[arc]], arc + 1
    high = places[order.ends[arc]] if arc < stop else 1.0
    return cost - before if total > 0 and _place_between(order, v, low, high) else 0.0


@inlined
def _sort_neighbours(order: _Order, first: int, stop: int) -> None:
    """Shell's sort. They are mostly in order still."""
    ends, rises, gap = order.ends, order.rises, stop - first + 2
    while gap > 1:
        gap = gap // 5 | 1
        for arc in range(first + gap, stop):
            u, rise, place = ends[arc], rises[arc], arc
            while place - gap >= first and order.places[ends[place - gap]] > order.places[u]:
                ends[place], rises[place], place = (
                    ends[place - gap],
                    rises[place - gap],
                    place - gap,
                )
            ends[place], rises[place] = u, rise


@inlined
def _place_between(order: _Order, v: int, low: float, high: float) -> bool:
    place = low + _uniform(order) * (high - low)
    if low < place < high:
        order.places[v] = place
    return low < place < high


@subroutine
def _shift(order: _Order, v: int, place: float) -> None:
    """To anywhere between the neighbours on either side of this place."""
    low, high = 0.0, 1.0
    for arc in range(order.start[v], order.start[v + 1]):
        other = order.places[order.ends[arc]]
        low, high = (max(low, other), high) if other <= place else (low, min(high, other))
    _place_between(order, v, low, high)


@subroutine
def _bring_back(order: _Order, v: int, heat: float) -> float:
    """Next to its last neighbour in, or its first out; if undirected, just after its first."""
    first, stop, places = order.start[v], order.start[v + 1], order.places
    follows = order.directed and _uniform(order) < 0.5
    beside = 0.0 if follows else 1.0
    for arc in range(first, stop):
        other = places[order.ends[arc]]
        if other != _CUT and (not order.directed or (order.rises[arc] < 0) == follows):
            beside = max(beside, other) if follows else min(beside, other)
    beside = 0.0 if beside == 1 and not order.directed else beside
    rise, n_pushed, low, high = -order.costs[v], 0, 0.0, 1.0
    for arc in range(first, stop):
        u, other = order.ends[arc], places[order.ends[arc]]
        is_before = other < beside or (other == beside and (follows or not order.directed))
        if other == _CUT:
            continue
        if order.directed:
            is_in_the_way = is_before == (order.rises[arc] > 0)
        else:
            is_in_the_way = not is_before and _follows_one(order, u)
        if is_in_the_way:
            rise, order.chances[n_pushed], n_pushed = rise + order.costs[u], u, n_pushed + 1
        else:
            low, high = (max(low, other), high) if is_before else (low, min(high, other))
    if rise > 0 and _uniform(order) > math.exp(-rise / heat):
        return 0.0
    if not _place_between(order, v, low, high):
        return 0.0
    for i in range(n_pushed):
        places[int(order.chances[i])] = _CUT
    return float(rise)


@inlined
def _follows_one(order: _Order, v: int) -> bool:
    for arc in range(order.start[v], order.start[v + 1]):
        if _CUT < order.places[order.ends[arc]] < order.places[v]:
            return True
    return False
