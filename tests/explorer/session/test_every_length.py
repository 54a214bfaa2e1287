from urllib.parse import parse_qsl

import networkx as nx
import pytest

from cyclescope.methods.bounds import AtLeast
from cyclescope_explorer import Explorer
from cyclescope_explorer.answers.question import Question
from cyclescope_explorer.serving.address import open_address, write_address
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.session.state import COUNT, State


def visited(query):
    state = State()
    open_address(state, dict(parse_qsl(query)), Source.of_object(nx.cycle_graph(30)))
    state.await_jobs(("open", "run"), 60)
    return state


@pytest.mark.parametrize(("seconds", "length"), [(0.9, None), (1.1, 8), (AtLeast(0.1), 8)])
def test_every_length_opens_if_it_is_known_to_be_quick(monkeypatch, seconds, length):
    monkeypatch.setattr(Question, "forecast", lambda *_: {"johnson": seconds})
    state = visited("theme=dark")
    answer = state.answers[COUNT]
    assert (state.max_length, len(answer.result)) == (length, length or 30)
    assert state.is_current(answer)


@pytest.mark.parametrize(
    ("query", "length"),
    [("sample=petersen", 10), ("sample=petersen&length=6", 6), ("generate=ring&size=12", 8)],
)
def test_a_link_opens_with_a_bound_unless_it_says_otherwise(query, length):
    assert visited(query).max_length == length


def test_a_link_keeps_every_length():
    state = visited("generate=ring&size=12&length=all")
    assert state.answers[COUNT].result[12] == 1
    assert write_address(state) == "?generate=ring&size=12&length=all"


@pytest.mark.parametrize("mode", ["estimate", "path-matrix"])
def test_a_mode_that_needs_a_length_takes_the_sliders(mode):
    state = visited("sample=petersen&length=4")
    state.choose_every_length(True)
    state.choose_mode(mode)
    assert state.question.max_length == 4
    state.choose_mode("cycles")
    assert state.question.max_length is None


def test_a_notebook_opens_at_the_sliders_length():
    explorer = Explorer(nx.complete_graph(4))
    assert explorer.result[explorer.max_length] == 0
