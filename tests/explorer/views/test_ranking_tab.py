"""The Ranking tab: what it ranks, and the least cut. Brute force gives what is expected."""

import csv
import io
import json
import random
from collections import Counter
from itertools import combinations, pairwise

import networkx as nx
import pandas as pd
import pytest

import conditions
import cyclescope as cs
from cyclescope_explorer.answers.cuts import cycles_meant, to_break
from cyclescope_explorer.answers.question import Question
from cyclescope_explorer.answers.sorting import Sort
from cyclescope_explorer.session.jobs import Resources
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.views.parts import Table
from onlooker import Onlooker
from sessions import settled, until

CONDITIONS = [
    ({"chordless": True}, {"chordless": True}),
    ({"time": "t", "window": "6"}, {"time": "t", "window": 6}),
    ({"mode": "through", "through": "1"}, {"all_of": [1]}),
    ({"negative": True, "signs_in": "s"}, {"sign": ("s", -1)}),
    ({"total": ("km", None, 290)}, {"total": ("km", None, 290)}),
    ({"avoid": ("0",)}, {"avoid": [0]}),
]


def ranking_page(graph, resources=None, **settings):
    source = Source.of_text(graph) if isinstance(graph, str) else Source.of_object(graph)
    page = Onlooker(source, resources, **({"max_length": 4, "tab": "ranking"} | settings))
    settled(page.state)
    return page


def pressed(page, label):
    page.press(label)
    settled(page.state)
    return page.text


def edge(graph, ends):
    own = tuple(map(str, ends))
    return own if graph.is_directed() else frozenset(own)


def cycles_of(graph, longest=None, **where):
    """The set of edges of each, once for each choice of records that counts."""
    routes = [r for r in conditions.routes(graph) if len(r) - 1 <= (longest or len(r))]
    found = conditions.found(graph, cs.Where(**where), routes, not graph.is_directed())
    return [{edge(graph, step) for step in pairwise(own.route)} for own in found]


def assert_is_a_least_cut(graph, cut, cycles):
    removed, edges = {edge(graph, ends) for ends in cut}, set().union(*cycles)
    assert len(removed) == len(cut)
    assert all(cycle & removed for cycle in cycles)
    smaller = combinations(edges, len(cut) - 1) if cut else ()
    assert not any(all(cycle.intersection(own) for cycle in cycles) for own in smaller)


def records(directed):
    chance = random.Random(5)
    rows = [
        (chance.randrange(5), chance.randrange(5), {"t": chance.randrange(10), "id": i})
        for i in range(16)
    ]
    for *_, own in rows:
        own |= {"s": chance.choice([1, -1]), "km": chance.choice([80, 100, 110])}
    theirs = nx.MultiDiGraph(rows) if directed else nx.MultiGraph(rows)
    return cs.as_graph(rows, directed=directed), theirs


@pytest.mark.parametrize(("settings", "where"), CONDITIONS)
def test_the_ranking_and_its_cut_follow_the_conditions(settings, where):
    ours, theirs = records(directed=True)
    page, cycles = ranking_page(ours, max_length=3, **settings), cycles_of(theirs, 3, **where)
    assert cycles and cycles != cycles_of(theirs, 3)
    shown = {tuple(row["edge"].split(" → ")): int(row["cycles"]) for row in page.rows("Ranking")}
    assert +Counter(shown) == Counter(own for cycle in cycles for own in cycle)
    text = pressed(page, "Break only those ranked")
    assert "breaks every such cycle up to length 3 (" in text and "Other cycles may remain" in text
    assert_is_a_least_cut(theirs, page.state.instance.cuts, cycles)


@pytest.mark.parametrize(
    ("settings", "remark"),
    [({"mode": "paths", "source": "0"}, "not paths"), ({"weight": "km"}, "does not weigh")],
)
def test_the_ranking_says_what_it_does_not_follow(settings, remark):
    page = ranking_page(records(directed=True)[0], **settings)
    assert remark in page.text
    page.state.param.update(mode="cycles", weight=None)
    assert remark not in page.text


