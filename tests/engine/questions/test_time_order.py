"""Cycles in time order, against a plain search over the records."""

import datetime
import itertools
import math
import random
from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import cyclescope as cs
import oracle


def timed_graph(records, directed=True):
    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    graph.add_edges_from((u, v, {"t": time}) for u, v, time in records)
    return graph


def in_time_order(records, directed, window):
    steps = records if directed else records + [(v, u, t) for u, v, t in records if u != v]
    stack = [((u, v), t, t) for u, v, t in steps]
    while stack:
        path, first, last = stack.pop()
        if path[-1] == path[0]:
            if directed or len(path) != 3:
                yield path[:-1]
            continue
        for u, v, t in steps:
            if u == path[-1] and v not in path[1:] and last < t <= first + window:
                stack.append(((*path, v), first, t))


def check(records, directed, window, through=None, most=None):
    graph, every = timed_graph(records, directed), in_time_order(records, directed, window or 1e9)
    wanted = [c for c in every if through in (None, *c) and len(c) <= (most or 99)]
    asked = {"through": through, "time": "t", "window": window}
    listed = list(cs.list_cycles(graph, most, **asked))
    assert Counter(map(tuple, listed)) == Counter(wanted)
    assert listed == sorted(listed, key=len)
    assert oracle.nonzero(cs.count_cycles(graph, most, **asked)) == Counter(map(len, wanted))


