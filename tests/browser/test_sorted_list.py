"""A sorted list and the records of its rows, by keyboard alone."""

import csv
import math
from itertools import pairwise
from pathlib import Path

import networkx as nx
from playwright.sync_api import expect

SAMPLES = Path(__file__).parents[2] / "sample_graphs"


def test_the_best_round_trips_and_their_records(app, url):
    with (SAMPLES / "exchange-rates.csv").open(encoding="utf-8") as file:
        rates = {(u, v): rate for u, v, rate in list(csv.reader(file))[1:]}
    trips = [list(pairwise([*c, c[0]])) for c in nx.simple_cycles(nx.DiGraph(list(rates)), 4)]
    trips.sort(key=lambda steps: -math.prod(float(rates[step]) for step in steps))

    app.visit(f"{url}/?sample=exchange-rates&length=4&tab=cycles")
    expect(app.page.get_by_role("option", name="rate: product, largest first")).to_be_attached()
    app.tab_to("combobox", "Sort by").type("rate: p")
    app.sees("The first 100 cycles up to length 4, largest product of rate first.")
    expect(app.column(3, "Cycles")).to_have_text([str(len(steps)) for steps in trips[:50]])
    for key in ("Tab", "ArrowDown", "Enter"):
        app.page.keyboard.press(key)
    ring = app.page.get_by_role("img", name="Cycle 2:")
    expect(ring.locator(".name")).to_have_count(len(trips[1]))
    assert set(app.column(1, "Records").all_inner_texts()) == set(map(" → ".join, trips[1]))
    assert app.axe_faults() == []

    keyboard = app.tab_to("button", "Download the records")
    with app.page.expect_download() as saved:
        keyboard.press("Enter")
    rows = csv.DictReader(saved.value.path().read_text("utf-8-sig").splitlines())
    assert {(row["source"], row["target"]): float(row["rate"]) for row in rows} == {
        step: float(rates[step]) for step in trips[1]
    }


def test_the_keyboard_can_scroll_a_long_cycle(app, url):
    app.visit(f"{url}/?generate=ring&size=90&length=90&tab=cycles")
    expect(app.page.get_by_role("img", name="Cycle 1:").locator(".name")).to_have_count(90)
    assert app.axe_faults() == []
