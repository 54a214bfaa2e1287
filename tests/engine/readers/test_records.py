"""JSON in its many shapes, Parquet and Arrow. Any unasked doubt is a failure."""

import io
import json
import sys

import networkx as nx
import pandas as pd
import pyarrow as pa
import pytest
import rustworkx
from pyarrow import ipc, parquet

import cyclescope as cs
from cyclescope.readers import limits
from specimens import links, read, written

pytestmark = pytest.mark.filterwarnings("error::cyclescope.CyclescopeWarning")

FRAME = pd.DataFrame({"source": [*"abc"], "target": [*"bca"], "weight": [2, 3, 4]})
ROWS = FRAME.to_dict("records")
NETWORK = nx.from_pandas_edgelist(FRAME, edge_attr=True, create_using=nx.DiGraph)


def arrow(table, new=ipc.new_file, compression=None):
    def write(file):
        with new(file, table.schema, options=ipc.IpcWriteOptions(compression=compression)) as out:
            out.write_table(table, 2 + len(table) // 2)

    return written(write)


def as_parquet(table, **options):
    return written(lambda file: parquet.write_table(table, file, **options))


def as_rustworkx():
    graph = rustworkx.PyDiGraph()
    graph.extend_from_weighted_edge_list([(0, 1, 2), (1, 2, 3), (2, 0, 4)])
    return rustworkx.node_link_json(graph, edge_attrs=lambda weight: {"weight": str(weight)})


def graphology(kind, **second):
    edges = [{"source": "1", "target": "0"}, {"source": "1", "target": "2", **second}]
    nodes = [{"key": str(i), "attributes": {"label": label}} for i, label in enumerate("abc")]
    return {"options": {"type": kind}, "nodes": nodes, "edges": edges}


TABLE = pa.Table.from_pandas(FRAME)
NESTED = [
    {"from": {"id": r["source"]}, "to": {"id": r["target"]}, "weight": r["weight"], "tags": ["x"]}
    for r in ROWS
]
RINGS = {
    **{way: FRAME.to_json(orient=way) for way in ("records", "columns", "index", "split", "table")},
    "lines": FRAME.to_json(orient="records", lines=True),
    "by column": json.dumps(FRAME.to_dict("list")),
    "wrapped": json.dumps({"status": 1, "data": {"transfers": ROWS}}),
    "nested": json.dumps(NESTED),
    "objects by name": json.dumps(nx.to_dict_of_dicts(NETWORK)),
    "weights by name": json.dumps({"a": {"b": 2}, "b": {"c": 3}, "c": {"a": 4}}),
    "pairs by name": json.dumps({r["source"]: [[r["target"], r["weight"]]] for r in ROWS}),
    "records by name": json.dumps(
        {r["source"]: [{"to": r["target"], "weight": r["weight"]}] for r in ROWS}
    ),
    "matrix by name": nx.to_pandas_adjacency(NETWORK).to_json(orient="index"),
    "kumu": json.dumps({"elements": [{"label": "a"}], "connections": ROWS}),
    "with data": json.dumps([{"data": {"id": 1}, "links": [{}], **row} for row in ROWS]),
    "adjacency": json.dumps(nx.adjacency_data(NETWORK)),
    "bare triples": json.dumps(FRAME.to_numpy().tolist()),
    "rows under titles": json.dumps([list(FRAME), *FRAME.to_numpy().tolist()]),
    "bare matrix": json.dumps(nx.to_numpy_array(NETWORK).tolist()),
    "commented lines": "# Roads\n" + "\n// Next\n".join(map(json.dumps, ROWS)),
    "nodes among the lines": "\n".join(
        json.dumps(item)
        for item in [
            {"type": "header", "version": 2},
            *({"type": "node", "id": name} for name in "abc"),
            *({"type": "edge", **row} for row in ROWS),
        ]
    ),
    "triples": json.dumps({"edges": FRAME.to_numpy().tolist()}),
    "graph format": json.dumps({"graph": {"nodes": {v: {} for v in "abc"}, "edges": ROWS}}),
    "rustworkx": as_rustworkx(),
    "parquet": as_parquet(TABLE, row_group_size=2),
    "nested parquet": as_parquet(pa.Table.from_pylist(NESTED)),
    "delta parquet": as_parquet(
        TABLE, use_dictionary=False, column_encoding={"source": "DELTA_BYTE_ARRAY"}
    ),
    "indexed parquet": written(FRAME.set_index(["source", "target"]).to_parquet),
    "feather": arrow(TABLE, compression="lz4"),
    "stream": arrow(TABLE, ipc.new_stream, "zstd"),
}


@pytest.mark.parametrize("content", RINGS.values(), ids=RINGS)
def test_a_weighted_ring_in_each_shape(content):
    graph = read(content, "download", directed=True)
    assert (graph.n_vertices, graph.n_edges) == (3, 3)
    assert cs.count_cycles(graph, 3, weight="weight")[3] == 2 * 3 * 4


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (graphology("directed"), "b>a b>c"),
        (graphology("undirected"), "a-b b-c"),
        (graphology("mixed", undirected=True), "b>a b>c c>b"),
        ({"a": ["b", "c"], "b": ["c"], "c": []}, "a>b a>c b>c"),
        ({"a": ["b"], "b": ["a", "c"], "c": ["b"]}, "a-b b-c"),
        ({"links": ["nodes"], "nodes": ["x"]}, "links>nodes nodes>x"),
        ({"u": ["v"], "v": ["w"]}, "u>v v>w"),
        ([{"name": "a", "imports": ["b"]}, {"name": "b", "imports": []}], "a>b"),
        ({"a": {"size": 1, "needs": ["b"]}, "b": {"size": 2}}, "a>b"),
        ([{"source": "a", "target": ["b", "c"]}, {"source": "b", "target": ["c"]}], "a-b a-c b-c"),
        ({"source": "a", "target": "b"}, "a-b"),
        ({"a": {"dependencies": {"b": "^1.0"}}, "b": {"dependencies": {}}}, "a>b"),
        ([[1, 2], [2], []], "0>1 0>2 1>2"),
    ],
)
def test_the_links_are_those_that_the_shape_means(content, expected):
    assert links(read(json.dumps(content), "download")) == expected


