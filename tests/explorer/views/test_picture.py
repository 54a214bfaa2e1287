"""What the drawing shows, read from the Bokeh models that a page would get."""

import holoviews as hv
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from bokeh.document import Document

import cyclescope as cs
from cyclescope_explorer import plots
from cyclescope_explorer.plots.scene import scene_of
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.views.report import as_report
from cyclescope_explorer.views.shell import Session
from sessions import opened, settled

LOOP = "from to sign weight\nrain soil + 3\nsoil crop + 3\ncrop rain - 3\ncrop weed - 1\n"


class Page:
    def __init__(self, source, **settings):
        self.session = Session()
        self.state = opened(source, self.session.state, **settings)
        self.root = self.session.view("page").get_root(Document())

    def marks(self, layer):
        return next(iter(self.root.select({"name": layer}))).data_source.data

    def text(self):
        return " ".join(getattr(model, "markup", "") for model in self.root.references())


def test_a_lit_cycle_keeps_its_arrows_and_signs_in_the_report_too():
    page = Page(Source.of_text(LOOP).with_options(directed=True))
    page.session.spotlight.show_route(("rain", "soil", "crop", "rain"), "The loop")
    written = "rain (+)→ soil (+)→ crop (−)→ rain"
    assert written in page.text()
    assert page.marks("signs")["sign"] == ["+", "+", "−"]
    vertices, lit = page.marks("vertices"), page.marks("lit")
    assert [vertices["label"][v] for v in page.marks("rings")["place"]] == ["rain", "soil", "crop"]
    # A triangle points up before it is turned.
    pointing = 1j * np.exp(1j * np.radians(page.marks("lit_arrows")["angle"]))
    along = lit["x1"] - lit["x0"] + 1j * (lit["y1"] - lit["y0"])
    assert pointing == pytest.approx(along / abs(along), abs=1e-4)
    report = as_report(page.state, page.state.answers["counts"], {}, "", page.session.spotlight)
    assert written in report


@pytest.mark.parametrize(
    "narrow", [lambda state: state.thin(2), lambda state: state.cut(("crop", "weed"))]
)
def test_an_edge_that_is_left_out_fades_and_nothing_moves(narrow):
    page = Page(Source.of_text(LOOP).with_options(directed=True))
    before = dict(page.marks("vertices"))
    narrow(page.state)
    settled(page.state)
    after, alpha = page.marks("vertices"), np.sort(page.marks("edges")["alpha"])
    assert alpha[0] < alpha[1] / 4 and alpha[1] == alpha[3]
    assert [name for name, a in zip(after["label"], after["alpha"], strict=True) if a < 1] == [
        "weed"
    ]
    assert all(np.array_equal(before[axis], after[axis]) for axis in "xy")
    assert "Faded edges are not counted" in page.text()


def test_a_two_sided_graph_shows_its_sides():
    visits = pd.DataFrame([[1, 1, 0], [0, 1, 1]], ["Ann", "Bo"], ["inn", "fair", "mill"])
    page = Page(Source.of_object(cs.as_graph(visits, two_sided=True)))
    vertices = page.marks("vertices")
    squares = {
        n for n, m in zip(vertices["label"], vertices["marker"], strict=True) if m == "square"
    }
    assert squares == {"Ann", "Bo"}
    assert "■</span>&nbsp;row" in page.text()


@pytest.mark.parametrize("seed", range(12))
def test_sides_are_found_where_every_cycle_is_even(seed):
    graph = nx.gnm_random_graph(10, 9, seed)
    sides = scene_of(cs.as_graph(graph)).sides
    assert (sides is not None) == (nx.is_bipartite(graph) and not nx.is_forest(graph))
    halved = nx.bipartite.gnmk_random_graph(5, 6, 12, seed)
    scene = scene_of(cs.as_graph(nx.Graph(halved.edges)))
    assert (scene.sides.is_second[scene.ends].sum(axis=1) == 1).all()


def test_a_link_to_the_lesson_builds_no_plot_and_no_control():
    page = Page(Source.of_sample("petersen"), tab="lesson")
    kinds = {type(model).__name__ for model in page.root.references()}
    assert not kinds & {"GlyphRenderer", "CustomSelect"}
    page.state.tab = "counts"
    assert len(page.marks("vertices")["x"]) == 10


def test_no_legend_lies_over_the_data():
    graph = nx.complete_graph(5)
    nx.set_edge_attributes(graph, {(u, v): (-1) ** (u * v) for u, v in graph.edges}, "sign")
    signed = cs.count_signed_cycles(graph, 5, sign="sign")
    times = pd.DataFrame({"method": ["sieve", "johnson"], "length": 3, "seconds": 0.1})
    for plot in (
        plots.plot_signs(signed),
        plots.plot_negative_share(signed),
        plots.plot_race(times),
    ):
        figure = hv.render(plot, backend="bokeh")
        assert [legend in figure.above for legend in figure.legend] == [True]


def test_the_frame_holds_the_loops_too():
    page = Page(Source.of_text("a a\na b\nb c\nc a"))
    plot = next(model for model in page.root.references() if getattr(model, "match_aspect", False))
    assert {"edges", "vertices"} <= {renderer.name for renderer in plot.x_range.renderers}


def test_a_lone_label_is_no_title():
    assert not hv.render(plots.plot_growth([3, 4], [0.1, 0.5]), backend="bokeh").title.text


def test_plot_graph_gives_a_lit_cycle_its_arrows():
    figure = hv.render(plots.plot_graph(nx.DiGraph(["ab", "bc", "ca", "cd"]), "abc"))
    sources = [renderer.data_source.data for renderer in figure.renderers]
    assert [len(data["angle"]) for data in sources if "angle" in data] == [4, 3]
