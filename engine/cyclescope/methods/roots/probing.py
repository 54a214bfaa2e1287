"""What a search will cost on a piece, from probes at a sample of its roots."""

import math
import time
from collections.abc import Callable

import numpy as np

from ...basics.arrays import Array
from ...kernels.machine import seconds_per_step
from ...kernels.tally import TOTAL
from ...problems.pieces import Piece
from ..bounds import AtLeast

# From some roots, and so many descents for each, to their steps and whether those are floors.
Probe = Callable[[Array, int], tuple[Array, Array]]

_SWEEP_SECONDS = 1e-4
_TALLY_SLOWDOWN = 2.0
_ROOTS_PER_ROUND = 5
_LONG = 15
_ROUND_OFFSETS = (0.5, 0.0625, 0.75, 0.25, 0.875, 0.375, 0.625, 0.125)


def probed_seconds(
    probe: Probe, piece: Piece, length: int, n_sweeps: float, patience: float
) -> float:
    """The expected time for one thread to count this length. Probes for about `patience`."""
    odds = _root_odds(piece, length)
    running_totals, start = np.cumsum(odds), time.perf_counter()
    probes, totals = 12 if patience < 0.002 else 48, []
    floors, has_first = 0.0, False
    for offset in _ROUND_OFFSETS:
        marks = (np.arange(_ROOTS_PER_ROUND) + offset) / _ROOTS_PER_ROUND * running_totals[-1]
        roots, repeats = np.unique(np.searchsorted(running_totals, marks), return_counts=True)
        has_first |= roots[0] == 0
        each = probes * _ROOTS_PER_ROUND // len(roots)
        steps, is_floor = probe(roots, each)
        shares = steps * repeats / odds[roots] / _ROOTS_PER_ROUND
        totals.append(float(shares.sum()))
        floors += float(shares[is_floor].sum())
        elapsed = time.perf_counter() - start
        if elapsed * (1 + 1 / len(totals)) > patience or piece.n_roots == 1:
            break
    steps_in_all = sum(totals) / len(totals)
    if length >= _LONG and not has_first:
        # Every long cycle may pass one vertex, and then the first root holds all the work.
        steps, is_floor = probe(np.zeros(1, roots.dtype), probes)
        if steps[0] > steps_in_all:
            steps_in_all, floors = float(steps[0]), math.inf if is_floor[0] else 0.0
    seconds = steps_in_all * seconds_per_step()
    seconds *= 1.0 if piece.tally == TOTAL else _TALLY_SLOWDOWN
    seconds = (seconds + _SWEEP_SECONDS) * n_sweeps
    return AtLeast(seconds) if 2 * floors > sum(totals) else float(seconds)


def _root_odds(piece: Piece, length: int) -> Array:
    """The longer the cycles, the more the first roots dominate."""
    if piece.n_roots == 1:
        return np.ones(1)
    promise = piece.promise / piece.promise.max()
    steep = promise ** min(length / 3, 2.5)
    return np.asarray(0.7 * steep / steep.sum() + 0.3 * promise / promise.sum())
