"""Johnson's search (1975): visit every cycle or path, and store none.

Distance barriers prune each step: a vertex is entered only if home is still within reach. Long
searches also use Johnson's blocking, which by itself loses cycles under a length bound. Here a
step refused by a barrier counts as a success, so a vertex stays blocked only when no way home of
any length avoids the current path.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from ..basics.arrays import Array
from ..kernels.arcs import arc_between, row_for
from ..kernels.ball import (
    ROOT,
    Ball,
    Builder,
    ball_arcs,
    ball_size,
    ball_steps,
    build_ball,
    new_ball,
    split_depth,
)
from ..kernels.bundles import bundle
from ..kernels.chance import chance_of, pick
from ..kernels.compiling import inlined, kernel, subroutine
from ..kernels.residues import add, add_product, multiply, scramble
from ..kernels.roots import NO_ROOT, next_ball
from ..kernels.search import STEPS, VISITED, Meter, Network, Search, arcs_of, degree, span, spend
from ..kernels.tally import BY_EDGE, BY_END, EMPTY_WORD, TOTAL, Tally, credit, longer_word
from ..problems.exact import count_bits, weight_bits
from ..problems.pieces import Piece
from ..problems.problem import ROUTES, TALLIES
from .protocol import Sweep
from .roots import RootSearch, Searcher

_FREE, _ON_PATH, _BLOCKED = range(3)
_BLOCK_FROM_SIZE = 16
_STEPS_PER_ENTRY, _STEPS_PER_BLOCKING_ENTRY, _STEPS_PER_LAST_ENTRY = 14, 26, 4
_STEPS_BETWEEN_LOOKS = 20_000
_AFFORDABLE_REACH = 100_000
_FLOOR_FROM_SIZE, _AFFORDABLE_FLOOR = 10, 2_000_000
_BITS_OF_ALL_VISITS = 60  # Nobody will wait for more.


@bundle
class Path(NamedTuple):
    """The current path, by position; and the state of each vertex of the ball."""

    vertices: Array
    next_arc: Array
    product: Array
    found: Array
    state: Array
    closing: Array  # The ball's closing weights, with 0 for the vertices on the path.
    stack: Array


@bundle
class Columns(NamedTuple):
    """Where the ball's arcs are tallied. Given None for it, a kernel has no code for that."""

    out: Array
    closing: Array


@bundle
class Survey(NamedTuple):
    """What the probes find for each root; and their scratch space, by vertex."""

    steps: Array
    is_floor: Array
    odds: Array
    order: Array
    place: Array


class Johnson(RootSearch):
    name = "johnson"
    gist = "visits the cycles one by one"
    supports = ROUTES | TALLIES
    takes_duals = True

    def bits(self, piece: Piece, weighting: int, length: int) -> float:
        visits = _BITS_OF_ALL_VISITS
        if piece.weightings[weighting] is None:
            return visits
        return min(count_bits(piece, length), visits) + weight_bits(piece, weighting, length)

    def searcher(self, piece: Piece, sweep: Sweep) -> Searcher:
        network = piece.network(sweep.weighting, sweep.modulus)
        path = _new_path(piece, sweep.longest, network.out.weights.dtype)
        columns = None
        if piece.is_by_arc:
            columns = Columns(*(np.empty(n, np.uint32) for n in (piece.n_arcs, piece.n_vertices)))
        return partial(search_roots, network, *new_ball(network), path, columns)

    def probe(self, piece: Piece, length: int, roots: Array, probes: int) -> Array:
        return self.probe_with_floors(piece, length, roots, probes)[0]

    def probe_with_floors(
        self, piece: Piece, length: int, roots: Array, probes: int
    ) -> tuple[Array, Array]:
        network, n, size = piece.network(), piece.n_vertices, length + piece.extra_vertices
        path, seed = _new_path(piece, length), np.array([length])
        survey = Survey(
            steps=np.zeros(len(roots)),
            is_floor=np.zeros(len(roots), np.bool_),
            odds=np.empty(n),
            order=np.empty(n, np.uint32),
            place=np.empty(n, np.uint32),
        )
        probe_roots(network, *new_ball(network), path, survey, seed, roots, size, probes)
        return survey.steps, survey.is_floor


