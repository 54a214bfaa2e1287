import json
import os
import re
import shlex
import subprocess
import sys
import warnings
from decimal import Decimal
from fractions import Fraction

import pytest

import cyclescope as cs
from cyclescope import for_apps
from cyclescope_explorer.command.cli import main
from cyclescope_explorer.session import sources

EDGES = "source,target,weight,sign\na,b,2,+\nb,c,3,-\nc,a,5,+\nc,d,1,+\n"


@pytest.fixture
def count(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "nodes.csv").write_text("id,label\na,X\nb,X\nc,Y\nd,Y\n")

    def run(arguments, content=EDGES):
        (tmp_path / "g.csv").write_text(content, "utf-8")
        monkeypatch.setattr(sys, "argv", ["cyclescope", "count", "g.csv", *shlex.split(arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        return (ended.value.code, *capsys.readouterr())

    return run


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("-l 4", "length,count 1,0 2,0 3,1 4,0"),
        ("-l 3 --oriented --method ayz", "length,count 1,0 2,4 3,2"),
        ("-l 3 --directed --oriented", "length,count 1,0 2,0 3,1"),
        ("--threshold 3", "length,count 1,0 2,0 3,0"),
        ("-l 3 --through d", "length,count 1,0 2,0 3,0"),
        ("-l 3 --weight weight", "length,count 1,0 2,0 3,30"),
        ("-l 3 --source a --target d", "length,count 1,0 2,1 3,1"),
        (
            "-l 3 --mode by-edge",
            "source,target,length 1,length 2,length 3 a,b,0,0,1 a,c,0,0,1 b,c,0,0,1 c,d,0,0,0",
        ),
        ("-l 2 --mode paths", "length,count 1,4 2,5"),
        ("-l 3 --mode path-matrix", "source,target,count a,d,1 b,d,1 d,a,1 d,b,1"),
        ("-l 3 --label label --vertex-table nodes.csv", "length,sequence,count 3,X–X–Y,1"),
        (
            "-l 3 --label label --vertex-table nodes.csv --source d",
            "length,sequence,count 1,Y–Y,1 2,Y–Y–X,2 3,Y–Y–X–X,2",
        ),
    ],
)
def test_csv_is_all_that_goes_to_standard_output(count, arguments, expected):
    status, output, notes = count(f"{arguments} --format csv")
    assert (status, output.split()) == (0, expected.split())
    assert "irected, because" in notes
    assert "Expected: " in notes


@pytest.mark.parametrize("mode", ["by-vertex", "by-edge"])
def test_a_breakdown_by_sign(count, mode):
    rows = json.loads(count(f"-l 3 --mode {mode} --sign sign --format json")[1])["rows"]
    cells = [(row["length 3"], row["positive 3"], row["negative 3"]) for row in rows]
    assert cells == [(1, 0, 1)] * 3 + [(0, 0, 0)]


def test_chance(count):
    status, output, notes = count("-l 3 --mode chance --format csv")
    assert (status, output.split()[-1]) == (0, "3,1,1.0,1,1,,1.0")
    assert "These degrees allow only one graph" in notes
    _, output, notes = count("-l 3 --sign sign --samples 30 --seed 5 --format json")
    settings, triangles = json.loads(output)["settings"], json.loads(output)["rows"][2]
    assert (settings["seed"], settings["samples"], settings["exact"]) == (5, 30, False)
    assert triangles["mean"] == pytest.approx(3 / 4, abs=0.25)  # Three of the four edges.
    assert "Negative cycles, against 30 random graphs" in notes
    assert "no p can be below 0.05" in notes


def test_json_has_the_settings(count):
    found = json.loads(count("-l 3 --sign sign --format json")[1])
    assert (found["rows"][2]["positive"], found["rows"][2]["negative"]) == (0, 1)
    assert (
        found["settings"].items()
        >= {"sign": "sign", "max_length": 3, "exact": True, "graph": "g.csv"}.items()
    )


def test_estimates_say_that_they_are(count):
    _, output, notes = count("-l 3 --mode estimate --seed 1")
    assert "estimated" in output
    assert "95% intervals" in notes


def test_the_forecast_alone(count):
    rows = count("-l 3 --forecast --format csv")[1].split()
    assert {row.split(",")[0] for row in rows} == {"method", *for_apps.METHODS}


@pytest.mark.parametrize(
    ("arguments", "content", "words"),
    [
        ("-l 0", EDGES, "1 or more"),
        ("-l x", EDGES, "not a valid integer"),
        ("--method quick", EDGES, "no method 'quick'"),
        ("--method ayz --directed", EDGES, "directed"),
        ("--through zz", EDGES, "no vertex 'zz'"),
        ("--source a --target a", EDGES, "--through"),
        ("--seed 3", EDGES, "--seed does not go with"),
        ("", "", "empty"),
        ("", "a b c d e\nb c\nc d e\n", "--input-format"),
    ],
)
def test_bad_input_is_one_line_and_status_2(count, arguments, content, words):
    status, output, message = count(arguments, content)
    assert (status, output, message.count("\n")) == (2, "", 1)
    assert words in message


def test_names_stay_text_in_a_terminal_and_a_spreadsheet(count):
    content = "source,target\n=1+1,\x1b[31mred\n"
    assert "\x1b" not in "".join(count("-l 1 --mode by-vertex", content)[1:])
    assert "\n'=1+1,0\n" in count("-l 1 --mode by-vertex --format csv", content)[1]


def test_a_doubt_is_told_once_and_its_flag_settles_it(count):
    payments = "from,to\na,b\nb,c\na,c\n"
    with warnings.catch_warnings(record=True) as warned:
        status, output, notes = count("-l 3 --format json", payments)
    (doubt,) = json.loads(output)["settings"]["doubts"]
    assert (status, notes.count(doubt.partition(" To ")[0])) == (0, 1)
    assert not [w for w in warned if w.category is cs.CyclescopeWarning]
    assert not re.search("Exact|`|=True", notes)
    hint = re.search("^In doubt: .* add (--.*)$", notes, re.MULTILINE)[1]
    for flag, triangles in ((hint, 0), ("--undirected", 1)):
        _, output, notes = count(f"-l 3 --format json {flag}", payments)
        assert json.loads(output)["rows"][2]["count"] == triangles
        assert "doubt" not in output + notes
        assert "Exact" in notes


@pytest.mark.parametrize(
    ("option", "yes", "no"),
    [
        ("two_sided", "--two-sided", "--one-sided"),
        ("footer", "--footer", "--no-footer"),
        ("keep_zeros", "--keep-zeros", "--drop-zeros"),
    ],
)
def test_flags_reach_the_reader(count, monkeypatch, option, yes, no):
    given = []

    def read_file(file, options, *_):
        given.append(getattr(options, option))
        raise cs.CyclescopeError("Enough.")

    monkeypatch.setattr(sources, "read_file", read_file)
    for flag in (yes, no, ""):
        count(flag)
    assert given == [True, False, None]


def test_an_unknown_sign_names_the_flag_that_leaves_it_out(count):
    content = EDGES + "d,a,1,?\n"
    status, _, message = count("-l 4 --sign sign", content)
    assert status == 2
    assert "--skip-unsigned" in message
    rows = json.loads(count("-l 4 --sign sign --skip-unsigned --format json", content)[1])["rows"]
    assert [(row["positive"], row["negative"]) for row in rows[2:]] == [(0, 1), (0, 0)]
    assert count("-l 4 --sign sign --skip-unsigned --mode estimate", content)[0] == 0


@pytest.mark.parametrize("weight", ["1e-200", "1.5e200", "7" * 1500], ids=["tiny", "vast", "long"])
def test_sums_beyond_a_float_print_in_every_format(count, weight):
    content = "source,target,weight\n" + "".join(f"{e},{weight}\n" for e in ("a,b", "b,c", "c,a"))
    tolerance = 0 if weight.isdigit() else Fraction(1, 10**11)
    for output in ("table", "csv", "json"):
        status, text, _ = count(f"-l 3 --weight weight --format {output}", content)
        last = re.findall(r"\d[\d.e+-]*", text.replace(",", "" if output == "table" else " "))[-1]
        assert status == 0
        assert abs(Fraction(Decimal(last)) / Fraction(weight) ** 3 - 1) <= tolerance


class LowerBound(float):
    at_least = True


def test_a_lower_bound_says_so(count, monkeypatch):
    monkeypatch.setattr(for_apps, "forecast_query", lambda *_: {"johnson": LowerBound(5)})
    assert "johnson at least 5.0 s" in count("-l 3")[2]
    assert "at least 5" in count("-l 3 --forecast")[1]
    assert json.loads(count("-l 3 --forecast --format json")[1])["rows"][0]["at_least"] is True


@pytest.mark.parametrize("given", ["", "--method sieve -l 3", "--mode signs", "--sign sign"])
def test_the_hint_to_estimate_works_when_pasted(count, monkeypatch, given):
    monkeypatch.setattr(for_apps, "forecast_query", lambda *_: {"johnson": 1e6})
    dropped, hint = re.search("estimate, drop (.*), and add (.*)", count(given)[2]).groups()
    kept = re.sub(f"({'|'.join(re.findall('--[a-z]+', dropped))}) [a-z]+", "", given)
    status, output, _ = count(f"{kept} {hint}")
    assert status == 0
    assert "estimate" in output
    assert ("share" in output) == ("sign" in given)


def test_an_estimate_without_a_length_says_what_to_add(count):
    hint = re.search("Add (.*)", count("--mode estimate")[2])[1]
    assert count(f"--mode estimate {hint}")[0] == 0


def test_a_fault_does_not_pass_for_ctrl_c(count, monkeypatch):
    def fail(*_):
        raise EOFError("Ran out of input")

    monkeypatch.setattr(for_apps, "forecast_query", fail)
    status, _, message = count("-l 3")
    assert status == 1
    assert "Ran out of input" in message


def test_csv_keeps_names_on_any_console(tmp_path):
    names = ["a\u00a0b", "山\u3000田", "می\u200cرود"]
    (tmp_path / "g.csv").write_text(
        "source,target\n{},{}\n{},{}\n".format(*names, names[0]), "utf-8"
    )
    command = [sys.executable, "-m", "cyclescope_explorer", "count", tmp_path / "g.csv"]
    command += ["-l", "1", "--mode", "by-vertex", "--format", "csv"]
    output = subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert {row.split(",")[0] for row in output.decode().splitlines()[1:]} == set(names)


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_finished_lengths(tmp_path):
    import pty
    import signal

    (tmp_path / "k.txt").write_text("".join(f"{u} {v}\n" for u in range(60) for v in range(u)))
    screen, terminal = pty.openpty()
    command = [
        sys.executable,
        "-m",
        "cyclescope_explorer",
        "count",
        tmp_path / "k.txt",
        "-l",
        "20",
        "--method",
        "johnson",
    ]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=terminal, env=os.environ | {"TERM": "xterm"}
    ) as child:
        os.close(terminal)
        shown = b""
        while b" left" not in shown:
            shown += os.read(screen, 4096)
        child.send_signal(signal.SIGINT)
        assert b"34,220" in child.communicate(timeout=30)[0]
    os.close(screen)
    assert child.returncode == 130
    assert b"--mode estimate" in shown


@pytest.mark.parametrize("output", ["table", "csv", "json"])
def test_the_total_is_said_beside_the_result(count, output):
    _, result, notes = count(f"--format {output}")
    assert "There is 1 cycle in all, of length 3." in notes
    assert "in all" not in result


def test_select_all_gives_a_row_for_each_graph(count):
    graphs = "Bw\nB\nC~\n"  # A triangle, a damaged line, and K4.
    status, out, err = count("--select all --input-format graph6 --format csv", graphs)
    assert (status, out.splitlines()[:2], out.splitlines()[3]) == (
        0,
        ["graph,length 1,length 2,length 3,length 4,error", "1,0,0,1,0,"],
        "3,0,0,4,3,",
    )
    assert "2,,,,,Line 2" in out
    assert "Not counted: '2'. Line 2" in err
    out = count("--select all --input-format graph6 --format json --mode paths -l 1", graphs)[1]
    assert [row["length 1"] for row in json.loads(out)["rows"]] == [3, None, 6]
    for flags, cause in (("--mode chance", "does not go"), ("--weight w", "No graph could")):
        status, out, err = count(f"--select all --input-format graph6 {flags}", graphs)
        assert (status, out, cause in err) == (2, "", True)
