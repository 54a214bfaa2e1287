"""Small array tools that the whole engine shares."""

import mmap
from collections.abc import Collection
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike, NDArray

Array: TypeAlias = NDArray[Any]

_SMALLEST_MAPPING = 1 << 18


def object_array(values: Collection[object]) -> Array:
    """A flat array of the values as they are, even where they are tuples."""
    return np.fromiter(values, dtype=object, count=len(values))


def frozen(array: Array) -> Array:
    view = array.view()
    view.flags.writeable = False
    return view


def reserve(shape: int | tuple[int, ...], dtype: DTypeLike) -> Array:
    """Zeros that take memory only where they are written.

    numpy would ask for huge pages, and clearing those costs more than a small search.
    """
    n_bytes = int(np.prod(shape)) * np.dtype(dtype).itemsize
    if n_bytes < _SMALLEST_MAPPING:
        return np.zeros(shape, dtype)
    private = {"flags": mmap.MAP_PRIVATE} if hasattr(mmap, "MAP_PRIVATE") else {}
    return np.frombuffer(mmap.mmap(-1, n_bytes, **private), dtype).reshape(shape)


def distinct(keys: Array) -> tuple[Array, Array]:
    """The distinct keys in rising order, and for each key its place among them."""
    order = slice(None) if (keys[1:] >= keys[:-1]).all() else np.argsort(keys)
    ordered = keys[order]
    is_new = np.ones(len(keys), dtype=bool)
    is_new[1:] = ordered[1:] != ordered[:-1]
    place = np.empty(len(keys), dtype=np.int32)
    place[order] = np.cumsum(is_new, dtype=np.int32) - 1
    return ordered[is_new], place


def sum_by(groups: Array, values: Array, n_groups: int) -> Array:
    """Sums in the values' own type, so that integers stay exact."""
    sums = np.zeros(n_groups, dtype=values.dtype)
    np.add.at(sums, groups, values)
    return sums


def concatenated_ranges(starts: Array, stops: Array) -> tuple[Array, Array]:
    """For each item of some ranges, one after another: which range it is of, and the item."""
    sizes = stops - starts
    owners = np.repeat(np.arange(len(sizes)), sizes)
    return owners, np.arange(len(owners)) + (starts - np.cumsum(sizes) + sizes)[owners]
