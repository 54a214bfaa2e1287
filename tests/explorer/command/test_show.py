"""`cyclescope show`, and the flags for types and case."""

import os
import shlex
import subprocess
from pathlib import Path

import pytest

from cyclescope.for_apps import Doubt, Findings
from cyclescope_explorer.answers.options import doubt_with_flags
from cyclescope_explorer.command.commands import show
from cyclescope_explorer.command.options import source_of, take_reading

SAMPLES = Path(__file__).parents[3] / "sample_graphs"
PAYMENTS = "payer,payee,amount,a:b\nAnn,Bob,10,007\nBob,Cy,2.5,8\nCy,Ann,30,9\n"


def sections(out):
    blocks = (block.splitlines() for block in out.split("\n\n"))
    return {title: [line.strip() for line in lines] for title, *lines in blocks}


def everything_read(words):
    given = show.make_context("show", list(words)).params
    graph = source_of(given["file"], **take_reading(given)).read(Findings())
    columns = {"names": graph.names, "tails": graph.tails, "heads": graph.heads}
    columns |= {"edges": graph.edge_of_record}
    groups = (columns, graph.record_attributes, graph.vertex_attributes)
    return graph.directed, [{k: repr(v.tolist()) for k, v in own.items()} for own in groups]


def test_it_shows_edges_types_and_doubts(command):
    status, out, err = command("show g.csv", g=PAYMENTS)
    shown = sections(out)
    assert (status, err) == (0, "")
    assert "3 vertices · 3 edges · undirected · max degree 2" in shown
    assert shown["First edges"][2].split()[:3] == ["Bob", "Cy", "2.5"]
    assert "amount (number)" in shown["Types of the columns"][0]
    assert shown["In doubt"][0].endswith("add --directed")
    arcs = sections(command("show g.csv --directed")[1])
    assert arcs["First edges"][3].split()[:2] == ["Cy", "Ann"]
    assert "In doubt" not in arcs


def test_what_was_left_out_is_told(command):
    out = command("show g.csv --footer", g="source,target,weight\na,b,1\nb,c,2\nTotal,,3\n")[1]
    assert "Total" in " ".join(sections(out)["Left out"])


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        (PAYMENTS, ""),
        (PAYMENTS, "--directed --type a:b:name --ignore-case --weight-column amount"),
        (PAYMENTS, "--source-column 2 --target-column 1 --directed"),
        ("von;nach;Betrag\na;b;1.200,5\nb;c;2,5\nc;a;3\n", ""),
        ("1\t2\n2\t3\n3\t1\n", ""),
        ("1 2 5\n2 3 1\n3 1 2\n", ""),
        (",a,b,c\na,0,1,0\nb,0,0,2\nc,3,0,0\n", ""),
        ("source,target,type\na,b,directed\nb,c,undirected\n", ""),
        ("source,target,weight\na,b,0\nb,c,2\nc,a,1\nTotal,,3\n", ""),
        ("source,target,date\na,b,3/4/2024\nb,c,5/6/2024\n", ""),
        ("digraph { a -> b; b -> c [dir=both] }", ""),
        ('{"source": "a", "target": "b"}\n{"source": "b", "target": "c"}\n', ""),
    ],
)
def test_the_printed_flags_give_the_same_graph(command, content, flags):
    status, out, _ = command(f"show g.csv {flags}", g=content)
    assert status == 0
    _, _, *words = shlex.split(sections(out)["To repeat this reading"][0])
    assert everything_read(words) == everything_read(["g.csv", *flags.split()])


@pytest.mark.parametrize("name", ["payments.csv", "les-miserables.csv", "imports.graphml"])
def test_the_printed_command_counts_the_same(command, name):
    path = shlex.quote(str(SAMPLES / name))
    (line,) = sections(command(f"show {path}")[1])["To repeat this reading"]
    again = command(f"{line.removeprefix('cyclescope')} -l 4")
    assert again[:2] == command(f"count {path} -l 4")[:2]


@pytest.mark.skipif(os.name == "nt", reason="needs a POSIX shell")
def test_the_command_can_be_pasted(command):
    name, title = "-it's $HOME; 1", "net `sum`: $"
    Path("v w.csv").write_text("id,club\na,x\nb,y\n")
    given = ["--type", f"{title}:name", "--vertex-table", "v w.csv", "--", f"{name}.csv"]
    out = command(f"show {shlex.join(given)}", **{name: f"source,target,{title}\na,b,1\n"})[1]
    (line,) = sections(out)["To repeat this reading"]
    pasted = subprocess.check_output(["sh", "-c", f"printf '%s\\n' {line}"], text=True)
    assert everything_read(pasted.splitlines()[2:]) == everything_read(given)


def test_a_failed_reading_shows_what_was_seen(command):
    status, out, err = command("show g.csv --source-column buyer", g=PAYMENTS)
    assert (status, "'buyer'" in err) == (2, True)
    assert sections(out)["First rows of the file"][1].split() == ["payer", "payee", "amount", "a:b"]
    assert not sections(out).keys() & {"First edges", "To repeat this reading"}


def test_no_cell_drives_the_terminal(command):
    content = 'source,target,"\x1b[31m\u202e"\n"a\x1b[2J",b,"x\ny"\nb,c,z\n'
    out = command("show g.csv --type '\x1b[31m\u202e:name'", g=content)[1]
    assert out.replace("\n", "").isprintable()
    assert r"a\x1b[2J" in out


def test_a_type_follows_the_last_colon(command):
    out = command("show g.csv --type a:b:name --type amount:category", g=PAYMENTS)[1]
    assert "amount (category), a:b (name)" in out
    assert sections(out)["First edges"][1].endswith("007")


@pytest.mark.parametrize("name", ["show", "count", "list", "best", "cut", ""])
@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--type amount", "as in amount:number"),
        ("--type amount:float", "The types are name, number"),
        ("--type a:name --type a:date", "two types"),
        ("--ignore-case --match-case", "not both"),
    ],
)
def test_bad_flags_are_refused(command, name, flags, cause):
    status, out, err = command(f"{name} g.csv {flags}", g=PAYMENTS)
    assert (status, out, cause in err) == (2, "", True)


@pytest.mark.parametrize(("flag", "triangles"), [("--ignore-case", 1), ("--match-case", 0)])
def test_case_can_be_ignored(command, flag, triangles):
    content = "source,target\nAnn,Bob\nBob,Cy\nCy,ANN\n"
    out = command(f"count g.csv -l 3 --format csv {flag}", g=content)[1]
    assert out.splitlines()[-1] == f"3,{triangles}"


def test_a_doubt_names_the_flags_for_types():
    doubt = Doubt("Odd.", "Read as numbers", {"types": {"net sum": "number"}, "ignore_case": True})
    flags = shlex.split(doubt_with_flags(doubt).partition(", add ")[2])
    assert flags == ["--type", "net sum:number", "--ignore-case"]
