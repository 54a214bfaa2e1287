"""The explorer and the example notebooks, in real JupyterLab."""

import os
import re
import shutil
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path

import nbformat
import networkx as nx
import pytest
from playwright.sync_api import expect

from driver import running

EXAMPLES = Path(__file__).parents[2] / "examples"
# The marks of each kind that a cell's plots hold, counting only plots that have painted something.
MARKS = """cell => {
  const marks = {};
  for (const view of window.Bokeh?.index.all_views() ?? []) {
    if (!view.model.data_renderers) continue;
    let root = view.el;
    while (root.getRootNode().host) root = root.getRootNode().host;
    const { canvas } = view.canvas_view.primary;
    if (!cell.contains(root) || !canvas.width || !canvas.height) continue;
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    if (new Set(new Uint32Array(data.buffer)).size < 10) continue;
    for (const { glyph, data_source } of view.model.data_renderers)
      (marks[glyph.type] ??= []).push(data_source.get_length());
  }
  return marks;
}"""

HAS_NAMES_ON_DARK = """() => [...Bokeh.index.all_views()].some(
  ({ model }) => model.name === "names" && model.glyph.background_fill_color.value === "#121212"
)"""


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    """The folder that JupyterLab serves, and the address of a notebook in it."""
    folder = tmp_path_factory.mktemp("lab")
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"]
    command += ["--ip=127.0.0.1", "--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    homes = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR")
    environment = os.environ | {name: str(folder / name) for name in homes}
    with running(command, cwd=folder, env=environment, stderr=subprocess.PIPE) as server:
        found = (re.search(r"(http://127\S+)/lab(\?token=\w+)", line) for line in server.stderr)
        home, token = next(filter(None, found)).groups()
        threading.Thread(target=server.stderr.read, daemon=True).start()
        yield folder, lambda name: f"{home}/lab/workspaces/{name}/tree/{name}.ipynb{token}"


@contextmanager
def notebook(app, lab, *code):
    """Opens a notebook of these cells, and gives a function that runs one."""
    folder, address = lab
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    cells = list(map(nbformat.v4.new_code_cell, code))
    name = f"n{len(list(folder.glob('*.ipynb')))}"  # A new name gets a new kernel.
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), folder / f"{name}.ipynb")
    app.page.set_viewport_size({"width": 1366, "height": 2400})
    app.visit(address(name), until="| Idle")
    yield lambda n: app.page.locator(".jp-CodeCell .cm-content").nth(n).press("Control+Enter")


def from_menu(app, menu, item):
    app.page.get_by_role("menuitem", name=menu, exact=True).click()
    app.page.get_by_text(item, exact=True).click()


