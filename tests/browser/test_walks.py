"""Whole jobs, by mouse and by keyboard, each in no more actions than it should take."""

import csv
import re
from collections import Counter
from datetime import datetime
from itertools import pairwise
from pathlib import Path

import networkx as nx
import pytest
from playwright.sync_api import expect

from driver import App

SAMPLES = Path(__file__).parents[2] / "sample_graphs"


class Mouse:
    def __init__(self, app):
        self.app, self.actions = app, 0

    def __call__(self, action, *arguments):
        self.actions += 1
        getattr(self, action, getattr(self.app, action))(*arguments)


class Keyboard(Mouse):
    def _reach(self, role, name):
        expect(self.app.page.get_by_role(role, name=name, exact=True)).to_be_visible()
        return self.app.tab_to(role, name)

    def press(self, name):
        self._reach("button", name).press("Enter")

    def upload(self, path):
        self.app.tab_to("button", "Type or generate").press("Shift+Tab")
        with self.app.page.expect_file_chooser() as chooser:
            self.app.page.keyboard.press("Enter")
        chooser.value.set_files(path)

    def choose(self, label, option):
        self._reach("combobox", label).type(option)

    def add_condition(self, title):
        self.press("Add a condition")
        expect(self.app.page.get_by_role("menuitem").first).to_be_focused()
        self.app.page.keyboard.type(f"{title.rstrip('…')}\n")

    def fill(self, label, value):
        self._reach("textbox", label).type(f"{value}\n")

    def tab(self, name):
        page = self.app.page
        keyboard = self._reach("tab", page.get_by_role("tab", selected=True).inner_text())
        titles = page.get_by_role("tab").all_inner_texts()
        for key in ("Home", *["ArrowRight"] * titles.index(name), "Enter"):
            keyboard.press(key)
        expect(page.get_by_role("tab", selected=True)).to_have_text(name)


def planted_ring():
    """By brute force: large payments, each to the next payer, within seven days of the first."""
    with (SAMPLES / "payments.csv").open() as file:
        large = [row for row in csv.DictReader(file) if int(row["amount"]) >= 1000]
    days = {(row["from"], row["to"]): datetime.fromisoformat(row["date"]) for row in large}
    turns = (c[i:] + c[:i] for c in nx.simple_cycles(nx.DiGraph(list(days))) for i in range(len(c)))
    timed = ((ring, [days[step] for step in pairwise([*ring, ring[0]])]) for ring in turns)
    (ring,) = (ring for ring, at in timed if at == sorted(at) and (at[-1] - at[0]).days < 7)
    return ring


@pytest.mark.parametrize("hands", [Mouse, Keyboard])
def test_round_trips_from_a_file_to_a_downloaded_list(app, browser, url, hands):
    do, ring = hands(app.visit(f"{url}/?sample=petersen")), planted_ring()
    do("upload", SAMPLES / "payments.csv")
    do("press", "Read as directed")
    app.sees("payments.csv, read as directed")
    do("choose", "Filter edges by", "amount")
    do("fill", "At least", "1,000")
    do("add_condition", "In time order…")
    do("fill", "Window", "1 week")
    do("tab", "Cycles")
    route = " → ".join([*ring, ring[0]])
    app.sees("within 1 week").sees("Time-ordered cycle 1 of 1")
    expect(app.column(3, "Cycles")).to_have_text([route])
    with app.page.expect_download() as saved:
        do("press", "Download the list")
    assert list(csv.reader(saved.value.path().read_text("utf-8").splitlines()))[1:] == [
        ["5", *ring]
    ]
    assert do.actions <= 8

    app.page.reload()
    expect(app.column(3, "Cycles")).to_have_text([route])
    expect(app.page.get_by_label("At least")).to_have_value("1000")
    expect(app.page.get_by_label("Change: in order of date, within 1 week")).to_be_visible()
    if hands is Mouse:
        stranger = App(browser).visit(app.page.url, until="Open the file again")
        expect(stranger.page.get_by_text("payments.csv")).to_have_count(0)
        stranger.page.close()
        app.choose("Graph", "Petersen graph")
        app.sees("57 cycles").choose("Graph", "payments.csv")
        expect(app.column(3, "Cycles")).to_have_text([route])


@pytest.mark.parametrize("hands", [Mouse, Keyboard])
def test_cutting_the_top_edge_takes_its_cycles_away(app, url, hands):
    cycles = list(nx.simple_cycles(nx.read_graphml(SAMPLES / "imports.graphml")))
    steps = [set(pairwise([*cycle, cycle[0]])) for cycle in cycles]
    ((top, on_top),) = Counter(step for own in steps for step in own).most_common(1)
    before, after = (Counter(len(s) for s in steps if cut not in s) for cut in (None, top))
    lengths, edge = range(1, 20), " → ".join(top)

    do = hands(app.visit(f"{url}/?sample=petersen"))
    do("choose", "Graph", "Imports of a program (directed)")
    app.sees(f"There are {len(cycles)} cycles in all").shows_counts(*(before[n] for n in lengths))
    do("tab", "Ranking")
    app.sees(f"{edge} lies on the most cycles: {on_top} of {len(cycles)}").sees(f"most ({on_top})")
    do("press", "Cut this edge")
    app.sees(f"Cut {edge}. {on_top} cycles went, and {len(cycles) - on_top} are left")
    do("tab", "Counts")
    app.shows_counts(*(after[n] for n in lengths))
    app.shows_counts(*(before[n] for n in lengths), column=3)
    app.page.wait_for_function(_HAS_BOTH_IN_A_LEGEND)
    do("press", "Undo the cut")
    app.shows_counts(*(before[n] for n in lengths))
    expect(app.page.get_by_text(re.compile("before the cut|edge cut"))).to_have_count(0)
    assert do.actions <= 7


_HAS_BOTH_IN_A_LEGEND = """() => [...Bokeh.index.all_views()].some(({ model }) =>
  model.type === "Legend" &&
  model.items.map((i) => i.label.value).join() === "before the cut,now")"""
