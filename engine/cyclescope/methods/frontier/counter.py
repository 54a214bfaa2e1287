"""One run of a program, on one thread or several."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array
from ...kernels.search import NO_LIMIT, STEPS, VISITED, new_meter
from ...problems.pieces import residues
from .circuit import Circuit
from .joining import ALONE, DONE, HELP, LEAD, SHARING, STOPPED, advance
from .program import Program
from .store import IS_FULL, ROUNDINGS, STEP, new_store, total_cells
from .vectors import FLOATING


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


class Counter:
    """`keeps_all` holds every table and pair for a pass back down, and takes one thread."""

    def __init__(
        self,
        plan: Plan,
        lanes: Sequence[Lane],
        effort: Effort,
        keeps_all: bool = False,
        by_length: bool = True,
    ) -> None:
        circuit, self.program = plan
        self.moduli, self._effort = [lane.modulus for lane in lanes], effort
        self._longest = circuit.longest if by_length else 0
        self._shift = int(circuit.is_bipartite and by_length and not keeps_all)
        lengths = self._longest, int(by_length), self._shift, by_length and circuit.is_limited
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

    def run(self) -> "Counter":
        program, store, effort = self.program, self.store, self._effort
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
        cells = total_cells(self._longest, self._shift, n_moduli)
        n_terms = (self._longest >> self._shift) + 1
        blocks = self.store.values[: 2 * n_threads * cells].reshape(n_threads, 2, cells)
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
