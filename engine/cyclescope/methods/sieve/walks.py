"""walks(H, n): the walks inside one subgraph, by iterating A_H on a vector.

Walks do not pass through the root again. Those would cancel in any case.
"""

from ...basics.arrays import Array
from ...kernels.ball import ROOT, Ball
from ...kernels.compiling import inlined, subroutine
from ...kernels.instructions import lowest_one, shift_right, wrapping_multiply
from ...kernels.residues import add_product, are_equal, multiply
from ...kernels.search import Meter, Search, arcs_of, span, spend
from ...kernels.tally import EMPTY_WORD, Tally, credit, longer_word
from .scratch import LINKS, PARENT, SHAPE, SHAPES_NAMED, WALK_STEPS, Matrix, Scratch, Shapes

NO_SHAPE = 1
_GOLDEN = -0x61C8864680B583EB


@inlined
def recall(
    scratch: Scratch, parent: int, links: int, size: int, symmetric: bool, search: Search
) -> int:
    """The memo's slot for the shape of `size` vertices that adds `links` to `parent`."""
    memo = scratch.shapes.memo
    mixed = wrapping_multiply(wrapping_multiply(parent, 0x2545F4914F6CDD1D) ^ links, _GOLDEN)
    slot: int = shift_right(mixed, 40) & (len(memo) - 1)
    scratch.subgraph.rows[size - 1] = links
    if memo[slot, PARENT] != parent or memo[slot, LINKS] != links:
        _memorise(scratch, slot, parent, size, symmetric, search)
    return slot


@inlined
def walks_in(shapes: Shapes, slot: int, row: int) -> int:
    """Those of the search's shortest size are row 0."""
    walks: int = shapes.walks[slot, shapes.first_walks + row]
    return walks


@subroutine
def _memorise(
    scratch: Scratch, slot: int, parent: int, size: int, symmetric: bool, search: Search
) -> None:
    memo, links = scratch.shapes.memo, scratch.subgraph.rows[size - 1]
    n_arcs = _matrix_from_links(scratch, size, symmetric)
    count_walks(scratch, size, n_arcs, symmetric, search)
    width = scratch.shapes.digit_bits * size
    if parent > 0 and shift_right(parent, 62 - width) == 0:
        shape = parent << width | links  # Spelled out, a shape keeps its name when it is evicted.
    else:
        scratch.counters[SHAPES_NAMED] += 1
        shape = -scratch.counters[SHAPES_NAMED]
    memo[slot, PARENT], memo[slot, LINKS], memo[slot, SHAPE] = parent, links, shape
    for i, walks in enumerate(scratch.matrix.walks):
        scratch.shapes.walks[slot, scratch.shapes.first_walks + i] = walks


@inlined
def _note_arc(matrix: Matrix, arc: int, tail: int, head: int, weight: int) -> int:
    matrix.tails[arc], matrix.heads[arc], matrix.weights[arc] = tail, head, weight
    return arc + 1


@inlined
def _matrix_from_links(scratch: Scratch, size: int, symmetric: bool) -> int:
    """A symmetric matrix lists each edge once, and keeps the root's in `closing`."""
    shapes, matrix = scratch.shapes, scratch.matrix
    palette, bits = shapes.palette, shapes.digit_bits
    digit_mask, weight_mask = (1 << bits) - 1, (1 << shapes.weight_bits) - 1
    n_arcs, matrix.closing[ROOT] = 0, 0
    for v in range(1, size):
        links = scratch.subgraph.rows[v]
        closing = (links >> bits if symmetric else links) & digit_mask
        matrix.closing[v] = palette[closing - 1] if closing else 0
        u = 1 if symmetric else 0
        links >>= bits * (u + 1)
        while links:
            skipped = lowest_one(links) if bits == 1 else 0
            links >>= skipped
            u += skipped
            forwards, backwards = links & weight_mask, (links & digit_mask) >> shapes.weight_bits
            if forwards:
                n_arcs = _note_arc(matrix, n_arcs, u, v, palette[forwards - 1])
            if backwards:
                n_arcs = _note_arc(matrix, n_arcs, v, u, palette[backwards - 1])
            links >>= bits
            u += 1
    return n_arcs


