"""The cycles that a cut misses: those whose items are cut by shares that add up to less than 1."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array
from ...kernels.blocks import group_by
from ...kernels.bundles import bundle
from ...kernels.compiling import inlined, kernel, subroutine
from .network import Network, Ready

WHOLE = 1 - 1e-4  # Shares that add up to this count as 1.
_PASSES, _PLAIN_STEPS_PER_ARC = 120, 10  # A call looks at each arc about so many times at most.
_ITEMS_PER_ARC = 8  # So many fit in the cycles of one call.
_N_ROOTS_DONE, _N_FOUND = range(2)


@bundle
class _Search(NamedTuple):
    directed: bool
    start: Array
    ends: Array
    items: Array  # By arc: the edge, or the vertex that it enters.
    shares: Array  # By item.
    is_taken: Array  # By item: it is on a cycle that was found.
    roots: Array
    cells: Array
    stops: Array  # Of each cycle in `found`.
    found: Array
    # By vertex.
    distances: Array
    seen_from: Array  # The last root that reached it, plus 1. One that is on no such cycle has -1.
    parents: Array
    entries: Array
    queue: Array
    is_queued: Array


class MissedCycles:
    """Each call gives some short ones from all over the network, as arrays of items."""

    def __init__(self, network: Network, ready: Ready, check: Callable[[], None]) -> None:
        self._network, self._ready, self._check = network, ready, check
        self._chance = np.random.default_rng(0)

    def __call__(self, shares: Array) -> list[Array]:
        network, n = self._network, self._network.n_vertices
        edges = np.flatnonzero(network.on_cycles(network.edges_left(shares >= WHOLE)))
        tails, heads = network.tails[edges], network.heads[edges]
        if not network.directed:
            tails, heads = np.append(tails, heads), np.append(heads, tails)
        start, order = group_by(tails, n)
        arcs = start, heads[order], (heads if network.cuts_vertices else edges)[order]
        search = _Search(
            network.directed,
            *(own.astype(np.int32) for own in arcs),
            np.maximum(shares, 0.0),
            np.zeros(len(shares), np.bool_),
            self._chance.permutation(np.flatnonzero(np.diff(start))),
            np.zeros(2, np.int64),
            np.zeros(len(order) + 1, np.int32),
            np.zeros(_ITEMS_PER_ARC * len(order) + n, np.int32),
            np.zeros(n),
            *np.zeros((5, n), np.int32),
        )  # type: ignore[call-arg]
        n_arcs = min(_PASSES, len(search.roots)) * len(order)
        while search.cells[_N_ROOTS_DONE] < len(search.roots) and not search.cells[_N_FOUND]:
            self._check()
            self._ready(_find, _PLAIN_STEPS_PER_ARC * n_arcs)(search)
        return np.split(search.found, search.stops[1 : search.cells[_N_FOUND] + 1])[:-1]


@kernel
def _find(search: _Search) -> None:
    cells, n_arcs = search.cells, 0
    while cells[_N_ROOTS_DONE] < len(search.roots) and n_arcs <= _PASSES * len(search.ends):
        n_arcs += _search_from(search, search.roots[cells[_N_ROOTS_DONE]])
        cells[_N_ROOTS_DONE] += 1


@subroutine
def _search_from(search: _Search, root: int) -> int:
    """Breadth first, and again from a vertex whose distance falls. Gives the arcs looked at."""
    distances, seen_from, n = search.distances, search.seen_from, len(search.queue)
    start = 0.0 if search.directed else search.shares[root]
    distances[root], seen_from[root], search.parents[root] = start, root + 1, -1
    search.queue[0], done, n_queued, n_arcs, most_arcs = root, 0, 1, 0, -1
    while done < n_queued:
        v, done = search.queue[done % n], done + 1
        search.is_queued[v] = 0
        for arc in range(search.start[v], search.start[v + (not 0 <= most_arcs < n_arcs)]):
            u, item, n_arcs = search.ends[arc], search.items[arc], n_arcs + 1
            further, is_seen = distances[v] + search.shares[item], seen_from[u] == root + 1
            if search.directed:
                closes = u == root and further < WHOLE
            else:
                is_across = is_seen and u != search.parents[v] and v != search.parents[u]
                closes = is_across and distances[v] + distances[u] - start < WHOLE
            if closes:
                _write_cycle(search, v, u, item)
                most_arcs = 2 * n_arcs if most_arcs < 0 else most_arcs
            elif seen_from[u] >= 0 and further < (distances[u] - 1e-9 if is_seen else WHOLE):
                distances[u], seen_from[u] = further, root + 1
                search.parents[u], search.entries[u] = v, item
                if not search.is_queued[u]:
                    search.is_queued[u], search.queue[n_queued % n] = 1, u
                    n_queued += 1
    if most_arcs < 0:
        seen_from[root] = -1
    return n_arcs


@inlined
def _write_cycle(search: _Search, v: int, u: int, closing: int) -> None:
    """The paths back from both ends of an arc until they meet, unless a cycle has its last item."""
    n_found = search.cells[_N_FOUND]
    place = search.stops[n_found]
    is_full = n_found + 1 == len(search.stops) or place + len(search.queue) > len(search.found)
    if is_full or search.is_taken[closing]:
        return
    one, other = v, u
    while one != other:  # Each goes up its own path and then the other's, so they come level.
        one = search.parents[one] if one >= 0 else u
        other = search.parents[other] if other >= 0 else v
    for side in (v, u):
        while side != one:
            search.found[place], place, side = search.entries[side], place + 1, search.parents[side]
    search.found[place] = closing if search.directed else one
    search.is_taken[closing] = True
    search.stops[n_found + 1], search.cells[_N_FOUND] = place + 1, n_found + 1
