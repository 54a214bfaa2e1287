"""Counts by length in little memory, by interpolation.

If each link is worth x, the cycles add up to a polynomial in x whose coefficients are the counts.
A table then needs one number for each state and value of x, and not one for each length.
"""

import math
from itertools import count

import numpy as np

from ...basics.arrays import Array
from ...kernels.instructions import MODULUS_BITS
from ...problems.exact import from_residues
from .counter import Counter, Effort, Lane, Plan
from .exact import bound_in_bits, fits_floats
from .store import PEAK, ROW_CELLS, ROWS, VALUES
from .vectors import FLOATING

_MOST_POINTS_AT_ONCE = 64


def totals_from_points(plan: Plan, weights: Array, effort: Effort) -> Array:
    circuit = plan.circuit
    degree = int(np.count_nonzero(np.diff(circuit.incidence[0])))
    bits, at_once = _survey(plan, weights, effort)
    moduli, coefficients = _moduli(bits, degree), []
    for modulus in moduli:
        values: list[int] = []
        while len(values) <= degree:
            points = range(len(values), min(len(values) + at_once, degree + 1))
            lanes = [Lane(weights.astype(object) * point, modulus) for point in points]
            counter = Counter(plan, lanes, effort, by_length=False)
            values += [total[0] for total in counter.run().totals()]
            del counter
        coefficients.append(_interpolated(values, modulus)[: circuit.longest + 1])
    totals = np.zeros(circuit.longest + 1, object)
    totals[: len(coefficients[0])] = from_residues(coefficients, moduli)
    return totals


def _survey(plan: Plan, weights: Array, effort: Effort) -> tuple[float, int]:
    """The bits of the largest count, and how many points fit the memory together."""
    fits = fits_floats(weights)
    sizes = np.abs(weights) if fits else np.ones(weights.shape, np.int64)
    counter = Counter(plan, [Lane(sizes, FLOATING)], effort, by_length=False).run()
    store, total = counter.store, counter.totals()[0][0]
    n_rows, n_values = (store.counters[PEAK + kind :][:2].sum() for kind in (ROWS, VALUES))
    room = 0.9 * (store.most_words - n_rows * (store.n_words + ROW_CELLS))
    is_known = fits and math.isfinite(total)
    bits = math.log2(total + 1) + 1 if is_known else bound_in_bits(plan.circuit, [weights])
    return bits, int(min(max(room // n_values, 1), _MOST_POINTS_AT_ONCE))


def _moduli(bits: float, degree: int) -> list[int]:
    """Interpolation divides by the numbers up to the degree."""
    taken, moduli = math.factorial(degree), []
    for candidate in count(2**MODULUS_BITS - 1, -2):
        if math.gcd(candidate, taken) == 1:
            moduli.append(candidate)
            taken *= candidate
            if len(moduli) * (MODULUS_BITS - 0.01) > bits + 1:
                break
    return moduli


def _interpolated(values: list[int], modulus: int) -> Array:
    """The coefficients of the polynomial with these values at 0, 1, 2 and so on (Newton's form)."""
    differences = np.array(values, object)
    for order in range(1, len(values)):
        change = differences[order:] - differences[order - 1 : -1]
        differences[order:] = change * pow(order, -1, modulus) % modulus
    coefficients = np.zeros(len(values), object)
    for point in reversed(range(len(values))):
        coefficients = (
            np.append(differences[point], coefficients[:-1]) - point * coefficients
        ) % modulus
    return coefficients
