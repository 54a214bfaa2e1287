"""Numbers the distinct texts among millions, in the order in which they first come.

A hash table of strings waits on memory for each one, once it outgrows the processor's cache. So
texts are numbered by 64-bit fingerprints, and then compared in bulk, to rule out a collision.
"""

from collections.abc import Sequence
from itertools import chain

import numpy as np
import pandas as pd

from ...basics.arrays import Array

_WORD = 8
_BATCH = 10_000


def interned(texts: Array) -> tuple[Array, Array]:
    """`codes` and distinct `values`, such that `values[codes]` are the texts."""
    codes, is_first = _numbered(np.fromiter(map(hash, texts), np.int64, len(texts)))
    values, repeats = texts[is_first], ~is_first
    if (values[codes[repeats]] == texts[repeats]).all():
        return codes, values
    return interned_by_pandas(texts)


def narrowed(cells: Array) -> Array | None:
    """Padded bytes in as few words as hold them. None if a cell is full, and so may be cut."""
    used = np.bitwise_or.reduce(_words(cells), axis=0).tobytes().rstrip(b"\0")
    if len(used) == cells.itemsize:
        return None
    return cells.astype(f"S{max(-(-len(used) // _WORD), 1) * _WORD}")


def interned_bytes(chunks: Sequence[Array]) -> tuple[Array, Array]:
    """As `interned`, for narrowed chunks of UTF-8. Only the distinct cells become strings."""
    codes, is_first = _numbered(np.concatenate([_fingerprints(chunk) for chunk in chunks]))
    cuts = np.cumsum([len(chunk) for chunk in chunks[:-1]], dtype=np.int64)
    firsts, places = np.split(is_first, cuts), np.split(codes, cuts)
    values = np.concatenate([chunk[first] for chunk, first in zip(chunks, firsts, strict=True)])
    for chunk, place in zip(chunks, places, strict=True):
        if values.take(place).tobytes() != chunk.astype(values.dtype).tobytes():
            return interned_by_pandas(_decoded(np.concatenate(chunks)))
    return codes, _decoded(values)


def _numbered(keys: Array) -> tuple[Array, Array]:
    """The code of each key, and whether it is the first of its kind."""
    codes = pd.factorize(keys)[0].astype(np.int32)
    is_first = np.ones(len(codes), dtype=bool)
    is_first[1:] = codes[1:] > np.maximum.accumulate(codes)[:-1]
    return codes, is_first


def interned_by_pandas(texts: Array) -> tuple[Array, Array]:
    """As `interned`, with a hash table of the strings. It is quicker where few are distinct."""
    codes, values = pd.factorize(texts)
    return codes.astype(np.int32), values


def _words(cells: Array) -> Array:
    return np.ascontiguousarray(cells).view(np.uint64).reshape(len(cells), cells.itemsize // _WORD)


def _fingerprints(cells: Array) -> Array:
    """The words are taken from the last, so padding makes no difference."""
    mixed = np.zeros(len(cells), np.uint64)
    for word in _words(cells).T[::-1]:
        mixed = (mixed ^ word) * np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(29)
    return mixed


def _decoded(cells: Array) -> Array:
    batches = (cells[start : start + _BATCH].tolist() for start in range(0, len(cells), _BATCH))
    return np.fromiter(map(bytes.decode, chain.from_iterable(batches)), object, len(cells))
