"""A root's ball: the part of the graph that can matter to its search.

It holds the arcs u→v with d(root, u) + 1 + d(v, home) within the size asked for, less the
sources, sinks and leaves that then peel away. Building it costs in proportion to the ball.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from ..basics.arrays import Array
from .bundles import bundle
from .compiling import inlined, subroutine
from .search import ANYWHERE, BACK_TO_ROOT, Adjacency, Network, Search, arcs_of, degree, span
from .sharing import shared

ROOT = 0
_VERTICES, _ARCS, _STEPS = range(3)
_STEPS_PER_ARC = 5
_PEELED = 1 << 30


@bundle
class Ball(NamedTuple):
    """Vertices are numbered from the root, nearest home first, and `out` lists them in that order.

    Arcs into the root are left out of the lists: they are the closing weights.
    """

    sizes: Array
    vertex: Array  # The network's number for each vertex.
    home: Array  # The fewest arcs from each vertex to the end, the closing one included.
    closing: Array
    out: Adjacency
    into: Adjacency


@bundle
class Builder(NamedTuple):
    """Scratch space. `number` and `reached` go by the network's vertices, and rest at 0."""

    number: Array
    reached: Array  # One more than the distance from the root.
    queue: Array
    tails: Array
    heads: Array
    weights: Array
    links: Array  # For peeling: in-degree, out-degree, and the XOR of each kind of neighbour.


def empty_adjacency(n_vertices: int, n_arcs: int, kind: DTypeLike = np.int64) -> Adjacency:
    start, ends = np.empty(n_vertices + 2, np.uint32), np.empty(n_arcs, np.uint32)
    return Adjacency(start, ends, np.empty(n_arcs, kind))


def new_ball(network: Network) -> tuple[Ball, Builder]:
    n, m, kind = len(network.out.start), len(network.out.ends), network.out.weights.dtype
    ball = Ball(
        sizes=np.zeros(3, np.int64),
        vertex=np.empty(n, np.uint32),
        home=np.empty(n, np.int32),
        closing=np.empty(n, kind),
        out=empty_adjacency(n, m, kind),
        into=empty_adjacency(n, m, kind),
    )
    builder = Builder(
        number=np.zeros(n, np.uint32),
        reached=np.zeros(n, np.int32),
        queue=np.empty(n, np.uint32),
        tails=np.empty(m, np.uint32),
        heads=np.empty(m, np.uint32),
        weights=np.empty(m, kind),
        links=np.empty((n, 4), np.int32),
    )
    return ball, builder


@inlined
def ball_size(ball: Ball) -> int:
    return int(ball.sizes[_VERTICES])


@inlined
def ball_arcs(ball: Ball) -> int:
    return int(ball.sizes[_ARCS])


@inlined
def ball_steps(ball: Ball) -> int:
    """What the ball cost to build."""
    return int(ball.sizes[_STEPS])


@inlined
def split_depth(ball: Ball, search: Search) -> int:
    """The depth at which a root's search tree is bushy enough to deal out among its parts."""
    if search.parts == 1:
        return 0
    branching = max(ball_arcs(ball) / ball_size(ball) - 1.0, 1.5)
    depth = 2 + int(math.log(64.0 * search.parts) / math.log(branching))
    return max(1, min(depth, search.longest - 2))


@shared
def build_ball(ball: Ball, builder: Builder, network: Network, root: int, size: int) -> bool:
    """Fill `ball` for paths of at most `size` vertices, and tell whether there can be any."""
    floor = root if network.ranked else -1
    cycles = network.target == BACK_TO_ROOT
    ball.sizes[_VERTICES], ball.sizes[_ARCS], ball.sizes[_STEPS] = 0, 0, 20
    if cycles and not _can_close(network, root, floor):
        return False
    radius = size - 1 if network.target == ANYWHERE else size // 2
    n_reached = 0
    if not network.symmetric:
        n_reached = _search_outward(ball, builder, network, root, floor, radius)
    _seed(ball, builder, network, root, floor, n_reached)
    _search_homeward(ball, builder, network, floor, radius, size)
    for i in range(n_reached):
        builder.reached[builder.queue[i]] = 0
    for v in range(ball_size(ball)):
        builder.number[ball.vertex[v]] = 0
    _index(ball, builder)
    if _peel(ball, builder, cycles):
        _drop_peeled(ball, builder)
        _index(ball, builder)
    return degree(ball.out, ROOT) > 0


