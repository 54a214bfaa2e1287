import re

from playwright.sync_api import expect


def test_the_switch_and_the_box_agree_and_a_link_keeps_the_choice(app, url):
    box = app.page.get_by_label("Length", exact=True)
    app.visit(url).choose("Graph", "Petersen graph")
    app.sees("57 cycles in all, the shortest of length 5 and the longest of length 9")
    expect(app.page).to_have_url(re.compile("sample=petersen&length=all$"))
    app.page.reload()
    expect(every := app.page.get_by_label("Every length")).to_be_checked()
    expect(box).to_have_value("")
    app.fill("Length", 8)  # The length that the slider has already.
    expect(every).not_to_be_checked()
    app.press("Count")
    app.sees("37 cycles up to length 8")
    every.click()
    expect(box).to_have_value("")
    app.press("Count")
    app.sees("57 cycles in all").tab("Growth")
    app.sees("from subgraphs")
    every.click()
    expect(box).to_have_value("8")


def test_a_thin_bar_among_hundreds_can_be_clicked(app, url, tmp_path):
    (tmp_path / "ring.txt").write_text(
        "".join(f"{v} {(v + 1) % 600}\n" for v in range(600)) + "0 2"
    )
    app.visit(f"{url}/?sample=petersen&length=5").upload(tmp_path / "ring.txt")
    app.sees("3 cycles in all")  # A graph that is quick to count opens at every length.
    expect(app.column(1)).to_have_text(["3", "599", "600"])
    x, y = app.point_at("length", 600)
    app.page.mouse.click(x + 3, y)
    app.sees("Cycle of length 600, example 1 of 1")
    expect(app.rows().last).to_have_attribute("aria-selected", "true")
