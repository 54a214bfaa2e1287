"""What each format's specification and its usual writers allow. Any unasked doubt is a failure."""

import json

import networkx as nx
import numpy as np
import pytest
import scipy.io
from scipy import sparse

import cyclescope as cs
from specimens import CSV, MOL, RULES, links, read, written, zipped

pytestmark = pytest.mark.filterwarnings("error::cyclescope.CyclescopeWarning")

HAMMING = np.array([[1, 1, 0, 1, 1, 0, 0], [1, 0, 1, 1, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]])
SAVERS = {
    "mtx": lambda file, matrix: scipy.io.mmwrite(file, sparse.coo_array(matrix)),
    "dense mtx": scipy.io.mmwrite,
    "mat": lambda file, matrix: scipy.io.savemat(file, {"H": matrix, "about": "words"}),
    "npy": np.save,
    "npz": np.savez_compressed,
    "sparse npz": lambda file, matrix: sparse.save_npz(file, sparse.csr_array(matrix)),
}
RELATIONS = '*Vertices 3\n*Arcs :1 "likes"\n1 2\n2 3\n*Arcs :2 "owes"\n3 1\n'


def elements(*items):
    return [{"data": item} for item in items]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a\tactivates\tb\nb\tinhibits\ta\n", "a>b b>a"),
        ("a pp b\nb pp c\nc up-regulates a\n", "a>b b>a b>c c>a c>b"),
        (
            "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ]"
            " edge [ source 1 target 2 directed 1 ] edge [ source 2 target 3 ] ]",
            "1>2 2>3 3>2",
        ),
        (
            '<graphml><graph edgedefault="directed"><node id="g"><graph edgedefault="undirected">'
            '<edge source="a" target="b"/></graph></node><edge source="b" target="c"/>'
            "</graph></graphml>",
            "a>b b>a b>c",
        ),
        ("New York\tRome\t{}\nRome\tSan Jose\t{'weight': 2}\n", "New York-Rome Rome-San Jose"),
        ("a,b,{'kind': 'x, {}'}\n", "a-b"),
        ("#\n# GMT\n# \n1 2\n2 {}\n3 {}\n2 0\n3 0\n", "1-2 1-3"),
        ("a 2\nb\nc\nb 0\nc 0\n", "a-b a-c"),
        ("#x.py\n# GMT\n# \n1 2 3\n2 3\n3\n", "1-2 1-3 2-3"),
        ("a: b, c\nb: c\nc:\n", "a-b a-c b-c"),
        (json.dumps({"elements": elements({"id": "a"}, {"source": "a", "target": "a"})}), "a-a"),
        (json.dumps(elements({"id": "a"}, {"id": "b"}, {"source": "a", "target": "b"})), "a-b"),
        (
            json.dumps(
                {
                    "elements": {
                        "nodes": elements(*({"id": i, "SUID": i, "name": "p"} for i in "78")),
                        "edges": elements({"source": "7", "target": "8"}),
                    }
                }
            ),
            "p (1)-p (2)",
        ),
        (
            '<graphml><key id="SUID"/><key id="name"/><graph edgedefault="directed"><node id="7">'
            '<data key="SUID">7</data><data key="name">p53</data></node>'
            '<edge source="7" target="7"/></graph></graphml>',
            "p53>p53",
        ),
        ("[[1, 2], [2, 3]]", "1-2 2-3"),
        ("c roads\np sp 3 2\na 1 2 7\na 3 2 4\n", "1>2 3>2"),
        ("p edge 3 2\ne 1 2\ne 2 3\nl 2\nt 1 3\n", "1-2 2-3"),
        ("p tw 3 2\n1 2\n2 3\n", "1-2 2-3"),
        ("p col 2 2\ne 1 2\ne 2 1\n", "1-2"),
        ("dl n = 2 format = fullmatrix data:\n0 1\n0\n0\n", "1>2"),
        ('DL N=2\nLABELS:\n"Ann Lee"\nBo\nDATA:\n0 1\n1 0\n', "Ann Lee-Bo"),
        ("dl n=2 labels embedded\ndata:\na b\nb 1 0\na 0 1\n", "a-b"),
        ("dl n=3 format=upperhalf\ndata:\n0 1 0\n0 1\n0\n", "1-2 2-3"),
        ("DL n=3\nformat = edgelist1\nlabels embedded:\ndata:\na b 2\nb a\nb c\n", "a>b b>a b>c"),
        ("dl n=3 format=nodelist1\nlabels:\na,b,c\ndata:\n1 2 3\n2 1\n3 1\n", "a-b a-c"),
        ("dl nr=2, nc=2\nrow labels:\na b\ncol labels:\nx y\ndata:\n1 1\n0 1\n", "a-x a-y b-y"),
        ("dl nr=1 nc=2 format=nodelist2\nlabels embedded\ndata:\na x y\n", "a-x a-y"),
        (
            "DL\nN=2\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\nA\nB\n"
            "COLUMN LABELS:\nA\nB\nLEVEL LABELS:\nTIES\nDATA:\n0 1\n1 0\n",
            "A-B",
        ),
        ("a, !b\nb, a & b\n", "a>b b>a b>b"),
        ("a = True\na* = not b\nb* = a and b\n", "a>b b>a b>b"),
    ],
)
def test_the_links_are_those_that_the_format_means(text, expected):
    assert links(read(text, "download")) == expected


