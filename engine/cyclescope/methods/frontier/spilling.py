"""Runs a plan whose spine outgrows the memory, with that table in a temporary file.

The spine is cut into *stretches* that leave several slots alone. The table is sorted into buckets
by those slots, and a batch of buckets at a time goes through the whole stretch in memory.
"""

import io
import math
import shutil
import tempfile
from contextlib import suppress
from typing import IO, NamedTuple

import numpy as np

from ...basics.arrays import Array
from ...problems.pieces import Piece
from .circuit import circuit_of
from .counter import Counter, Effort, Lane, OutOfMemory
from .packing import BUCKETS_IN_A_GROUP, N_BUCKETS, claim_table, deal_buckets, pack, unpack
from .planning import Planner
from .program import SIDE
from .slicing import Slice, keep_rows
from .spine import left_alone, spine_of
from .store import FIRST_ROW, IS_FULL, N_ROWS, ROWS, ROWS_BEFORE, USED, VALUES, VALUES_BEFORE

_WORDS_PER_PAIR_AT_WORST = 2500  # With room for the model's error.
_BUFFER_WORDS = 1 << 16
_FILL, _FIRST_BATCH = 0.7, 1 / 12  # Shares of the memory: at a batch's peak, and at its start.
_GROUPS_PER_SLOT, _MOST_GROWTH = 1.8, 8
_GROUPS_PER_BATCH = 12  # Groups differ much in size, and one that is cut up repeats states.
_MOST_BUDGETS_ON_DISK, _MOST_BLOCKS = 40, 300


def run_plan(counter: Counter, fixings: Slice) -> Counter:
    program = counter.program
    is_large = program.expected[:, 0] * _WORDS_PER_PAIR_AT_WORST > counter.store.most_words
    if not (fixings or is_large.any()):
        return counter.run()
    is_large[[fixing.step for fixing in fixings]] = True
    spine = spine_of(program)
    first = max(int(np.argmax(is_large[spine])), 1)
    for place in range(first, len(spine)):
        totals = counter.closed_so_far.copy()
        with suppress(OutOfMemory):  # Not a handler, whose traceback would hold the full store.
            keep_rows(counter.run(spine[place] + 1), fixings)
            continue
        if place == first:
            raise OutOfMemory
        counter.closed_so_far[:] = totals
        try:
            with tempfile.TemporaryFile() as one, tempfile.TemporaryFile() as other:
                _Spill(counter, spine[place - 2 :], fixings).run(one, other)
        except OSError:
            raise OutOfMemory from None
        break
    return counter.run()


def spill_a_toy(piece: Piece) -> None:
    planner = Planner(circuit_of(piece, piece.longest), [], may_merge_twins=False)
    planner.make_a_few()
    plan, effort = planner.plan, Effort(np.zeros(1, np.int64), 1 << 22)
    counter, spine = (
        Counter(plan, [Lane(plan.circuit.by_side(None), 0)], effort),
        spine_of(plan.program),
    )
    _Spill(counter.run(spine[1] + 1), spine, ()).run(io.BytesIO(), io.BytesIO())


class _Block(NamedTuple):
    """What one batch wrote: where each bucket starts, in rows and in the file's words."""

    rows: Array
    words: Array


class _Table(NamedTuple):
    step: int
    file: IO[bytes]
    blocks: list[_Block]

    @property
    def n_words(self) -> int:
        return int(self.blocks[-1].words[-1]) if self.blocks else 0


