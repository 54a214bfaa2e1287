"""At each root and each far vertex, pair the outward halves with the homeward ones."""

from ...kernels.ball import Ball, Builder, distances_from_root
from ...kernels.compiling import expanded, kernel, subroutine
from ...kernels.residues import multiply
from ...kernels.roots import NO_ROOT, next_ball, root_in_hand
from ...kernels.search import VISITED, Meter, Network, Search, spend
from ...kernels.tally import Tally, credit
from .layers import (
    STEPS_PER_GATHER,
    STEPS_PER_MERGE,
    gather,
    is_whole,
    list_ends,
    merge,
    next_batch,
)
from .pairs import Halves, disjoint_pairs
from .scratch import HOMEWARD, OUTWARD, Scratch, Trace
from .tracing import Arrivals, credit_arcs, note_sources, trace_layers, trace_meeting

STEPS_PER_FAR_VERTEX = 40
MERGE_FROM = 400  # Fewer halves than this are paired faster than they are merged.


@kernel
def meet_halves(
    network: Network,
    ball: Ball,
    builder: Builder,
    scratch: Scratch,
    trace: Trace | None,
    search: Search,
    tally: Tally,
    meter: Meter,
) -> None:
    kept = scratch.layers.kept_for[0]  # Another part of this root may have come just before.
    scratch.layers.kept_for[0] = NO_ROOT
    while next_ball(ball, builder, network, search, meter, kept):
        root = root_in_hand(search, meter)
        is_kept = root == kept == search.first_root
        if not network.symmetric:
            distances_from_root(ball, scratch.layers.away, builder.queue)
        fits = _meet_in_batches(
            ball, scratch, trace, is_kept, network.symmetric, search, tally, meter
        )
        if trace is not None:
            credit_arcs(network, ball, trace, search.modulus, tally, meter)
        if fits and root == search.stop_root - 1:
            scratch.layers.kept_for[0] = root


@expanded
def _meet_in_batches(
    ball: Ball,
    scratch: Scratch,
    trace: Trace | None,
    is_kept: bool,
    symmetric: bool,
    search: Search,
    tally: Tally,
    meter: Meter,
) -> bool:
    """Every outward batch meets every homeward one. Tells whether there was just one of each."""
    layers, gathered, modulus = scratch.layers, scratch.gathered, search.modulus
    side, is_first = OUTWARD, True
    while True:
        if not is_kept:
            backwards = side == HOMEWARD and not symmetric
            has_batch = next_batch(
                ball, layers, gathered, side, is_first, backwards, modulus, meter
            )
            if not has_batch and side == OUTWARD:
                return False
            if not has_batch:
                side, is_first = OUTWARD, False
                continue
        # Undirected, the outward paths serve as homeward ones too, if they are all there.
        shared = symmetric and is_whole(layers, OUTWARD)
        if side == OUTWARD and not shared and not is_kept:
            side, is_first = HOMEWARD, True
            continue
        _meet(
            ball, scratch, trace, OUTWARD if shared else HOMEWARD, symmetric, search, tally, meter
        )
        if shared or (is_whole(layers, OUTWARD) and is_whole(layers, HOMEWARD)):
            return True
        is_first = False


@subroutine
def _meet(
    ball: Ball,
    scratch: Scratch,
    trace: Trace | None,
    home_side: int,
    symmetric: bool,
    search: Search,
    tally: Tally,
    meter: Meter,
) -> None:
    layers, gathered, modulus = scratch.layers, scratch.gathered, search.modulus
    out_depth, home_depth = layers.depths[OUTWARD], layers.depths[HOMEWARD]
    same = home_side == OUTWARD and out_depth == home_depth
    # An odd undirected cycle has a far edge: cross it in one direction only, and count double.
    one_way = symmetric and out_depth != home_depth
    if home_side == OUTWARD and not same:
        n_far = layers.progress[OUTWARD, out_depth, 0]
    else:
        n_far = list_ends(ball, layers, home_side, home_depth + 1, not symmetric, meter)
    for i in range(search.part, n_far, search.parts):
        far = layers.ends[home_side, home_depth + 1, i]
        n_home = gather(
            ball, layers, gathered, 0, home_side, home_depth, far, -1, not symmetric, modulus
        )
        n_out = 0
        if n_home and not same:
            after = far if one_way else -1
            n_out = gather(
                ball, layers, gathered, n_home, OUTWARD, out_depth, far, after, False, modulus
            )
        meter.readings[VISITED] += n_home + n_out
        steps = STEPS_PER_FAR_VERTEX + STEPS_PER_GATHER * (n_home + n_out)
        out_start = 0 if same else n_home
        if trace is not None:
            note_sources(trace, gathered, n_home + n_out)
            from_home = Arrivals(0, n_home, home_side, home_depth, not symmetric)
            from_root = Arrivals(n_home, n_home + n_out, OUTWARD, out_depth, False)
        if min(n_home, n_home if same else n_out) > MERGE_FROM:
            steps += STEPS_PER_MERGE * (n_home + n_out)
            n_home = merge(layers, gathered, trace, 0, n_home, home_side, home_depth, modulus)
            n_out = merge(layers, gathered, trace, out_start, n_out, OUTWARD, out_depth, modulus)
        out = Halves(out_start, out_start + (n_home if same else n_out), out_depth)
        home = Halves(0, n_home, home_depth)
        if out.stop > out.start:
            factor = 2 if one_way else 1
            if trace is not None:
                factor = 2 if same else factor
                trace_meeting(
                    ball, scratch, trace, home, out, from_home, far, factor, modulus, meter
                )
                if not same:
                    trace_meeting(
                        ball, scratch, trace, out, home, from_root, far, factor, modulus, meter
                    )
            else:
                cycles = disjoint_pairs(scratch, out, home, False, modulus, meter)
                credit(tally, 0, 0, multiply(cycles, factor, modulus), modulus)
        if spend(meter, steps):
            return
    if trace is not None:
        for side in range(home_side + 1):
            backwards = side == HOMEWARD and not symmetric
            trace_layers(ball, scratch, trace, side, backwards, modulus, meter)
