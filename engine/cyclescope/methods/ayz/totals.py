"""The cycles of a whole graph, row by row."""

from ...basics.arrays import Array
from ...kernels.compiling import kernel
from ...kernels.residues import add, add_product, multiply, subtract

POWER_NEEDED = {3: 2, 4: 2, 5: 3, 6: 3, 7: 4}


@kernel
def sum_rows(
    a1: Array,
    a2: Array,
    a3: Array,
    a4: Array,
    degrees: Array,
    first: int,
    length: int,
    modulus: int,
    total: Array,
) -> None:
    """Add `length` times the oriented cycles, as far as these rows of A to A⁴ go."""
    for i in range(len(a1)):
        d = degrees[first + i]
        w3 = w4 = w5 = w6 = w7 = onward = pairs = triples = mixed = weighed = 0
        for j in range(len(degrees)):
            x1, x2, x3, x4 = int(a1[i, j]), int(a2[i, j]), int(a3[i, j]), int(a4[i, j])
            w3, w4, w5 = w3 + x1 * x2, w4 + x2 * x2, w5 + x2 * x3
            w6, w7 = add_product(w6, x3, x3, modulus), add_product(w7, x3, x4, modulus)
            onward += x1 * degrees[j]
            pairs += x1 * x2 * x2
            triples += x1 * x2 * x2 * x2
            mixed += x1 * x2 * x3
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
            small = -6 * w4 * (d - 1) - 3 * w3 * w3 - 4 * w3 + 9 * pairs
            small += 3 * d * onward + 4 * d * (d * d - 3 * d + 1)
        else:
            large = subtract(w7, multiply(7 * w5, d - 1, modulus), modulus)
            large = subtract(large, multiply(7 * w3, w4, modulus), modulus)
            small = 7 * w3 * (2 * d * d - 11 * d + 8 + onward) + 7 * d * weighed
            small += 21 * mixed + 7 * triples - 28 * pairs
        small += modulus if small < 0 else 0
        total[0] = add(total[0], add(large, small, modulus), modulus)
