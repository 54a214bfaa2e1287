"""Kernels read and write arrays as Python does, which runs the same functions for comparison."""

from typing import NamedTuple

import numba
import numpy as np
import pytest

from cyclescope.kernels.bundles import bundle
from cyclescope.kernels.compiling import kernel


@bundle
class Inner(NamedTuple):
    cube: np.ndarray
    flags: np.ndarray


@bundle
class Outer(NamedTuple):
    scale: float
    inner: Inner
    row: np.ndarray
    absent: None


def shuffle_items(outer, places):
    cube, row = outer.inner.cube, outer.row
    for place in places:
        cube[place, -1, place] = cube[1, place, -2] + row[place]
        row[place] = cube[place][np.uint32(2), 1] * outer.scale
        outer.inner.flags[place] = row[place] > 40 and not outer.inner.flags[place - 1]
    for item in cube[1, 1:, 2]:
        row[-1] += item
    row[0] += cube.size + cube.strides[0] + cube.strides[1] + cube.itemsize + len(outer.row)


def arguments(arrange):
    cube = arrange(np.arange(60, dtype=np.int32).reshape(3, 4, 5))
    inner = Inner(cube, np.zeros(5, np.bool_))
    return Outer(2.0, inner, np.arange(7, dtype=np.int64), None), np.array([0, -1, 2, -3, 1])


@pytest.mark.parametrize("arrange", [np.asarray, np.asfortranarray, lambda cube: cube[:, ::-1]])
def test_items_and_views_of_a_bundles_arrays(arrange, tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(shuffle_items, "__qualname__", "shuffle_items")
    (wanted, places), (found, _) = arguments(arrange), arguments(arrange)
    shuffle_items(wanted, places)
    kernel(shuffle_items)(found, places)
    assert found.row.tolist() == wanted.row.tolist()
    assert found.inner.cube.tolist() == wanted.inner.cube.tolist()
    assert found.inner.flags.tolist() == wanted.inner.flags.tolist()