def run_example(app, lab, name):
    folder, address = lab
    shutil.copy(EXAMPLES / f"{name}.ipynb", folder)
    app.page.set_viewport_size({"width": 1200, "height": 7000})  # Cells out of view are not drawn.
    app.visit(address(name), until="| Idle")
    from_menu(app, "Run", "Run All Cells")
    expect(app.page.locator(".jp-CodeCell .jp-InputPrompt").last).to_have_text(
        re.compile(r"\d"), timeout=120_000
    )
    expect(app.page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(0)


def assert_draws(app, code, **wanted):
    """The cell with this code comes to show a layer of so many marks, for each kind named."""
    cell = app.page.locator(".jp-CodeCell", has_text=code)
    for _ in range(100):
        marks = cell.evaluate(MARKS)
        if all(number in marks.get(kind, ()) for kind, number in wanted.items()):
            return
        app.page.wait_for_timeout(300)
    pytest.fail(f"{code} drew {marks}")


def test_the_tour_draws(app, lab):
    run_example(app, lab, "tour")
    assert_draws(app, "plot_counts", Quad=8)  # The lengths 3 to 10.
    assert_draws(app, "plot_graph", Segment=254, Scatter=77)
    assert_draws(app, "plot_graph", Segment=8)
    assert_draws(app, "plot_negative_share", Line=10, Scatter=8)
    assert_draws(app, "Explorer(graph", Bezier=254, Quad=6)
    triangles = sum(nx.triangles(nx.les_miserables_graph()).values()) // 3
    expect(app.column(2).nth(2)).to_have_text(str(triangles))


def test_the_lesson_draws(app, lab):
    run_example(app, lab, "lesson")
    assert_draws(app, "plot_graph", Segment=8, Scatter=6)
    assert_draws(app, "plot_growth", Scatter=5)
    assert_draws(app, "Explorer(graph", Bezier=8, Scatter=6)
    graph = nx.Graph(["AB", "BC", "CD", "DA", "AC", "DE", "EF", "FA"])
    lengths = [len(cycle) for cycle in nx.simple_cycles(graph)]
    app.shows_counts(*map(lengths.count, range(1, 9)))
    app.page.get_by_role("tab", name="Lesson", exact=True).click()
    app.sees("Step 1 of 10").choose("Small graph", "The open graph")
    expect(app.page.get_by_role("group", name="E and F")).to_be_visible()
    # Enter is one of JupyterLab's shortcuts. A and B have two walks, and three neighbours.
    app.page.get_by_role("textbox", name="What does this group add?").click()
    app.page.keyboard.type("6\n")
    app.sees("Right!").page.keyboard.press("Enter")
    app.sees("Step 2 of")
    expect(app.page.get_by_label("Small graph")).to_have_value("The open graph")
    app.press("To the total")
    app.sees(f"The total: {lengths.count(4)} cycles of length 4")
    app.page.get_by_text("Draw your own").click()
    for name in "BD":
        app.page.get_by_role("button", name=f"Vertex {name}").press("Enter")
    graph.add_edge(*"BD")
    app.sees(f"The total: {sum(len(c) == 4 for c in nx.simple_cycles(graph))} cycles of length 4")

    # The widgets of the tab that was closed report a new theme too, in the same batch.
    app.page.evaluate("document.body.dataset.jpThemeLight = 'false'")
    expect(app.page.get_by_text("Counting cycles without").last).to_have_css(
        "color", "rgb(255, 255, 255)"
    )
    app.page.wait_for_function(HAS_NAMES_ON_DARK)


def test_a_bare_plot_draws_after_the_extension_of_holoviews(app, lab):
    code = (
        "import holoviews as hv\nfrom cyclescope_explorer import Explorer, plots\n"
        "hv.extension('bokeh', inline=True)\nplots.plot_counts({1: 5, 2: 7})"
    )
    with notebook(app, lab, code) as run:
        run(0)
        assert_draws(app, "plot_counts", Quad=2)
    # HoloViews itself asks a CDN for Panel's style sheets, and draws without them.
    app.faults[:] = [url for url in app.faults if not re.search(r"/panel/\S+\.css", url)]


def test_jupyterlab(app, lab):
    sent = []
    app.page.on("websocket", lambda link: link.on("framesent", lambda frame: sent.append(frame)))
    with notebook(
        app,
        lab,
        "import networkx as nx\nfrom cyclescope_explorer import Explorer\n"
        "explorer = Explorer(nx.complete_graph(6), max_length=3)\nexplorer",
        "explorer.max_length = 5",
        "print('got', explorer.result[5], explorer.graph.n_edges)",
        "other = Explorer(nx.complete_graph(40), max_length=30)\nother",
        "print('other', other.result[3], other.result.complete, explorer.max_length)",
    ) as run:
        run(0)
        app.shows_counts(0, 0, 20)
        # A digit is one of JupyterLab's shortcuts, and the click comes in one batch with it.
        app.page.get_by_label("Length", exact=True).click()
        for key in ("ControlOrMeta+a", "4"):
            app.page.keyboard.press(key)
        app.press("Count")
        app.shows_counts(0, 0, 20, 45)
        run(1)
        app.shows_counts(0, 0, 20, 45, 72)

        run(3)
        app.sees("Partial").page.get_by_role("button", name="Count", exact=True).nth(1).click()
        app.press("Count anyway")
        app.sees("% · ")
        run(2)
        app.sees("got 72 15").sees("Counting")
        app.page.get_by_role("button", name="Stop").nth(1).click()
        app.sees("Stopped early")
        run(4)
        app.sees("other 9880 False 5")
        first = app.page.get_by_role("table", name="Counts").first
        expect(first.locator("td:nth-child(2)")).to_have_text(["0", "0", "20", "45", "72"])
    # Only the kernel changes a table. An echo of its changes could undo newer ones.
    changed = set(re.findall(r'"attr":"(\w+)"', "".join(map(str, sent))))
    assert "value" in changed
    assert "content" not in changed


def test_it_works_after_a_reload_and_says_when_its_kernel_is_gone(app, lab):
    with notebook(
        app,
        lab,
        "import networkx as nx\nfrom cyclescope_explorer import Explorer\n"
        "explorer = Explorer(nx.complete_graph(6), max_length=3)\nexplorer",
        "explorer.max_length = 4\nprint('got', explorer.result[4])",  # Before it is drawn.
    ) as run:
        run(0)  # This output, with the first scripts, is then replaced.
        app.shows_counts(0, 0, 20)
        from_menu(app, "Run", "Run All Cells")
        app.sees("got 45").shows_counts(0, 0, 20, 45)
        app.fill("Length", 5)
        app.shows_counts(0, 0, 20, 45, 72)
        with app.page.expect_response(
            lambda reply: reply.request.method == "PUT" and ".ipynb" in reply.url
        ):
            from_menu(app, "File", "Save Notebook")
        app.page.reload()
        app.shows_counts(0, 0, 20, 45, 72)
        app.fill("Length", 6)
        app.shows_counts(0, 0, 20, 45, 72, 60)
        assert_draws(app, "Explorer(nx", Bezier=15, Quad=4)
        expect(app.page.get_by_text("The kernel does not answer")).to_have_count(0)

        from_menu(app, "Kernel", "Restart Kernel…")
        app.page.get_by_role("button", name="Confirm Kernel Restart").click()
        app.fill("Length", 3)
        app.sees("run this cell again").page.reload()
        app.sees("run this cell again")
        expect(app.rows()).to_have_count(0)
