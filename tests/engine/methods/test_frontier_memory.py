"""The frontier method past its memory budget, and in slices."""

import random
import tracemalloc
from collections import Counter

import networkx as nx
import numpy as np
import pytest

import cyclescope as cs
import oracle
from cyclescope.methods.frontier import slicing, spilling, summing
from cyclescope.methods.frontier.circuit import circuit_of
from cyclescope.methods.frontier.counter import Effort
from cyclescope.methods.frontier.planning import Planner
from cyclescope.methods.frontier.spine import spine_of
from cyclescope.problems.splitting import cycle_pieces

# OEIS A140517, A003763 and A007764.
CYCLES, TOURS = {8: 603841648931, 10: 27359264067916806101}, {8: 4638576, 10: 467260456608}
CORNER_PATHS_IN_10_BY_10 = 41044208702632496804


def grid(side):
    return nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))


def calls_of(monkeypatch, owner, name):
    calls, original = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *given: calls.append(1) or original(*given))
    return calls


@pytest.mark.parametrize("threads", [1, 2])
def test_a_table_on_disk_changes_nothing(threads, monkeypatch):
    writes = calls_of(monkeypatch, spilling._Spill, "_write")
    how = {"method": "frontier", "memory": 1_500_000, "threads": threads}
    counts = cs.count_cycles(grid(10), **how)
    assert (sum(counts.values()), counts[4], counts[100]) == (CYCLES[10], 81, TOURS[10])
    assert sum(cs.count_paths(grid(10), None, 0, 99, **how).values()) == CORNER_PATHS_IN_10_BY_10
    assert len(writes) > 10


def test_a_full_disk_changes_nothing(monkeypatch):
    def refuse():
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(spilling.tempfile, "TemporaryFile", refuse)
    splits = calls_of(monkeypatch, summing, "_link_to_split")
    counts = cs.count_cycles(grid(8), method="frontier", memory=300_000, threads=1)
    assert (sum(counts.values()), counts[64]) == (CYCLES[8], TOURS[8])
    assert splits


def plan_of(graph, directed=False):
    (piece,) = cycle_pieces(cs.as_graph(graph, directed=directed), as_one=True)
    planner = Planner(circuit_of(piece, piece.longest), [], may_merge_twins=True)
    planner.make_a_few()
    return planner.plan


def added_up(plan, slices, memory=2**26):
    effort = Effort(np.zeros(1, np.int64), memory)
    totals = sum(summing.totals_of(plan, [None], effort, own) for own in slices)
    return oracle.nonzero(dict(enumerate(totals.ravel())))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_any_slices_add_up(seed, directed):
    chance = random.Random(seed)
    graph = nx.gnm_random_graph(9, chance.randint(14, 24) + 14 * directed, seed, directed)
    plan = plan_of(graph, directed)
    steps = chance.choices(spine_of(plan.program)[1:], k=3)
    slots = [chance.randrange(plan.program.slots.max() + 1) for _ in steps]
    slices = [
        tuple(map(slicing.Fixing, steps, slots, (ends >> i & 1 == 1 for i in range(3))))
        for ends in range(8)
    ]
    wanted = Counter(len(cycle) for cycle in nx.simple_cycles(graph) if len(cycle) > 2)
    assert added_up(plan, slices) == wanted


def test_chosen_slices_add_up_on_disk_too(monkeypatch):
    monkeypatch.setattr(slicing, "_WORTH_DOUBLING", 9)
    writes, plan = calls_of(monkeypatch, spilling._Spill, "_write"), plan_of(grid(10))
    slices = slicing.slices_of(plan.program, 1)[0]
    counts = added_up(plan, slices, memory=1_500_000)
    assert (sum(counts.values()), counts[100]) == (CYCLES[10], TOURS[10])
    assert len(slices) == 4
    assert writes


def test_small_counts_by_edge_take_a_few_words_each():
    n = 300
    cs.cycles_by_edge(nx.ladder_graph(60), None, method="frontier")
    tracemalloc.start()
    table = cs.cycles_by_edge(nx.ladder_graph(n), None, method="frontier")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert table.sum().tolist()[3::2] == [2 * k * (n - k + 1) for k in range(2, n + 1)]
    assert peak < 4 * 8 * table.size


def test_a_result_by_edge_that_cannot_fit_is_refused():
    with pytest.raises(cs.CyclescopeError, match="memory budget"):
        cs.cycles_by_edge(nx.ladder_graph(20_000), None, method="frontier", memory=2**27)
