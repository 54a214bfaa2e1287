"""Where the sieve starts to win, on Erdős–Rényi graphs."""

import math
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..basics.arrays import Array
from ..checks import checks_keywords, positive_number, whole_number
from ..errors import CyclescopeError, listed, quoted
from ..graphs.graph import Graph
from ..methods import METHODS
from ..methods.protocol import Sweep
from ..methods.work import TaskContext
from ..problems.pieces import Piece
from ..problems.splitting import cycle_pieces
from ..running.controls import Controls, Progress
from ..running.deadline import Cancelled
from ..running.executors import workers_for
from ..running.warmup import make_ready
from ..running.workers import Workers


class Contest(NamedTuple):
    title: str
    rival: str
    max_length: int | None
    sizes: tuple[int, ...]
    degrees: tuple[float, ...] | None  # Mean degrees, where p must fall as N grows.
    paper: float | None  # The b of the paper's line, p = b/N.


_DEGREES = (1.1, 1.5, 2, 3, 5, 8, 12, 20, 32)
_DENSITIES = (0.15, 0.25, 0.35, 0.45, 0.55, 0.65, 0.75, 0.85, 0.95)
CONTESTS = {
    "johnson": Contest(
        "Johnson: all cycles, small graphs", "johnson", None, (6, 8, 10, 12, 14, 16), None, 4.3
    ),
    "johnson-large": Contest(
        "Johnson: to length 5, large graphs", "johnson", 5, (250, 500, 1000, 2000), _DEGREES, None
    ),
    "ayz": Contest("AYZ: to length 5", "ayz", 5, (100, 200, 400, 800), _DEGREES, 1.23),
}
COLUMNS = ["vertices", "p", "graphs", "sieve_seconds", "rival_seconds", "winner"]
_LARGEST = 5000
_ENOUGH_SECONDS = 0.01
_MOST_BATCH_VERTICES = 40_000
_STEPS_PER_SECOND = 5e8


@checks_keywords()
def crossover(
    contest: str = "johnson",
    sizes: Iterable[int] | None = None,
    probabilities: Iterable[float] | None = None,
    *,
    repeats: int = 20,
    seed: int = 0,
    time_budget: float = 45.0,
    executor: Any = None,
    progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
) -> pd.DataFrame:
    """Time the sieve and a rival on random graphs G(N, p), with a row for each N and p.

    Times are the kernels' alone, for one graph on one thread, and infinite where a method was cut
    off.

    Parameters
    ----------
    contest : str, default "johnson"
        "johnson" (all cycles), "johnson-large" or "ayz" (both to length 5).
    sizes : iterable of int, optional
        The numbers of vertices N. By default, the contest's own.
    probabilities : iterable of float, optional
        The edge probabilities p. By default, the contest's own.
    repeats : int, default 20
        Graphs for each N and p: more if they are too quick to time, and fewer if their share of
        `time_budget` runs out.
    seed : int, default 0
        The seed of the random graphs.
    time_budget : float, default 45
        Seconds for the whole experiment.
    executor : concurrent.futures.Executor or distributed.Client, optional
        Where the work runs. By default, on threads of this process.
    progress : callable, optional
        Called with a `Progress`, whose `result` is the table so far.
    cancel : threading.Event, optional
        Set it to stop, and get the table so far.

    Returns
    -------
    pandas.DataFrame
        Its columns include vertices, p, sieve_seconds, rival_seconds and winner. `attrs["fit"]`
        is (a, b) in p_critical = a + b/N, or None, and `attrs["critical"]` has the crossings
        that it was fitted to. `attrs["complete"]` says whether all of the `attrs["cells"]` rows
        were reached.

    Examples
    --------
    >>> cells = crossover("johnson", sizes=[6], probabilities=[0.5], repeats=1)
    >>> cells[["vertices", "p"]]
       vertices    p
    0         6  0.5
    """
    if contest not in CONTESTS:
        raise CyclescopeError(
            f"There is no contest {quoted(contest)}. There are: {listed(CONTESTS)}."
        )
    kind, given = CONTESTS[contest], None if probabilities is None else sorted(probabilities)
    if given is not None and not all(positive_number(p, "A probability") <= 1 for p in given):
        raise CyclescopeError("A probability must be at most 1.")
    cells = [
        (n, min(p, 1.0))
        for n in (
            whole_number(n, "A size", 3, _LARGEST) for n in (kind.sizes if sizes is None else sizes)
        )
        for p in given or ([d / n for d in kind.degrees] if kind.degrees else _DENSITIES)
    ]
    repeats, seed = whole_number(repeats, "The repeats"), whole_number(seed, "The seed", least=0)
    budget = positive_number(time_budget, "The time budget")
    controls, rows = Controls(threads=1, executor=executor, progress=progress, cancel=cancel), []
    with workers_for(controls) as workers, suppress(Cancelled):
        for name in ("sieve", kind.rival):
            make_ready(METHODS[name], controls.deadline)
        end = time.perf_counter() + budget
        for place, (n, p) in enumerate(cells):
            if (left := end - time.perf_counter()) <= 0:
                break
            random = np.random.default_rng([seed, n, round(p * 1e9)])
            rows.append(
                _measure_cell(kind, n, p, repeats, left / (len(cells) - place), random, workers)
            )
            if progress:
                share = (place + 1) / len(cells)
                so_far = _frame(rows, contest, len(cells))
                progress(Progress(kind.max_length or n, share, None, "crossover", so_far))
    return _frame(rows, contest, len(cells))


