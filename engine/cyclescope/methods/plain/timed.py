"""Cycles in time order, from paths that remember in how many ways they arrive, and when."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ...problems.pieces import Piece
from ...problems.timelines import NONE, with_times
from ..budget import StepBudget
from .routes import Route

_STEPS_PER_PATH = 8
_BYTES_PER_RECORD = 100

Arrivals = list[tuple[int, int]]  # Times, rising, each with its choices of records.


class _Path(NamedTuple):
    route: Route
    deadline: int
    arrivals: Arrivals


def timed_cycles(
    piece: Piece, longest: int, budget: StepBudget
) -> Iterator[tuple[int, list[tuple[Route, int]]]]:
    """Each length from 2, with a route and its choices for each first record.

    They come in the order of the records that they first can use, as the kernel's do.
    """
    piece = with_times(piece)
    budget.spend(2 * _STEPS_PER_PATH * len(piece.times), 8 * _BYTES_PER_RECORD * len(piece.times))
    out, deadlines = piece.timeline.out, piece.deadlines.tolist()
    records = list(zip(out.times.tolist(), out.ends.tolist(), strict=True))
    leaving = [records[start:stop] for start, stop in pairwise(out.start.tolist())]
    paths = [
        _Path((root, end), deadlines[time], [(time, 1)])
        for root, own in enumerate(leaving)
        for time, end in own
    ]
    for length in range(2, longest + 1):
        if not paths:
            return
        longer, cycles, n_records = [], [], 0
        for path in paths:
            route, own = path.route, leaving[path.route[-1]]
            budget.spend(_STEPS_PER_PATH + len(own), n_records * _BYTES_PER_RECORD)
            for end, arrivals in _onward(path, own).items():
                if end == route[0] and (piece.through == NONE or piece.through in route):
                    cycles.append((route, sum(ways for _, ways in arrivals)))
                elif end not in route and length < longest:
                    longer.append(_Path((*route, end), path.deadline, arrivals))
                    n_records += 2 + len(arrivals)
        yield length, cycles
        paths = longer


def _onward(path: _Path, records: list[tuple[int, int]]) -> dict[int, Arrivals]:
    onward: dict[int, Arrivals] = defaultdict(list)
    ways, waiting = 0, path.arrivals[::-1]
    for time, end in records:
        if time > path.deadline:
            break
        while waiting and waiting[-1][0] < time:
            ways += waiting.pop()[1]
        if ways:
            onward[end].append((time, ways))
    return onward
