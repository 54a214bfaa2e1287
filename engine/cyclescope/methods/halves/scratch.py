"""Working memory for counting in halves, within a budget."""

from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array, reserve
from ...kernels.bundles import bundle
from ...kernels.duals import DUAL
from ...kernels.lanes import N_LANES
from ...problems.pieces import Piece
from ..protocol import Sweep

OUTWARD, HOMEWARD = range(2)
_REFERENCES_PER_HALF = 6
_HALVES_PER_SECOND = 2e8
_MOST_FRAMES = 1 << 16


@bundle
class Layers(NamedTuple):
    """Paths from the root (or to it), one layer for each side and number of further vertices.

    Paths with the same vertices and the same end are one entry. An entry's vertices are a sorted
    run of `vertices`, and the entries of one end stand together.
    """

    depths: Array  # The inner vertices of each side's halves.
    capacity: Array  # [side, depth]: the entries that a batch may have.
    vertices: Array
    base: Array  # [side, depth]: where the layer starts in `vertices`.
    weights: Array  # [side, depth, entry], like the next two.
    filters: Array  # A bit for each vertex, modulo 64: rules most vertices out at a glance.
    hashes: Array
    first: Array  # [side, depth, end]: the end's entries run from `first` up to `stop`.
    stop: Array
    ends: Array  # [side, depth, i]: the vertices that the layer before leads to.
    progress: Array  # [side, depth]: how many such ends there are, and the range now held.
    away: Array  # By vertex: its distance from the root.
    marked: Array
    kept_for: Array  # The root, if the layers and the ball are whole and still its own.


@bundle
class Gathered(NamedTuple):
    """The halves that reach one far vertex: the outward ones first, then the homeward ones."""

    entries: Array
    runs: Array  # Where each half's inner vertices start in `Layers.vertices`.
    weights: Array
    partners: Array  # The weight of the other side's halves that are disjoint from this one.
    table: Array  # Hash table for merging.


@bundle
class Pairing(NamedTuple):
    """Scratch for `pairs`."""

    references: Array  # Lists of gathered halves.
    frames: Array
    counts: Array  # [vertex, side]
    touched: Array
    loads: Array  # By vertex: the weight of the halves that hold it.
    holders: Array  # [vertex, lane]: a bit for each half of a block that holds the vertex.
    planes: Array  # [bit, lane]: a bit for each half of a block whose weight has that bit.
    negatives: Array | None  # For duals: the planes of their negative parts.
    weight: Array  # One cell, for the result.


@bundle
class Scratch(NamedTuple):
    layers: Layers
    gathered: Gathered
    pairing: Pairing


@bundle
class Trace(NamedTuple):
    """Scratch for `tracing`. Where a kernel is given None for it, none of that is compiled."""

    slopes: Array  # Like `Layers.weights`. They rest at 0, as do the credits.
    sources: Array  # By gathered half, before merging: its entry,
    places: Array  # and where it is after.
    by_out: Array  # The credits of the ball's arcs.
    by_into: Array
    by_closing: Array


def new_scratch(piece: Piece, sweep: Sweep, outward: int, homeward: int) -> Scratch:
    n, depth = piece.n_vertices, max(outward, homeward)
    widths, kind = np.arange(depth + 1), sweep.dtype
    below_last = np.array([[outward], [homeward]]) - widths
    # Layers grow with depth, so the last ones get most of the room.
    portions = np.select([below_last < 0, below_last == 0, below_last == 1], [0, 1, 1 / 3], 1 / 7)
    in_layers = float((portions * (4 * widths + 16 + kind.itemsize)).sum())
    capacity = _capacity(piece, sweep, depth, in_layers + 4 * kind.itemsize)
    capacities = np.ceil(portions * capacity).astype(np.int64)
    runs = capacities * widths
    by_entry, by_end = (2, depth + 1, capacity), (2, depth + 2, n)
    layers = Layers(
        depths=np.array([outward, homeward]),
        vertices=reserve(int(runs.sum()) + 1, np.uint32),
        capacity=capacities,
        base=np.cumsum(runs).reshape(runs.shape) - runs,
        weights=reserve(by_entry, kind),
        filters=reserve(by_entry, np.int64),
        hashes=reserve(by_entry, np.int64),
        first=reserve(by_end, np.uint32),
        stop=reserve(by_end, np.uint32),
        ends=reserve(by_end, np.uint32),
        progress=np.zeros((2, depth + 2, 3), np.int64),
        away=np.empty(n, np.int32),
        marked=np.zeros(n, np.bool_),
        kept_for=np.array([-1]),
    )
    gathered = Gathered(
        entries=reserve(2 * capacity + 1, np.uint32),
        runs=reserve(2 * capacity + 1, np.uint64),
        weights=reserve(2 * capacity + 1, kind),
        partners=reserve(2 * capacity + 1, kind),
        table=reserve(4 * capacity + 4, np.uint32),
    )
    pairing = Pairing(
        references=reserve(2 * _REFERENCES_PER_HALF * capacity, np.uint32),
        frames=np.empty((min(n * (depth + 1), _MOST_FRAMES), 7), np.int64),
        counts=np.zeros((n, 2), np.int64),
        touched=np.empty(n + 1, np.uint32),
        loads=np.zeros(n, kind),
        holders=_aligned_rows(n),
        planes=_aligned_rows(64),
        negatives=_aligned_rows(64) if kind == DUAL else None,
        weight=np.zeros(1, kind),
    )
    return Scratch(layers, gathered, pairing)


def _capacity(piece: Piece, sweep: Sweep, depth: int, own_bytes: float) -> int:
    """How many entries a last layer may hold. A layer that needs more is built in batches."""
    bytes_per_entry = own_bytes + 40 + 8 * _REFERENCES_PER_HALF
    widest = max(int(np.diff(side.start).max()) for side in (piece.out, piece.into))
    useful = min(4096 + sweep.seconds * _HALVES_PER_SECOND, 7.0 * widest ** min(depth, 30))
    return max(1, int(min(sweep.memory // bytes_per_entry, useful, 2**28)))


def _aligned_rows(n_rows: int) -> Array:
    """Zeroed rows that each fill one cache line."""
    words = np.zeros((n_rows + 1) * N_LANES, np.int64)
    skip = -words.ctypes.data % 64 // 8
    return words[skip : skip + n_rows * N_LANES].reshape(n_rows, N_LANES)
