"""The app answers small changes by itself, and loses no work."""

import threading
from dataclasses import replace

import networkx as nx
import pytest

from cyclescope.for_apps import EdgeFilter, File
from cyclescope.methods.bounds import AtLeast
from cyclescope.running import loading
from cyclescope_explorer.answers.question import Question
from cyclescope_explorer.session import answering
from cyclescope_explorer.session.jobs import Resources
from cyclescope_explorer.session.shelf import MOST_GRAPHS
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.session.state import COUNT, State
from sessions import counted, opened, settled, until

K5 = Source.of_object(nx.complete_graph(5))


def forecasting(monkeypatch, seconds):
    monkeypatch.setattr(Question, "forecast", lambda *_: {"johnson": seconds})


def counting_for_ever():
    state = opened(Source.of_object(nx.complete_graph(40)), max_length=3)
    state.max_length = 20
    state.count(confirmed=True)
    return state, state.jobs.get("run")


@pytest.mark.parametrize(("seconds", "lengths"), [(0.9, 4), (1.1, 3), (AtLeast(0.1), 3)])
def test_a_change_recounts_by_itself_if_that_is_quick(monkeypatch, seconds, lengths):
    forecasting(monkeypatch, seconds)
    state = opened(K5, max_length=3)
    state.max_length = 4
    assert list(settled(state).answers[COUNT].result.values()) == [0, 0, 10, 15][:lengths]


def test_a_slow_answer_comes_back_with_its_question(monkeypatch):
    forecasting(monkeypatch, 0.1)
    state = opened(K5, max_length=4)
    with monkeypatch.context() as patch:
        patch.setattr(answering, "_QUICK_SECONDS", 0)
        slow = counted(state)
    for length in (3, 4):
        state.max_length = length
        assert len(settled(state).answers[COUNT].result) == length
    assert state.answers[COUNT] is slow


def test_neither_a_click_nor_a_quick_change_cancels_a_count_and_it_shows_life():
    state, job = counting_for_ever()
    question = state.question
    state.pick("7")
    assert (state.selected, state.question) == ("7", question)
    state.max_length = 2
    until(state, lambda: state.expected is not None and job.progress)
    texts = set()
    until(state, lambda: texts.add(state.activity.text.partition("running")[2]) or len(texts) > 2)
    assert state.jobs.get("run") is job
    assert not job.cancel.is_set()
    state.max_length = 3
    state.require_selected(True)
    state.count()
    assert settled(state).answers[COUNT].result[3] == 39 * 38 // 2


def test_compiling_is_announced_and_uses_none_of_a_runs_time(monkeypatch):
    state, said, go_on = opened(K5), [], threading.Event()
    monkeypatch.setattr(loading._Process, "helpers", None)
    monkeypatch.setattr(loading, "stamp", lambda _: None)

    def work(job):
        deadline = job.controls(60).deadline
        slow = loading.KernelSet("slow kernels", lambda: go_on.wait(120))
        loading.load([slow], deadline, lambda: said.append(deadline.elapsed))

    state.run("experiment", work)
    until(state, lambda: state.compiling_more and state.activity.text.startswith("Compiling · "))
    until(state, lambda: len(said) > 2)
    go_on.set()
    assert (settled(state).compiling_more, len(set(said))) == (False, 1)


@pytest.mark.parametrize("mode", ["by-vertex", "by-edge", "chance", "estimate", "signs"])
def test_only_signed_cycles_use_the_signs_unasked(mode):
    state = opened(Source.of_sample("factions"), max_length=3)
    state.choose_mode(mode)
    assert (state.question.sign is not None) == (mode == "signs")
    state.by_sign = True
    assert state.question.sign is not None
    state.jobs.drop_all()


def test_the_python_lines_and_the_settings_hold_the_filter_and_the_cut():
    state = opened(Source.of_sample("les-miserables"), max_length=4, threshold=3)
    state.filter("weight", EdgeFilter("weight", most=10))
    state.cut(("Valjean", "Fantine"))
    answer, names = counted(state), {}
    exec(answer.instance.python, names)
    left = nx.Graph(
        e[:2] for e in nx.les_miserables_graph().edges(data="weight") if 3 <= e[2] <= 10
    )
    left.remove_edge("Valjean", "Fantine")
    assert set(map(frozenset, names["graph"].to_networkx().edges)) == set(
        map(frozenset, left.edges)
    )
    assert answer.instance.kept.sum() == left.number_of_edges()
    assert sum(answer.result.values()) == len(list(nx.simple_cycles(left, 4)))
    settings = {"filter": ["weight<=10"], "cut": ["Valjean – Fantine"], "threshold": 3}
    assert settings.items() <= answer.instance.settings.items()


def test_a_cut_keeps_the_count_before_it_unless_one_was_kept_by_hand():
    state = opened(K5, max_length=3)
    state.cut((0, 1))
    assert (settled(state).compared.result[3], state.answers[COUNT].result[3]) == (10, 7)
    state.undo_cut()
    assert (settled(state).compared, state.answers[COUNT].result[3]) == (None, 10)
    state.keep_result()
    opened(Source.of_sample("petersen"), state).cut(("0", "1"))
    assert settled(state).compared.result[3] == 10


def ring_file(n):
    return Source.of_file(
        File("g.txt", "".join(f"v{v} v{(v + 1) % n}\n" for v in range(n)).encode())
    )


def test_an_opened_graph_comes_back_as_it_was_left():
    state = opened(ring_file(4).with_options(directed=True), max_length=6, mode="paths")
    before = (state.instance, state.question, state.answers[COUNT].result, state.reading)
    opened(ring_file(5), state)
    state.bring_back(state.shelf.get(ring_file(4).key))
    assert (state.instance, state.question, state.answers[COUNT].result, state.reading) == before
    assert len(list(settled(state).shelf)) == 2


def test_the_shelf_has_limits_and_says_what_it_lets_go():
    state = opened(ring_file(3))
    opened(Source.of_sample("petersen"), state)
    view = state.shelf.get(ring_file(3).key)
    for n in range(MOST_GRAPHS - 1):
        other = replace(view.instance.opened, source=ring_file(4 + n))
        closed = state.shelf.put(replace(view, instance=replace(view.instance, opened=other)))
    assert [source.name for source in closed] == ["Petersen graph"]

    small = opened(ring_file(60), State(Resources(shelf_bytes=1000)), max_length=3)
    assert "no longer holds 'g.txt'" in opened(ring_file(61), small, max_length=3).message
    assert [view.instance for view in small.shelf] == [small.instance]
