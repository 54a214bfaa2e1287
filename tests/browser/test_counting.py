"""The main job: open, thin, count, stop, and time."""

import json
import re
import socket
import sys
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect

from driver import running, serving

ROOT = Path(__file__).parents[2]
PETERSEN = (0, 0, 0, 0, 12, 10, 0, 15, 20, 0)


def test_a_sample_opens_counted_and_a_length_lights_up_examples(app, url):
    app.visit(url).choose("Graph", "Petersen graph")
    app.shows_counts(*PETERSEN)
    app.rows().nth(4).press("Enter")
    app.sees("Cycle of length 5, example 1 of 12").press("Next ›")
    app.sees("example 2 of 12").page.mouse.click(*app.point_at("length", 8))
    app.sees("Cycle of length 8").rows().nth(6).click()
    app.sees("There is no cycle of length 7")


def test_the_bars_follow_the_answer_from_tab_to_tab(app, url):
    app.visit(f"{url}/?generate=complete&size=6&length=4").tab("Cycles")
    app.sees("1 to 50 of 65").fill("Length", 5)
    app.press("Count")
    app.sees("1 to 50 of 137").tab("Counts")
    app.shows_counts(0, 0, 20, 45, 72)
    app.page.mouse.click(*app.point_at("length", 5))
    app.sees("Cycle of length 5, example 1 of 72")


