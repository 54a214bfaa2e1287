"""Knuth's estimate of the size of the sieve's search, by random descents."""

from ...basics.arrays import Array
from ...kernels.ball import ROOT, Ball, Builder, ball_steps, build_ball
from ...kernels.chance import chance_of, pick
from ...kernels.compiling import inlined, kernel
from ...kernels.search import Network, degree
from .growing import join, part, start_subgraphs
from .last_levels import STEPS_PER_CANDIDATE
from .scratch import Scratch
from .subgraphs import STEPS_PER_SUBGRAPH


@kernel
def probe_roots(
    network: Network,
    ball: Ball,
    builder: Builder,
    scratch: Scratch,
    odds: Array,
    seed: Array,
    roots: Array,
    longest: int,
    probes: int,
    steps: Array,
) -> None:
    """Row 0 of `steps` is for building each ball, and row 1 for searching it, walks aside."""
    for i, root in enumerate(roots):
        if build_ball(ball, builder, network, root, longest):
            start_subgraphs(ball, scratch, network.symmetric)
            for _ in range(probes):
                steps[1, i] += _descend(scratch, odds, seed, longest) / probes
        steps[0, i] = ball_steps(ball)


@inlined
def _descend(scratch: Scratch, odds: Array, seed: Array, longest: int) -> float:
    subgraph, bits = scratch.subgraph, scratch.shapes.digit_bits
    deepest = max(longest - 2, 1) if bits else longest
    size, v, cursor, subgraphs, steps = 1, ROOT, 0, 1.0, 0.0
    while True:
        join(subgraph, v, size, bits)
        steps += subgraphs * (STEPS_PER_SUBGRAPH + degree(subgraph.neighbours, v))
        n_choices, total = subgraph.frontier_size[size] - cursor, 0.0
        for choice in range(n_choices):
            width = degree(subgraph.neighbours, subgraph.frontier[cursor + choice])
            if size == deepest and bits:
                steps += subgraphs * (STEPS_PER_CANDIDATE + width // 2)
            # An early choice leaves more of the frontier to its descendants.
            room = (n_choices - choice + 0.3 * width) / n_choices
            total += room ** min(0.7 * (deepest - size), 0.5 * n_choices)
            odds[choice] = total
        if size == deepest or not n_choices or subgraphs > 1e100:
            break
        choice = pick(odds, n_choices, seed)
        subgraphs /= chance_of(odds, n_choices, choice)
        v, cursor, size = subgraph.frontier[cursor + choice], cursor + choice + 1, size + 1
    for leaving in range(size, 0, -1):
        part(subgraph, leaving, bits)
    return steps
