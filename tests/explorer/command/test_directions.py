"""Both readings' counts, where a file does not say its direction."""

import json

import pytest

import cyclescope as cs
from cyclescope_explorer.answers.question import Question
from cyclescope_explorer.answers.totals import beside_arcs
from cyclescope_explorer.session import directions

# A square with a chord. As arcs, only a → b → c → a closes.
SQUARE = "source,target,amount\na,b,5\nb,c,5\nc,a,1\nc,d,5\na,d,5\n"


@pytest.fixture(autouse=True)
def _patience(monkeypatch):
    monkeypatch.setattr(directions, "_SECONDS_TO_COUNT", 60)


@pytest.mark.parametrize(
    ("flags", "line"),
    [
        ("", "3 cycles in all; as arcs, 1."),
        ("-l 3", "2 cycles to length 3; as arcs, 1."),
        ("--min-length 4", "1 cycle of length 4 or more in all; as arcs, none."),
        ("--filter amount>=2", "1 cycle in all; as arcs, none."),
        ("--threshold 2 --by amount -l 3", "no cycles to length 3; as arcs, none."),
        ("--through d", "2 cycles through d in all; as arcs, none."),
        ("--source d --target b", "4 paths from d to b in all; as arcs, none."),
    ],
)
def test_both_counts_are_of_the_same_question(command, flags, line):
    status, out, err = command(f"count g.csv --format json {flags}", g=SQUARE)
    assert (status, json.loads(out)["settings"]["directed"]) == (0, False)
    assert err.endswith(f"The file gives no direction: {line} To read arcs, add --directed\n")


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        (SQUARE, "--undirected"),
        (SQUARE, "--directed"),
        (SQUARE, "--weight amount"),
        (SQUARE, "--mode estimate -l 4"),
        (SQUARE, "--forecast"),
        ("graph { a -- b -- c -- a }", ""),
    ],
)
def test_otherwise_nothing_is_said(command, content, flags):
    status, _, err = command(f"count g.csv {flags}", g=content)
    assert (status, "as arcs" in err) == (0, False)


def test_a_stopped_count_is_not_taken_for_none(command, monkeypatch):
    monkeypatch.setattr(directions, "_SECONDS_TO_COUNT", -1)
    status, _, err = command("count g.csv", g=SQUARE)
    assert (status, "as arcs" in err) == (0, False)


def test_only_the_lengths_that_both_finished_are_compared():
    graph = cs.as_graph([(u, v) for u in range(5) for v in range(u)])
    whole, short = cs.count_cycles(graph), cs.count_cycles([(0, 1)], 3)
    line = beside_arcs(whole, short, Question(max_length=None), graph)
    assert line.endswith("10 cycles to length 3; as arcs, none.")
