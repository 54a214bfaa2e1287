"""Every result says how far it got, and only a finished one draws a conclusion."""

import csv
import io
import json
import time
from dataclasses import replace
from functools import partial
from math import comb, factorial

import networkx as nx
import pytest

import cyclescope as cs
from cyclescope_explorer.answers.question import Question
from cyclescope_explorer.answers.status import Phase
from cyclescope_explorer.session.jobs import Resources
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.session.state import COUNT
from onlooker import Onlooker
from sessions import counted, settled, until

K5, K40 = (Source.of_object(nx.complete_graph(n)) for n in (5, 40))


def of_complete(n, length):
    return comb(n, length) * factorial(length - 1) // 2 * (length > 2)


def counting_for_ever(page):
    page.state.max_length = 20
    page.state.count(confirmed=True)
    until(page.state, lambda: page.state.answers[COUNT].status.is_running)
    until(page.state, lambda: len(page.state.answers[COUNT].result) >= 5)
    return page.state.jobs.get("run")


def stopped(state):
    state.stop()
    return settled(state)


def test_a_stopped_crossover_draws_no_conclusion_and_keeps_its_settings_over_a_reload():
    page = Onlooker(K5, tab="crossover")
    page.tab.inputs["contest"].value, page.tab.inputs["seed"].value = "ayz", 7
    page.press("Run the sweep")
    until(page.state, lambda: "crossover" in page.state.answers)
    stopped(page.state)
    for own in (page, page.reloaded()):
        assert "Partial" in own.text and "Against AYZ" in own.text and "of 36 cells" in own.text
        assert not any(words in own.text for words in ("wins", "changes hands", "Out of date"))
        settings = json.loads(own.download("JSON"))["settings"]
        wanted = {"contest": "ayz", "seed": 7, "complete": False, "status": "stopped"}
        assert wanted.items() <= settings.items()
    own.tab.inputs["contest"].value = "johnson"
    assert "Out of date" in own.text


def test_a_finished_crossover_is_set_beside_the_papers(monkeypatch):
    monkeypatch.setattr(cs, "crossover", partial(cs.crossover, sizes=[6], probabilities=[0.5]))
    page = Onlooker(K5, tab="crossover")
    page.press("Run the sweep")
    settled(page.state)
    assert "Finished" in page.text and "The paper found 4.3/N." in page.text


def test_a_series_follows_a_cut_and_says_when_it_was_stopped():
    page = Onlooker(K5, max_length=3)
    page.state.cut((0, 1))
    settled(page.state).tab = "series"
    page.press("Run the series")
    assert settled(page.state).answers["series"].result["cycles_3"].tolist() == [10 - 3]
    assert "Finished" in page.text and "with 1 edge cut" in page.text
    assert json.loads(page.download("JSON"))["settings"]["cut"] == ["0 – 1"]
    assert "leaves out the conditions" not in page.text
    page.state.avoid = ("2",)
    assert "leaves out the conditions" in page.text and "Out of date" not in page.text
    assert "with no condition" in page.download("CSV") and "avoid" not in page.download("CSV")
    page.state.undo_cut()
    settled(page.state).tab = "series"
    assert "Out of date" in page.text

    page = Onlooker(Source.of_sample("les-miserables"), max_length=3, tab="series")
    page.state.max_length, page.tab.inputs["thresholds"].value = 30, "1, 10"
    page.press("Run the series")
    until(page.state, lambda: "series" in page.state.answers)
    stopped(page.state)
    assert "Partial" in page.text and "Stopped early" in page.text
    assert next(csv.DictReader(io.StringIO(page.download("CSV"))))["setting_complete"] == "false"


@pytest.mark.parametrize("tab", ["race", "growth"])
def test_a_timed_run_that_a_count_interrupts_says_so(tab):
    page = Onlooker(K40, max_length=3)
    page.state.param.update(max_length=20)
    page.state.tab = tab
    until(page.state, lambda: tab in page.state.answers)
    assert "Running" in page.text
    page.state.count(confirmed=True)
    page.state.tab = tab
    assert "Stopped early" in page.text
    assert not any(words in page.text for words in ("Running…", "Counts agree", "It predicts"))
    page.state.jobs.drop_all()


def test_a_cut_says_up_to_which_length_none_is_left():
    page = Onlooker(Source.of_object(nx.house_graph()), max_length=3)
    page.state.cut((2, 4))
    settled(page.state)
    assert "Up to length 3, 1 cycle went, and none is left. Longer ones may remain." in page.text
    page.state.choose_mode("paths")
    settled(page.state)
    assert "went" not in page.text and "before the cut" not in page.text.lower()


