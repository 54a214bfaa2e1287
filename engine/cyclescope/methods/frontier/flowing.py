"""Paths through an acyclic graph, where every walk is one: each length follows from the last."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array
from ...kernels.blocks import group_by
from ...kernels.bundles import bundle
from ...kernels.compiling import inlined, kernel
from ...kernels.residues import add_product
from ...kernels.search import STEPS, Meter, new_meter, spend
from .counter import Effort, Lane, OutOfMemory, as_numbers
from .exact import exact_sums
from .unfolding import Flow
from .vectors import FLOAT_ONE, FLOATING, as_float, as_word


@bundle
class Stream(NamedTuple):
    """A flow's arcs by tail, and a row of paths by their last node for each length, or for two."""

    start: Array
    heads: Array
    values: Array
    is_end: Array
    layers: Array
    fronts: Array  # The nodes that the last length reached, and those that the next does.
    reached_at: Array
    totals: Array
    modulus: int


def flow_sums(
    flow: Flow,
    weightings: Sequence[Array | None],
    longest: int,
    bits: float,
    by_edge: int,
    effort: Effort,
) -> Array:
    """By weighting, by length, and by edge if `by_edge` gives the piece's number of edges."""
    ones = np.ones(len(flow.edges), np.int64)
    by_arc = [ones if weights is None else weights[flow.edges] for weights in weightings]

    def measure(lanes: Sequence[Lane]) -> tuple[list[Array], int]:
        count = _by_edge if by_edge else _totals
        sums = [as_numbers(count(flow, w, m, longest, by_edge, effort), m) for w, m in lanes]
        return sums, 4 * (len(ones) + 1) * (1 + longest * bool(by_edge))

    return exact_sums(measure, bits, by_arc, effort.check)


def drawn_edges(flow: Flow, length: int, effort: Effort, seed: int) -> Iterator[Array]:
    """Paths of this length without end, each as likely as any other, by the piece's edges."""
    ones = np.ones(len(flow.edges), np.int64)
    layers = _run(flow, ones, FLOATING, length, effort, keeps_all=True).layers.view(np.float64)
    start, order = group_by(flow.heads, len(flow.is_end))
    ends, random = layers[length] * flow.is_end, np.random.default_rng(seed)
    while 0 < ends.sum() < np.inf:
        node, edges = random.choice(len(ends), p=ends / ends.sum()), []
        for before in reversed(layers[:length]):
            arcs = order[start[node] : start[node + 1]]
            odds = before[flow.tails[arcs]]
            arc = random.choice(arcs, p=odds / odds.sum())
            node = flow.tails[arc]
            edges.append(int(flow.edges[arc]))
        yield np.array(edges)


def _totals(
    flow: Flow, weights: Array, modulus: int, longest: int, _: int, effort: Effort
) -> Array:
    return _run(flow, weights, modulus, longest, effort).totals[:, None]


def _by_edge(
    flow: Flow, weights: Array, modulus: int, longest: int, n_edges: int, effort: Effort
) -> Array:
    is_start = np.zeros_like(flow.is_end)
    is_start[flow.starts] = True
    reverse = Flow(flow.heads, flow.tails, flow.edges, np.flatnonzero(flow.is_end), is_start)
    before = _run(flow, weights, modulus, longest, effort, keeps_all=True)
    after = _run(reverse, weights, modulus, longest, effort, keeps_all=True)
    sums, edges = np.zeros((longest + 1, n_edges), np.int64), flow.edges[_by_tail(flow)[1]]
    meter = new_meter(effort.stop, 0, effort.step_limit - effort.steps)
    meet(before, after.layers, edges.astype(np.int64), sums, meter)
    effort.spend(int(meter.readings[STEPS]))
    return sums


def _by_tail(flow: Flow) -> tuple[Array, Array]:
    return group_by(flow.tails, len(flow.is_end))


def _run(
    flow: Flow, weights: Array, modulus: int, longest: int, effort: Effort, keeps_all: bool = False
) -> Stream:
    (start, order), n = _by_tail(flow), len(flow.is_end)
    if keeps_all and 16 * n * longest > max(effort.memory, 1 << 20):
        raise OutOfMemory
    stream = Stream(
        start.astype(np.int64),
        flow.heads[order].astype(np.int64),
        Lane(weights[order], modulus).words,
        flow.is_end,
        np.zeros((longest + 1 if keeps_all else 2, n), np.int64),
        np.empty((2, n), np.int64),
        np.zeros(n, np.int64),
        np.zeros(longest + 1, np.int64),
        modulus,
    )
    stream.fronts[0, : len(flow.starts)] = flow.starts
    stream.layers[0, flow.starts] = FLOAT_ONE if modulus == FLOATING else 1
    meter = new_meter(effort.stop, 0, effort.step_limit - effort.steps)
    pour(stream, len(flow.starts), meter)
    effort.spend(int(meter.readings[STEPS]))
    return stream


@inlined
def _plus_product(total: int, a: int, b: int, modulus: int) -> int:
    if modulus == FLOATING:
        return int(as_word(as_float(total) + as_float(a) * as_float(b)))
    return add_product(total, a, b, modulus)


@kernel
def pour(stream: Stream, n_front: int, meter: Meter) -> None:
    layers, fronts, modulus = stream.layers, stream.fronts, stream.modulus
    one = FLOAT_ONE if modulus == FLOATING else 1
    for length in range(1, len(stream.totals)):
        last, row, n_next, spent = (length - 1) % len(layers), length % len(layers), 0, 0
        for i in range(n_front):
            v = fronts[1 - length & 1, i]
            for arc in range(stream.start[v], stream.start[v + 1]):
                w = stream.heads[arc]
                if stream.reached_at[w] != length:
                    stream.reached_at[w], layers[row, w], fronts[length & 1, n_next] = length, 0, w
                    n_next += 1
                layers[row, w] = _plus_product(
                    layers[row, w], layers[last, v], stream.values[arc], modulus
                )
            spent += 3 + 2 * (stream.start[v + 1] - stream.start[v])
        n_front = n_next
        for i in range(n_front):
            if stream.is_end[fronts[length & 1, i]]:
                paths = layers[row, fronts[length & 1, i]]
                stream.totals[length] = _plus_product(stream.totals[length], paths, one, modulus)
        if spend(meter, spent) or not n_front:
            return


@kernel
def meet(before: Stream, after: Array, edges: Array, sums: Array, meter: Meter) -> None:
    """The paths along an arc are those that come to its tail times those that leave its head."""
    modulus = before.modulus
    for v in range(len(before.is_end)):
        for first in range(len(sums) - 1):
            for arc in range(
                before.start[v], before.start[v + 1] if before.layers[first, v] else 0
            ):
                across = _plus_product(0, before.layers[first, v], before.values[arc], modulus)
                for length in range(first + 1, len(sums)):
                    onward = after[length - first - 1, before.heads[arc]]
                    sums[length, edges[arc]] = _plus_product(
                        sums[length, edges[arc]], across, onward, modulus
                    )
                if spend(meter, 2 * len(sums)):
                    return
