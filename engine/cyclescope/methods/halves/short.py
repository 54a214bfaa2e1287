"""Halves of at most two inner vertices, for which the sum over X has a closed form.

Nothing is listed. In the graph after the root r, let o_k[v] and h_k[v] weigh the walks of k steps
from r to v and from v to r, and D[v] the walks of two steps from v back to v. Each length is its
closed walks, less those on which two vertices coincide, plus those on which two pairs do.
"""

from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array
from ...kernels.bundles import bundle
from ...kernels.compiling import expanded, inlined, kernel, subroutine
from ...kernels.residues import add, add_product, multiply, subtract
from ...kernels.roots import next_root, root_in_hand
from ...kernels.search import (
    STEPS,
    VISITED,
    Adjacency,
    Meter,
    Network,
    Search,
    arcs_of,
    degree,
    spend,
)
from ...kernels.tally import Tally, credit

LONGEST_SHORT = 6
_ARCS_PER_ROW = 20  # What it costs to start on a row.
_STEPS_PER_ARC = (0.0, 0.0, 0.0, 0.45, 0.9, 0.65, 1.5)  # By size.


@bundle
class Vector(NamedTuple):
    """A sparse vector: `members` lists the vertices that are `seen`."""

    values: Array
    seen: Array
    members: Array
    size: Array


@bundle
class Walks(NamedTuple):
    """Walks of one, two and three steps at the root, and of two steps at one other vertex."""

    one: Vector
    two: Vector
    three: Vector
    local: Vector


@bundle
class Vectors(NamedTuple):
    out: Walks
    home: Walks  # The same as `out` in an undirected graph.
    reverse: Array  # For each arc out, the weight of the opposite arc, or 0.
    returns: Array  # D


class Root(NamedTuple):
    """A root, with what the sums over its later vertices need."""

    vertex: int
    modulus: int
    symmetric: bool
    out: Adjacency
    into: Adjacency
    reverse: Array


def new_vectors(network: Network, size: int) -> Vectors:
    n, kind = len(network.out.start), network.out.weights.dtype

    def vector(room: int) -> Vector:
        values, seen = np.zeros(room, kind), np.zeros(room, np.bool_)
        return Vector(values, seen, np.empty(room, np.uint32), np.zeros(1, np.int64))

    def walks() -> Walks:
        return Walks(vector(n), vector(n), vector(n if size == LONGEST_SHORT else 0), vector(n))

    out, returns = walks(), np.empty(n, kind)
    if network.symmetric:
        return Vectors(out, out, network.out.weights, returns)
    vectors = Vectors(out, walks(), np.zeros(len(network.out.ends), kind), returns)
    find_reverse_weights(network, vectors)
    return vectors


@kernel
def find_reverse_weights(network: Network, vectors: Vectors) -> None:
    out, into, reverse = network.out, network.into, vectors.reverse
    for v in range(len(out.start) - 1):
        back, stop = np.int64(into.start[v]), into.start[v + 1]
        for arc in arcs_of(out, v):
            while back < stop and into.ends[back] > out.ends[arc]:
                back += 1
            if back < stop and into.ends[back] == out.ends[arc]:
                reverse[arc] = into.weights[back]


@kernel
def count_short(
    network: Network, vectors: Vectors, search: Search, tally: Tally, meter: Meter
) -> None:
    size, out, home = search.longest, vectors.out, vectors.home
    if search.part and size < 5:
        return
    while next_root(search, meter):
        vertex = root_in_hand(search, meter)
        root = Root(
            vertex, search.modulus, network.symmetric, network.out, network.into, vectors.reverse
        )
        start_walks(root, root.out, out, size, meter)
        if not root.symmetric:
            start_walks(root, root.into, home, size, meter)
        cycles = 0
        if out.one.size[0] and home.one.size[0]:
            if size == 3:
                cycles = _triangles(root, out, home, meter)
            elif size == 4:
                cycles = _squares(root, out, home)
            elif size == 5:
                cycles = _pentagons(root, out, home, search, meter)
            else:
                cycles = _hexagons(root, vectors, search, meter)
        credit(tally, 0, 0, cycles, search.modulus)
        meter.readings[STEPS] += 20


@inlined
def clear(vector: Vector) -> None:
    for v in members(vector):
        vector.values[v], vector.seen[v] = 0, False
    vector.size[0] = 0


@expanded
def members(vector: Vector) -> Array:
    return vector.members[: vector.size[0]]


@subroutine
def spread(root: Root, side: Adjacency, v: int, weight: int, into: Vector, meter: Meter) -> None:
    """Add `weight` times v's row to a vector."""
    size, visited = np.uint64(into.size[0]), 0
    for arc in arcs_of(side, v):
        u = side.ends[arc]
        if u <= root.vertex:
            break
        into.values[u] = add_product(into.values[u], weight, side.weights[arc], root.modulus)
        into.members[size] = u
        size += np.uint64(not into.seen[u])
        into.seen[u] = True
        visited += 1
    into.size[0] = size
    meter.readings[VISITED] += visited
    meter.readings[STEPS] += 8 + 2 * visited