def test_a_cut_keeps_the_two_signs_and_the_exports_hold_the_comparison():
    edges = [(u, v, -1 if (u, v) == (0, 1) else 1) for u, v in nx.complete_graph(4).edges]
    page = Onlooker(Source.of_object(edges), max_length=3, mode="signs")
    page.state.cut((0, 2))
    settled(page.state)
    wanted = {"positive": 1, "negative": 1, "before the cut": 4, "negative before the cut": 2}
    saved = json.loads(page.download("JSON"))
    assert (wanted | {"change": -2}).items() <= saved["rows"][2].items()
    assert {k: str(v) for k, v in wanted.items()}.items() <= page.rows("Counts")[2].items()
    assert "Signed cycles" in saved["settings"]["compared_with"]
    assert "<th>negative before the cut</th>" in page.download("Report")
    names = page.run_python(your_graph=edges)
    assert (names["earlier"].negative[3], names["result"].negative[3]) == (2, 1)


def test_out_of_date_all_exports_are_of_the_answers_graph(monkeypatch):
    monkeypatch.setattr(Question, "forecast", lambda *_: {"johnson": 5.0})
    page = Onlooker(Source.of_sample("les-miserables"), max_length=3)
    page.state.thin(5)
    settled(page.state)
    settings = json.loads(page.download("JSON"))["settings"]
    assert (settings["edges"], settings["out_of_date"]) == (254, True)
    assert nx.parse_graphml(page.download("GraphML")).number_of_edges() == 254


def test_a_stopped_count_gives_python_for_what_it_finished_and_outlasts_a_shorter_one(monkeypatch):
    page = Onlooker(K40, max_length=3)
    counting_for_ever(page)
    reached = dict(stopped(page.state).answers[COUNT].result)
    assert reached == {n: of_complete(40, n) for n in range(1, len(reached) + 1)}
    assert f"count_cycles(graph, {len(reached)})" in page.python

    def brief(_, graph, controls):
        counts = cs.count_cycles(graph, 3)
        counts.complete = False
        return counts

    monkeypatch.setattr(Question, "ask", brief)
    assert dict(counted(page.state).result) == reached


def test_count_during_a_run_asks_first_and_its_lengths_are_remembered(monkeypatch):
    page = Onlooker(K40, max_length=3)
    state, job = page.state, counting_for_ever(page)
    monkeypatch.setattr(Question, "forecast", lambda *_: {"johnson": 33 * 3600.0})
    state.count()
    assert (state.jobs.get("run"), state.asking) == (job, None)
    state.max_length = 21
    state.count()
    until(state, lambda: state.asking)
    assert "under way would end" in page.text
    until(state, lambda: state.activity.text.startswith("earlier question"))
    page.press("Cancel")
    assert state.jobs.get("run") is job and not job.cancel.is_set()
    state.max_length = 20
    until(state, lambda: state.expected)
    assert "33 hours" not in page.text  # The run's own word stands alone.
    until(state, lambda: "earlier" not in state.activity.text)
    time.sleep(max(1.1 - job.deadline.elapsed, 0))
    state.max_length = 3
    assert len(counted(state).result) == 3
    state.max_length = 20
    assert settled(state).answers[COUNT].result[5] == of_complete(40, 5)


@pytest.mark.parametrize("tab", [COUNT, "growth"])
def test_a_class_is_told_of_its_time_limit(tab):
    page = Onlooker(K40, resources=replace(Resources(), seconds=1.0), max_length=3)
    page.state.max_length = 20
    page.state.count()
    until(page.state, lambda: page.state.asking)
    assert "This server ends a run after 1.0 s." in page.text
    page.press("Count anyway" if tab == COUNT else "Cancel")
    page.state.tab = tab
    assert settled(page.state).answers[tab].status.phase is Phase.LIMITED
    assert "This server ends a run after 1.0 s." in page.text and "Stopped early" not in page.text


@pytest.mark.filterwarnings("ignore::cyclescope.CyclescopeWarning")
def test_the_page_says_when_it_adds_the_weights_of_parallel_records():
    page = Onlooker(Source.of_text("a b 2\nb c 3\nc a 5\nc a 7"), max_length=3, weight="weight")
    assert page.state.settled_count.result[3] == 2 * 3 * (5 + 7)
    assert "The weight of an edge's parallel records is added up." in page.text
