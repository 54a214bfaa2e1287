"""Where two parts of the page meet: each must say what the other has done to the question."""

import csv
import io
import json
import re
from urllib.parse import parse_qsl

import networkx as nx
import pytest

import cyclescope as cs
from cyclescope.for_apps import Deadline, File, ReadOptions
from cyclescope_explorer.plots import scene
from cyclescope_explorer.serving.address import open_address, read_address, write_address
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.session.state import State
from cyclescope_explorer.views.conditions import ConditionList
from onlooker import Onlooker
from sessions import opened, settled

pytestmark = pytest.mark.filterwarnings("ignore:The graph has no")

HOUSE = Source.of_object(nx.house_graph())
GENES = b"from,to,effect\na,b,activates\nb,a,inhibits\nb,c,unknown\nc,a,inhibits\n"


def of_file(data, **options):
    return Source.of_file(File("edges.csv", data), ReadOptions(directed=True, **options))


def test_a_race_does_not_pass_off_rings_as_the_methods_own_work():
    page = Onlooker(HOUSE, max_length=5, rings=True, tab="race")
    laps = settled(page.state).answers["race"].result.laps
    assert {lap.counts[5] for lap in laps} == {1}  # The outline, which is no ring.
    assert "that condition is left out here" in page.text and "Out of date" not in page.text
    assert "rings" not in json.loads(page.download("JSON"))["settings"]


def test_nothing_is_timed_under_a_condition_that_no_method_answers():
    page = Onlooker(HOUSE, max_length=5, chordless=True, tab="growth")
    assert "growth" not in settled(page.state).answers
    assert "These methods cannot answer “Chordless”" in page.text


def test_unsigned_edges_are_left_out_with_one_press_and_the_list_says_so():
    page = Onlooker(of_file(GENES), max_length=3)
    page.state.param.update(negative=True, signs_in="effect")
    settled(page.state)
    page.press("Leave out unsigned edges")
    assert dict(settled(page.state).settled_count.result) == {1: 0, 2: 1, 3: 0}
    page.state.tab = "cycles"
    settled(page.state)
    assert "negative by effect, without unsigned edges" in page.text
    page.state.tab = "ranking"
    settled(page.state)
    assert "lies on the most negative cycles" in page.text and "few" not in page.text.split()
    assert re.search(r"lies on \d+ negative cycle", page.text) and "no cycles" not in page.text


def test_exports_say_how_the_file_was_read():
    dated = b"from,to,date\na,b,2/3/2024\nb,a,1/4/2024\n"
    page = Onlooker(of_file(dated, day_first=True), max_length=2, time="date")
    assert json.loads(page.download("JSON"))["settings"]["read_with"] == {"day_first": True}
    row = next(csv.DictReader(io.StringIO(page.download("CSV"))))
    assert json.loads(row["setting_read_with"]) == {"day_first": True}


def test_the_top_edge_of_a_large_graph_is_drawn_and_leads_the_file(monkeypatch):
    for name, most in (("MOST_VERTICES", 20), ("_PART_VERTICES", 12)):
        monkeypatch.setattr(scene, name, most)
    # The core has no short cycle. Far from it, two triangles share an edge.
    graph = nx.heawood_graph()
    nx.add_path(graph, [0, *range(14, 41)])
    graph.add_edges_from([(40, 41), (40, 42), (41, 42), (41, 43), (42, 43)])
    page = Onlooker(Source.of_object(graph), max_length=3)
    assert "41" not in page.session.spotlight.scene.place
    page.state.tab = "ranking"
    settled(page.state)
    assert {"41", "42"} <= page.session.spotlight.scene.place.keys()
    rows = list(csv.DictReader(io.StringIO(page.download("CSV"))))
    assert (rows[0]["source"], rows[0]["target"], len(rows)) == ("41", "42", len(graph.edges))
    assert [row["cycles"] for row in rows[:6]] == list("211110")


def test_a_link_keeps_a_cut_of_several_edges_as_one_step():
    state = opened(Source.of_sample("karate-club"), max_length=3)
    state.cut((0, 1))
    state.cut((0, 2), (0, 3))
    query = dict(parse_qsl(write_address(settled(state))[1:]))
    open_address(other := State(), query, None)
    settled(other).undo_cut()
    assert settled(other).instance.cuts == (("0", "1"),)
    with pytest.raises(cs.CyclescopeError, match="add up to more edges"):
        read_address(query | {"cut_sizes": "2:2"}, HOUSE)


def test_a_watch_list_tells_of_names_that_differ_only_in_their_capitals():
    state = opened(of_file(GENES), max_length=3, any_of=("A", "z", "b"))
    (row,) = ConditionList(state).content["rows"]
    assert row["note"] == "Not in this graph: 'A', 'z'. Capitals matter: it has 'a'."


@pytest.mark.parametrize(("tab", "save"), [("counts", "JSON"), ("cycles", None)])
def test_no_answer_passes_for_current_while_a_control_shows_a_refused_value(tab, save):
    page = Onlooker(HOUSE, max_length=4, tab=tab)
    settled(page.state).set_fault("filter", "That is no date.")
    assert "Out of date" in page.text
    assert not save or json.loads(page.download(save))["settings"]["out_of_date"]
    page.state.set_fault("filter", "")
    settled(page.state)
    assert "Out of date" not in page.text


def test_a_very_long_cycle_is_abridged_in_its_row_and_whole_in_its_file(monkeypatch):
    for name, most in (("MOST_VERTICES", 20), ("_PART_EDGES", 20), ("_PART_VERTICES", 12)):
        monkeypatch.setattr(scene, name, most)
    page = Onlooker(Source.of_object(nx.cycle_graph(100)), max_length=None, tab="cycles")
    settled(page.state)
    (row,) = page.rows("Cycles")
    assert "… 89 more …" in row["vertices"] and row["vertices"].count("–") == 12
    assert "not lit, as it leaves the part that is drawn" in page.text
    listed = page.tab._pages.page.text("json", 1, Deadline(), {})
    assert len(json.loads(listed)["rows"][0]["vertices"]) == 100


def test_a_list_says_that_its_weights_are_products():
    page = Onlooker(Source.of_text("a->b 2\nb->a 5"), max_length=2, weight="weight", tab="cycles")
    settled(page.state)
    assert page.rows("Cycles")[0]["weight"] == "10" and "is the product of weight" in page.text
