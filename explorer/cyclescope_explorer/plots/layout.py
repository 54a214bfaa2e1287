"""Positions for a drawing.

networkx's layouts take most of a minute at a few thousand vertices. This one is stress
majorisation against a few pivots (Ortmann, Klimenta and Brandes), which is linear.
"""

from graphlib import TopologicalSorter

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

_MOST_PAIRS = 160_000
_FEWEST_PIVOTS = 24
_PAIR_UPDATES = 7_000_000
_ORDERING_SWEEPS, _WIDEST_SPACING = 12, 0.6


def lay_out(n_vertices: int, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """An (n, 2) array within the square from -1 to 1. Components are packed in rows."""
    if not n_vertices:
        return np.zeros((0, 2))
    links = sparse.csr_array((np.ones(len(tails)), (tails, heads)), shape=(n_vertices, n_vertices))
    links = sparse.csr_array(links + links.T)
    _, component = csgraph.connected_components(links, directed=False)
    sizes, order = np.bincount(component), np.argsort(component, kind="stable")
    members = sorted(np.split(order, np.cumsum(sizes)[:-1]), key=len, reverse=True)
    drawings = [_lay_out_connected(links, own, len(own) / n_vertices) for own in members]
    positions = np.empty((n_vertices, 2))
    positions[np.concatenate(members)] = np.concatenate(_packed(drawings))
    return fitted(positions)


def lay_out_in_layers(n_vertices: int, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """As `lay_out`, for arcs with no cycle among them. Each of them then points downwards."""
    if not n_vertices:
        return np.zeros((0, 2))
    layer = _layers(n_vertices, tails, heads)
    sizes = np.bincount(layer)
    spacing = np.minimum(2 / sizes, _WIDEST_SPACING)[layer]
    middle = (np.cumsum(sizes) - (sizes + 1) / 2)[layer]
    own, other = np.append(tails, heads), np.append(heads, tails)
    x, n_pulls = np.zeros(n_vertices), np.bincount(own, minlength=n_vertices) + 1
    for _ in range(_ORDERING_SWEEPS):  # Each vertex moves towards its neighbours: fewer crossings.
        wanted = (x + np.bincount(own, x[other], n_vertices)) / n_pulls
        x = (np.argsort(np.lexsort((wanted, layer))) - middle) * spacing
    return np.stack([x, (layer.max() - 2 * layer) / max(layer.max(), 3)], axis=1)


def _layers(n_vertices: int, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """The length of the longest path to each vertex. One with no way in stays near its heads."""
    before: dict[int, list[int]] = {vertex: [] for vertex in range(n_vertices)}
    for tail, head in zip(tails.tolist(), heads.tolist(), strict=True):
        before[head].append(tail)
    layer = np.zeros(n_vertices, np.int64)
    for vertex in TopologicalSorter(before).static_order():
        layer[vertex] = layer[before[vertex]].max(initial=-1) + 1
    lowest = np.full(n_vertices, n_vertices)
    np.minimum.at(lowest, tails, layer[heads] - 1)
    return np.where((layer == 0) & (lowest < n_vertices), lowest, layer)


def fitted(positions: np.ndarray) -> np.ndarray:
    centred = positions - (positions.min(axis=0) + positions.max(axis=0)) / 2
    return np.asarray(centred / (np.abs(centred).max() or 1))


def _lay_out_connected(
    all_links: "sparse.csr_array[np.float64]", own: np.ndarray, share: float
) -> np.ndarray:
    n = len(own)
    if n <= 3:
        angles = 2 * np.pi * np.arange(n) / n
        return np.stack([np.cos(angles) / 2, np.sin(angles) / 2], axis=1)
    links, random = all_links[own][:, own], np.random.default_rng(0)
    pivots = random.permutation(n)[: max(_MOST_PAIRS // n, _FEWEST_PIVOTS)]
    distances = csgraph.dijkstra(links, indices=pivots, unweighted=True).T
    squares = distances**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    start = centred @ np.linalg.eigh(centred.T @ centred)[1][:, -2:]
    z = fitted(start) @ np.array([1j, 1]) * distances.max() / 2
    z = (z + 0.2 * (random.normal(size=n) + 1j * random.normal(size=n))).astype(np.complex64)

    # A pivot pulls for all the vertices that it stands for, and a neighbour for itself.
    weights = np.divide(n / len(pivots), squares, where=distances > 0, out=np.zeros_like(squares))
    edges = sparse.coo_array(links if len(pivots) < n else (n, n))
    if len(pivots) < n:
        weights = np.minimum(weights, 2 / np.maximum(distances, 1))
    total = weights.sum(axis=1) + np.bincount(edges.row, minlength=n)
    weights, reach = weights.astype(np.complex64), (weights * distances).astype(np.float32)
    for _ in range(int(np.clip(share * _PAIR_UPDATES / distances.size, 20, 200))):
        apart = z[:, None] - z[pivots]
        pulled = weights @ z[pivots] + (apart * (reach / (np.abs(apart) + 1e-6))).sum(axis=1)
        along = z[edges.row] - z[edges.col]
        np.add.at(pulled, edges.row, z[edges.col] + along / (np.abs(along) + 1e-6))
        z = (0.1 * z + 0.9 * pulled / total).astype(np.complex64)
    return np.stack([z.real, z.imag], axis=1)


def _packed(drawings: list[np.ndarray]) -> list[np.ndarray]:
    boxes = [np.ptp(drawing, axis=0) + 0.8 for drawing in drawings]
    width = max(max(box[0] for box in boxes), float(np.sqrt(sum(box.prod() for box in boxes))))
    x = y = row_height = 0.0
    placed = []
    for drawing, box in zip(drawings, boxes, strict=True):
        if x and x + box[0] > width:
            x, y, row_height = 0.0, y - row_height, 0.0
        placed.append(drawing - (drawing[:, 0].min(), drawing[:, 1].max()) + (x, y))
        x, row_height = x + box[0], max(row_height, box[1])
    return placed