class _Timing(NamedTuple):
    """One sweep over a batch of graphs, less the cost of calling the kernel at all."""

    method: str
    longest: int
    seconds: float

    def perform(self, piece: Piece, context: TaskContext) -> float:
        method, total = METHODS[self.method], 0.0
        longest = min(self.longest, piece.longest)
        for length in [longest] if method.spans_lengths else range(3, longest + 1):
            shortest = 3 if method.spans_lengths else length
            sweep = Sweep(method, shortest, length, seconds=min(self.seconds, 0.01))
            task = method.stage(piece, sweep).single_tasks()[0]
            idle = [task.emptied().perform(piece, context) for _ in range(3)]
            limit = int(self.seconds * _STEPS_PER_SECOND)
            outcome = replace(task, step_limit=limit).perform(piece, context)
            if outcome is None:
                return math.inf
            total += max(outcome.seconds - min(call.seconds for call in idle if call), 1e-7)
        return total


def _measure_cell(
    kind: Contest,
    n: int,
    p: float,
    repeats: int,
    seconds: float,
    random: np.random.Generator,
    workers: Workers,
) -> tuple[Any, ...]:
    totals, n_graphs, batch, end = np.zeros(2), 0, 1, time.perf_counter() + seconds
    while n_graphs < repeats or (
        totals.max() < _ENOUGH_SECONDS and batch * n < _MOST_BATCH_VERTICES
    ):
        began = time.perf_counter()
        for piece in cycle_pieces(_random_graphs(batch, n, p, random), as_one=True):
            jobs = [
                (piece, _Timing(name, kind.max_length or n, seconds / 2))
                for name in ("sieve", kind.rival)
            ]
            for place, job in enumerate(jobs):  # One at a time, so that neither slows the other.
                totals[place] += sum(taken for _, taken in workers.perform([job], lambda: None))
        n_graphs, now = n_graphs + batch, time.perf_counter()
        if not np.isfinite(totals).all() or now + 2 * (now - began) > end:
            break
        batch *= 2
    sieve, rival = (totals / n_graphs).tolist()
    return (
        n,
        p,
        n_graphs,
        sieve,
        rival,
        "neither" if sieve == rival else "sieve" if sieve < rival else kind.rival,
    )


def _random_graphs(count: int, n: int, p: float, random: np.random.Generator) -> Graph:
    """Independent G(n, p), side by side in one graph."""
    pairs: Array = np.stack(np.triu_indices(n, 1))
    n_slots = count * pairs.shape[1]
    copy, pair = np.divmod(
        random.choice(n_slots, random.binomial(n_slots, p), replace=False), pairs.shape[1]
    )
    return Graph(range(count * n), *(pairs[:, pair] + copy * n), directed=False)


def _frame(rows: list[tuple[Any, ...]], contest: str, n_cells: int) -> pd.DataFrame:
    frame = pd.DataFrame(rows, columns=COLUMNS)
    crossings = {n: _crossing(own) for n, own in frame.groupby("vertices")}
    critical = {int(str(n)): p for n, p in crossings.items() if p is not None}
    fit = None
    if len(critical) > 1:
        b, a = np.polyfit([1 / n for n in critical], list(critical.values()), 1)
        fit = (float(a), float(b))
    frame.attrs.update(contest=contest, critical=critical, fit=fit)
    frame.attrs.update(cells=n_cells, complete=len(rows) == n_cells)
    return frame


def _crossing(cells: pd.DataFrame) -> float | None:
    """The p at which the lead last changes hands, by interpolating the ratio of the times."""
    cells = cells[cells["winner"] != "neither"]
    with np.errstate(divide="ignore"):
        lead = np.clip(np.log(cells["rival_seconds"] / cells["sieve_seconds"]).to_numpy(), -3, 3)
    changes, p = np.flatnonzero(np.diff(np.sign(lead))), cells["p"].to_numpy()
    if not len(changes):
        return None
    i = changes[-1]
    return float(p[i] + (p[i + 1] - p[i]) * lead[i] / (lead[i] - lead[i + 1]))
