"""The manual's commands and the example notebooks. pytest runs its Python as doctests."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TRANSCRIPTS = [
    transcript
    for page in PAGES
    for transcript in re.findall(
        r"^\$ cyclescope (.*)\n((?:[^$`].*\n)*)", page.read_text("utf-8"), re.MULTILINE
    )
]


@pytest.mark.parametrize(("arguments", "output"), TRANSCRIPTS, ids=[t[0] for t in TRANSCRIPTS])
def test_a_command_prints_what_the_manual_shows(arguments, output):
    command = [sys.executable, "-m", "cyclescope_explorer", *shlex.split(arguments)]
    assert subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8").stdout == output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("name", ["tour", "lesson"])
def test_a_notebook_runs(name):
    notebook = NotebookClient(
        nbformat.read(ROOT / "examples" / f"{name}.ipynb", 4), timeout=180
    ).execute()
    assert all(cell.execution_count for cell in notebook.cells if cell.cell_type == "code")
