"""What is lit up, listed and downloaded belongs to the graph and the question that were counted."""

import csv
import io
import json
from itertools import pairwise

import networkx as nx
import pytest

from cyclescope.for_apps import EdgeFilter
from cyclescope_explorer.session.pages import Pages
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.session.spotlight import Spotlight
from cyclescope_explorer.session.state import State
from sessions import counted, opened, settled

K6 = nx.complete_graph("abcdef")
WEIGHTED = [(u, v, 1 if "f" in (u, v) else 2) for u, v in K6.edges]
WHEEL = nx.relabel_nodes(nx.wheel_graph(5), str)
TIMED = "source,target,t\na,b,1\nb,c,2\nc,a,3\nc,d,4\nd,e,9\ne,c,5\n"


def lit(source, length, **settings):
    state = State()
    spotlight = Spotlight(state)
    counted(opened(source, state, max_length=length, **settings))
    spotlight.light(length)
    return settled(state), spotlight


def edge_set(route):
    return frozenset(frozenset(step) for step in pairwise(route))


def cycles_of(cycles, length):
    return {edge_set([*cycle, cycle[0]]) for cycle in cycles if len(cycle) == length}


def shown(spotlight):
    return edge_set(spotlight.scene.names[place] for place in spotlight.routes[spotlight.shown])


@pytest.mark.parametrize(
    ("edges", "settings", "expected"),
    [
        (WEIGHTED, {"threshold": 2}, nx.simple_cycles(K6.subgraph("abcde"))),
        (WEIGHTED, {"filters": (EdgeFilter("weight", 2),)}, nx.simple_cycles(K6.subgraph("abcde"))),
        (K6, {"cuts": (("a", "b"),)}, nx.simple_cycles(nx.restricted_view(K6, [], [("a", "b")]))),
        (K6, {"oriented": True}, nx.simple_cycles(K6)),
        (WHEEL, {"chordless": True}, nx.chordless_cycles(WHEEL)),
    ],
)
def test_the_examples_are_all_that_was_counted_and_say_how_many(edges, settings, expected):
    expected, seen = cycles_of(expected, 4), set()
    state, spotlight = lit(Source.of_object(edges), 4, **settings)
    for number in range(1, len(expected) + 1):
        assert spotlight.caption.endswith(f"example {number} of {len(expected)}")
        seen.add(shown(spotlight))
        spotlight.step(1)
        settled(state)
    assert (seen, spotlight.shown) == (expected, 0)


def test_examples_in_time_order():
    source = Source.of_text(TIMED).with_options(directed=True)
    _, spotlight = lit(source, 3, time="t")
    assert spotlight.caption == "Time-ordered cycle of length 3, example 1 of 1"
    assert shown(spotlight) == edge_set("abca")


def test_an_example_outside_the_part_that_is_drawn_moves_the_drawing():
    graph = nx.star_graph(12_500)
    nx.add_cycle(graph, ring := [f"r{i}" for i in range(40)])
    _, spotlight = lit(Source.of_object(graph), 40)
    assert spotlight.caption.endswith("example 1 of 1")
    assert shown(spotlight) == edge_set([*ring, ring[0]])


SIGNED = "source,target,s,z\na,b,1,1\nb,c,-1,1\nc,a,1,-1\nc,d,1,1\nd,a,1,1\n"


@pytest.mark.parametrize(
    ("settings", "change", "stays"),
    [
        ({}, {"max_length": 2}, False),
        ({}, {"max_length": 5}, True),
        ({}, {"max_length": None}, True),
        ({}, {"method": "johnson"}, True),
        ({}, {"avoid": ("a",)}, False),
        ({}, {"mode": "paths"}, False),
        ({"mode": "signs", "sign": "s"}, {"sign": "z"}, False),
        ({"mode": "path-matrix"}, {"max_length": 4}, False),
    ],
)
def test_a_lit_route_lasts_as_long_as_it_is_an_answer(settings, change, stays):
    state, spotlight = lit(Source.of_text(SIGNED), 3, **settings)
    assert spotlight.routes
    state.param.update(change)
    assert bool(spotlight.routes) == bool(spotlight.caption) == stays
    settled(state)
    assert bool(spotlight.routes) == stays


def test_a_cycle_lit_from_an_old_count_goes_with_that_count():
    state, spotlight = lit(Source.of_object(K6), 4)
    state.max_length = 3
    spotlight.light(4)
    assert spotlight.length == 4
    settled(state)
    assert (spotlight.length, spotlight.routes) == (None, [])


def paged(source, **settings):
    state = opened(source, **settings)
    pages = Pages(state)
    pages.open(counted(state))
    return settled(state), pages


@pytest.mark.parametrize("settings", [{}, {"oriented": True}, {"mode": "chance"}])
def test_the_pages_hold_each_cycle_once(settings):
    state, pages = paged(Source.of_object(K6), max_length=5, **settings)
    routes = []
    for _ in range(3):
        routes += [entry.route for entry in pages.page.entries]
        pages.turn(1)
        settled(state)
    assert len(routes) == pages.page.total == 20 + 45 + 72
    assert set(map(edge_set, routes)) == {
        edge_set([*cycle, cycle[0]]) for cycle in nx.simple_cycles(K6, 5)
    }
    pages.choose_length(4)
    settled(state)
    assert {edge_set(e.route) for e in pages.page.entries} == cycles_of(nx.simple_cycles(K6), 4)


def test_a_download_that_is_cut_short_says_so():
    state, pages = paged(Source.of_object(K6), max_length=4, cuts=(("a", "b"),))
    files = {}
    for form, limit in (("csv", 1000), ("json", 20)):
        pages.write(form, limit, files.__setitem__)
        settled(state)
    rows = list(csv.reader(io.StringIO(files["cyclescope-cycles.csv"])))
    assert len(rows) - 1 == (20 - 4) + (45 - 12)
    saved = json.loads(files["cyclescope-cycles-first-20.json"])
    assert [row["length"] for row in saved["rows"]] == [3] * 16 + [4] * 4
    assert (saved["settings"]["complete"], saved["settings"]["cut"]) == (False, ["a – b"])
