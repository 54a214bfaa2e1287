"""The course of each edge in a drawing: a cubic Bézier curve, as four complex numbers."""

import numpy as np

_LOOP = 0.36 * np.exp([-0.8j, 0.8j])  # The two control points, from the vertex outwards.
_OPPOSITE_BOW, _OPPOSITE_BOW_IN_A_CROWD, _BACK_BOW = 0.065, 0.015, 0.22
_DETOURS = np.array([0, 1, -1, 2, -2, 3, -3, 4, -4]) * 0.045
_TOUCHING, _CLEARANCE = 0.035, 0.075  # From a vertex: what calls for a detour, and its aim.
_WIDEST_DETOUR = 0.18  # Of the edge's length.
_MOST_ROUTED = 150  # Edges. Among more, a detour only meets another vertex.
_SAMPLES = np.linspace(0, 1, 25)


def curves_of(
    positions: np.ndarray, ends: np.ndarray, directed: bool, runs_back: np.ndarray | None = None
) -> np.ndarray:
    """[edge, point]. Opposite arcs keep to their right, and edges go round others' vertices."""
    z = positions @ np.array([1, 1j])
    start, stop = z[ends].T
    is_few = len(ends) <= _MOST_ROUTED
    bows = np.zeros(len(ends))
    if directed:
        has_opposite = np.isin(ends @ [1, len(z)], ends @ [len(z), 1])
        bows[has_opposite] = _OPPOSITE_BOW if is_few else _OPPOSITE_BOW_IN_A_CROWD
    if runs_back is not None:
        outwards = np.where((start + stop).real < 0, -1, 1)
        bows = np.where(runs_back, outwards * _BACK_BOW * (0.25 + abs(stop - start)), bows)
    if is_few and len(z) <= 2 * _MOST_ROUTED:
        bows = _clear_of_vertices(z, ends, bows)
    curves, is_loop = _bowed(start, stop, bows), ends[:, 0] == ends[:, 1]
    at = start[is_loop, None]
    curves[is_loop, 1:3] = at + _LOOP * _away_from_neighbours(z, ends)[ends[is_loop, 0], None]
    return curves


def _bowed(start: np.ndarray, stop: np.ndarray, bows: np.ndarray) -> np.ndarray:
    """A bow is how far the middle lies to the right of the straight line."""
    along = stop - start
    aside = -1j * np.exp(1j * np.angle(along)) * bows * 4 / 3
    return np.stack([start, start + along / 3 + aside, stop - along / 3 + aside, stop], axis=-1)


def _clear_of_vertices(z: np.ndarray, ends: np.ndarray, bows: np.ndarray) -> np.ndarray:
    """An edge that crosses a vertex would seem to end there. The least detour that helps wins."""
    bows, is_blocked = bows.copy(), np.ones(len(ends), bool)
    wanted, best = bows.copy(), np.full(len(ends), -1.0)
    for detour in _DETOURS:
        edges = np.flatnonzero(is_blocked)
        own, sides = ends[edges], np.sign(wanted[edges])
        tried = wanted[edges] + np.where(sides == 0, detour, sides * abs(detour))
        points = points_along(_bowed(z[own[:, 0]], z[own[:, 1]], tried), _SAMPLES)
        distances = abs(points[:, :, None] - z).min(axis=1, initial=np.inf)
        np.put_along_axis(distances, own, np.inf, axis=1)
        room = distances.min(axis=1, initial=_CLEARANCE)
        is_gentle = abs(detour) <= _WIDEST_DETOUR * abs(z[own[:, 0]] - z[own[:, 1]])
        is_better = is_gentle & (room > best[edges] + _CLEARANCE / 10)
        bows[edges[is_better]], best[edges[is_better]] = tried[is_better], room[is_better]
        is_blocked &= best < (0.9 * _CLEARANCE if detour else _TOUCHING)
    return bows


def _away_from_neighbours(z: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """For each vertex, the direction in which a loop is most likely to have room."""
    pull = 1e-3 * z + 1e-6j
    along = z[ends[:, 1]] - z[ends[:, 0]]
    along /= np.maximum(abs(along), 1e-9)
    np.add.at(pull, ends[:, 0], -along)
    np.add.at(pull, ends[:, 1], along)
    return np.asarray(np.exp(1j * np.angle(pull)))


def points_along(curves: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """[edge, share]."""
    rest = 1 - shares
    weights = np.stack([rest**3, 3 * rest**2 * shares, 3 * rest * shares**2, shares**3])
    return np.asarray(curves @ weights)


def nearest_curve(curves: np.ndarray, point: complex, reach: float) -> int | None:
    points = points_along(curves, _SAMPLES[::2])
    start, along = points[:, :-1], np.diff(points, axis=1)
    share = ((point - start) * along.conj()).real / np.maximum(abs(along) ** 2, 1e-18)
    distances = abs(start + share.clip(0, 1) * along - point).min(axis=1)
    return int(distances.argmin()) if distances.min(initial=np.inf) < reach else None