@pytest.mark.parametrize(
    "write",
    [
        json.dumps,
        lambda rows: "\n".join(map(json.dumps, rows)),
        lambda rows: json.dumps({"links": rows}),
        lambda rows: as_parquet(pa.Table.from_pylist(rows)),
        lambda rows: arrow(pa.Table.from_pylist(rows)),
    ],
)
def test_the_caller_names_the_ends_and_long_ids_stay_whole(write):
    big = 2**60
    rows = [{"x": "p", "y": big + 1, "z": big + 2}, {"x": "q", "y": big + 2, "z": big + 3}]
    graph = read(write(rows), source="z", target="y", directed=True)
    assert links(graph) == f"{big + 2}>{big + 1} {big + 3}>{big + 2}"


def test_lists_that_may_be_columns_are_in_doubt():
    text = json.dumps({"giver": ["a", "b"], "taker": ["b", "c"]})
    with pytest.warns(cs.CyclescopeWarning, match="columns"):
        read(text)
    assert links(read(text, source="giver", target="taker", directed=True)) == "a>b b>c"


def test_a_broken_line_is_named():
    with pytest.raises(cs.CyclescopeError, match="Line 2: the JSON is broken"):
        read('{"source": "a", "target": "b"}\n{"source": }\n')


@pytest.mark.parametrize(
    "write",
    [
        lambda table: as_parquet(table, compression="zstd"),
        lambda table: arrow(table, compression="zstd"),
        lambda table: arrow(table, ipc.new_stream, "lz4"),
    ],
)
@pytest.mark.parametrize("cells", [[0] * 200_000, ["x" * 2_000_000]], ids=["rows", "text"])
def test_a_table_may_not_unpack_past_the_limit(write, cells, monkeypatch):
    data = write(pa.table({"source": cells, "target": cells}))
    monkeypatch.setattr(limits, "MOST_BYTES", 1 << 20)
    with pytest.raises(cs.CyclescopeError, match="Unpacked, the file is larger"):
        read(data)


