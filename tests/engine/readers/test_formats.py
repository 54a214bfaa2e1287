import json

import networkx as nx
import pytest

import cyclescope as cs
from specimens import ALIST, CSV, GRAPH, MOL, SPECIMENS, TEXTS, read, workbook, zipped

YED = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key id="d0" for="node" yfiles.type="nodegraphics"/><graph edgedefault="directed">
<node id="n0" yfiles.foldertype="group"><graph edgedefault="directed">
<node id="n0::n0"><data key="d0"><y:ShapeNode><y:Geometry x="1" y="2"/>
<y:NodeLabel>In</y:NodeLabel></y:ShapeNode></data></node>
</graph></node>
<node id="n1"><data key="d0"><y:ShapeNode><y:NodeLabel>Out</y:NodeLabel></y:ShapeNode></data></node>
<edge source="n1" target="n0::n0"/></graph></graphml>"""


def edges(graph):
    return sorted(graph.to_networkx().edges)


@pytest.mark.parametrize("name", SPECIMENS)
@pytest.mark.parametrize("saved_as", [None, "download", "wrong.gml"])
def test_every_format_is_known_by_its_content(name, saved_as):
    graph = read(SPECIMENS[name], saved_as or name)
    assert nx.is_isomorphic(graph.to_networkx(), GRAPH)
    assert not graph.doubts
    assert any(note.startswith("Undirected, because") for note in graph.notes)


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8-sig", "\r\n"), ("utf-16", "\n"), ("utf-8", "\r")]
)
def test_every_text_format_survives_windows(name, encoding, line_end):
    assert nx.is_isomorphic(
        read(TEXTS[name].replace("\n", line_end).encode(encoding), name).to_networkx(), GRAPH
    )


def test_alist_is_a_tanner_graph():
    assert edges(read(ALIST, "code")) == [
        ("v1", "c1"),
        ("v1", "c2"),
        ("v2", "c1"),
        ("v2", "c2"),
        ("v3", "c1"),
    ]


def test_yed_groups_are_no_vertices():
    assert edges(read(YED, "g.graphml")) == [("Out", "In")]


def test_gml_keeps_repeated_edges():
    graph = read(
        "graph [ directed 1 node [ id 1 ] node [ id 2 ]"
        + " edge [ source 1 target 2 value 3 ]" * 2
        + "]"
    )
    assert list(graph.to_networkx().edges(data="weight")) == [("1", "2", 6)]


@pytest.mark.parametrize(
    "text",
    [
        "*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n",
        "Source,Target,Type\n1,2,Directed\n2,3,Undirected\n",
        '<graphml><graph edgedefault="directed"><edge source="1" target="2"/><edge source="2" '
        'target="3" directed="false"/></graph></graphml>',
    ],
)
def test_an_edge_among_arcs_goes_both_ways(text):
    assert edges(read(text)) == [("1", "2"), ("2", "3"), ("3", "2")]


def test_molecules_have_elements_for_labels():
    assert cs.count_labelled_cycles(read(MOL), 3) == {("C", "C", "C"): 2}


def test_json_ids_that_are_numbers_are_not_places():
    content = {
        "nodes": [{"id": 1}, {"id": 0}, {"id": 5}],
        "links": [{"source": 1, "target": 0}],
        "directed": True,
    }
    assert edges(read(json.dumps(content))) == [("1", "0")]


@pytest.mark.parametrize(
    ("content", "second"),
    [
        (workbook(one=[[1, 2]], two=[[1, 2], [2, 3], [3, 4]]), "two"),
        (zipped({"one.txt": "1 2", "two.txt": "1 2\n2 3\n3 4"}), "two.txt"),
        ("A_\nCh\n", 2),
        ("graph one { a -- b } graph two { a -- b -- c -- d }", "two"),
    ],
)
def test_of_several_graphs_the_first_is_read_and_another_can_be_selected(content, second):
    with pytest.warns(cs.CyclescopeWarning, match="select"):
        first = read(content)
    assert read(content, **first.doubts[0].other).n_edges == 3
    assert not read(content, **first.doubts[0].keep).doubts
    assert first.n_edges == 1
    assert any("This is the first" in note for note in first.notes)
    assert read(content, select=second).n_edges == 3
    with pytest.raises(cs.CyclescopeError, match="Select one of"):
        read(content, select="third")


def test_a_second_table_adds_vertex_attributes(tmp_path):
    (tmp_path / "nodes.csv").write_text("Team;ID\nred;c\nred;a\nblue;b\nblue;d\nblue;z\n")
    graph = read(CSV, vertex_table=tmp_path / "nodes.csv")
    assert cs.count_labelled_cycles(graph, 3, "team") == {("blue", "red", "red"): 2}
    assert "1 row named no vertex" in graph.notes[-1]


def test_boolean_rules_with_a_plain_equals_sign():
    graph = read("a = b OR NOT c\nb = c\nc = a\n", "rules.txt")
    assert set(graph.to_networkx().edges) == {("b", "a"), ("c", "a"), ("c", "b"), ("a", "c")}
