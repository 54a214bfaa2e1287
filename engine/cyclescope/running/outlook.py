"""What a whole run will cost."""

import numpy as np

from ..arrays import Array
from ..methods.protocol import Method
from ..pieces import Piece
from ..problems import Problem
from .costs import can_span, furthest_span, sweep_seconds

_PATIENCE = 0.022
_NEGLIGIBLE_SHARE = 0.03
_MOST_PIECES_PROBED = 8


def problem_seconds(problem: Problem, methods: list[Method], shortest: int) -> dict[str, float]:
    """Each method's expected time on one thread, for the lengths from `shortest` up."""
    pieces = sorted(problem.pieces, key=lambda piece: -piece.n_arcs)
    all_arcs = sum(piece.n_arcs for piece in pieces)
    seconds = dict.fromkeys((method.name for method in methods), 0.0)
    for place, piece in enumerate(pieces):
        patience = _PATIENCE * max(piece.n_arcs / all_arcs, 0.1 * (place < _MOST_PIECES_PROBED))
        longest = min(problem.longest, piece.longest)
        lengths = np.arange(piece.next_length(shortest), longest + 1, piece.period)
        if len(lengths):
            for method in methods:
                seconds[method.name] += _piece_seconds(
                    method, method.adapt(piece), lengths, patience
                )
    return seconds


def _piece_seconds(method: Method, piece: Piece, lengths: Array, patience: float) -> float:
    curve = _curve(method, piece, lengths, patience)
    if not method.spans_lengths:
        return float(curve.max() if method.keeps_work else curve.sum())

    def at(length: int) -> float:
        return float(curve[np.searchsorted(lengths, length, "right") - 1])

    total, length = 0.0, int(lengths[0])
    while length <= lengths[-1]:
        if can_span(method, piece, length):
            length = furthest_span(at, length, int(lengths[-1]))
        total += at(length)
        length = piece.next_length(length + 1)
    return total


def _curve(method: Method, piece: Piece, lengths: Array, patience: float) -> Array:
    """The cost of each length: probed from the top down in growing strides, and interpolated."""
    probed: dict[int, float] = {}
    place, stride = len(lengths) - 1, 1
    while True:
        probed[place] = sweep_seconds(method, piece, int(lengths[place]), patience)
        if place == 0 or probed[place] < _NEGLIGIBLE_SHARE * max(probed.values()):
            break
        place, stride, patience = max(place - stride, 0), 3 * stride, patience / 2
    probed.setdefault(0, probed[place] / 2.0 ** min(place, 60))
    places = sorted(probed)
    logs = np.interp(np.arange(len(lengths)), places, np.log([probed[p] for p in places]))
    return np.asarray(np.exp(logs))
