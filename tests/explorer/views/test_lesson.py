from itertools import product
from urllib.parse import parse_qsl

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cyclescope as cs
import oracle
from cyclescope.experiments import lesson
from cyclescope_explorer.serving.address import open_address, write_address
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.session.spotlight import Spotlight
from cyclescope_explorer.session.state import State
from cyclescope_explorer.views.tabs.lesson import LessonTab, Sketch
from cyclescope_explorer.views.tabs.lesson.course import Course
from cyclescope_explorer.views.tabs.lesson.script import script
from cyclescope_explorer.views.tabs.lesson.sketch import SKETCHES

SQUARE = SKETCHES["Square with a diagonal"]


def opened(query):
    state = State()
    open_address(state, dict(parse_qsl(query.removeprefix("?"))), None)
    state.await_jobs(("open", "run"), None)
    return LessonTab(state, Spotlight(state))


@pytest.mark.parametrize("title", SKETCHES)
def test_each_small_graph_opens_on_a_step_that_counts_something(title):
    assert Course(SKETCHES[title]).step.value > 0


@given(oracle.graphs(most=6), st.integers(3, 6))
def test_the_total_and_johnsons_list_agree_with_brute_force(graph, length):
    if len(graph) >= 2:
        course = Course(Sketch.of_graph(cs.as_graph(graph), length))
        expected = sum(len(cycle) == course.sketch.length for cycle in oracle.cycles(graph))
        assert course.n_cycles == len(set(course.listed)) == expected
        assert Sketch.of_link(course.sketch.link) == course.sketch
        course.go_to(len(course.steps))
        assert "agree" in script(course)["verdict"]


@pytest.mark.parametrize("title", ["House", "One-way streets"])
def test_the_walks_shown_are_those_that_a_step_counts(title):
    sketch = SKETCHES[title]
    network = (nx.DiGraph if sketch.directed else nx.Graph)(list(sketch.edges))
    for step in Course(sketch).steps:
        closed = [(*walk, walk[0]) for walk in product(step.members, repeat=4)]
        walks = [walk for walk in closed if nx.is_path(network, walk)]
        assert list(lesson.walks_inside(sketch.graph, step.members, 4)) == walks
        assert step.trace == len(walks)


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("−18", "Right!"),
        (" - 18", "Right!"),
        ("18", "Only the sign"),
        ("0", "may turn back"),
        ("", "whole number"),
        ("1.5", "whole number"),
        ("many", "whole number"),
    ],
)
def test_a_step_is_hidden_until_a_prediction_is_checked(typed, said):
    # Five edges add 2 each. A triangle's eigenvalues 2, -1 and -1 give 18 walks of 4 edges.
    course = Course(SQUARE)
    course.go_to(5)
    before = script(course)
    assert "18" not in str(before) and before["sum"].endswith("10")
    course.check(typed)
    after = script(course)
    assert said in after["verdict"]
    assert after["sum"].endswith("10" if said == "whole number" else "−8")


def test_a_long_running_total_keeps_its_sum():
    course = Course(Sketch.of_graph(cs.as_graph(nx.complete_graph(6)), 4))
    for place in (11, 12, 13, len(course.steps)):
        course.go_to(place)
        terms, total = script(course)["sum"].split(":")[1].replace("−", "-").split("=")
        terms = "".join(terms.replace(",", "").split()).replace("-", "+-").strip("+").split("+")
        assert sum(map(int, terms)) == int(total)
    assert int(total) == 6 * 5 * 4 * 3


@pytest.mark.parametrize("is_on_a_file", [False, True])
def test_a_link_keeps_the_teachers_edits(is_on_a_file):
    teacher = opened("tab=lesson")
    if is_on_a_file:
        teacher.state.open(Source.of_text("a b"))
        teacher.state.await_jobs(("open", "run"), None)
    for move in [("grow", None), ("flip", [2, 0]), ("direct", True), ("length", "5")]:
        teacher.move(*move)
    shown = opened(write_address(teacher.state)).board.content
    assert shown["edges"] == [(0, 1), (0, 3), (1, 2), (2, 3)]
    assert (shown["names"], shown["directed"], shown["length"]) == (tuple("ABCDE"), True, 5)


def test_an_edit_stays_at_the_total_and_another_graph_starts_afresh():
    tab = opened("tab=lesson")
    tab.move("go", 99)
    tab.move("flip", [1, 3])  # This makes it one of the ready graphs.
    assert tab.board.content["heading"] == "The total: 3 cycles of length 4"
    tab.move("choose", "House")
    assert tab.board.content["heading"].startswith("Step 1 of")


def test_choosing_another_graph_can_be_undone():
    tab = opened("tab=lesson&lesson=3_undirected_AB-BC-CA")
    tab.move("choose", "House")
    tab.move("undo", None)
    assert tab.board.content["edges"] == [(0, 1), (0, 2), (1, 2)]


def test_the_open_graph_is_offered_if_it_fits_and_keeps_its_names():
    tab = opened("tab=lesson")
    assert "The open graph" not in tab.board.content["titles"]
    tab.state.open(Source.of_object([("a_b", "50%"), ("50%", "<é>"), ("<é>", "a_b")]))
    tab.state.await_jobs(("open", "run"), None)
    tab.move("choose", "The open graph")
    assert opened(write_address(tab.state)).board.content["names"] == ("a_b", "50%", "<é>")


@pytest.mark.parametrize(
    "link", ["x", "4_undirected_AZ", "9_directed_AB-BC", "3_directed_AB_one", "3_directed_A"]
)
def test_a_bad_link_is_named(link):
    assert f"'{link}' will not do for its 'lesson'" in opened(f"lesson={link}").state.message


def test_the_open_graph_stays_chosen_if_it_is_also_a_ready_one():
    tab = opened("tab=lesson")
    tab.state.open(Source.of_object(SKETCHES["Two squares"].graph))
    tab.state.await_jobs(("open", "run"), None)
    for title in ("The open graph", "Two squares", "The open graph"):
        tab.move("choose", title)
        tab.move("show", None)
        assert tab.board.content["title"] == title


@given(st.lists(st.sampled_from([("advance", None), ("step", -1), ("go", 99), ("flip", [1, 3])])))
def test_the_state_holds_the_pupils_progress(moves):
    tab = LessonTab(state := State(), Spotlight(state))
    for move in moves:
        tab.move(*move)
    other = State(lesson=state.lesson, lesson_step=state.lesson_step)
    again = LessonTab(other, Spotlight(other))
    assert again.board.content | {"can": None} == tab.board.content | {"can": None}


@pytest.mark.parametrize(
    ("step", "heading", "is_asking"),
    [
        ("3", "Step 3 of", True),
        ("3-shown", "Step 3 of", False),
        ("total", "The total", False),
        ("99-shown", "The total", False),
        *[(junk, "Step 1 of", True) for junk in ("", "0", "-2", "²", "<b>", "9" * 5000)],
    ],
    ids=lambda value: str(value)[:10],
)
def test_the_lesson_follows_any_step_that_the_state_is_given(step, heading, is_asking):
    tab = LessonTab(state := State(), Spotlight(state))
    tab.move("go", 6)
    state.lesson_step = step
    assert tab.board.content["heading"].startswith(heading)
    assert tab.board.content.get("is_asking", False) == is_asking
