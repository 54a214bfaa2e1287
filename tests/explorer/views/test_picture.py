"""What the drawing shows, read from the Bokeh models that a page would get."""

from itertools import permutations
from types import SimpleNamespace

import holoviews as hv
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from bokeh.document import Document

import cyclescope as cs
from cyclescope_explorer import plots
from cyclescope_explorer.plots.curves import points_along
from cyclescope_explorer.plots.marks import curves_in, edge_marks, lit_marks, vertex_marks
from cyclescope_explorer.plots.network import network_figure, refill
from cyclescope_explorer.plots.scene import scene_of
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.views.canvas import Canvas
from cyclescope_explorer.views.fields import Menu
from cyclescope_explorer.views.notices import NoticeList
from cyclescope_explorer.views.report import as_report
from cyclescope_explorer.views.shell import Session
from sessions import opened, settled

LOOP = "from to sign weight\nrain soil + 3\nsoil crop + 3\ncrop rain - 3\ncrop weed - 1\n"


class Page:
    def __init__(self, source, **settings):
        self.session = Session()
        self.state = opened(source, self.session.state, **settings)
        self.view = self.session.view("page")
        self.root = self.view.get_root(Document())
        settled(self.state)

    def marks(self, layer):
        return next(iter(self.root.select({"name": layer}))).data_source.data

    def text(self):
        notices = [item["markup"] for box in self.view.select(NoticeList) for item in box.items]
        return " ".join([*notices, *(getattr(m, "markup", "") for m in self.root.references())])

    @property
    def places(self):
        vertices = self.marks("vertices")
        return dict(zip(vertices["label"], vertices["x"] + 1j * vertices["y"], strict=True))

    def edges(self, column, layer="edges"):
        """By the names of their ends, from the bottom up."""
        names, marks = {z: name for name, z in self.places.items()}, self.marks(layer)
        curves = curves_in(marks)
        values = curves if column == "curve" else marks[column]
        return {(names[c[0]], names[c[3]]): own for c, own in zip(curves, values, strict=True)}

    def click(self, z):
        (canvas,) = self.view.select(Canvas)
        plot = next(m for m in self.root.references() if getattr(m, "match_aspect", False))
        canvas._on_tap(SimpleNamespace(x=z.real, y=z.imag, model=plot))

    @property
    def menu(self):
        return next(menu for menu in self.view.select(Menu) if menu.label == "Draw")

    def draw(self, how):
        self.menu.value = dict(self.menu.options)[how]
        settled(self.state)

    def press(self, label):
        for box in self.view.select(NoticeList):
            for item in box.items:
                box._handle_msg({"markup": item["markup"], "label": label})
        settled(self.state)


def directed(text, **settings):
    return Page(Source.of_text(text).with_options(directed=True), **settings)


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


def test_an_edge_that_is_left_out_fades_and_nothing_moves():
    page = Page(Source.of_text(LOOP).with_options(directed=True))
    before = dict(page.marks("vertices"))
    page.state.thin(2)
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


def test_a_cut_edge_is_crossed_out_and_nothing_moves():
    page = directed(LOOP)
    before = page.places
    page.state.cut(("rain", "soil"))
    settled(page.state)
    assert [ends for ends, dash in page.edges("dash").items() if dash == "dotted"] == [
        ("rain", "soil")
    ]
    assert page.marks("arrows")["marker"].count("x") == 1
    assert page.places == before and "×</span>&nbsp;cut" in page.text()
    page.state.undo_cut()
    assert "x" not in page.marks("arrows")["marker"]


def test_the_top_edge_is_the_heaviest_lies_on_top_and_crosses_no_vertex():
    page, top = Page(Source.of_sample("imports"), tab="ranking"), ("utils.log", "web.routes")
    *rest, last = page.edges("width").items()
    assert last[0] == top and last[1] > 2 * max(width for _, width in rest)
    assert page.edges("alpha")[top] == 1
    assert page.marks("edges")["colour"].count(page.edges("colour")[top]) == 1
    vertices = page.marks("vertices")
    assert {*np.array(vertices["label"])[vertices["is_named"] == 1]} == {*top}
    course = points_along(page.edges("curve")[top], np.linspace(0, 1, 50))
    assert min(abs(course - z).min() for name, z in page.places.items() if name not in top) > 0.06


@pytest.mark.parametrize("route", ["aa", "aba"])
def test_no_sign_of_a_lit_loop_or_pair_lies_on_an_arrow_or_a_vertex(route):
    page = directed("from to sign\na a -\na b +\nb a -\nb c +\nc d +\nd e +")
    page.session.spotlight.show_route(tuple(route), "")
    signs, arrows = (page.marks(k)["x"] + 1j * page.marks(k)["y"] for k in ("signs", "lit_arrows"))
    assert len(signs) == len(arrows) == len(route) - 1
    points = [*signs, *arrows, *page.places.values()]
    assert min(abs(u - v) for u, v in permutations(points, 2)) > 0.1  # About 20 pixels.


