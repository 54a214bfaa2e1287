"""Molecules: atoms are vertices with their elements as labels, and each bond is one edge.

MOL and SDF are read here, so that they need no extra. SMILES needs RDKit.
"""

import re
from collections.abc import Sequence
from functools import partial
from itertools import islice

from ..errors import CyclescopeError, quoted
from ..graphs.attributes import as_number
from ..graphs.graph import Graph
from ..graphs.libraries import Atom, Bond, atoms_and_bonds, molecule_records
from .assembly import Edge, assemble_objects, told_apart
from .document import Document, Format, Member, damaged, read_chosen

_COUNTS_LINE = 3
_COUNTS = re.compile(r"[ \d]{6,}+([Vv][23]000\s*)?")
_SMILES = re.compile(r"(?:Cl|Br|[BCNOPSFIbcnops]|\[[^\]\s]+\]|[-=#$:/\\().%\d])+")


def _molecule(document: Document, atoms: list[Atom], bonds: list[Bond]) -> Graph:
    names = [f"{element}{number}" for number, (element, _, _) in enumerate(atoms, 1)]
    vertices, records = molecule_records(atoms, bonds)
    edges = [Edge(names[u], names[v], attributes) for u, v, attributes in records]
    return assemble_objects(document, dict(zip(names, vertices, strict=True)), edges, False)


def _mol_members(document: Document) -> list[Member]:
    records: list[list[tuple[int, str]]] = [[]]
    for number, line in enumerate(document.text.split("\n"), 1):
        if line.startswith("$$$$"):
            records.append([])
        else:
            records[-1].append((number, line))
    records = [lines for lines in records if any(line.strip() for _, line in lines)]
    names = told_apart([lines[0][1].strip() for lines in records])
    return [Member(n, partial(_read_record, r)) for n, r in zip(names, records, strict=True)]


def _read_record(lines: list[tuple[int, str]], document: Document) -> Graph:
    counts = _counts_place([line for _, line in lines])
    if counts >= len(lines):
        raise damaged(lines[-1][0], "the molecule ends before its counts line")
    read = _v3000 if "V3000" in lines[counts][1].upper() else _v2000
    return _molecule(document, *read(lines[counts:]))


def _counts_place(lines: list[str]) -> int:
    """The fourth line, whatever the three before it say, unless some were lost or added."""
    for place in (_COUNTS_LINE, *range(len(lines))):
        match = _COUNTS.fullmatch(lines[place]) if place < len(lines) else None
        if match and (match[1] or (place == _COUNTS_LINE and match[0].strip())):
            return place
    return _COUNTS_LINE


def _recognises_mol(document: Document) -> bool:
    lines = document.head.split("\n", 12)[:12]
    place = _counts_place(lines)
    match = _COUNTS.fullmatch(lines[place]) if place < len(lines) else None
    return match is not None and (bool(match[1]) or "\nM  END" in document.head)


def _v2000(lines: list[tuple[int, str]]) -> tuple[list[Atom], list[Bond]]:
    """Numbers stand in columns three wide, and may touch."""

    def numbers(place: int, count: int) -> list[int]:
        number, line = lines[min(place, len(lines) - 1)]
        fields = [line[3 * i : 3 * i + 3].strip() for i in range(count)]
        if place >= len(lines) or not all(field.isdecimal() for field in fields):
            raise damaged(number, f"{count} numbers should stand here, three columns each")
        return [int(field) for field in fields]

    n_atoms, n_bonds = numbers(0, 2)
    atoms: list[Atom] = []
    for place in range(1, 1 + n_atoms):
        number, line = lines[min(place, len(lines) - 1)]
        if place >= len(lines) or as_number(line[:10]) is None or not line[31:34].strip():
            raise damaged(number, f"atom {place} of {n_atoms} should stand here")
        atoms.append((line[31:34].strip(), as_number(line[:10]), as_number(line[10:20])))
    bonds: list[Bond] = []
    for place in range(1 + n_atoms, 1 + n_atoms + n_bonds):
        u, v, order = numbers(place, 3)
        if not (0 < u <= n_atoms and 0 < v <= n_atoms):
            raise damaged(lines[place][0], f"a bond joins atoms from 1 to {n_atoms}")
        bonds.append((u - 1, v - 1, order))
    return atoms, bonds


