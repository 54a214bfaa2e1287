from playwright.sync_api import expect

from driver import App, serving

MARKUP = "<img src=x onerror=window.ran=1>"
NAME = f"{MARKUP}</script><b>$$x$$"


def assert_no_markup_ran(page):
    assert page.evaluate("window.ran") is None
    expect(page.locator("img[src=x]")).to_have_count(0)


def test_markup_stays_text(app, url, tmp_path):
    file = tmp_path / f"{MARKUP}.csv"
    file.write_text(f"source,target,{MARKUP}\n{NAME},b,1\nb,c,2\nc,{NAME},3\n")
    app.visit(url).upload(file)
    app.sees(f"{MARKUP}.csv · 3 vertices").shows_counts(0, 0, 1)
    app.page.mouse.move(*app.point_at("vertex", NAME))
    app.sees(NAME).page.mouse.click(*app.point_at("vertex", NAME))
    app.press("Must be on it")
    app.sees(f"Cycles through {NAME}").choose("Weight", MARKUP)
    app.press("Count")
    app.sees(f"weighted by {MARKUP}").press("Show as Python")
    app.sees(f"all_of=({NAME!r},)").choose("What to count", "Cycles by vertex")
    app.press("Count")
    expect(app.column(1)).to_have_text([NAME, "b", "c"])
    report = app.download("Report", tmp_path)
    app.tab("File")
    app.choose("Weight column", f"3: {MARKUP}")
    app.sees("Weights are from").fill("Find a vertex", MARKUP + "?")
    app.sees("There is no vertex")
    assert_no_markup_ran(app.page)

    app.visit(report.as_uri()).sees(NAME)
    expect(app.page.locator("canvas").first).to_be_attached()
    assert_no_markup_ran(app.page)


def test_the_preview_settles_a_doubt_and_changes_the_direction(app, url, tmp_path):
    (tmp_path / "g.txt").write_text("1 2 5\n2 3 1\n3 1 2\n")
    app.visit(url).upload(tmp_path / "g.txt")
    app.sees("could be a matrix").tab("File")
    app.choose("Format", "edgelist")
    expect(app.page.get_by_text("could be a matrix")).to_have_count(0)
    app.sees("3 edges · undirected").choose("Direction", "directed")
    app.sees("3 edges · directed")


def test_types_and_case_are_chosen_in_the_file_tab(app, url, tmp_path):
    (tmp_path / "g.csv").write_text("source,target,code\nAnn,Bob,07\nBob,Cy,8\nANN,Cy,9\n")
    app.visit(url).upload(tmp_path / "g.csv")
    app.sees("4 vertices").tab("File")
    app.choose("Case of names", "ignored")
    app.sees("--ignore-case").choose("Type of code", "name")
    app.sees("--type code:name")
    expect(app.column(3, "First edges")).to_have_text(["07", "8", "9"])
    options, command = (
        app.page.get_by_text(text).bounding_box() for text in ("Read it another", "--type code")
    )
    assert options["y"] >= command["y"] + command["height"]
    app.tab("Counts")
    app.sees("1 cycle in all; as arcs, none").press("Read as arcs")
    app.sees("3 vertices · 3 edges · directed").shows_counts(0, 0, 0)


def test_a_file_of_several_chunks_and_too_large_to_draw(app, url, tmp_path):
    (tmp_path / "strip.csv").write_text(
        "".join(f"{v},{v + 1}\n{v},{v + 2}\n" for v in range(200_000))
    )
    app.visit(url).upload(tmp_path / "strip.csv")
    app.sees("400,000 edges").sees("Too large to draw").fill("Find a vertex", "777")
    app.sees("the surroundings of 777").fill("Length", 3)
    app.press("Count")
    app.shows_counts(0, 0, 199_999)


def test_a_class_has_separate_sessions_and_an_upload_limit(app, browser, tmp_path):
    (tmp_path / "big.csv").write_bytes(b"1,2\n" * 3_000_000)
    with serving("--classroom", "--address", "127.0.0.1") as address:
        other = App(browser).visit(f"{address}/?generate=complete&size=5&length=5")
        app.visit(f"{address}/?generate=ring&size=4&length=4").upload(tmp_path / "big.csv")
        app.sees("larger than this server's limit of 10 MB").shows_counts(0, 0, 0, 1)
        other.shows_counts(0, 0, 10, 15, 12)
        other.page.close()
