import json
import os
import random
import subprocess
import sys

import pytest

from cyclescope_explorer.answers.lists import Listing

DEPS = "source,target\na,b\nb,c\nc,a\nc,d\nd,c\n"
CHECK = "list g.csv --directed --check"


def test_it_fails_with_the_cycles_that_the_baseline_leaves(command):
    assert command(CHECK, g=DEPS)[:2] == (3, command("list g.csv --directed")[1])
    status, out, _ = command(f"{CHECK} --avoid-edges @known.csv", known="source,target\nc,a\n")
    assert (status, out) == (3, "length,vertex_1,vertex_2\n2,c,d\n")
    status, out, _ = command(f"{CHECK} --avoid-edges @known.csv --format json", known="c,a\nd,c\n")
    assert (status, json.loads(out)["rows"]) == (0, [])


@pytest.mark.parametrize("baseline", ["", "source,target\n"])
@pytest.mark.parametrize("flags", ["", "--limit 0", "--records", "--records --limit 0"])
def test_an_empty_baseline_or_list_hides_nothing(command, baseline, flags):
    line = f"{CHECK} --avoid-edges @known.csv {flags}"
    status, out, _ = command(line, g=DEPS, known=baseline)
    assert (status, len(out.splitlines()) == 1) == (3, "--limit 0" in flags)
    assert command(line, g="source,target\na,b\nb,c\na,c\n")[0] == 0


def test_every_stale_edge_and_vertex_is_named(command):
    stale = [("b", "a"), *((f"old{i}", "a") for i in range(30))]
    known = "c,a\nd,c\n" + "".join(f"{u},{v}\n" for u, v in stale)
    status, _, err = command(f"{CHECK} --avoid-edges @known.csv --avoid z", g=DEPS, known=known)
    named = [line.partition(": ")[2] for line in err.splitlines() if line.startswith("No longer")]
    assert (status, named) == (0, ["vertex z", *(f"edge {u} → {v}" for u, v in stale)])


def test_an_undirected_baseline_may_be_written_either_way(command):
    status, _, err = command("list g.csv --undirected --check --avoid-edge b a", g=DEPS)
    assert status == 0 and "No longer" not in err


@pytest.mark.parametrize("line", ["list g.csv --check", "cut g.csv"])
def test_a_direction_is_asked_for(command, line):
    status, out, err = command(line, g=DEPS)
    assert (status, out) == (2, "") and "--directed or --undirected" in err.splitlines()[-1]


def test_a_file_may_give_the_direction(command):
    assert command("list g.csv --input-format dot --check", g="digraph {a -> b -> a}")[0] == 3


def test_a_stopped_check_does_not_pass(command, monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(Listing, "rows", interrupt)
    assert command(CHECK, g=DEPS)[0] == 130


def test_a_fresh_install_compiles_nothing(tmp_path):
    """Only the arcs that run down close cycles. The baseline has them all, or all but one."""
    chance = random.Random(1)
    ups = {(v, v + 1) for v in range(1500)}
    ups |= {tuple(sorted(chance.sample(range(1500), 2))) for _ in range(5000)}
    downs = [(v + 700, v) for v in range(0, 800, 8)]
    cache = tmp_path / "cache"

    def check(baseline):
        for name, pairs in (("g", [*ups, *downs]), ("known", baseline)):
            rows = "".join(f"m{u},m{v}\n" for u, v in pairs)
            (tmp_path / f"{name}.csv").write_text(f"source,target\n{rows}")
        words = [*CHECK.split(), "--avoid-edges", "@known.csv", "--limit", "5"]
        return subprocess.run(
            [sys.executable, "-m", "cyclescope_explorer", *words],
            cwd=tmp_path,
            env=os.environ | {"NUMBA_CACHE_DIR": str(cache)},
            capture_output=True,
        ).returncode

    assert (check(downs), check(downs[1:])) == (0, 3)
    assert list(cache.rglob("*.nbc")) == []
