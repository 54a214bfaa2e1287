"""A reload brings the view back, within limits, and only to the same visitor."""

from types import SimpleNamespace
from urllib.parse import parse_qsl

import pytest

from cyclescope.for_apps import EdgeFilter, File
from cyclescope_explorer.serving import visits
from cyclescope_explorer.serving.address import open_address, write_address
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.session.state import COUNT, State
from sessions import opened, settled

PRIVATE = Source.of_file(File("private.txt", b"a b\nb c\nc a\n"))


def at_the_address_of(state, shelf=None, usual=None):
    again = State()
    again.shelf = shelf or again.shelf
    open_address(again, dict(parse_qsl(write_address(state)[1:])), usual)
    return settled(again)


@pytest.mark.parametrize("source", [PRIVATE, Source.of_sample("petersen")])
def test_a_reload_counts_nothing_again(source):
    state = opened(source, max_length=5, tab="cycles")
    state.keep_result()
    again = at_the_address_of(state, state.shelf)
    assert again.answers[COUNT].result is state.answers[COUNT].result
    assert (again.tab, again.compared, again.question) == ("cycles", state.compared, state.question)


def test_the_address_of_a_file_gives_a_stranger_nothing():
    state = opened(PRIVATE)
    stranger = at_the_address_of(state, usual=Source.of_sample("petersen"))
    assert "private" not in write_address(state)
    assert [view.source.name for view in stranger.shelf] == ["Petersen graph"]
    assert "Open the file again" in stranger.message
    with_the_file = at_the_address_of(state, usual=PRIVATE)
    assert with_the_file.instance.title == "private.txt"
    assert "but not its question" in with_the_file.message


def test_a_link_keeps_the_filters_and_the_cuts():
    filters = (EdgeFilter("amount", 200, 9000), EdgeFilter("date", most="2024-03-01"))
    cuts = (("Yew Print", "Hazel Metals"),)
    state = opened(Source.of_sample("payments"), filters=filters, cuts=cuts, chordless=True)
    again = at_the_address_of(state)
    assert (again.question, again.instance.title) == (state.question, state.instance.title)
    assert (again.instance.kept == state.instance.kept).all()
    assert not state.instance.kept.all()


def go(state, address):
    open_address(state, dict(parse_qsl(address[1:])), None)
    return settled(state)


def test_two_pages_on_one_file_keep_their_own_views():
    one = opened(PRIVATE, max_length=3)
    two = at_the_address_of(one, one.shelf)
    two.reread(directed=True)
    settled(two).max_length = 5
    settled(two)
    for state in (one, two, one):
        again = at_the_address_of(state, one.shelf)
        assert (again.instance, again.question) == (state.instance, state.question)
        assert again.answers[COUNT].result is state.answers[COUNT].result
    assert one.instance != two.instance


def test_back_and_forward_bring_each_view_back():
    state, visited = opened(Source.of_sample("petersen"), max_length=5), []
    for step in (
        lambda: state.param.update(tab="cycles", avoid=("0",)),
        lambda: state.open(PRIVATE, max_length=3),
        lambda: state.cut(("a", "b")),
        lambda: state.reread(directed=True),
        lambda: state.type_edges("a-b"),
        lambda: state.type_edges("a-b-c"),
    ):
        step()
        visited.append((write_address(settled(state)), shown(state)))
    for address, expected in (*visited[::-1], *visited):
        assert shown(go(state, address)) == expected
        assert write_address(state) == address
    state.close()
    assert "Open the file again" in go(state, visited[-1][0]).message


def shown(state):
    graph = (state.instance.title, state.instance.summary)
    return graph, state.question, state.tab, state.settled_count.result


@pytest.mark.parametrize("source", [PRIVATE, Source.of_sample("petersen")])
def test_the_order_the_layout_and_the_lessons_step_survive(source):
    own = {"sort": "total:a&b", "layout": "layers", "lesson_step": "4"}
    state = opened(source, **own)
    again = at_the_address_of(state, None if source.address else state.shelf)
    assert {name: getattr(again, name) for name in own} == own
    state.tab = "lesson"
    assert at_the_address_of(state).lesson_step == "4"


@pytest.mark.filterwarnings("ignore:The graph has no vertex")
def test_a_long_watch_list_makes_no_long_address():
    watched = ("0", *(f"account {n}" for n in range(9000)))
    state = opened(Source.of_sample("petersen"), any_of=watched)
    assert len(write_address(state)) < 100
    assert at_the_address_of(state, state.shelf).any_of == watched
    assert "too long for a link" in at_the_address_of(state).message


def test_a_link_to_a_molecule_asks_what_it_says():
    state = go(State(), "?sample=caffeine&length=9")
    assert sum(state.settled_count.result.values()) == 3
    assert not go(State(), "?sample=caffeine").rings
    assert at_the_address_of(opened(Source.of_sample("caffeine"))).rings


def shelf(n_bytes=0):
    return SimpleNamespace(n_bytes=n_bytes)


def test_a_shelf_is_held_for_its_own_key_and_for_a_while():
    now = [0]
    held = visits.Visits(lambda: now[0])
    key, own = held.arrive(["planted"], shelf())
    assert key != "planted"
    assert held.arrive(["planted"], shelf())[1] is not own
    for absence, is_held in ((visits.SECONDS_HELD - 1, True), (visits.SECONDS_HELD + 1, False)):
        now[0] += 10 * visits.SECONDS_HELD  # With the page open.
        held.leave(key)
        now[0] += absence
        assert (held.arrive(["other", key], shelf())[1] is own) == is_held


def test_who_left_first_makes_room():
    held = visits.Visits(iter(range(99)).__next__)
    keys = [held.arrive([], shelf(visits.MOST_BYTES_OF_THE_ABSENT // 2))[0] for _ in range(3)]
    for key in keys:
        held.leave(key)
    assert [held.arrive([key], shelf())[0] == key for key in keys] == [False, True, True]