@pytest.mark.parametrize("directed", [False, True])
def test_small_graphs_with_loops_ties_and_repeats(plain_tier, directed):
    for chance in map(random.Random, range(60)):
        n, span = chance.randint(1, 8), chance.choice([4, 12, 100])
        records = [
            (chance.randrange(n), chance.randrange(n), chance.randrange(span))
            for _ in range(chance.randint(1, 40))
        ]
        window, through = chance.choice([None, 3, span // 2]), chance.choice([None, records[0][0]])
        check(records, directed, window, through, chance.choice([None, 2, 4, 5]))


@pytest.mark.parametrize("directed", [False, True])
def test_long_cycles_where_vertices_get_closing_times(plain_tier, directed):
    for chance in map(random.Random, range(12)):
        hops = [1, 1, 1, 2, -1, -3]
        records = [
            (i % 14, (i + chance.choice(hops)) % 14, 2 * i + chance.randrange(4))
            for i in chance.choices(range(26), k=75 if directed else 55)
        ]
        check(records, directed, chance.choice([None, 32]), most=chance.choice([None, 11, 12]))


def test_a_maze_whose_only_exit_is_on_the_path_is_left():
    records = [("s", 0, -1), (120, 0, 500), (0, "s", 501)]
    for top, side in itertools.product(range(0, 120, 3), (1, 2)):
        records += [(top, top + side, top), (top + side, top + 3, top + 1)]
    cycles = cs.list_cycles(timed_graph(records), 80, time="t")
    assert list(cycles) == [["s", 0]]


def counted(times, window=None):
    graph = timed_graph(zip("ABC", "BCA", times, strict=True))
    return cs.count_cycles(graph, time="t", window=window)[3]


def test_a_ring_must_run_forwards_and_fit_the_window():
    assert [counted([3, 2, 1]), counted([1, 2, 3]), counted([1, 2, 3], 1)] == [0, 1, 0]
    assert [counted([0.1, 0.2, 0.4], 0.3), counted([10**30, 10**30 + 1, 10**30 + 2], 2)] == [1, 1]


def test_each_choice_of_records_counts():
    graph = timed_graph([("A", "B", 1), ("A", "B", 2), ("B", "A", 3)])
    assert list(cs.list_cycles(graph, time="t")) == [["A", "B"], ["A", "B"]]


def test_more_choices_than_64_bits_hold(plain_tier):
    graph = timed_graph((v, (v + 1) % 12, 100 * v + i) for v in range(12) for i in range(100))
    assert oracle.nonzero(cs.count_cycles(graph, time="t")) == {12: 100**12}
    assert next(cs.list_cycles(graph, time="t")) == list(range(12))


def test_every_record_of_a_busy_pair(plain_tier):
    graph = timed_graph([(0, 1, t) for t in range(300)] + [(1, 0, t) for t in range(300)])
    assert sum(1 for _ in cs.list_cycles(graph, time="t")) == 2 * math.comb(300, 2)


@pytest.mark.parametrize(
    "times",
    [
        ["2024-02-28", "2024-02-29", "2024-03-01"],
        ["28/02/2024", "29/2/2024", "01/03/2024"],
        ["2/28/24 1:00 PM", "2/29/24 9:00 AM", "3/1/24 1:00 PM"],
        ["01.03.2024", "02.03.2024", "03.03.2024"],
        ["28 Feb 2024", "February 29, 2024", "1-Mar-2024"],
        ["2024-02-28T01:00+01:00", "2024-02-29T00:00Z", "2024-02-29T19:00-05:00"],
        [20240228, 20240229, 20240301],
        [1_700_000_000, 1_700_000_001, 1_700_172_800],
        [1_700_000_000_000, 1_700_000_000_001, 1_700_172_800_000],
        [datetime.date(2024, 2, 28), datetime.datetime(2024, 2, 29), pd.Timestamp("2024-03-01")],
    ],
    ids=lambda times: str(times[0]),
)
def test_dates_two_days_apart(times, tmp_path):
    assert [counted(times, "2d"), counted(times, "47 hours 59 min")] == [1, 0]
    table = pd.DataFrame({"from": list("ABC"), "to": list("BCA"), "date": times})
    table.to_csv(tmp_path / "a.csv", index=False)
    graph = cs.read_graph(tmp_path / "a.csv", directed=True)
    assert [cs.count_cycles(graph, time="date", window=w)[3] for w in ("2 days", "1d")] == [1, 0]


@pytest.mark.parametrize("zone", [None, "Europe/Paris"])
def test_a_column_of_timestamps(zone, tmp_path):
    dates = pd.date_range("2024-01-01", periods=3, tz=zone)
    table = pd.DataFrame({"from": list("ABC"), "to": list("BCA"), "date": dates})
    graphs = [cs.as_graph(table, directed=True)]
    if zone is None:
        table.to_excel(tmp_path / "a.xlsx", index=False)
        graphs.append(cs.read_graph(tmp_path / "a.xlsx", directed=True))
    windows = ("1 week", datetime.timedelta(days=2), "1.9d")
    for graph in graphs:
        assert [cs.count_cycles(graph, time="date", window=w)[3] for w in windows] == [1, 1, 0]


def test_an_ambiguous_day_and_month_is_a_doubt(tmp_path):
    times = ["01/03/2024", "02/03/2024", "03/03/2024"]
    with pytest.warns(cs.CyclescopeWarning, match="day could be first"):
        assert counted(times, "2d") == 0
    path = tmp_path / "a.csv"
    pd.DataFrame({"from": list("ABC"), "to": list("BCA"), "date": times}).to_csv(path, index=False)
    with pytest.warns(cs.CyclescopeWarning, match="day_first=True"):
        assert len(cs.read_graph(path, directed=True).doubts) == 1
    for day_first in (True, False):
        graph = cs.read_graph(path, directed=True, day_first=day_first)
        assert not graph.doubts
        assert cs.count_cycles(graph, time="date", window="2d")[3] == day_first


def test_thinning_keeps_the_order_that_a_dropped_date_showed(tmp_path):
    rows = "from,to,w,date\nA,B,2,1/3/2024\nB,A,2,2/3/2024\nB,C,1,25/3/2024\n"
    (tmp_path / "a.csv").write_text(rows)
    graph = cs.thin(cs.read_graph(tmp_path / "a.csv", directed=True), 2)
    assert cs.count_cycles(graph, time="date", window="1d")[2] == 1


@pytest.mark.parametrize(
    ("times", "window", "cause"),
    [
        (["2024-01-01", "soon", "2024-01-03"], None, "'B' -> 'C' is 'soon'"),
        (["2024-01-01", None, "2024-01-03"], None, "'B' -> 'C' is empty"),
        (["13/01/2024", "01/14/2024", "15/01/2024"], None, "'01/14/2024'"),
        ([1, math.nan, 3], None, "'B' -> 'C' is empty"),
        ([1, 2, 3], "2d", "plain number"),
        (["2024-01-01"] * 3, 7, "needs a unit"),
        (["2024-01-01"] * 3, "1 month", "in days"),
        ([1, 2, 3], -1, "0 or more"),
    ],
)
def test_bad_times_and_windows_are_named(times, window, cause):
    with pytest.raises(cs.CyclescopeError, match=cause):
        counted(times, window)


def test_messages(public_data):
    graph = cs.read_graph(public_data / "networks" / "CollegeMsg.txt", directed=True)
    day = cs.count_cycles(graph, 6, time="time", window=86_400, threads=3)
    assert oracle.nonzero(day) == {2: 95074, 3: 9850, 4: 64101, 5: 106822, 6: 449791}
    assert Counter(map(len, cs.list_cycles(graph, 6, time="time", window="1d"))) == Counter(day)
    assert cs.count_cycles(graph, 5, time="time", window="1 week")[5] == 7_199_404


def triangle_in_order(times, window=None):
    frame = pd.DataFrame({"source": [1, 2, 3], "target": [2, 3, 1], "t": times})
    return cs.count_cycles(cs.as_graph(frame, directed=True), time="t", window=window)[3]


@pytest.mark.parametrize(
    ("times", "window", "count"),
    [
        (np.array([0.1, 0.2, 0.4], np.float32), 0.3, 1),
        ([1e-12, 2e-12, 4e-12], 3e-12, 1),
        ([1700000000.1, 1700000000.2, 1700000000.4], 0.3, 1),
        ([1700000000.1, 1700000000.2, 1700000000.4000003], 0.3, 0),
        ([2**70, 2**70 + 1, 2**70 + 3], 2, 0),
        (["Jan 1 2024 00:00:00.000000001", "Jan 1 2024 00:00:00.000000002", "2024-01-02"], None, 1),
        (["2020-01-01", "2020-01-02", "2020-01-03"], datetime.timedelta(110_000), 1),
        (["2020-01-01", "2020-01-02", "2020-01-03"], np.timedelta64(47, "h"), 0),
    ],
)
def test_times_and_windows_are_taken_as_written(times, window, count):
    assert triangle_in_order(times, window) == count
