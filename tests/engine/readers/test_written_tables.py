"""Random graphs, written as other programs write them, read back the same or raise a doubt.

Each writer gives a file, and the DataFrame of the same cells.
"""

import csv
import io
import random
import re

import networkx as nx
import openpyxl
import pandas as pd
import pytest

import cyclescope as cs
from specimens import read, written

pytestmark = pytest.mark.filterwarnings("ignore::cyclescope.CyclescopeWarning")

PAIRS = """source/target from/to Source/Target node1/node2 V1/V2 u/v src/dst gene_a/gene_b
    sender/receiver Person/Friend origin/destination id1/id2 owl/lark"""
TITLES = [pair.split("/") for pair in PAIRS.split()]
SYLLABLES = ["ka", "lo", "mi", "ren", "tus", "vo", "del", "shi", "bar", "no"]
EXTRAS = {
    "weight": lambda rng, _: round(rng.uniform(0.1, 9), 2),
    "count": lambda rng, _: rng.randint(1, 9),
    "year": lambda rng, _: rng.randint(1990, 2024),
    "time": lambda rng, row: 1_600_000_000 + 60 * row + rng.randrange(60),
    "date": lambda rng, _: f"2024-{rng.randint(1, 12):02}-{rng.randint(1, 28):02}",
    "amount": lambda rng, _: rng.randint(100, 90_000),
    "kind": lambda rng, _: rng.choice(["work", "family", "club"]),
    "sign": lambda rng, _: rng.choice([1, -1]),
    "edge_id": lambda _, row: row + 1,
}


def random_graph(rng, has_spaces):
    n = rng.randint(6, 40)
    shape = nx.gnm_random_graph(n, rng.randint(n + 2, 2 * n + 2), seed=rng.randrange(10**9))
    words = [a + b + c for a in SYLLABLES for b in SYLLABLES for c in ("", "n")]
    spellings = [
        [str(i) for i in range(n)],
        [str(i + 1) for i in range(n)],
        [str(i) for i in rng.sample(range(100, 1900), n)],
        [f"n{i}" for i in range(n)],
        [word.title() for word in rng.sample(words, n)],
        [word + (" jr" if has_spaces else "") for word in rng.sample(words, n)],
    ]
    return nx.relabel_nodes(shape, dict(enumerate(rng.choice(spellings))))


def edge_frame(rng, graph, may_reorder=True):
    edges = list(graph.edges)
    if rng.random() < 0.5:
        rng.shuffle(edges)
    frame = pd.DataFrame(edges, columns=rng.choice(TITLES))
    for title in rng.sample(list(EXTRAS), rng.randint(0, 3)):
        place = rng.choice([0, 1, frame.shape[1]]) if may_reorder else frame.shape[1]
        frame.insert(place, title, [EXTRAS[title](rng, row) for row in range(len(edges))])
    return frame


def matrix_frame(graph):
    return nx.to_pandas_adjacency(graph, dtype=int)


def by_pandas(rng, graph):
    if rng.random() < 0.25:
        frame = matrix_frame(graph)
        return frame.to_csv(sep=rng.choice(",\t")), frame
    has_header = rng.random() < 0.8
    frame = edge_frame(rng, graph, has_header)
    has_index = has_header and rng.random() < 0.5
    text = frame.to_csv(sep=rng.choice(",,\t;"), index=has_index, header=has_header)
    return text, frame if has_header else frame.set_axis(range(frame.shape[1]), axis=1)


