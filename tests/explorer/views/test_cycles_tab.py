"""The Cycles tab: its orders, the chosen row's ring and records, and its downloads."""

import csv
import io
import json
import math
import re
import time
from itertools import pairwise
from unittest.mock import patch
from xml.etree import ElementTree

import networkx as nx
import pytest

from cyclescope.for_apps import Cancelled, Controls, EdgeFilter, best_rows
from cyclescope_explorer.plots.ring import MOST_DRAWN, plot_ring
from cyclescope_explorer.session import pages
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.views.fields import Menu
from cyclescope_explorer.views.parts import Saver, Table, Text
from onlooker import Onlooker
from oracle import SCORES
from sessions import settled, until

K5 = nx.complete_graph("abcde", nx.DiGraph)
for number, (u, v) in enumerate(K5.edges):
    K5[u][v].update(km=1 + number * 7 % 23, s=-1 if number % 3 else 1)
PARALLEL = "from,to,t,km\na,b,1,5\na,b,2,7\na,b,3,90\nb,c,2,1\nb,c,4,2\nc,a,3,10\n"


def page_of(edges=K5, sort="", **settings):
    is_text = isinstance(edges, str)
    source = Source.of_text(edges).with_options(directed=True) if is_text else None
    page = Onlooker(source or Source.of_object(edges), **({"max_length": 5} | settings))
    page.state.param.update(sort=sort, tab="cycles")
    settled(page.state)
    return page


def routes(page):
    return [re.split(" [→–] ", row["vertices"]) for row in page.rows("Cycles")]


def test_the_columns_that_are_read_lead_the_records():
    text = "from,to,note,t,km\na,b,x,1,5\nb,a,y,2,7\n"
    titles = page_of(text, "sum:least:km", time="t").rows("Records")[0]
    assert list(titles) == ["edge", "t", "km", "note", "record"]


def test_python_goes_with_its_button_when_the_list_is_empty():
    page = page_of(PARALLEL)
    page.press("Show as Python")
    assert "list_cycles" in page.text
    page.state.cut(("a", "b"))
    assert settled(page.state) and "list_cycles" not in page.text


def test_undirected_cycles_have_arrows_only_in_time_order():
    graph = nx.Graph([("a", "b", {"t": 1}), ("b", "c", {"t": 2}), ("c", "a", {"t": 3})])
    assert page_of(graph).rows("Cycles")[0]["vertices"].count(" – ") == 3
    assert page_of(graph, time="t").rows("Cycles")[0]["vertices"] == "a → b → c → a"


def values(route, column="km"):
    return [K5[u][v][column] for u, v in pairwise(route)]


def closed_cycles(graph=K5):
    return [[*cycle, cycle[0]] for cycle in nx.simple_cycles(graph)]


def menu(page, label):
    (own,) = (own for own in page.shown(Menu) if own.label == label)
    return own


def choose_row(page, place):
    (table,) = (own for own in page.shown(Table) if own.title == "Cycles")
    table._handle_msg({"row": place})
    settled(page.state)


def ring(page):
    (markup,) = (text.markup for text in page.shown(Text) if text.kind == "ring")
    return ElementTree.fromstring(markup) if markup else None


def marks(svg):
    return [text.text for text in svg.iter("text") if text.get("class") == "mark"]


def saved(page, label):
    with patch.object(Saver, "save") as save:
        page.press(label)
        settled(page.state)
    name, text = save.call_args.args
    text = text.removeprefix("\ufeff")
    return name, json.loads(text) if "json" in name else list(csv.DictReader(io.StringIO(text)))


def test_every_order_in_the_menu_is_that_of_brute_force():
    in_the_menu = {"geomean": "geometric mean", "min": "weakest edge"}
    scores = {in_the_menu.get(name, name): score for name, score in SCORES.items()}
    expected = {"length, longest first": (len, True), "length, shortest first": (len, False)}
    for name, score in scores.items():
        expected |= {f"km: {name}, largest first": (score, True)}
        expected |= {f"km: {name}, least first": (score, False)}
    page = page_of()
    offered = dict(menu(page, "Sort by").options)
    assert "s: sum, least first" in offered
    assert "s: product, least first" not in offered
    for title, (score, largest) in expected.items():
        menu(page, "Sort by").value = offered[title]
        settled(page.state)
        found = routes(page)
        page.press("Next page")
        settled(page.state)
        found += routes(page)
        best = sorted((score(values(route)) for route in closed_cycles()), reverse=largest)
        assert [score(values(route)) for route in found] == pytest.approx(best), title
        assert len({frozenset(pairwise(route)) for route in found}) == 84


