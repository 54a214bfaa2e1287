"""Rules that shrink a network and keep the cost of its least cut, after Levy and Low.

A loop must be cut, and parallel arcs are cut together. A vertex with a single way in merges into
the vertex before it, where some least cut does without what lies between; and likewise the way out.
A least cut takes exactly one of two opposite arcs, so only the difference of their costs matters.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array, distinct
from .forests import without_low_degrees
from .network import FORCED, SPARED, Network

_LEAST_PROGRESS = 0.01  # The share of the arcs that a round must take away, for another to follow.


class _Opposites(NamedTuple):
    """Marks on a network's arcs: those with an opposite, and those that are no dearer than it."""

    network: Network
    is_paired: Array
    is_left_out: Array

    def completed(self, cut: Array) -> Array:
        """A cut of the other arcs leaves an order, and one of each pair runs against it."""
        network = self.network
        places = np.argsort(
            network.in_order(~(cut | self.is_left_out), np.arange(network.n_vertices))
        )
        return np.where(self.is_paired, places[network.tails] > places[network.heads], cut)


class Reduction(NamedTuple):
    network: Network
    fates: Array
    """For each item of the first network: the item here that it is cut with, SPARED or FORCED."""
    opposites: _Opposites | None = None

    def cut_for(self, cut: Array) -> Array:
        """Marks on the first network's items, from marks on this one's."""
        cut = np.append(cut, [True, False])[self.fates]
        return cut if self.opposites is None else self.opposites.completed(cut)

    def then(self, network: Network, fates: Array) -> "Reduction":
        return self._replace(network=network, fates=np.append(fates, [FORCED, SPARED])[self.fates])


def settled(network: Network, cut: Array) -> Reduction:
    return Reduction(network, np.where(cut, FORCED, SPARED))


def reduced(network: Network, is_late: Callable[[], bool]) -> Reduction:
    """Each of its edges lies on a cycle. Once it is late, only the loops are taken out."""
    reduction = Reduction(network, np.arange(len(network.costs)))
    if not (network.cuts_vertices or is_late()):
        reduction = _without_opposites(network) or reduction
    own = reduction.network
    reduction = reduction.then(*_merged(own, np.arange(own.n_vertices), own.tails < 0))
    if not (network.directed or is_late()):
        return reduction.then(*without_low_degrees(reduction.network, is_late))
    while (n_arcs := len(reduction.network.tails)) and not is_late():
        for is_inward in (True, False):
            own = reduction.network
            reduction = reduction.then(*_merged(own, *_single_ways(own, is_inward)))
        if len(reduction.network.tails) > (1 - _LEAST_PROGRESS) * n_arcs:
            break
    return reduction


def _without_opposites(network: Network) -> Reduction | None:
    tails, heads, costs = network.tails, network.heads, network.costs
    opposite = network.matrix(np.arange(1.0, len(tails) + 1))[heads, tails].astype(int) - 1
    if not (is_paired := (opposite >= 0) & (tails != heads)).any():
        return None
    is_left_out = is_paired & (costs <= costs[opposite])
    costs = costs - np.where(is_paired & ~is_left_out, costs[opposite], 0)
    left, arcs = network._replace(costs=costs).only(np.flatnonzero(network.on_cycles(~is_left_out)))
    fates = np.full(len(tails), SPARED)
    fates[arcs] = np.arange(len(arcs))
    return Reduction(left, fates, _Opposites(network, is_paired, is_left_out))


def _single_ways(network: Network, is_inward: bool) -> tuple[Array, Array]:
    """The vertex into which each merges, and marks on the arcs between them."""
    n, costs = network.n_vertices, network.costs
    others, owners = (network.tails, network.heads)[:: 1 if is_inward else -1]
    is_single = np.bincount(owners, minlength=n)[owners] == 1
    if network.cuts_vertices:
        is_single &= costs[others] <= costs[owners]
    else:
        is_single &= costs >= np.bincount(others, costs, n)[owners]
    parents = np.arange(n)
    parents[owners[is_single]] = others[is_single]
    tops, least = parents, np.minimum(parents, np.arange(n))
    for _ in range(n.bit_length()):
        if (parents[tops] == tops).all():
            break
        tops, least = tops[tops], np.minimum(least, least[tops])
    tops = np.where(parents[tops] == tops, tops, least)  # A plain ring has no top.
    return tops, is_single & (tops[owners] != owners)


def _merged(network: Network, into: Array, is_spared: Array) -> tuple[Network, Array]:
    """The network that is left, and the fates of this one's items."""
    is_top = into == np.arange(network.n_vertices)
    number, n = np.cumsum(is_top) - 1, int(is_top.sum())
    tails, heads = number[into[network.tails]], number[into[network.heads]]
    is_loop, is_left = (tails == heads) & ~is_spared, tails != heads
    if network.cuts_vertices:
        is_forced = np.bincount(tails[is_loop], minlength=n) > 0
        is_left &= ~(is_forced[tails] | is_forced[heads])
    pairs, places = distinct(tails[is_left] * n + heads[is_left])
    if network.cuts_vertices:
        costs = network.costs[is_top]
        fates = np.where(is_top, np.where(is_forced[number], FORCED, number), SPARED)
    else:
        costs = np.bincount(places, network.costs[is_left], len(pairs))
        fates = np.where(is_loop, FORCED, SPARED)
        fates[is_left] = places
    left = network._replace(n_vertices=n, tails=pairs // n, heads=pairs % n, costs=costs)
    if network.cuts_vertices and is_loop.any():
        is_cyclic = left.on_cycles()
        left = left._replace(tails=left.tails[is_cyclic], heads=left.heads[is_cyclic])
    return left, fates