@pytest.mark.parametrize(
    ("text", "name", "words"),
    [
        ("a likes b\nb likes c\n", "g.sif", "'likes'"),
        (RELATIONS, "g.net", "relations"),
        ("*Vertices 3\n*Arcs\n1: 1 2\n2: 2 3\n", "g.net", "relations"),
        ("dl n=3 format=el1 data:\n1 2\n2 3\n3 1\n", "g.dl", "both orders"),
        ("dl n=2 nm=2\nmatrix labels:\nx y\ndata:\n0 1 1 0\n0 1 0 0\n", "g.dl", "'x', 'y'"),
        ("a b\nb c\nc a\n", "g.adjlist", "earlier"),
        ('{"edges": [{"from": 1, "to": 2}]}', "g.json", "direction"),
        (written(lambda f: np.save(f, np.triu(np.ones((3, 3)), 1))), "g.npy", "triangle"),
        (written(lambda f: np.save(f, [[1, 2, 5], [2, 3, 5], [3, 4, 1], [4, 1, 2]])), "", "three"),
    ],
)
def test_either_option_settles_a_doubt(text, name, words):
    with pytest.warns(cs.CyclescopeWarning, match=words):
        graph = read(text, name)
    (doubt,) = graph.doubts
    assert links(read(text, name, **doubt.keep)) == links(graph)
    assert links(read(text, name, **doubt.other)) != links(graph)


def test_a_relation_can_be_selected():
    assert links(read(RELATIONS, select="owes")) == "3>1"


def test_a_short_dimacs_file_is_in_doubt():
    with pytest.warns(cs.CyclescopeWarning, match="declares 5 edges"):
        read("p edge 3 5\ne 1 2\n")


def test_sif_verbs_are_signs():
    graph = read("a activates b\nb inhibits a\n", "g.sif")
    assert cs.count_signed_cycles(graph, 2, sign="interaction").negative[2] == 1


def test_boolean_rules_give_signed_arcs():
    graph = read(RULES)
    ends = (graph.names[side[graph.edge_of_record]] for side in (graph.tails, graph.heads))
    assert set(zip(*ends, graph.record_attributes["sign"], strict=True)) == {
        *(("c", "a", -1), ("a", "b", 1), ("a", "c", 1)),
        *(("b", "c", -1), ("b", "c", 1), ("c", "c", 1)),
    }


@pytest.mark.parametrize(
    "text",
    [
        "*Vertices 3\n*Edges\n1 2 0,5\n2 3 1,500\n3 1 8\n",
        "*Vertices 3\n*Matrix\n0 0,5 8\n0,5 0 1,5\n8 1,5 0\n",
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n2 1 5.D-1\n3 1 0.8+001\n3 2 15d-1",
        "%%MatrixMarket matrix array integer symmetric\n3 3\n0\n0.5\n8\n0\n1.5\n0\n",
    ],
)
def test_numbers_in_other_spellings(text):
    assert cs.count_cycles(read(text), 3, weight="weight")[3] == 6


