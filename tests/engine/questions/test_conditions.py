"""Every question, under random conditions, against one brute force."""

import itertools
import math
import random
from collections import Counter, defaultdict
from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import conditions as brute
import cyclescope as cs
import oracle
from cyclescope.methods import METHODS

SEEDS = range(12)
CASES_PER_SEED = 30


def cases(seed, paths=False):
    for number in range(CASES_PER_SEED):
        chance = random.Random(f"{seed} {number} {paths}")
        ours, theirs = brute.random_graph(chance)
        where = brute.random_conditions(chance, theirs, paths)
        print(number, where, ours, list(theirs.edges(data="id")))
        yield chance, ours, theirs, where


def length_of(own):
    return len(own.route) - 1


def weight_of(own):
    return math.prod(sum(record["w"] for record in records) for records in own.records)


def by_length(every, amount=lambda _: 1):
    totals = Counter()
    for own in every:
        totals[length_of(own)] += amount(own)
    return oracle.nonzero(totals)


def cells(table):
    return oracle.nonzero({(key, n): table.at[key, n] for key in table.index for n in table})


def edge_key(graph, ends):
    return tuple(ends) if graph.is_directed() else frozenset(ends)


def edges_of(graph, route):
    return frozenset(edge_key(graph, ends) for ends in itertools.pairwise(route))


def may_be_oriented(chance, graph, where):
    return chance.random() < 0.25 and not (where.time and where.ordered and not graph.is_directed())


def check_weighted(ask, where, every):
    try:
        weighted = ask(weight="w")
    except cs.CyclescopeError as error:
        assert where.distinct and "no weight" in str(error)
    else:
        assert oracle.nonzero(weighted) == by_length(every, weight_of)


def check_signed(signed, where, every):
    every = brute.counted(where, every, "s")
    for sign, counts in ((1, signed.positive), (-1, signed.negative)):
        assert oracle.nonzero(counts) == by_length(
            o for o in every if brute.sign_of(o, "s") == sign
        )


@pytest.mark.parametrize("seed", SEEDS)
def test_counts_of_cycles(seed, plain_tier):
    for chance, ours, theirs, where in cases(seed):
        oriented = may_be_oriented(chance, theirs, where)
        asked = {"where": where, "oriented": oriented}
        given = (
            theirs,
            where,
            brute.routes(theirs, oriented=oriented),
            not (ours.directed or oriented),
        )
        every = brute.counted(where, brute.found(*given))
        assert oracle.nonzero(cs.count_cycles(ours, **asked)) == by_length(every)
        assert oracle.nonzero(cs.count_cycles(ours, 3, **asked)) == by_length(
            o for o in every if length_of(o) <= 3
        )
        check_weighted(partial(cs.count_cycles, ours, **asked), where, every)
        signed = list(brute.found(*given, split="s"))
        check_signed(cs.count_signed_cycles(ours, None, "s", **asked), where, signed)

        negative = [o for o in brute.counted(where, signed, "s") if brute.sign_of(o, "s") < 0]
        for table, found in (
            (cs.cycles_by_vertex(ours, None, **asked), every),
            (cs.cycles_by_vertex(ours, None, "s", **asked)["negative"], negative),
        ):
            assert cells(table) == Counter((v, length_of(o)) for o in found for v in o.route[1:])
        by_edge = cells(cs.cycles_by_edge(ours, None, **asked))
        assert {
            (edge_key(theirs, ends), n): count for (ends, n), count in by_edge.items()
        } == Counter((edge, length_of(o)) for o in every for edge in edges_of(theirs, o.route))
        words = Counter()
        for own in every:
            word = tuple(theirs.nodes[v]["label"] for v in own.route[1:])
            ways = (word, word[::-1])[: 1 + given[3]]
            words[min(way[i:] + way[:i] for way in ways for i in range(len(word)))] += 1
        assert cs.count_labelled_cycles(ours, None, **asked) == words


def random_ends(chance, graph):
    lists = [
        chance.choice(
            [None, *(chance.sample(list(graph), min(k, len(graph))) for k in (1, 1, 2, 3))]
        )
        for _ in range(2)
    ]
    is_alone = lists[0] != lists[1] and chance.random() < 0.7
    return lists, [own[0] if own and len(own) == 1 and is_alone else own for own in lists]


@pytest.mark.parametrize("seed", SEEDS)
def test_counts_of_paths(seed, plain_tier):
    for chance, ours, theirs, where in cases(seed, paths=True):
        (lists, ends), oriented = random_ends(chance, theirs), chance.random() < 0.2
        print(ends, oriented)
        asked = {"where": where, "oriented": oriented}
        either_way = not (ours.directed or oriented or lists != [None, None])
        given = (theirs, where, brute.routes(theirs, True, *lists, oriented), either_way)
        every = brute.counted(where, brute.found(*given))
        assert oracle.nonzero(cs.count_paths(ours, None, *ends, **asked)) == by_length(every)
        assert oracle.nonzero(cs.count_paths(ours, 2, *ends, **asked)) == by_length(
            o for o in every if length_of(o) <= 2
        )
        check_weighted(partial(cs.count_paths, ours, None, *ends, **asked), where, every)
        signed = cs.count_signed_paths(ours, None, *ends, "s", **asked)
        check_signed(signed, where, brute.found(*given, split="s"))
        words = [tuple(theirs.nodes[v]["label"] for v in own.route) for own in every]
        assert cs.count_labelled_paths(ours, None, "label", *ends, **asked) == Counter(
            min(word, word[::-1]) if either_way else word for word in words
        )
        pairs = brute.counted(
            where, brute.found(theirs, where, brute.routes(theirs, True, oriented=True), False)
        )
        assert cells(cs.path_matrix(ours, 2, where=where)) == Counter(
            (o.route[0], o.route[-1]) for o in pairs if length_of(o) == 2
        )


