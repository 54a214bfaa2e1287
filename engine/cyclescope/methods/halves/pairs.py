"""The weight of the pairs of halves that share no vertex.

Long lists go by inclusion and exclusion: all pairs, less those that share v and are disjoint above
v, for each v. That visits only the sets X that both sides hold. Once the lists are short, each
half is tested against 512 others at once, on bits.
"""

from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array
from ...kernels.compiling import inlined
from ...kernels.duals import dual_of, negative_part, positive_part
from ...kernels.instructions import count_ones
from ...kernels.lanes import (
    N_LANES,
    lanes_add,
    lanes_count_without,
    lanes_load,
    lanes_or,
    lanes_subtract,
    lanes_sum,
)
from ...kernels.residues import WRAPPING, add, add_product, multiply, subtract
from ...kernels.search import Meter, new_meter, span, spend
from ...kernels.sharing import prepare, shared
from .scratch import Scratch

BLOCK = 64 * N_LANES
_NO_VERTEX = 0  # The root is in no half, so its row of holders stays empty.
_PLANES_AT_ONCE = 50
_LOW_PLANES = 31


class Halves(NamedTuple):
    """A range of the gathered halves, or of references to them, with `width` vertices each."""

    start: int
    stop: int
    width: int


class Node(NamedTuple):
    """The halves that hold a set X of `depth` vertices. Only vertices above `pivot` still count."""

    own: Halves
    other: Halves
    pivot: int
    depth: int
    by_half: bool  # Whether to note each of `own`'s partners.
    modulus: int


@inlined
def testing_steps(n_own: float, n_other: float, width: int, planes: int, same: bool) -> float:
    blocks = (n_other + BLOCK - 1) // BLOCK
    tests = n_own * ((blocks + 1) / 2 if same else blocks)
    return 15 + tests * (1.2 + 0.25 * width + 0.3 * planes) + n_other * (1.1 * width + 0.6 * planes)


@inlined
def splitting_steps(n_halves: float, levels_left: int) -> float:
    return float(n_halves * 2.2 * levels_left * 1.9 ** min(levels_left, 40))


@inlined
def disjoint_pairs(
    scratch: Scratch, own: Halves, other: Halves, by_half: bool, modulus: int, meter: Meter
) -> int:
    weigh_pairs(scratch, own, other, by_half, modulus, meter)
    weight: int = scratch.pairing.weight[0]
    return weight


def prepare_pairs(scratch: Scratch) -> None:
    nothing, meter = Halves(0, 0, 0), new_meter(np.zeros(1, np.int64), 0)
    prepare(weigh_pairs, scratch, nothing, nothing, False, WRAPPING, meter)


@shared
def weigh_pairs(
    scratch: Scratch, own: Halves, other: Halves, by_half: bool, modulus: int, meter: Meter
) -> None:
    references, frames = scratch.pairing.references, scratch.pairing.frames
    top = max(own.stop, other.stop)
    for i in range(top):
        references[i] = i
    _push(frames, 0, own.start, own.stop, other.start, other.stop, _NO_VERTEX, 0)
    frames[0, 6] = top
    total, n_frames = 0, 1
    while n_frames:
        n_frames -= 1
        frame = frames[n_frames]
        mine, theirs = (
            Halves(frame[0], frame[1], own.width),
            Halves(frame[2], frame[3], other.width),
        )
        node, top = Node(mine, theirs, frame[4], frame[5], by_half, modulus), frame[6]
        n_own, n_other, same = mine.stop - mine.start, theirs.stop - theirs.start, _is_same(node)
        levels_left = min(own.width, other.width) - node.depth
        planes = _planes_needed(scratch, node)
        steps = testing_steps(n_own, n_other, own.width, abs(planes), same and not by_half)
        n_halves = n_own if same else n_own + n_other
        has_room = top + n_halves * max(own.width, other.width) <= len(references) and (
            n_frames + min(n_other * other.width, len(scratch.pairing.loads)) <= len(frames)
        )
        if levels_left <= 1 and n_other > 8:
            pairs = _with_one_shared_at_most(scratch, node)
            steps = n_halves * (2.0 + own.width)
        elif has_room and n_other > BLOCK and splitting_steps(n_halves, levels_left) < steps:
            pairs = _all_pairs(scratch, node)
            n_frames = _split(scratch, node, n_frames, top)
            steps = n_halves * 3.0 * own.width
        else:
            pairs, steps = _by_testing(scratch, node, planes, scratch.pairing.negatives, meter), 0.0
        total = subtract(total, pairs, modulus) if node.depth % 2 else add(total, pairs, modulus)
        if spend(meter, int(steps)):
            break
    scratch.pairing.weight[0] = total


@inlined
def _is_same(node: Node) -> bool:
    return node.own.start == node.other.start


@inlined
def _push(frames: Array, at: int, a: int, b: int, c: int, d: int, pivot: int, depth: int) -> None:
    for column, value in enumerate((a, b, c, d, np.int64(pivot), depth)):
        frames[at, column] = value