@inlined
def _can_close(network: Network, root: int, floor: int) -> bool:
    """Whether the root has an arc out and, if undirected another, arc in that it may use."""
    needed = 2 if network.symmetric else 1
    for side in (network.out, network.into):
        if degree(side, root) < needed or side.ends[side.start[root] + needed - 1] <= floor:
            return False
    return True


@inlined
def _search_outward(
    ball: Ball, builder: Builder, network: Network, root: int, floor: int, radius: int
) -> int:
    queue, reached = builder.queue, builder.reached
    queue[0], reached[root] = root, 1
    done, n_reached = 0, 1
    while done < n_reached and reached[queue[done]] <= radius:
        v = queue[done]
        done += 1
        ball.sizes[_STEPS] += 2 * degree(network.out, v)
        for arc in arcs_of(network.out, v):
            u = network.out.ends[arc]
            if u <= floor:
                break
            if reached[u] == 0:
                reached[u] = reached[v] + 1
                queue[n_reached] = u
                n_reached += 1
    return n_reached


@inlined
def _admit(ball: Ball, builder: Builder, vertex: int, home: int, closing: int) -> None:
    v = ball_size(ball)
    ball.vertex[v], ball.home[v], ball.closing[v] = vertex, home, closing
    builder.number[vertex] = v + 1
    ball.sizes[_VERTICES] = v + 1


@inlined
def _seed(
    ball: Ball, builder: Builder, network: Network, root: int, floor: int, n_reached: int
) -> None:
    """Admit the root, and the vertices at which a path may end."""
    _admit(ball, builder, root, 0, 0)
    if network.target == BACK_TO_ROOT:
        for arc in arcs_of(network.into, root):
            if network.into.ends[arc] <= floor:
                break
            _admit(ball, builder, network.into.ends[arc], 1, network.into.weights[arc])
    elif network.target == ANYWHERE:
        for i in range(1, n_reached):
            _admit(ball, builder, builder.queue[i], 1, 1)
    else:
        _admit(ball, builder, network.target, 1, 1)


@inlined
def _search_homeward(
    ball: Ball, builder: Builder, network: Network, floor: int, radius: int, size: int
) -> None:
    """Follow arcs backwards from the ends, and note those that a short enough path can use."""
    into, root = network.into, ball.vertex[ROOT]
    n_arcs, v = 0, 1
    while v < ball_size(ball):
        home = ball.home[v]
        if network.symmetric and 2 * home >= size:
            break  # Every arc at the rim has been seen from its inner end.
        ball.sizes[_STEPS] += 10 + degree(into, ball.vertex[v])
        for arc in arcs_of(into, ball.vertex[v]):
            u = into.ends[arc]
            if u <= floor and u != root:
                break
            known = builder.number[u]
            if network.symmetric:
                away = ball.home[known - 1] if known else home + 1
            else:
                away = builder.reached[u] - 1 if builder.reached[u] else radius + 1
            if away + 1 + home > size or u == network.target:
                continue
            if not known:
                _admit(ball, builder, u, home + 1, 0)
            tail = builder.number[u] - 1
            _note_arc(builder, n_arcs, tail, v, into.weights[arc])
            n_arcs += 1
            if network.symmetric and 2 * away == size:
                _note_arc(builder, n_arcs, v, tail, into.weights[arc])
                n_arcs += 1
        v += 1
    ball.sizes[_ARCS] = n_arcs


@inlined
def _note_arc(builder: Builder, arc: int, tail: int, head: int, weight: int) -> None:
    builder.tails[arc], builder.heads[arc], builder.weights[arc] = tail, head, weight