@pytest.mark.parametrize("sort", ["", "sum:largest:km"])
@pytest.mark.parametrize("mode", ["cycles", "by-edge"])
def test_the_list_and_its_exports_follow_conditions_cuts_and_filters(sort, mode):
    narrowed = {"cuts": (("a", "b"),), "filters": (EdgeFilter("km", 3),)}
    page = page_of(sort=sort, mode=mode, negative=True, signs_in="s", all_of=("c",), **narrowed)
    expected = [
        route
        for route in closed_cycles(nx.restricted_view(K5, [], [("a", "b")]))
        if min(values(route)) >= 3 and math.prod(values(route, "s")) < 0 and "c" in route
    ]
    shown = routes(page)
    assert sorted(sorted(pairwise(r)) for r in shown) == sorted(
        sorted(pairwise(r)) for r in expected
    )
    opened = [route[:-1] for route in shown]
    name, rows = saved(page, "Download the list")
    assert name == "cyclescope-cycles.csv"
    assert [[v for k, v in row.items() if "vertex" in k and v] for row in rows] == opened
    assert {row["sign"] for row in rows} == {"negative"}
    document = saved(page, "As JSON")[1]
    assert [row["vertices"] for row in document["rows"]] == opened
    assert document["settings"].items() >= {"complete": True, "negative": True}.items()
    result = page.run_python(your_graph=K5)["result"]
    assert list(result["vertices"] if sort else result) == opened
    if sort:
        best = sorted((sum(values(route)) for route in expected), reverse=True)
        assert [int(row["score"]) for row in rows] == best


def test_a_mode_with_no_list_of_its_own_keeps_its_time_order_and_its_exact_length():
    assert len(routes(page_of(PARALLEL, mode="by-vertex", time="t", ties=True))) == 4
    matrix = page_of(mode="path-matrix", max_length=2, all_of=("a", "b"))
    assert [len(route) for route in routes(matrix)] == [3] * 3 * math.factorial(3)


def test_paths_are_sorted_too():
    page = page_of(sort="sum:least:km", mode="paths", source="a", target="e")
    expected = sorted(sum(values(path)) for path in nx.all_simple_paths(K5, "a", "e"))
    assert [sum(values(route)) for route in routes(page)] == expected
    assert "All 16 paths up to length 5, least sum of km first." in page.text
    assert page.run_python(your_graph=K5)["result"]["score"].tolist() == expected


def test_a_sorted_list_needs_no_count_and_more_can_be_asked_for():
    page = page_of(nx.complete_graph(7), "longest", max_length=4)
    page.state.max_length = 7
    until(page.state, lambda: "The first 100 cycles up to length 7" in page.text)
    assert saved(page, "Download the list")[0] == "cyclescope-cycles-best-100.csv"
    page.press("Next page")
    page.press("Find the first 1,000")
    settled(page.state)
    document = saved(page, "As JSON")[1]
    assert [row["length"] for row in document["rows"]] == [7] * 360 + [6] * 420 + [5] * 220
    assert document["settings"]["complete"] is False


@pytest.fixture
def endless():
    """Each search finds as many as this list says, and then goes on until it is ended."""
    n_found = [3]

    def search(graph, query, controls, by, k, *rest):
        found = best_rows(graph, query, Controls(), by, n_found[0], *rest)[0]
        try:
            while True:
                time.sleep(0.01)
                controls.deadline.check()
        except Cancelled:
            return found, False

    with patch.object(pages, "best_rows", search):
        yield n_found


def begin_a_search(page):
    page.state.sort = "sum:largest:km"
    until(page.state, lambda: page.state.jobs.get("search").stage)
    assert "Searching for cycles" in page.text


def test_a_stopped_search_is_the_best_so_far_and_a_worse_one_does_not_replace_it(endless):
    page = page_of()
    begin_a_search(page)
    page.state.stop()
    settled(page.state)
    assert "The best 3 cycles up to length 5 so far" in page.text
    assert "Partial" in page.text
    assert "Exact" not in page.text
    name, document = saved(page, "As JSON")
    assert name == "cyclescope-cycles-best-so-far.json"
    assert document["settings"].items() >= {"complete": False, "status": "stopped"}.items()
    assert "did not finish" in page.python
    endless[0] = 1
    page.press("Search to the end")
    page.state.stop()
    settled(page.state)
    assert len(routes(page)) == 3


def test_a_search_that_reaches_its_limit_says_so_and_can_be_finished(endless):
    with patch.object(pages, "_SECONDS_UNASKED", 0.05):
        page = page_of(sort="sum:largest:km")
    assert "It reached its time limit" in page.text
    with patch.object(pages, "best_rows", best_rows):
        page.press("Search to the end")
        settled(page.state)
    assert "All 84 cycles" in page.text