def by_r(rng, graph):
    """write.table, write.csv and write.csv2."""
    if rng.random() < 0.3:
        frame = matrix_frame(graph).astype(object)
        frame = frame.mask(frame == 0, rng.choice([0, "NA"]))
        frame.columns = [re.sub(r"^(?=\d)", "X", name).replace(" ", ".") for name in frame]
    else:
        frame = edge_frame(rng, graph)
        frame.index = [str(row + 1) for row in range(len(frame))]
    delimiter, file = rng.choice(" ,;\t"), io.StringIO()
    writer = csv.writer(file, delimiter=delimiter, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow([""] * (delimiter in ",;") + list(frame.columns))
    writer.writerows(frame.itertuples())
    text = file.getvalue().replace('"NA"', "NA")
    text = re.sub(r"(?<=\d)\.(?=\d)", ",", text) if delimiter == ";" else text
    return text, frame.mask(frame == "NA").infer_objects()


def by_networkx(rng, graph):
    graph = graph.copy()
    nx.set_edge_attributes(graph, {e: rng.randint(1, 9) for e in graph.edges}, "weight")
    data = rng.choice([False, True, ["weight"]])
    frame = pd.DataFrame(graph.edges(data="weight" if data else False))
    return "\n".join(nx.generate_edgelist(graph, rng.choice(" \t,"), data=data)), frame


def by_igraph(rng, graph):
    """write_ncol, and get_edge_dataframe().to_csv()."""
    if rng.random() < 0.5:
        weight = rng.choice([list, lambda: [float(f"{rng.uniform(0.1, 5):.3g}")]])
        frame = pd.DataFrame([*edge, *weight()] for edge in graph.edges)
        return frame.to_csv(sep=" ", header=False, index=False, float_format="%.3g"), frame
    frame = pd.DataFrame(graph.edges, columns=["source", "target"]).rename_axis("edge ID")
    return frame.to_csv(), frame


def by_spreadsheet(rng, graph):
    is_matrix = rng.random() < 0.25
    frame = matrix_frame(graph).reset_index(names="") if is_matrix else edge_frame(rng, graph)
    rows = [list(frame.columns), *map(list, frame.itertuples(index=False))]
    if rng.random() < 0.4:
        rows = [["Ties in the survey"], [], *rows]
    if rng.random() < 0.2 and not is_matrix:
        rows += [[], ["Source: our own survey"]]
    if rng.random() < 0.3:
        book, file = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            book.active.append(row)
        book.save(file)
        return file.getvalue(), frame
    text = io.StringIO()
    padded = (row + [""] * (frame.shape[1] - len(row)) for row in rows)
    csv.writer(text, delimiter=rng.choice(",;\t")).writerows(padded)
    return text.getvalue().encode("utf-8-sig"), frame


def account(graph):
    """Its edges with their weights, and the doubts that are not about how text is cut up."""
    edges = graph.to_networkx().edges(data="weight", default=1)
    doubts = [d.cause for d in graph.doubts if d.keep.keys().isdisjoint({"header", "delimiter"})]
    return graph.directed, {frozenset((u, v)): weight for u, v, weight in edges}, doubts


@pytest.mark.parametrize("write", [by_pandas, by_r, by_networkx, by_igraph, by_spreadsheet])
def test_each_is_the_same_or_in_doubt_and_most_are_quiet(write, n_graphs=120):
    n_quiet = 0
    for seed in range(n_graphs):
        rng = random.Random(seed)
        graph = random_graph(rng, has_spaces=write not in (by_networkx, by_igraph))
        content, frame = write(rng, graph)
        found = read(content)
        assert account(cs.as_graph(frame)) == account(found), (seed, "frame", content[:200])
        assert account(read(written(frame.to_parquet))) == account(found), (seed, "Parquet")
        is_same = {*map(frozenset, found.to_networkx().edges)} == {*map(frozenset, graph.edges)}
        n_quiet += is_same and all("directed" in doubt.other for doubt in found.doubts)
        if not is_same:
            others = [read(content, **{**doubt.other, "directed": False}) for doubt in found.doubts]
            right = [nx.utils.edges_equal(g.to_networkx().edges, graph.edges) for g in others]
            assert any(right), (seed, found.notes, content[:300])
    assert n_quiet >= 0.9 * n_graphs


def test_a_doubt_reaches_the_caller_as_a_warning():
    with pytest.warns(cs.CyclescopeWarning, match="`directed=True`") as caught:
        graph = cs.read_graph(io.StringIO("from,to\na,b\n"))
    assert str(caught[0].message) in graph.notes
    assert caught[0].filename == __file__
