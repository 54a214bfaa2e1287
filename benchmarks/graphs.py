"""Seeded graphs for the benchmarks, built on arrays so that the largest take seconds."""

import random

import numpy as np

import cyclescope as cs


def from_ends(
    n: int, tails: np.ndarray, heads: np.ndarray, directed: bool = False, **columns: np.ndarray
) -> cs.Graph:
    proper = tails != heads
    attributes = {name: column[proper] for name, column in columns.items()}
    return cs.Graph(
        range(n), tails[proper], heads[proper], directed=directed, record_attributes=attributes
    )


def preferential(n: int, links: int = 3) -> cs.Graph:
    """Each new vertex links to the ends of random earlier edges."""
    chance, ends = random.Random(1), list(range(links))
    for vertex in range(links, n):
        chosen: set[int] = set()
        while len(chosen) < links:
            chosen.add(ends[int(chance.random() * len(ends))])
        for other in chosen:
            ends += (vertex, other)
    return from_ends(n, *np.array(ends[links:], np.int32).reshape(-1, 2).T)


def grid(rows: int, columns: int) -> cs.Graph:
    at = np.arange(rows * columns, dtype=np.int32).reshape(rows, columns)
    return from_ends(at.size, np.append(at[:-1], at[:, :-1]), np.append(at[1:], at[:, 1:]))


def grid_cycles(rows: int, columns: int) -> dict[int, int]:
    """The outlines of the polyominoes of perimeter 4, 6 and 8, in every place that they fit."""

    def places(height: int, width: int) -> int:
        return (rows - height) * (columns - width)

    return {
        4: places(1, 1),
        6: places(1, 2) + places(2, 1),
        8: places(1, 3) + places(3, 1) + 5 * places(2, 2),
    }


def _heavy_tailed(
    chance: np.random.Generator, n: int, size: int, exponent: float, offset: int
) -> np.ndarray:
    odds = (np.arange(n) + offset) ** -exponent
    return chance.choice(n, size, p=odds / odds.sum()).astype(np.int32)


def collaborations(n: int, n_records: int) -> cs.Graph:
    """Overlapping cliques of heavy-tailed sizes, whose members are heavy-tailed too."""
    chance, parts = np.random.default_rng(1), []
    sizes = np.arange(3, 61)
    shares = sizes**-0.6 / (sizes**-0.6).sum()
    for size, share in zip(sizes.tolist(), shares, strict=True):
        first, second = np.triu_indices(size, 1)
        n_cliques = max(round(share * n_records / len(first)), 1)
        casts = _heavy_tailed(chance, n, n_cliques * size, 0.62, n // 2000 + 1).reshape(-1, size)
        parts.append(np.stack([casts[:, first].ravel(), casts[:, second].ravel()]))
    return from_ends(n, *np.concatenate(parts, axis=1))


def signed_votes(n: int, n_arcs: int) -> cs.Graph:
    """Directed and heavy-tailed. Arcs between two camps are the likelier to be negative."""
    chance = np.random.default_rng(1)
    tails, heads = (_heavy_tailed(chance, n, n_arcs, 0.8, 12) for _ in range(2))
    is_between = (tails % 5 == 0) != (heads % 5 == 0)
    signs = np.where(chance.random(n_arcs) < np.where(is_between, 0.45, 0.03), -1, 1)
    return from_ends(n, tails, heads, directed=True, sign=signs)


def imports(n: int) -> cs.Graph:
    """Modules that import a few just before them, and seldom a later one."""
    chance = np.random.default_rng(1)
    tails = np.repeat(np.arange(1, n), 2)
    heads = np.maximum(tails - chance.integers(1, 25, len(tails)), 0)
    back = chance.integers(0, n - 130, n // 60)
    return from_ends(
        n,
        np.append(tails, back),
        np.append(heads, back + chance.integers(60, 130, len(back))),
        directed=True,
    )
