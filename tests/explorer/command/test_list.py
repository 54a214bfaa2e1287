import csv
import io
import json
import shlex
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import cyclescope as cs
from cyclescope_explorer.answers.lists import Listing
from cyclescope_explorer.answers.question import Question
from cyclescope_explorer.command.cli import main

SAMPLES = Path(__file__).parents[3] / "sample_graphs"
EDGES = """source,target,weight,sign,day
a,b,2,+,2024-01-01
b,c,0.1,-,2024-01-02
c,a,5,+,2024-01-04
c,d,3,+,2024-01-03
d,a,7,-,2024-01-09
"""


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(arguments, content=EDGES):
        (tmp_path / "g.csv").write_text(content, "utf-8")
        command, *rest = shlex.split(arguments)
        monkeypatch.setattr(sys, "argv", ["cyclescope", command, "g.csv", *rest])
        with pytest.raises(SystemExit) as ended:
            main()
        return (ended.value.code, *capsys.readouterr())

    return run


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("--directed --through b", "3,b,c,a, 4,b,c,d,a"),
        ("--directed --through b --limit 1", "3,b,c,a"),
        ("--directed --through b --chordless", "3,b,c,a"),
        ("--directed --through b --sign sign --weight weight",
         "3,negative,1.0,b,c,a, 4,positive,4.2,b,c,d,a"),
        ("--source b --target d --directed --sign sign", "2,negative,b,c,d"),
        ("--target b -l 1 --directed --weight weight", "1,2.0,a,b"),
        ("--source d --target b -l 2 --weight weight", "2,0.3,d,c,b 2,14.0,d,a,b"),
        ("--directed --time day", "3,a,b,c, 4,a,b,c,d"),
        ("--directed --time day --window '1 week'", "3,a,b,c"),
        ("-l 2", ""),
        ("--limit 0", ""),
    ],
)  # fmt: skip
def test_rows(run, arguments, expected):
    code, out, _ = run(f"list {arguments}")
    header, *rows = out.split()
    assert (code, sorted(rows)) == (0, expected.split())
    assert all(row.count(",") == header.count(",") for row in rows)


def test_the_number_is_told_and_json_holds_every_row(run):
    _, out, err = run("list --format json --sign sign")
    rows = [
        (r["length"], r["sign"], "".join(sorted(r["vertices"]))) for r in json.loads(out)["rows"]
    ]
    assert sorted(rows) == [(3, "negative", "abc"), (3, "negative", "acd"), (4, "positive", "abcd")]
    assert "There are 3 cycles in all" in err
    assert json.loads(run("list --format json -l 2")[1])["rows"] == []


def test_a_cycle_with_both_signs_and_one_with_none(run):
    edges = "source,target,sign\na,b,+\na,b,-\nb,a,+\nb,c,\nc,b,+\n"
    code, out, err = run("list --directed --sign sign", edges)
    assert (code, out) == (2, "") and "'b' -> 'c'" in err
    _, out, err = run("list --directed --sign sign --skip-unsigned", edges)
    assert out.split()[1:] == ["2,both,a,b"] and "There is 1 cycle" in err


def test_names_stay_text(run):
    edges = 'source,target\n=1+1,"x, ""y"""\n"x, ""y""",5%s\n5%s,=1+1\n'
    rows = list(csv.reader(io.StringIO(run("list --directed --through 5%s", edges)[1])))
    assert rows[1] == ["3", "5%s", "'=1+1", 'x, "y"']
    listed = json.loads(run("list --directed --through 5%s --format json", edges)[1])
    assert listed["rows"][0]["vertices"] == ["5%s", "=1+1", 'x, "y"']


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("--chordless", "1,0 2,0 3,2 4,0"),
        ("--directed --time day --through d", "1,0 2,0 3,0 4,1"),
        ("--directed --time day --window 3d", "1,0 2,0 3,1 4,0"),
    ],
)
def test_counts(run, arguments, expected):
    assert run(f"count --format csv {arguments}")[1].split()[1:] == expected.split()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("list --window 2d", "--window needs --time"),
        ("list --any-order", "--any-order needs --time"),
        ("list --directed --rings", "--rings has no meaning"),
        ("count --mode chance --time day", "--time has no meaning"),
        ("list --time sign", "which is not a date"),
        ("list --skip-unsigned", "goes with --sign"),
        ("count --time day --window 3", "needs a unit"),
        ("count --time day --oriented", "--time does not go with --oriented"),
        ("count --weight weight --mode by-vertex", "It goes with cycles or through"),
    ],
)
def test_what_does_not_go_together_is_named(run, arguments, cause):
    code, out, err = run(arguments)
    assert (code, out) == (2, "")
    assert cause in err.splitlines()[-1]


def test_an_ambiguous_date_names_its_flag(run):
    edges = "source,target,day\na,b,1/3/2024\nb,a,2/3/2024\n"
    asked = "list --directed --time day --window 1d"
    assert "add --day-first" in run(asked, edges)[2]
    assert run(f"{asked} --day-first", edges)[1].split()[1:] == ["2,a,b"]


def test_a_vast_list_warns_and_ends_quietly_on_a_closed_pipe(tmp_path):
    nx.write_edgelist(nx.complete_graph(60), tmp_path / "k.txt", data=False)
    command = [sys.executable, "-m", "cyclescope_explorer", "list", tmp_path / "k.txt", "-l", "6"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().startswith(b"length,vertex_1,")
        process.stdout.close()
        last_words = process.stderr.read().decode().splitlines()[-1]
    assert process.returncode == 0
    assert last_words.startswith("Warning") and "billion" in last_words


def test_a_count_that_ran_out_of_time_is_no_cause_for_a_warning(run, monkeypatch):
    stopped = cs.Counts({1: 0, 2: 0}, complete=False, method={}, seconds={}, work={})
    monkeypatch.setattr(Listing, "count", lambda *_: stopped)
    _, out, err = run("list")
    assert len(out.split()) == 4
    assert "not counted in time" in err and "billion" not in err


def test_one_length_of_a_question():
    graph = cs.sample_graph("petersen")
    assert sum(len(rows.routes) for rows in Listing(Question(), graph).rows(length=6)) == 10
    with pytest.raises(cs.CyclescopeError, match="has no list"):
        Listing(Question("estimate"), graph)


def test_the_payments_hold_one_quick_ring_of_large_sums():
    large = cs.thin(cs.sample_graph("payments"), 1000, by="amount")
    assert sorted(map(len, nx.simple_cycles(large.to_networkx()))) == [4, 5]
    assert [len(ring) for ring in cs.list_cycles(large, time="date", window="1 week")] == [5]


def test_one_import_lies_on_most_cycles():
    imports = nx.read_graphml(SAMPLES / "imports.graphml")
    before = len(list(nx.simple_cycles(imports)))
    imports.remove_edge("utils.log", "web.routes")
    assert 0 < len(list(nx.simple_cycles(imports))) < before / 2