def test_a_search_ends_with_its_question_and_does_not_seem_to_run_once_displaced(endless):
    page = page_of()
    state = page.state
    begin_a_search(page)
    state.tab = "counts"
    state.jobs.start("search", lambda _: None, lambda _: None)
    state.tab = "cycles"
    assert "No cycle up to length 5 was found so far" in page.text
    page.press("Search to the end")
    state.tab = "counts"
    state.max_length = 4
    assert state.jobs.get("search") is None


@pytest.mark.parametrize(
    ("sort", "said"),
    [("sum:least:no:such", "no:such"), ("product:least:s", "logarithms"), ("?:", "84 cycles")],
)
def test_an_order_that_cannot_be_had_is_explained(sort, said):
    page = page_of(sort=sort)
    assert said in page.text
    assert page.state.sort == sort


def test_each_choice_of_parallel_records_shows_its_own():
    page, seen = page_of(PARALLEL, time="t", ties=True), []
    for place in range(len(routes(page))):
        choose_row(page, place)
        records = page.rows("Records")
        assert [row["edge"] for row in records] == list(
            map(" → ".join, pairwise(routes(page)[place]))
        )
        assert marks(ring(page)) == [row["km"] for row in records]
        seen.append("".join(sorted(row["record"] for row in records)))
    # Their times round the cycle are 1 2 3, 2 2 3, 3 2 3 and 3 4 3, and each rises from some start.
    assert sorted(seen) == ["035", "135", "235", "245"]


@pytest.mark.parametrize(
    ("sort", "settings", "numbers", "drawn"),
    [
        ("", {}, "012345", ["5…90", "1…2", "10"]),
        ("sum:largest:km", {}, "245", ["90", "2", "10"]),
        ("sum:largest:km", {"total": ("km", None, 18)}, "135", ["7", "1", "10"]),
        ("longest", {"total": ("km", None, 17)}, "0345", ["5", "1…2", "10"]),
    ],
)
def test_the_records_are_those_that_qualify_and_give_the_score(sort, settings, numbers, drawn):
    page = page_of(PARALLEL, sort, **settings)
    assert [row["record"] for row in page.rows("Records")] == list(numbers)
    assert marks(ring(page)) == drawn
    name, rows = saved(page, "Download the records")
    lines = PARALLEL.split()[1:]
    assert name == "cyclescope-records-of-cycle-1.csv"
    assert [",".join(row[k] for k in ("source", "target", "t", "km")) for row in rows] == [
        lines[int(number)] for number in numbers
    ]


def test_the_ring_has_signs_and_arrows_only_where_the_graph_has():
    signed = ring(page_of("from,to,sign,km\na,b,+,3\nb,a,-,4\n"))
    assert (marks(signed), len(list(signed.iter("polygon")))) == (["(+) 3", "(−) 4"], 2)
    bare = ring(page_of(nx.cycle_graph(4)))
    assert (marks(bare), list(bare.iter("polygon"))) == ([], [])


def test_names_titles_and_cells_stay_text():
    name, title = '<b x="1">&', "<i>km</i>"
    own = {title: 2, "note": "=1+1"}
    page = page_of(
        nx.DiGraph([(name, "b", own), ("b", name, own), ("b", "b", {title: 9})]),
        f"sum:least:{title}",
    )
    assert name in [own.text for own in ring(page).iter("title")]
    assert f"least sum of {title} first" in page.text
    assert f"The ring shows {title}." in page.text
    assert {row["note"] for row in saved(page, "Download the records")[1]} == {"'=1+1"}


@pytest.mark.parametrize("is_cycle", [True, False])
@pytest.mark.parametrize("length", [1, 2, 3, 8, MOST_DRAWN - 1, 1000])
def test_a_ring_of_any_length_is_drawn(length, is_cycle):
    route = [f"a rather long name, {i % (length + (not is_cycle))}" for i in range(length + 1)]
    svg = ElementTree.fromstring(plot_ring(route, ["1"] * length, is_cycle, True, "It"))
    names = [own.text for own in svg.iter("title")]
    assert len(names) == min(len(set(route)), MOST_DRAWN)
    assert (names[0], names[-1]) == (route[0], route[-1 - is_cycle])
    assert len(list(svg.iter("polygon"))) == len(names) - (not is_cycle)


def test_the_ring_goes_when_its_cycle_is_no_answer():
    page = page_of()
    choose_row(page, 49)
    assert len(marks(ring(page))) == 4
    page.state.max_length = 3
    assert (ring(page), page.session.spotlight.routes, page.rows("Records")) == (None, [], [])
    assert "Out of date" in page.text
    settled(page.state)
    assert len(marks(ring(page))) == 2
