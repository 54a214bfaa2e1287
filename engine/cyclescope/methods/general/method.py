"""The general search as a method that counts, compiled or in plain Python."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...basics.arrays import Array
from ...kernels.residues import WRAPPING
from ...kernels.search import Meter, Search, new_meter
from ...kernels.tally import BY_EDGE, Tally
from ...problems.exact import from_residues, moduli_for
from ...problems.pieces import Piece
from ...problems.problem import Need
from ...problems.rules import Links, Rules
from ..protocol import Sums, Sweep
from ..roots import RootSearch, Searcher
from ..roots.arcs import tally_by_size
from ..roots.stage import RootStage
from ..roots.task import RootTask
from ..work import Outcome, TaskContext
from .backtracking import probe_roots, search_on
from .interpreting import interpreted, with_lists
from .layout import layout_of, needs_a_judge
from .masks import MOST_VERTICES, count_by_masks, new_masks
from .state import Rows

NO_ROWS = Rows(np.zeros(2, np.int64), *np.zeros((3, 0), np.int32))
_BITS_OF_ALL_VISITS = 60  # Nobody will wait for more.
_MOST_IN_A_TASK = 2.0**46  # So that the sums of all tasks fit 64 bits too.
_PATHS_TO_DEAL = 4000
_SPEEDUP_BY_MASKS = 3
_MOST_PROBING_STEPS = 20_000_000


@dataclass(frozen=True)
class General(RootSearch):
    is_interpreted: bool = False

    name = "search"
    supports = frozenset(Need)
    probes_see_far = True
    has_probe_kernels = False
    second_kernels = "with conditions"
    seconds_to_compile = 12.0

    def uses_second_kernels(self, piece: Piece) -> bool:
        return needs_a_judge(piece)

    def shared_parts(self) -> dict[str, Callable[[Piece], None]]:
        return {}

    def bits(self, piece: Piece, weighting: int, length: int) -> float:
        return _BITS_OF_ALL_VISITS  # A task that finds more takes more moduli by itself.

    def stage(self, piece: Piece, sweep: Sweep) -> RootStage:
        return _ExactStage(self.adapt(piece), sweep, [(WRAPPING,)] * len(piece.weightings))

    def searcher(self, piece: Piece, sweep: Sweep) -> Searcher:
        layout, size, judge = layout_of(piece), sweep.longest + piece.extra_vertices, None
        if needs_a_judge(piece):
            judge = layout.new_judge(size, sweep.weighting, sweep.modulus)
        split_at = 1 if layout.is_timed else _split_at(piece, size)
        given: Any = (layout.arcs, layout.new_stack(split_at), judge)
        if self.is_interpreted:
            return _Searcher(interpreted(search_on), *map(with_lists, given))
        return _Searcher(search_on, *given)

    def probe(self, piece: Piece, length: int, roots: Array, probes: int) -> Array:
        return self.probe_with_floors(piece, length, roots, probes)[0]

    def probe_with_floors(
        self, piece: Piece, length: int, roots: Array, probes: int
    ) -> tuple[Array, Array]:
        layout, size, steps = layout_of(piece), length + piece.extra_vertices, np.zeros(len(roots))
        judge = layout.new_judge(size) if needs_a_judge(piece) else None
        search = Search(0, 0, 0, 1, min(size, 3), size, WRAPPING)
        meter = new_meter(np.zeros(1, np.int64), 0, _MOST_PROBING_STEPS)
        nothing = np.zeros((0, 0, 2))
        probe_roots(
            layout.arcs, layout.new_stack(), judge, search, roots, probes, steps, nothing, meter
        )
        return steps, np.full(len(roots), not steps[-1])


class Chordless(General):
    """Totals alone, which a small piece can count on bits."""

    name = "chordless"
    supports = frozenset({Need.CHORDLESS, Need.THROUGH})
    seconds_to_compile = 5.0

    def adapt(self, piece: Piece) -> Piece:
        """The toys that compile its kernels have no rules."""
        if piece.rules is not None:
            return piece
        edges = np.arange(len(piece.tails))
        links = Links(edges, len(edges), (None,), np.zeros(len(edges), np.int32))
        return replace(piece, edges=edges, rules=Rules(links, piece.symmetric, chordless=True))

    def searcher(self, piece: Piece, sweep: Sweep) -> Searcher:
        if piece.n_vertices > MOST_VERTICES:
            return super().searcher(piece, sweep)
        masks = new_masks(piece.network(), _split_at(piece, sweep.longest))
        return lambda search, tally, meter: count_by_masks(masks, search, tally.sums, meter)

    def seconds(self, piece: Piece, length: int, patience: float) -> float:
        speedup = _SPEEDUP_BY_MASKS if piece.n_vertices <= MOST_VERTICES else 1
        return super().seconds(piece, length, patience) / speedup


def _split_at(piece: Piece, size: int) -> int:
    branching = max(piece.n_arcs / piece.n_vertices - 1, 1.5)
    depth = math.ceil(math.log(_PATHS_TO_DEAL) / math.log(branching))
    return max(1, min(depth, size // 2))


class _Searcher:
    """It gives a bound on its sums, which weights and choices of records can make large."""

    def __init__(self, kernel: Callable[..., None], *given: Any) -> None:
        self._kernel, self._given = kernel, given

    def __call__(self, search: Search, tally: Tally, meter: Meter) -> float:
        magnitude = [0.0] if self._given[2] is None else self._given[2].magnitude
        magnitude[0] = 0.0
        self._kernel(*self._given, search, NO_ROWS, tally, meter)
        return float(magnitude[0])


@dataclass(frozen=True)
class _ExactTask(RootTask):
    """Its sums are integers, and not residues."""

    def perform(self, piece: Piece, context: TaskContext) -> Outcome | None:
        first = super().perform(piece, context)
        if first is None or first.magnitude < _MOST_IN_A_TASK:
            return first
        moduli, outcomes = moduli_for(self._bits(piece, first.magnitude) + 2), [first]
        for modulus in moduli[1:]:
            again = replace(self, sweep=replace(self.sweep, modulus=modulus))
            if (outcome := RootTask.perform(again, piece, context)) is None:
                return None
            outcomes.append(outcome)
        sums = {
            key: from_residues([_exact(own.sums.get(key, 0)) for own in outcomes], moduli)
            for key in set().union(*(own.sums for own in outcomes))
        }
        return replace(first, sums=sums, seconds=sum(own.seconds for own in outcomes))

    def _bits(self, piece: Piece, magnitude: float) -> float:
        if magnitude < math.inf:
            return math.log2(magnitude)
        links = layout_of(piece).rules.links
        weights = links.weightings[self.sweep.weighting]
        heaviest = 1 if weights is None else max(int(np.abs(weights).max()), 1)
        widest = int(np.diff(links.start).max())
        return _BITS_OF_ALL_VISITS + self.sweep.longest * math.log2(heaviest * widest)

    def new_tally(self, piece: Piece, n_words: int) -> Tally:
        if not piece.is_by_arc:
            return super().new_tally(piece, n_words)
        columns = len(piece.tails) if piece.tally == BY_EDGE else piece.n_vertices
        return tally_by_size(piece, self.sweep, piece.tally, columns)

    def read(self, piece: Piece, tally: Tally) -> Sums:
        if not piece.is_by_arc:
            return super().read(piece, tally)
        rows = enumerate(tally.words[:-1].tolist(), self.sweep.shortest)
        return {(length, None): tally.sums[row - 1].copy() for length, row in rows if row}


def _exact(value: Any) -> Any:
    return value.astype(object) if isinstance(value, np.ndarray) else value


class _ExactStage(RootStage):
    task_kind = _ExactTask

    def accumulate(self, sweep: Sweep, sums: Sums) -> None:
        totals = self._residues[sweep.weighting, WRAPPING]
        for key, value in sums.items():
            totals[key] = totals[key] + value

    def sums(self, weighting: int) -> Sums:
        return dict(self._residues[weighting, WRAPPING])