@inlined
def _with_partners(scratch: Scratch, node: Node, half: int, partners: int, total: int) -> int:
    """`total`, plus the pairs that one of our halves makes with partners of this weight."""
    gathered, modulus = scratch.gathered, node.modulus
    if node.by_half:
        signed = subtract(0, partners, modulus) if node.depth % 2 else partners
        gathered.partners[half] = add(gathered.partners[half], signed, modulus)
    return add_product(total, gathered.weights[half], partners, modulus)


@inlined
def _weight_of(scratch: Scratch, halves: Halves, modulus: int) -> int:
    total = 0
    for i in span(halves.start, halves.stop):
        total = add(total, scratch.gathered.weights[scratch.pairing.references[i]], modulus)
    return total


@inlined
def _all_pairs(scratch: Scratch, node: Node) -> int:
    """f(X) g(X)"""
    theirs, total = _weight_of(scratch, node.other, node.modulus), 0
    for i in span(node.own.start, node.own.stop):
        total = _with_partners(scratch, node, scratch.pairing.references[i], theirs, total)
    return total


@inlined
def _vertex(scratch: Scratch, half: int, j: int, pivot: int) -> int:
    """A half's j-th vertex, if it is above the pivot."""
    v = scratch.layers.vertices[scratch.gathered.runs[half] + np.uint64(j)]
    return v if v > pivot else np.uint32(_NO_VERTEX)  # type: ignore[return-value]


@inlined
def _with_one_shared_at_most(scratch: Scratch, node: Node) -> int:
    """The last level of inclusion and exclusion needs only a total for each vertex."""
    references, loads, modulus = scratch.pairing.references, scratch.pairing.loads, node.modulus
    theirs, total = 0, 0
    for i in span(node.other.start, node.other.stop):
        weight = scratch.gathered.weights[references[i]]
        theirs = add(theirs, weight, modulus)
        for j in range(node.other.width):
            v = _vertex(scratch, references[i], j, node.pivot)
            loads[v] = add(loads[v], weight, modulus)
    loads[_NO_VERTEX] = 0
    for i in span(node.own.start, node.own.stop):
        partners = theirs
        for j in range(node.own.width):
            v = _vertex(scratch, references[i], j, _NO_VERTEX)
            partners = subtract(partners, loads[v], modulus)
        total = _with_partners(scratch, node, references[i], partners, total)
    for i in span(node.other.start, node.other.stop):
        for j in range(node.other.width):
            loads[_vertex(scratch, references[i], j, _NO_VERTEX)] = 0
    return total


@inlined
def _split(scratch: Scratch, node: Node, n_frames: int, top: int) -> int:
    """Push a child for each vertex above the pivot that both sides hold."""
    references, frames = scratch.pairing.references, scratch.pairing.frames
    counts, touched, same = scratch.pairing.counts, scratch.pairing.touched, _is_same(node)
    sides, n_sides, n_touched = (node.other, node.own), 1 if same else 2, 0
    for side in range(n_sides):
        for i in span(sides[side].start, sides[side].stop):
            for j in range(sides[side].width):
                v = touched[n_touched] = _vertex(scratch, references[i], j, node.pivot)
                n_touched += (counts[v, 0] | counts[v, 1]) == 0
                counts[v, side] += 1
    first_child = n_frames
    for v in touched[:n_touched]:
        n_other, n_own = counts[v, 0], counts[v, 1]
        counts[v, 0] = counts[v, 1] = 0
        if v != _NO_VERTEX and n_other and (n_own or same):
            middle, stop = top + n_other, top + n_other + n_own
            _push(frames, n_frames, top if same else middle, stop, top, middle, v, node.depth + 1)
            counts[v, 0], counts[v, 1], top = top, middle, stop  # Now places to write to.
            n_frames += 1
    for side in range(n_sides):
        for i in span(sides[side].start, sides[side].stop):
            for j in range(sides[side].width):
                v = _vertex(scratch, references[i], j, _NO_VERTEX)
                if counts[v, side]:
                    references[counts[v, side]] = references[i]
                    counts[v, side] += 1
    for child in range(first_child, n_frames):
        counts[frames[child, 4], 0] = counts[frames[child, 4], 1] = 0
        frames[child, 6] = top
    return n_frames


@inlined
def _signed_weight(scratch: Scratch, half: int, modulus: int) -> int:
    weight: int = positive_part(scratch.gathered.weights[half])
    return weight - modulus if weight > modulus >> 1 else weight


@inlined
def _planes_needed(scratch: Scratch, node: Node) -> int:
    """The bits of the other side's weights. Negated if they need two's complement."""
    ones, signs = 1, 0
    for i in span(node.other.start, node.other.stop):
        half = scratch.pairing.references[i]
        weight = _signed_weight(scratch, half, node.modulus)
        ones |= weight ^ (weight >> 63) | negative_part(scratch.gathered.weights[half])
        signs |= weight
    for shift in (1, 2, 4, 8, 16, 32):
        ones |= ones >> shift
    bits: int = count_ones(ones)
    return -(bits + 1) if signs < 0 else bits