def _new_path(piece: Piece, length: int, kind: DTypeLike = np.int64) -> Path:
    size, n = length + piece.extra_vertices + 1, piece.n_vertices
    return Path(
        vertices=np.empty(size, np.uint32),
        next_arc=np.empty(size, np.uint32),
        product=np.empty(size, kind),
        found=np.empty(size, np.bool_),
        state=np.empty(n, np.uint8),
        closing=np.empty(n, kind),
        stack=np.empty(n, np.uint32),
    )


@kernel
def search_roots(
    network: Network,
    ball: Ball,
    builder: Builder,
    path: Path,
    columns: Columns | None,
    search: Search,
    tally: Tally,
    meter: Meter,
) -> None:
    while next_ball(ball, builder, network, search, meter, NO_ROOT):
        if columns is not None:
            _find_columns(network, ball, columns)
        _search_ball(ball, path, columns, search, tally, meter)


@inlined
def _uses_blocking(ball: Ball, size: int) -> bool:
    return size >= min(_BLOCK_FROM_SIZE, ball_size(ball))


@subroutine
def _search_ball(
    ball: Ball, path: Path, columns: Columns | None, search: Search, tally: Tally, meter: Meter
) -> None:
    out, modulus, longest = ball.out, search.modulus, search.longest
    blocking, split_at = _uses_blocking(ball, longest), split_depth(ball, search)
    entry_steps = _STEPS_PER_BLOCKING_ENTRY if blocking else _STEPS_PER_ENTRY
    sums_last_steps = (tally.kind == TOTAL) | (tally.kind == BY_EDGE)
    for v in range(ball_size(ball)):
        path.state[v], path.closing[v] = _FREE, ball.closing[v]
    _enter(ball, path, 0, ROOT, 1)
    last, steps, visited = 0, 0, 0
    while last >= 0:
        v, arc = path.vertices[last], path.next_arc[last]
        size = last + 2  # Of the path, were the next vertex added.
        if arc == out.start[v + 1] or size - 1 + ball.home[out.ends[arc]] > longest:
            path.found[last] |= arc != out.start[v + 1]
            _leave(ball, path, last, blocking)
            last -= 1
            continue
        path.next_arc[last] = arc + 1
        u = out.ends[arc]
        if path.state[u] != _FREE:
            continue
        if size == split_at + 1 and _part_of(path, last, u, search.parts) != search.part:
            path.found[last] = True
            continue
        product = multiply(path.product[last], out.weights[arc], modulus)
        visited += 1
        if size >= search.shortest and ball.home[u] == 1 and (size > split_at or not search.part):
            path.vertices[last + 1] = u
            amount = multiply(product, ball.closing[u], modulus)
            if columns is not None:
                row = row_for(tally, size - search.shortest, meter)
                credit(tally, row, columns.closing[u], amount, modulus)
                _credit_arcs(path, columns, last, row, amount, modulus, tally)
            else:
                _credit_path(ball, path, size, amount, search, tally, meter)
        if size == longest or (size + 1 == longest and sums_last_steps):
            if columns is not None:
                if size < longest:
                    _credit_last_steps(ball, path, columns, last, product, search, tally, meter)
            elif size < longest:
                amount = multiply(product, _last_steps(ball, path, u, modulus), modulus)
                credit(tally, longest - search.shortest, 0, amount, modulus)
            path.found[last] = True
            steps += _STEPS_PER_LAST_ENTRY + degree(out, u) // 2
        else:
            last += 1
            _enter(ball, path, last, u, product)
            steps += entry_steps + degree(out, u)
        if steps > _STEPS_BETWEEN_LOOKS:
            if spend(meter, steps):
                break
            steps = 0
    meter.readings[STEPS] += steps
    meter.readings[VISITED] += visited


@inlined
def _part_of(path: Path, last: int, v: int, parts: int) -> int:
    """By the path itself, not by its turn: blocking makes each part skip different ones."""
    code = scramble(v + 1)
    for position in range(last + 1):
        code = scramble(code ^ path.vertices[position])
    return (code & 0x7FFFFFFF) % parts


@inlined
def _enter(ball: Ball, path: Path, position: int, v: int, product: int) -> None:
    path.vertices[position], path.next_arc[position] = v, ball.out.start[v]
    path.product[position], path.found[position] = product, ball.home[v] == 1
    path.state[v], path.closing[v] = _ON_PATH, 0


@inlined
def _leave(ball: Ball, path: Path, position: int, blocking: bool) -> None:
    v = path.vertices[position]
    path.state[v], path.closing[v] = _FREE, ball.closing[v]
    if not blocking or position == 0:
        return
    if not path.found[position]:
        path.state[v] = _BLOCKED
        return
    path.found[position - 1] = True
    path.stack[0] = v
    _free_predecessors(ball, path, 1)


