"""Someone who presses things at random meets no crash, and is never shown a wrong count."""

import random
import time
from collections import Counter

import networkx as nx
import pytest
from bokeh.document import Document

from cyclescope_explorer.answers.modes import MODES
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.session.state import COUNT
from cyclescope_explorer.views.shell import Session
from cyclescope_explorer.views.tabs import TABS

TEXTS = ["a b 1\nb c -2\nc a 3\nc d 2\nd a 1", "a b", "a a\na b\nb c\nc a", "a,b\nc"]


def actions(session, choose):
    state, spotlight = session.state, session.spotlight
    names = [str(name) for name in state.instance.opened.graph.names]
    return [
        lambda: state.open(
            Source.of_sample(choose(["petersen", "karate-club", "caffeine"])), max_length=5
        ),
        lambda: state.open(Source.of_text(choose(TEXTS))),
        lambda: state.choose_mode(choose(list(MODES))),
        lambda: state.pick(choose(names)),
        lambda: state.selected and state.ask_of_selected(choose(["source", "target"])),
        lambda: state.cut(choose(list(state.instance.opened.graph.to_networkx().edges))),
        lambda: state.undo_cut(),
        lambda: COUNT in state.answers and state.keep_result(),
        lambda: state.bring_back(choose(list(state.shelf))),
        lambda: state.param.update(through=choose(names), source=choose(names)),
        lambda: state.thin(choose([None, 2, 3, 99])),
        lambda: state.param.update(max_length=choose(range(1, 8))),
        lambda: state.param.update(oriented=not state.oriented),
        lambda: state.param.update(method=choose(state.param.method.objects)),
        lambda: state.param.update(weight=choose([None, *state.instance.opened.edge_attributes])),
        lambda: state.param.update(tab=choose(TABS).name),
        lambda: state.param.update(dark=not state.dark),
        lambda: spotlight.light(choose(range(1, 7))),
        lambda: spotlight.find(choose(names)),
        lambda: spotlight.step(1),
        state.count,
        state.count,
        state.stop,
    ]


@pytest.mark.parametrize("seed", range(2))
def test_a_random_walk(seed, caplog):
    session, choose = Session(), random.Random(seed).choice
    state, document = session.state, Document()
    state.open(Source.of_sample("petersen"))
    state.await_jobs(("open", "run"), None)
    for part in (session.controls, session.workspace):
        document.add_root(part.get_root(document))
    for _ in range(80):
        choose(actions(session, choose))()
        for _ in range(choose([0, 30])):
            time.sleep(0.01 if len(state.jobs) else 0)
            state.poll()
        assert "Something went wrong" not in f"{state.message} {state.expected}"
        answer = state.answers.get(COUNT)
        if answer and state.is_current(answer) and (state.mode, state.weight) == ("cycles", None):
            graph = state.instance.graph.to_networkx()
            listed = Counter(map(len, nx.simple_cycles(graph, state.max_length)))
            for length in range(3, len(answer.result) + 1):
                assert answer.result[length] == listed[length] * (1 + state.oriented)
    state.jobs.drop_all()
    assert [record for record in caplog.records if record.levelname != "INFO"] == []
