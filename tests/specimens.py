"""One small graph, a square with a chord, in every format."""

import bz2
import gzip
import io
import json
import tarfile
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import scipy.io
from scipy import sparse

import cyclescope as cs

EDGES = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a"), ("a", "c")]
GRAPH = nx.Graph(EDGES)
MATRIX = nx.to_numpy_array(GRAPH)
CSV = b"source,target\na,b\nb,c\nc,d\nd,a\na,c\n"


def read(content, name="graph.csv", **options):
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    file.name = name
    return cs.read_graph(file, **options)


def links(graph):
    pairs = graph.to_networkx().edges
    return " ".join(sorted(">".join(p) if graph.directed else "-".join(sorted(p)) for p in pairs))


def written(write):
    file = io.BytesIO()
    write(file)
    return file.getvalue()


def zipped(members):
    def write(file):
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, data in members.items():
                archive.writestr(name, data)

    return written(write)


def konect_archive(file):
    with tarfile.open(fileobj=file, mode="w:bz2") as archive:
        for name, data in (
            ("g/README.g", b"Words."),
            ("g/out.g", b"% sym unweighted\n1 2\n2 3\n3 4\n4 1\n1 3\n"),
        ):
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return written(book.save)


MOL = "ring\n\n\n  4  5  0  0  0  0  0  0  0  0999 V2000\n"
MOL += "".join(
    f"{x:10.4f}{y:10.4f}{0:10.4f} C   0  0\n" for x, y in [(0, 0), (0, 1), (1, 1), (1, 0)]
)
MOL += (
    "".join(f"{u:3}{v:3}  1\n" for u, v in [(1, 2), (2, 3), (3, 4), (4, 1), (1, 3)])
    + "M  END\n$$$$\n"
)
V3000 = "ring\n\n\n  0  0  0     0  0            999 V3000\n" + "".join(
    f"M  V30 {line}\n"
    for line in [
        *("BEGIN CTAB", "COUNTS 4 5 0 0 0", "BEGIN ATOM"),
        *(f"{i} C {i} {i % 2} 0 0" for i in range(1, 5)),
        *(
            "END ATOM",
            "BEGIN BOND",
            "1 1 1 2",
            "2 1 2 3",
            "3 1 3 4",
            "4 1 4 1",
            "5 1 1 3",
            "END BOND",
            "END CTAB",
        ),
    ]
)
D3 = {
    "nodes": [{"name": name} for name in "abcd"],
    "links": [{"source": "abcd".index(u), "target": "abcd".index(v)} for u, v in EDGES],
}
TEXTS = {
    "edges.csv": CSV.decode(),
    "snap.txt": "# Undirected graph\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t4\n4\t1\n1\t3\n",
    "matrix.csv": ",a,b,c,d\na,0,1,1,1\nb,1,0,1,0\nc,1,1,0,1\nd,1,0,1,0\n",
    "matrix.txt": "0 1 1 1\n1 0 1 0\n1 1 0 1\n1 0 1 0\n",
    "g.edgelist": "".join(f"{u} {v} {{'weight': 2, 'kind': 'x, y'}}\n" for u, v in EDGES),
    "g.graphml": "\n".join(nx.generate_graphml(GRAPH)),
    "g.gexf": "\n".join(nx.generate_gexf(GRAPH)),
    "g.gml": "\n".join(nx.generate_gml(GRAPH)),
    "g.net": "\n".join(nx.generate_pajek(GRAPH)),
    "g.paj": "*Partition side\n*Vertices 4\n1\n2\n1\n2\n"
    "*Network g\n*Vertices 4\n*Edgeslist\n1 2 3 4\n3 2 4\n",
    "g.mtx": "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 5\n2 1\n3 2\n4 3\n4 1\n3 1\n",
    "g.dot": '// A square\ngraph g { node [shape=box]; a -- {b; "c"; d};'
    " subgraph s { b:n -- c -- d } }",
    "g.sif": "a pp b c d\nb pp c\nc pp d\n",
    "g.json": json.dumps(nx.node_link_data(GRAPH, edges="edges")),
    "d3.json": json.dumps(D3),
    "g.g6": nx.to_graph6_bytes(GRAPH, header=False).decode(),
    "g.s6": nx.to_sparse6_bytes(GRAPH).decode(),
    "g.col": "c A square\np edge 4 5\ne 1 2\ne 2 3\ne 3 4\ne 4 1\ne 1 3\n",
    "g.dl": "DL N=4\nFORMAT = LOWERHALF DIAGONAL ABSENT\nLABELS:\na,b,c,d\nDATA:\n1\n1 1\n1 0 1\n",
    "g.adjlist": "a b c d\nb c\nc d\nd\n",
    "multiline.adjlist": "\n".join(nx.generate_multiline_adjlist(GRAPH)),
    "g.cyjs": json.dumps(nx.cytoscape_data(GRAPH)),
    "g.sdf": MOL,
    "g.mol": V3000,
    "g.smi": "C12CC1(C2) bicyclobutane\n",
}
SPECIMENS = {name: text.encode() for name, text in TEXTS.items()} | {
    "g.xlsx": workbook(edges=[["My network"], [], ["Source", "Target"], *EDGES]),
    "g.mat": written(
        lambda file: scipy.io.savemat(
            file, {"n": 4, "A": sparse.csc_array(MATRIX)}, do_compression=True
        )
    ),
    "g.npy": written(lambda file: np.save(file, MATRIX)),
    "g.npz": written(lambda file: sparse.save_npz(file, sparse.csr_array(MATRIX))),
    "g.csv.gz": gzip.compress(CSV),
    "g.csv.bz2": bz2.compress(CSV),
    "g.zip": zipped({"README.txt": "Words.", "g.csv": CSV}),
    "g.tar.bz2": written(konect_archive),
}
RULES = "targets, factors\na, !c\nb, a\nc, !(b | !a) & maj(b, c, 1)\n"
ALIST = "3 2\n2 3\n2 2 1\n3 2\n1 2\n1 2\n1 0\n1 2 3\n1 2 0\n"
