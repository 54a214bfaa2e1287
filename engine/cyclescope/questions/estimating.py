"""Estimates of the cycles that are out of exact reach."""

import math
import secrets
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Unpack

import numpy as np

from ..basics.arrays import Array
from ..checks import positive_number, valid_length, whole_number
from ..errors import ClusterError, CyclescopeError, quoted
from ..graphs.conversion import as_graph
from ..graphs.graph import Graph
from ..kernels.ball import new_ball
from ..kernels.search import STEPS, new_meter, was_cut_short
from ..methods import AUTO
from ..methods.sampling import HITS, NEGATIVE, POSITIVE, new_sampler, sample_roots
from ..methods.work import TaskContext
from ..problems.pieces import Piece
from ..problems.signs import signed_part
from ..problems.splitting import UNWEIGHTED, cycle_pieces
from ..running.controls import Cancelled, Controls, Options, Progress, takes_options
from ..running.executors import workers_for
from ..running.loading import KernelSet, load
from ..running.warmup import GROUNDWORK, toy_piece
from ..running.workers import Workers
from .estimates import Estimate, Estimates, summarise
from .posing import directions_merged, short_totals, sign_weightings

SAMPLING = "sampling"

_FIRST_ROUND, _FEWEST_SAMPLES, _SAMPLES_TO_GIVE_UP = 16, 400, 4000
_MOST_SAMPLES, _MOST_STEPS = 200_000, 8e10
_STEPS_PER_ROUND = 4e8
_LONGEST_WEIGHED = 24
_REPORT_SECONDS = 0.1


@takes_options
def estimate_cycles(
    graph: object,
    max_length: int,
    seed: int | None = None,
    rel_error: float = 0.02,
    time_limit: float | None = None,
    sign: str | None = None,
    *,
    skip_unsigned: bool = False,
    oriented: bool = False,
    **options: Unpack[Options],
) -> Estimates:
    """Estimate the cycles of each length, without bias, with 95% intervals.

    Sampling goes on until every interval is within `rel_error` of its value, or for `time_limit`
    seconds; without one, it gives up after a fixed effort of a minute or two. With `sign`, an edge
    attribute, it also estimates the negative share, to within `rel_error` either way. One seed
    gives one answer on any number of threads, unless the time limit or a cancel ends the run.
    Signs and `skip_unsigned` are as in `count_signed_cycles`.

    >>> from itertools import combinations
    >>> round(estimate_cycles(combinations(range(30), 2), 3, seed=1)[3].value)
    4060
    """
    graph, max_length = as_graph(graph), valid_length(max_length)
    if options.get("method", AUTO) not in (AUTO, SAMPLING):
        raise CyclescopeError(
            f"Method {quoted(options['method'])} does not estimate. Use 'auto', or count_cycles."
        )
    options["method"] = AUTO
    controls = Controls(**options)
    seed = secrets.randbits(32) if seed is None else whole_number(seed, "The seed", least=0)
    positive_number(rel_error, "The relative error")
    limit = None if time_limit is None else positive_number(time_limit, "The time limit")
    if sign is not None:
        graph = signed_part(graph, sign, skip_unsigned, oriented)
    survey = _Survey(graph, max_length, seed, rel_error, sign, oriented)
    try:
        with workers_for(controls) as workers, suppress(Cancelled):
            survey.run(workers, controls, limit)
    except ClusterError as error:
        error.result = survey.result
        raise
    return survey.result


@dataclass(frozen=True, eq=False)
class _Batch:
    roots: Array
    seeds: Array
    lengths: Array

    def perform(self, piece: Piece, context: TaskContext) -> tuple[Array, int] | None:
        network = piece.network()
        scratch = context.borrow(piece) or (
            *new_ball(network),
            new_sampler(piece.n_vertices, int(self.lengths[-1])),
        )
        samples, meter = (
            np.zeros((len(self.roots), len(self.lengths), 3)),
            new_meter(context.stop, 0),
        )
        ball, builder, sampler = scratch
        sample_roots(
            network, ball, builder, sampler, self.roots, self.seeds, self.lengths, samples, meter
        )
        context.hand_back(piece, scratch)
        return None if was_cut_short(meter) else (samples, int(meter.readings[STEPS]))


def _sample_a_toy() -> None:
    one = np.zeros(1, np.int64)
    batch = _Batch(one, one, np.array([3]))
    batch.perform(toy_piece(False).unranked, TaskContext())


SAMPLER = KernelSet(SAMPLING, _sample_a_toy)


def make_sampler_ready(check: Callable[[], None] = lambda: None) -> None:
    load([SAMPLER, GROUNDWORK], check)


