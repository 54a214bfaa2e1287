"""The first minute and the small count, as ratios within one run.

python benchmarks/start.py [command] [app] [small] [signs]

A unit is the time to import Numba, pandas and scipy.sparse. Cold is an empty NUMBA_CACHE_DIR.
`command` needs the dolphins and Infectious, somewhere under CYCLESCOPE_DATA.
"""

import os
import random
import subprocess
import sys
import tempfile
import time
import timeit
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import click
import networkx as nx
from measuring import print_head, print_row, timed
from questions import middle_turn, rows_for_signs, with_signs

import cyclescope as cs
from cyclescope.questions.readiness import load_kernels
from cyclescope.running.loading import compile_apart

sys.path.append(str(Path(__file__).parents[1] / "tests"))

_TRIANGLES_OF_THE_SAMPLE = "467"
_COLD_STARTS = 7


def report(what: str, seconds: float, against: str, theirs: float, most: float) -> None:
    ratio = seconds / theirs
    verdict = "" if ratio <= most else "missed"
    print_row([what, f"{seconds:.3g} s", against, f"{theirs:.3g} s", f"{ratio:.2f}", most, verdict])


def python_seconds(*arguments: str, env: dict[str, str] | None = None) -> float:
    command = [sys.executable, "-P", *arguments]
    return timed(partial(subprocess.run, command, env=env, check=True, capture_output=True))[1]


def import_seconds(modules: str) -> float:
    return sorted(python_seconds("-c", f"import {modules}") for _ in range(3))[1]


@contextmanager
def cold() -> Iterator[dict[str, str]]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        yield os.environ | {"NUMBA_CACHE_DIR": folder}


def public_file(name: str) -> str:
    folder = os.environ.get("CYCLESCOPE_DATA")
    found = next(Path(folder).rglob(name), None) if folder else None
    if found is None:
        raise click.ClickException(f"There is no {name} under CYCLESCOPE_DATA.")
    return str(found)


def command() -> None:
    dolphins, infectious = map(public_file, ("soc-dolphins.mtx", "out.sociopatterns-infectious"))
    unit = import_seconds("numba, pandas, scipy.sparse")
    with cold() as env:
        for what, arguments, most in [
            ("Cold, dolphins to 6", ["count", dolphins, "-l", "6"], 3),
            ("Still cold, a list of them to 5", ["list", dolphins, "-l", "5"], 3),
            ("Then Infectious to 8", ["count", infectious, "-l", "8"], 15),
            ("--help", ["--help"], 0.3),
        ]:
            seconds = python_seconds("-m", "cyclescope_explorer", *arguments, env=env)
            report(what, seconds, "a unit", unit, most)


def first_counts_seconds() -> float:
    from driver import App, chromium, serving

    with chromium() as browser, cold() as env:
        page, start = App(browser).page, time.perf_counter()
        with serving(env=env) as url:
            page.goto(url)
            count = page.get_by_text(_TRIANGLES_OF_THE_SAMPLE, exact=True).filter(visible=True)
            while not count.count():  # Playwright's own waits look less and less often.
                if time.perf_counter() - start > 200:
                    raise click.ClickException("The app showed no counts.")
                time.sleep(0.1)
            return time.perf_counter() - start


def app() -> None:
    """Each start is set against the imports just before and after it, as the pace drifts."""
    imports = partial(python_seconds, "-c", "import panel, holoviews, panel_material_ui")
    before, turns = imports(), []
    for _ in range(_COLD_STARTS):
        seconds, after = first_counts_seconds(), imports()
        turns.append((seconds, (before + after) / 2))
        before = after
    turns.sort(key=lambda turn: turn[0] / turn[1])
    for which, (seconds, theirs) in (("median", turns[len(turns) // 2]), ("worst", turns[-1])):
        report(f"Cold, the app's first counts: {which}", seconds, "its imports", theirs, 3.5)


def molecule(chance: random.Random) -> nx.Graph:
    """Up to five rings, fused or joined by a bond, and side chains: 15 to 40 atoms or so."""
    graph = nx.path_graph(2)
    for _ in range(chance.randint(1, 5)):
        size, n = chance.choice([5, 6, 6, 6]), len(graph)
        free = [(u, v) for u, v in graph.edges if max(graph.degree[u], graph.degree[v]) < 3]
        if free and chance.random() < 0.5:
            u, v = chance.choice(free)
            nx.add_path(graph, [u, *range(n, n + size - 2), v])
        else:
            graph.add_edge(chance.choice([v for v in graph if graph.degree[v] < 4]), n)
            nx.add_cycle(graph, range(n, n + size))
    for _ in range(chance.randint(7, 12)):
        graph.add_edge(chance.choice([v for v in graph if graph.degree[v] < 4]), len(graph))
    return graph


def by_networkx(graph: nx.Graph) -> Counter[int]:
    return Counter(map(len, nx.simple_cycles(graph)))


def best_of(call: Callable[[], object], times: int) -> float:
    return min(timeit.repeat(call, number=1, repeat=times))


def small() -> None:
    import igraph

    petersen, ring = nx.petersen_graph(), nx.cycle_graph(5000)
    ours = best_of(partial(cs.count_cycles, petersen), 200)
    report("Petersen", ours, "networkx", best_of(partial(by_networkx, petersen), 200), 1)
    ours = best_of(partial(cs.count_cycles, cs.as_graph(ring)), 20)
    theirs = best_of(igraph.Graph.Ring(5000).simple_cycles, 20)
    report("Ring of 5,000", ours, "igraph", theirs, 3)

    chance = random.Random(1)
    molecules = [molecule(chance) for _ in range(10_000)]
    wanted, theirs = timed(lambda: [by_networkx(graph) for graph in molecules])
    found, ours = timed(lambda: [cs.count_cycles(graph) for graph in molecules])
    assert [+Counter(dict(counts)) for counts in found] == wanted
    report("10,000 molecules, in a loop", ours, "networkx", theirs, 0.5)
    ours = timed(partial(cs.count_many, molecules))[1]
    report("10,000 molecules, by count_many", ours, "networkx", theirs, 0.5)


def signs() -> None:
    compile_apart()
    load_kernels()
    for name, unsigned, length in rows_for_signs():
        graph = with_signs(unsigned)
        plain, signed = middle_turn(
            partial(cs.count_cycles, graph, length, threads=1),
            partial(cs.count_signed_cycles, graph, length, "sign", threads=1),
        )
        report(f"Signed: {name}, to {length or 'the end'}", signed, "plain", plain, 1.5)


PARTS = {"command": command, "app": app, "small": small, "signs": signs}


@click.command(help=__doc__)
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
def main(parts: tuple[str, ...]) -> None:
    print_head(["what", "time", "against", "its time", "ratio", "at most", ""])
    for part in parts or PARTS:
        PARTS[part]()


if __name__ == "__main__":
    main()
