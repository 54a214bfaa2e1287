"""Arrows as drawn, times, reactions, and the right sheet. Any unasked doubt is a failure."""

import io
import re
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pytest
import scipy.io

import cyclescope as cs
from cyclescope.readers import File, Findings, ReadOptions, read_file
from specimens import links, read, written, zipped

pytestmark = pytest.mark.filterwarnings("error::cyclescope.CyclescopeWarning")

RING = [["source", "target"], ["a", "b"], ["b", "c"], ["c", "a"]]
PEOPLE = [["Label", "Type"], ["a", "x"], ["b", "y"], ["c", "x"]]


def yed(*edges):
    body = "".join(
        f'<edge source="{u}" target="{v}"><data key="g"><PolyLineEdge><LineStyle color="{colour}"/>'
        f'<Arrows source="{tail}" target="{head}"/></PolyLineEdge></data></edge>'
        for u, v, tail, head, colour in (edge.split() for edge in edges)
    )
    return f'<graphml><graph edgedefault="directed">{body}</graph></graphml>'


def yed_gml(*styles):
    nodes = "".join(f"node [ id {i} ] " for i in range(len(styles) + 1))
    edges = (f"edge [ source {i} target {i + 1} graphics [ {s} ] ]" for i, s in enumerate(styles))
    return f'Creator "yFiles"\ngraph [ directed 1 {nodes}{" ".join(edges)} ]'


def gexf(*edges):
    body = "".join(
        f'<edge source="{u}" target="{v}" {rest}</edge>'
        for (u, v), rest in zip(["ab", "bc", "ca"], edges, strict=True)
    )
    declared = '<attributes class="edge"><attribute id="w" title="size" type="int"/></attributes>'
    return f'<gexf><graph defaultedgetype="directed">{declared}<edges>{body}</edges></graph></gexf>'


def book(**sheets):
    workbook = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return written(workbook.save)


def with_saved(workbook, cell):
    """The workbook as a program that works formulas out would save it."""
    archive = zipfile.ZipFile(io.BytesIO(workbook))
    parts = {name: archive.read(name).decode() for name in archive.namelist()}
    parts = {name: re.sub("><f>A2</f><v.*?</c>", cell, text) for name, text in parts.items()}
    return zipped(parts)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("digraph { a -> b; a -> c [dir=back] }", "a>b c>a"),
        ("digraph { a -> b; b -> c [dir=both] }", "a>b b>c c>b"),
        ("digraph { a -> b [dir=both arrowhead=none] }", "b>a"),
        ("digraph { a -> b [dir=both arrowtail=odiamond] }", "a>b"),
        ("digraph { a -> b [arrowtail=normal arrowhead=tee] }", "a>b"),
        ("digraph { edge [dir=none] a -> b }", "a-b"),
        ("graph { edge [dir=forward] a -- b; b -- c [dir=back] }", "a>b c>b"),
        ('digraph { a -> b; b -> a [style="dashed,invis"] }', "a>b"),
        ("graph { a -- b { edge [color=transparent] b -- c } }", "a-b"),
        (yed("a b none none #000000", "b c none none #000000"), "a-b b-c"),
        (yed("a b standard none #000000", "b c diamond delta #000000"), "b>a b>c"),
        (yed("a b none standard #000000", "b a none standard #FFFFFF00"), "a>b"),
        (yed_gml('targetArrow "standard"', 'sourceArrow "standard"'), "0>1 2>1"),
        (yed_gml('fill "#000000"'), "0-1"),
        ("a -> b -> c\nd <- c\nd <-> a\n", "a>b a>d b>c c>d d>a"),
        ("source -> target\n1 -> 2,3\n2 -> 3 : pays, twice\n", "1>2 1>3 2>3"),
        ("New York -> Rome\nSan Jose -> Rome\n", "New York>Rome San Jose>Rome"),
        ("Oslo -> Rome\nRome -> New York\n", "Oslo>Rome Rome>New York"),
        ("New York -> San Jose\nRome -> Oslo\n", "New York>San Jose Rome>Oslo"),
        ("a -> b c\nb -> c\n", "a>b a>c b>c"),
        ("New York->Rome\nRome->New York\n", "New York>Rome Rome>New York"),
        ("#position:a:1,2\n$a: !b\nb -|? a\na -?? b\n", "a>b b>a"),
        ("Graph Nodes:\na;b;c\n\nGraph Edges:\n1. a --> b dd nl\n2. c --> b\n", "a>b c>b"),
        ("m x.test/a@v1.0.0\nm go@1.21\n", "m>go@1.21 m>x.test/a@v1.0.0"),
        ("p ring-3.a 2 2\na 1 2 7 1\na 2 1 4 1\n", "1>2 2>1"),
        ("a pd b\nb pd c\na pd c\n", "a>b a>c b>c"),
        ("dl n=2 format=el1 labels embedded data:\nAnn Bo\nBO ann\n", "Ann-Bo"),
        ("dl n=2 labels embedded data:\nx X\nx 0 1\nX 0 0\n", "x>X"),
        (book(Elements=PEOPLE, Connections=RING), "a-b a-c b-c"),
        (book(People=PEOPLE, Second=RING), "a-b a-c b-c"),
        (
            with_saved(book(S=[*RING[:3], ["c", "=A2"]]), ' t="str"><f>A2</f><v>a</v></c>'),
            "a-b a-c b-c",
        ),
        (with_saved(book(S=[*RING[:2], ["=A2", "=A2"]]), ' t="str"><f>A2</f><v></v></c>'), "a-b"),
        (zipped({"nodes.csv": "id,x\na,1\n", "rel.csv": "source,target\na,b\n"}), "a-b"),
        (zipped({"knowledge_nodes.csv": "id,x\na,1\n", "z.csv": "source,target\na,b\n"}), "a-b"),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else "zip",
)
def test_the_links_are_those_that_the_file_shows(text, expected):
    assert links(read(text, "download")) == expected
    findings = Findings()
    data = text.encode() if isinstance(text, str) else text
    read_file(File("download", data), ReadOptions(), findings)
    assert links(read(text, "download", **findings.settled)) == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("digraph { a -> b; b -> c [dir=none] }", "without an arrow"),
        ("graph { a -- b; b -- c [dir=back] }", "with an arrow"),
        ("a pp b\nb pd c\nc pp a\n", "'pd'"),
        ("dl n=3 format=el1 labels embedded data:\nAnn Bo\nBo Ann\nBo ann\nann Bo\n", "case"),
        (book(First=RING, Second=RING[:3]), "'First', 'Second'"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "zip",
)
def test_either_option_settles_a_doubt(text, words):
    with pytest.warns(cs.CyclescopeWarning, match=words):
        graph = read(text)
    (doubt,) = graph.doubts
    assert links(read(text, **doubt.keep)) == links(graph)
    assert links(read(text, **doubt.other)) != links(graph)


