"""Back and Forward, typed edges, and closing a graph."""

from playwright.sync_api import expect

_CUT_OFF_LABELS = """labels => labels
  .filter((it) => it.scrollWidth > it.clientWidth).map((it) => it.textContent)"""


def test_back_and_forward_change_the_page(app, url, tmp_path):
    (tmp_path / "g.csv").write_text(
        "source,target,amount paid in all the years of trading\na,b,1\nb,c,2\nc,a,3\n"
    )
    page = app.page
    page.set_viewport_size({"width": 1280, "height": 720})
    app.visit(f"{url}/?length=5&sample=petersen").fill("Length", 6)
    app.shows_counts(0, 0, 0, 0, 12, 10)
    page.get_by_role("button", name="Open a file").first.focus()
    page.keyboard.press("Shift")
    app.upload(tmp_path / "g.csv")
    app.shows_counts(0, 0, 1)
    page.go_back()
    app.shows_counts(0, 0, 0, 0, 12, 10)
    page.go_back()
    app.shows_counts(0, 0, 0, 0, 12)
    page.go_forward()
    page.go_forward()
    app.shows_counts(0, 0, 1)

    app.fill("Length", 3)
    app.tab("File")
    app.sees("Type of amount")
    labels = page.locator(".details .bk-input-group > label, .details .entry > span")
    assert labels.count() > 15
    assert labels.evaluate_all(_CUT_OFF_LABELS) == []
    assert app.axe_faults() == []
    app.press("Close")
    app.sees("10 vertices · 15 edges")
    expect(page.get_by_role("option", name="g.csv")).to_have_count(0)
    app.sees("Closed g.csv.").press("Open it again")
    app.sees("g.csv · 3 vertices")


def test_on_a_phone_the_box_for_edges_opens_in_sight(app, url, tmp_path):
    app.page.set_viewport_size({"width": 390, "height": 844})
    (tmp_path / "g.txt").write_text("x y\n")
    app.visit(f"{url}/?sample=petersen").upload(tmp_path / "g.txt")
    app.sees("g.txt · 2 vertices").press("Type or generate")
    box = app.page.get_by_label("Type or paste edges")
    expect(box).to_be_focused()
    expect(box).to_be_in_viewport(ratio=1)
    app.page.keyboard.type("a-b\nb-c\nc-a")
    app.press("Read edges")
    app.sees("Typed edges · 3 vertices · 3 edges").page.wait_for_url("**opened=typed*")
    expect(box).to_be_in_viewport(ratio=1)
    app.page.reload()
    expect(box).to_have_value("a-b\nb-c\nc-a")