@inlined
def _by_testing(
    scratch: Scratch, node: Node, planes: int, negatives: Array | None, meter: Meter
) -> int:
    references, holders = scratch.pairing.references, scratch.pairing.holders
    own, other, modulus = node.own, node.other, node.modulus
    mirrored, total = _is_same(node) and not node.by_half, 0
    for start in range(other.start, other.stop, BLOCK):
        block = Halves(start, min(start + BLOCK, other.stop), other.width)
        _load_block(scratch, node, block, abs(planes))
        if negatives is not None:
            _load_negatives(scratch, block, planes, negatives)
        first, within, beyond = start if mirrored else own.start, 0, 0
        for i in span(first, own.stop):
            half, clashes = references[i], lanes_load(holders, _NO_VERTEX)
            for j in range(own.width):
                clashes = lanes_or(clashes, lanes_load(holders, _vertex(scratch, half, j, -1)))
            if negatives is None:
                partners = _weight_without(scratch.pairing.planes, planes, clashes, modulus)
            else:
                positive = _sum_planes(scratch.pairing.planes, 0, planes, False, clashes)
                partners = dual_of(positive, _sum_planes(negatives, 0, planes, False, clashes))
            if np.int64(i) < block.stop or not mirrored:
                within = _with_partners(scratch, node, half, partners, within)
            else:
                beyond = _with_partners(scratch, node, half, partners, beyond)
        total = add(add(total, within, modulus), add(beyond, beyond, modulus), modulus)
        _clear_block(scratch, block, abs(planes))
        steps = testing_steps(own.stop - first, block.stop - start, own.width, abs(planes), False)
        if spend(meter, int(steps)):
            break
    return total


@inlined
def _load_block(scratch: Scratch, node: Node, block: Halves, n_planes: int) -> None:
    holders, planes = scratch.pairing.holders, scratch.pairing.planes
    for i in range(block.stop - block.start):
        half = scratch.pairing.references[np.uint64(block.start + i)]
        lane, bit = i >> 6 & 7, 1 << (i & 63)
        for j in range(block.width):
            holders[_vertex(scratch, half, j, node.pivot), lane] |= bit
        weight = _signed_weight(scratch, half, node.modulus)
        for plane in range(n_planes):
            planes[plane & 63, lane] |= bit & -(weight >> plane & 1)
    for lane in range(N_LANES):
        holders[_NO_VERTEX, lane] = 0


@inlined
def _load_negatives(scratch: Scratch, block: Halves, n_planes: int, planes: Array) -> None:
    for plane in range(n_planes):
        for lane in range(N_LANES):
            planes[plane, lane] = 0
    for i in range(block.stop - block.start):
        half = scratch.pairing.references[np.uint64(block.start + i)]
        weight = negative_part(scratch.gathered.weights[half])
        for plane in range(n_planes):
            planes[plane & 63, i >> 6 & 7] |= (weight >> plane & 1) << (i & 63)


@inlined
def _clear_block(scratch: Scratch, block: Halves, n_planes: int) -> None:
    for i in range(block.stop - block.start):
        half = scratch.pairing.references[np.uint64(block.start + i)]
        for j in range(block.width):
            scratch.pairing.holders[_vertex(scratch, half, j, -1), i >> 6 & 7] = 0
    for plane in range(n_planes):
        for lane in range(N_LANES):
            scratch.pairing.planes[plane, lane] = 0


@inlined
def _weight_without(planes: Array, n_planes: int, clashes: object, modulus: int) -> int:
    """The weight of the block's halves that do not clash."""
    if modulus == WRAPPING:
        return _sum_planes(planes, 0, abs(n_planes), n_planes < 0, clashes)
    low = _LOW_PLANES if abs(n_planes) > _PLANES_AT_ONCE else 0
    weight = _sum_planes(planes, low, abs(n_planes), n_planes < 0, clashes)
    weight += modulus if weight < 0 else 0
    if low:
        weight = multiply(weight, 1 << low, modulus)
        weight = add(weight, _sum_planes(planes, 0, low, False, clashes), modulus)
    return weight


@inlined
def _sum_planes(planes: Array, low: int, stop: int, signed: bool, clashes: object) -> int:
    """Horner's rule, from the top bit of the weights down."""
    sums = lanes_count_without(lanes_load(planes, stop - 1), clashes)
    if signed:
        sums = lanes_subtract(lanes_subtract(sums, sums), sums)
    for plane in range(stop - 2, low - 1, -1):
        kept = lanes_count_without(lanes_load(planes, plane), clashes)
        sums = lanes_add(lanes_add(sums, sums), kept)
    return int(lanes_sum(sums))