@inlined
def _free_predecessors(ball: Ball, path: Path, height: int) -> None:
    """Unblock whatever leads to the vertices on the stack.

    A blocked vertex waits on all its successors, so the arcs in stand for Johnson's lists.
    """
    while height:
        height -= 1
        for arc in arcs_of(ball.into, path.stack[height]):
            u = ball.into.ends[arc]
            if path.state[u] == _BLOCKED:
                path.state[u], path.stack[height] = _FREE, u
                height += 1


@inlined
def _last_steps(ball: Ball, path: Path, v: int, modulus: int) -> int:
    """The weight of the ways to finish from v through one more vertex."""
    total = 0
    for arc in arcs_of(ball.out, v):
        u = ball.out.ends[arc]
        if ball.home[u] != 1:
            break
        total = add_product(total, ball.out.weights[arc], path.closing[u], modulus)
    return total


@inlined
def _credit_path(
    ball: Ball, path: Path, size: int, amount: int, search: Search, tally: Tally, meter: Meter
) -> None:
    modulus = search.modulus
    if tally.kind == TOTAL:
        credit(tally, size - search.shortest, 0, amount, modulus)
    elif tally.kind == BY_END:
        row = ball.vertex[ROOT] - search.first_root
        credit(tally, row, ball.vertex[path.vertices[size - 1]], amount, modulus)
    else:
        word = EMPTY_WORD
        for position in range(size):
            word = longer_word(
                tally, word, tally.labels[ball.vertex[path.vertices[position]]], meter
            )
        credit(tally, 0, word, amount, modulus)


@inlined
def _find_columns(network: Network, ball: Ball, columns: Columns) -> None:
    for v in range(ball_size(ball)):
        for arc in arcs_of(ball.out, v):
            columns.out[arc] = arc_between(network, ball.vertex[v], ball.vertex[ball.out.ends[arc]])
        if ball.home[v] == 1:
            columns.closing[v] = arc_between(network, ball.vertex[v], ball.vertex[ROOT])


@inlined
def _credit_arcs(
    path: Path, columns: Columns, last: int, row: int, amount: int, modulus: int, tally: Tally
) -> None:
    """The arcs last taken from each position up to `last`."""
    for position in span(0, last + 1):
        credit(tally, row, columns.out[path.next_arc[position] - np.uint32(1)], amount, modulus)


@inlined
def _credit_last_steps(
    ball: Ball,
    path: Path,
    columns: Columns,
    last: int,
    product: int,
    search: Search,
    tally: Tally,
    meter: Meter,
) -> None:
    """`_last_steps` by edge, from the end of the arc just taken."""
    out, modulus, total = ball.out, search.modulus, 0
    row = row_for(tally, search.longest - search.shortest, meter)
    for arc in arcs_of(out, out.ends[path.next_arc[last] - 1]):
        u = out.ends[arc]
        if ball.home[u] != 1:
            break
        amount = multiply(multiply(product, out.weights[arc], modulus), path.closing[u], modulus)
        credit(tally, row, columns.out[arc], amount, modulus)
        credit(tally, row, columns.closing[u], amount, modulus)
        total = add(total, amount, modulus)
    if total:
        _credit_arcs(path, columns, last, row, total, modulus, tally)