def test_what_is_invisible_is_recorded_as_left_out():
    findings, text = Findings(), b"digraph { x [style=invis] a -> b; b -> x [style=invis] }"
    assert list(read_file(File("g", text), ReadOptions(), findings).names) == ["a", "b"]
    assert ["invisible" in note for note in findings.left_out] == [True, True]


def test_a_drawing_without_arrows_can_be_read_as_stored():
    assert links(read(yed("a b none none #000000"), directed=True)) == "a>b"


def test_flat_arrowheads_are_negative():
    assert cs.count_signed_cycles(read("a -> b\nb -| a\n"), 2, sign="sign").negative[2] == 1


def test_the_side_of_a_reaction_is_in_doubt():
    with pytest.warns(cs.CyclescopeWarning, match="reaction"):
        read("A + B -> C\nC -> A + B\n")


def test_tetrad_marks_that_leave_the_cause_open_are_in_doubt():
    with pytest.warns(cs.CyclescopeWarning, match="'o-o'"):
        read("Graph Nodes:\na;b;c\nGraph Edges:\n1. a --> b\n2. b o-o c\n")


@pytest.mark.parametrize(
    ("time", "last"),
    [
        ("start", 'start="3">'),
        ("start", '><spells><spell start="90" end="91"/><spell start="3"/></spells>'),
        ("start", 'intervals="&lt;[3, 4]; [90, 91]&gt;">'),
        ("timestamp", 'timestamps="&lt;[3.0, 90.0]&gt;">'),
    ],
)
def test_gexf_edges_have_their_times(time, last):
    graph = read(gexf(f'{time}="1">', f'{time}="2">', last))
    assert [cs.count_cycles(graph, 3, time=time, window=w)[3] for w in (1, 5)] == [0, 1]


def test_gexf_values_go_with_their_spells():
    values = '><attvalues><attvalue for="w" value="5" start="1"/>'
    values += '<attvalue for="w" value="7" start="2"/></attvalues>'
    graph = read(gexf(values + '<spells><spell start="1"/><spell start="2"/></spells>', ">", ">"))
    assert list(graph.record_attributes["size"][:2]) == [5, 7]
    with pytest.warns(cs.CyclescopeWarning, match="change over time"):
        read(gexf(values, ">", ">"))


