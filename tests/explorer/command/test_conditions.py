"""The conditions as flags. The expected values are worked out by hand."""

import csv
import io
import json
import shlex
import sys

import pytest

from cyclescope_explorer.command.cli import main

# Three cycles: abc, abcd, and cd. The arc from a to b has two records.
LEDGER = """source,target,amount,effect,day,rate
a,b,100,+,1,0.5
b,c,95,-,2,2
c,a,90,+,4,1.5
c,d,50,+,3,1
d,a,45,-,9,0.5
d,c,50,+,3,3
a,b,10,+,0,0.25
"""
FILES = {
    "watched.txt": "b\n\nnobody\n",
    "watched.csv": "account,why\nb,cash\nd,cash\n",
    "empty.txt": "",
    "known.csv": "source,target,cost\nc,a,1\n",
    "bare.csv": "c,a\nd,c\nb,a\n",
}
GRAPHS = "Bw\nB\nC~\n"  # A triangle, a damaged line, and K4.
ALL = "--select all --input-format graph6 --undirected"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)

    def run(arguments, content=LEDGER):
        (tmp_path / "g.csv").write_text(content, "utf-8")
        command, *rest = shlex.split(arguments)
        rest += [] if "--undirected" in rest else ["--directed"]
        monkeypatch.setattr(sys, "argv", ["cyclescope", command, "g.csv", *rest])
        with pytest.raises(SystemExit) as ended:
            main()
        return (ended.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def rows(run):
    def rows(arguments, content=LEDGER):
        code, out, err = run(f"{arguments} --format json", content)
        assert code == 0, err
        return json.loads(out)["rows"]

    return rows


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--through b --through d", "abcd"),
        ("--through @watched.csv", "abcd"),
        ("--any-of @watched.txt", "abc abcd"),
        ("--any-of b --any-of d --avoid a", "cd"),
        ("--any-of @empty.txt", ""),
        ("--edge c d", "abcd cd"),
        ("--edge c d --edge a b", "abcd"),
        ("--avoid-edge c d", "abc"),
        ("--avoid-edges @known.csv --avoid-edge d c", "abcd"),
        ("--avoid-edges @bare.csv", "abcd"),
        ("--negative --sign effect", "abc"),
        ("--positive --sign effect --through a", "abcd"),
        ("--min-length 3", "abc abcd"),
        ("--time day", "abc abc abcd abcd"),
        ("--time day --distinct", "abc abcd"),
        ("--time day --chordless", "abc abc"),
        ("--time day --ties --gap 1", "cd"),
        ("--time day --any-order --window 3", "abc cd"),
        ("--time day --step amount:0.9:1", "abc"),
        ("--spread amount:1.2", "abc cd"),
        ("--total amount::195", "abc cd"),
        ("--product rate:1:", "abc cd"),
        ("--product rate:1: --parallel rate:min", "cd"),
    ],
)
def test_lists_counts_and_rankings_meet_the_conditions(rows, flags, expected):
    cycles = expected.split()
    assert sorted("".join(sorted(row["vertices"])) for row in rows(f"list {flags}")) == cycles
    assert [r["length"] for r in rows(f"count {flags}") for _ in range(r["count"])] == sorted(
        map(len, cycles)
    )
    for row in rows(f"count --mode by-vertex {flags}"):
        vertex = row.pop("vertex")
        assert sum(row.values()) == expected.count(vertex)


def test_a_sign_beside_other_conditions_splits_the_count(rows):
    found = rows("count --sign effect --through a --time day")
    assert [(row["positive"], row["negative"]) for row in found[2:]] == [(0, 2), (2, 0)]


@pytest.mark.parametrize("mode", ["cycles", "by-edge", "signs", "path-matrix", "estimate"])
def test_unsigned_edges_can_be_skipped_under_a_sign(run, mode):
    asked, content = f"count -l 3 --mode {mode} --negative --sign effect", LEDGER + "b,a,1,?,1,1\n"
    assert "--skip-unsigned" in run(asked, content)[2]
    assert run(f"{asked} --skip-unsigned", content)[0] == 0


def test_paths_with_signs_and_several_ends(rows):
    ends = "--source a --source b --target c --target d"
    assert [row["count"] for row in rows(f"count {ends}")] == [1, 2, 1]
    assert [row["negative"] for row in rows(f"count {ends} --sign effect")] == [1, 2, 1]
    assert [row["vertices"] for row in rows(f"list {ends} --through a --avoid d")] == [list("abc")]


def test_a_list_shows_what_the_conditions_read(run, rows):
    asked = "list --time day --total amount:280:285 --product rate:0: --negative --sign effect"
    assert run(asked)[1].split() == [
        "length,sign,first,last,total,product,vertex_1,vertex_2,vertex_3",
        "3,negative,1,4,285,1.5,a,b,c",
    ]
    released = "list --time day --window 3 --through a"
    assert run(released)[1].startswith("length,vertex_1,")
    assert [(row["first"], row["last"]) for row in rows(released)] == [(1, 4)]


