import io
import random
import threading
from collections import Counter

import networkx as nx
import pandas as pd
import pytest

import cyclescope as cs
import oracle
from cyclescope.questions.batching import tallied_each
from cyclescope.questions.query import Query
from cyclescope.running.controls import Controls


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


def random_graphs(seed):
    """Of both directions, with loops, parallel records, lone vertices and odd names."""
    rng = random.Random(seed)
    for _ in range(60):
        graph = rng.choice([nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])()
        names = rng.sample([0, 1, 2, 3, "a", "b", (0, 1), (2, "c")], rng.randint(0, 7))
        graph.add_nodes_from(names)
        graph.add_edges_from(rng.choices(names, k=2) for _ in range(2 * len(names)))
        yield graph


def rows_by_brute_force(graph, by, max_length, avoid=None):
    key = tuple if graph.is_directed() else frozenset
    simple = nx.DiGraph(graph) if graph.is_directed() else nx.Graph(graph)
    items = [(vertex,) for vertex in graph] if by == "vertex" else graph.edges()
    rows = {key(item): (item, Counter()) for item in items}
    for cycle in nx.simple_cycles(simple, max_length):
        on_it = zip(cycle) if by == "vertex" else nx.utils.pairwise(cycle, cyclic=True)
        for item in on_it if avoid not in cycle else ():
            rows[key(item)][1][len(cycle)] += 1
    return rows.values()


@pytest.mark.parametrize("by", ["vertex", "edge"])
@pytest.mark.parametrize(("max_length", "avoid"), [(None, None), (4, None), (9, None), (5, "a")])
@pytest.mark.parametrize("convert", [lambda graph: graph, cs.as_graph])
@pytest.mark.filterwarnings("ignore:The graph has no")
def test_rows_by_vertex_and_edge_come_in_order(by, max_length, avoid, convert):
    graphs = list(random_graphs(max_length or 0))
    expected = [
        ((place, *item), counts)
        for place, graph in enumerate(graphs)
        for item, counts in rows_by_brute_force(graph, by, max_length, avoid)
    ]
    where = avoid and cs.Where(avoid=[avoid])
    table = cs.count_many(map(convert, graphs), max_length, by=by, where=where)
    longest = max_length or max(length for _, counts in expected for length in counts)
    assert list(table.columns) == [*range(1, longest + 1), "error"]
    assert list(found(table).items()) == expected


def test_totals_from_a_batch_count_each_cycle_once():
    graphs = [nx.Graph()] * 20 + list(random_graphs(1))
    members = [(None, graph.copy) for graph in graphs]
    for graph, own in zip(graphs, tallied_each(members, Query(), Controls()), strict=True):
        simple = nx.DiGraph(graph) if graph.is_directed() else nx.Graph(graph)
        totals = Counter(dict(enumerate(own.cells[0].tolist(), 1)))
        assert totals == Counter(map(len, nx.simple_cycles(simple)))


def test_totals_under_a_condition_are_those_of_each_graph():
    graphs = nx.graph_atlas_g()[:209]
    expected = [Counter(map(len, nx.chordless_cycles(graph))) for graph in graphs]
    assert list(found(cs.count_many(graphs, chordless=True)).values()) == expected


@pytest.mark.parametrize("by", ["vertex", "edge"])
def test_a_bad_graph_has_one_row_among_the_others(by):
    triangle = nx.cycle_graph(3)
    with pytest.warns(cs.CyclescopeWarning, match="1 graph of 4.*None"):
        table = cs.count_many([triangle, triangle, None, triangle], by=by)
    assert list(table.index.get_level_values("graph")) == [0, 0, 0, 1, 1, 1, 2, 3, 3, 3]
    assert table[3].tolist() == [1] * 6 + [pd.NA] + [1] * 3
    assert table["error"].notna().tolist() == table[3].isna().tolist()
    assert cs.count_many([], by=by).empty


def test_a_batch_too_large_for_the_memory_goes_graph_by_graph():
    table = cs.count_many([nx.cycle_graph(100)] * 8, by="vertex", memory=1)
    assert table[100].tolist() == [1] * 800


def test_weights_by_vertex_are_exact():
    graphs = [[(1, 2, w), (2, 3, w), (3, 1, w)] for w in (0.5, 10**9 + 1, -2)]
    table = cs.count_many(graphs, by="vertex", weight="weight")
    assert table[3].tolist() == [0.125] * 3 + [(10**9 + 1) ** 3] * 3 + [-8] * 3


def test_a_cancel_keeps_whole_graphs_by_vertex():
    cancel, heard = threading.Event(), []

    def graphs():
        yield nx.cycle_graph(3)
        cancel.set()
        yield from [nx.complete_graph(9)] * 3

    table = cs.count_many(graphs(), by="vertex", cancel=cancel, progress=heard.append)
    assert (table[3].tolist(), table.attrs["complete"]) == ([1, 1, 1], False)
    assert heard


def test_molecules_keep_their_numbers_for_atoms_and_bonds():
    chem = pytest.importorskip("rdkit.Chem")
    molecules = [chem.MolFromSmiles(s) for s in ("OC1CC1", "C1CC2CC2C1N", "[Na+].c1ccccc1")]
    atoms, bonds = (cs.count_many(molecules, by=by) for by in ("vertex", "edge"))
    for place, molecule in enumerate(molecules):
        assert atoms[3].loc[place].to_dict() == {
            atom.GetIdx(): atom.IsInRingSize(3) for atom in molecule.GetAtoms()
        }
        assert list(bonds[3].loc[place].items()) == [
            (tuple(sorted([b.GetBeginAtomIdx(), b.GetEndAtomIdx()])), b.IsInRingSize(3))
            for b in molecule.GetBonds()
        ]
    assert found(cs.count_many(molecules)) == {0: {3: 1}, 1: {3: 1, 5: 1, 6: 1}, 2: {6: 1}}


def test_an_unknown_by_is_an_error():
    with pytest.raises(cs.CyclescopeError, match="`by` must be"):
        cs.count_many([], by="atom")