@pytest.mark.parametrize(
    ("text", "format"),
    [
        ("1 1 2\n2 2\n", "adjlist"),
        ("1 1 {}\n1 2 {}\n2 2 {}\n", None),
        ('{"1":[1,2],"2":[2]}', None),
    ],
)
def test_lists_can_have_two_sides(text, format):
    assert links(read(text, format=format, two_sided=True)) == "L1-R1 L1-R2 L2-R2"


def test_reactions_run_from_substrates_to_products():
    model = {
        "rxnGeneMat": np.eye(2),
        "S": np.array([[-1.0, 0], [2, -1], [0, 1]]),
        "lb": np.array([[0], [-9]]),
        "mets": np.array([["a"], ["b"], ["c"]], object),
        "rxns": np.array([["R"], ["T"]], object),
    }
    data = written(lambda file: scipy.io.savemat(file, {"model": model}))
    assert links(read(data, directed=True)) == "R>b T>b T>c a>R b>T c>T"
    with pytest.warns(cs.CyclescopeWarning, match="stoichiometric"):
        assert nx.is_isomorphic(read(data).to_networkx(), nx.path_graph(5))
    signed = written(lambda file: np.save(file, model["S"]))
    with pytest.warns(cs.CyclescopeWarning, match="whatever its sign"):
        read(signed, directed=True, two_sided=True)


def test_formulas_with_no_saved_value_are_named():
    some = book(S=[["source", "target", "x"], ["a", "b", 1], ["b", "c", "=A2"]])
    for workbook in (some, with_saved(some, "><f>A2</f><v>0</v></c>")):
        with pytest.warns(cs.CyclescopeWarning, match="1 formula with no saved value.*C3"):
            read(workbook)
    with pytest.raises(cs.CyclescopeError, match="2 formulas"):
        read(book(S=[RING[0], ["=A1", "=B1"]]))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("# c17\nINPUT(1)\nOUTPUT(3)\n3 = NAND(1, 2)\n", "netlist"),
        (".model top\n.inputs a b\n.names a b c\n11 1\n", "netlist"),
        ("module top (a, b);\nnot g (a, b);\nendmodule\n", "netlist"),
        ("divider\nR1 1 2 1k\nR2 2 0 1k\n.END\n", "SPICE"),
        ("0 3 map ID\n7 1\n8\n8 1\n7\n9 0\n\n", "GAL"),
        ("2\n1 1\n2\n2 1\n1\n", "GAL"),
        ("0 2 map ID\n1 2 0.5\n2 1 0.5\n", "GWT"),
        ("app@1\n├─┬ a@1\n│ └── b@2\n└── b@2\n", "dependency tree"),
        ("runtimeClasspath\n+--- x:a:1\n|    \\--- x:b:1\n\\--- x:c:1\n", "dependency tree"),
        ("[INFO] x:app:jar:1\n[INFO] +- x:a:jar:1\n[INFO] \\- x:b:jar:1\n", "dependency tree"),
        ("a==1\n  - b [required: any]\n  - c [required: any]\n", "dependency tree"),
        ('{"name": "r", "children": [{"name": "a", "size": 1}]}', "tree of children"),
        ("name,smiles,mass\nethanol,CCO,46\nbenzene,c1ccccc1,78\n", "SMILES in column 2"),
        ("3 2\n1 Ann\n2 Bo\n3 Cy\n1 2\n2 3\n", "size line.*first 4 lines"),
    ],
)
def test_a_format_that_is_not_read_is_refused_by_name(text, name):
    with pytest.raises(cs.CyclescopeError, match=name):
        read(text, "download.txt")


@pytest.mark.parametrize(
    "text",
    [
        "3 2\n1 2\n2 5\n4 1\n4 2\n5 1\n",
        "source,target,smiles\na,b,CC(=O)O\nb,c,c1ccccc1\n",
        "a@163.com b@163.com\nb@163.com c@163.com\n",
    ],
)
def test_an_edge_list_that_resembles_one_is_an_edge_list(text):
    assert "as a table" in read(text, "edges.txt").notes[0]


def test_a_skipped_title_that_names_a_vertex_is_in_doubt():
    with pytest.warns(cs.CyclescopeWarning, match="'New York Rome' was skipped as a title"):
        read("New York Rome\nRome Oslo\nOslo Bern\nBern Rome\n")


@pytest.mark.parametrize("look", ['color="#FFFFFF00"', "penwidth=0, arrowhead=none"])
def test_an_edge_drawn_with_no_ink_is_left_out(look):
    assert links(read(f"digraph {{ a -> b; b -> a [{look}] }}")) == "a>b"
