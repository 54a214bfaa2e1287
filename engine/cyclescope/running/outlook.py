"""What a whole run will cost."""

import math
from collections.abc import Callable

import numpy as np

from ..basics.arrays import Array
from ..methods.bounds import bounded_like
from ..methods.protocol import Method
from ..problems.pieces import Piece
from ..problems.problem import Problem
from .spans import can_span, furthest_leap, furthest_span

_PATIENCE = 0.022
_NEGLIGIBLE_SHARE = 0.03
_MOST_PIECES_PROBED = 8
_WORTH_A_LOOK, _SLOW_SECONDS, _HOPELESS_SECONDS = 0.03, 1.0, 1e5
_MOST_LOOKS = 3


def problem_seconds(
    problem: Problem, methods: list[Method], shortest: int, check: Callable[[], None]
) -> dict[str, float]:
    """Each method's expected time on one thread, for the lengths from `shortest` up."""
    pieces = sorted(problem.pieces, key=lambda piece: -piece.n_arcs)
    all_arcs = sum(piece.n_arcs for piece in pieces)
    seconds: dict[str, list[float]] = {method.name: [] for method in methods}
    for place, piece in enumerate(pieces):
        patience = _PATIENCE * max(piece.n_arcs / all_arcs, 0.1 * (place < _MOST_PIECES_PROBED))
        longest = min(problem.longest, piece.longest)
        lengths = np.arange(piece.next_length(shortest), longest + 1, piece.period)
        if len(lengths):
            least = math.inf
            for method in sorted(methods, key=lambda method: method.sweeps_to_the_end):
                check()
                if method.sweeps_to_the_end:
                    total = _seconds_at_once(method, piece, longest, patience, least, check)
                else:
                    probed = _probe_lengths(method, piece, lengths, patience)
                    total = _piece_seconds(method, piece, lengths, _curve(probed, len(lengths)))
                    total = bounded_like(total, probed.values())
                seconds[method.name].append(total)
                least = min(least, total)
    return {name: bounded_like(sum(parts), parts) for name, parts in seconds.items()}


def _seconds_at_once(
    method: Method,
    piece: Piece,
    longest: int,
    patience: float,
    by_others: float,
    check: Callable[[], None],
) -> float:
    """A long count is worth a closer look, and a few if no other method is quick."""
    seconds = method.seconds(piece, longest, patience / 2)
    is_needed = by_others > _SLOW_SECONDS
    if seconds >= _HOPELESS_SECONDS and not is_needed:
        return seconds
    for _ in range(_MOST_LOOKS if is_needed else 1):
        if _WORTH_A_LOOK < seconds < math.inf:
            check()
            seconds = method.seconds(piece, longest, 8 * patience)
    return seconds


def _piece_seconds(method: Method, piece: Piece, lengths: Array, curve: Array) -> float:
    if not method.spans_lengths:
        return float(curve.max() if method.keeps_work else curve.sum())

    def at(length: int) -> float:
        return float(curve[np.searchsorted(lengths, length, "right") - 1])

    furthest = furthest_leap if method.levels_off else furthest_span
    total, length = 0.0, int(lengths[0])
    while length <= lengths[-1]:
        if can_span(method, piece, length):
            length = furthest(at, length, int(lengths[-1]))
        total += at(length)
        length = piece.next_length(length + 1)
    return total


def _probe_lengths(
    method: Method, piece: Piece, lengths: Array, patience: float
) -> dict[int, float]:
    """The costs at some places among the lengths, from the top down in growing strides."""
    probed: dict[int, float] = {}
    place, stride = len(lengths) - 1, 1
    while True:
        probed[place] = method.seconds(piece, int(lengths[place]), patience)
        if place == 0 or probed[place] < _NEGLIGIBLE_SHARE * max(probed.values()):
            break
        place, stride, patience = max(place - stride, 0), 3 * stride, patience / 2
    probed.setdefault(0, probed[place] / 2.0 ** min(place, 60))
    return probed


def _curve(probed: dict[int, float], n_lengths: int) -> Array:
    places = sorted(probed)
    logs = np.interp(np.arange(n_lengths), places, np.log([probed[p] for p in places]))
    return np.asarray(np.exp(logs))
