import io
from math import comb

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import cyclescope as cs

pytestmark = pytest.mark.filterwarnings("error::cyclescope.CyclescopeWarning")

KARATE = nx.karate_club_graph()
ADJACENCY = nx.to_pandas_adjacency(KARATE, weight=None, dtype=int)
READ_BACK = pd.read_csv(io.StringIO(ADJACENCY.to_csv()), index_col=0)
EDGES = nx.to_pandas_edgelist(KARATE)
FANO = np.array([np.roll([1, 1, 0, 1, 0, 0, 0], i) for i in range(7)])


def triangles(given, **options):
    return cs.count_cycles(cs.as_graph(given, **options), 3)[3]


@pytest.mark.parametrize(
    "given",
    [
        READ_BACK,
        READ_BACK.astype("Int64"),
        READ_BACK.astype("Int64").replace(0, pd.NA),
        READ_BACK.astype("boolean").iloc[:, ::-1],
        pd.read_csv(io.StringIO(ADJACENCY.to_csv())),
        ADJACENCY.add_prefix("member "),
        np.ma.masked_array(np.full((34, 34), 7.0), ADJACENCY.to_numpy() == 0),
        ADJACENCY.to_numpy().tolist(),
        KARATE.edges,
        KARATE.edges(data="weight"),
        EDGES,
        pd.read_csv(io.StringIO(EDGES.set_axis(["a", "b", "weight"], axis=1).to_csv())),
        pd.DataFrame([(0.5 + i, f"m{u}", f"m{v}") for i, (u, v) in enumerate(KARATE.edges)]),
    ],
)
def test_the_karate_club_in_many_forms(given):
    assert triangles(given) == 45


@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_rounding_gives_no_direction(kind):
    matrix = np.corrcoef(np.random.default_rng(0).normal(size=(6, 50))).astype(kind)
    matrix[0, 1] = np.nextafter(matrix[1, 0], kind(1))
    assert triangles(matrix) == comb(6, 3)
    matrix[0, 1] *= 1.001
    assert triangles(matrix) == 2 * comb(6, 3)


def test_small_nested_lists_may_be_either():
    with pytest.warns(cs.CyclescopeWarning, match="two ways"):
        assert triangles([[0, 1, 1], [1, 0, 1], [1, 1, 0]]) == 1
    with pytest.warns(cs.CyclescopeWarning, match="taken as edges"):
        assert list(cs.as_graph([[1, 2, 3], [2, 3, 1], [3, 1, 2]]).names) == [1, 2, 3]
    assert triangles([[0, 1, 5], [1, 2, 5], [2, 0, 5]]) == 1


def test_edge_views_keep_direction_and_take_no_key_for_a_weight():
    graph = nx.MultiDiGraph([(1, 2), (1, 2), (2, 1)])
    for view in (graph.edges, graph.edges(), graph.in_edges(keys=True), graph.edges(data=True)):
        assert cs.count_cycles(view, weight="multiplicity") == {1: 0, 2: 2}
        assert not cs.as_graph(view).record_attributes


def test_igraph():
    igraph = pytest.importorskip("igraph")
    assert triangles(igraph.Graph.Famous("Zachary")) == 45
    ring = igraph.Graph.TupleList([("a", "b", 2), ("b", "a", 3)], directed=True, weights=True)
    assert cs.count_cycles(ring, through="a", weight="weight")[2] == 6


def test_rustworkx():
    rustworkx = pytest.importorskip("rustworkx")
    assert triangles(rustworkx.generators.complete_graph(6)) == comb(6, 3)
    ring = rustworkx.PyDiGraph()
    ring.add_nodes_from("xab")
    ring.add_edges_from([(1, 2, 2), (2, 1, 3)])
    ring.remove_node(0)
    assert cs.count_cycles(ring, through="a", weight="weight")[2] == 6


@pytest.mark.parametrize("form", [np.array, sparse.csr_array, pd.DataFrame, np.ndarray.tolist])
def test_the_fano_plane_gives_the_heawood_graph(form):
    counts = cs.count_cycles(cs.as_graph(form(FANO), two_sided=True))
    assert {n: c for n, c in counts.items() if c} == {6: 28, 8: 21, 10: 84, 12: 56, 14: 24}


@pytest.mark.parametrize("given", [np.ones((2, 4), int), [[1] * 4] * 2])
def test_a_rectangle_names_the_option(given):
    with pytest.raises(cs.CyclescopeError, match="`two_sided=True`"):
        cs.as_graph(given)
    assert cs.count_cycles(cs.as_graph(given, two_sided=True), 4)[4] == comb(4, 2)


@pytest.mark.parametrize(
    "given",
    [
        pd.DataFrame(np.ones((2, 4), int)),
        pd.crosstab(pd.Series([*"aaaabbbb"]), pd.Series([*"wxyzwxyz"])),
    ],
)
def test_a_rectangular_frame_is_two_sided_as_its_file_would_be(given):
    assert cs.count_cycles(given, 4)[4] == comb(4, 2)
    assert cs.count_cycles(cs.as_graph(given, two_sided=True), 4)[4] == comb(4, 2)


def test_a_crosstab_of_one_kind():
    table = pd.crosstab(pd.Series([*"abcc"]), pd.Series([*"bcad"]))
    with pytest.warns(cs.CyclescopeWarning, match="a row or a column, but not both"):
        assert triangles(table) == 1
    assert triangles(table, two_sided=False) == 1
    assert triangles(table, two_sided=True) == 0


@pytest.mark.parametrize(
    ("frame", "kept", "other"),
    [
        (pd.DataFrame({"from": [*"aab"], "to": [*"bcc"]}), 1, 0),
        (pd.DataFrame({"user": [1, 2, 3], "item": [2, 3, 1]}), 1, 0),
        (pd.DataFrame({"p": [0.5] * 4, "q": [*"abcd"], "r": [*"bcab"], "s": [*"bcda"]}), 1, 0),
    ],
)
def test_a_doubt_is_settled_either_way(frame, kept, other):
    with pytest.warns(cs.CyclescopeWarning) as caught:
        (doubt,) = cs.as_graph(frame).doubts
    assert [warning.filename for warning in caught] == [__file__]
    assert (triangles(frame, **doubt.keep), triangles(frame, **doubt.other)) == (kept, other)


def test_the_ends_of_a_long_frame():
    n = 30_000
    names = np.array([f"v{i}" for i in np.random.default_rng(1).permutation(n)])
    frame = pd.DataFrame({"p": [f"t{i}" for i in range(n)], "q": names, "r": np.roll(names, 1)})
    assert cs.as_graph(frame).n_vertices == n


def test_a_molecule_keeps_its_numbers_and_has_the_attributes_of_its_file(tmp_path):
    chem = pytest.importorskip("rdkit.Chem")
    path = tmp_path / "a.mol"
    path.write_text(chem.MolToMolBlock(chem.MolFromSmiles("O=C1CC1N.[Na+]")))
    molecule = chem.MolFromMolFile(str(path))
    graph, read = cs.as_graph(molecule), cs.read_graph(path)
    assert (graph.names.tolist(), graph.directed) == (list(range(6)), False)
    assert [{graph.tails[edge], graph.heads[edge]} for edge in graph.edge_of_record] == [
        {bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()} for bond in molecule.GetBonds()
    ]
    for kind in ("vertex_attributes", "record_attributes"):
        ours, theirs = ({k: v.tolist() for k, v in getattr(g, kind).items()} for g in (graph, read))
        assert ours == theirs
    assert cs.as_graph(chem.RWMol(molecule), directed=True).n_edges == 10
