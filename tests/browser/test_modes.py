from playwright.sync_api import expect


def in_mode(app, url, query, mode):
    app.visit(f"{url}/?{query}").choose("What to count", mode)
    return app


def test_clicks_choose_a_vertex_and_then_two_ends(app, url):
    app.visit(f"{url}/?sample=complete&length=3").page.mouse.click(*app.point_at("vertex", "1"))
    app.press("Must be on it")
    app.sees("Cycles through 1").shows_counts(0, 0, 55)
    app.press("Paths from it")
    app.sees("Paths from 1").page.mouse.click(*app.point_at("vertex", "5"))
    expect(app.page.get_by_label("Find a vertex")).to_have_value("5")
    app.press("Paths to it")
    app.sees("Paths from 1 to 5").shows_counts(1, 10, 90)
    app.rows().nth(2).click()
    app.sees("Path of length 3, example 1")


def test_paths_by_name(app, url):
    in_mode(app, url, "sample=grid&length=3", "Paths").fill("From", "a11")
    app.sees("Did you mean 'a1'").fill("From", "a1")
    app.press("Count")
    app.shows_counts(2, 4, 10)


def test_by_vertex(app, url):
    in_mode(app, url, "sample=karate-club&length=3", "Cycles by vertex").press("Count")
    expect(app.rows().first.locator("td")).to_have_text(["0", "18", "18"])
    app.sees("most (18)").tab_to("button", "vertex").press("Enter")
    expect(app.column(1).nth(2)).to_have_text("10")
    app.page.keyboard.press("Enter")
    expect(app.column(1).first).to_have_text("9")


def test_chance(app, url):
    in_mode(app, url, "sample=karate-club&length=3", "Cycles against chance").press("Count")
    app.sees("against 100 random graphs").shows_counts(0, 0, 45)
    app.fill("Samples", 5)
    app.press("Count")
    app.sees("cannot tell the graph from chance. With 5 samples")


def test_path_matrix(app, url):
    in_mode(app, url, "generate=complete&size=5&length=3", "Paths between all pairs").press("Count")
    app.shows_counts(*[6] * 20, column=3)


def test_weights(app, url):
    app.visit(url).tab("File")
    app.page.get_by_label("Type or paste edges").fill("source target weight\na b 2\nb c 3\nc a -7")
    app.press("Read edges")
    app.sees("3 vertices").tab("Counts")
    app.sees("There is 1 cycle").choose("Weight", "weight")
    app.press("Count")
    expect(app.column(2).nth(2)).to_have_text("-42")


def test_signs(app, url, tmp_path):
    (tmp_path / "g.csv").write_text("from,to,sign\na,b,+\nb,c,+\nc,a,+\nc,d,-\nd,a,+\n")
    app.visit(url).upload(tmp_path / "g.csv")
    app.sees("negative edge").choose("What to count", "Signed cycles")
    app.fill("Length", 4)
    app.press("Count")
    app.shows_counts(0, 0, 1, 1, column=3)
    app.rows().nth(3).click()
    app.sees("Negative cycle of length 4").press("Positive")
    app.sees("There is no positive cycle of length 4")


def test_label_sequences_of_cycles(app, url):
    in_mode(app, url, "sample=caffeine&length=6", "Label sequences of cycles").press("Count")
    expect(app.column(2)).to_have_text(["C–C–N–C–N", "C–C–C–N–C–N"])
    app.fill("Search the table", "c-c-c")
    expect(app.column(2)).to_have_text(["C–C–C–N–C–N"])
    app.rows().first.click()
    app.sees("Cycle of length 6, example 1 of 1")


def test_label_sequences_of_paths(app, url):
    in_mode(app, url, "sample=caffeine&length=1", "Label sequences of paths").press("Count")
    app.shows_counts(11, 10, 2, 2, column=3)


def test_estimates(app, url):
    in_mode(app, url, "sample=petersen&length=7", "Estimate cycles").press("Estimate")
    app.sees("Estimated").sees("no sample closed a cycle")
    assert 11.5 < float(app.column(2).nth(4).inner_text()) < 12.5
