"""What a method will cost on a piece, from probes at a sample of its roots."""

import math
import time
from collections.abc import Callable, Iterable

import numpy as np

from ..basics.arrays import Array
from ..kernels.machine import seconds_per_step
from ..kernels.tally import BY_END, TOTAL
from ..methods.protocol import Method
from ..problems.exact import moduli_for
from ..problems.pieces import Piece

SPAN_FROM = 11  # Shorter lengths are always counted one at a time.
_SPAN_GROWTH = 8
_NEGLIGIBLE_SECONDS = 0.004
_SWEEP_SECONDS = 1e-4
_MODULAR_SLOWDOWN, _TALLY_SLOWDOWN = 1.6, 2.0
_ROOTS_PER_ROUND = 5
_ROUND_OFFSETS = (0.5, 0.0625, 0.75, 0.25, 0.875, 0.375, 0.625, 0.125)


class AtLeast(float):
    """Seconds that are only a lower bound, because the probes could not see all the work."""

    at_least = True

    def __repr__(self) -> str:
        return f"<at least {self:.3g}>"

    def __str__(self) -> str:
        return repr(float(self))


def bounded_like(seconds: float, parts: Iterable[float]) -> float:
    """A total is a lower bound if one of its larger parts is."""
    every = list(parts)
    is_bound = any(isinstance(part, AtLeast) and 4 * part > max(every) for part in every)
    return AtLeast(seconds) if is_bound else float(seconds)


def passes(method: Method, piece: Piece, length: int) -> list[tuple[int, ...]]:
    """The moduli that each weighting needs."""
    weightings = range(len(piece.weightings))
    return [moduli_for(method.bits(piece, weighting, length)) for weighting in weightings]


def sweep_seconds(method: Method, piece: Piece, length: int, patience: float) -> float:
    """The expected time for one thread to count this length. Probes for about `patience`."""
    odds = _root_odds(piece, length)
    running_totals, start = np.cumsum(odds), time.perf_counter()
    probes, totals = 12 if patience < 0.002 else 48, []
    floors = 0.0
    for offset in _ROUND_OFFSETS:
        marks = (np.arange(_ROOTS_PER_ROUND) + offset) / _ROOTS_PER_ROUND * running_totals[-1]
        roots, repeats = np.unique(np.searchsorted(running_totals, marks), return_counts=True)
        each = probes * _ROOTS_PER_ROUND // len(roots)
        steps, is_floor = method.probe_with_floors(piece, length, roots, each)
        shares = steps * repeats / odds[roots] / _ROOTS_PER_ROUND
        totals.append(float(shares.sum()))
        floors += float(shares[is_floor].sum())
        elapsed = time.perf_counter() - start
        if elapsed * (1 + 1 / len(totals)) > patience or piece.n_roots == 1:
            break
    seconds = sum(totals) / len(totals) * seconds_per_step()
    seconds *= 1.0 if piece.tally == TOTAL else _TALLY_SLOWDOWN
    n_sweeps = sum(1 + _MODULAR_SLOWDOWN * (len(m) - 1) for m in passes(method, piece, length))
    seconds = (seconds + _SWEEP_SECONDS) * n_sweeps
    return AtLeast(seconds) if 2 * floors > sum(totals) else float(seconds)


def _root_odds(piece: Piece, length: int) -> Array:
    """The longer the cycles, the more the first roots dominate."""
    if piece.n_roots == 1:
        return np.ones(1)
    promise = piece.promise / piece.promise.max()
    steep = promise ** min(length / 3, 2.5)
    return np.asarray(0.7 * steep / steep.sum() + 0.3 * promise / promise.sum())


def can_span(method: Method, piece: Piece, length: int) -> bool:
    return method.spans_lengths and piece.tally != BY_END and length >= SPAN_FROM


def furthest_span(seconds: Callable[[int], float], shortest: int, longest: int) -> int:
    """Where costs grow slowly, one sweep for many lengths beats a sweep for each."""
    affordable = max(_SPAN_GROWTH * seconds(shortest), _NEGLIGIBLE_SECONDS)
    low, high = shortest, longest + 1
    if longest > shortest and seconds(longest) <= affordable:
        return longest
    trial = shortest + 2
    while trial < high and high - low > max(1, (low - shortest) // 2):
        if seconds(trial) <= affordable:
            low = trial
        else:
            high = trial
        trial = min(shortest + 4 * (low - shortest), math.ceil((low + high) / 2))
        if trial <= low:
            break
    return low
