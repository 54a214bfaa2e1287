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