@pytest.mark.parametrize("name", ["parquet", "feather"])
def test_a_cut_table_and_a_missing_extra_are_named(name, monkeypatch):
    with pytest.raises(cs.CyclescopeError, match="damaged"):
        read(RINGS[name][:-20])
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(cs.CyclescopeError, match="extra 'arrow'"):
        read(RINGS[name])


VERTICES = pd.DataFrame({"name": [*"cba"], "group": [*"xyx"], "size": [3, 2, 1]})


@pytest.mark.parametrize(
    "table",
    [
        VERTICES.to_csv(index=False).encode(),
        VERTICES.to_json(orient="records").encode(),
        VERTICES.to_json(orient="records", lines=True).encode(),
        json.dumps({"nodes": VERTICES.to_dict("records")}).encode(),
        written(VERTICES.to_parquet),
        arrow(pa.Table.from_pandas(VERTICES)),
        VERTICES,
        VERTICES.set_index("name").rename_axis(None),
        pa.Table.from_pandas(VERTICES),
    ],
    ids=range(9),
)
def test_a_table_of_vertices_in_each_shape(table):
    table = io.BytesIO(table) if isinstance(table, bytes) else table
    graph = read(RINGS["records"], vertex_table=table)
    found = {title: column.tolist() for title, column in graph.vertex_attributes.items()}
    assert (graph.names.tolist(), found) == ([*"abc"], {"group": [*"xyx"], "size": [*"123"]})


def test_numbers_in_a_frames_index_name_the_vertices():
    graph = read("7 8\n8 9\n", vertex_table=pd.DataFrame({"group": [*"xyz"]}, index=[9, 8, 7]))
    assert dict(zip(graph.names, graph.vertex_attributes["group"], strict=True))["9"] == "x"


@pytest.mark.parametrize(
    "content",
    [
        {"graph": {"a": ["b"], "b": ["c"]}},
        [
            {"source": "a", "needs": [{"resolved": "b"}]},
            {"source": "b", "needs": [{"resolved": "c"}]},
        ],
        {"options": {"directed": True}, "nodes": [], "edges": [["a", "b"], ["b", "c"]]},
        {"links": [{"source": u, "target": v, "type": "directed"} for u, v in ("ab", "bc")]},
        {
            "edges": [
                {"from": "a", "to": "b", "arrows": "to"},
                {"from": "c", "to": "b", "arrows": "from"},
            ]
        },
    ],
)
def test_other_ways_to_write_two_arcs(content):
    graph = read(json.dumps(content))
    assert (links(graph), graph.doubts) == ("a>b b>c", ())


def test_a_link_with_a_null_end_is_left_out():
    content = {"links": [{"source": "a", "target": "b"}, {"source": "b", "target": None}]}
    with pytest.warns(cs.CyclescopeWarning, match="1 link with a blank end"):
        assert links(read(json.dumps(content))) == "a-b"


def test_text_that_is_stored_as_bytes():
    table = pa.table({"source": [b"a", b"b"], "target": ["b", "c"]})
    assert links(read(as_parquet(table))) == "a-b b-c"


def test_a_frames_structs_are_columns_and_its_dicts_are_refused():
    ends = {"source": [{"id": "a"}, {"id": "b"}], "target": [{"id": "b"}, {"id": "c"}]}
    assert links(cs.as_graph(pa.table(ends))) == "a-b b-c"
    with pytest.raises(cs.CyclescopeError, match="cannot name a vertex"):
        cs.as_graph(pd.DataFrame(ends))


