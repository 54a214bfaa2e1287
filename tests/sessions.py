"""Drives the app's state without a browser."""

import time

from cyclescope_explorer.session.state import State


def settled(state):
    deadline = time.monotonic() + 300
    while len(state.jobs):
        assert time.monotonic() < deadline
        time.sleep(0.01)
        state.poll()
    return state


def opened(source, /, state=None, **settings):
    state = state or State()
    state.open(source, **settings)
    return settled(state)


def counted(state):
    state.count(confirmed=True)
    return settled(state).answers["counts"]


def until(state, is_so):
    deadline = time.monotonic() + 120
    while not is_so():
        assert time.monotonic() < deadline
        time.sleep(0.01)
        state.poll()
