"""DataFrames get the care that files do. Any unasked doubt is a failure."""

import datetime
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import cyclescope as cs

pytestmark = pytest.mark.filterwarnings("error::cyclescope.CyclescopeWarning")

COLUMNS = {"source": [*"abcc"], "target": [*"bcad"], "weight": [2, 3, 4, 5]}
FRAME = pd.DataFrame(COLUMNS)
MATRIX = nx.to_pandas_adjacency(nx.from_pandas_edgelist(FRAME, edge_attr=True), dtype=int)
SWAPPED = FRAME.rename(columns={"source": "target", "target": "source"})
LIBRARIES = {
    "pandas": lambda columns: pd.DataFrame(columns, dtype=object),
    "pandas on arrow": lambda columns: pa.table(columns).to_pandas(types_mapper=pd.ArrowDtype),
    "polars": pl.DataFrame,
    "lazy polars": pl.LazyFrame,
    "arrow": pa.table,
    "arrow batch": pa.record_batch,
}
KITES = {
    "matrix of objects": MATRIX.astype(object),
    "matrix of text": MATRIX.astype(str),
    "matrix with None": MATRIX.astype(object).where(MATRIX > 0, None),
    "matrix with Inf": MATRIX.replace(0, np.inf),
    "sparse matrix": MATRIX.astype(pd.SparseDtype(int, 0)),
    "polars matrix": pl.from_pandas(MATRIX.reset_index()),
    "groupby": FRAME.groupby(["source", "target"]).sum(),
    "groupby series": FRAME.groupby(["source", "target"])["weight"].sum(),
    "value counts": FRAME.loc[FRAME.index.repeat(FRAME["weight"])].value_counts(
        ["source", "target"]
    ),
    "stacked": MATRIX.where(MATRIX > 0).stack().dropna(),
    "one end in the index": FRAME.set_index("source"),
    "both ways": pd.concat([FRAME, SWAPPED]),
    "categories": FRAME.astype({"source": "category", "target": "category"}),
    "polars categories": pl.DataFrame(COLUMNS).cast({"source": pl.Categorical}),
    "arrow dictionary": pa.table(COLUMNS | {"source": pa.array([*"abcc"]).dictionary_encode()}),
    "polars decimals": pl.DataFrame(COLUMNS | {"weight": [*map(Decimal, "2345")]}),
    "money": FRAME.assign(weight=["$2.00", "$3.00", "$4.00", "$5.00"]),
    **{name: make(COLUMNS) for name, make in LIBRARIES.items()},
}
in_each_library = pytest.mark.parametrize("make", LIBRARIES.values(), ids=LIBRARIES)


@pytest.mark.parametrize("frame", KITES.values(), ids=KITES)
def test_a_weighted_triangle_with_a_tail_in_each_shape(frame):
    graph = cs.as_graph(frame)
    assert (sorted(graph.names), graph.n_edges, graph.directed) == ([*"abcd"], 4, False)
    assert cs.count_cycles(graph, 3, weight="weight") == {1: 0, 2: 0, 3: 2 * 3 * 4}


@in_each_library
@pytest.mark.parametrize("targets", [["8", "9", "7"], [8.0, 9.0, 7.0]])
def test_a_number_and_its_text_are_one_vertex(make, targets):
    graph = cs.as_graph(make({"source": [7, 8, 9], "target": targets}))
    assert (graph.names.tolist(), cs.count_cycles(graph)[3]) == ([7, 8, 9], 1)


@in_each_library
def test_gephis_type_gives_the_direction(make):
    kinds = ["Directed", "Undirected", "Directed", "Directed"]
    graph = cs.as_graph(make({"Source": [*"abcc"], "Target": [*"bcad"], "Type": kinds}))
    assert cs.count_cycles(graph, 3) == {1: 0, 2: 1, 3: 1}


@in_each_library
@pytest.mark.parametrize("names", [[*"abc"], [2**60 + i for i in range(3)], [-(2**60), 1, 2]])
def test_a_missing_end_is_left_out_and_rounds_no_id(make, names):
    a, b, c = names
    with pytest.warns(cs.CyclescopeWarning, match="1 row with a blank end"):
        graph = cs.as_graph(make({"source": [a, b, c, a], "target": [b, c, a, None]}))
    assert (graph.names.tolist(), graph.n_edges) == (names, 3)


@in_each_library
def test_a_list_at_an_end_gives_an_edge_for_each_name(make):
    graph = cs.as_graph(make({"source": [*"abc"], "target": [["b", "c"], ["c"], []]}))
    assert (sorted(graph.names), cs.count_cycles(graph)[3]) == ([*"abc"], 1)


@in_each_library
@pytest.mark.parametrize("zone", [None, datetime.UTC])
def test_times_stay_times(make, zone):
    times = [datetime.datetime(2024, 3, day, tzinfo=zone) for day in (1, 2, 4, 5)]
    graph = cs.as_graph(make(COLUMNS | {"when": times}), directed=True)
    counts = [cs.count_cycles(graph, 3, time="when", window=w)[3] for w in ("2 days", "4 days")]
    assert counts == [0, 1]


@in_each_library
def test_the_options_of_a_file_apply(make):
    frame = make({"p": [*"xyz"], "q": [*"abC"], "r": [*"bcA"], "zip": ["1.10", "1.1", "2"]})
    graph = cs.as_graph(frame, source="q", target="r", ignore_case=True, types={"zip": "name"})
    assert cs.count_cycles(graph)[3] == 1
    assert cs.filter_edges(graph, "zip", among=["1.1"]).n_edges == 1


def test_unequal_weights_both_ways_are_in_doubt():
    with pytest.warns(cs.CyclescopeWarning, match="both ways, with unequal values"):
        cs.as_graph(pd.concat([FRAME, SWAPPED.assign(weight=1)]))
