"""The family of methods that search from one root after another.

A member supplies a kernel for a range of roots, built on `kernels.roots`, and a random probe of its
cost. The moduli, the dealing out of roots and parts, and the forecast are shared.
"""

from abc import abstractmethod
from collections.abc import Callable
from functools import partial

import numpy as np

from ...basics.arrays import Array
from ...kernels.ball import build_ball, new_ball
from ...kernels.search import Meter, Search
from ...kernels.sharing import prepare
from ...kernels.tally import Tally
from ...problems.exact import count_bits, moduli_for, weight_bits
from ...problems.pieces import Piece
from ..bounds import AtLeast
from ..protocol import DEFAULT_MEMORY, Method, Sweep
from .arcs import ArcStage
from .duals import DualStage, fits_duals, has_duals
from .probing import probed_seconds
from .stage import RootStage

Searcher = Callable[[Search, Tally, Meter], float | None]

_MODULAR_SLOWDOWN, _DUAL_SLOWDOWN = 1.6, 1.2
_OUT_OF_REACH_SECONDS = 1e12


class RootSearch(Method):
    has_probe_kernels = True

    def seconds(self, piece: Piece, length: int, patience: float) -> float:
        if not self.fits(piece, length, DEFAULT_MEMORY):  # Nor would its probes.
            return AtLeast(_OUT_OF_REACH_SECONDS)
        piece = self.adapt(piece)
        probe = partial(self.probe_with_floors, piece, length)
        moduli = self._moduli(piece, length)
        n_sweeps = sum(1 + _MODULAR_SLOWDOWN * (len(own) - 1) for own in moduli)
        if self.takes_duals and fits_duals(piece, moduli):
            n_sweeps = _DUAL_SLOWDOWN
        return probed_seconds(probe, piece, length, n_sweeps, patience)

    def stage(self, piece: Piece, sweep: Sweep) -> RootStage:
        piece = self.adapt(piece)
        moduli = self._moduli(piece, sweep.longest)
        if self.takes_duals and fits_duals(piece, moduli) and has_duals(sweep):
            return DualStage(piece, sweep, moduli)
        kind = ArcStage if self.credits_arcs and piece.is_by_arc else RootStage
        return kind(piece, sweep, moduli)

    def shared_parts(self) -> dict[str, Callable[[Piece], None]]:
        return {"balls": _prepare_balls}

    def adapt(self, piece: Piece) -> Piece:
        """The form of the piece that the method searches. The calls below get this form."""
        return piece

    def bits(self, piece: Piece, weighting: int, length: int) -> float:
        """log2 of a bound on any sum that a sweep up to this length can give."""
        return count_bits(piece, length) + weight_bits(piece, weighting, length)

    @abstractmethod
    def searcher(self, piece: Piece, sweep: Sweep) -> Searcher:
        """A function with its own scratch space, which one thread calls for task after task."""

    @abstractmethod
    def probe(self, piece: Piece, length: int, roots: Array, probes: int) -> Array:
        """The expected steps from each of these roots, by so many random descents from each."""

    def probe_with_floors(
        self, piece: Piece, length: int, roots: Array, probes: int
    ) -> tuple[Array, Array]:
        """The same steps, and for each root whether they are only a lower bound."""
        return self.probe(piece, length, roots, probes), np.zeros(len(roots), np.bool_)

    def _moduli(self, piece: Piece, length: int) -> list[tuple[int, ...]]:
        return [moduli_for(self.bits(piece, w, length)) for w in range(len(piece.weightings))]


def _prepare_balls(piece: Piece) -> None:
    network = piece.network()
    prepare(build_ball, *new_ball(network), network, 0, 0)