def test_the_records_of_each_cycle(run):
    _, out, err = run('list --records --time day --filter "amount>=90"')
    found = [(r["cycle"], r["record"], r["amount"]) for r in csv.DictReader(io.StringIO(out))]
    assert found == [("0", "0", "100"), ("0", "1", "95"), ("0", "2", "90")]
    assert "Listed 3 records of 1 time-ordered cycle." in err
    assert "There are more" in run("list --records --limit 1")[2]
    assert len(run("list --records --limit 0")[1].split()) == 1


@pytest.mark.parametrize("command", ["count", "list"])
def test_warnings_are_told_once(run, command):
    code, _, err = run(f"{command} --any-of @watched.txt --avoid-edge b a --weight rate")
    warned = [line for line in err.splitlines() if line.startswith("Warning")]
    assert (code, len(warned)) == (0, 2)
    assert "'nobody'" in warned[0] and "'b to a'" in warned[0] and "--parallel" in warned[1]
    for flags in ("--weight rate --parallel rate:max", "--weight rate --time day"):
        assert "Warning" not in run(f"{command} {flags}")[2]


def test_parallel_rates_are_added_unless_one_is_chosen(rows):
    assert rows("list --weight rate --edge c a")[0]["weight"] == 2.25
    assert rows("list --weight rate --edge c a --parallel rate:max")[0]["weight"] == 1.5


def test_a_name_that_looks_like_a_file_or_a_row_is_still_a_name(rows, tmp_path):
    content = 'source,target\n@al,"Smith, J."\n"Smith, J.",=1\n=1,@al\n'
    (tmp_path / "names.txt").write_text("Smith, J.\n@al\n", "utf-16")
    (tmp_path / "cut.csv").write_text("'=1,'@al\n")
    assert len(rows("list --through @al --through @names.txt", content)) == 1
    assert rows("list --avoid-edges @cut.csv", content) == []


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("-l 3 -l 4", "--length takes one value"),
        ("--time day --time amount", "--time takes one value"),
        ("--total amount::9 --total rate::9", "--total takes one value"),
        ("--format csv --format json", "--format takes one value"),
        ("--header --no-header", "--header or --no-header, not both"),
        ("--negative --positive", "not both"),
        ("--total amount:40", "km::40"),
        ("--spread amount:", "amount:1.1"),
        ("--total amount:9:1", "--total runs backwards"),
        ("--parallel rate", "COLUMN:max"),
        ("--avoid @absent.txt", "'absent.txt' cannot be read"),
        ("--through @empty.txt", "no names"),
        ("--avoid-edges @watched.txt", "needs a source and a target"),
        ("--edge b a", "no edge from 'b' to 'a'"),
        ("--min-length 5 -l 4", "above the greatest"),
        ("--min-length 0", "1 or more"),
        ("--source-column nowhere", "nowhere"),
    ],
)
@pytest.mark.parametrize("command", ["count", "list"])
def test_bad_flags_are_named(run, command, flags, cause):
    code, out, err = run(f"{command} {flags}")
    assert (code, out) == (2, "") and cause in err.splitlines()[-1]


def test_a_flag_may_be_said_again_with_the_same_value(run):
    assert run("count -l 3 -l 3 --directed --directed")[0] == 0


def test_only_a_table_of_every_length_ends_at_the_longest_cycle(run):
    def n_rows(flags):
        return len(run(f"count --avoid a {flags}")[1].splitlines()) - 1

    assert [n_rows(f) for f in ("", "--sign effect", "-l 4", "--format csv")] == [2, 2, 4, 4]
    assert "length 3" not in run("count --avoid a --mode by-vertex")[1]


def test_chance_with_mutual_pairs(run):
    _, out, err = run("count -l 2 --model reciprocity --seed 1 --avoid b --format csv")
    assert out.split()[-1].startswith("2,1,") and "the same degrees and mutual pairs" in err
    assert run("count -l 3 --model reciprocity --forecast")[0] == 0
    assert "use --model signs" in run("count -l 3 --model degrees --sign effect")[2]


def test_every_graph_by_vertex_and_by_edge(rows):
    found = rows(f"count {ALL} --mode by-vertex --rings", GRAPHS)
    assert [(str(r["graph"]), r["length 3"], bool(r["error"])) for r in found] == (
        [("1", 1, False)] * 3 + [("2", None, True)] + [("3", 3, False)] * 4
    )
    found = rows(f"count {ALL} --mode by-edge", GRAPHS)
    assert [row["length 4"] for row in found] == [0] * 3 + [None] + [2] * 6


def test_a_list_of_every_graph(run, rows):
    code, out, err = run(f"list {ALL} --limit 6", GRAPHS)
    titles, *lines = out.split()
    assert (code, titles) == (0, "graph,length,vertex_1,vertex_2,vertex_3,vertex_4")
    assert [line[:3] for line in lines] == ["1,3", *["3,3"] * 4, "3,4"]
    assert "Not counted: '2'" in err and "Found 8 cycles in 2 graphs" in err
    assert [str(row["graph"]) for row in rows(f"list {ALL} --rings", GRAPHS)] == list("13333")
    found = rows(f"list {ALL} --records --limit 2", GRAPHS)
    assert [str(row["graph"]) for row in found] == list("111333")
