"""The cycles at each arc up to length 6: the sums of `short`, differentiated term by term.

As in `tracing`, an arc is credited w ∂/∂w of the count. The *slope* of a vector of walks is the
derivative by each of its members, and means nothing elsewhere. No sum here wraps: see `most_bits`.
"""

import math
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array
from ...kernels.arcs import row_for
from ...kernels.bundles import bundle
from ...kernels.compiling import inlined, kernel, subroutine
from ...kernels.residues import WRAPPING
from ...kernels.roots import next_root, root_in_hand
from ...kernels.search import STEPS, Adjacency, Meter, Network, Search, arcs_of, spend
from ...kernels.tally import Tally
from .short import (
    LONGEST_SHORT,
    Root,
    Vector,
    Vectors,
    Walks,
    clear,
    members,
    new_vectors,
    returns_to,
    spread,
    start_walks,
    step,
    two_steps_from,
)


@bundle
class Side(NamedTuple):
    """The arcs out or in, the walks along them, and the slopes of those walks."""

    arcs: Adjacency
    first_column: int
    walks: Walks
    one: Array
    two: Array
    local: Array


@bundle
class Slopes(NamedTuple):
    vectors: Vectors
    out: Side
    home: Side  # The same as `out` in an undirected graph, so that their slopes add up.
    opposite: Array  # For each arc out, the column of the opposite arc, if there is one.


def most_bits(n_arcs: int) -> float:
    """log2 of a bound on any unweighted sum here: three arcs fix a closed walk of six."""
    return 2 * math.log2(n_arcs) + 8


def new_slopes(network: Network, size: int) -> Slopes:
    vectors, n, n_arcs = new_vectors(network, size), len(network.out.start), len(network.out.ends)
    out = Side(network.out, 0, vectors.out, *np.zeros((3, n), np.int64))
    opposite = np.arange(n_arcs, dtype=np.uint32)
    if network.symmetric:
        return Slopes(vectors, out, out, opposite)
    find_opposites(network, opposite)
    home = Side(network.into, n_arcs, vectors.home, *np.zeros((3, n), np.int64))
    return Slopes(vectors, out, home, opposite)


@kernel
def find_opposites(network: Network, opposite: Array) -> None:
    out, into = network.out, network.into
    for v in range(len(out.start) - 1):
        back, stop = np.int64(into.start[v]), into.start[v + 1]
        for arc in arcs_of(out, v):
            while back < stop and into.ends[back] > out.ends[arc]:
                back += 1
            if back < stop and into.ends[back] == out.ends[arc]:
                opposite[arc] = len(out.ends) + back


@kernel
def credit_short(
    network: Network, slopes: Slopes, search: Search, tally: Tally, meter: Meter
) -> None:
    size, out, home, reverse = search.longest, slopes.out, slopes.home, slopes.vectors.reverse
    if search.part and size < 5:
        return
    sums, n_sides = tally.sums[row_for(tally, 0, meter)], 1 if network.symmetric else 2
    while next_root(search, meter):
        vertex = root_in_hand(search, meter)
        root = Root(vertex, WRAPPING, network.symmetric, network.out, network.into, reverse)
        for which in range(n_sides):
            side = home if which else out
            start_walks(root, side.arcs, side.walks, size, meter)
            _level(side.walks.one, side.one)
            _level(side.walks.two, side.two)
        meter.readings[STEPS] += 40
        if not (out.walks.one.size[0] and home.walks.one.size[0]):
            continue
        if size == 3:
            _across(root, out, out.walks.one, out.one, home.walks.one, home.one, sums, meter)
        elif size == 4:
            _dot(out.walks.two, out.two, home.walks.two, home.two, 1)
            _less_returns(root, slopes, out, home.walks.one, home.one, sums)
        elif size < LONGEST_SHORT:
            _pentagons(root, slopes, search, sums, meter)
        else:
            _hexagons(root, slopes, search, sums, meter)
        for which in range(n_sides):
            side = home if which else out
            if size > 3:
                for v in members(side.walks.one):
                    side.one[v] += _pull(root, side, v, side.walks.one.values[v], side.two, sums)
            _pull(root, side, vertex, 1, side.one, sums)


