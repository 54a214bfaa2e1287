"""The cycles through each edge: the simple paths between its ends, by the same inversion.

With d the degrees, t the diagonal of A³ and H = A∘A², the paths of k steps between neighbours
number half of G + Gᵀ. G keeps, of each quotient and its mirror image, the one whose rows can be
found from the same rows of powers of A. Terms that end in A share one product.
"""

import numpy as np

from ...basics.arrays import Array
from .powers import Powers

MOST_BITS = 49  # For the walks between two vertices. The other terms fit in the rest of a float.
PRODUCTS = {3: 1, 4: 2, 5: 3, 6: 4, 7: 7}
_ROWS_PER_PRODUCT = 256


def paths_between_neighbours(powers: Powers, rows: slice, steps: int) -> Array:
    """These rows of G. From 5 steps up, A² must be whole."""
    a, d = powers.matrix, powers.degrees.astype(np.float64)
    a1, a2, a3, _ = powers.rows(rows, min(steps, 3))
    h, own_d = a1 * a2, d[rows, None]
    own_t = _row_sums(h)
    if steps == 2:
        return a2
    if steps == 3:
        return a3 - 2 * own_d + 1
    if steps == 4:
        return np.asarray((a3 - a1 * d) @ a + (5 - 2 * own_d) * a2 - 2 * own_t)
    t, own_q = powers.triangles, _row_sums(a1 * a3)
    own_onward = a1 @ d[:, None]
    if steps == 5:
        before_last = a3 @ a + 6 * h - 2 * a2 * d - a1 * t
        alone = 4 - 12 * own_d + 4 * own_d**2 + 2 * own_onward - 2 * own_q
        by_power = (6 - 2 * own_d) * a3 + (3 * a2 - 4 - 2 * own_t) * a2
        return np.asarray(before_last @ a + by_power + own_d * d + alone)
    a4, ada, q = a3 @ a, (a1 * d) @ a, powers.squares
    before_two = a4 + 6 * h - a2 * d
    before_last = before_two @ a + 3 * _times_h(a1, powers) + (7 - 2 * own_d) * a3 - 2 * a3 * d
    before_last += 6 * a1 * a3 + h * (6 * a2 - 24) - 2 * a2 * t + a1 * (2 * d * d + a @ d - q)
    of_a2 = 56 - 38 * own_d + 4 * own_d**2 + own_d * d + 2 * own_onward - 2 * own_q
    by_power = (of_a2 + (a2 - 4) * a2 + 6 * a3) * a2 - 2 * own_t * a3 + (2 * own_d - 13) * ada
    alone = (8 * own_d - 26) * own_t + 2 * (a1 @ t + h @ d)[:, None]
    alone += 2 * _row_sums(a1 * (ada - a4))
    return np.asarray(before_last @ a + by_power + 2 * own_d * t + alone)


def _row_sums(rows: Array) -> Array:
    return np.asarray(rows.sum(axis=1, keepdims=True))


def _times_h(rows: Array, powers: Powers) -> Array:
    """H is made a band at a time, so that it takes no matrix of its own."""
    product = np.zeros_like(rows)
    for first in range(0, len(powers.matrix), _ROWS_PER_PRODUCT):
        band = slice(first, first + _ROWS_PER_PRODUCT)
        a1, a2, _, _ = powers.rows(band, 2)
        product += rows[:, band] @ (a1 * a2)
    return product