def _v3000(lines: list[tuple[int, str]]) -> tuple[list[Atom], list[Bond]]:
    atoms: list[Atom] = []
    bonds: list[Bond] = []
    place: dict[str, int] = {}
    block, is_continued = "", False
    for number, line in lines:
        words, was_continued = line.split()[2:], is_continued
        is_continued = line.rstrip().endswith("-")
        if not line.startswith("M  V30") or was_continued or not words:
            continue
        if words[:2] == ["END", "CTAB"]:
            return atoms, bonds
        if words[0] in ("BEGIN", "END"):
            block = words[-1] if words[0] == "BEGIN" else ""
        elif block == "ATOM" and len(words) >= 4:
            place[words[0]] = len(atoms)
            atoms.append((words[1], as_number(words[2]), as_number(words[3])))
        elif block == "BOND" and len(words) >= 4 and words[2] in place and words[3] in place:
            bonds.append((place[words[2]], place[words[3]], as_number(words[1]) or 1))
        elif block in ("ATOM", "BOND"):
            raise damaged(number, f"this is not a whole {block.lower()}")
    raise damaged(lines[-1][0], "the molecule ends before END CTAB")


def _smiles_members(document: Document) -> list[Member]:
    try:
        from rdkit import Chem  # noqa: F401
    except ImportError:
        raise CyclescopeError(
            "SMILES needs RDKit: install Cyclescope's extra 'chemistry'."
        ) from None
    lines = [
        (n, line.split(None, 1))
        for n, line in document.lines("#")
        if not line.lower().startswith("smiles")
    ]
    document.note("Hydrogens that the SMILES leaves implicit are not vertices.")
    names = told_apart([words[-1] for _, words in lines])
    return [
        Member(name, partial(_read_smiles, number, words[0]))
        for name, (number, words) in zip(names, lines, strict=True)
    ]


def _read_smiles(number: int, smiles: str, document: Document) -> Graph:
    from rdkit import Chem, rdBase

    with rdBase.BlockLogs():
        molecule = Chem.MolFromSmiles(smiles, sanitize=False)
    if molecule is None:
        raise damaged(number, f"{quoted(smiles)} is not valid SMILES")
    return _molecule(document, *atoms_and_bonds(molecule))


def are_smiles(words: Sequence[str]) -> bool:
    """Only with bonds, branches or rings, since C1 could as well name a vertex."""
    is_written_out = any(re.search(r"[Cc]\d?[(=]|c1c|C1CC|CCC[NO]|^CCO", word) for word in words)
    return is_written_out and all(map(_SMILES.fullmatch, words))


def _recognises_smiles(document: Document) -> bool:
    rows = [line.split() for line in islice(document.first_lines("#"), 20)]
    has_title = bool(rows) and rows[0][0].lower() == "smiles"
    firsts = [row[0] for row in rows[has_title:]]
    # A list of edges between molecules names them again in its second column.
    return are_smiles(firsts) and set(firsts).isdisjoint(
        row[1] for row in rows if row[1:] and row[1] != row[0]
    )


MOL = Format(
    "mol",
    "a MOL or SDF molecule",
    ("mol", "sdf", "sd"),
    lambda document: read_chosen(document, _mol_members(document), "molecule"),
    _recognises_mol,
    lambda document: "M  END" in document.head,
    _mol_members,
)
SMILES = Format(
    "smiles",
    "SMILES",
    ("smi", "smiles"),
    lambda document: read_chosen(document, _smiles_members(document), "molecule"),
    _recognises_smiles,
    lambda _: True,
    _smiles_members,
)
