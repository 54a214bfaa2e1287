"""Rings, against their definition and published counts."""

import random
from collections import Counter
from itertools import groupby
from pathlib import Path

import networkx as nx
import pytest

import cyclescope as cs
from cyclescope.problems.rings import ring_families, ring_routes

C60 = (
    "c12c3c4c5c1c1c6c7c2c2c8c3c3c9c4c4c%10c5c5c1c1c6c6c%11c7c2c2c7c8c3c3c8c9c4c4c9c%10c5c5c1c1c6"
    "c6c%11c2c2c7c3c3c8c4c4c9c5c1c1c6c2c3c41"
)


def edges_of(cycle):
    return frozenset(map(frozenset, zip(cycle, [*cycle[1:], cycle[0]], strict=True)))


def rings(graph, longest=None):
    own = cs.as_graph(graph)
    families = ring_families(own, longest or len(graph), bool)
    routes = ring_routes(families, bool)
    lengths = [rows.shape[1] for rows in routes]
    assert lengths == sorted(set(lengths))
    found = [edges_of(ring) for rows in routes for ring in own.names[rows].tolist()]
    assert len(found) == len(set(found)) == sum(family.count for family in families)
    return set(found)


def by_definition(graph, longest=None):
    """Every cycle is tried against the sums of all shorter ones."""
    bits = {frozenset(edge): 1 << place for place, edge in enumerate(nx.Graph(graph).edges)}
    cycles = [edges_of(c) for c in nx.simple_cycles(nx.Graph(graph), longest) if len(c) > 2]
    basis, relevant = [], set()

    def remainder(cycle):
        vector = sum(bits[edge] for edge in cycle)
        for row in basis:
            vector = min(vector, vector ^ row)
        return vector

    for _, alike in groupby(sorted(cycles, key=len), len):
        new = list(filter(remainder, alike))
        relevant.update(new)
        for cycle in new:
            basis.append(remainder(cycle))
    return relevant


def skeleton(molecule):
    return nx.Graph((b.GetBeginAtomIdx(), b.GetEndAtomIdx()) for b in molecule.GetBonds())


def necklace(n_diamonds):
    graph = nx.Graph()
    for i in range(n_diamonds):
        nx.add_cycle(graph, [i, (i, "up"), (i + 1) % n_diamonds, (i, "down")])
    return graph


@pytest.mark.parametrize("seed", range(300))
def test_random_graphs_follow_the_definition(seed):
    rng = random.Random(seed)
    n = rng.randint(3, 18)
    edges = []
    for number in range(n + rng.randint(0, 12)):
        inner = [(number, i) for i in range(rng.choice([0, 0, 1, 2, 5][: 1 + seed % 5]))]
        edges += nx.utils.pairwise([rng.randrange(n), *inner, rng.randrange(n)])
    rng.shuffle(edges)
    graph, longest = nx.MultiGraph(edges), rng.choice([None, None, rng.randint(1, 12)])
    assert rings(graph, longest) == by_definition(graph, longest)


@pytest.mark.parametrize(
    ("smiles", "lengths"),
    [
        ("c1cc2ccc3cccc4ccc(c1)c2c34", {6: 4}),
        ("CN1CCC23C4C1CC5=C2C(=C(C=C5)O)OC3C(C=C4)O", {5: 1, 6: 4}),
        ("c1cc2ccc3ccc4ccc5ccc6ccc1c7c2c3c4c5c67", {6: 7}),
        ("C12C3C4C1C5C2C3C45", {4: 6}),
        (C60, {5: 12, 6: 20}),
    ],
    ids=["pyrene", "morphine", "coronene", "cubane", "C60"],
)
def test_known_molecules(smiles, lengths):
    chem = pytest.importorskip("rdkit.Chem")
    assert Counter(map(len, rings(skeleton(chem.MolFromSmiles(smiles))))) == lengths


@pytest.mark.parametrize(
    ("graph", "lengths"),
    [
        (nx.empty_graph(0), {}),
        (nx.cycle_graph(5000), {5000: 1}),
        (nx.complete_graph(9), {3: 84}),
        (nx.complete_bipartite_graph(2, 30), {4: 435}),
        (nx.grid_2d_graph(9, 14, periodic=True), {4: 126, 9: 14, 14: 9}),
        (necklace(10), {4: 10, 20: 2**10}),
    ],
)
def test_closed_forms(graph, lengths):
    assert Counter(map(len, rings(graph))) == lengths


def test_too_many_rings_are_counted_but_not_expanded():
    graph = cs.as_graph(necklace(70))
    with pytest.raises(cs.CyclescopeError, match=f"{2**70 + 70:,} rings.*shorter length"):
        ring_routes(ring_families(graph, 140, bool), bool)
    assert [rows.shape for rows in ring_routes(ring_families(graph, 139, bool), bool)] == [(70, 4)]


def test_a_block_too_large_for_the_vectors_is_refused():
    with pytest.raises(cs.CyclescopeError, match="100,128 independent cycles"):
        ring_families(cs.as_graph(nx.complete_graph(449)), 3, bool)


def test_check_can_end_the_search():
    allowed = list(range(500))
    with pytest.raises(IndexError, match="empty list"):
        ring_families(cs.as_graph(nx.grid_2d_graph(15, 15)), 9, allowed.pop)


def test_rdkit_differs_only_where_it_leaves_the_definition():
    chem, config = pytest.importorskip("rdkit.Chem"), pytest.importorskip("rdkit.RDConfig")
    lines = (Path(config.RDDataDir) / "NCI" / "first_5K.smi").read_text().splitlines()
    n_different = 0
    for line in lines:
        molecule = chem.MolFromSmiles(line.split()[0], sanitize=False)
        graph = skeleton(molecule)
        ours = rings(graph)
        if ours != {edges_of(list(ring)) for ring in chem.GetSymmSSSR(molecule)}:
            n_different += 1
            assert ours == by_definition(graph)
    assert n_different < len(lines) / 100
