"""The routes of a piece themselves: in order of length, as they come, or some at random."""

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from ...basics.arrays import Array
from ...kernels.residues import WRAPPING
from ...kernels.search import ROOTS_BEGUN, STEP_LIMIT, STEPS, Meter, Search, new_meter
from ...kernels.tally import TOTAL, Tally
from ...problems.pieces import Piece
from ..budget import StepBudget
from .backtracking import search_on
from .delivering import mark_usable
from .interpreting import STEPS_PER_KERNEL_STEP, interpreted, with_lists
from .layout import Scores, layout_of, needs_a_judge, with_goal
from .state import LAST, N_CELLS_FILLED, N_ROWS, PENDING, Arcs, Goal, Rows, Stack

Check = Callable[[], None]

_NO_TALLY = Tally(TOTAL, np.zeros((0, 1), np.int64), np.zeros(0, np.uint32), np.zeros(0, np.int64))
_CELLS_PER_BATCH = 1 << 15
_STEPS_PER_CALL = 5_000_000  # Between two calls, Ctrl-C and `check` get their turn.
_PLAIN_STEPS_PER_CALL = 5_000
_STEPS_PER_DRAW = 200_000
_STEPS_TO_LAY_OUT = 4  # For each arc and link.


class Batch(NamedTuple):
    """Routes of one length, a row for each."""

    vertices: Array  # The graph's numbers.
    links: Array | None = None  # The one chosen for each edge, where there is a choice.

    def part(self, first: int, stop: int | None) -> "Batch":
        return Batch(
            self.vertices[first:stop], None if self.links is None else self.links[first:stop]
        )


