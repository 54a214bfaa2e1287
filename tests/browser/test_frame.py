"""The picture and the frame round it: what is in view, in both themes, and with no server."""

import codecs
import itertools
import re

import pytest
from playwright.sync_api import expect

from driver import EXPERIMENTS, serving

# The middle of each name in the drawing, in pixels.
NAMES = """() => {
  const view = [...Bokeh.index.all_views()].find((v) => v.model.renderers?.some?.((r) => r.name === "names"));
  const { x, y, dx, dy, label } = view.model.renderers.find((r) => r.name === "names").data_source.data;
  const { x_scale, y_scale } = view.frame;
  return label.map((name, i) => [name, x_scale.compute(x[i]) + dx[i], y_scale.compute(y[i]) + dy[i]]);
}"""  # noqa: E501


def names_drawn(app, wanted):
    """Once these are among them."""
    holds = f"wanted => wanted.every((name) => ({NAMES})().some(([own]) => own === name))"
    app.page.wait_for_function(holds, arg=wanted)
    return app.page.evaluate(NAMES)


def box(app, name):
    return app.page.locator(f".bk-panel-models-layout-Column.{name}").bounding_box()


def test_the_window_is_filled_and_a_lit_cycle_is_named_in_the_report_too(app, url, tmp_path):
    app.visit(f"{url}/?sample=les-miserables&length=6").rows().nth(5).click()
    route = app.page.get_by_text(re.compile(r"^\w+( – \w+){6}$")).inner_text()
    n_named = []
    for width, height in ((1366, 768), (1920, 1080)):
        app.page.set_viewport_size({"width": width, "height": height})
        app.point_at("vertex", "Valjean")
        last = app.page.get_by_role("button", name="Show as Python")
        for control in (last, app.page.get_by_label("Find a vertex")):
            expect(control).to_be_in_viewport(ratio=1)
            assert control.bounding_box()["y"] > height - 110
        expect(app.rows().last).to_be_in_viewport()
        assert box(app, "canvas")["height"] > 0.5 * height
        names = names_drawn(app, route.split(" – "))
        for (_, x, y), (_, other_x, other_y) in itertools.combinations(names, 2):
            assert abs(x - other_x) > 20 or abs(y - other_y) > 11
        n_named.append(len(names))
    assert 15 < n_named[0] < n_named[1]

    app.page.set_viewport_size({"width": 390, "height": 844})
    expect(app.page.get_by_text("Exact", exact=True)).to_be_in_viewport()
    app.rows().first.click(trial=True)  # Nothing lies over it.
    tops = [box(app, name)["y"] for name in ("details", "picture", "controls")]
    assert tops == sorted(set(tops))
    assert box(app, "controls")["width"] == box(app, "workspace")["width"] == 390

    app.page.goto(app.download("Report", tmp_path).as_uri())
    app.sees(route).page.wait_for_function("window.Bokeh?.documents[0]?.is_idle")
    names_drawn(app, route.split(" – "))


@pytest.mark.parametrize("theme", ["default", "dark"])
def test_axe_finds_nothing_serious_on_any_tab(app, url, theme):
    app.visit(f"{url}/?sample=karate-club&length=5&theme={theme}").rows().nth(3).click()
    app.sees("example 1 of")
    # Each shows on its own tab alone: the bar moves on a moment before the content does.
    signs_of_life = {
        "Counts": "Show as Python",
        "Cycles": "1 to 50 of 573",
        "Ranking": "Cycles by edge, in Karate club",
        "Growth": "Max degree",
        "Race": "Counts agree",
        "Thinning series": "Run the series",
        "Crossover": "Run the sweep",
        "File": "How it was read",
        "Lesson": "Step 1 of",
    }
    titles = app.page.get_by_role("tab").all_inner_texts()
    assert "Experiments" in titles
    assert not set(titles) & set(EXPERIMENTS)
    faults = []
    for title in [*(title for title in titles if title != "Experiments"), *EXPERIMENTS]:
        app.tab(title)
        expect(app.page.get_by_role("tab", name=title)).to_have_attribute("aria-selected", "true")
        app.sees(signs_of_life[title])
        faults += [(title, *fault) for fault in app.axe_faults()]
    assert faults == []
    app.sees("Giscard, Kriege and Wilson")


def test_each_press_of_a_download_saves_one_file(app, url, tmp_path):
    saved = []
    app.page.on("download", lambda file: saved.append(file.suggested_filename.rpartition(".")[2]))
    app.visit(f"{url}/?generate=complete&size=4&length=4")
    first = [app.download(name, tmp_path).read_bytes() for name in ("CSV", "JSON", "GraphML")]
    app.tab("File")
    app.sees("How it was read").tab("Counts")
    again = [app.download(name, tmp_path).read_bytes() for name in ("CSV", "JSON", "GraphML")]
    assert again == first
    assert first[0].startswith(codecs.BOM_UTF8) and first[2].count(b"<edge ") == 6
    assert saved == ["csv", "json", "graphml"] * 2


def test_a_page_says_that_its_server_is_gone_and_comes_back_with_it(app):
    with serving() as address:
        app.visit(f"{address}/?generate=complete&size=4&length=4")
        expect(app.page.get_by_text("connection to the server")).to_have_count(0)
    notice = app.page.get_by_role("alert").filter(has_text="The connection to the server is lost")
    expect(notice).to_be_in_viewport(ratio=1)
    app.shows_counts(0, 0, 4, 3)
    with serving(port=address.rpartition(":")[2]):
        expect(notice).to_have_count(0)
        app.sees("Exact").fill("Length", 3)
        app.shows_counts(0, 0, 4)


def test_on_a_phone_an_error_comes_into_view_each_time(app, url, tmp_path):
    app.page.set_viewport_size({"width": 390, "height": 844})
    app.visit(f"{url}/?sample=petersen&length=5").fill("Length", 0)
    error = app.page.get_by_role("alert").filter(has_text="Nothing was counted")
    for _ in range(2):
        app.page.get_by_role("button", name="Count", exact=True).scroll_into_view_if_needed()
        expect(error).not_to_be_in_viewport()
        app.press("Count")
        expect(error).to_be_in_viewport(ratio=1)
        assert error.bounding_box()["y"] >= 48  # Not under the title bar.
    (broken := tmp_path / "broken.graphml").write_text("<graphml")
    app.page.get_by_role("button", name="Open a file").scroll_into_view_if_needed()
    app.upload(broken)
    expect(app.page.get_by_role("alert").filter(has_text=broken.name)).to_be_in_viewport(ratio=1)
