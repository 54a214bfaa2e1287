import os
import subprocess
import sys
import threading

import pytest

from cyclescope.readers.document import ReadOptions
from cyclescope_explorer.answers.options import READING, in_page, with_flags
from cyclescope_explorer.session import first_start


def test_every_reading_option_has_a_flag_and_a_field():
    assert READING.keys() == vars(ReadOptions()).keys()


@pytest.mark.parametrize(
    ("message", "terminal", "page"),
    [
        (
            "Give the option `directed=False`.",
            "Give the option --undirected.",
            "Choose “Direction: undirected”.",
        ),
        (
            "So give the options `source=2` and `target='payee'`.",
            "So give the options --source-column 2 --target-column payee.",
            "So choose “Source column: 2” and “Target column: payee”.",
        ),
        (
            "Use `format` as 'matrix' or 'edgelist'.",
            "Use --input-format matrix or --input-format edgelist.",
            "Use “Format: matrix” or “Format: edgelist”.",
        ),
        ("Use `delimiter='\\t'`.", "Use --delimiter tab.", "Use “Delimiter: tab”."),
        ("No vertex '`header`'.", "No vertex '`header`'.", "No vertex '`header`'."),
    ],
)
def test_options_are_named_as_the_user_would_give_them(message, terminal, page):
    assert (with_flags(message), in_page(message)) == (terminal, page)


@pytest.mark.skipif(os.name == "nt", reason="needs a POSIX shell")
def test_a_title_in_a_hint_reaches_the_command_whole():
    title = "payer's $name; net"
    flags = with_flags(f"`source={title!r}`")
    words = subprocess.check_output(["sh", "-c", f"printf '%s\\n' {flags}"], text=True)
    assert words.splitlines() == ["--source-column", title]


def test_the_first_start_runs_no_module_of_the_working_folder(tmp_path, monkeypatch):
    first_start.wait(lambda: None)
    (tmp_path / "cyclescope_explorer.py").write_text("open('ran', 'w').close()")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(first_start, "_SHARES", (("ayz",),))
    monkeypatch.setattr(first_start, "compiling", threading.Event())
    monkeypatch.setattr(first_start, "can_cache", lambda: True)
    started = []
    monkeypatch.setattr(first_start.atexit, "register", lambda kill: started.append(kill.__self__))
    first_start.compiling.set()
    first_start._prepare()
    assert [(process.args[0], process.returncode) for process in started] == [(sys.executable, 0)]
    assert not (tmp_path / "ran").exists()
