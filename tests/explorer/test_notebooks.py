"""`Explorer` as a notebook's code sees it, and the exercises in the example notebooks."""

import re
from math import comb, factorial
from pathlib import Path

import nbformat
import networkx as nx
import panel as pn
import pytest
from bokeh.document import Document
from bokeh.models import Plot

from cyclescope_explorer import Explorer
from sessions import counted, settled

EXAMPLES = Path(__file__).parents[2] / "examples"


def test_the_result_is_of_the_length_that_was_just_set():
    explorer = Explorer(nx.complete_graph(6), max_length=3)
    settled(explorer._state)
    for length in (5, 4, 6):
        explorer.max_length = length
        assert dict(explorer.result) == {
            n: comb(6, n) * factorial(n - 1) // 2 * (n > 2) for n in range(1, length + 1)
        }


def test_there_is_no_result_while_a_slow_question_waits_for_count():
    explorer = Explorer(nx.complete_graph(40), max_length=3)
    settled(explorer._state)
    explorer.max_length = 30
    with pytest.warns(UserWarning, match="no result yet. Press Count"):
        assert explorer.result is None
    explorer.max_length = 3
    assert explorer.result[3] == comb(40, 3)


@pytest.mark.parametrize("mode", ["cycles", "path-matrix"])
def test_one_explorer_can_be_shown_in_two_cells(mode):
    explorer = Explorer(nx.cycle_graph(50), max_length=3)
    explorer._state.choose_mode(mode)
    counted(settled(explorer._state))
    cells = [Document(), Document()]
    for cell in cells:
        cell.add_root(explorer._session.view("cell").get_root(cell))
    explorer.max_length = 4
    counted(settled(explorer._state))
    assert [len(list(cell.select({"type": Plot}))) for cell in cells] == [2, 2]


def exercises():
    """Each "Try it", with the code of the notebook's first cell and of the cell before it."""
    for path in sorted(EXAMPLES.glob("*.ipynb")):
        code = []
        for cell in nbformat.read(path, as_version=4).cells:
            if cell.cell_type == "code":
                code.append(cell.source)
            for text in re.findall(r"(?i)try it\b.*", cell.source):
                yield pytest.param(text, code[0], code[-1], id=f"{path.stem}-{len(code)}")


@pytest.mark.parametrize(("text", "imports", "cell"), list(exercises()))
def test_each_try_it_can_be_done(text, imports, cell, capsys):
    """Code that it quotes is either a new value for a line of the cell, or a cell of its own."""
    quoted, names, printed = re.findall("`(.+?)`", text), {}, set()
    if not quoted:
        assert "choose **The open graph**" in text  # browser/test_jupyter.py does this one.
        return
    exec(imports.replace("pn.extension(inline=True)", ""), names)
    for code in quoted:
        if setting := re.match(r"\w+ = ", code):
            code, n_changed = re.subn(f"(?m)^{setting[0]}.*", code, cell)
            assert n_changed == 1
        *lines, last = code.splitlines()
        exec("\n".join(lines), names)
        assert pn.panel(eval(last, names)).get_root().references()
        if setting:
            printed.add(capsys.readouterr().out)
    assert len(printed) == text.count(" = "), "Each value makes a difference."
