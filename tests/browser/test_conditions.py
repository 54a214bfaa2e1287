"""The list of conditions, by keyboard alone."""

import csv
from datetime import datetime, timedelta
from itertools import pairwise, product
from pathlib import Path

import networkx as nx
from playwright.sync_api import expect

SAMPLES = Path(__file__).parents[2] / "sample_graphs"
LENGTH = 5


def round_trips():
    """By brute force: in time order within a week, each passing on 90% to 100%."""
    graph = nx.MultiDiGraph()
    with (SAMPLES / "payments.csv").open() as file:
        for row in csv.DictReader(file):
            paid = (datetime.fromisoformat(row["date"]), int(row["amount"]))
            graph.add_edge(row["from"], row["to"], paid=paid)
    for cycle in nx.simple_cycles(nx.DiGraph(graph), LENGTH):
        steps = [[r["paid"] for r in graph[u][v].values()] for u, v in pairwise([*cycle, cycle[0]])]
        for choice in product(*steps):
            first = choice.index(min(choice))
            own = choice[first:] + choice[:first]
            if own[-1][0] - own[0][0] <= timedelta(weeks=1) and all(
                a[0] < b[0] and 9 * a[1] <= 10 * b[1] <= 10 * a[1] for a, b in pairwise(own)
            ):
                yield cycle


def add(app, typed):
    app.tab_to("button", "Add a condition").press("Enter")
    expect(app.page.get_by_role("menuitem").first).to_be_focused()
    app.page.keyboard.type(f"{typed}\n")


def test_round_trips_that_pass_most_on(app, url):
    trips, page, keyboard = list(round_trips()), app.page, app.page.keyboard

    def shows(cycles):
        app.shows_counts(*(sum(len(own) == n + 1 for own in cycles) for n in range(LENGTH)))

    def has_focus(label):
        expect(page.get_by_label(label, exact=True)).to_be_focused()

    app.visit(f"{url}/?sample=payments&length={LENGTH}")
    add(app, "in time")
    has_focus("Window")
    keyboard.type("7\n")
    expect(page.get_by_role("form").get_by_role("alert")).to_contain_text("needs a unit")
    keyboard.type(" days\n")
    has_focus("Change: in order of date, within 7 days")
    add(app, "share")
    has_focus("At least")
    keyboard.type("90%")
    keyboard.press("Tab")
    keyboard.type("100%\n")
    app.sees("within 7 days and keep").sees("each amount between 90% and 100% of the one before")
    shows(trips)

    add(app, "avoiding v")
    has_focus("Vertices")
    keyboard.insert_text(f"{trips[0][0]}\n<b>Nobody</b>")
    keyboard.press("Tab")
    keyboard.press("Enter")
    app.sees("Not in this graph: '<b>Nobody</b>'")
    shows([own for own in trips if trips[0][0] not in own])
    expect(page.get_by_role("button", name="Count", exact=True)).to_be_in_viewport(ratio=1)

    page.wait_for_url(lambda address: "avoid=" in address)
    app.visit(page.url).tab_to("button", "Change: in order of date, within 7 days").press("Enter")
    has_focus("Window")
    keyboard.type("?\n")
    app.sees("The window must be").tab_to("button", "Add a condition").press("Enter")
    expect(page.get_by_role("menuitem").first).to_be_focused()
    assert app.axe_faults() == []  # With rows, a form, its fault and the menu.
    keyboard.press("Escape")
    for key in ("Shift+Tab", "Shift+Tab", "Shift+Tab", "Escape"):
        keyboard.press(key)
    has_focus("Change: in order of date, within 7 days")
    keyboard.press("Shift+Tab")
    has_focus(f"Remove: avoiding {trips[0][0]} and <b>Nobody</b>")
    keyboard.press("Enter")
    expect(page.get_by_role("button", name="Add a condition")).to_be_focused()
    assert trips
    shows(trips)