@pytest.mark.parametrize("paths", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_lists_and_their_records(seed, paths, plain_tier):
    for chance, ours, theirs, where in cases(seed, paths):
        lists, ends = random_ends(chance, theirs) if paths else ([None, None], [])
        either_way = not ours.directed and lists == [None, None]
        choices = list(brute.found(theirs, where, brute.routes(theirs, paths, *lists), either_way))
        every = brute.counted(where, choices)
        listed = list((cs.list_paths if paths else cs.list_cycles)(ours, None, *ends, where=where))
        assert list(map(len, listed)) == sorted(map(len, listed))
        assert Counter(
            edges_of(theirs, own if paths else oracle.closed(own)) for own in listed
        ) == Counter(edges_of(theirs, own.route) for own in every)

        merged = defaultdict(set)
        for number, own in enumerate(choices):
            merged[own.route if where.distinct else number] |= {
                r["id"] for rs in own.records for r in rs
            }
        table = (cs.path_table if paths else cs.cycle_table)(ours, None, *ends, where=where)
        groups = defaultdict(list)
        for row in table.itertuples(index=False):
            assert row.record == row.id
            assert row.id in {record["id"] for record in theirs[row.source][row.target].values()}
            groups[row[0]].append(row)
        assert table.attrs["complete"] and list(groups) == list(range(len(every)))
        assert sorted(sorted(row.id for row in own) for own in groups.values()) == sorted(
            map(sorted, merged.values())
        )
        for rows in groups.values():
            steps = list({row.position: row for row in rows}.values())
            assert all(a.target == b.source for a, b in itertools.pairwise(steps))
            if where.time and where.ordered and not where.distinct:
                assert brute.is_in_order(where, [row._asdict() for row in rows])
        if not paths:
            examples = cs.example_cycles(ours, 3, 1000, where=where)
            wanted = {edges_of(theirs, own.route) for own in every if length_of(own) == 3}
            assert Counter(edges_of(theirs, oracle.closed(own)) for own in examples) == Counter(
                wanted
            )


@pytest.mark.parametrize("seed", SEEDS[:4])
@pytest.mark.parametrize("method", METHODS)
def test_a_named_method_counts_rightly_or_refuses(method, seed):
    n_counted = 0
    for _, ours, theirs, where in cases(seed):
        every = brute.counted(
            where, brute.found(theirs, where, brute.routes(theirs), not ours.directed)
        )
        try:
            counts = cs.count_cycles(ours, where=where, method=method)
            table = cs.cycles_by_vertex(ours, None, where=where, method=method)
        except cs.CyclescopeError as error:
            assert f"Method '{method}'" in str(error)
            continue
        n_counted += 1
        assert oracle.nonzero(counts) == by_length(every)
        assert cells(table) == Counter((v, length_of(o)) for o in every for v in o.route[1:])
    assert n_counted or method == "ayz"


@pytest.mark.parametrize("seed", SEEDS[:3])
def test_estimates_and_forecasts(seed):
    for _, ours, theirs, where in cases(seed):
        every = brute.found(theirs, where, brute.routes(theirs), not ours.directed)
        wanted = by_length(brute.counted(where, every))
        estimates = cs.estimate_cycles(ours, 4, seed=1, rel_error=0.05, where=where)
        assert [estimates[n].value for n in range(1, 5)] == pytest.approx(
            [wanted.get(n, 0) for n in range(1, 5)], rel=0.15
        )
        assert min(cs.forecast(ours, 4, where=where).values()) > 0


@pytest.mark.parametrize("seed", SEEDS[:2])
def test_many_graphs(seed, plain_tier):
    for _, ours, theirs, where in cases(seed):
        every = brute.found(theirs, where, brute.routes(theirs), not ours.directed)
        every = brute.counted(where, every)
        totals = cs.count_many([ours, ours], where=where).drop(columns="error", errors="ignore")
        assert oracle.nonzero(totals.loc[1].to_dict()) == by_length(every)
        table = cs.count_many([ours, ours], by="vertex", where=where).loc[1]
        assert cells(table.drop(columns="error", errors="ignore")) == Counter(
            (v, length_of(o)) for o in every for v in o.route[1:]
        )


def test_required_vertices_keep_the_fast_methods():
    n, where = 18, cs.Where(all_of=[3, 7], any_of=range(10, 18), avoid=[0])
    counts = cs.count_cycles(nx.complete_graph(n), where=where)
    for k in range(3, n + 1):
        others = math.comb(n - 3, k - 2) - math.comb(n - 11, k - 2)
        assert counts[k] == others * math.factorial(k - 1) // 2
    assert "search" not in counts.method.values()


def ledger(seed, n, n_records):
    chance = np.random.default_rng(seed)
    columns = {name: chance.integers(n, size=n_records) for name in ("source", "target")}
    columns |= {
        "t": chance.integers(60, size=n_records),
        "km": chance.integers(-1, 9, size=n_records),
    }
    columns |= {"amount": chance.integers(90, 100, size=n_records), "id": np.arange(n_records)}
    return pd.DataFrame(columns)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(
    "where",
    [
        cs.Where(time="t", window=30, ties=True),
        cs.Where(time="t", gap=14, distinct=True),
        cs.Where(time="t", step=("amount", 0.95, 1.05), all_of=[1, 2]),
        cs.Where(time="t", window=35, ordered=False),
        cs.Where(total=("km", 12, 16)),
        cs.Where(spread=("amount", 1.05), any_of=[1, 5]),
        cs.Where(chordless=True, time="t", all_of=[1, 2]),
    ],
    ids=repr,
)
def test_searches_that_are_long_enough_to_look_ahead_and_be_shared(where, directed, monkeypatch):
    """In tasks of a few steps each, so that roots are dealt out in parts."""
    monkeypatch.setattr("cyclescope.running.workers.Workers.shortest_task_seconds", 1e-6)
    monkeypatch.setattr("cyclescope.running.runner._QUICK_STEPS", 0)
    frame = ledger(1, 10, 42 if directed else 27)
    ours = cs.as_graph(frame, directed=directed)
    theirs = nx.from_pandas_edgelist(
        frame, edge_attr=True, create_using=nx.MultiDiGraph if directed else nx.MultiGraph
    )
    for paths, ask in (
        (False, cs.count_cycles),
        (True, lambda *a, **k: cs.count_paths(*a, 1, **k)),
    ):
        candidates = brute.routes(theirs, paths, [1] if paths else None)
        every = brute.found(theirs, where, candidates, not (directed or paths))
        assert oracle.nonzero(ask(ours, None, where=where, threads=3)) == by_length(
            brute.counted(where, every)
        )


def test_choices_beyond_64_bits_are_counted_without_visiting_them():
    n, per_arc = 8, 1000
    records = [(v, (v + 1) % n, {"t": v * per_arc + i}) for v in range(n) for i in range(per_arc)]
    graph = cs.as_graph(records, directed=True)
    assert set(cs.cycles_by_vertex(graph, n, where=cs.Where(time="t"))[n]) == {per_arc**n}
    assert cs.count_cycles(graph, where=cs.Where(time="t", distinct=True))[n] == 1


def test_a_table_keeps_the_numbers_of_the_input_and_its_limit():
    frame = pd.DataFrame(
        [(1, 2, 0, "x"), (1, 2, 5, "y"), (2, 1, 5, "z"), (2, 3, 5, "u"), (3, 1, 5, "v")],
        columns=["source", "target", "amount", "record"],
    )
    graph = cs.filter_edges(cs.as_graph(frame, directed=True), "amount", least=1)
    first = cs.cycle_table(graph, limit=1)
    assert sorted(zip(first["record"], first["record_"], strict=True)) == [(1, "y"), (2, "z")]
    assert (first.attrs["complete"], cs.cycle_table(graph, limit=2).attrs["complete"]) == (
        False,
        True,
    )


def test_a_watch_list_gives_one_warning():
    with pytest.warns(cs.CyclescopeWarning, match="no vertex 'x', 'y'") as warned:
        counts = cs.count_cycles(nx.complete_graph(4), where=cs.Where(any_of=[0, "x"], avoid=["y"]))
    assert (len(warned), counts[3]) == (1, 3)


@pytest.mark.parametrize(
    ("conditions", "cause"),
    [
        ({"gap": 1}, "needs `time`"),
        ({"time": "t", "step": ("t", 1, 2), "ordered": False}, "needs time order"),
        ({"time": "t", "step": ("t", 1, 2)}, "record 1, counted from 0"),
        ({"spread": ("t", 2)}, "not above 0"),
        ({"spread": ("t", 0.5)}, "1 or more"),
        ({"total": ("t", 3, 1)}, "runs backwards"),
        ({"total": ("t", 3)}, "attribute, least, most"),
        ({"sign": ("t", 0)}, "keeps 1"),
        ({"edges": ("a", "b")}, "pairs"),
        ({"edges": [("b", "a")]}, "no edge from 'b' to 'a'"),
        ({"all_of": ["x"]}, "no vertex 'x'"),
        ({"rings": True}, "Read it as undirected"),
    ],
)
def test_bad_conditions_are_named(conditions, cause):
    graph = cs.as_graph(
        [("a", "b", {"t": 1}), ("b", "c", {"t": 0}), ("c", "a", {"t": 2})], directed=True
    )
    with pytest.raises(cs.CyclescopeError, match=cause):
        cs.count_cycles(graph, where=cs.Where(**conditions))
