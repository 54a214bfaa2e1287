"""The halves at one root, grown a vertex at a time, in batches that fit their memory."""

import numpy as np

from ...kernels.ball import ROOT, Ball
from ...kernels.compiling import inlined, subroutine
from ...kernels.instructions import shift_right, wrapping_add
from ...kernels.residues import add, multiply, scramble
from ...kernels.search import Meter, arcs_of, degree, span, spend
from .scratch import Gathered, Layers, Trace

# Columns of Layers.progress.
N_ENDS, HELD_FROM, HELD_TO = range(3)

STEPS_PER_GATHER, STEPS_PER_MERGE, STEPS_PER_STORE = 3, 6, 14


@inlined
def rewind(layers: Layers, side: int) -> None:
    """Empty a side, but for its one path of no steps."""
    for depth in range(1, layers.depths[side] + 1):
        _release(layers, side, depth)
    layers.first[side, 0, ROOT], layers.stop[side, 0, ROOT] = 0, 1
    layers.weights[side, 0, 0], layers.filters[side, 0, 0], layers.hashes[side, 0, 0] = 1, 0, 0
    layers.ends[side, 0, 0] = ROOT
    _set_progress(layers, side, 0, 1, 0, 1)


@inlined
def _set_progress(
    layers: Layers, side: int, depth: int, n_ends: int, start: int, stop: int
) -> None:
    progress = layers.progress[side, depth]
    progress[N_ENDS], progress[HELD_FROM], progress[HELD_TO] = n_ends, start, stop


@inlined
def _release(layers: Layers, side: int, depth: int) -> None:
    progress = layers.progress[side, depth]
    for i in span(progress[HELD_FROM], progress[HELD_TO]):
        end = layers.ends[side, depth, i]
        layers.first[side, depth, end] = layers.stop[side, depth, end] = 0
    progress[HELD_FROM] = progress[HELD_TO]


@inlined
def is_whole(layers: Layers, side: int) -> bool:
    """Whether the batch in hand is the side's only one."""
    for depth in range(1, layers.depths[side] + 1):
        progress = layers.progress[side, depth]
        if progress[HELD_FROM] or progress[HELD_TO] < progress[N_ENDS]:
            return False
    return True


@subroutine
def next_batch(
    ball: Ball,
    layers: Layers,
    gathered: Gathered,
    side: int,
    is_first: bool,
    backwards: bool,
    modulus: int,
    meter: Meter,
) -> bool:
    """Fill the side's last layer with its next batch, depth first. False when there is none."""
    deepest = layers.depths[side]
    depth = deepest
    if is_first:
        rewind(layers, side)
        if not deepest:
            return True
        depth = 1
        list_ends(ball, layers, side, depth, backwards, meter)
    while depth and not spend(meter, 0):
        if layers.progress[side, depth, HELD_TO] == layers.progress[side, depth, N_ENDS]:
            depth -= 1
            continue
        _fill_layer(ball, layers, gathered, side, depth, backwards, modulus, meter)
        if depth == deepest:
            return True
        depth += 1
        list_ends(ball, layers, side, depth, backwards, meter)
    return False


@subroutine
def list_ends(
    ball: Ball, layers: Layers, side: int, depth: int, backwards: bool, meter: Meter
) -> int:
    """List the vertices one step on from the layer before, from which a cycle can still close."""
    _release(layers, side, depth)
    onward = ball.into if backwards else ball.out
    distance = layers.away if backwards else ball.home
    steps_left = layers.depths[0] + layers.depths[1] + 2 - depth
    ends, before, n_ends, steps = layers.ends[side, depth], layers.progress[side, depth - 1], 0, 0
    if backwards and depth == 1:
        while n_ends + 1 < len(ball.home) and _closes(ball, n_ends + 1):
            ends[n_ends] = n_ends + 1
            n_ends += 1
    layers.marked[ROOT] = True
    for i in span(before[HELD_FROM], before[HELD_TO]):
        v = layers.ends[side, depth - 1, i]
        if layers.first[side, depth - 1, v] == layers.stop[side, depth - 1, v]:
            continue
        steps += 4 + degree(onward, v)
        for arc in arcs_of(onward, v):
            u = ends[n_ends] = onward.ends[arc]
            is_new = (not layers.marked[u]) & (distance[u] <= steps_left)
            layers.marked[u] |= is_new
            n_ends += is_new
    for i in range(n_ends):
        layers.marked[ends[i]] = False
    _set_progress(layers, side, depth, n_ends, 0, 0)
    spend(meter, steps)
    return n_ends


@inlined
def _closes(ball: Ball, v: int) -> bool:
    return bool(v < ball.sizes[0] and ball.home[v] == 1)


