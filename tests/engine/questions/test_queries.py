"""What all questions share: a condition is met or refused, and a time limit ends the run."""

import dataclasses
import itertools
import time

import networkx as nx
import pytest

import cyclescope as cs

QUESTIONS = {
    "cycles": cs.count_cycles,
    "paths": cs.count_paths,
    "signed": cs.count_signed_cycles,
    "by vertex": cs.cycles_by_vertex,
    "by edge": cs.cycles_by_edge,
    "matrix": cs.path_matrix,
    "labelled cycles": cs.count_labelled_cycles,
    "labelled paths": cs.count_labelled_paths,
    "estimate": cs.estimate_cycles,
    "chance": cs.compare_with_random,
}
OTHERS = {
    "forecast": cs.forecast,
    "list": cs.list_cycles,
    "list paths": cs.list_paths,
    "examples": cs.example_cycles,
}


@dataclasses.dataclass(frozen=True, kw_only=True)
class WithANewCondition(cs.Where):
    planar: bool = False


def complete(n):
    graph = nx.complete_graph(n)
    nx.set_edge_attributes(graph, 1, "weight")
    nx.set_node_attributes(graph, "C", "label")
    return graph


@pytest.mark.parametrize("name", QUESTIONS | OTHERS)
def test_a_need_that_nobody_supports_is_refused(name, plain_tier):
    with pytest.raises(cs.CyclescopeError, match="`planar`"):
        (QUESTIONS | OTHERS)[name](complete(4), 3, where=WithANewCondition(planar=True))


def test_a_condition_may_not_be_given_in_two_ways():
    with pytest.raises(cs.CyclescopeError, match="`time` is given twice"):
        cs.count_cycles(complete(4), time="weight", where=cs.Where(time="other"))


@pytest.fixture
def racing_clock(monkeypatch):
    ticks = itertools.count()
    monkeypatch.setattr(time, "perf_counter", lambda: float(next(ticks)))


@pytest.mark.parametrize("name", QUESTIONS)
@pytest.mark.filterwarnings("ignore:These degrees")
def test_every_question_takes_a_time_limit(name, racing_clock):
    result = QUESTIONS[name](complete(40), 30, time_limit=0.5)
    assert not (result.attrs["complete"] if hasattr(result, "attrs") else result.complete)


def test_one_time_limit_holds_for_all_of_many_graphs(racing_clock):
    table = cs.count_many([complete(4)] * 1000, time_limit=100)
    assert 0 < len(table) < 100
    assert set(table[3]) == {4}
    assert not table.attrs["complete"]


def test_a_list_that_runs_out_of_time_says_so(racing_clock):
    with pytest.warns(cs.CyclescopeWarning, match="time limit"):
        assert list(cs.list_cycles(complete(40), time_limit=0.5)) == []
