"""The cycles at each arc, by running the halves backwards.

The count is a polynomial in the arcs' weights, and w ∂/∂w keeps the cycles that use an arc. The
derivative by a half's weight, its *slope*, is the weight of its partners. Slopes go back down the
layers as weights came up, and each arc is credited on the way.
"""

from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array, reserve
from ...kernels.arcs import arc_between, row_for
from ...kernels.ball import ROOT, Ball, ball_size
from ...kernels.compiling import inlined, subroutine
from ...kernels.residues import add_product, multiply
from ...kernels.search import Meter, Network, arcs_of, span, spend
from ...kernels.tally import Tally, credit
from .layers import HELD_FROM, HELD_TO, STEPS_PER_GATHER, STEPS_PER_MERGE, gather, merge
from .pairs import Halves, disjoint_pairs
from .scratch import Gathered, Layers, Scratch, Trace

_STEPS_PER_HAND_BACK = 4


class Arrivals(NamedTuple):
    """A range of the gathered halves before they merged, and the layer that they came from."""

    start: int
    stop: int
    side: int
    depth: int
    backwards: bool


def new_trace(network: Network, scratch: Scratch) -> Trace:
    n_gathered, n_arcs = len(scratch.gathered.entries), len(network.out.ends)
    return Trace(
        slopes=reserve(scratch.layers.weights.shape, np.int64),
        sources=reserve(n_gathered, np.uint32),
        places=reserve(n_gathered, np.uint32),
        by_out=reserve(n_arcs, np.int64),
        by_into=reserve(n_arcs, np.int64),
        by_closing=reserve(len(network.out.start), np.int64),
    )


@inlined
def note_sources(trace: Trace, gathered: Gathered, count: int) -> None:
    for i in span(0, count):
        trace.sources[i], trace.places[i] = gathered.entries[i], i


@subroutine
def trace_meeting(
    ball: Ball,
    scratch: Scratch,
    trace: Trace,
    own: Halves,
    other: Halves,
    arrivals: Arrivals,
    far: int,
    factor: int,
    modulus: int,
    meter: Meter,
) -> None:
    """Find the slopes of one side's halves at a far vertex, and hand them back one step."""
    partners = scratch.gathered.partners
    for i in span(own.start, own.stop):
        partners[i] = 0
    disjoint_pairs(scratch, own, other, True, modulus, meter)
    _hand_back(ball, scratch.layers, trace, partners, arrivals, far, factor, modulus)
    spend(meter, _STEPS_PER_HAND_BACK * (arrivals.stop - arrivals.start))


@subroutine
def trace_layers(
    ball: Ball,
    scratch: Scratch,
    trace: Trace,
    side: int,
    backwards: bool,
    modulus: int,
    meter: Meter,
) -> None:
    """Hand the slopes back to the root. Each end is gathered again, to see what merged there."""
    layers, gathered = scratch.layers, scratch.gathered
    for depth in range(layers.depths[side], 0, -1):
        progress = layers.progress[side, depth]
        for i in span(progress[HELD_FROM], progress[HELD_TO]):
            end = layers.ends[side, depth, i]
            first, stop = layers.first[side, depth, end], layers.stop[side, depth, end]
            slopes, any_bits = trace.slopes[side, depth][first:stop], 0
            for slope in slopes:
                any_bits |= slope
            if not any_bits:
                continue
            count = gather(ball, layers, gathered, 0, side, depth - 1, end, -1, backwards, modulus)
            note_sources(trace, gathered, count)
            merge(layers, gathered, trace, 0, count, side, depth - 1, modulus)
            arrivals = Arrivals(0, count, side, depth - 1, backwards)
            _hand_back(ball, layers, trace, slopes, arrivals, end, 1, modulus)
            for entry in range(len(slopes)):
                slopes[entry] = 0
            if spend(meter, (STEPS_PER_GATHER + STEPS_PER_MERGE + _STEPS_PER_HAND_BACK) * count):
                return


@subroutine
def _hand_back(
    ball: Ball,
    layers: Layers,
    trace: Trace,
    onward: Array,
    arrivals: Arrivals,
    far: int,
    factor: int,
    modulus: int,
) -> None:
    """Undo one `gather` at `far`. `onward` has the slopes of what it gave, after merging."""
    start, stop, side, depth, backwards = arrivals
    if backwards and depth == 0:
        weight = multiply(ball.closing[far], factor, modulus)
        slope = onward[trace.places[start]]
        trace.by_closing[far] = add_product(trace.by_closing[far], weight, slope, modulus)
        return
    back, credits = (ball.out, trace.by_out) if backwards else (ball.into, trace.by_into)
    weights, slopes = layers.weights[side, depth], trace.slopes[side, depth]
    firsts, stops, i = layers.first[side, depth], layers.stop[side, depth], np.uint64(start)
    for arc in arcs_of(back, far):
        first, beyond = firsts[back.ends[arc]], stops[back.ends[arc]]
        weight, cycles = multiply(back.weights[arc], factor, modulus), 0
        while i < np.uint64(stop) and first <= trace.sources[i] < beyond:
            entry, slope = trace.sources[i], onward[trace.places[i]]
            slopes[entry] = add_product(slopes[entry], weight, slope, modulus)
            cycles = add_product(cycles, weights[entry], slope, modulus)
            i += np.uint64(1)
        credits[arc] = add_product(credits[arc], cycles, weight, modulus)


@subroutine
def credit_arcs(
    network: Network, ball: Ball, trace: Trace, modulus: int, tally: Tally, meter: Meter
) -> None:
    """Move the credits from the ball's arcs to the network's."""
    row = row_for(tally, 0, meter)
    for v in range(ball_size(ball)):
        vertex = ball.vertex[v]
        for arc in arcs_of(ball.out, v):
            if trace.by_out[arc]:
                column = arc_between(network, vertex, ball.vertex[ball.out.ends[arc]])
                credit(tally, row, column, trace.by_out[arc], modulus)
                trace.by_out[arc] = 0
        for arc in arcs_of(ball.into, v):
            if trace.by_into[arc]:
                column = arc_between(network, ball.vertex[ball.into.ends[arc]], vertex)
                credit(tally, row, column, trace.by_into[arc], modulus)
                trace.by_into[arc] = 0
        if trace.by_closing[v]:
            column = arc_between(network, vertex, ball.vertex[ROOT])
            credit(tally, row, column, trace.by_closing[v], modulus)
            trace.by_closing[v] = 0
