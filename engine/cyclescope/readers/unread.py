"""Formats that are known and not read. They are refused by name, lest they pass as edge lists."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from ..errors import CyclescopeError
from . import lookalikes
from .document import Document

_TABLE = "Save the graph as CSV, xlsx or GraphML."
_EDGES = "Export its edges as CSV, with the columns source and target."
_GRAPHML = "Export it as GraphML."
_LINKS = "Export its causal links as CSV, with the columns source, target and sign."
_BRANCHES = "Export the two buses of each branch as CSV, with the columns source and target."
_MOLECULE = "Convert it to MOL or SDF, for instance with Open Babel."
_PATHWAY = "Export it as SIF or GraphML, for instance from Cytoscape."
_REPACK = "Unpack it, or pack it as zip or gzip."
_WIRES = "Export a row for each input of each gate as CSV, and read that with `directed=True`."
_NEEDS = (
    "Export it as DOT, or as CSV with a row for each package and one that it needs, and read that "
    "with `directed=True`."
)
_NEIGHBOURS = "Export each pair of neighbours as a row of CSV, with the columns source and target."

_BINARY = {
    **{bytes([0x80, version]): ("a pickle, which can run code", _TABLE) for version in range(2, 6)},
    b"\xd0\xcf\x11\xe0": ("an old or locked Office file", _TABLE),
    b"%PDF-": ("a PDF", _TABLE),
    b"\x89PNG": ("a picture", _TABLE),
    b"\xff\xd8\xff": ("a picture", _TABLE),
    b"ORC\n": ("an ORC table", _EDGES),
    b"Obj\x01": ("an Avro table", _EDGES),
    b"\x89HDF": ("HDF5", _EDGES),
    b"SQLite format 3\0": ("an SQLite database", _EDGES),
    **dict.fromkeys((b"RDX2\n", b"RDX3\n", b"X\n\0\0\0"), ("R data", _EDGES)),
    b"7z\xbc\xaf": ("a 7-Zip archive", _REPACK),
    b"Rar!\x1a": ("a RAR archive", _REPACK),
    b"\x28\xb5\x2f\xfd": ("packed with Zstandard", _REPACK),
}
_ZIPPED = {
    "META-INF/manifest.xml": ("an OpenDocument file", _TABLE),
    "word/document.xml": ("a Word document", _TABLE),
    "xl/workbook.bin": ("a binary Excel workbook", _TABLE),
    "cysession.xml": ("a Cytoscape session", _GRAPHML),
    "cytables.xml": ("a Cytoscape session", _GRAPHML),
    "Project_xml": ("a Gephi project", _GRAPHML),
}


class _Unread(NamedTuple):
    title: str
    instead: str
    suffixes: str
    recognises: Callable[[Document], Any]


def _start(pattern: str) -> Callable[[Document], Any]:
    """On the first line that is no comment."""
    return lambda document: re.match(pattern, next(document.first_lines(("#", "%", "//")), ""))


def _line(pattern: str) -> Callable[[Document], Any]:
    return lambda document: re.search(rf"^[ \t]*+(?:{pattern})", document.head, re.MULTILINE)


def _xml(pattern: str) -> Callable[[Document], Any]:
    return lambda d: d.head.lstrip().startswith("<") and re.search(pattern, d.head[:4000])


_TEXT = [
    _Unread(*entry)
    for entry in (
        (
            "a Git LFS pointer",
            "Fetch the file that it stands for, with `git lfs pull`.",
            "",
            _start(r"version https://git-lfs\."),
        ),
        ("a Vensim model", _LINKS, "mdl vmf vpm", _line(r"\{UTF-8\}|\\{3}---///|~.*\t\|$")),
        ("an XMILE model", _LINKS, "xmile stmx itmx", _xml(r"(?i)<xmile\b")),
        ("a MATPOWER case", _BRANCHES, "", _line(r"function\s+mpc\b|mpc\.(bus|branch|version) *=")),
        ("a MATPOWER case", _BRANCHES, "", _line(r"function \[baseMVA|ppc\[.(bus|branch).\] *=")),
        ("a PSS/E case", _BRANCHES, "", _line(r"0 */ *(?i:end of bus data)")),
        ("in the IEEE Common Data Format", _BRANCHES, "", _line("BUS DATA FOLLOWS")),
        (
            "the base matrix of a quasi-cyclic code",
            "Expand it by its lifting size, and save that as alist or Matrix Market.",
            "qc",
            lookalikes.is_base_matrix,
        ),
        (
            "a circuit's netlist",
            _WIRES,
            "bench blif aag aig edif",
            _line(
                r"(INPUT|OUTPUT) ?\([^\s(),]+\) *$"
                r"|[^\s=]++ *= *(N?AND|X?N?OR|NOT|DFF|BUFF?) ?\([^()\n]*\) *$"
                r"|\.(?i:inputs|names) +\S|endmodule\b|aag( \d+){5}|\((edif|export \(version) "
                r"|module +\w+ *\([\w\s,]*\) *;"
            ),
        ),
        (
            "a SPICE netlist",
            "Export the two nodes of each part as CSV, with the columns source and target.",
            "spice cir",
            _line(r"(?i:\.(end|op) *$|\.(tran|ac|dc|subckt|model) +\S)"),
        ),
        ("a GAL file of spatial weights", _NEIGHBOURS, "gal", lookalikes.is_gal),
        (
            "a GWT file of spatial weights",
            "Delete its first line, and name it .txt.",
            "gwt kwt",
            lookalikes.is_gwt,
        ),
        ("a dependency tree", _NEEDS, "", lookalikes.is_drawn_tree),
        (
            "a lock file of dependencies",
            _NEEDS,
            "",
            _line(r"\[\[package\]\]$|# yarn lockfile|lockfileVersion: "),
        ),
        ("an SBML model", _PATHWAY, "sbml", _xml(r"<sbml\b")),
        ("a KEGG pathway (KGML)", _PATHWAY, "kgml", _xml(r"<pathway\b")),
        ("XGMML", _GRAPHML, "xgmml", _xml(r"(?i)xgmml")),
        ("a GINsim or GXL graph", _GRAPHML, "ginml gxl", _xml(r"<gxl\b")),
        ("RDF or BioPAX", _EDGES, "rdf owl", _xml(r"<rdf:RDF\b")),
        ("RDF", _EDGES, "ttl nt nq n3", _start(r"@prefix |@base |PREFIX \w*:|<\w+:\S+> <.* \.$")),
        ("GUESS's GDF", _GRAPHML, "gdf", _start(r"(?i)(node|edge)def>")),
        ("NetDraw's VNA", "Export it as Pajek.", "vna", _start(r"(?i)\*(node|tie) (data|prop)")),
        ("in the Trivial Graph Format", _GRAPHML, "tgf", lookalikes.is_trivial_graph_format),
        ("a LEDA graph", _GRAPHML, "gw lgr", _start(r"LEDA\.GRAPH")),
        ("a Tulip graph", "Export it as GML.", "tlp", _start(r"\(tlp\b")),
        ("an LGL graph", _GRAPHML, "lgl", lambda d: re.match(r"(# \S+\n([^\s#]+\n)+){2}", d.head)),
        ("a METIS graph", "Export it as Matrix Market.", "metis", lookalikes.is_metis),
        (
            "a Harwell-Boeing matrix",
            "Export it as Matrix Market.",
            "hb rb rua rsa psa pua",
            _line(r"(?i:[rpci][surhz][ae]( ++\d++){3,4} *+\n *+\(\d+i\d)"),
        ),
        ("digraph6", _EDGES, "d6", _start(r"(>>digraph6<<)?&[?-~]+$")),
        ("a DIMACS formula (CNF)", _EDGES, "cnf", _line(r"p +w?cnf +\d")),
        ("a TSPLIB instance", _EDGES, "tsp hcp", _line(r"(NODE_COORD|EDGE_\w+)_SECTION *$")),
        ("a SteinLib instance", _EDGES, "stp", _line(r"33D32945 |SECTION Graph *$")),
        ("a TNTP road network", _EDGES, "tntp", _line("<NUMBER OF (NODES|ZONES)>")),
        ("an EPANET or SWMM model", _EDGES, "", _line(r"\[(JUNCTIONS|PIPES|CONDUITS)\]")),
        ("an OBO ontology", _EDGES, "obo", _start("format-version: ")),
        ("a GFA assembly graph", _EDGES, "gfa", _start(r"H\tVN:Z:")),
        ("a Newick or NEXUS tree", _EDGES, "nwk newick nex", _start(r"\([^\s,]*+,\S*+(?<=;)$")),
        ("a Bayesian network (BIF)", _EDGES, "bif", _start(r"network \S+ *\{")),
        ("a DAGitty model", "Export it as DOT.", "", _start(r"(dag|pdag) *\{")),
        (
            "a Mermaid diagram",
            _EDGES,
            "mmd mermaid",
            _start(r"```mermaid|(graph|flowchart) +(T[DB]|BT|LR|RL) *(;|$)|stateDiagram"),
        ),
        ("a PlantUML diagram", _EDGES, "puml", _start("@startuml")),
        ("a PDB or mmCIF structure", _MOLECULE, "pdb cif", _line(r"(ATOM  |HETATM)[ \d]{5} .{40}")),
        ("a CIF structure", _MOLECULE, "", _line(r"loop_\n *_\w")),
        ("a MOL2 molecule", _MOLECULE, "mol2", _line("@<TRIPOS>")),
        ("an InChI", _MOLECULE, "inchi", _start("InChI=")),
        (
            "an XYZ molecule",
            _MOLECULE,
            "",
            lambda d: re.match(r" *\d+ *\n.*\n *[A-Z][a-z]?([ \t]+-?\d+\.\d+){3}", d.head),
        ),
        ("a mesh", _EDGES, "ply off obj stl", _start(r"(ply|OFF)$|v( +-?\d+\.\d+){3}$")),
        ("YAML", "Save it as node-link JSON.", "yaml yml", _line(r"(nodes|edges|links):\n *- ")),
        (
            "a program",
            _EDGES,
            "m py r sql",
            _start(r"(?i)create (table\b|\()|function [^=]*+=.*\("),
        ),
    )
]


def refuse_binary(document: Document) -> None:
    for magic, (title, instead) in _BINARY.items():
        if document.data.startswith(magic):
            raise CyclescopeError(f"The file is {title}. {instead}")


def refuse_zipped(members: list[str]) -> None:
    for ending, (title, instead) in _ZIPPED.items():
        if any(name.endswith(ending) for name in members):
            raise _refusal(title, instead)


def refuse_by_content(document: Document) -> None:
    for entry in _TEXT:
        if entry.recognises(document):
            raise _refusal(entry.title, entry.instead)
    if n_lines := lookalikes.lines_above_edges(document):
        raise _refusal(
            "a size line and a list of vertices, and then edges",
            f"Delete its first {n_lines:,} lines, and the edges will be read by their numbers.",
        )
    if column := lookalikes.smiles_column(document):
        raise _refusal(
            f"a table of molecules, with SMILES in column {column}",
            "Save it as .smi: on each line the SMILES, a space and a name. If its rows are edges, "
            "give the options `source` and `target`.",
        )
    if document.head.lstrip().lower().startswith(("<?xml", "<!doctype", "<html")):
        raise CyclescopeError("The file is a web page or XML, and neither GraphML nor GEXF.")


def refuse_by_suffix(document: Document) -> None:
    for entry in _TEXT:
        if document.suffix in entry.suffixes.split():
            instead = f"{entry.instead} If it is a table, give the option `format='table'`."
            raise _refusal(f"named as {entry.title.removeprefix('in ')}", instead)


def _refusal(title: str, instead: str) -> CyclescopeError:
    return CyclescopeError(f"The file is {title}, which Cyclescope does not read. {instead}")
