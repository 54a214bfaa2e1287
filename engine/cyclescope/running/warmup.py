"""The sets of kernels that a method needs for a job, so that it is compiled before it is timed."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np

from ..graphs.graph import Graph
from ..kernels.blocks import load_groundwork
from ..kernels.machine import seconds_per_step
from ..kernels.tally import BY_EDGE, TOTAL
from ..methods.protocol import Method, Sweep
from ..methods.work import TaskContext
from ..problems.pieces import Piece
from ..problems.problem import Problem
from ..problems.splitting import cycle_pieces
from .deadline import Deadline
from .loading import KernelSet, load

_SHORT, _LONG = 3, 7  # The lengths that the toys are counted to.


def make_ready(method: Method, deadline: Deadline | None = None) -> None:
    """Wait for the kernels of the method's totals, to any length."""
    load(every_set(method), deadline or Deadline())


def every_set(method: Method, by_edge: bool = False) -> list[KernelSet]:
    return _sets(method, method.has_short_kernels, True, by_edge)


def sets_for(method: Method, piece: Piece, shortest: int, longest: int) -> list[KernelSet]:
    short, long = method.is_short(piece, shortest), not method.is_short(piece, longest)
    return _sets(method, short, long, method.uses_second_kernels(piece))


def sets_for_problem(method: Method, problem: Problem) -> list[KernelSet]:
    sets: dict[str, KernelSet] = {}
    for piece in problem.pieces:
        own = sets_for(method, piece, problem.min_length, min(problem.longest, piece.longest))
        sets |= {kernels.name: kernels for kernels in own}
    return list(sets.values())


@cache
def signed_set(method: Method) -> KernelSet:
    """For counting with signs and without in one pass."""
    return KernelSet(f"{method.name} with signs", partial(_count_duals, method), _seconds(method))


@cache
def _sets(method: Method, short: bool, long: bool, by_edge: bool) -> list[KernelSet]:
    """Shared parts come before their callers. They and a search's probes are for other cores."""
    is_search = method.has_probe_kernels
    by_edge = by_edge and method.credits_arcs
    counts, probes, suffix = [], [], f" {method.second_kernels}" * by_edge
    for length in [_LONG] * long + [_SHORT] * short:
        name = method.name + " for short lengths" * (length == _SHORT)
        count = partial(_count, method, length, BY_EDGE if by_edge else TOTAL, not is_search)
        counts.append(KernelSet(name + suffix, count, _seconds(method), method.name + suffix))
        if is_search:
            probe = partial(_probe, method, length)
            probes.append(KernelSet(f"probes of {name}", probe, 0.0, method.name))
    parts = [
        KernelSet(name, partial(_prepare, prepare), 0.0, GROUNDWORK.name)
        for name, prepare in (method.shared_parts().items() if long else ())
    ]
    return [*parts, *counts, *probes, GROUNDWORK]


def _seconds(method: Method) -> float:
    return method.seconds_to_compile / (1 + method.has_short_kernels)


def toy_piece(directed: bool) -> Piece:
    tails, heads = np.nonzero(1 - np.eye(7))
    return cycle_pieces(Graph(range(7), tails, heads, directed=directed))[0]


def _toys() -> list[Piece]:
    tails, heads = np.array([[0, 1, 2, 3, 4, 5, 6, 2], [1, 2, 3, 4, 5, 6, 0, 0]])
    ring = cycle_pieces(Graph(range(7), tails, heads, directed=True))[0]
    return [toy_piece(directed=False), toy_piece(directed=True), ring]


def _prepare(prepare: Callable[[Piece], None]) -> None:
    prepare(toy_piece(directed=True))


def _probe(method: Method, length: int) -> None:
    for piece in _toys():
        method.seconds(piece, length, 0.0)


def _count(method: Method, length: int, tally: int, with_probes: bool) -> None:
    for toy in _toys():
        piece = replace(toy, tally=tally)
        if with_probes:
            method.seconds(piece, length, 0.0)
        _perform(piece, Sweep(method, length, length))


def _count_duals(method: Method) -> None:
    toy = toy_piece(directed=True)
    piece = replace(toy, weightings=(np.ones(toy.n_arcs, np.int64),) * 2)
    _perform(piece, Sweep(method, _LONG, _LONG, with_duals=True))


def _perform(piece: Piece, sweep: Sweep) -> None:
    stage = sweep.method.stage(piece, sweep)
    for task in stage.single_tasks():
        task.perform(stage.piece, TaskContext())


def _lay_groundwork() -> None:
    seconds_per_step()
    load_groundwork()


GROUNDWORK = KernelSet("groundwork", _lay_groundwork, 0.0)
