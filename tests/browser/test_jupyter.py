"""The explorer in real JupyterLab."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager

import nbformat
from playwright.sync_api import expect

from driver import running


@contextmanager
def notebook(app, folder, *code):
    """Opens a notebook of these cells, and gives a function that runs one."""
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    cells = list(map(nbformat.v4.new_code_cell, code))
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), folder / "n.ipynb")
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"]
    command += ["--ip=127.0.0.1", "--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    homes = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR")
    environment = os.environ | {name: str(folder / name) for name in homes}
    with running(command, cwd=folder, env=environment, stderr=subprocess.PIPE) as lab:
        found = (re.search(r"(http://127\S+)/lab(\?token=\w+)", line) for line in lab.stderr)
        address = next(filter(None, found))
        app.page.set_viewport_size({"width": 1366, "height": 2400})
        app.visit(f"{address[1]}/lab/tree/n.ipynb{address[2]}", until="| Idle")
        yield lambda n: app.page.locator(".jp-CodeCell .cm-content").nth(n).press("Control+Enter")


def test_jupyterlab(app, tmp_path):
    sent = []
    app.page.on("websocket", lambda link: link.on("framesent", lambda frame: sent.append(frame)))
    with notebook(
        app,
        tmp_path,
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
        app.sees("Out of date").press("Count")
        app.shows_counts(0, 0, 20, 45, 72)

        run(3)
        app.sees("Partial").page.get_by_role("button", name="Count", exact=True).last.click()
        app.press("Count anyway")
        app.sees("% · ")
        run(2)
        app.sees("got 72 15").sees("Counting")
        app.page.get_by_role("button", name="Stop").last.click()
        app.sees("Stopped early")
        run(4)
        app.sees("other 9880 False 5")
        first = app.page.get_by_role("table", name="Counts").first
        expect(first.locator("td:nth-child(2)")).to_have_text(["0", "0", "20", "45", "72"])
    # Only the kernel changes a table. An echo of its changes could undo newer ones.
    changed = set(re.findall(r'"attr":"(\w+)"', "".join(map(str, sent))))
    assert "value" in changed
    assert "content" not in changed
