"""The two ways to count a piece, each with what is known so far of its cost."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from ...basics.arrays import Array
from ...kernels.machine import seconds_per_step
from ...kernels.tally import TOTAL
from ...problems.exact import count_bits, most_weight_bits, weight_bits
from ...problems.pieces import Piece
from .circuit import Circuit, circuit_of
from .counter import Effort, Plan
from .flowing import flow_sums
from .planning import MOST_LINKS, Planner
from .slicing import Slice, slices_of
from .summing import sums_of, totals_of
from .trials import Trials
from .unfolding import Round, joined, rounds_of

_FIXED_SECONDS, _HOPELESS_SECONDS = 0.001, 1e6
_TRIAL_SHARE, _FIRST_PATIENCE = 0.05, 0.1
_SLOWDOWN_PER_LANE, _DESCENT_SLOWDOWN = 0.35, 8.0
_BITS_IN_ONE_RUN = 95
_WORTH_SLICING_SECONDS = 1.0
_SECONDS_TO_PLAN_A_LINK = 2e-5


class Prospect(ABC):
    seconds: float

    def refine(self, patience: float) -> None:  # noqa: B027
        """Spend about so long on a better plan, and a better idea of its cost."""

    def split(self, piece: Piece, n_workers: int, check: Callable[[], None]) -> list["Prospect"]:
        """Parts that share no memory, and whose sums add up."""
        return [self]

    @abstractmethod
    def sums(self, piece: Piece, effort: Effort) -> Array:
        """The oriented cycles or paths, [weighting, length, edge]. A total is one column."""


class Tables(Prospect):
    """Joins of tables, for a narrow piece."""

    def __init__(self, piece: Piece, length: int) -> None:
        self.circuit, self.seconds = circuit_of(piece, length), _FIXED_SECONDS
        self._planner, self._trials, self._patience = None, Trials(), -1.0
        if self.circuit.n_links > MOST_LINKS:
            self.seconds = math.inf
        elif self.circuit.n_links:
            self._planner = Planner(self.circuit, piece.weightings, piece.tally == TOTAL)
        self._slowdown = _slowdown_by_lanes(piece, self.circuit)
        self._slowdown *= 1.0 if piece.tally == TOTAL else _DESCENT_SLOWDOWN

    def refine(self, patience: float) -> None:
        planner = self._planner
        is_new = patience > 2 * self._patience
        if planner is None or not (is_new or (patience and self._trials.could_learn_more)):
            return
        if is_new:
            self._patience = patience
            planner.improve(patience / 2)
        modelled = 1e-9 * planner.nanoseconds
        is_in_doubt = modelled < _HOPELESS_SECONDS or self.circuit.is_limited
        if patience and is_in_doubt and not planner.is_too_wide and modelled > 4 * _FIXED_SECONDS:
            trying = min(patience / (1 + is_new), _TRIAL_SHARE * max(modelled, planner.seconds))
            planner.correction = self._trials.seconds(planner.plan, trying) / modelled
        self.seconds = _FIXED_SECONDS + planner.seconds * self._slowdown

    def sums(self, piece: Piece, effort: Effort) -> Array:
        if self._planner is None:
            return np.zeros((len(piece.weightings), 0, 1), object)
        by_edge = 0 if piece.tally == TOTAL else len(piece.tails)
        planner = self._planner.copy()
        self._settle_cost(planner, effort)
        return _oriented(sums_of(planner, piece.weightings, by_edge, effort), self.circuit)

    def split(self, piece: Piece, n_workers: int, check: Callable[[], None]) -> list[Prospect]:
        if self._planner is None or piece.tally != TOTAL or self.seconds < _WORTH_SLICING_SECONDS:
            return [self]
        planner = self._planner.copy()
        plan = planner.finished(check)
        slices = slices_of(plan.program, n_workers)[0]
        seconds = self.seconds / len(slices)
        return [Sliced(plan, own, seconds) for own in slices] if len(slices) > 1 else [self]

    def _settle_cost(self, planner: Planner, effort: Effort) -> None:
        """A bound may make the count far quicker than it seems, and not worth long planning."""
        trials, patience = self._trials.copy(effort.stop), _FIRST_PATIENCE
        while trials.could_learn_more and patience < _TRIAL_SHARE * min(planner.seconds, 100):
            seconds = trials.seconds(planner.plan, patience)
            planner.correction, patience = 1e9 * seconds / planner.nanoseconds, 2 * patience
            effort.spend(0)


@dataclass(eq=False)
class Sliced(Prospect):
    plan: Plan
    fixings: Slice
    seconds: float

    def sums(self, piece: Piece, effort: Effort) -> Array:
        totals = totals_of(self.plan, piece.weightings, effort, self.fixings)
        return _oriented(totals, self.plan.circuit)


def _oriented(sums: Array, circuit: Circuit) -> Array:
    sums *= circuit.n_directions
    return sums[:, circuit.n_added :]


def _slowdown_by_lanes(piece: Piece, circuit: Circuit) -> float:
    """A guess: in a sparse graph, each link beyond a tree's nearly doubles the count."""
    bits = min(0.8 * (circuit.n_links - circuit.n_vertices), 1.5 * circuit.longest)
    n_more = math.ceil((bits + weight_bits(piece, 0, circuit.longest) - _BITS_IN_ONE_RUN) / 62)
    each = _SLOWDOWN_PER_LANE * len(piece.weightings)
    return 1 - _SLOWDOWN_PER_LANE + 2 * each + (n_more > 0) * (1 + each * n_more)


class Flows(Prospect):
    """One length after another, for a directed piece that is nearly acyclic."""

    def __init__(self, piece: Piece, rounds: list[Round]) -> None:
        self._rounds = rounds
        slowdown = 2 * len(piece.weightings) * (1.0 if piece.tally == TOTAL else _DESCENT_SLOWDOWN)
        steps = sum(own.steps() for own in rounds)
        self.seconds = _FIXED_SECONDS * len(rounds) + slowdown * steps * seconds_per_step()

    def sums(self, piece: Piece, effort: Effort) -> Array:
        by_edge, longest = 0 if piece.tally == TOTAL else len(piece.tails), self._rounds[0].longest
        bits = count_bits(piece, longest) + most_weight_bits(piece, longest)
        flow = joined([own.unfolded(effort) for own in self._rounds])
        return flow_sums(flow, piece.weightings, longest, bits, by_edge, effort)


_KNOWN: WeakKeyDictionary[Piece, dict[int, list[Prospect]]] = WeakKeyDictionary()


def best_prospect(piece: Piece, length: int, patience: float) -> Prospect:
    """What is learnt is kept, for this length and for the greatest that was asked for."""
    length, known = min(length, piece.longest), _KNOWN.get(piece, {})
    prospects = known.get(length) or _prospects(piece, length)
    _KNOWN[piece] = {n: own for n, own in known.items() if n == max(known)} | {length: prospects}
    for prospect in prospects:
        prospect.refine(patience)
    return min(prospects, key=lambda prospect: prospect.seconds)


def _prospects(piece: Piece, length: int) -> list[Prospect]:
    prospects: list[Prospect] = []
    if rounds := rounds_of(piece, length):
        prospects.append(Flows(piece, rounds))
        if prospects[0].seconds < 4 * _FIXED_SECONDS + _SECONDS_TO_PLAN_A_LINK * piece.n_arcs:
            return prospects
    return [*prospects, Tables(piece, length)]
