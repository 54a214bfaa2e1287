"""Exact counts from as few runs as will do.

A bound that is worked out beforehand is far too high on long cycles. So the first run counts in
floats as well as modulo 2^64: the floats give the leading digits, and the residues the rest.
A signed count's two weightings go through the same runs, since finding the states costs the most.
"""

import math
from collections.abc import Callable, Sequence
from itertools import product

import numpy as np

from ...basics.arrays import Array
from ...kernels.residues import WRAPPING
from ...problems.exact import from_residues, moduli_for
from .circuit import Circuit
from .counter import Lane, OutOfMemory
from .vectors import FLOATING

# From some lanes to the sums for each, and the most roundings behind any float among them.
Measure = Callable[[Sequence[Lane]], tuple[list[Array], int]]

_BITS_OF_A_FLOAT, _MOST_ROUNDINGS = 1000, 2**48
NARROW_BITS = 58
_CELLS_BETWEEN_CHECKS = 100_000


def bound_in_bits(circuit: Circuit, weightings: Sequence[Array]) -> float:
    degrees = np.diff(circuit.incidence[0])
    choices = np.sort(degrees[degrees > 1] - 1)[::-1][: circuit.longest]
    sizes = np.sort(_sizes_of(weightings).max(axis=1))[::-1][: circuit.longest]
    weight_bits = sum(math.log2(size) for size in sizes[sizes > 1].tolist())
    by_choices = float(np.log2(choices).sum()) + math.log2(circuit.n_links)
    # Every cycle is a sum of fundamental ones, and has two directions at most.
    return min(by_choices, circuit.n_fundamental_cycles) + 1 + weight_bits


def _sizes_of(weightings: Sequence[Array]) -> Array:
    return np.asarray(np.abs(weightings).max(axis=0))


def fits_floats(weights: Array) -> bool:
    return int(np.abs(weights).max(initial=0)).bit_length() < _BITS_OF_A_FLOAT


def exact_sums(
    measure: Measure, bits: float, weightings: Sequence[Array], check: Callable[[], None]
) -> Array:
    """The sums by weighting, which `bits` bounds. Words stay words if they have room to spare."""
    sizes, n_weightings, is_narrow = _sizes_of(weightings), len(weightings), bits <= NARROW_BITS
    nearly: list[Array] = []
    wrapped: list[Array] = []
    if len(moduli_for(bits)) > 1 and fits_floats(sizes):
        lanes = [Lane(own, modulus) for modulus in (WRAPPING, FLOATING) for own in weightings]
        if not np.array_equal(weightings[0], sizes):
            lanes.append(Lane(sizes, FLOATING))  # Where signs cancel, this sum bounds the error.
        found, n_roundings = _within_memory(measure, lanes)
        wrapped, floats = found[:n_weightings], found[n_weightings:]
        if all(np.isfinite(own).all() for own in floats) and n_roundings < _MOST_ROUNDINGS:
            nearly, most = floats, max(own.max() for own in floats)
            bits = math.log2(most + 1) + 0.2 + math.log2(n_roundings) - 52
    moduli = moduli_for(bits)
    lanes = [Lane(own, modulus) for modulus in moduli for own in weightings]
    found = wrapped + _within_memory(measure, lanes[len(wrapped) :])[0]
    if is_narrow and found[0].dtype != object:
        return np.stack(found) if n_weightings > 1 else found[0][None]
    sums = np.zeros((n_weightings, *found[0].shape), object)
    n_rows = math.ceil(_CELLS_BETWEEN_CHECKS / (found[0][:1].size * len(moduli)))
    for w, first in product(range(n_weightings), range(0, len(found[0]), n_rows)):
        check()
        rows = slice(first, first + n_rows)
        near = np.frompyfunc(int, 1, 1)(nearly[w][rows]) if nearly else 0
        errors = [own[rows].astype(object) - near for own in found[w::n_weightings]]
        sums[w, rows] = near + from_residues(errors, moduli)
    return sums


def _within_memory(measure: Measure, lanes: Sequence[Lane]) -> tuple[list[Array], int]:
    """As many at once as fit."""
    sums: list[Array] = []
    at_once, most_roundings = len(lanes), 0
    while waiting := lanes[len(sums) :][:at_once]:
        try:
            found, n_roundings = measure(waiting)
        except OutOfMemory:
            if len(waiting) == 1:
                raise
            at_once = (len(waiting) + 1) // 2
        else:
            sums, most_roundings = sums + found, max(most_roundings, n_roundings)
    return sums, most_roundings