def test_signs_show_under_the_colours_of_a_ranking():
    page = directed(LOOP, tab="ranking")
    dashed = {ends for ends, dash in page.edges("dash").items() if dash == "dashed"}
    assert dashed == {("crop", "rain"), ("crop", "weed")}
    assert "most (1)" in page.text() and "Dashed edges are negative" in page.text()


def test_a_click_selects_an_edge_or_lets_it_go_and_changes_no_count():
    page = directed("a a\na b\nb a\nb c\nc a")
    state, answers = page.state, page.state.answers
    for ends, curve in page.edges("curve").items():
        page.click(middle := points_along(curve, np.array([0.5]))[0])
        assert [state.selected_edge] == [ends] == list(page.edges("halo", "lit"))
    page.click(middle)
    assert state.selected_edge is None and not page.edges("halo", "lit")
    page.click(page.places["b"])
    page.click(5 + 5j)
    assert (state.selected, state.selected_edge) == ("b", None)
    assert settled(state).answers is answers


@pytest.mark.parametrize("is_directed", [True, False])
def test_tangles_are_drawn_one_at_a_time_and_change_no_count(is_directed):
    graph = nx.DiGraph(["ab", "bc", "cd", "da", "de", "ef", "fg", "ge", "gh", "hh"])
    page = Page(Source.of_object(graph if is_directed else graph.to_undirected()))
    state, answers, seen = page.state, page.state.answers, []
    page.draw("by tangle")
    for number in (1, 2, 3, 1):
        assert f"Tangle {number} of 3" in page.text()
        seen.append(("".join(page.places), len(page.edges("width"))))
        page.press("Next tangle ›")
    assert seen == [("abcd", 4), ("efg", 3), ("h", 1), ("abcd", 4)]
    page.session.spotlight.show_route(tuple("abcda"), "")
    assert settled(state).layout == "tangle-1" and len(page.edges("halo", "lit")) == 4
    state.selected_edge = ("d", "e")
    assert len(page.places) == 8 and (state.layout, page.menu.value) == ("", 0)
    assert settled(state).answers is answers


def test_tangles_are_those_that_a_cut_leaves():
    page = directed("a b\nb c\nc a", layout="tangle-7")
    assert "Tangle 1 of 1" in page.text()
    page.state.cut(("a", "b"))
    settled(page.state)
    assert "There is no tangle, as no cycle is left" in page.text()


@pytest.mark.parametrize("seed", range(3))
def test_in_layers_the_fewest_edges_run_back_and_they_stand_out(seed):
    graph = nx.relabel_nodes(nx.gnm_random_graph(6, 11, seed, directed=True), str)
    graph.add_edge("0", "0")
    orders = permutations(graph)
    fewest = min(sum(own.index(u) >= own.index(v) for u, v in graph.edges) for own in orders)
    page = Page(Source.of_object(graph))
    answers = page.state.answers
    page.draw("in layers")
    places, widths = page.places, page.edges("width")
    back = {(u, v) for u, v in graph.edges if places[u].imag <= places[v].imag}
    assert len(back) == fewest and f"{fewest} of 12 edges run" in page.text()
    assert back == {ends for ends, width in widths.items() if width > 2 * min(widths.values())}
    assert page.state.answers is answers and len(set(places.values())) == 6


@pytest.mark.parametrize("layout", ["layers", "tangle-x", "<b>"])
def test_a_layout_that_a_graph_cannot_have_draws_it_whole(layout):
    page = Page(Source.of_sample("petersen"), layout=layout)
    assert len(page.places) == 10 and page.menu.value == 0
    assert "in layers" not in dict(page.menu.options)


@pytest.mark.parametrize("layout", ["layers", "tangle-1"])
@pytest.mark.parametrize("n_vertices", [0, 3])
def test_a_graph_without_edges_can_be_arranged(layout, n_vertices):
    page = Page(Source.of_object(nx.empty_graph(n_vertices, nx.DiGraph)), layout=layout)
    assert len(page.places) == n_vertices and "went wrong" not in page.text()


def test_a_crowd_of_edges_is_drawn_whole_and_leaves_none_behind():
    def marks_of(graph):
        scene = scene_of(cs.as_graph(graph))
        return edge_marks(scene) | vertex_marks(scene) | lit_marks(scene)

    def lines(plot):
        own = (r for r in plot.renderers if r.name in ("edges", "segments"))
        return {r.name: len(r.data_source.data["x0"]) for r in own}

    crowd, few = marks_of([*nx.complete_graph(50).edges, (0, 0)]), marks_of(nx.cycle_graph(5))
    assert lines(network_figure(crowd)) == {"edges": 1, "segments": 50 * 49 // 2}
    plot = network_figure(few)
    refill(plot, crowd, is_dark=False)
    assert lines(plot) == {"edges": 1, "segments": 50 * 49 // 2}
    refill(plot, few, is_dark=False)
    assert lines(plot) == {"edges": 5, "segments": 0}
