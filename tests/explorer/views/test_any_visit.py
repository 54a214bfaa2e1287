"""Whatever a visitor does, the page and its files hold the library's answer to what is asked.

The question is read off the controls and put to the library here, apart from the app's own code.
"""

import csv
import io
import json
import random
import time
from functools import cache
from itertools import combinations
from pathlib import Path

import hypothesis.strategies as st
import networkx as nx
import pytest
from hypothesis import Phase, settings
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

import cyclescope as cs
from cyclescope.for_apps import EdgeFilter, ReadOptions
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.session.state import COUNT, QUESTION_PARAMETERS
from onlooker import Onlooker
from sessions import until

NAMES = "abcdef"
SIZES = {"few.csv": (6, 22), "more.csv": (7, 34), "dense.csv": (26, None)}
CONDITIONS = [
    {"avoid": ("c",)},
    {"all_of": ("a", "b")},
    {"any_of": ("d", "e")},
    {"edges": (("a", "b"),)},
    {"avoid_edges": (("b", "c"),)},
    {"chordless": True},
    {"negative": True, "signs_in": "effect"},
    {"time": "date"},
    {"time": "date", "window": "120d"},
    {"time": "date", "step": ("amount", 0.3, 2)},
    {"total": ("amount", None, 220)},
    {"spread": ("amount", 4)},
]
AS_THEY_ARE = ("avoid", "all_of", "any_of", "edges", "avoid_edges", "chordless")
AS_THEY_ARE += ("time", "window", "step", "total", "spread")
ENDLESS = 18


def write_payments(path, n_vertices, n_records):
    """Each date can be read with the day first or the month first."""
    chance, names = random.Random(n_vertices), [*NAMES, *(f"v{i}" for i in range(n_vertices - 6))]
    pairs = [*zip(NAMES, NAMES[1:] + "a", strict=True)]
    if n_records:
        pairs += [tuple(chance.sample(names, 2)) for _ in range(n_records - len(pairs))]
    else:
        others = (pair for pair in combinations(names, 2) if {*pair} not in map(set, pairs[:6]))
        pairs += [pair[:: chance.choice([1, -1])] for pair in others]
    lines = ["source,target,amount,date,effect"]
    for u, v in pairs:
        date = f"{chance.randint(1, 12):02}/{chance.randint(1, 12):02}/2024"
        effect = "negative" if (ord(u[-1]) + ord(v[-1])) % 3 == 0 else "positive"
        lines.append(f"{u},{v},{chance.randint(10, 99)},{date},{effect}")
    path.write_text("\n".join(lines))


def controls(state):
    """All that a visitor has set, as plain values."""
    instance = state.instance
    own = {name: getattr(state, name) for name in QUESTION_PARAMETERS}
    own["cuts"], own["filters"] = set(map(frozenset, instance.cuts)), instance.filters
    return own


@cache
def librarys_graph(path, options, cuts, filters):
    graph = cs.read_graph(path, **dict(options))
    if cuts:
        records = graph.to_networkx().edges
        assert all(cut in records for cut in cuts)
        table = list(csv.reader(io.StringIO(path.read_text())))
        gone = {*cuts, *(cut[::-1] for cut in cuts if not graph.directed)}
        text = "\n".join(",".join(row) for row in table if tuple(row[:2]) not in gone)
        vertices = io.StringIO("\n".join(["id", *graph.names]))
        graph = cs.read_graph(io.StringIO(text), vertex_table=vertices, **dict(options))
    for wanted in filters:
        graph = cs.filter_edges(graph, wanted.column, least=wanted.least)
    return graph


@cache
def librarys_counts(graph, mode, length, conditions):
    where = cs.Where(**dict(conditions))
    if mode == "signs":
        signed = cs.count_signed_cycles(graph, length, sign="effect", where=where)
        return {"positive": dict(signed.positive), "negative": dict(signed.negative)}
    ask = cs.count_paths if mode == "paths" else cs.count_cycles
    return {"count": dict(ask(graph, length, where=where))}


def columns_of(rows, titles):
    """Without the rows that only a comparison has."""
    return {
        title: {
            int(row["length"]): int(str(row[title]).replace(",", ""))
            for row in rows
            if row[title] not in (None, "", "–")
        }
        for title in titles
    }


