"""The experiments."""

import json
import re

from playwright.sync_api import expect


def run_series(app, thresholds, seconds):
    app.tab("Thinning series")
    app.fill("Thresholds", thresholds)
    app.fill("Budget, seconds", seconds)
    app.press("Run the series")


def test_a_row_of_the_thinning_series_shows_its_instance(app, url):
    run_series(app.visit(f"{url}/?sample=les-miserables&length=5"), "1, 10", 5)
    expect(app.column(3, "Thinning series")).to_have_text(["254", "13"])
    app.rows("Thinning series").last.click()
    app.sees("Cycles, in Les Misérables, thinned at 10")
    app.tab("Thinning series")
    app.choose("Graph", "Petersen graph")
    app.sees("Counts and times the graph")
    expect(app.page.get_by_role("table", name="Thinning series")).to_be_hidden()


def test_the_papers_table(app, url, public_data):
    cases = [
        c
        for c in json.loads((public_data / "answers.json").read_text())["paper"]
        if "infectious" in c["file"]
    ]
    app.visit(url).upload(public_data / cases[0]["file"])
    app.sees("410 vertices").fill("Length", 10)
    app.page.get_by_text("Both directions").click()
    run_series(app, "1, 5, 10, 20, 40, 60, 80, 100", 30)
    expect(app.rows("Thinning series")).to_have_count(8, timeout=60_000)
    for row, case in zip(app.rows("Thinning series").all(), reversed(cases), strict=True):
        cells = row.locator("td").all_inner_texts()
        wanted = [
            f"{n:,}"
            for n in (case["threshold"], case["vertices"], case["edges"], *case["oriented"])
        ]
        assert [*cells[:3], *cells[9:]][: len(wanted)] == wanted


def test_crossover(app, url, tmp_path):
    app.visit(url).tab("Crossover")
    app.press("Run the sweep")
    app.sees("Against Johnson").press("Stop")
    app.sees("Partial").sees("Stopped early")
    expect(app.page.get_by_text(re.compile("wins|changes hands"))).to_have_count(0)
    assert "sieve_seconds" in app.download("CSV", tmp_path).read_text()
