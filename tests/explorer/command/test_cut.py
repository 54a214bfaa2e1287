import itertools
import json
import random
import signal

import networkx as nx
import pytest

import cyclescope as cs

CHANCE = random.Random(2)
PAIRS = CHANCE.sample(list(itertools.permutations("abcde", 2)), 11)
COSTS = {pair: CHANCE.randint(1, 9) for pair in PAIRS}
DEPS = "source,target,uses\n" + "".join(f"{u},{v},{n}\n" for (u, v), n in COSTS.items())
BOW_TIE = "source,target\na,b\nb,a\nb,c\nc,b\n"
CUT = "cut g.csv --directed"


@pytest.mark.parametrize(
    ("flags", "qualifies"),
    [
        ("", bool),
        ("--cost uses", bool),
        ("-l 2", lambda cycle: len(cycle) <= 2),
        ("--cost uses --through a", lambda cycle: "a" in cycle),
    ],
)
def test_the_cut_is_the_least_by_brute_force(command, flags, qualifies):
    cycles = filter(qualifies, nx.simple_cycles(nx.DiGraph(PAIRS)))
    rings = [set(itertools.pairwise(cycle + cycle[:1])) for cycle in cycles]
    subsets = (set(own) for n in range(len(PAIRS)) for own in itertools.combinations(PAIRS, n))
    cuts = [own for own in subsets if all(own & ring for ring in rings)]
    cost = (lambda cut: sum(map(COSTS.get, cut))) if "--cost" in flags else len
    status, out, _ = command(f"{CUT} --format json {flags}", g=DEPS)
    settings, rows = json.loads(out).values()
    removed = {(row["source"], row["target"]) for row in rows}
    assert status == 0 and removed in cuts and settings["complete"]
    assert cost(removed) == settings["cost"] == settings["lower_bound"] == min(map(cost, cuts)) > 0


@pytest.mark.parametrize(("flags", "avoid"), [("", "--avoid-edges"), ("--vertices", "--avoid")])
@pytest.mark.parametrize("name", ["a", "=a", '"a, b"', "a;b", "@a", "é\x1b", None])
def test_a_cut_is_a_baseline(command, flags, avoid, name):
    edges = "source,target\nx,y\ny,z\n" + (f"x,{name}\n{name},{name}\n" if name else "")
    status, out, _ = command(f"{CUT} --format csv {flags}", g=edges)
    assert (status, len(out.splitlines())) == (0, 2 if name else 1)
    status, _, err = command(f"list g.csv --directed --check {avoid} @known.csv", known=out)
    assert status == 0 and "No longer" not in err


def test_what_is_kept_stays(command):
    out = command(f"{CUT} --keep a b --keep-edges @kept.csv", g=BOW_TIE, kept="c,b\n")[1]
    assert sorted(out.splitlines()) == ["b       a", "b       c", "source  target"]
    assert command(f"{CUT} --vertices")[1].split() == ["vertex", "b"]
    assert sorted(command(f"{CUT} --vertices --keep-vertex b")[1].split()) == ["a", "c", "vertex"]


@pytest.mark.parametrize(("is_ctrl_c", "expected"), [(True, 130), (False, 0)])
def test_a_stopped_search_gives_its_cut_and_its_bound(command, monkeypatch, is_ctrl_c, expected):
    class Unproved:
        removed, cost, lower_bound, complete = (("a", "b"), ("b", "c")), 2, 1, False

    def stopped(*_, **__):
        if is_ctrl_c:
            signal.raise_signal(signal.SIGINT)
        return Unproved

    monkeypatch.setattr(cs, "break_cycles", stopped)
    status, out, err = command(f"{CUT} --format csv", g=BOW_TIE)
    assert (status, out) == (expected, "source,target\na,b\nb,c\n")
    assert "best cut so far" in err and "no lower than 1" in err


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--vertices --keep a b", "--keep-vertex"),
        ("--keep-vertex a", "--vertices"),
        ("--cost price", "price"),
        ("--keep a b --keep b a", "only kept edges"),
    ],
)
def test_bad_input_is_named(command, flags, cause):
    status, out, err = command(f"{CUT} {flags}", g=BOW_TIE)
    assert (status, out) == (2, "") and cause in err.splitlines()[-1]
