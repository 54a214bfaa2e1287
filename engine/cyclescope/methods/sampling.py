"""Unbiased estimates of the cycles through one root, by importance sampling.

With h_k(v) the walks of k steps from v home, a path picks each next unvisited vertex in proportion
to h, and a closed cycle stands for as many as the inverse of its probability. A dead end stands
for none.
"""

from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array
from ..kernels.ball import ROOT, Ball, Builder, ball_arcs, ball_size, ball_steps, build_ball
from ..kernels.bundles import bundle
from ..kernels.chance import chance_of, pick
from ..kernels.compiling import inlined, kernel, subroutine
from ..kernels.search import Meter, Network, arcs_of, degree, spend

# An edge's weight says which signs it has.
POSITIVE, NEGATIVE = 1, 2
# What a sample holds for each length.
ALL, BALANCE, HITS = range(3)

_FEWEST_PATHS, _MOST_PATHS = 24, 100


@bundle
class Sampler(NamedTuple):
    walks: Array  # [k, v]: h_k(v), scaled within each row.
    path: Array
    visited: Array
    arcs: Array
    odds: Array
    seed: Array


def new_sampler(n_vertices: int, longest: int) -> Sampler:
    return Sampler(
        walks=np.empty((longest, n_vertices)),
        path=np.empty(longest + 1, np.uint32),
        visited=np.zeros(n_vertices, np.bool_),
        arcs=np.empty(n_vertices, np.uint32),
        odds=np.empty(n_vertices),
        seed=np.zeros(1, np.int64),
    )


@kernel
def sample_roots(
    network: Network,
    ball: Ball,
    builder: Builder,
    sampler: Sampler,
    roots: Array,
    seeds: Array,
    lengths: Array,
    samples: Array,
    meter: Meter,
) -> None:
    """Fill samples[root, length] with the cycles through the root, and the same with signs."""
    for i, root in enumerate(roots):
        sampler.seed[0] = seeds[i]
        if build_ball(ball, builder, network, root, lengths[-1]):
            _count_walks_home(ball, sampler, lengths[-1], meter)
            n_paths = min(max(ball_size(ball) // (4 * lengths[-1]), _FEWEST_PATHS), _MOST_PATHS)
            for j, length in enumerate(lengths):
                for _ in range(n_paths):
                    weight, sign = _grow_cycle(ball, sampler, length, meter)
                    samples[i, j, ALL] += weight / n_paths
                    samples[i, j, BALANCE] += sign * weight / n_paths
                    samples[i, j, HITS] += weight > 0
                if spend(meter, 0):
                    return
        if spend(meter, ball_steps(ball)):
            return


@subroutine
def _count_walks_home(ball: Ball, sampler: Sampler, longest: int, meter: Meter) -> None:
    n, walks = ball_size(ball), sampler.walks
    for v in range(n):
        walks[1, v] = ball.home[v] == 1
    for k in range(2, longest):
        shorter, longer, largest = walks[k - 1], walks[k], 1e-300
        for v in range(n):
            total = 0.0
            if v != ROOT and ball.home[v] <= k:
                for arc in arcs_of(ball.out, v):
                    total += shorter[ball.out.ends[arc]]
            longer[v], largest = total, max(largest, total)
        for v in range(n):
            longer[v] /= largest
        if spend(meter, ball_arcs(ball) // 2 + 2 * n):
            return


@inlined
def _grow_cycle(ball: Ball, sampler: Sampler, length: int, meter: Meter) -> tuple[float, float]:
    """The inverse of the cycle's probability, and its mean sign."""
    out, v, size, weight, sign, steps = ball.out, ROOT, 1, 1.0, 1.0, 0
    while size < length:
        walks, n_choices, total = sampler.walks[length - size], 0, 0.0
        for arc in arcs_of(out, v):
            u = out.ends[arc]
            odds = 0.0 if sampler.visited[u] else walks[u]
            total += odds
            sampler.arcs[n_choices], sampler.odds[n_choices] = arc, total
            n_choices += odds > 0
        steps += 15 + degree(out, v)
        if not n_choices:
            weight = 0.0
            break
        choice = pick(sampler.odds, n_choices, sampler.seed)
        signs, v = out.weights[sampler.arcs[choice]], out.ends[sampler.arcs[choice]]
        weight *= _n_signs(signs) / chance_of(sampler.odds, n_choices, choice)
        sign *= _mean_sign(signs)
        sampler.path[size], sampler.visited[v] = v, True
        size += 1
    for position in range(1, size):
        sampler.visited[sampler.path[position]] = False
    spend(meter, steps)
    return weight * _n_signs(ball.closing[v]), sign * _mean_sign(ball.closing[v])


@inlined
def _n_signs(signs: int) -> float:
    return 2.0 if signs == POSITIVE | NEGATIVE else 1.0


@inlined
def _mean_sign(signs: int) -> float:
    return (signs == POSITIVE) - 1.0 * (signs == NEGATIVE)
