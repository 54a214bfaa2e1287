"""What a counting method provides.

It says whether it applies to a problem, what some lengths of a piece would cost, and which
independent tasks give their sums. It knows nothing of threads, clusters or other methods.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from ..kernels.duals import DUAL
from ..problems.pieces import BOTH_SIGNS, Piece
from ..problems.problem import Problem
from .work import Outcome, Task

DEFAULT_MEMORY = 2**30  # Where nothing is known of the machine.
_LEAST_FOR_SCRATCH = 2**26

# By length and by one of: nothing; a root, for paths by their end; a word.
# A value is an integer, or an array of them by vertex.
Sums = dict[tuple[int, Hashable], Any]


@dataclass(frozen=True)
class Sweep:
    """One pass of a method over a piece, for a range of lengths."""

    method: "Method"
    shortest: int
    longest: int
    weighting: int = 0
    modulus: int = 0
    seconds: float = 0.0  # Expected, on one thread. Scratch space is sized by it.
    memory: int = DEFAULT_MEMORY  # Bytes that each thread may use.
    most_seconds: float = math.inf  # Then a method that sweeps to the end or levels off gives up.
    with_duals: bool = (
        False  # Whether a signed count is worth the kernels that take it in one pass.
    )

    @property
    def dtype(self) -> np.dtype[Any]:
        """Of its weights and its sums."""
        return DUAL if self.weighting == BOTH_SIGNS else np.dtype(np.int64)


class Parallelism(NamedTuple):
    """Who will perform the tasks."""

    n_threads: int = 1
    shortest_task_seconds: float = 0.004
    threads_per_task: int = 1  # How many of them one task may take, if it is the only one.
    n_machines: int = 1  # Processes that share no memory.


class Stage(ABC):
    """A sweep as tasks, and their outcomes put together."""

    def __init__(self, piece: Piece, sweep: Sweep) -> None:
        self.piece, self.sweep = piece, sweep
        self.visited, self.busy_seconds, self.gave_up = 0, 0.0, False

    def prepare(self, parallelism: Parallelism, check: Callable[[], None]) -> None:  # noqa: B027
        """Whatever takes long to decide before `tasks`. `check` raises if the run should end."""

    @abstractmethod
    def tasks(self, parallelism: Parallelism, previous: "Stage | None") -> Sequence[Task]:
        """Split the stage into tasks. The timings of `previous` are used to balance them."""

    def single_tasks(self) -> Sequence[Task]:
        """The fewest tasks that will do, for a stage that is too short to share."""
        return self.tasks(Parallelism(1, float("inf")), None)

    def add(self, task: Any, outcome: Outcome) -> None:
        self.busy_seconds += outcome.seconds
        self.gave_up |= outcome.gave_up

    @abstractmethod
    def sums(self, weighting: int) -> Sums:
        """The oriented cycles or paths, once every task is added."""


@dataclass(frozen=True)
class Method(ABC):
    name: ClassVar[str]
    gist: ClassVar[str] = ""
    """A few words for a menu."""
    supports: ClassVar[frozenset[str]]
    """The needs of a `Problem` that it meets. It is never given one with any other."""
    reasons: ClassVar[Mapping[str, str]] = {}
    """By need, why it lacks it, as the end of a sentence about the method."""
    spans_lengths: ClassVar[bool] = True
    """Whether a sweep for one length finds the shorter ones at little extra cost."""
    probes_see_far: ClassVar[bool] = False
    """Whether its expected cost can be trusted at lengths far beyond those counted so far."""
    levels_off: ClassVar[bool] = False
    """Whether its cost often stops growing with the length, as within a window of time.

    Its sweeps then span as many lengths as look affordable, and give up after `most_seconds`.
    """
    keeps_work: ClassVar[bool] = False
    """Whether what it does for one length is not done again for the next."""
    sweeps_to_the_end: ClassVar[bool] = False
    """Whether all lengths cost it little more than the middle ones, so it takes them at once."""

    credits_arcs: ClassVar[bool] = True
    """Whether it counts by edge and by vertex with other kernels than those for totals."""
    second_kernels: ClassVar[str] = "by edge"
    """What its kernels other than those for totals are called."""
    takes_duals: ClassVar[bool] = False
    """Whether it has kernels that count with signs and without in one pass."""
    has_probe_kernels: ClassVar[bool] = False
    """Whether its cost comes from kernels of their own, which are compiled apart."""
    has_short_kernels: ClassVar[bool] = False
    """Whether `is_short` is ever true."""
    seconds_to_compile: ClassVar[float] = 5.0

    def is_short(self, piece: Piece, length: int) -> bool:
        """Whether the length is counted by kernels of its own, which are compiled apart."""
        return False

    def uses_second_kernels(self, piece: Piece) -> bool:
        return self.credits_arcs and piece.is_by_arc

    def shared_parts(self) -> dict[str, Callable[[Piece], None]]:
        """By name, what prepares each `shared` part that its kernels for long lengths call."""
        return {}

    def objection(self, problem: Problem, memory: int) -> str | None:
        """Why the method cannot answer, as the end of a sentence about it. None if it can."""
        for need in sorted(problem.needs - self.supports):
            return self.reasons.get(need, f"does not support `{need}`")
        return None

    def is_contender(self, piece: Piece, length: int, seconds_to_beat: float) -> bool:
        """False where the method plainly loses, which spares `auto` asking for its cost."""
        return True

    def is_sure_to_win(self, piece: Piece, length: int) -> bool:
        """True where it is so plainly quick that no other is worth compiling. It uses no kernel."""
        return False

    def scratch_bytes(self, piece: Piece, length: int) -> int:
        """What a thread needs for a great length, whatever its budget."""
        return 0

    def fits(self, piece: Piece, length: int, memory: int) -> bool:
        return self.scratch_bytes(piece, length) <= max(memory, _LEAST_FOR_SCRATCH)

    @abstractmethod
    def seconds(self, piece: Piece, length: int, patience: float) -> float:
        """The expected time of a sweep to this length, on one thread. Takes about `patience`.

        It is infinite where the method finds that it cannot count the piece.
        """

    @abstractmethod
    def stage(self, piece: Piece, sweep: Sweep) -> Stage: ...
