"""The cost of counting in halves, from random descents.

A descent gives Knuth's estimate of the paths in each layer, and its own vertices show how many
paths merge into one entry. The walks that end at each far vertex show how the halves spread.
"""

from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array
from ...kernels.ball import ROOT, Ball, Builder, ball_arcs, ball_size, ball_steps, build_ball
from ...kernels.bundles import bundle
from ...kernels.chance import chance_of, pick
from ...kernels.compiling import inlined, kernel, subroutine
from ...kernels.search import Network, arcs_of, degree
from ...problems.pieces import Piece
from .layers import STEPS_PER_GATHER, STEPS_PER_MERGE, STEPS_PER_STORE
from .meeting import MERGE_FROM, STEPS_PER_FAR_VERTEX
from .pairs import BLOCK, splitting_steps, testing_steps
from .scratch import HOMEWARD, OUTWARD

_WINDOW = 6
_PROBES_OF_MERGING = 8
_USUAL_STEPS, _AFFORDABLE_SPREAD = 30, 500_000


@bundle
class Probe(NamedTuple):
    depths: Array
    seed: Array
    path: Array
    position: Array  # By vertex: one more than its place on the path, or 0.
    choices: Array
    odds: Array
    paths: Array  # [side, depth]
    entries: Array  # [side, depth]: the paths after merging.
    spread: Array  # [side, vertex], and one row to work in.
    orders: Array  # [subset, last]
    adjacent: Array


def new_probe(piece: Piece, outward: int, homeward: int) -> Probe:
    n, depth = piece.n_vertices, max(outward, homeward) + 2
    return Probe(
        depths=np.array([outward, homeward]),
        seed=np.array([depth]),
        path=np.empty(depth, np.uint32),
        position=np.zeros(n, np.int32),
        choices=np.empty(n, np.uint32),
        odds=np.empty(n),
        paths=np.empty((2, depth)),
        entries=np.empty((2, depth)),
        spread=np.empty((3, n)),
        orders=np.empty((1 << _WINDOW, _WINDOW)),
        adjacent=np.empty(_WINDOW + 1, np.int64),
    )


@kernel
def probe_roots(
    network: Network,
    ball: Ball,
    builder: Builder,
    probe: Probe,
    roots: Array,
    probes: int,
    steps: Array,
) -> None:
    size = probe.depths[OUTWARD] + probe.depths[HOMEWARD] + 2
    for i, root in enumerate(roots):
        if build_ball(ball, builder, network, root, size):
            for side in (OUTWARD, HOMEWARD):
                backwards = side == HOMEWARD and not network.symmetric
                _measure_layers(ball, probe, side, backwards, probes)
                _spread_walks(ball, probe, side, backwards)
                if side == OUTWARD or backwards:
                    steps[i] += _layer_steps(ball, probe, side)
            steps[i] += _meeting_steps(ball, probe, network.symmetric)
        steps[i] += ball_steps(ball)


@subroutine
def _measure_layers(ball: Ball, probe: Probe, side: int, backwards: bool, probes: int) -> None:
    paths, entries, deepest = probe.paths[side], probe.entries[side], probe.depths[side] + 1
    paths[:], entries[:] = 0.0, 0.0
    merged, unmerged = 0.0, 0.0
    for attempt in range(probes):
        depth, weight = _descend(ball, probe, paths, deepest, backwards, probes)
        if depth == deepest and (attempt < _PROBES_OF_MERGING or not unmerged):
            merged += weight / _orderings(ball, probe, depth, backwards)
            unmerged += weight
        for v in probe.path[: depth + 1]:
            probe.position[v] = 0
    kept = merged / unmerged if unmerged else 1.0
    for depth in range(1, deepest + 1):
        # Merging starts with two inner vertices, and gathers pace.
        entries[depth] = paths[depth] * kept ** ((max(depth - 2, 0) / max(deepest - 2, 1)) ** 1.3)


@inlined
def _descend(
    ball: Ball, probe: Probe, paths: Array, deepest: int, backwards: bool, probes: int
) -> tuple[int, float]:
    onward = ball.into if backwards else ball.out
    size = probe.depths[OUTWARD] + probe.depths[HOMEWARD] + 2
    probe.path[0], probe.position[ROOT], weight = ROOT, 1, 1.0
    for depth in range(1, deepest + 1):
        n_choices, total = 0, 0.0
        if backwards and depth == 1:
            while n_choices + 1 < ball_size(ball) and ball.home[n_choices + 1] == 1:
                probe.choices[n_choices] = probe.odds[n_choices] = n_choices + 1
                n_choices += 1
        for arc in arcs_of(onward, probe.path[depth - 1]):
            u = onward.ends[arc]
            if not probe.position[u] and (backwards or depth + ball.home[u] <= size):
                total += degree(onward, u) + 1.0 if depth < deepest else 1.0
                probe.choices[n_choices], probe.odds[n_choices] = u, total
                n_choices += 1
        paths[depth] += weight * n_choices / probes
        if not n_choices:
            return depth - 1, 0.0
        choice = pick(probe.odds, n_choices, probe.seed)
        weight = min(weight / chance_of(probe.odds, n_choices, choice), 1e100)
        probe.path[depth] = probe.choices[choice]
        probe.position[probe.choices[choice]] = depth + 1
    return deepest, weight


