"""The sieve's working memory."""

import math
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array
from ...kernels.ball import empty_adjacency
from ...kernels.bundles import bundle
from ...kernels.search import Adjacency
from ...kernels.tally import BY_END, BY_WORD
from ...problems.pieces import Piece
from ..protocol import Sweep
from ..roots.task import power_of_two

# Cells of Scratch.counters.
BINOMIAL_ROWS, SHAPES_NAMED, WALK_STEPS = range(3)
# Columns of Shapes.memo. The walks of each size follow.
PARENT, LINKS, SHAPE = range(3)

MOST_DIGIT_BITS = 4
_MOST_MEMO_BYTES = 32 << 20
_SLOTS_PER_SECOND = 8e6


@bundle
class Shapes(NamedTuple):
    """A memo of walks(H, n), keyed by H's weighted adjacency in the order of its vertices.

    A vertex's *links* have a digit for its closing weight, and one for each member of H: the place
    in the palette of the weights of the arcs between them. A shape is a smaller shape and the
    links of one more vertex. Without a palette the memo is off.
    """

    palette: Array
    weight_bits: int
    digit_bits: int
    memo: Array
    walks: Array  # The same rows, in items that may be duals,
    first_walks: int  # and the column of the first size there.


@bundle
class Subgraph(NamedTuple):
    """H and its neighbours. The first five arrays go by position in H."""

    members: Array
    rows: Array  # Each member's links as it joined.
    shapes: Array
    cursor: Array  # The next place in `frontier` to try.
    frontier_size: Array
    frontier: Array  # H's vertices after the root, and its neighbours, as they were met.
    links: Array
    group: Array
    neighbours: Adjacency  # Ignores direction. Its weights are digits.


@bundle
class Groups(NamedTuple):
    """The vertices that may join H, in linked lists of those with equal links."""

    links: Array
    size: Array
    first: Array
    following: Array
    adjacent: Array


@bundle
class Matrix(NamedTuple):
    """A_H as a list of arcs, and the vectors that it is applied to."""

    tails: Array
    heads: Array
    weights: Array
    closing: Array
    vectors: Array
    walks: Array
    position: Array  # By vertex of the ball: one more than its position in H, or 0.
    word_stack: Array


@bundle
class Scratch(NamedTuple):
    shapes: Shapes
    subgraph: Subgraph
    groups: Groups
    matrix: Matrix
    binomials: Array
    totals: Array
    counters: Array


def new_scratch(piece: Piece, sweep: Sweep) -> Scratch:
    n, size = piece.n_vertices, sweep.longest + piece.extra_vertices
    n_sizes, kind = sweep.longest - sweep.shortest + 1, sweep.dtype
    widest = int(np.diff(piece.out.start).max()) + int(np.diff(piece.into.start).max())
    most_arcs, most_groups = min(piece.n_arcs, size * size), n + (2 << MOST_DIGIT_BITS)
    subgraph = Subgraph(
        members=np.empty(size + 1, np.uint32),
        rows=np.empty(size + 1, np.int64),
        shapes=np.empty(size + 1, np.int64),
        cursor=np.empty(size + 1, np.int64),
        frontier_size=np.empty(size + 1, np.int64),
        frontier=np.empty(n + 1, np.uint32),
        links=np.empty(n, np.int64),
        group=np.empty(n, np.uint32),
        neighbours=empty_adjacency(n, 2 * piece.n_arcs),
    )
    groups = Groups(
        links=np.empty(most_groups, np.int64),
        size=np.empty(most_groups, np.int64),
        first=np.empty(most_groups, np.int64),
        following=np.empty(n, np.int64),
        adjacent=np.zeros(most_groups << MOST_DIGIT_BITS, np.int64),
    )
    matrix = Matrix(
        tails=np.empty(most_arcs, np.uint32),
        heads=np.empty(most_arcs, np.uint32),
        weights=np.empty(most_arcs, kind),
        closing=np.empty(size, kind),
        vectors=np.empty((2 * size if piece.tally == BY_WORD else 2, size), kind),
        walks=np.empty(n_sizes, kind),
        position=np.zeros(n, np.uint32),
        word_stack=np.empty(size + 1, np.int64),
    )
    return Scratch(
        _new_shapes(piece, sweep),
        subgraph,
        groups,
        matrix,
        binomials=np.empty((min(n, size * widest) + 1, size + 1), np.int64),
        totals=np.empty(n_sizes, kind),
        counters=np.zeros(3, np.int64),
    )


def _new_shapes(piece: Piece, sweep: Sweep) -> Shapes:
    size, kind = sweep.longest + piece.extra_vertices, sweep.dtype
    palette = np.ones(1, kind)
    if piece.weightings[sweep.weighting] is not None:
        palette = np.union1d(palette, piece.network(sweep.weighting, sweep.modulus).out.weights)
    weight_bits = len(palette).bit_length()
    digit_bits = weight_bits * (1 if piece.symmetric else 2)
    fits = digit_bits <= MOST_DIGIT_BITS and digit_bits * size < 63
    if not fits or piece.tally in (BY_END, BY_WORD):
        walks = np.zeros((1, 1), kind)
        return Shapes(palette[:0], 0, 0, walks.view(np.int64), walks, 0)
    first_walks = math.ceil(8 * (SHAPE + 1) / kind.itemsize)
    width = first_walks + sweep.longest - sweep.shortest + 1
    wanted = min(sweep.seconds * _SLOTS_PER_SECOND, 4.0 ** (digit_bits * size))
    most_slots = min(_MOST_MEMO_BYTES, sweep.memory) // (kind.itemsize * width)
    walks = np.zeros((power_of_two(wanted, 1024, most_slots), width), kind)
    return Shapes(palette, weight_bits, digit_bits, walks.view(np.int64), walks, first_walks)