class _Spill:
    """The counter comes with the table of the spine's second step, and leaves with its last."""

    def __init__(self, counter: Counter, spine: list[int], fixings: Slice) -> None:
        self._counter, self._spine, self._fixings = counter, spine[1:], fixings
        store, self._room = counter.store, counter.store.most_words
        self._beneath = np.zeros(4, np.int64)  # What other tables use of the store.
        for step in spine[:2]:
            side = counter.program.steps[step, SIDE]
            self._beneath[[ROWS + side, VALUES + side]] = store.tables[
                step, [ROWS_BEFORE, VALUES_BEFORE]
            ]
        self._buffer = np.empty(_BUFFER_WORDS + len(counter.closed_so_far), np.int64)
        free_words = shutil.disk_usage(tempfile.gettempdir()).free // 8
        self._most_words = min(_MOST_BUDGETS_ON_DISK * self._room, free_words // 4)

    def run(self, file: IO[bytes], other_file: IO[bytes]) -> None:
        spine, table = self._spine, _Table(self._spine[0], file, [])
        n_joins, slots = self._stretch(spine, self._room / 2)
        self._write(table, slots)
        while n_joins:
            joins, spine = spine[1 : n_joins + 1], spine[n_joins:]
            n_joins, slots = self._stretch(spine, table.n_words * self._growth(table.step, joins))
            made = _Table(joins[-1], other_file, [])
            self._carry(table, joins, made, slots)
            table, other_file = made, table.file
        self._counter.clear(self._beneath)
        self._read(table, 0, N_BUCKETS)

    def _growth(self, step: int, joins: list[int]) -> float:
        pairs = self._counter.program.expected[:, 0]
        return float(np.clip(pairs[joins].max() / pairs[step], 1, _MOST_GROWTH))

    def _stretch(self, spine: list[int], n_words: float) -> tuple[int, int]:
        """How many joins leave enough slots alone for a table of about this size; and the slots."""
        if len(spine) == 1:
            return 0, 0
        alone, n_joins = left_alone(self._counter.program, spine), 1
        while n_joins < len(alone):
            n_batches = n_words * self._growth(spine[0], spine[1 : n_joins + 2]) / self._room
            if _GROUPS_PER_SLOT ** int(alone[n_joins]).bit_count() < _GROUPS_PER_BATCH * n_batches:
                break
            n_joins += 1
        return n_joins, int(alone[n_joins - 1])

    def _carry(self, table: _Table, joins: list[int], made: _Table, slots: int) -> None:
        counter, first, size = self._counter, 0, _FIRST_BATCH * self._room
        starts = np.sum([own.words - own.words[0] for own in table.blocks], axis=0)
        most_held, too_many = 1, math.inf
        counter.clear(self._beneath)
        while not made.blocks or starts[first] < starts[-1]:
            stop, totals = _batch_end(starts, first, size), counter.closed_so_far.copy()
            held = int(starts[stop] - starts[first])
            try:
                self._read(table, first, stop)
                for join in joins:
                    keep_rows(counter.run(join + 1, closes_beside=not made.blocks), self._fixings)
            except OutOfMemory:
                if np.count_nonzero(np.diff(starts[first : stop + 1])) < 2:
                    raise
                counter.closed_so_far[:], most_held = totals, 1
                size = too_many = held / 2
                counter.clear(self._beneath)
                continue
            self._write(made, slots)
            first, most_held = stop, max(most_held, held)
            size = min(most_held * _FILL * self._room / counter.peak_words, too_many)

    def _write(self, table: _Table, slots: int) -> None:
        store, place = self._counter.store, 0
        rows, words = np.zeros(N_BUCKETS + 2, np.int64), np.zeros(N_BUCKETS + 1, np.int64)
        deal_buckets(store, table.step, slots, rows, words)
        table.file.seek(8 * table.n_words)
        table.blocks.append(_Block(rows[:-1].astype(np.int32), words + table.n_words))
        if table.n_words > self._most_words or len(table.blocks) > _MOST_BLOCKS:
            raise OutOfMemory
        while place < rows[-1]:
            place, n_words = pack(store, place, int(rows[-1]), self._buffer)
            table.file.write(self._buffer[:n_words].data)
            self._counter.effort.spend(n_words)

    def _read(self, table: _Table, first: int, stop: int) -> None:
        """These buckets, as if they were the table that its step has just made."""
        store, side = self._counter.store, int(self._counter.program.steps[table.step, SIDE])
        n_rows = sum(int(own.rows[stop] - own.rows[first]) for own in table.blocks)
        spans = [own.words[[first, stop]].tolist() for own in table.blocks]
        store.counters[USED : USED + 4] = self._beneath
        row, offset = claim_table(store, side, n_rows, sum(end - at for at, end in spans))
        if store.counters[IS_FULL]:
            raise OutOfMemory
        store.tables[table.step, [FIRST_ROW, N_ROWS]] = row, n_rows
        for at, end in spans:
            while at < end:
                table.file.seek(8 * at)
                table.file.readinto(part := self._buffer[: end - at])  # type: ignore[attr-defined]
                n_words, row, offset = unpack(store, part, row, offset)
                at += n_words
                self._counter.effort.spend(n_words // 2)
        self._counter.go_back_to(table.step + 1)


def _batch_end(starts: Array, first: int, size: float) -> int:
    """After at least one bucket that has rows, and after whole groups if any fit."""
    least = min(int(np.searchsorted(starts, starts[first], "right")), N_BUCKETS)
    stop = max(int(np.searchsorted(starts, starts[first] + size, "right")) - 1, least)
    whole = stop - stop % BUCKETS_IN_A_GROUP
    return whole if whole >= least else stop