@kernel
def probe_roots(
    network: Network,
    ball: Ball,
    builder: Builder,
    path: Path,
    survey: Survey,
    seed: Array,
    roots: Array,
    longest: int,
    probes: int,
) -> None:
    """Knuth's estimate: a random descent stands for as many as the inverse of its probability.

    Where most descents end early, they miss the few long ones that hold nearly all the work. So
    the estimate is checked against a floor, which is counted.
    """
    steps, odds = survey.steps, survey.odds
    for i, root in enumerate(roots):
        if build_ball(ball, builder, network, root, longest):
            cost = ball_arcs(ball) * longest
            blocking = _uses_blocking(ball, longest)
            exact = blocking and (cost < _AFFORDABLE_REACH or 2 * longest > ball_size(ball))
            repeats = max(1, min(probes, 1_000 * probes // cost)) if exact else probes
            path.state[: ball_size(ball)] = _FREE
            for _ in range(repeats):
                steps[i] += _descend(ball, path, odds, seed, longest, exact) / repeats
            is_affordable = cost < _AFFORDABLE_FLOOR or longest >= ball_size(ball) or exact
            if longest >= _FLOOR_FROM_SIZE and is_affordable:
                floor = _floor_steps(ball, path, survey, longest)
                survey.is_floor[i] = floor > 2 * steps[i] or repeats == 1 < probes
                steps[i] = max(steps[i], floor)
        steps[i] += ball_steps(ball)


@subroutine
def _floor_steps(ball: Ball, path: Path, survey: Survey, longest: int) -> float:
    """The steps on the paths that run one way along an order of the ball, and so never repeat."""
    out, n = ball.out, _order_depth_first(ball, path, survey)
    entry_steps = _STEPS_PER_BLOCKING_ENTRY if _uses_blocking(ball, longest) else _STEPS_PER_ENTRY
    onward = survey.odds  # The steps from a vertex on, if a way home remains; or else 0.
    onward[: ball_size(ball)] = 0.0
    is_bounded = longest < n
    for room in range(1, longest + 1 if is_bounded else 2):
        # A bounded pass reads the values of the pass before, and an unbounded one its own.
        for turn in range(n):
            place = n - 1 - turn if is_bounded else turn
            v, total = survey.order[place], 0.0
            for arc in arcs_of(out, v):
                if survey.place[out.ends[arc]] < place:
                    total += onward[out.ends[arc]]
            if total or ball.home[v] == 1:
                total += entry_steps + degree(out, v) if room > 2 or not is_bounded else 0.5
            onward[v] = min(total, 1e100)
    return float(onward[ROOT])


@inlined
def _order_depth_first(ball: Ball, path: Path, survey: Survey) -> int:
    """List the vertices as a search leaves them: every arc on no cycle then runs backwards."""
    out, stack, next_arc = ball.out, path.stack, survey.place
    stack[0], next_arc[ROOT], path.state[ROOT] = ROOT, out.start[ROOT], _ON_PATH
    height, n_left = 1, 0
    while height:
        v = stack[height - 1]
        if next_arc[v] == out.start[v + 1]:
            survey.order[n_left], survey.place[v] = v, n_left
            height, n_left = height - 1, n_left + 1
            continue
        u = out.ends[next_arc[v]]
        next_arc[v] += 1
        if path.state[u] == _FREE:
            stack[height], next_arc[u], path.state[u] = u, out.start[u], _ON_PATH
            height += 1
    return n_left


@inlined
def _descend(ball: Ball, path: Path, odds: Array, seed: Array, longest: int, exact: bool) -> float:
    out, choices = ball.out, path.stack
    entry_steps = _STEPS_PER_BLOCKING_ENTRY if _uses_blocking(ball, longest) else _STEPS_PER_ENTRY
    path.vertices[0], path.state[ROOT] = ROOT, _ON_PATH
    size, paths, steps = 1, 1.0, 0.0
    while size < max(longest - 1, 2) and paths < 1e100:
        v = path.vertices[size - 1]
        if exact and (degree(out, v) > 2 or ball_size(ball) < 500):
            _block_dead_ends(ball, path)
        n_choices, total = 0, 0.0
        for arc in arcs_of(out, v):
            u = out.ends[arc]
            if path.state[u] == _FREE and size + ball.home[u] <= longest:
                total += degree(out, u) + 1.0
                choices[n_choices], odds[n_choices] = u, total
                n_choices += 1
        if not n_choices:
            break
        choice = pick(odds, n_choices, seed)
        u = choices[choice]
        paths /= chance_of(odds, n_choices, choice)
        path.vertices[size], path.state[u] = u, _ON_PATH
        size += 1
        if size + 1 >= longest:
            steps += paths * (_STEPS_PER_LAST_ENTRY + degree(out, u) // 2)
        else:
            steps += paths * (entry_steps + degree(out, u))
    for position in range(size):
        path.state[path.vertices[position]] = _FREE
    if exact:
        path.state[: ball_size(ball)] = _FREE
    return steps


@inlined
def _block_dead_ends(ball: Ball, path: Path) -> None:
    """Block what the path cuts off from home, as the real search would soon find out."""
    height = 0
    for v in range(ball_size(ball)):
        if path.state[v] == _FREE and ball.home[v] == 1:
            path.stack[height] = v
            height += 1
        elif path.state[v] == _FREE:
            path.state[v] = _BLOCKED
    _free_predecessors(ball, path, height)
