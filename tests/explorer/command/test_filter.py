import json
import shlex
import sys

import pytest

from cyclescope.for_apps import EdgeFilter
from cyclescope_explorer.answers.filters import (
    filter_call,
    filter_settings,
    read_filter,
    read_filters,
)
from cyclescope_explorer.command.cli import main

PAYMENTS = """from,to,amount,date,kind
a,b,600,2024-01-01 10:00,cash
a,b,600,2024-01-02 10:00,wire
b,a,2000,2024-01-03 10:00,wire
b,c,3000,2024-01-04 10:00,"card, debit"
c,b,1000,2024-01-05 10:00,wire
c,a,,2024-01-06 10:00,wire
"""


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    (tmp_path / "g.csv").write_text(PAYMENTS)

    def run(command, flags):
        words = [command, str(tmp_path / "g.csv"), "--directed", *shlex.split(flags)]
        monkeypatch.setattr(sys, "argv", ["cyclescope", *words])
        with pytest.raises(SystemExit) as ended:
            main()
        return (ended.value.code, *capsys.readouterr())

    return run


@pytest.mark.parametrize(
    ("flags", "counts"),
    [
        ('--filter "amount>=1000"', [0, 1, 0]),
        ('--filter "amount >= 600" --filter "amount<=2000" --time date', [0, 2, 0]),
        ('--filter "date<=2024-01-03"', [0, 1, 0]),
        ("""--filter 'kind=wire, "card, debit"'""", [0, 2, 1]),
        ('--filter "kind!=cash"', [0, 2, 1]),
        ("""--filter 'kind!=cash,"card, debit"'""", [0, 1, 0]),
        ('--filter "amount!=2000"', [0, 1, 1]),
        ('--filter "amount>=0" --threshold 1200 --by amount', [0, 1, 0]),
    ],
)
def test_a_count_is_of_the_records_that_pass(run, flags, counts):
    _, out, _ = run("count", f"-l 3 --format json {flags}")
    assert [row["count"] for row in json.loads(out)["rows"]] == counts


@pytest.mark.parametrize("command", ["count", "list"])
def test_the_filter_is_told_and_exported(run, command):
    code, out, err = run(command, '--filter "amount >= 1000" --filter kind=wire --format json')
    assert (code, json.loads(out)["settings"]["filter"]) == (0, ["amount>=1000", "kind=wire"])
    assert "kept 3 of 6 records" in err and "Dropped 1 record with no value" in err


@pytest.mark.parametrize(
    ("condition", "cause"),
    [
        ("amount", "with the quotes"),
        ("amount>=", "is no filter"),
        ("kind!=", "is no filter"),
        ("amount>1000", "includes its ends"),
        ("amount>=1,000", "give a number, not '1,000'"),
        ("sum>=1", "no edge attribute 'sum'"),
    ],
)
def test_a_bad_filter_is_bad_input(run, condition, cause):
    code, out, err = run("list", f'--filter "{condition}"')
    assert (code, out) == (2, "") and cause in err


def test_settings_can_be_typed_again():
    wanted = EdgeFilter("kind", among=("a,b", 'say "c"', "d=e"))
    assert [read_filter(text) for text in filter_settings([wanted])["filter"]] == [wanted]


def test_what_is_excluded_survives_a_link_and_is_shown_as_python():
    (wanted,) = read_filters(["x!=1", "x>=0", "x!=2,3"])
    assert read_filters(filter_settings([wanted])["filter"]) == (wanted,)
    assert (
        filter_call(wanted) == "cs.filter_edges(graph, 'x', least='0', excluding=['1', '2', '3'])"
    )