def test_by_keyboard_alone(app, url):
    app.visit(url).tab_to("combobox", "Graph").type("Pet")
    app.shows_counts(*PETERSEN)
    app.tab_to("combobox", "What to count").press("ArrowDown")
    keyboard = app.sees("Click a vertex, or type").tab_to("combobox", "Vertex")
    keyboard.type("3")
    keyboard.press("Enter")
    app.tab_to("slider", "Length ℓ, in edges").press("ArrowLeft")
    app.tab_to("button", "Count").press("Enter")
    # Every vertex is alike, so each lies on its share of the cycles.
    app.shows_counts(*(count * length // 10 for length, count in enumerate(PETERSEN[:9], 1)))
    app.tab_to("tab", "Counts").press("ArrowRight")
    keyboard.press("Enter")
    app.sees("Cycle 1 of 42").tab_to("combobox", "Length listed").press("ArrowDown")
    expect(app.column(2, "Cycles")).to_have_text(["5"] * 6)


def test_what_is_typed_counts_however_it_is_ended(app, url):
    app.visit(f"{url}/?generate=complete&size=6").fill("Length", 3)
    keyboard = app.page.keyboard
    keyboard.press("ControlOrMeta+a")
    keyboard.type("4")
    keyboard.press("Enter")
    app.press("Count")
    app.shows_counts(0, 0, 20, 45)
    app.choose("What to count", "Cycles through a vertex")
    app.page.get_by_role("combobox", name="Vertex", exact=True).click()
    keyboard.type("2")
    app.press("Count")
    app.shows_counts(0, 0, 10, 30)


def test_a_bad_length_is_marked_and_counts_nothing(app, url):
    app.visit(f"{url}/?generate=complete&size=6&length=3")
    for typed in ("0", "2.5", "1e30"):
        app.fill("Length", typed)
        expect(app.page.locator("input:invalid")).to_have_value(typed)
        app.press("Count")
        app.sees("Nothing was counted. “Length” must be a whole number").press("Dismiss")
    app.page.get_by_role("slider", name="Length ℓ, in edges").press("ArrowRight")
    app.press("Count")
    app.shows_counts(0, 0, 20, 45)
    expect(app.page.locator("input:invalid")).to_have_count(0)


def test_open_thin_count_and_download(app, url, tmp_path):
    file = tmp_path / "meetings.txt"
    file.write_text("1 2\n2 3\n1 3\n" * 3 + "3 4\n1 4\n")
    app.visit(url).upload(file)
    app.shows_counts(0, 0, 2, 1)
    app.fill("Thin at", 2)
    app.sees("Left: 3 vertices · 3 edges").shows_counts(0, 0, 1)
    app.fill("Length", 3)
    app.page.get_by_text("Both directions").click()
    app.press("Count")
    app.shows_counts(0, 3, 2)
    saved = json.loads(app.download("JSON", tmp_path).read_text())
    assert (saved["rows"][2]["count"], saved["settings"]["threshold"]) == (2, 2)
    assert app.download("GraphML", tmp_path).read_text().count("<edge ") == 9
    app.press("Show as Python")
    app.sees("cs.count_cycles(graph, 3, oriented=True)")


def test_a_long_count_asks_first_and_stop_keeps_the_finished_lengths(app, url):
    app.visit(f"{url}/?generate=complete&size=40&length=14", until="Partial").press("Count")
    app.sees("This is expected to take").sees("Estimate instead").press("Count anyway")
    app.sees("Counting").sees(" left").sees("running for 0:0")
    app.page.mouse.click(*app.point_at("vertex", "7"))
    app.sees("Must be on it").sees("Counting").press("Stop")
    app.sees("Stopped early")
    expect(app.column(2).nth(2)).to_have_text("9,880")


def test_growth_and_race(app, url):
    app.visit(f"{url}/?sample=contacts&length=6").tab("Growth")
    app.sees("from subgraphs").sees("It predicts").sees("Max degree")
    expect(app.page.get_by_role("button", name="Stop")).to_be_disabled()
    app.tab("Race")
    expect(app.column(4, "Race")).to_have_text(["Finished."] * 5)
    app.sees("Counts agree").choose("Graph", "De Bruijn graph (directed)")
    app.sees("16 vertices").press("Start the race")
    app.sees("needs an undirected graph")


def test_bad_input_keeps_the_graph_and_the_counts(app, url, tmp_path):
    (tmp_path / "nothing.csv").touch()
    app.visit(f"{url}/?sample=petersen").upload(tmp_path / "nothing.csv")
    app.sees("The file is empty").choose("Method", "ayz (Alon, Yuster and Zwick's matrix formulas)")
    app.press("Count")
    app.sees("stops at length 7").shows_counts(*PETERSEN)


def test_a_reload_brings_the_view_back_and_a_bad_address_is_explained(app, url):
    app.visit(url).tab("File")
    app.press("Generate")
    app.sees("8 vertices · 28 edges").fill("Length", 4)
    app.tab("Counts")
    expect(app.page).to_have_url(re.compile("size=8&length=4$"))
    app.page.reload()
    app.shows_counts(0, 0, 56, 210)
    app.visit(f"{url}/?sample=../README.md").sees("There is no sample")


def test_the_papers_third_instance(app, url, public_data):
    app.visit(url).upload(public_data / "networks/out.sociopatterns-infectious")
    app.sees("410 vertices").fill("Thin at", 10)
    app.fill("Length", 10)
    app.page.get_by_text("Both directions").click()
    app.press("Count")
    app.shows_counts(0, 482, 572, 1340, 3552, 9490, 23504, 50900, 92630, 143620)


def test_a_busy_port_and_a_file_on_the_command_line(app):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        with serving(str(ROOT / "sample_graphs/petersen.graphml"), port=port) as address:
            assert address.startswith("http://127.0.0.1:")
            assert not address.endswith(f":{port}")
            app.visit(address).shows_counts(*PETERSEN)


def test_panel_serve(app):
    with socket.create_server(("127.0.0.1", 0)) as trial:
        port = trial.getsockname()[1]
    options = ["--address", "127.0.0.1", "--port", str(port)]
    with running([sys.executable, "-m", "panel", "serve", ROOT / "explorer/app.py", *options]):
        for _ in range(300):
            with socket.socket() as knock:
                if knock.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.1)
        else:
            pytest.fail("panel serve did not start")
        app.visit(f"http://localhost:{port}/app?sample=petersen").shows_counts(*PETERSEN)
