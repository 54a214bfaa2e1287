"""The Lesson, as a teacher and a pupil use it."""

import pytest
from playwright.sync_api import expect

PHONE = {"width": 390, "height": 844}
# A wheel with four spokes. It has its rim, and four squares through the hub.
WHEEL = "?tab=lesson&lesson=4_undirected_AB-BC-CD-DA-EA-EB-EC-ED"


def vertex(app, name):
    return app.page.get_by_role("button", name=f"Vertex {name}")


def is_in_view(app, *texts):
    for text in texts:
        expect(app.page.get_by_text(text).filter(visible=True).first).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize("by", ["touch", "keyboard"])
def test_a_pupil_follows_a_teachers_link_in_four_actions(app, url, by):
    def press(name):
        app.press(name) if by == "touch" else app.tab_to("button", name).press("Enter")

    app.page.set_viewport_size(PHONE)
    app.visit(url + WHEEL, until="Step 1 of")  # 1
    drawing = app.page.get_by_role("group", name="A and B, A and D, A and E, B and C, B and E")
    expect(drawing).to_be_in_viewport(ratio=1)
    is_in_view(app, "the group A, B", "Show me")
    expect(app.page.get_by_text("This group adds")).to_have_count(0)
    box = app.page.get_by_role("textbox", name="What does this group add?")
    # Two walks go to and fro, and there are three ways to pick two of C, D and E.
    if by == "touch":
        box.fill("6")  # 2
    else:
        app.tab_to("textbox", "Multiply the three. What does this group add?").type("6")
    press("Check")  # 3
    is_in_view(app, "Right! This group adds 2 × 3 × 1 = 6.")
    press("To the total")  # 4
    is_in_view(app, "The total: 5 cycles of length 4", "Its list has 5, so the two agree.")
    app.sees("A → B → C → D → A")
    assert app.page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def test_it_stands_alone_and_enter_leads_from_step_to_step(app, url):
    app.visit(url + "?sample=petersen&tab=lesson", until="Step 1 of 10")
    expect(app.page.get_by_text("Petersen").filter(visible=True)).to_have_count(0)
    app.page.get_by_role("textbox", name="What does this group add?").focus()
    for typed, said in [("two", "Type a whole number"), ("-2", "Only the sign is off")]:
        app.page.keyboard.press("ControlOrMeta+a")
        app.page.keyboard.type(typed + "\n")
        app.sees(said)
    app.page.keyboard.press("Enter")
    app.sees("Step 2 of 10").page.keyboard.type("2\n")
    app.sees("Right!").page.wait_for_url("**lesson_step=2-shown*")
    app.page.reload()
    app.sees("Step 2 of 10").sees("This group adds 2 × 1 × 1 = 2.").press("Play")
    app.sees("Step 3 of 10").press("Pause")


def test_a_teachers_edits_reach_the_link_and_survive_a_reload(app, url):
    app.visit(url + "?tab=lesson", until="Step 1 of 10").press("To the total")
    app.sees("1 cycle of length 4").page.get_by_text("Draw your own").click()
    vertex(app, "B").click()
    vertex(app, "D").press("Enter")
    app.sees("3 cycles of length 4")  # All four are now joined.
    expect(vertex(app, "D")).to_be_focused()
    link = app.page.get_by_label("Link for pupils").input_value()
    app.page.wait_for_url("**lesson=4_undirected_AB-AC-AD-BC-BD-CD*")
    app.visit(app.page.url, until="The total: 3 cycles of length 4")
    app.visit(link, until="Step 1 of 11").press("To the total")
    app.sees("3 cycles of length 4")


def test_names_from_a_link_stay_text(app, url):
    app.visit(url + "?tab=lesson&lesson=3_directed_AB-BC-CA_<b>x_<img src=y>_z", until="Step 1")
    app.sees("the group <b>x, <img src=y>, z")