class Visit(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.page, self.checked = Onlooker(), None

    @property
    def state(self):
        return self.page.state

    def wait(self, seconds):
        """Until all is done. An endless count goes on."""
        state, deadline = self.state, time.monotonic() + seconds
        until(state, lambda: not state.jobs.get("open"))
        until(state, lambda: not len(state.jobs) or time.monotonic() > deadline)

    def _open(self, name):
        self.state.open(Source.of_path(name, ReadOptions(), None), max_length=4)
        self.wait(0)

    @initialize(name=st.sampled_from(list(SIZES)))
    def arrive(self, name):
        self._open(name)

    @rule(name=st.sampled_from(list(SIZES)))
    def open_a_file(self, name):
        self._open(name)

    @rule(place=st.integers(0, 2))
    def go_back_to_a_graph(self, place):
        views = list(self.state.shelf)
        self.state.bring_back(views[place % len(views)])

    @rule(option=st.sampled_from(["directed", "day_first"]), value=st.booleans())
    def reread(self, option, value):
        before = controls(self.state)
        self.state.reread(**{option: value})
        self.wait(0)
        assert self.state.instance.opened.source.given[option] is value
        assert controls(self.state) == before or self.state.message

    @rule(condition=st.sampled_from(CONDITIONS))
    def add_a_condition(self, condition):
        self.state.param.update(condition)

    @rule(place=st.integers(0, 5))
    def remove_a_condition(self, place):
        names = [own for own in (*AS_THEY_ARE, "negative") if getattr(self.state, own)]
        if names := [name for name in names if name != "window"]:
            self.state.remove_condition(names[place % len(names)])

    @rule(mode=st.sampled_from(["cycles", "paths", "signs"]), length=st.integers(2, 5))
    def ask_another_question(self, mode, length):
        self.state.max_length = length
        self.state.choose_mode(mode)

    @rule(least=st.sampled_from([None, 20, 40]))
    def filter_edges(self, least):
        self.state.filter("amount", least and EdgeFilter("amount", least=str(least)))

    @rule(place=st.integers(0, 30))
    def cut(self, place):
        edges = list(self.state.instance.graph.to_networkx().edges)
        self.state.cut(*edges[place:][:1])

    @rule()
    def undo_a_cut(self):
        self.state.undo_cut()

    @rule(is_long=st.booleans())
    def count(self, is_long):
        if is_long:
            self.state.max_length = ENDLESS
        self.state.count(confirmed=True)
        self.wait(0.4)

    @rule()
    def stop(self):
        self.state.stop()
        self.wait(60)

    @rule()
    def reload(self):
        before, source = controls(self.state), self.state.instance.opened.source
        self.page = self.page.reloaded()
        after = self.state.instance.opened.source
        assert (controls(self.state), after.name, after.given) == (
            before,
            source.name,
            source.given,
        )

    @property
    def wanted_graph(self):
        instance = self.state.instance
        path, options = Path(instance.opened.source.name), instance.opened.source.given
        return librarys_graph(path, tuple(options.items()), instance.cuts, instance.filters)

    def wanted_counts(self, length):
        state = self.state
        where = {name: value for name in AS_THEY_ARE if (value := getattr(state, name))}
        where |= {"sign": ("effect", -1)} if state.negative else {}
        return librarys_counts(self.wanted_graph, state.mode, length, tuple(where.items()))

    @invariant()
    def what_is_current_is_right(self):
        """At once, when the old answer still stands, and again a moment later."""
        self._check()
        self.wait(0.3)
        self._check()

    def _check(self):
        page, state = self.page, self.state
        assert "Something went wrong" not in f"{state.message} {state.expected}"
        answer, text = state.answers.get(COUNT), page.text
        seen = (answer, controls(state), page)
        if answer is None or "Out of date" in text or seen == self.checked:
            return
        self.checked = seen
        titles = ["positive", "negative"] if state.mode == "signs" else ["count"]
        shown = columns_of(page.rows("Counts"), titles)
        reached = len(shown[titles[0]])
        is_whole = answer.status.is_finished
        assert is_whole == (not any(word in text for word in ("Partial", "Counting")))
        assert reached == state.max_length if is_whole else reached <= state.max_length
        if reached:
            assert shown == self.wanted_counts(reached)
            self._check_exports(shown, is_whole)

    def _check_exports(self, shown, is_whole):
        page, saved = self.page, json.loads(self.page.download("JSON"))
        assert columns_of(saved["rows"], shown) == shown
        assert columns_of(list(csv.DictReader(io.StringIO(page.download("CSV")))), shown) == shown
        assert saved["settings"]["complete"] == is_whole
        assert all(name in saved["settings"] for name in AS_THEY_ARE if getattr(self.state, name))
        wanted, written = (
            self.wanted_graph.to_networkx(),
            nx.parse_graphml(page.download("GraphML")),
        )
        assert nx.utils.edges_equal(type(wanted)(written).edges, wanted.edges)
        result = page.run_python()["result"]
        parts = vars(result) if isinstance(result, cs.SignedCounts) else {"count": result}
        assert {title: dict(parts[title]) for title in shown} == shown

    def teardown(self):
        self.state.jobs.drop_all()


@pytest.mark.filterwarnings("ignore::cyclescope.CyclescopeWarning")
def test_any_visit(tmp_path, monkeypatch):
    for name, size in SIZES.items():
        write_payments(tmp_path / name, *size)
    monkeypatch.chdir(tmp_path)
    # Runs end by the clock, so a failing visit cannot be replayed exactly enough to shrink it.
    own = settings(max_examples=8, stateful_step_count=25, phases=[Phase.generate])
    run_state_machine_as_test(Visit, settings=own)
