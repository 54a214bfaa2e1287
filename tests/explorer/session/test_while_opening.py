"""Controls that are set while a graph is still being read."""

import threading

import networkx as nx
import pytest

from cyclescope_explorer.session.jobs import Resources
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.session.state import State
from sessions import opened, settled


@pytest.mark.parametrize("is_first", [True, False])
def test_they_outlive_the_reading(is_first):
    state = State(Resources(chores=(gate := threading.Lock())))
    if not is_first:
        opened(Source.of_sample("petersen"), state, max_length=5)
    with gate:
        state.open(Source.of_object(nx.complete_graph(4)), max_length=4)
        state.param.update(mode="paths", max_length=2, tab="file")
    assert dict(settled(state).settled_count.result) == {1: 6, 2: 12}
    assert state.tab == "file"


def test_another_reading_of_the_last_graph_does_not_drop_it():
    state = opened(Source.of_text("a b\nb c"), State(Resources(chores=(gate := threading.Lock()))))
    with gate:
        state.open(Source.of_sample("petersen"))
        state.reread(directed=True)
    assert settled(state).instance.graph.n_vertices == 10
    assert "still opening, so nothing was changed" in state.message
