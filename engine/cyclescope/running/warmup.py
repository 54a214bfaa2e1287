"""Compiles a method before it is timed, without holding up a cancel."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait

import numpy as np

from ..graphs.graph import Graph
from ..kernels.machine import seconds_per_step
from ..methods.protocol import Method, Sweep
from ..methods.work import Bench
from ..problems.pieces import Piece
from ..problems.splitting import cycle_pieces
from .workers import POLL_SECONDS, in_background

_started: dict[str, Future[object]] = {}
_lock = threading.Lock()


def make_ready(method: Method, check: Callable[[], None] = lambda: None) -> None:
    """Wait until the method's kernels are loaded. `check` may raise to stop waiting."""
    compile_once(method.name, lambda: _exercise(method), check)


def compile_once(name: str, exercise: Callable[[], object], check: Callable[[], None]) -> None:
    with _lock:
        future = _started.get(name)
        if future is None or (future.done() and future.exception()):
            future = _started[name] = in_background(exercise)
    while not future.done():
        check()
        wait([future], POLL_SECONDS)
    future.result()


def toy_piece(directed: bool) -> Piece:
    tails, heads = np.nonzero(1 - np.eye(7))
    return cycle_pieces(Graph(range(7), tails, heads, directed=directed))[0]


def _toy_ring() -> Piece:
    tails, heads = np.array([[0, 1, 2, 3, 4, 5, 6, 2], [1, 2, 3, 4, 5, 6, 0, 0]])
    return cycle_pieces(Graph(range(7), tails, heads, directed=True))[0]


def _exercise(method: Method) -> None:
    seconds_per_step()
    for piece in (toy_piece(directed=False), toy_piece(directed=True), _toy_ring()):
        for length in (3, 7):
            method.seconds(piece, length, 0.0)
            stage = method.stage(piece, Sweep(method, length, length))
            for task in stage.single_tasks():
                task.perform(stage.piece, Bench())
