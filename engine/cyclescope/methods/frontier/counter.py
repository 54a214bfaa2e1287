"""One run of a program, on one thread or several."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...basics.arrays import Array, reserve
from ...kernels.search import NO_LIMIT, STEPS, VISITED, new_meter
from ...problems.pieces import residues
from .circuit import Circuit
from .joining import ALONE, DONE, HELP, LEAD, SHARING, STOPPED, advance
from .program import HOLDS_FORCED, Program
from .store import (
    IS_FULL,
    IS_OPEN,
    PATTERNS_READ,
    PEAK,
    ROUNDINGS,
    ROW_CELLS,
    STEP,
    new_store,
    total_cells,
)
from .vectors import BLOCK, FLOATING


class OutOfMemory(Exception):
    """The tables would pass the budget."""


class Stopped(Exception):
    """The count was told to stop, or passed its limit of steps."""


class Plan(NamedTuple):
    circuit: Circuit
    program: Program


class Lane(NamedTuple):
    """One of the sums that a run takes side by side, over the same states."""

    weights: Array
    modulus: int

    @property
    def words(self) -> Array:
        if self.modulus == FLOATING:
            return self.weights.astype(np.float64).view(np.int64)
        return residues(self.weights, self.modulus)


@dataclass
class Effort:
    """What the runs of one count may use, and what they have used."""

    stop: Array
    memory: int
    n_threads: int = 1
    step_limit: int = NO_LIMIT
    on_pause: Callable[["Counter"], None] = lambda counter: None
    steps: int = 0
    n_states: int = 0

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.stop[0] or self.steps > self.step_limit:
            raise Stopped

    def check(self) -> None:
        self.spend(0)


class Counter:
    """`keeps_all` holds every table and pair for a pass back down, and takes one thread."""

    def __init__(
        self,
        plan: Plan,
        lanes: Sequence[Lane],
        effort: Effort,
        keeps_all: bool = False,
    ) -> None:
        circuit, self.program = plan
        self.moduli, self.effort = [lane.modulus for lane in lanes], effort
        self._longest = circuit.longest
        self._shift = int(circuit.is_bipartite and not keeps_all)
        lengths = self._longest, self._shift, circuit.is_limited
        n_threads = 1 if keeps_all else effort.n_threads
        memory = effort.memory // (1 + keeps_all)  # The pass down takes the rest.
        moduli = np.array(self.moduli, np.int64)
        values = np.stack([lane.words for lane in lanes], axis=-1)
        self.store, self.scratch = new_store(
            self.program, moduli, values, lengths, memory, n_threads, keeps_all
        )

    @property
    def step(self) -> int:
        return int(self.store.counters[STEP])

    @property
    def closed_so_far(self) -> Array:
        """The cells that hold the totals."""
        cells = total_cells(self._longest, self._shift, len(self.moduli))
        return self.store.values[: 2 * len(self.scratch) * cells]

    @property
    def peak_words(self) -> int:
        rows, values = self.store.counters[PEAK : PEAK + 4].reshape(2, 2).sum(axis=1)
        return max(int(rows * (self.store.n_words + ROW_CELLS) + values), 1)

    def clear(self, beneath: Array) -> None:
        """Give back all the memory but so many rows and values at each end."""
        old = self.store
        large = {"rows": old.rows, "values": old.values, "order": old.order}
        new: dict[str, Any] = {name: reserve(own.shape, own.dtype) for name, own in large.items()}
        kept = beneath.reshape(2, 2) * [[old.n_words + ROW_CELLS], [1]] + [[0, 0], [0, BLOCK]]
        for name, (front, back) in zip(large, kept.tolist(), strict=False):
            for part in (slice(front), slice(len(new[name]) - back, None)):
                new[name][part] = large[name][part]
        self.store = old._replace(**new)
        old.counters[PEAK : PEAK + 4], old.counters[IS_FULL] = beneath, 0

    def go_back_to(self, step: int) -> None:
        self.store.counters[[STEP, IS_OPEN]] = step, 0
        for own in self.scratch:
            own.notes[PATTERNS_READ] = 0

    def run(self, stop_step: int | None = None, closes_beside: bool = True) -> "Counter":
        """Without `closes_beside`, only the last step counts the cycles that it closes."""
        program, store, effort = self.program, self.store, self.effort
        if stop_step is not None:
            program = program._replace(steps=program.steps[:stop_step])
        if not closes_beside:
            program = program._replace(steps=program.steps.copy())
            program.steps[:-1, HOLDS_FORCED] = 0
        steps_each = (effort.step_limit - effort.steps) // len(self.scratch)
        lead, *others = [(own, new_meter(effort.stop, 0, steps_each)) for own in self.scratch]
        ending = None
        with ThreadPoolExecutor(max(len(others), 1), "cyclescope") as pool:
            while ending not in (DONE, STOPPED):
                ending = advance(program, store, *lead, LEAD if others else ALONE)
                if ending == SHARING:
                    helping = [pool.submit(advance, program, store, *own, HELP) for own in others]
                    endings = [advance(program, store, *lead, HELP), *(h.result() for h in helping)]
                    ending = max(endings)
                effort.on_pause(self)
        effort.steps += sum(int(meter.readings[STEPS]) for _, meter in (lead, *others))
        effort.n_states = max(effort.n_states, int(lead[1].readings[VISITED]))
        if ending == STOPPED:
            raise OutOfMemory if store.counters[IS_FULL] else Stopped
        return self

    def totals(self) -> list[Array]:
        """For each lane, the cycles by their number of links."""
        n_threads, n_moduli, stride = len(self.scratch), len(self.moduli), 1 << self._shift
        n_terms = (self._longest >> self._shift) + 1
        blocks = self.closed_so_far.reshape(n_threads, 2, -1)
        by_parity = blocks[:, :stride, : n_moduli * n_terms].reshape(
            n_threads, stride, n_moduli, -1
        )
        words = by_parity.transpose(2, 0, 3, 1).reshape(n_moduli, n_threads, -1)
        return [
            as_numbers(own[:, : self._longest + 1], modulus).sum(axis=0)
            for own, modulus in zip(words, self.moduli, strict=True)
        ]

    @property
    def n_roundings(self) -> int:
        """The most that any float has been through."""
        return sum(int(own.notes[ROUNDINGS]) for own in self.scratch) + 4 * len(self.program.steps)


def as_numbers(words: Array, modulus: int) -> Array:
    return words.view(np.float64) if modulus == FLOATING else words.astype(object)
