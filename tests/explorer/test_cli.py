import json
import os
import sys

import pytest

from cyclescope_explorer.cli import main

EDGES = "source,target,weight,sign\na,b,2,+\nb,c,3,-\nc,a,5,+\nc,d,1,+\n"


@pytest.fixture
def count(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "nodes.csv").write_text("id,label\na,X\nb,X\nc,Y\nd,Y\n")

    def run(arguments, content=EDGES):
        (tmp_path / "g.csv").write_text(content)
        monkeypatch.setattr(sys, "argv", ["cyclescope", "count", "g.csv", *arguments.split()])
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
    assert {row.split(",")[0] for row in rows} == {"method", "halves", "sieve", "johnson", "ayz"}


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
        ("", "1 2 5\n2 3 1\n3 1 2\n", "--input-format"),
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


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_finished_lengths(tmp_path):
    import pty
    import signal
    import subprocess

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
