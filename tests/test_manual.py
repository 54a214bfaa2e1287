"""The manual's commands and links. Its Python runs as doctests, its notebooks in JupyterLab."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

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