class Lister:
    """With a budget it runs as plain Python, and raises `BudgetExceeded` at the end of that.

    `check` is called often, and may raise.
    """

    def __init__(
        self,
        piece: Piece,
        check: Check,
        budget: StepBudget | None = None,
        one_way: bool | None = None,
    ) -> None:
        self._piece, self._check, self._budget, self._one_way = piece, check, budget, one_way
        self._spend_on_arrays()
        self._layout = layout_of(piece)
        self.share_done = 0.0
        """Of the roots, in the search in hand."""

    def batches(self, shortest: int, longest: int, turn: float = 0) -> Iterator[Batch]:
        """Every route, shorter ones first. Each length starts `turn` of the way through the roots.

        Runs of lengths that hold nothing are crossed in growing strides.
        """
        piece, place, stride = self._piece, 0, 1
        lengths = range(piece.next_length(shortest), min(longest, piece.longest) + 1, piece.period)
        while place < len(lengths):
            span, is_empty = lengths[place : place + stride], True
            # A span is searched only to learn whether it holds anything, so one row will do.
            for batch in self.as_they_come(span[0], span[-1], turn, len(span) > 1):
                is_empty = False
                if len(span) > 1:
                    break
                yield batch
            if is_empty or len(span) == 1:
                place += len(span)
            stride = min(2 * stride, place // 4 + 1) if is_empty else max(len(span) // 2, 1)

    def as_they_come(
        self, shortest: int, longest: int, turn: float = 0, one_by_one: bool = False
    ) -> Iterator[Batch]:
        """One search for all these lengths."""
        sizes = self._sizes(shortest, longest)
        judge = self._layout.new_judge(sizes[1]) if needs_a_judge(self._piece) else None
        kernel, given = self._ready(search_on, *self._workspace(), judge)
        yield from self._search(kernel, given, sizes, 1 if one_by_one else _CELLS_PER_BATCH, turn)

    def best(
        self, shortest: int, longest: int, goal: Goal, scores: Scores, n_at_once: int
    ) -> tuple[Goal, Iterator[Batch]]:
        """The routes below the ceilings of the goal given back, which may fall between batches."""
        sizes = self._sizes(shortest, longest)
        judge = with_goal(self._layout.new_judge(sizes[1]), goal, scores)
        kernel, given = self._ready(search_on, *self._workspace(), judge)
        return given[2].goal, self._search(kernel, given, sizes, n_at_once, 0)

    def _sizes(self, shortest: int, longest: int) -> tuple[int, int]:
        extra = self._piece.extra_vertices
        return shortest + extra, min(longest, self._piece.longest) + extra

    def _workspace(self) -> tuple[Arcs, Stack]:
        return self._layout.arcs, self._layout.new_stack(one_way=self._one_way)

    def _search(
        self, kernel: Any, given: Any, sizes: tuple[int, int], n_rows: int, turn: float
    ) -> Iterator[Batch]:
        piece, (arcs, stack, judge) = self._piece, given
        first_root, cells = int(turn * piece.n_roots), (2, max(_CELLS_PER_BATCH, sizes[1]))
        rows = Rows(np.zeros(2, np.int64), np.zeros(n_rows, np.int32), *np.zeros(cells, np.int32))
        for first, stop in ((first_root, piece.n_roots), (0, first_root)):
            meter, n_calls = new_meter(np.zeros(1, np.int64), stop - first), 0
            search = Search(first, stop, 0, 1, *sizes, WRAPPING)
            while meter.readings[ROOTS_BEGUN] <= stop - first:
                self._call(
                    partial(kernel, arcs, stack, judge, search, rows, _NO_TALLY), meter, n_calls
                )
                # Whether a route is distinct is decided in one go, so that may need longer.
                n_calls = n_calls + 1 if stack.state[PENDING] and not rows.filled[N_ROWS] else 0
                self.share_done = int(meter.readings[ROOTS_BEGUN] - 1) / piece.n_roots
                yield from self._emptied(rows)

    def usable(self, edges: Array) -> Array:
        """For each link of these edges in turn, whether it is in a choice that qualifies."""
        start, meter = self._layout.rules.links.start, new_meter(np.zeros(1, np.int64), 0)
        is_usable = np.zeros(int((start[edges + 1] - start[edges]).sum()), np.bool_)
        done, n_calls = 0, 0
        while done < len(is_usable):
            mark = partial(self._mark, edges.tolist() if self._budget else edges, is_usable, done)
            before, done = done, self._call(mark, meter, n_calls)
            n_calls = n_calls + 1 if done == before else 0
        return is_usable

    @cached_property
    def _mark(self) -> Callable[..., int]:
        kernel, (judge,) = self._ready(mark_usable, self._layout.new_judge(1))
        return partial(kernel, judge)

    def draws(self, length: int, chance: np.random.Generator) -> Iterator[list[int] | None]:
        """Without end, the first route of a random search from a random root, or None."""
        piece, size = self._piece, length + self._piece.extra_vertices
        arcs = self._layout.arcs._replace(ranked=False)
        stack = self._layout.new_stack(seed=int(chance.integers(2**62)), one_way=False)
        stack = stack._replace(looks_far=False)
        rows = Rows(np.zeros(2, np.int64), np.zeros(1, np.int32), *np.zeros((2, size), np.int32))
        while True:
            root = int(chance.integers(piece.n_roots))
            search = Search(root, root + 1, 0, 1, size, size, WRAPPING)
            meter = new_meter(np.zeros(1, np.int64), 1, _STEPS_PER_DRAW + 30 * piece.n_arcs)
            search_on(arcs, stack, None, search, rows, _NO_TALLY, meter)
            stack.blocked[stack.path[: stack.state[LAST] + 1]] = 0
            stack.state[LAST] = -1
            yield next((own.vertices[0].tolist() for own in self._emptied(rows)), None)

    def _ready(self, kernel: Any, *given: Any) -> tuple[Any, Any]:
        if self._budget is None:
            return kernel, given
        self._spend_on_arrays()
        return interpreted(kernel), tuple(map(with_lists, given))

    def _spend_on_arrays(self) -> None:
        if self._budget is not None:
            n_links = len(self._piece.rules.links.edges) if self._piece.rules else 0
            self._budget.spend(_STEPS_TO_LAY_OUT * (self._piece.n_arcs + n_links))

    def _call(self, kernel: Callable[..., Any], meter: Meter, n_doublings: int) -> Any:
        self._check()
        before, steps = (
            int(meter.readings[STEPS]),
            _PLAIN_STEPS_PER_CALL if self._budget else _STEPS_PER_CALL,
        )
        meter.readings[STEP_LIMIT] = before + (steps << min(n_doublings, 30))
        result = kernel(meter)
        if self._budget is not None:
            self._budget.spend(STEPS_PER_KERNEL_STEP * (int(meter.readings[STEPS]) - before))
        return result

    def _emptied(self, rows: Rows) -> list[Batch]:
        sizes, n_cells = rows.sizes[: rows.filled[N_ROWS]], rows.filled[N_CELLS_FILLED]
        rows.filled[:], batches, are_choices = 0, [], self._layout.rules.links.are_choices
        is_mixed = len(sizes) and sizes.min() < sizes.max()
        for size in (np.unique(sizes) if is_mixed else sizes[:1]).tolist():
            own = np.repeat(sizes == size, sizes) if is_mixed else slice(None)
            vertices = self._piece.vertices.take(rows.vertices[:n_cells][own]).reshape(-1, size)
            links = rows.links[:n_cells][own].reshape(-1, size)[
                :, : size - self._piece.extra_vertices
            ]
            batches.append(Batch(vertices, links.copy() if are_choices else None))
        return batches
