import csv
import io
import itertools
import json
import math
import random
import signal
from pathlib import Path

import networkx as nx
import pytest

import cyclescope as cs

SAMPLES = Path(__file__).parents[3] / "sample_graphs"
CHANCE = random.Random(1)
KM = {pair: CHANCE.randint(1, 50) for pair in itertools.permutations("abcde", 2)}
ROADS = "source,target,km\n" + "".join(f"{u},{v},{km}\n" for (u, v), km in KM.items())
GRAPH = nx.DiGraph(list(KM))
BEST = "best g.csv --directed"


def along(route, closed=True):
    return [KM[pair] for pair in itertools.pairwise(route + route[:1] * closed)]


@pytest.mark.parametrize(
    ("flags", "score", "qualifies"),
    [
        ("", sum, bool),
        ("--largest --score min", min, bool),
        ("--score product --min-length 3 -l 4", math.prod, lambda c: len(c) in (3, 4)),
        ("--score mean --through a --avoid b", lambda km: sum(km) / len(km),
         lambda c: "a" in c and "b" not in c),
        ("--largest --total km::90", sum, lambda c: sum(along(c)) <= 90),
        ("--threshold 20 --threshold-by km", sum, lambda c: min(along(c)) >= 20),
    ],
)  # fmt: skip
def test_best_cycles_are_those_of_brute_force(command, flags, score, qualifies):
    status, out, _ = command(f"{BEST} --by km -k 4 --format json {flags}", g=ROADS)
    scores = [score(along(cycle)) for cycle in nx.simple_cycles(GRAPH) if qualifies(cycle)]
    expected, rows = sorted(scores, reverse="--largest" in flags)[:4], json.loads(out)["rows"]
    assert status == 0 and expected and json.loads(out)["settings"]["by"] == "km"
    assert [row["score"] for row in rows] == pytest.approx(expected)
    assert [score(along(row["vertices"])) for row in rows] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("flags", "sources", "targets"),
    [("--source a --source b --target e", "ab", "e"), ("--paths", "abcde", "abcde")],
)
def test_best_paths_are_those_of_brute_force(command, flags, sources, targets):
    out = command(f"{BEST} --by km --format csv {flags}", g=ROADS)[1]
    ends = [(u, v) for u in sources for v in targets if u != v]
    scores = [
        sum(along(path, False)) for pair in ends for path in nx.all_simple_paths(GRAPH, *pair)
    ]
    assert [float(row["score"]) for row in csv.DictReader(io.StringIO(out))] == sorted(scores)[:10]


def test_names_stay_text(command):
    edges = "source,target\n=a,b\x1b[2J\nb\x1b[2J,=a\n"
    assert command(f"{BEST} --through =a", g=edges)[1].splitlines()[1].endswith("=a → b\\x1b[2J")
    assert command(f"{BEST} --through =a --format csv")[1].endswith(",2,'=a,b\\x1b[2J\n")


@pytest.mark.parametrize("output", ["table", "csv", "json"])
def test_no_cycle_is_no_error(command, output):
    status, _, err = command(f"{BEST} --format {output}", g="source,target\na,b\n")
    assert (status, err.splitlines()[-1]) == (0, "No cycle qualifies.")


def test_ctrl_c_keeps_the_best_so_far(command, monkeypatch):
    search, handler = cs.best_cycles, signal.getsignal(signal.SIGINT)

    def interrupted(graph, **keywords):
        table = search(graph, **keywords)
        signal.raise_signal(signal.SIGINT)
        table.attrs["complete"] = not keywords["cancel"].is_set()
        return table

    monkeypatch.setattr(cs, "best_cycles", interrupted)
    status, out, err = command(BEST, g=ROADS)
    assert (status, len(out.splitlines())) == (130, 11) and "best so far" in err
    assert signal.getsignal(signal.SIGINT) is handler


def test_the_sample_pays_on_its_planted_trips_only(command):
    rates = (SAMPLES / "exchange-rates.csv").read_text()
    out = command(f"{BEST} --by rate --score product --largest --format json", g=rates)[1]
    paying = [" ".join(sorted(r["vertices"])) for r in json.loads(out)["rows"] if r["score"] > 1]
    assert paying == ["EUR JPY USD", "CHF GBP NOK SEK", "AUD NZD SGD"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [("--by miles", "miles"), ("--sign km", "--negative"), ("--threshold-by km", "--threshold.")],
)
def test_bad_input_is_named(command, flags, cause):
    status, out, err = command(f"{BEST} {flags}", g=ROADS)
    assert (status, out) == (2, "") and cause in err.splitlines()[-1]
