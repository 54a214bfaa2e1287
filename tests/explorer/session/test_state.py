import io
import json
from urllib.parse import parse_qsl

import holoviews as hv
import networkx as nx
import pytest

import cyclescope as cs
from cyclescope.readers import File
from cyclescope_explorer import Explorer, plots
from cyclescope_explorer.answers import exports
from cyclescope_explorer.answers.modes import MODES
from cyclescope_explorer.answers.wording import result_table
from cyclescope_explorer.plots.scene import scene_of
from cyclescope_explorer.serving.address import open_address, write_address
from cyclescope_explorer.session.generators import GENERATORS, generated
from cyclescope_explorer.session.scripts import script
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.session.state import COUNT, State
from sessions import opened, settled


def test_a_bad_file_keeps_the_graph_and_its_results():
    state = opened(Source.of_sample("petersen"))
    before = (state.instance, state.answers[COUNT])
    state.open(Source.of_file(File("empty.csv", b"")))
    assert "empty" in settled(state).message
    assert (state.instance, state.answers[COUNT]) == before


def test_a_changed_control_makes_the_answer_out_of_date():
    state = opened(Source.of_sample("les-miserables"), max_length=4)
    assert state.is_current(state.answers[COUNT])
    state.thin(3)
    assert not state.is_current(state.answers[COUNT])
    state.thin(1)
    assert state.is_current(state.answers[COUNT])


@pytest.mark.parametrize("mode", MODES)
def test_the_python_lines_repeat_the_count(mode):
    source = Source.of_sample("karate-club")
    state = opened(
        source,
        mode=mode,
        max_length=4,
        threshold=2,
        oriented=True,
        through="0",
        source="1",
        sign="weight",
        label="club",
        rel_error=0.1,
    )
    state.count()
    answer, names = settled(state).answers[COUNT], {}
    exec(script(answer), names)
    assert result_table(names["result"]).equals(result_table(answer.result))


def test_typed_text_stays_text_in_the_python_lines():
    state, names = opened(Source.of_text('source,target\n\'),b\nb,""""\n')), {}
    exec(state.instance.python, names)
    assert set(names["graph"].names) == {"')", "b", '"'}


@pytest.mark.parametrize("kind", GENERATORS)
def test_an_address_brings_the_view_back(kind):
    state = opened(generated(kind, 6, 3), max_length=5, oriented=True, mode="paths", method="sieve")
    again, names = State(), {}
    open_address(again, dict(parse_qsl(write_address(state)[1:])), None)
    exec(settled(again).instance.python, names)
    assert again.question == state.question
    assert nx.utils.graphs_equal(names["graph"].to_networkx(), state.instance.graph.to_networkx())


@pytest.mark.parametrize(
    "query",
    [
        "sample=../pyproject.toml",
        "file=README.md",
        "generate=complete&size=99999",
        "length=0",
        "mode=x",
        "threshold=nan",
        "cut=[1]",
        "filter=weight>3",
    ],
)
def test_a_bad_address_gets_a_message_and_the_first_sample(query):
    state = State()
    open_address(state, dict(parse_qsl(query)), None)
    assert "This address cannot be used" in settled(state).message
    assert state.instance.title == "Les Misérables"


def test_exported_graphml_reads_back_with_its_strengths():
    graph = cs.thin(cs.sample_graph("contacts"), 5)
    again = cs.read_graph(io.BytesIO(exports.as_graphml(graph)))
    assert cs.count_cycles(again, 5, weight="multiplicity") == cs.count_cycles(
        graph, 5, weight="multiplicity"
    )


def test_exports_keep_every_digit():
    table = result_table(cs.count_cycles([(1, 1, 10**30 + 1)], weight="weight"))
    assert json.loads(exports.as_json(table, {}))["rows"] == [{"length": 1, "count": 10**30 + 1}]
    assert exports.as_csv(table, {"graph": "@x"}).split() == [
        "length,count,setting_graph",
        f"1,{10**30 + 1},'@x",
    ]


def test_a_large_graph_shows_a_part_and_says_so():
    graph = cs.as_graph(nx.barabasi_albert_graph(9000, 3, seed=1))
    assert "best-connected" in scene_of(graph).caption
    assert {8999, *graph.tails[graph.heads == 8999]} <= set(scene_of(graph, 8999).vertices)


def test_two_explorers_are_independent():
    one, two = Explorer(nx.complete_graph(4)), Explorer(nx.cycle_graph(5), max_length=5)
    one.max_length = 3
    settled(two._state)
    assert (one.max_length, two.max_length, one.graph.n_edges, two.result[5]) == (3, 5, 6, 1)


def test_plots_of_nothing_render():
    empty = cs.as_graph([])
    figures = [
        plots.plot_graph(empty),
        plots.plot_counts(cs.count_cycles(empty, 3)),
        plots.plot_signs(cs.count_signed_cycles(empty, 3)),
        plots.plot_negative_share(cs.count_signed_cycles(empty, 3)),
        plots.plot_estimates(cs.estimate_cycles(empty, 3)),
        plots.plot_path_matrix(cs.path_matrix(empty, 3)),
        plots.plot_growth([], []),
    ]
    assert all(hv.render(figure).renderers for figure in figures)