@inlined
def step(root: Root, side: Adjacency, walks: Vector, longer: Vector, meter: Meter) -> None:
    clear(longer)
    for v in members(walks):
        spread(root, side, v, walks.values[v], longer, meter)


@inlined
def two_steps_from(root: Root, side: Adjacency, v: int, walks: Vector, meter: Meter) -> None:
    clear(walks)
    for arc in arcs_of(side, v):
        if side.ends[arc] <= root.vertex:
            break
        spread(root, side, side.ends[arc], side.weights[arc], walks, meter)


@inlined
def start_walks(root: Root, side: Adjacency, walks: Walks, size: int, meter: Meter) -> None:
    clear(walks.one)
    spread(root, side, root.vertex, 1, walks.one, meter)
    if root.symmetric and walks.one.size[0] < 2:
        clear(walks.one)
    if size > 3:
        step(root, side, walks.one, walks.two, meter)


@inlined
def _dot(root: Root, x: Vector, y: Vector) -> int:
    total = 0
    for v in members(x):
        total = add_product(total, x.values[v], y.values[v], root.modulus)
    return total


@inlined
def _row_dot(root: Root, side: Adjacency, v: int, vector: Vector, meter: Meter) -> int:
    total, visited = 0, 0
    for arc in arcs_of(side, v):
        u = side.ends[arc]
        if u <= root.vertex:
            break
        total = add_product(total, side.weights[arc], vector.values[u], root.modulus)
        visited += 1
    meter.readings[VISITED] += visited
    meter.readings[STEPS] += 6 + visited
    return total


@inlined
def _across(root: Root, x: Vector, y: Vector, meter: Meter) -> int:
    """x·A·y"""
    total = 0
    for v in members(x):
        total = add_product(total, x.values[v], _row_dot(root, root.out, v, y, meter), root.modulus)
    return total


@inlined
def _product(root: Root, a: int, b: int, c: int) -> int:
    return multiply(multiply(a, b, root.modulus), c, root.modulus)


@inlined
def _less_product(root: Root, total: int, a: int, b: int, c: int) -> int:
    return subtract(total, _product(root, a, b, c), root.modulus)


@subroutine
def returns_to(root: Root, v: int) -> int:
    """D[v]"""
    total = 0
    for arc in arcs_of(root.out, v):
        if root.out.ends[arc] <= root.vertex:
            break
        total = add_product(total, root.out.weights[arc], root.reverse[arc], root.modulus)
    return total


@subroutine
def _with_return(root: Root, near: Vector, far: Vector) -> int:
    """Σ near[v] D[v] far[v]: the walks that step from a neighbour of the root and come back."""
    total = 0
    for v in members(near):
        if far.seen[v]:
            walks = _product(root, near.values[v], returns_to(root, v), far.values[v])
            total = add(total, walks, root.modulus)
    return total


@subroutine
def _triangles(root: Root, out: Walks, home: Walks, meter: Meter) -> int:
    return _across(root, out.one, home.one, meter)


@subroutine
def _squares(root: Root, out: Walks, home: Walks) -> int:
    walks = _dot(root, out.two, home.two)
    return subtract(walks, _with_return(root, out.one, home.one), root.modulus)


@subroutine
def _pentagons(root: Root, out: Walks, home: Walks, search: Search, meter: Meter) -> int:
    """The walks r a b c d."""
    modulus, total = root.modulus, 0
    if not search.part:
        total = _across(root, out.two, home.two, meter)
        total = subtract(total, _with_return(root, out.one, home.two), modulus)  # a = c
        total = subtract(total, _with_return(root, home.one, out.two), modulus)  # b = d
    for a in members(out.one)[search.part :: search.parts]:
        first, triangles = out.one.values[a], 0
        if home.one.seen[a]:
            clear(home.local)
            spread(root, root.into, a, 1, home.local, meter)
        for arc in arcs_of(root.out, a):
            b, weight = root.out.ends[arc], root.out.weights[arc]
            if b <= root.vertex:
                break
            thrice = _product(root, weight, root.reverse[arc], weight)
            total = add(total, _product(root, first, thrice, home.one.values[b]), modulus)  # Both.
            if home.one.seen[a]:
                closing = _row_dot(root, root.out, b, home.local, meter)
                triangles = add_product(triangles, weight, closing, modulus)
        total = _less_product(root, total, first, triangles, home.one.values[a])  # a = d
        if spend(meter, 0):
            break
    return total


@subroutine
def _hexagons(root: Root, vectors: Vectors, search: Search, meter: Meter) -> int:
    """The walks r a b m c d."""
    out, home, total = vectors.out, vectors.home, 0
    if not search.part:
        total = add(
            _pairs_of_halves(root, out, home, meter),
            _sharing_a_far_vertex(root, vectors, meter),
            root.modulus,
        )
    for side, near in enumerate((out.one, home.one)):
        for x in members(near)[search.part :: search.parts]:
            if not (side and out.one.seen[x]):
                total = add(total, _sharing_a_neighbour(root, out, home, x, meter), root.modulus)
                if spend(meter, 0):
                    return total
    return total


