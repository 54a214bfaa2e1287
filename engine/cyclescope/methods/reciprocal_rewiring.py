"""Directed graphs in which each vertex keeps its mutual pairs, and its single arcs in and out.

Mutual pairs exchange ends among themselves, and single arcs exchange heads. No two vertices may be
joined twice, which would make or break a mutual pair. Such swaps alone do not reach every graph,
so a step that breaks the rule may go on swapping, and is undone unless it ends by keeping it. A
step is as likely as the same swaps in reverse, so the chain tends to the uniform distribution,
provided that undone steps count.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..basics.arrays import Array
from ..graphs.graph import Graph, edges_between
from ..kernels.blocks import group_by
from ..kernels.bundles import bundle
from ..kernels.chance import uniform
from ..kernels.compiling import inlined, kernel
from ..kernels.instructions import atomic_load, shift_right
from ..kernels.machine import seconds_per_step
from ..kernels.residues import scramble
from ..kernels.search import span
from .rewiring import TRIAL_STEPS, chain_length, is_only_graph

_MOST_SWAPS_IN_A_STEP = 16
_CHANCE_TO_GO_ON = 0.5
_MACHINE_STEPS_PER_STEP = 120


@bundle
class Links(NamedTuple):
    """The two stubs of every mutual pair and single arc, in a row for each vertex."""

    start: Array
    vertex: Array
    mate: Array
    far_vertex: Array  # The mate's vertex.
    movable: Array  # The tails of the single arcs, and then all the stubs of mutual pairs.
    n_single: int
    swapped: Array  # The stubs of this step's swaps, two by two.


@dataclass(frozen=True, eq=False)
class ReciprocalRewiring:
    """A directed graph without its loops."""

    links: Links
    n_steps: int
    is_stiff: bool
    is_fixed: bool
    """Whether it is known that no other graph is like it."""

    @property
    def seconds(self) -> float:
        return self.n_steps * _MACHINE_STEPS_PER_STEP * seconds_per_step()

    def draw(self, seed: int, stop: Array) -> tuple[Array, Array]:
        """The tails and heads of a random graph."""
        links = _copied(self.links)
        rewire_links(links, self.n_steps, np.array([seed], np.int64), stop)
        return links.vertex[links.movable], links.far_vertex[links.movable]


def plan_reciprocal_rewiring(graph: Graph) -> ReciprocalRewiring:
    """A trial, which is the same for every seed, shows how many steps the chain needs."""
    ends, n = np.stack([graph.tails, graph.heads]), graph.n_vertices
    is_mutual = edges_between(graph, graph.heads, graph.tails) >= 0  # As a loop is.
    single, mutual = ends[:, ~is_mutual], ends[:, is_mutual & (graph.tails < graph.heads)]
    links = _links(n, single, mutual)
    layers = [Graph(range(n), *own, directed=own is single) for own in (single, mutual)]
    if is_only_graph(graph) or all(map(is_only_graph, layers)):
        return ReciprocalRewiring(links, 0, is_stiff=False, is_fixed=True)
    n_tried, zeros = max(TRIAL_STEPS, len(links.mate)), np.zeros((2, 1), np.int64)
    n_changes = rewire_links(_copied(links), n_tried, zeros[0], zeros[1])
    n_steps, is_stiff = chain_length(len(links.movable), n_tried, n_changes)
    return ReciprocalRewiring(links, n_steps if n_changes else n_tried, is_stiff, is_fixed=False)


def _links(n: int, single: Array, mutual: Array) -> Links:
    vertices = np.hstack([single, mutual]).ravel().astype(np.uint32)
    n_single, n_links = single.shape[1], len(vertices) // 2
    start, order = group_by(vertices, n)
    place = np.argsort(order).astype(np.uint32)
    vertex, mate = vertices[order], np.roll(place, n_links)[order]
    movable = np.append(place[:n_links], place[n_links + n_single :])
    swapped = np.zeros(2 * _MOST_SWAPS_IN_A_STEP, np.uint32)
    return Links(start, vertex, mate, vertex[mate], movable, n_single, swapped)


def _copied(links: Links) -> Links:
    return links._replace(
        mate=links.mate.copy(), far_vertex=links.far_vertex.copy(), swapped=links.swapped.copy()
    )


@kernel
def rewire_links(links: Links, n_steps: int, state: Array, stop: Array) -> int:
    """Take so many steps, and tell how many changed the graph."""
    swapped, n_changes = links.swapped, 0
    for _ in range(n_steps):
        if atomic_load(stop):
            break
        n_stubs, change = 0, 0
        while True:
            swapped[n_stubs], swapped[n_stubs + 1] = _two_alike(links, state)
            change += _swap(links, swapped[n_stubs], swapped[n_stubs + 1])
            n_stubs += 2
            if _are_sound(links, n_stubs):
                n_changes += change != 0
                break
            if n_stubs == len(swapped) or uniform(state) >= _CHANCE_TO_GO_ON:
                for i in range(n_stubs - 2, -1, -2):
                    _swap(links, swapped[i], swapped[i + 1])
                break
    return n_changes


@inlined
def _two_alike(links: Links, state: Array) -> tuple[Any, Any]:
    """Two random stubs, both of single arcs or both of mutual pairs."""
    n_all, n_single = len(links.movable), links.n_single
    first = int(uniform(state) * n_all)
    low, high = (0, n_single) if first < n_single else (n_single, n_all)
    return links.movable[first], links.movable[low + int(uniform(state) * (high - low))]


@inlined
def _swap(links: Links, first: Any, second: Any) -> int:
    """Exchange two stubs' mates, and tell what that adds to a checksum of the graph."""
    at_first, at_second = links.mate[first], links.mate[second]
    if at_first == second:
        return 0
    before = _checksum(links, first) + _checksum(links, second)
    for stub, mate in ((first, at_second), (second, at_first)):
        links.mate[stub], links.far_vertex[stub] = mate, links.vertex[mate]
        links.mate[mate], links.far_vertex[mate] = stub, links.vertex[stub]
    return _checksum(links, first) + _checksum(links, second) - before


@inlined
def _checksum(links: Links, stub: Any) -> int:
    """Of the two ends, in either order. It only paces the chain, so a clash does no harm."""
    one: Any = np.int64(links.vertex[stub])
    other: Any = np.int64(links.far_vertex[stub])
    return int(shift_right(scramble(one + 1), 40) * shift_right(scramble(other + 1), 40))


@inlined
def _are_sound(links: Links, n_stubs: int) -> bool:
    """Whether each swapped stub is the only link of its two vertices. A loop is found twice."""
    start = links.start
    for i in range(n_stubs):
        one, other = links.vertex[links.swapped[i]], links.far_vertex[links.swapped[i]]
        if start[one + 1] - start[one] > start[other + 1] - start[other]:
            one, other = other, one
        n_found = 0
        for stub in span(start[one], start[one + 1]):
            n_found += links.far_vertex[stub] == other
        if n_found > 1:
            return False
    return True