def test_nothing_is_ranked_or_cut_while_a_control_is_refused():
    page = ranking_page(nx.complete_graph(4), tab="counts")
    state = page.state
    state.set_fault("length", "The length is wrong.")
    state.tab = "ranking"
    assert "Nothing is ranked while" in pressed(page, "Break every cycle")
    assert state.answers.keys() == {"counts"} and not state.instance.cuts
    state.set_fault("length", "")
    assert settled(state).answers["ranking"].status.is_finished
    state.set_fault("length", "The length is wrong.")
    assert "Out of date" in page.text and "setting_out_of_date" in page.download("CSV")


def test_a_ranking_that_a_limit_ended_says_so_and_can_go_on():
    page = ranking_page(nx.complete_graph(40), Resources(seconds=0.2), max_length=20, tab="counts")
    page.state.tab = "ranking"
    settled(page.state)
    assert "Partial" in page.text and "This server ends a run after" in page.text
    assert ",ended by a limit" in page.download("CSV")
    page.press("Rank them all")
    assert "Counting" in page.text and "Partial" not in page.text
    page.state.stop()
    settled(page.state)
    assert "Stopped early" in page.text


@pytest.mark.parametrize("seed", [1, 3, 4, 5])
def test_every_cycle_is_broken_by_a_least_cut_with_one_undo(seed):
    """These graphs have loops and parallel records, and some have no direction."""
    ours, theirs = conditions.random_graph(random.Random(seed))
    page = ranking_page(ours, max_length=2, avoid=(str(ours.names[0]),))
    state, before = page.state, page.state.instance
    text = pressed(page, "Break every cycle")
    assert "breaks every cycle of any length. It is proved that no fewer will do." in text
    assert "may remain" not in text
    assert_is_a_least_cut(theirs, state.instance.cuts, cycles_of(theirs))
    pressed(page, "Undo the cut")
    assert state.instance == before and "Least cut" not in page.text


def test_a_cut_is_saved_shown_as_python_and_kept_over_a_reload():
    page = Onlooker(Source.of_sample("imports"), max_length=3, tab="ranking")
    page.state.cut(("models.order", "views.cart"))
    pressed(page, "Break every cycle")
    cut = list(page.state.instance.last_cut)
    rows = list(csv.DictReader(io.StringIO(page.download("Save the cut"))))
    assert [(row["source"], row["target"]) for row in rows] == cut
    assert {(row["setting_lower_bound"], row["setting_complete"]) for row in rows} == {
        (str(len(cut)), "true")
    }
    assert page.run_python()["cut"] == cs.Cut(cut, len(cut), len(cut), True)
    assert "Least cut" in page.reloaded().text


def test_a_cut_of_signed_cycles_leaves_out_the_unsigned_edges_in_python_too():
    rows = [("a", "b", 1), ("b", "c", -1), ("c", "a", 1), ("c", "d", None), ("d", "a", 1)]
    text = pd.DataFrame(rows, columns=["from", "to", "sign"]).to_csv(index=False)
    page = ranking_page(text, mode="signs", sign="sign", skip_unsigned=True)
    assert "without unsigned edges" in pressed(page, "Break only those ranked")
    assert len(page.state.instance.cuts) == 1
    assert page.run_python()["cut"].removed == list(page.state.instance.cuts)


@pytest.mark.parametrize("graph", [nx.path_graph(4), nx.DiGraph(["ab", "bc", "ac"]), nx.Graph()])
def test_a_graph_without_cycles_has_nothing_to_cut(graph):
    page = ranking_page(graph)
    assert "There is no cycle of any length to break." in pressed(page, "Break every cycle")
    assert page.state.instance.is_whole
    assert not page.tab._table.search.visible


def test_a_ranking_says_that_it_is_coming_and_that_a_search_finds_nothing():
    page = Onlooker(Source.of_object(nx.complete_graph(4)))
    page.state.tab = "ranking"
    assert "Ranking…" in page.text
    assert settled(page.state) and "Ranking…" not in page.text
    page.tab._table.search.value = "x"
    assert "No name holds that text." in page.text


def test_a_download_tells_the_names_of_cut_edges_apart():
    page = ranking_page(nx.complete_graph(["a b", "b – c", "c", "d"]))
    page.state.cut(("a b", "b – c"), ("c", "d"))
    settled(page.state)
    row = next(csv.DictReader(io.StringIO(page.download("CSV"))))
    assert json.loads(row["setting_cut_edges"]) == [["a b", "b – c"], ["c", "d"]]
    assert row["setting_cut"] == "a b – b – c c – d"