def test_what_pandas_makes_of_a_list_of_edges():
    frame = pd.DataFrame(map(list, ["ab", "bc", "ca", "cd", "da"]), columns=["source", "target"])
    assert (
        links(cs.as_graph(pd.crosstab(frame.source, frame.target, margins=True)))
        == "a>b b>c c>a c>d d>a"
    )
    tuples = frame.groupby("source").target.agg(tuple).reset_index()
    assert links(cs.as_graph(tuples)) == "a-b a-c a-d b-c c-d"
    with pytest.warns(cs.CyclescopeWarning, match="first edge"):
        cs.as_graph(pd.read_csv(io.StringIO(frame.to_csv(index=False, header=False))))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ([[0, 0, 0, 1], [1, 2, 3, 2]], "0-1 0-2 0-3 1-2"),
        ([list("abcd"), list("bcda")], "a-b a-d b-c c-d"),
        ([[0, 1, 7.5], [1, 2, 9.5]], "0-1 1-2"),
        ({"edge_index": [[0, 1], [1, 2]], "x": [[0.5], [1.5], [2.5]]}, "0>1 1>2"),
        ({"edge_index": [[0, 1, 1, 2], [1, 0, 2, 1]], "edge_weight": [3, 3, 4, 4]}, "0-1 1-2"),
        ({"edges": [{"from": 1, "to": 2, "arrows": "to"}, {"from": 2, "to": 3}]}, "1>2 2>3 3>2"),
    ],
)
def test_rows_of_ends_and_lines_among_arrows(content, expected):
    graph = read(json.dumps(content), "graph.json")
    assert (links(graph), graph.doubts) == (expected, ())


@pytest.mark.parametrize(
    "content", [{"edge_index": [[0, 1], [1]]}, {"edge_index": [[0], [1]], "edge_weight": 3}]
)
def test_uneven_rows_of_ends_are_named(content):
    with pytest.raises(cs.CyclescopeError, match="must be lists of one length"):
        read(json.dumps(content), "graph.json")


@pytest.mark.parametrize("size", [{"num_nodes": 5}, {"x": [[0.5]] * 5}])
def test_rows_of_ends_keep_lone_vertices_and_columns(size):
    content = {"edge_index": [[0, 1], [1, 3]], "edge_attr": [1, -1], "edge_label": [7], **size}
    graph = read(json.dumps(content), "graph.json")
    assert (links(graph), list(graph.names)) == ("0>1 1>3", [*"01234"])
    assert {key: list(own) for key, own in graph.record_attributes.items()} == {"attr": [1, -1]}


def test_rows_of_ends_that_disagree_with_their_size_say_so():
    rows = {"edge_index": [[0, 1], [1, 3]]}
    with pytest.warns(cs.CyclescopeWarning, match="does not declare, such as '3'"):
        read(json.dumps({**rows, "num_nodes": 3}), "graph.json")
    with pytest.raises(cs.CyclescopeError, match="declares 1,000,000,000 vertices"):
        read(json.dumps({**rows, "num_nodes": 10**9}), "graph.json")


def test_two_rows_of_three_can_be_read_either_way():
    with pytest.warns(cs.CyclescopeWarning, match="first row was read as the sources"):
        graph = read("[[1, 2, 3], [2, 3, 1]]", "graph.json")
    assert links(graph) == "1-2 1-3 2-3"
    assert links(read("[[1, 2, 3], [2, 3, 1]]", **graph.doubts[0].other)) == "1-2 2-3"


@pytest.mark.parametrize("first", ["ann", "eve"])
def test_a_frame_that_lost_its_first_edge_has_that_doubt_alone(first):
    frame = pd.read_csv(io.StringIO(f"{first},bob\nbob,cyd\ncyd,ann\ncyd,dee\n"))
    with pytest.warns(cs.CyclescopeWarning, match="first edge") as caught:
        cs.as_graph(frame)
    assert len(caught) == 1