@inlined
def _orderings(ball: Ball, probe: Probe, depth: int, backwards: bool) -> float:
    """How many paths have this one's ends and vertices, reordering one window at a time."""
    onward = ball.into if backwards else ball.out
    orders, adjacent, total = probe.orders, probe.adjacent, 1.0
    for start in range(0, depth - 2, _WINDOW):
        inner = min(_WINDOW, depth - 1 - start)
        for i in range(inner + 1):  # Bit j stands for the vertex at start + 1 + j.
            adjacent[i] = 1 if i == 0 else 0
            for arc in arcs_of(onward, probe.path[start + i]):
                j = probe.position[onward.ends[arc]] - start - 2
                adjacent[i] |= 1 << j if 0 <= j <= inner else 0
        for subset in range(1, 1 << inner):
            for last in range(inner):
                before, ways = subset ^ 1 << last, 0.0
                if not before:
                    ways = adjacent[0] >> last & 1
                elif before < subset:
                    for previous in range(inner):
                        ways += orders[before, previous] * (adjacent[previous + 1] >> last & 1)
                orders[subset, last] = ways
        ways = 0.0
        for last in range(inner):
            ways += orders[(1 << inner) - 1, last] * (adjacent[last + 1] >> inner & 1)
        total *= max(ways, 1.0)
    return total


@subroutine
def _spread_walks(ball: Ball, probe: Probe, side: int, backwards: bool) -> None:
    """Each vertex's share of the walks as long as a half."""
    back, n = ball.out if backwards else ball.into, ball_size(ball)
    shares, before = probe.spread[side], probe.spread[2]
    for v in range(n):
        shares[v] = ball.home[v] == 1 if backwards else v == ROOT
    n_steps = probe.depths[side] + (not backwards)
    if n_steps > _USUAL_STEPS and n_steps * ball_arcs(ball) > _AFFORDABLE_SPREAD:
        shares[:n], n_steps = 1.0, 0  # Take them to be even.
    _normalise(shares[:n])
    for _ in range(n_steps):
        for v in range(n):
            before[v] = shares[v]
        shares[ROOT] = 0.0
        for v in range(1, n):
            walks = 0.0
            for arc in arcs_of(back, v):
                walks += before[back.ends[arc]]
            shares[v] = walks
        _normalise(shares[:n])


@inlined
def _normalise(shares: Array) -> None:
    total = 1e-300
    for share in shares:
        total += share
    for v in range(len(shares)):
        shares[v] /= total


@inlined
def _reaching(probe: Probe, side: int, depth: int) -> float:
    """The entries of the layer before that step into this one, before they merge."""
    if depth == 1 or not probe.paths[side, depth - 1]:
        return float(probe.paths[side, depth])
    growth = probe.paths[side, depth] / probe.paths[side, depth - 1]
    return float(probe.entries[side, depth - 1] * growth)


@inlined
def _layer_steps(ball: Ball, probe: Probe, side: int) -> float:
    steps = 0.0
    for depth in range(1, probe.depths[side] + 1):
        steps += (STEPS_PER_GATHER + STEPS_PER_MERGE) * _reaching(probe, side, depth)
        steps += STEPS_PER_STORE * probe.entries[side, depth]
        reached = min(probe.paths[side, depth] / ball_size(ball), 1.0)
        steps += reached * (16 * ball_size(ball) + 2 * ball_arcs(ball))
    return steps


@inlined
def _meeting_steps(ball: Ball, probe: Probe, symmetric: bool) -> float:
    out_depth, home_depth = probe.depths[OUTWARD], probe.depths[HOMEWARD]
    same = symmetric and out_depth == home_depth
    out_share = 0.5 if symmetric and not same else 1.0
    steps = 0.0
    for far in range(1, ball_size(ball)):
        out, home = out_share * probe.spread[OUTWARD, far], probe.spread[HOMEWARD, far]
        n_out = out * _reaching(probe, OUTWARD, out_depth + 1)
        n_home = home * _reaching(probe, HOMEWARD, home_depth + 1)
        n_halves = n_home if same else n_home + n_out
        here = STEPS_PER_FAR_VERTEX + degree(ball.into, far) + STEPS_PER_GATHER * n_halves
        if min(n_out, n_home) > MERGE_FROM:
            here += STEPS_PER_MERGE * n_halves
            n_out = out * probe.entries[OUTWARD, out_depth + 1]
            n_home = home * probe.entries[HOMEWARD, home_depth + 1]
        merging = probe.paths[HOMEWARD, home_depth + 1] / (
            probe.entries[HOMEWARD, home_depth + 1] + 1
        )
        pairing = testing_steps(n_out, n_home, out_depth, int(1 + 2 * np.log2(1 + merging)), same)
        if n_home > BLOCK:
            n_halves = n_home if same else n_home + n_out
            pairing = min(pairing, splitting_steps(n_halves, min(out_depth, home_depth)))
        steps += min(n_home, 1.0) * (here + min(n_out, 1.0) * pairing)
    return steps