def test_a_length_that_leaves_no_cycle_out_is_every_cycle():
    graph = cs.as_graph(nx.complete_graph(4))
    meant = [cycles_meant(to_break(Question(max_length=n), graph), False) for n in (3, 4)]
    assert meant == ["cycle up to length 3", "cycle of any length"]


def test_a_large_cut_is_not_repeated_in_every_row_of_a_download():
    page = ranking_page(nx.complete_graph(30), max_length=3)
    pressed(page, "Break every cycle")
    first, *rest = csv.DictReader(io.StringIO(page.download("CSV")))
    assert first["setting_cut"].count("–") == 30 * 29 // 2 - 29
    assert {(row["setting_cut"], row["setting_edges"]) for row in rest} == {("", "29")}


def hard_graph():
    return nx.gnm_random_graph(150, 1500, 1, directed=True)


def test_a_stopped_search_gives_its_gap_and_cuts_only_when_told():
    graph = hard_graph()
    page = ranking_page(graph, max_length=2)
    state = page.state
    page.press("Break every cycle")
    until(state, lambda: state.activity and "Best cut so far" in state.activity.text)
    text, cut = pressed(page, "Stop the search"), state.answers["cut"].result
    assert "Partial" in text and "Stopped early" in text and "proved" not in text
    gap = f"At least {cut.lower_bound:,} must go, so it has at most {cut.cost - cut.lower_bound:,}"
    assert (gap if cut.lower_bound else "No lower bound is known yet") in text
    assert not state.instance.cuts and "did not finish" in page.python
    pressed(page, "Make this cut")
    graph.remove_edges_from(state.instance.cuts)
    assert nx.is_directed_acyclic_graph(graph) and len(state.instance.cuts) == cut.cost


def test_at_a_time_limit_the_best_cut_so_far_is_made_and_not_called_least():
    graph = hard_graph()
    page = ranking_page(graph, Resources(seconds=0.3), max_length=2)
    text = pressed(page, "Break every cycle")
    assert "This server ends a run after 300 ms. This is the best cut so far." in text
    assert "Least cut" not in text and ",ended by a limit" in page.download("Save the cut")
    graph.remove_edges_from(page.state.instance.cuts)
    assert nx.is_directed_acyclic_graph(graph)


def test_a_search_that_ends_on_another_tab_waits():
    page = ranking_page(nx.complete_graph(4))
    page.press("Break every cycle")
    page.state.tab = "file"
    assert settled(page.state).tab == "file" and not page.state.instance.cuts
    page.state.tab = "ranking"
    pressed(page, "Make this cut")
    assert len(page.state.instance.cuts) == 3


@pytest.mark.parametrize("cause", ["the graph changed", "another search took its place"])
def test_a_search_that_is_overtaken_says_so(cause):
    graph = hard_graph()
    page = ranking_page(graph, max_length=2)
    page.press("Break every cycle")
    if cause == "the graph changed":
        page.state.cut(next(iter(graph.edges)))
    else:
        page.state.param.update(tab="cycles", sort=Sort(largest=True).key)
        page.state.tab = "ranking"
    assert "cut" not in settled(page.state).answers
    assert f"The search for a cut ended, as {cause}." in page.text


def test_the_rows_and_the_drawing_share_the_selected_edge():
    page = ranking_page(nx.wheel_graph(5))
    (table,), state = page.shown(Table), page.state
    table._handle_msg({"row": 5})
    assert " – ".join(state.selected_edge) == page.rows("Ranking")[5]["edge"]
    state.selected_edge = ("2", "0")
    assert page.rows("Ranking")[table.selected]["edge"] == "0 – 2"
    pressed(page, "Cut this edge")
    assert state.instance.cuts == ((0, 2),)


def test_a_row_brings_its_edge_into_a_drawing_of_a_part():
    graph = nx.path_graph(13_000)
    graph.add_edges_from([(12_000, 12_002), *((0, v) for v in range(10, 60, 10))])
    page = ranking_page(graph, max_length=3)
    page.session.spotlight.look_at("0")
    settled(page.state)
    assert "12001" not in page.session.spotlight.scene.place
    page.shown(Table)[0]._handle_msg({"row": 0})
    assert settled(page.state).selected_edge == ("12000", "12001")
    assert {"12000", "12001"} <= page.session.spotlight.scene.place.keys()
