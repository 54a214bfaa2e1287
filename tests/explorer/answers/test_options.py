import os
import subprocess

import pytest

from cyclescope.graphs.column_types import TYPES
from cyclescope.readers.document import ReadOptions
from cyclescope_explorer.answers.options import READING, in_page, with_flags


def test_every_reading_option_has_a_flag_and_a_field():
    assert READING.keys() == vars(ReadOptions()).keys()
    assert tuple(READING["types"].choices) == TYPES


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
        (
            "Give the options `types={\"it's {a}\": 'number', 3: 'date'}` and `ignore_case=True`.",
            "Give the options --type 'it'\"'\"'s {a}:number' --type 3:date --ignore-case.",
            "Choose “Type of it's {a}: number” and “Type of 3: date” and “Case of names: ignored”.",
        ),
        ("Give the option `types`.", "Give the option --type.", "Choose “Type”."),
        ("No vertex '`header`'.", "No vertex '`header`'.", "No vertex '`header`'."),
    ],
)
def test_options_are_named_as_the_user_would_give_them(message, terminal, page):
    assert (with_flags(message), in_page(message)) == (terminal, page)


def test_a_word_that_reading_and_asking_share_has_a_flag_for_each():
    message = "`weight`, `source` and `all_of`"
    assert with_flags(message) == "--weight-column, --source-column and --through"
    assert with_flags(message, is_asking=True) == "--weight, --source and --through"


@pytest.mark.skipif(os.name == "nt", reason="needs a POSIX shell")
def test_a_title_in_a_hint_reaches_the_command_whole():
    title = "payer's $name; net"
    flags = with_flags(f"`source={title!r}`")
    words = subprocess.check_output(["sh", "-c", f"printf '%s\\n' {flags}"], text=True)
    assert words.splitlines() == ["--source-column", title]