@inlined
def _level(vector: Vector, slope: Array) -> None:
    for v in members(vector):
        slope[v] = 0


@subroutine
def _pull(root: Root, side: Side, v: int, weight: int, slope: Array, sums: Array) -> int:
    """Undo `spread`: credit v's row, and give the derivative by `weight`."""
    total, first_column = 0, np.uint64(side.first_column)
    for arc in arcs_of(side.arcs, v):
        u = side.arcs.ends[arc]
        if u <= root.vertex:
            break
        onward = side.arcs.weights[arc] * slope[u]
        sums[first_column + arc] += weight * onward
        total += onward
    return total


@inlined
def _row_dot(
    root: Root, side: Side, v: int, weight: int, y: Vector, by_y: Array, sums: Array, meter: Meter
) -> int:
    """`weight` times v's row times y. Gives the derivative by `weight`."""
    total, visited, first_column = 0, 0, np.uint64(side.first_column)
    for arc in arcs_of(side.arcs, v):
        u = side.arcs.ends[arc]
        if u <= root.vertex:
            break
        onward = side.arcs.weights[arc] * y.values[u]
        sums[first_column + arc] += weight * onward
        by_y[u] += weight * side.arcs.weights[arc]
        total, visited = total + onward, visited + 1
    meter.readings[STEPS] += 8 + 2 * visited
    return total


@subroutine
def _across(
    root: Root, out: Side, x: Vector, by_x: Array, y: Vector, by_y: Array, sums: Array, meter: Meter
) -> None:
    """x·A·y"""
    for v in members(x):
        onward = _row_dot(root, out, v, x.values[v], y, by_y, sums, meter)
        by_x[v] += onward


@subroutine
def _dot(x: Vector, by_x: Array, y: Vector, by_y: Array, factor: int) -> int:
    """`factor` times x·y. Gives the derivative by `factor`."""
    total = 0
    for v in members(x):
        by_x[v] += factor * y.values[v]
        by_y[v] += factor * x.values[v]
        total += x.values[v] * y.values[v]
    return total


@inlined
def _credit_both_ways(slopes: Slopes, arc: int, there: int, back: int, sums: Array) -> None:
    sums[arc] += there
    sums[slopes.opposite[arc]] += back


@subroutine
def _returns(root: Root, slopes: Slopes, v: int, weight: int, sums: Array) -> int:
    """`weight` times D[v]. Gives D[v]."""
    total = 0
    for arc in arcs_of(root.out, v):
        if root.out.ends[arc] <= root.vertex:
            break
        mutual = root.out.weights[arc] * root.reverse[arc]
        _credit_both_ways(slopes, arc, weight * mutual, weight * mutual, sums)
        total += mutual
    return total


@subroutine
def _less_returns(
    root: Root, slopes: Slopes, side: Side, far: Vector, by_far: Array, sums: Array
) -> None:
    """-Σ near[v] D[v] far[v], where `near` is the side's walks of one step."""
    near = side.walks.one
    for v in members(near):
        if far.seen[v]:
            returns = _returns(root, slopes, v, -near.values[v] * far.values[v], sums)
            side.one[v] -= returns * far.values[v]
            by_far[v] -= returns * near.values[v]


