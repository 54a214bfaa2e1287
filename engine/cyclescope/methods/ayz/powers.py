"""Dense powers of a piece's adjacency matrix, which its tasks and lengths share."""

import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache, cached_property
from weakref import WeakKeyDictionary

import numpy as np
from threadpoolctl import ThreadpoolController

from ...basics.arrays import Array
from ...problems.pieces import Piece

_SMALLEST_MATRIX = 32
EXACT_IN_SINGLE = 2**24  # Single precision holds the integers up to this, and is twice as fast.


def matrix_starts(piece: Piece) -> Array:
    """Where each dense matrix starts. Small blocks share one."""
    starts = piece.block_starts
    return np.union1d(
        starts[np.unique(starts // _SMALLEST_MATRIX, return_index=True)[1]], starts[-1:]
    )


class Powers:
    """A, A² and A³ for some blocks, whose rows are filled as they are needed and then kept."""

    def __init__(self, piece: Piece, start: int, stop: int, signs: Array | None = None) -> None:
        self.unsigned: Powers | None = None  # Those of |A|, where A has signs.
        size, out = stop - start, piece.out
        self.degrees = np.diff(out.start[start : stop + 1]).astype(np.int64)
        self._most_terms = int(self.degrees.max())
        self._kept = [np.zeros((size, size), kind) for kind in (np.float32, np.float32, np.float64)]
        arcs = slice(out.start[start], out.start[stop])
        entries = np.repeat(np.arange(size), self.degrees), out.ends[arcs] - start
        self._kept[0][entries] = 1 if signs is None else signs[out.edges[arcs]]
        self._highest = np.ones(size, np.int8)

    @property
    def highest(self) -> int:
        """The highest power that is whole."""
        return int(self._highest.min())

    @cached_property
    def matrix(self) -> Array:
        return self._kept[0].astype(np.float64)

    @cached_property
    def triangles(self) -> Array:
        """The diagonal of A³, once A² is whole."""
        return np.asarray(np.einsum("ij,ij->i", self._kept[0], self._kept[1], dtype=np.float64))

    @cached_property
    def squares(self) -> Array:
        """The diagonal of A⁴, once A² is whole."""
        return np.asarray(np.einsum("ij,ij->i", self._kept[1], self._kept[1], dtype=np.float64))

    def rows(self, rows: slice, power: int) -> list[Array]:
        """These rows of A up to A⁴. Powers above `power` are zero."""
        found = [self._kept[0][rows]]
        for kept in self._kept[1:power]:
            if self._highest[rows].min() <= len(found):
                kept[rows] = self._times_matrix(found[-1])
                self._highest[rows] = len(found) + 1
            found.append(kept[rows])
        if power == 4:
            found.append(self._times_matrix(found[-1]))
        found = [np.asarray(own, np.float64) for own in found]
        return found + [np.zeros_like(found[0])] * (4 - power)

    def _times_matrix(self, rows: Array) -> Array:
        if int(np.abs(rows).max()) * self._most_terms > EXACT_IN_SINGLE:
            return np.asarray(rows @ self.matrix)
        return np.asarray(np.asarray(rows, np.float32) @ self._kept[0])


_POWERS: WeakKeyDictionary[Piece, dict[tuple[int, int | None], Powers]] = WeakKeyDictionary()
_LOCK = threading.Lock()


def signs_of(piece: Piece, weighting: int) -> Array | None:
    """None if all are positive."""
    weights = piece.weightings[weighting]
    return weights if weights is not None and (weights < 0).any() else None


def powers_of(piece: Piece, start: int, stop: int, weighting: int) -> Powers:
    signs = signs_of(piece, weighting)
    with _LOCK:
        known = _POWERS.setdefault(piece, {})
        if (start, None) not in known:
            known[start, None] = Powers(piece, start, stop)
        if signs is not None and (start, weighting) not in known:
            known[start, weighting] = Powers(piece, start, stop, signs)
            known[start, weighting].unsigned = known[start, None]
        return known[start, None if signs is None else weighting]


def highest_known(piece: Piece) -> int:
    return min((powers.highest for powers in _POWERS.get(piece, {}).values()), default=1)


class _BlasLimit:
    """BLAS has one thread count for the process, so it is put back only by the last one out."""

    users = 0
    restore = ExitStack()


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    with _LOCK:
        if not _BlasLimit.users:
            _BlasLimit.restore.enter_context(_blas().limit(limits=1, user_api="blas"))
        _BlasLimit.users += 1
    try:
        yield
    finally:
        with _LOCK:
            _BlasLimit.users -= 1
            if not _BlasLimit.users:
                _BlasLimit.restore.close()


@cache
def seconds_per_multiplication() -> float:
    """In double precision."""
    matrix, times = np.ones((192, 192)), []
    with one_blas_thread():
        for _ in range(3):
            start = time.perf_counter()
            matrix @ matrix
            times.append(time.perf_counter() - start)
    return min(times) / len(matrix) ** 3
