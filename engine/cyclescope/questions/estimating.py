"""Estimates of the cycles that are out of exact reach."""

import math
import secrets
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Unpack

import numpy as np

from ..basics.arrays import Array
from ..checks import positive_number, valid_length, whole_number
from ..errors import ClusterError, CyclescopeError, quoted
from ..kernels.ball import new_ball
from ..kernels.search import STEPS, Search, new_meter, was_cut_short
from ..methods import AUTO, check_supported
from ..methods.general.backtracking import probe_roots
from ..methods.general.layout import layout_of
from ..methods.general.method import General
from ..methods.sampling import HITS, NEGATIVE, POSITIVE, new_sampler, sample_roots
from ..methods.work import TaskContext
from ..preparing.conversion import as_graph
from ..problems.pieces import Piece
from ..problems.problem import Need
from ..problems.signs import by_sign
from ..problems.splitting import UNWEIGHTED, cycle_pieces
from ..running.controls import Controls, Options, Progress, takes_options
from ..running.deadline import Cancelled
from ..running.executors import workers_for
from ..running.loading import KernelSet, load
from ..running.warmup import GROUNDWORK, every_set, toy_piece
from ..running.workers import Workers
from .docstrings import documented
from .estimates import Estimate, Estimates, summarise
from .posing import Posed, pose
from .presenting import negative_edge_share
from .query import Query
from .where import Where, joined

SAMPLING = "sampling"

_FIRST_ROUND, _FEWEST_SAMPLES, _SAMPLES_TO_GIVE_UP = 16, 400, 4000
_MOST_SAMPLES, _MOST_STEPS = 200_000, 8e10
_STEPS_PER_ROUND = 4e8
_DESCENTS, _DEARNESS = 50, 3
_LONGEST_WEIGHED = 24
_REPORT_SECONDS = 0.1


@takes_options
@documented
def estimate_cycles(  # type: ignore[misc]
    graph: object,
    max_length: int,
    seed: int | None = None,
    rel_error: float = 0.02,
    time_limit: float | None = None,
    sign: str | None = None,
    *,
    skip_unsigned: bool = False,
    oriented: bool = False,
    where: Where | None = None,
    **options: Unpack[Options],
) -> Estimates:
    """Estimate the cycles of each length, without bias, with 95% intervals.

    Sampling goes on until every interval is within `rel_error` of its value. Without a
    `time_limit`, it gives up after a fixed effort of a minute or two.

    Parameters
    ----------
    $graph
    max_length : int
        The greatest length, in edges.
    seed : int, optional
        One seed gives one answer on any threads, unless a time limit or a cancel ends the run.
    rel_error : float
        The precision wanted. With `sign` it holds for the negative share too, either way.
    $sign
    $where
    $oriented
    $options

    Returns
    -------
    Estimates
        An `Estimate` for each length, with `value`, `low` and `high`.

    Examples
    --------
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
    options["time_limit"] = time_limit
    controls = Controls(**options)
    seed = secrets.randbits(32) if seed is None else whole_number(seed, "The seed", least=0)
    positive_number(rel_error, "The relative error")
    query = Query(
        max_length, joined(where), oriented=oriented, sign=sign, skip_unsigned=skip_unsigned
    )
    posed = pose(graph, query, for_search=not query.needs <= {Need.WEIGHT, "avoid"})
    check_supported(posed.needs, [General.supports])
    survey = _Survey(posed, seed, rel_error)
    try:
        with workers_for(controls) as workers, suppress(Cancelled):
            survey.run(workers, controls, time_limit)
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


@dataclass(frozen=True, eq=False)
class _JudgedBatch(_Batch):
    """Under conditions, the samples are random descents of the general search."""

    def perform(self, piece: Piece, context: TaskContext) -> tuple[Array, int] | None:
        layout, longest, meter = layout_of(piece), int(self.lengths[-1]), new_meter(context.stop, 0)
        search = Search(0, 0, 0, 1, int(self.lengths[0]), longest, 0)
        found = np.zeros((len(piece.weightings), len(self.roots), longest + 1, 2))
        for weighting, own in enumerate(found):  # One seed gives each the same descents.
            stack, judge = layout.new_stack(), layout.new_judge(longest, weighting)
            for i, seed in enumerate(self.seeds):
                stack.seed[0], one = seed, slice(i, i + 1)
                probe_roots(
                    layout.arcs,
                    stack,
                    judge,
                    search,
                    self.roots[one],
                    _DESCENTS,
                    np.zeros(1),
                    own[one],
                    meter,
                )
            if judge.magnitude[0] > 2.0**62:
                raise CyclescopeError(
                    "These cycles have too many choices of records to sample. Count them."
                )
        found = found[:, :, self.lengths]
        samples = np.stack(
            [found[0, ..., 0] / _DESCENTS, found[-1, ..., 0] / _DESCENTS, found[0, ..., 1]], axis=2
        )
        return None if was_cut_short(meter) else (samples, int(meter.readings[STEPS]) * _DEARNESS)


def _sample_a_toy() -> None:
    one = np.zeros(1, np.int64)
    batch = _Batch(one, one, np.array([3]))
    batch.perform(toy_piece(False).unranked, TaskContext())


SAMPLER = KernelSet(SAMPLING, _sample_a_toy)


class _Survey:
    """Samples in rounds whose sizes depend on the seed alone, and stops only between rounds."""

    def __init__(self, posed: Posed, seed: int, error: float) -> None:
        self._posed, self._seed, self._error = posed, seed, error
        self._random, self._is_signed = np.random.default_rng(seed), posed.query.sign is not None
        codes, self._negative_edge_share, longest = UNWEIGHTED, 0.0, posed.longest
        both, balance = posed.short_totals[0], posed.short_totals[-1]
        if self._is_signed:
            self._negative_edge_share = negative_edge_share(posed)
            codes = (np.array([POSITIVE | NEGATIVE, POSITIVE, NEGATIVE])[posed.weightings[1]],)
        if posed.is_searched:
            self._pieces, shortest = posed.problem.pieces, posed.problem.min_length
        else:
            self._pieces, shortest = (
                [p.unranked for p in cycle_pieces(posed.graph, codes, as_one=True)],
                3,
            )
        self._known = {n: Estimate.known(float(both.get(n, 0))) for n in range(1, longest + 1)}
        self._known_shares = {
            n: Estimate.known(by_sign(both[n], balance[n])[1] / both[n])
            for n in both
            if both[n] and n <= longest
        }
        possible = [
            range(p.next_length(shortest), min(longest, p.longest) + 1, p.period)
            for p in self._pieces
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
        is_judged = self._posed.is_searched
        load(
            every_set(General(), by_edge=True) if is_judged else [SAMPLER, GROUNDWORK],
            controls.deadline,
        )
        reported, share = 0.0, 0.0
        odds = (
            piece.promise / piece.promise.sum() if is_judged else _root_odds(piece, self._lengths)
        )

        def tick() -> None:
            nonlocal reported, share
            elapsed = controls.deadline.elapsed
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
        kind = _JudgedBatch if self._posed.is_searched else _Batch
        jobs = [(piece, kind(roots[part], seeds[part], self._lengths)) for part in parts]
        samples = np.empty((size, len(self._lengths), 3))
        for place, (found, steps) in workers.perform(jobs, tick):
            samples[parts[place]] = found
            self._steps += steps
        # The sampler finds a cycle from each of its vertices and in each direction, a search once.
        finds = np.ones(1) if self._posed.is_searched else self._lengths * self._posed.divisor
        with np.errstate(over="ignore"):
            samples[:, :, :HITS] /= (odds[roots, None] * finds)[:, :, None]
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