@inlined
def matrix_from_ball(ball: Ball, scratch: Scratch, size: int) -> int:
    """Every arc of H, whether the graph is symmetric or not."""
    matrix, members = scratch.matrix, scratch.subgraph.members
    for v in range(size):
        matrix.position[members[v]], matrix.closing[v] = v + 1, ball.closing[members[v]]
    n_arcs = 0
    for v in range(size):
        for arc in arcs_of(ball.out, members[v]):
            head = matrix.position[ball.out.ends[arc]]
            if head:
                n_arcs = _note_arc(matrix, n_arcs, v, head - 1, ball.out.weights[arc])
    for v in range(size):
        matrix.position[members[v]] = 0
    return n_arcs


@inlined
def _step(matrix: Matrix, n_arcs: int, x: Array, y: Array, both_ways: bool, modulus: int) -> None:
    """y = x·A_H"""
    for v in range(len(y)):
        y[v] = 0
    for arc in span(0, n_arcs):
        tail, head, weight = matrix.tails[arc], matrix.heads[arc], matrix.weights[arc]
        y[head] = add_product(y[head], x[tail], weight, modulus)
        if both_ways:
            y[tail] = add_product(y[tail], x[head], weight, modulus)


@inlined
def _dot(x: Array, y: Array, modulus: int) -> int:
    total = 0
    for v in range(len(x)):
        total = add_product(total, x[v], y[v], modulus)
    return total


@inlined
def _start_at_root(x: Array) -> None:
    x[:] = 0
    x[ROOT] = 1


@subroutine
def count_walks(scratch: Scratch, size: int, n_arcs: int, symmetric: bool, search: Search) -> int:
    """Fill `walks` for each size of the search, and give the row of the last vector."""
    matrix, modulus = scratch.matrix, search.modulus
    shortest, longest = search.shortest, search.longest
    x, y, row = matrix.vectors[0, :size], matrix.vectors[1, :size], 0
    if symmetric:  # A closed walk is two walks from the root that meet, so half the steps do.
        for v in range(size):
            x[v] = matrix.closing[v]
        n_steps = (longest - 1) // 2
        for k in range(1, n_steps + 1):
            _step(matrix, n_arcs, x, y, True, modulus)
            if shortest <= 2 * k + 1:
                matrix.walks[2 * k + 1 - shortest] = _dot(x, y, modulus)
            if shortest <= 2 * k + 2 <= longest:
                matrix.walks[2 * k + 2 - shortest] = _dot(y, y, modulus)
            x, y = y, x
    else:
        _start_at_root(x)
        n_steps = longest - 1
        for n in range(2, longest + 1):
            _step(matrix, n_arcs, x, y, False, modulus)
            if shortest <= n:
                matrix.walks[n - shortest] = _dot(y, matrix.closing, modulus)
            x, y, row = y, x, 1 - row
    scratch.counters[WALK_STEPS] += 30 + (n_steps + 1) * (n_arcs + size)
    return row


@subroutine
def credit_words(
    ball: Ball,
    scratch: Scratch,
    size: int,
    n_arcs: int,
    length: int,
    factor: int,
    modulus: int,
    tally: Tally,
    meter: Meter,
) -> None:
    """Split the walks of `length` vertices by their words, depth first.

    Row 2n of the vectors holds the walks of n + 1 vertices whose labels are still to be tried,
    and row 2n + 1 those with the label in hand.
    """
    matrix, members = scratch.matrix, scratch.subgraph.members
    _start_at_root(matrix.vectors[0, :size])
    depth, matrix.word_stack[0] = 0, EMPTY_WORD
    while depth >= 0 and not spend(meter, 10 + n_arcs + size):
        untried, chosen = matrix.vectors[2 * depth, :size], matrix.vectors[2 * depth + 1, :size]
        label = -1
        for v in range(size):
            own = tally.labels[ball.vertex[members[v]]]
            if label < 0 and not are_equal(untried[v], 0):
                label = own
            chosen[v] = 0
            if own == label:
                chosen[v], untried[v] = untried[v], 0
        if label < 0:
            depth -= 1
        elif depth + 1 < length:
            _step(matrix, n_arcs, chosen, matrix.vectors[2 * depth + 2, :size], False, modulus)
            word = longer_word(tally, matrix.word_stack[depth], label, meter)
            depth += 1
            matrix.word_stack[depth] = word
        else:
            walks = _dot(chosen, matrix.closing, modulus)
            if not are_equal(walks, 0):
                word = longer_word(tally, matrix.word_stack[depth], label, meter)
                credit(tally, 0, word, multiply(walks, factor, modulus), modulus)
