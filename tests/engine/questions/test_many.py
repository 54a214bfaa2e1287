import io
import threading
from collections import Counter

import networkx as nx
import pandas as pd
import pytest

import cyclescope as cs
import oracle


def ring(name, size):
    atoms = "    0.0000    0.0000    0.0000 C   0  0\n" * size
    bonds = "".join(f"{i + 1:3}{(i + 1) % size + 1:3}  1\n" for i in range(size))
    counts = f"{size:3}{size:3}  0  0  0  0  0  0  0  0999 V2000"
    return f"{name}\n\n\n{counts}\n{atoms}{bonds}M  END\n$$$$\n"


def file(name, text):
    opened = io.StringIO(text)
    opened.name = name
    return opened


def found(table):
    counts = table[table["error"].isna()].drop(columns="error")
    return {name: oracle.nonzero(row) for name, row in counts.iterrows()}


def test_every_graph_on_six_vertices():
    graphs = nx.graph_atlas_g()[53:209]
    text = b"".join(nx.to_graph6_bytes(graph, header=False) for graph in graphs).decode()
    expected = [Counter(map(len, oracle.cycles(graph))) for graph in graphs]
    for given in (graphs, iter(graphs), file("six.g6", text)):
        table = cs.count_many(given)
        assert list(table.columns) == [1, 2, 3, 4, 5, 6, "error"]
        assert list(found(table).values()) == expected


@pytest.mark.parametrize(
    ("name", "text", "names", "cause"),
    [
        ("a.g6", "Bw\nnot a graph\nCl\n", ["1", "2", "3"], "Line 2"),
        ("a.smi", "C1CC1 x\nC1CC( y\nC1CCC1 z\n", ["x", "y", "z"], "not valid SMILES"),
        ("a.sdf", ring("x", 3) + "y\n$$$$\n" + ring("z", 4), ["x", "y", "z"], "counts line"),
    ],
)
def test_a_bad_member_stops_no_other(name, text, names, cause):
    if name.endswith("smi"):
        pytest.importorskip("rdkit")
    with pytest.warns(cs.CyclescopeWarning, match=f"1 graph of 3.*{cause}"):
        table = cs.count_many(file(name, text))
    assert list(table.index) == names
    assert found(table) == {names[0]: {3: 1}, names[2]: {4: 1}}
    assert table.loc[names[1], 3] is pd.NA


def test_keywords_hold_for_each_and_no_digit_is_lost():
    graphs = {"heavy": [(1, 2, 10**9), (2, 3, 10**9), (3, 1, 10**9 + 1)], "bad": 7}
    with pytest.warns(cs.CyclescopeWarning, match="'bad'"):
        assert found(cs.count_many(graphs, 3, weight="weight")) == {"heavy": {3: 10**27 + 10**18}}
    assert found(cs.count_many([nx.complete_graph(4)], chordless=True)) == {0: {3: 4}}
    assert cs.count_many([]).empty


def test_a_cancel_keeps_the_finished_rows():
    cancel = threading.Event()

    def graphs():
        yield nx.cycle_graph(3)
        cancel.set()
        yield nx.complete_graph(9)

    table = cs.count_many(graphs(), cancel=cancel)
    assert (found(table), table.attrs["complete"]) == ({0: {3: 1}}, False)


@pytest.mark.parametrize(
    ("given", "length", "cause"),
    [
        (nx.petersen_graph(), None, "For one graph"),
        (file("a.csv", "a,b\nb,c\n"), None, "not SDF, SMILES or graph6"),
        ([], 0, "The length"),
    ],
)
def test_what_is_wrong_for_all_is_an_error(given, length, cause):
    with pytest.raises(cs.CyclescopeError, match=cause):
        cs.count_many(given, length)
