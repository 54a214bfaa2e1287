"""The count in time order, against a search over single records and against closed forms."""

import itertools
import math
import random
from collections import Counter, defaultdict

import numpy as np
import pandas as pd
import pytest

import cyclescope as cs
import oracle
from cyclescope.methods.protocol import Sweep
from cyclescope.methods.temporal import Temporal
from cyclescope.methods.temporal.stage import TemporalTask
from cyclescope.methods.work import TaskContext
from cyclescope.problems.timelines import with_times
from cyclescope.questions.posing import pose
from cyclescope.questions.query import Query
from cyclescope.running import choosing, plain_first


@pytest.fixture(autouse=True)
def kernels_only(monkeypatch):
    monkeypatch.setattr(plain_first, "_allowed_steps", lambda *_: 0)


def graph_of(records, directed=True):
    return cs.as_graph(pd.DataFrame(records, columns=["source", "target", "t"]), directed=directed)


def piece_of(records, directed=True, window=None, through=None):
    where = cs.Where(time="t", window=window, all_of=() if through is None else [through])
    pieces = pose(graph_of(records, directed), Query(None, where)).problem.pieces
    return with_times(pieces[0]) if pieces else None


def sweep_over(piece, shortest, longest, parts=1):
    """The counts by length from one search, and its steps."""
    counts, steps, sweep = Counter(), 0, Sweep(Temporal(), shortest, longest)
    for part in range(parts if piece else 0):
        outcome = TemporalTask(sweep, 0, piece.n_roots, part, parts).perform(piece, TaskContext())
        counts.update({length: count for (length, _), count in outcome.sums.items()})
        steps += outcome.steps
    return counts, steps


def by_brute_force(records, directed, window, longest, through=None):
    leaving, counts = defaultdict(list), Counter()
    for u, v, time in records if directed else records + [(v, u, t) for u, v, t in records]:
        leaving[u] += [(v, time)] * (u != v)
    for root, (second, first) in [(u, own) for u in leaving for own in leaving[u]]:
        paths = {((root, second), first): 1}
        for length in range(2, longest + 1):
            longer = Counter()
            for (path, arrival), ways in paths.items():
                for v, time in leaving[path[-1]]:
                    if arrival < time <= first + (math.inf if window is None else window):
                        if v not in path:
                            longer[(*path, v), time] += ways
                        elif v == root and through in (None, *path) and length >= 3 - directed:
                            counts[length] += ways
            paths = longer
    return counts


def check(records, directed, window, longest, through=None, parts=1):
    piece = piece_of(records, directed, window, through)
    wanted = by_brute_force(records, directed, window, longest, through)
    assert sweep_over(piece, 3 - directed, longest, parts)[0] == wanted


@pytest.mark.parametrize("directed", [False, True])
def test_random_graphs_with_ties_and_repeats(directed):
    for chance in map(random.Random, range(120)):
        n, span = chance.randint(2, 25), chance.choice([5, 20, 200])
        records = [
            (chance.randrange(n), chance.randrange(n), chance.randrange(span))
            for _ in range(chance.randint(1, 90 if directed else 55))
        ]
        window, through = chance.choice([None, 3, span // 2]), chance.choice([None, records[0][0]])
        longest = chance.choice([3, 4, 6, 25])
        check(records, directed, window, longest, through, parts=chance.choice([1, 3]))


@pytest.mark.parametrize("directed", [False, True])
def test_hubs_where_detours_are_taken(directed):
    for chance in map(random.Random, range(10)):
        n, hubs = 150, range(chance.randint(1, 2))
        pairs = [(hub, v) for hub in hubs for v in range(n) for _ in range(1 + directed)]
        pairs += [(v, chance.choice(hubs)) for v in chance.sample(range(n), 10 + 50 * directed)]
        pairs += [(chance.randrange(n), chance.randrange(n)) for _ in range(n)]
        records = [(u, v, chance.randrange(300)) for u, v in pairs]
        longest = chance.choice([3, 4, 5, 30 if directed else 4])
        check(records, directed, chance.choice([None, 200]), longest)


@pytest.mark.parametrize("directed", [False, True])
def test_busy_arcs_whose_first_records_have_different_deadlines(directed):
    for chance in map(random.Random, range(6)):
        n = chance.randint(3 - directed, 5)
        records = [(0, 1, chance.randrange(30)) for _ in range(200)]
        records += [(v % n, (v + 1) % n, chance.randrange(60)) for v in range(15 * n)]
        records += [tuple(chance.randrange(k) for k in (n, n, 60)) for _ in range(10)]
        check(records, directed, chance.choice([25, 40]), n, parts=chance.choice([1, 2]))


@pytest.mark.parametrize(("length", "span"), [(4, None), (4, 7), (4, 9_000), (9, 9_000)])
def test_a_busy_ring_takes_steps_in_proportion_to_its_records(length, span):
    """Every arc has a record at each time, so a choice is a start and a set of times."""
    n = 20_000
    records = [(v, (v + 1) % length, time) for v in range(length) for time in range(n)]
    counts, steps = sweep_over(piece_of(records, window=span), 2, length)
    later = (min(span or n, n - 1 - first) for first in range(n))
    assert counts == {length: length * sum(math.comb(k, length - 1) for k in later)}
    assert steps < 2_000 * len(records)


@pytest.mark.parametrize("window", [None, 20_000])
@pytest.mark.parametrize(("n_hubs", "longest"), [(1, 3), (1, 6), (2, 3)])
def test_a_fan_takes_steps_in_proportion_to_its_records(n_hubs, longest, window):
    n = 20_000
    pairs = [(-hub - 1, v) for hub in range(n_hubs) for v in range(n)]
    pairs += itertools.pairwise(range(n))
    times = dict(zip(pairs, np.random.default_rng(1).permutation(len(pairs)).tolist(), strict=True))
    piece = piece_of([(*pair, time) for pair, time in times.items()], False, window)
    counts, steps = sweep_over(piece, 3, longest)
    triangles = [
        (times[-hub - 1, v], times[v, v + 1], times[-hub - 1, v + 1])
        for hub, v in itertools.product(range(n_hubs), range(n - 1))
    ]
    assert counts[3] == sum(max(own) - min(own) <= (window or math.inf) for own in triangles)
    assert steps < 2_000 * len(pairs)


def test_more_choices_than_a_float_holds():
    n, k = 320, 10
    records = [(v, (v + 1) % n, v) for v in range(n) for _ in range(k)]
    assert sweep_over(piece_of(records), 2, n)[0] == {n: k**n}


def test_a_leap_that_overruns_gives_way_to_single_lengths(monkeypatch):
    """Arcs at every time make each order of the vertices a cycle, for each set of times."""
    n, limits = 8, []

    def no_time(expected):
        limits.append(expected)
        return 1e-7

    monkeypatch.setattr(choosing, "most_leap_seconds", no_time)
    records = [(u, v, t) for u, v in itertools.permutations(range(n), 2) for t in range(n)]
    counts = cs.count_cycles(graph_of(records), time="t", threads=2)
    assert limits
    assert oracle.nonzero(counts) == {k: math.perm(n, k) * math.comb(n, k) for k in range(2, n + 1)}
