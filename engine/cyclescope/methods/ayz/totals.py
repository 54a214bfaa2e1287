"""The cycles of a whole graph, row by row.

Signs change little: an edge that a quotient takes twice has lost its sign, so it comes from |A|.
"""

from ...basics.arrays import Array
from ...kernels.compiling import inlined, kernel
from ...kernels.residues import add, add_product, multiply, subtract

POWER_NEEDED = {3: 2, 4: 2, 5: 3, 6: 3, 7: 4}


@kernel
def sum_rows(
    a1: Array,
    a2: Array,
    a3: Array,
    a4: Array,
    b2: Array,
    degrees: Array,
    first: int,
    length: int,
    modulus: int,
    total: Array,
) -> None:
    """Add `length` times the oriented cycles, as far as these rows of A to A⁴ and |A|² go."""
    for i in range(len(a1)):
        d = degrees[first + i]
        w3 = w4 = w5 = w6 = w7 = onward = triangles = pairs = diamonds = triples = mixed = (
            weighed
        ) = 0
        for j in range(len(degrees)):
            x1, x2, x3, x4 = int(a1[i, j]), int(a2[i, j]), int(a3[i, j]), int(a4[i, j])
            w3, w4, w5 = w3 + x1 * x2, w4 + x2 * x2, w5 + x2 * x3
            r3, r4 = _residue(x3, modulus), _residue(x4, modulus)
            w6, w7 = add_product(w6, r3, r3, modulus), add_product(w7, r3, r4, modulus)
            y1, y2 = x1 * x1, int(b2[i, j])
            onward += y1 * degrees[j]
            triangles += y1 * y2
            pairs += y1 * x2 * x2
            diamonds += x1 * x2 * y2
            triples += x1 * x2 * x2 * x2
            mixed += y1 * x2 * x3
            weighed += x1 * x2 * degrees[j]
        # w_k is the closed walks of k steps at vertex i. Only `large` can pass 2^61.
        if length == 3:
            large, small = 0, w3
        elif length == 4:
            large, small = 0, w4 - 2 * d * d + d
        elif length == 5:
            large, small = 0, w5 - 5 * w3 * (d - 1)
        elif length == 6:
            large = w6
            small = -6 * w4 * (d - 1) - 3 * w3 * w3 - 4 * triangles + 9 * pairs
            small += 3 * d * onward + 4 * d * (d * d - 3 * d + 1)
        else:
            large = subtract(w7, multiply(_residue(7 * w5, modulus), d - 1, modulus), modulus)
            large = subtract(large, multiply(_residue(7 * w3, modulus), w4, modulus), modulus)
            small = 7 * w3 * (2 * d * d - 11 * d + 8 + onward) + 7 * d * weighed
            small += 21 * mixed + 7 * triples - 28 * diamonds
        total[0] = add(total[0], add(large, _residue(small, modulus), modulus), modulus)


@inlined
def _residue(value: int, modulus: int) -> int:
    return value + modulus if value < 0 else value