@subroutine
def _pentagons(root: Root, slopes: Slopes, search: Search, sums: Array, meter: Meter) -> None:
    """The walks r a b c d."""
    out, home = slopes.out, slopes.home
    firsts, lasts, local = out.walks.one, home.walks.one, home.walks.local
    if not search.part:
        _across(root, out, out.walks.two, out.two, home.walks.two, home.two, sums, meter)
        _less_returns(root, slopes, out, home.walks.two, home.two, sums)  # a = c
        _less_returns(root, slopes, home, out.walks.two, out.two, sums)  # b = d
    for a in members(firsts)[search.part :: search.parts]:
        first, last, triangles = firsts.values[a], lasts.values[a], 0
        if lasts.seen[a]:
            clear(local)
            spread(root, root.into, a, 1, local, meter)
            _level(local, home.local)
        for arc in arcs_of(root.out, a):
            b, weight = root.out.ends[arc], root.out.weights[arc]
            if b <= root.vertex:
                break
            thrice = weight * root.reverse[arc] * weight  # Both.
            walks = first * thrice * lasts.values[b]
            _credit_both_ways(slopes, arc, 2 * walks, walks, sums)
            out.one[a] += thrice * lasts.values[b]
            home.one[b] += first * thrice
            if lasts.seen[a]:  # a = d
                before = -first * last * weight
                closing = _row_dot(root, out, b, before, local, home.local, sums, meter)
                sums[arc] += before * closing
                triangles += weight * closing
        if lasts.seen[a]:
            _pull(root, home, a, 1, home.local, sums)
            out.one[a] -= triangles * last
            home.one[a] -= triangles * first
        if spend(meter, 0):
            break


@subroutine
def _hexagons(root: Root, slopes: Slopes, search: Search, sums: Array, meter: Meter) -> None:
    """The walks r a b m c d."""
    if not search.part:
        _pairs_of_halves(root, slopes, sums, meter)
        _sharing_both(root, slopes, sums)
        _sharing_a_far_vertex(root, slopes, sums)
    firsts, lasts = slopes.out.walks.one, slopes.home.walks.one
    for which, near in enumerate((firsts, lasts)):
        for x in members(near)[search.part :: search.parts]:
            if not (which and firsts.seen[x]):
                _sharing_a_neighbour(root, slopes, x, sums, meter)
                if spend(meter, 0):
                    return


@inlined
def _pairs_of_halves(root: Root, slopes: Slopes, sums: Array, meter: Meter) -> None:
    """Σ over m of f(∅) g(∅): each is the other's slope."""
    n_sides, copies = (1, 2) if root.symmetric else (2, 1)
    for which in range(n_sides):
        side = slopes.home if which else slopes.out
        walks = side.walks
        step(root, side.arcs, walks.two, walks.three, meter)
        for m in members(walks.one):
            if walks.three.seen[m]:
                walks.three.values[m] -= walks.one.values[m] * returns_to(root, m)
    for which in range(n_sides):
        side, other = (slopes.home, slopes.out) if which else (slopes.out, slopes.home)
        walks, slope = side.walks, other.walks.three.values
        for v in members(walks.two):
            side.two[v] += copies * _pull(root, side, v, copies * walks.two.values[v], slope, sums)
        for m in members(walks.one):
            weight = -copies * slope[m]
            returns = _returns(root, slopes, m, weight * walks.one.values[m], sums)
            side.one[m] += weight * returns


@subroutine
def _sharing_both(root: Root, slopes: Slopes, sums: Array) -> None:
    """Plus the pairs with b = c and a = d. The slope of D is left in `out.local`."""
    out, home, by_returns = slopes.out, slopes.home, slopes.out.local
    firsts, lasts, returns = out.walks.one.values, home.walks.one.values, slopes.vectors.returns
    for b in members(out.walks.two):
        returns[b], by_returns[b] = returns_to(root, b) if home.walks.two.seen[b] else 0, 0
    for a in members(out.walks.one):
        ends, walks = firsts[a] * lasts[a], 0
        for arc in arcs_of(root.out, a):
            b, mutual = root.out.ends[arc], root.out.weights[arc] * root.reverse[arc]
            if b <= root.vertex:
                break
            cycles = ends * mutual * (returns[b] - 2 * mutual)
            _credit_both_ways(slopes, arc, cycles, cycles, sums)
            by_returns[b] += ends * mutual
            walks += mutual * (returns[b] - mutual)
        out.one[a] += walks * lasts[a]
        home.one[a] += walks * firsts[a]