@subroutine
def _index(ball: Ball, builder: Builder) -> None:
    """Sort the noted arcs by head, and from there by tail."""
    n, m, out, into = ball_size(ball), ball_arcs(ball), ball.out, ball.into
    ball.sizes[_STEPS] += _STEPS_PER_ARC * (m + n)
    for v in range(n + 2):
        out.start[v] = into.start[v] = 0
    for arc in range(m):
        out.start[builder.tails[arc] + 2] += 1
        into.start[builder.heads[arc] + 2] += 1
    for v in range(2, n + 2):
        out.start[v] += out.start[v - 1]
        into.start[v] += into.start[v - 1]
    for arc in range(m):
        _append(into, builder.heads[arc], builder.tails[arc], builder.weights[arc])
    for head in range(n):
        for arc in arcs_of(into, head):
            _append(out, into.ends[arc], head, into.weights[arc])


@inlined
def _append(side: Adjacency, vertex: int, end: int, weight: int) -> None:
    arc = side.start[vertex + 1]
    side.ends[arc], side.weights[arc] = end, weight
    side.start[vertex + 1] = arc + 1


@inlined
def _peel(ball: Ball, builder: Builder, cycles: bool) -> bool:
    """Mark the vertices that no path can pass through, and tell whether there are any."""
    links, queue = builder.links, builder.queue
    n_peeled = 0
    for v in range(1, ball_size(ball)):
        for column, side in ((0, ball.into), (1, ball.out)):
            neighbours = 0
            for arc in arcs_of(side, v):
                neighbours ^= side.ends[arc]
            links[v, column], links[v, column + 2] = degree(side, v), neighbours
        if ball.home[v] == 1:
            links[v, 1] += 1
            links[v, 3] ^= ROOT if cycles else -1
        n_peeled = _peel_if_stuck(ball, builder, v, n_peeled)
    done = 0
    while done < n_peeled:
        v = queue[done]
        done += 1
        for column, side in ((0, ball.out), (1, ball.into)):
            for arc in arcs_of(side, v):
                u = side.ends[arc]
                if u != ROOT and ball.home[u] != _PEELED:
                    links[u, column] -= 1
                    links[u, column + 2] ^= v
                    n_peeled = _peel_if_stuck(ball, builder, u, n_peeled)
    return n_peeled > 0


@inlined
def _peel_if_stuck(ball: Ball, builder: Builder, v: int, n_peeled: int) -> int:
    links = builder.links
    is_leaf = links[v, 0] == 1 and links[v, 1] == 1 and links[v, 2] == links[v, 3]
    if links[v, 0] and links[v, 1] and not is_leaf:
        return n_peeled
    ball.home[v] = _PEELED
    builder.queue[n_peeled] = v
    return n_peeled + 1


@inlined
def _drop_peeled(ball: Ball, builder: Builder) -> None:
    renumbered, n, m = builder.queue, 0, 0
    for v in range(ball_size(ball)):
        renumbered[v] = _PEELED if ball.home[v] == _PEELED else n
        if ball.home[v] != _PEELED:
            ball.vertex[n], ball.home[n] = ball.vertex[v], ball.home[v]
            ball.closing[n] = ball.closing[v]
            n += 1
    for arc in span(0, ball_arcs(ball)):
        tail, head = renumbered[builder.tails[arc]], renumbered[builder.heads[arc]]
        _note_arc(builder, m, tail, head, builder.weights[arc])
        m += (tail != _PEELED) & (head != _PEELED)
    ball.sizes[_VERTICES], ball.sizes[_ARCS] = n, m


@subroutine
def distances_from_root(ball: Ball, away: Array, queue: Array) -> None:
    away[: ball_size(ball)] = _PEELED
    away[ROOT], queue[0] = 0, ROOT
    done, n_reached = 0, 1
    while done < n_reached:
        v = queue[done]
        done += 1
        for arc in arcs_of(ball.out, v):
            u = ball.out.ends[arc]
            if away[u] == _PEELED:
                away[u], queue[n_reached] = away[v] + 1, u
                n_reached += 1
