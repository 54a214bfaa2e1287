"""The kernels that the count of one piece may need."""

from collections.abc import Callable

from ..kernels.tally import TOTAL
from ..methods.protocol import Method
from ..problems.pieces import Piece
from .loading import KernelSet, is_worth_loading, uncompiled
from .warmup import sets_for, signed_set

_DUALS_SECONDS, _SAVED_BY_DUALS = 0.02, 0.7


class PieceKernels:
    """`load` waits for some sets, on behalf of the run."""

    def __init__(
        self, piece: Piece, shortest: int, longest: int, load: Callable[[list[KernelSet]], None]
    ) -> None:
        self._piece, self._lengths, self._load = piece, (shortest, longest), load
        self._known: dict[str, list[KernelSet]] = {}

    def load(self, method: Method) -> None:
        self._load(self._sets(method))

    def are_compiled(self, method: Method) -> bool:
        return not uncompiled(self._sets(method))

    def are_worth(self, method: Method, seconds: float) -> bool:
        return is_worth_loading(self._sets(method), seconds)

    def load_duals(self, method: Method, seconds: float) -> bool:
        """Whether the kernels that count both signs in one pass are worth having, and loaded."""
        is_signed = len(self._piece.weightings) == 2 and self._piece.tally == TOTAL
        if not (is_signed and method.takes_duals) or seconds < _DUALS_SECONDS:
            return False
        if is_wanted := is_worth_loading([signed_set(method)], _SAVED_BY_DUALS * seconds):
            self._load([signed_set(method)])
        return is_wanted

    def _sets(self, method: Method) -> list[KernelSet]:
        if method.name not in self._known:
            self._known[method.name] = sets_for(method, self._piece, *self._lengths)
        return self._known[method.name]
