"""Errors and doubts, as the page shows them."""

import csv
import io
import json
import re

import networkx as nx
import pytest
from PIL import Image
from playwright.sync_api import expect

PAYMENTS = "from,to\nAda,Ben\nBen,Cy\nAda,Cy\nCy,Di\nDi,Ada\n"
UNDIRECTED, DIRECTED = (0, 0, 2, 1), (0, 0, 1, 1)


def open_text(app, folder, content):
    (folder / "g.csv").write_text(content)
    app.upload(folder / "g.csv")


def luminance(colour):
    """As WCAG 2 defines it."""
    shares = (value / 255 for value in colour)
    r, g, b = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in shares)
    return 0.2126 * r + 0.7152 * g + 0.0722 * b


def contrast(element):
    """From the pixels, so that every tint and opacity counts: the ground against the ink."""
    colours = Image.open(io.BytesIO(element.screenshot())).convert("RGB").getcolors(1 << 24)
    ground = luminance(max(colours)[1]) + 0.05
    inks = (luminance(colour) + 0.05 for _, colour in colours)
    return max(max(ink / ground, ground / ink) for ink in inks)


@pytest.mark.parametrize("theme", ["default", "dark"])
def test_errors_can_be_read_and_dismissed_and_go_with_their_cause(app, url, tmp_path, theme):
    error = app.page.locator(".notice.fault")
    open_text(app.visit(f"{url}/?theme={theme}"), tmp_path, "")
    expect(error).to_contain_text("empty")
    app.press("Dismiss")
    expect(error).to_have_count(0)
    open_text(app, tmp_path, "\n")
    expect(error).to_contain_text("empty")
    open_text(app, tmp_path, PAYMENTS)
    app.shows_counts(*UNDIRECTED)
    expect(error).to_have_count(0)

    app.fill("Find a vertex", "Zed")
    expect(error).to_contain_text("no vertex 'Zed'")
    parts = app.sees("as arcs").page.locator(".notice p, .notice button").all()
    assert len(parts) == 6  # An error with a button, a doubt with two, and the count as arcs.
    assert min(map(contrast, parts)) >= 4.5
    app.page.screenshot(path=tmp_path / "notices.png")
    app.fill("Find a vertex", "Ada")
    expect(error).to_have_count(0)

    open_text(app, tmp_path, PAYMENTS.replace("from,to", "source,target"))
    assert contrast(app.sees("Read as arcs").page.get_by_text("Read as arcs")) >= 4.5


def test_one_click_settles_a_doubt(app, url, tmp_path):
    badges, doubt = app.page.locator(".badge"), app.page.locator(".notice.caution")
    open_text(app.visit(url), tmp_path, PAYMENTS)
    app.shows_counts(*UNDIRECTED)
    expect(badges).to_have_text(["In doubt"])
    expect(app.page.get_by_text(re.compile("directed=|`"))).to_have_count(0)

    (cause,) = json.loads(app.download("JSON", tmp_path).read_text())["settings"]["doubts"]
    with app.download("CSV", tmp_path).open(encoding="utf-8-sig") as file:
        assert next(csv.DictReader(file))["setting_doubts"] == cause
    assert nx.read_graphml(app.download("GraphML", tmp_path)).graph["doubts"] == cause
    report = app.download("Report", tmp_path).read_text("utf-8")
    assert "Direction: directed" in report
    assert ">Exact<" not in report

    app.press("Read as directed")
    app.shows_counts(*DIRECTED)
    expect(badges).to_have_text(["Exact"])
    expect(doubt).to_have_count(0)
    expect(app.page.get_by_role("combobox", name="Direction")).to_have_value("directed")
    app.choose("Direction", "undirected")
    app.shows_counts(*UNDIRECTED)
    expect(badges).to_have_text(["Exact"])

    open_text(app, tmp_path, PAYMENTS + "Di,Eve\n")  # The same file would keep its reading.
    app.press("Keep this reading")
    expect(badges).to_have_text(["Exact"])
    expect(doubt).to_have_count(0)
    app.shows_counts(*UNDIRECTED, 0)


def test_one_click_leaves_out_an_edge_of_unknown_sign(app, url, tmp_path):
    open_text(app.visit(url), tmp_path, "source,target,sign\na,b,+\nb,c,-\nc,a,+\nc,d,+\nd,a,?\n")
    app.shows_counts(*UNDIRECTED)
    app.choose("What to count", "Signed cycles")
    app.press("Count")
    expect(app.page.locator(".notice.fault")).to_contain_text("'?'")
    app.page.screenshot(path=tmp_path / "notices.png")
    app.press("Leave out unsigned edges")
    app.shows_counts(0, 0, 1, 0, column=3)
    expect(app.page.locator(".notice.fault")).to_have_count(0)
    app.rows().nth(2).click()
    app.sees("Negative cycle of length 3")
