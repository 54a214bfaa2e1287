"""Exact counts from as few runs as will do.

A bound that is worked out beforehand is far too high on long cycles. So the first run counts in
floats as well as modulo 2^64: the floats give the leading digits, and the residues the rest.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ...basics.arrays import Array
from ...kernels.residues import WRAPPING
from ...problems.exact import from_residues, moduli_for
from .circuit import Circuit
from .counter import OutOfMemory
from .vectors import FLOATING

# From some moduli to the sums for each, and the most roundings behind any float among them.
Measure = Callable[[Sequence[int]], tuple[list[Array], int]]

_BITS_OF_A_FLOAT, _MOST_ROUNDINGS = 1000, 2**48


def bound_in_bits(circuit: Circuit, weights: Array) -> float:
    degrees = np.diff(circuit.incidence[0])
    choices = np.sort(degrees[degrees > 1] - 1)[::-1][: circuit.longest]
    sizes = np.sort(np.abs(weights).max(axis=1))[::-1][: circuit.longest]
    weight_bits = sum(math.log2(size) for size in sizes[sizes > 1].tolist())
    return float(np.log2(choices).sum()) + math.log2(2 * circuit.n_links) + weight_bits


def fits_floats(weights: Array) -> bool:
    return int(np.abs(weights).max(initial=0)).bit_length() < _BITS_OF_A_FLOAT


def exact_sums(measure: Measure, bits: float, weights: Array) -> Array:
    """`bits` bounds every sum."""
    if len(moduli_for(bits)) == 1 or not fits_floats(weights):
        moduli = moduli_for(bits)
        return np.asarray(from_residues(_within_memory(measure, moduli)[0], moduli))
    (wrapped, sizes), n_roundings = _within_memory(measure, [WRAPPING, FLOATING])
    nearly: Any = np.zeros(sizes.shape, object)
    if np.isfinite(sizes).all() and n_roundings < _MOST_ROUNDINGS:
        bits = math.log2(sizes.max() + 1) + 0.2
        if weights.min(initial=0) >= 0:
            nearly = np.frompyfunc(int, 1, 1)(sizes)
            bits += math.log2(n_roundings) - 52
    moduli = moduli_for(bits)
    others = _within_memory(measure, moduli[1:])[0] if moduli[1:] else []
    return np.asarray(nearly + from_residues([r - nearly for r in (wrapped, *others)], moduli))


def _within_memory(measure: Measure, moduli: Sequence[int]) -> tuple[list[Array], int]:
    try:
        return measure(moduli)
    except OutOfMemory:
        if len(moduli) == 1:
            raise
    alone = [measure([modulus]) for modulus in moduli]
    return [sums[0] for sums, _ in alone], max(n_roundings for _, n_roundings in alone)