@inlined
def _pairs_of_halves(root: Root, out: Walks, home: Walks, meter: Meter) -> int:
    """Σ over m of f(∅) g(∅), where f(∅) = o_3[m] - o_1[m] D[m], and g(∅) likewise."""
    for side, walks in ((root.out, out), (root.into, home)):
        step(root, side, walks.two, walks.three, meter)
        for m in members(walks.one):
            if walks.three.seen[m]:
                walks.three.values[m] = _less_product(
                    root, walks.three.values[m], walks.one.values[m], returns_to(root, m), 1
                )
        if root.symmetric:
            break
    return _dot(root, out.three, home.three)


@inlined
def _sharing_a_far_vertex(root: Root, vectors: Vectors, meter: Meter) -> int:
    """Less the pairs with b = c, plus those that also have a = d."""
    out, home, modulus, total = vectors.out, vectors.home, root.modulus, 0
    for b in members(out.two):
        returns = 0
        for arc in arcs_of(root.out, b):
            m, there, back = root.out.ends[arc], root.out.weights[arc], root.reverse[arc]
            if m <= root.vertex or not home.two.seen[b]:
                break
            mutual = multiply(there, back, modulus)
            outward = _less_product(root, out.two.values[b], out.one.values[m], back, 1)
            homeward = _less_product(root, home.two.values[b], home.one.values[m], there, 1)
            total = _less_product(root, total, outward, mutual, homeward)
            returns = add(returns, mutual, modulus)
        vectors.returns[b] = returns
        meter.readings[STEPS] += 6 + degree(root.out, b)
    for a in members(out.one):
        ends = multiply(out.one.values[a], home.one.values[a], modulus)
        for arc in arcs_of(root.out, a):
            b = root.out.ends[arc]
            if b <= root.vertex:
                break
            mutual = multiply(root.out.weights[arc], root.reverse[arc], modulus)
            others = subtract(vectors.returns[b], mutual, modulus)
            total = add(total, _product(root, ends, mutual, others), modulus)
    return total


@inlined
def _sharing_a_neighbour(root: Root, out: Walks, home: Walks, x: int, meter: Meter) -> int:
    """Less the pairs with x = a = d, x = a = c or x = b = d, plus those with x = a = c, b = d."""
    modulus, first, last = root.modulus, out.one.values[x], home.one.values[x]
    leaving, arriving = out.local, home.local
    two_steps_from(root, root.out, x, leaving, meter)
    if not root.symmetric:
        two_steps_from(root, root.into, x, arriving, meter)
    meeting = _less_product(
        root, _dot(root, leaving, arriving), leaving.values[x], arriving.values[x], 1
    )
    total = _less_product(root, 0, first, meeting, last)
    triangles = _row_dot(root, root.into, x, leaving, meter)
    total = _less_product(root, total, first, triangles, home.two.values[x])
    total = _less_product(root, total, out.two.values[x], triangles, last)
    onward, inward = 0, 0  # What the last two lines took too much of, and the crossed pairs.
    for arc in arcs_of(root.out, x):
        y, there = root.out.ends[arc], root.out.weights[arc]
        if y <= root.vertex:
            break
        mutual = multiply(there, root.reverse[arc], modulus)
        crossed = _product(root, there, arriving.values[y], there)
        via = add_product(crossed, leaving.values[y], mutual, modulus)
        onward = add_product(onward, via, home.one.values[y], modulus)
        inward = add(inward, _product(root, out.one.values[y], mutual, arriving.values[y]), modulus)
    return add_product(add_product(total, first, onward, modulus), inward, last, modulus)


@kernel
def probe_short(network: Network, roots: Array, size: int, steps: Array) -> None:
    """The arcs that each root's sums scan, from a spread of its two-step walks."""
    for i, root in enumerate(roots):
        arcs = 30.0
        for side in (network.out, network.into):
            for arc in arcs_of(side, root):
                v = side.ends[arc]
                if v <= root:
                    break
                later = _later_degree(side, v, root)
                arcs += _ARCS_PER_ROW + later
                stride = 1 + later // 8
                for onward in range(np.int64(side.start[v]), side.start[v] + later, stride):
                    if size > 4:
                        arcs += stride * (
                            _ARCS_PER_ROW + _later_degree(side, side.ends[onward], root)
                        )
            if network.symmetric:
                break
        steps[i] = arcs * _STEPS_PER_ARC[size]


@inlined
def _later_degree(side: Adjacency, v: int, root: int) -> int:
    low, high = 0, degree(side, v)
    while low < high:
        middle = (low + high) // 2
        if side.ends[side.start[v] + middle] > root:
            low = middle + 1
        else:
            high = middle
    return low
