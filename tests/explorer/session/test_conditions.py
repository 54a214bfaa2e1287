"""A condition reaches the library, the link, the exports and Python from its one row of fields."""

from urllib.parse import parse_qsl

import cyclescope as cs
from cyclescope_explorer.answers.exports import question_settings
from cyclescope_explorer.serving.address import read_address, write_address
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.views.answers import headline, sentence
from sessions import opened


def test_avoid():
    state = opened(Source.of_sample("complete"), max_length=3, avoid=("1", "no, one"))
    answer, left = state.answers["counts"], state.instance.graph.n_vertices - 1
    assert answer.result[3] == left * (left - 1) * (left - 2) // 6
    assert "cycles avoiding 1, no, one" in sentence(answer)
    assert "the graph has no" in headline(answer)
    assert question_settings(answer.question)["avoid"] == ["1", "no, one"]
    link = dict(parse_qsl(write_address(state)[1:]))
    assert read_address(link, None)[1]["avoid"] == ("1", "no, one")
    graph = state.instance.graph
    assert eval(answer.question.python(graph), {"cs": cs, "graph": graph}) == answer.result