class _Survey:
    """Samples in rounds whose sizes depend on the seed alone, and stops only between rounds."""

    def __init__(
        self, graph: Graph, longest: int, seed: int, error: float, sign: str | None, oriented: bool
    ) -> None:
        self._seed, self._error, self._is_signed = seed, error, sign is not None
        self._random = np.random.default_rng(seed)
        self._merged = directions_merged(graph, oriented)
        codes, self._negative_edge_share = UNWEIGHTED, 0.0
        both = balance = short_totals(graph, None, oriented)
        if sign is not None:
            weightings, self._negative_edge_share = sign_weightings(graph, sign)
            both, balance = (short_totals(graph, weights, oriented) for weights in weightings)
            by_sum = np.array([POSITIVE | NEGATIVE, POSITIVE, NEGATIVE])
            codes = (by_sum[weightings[1]],)
        self._known = {n: Estimate.known(float(both.get(n, 0))) for n in range(1, longest + 1)}
        self._known_shares = {
            n: Estimate.known((1 - balance[n] / both[n]) / 2)
            for n in both
            if both[n] and n <= longest
        }
        self._pieces = [piece.unranked for piece in cycle_pieces(graph, codes, as_one=True)]
        possible = [
            range(p.next_length(3), min(longest, p.longest) + 1, p.period) for p in self._pieces
        ]
        self._lengths = np.array([length for lengths in possible for length in lengths], np.int64)
        self._samples, self._steps = np.zeros((0, len(self._lengths), 3)), 0
        self.result, self._share_done = self._summary()

    def run(self, workers: Workers, controls: Controls, time_limit: float | None) -> None:
        if not len(self._lengths):
            return
        (piece,) = self._pieces
        if 8 * piece.n_vertices * self._lengths[-1] > max(controls.memory, 1 << 24):
            raise CyclescopeError("The length is too great to sample within the memory budget.")
        make_sampler_ready(workers.check)
        start, reported, share = time.perf_counter(), 0.0, 0.0
        odds = _root_odds(piece, self._lengths)

        def tick() -> None:
            nonlocal reported, share
            elapsed = time.perf_counter() - start
            if time_limit is not None and elapsed > time_limit:
                raise Cancelled
            if controls.progress and (elapsed - reported > _REPORT_SECONDS or not reported):
                timed = elapsed / time_limit if time_limit else self._steps / _MOST_STEPS
                share, reported = min(max(share, self._share_done, timed), 0.99), elapsed
                left = elapsed * (1 - share) / share if share else None
                controls.progress(Progress(len(self._known), share, left, SAMPLING, self.result))

        while not self.result.complete and len(self._samples) < _MOST_SAMPLES:
            if time_limit is None and self._steps > _MOST_STEPS:
                break
            self._sample_round(piece, odds, workers, tick)
        if controls.progress:
            controls.progress(Progress(len(self._known), 1.0, 0.0, SAMPLING, self.result))

    def _sample_round(
        self, piece: Piece, odds: Array, workers: Workers, tick: Callable[[], None]
    ) -> None:
        so_far = len(self._samples)
        affordable = int(_STEPS_PER_ROUND * so_far / max(self._steps, 1))
        size = max(_FIRST_ROUND, so_far // 16, min(so_far // 2, affordable))
        roots = self._random.choice(len(odds), size, p=odds)
        seeds = self._random.integers(2**62, size=size)
        parts = np.array_split(np.arange(size), min(size, 3 * workers.n_threads))
        jobs = [(piece, _Batch(roots[part], seeds[part], self._lengths)) for part in parts]
        samples = np.empty((size, len(self._lengths), 3))
        for place, (found, steps) in workers.perform(jobs, tick):
            samples[parts[place]] = found
            self._steps += steps
        # A cycle is found from each of its vertices, and in each direction.
        with np.errstate(over="ignore"):
            samples[:, :, :HITS] /= (odds[roots, None] * self._lengths * self._merged)[:, :, None]
        self._samples = np.concatenate([self._samples, samples])
        self.result, self._share_done = self._summary()

    def _summary(self) -> tuple[Estimates, float]:
        """The estimates so far, and the share of the samples needed that they rest on."""
        counts, shares, n = dict(self._known), dict(self._known_shares), len(self._samples)
        done = n / _FEWEST_SAMPLES if len(self._lengths) else 1.0
        for j, length in enumerate(self._lengths.tolist()):
            count, share = counts[length], shares[length] = summarise(self._samples[:, j])
            if not count.hits:
                done = min(done, n / _SAMPLES_TO_GIVE_UP)
                continue
            error = max(
                (count.high - count.value) / count.value, share.half_width * self._is_signed
            )
            done = min(done, (self._error / error) ** 2 if math.isfinite(error) else 0.0)
        result = Estimates(
            counts,
            complete=done >= 1,
            n_samples=n,
            seed=self._seed,
            negative_share=shares if self._is_signed else None,
            negative_edge_share=self._negative_edge_share,
        )
        return result, done


def _root_odds(piece: Piece, lengths: Array) -> Array:
    """Mostly the walks in times the walks out, of half a cycle each, mixed over the lengths."""
    matrix = piece.matrix()
    out = into = np.ones(piece.n_vertices)
    by_steps = []
    for _ in range(max(min(int(lengths[-1]), _LONGEST_WEIGHED) // 2, 1)):
        out, into = np.asarray(matrix @ out), np.asarray(into @ matrix)
        out, into = out / out.sum(), into / into.sum()
        by_steps.append(out * into / (out @ into))
    odds = (
        0.8 * np.mean(by_steps, axis=0) + 0.15 * np.sqrt(by_steps[0]) / np.sqrt(by_steps[0]).sum()
    )
    odds += 0.05 / piece.n_vertices
    return np.asarray(odds / odds.sum())