@subroutine
def _sharing_a_far_vertex(root: Root, slopes: Slopes, sums: Array) -> None:
    """Less the pairs with b = c. It also credits the D that `_sharing_both` took."""
    out, home, by_returns = slopes.out, slopes.home, slopes.out.local
    firsts, lasts = out.walks.one.values, home.walks.one.values
    for b in members(out.walks.two):
        for arc in arcs_of(root.out, b):
            m, there, back = root.out.ends[arc], root.out.weights[arc], root.reverse[arc]
            if m <= root.vertex or not home.walks.two.seen[b]:
                break
            mutual = there * back
            if mutual:
                outward = out.walks.two.values[b] - firsts[m] * back
                homeward = home.walks.two.values[b] - lasts[m] * there
                cycles = mutual * (by_returns[b] - outward * homeward)
                in_homeward = outward * mutual * there
                in_outward = homeward * mutual * back
                by_there, by_back = in_homeward * lasts[m], in_outward * firsts[m]
                _credit_both_ways(slopes, arc, cycles + by_there, cycles + by_back, sums)
                out.two[b] -= mutual * homeward
                home.two[b] -= mutual * outward
                out.one[m] += in_outward
                home.one[m] += in_homeward


@inlined
def _sharing_a_neighbour(root: Root, slopes: Slopes, x: int, sums: Array, meter: Meter) -> None:
    """Less the pairs with x = a = d, x = a = c or x = b = d, plus those with x = a = c, b = d."""
    out, home, n_sides = slopes.out, slopes.home, 1 if root.symmetric else 2
    firsts, lasts = out.walks.one.values, home.walks.one.values
    leaving, arriving, first, last = out.walks.local, home.walks.local, firsts[x], lasts[x]
    for which in range(n_sides):
        side = home if which else out
        two_steps_from(root, side.arcs, x, side.walks.local, meter)
        _level(side.walks.local, side.local)
    meeting = _dot(leaving, out.local, arriving, home.local, -first * last)
    meeting -= leaving.values[x] * arriving.values[x]
    out.local[x] += first * last * arriving.values[x]
    home.local[x] += first * last * leaving.values[x]
    outward, homeward = out.walks.two.values[x], home.walks.two.values[x]
    around = -first * homeward - outward * last
    triangles = _row_dot(root, home, x, around, leaving, out.local, sums, meter)
    out.two[x] -= triangles * last
    home.two[x] -= triangles * first
    out.one[x] -= meeting * last + triangles * homeward
    home.one[x] -= meeting * first + triangles * outward
    for arc in arcs_of(root.out, x):
        y, there = root.out.ends[arc], root.out.weights[arc]
        if y <= root.vertex:
            break
        mutual = there * root.reverse[arc]
        crossed, via = there * there * arriving.values[y], mutual * leaving.values[y]
        inward, onward = mutual * arriving.values[y], first * lasts[y]
        both_ways = onward * via + firsts[y] * inward * last
        _credit_both_ways(slopes, arc, both_ways + 2 * onward * crossed, both_ways, sums)
        out.local[y] += onward * mutual
        home.local[y] += onward * there * there + firsts[y] * mutual * last
        out.one[x] += (crossed + via) * lasts[y]
        home.one[y] += (crossed + via) * first
        out.one[y] += inward * last
        home.one[x] += inward * firsts[y]
    for which in range(n_sides):
        side = home if which else out
        for arc in arcs_of(side.arcs, x):
            y, weight = side.arcs.ends[arc], side.arcs.weights[arc]
            if y <= root.vertex:
                break
            cycles = weight * _pull(root, side, y, weight, side.local, sums)
            sums[np.uint64(side.first_column) + arc] += cycles