@pytest.mark.parametrize(
    "title", ["saved as V3000", "graph {", "*Vertices 3", '{"a"', "  1  2", ""]
)
def test_a_molecule_may_have_any_title(title):
    assert read(MOL.replace("ring", title), "download").n_edges == 5


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("Shift_JIS", "東京"), ("EUC-KR", "서울"), ("GB2312", "北京"), ("KOI8-R", "Омск")],
)
def test_xml_is_in_the_encoding_that_it_declares(encoding, name):
    text = f'<?xml version="1.0" encoding="{encoding}"?>'
    text += f'<gexf><graph><node id="{name}"/></graph></gexf>'
    assert list(read(text.encode(encoding)).names) == [name]


@pytest.mark.parametrize("save", SAVERS.values(), ids=SAVERS)
@pytest.mark.parametrize(("matrix", "two_sided"), [(HAMMING, None), (HAMMING[:, :3], True)])
def test_a_parity_check_matrix_gives_its_tanner_graph(save, matrix, two_sided):
    graph = read(written(lambda file: save(file, matrix)), "H", two_sided=two_sided)
    tanner = nx.bipartite.from_biadjacency_matrix(sparse.coo_array(matrix))
    assert nx.is_isomorphic(graph.to_networkx(), tanner)


def test_an_archive_is_read_past_its_papers():
    papers = ["00_README.txt", "COPYING", "LICENSE-MIT", "metadata.txt", "nodes.csv", "paper.pdf"]
    archive = zipped(dict.fromkeys(papers, "x,y\n") | {"payments.csv": CSV})
    assert read(archive).n_edges == 5
    with pytest.raises(cs.CyclescopeError, match="no graph"):
        read(zipped({"README": "Some words"}))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("{UTF-8}\nbirths = rate * people\n\t~\tpeople\n\t~\t\t|\n", "Vensim"),
        ('<?xml version="1.0"?><xmile version="1.0"></xmile>', "XMILE"),
        ("function mpc = case2\nmpc.branch = [\n1 2 0.1;\n];\n", "MATPOWER"),
        ("0 -1 5 3 -1 0\n7 2 -1 -1 0 0\n-1 4 1 9 0 -1\n", "quasi-cyclic"),
        ("5 2 8\n\n0 -1 5 3 -1\n7 2 -1 1 0\n", "quasi-cyclic"),
        ("3 3\n2 3\n1 3\n1 2\n", "METIS"),
        ("1 one\n2 two\n#\n1 2\n", "Trivial Graph"),
        ("nodedef>name VARCHAR\na\nedgedef>node1,node2\na,a\n", "GDF"),
        ("graph TD\nA --> B\nB --> C\nC --> A\n", "Mermaid"),
        ("<x:a> <x:p> <x:b> .\n", "RDF"),
        ("p cnf 2 1\n1 -2 0\n", "CNF"),
        ("LEDA.GRAPH\nstring\nint\n", "LEDA"),
        ("2\nwords\nH 0.0 0.0 0.0\nH 0.7 0.0 0.0\n", "XYZ"),
        ("<sbml level='3'/>", "SBML"),
        ("((a,b),c);", "Newick"),
        (zipped({"s/cytables.xml": "<a/>"}), "Cytoscape session"),
    ],
)
def test_a_format_that_is_not_read_is_refused_by_name(text, name):
    with pytest.raises(cs.CyclescopeError, match=f"{name}.*does not read. (Exp|Convert)"):
        read(text, "download.txt")


@pytest.mark.parametrize("text", ["1 2 -1 70\n2 3 -1 80\n", "a,AT&T\nb,a\n", "c d\np q\n"])
def test_an_edge_list_that_resembles_another_format_is_an_edge_list(text):
    assert "as a table" in read(text, "edges.txt").notes[0]
