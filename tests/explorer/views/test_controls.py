"""The controls and tabs, driven without a browser."""

import holoviews as hv
import networkx as nx
import pandas as pd
import panel as pn
import pytest
from bokeh.models import Legend

from cyclescope_explorer.serving.address import open_address
from cyclescope_explorer.session.comparing import Beside
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.session.state import COUNT
from cyclescope_explorer.views import answers
from cyclescope_explorer.views.notices import NoticeList
from cyclescope_explorer.views.parts import Table
from cyclescope_explorer.views.shell import Session
from sessions import counted, opened, settled

RECORDS = pd.DataFrame(
    [("a", "b", "wire", 1), ("b", "c", "wire", 2), ("c", "a", "wire", 3), ("c", "d", "cash", 4),
     ("d", "a", "cash", 5)],
    columns=["source", "target", "kind", "day"],
)  # fmt: skip


class Page:
    def __init__(self, source, **settings):
        self.session = Session()
        self.state = opened(source, self.session.state, **settings)
        self._root = self.session.view("page")

    @property
    def controls(self):
        widgets = self._root.select(pn.widgets.WidgetBase)
        return {widget.label: widget for widget in widgets if widget.visible}

    def set(self, label, value):
        self.controls[label].value = value
        settled(self.state)

    def notices(self):
        return [(box, item) for box in self._root.select(NoticeList) for item in box.items]

    def press(self, label):
        box, item = next((box, item) for box, item in self.notices() if label in item["buttons"])
        box._handle_msg({"markup": item["markup"], "label": label})
        settled(self.state)

    def table(self, title):
        return next(table for table in self._root.select(Table) if table.title == title)

    @property
    def counts(self):
        return list(self.state.answers[COUNT].result.values())


@pytest.mark.parametrize(
    ("settings", "shown"),
    [
        ({}, {"Weight", "Method", "Both directions"}),
        ({"chordless": True}, {"Weight", "Both directions"}),
        ({"time": "day"}, {"Weight"}),
        ({"mode": "paths"}, {"From", "To", "Weight", "Method", "Both directions"}),
        ({"mode": "chance"}, {"Sign", "Samples", "Seed", "Method", "Both directions"}),
    ],
)
def test_only_the_controls_of_the_question_show(settings, shown):
    optional = {"Weight", "Sign", "Label", "Method", "Samples", "Seed"}
    optional |= {"Vertex", "From", "To", "Precision", "Both directions"}
    assert Page(Source.of_object(RECORDS), **settings).controls.keys() & optional == shown


def test_filters_by_category_and_by_range_add_up_and_a_bad_end_counts_nothing():
    page = Page(Source.of_object(RECORDS), max_length=4)
    page.set("Filter edges by", ("kind",))
    page.set("Values to keep", ["wire"])
    assert page.counts == [0, 0, 1, 0]
    page.set("Filter edges by", ("day",))
    page.set("At least", "two")
    answer = page.state.answers[COUNT]
    assert counted(page.state) is answer
    assert "give a number, not 'two'" in page.state.message
    page.set("At least", "2")
    assert (page.state.instance.graph.n_edges, page.state.message) == (2, "")
    page.press("Remove")
    assert page.state.instance.graph.n_edges == 4


def test_an_invalid_length_counts_nothing():
    page = Page(Source.of_object(nx.complete_graph(4)), max_length=3)
    page.controls["Length"].is_invalid = True
    answer = page.state.answers[COUNT]
    page.set("Both directions", True)
    assert counted(page.state) is answer
    assert "“Length” must be a whole number from 1" in page.state.message
    page.set("Length ℓ, in edges", 4)
    assert counted(page.state).result[4] == 6


def test_an_experiment_does_not_run_with_the_old_value_of_an_invalid_box():
    page = Page(Source.of_object(nx.complete_graph(4)), tab="crossover")
    page.controls["Repeats"].is_invalid = True
    page.controls["Run the sweep"].clicks += 1
    assert (page.state.run_kind, page.state.message[:17]) == (None, "“Repeats” must be")


def test_a_link_to_growth_measures():
    session = Session()
    open_address(session.state, {"sample": "petersen", "tab": "growth"}, None)
    session.view("page")
    assert settled(session.state).answers["growth"].result.lap.counts[5] == 12


def test_sums_of_weights_are_headed_so():
    page = Page(Source.of_object([(1, 2, 0.5), (2, 3, 1.23456), (3, 1, 1)]), weight="weight")
    content = page.table("Counts").content
    assert (content["titles"], content["rows"][2]) == (
        ["length", "sum of weights"],
        ["3", "0.61728"],
    )


def test_a_ranking_sorts_and_leaves_the_count_alone():
    page = Page(Source.of_object(nx.wheel_graph(5)), max_length=3)
    answer, page.state.tab = page.state.answers[COUNT], "ranking"
    page.set("Rank", "by-vertex")
    table = page.table("Ranking")
    assert [row[:2] for row in table.content["rows"][:2]] == [["0", "4"], ["1", "2"]]
    table._handle_msg({"column": 1})
    assert (table.content["rows"][-1][0], table.order) == ("0", [1, False])
    assert page.state.answers[COUNT] is answer
    assert page.state.ranking is page.state.answers["ranking"]


def test_a_huge_list_warns_first():
    page = Page(Source.of_object(nx.complete_graph(30)), max_length=5, tab="cycles")
    counted(page.state)
    page.press("Download the list")
    (warning,) = (item for box, item in page.notices() if box.kind == "caution")
    assert f"That is {4060 + 27405 * 3 + 142506 * 12:,} rows" in warning["markup"]
    assert warning["buttons"][0].startswith("Download the first")


@pytest.mark.parametrize("mode", ["signs", "estimate", "chance"])
def test_legends_stand_outside_the_data(mode):
    state = opened(Source.of_sample("factions"), mode=mode, max_length=4, by_sign=True)
    answer = counted(state)
    plots = answers.plots_of(answer)
    plots += answers.plots_of(answer, beside=Beside(answer, "kept")) if mode == "signs" else []
    for figure in map(hv.render, plots):
        assert any(isinstance(part, Legend) for part in figure.above)
        assert not any(isinstance(part, Legend) and part.items for part in figure.center)
