"""The subgraphs one and two vertices larger than H, which are nearly all of them, in bulk.

Vertices with equal links to H give equal terms, so each kind of pair is looked up once.
"""

from ...kernels.compiling import inlined
from ...kernels.residues import add_product, multiply, subtract
from ...kernels.search import VISITED, Meter, Search, arcs_of, degree, span
from .growing import MET, n_neighbours
from .scratch import SHAPE, Scratch
from .walks import recall, walks_in

STEPS_PER_CANDIDATE = 12
_FIRST_GROUP = MET + 1


@inlined
def sum_last_two_levels(
    scratch: Scratch, size: int, symmetric: bool, search: Search, meter: Meter
) -> int:
    """Add the terms of every H + v and H + v + u, and give the steps taken."""
    subgraph, groups, shapes = scratch.subgraph, scratch.groups, scratch.shapes
    bits, modulus, top = shapes.digit_bits, search.modulus, search.longest - search.shortest
    stop_group, steps, visited = _sort_into_groups(scratch, size), 0, 0
    total = scratch.totals[top]
    for group in range(_FIRST_GROUP, stop_group):
        n_members = groups.size[group]
        steps += _count_adjacent(scratch, group)
        slot = recall(
            scratch, subgraph.shapes[size], groups.links[group], size + 1, symmetric, search
        )
        shape, walks = shapes.memo[slot, SHAPE], walks_in(shapes, slot, top)
        if top:
            shorter = walks_in(shapes, slot, top - 1)
            scratch.totals[top - 1] = add_product(
                scratch.totals[top - 1], n_members, shorter, modulus
            )
        neighbours = n_members * (n_neighbours(subgraph, size) - 1)  # Σ over v of n(H + v)
        visited += n_members
        # First the vertices that only v brings in, then this group and the later ones.
        n_closings = 1 if symmetric else 1 << shapes.weight_bits
        for i in range(n_closings + stop_group - group):
            is_new = i < n_closings
            other = i if is_new else group + i - n_closings
            links, pairs = (other, 0) if is_new else (groups.links[other], groups.size[other])
            pairs = n_members * (n_members - 1) // 2 if other == group else n_members * pairs
            for digit in range((1 << bits) - 1, -1, -1):
                count = groups.adjacent[other << bits | digit] if digit else pairs
                groups.adjacent[other << bits | digit] = 0
                if count > 0:
                    both = links | digit << bits * (size + 1)
                    slot = recall(scratch, shape, both, size + 2, symmetric, search)
                    total = add_product(total, count, walks_in(shapes, slot, top), modulus)
                    pairs -= count
                    neighbours += count * is_new
                    visited += count
        total = subtract(total, multiply(neighbours, walks, modulus), modulus)
    scratch.totals[top] = total
    meter.readings[VISITED] += visited
    return steps


@inlined
def _sort_into_groups(scratch: Scratch, size: int) -> int:
    subgraph, groups = scratch.subgraph, scratch.groups
    stop_group = _FIRST_GROUP
    for place in span(subgraph.cursor[size], subgraph.frontier_size[size]):
        v = subgraph.frontier[place]
        links = groups.links[stop_group] = subgraph.links[v]
        groups.size[stop_group], groups.first[stop_group] = 0, -1
        group = _FIRST_GROUP
        while groups.links[group] != links:
            group += 1
        stop_group += group == stop_group
        subgraph.group[v], groups.following[v] = group, groups.first[group]
        groups.first[group] = v
        groups.size[group] += 1
    return stop_group


@inlined
def _count_adjacent(scratch: Scratch, group: int) -> int:
    """Count a group's edges by the group and digit at their other end, each edge once."""
    subgraph, groups = scratch.subgraph, scratch.groups
    neighbours, bits = subgraph.neighbours, scratch.shapes.digit_bits
    v, steps = groups.first[group], 0
    while v >= 0:
        subgraph.group[v] = MET
        for arc in arcs_of(neighbours, v):
            cell = subgraph.group[neighbours.ends[arc]] << bits | neighbours.weights[arc]
            groups.adjacent[cell & 0xFFFFFFFF] += 1
        steps += STEPS_PER_CANDIDATE + degree(neighbours, v) // 2
        v = groups.following[v]
    return steps