@inlined
def _fill_layer(
    ball: Ball,
    layers: Layers,
    gathered: Gathered,
    side: int,
    depth: int,
    backwards: bool,
    modulus: int,
    meter: Meter,
) -> None:
    _release(layers, side, depth)
    progress, n_entries = layers.progress[side, depth], 0
    while progress[HELD_TO] < progress[N_ENDS]:
        end = layers.ends[side, depth, progress[HELD_TO]]
        n_reaching = gather(ball, layers, gathered, 0, side, depth - 1, end, -1, backwards, modulus)
        count = merge(layers, gathered, None, 0, n_reaching, side, depth - 1, modulus)
        if n_entries + count > layers.capacity[side, depth]:
            return
        layers.first[side, depth, end], layers.stop[side, depth, end] = n_entries, n_entries + count
        progress[HELD_TO] += 1
        bit, code = 1 << (end & 63), scramble(end)
        for i in span(0, count):
            source = gathered.entries[i]
            run = layers.base[side, depth] + n_entries * depth
            _copy_with(layers, gathered.runs[i], np.uint64(run), depth - 1, end)
            layers.weights[side, depth, n_entries] = gathered.weights[i]
            layers.filters[side, depth, n_entries] = layers.filters[side, depth - 1, source] | bit
            hashed = wrapping_add(layers.hashes[side, depth - 1, source], code)
            layers.hashes[side, depth, n_entries] = hashed
            n_entries += 1
        steps = 12 + (STEPS_PER_GATHER + STEPS_PER_MERGE) * n_reaching + STEPS_PER_STORE * count
        if spend(meter, steps):
            return


@inlined
def _copy_with(layers: Layers, source: np.uint64, run: np.uint64, width: int, extra: int) -> None:
    """Copy a sorted run, with one more vertex in its place."""
    vertices = layers.vertices
    for j in span(0, width):
        v = vertices[source + j]
        vertices[run + j], extra = min(v, extra), max(v, extra)
    vertices[run + np.uint64(width)] = extra


@inlined
def gather(
    ball: Ball,
    layers: Layers,
    gathered: Gathered,
    start: int,
    side: int,
    depth: int,
    far: int,
    after: int,
    backwards: bool,
    modulus: int,
) -> int:
    """List, from `start` on, a layer's entries that can step to `far` from an end above `after`."""
    if backwards and depth == 0:
        gathered.entries[start], gathered.runs[start] = 0, 0
        gathered.weights[start] = ball.closing[far]
        return 1 if ball.home[far] == 1 else 0
    back = ball.out if backwards else ball.into
    weights, filters = layers.weights[side, depth], layers.filters[side, depth]
    first, stop, base = (
        layers.first[side, depth],
        layers.stop[side, depth],
        layers.base[side, depth],
    )
    bit, n = 1 << (far & 63), np.uint64(start)
    for arc in arcs_of(back, far):
        end = back.ends[arc]
        if end <= after:
            continue
        for entry in span(first[end], stop[end]):
            run = np.uint64(base + np.int64(entry) * depth)
            holds_far = False
            if filters[entry] & bit:
                for j in span(0, depth):
                    holds_far |= layers.vertices[run + j] == far
            gathered.entries[n], gathered.runs[n] = entry, run
            gathered.weights[n] = multiply(weights[entry], back.weights[arc], modulus)
            n += np.uint64(not holds_far)
    return int(np.int64(n) - start)


@inlined
def merge(
    layers: Layers,
    gathered: Gathered,
    trace: Trace | None,
    start: int,
    count: int,
    side: int,
    depth: int,
    modulus: int,
) -> int:
    """Add up the gathered halves that have the same vertices, and tell how many are left."""
    if count < 2 or depth < 2:
        return count
    hashes, table, n_slots = layers.hashes[side, depth], gathered.table, 4
    while n_slots < 2 * count:
        n_slots *= 2
    table[:n_slots] = 0
    kept = start
    for i in span(start, start + count):
        entry, run, weight = gathered.entries[i], gathered.runs[i], gathered.weights[i]
        slot = shift_right(hashes[entry], 20) & (n_slots - 1)
        while table[slot]:
            alike = table[slot] - 1
            if hashes[gathered.entries[alike]] == hashes[entry]:
                if _are_equal(layers, gathered.runs[alike], run, depth):
                    gathered.weights[alike] = add(gathered.weights[alike], weight, modulus)
                    break
            slot = (slot + 1) & (n_slots - 1)
        else:
            gathered.entries[kept], gathered.runs[kept], gathered.weights[kept] = entry, run, weight
            kept += 1
            table[slot] = kept
        if trace is not None:
            trace.places[i] = table[slot] - 1
    return kept - start


@inlined
def _are_equal(layers: Layers, run: np.uint64, other: np.uint64, width: int) -> bool:
    for j in span(0, width):
        if layers.vertices[run + j] != layers.vertices[other + j]:
            return False
    return True
